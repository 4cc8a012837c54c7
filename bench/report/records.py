"""Long runs of graypath verify: those recorded, and the cost of longer ones."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .runs import BadInput, Run
from .text import figure, points, table


@dataclass
class Record:
    command: str
    digest: str
    seconds: float

    def markdown(self) -> str:
        return (f"```sh\n{self.command} \\\n    --expect {self.digest}\n```\n\n"
                f"That run took {figure(self.seconds)} s.")


def make_record(file: Path, data: dict[str, Any]) -> Record:
    try:
        if data["version"] != 1 or data["ok"] is not True:
            raise BadInput(f"{file}: not a finished, passing run in version 1 of the format")
        job = data["job"]
        covering = [row for row in data["kernels"] if row["points"] == data["count"]]
        kernels, workloads = (",".join(dict.fromkeys(row[key] for row in covering))
                              for key in ("name", "workload"))
        record = Record(
            f"graypath verify --radix {job['radix']} --apply-type {job['apply_type']} --gray-type "
            f"{job['gray_type']} --start {data['start']} --count {points(int(data['count']))} "
            f"--kernel {kernels} --workload {workloads}",
            data["digest"], int(data["milliseconds"]) / 1000)
        if not re.fullmatch(r"[\w ,^-]+", record.command + record.digest, re.ASCII):
            raise ValueError("a field has an impossible value")
    except (KeyError, TypeError, ValueError) as error:
        raise BadInput(f"{file}: a damaged result of graypath verify: {error}") from error
    return record


def duration(seconds: float) -> str:
    for unit, length in (("years", 31557600), ("days", 86400), ("hours", 3600)):
        if seconds >= 2 * length:
            return f"{figure(seconds / length)} {unit}"
    return f"{figure(seconds / 60)} minutes"


def costs_table(run: Run) -> str:
    rows = []
    for task, text in (("verify", "one kernel's range"), ("verify-all", "everything")):
        cases = run.select(task=task, threads=1)
        if cases:
            rate = max(cases, key=lambda case: case.count).rate
            rows.append([text, *(duration(2 ** bits / rate) for bits in (40, 48, 64))])
    return table(["verifying", "2^40 points", "2^48 points", "2^64 points"], rows)
