"""The answer for each CPU: a small summary of its latest run, kept under results/cpus/."""
import json
import re
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Optional

from . import files
from .cpu_names import full_name, microarchitecture
from .runs import BadInput, Run, positive, read_json
from .headline import DEFAULT, L1, MEMORY, WORKLOADS
from .text import figure, giga, points, section, table, times

FORMAT, VERSION = "graypath-cpu", 1
TITLE = "Fastest kernel by CPU"


@dataclass
class Answer:
    workload: str
    points: int
    kernels: list[str]  # several in a tie, the fastest first
    rate: float
    cycles_per_point: Optional[float]
    to_peer: Optional[float]
    to_limit: Optional[float]


@dataclass
class Summary:
    cpu: str
    cpu_id: str
    commit: str
    date: str
    compiler: str
    paired: bool
    answers: list[Answer]

    @property
    def file_name(self) -> str:
        """By vendor, family and model: a stepping or a masked feature makes no new CPU. The
        two kinds of core in a hybrid one share an id."""
        words = [microarchitecture(self.cpu_id), *self.cpu_id.split("-")[:3],
                 *re.findall(r"E-core$", self.cpu)]
        return "-".join(re.findall(r"[a-z0-9]+", " ".join(words).lower()))[:100] + ".json"

    def answer(self, workload: str, count: int) -> Optional[Answer]:
        return next((row for row in self.answers
                     if (row.workload, row.points) == (workload, count)), None)

    @property
    def is_whole(self) -> bool:
        return all(self.answer(task, count) for task in WORKLOADS for count in (L1, MEMORY))


def rounded(value: Optional[float]) -> Optional[float]:
    return None if value is None else float(f"{value:.4g}")


def answer_of(run: Run, task: str, count: int, path: str) -> Optional[Answer]:
    winners = run.winners(task, count, path)
    if not winners:
        return None
    best = winners[0]
    peer, limit = run.ratio(best, "peer"), run.ratio(best, "limit")
    return Answer(task, count, [case.subject for case in winners], rounded(best.rate) or best.rate,
                  rounded(best.cycles), rounded(peer.median if peer else None),
                  rounded(limit.median if limit else None))


def summarise(run: Run) -> Optional[Summary]:
    """None unless the run has the default path's contests in the caches and past them."""
    answers = [answer_of(run, task, count, DEFAULT) for task in WORKLOADS for count in (L1, MEMORY)]
    context = run.context
    summary = Summary(context["graypath_cpu"], context["graypath_cpu_id"],
                      context["graypath_commit"], context["date"], context["graypath_compiler"],
                      run.is_paired, [answer for answer in answers if answer])
    return summary if summary.is_whole else None


def make_summary(file: Path, data: dict[str, Any]) -> Summary:
    def maybe(value: Any) -> Optional[float]:
        return None if value is None else positive(value)

    if data.get("format") != FORMAT or data.get("version") != VERSION:
        raise BadInput(f"{file}: not a CPU's summary, or in a newer format than this report reads")
    try:
        answers = [Answer(str(row["workload"]), int(row["points"]), list(map(str, row["kernels"])),
                          positive(row["rate"]), maybe(row["cycles_per_point"]),
                          maybe(row["to_peer"]), maybe(row["to_limit"])) for row in data["answers"]]
        return Summary(str(data["cpu"]), str(data["cpu_id"]), str(data["commit"]),
                       str(data["date"]), str(data["compiler"]), data["paired"] is True, answers)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise BadInput(f"{file}: a damaged summary of a CPU: {error}") from error


class Shelf:
    """The summaries in one folder, and the newer ones that are to replace or join them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summaries = {file.name: make_summary(file, read_json(file))
                          for file in sorted(folder.glob("*.json"))}
        self.changed: set[str] = set()

    def offer(self, summary: Summary) -> bool:
        """False if the CPU already has a later one."""
        name = next((name for name, kept in self.summaries.items()
                     if kept.file_name == summary.file_name), summary.file_name)
        if name in self.summaries and is_later(self.summaries[name].date, summary.date):
            return False
        self.summaries[name] = summary
        self.changed.add(name)
        return True

    def save(self) -> None:
        for name in sorted(self.changed):
            data = {"format": FORMAT, "version": VERSION, **asdict(self.summaries[name])}
            files.replace(self.folder / name, json.dumps(data, indent=1) + "\n")

    def markdown(self) -> str:
        summaries = [self.summaries[name] for name in sorted(self.summaries)]
        text = ("On one thread and the default path, in billion points/s. `=` joins kernels that "
                "tie. The peer is GLM; the limit is `memset` or `memcpy` of the same bytes.")
        if not all(summary.paired for summary in summaries):
            text += " † marks a run without paired rounds, whose ratios are rough."
        return section(TITLE, text, table(
            ["CPU, commit", "workload", f"best at {points(L1)} points", "rate", "cycles a point",
             "to the peer", "to the limit", f"best at {points(MEMORY)}", "rate", "to the limit"],
            (row for summary in summaries for row in rows_of(summary))))


def is_later(date: str, other: str) -> bool:
    try:
        return datetime.fromisoformat(date) > datetime.fromisoformat(other)
    except (ValueError, TypeError):
        return False


def rows_of(summary: Summary) -> list[list[str]]:
    rows: list[list[str]] = []
    for task in WORKLOADS:
        near, far = summary.answer(task, L1), summary.answer(task, MEMORY)
        if near and far:
            name = (f"{full_name(summary.cpu, summary.cpu_id)}, {summary.commit}"
                    + " †" * (not summary.paired))
            rows.append(["" if rows else name, task, " = ".join(near.kernels), giga(near.rate),
                         figure(near.cycles_per_point) if near.cycles_per_point else "-",
                         times(near.to_peer), times(near.to_limit),
                         " = ".join(far.kernels), giga(far.rate), times(far.to_limit)])
    return rows


def with_table(report: str, shelf: Shelf) -> str:
    """The report with its table of CPUs renewed, or given one before its first section."""
    head, *sections = re.split(r"^(?=## )", report, flags=re.MULTILINE)
    others = [text for text in sections if not text.startswith(f"## {TITLE}\n")]
    return "\n\n".join(part.rstrip("\n") for part in (head, shelf.markdown(), *others)) + "\n"
