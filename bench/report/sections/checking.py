"""The speed of verify and soak."""
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from ..text import escape, figure, rate_in_words, section, table, times, within
from . import Inputs, origin

FORMAT = "graypath-checking"
VERSION = 1
WORKLOADS = ("range", "array", "inverse", "scatter")
PAIRS = 5
PIECE = 2048  # verify's; openmp shares a 64th of them in longer calls
VERIFIED = 1 << 31
SOAK = ("soak", "--seed=1", "--json")


def run_for_peak(*command: str | Path) -> tuple[str, float]:
    """Its output, and the peak MiB of its largest process."""
    with tempfile.NamedTemporaryFile("r") as peak:
        output = subprocess.run(["time", "-f", "%M", "-o", peak.name, *command], check=True,
                                stdout=subprocess.PIPE, text=True).stdout
        return output, int(peak.read()) / 1024


def measure_openmp(graypath: Path, workload: str) -> dict[str, Any]:
    def verify(kernel: str) -> tuple[int, float]:
        output, peak = run_for_peak(graypath, "verify", f"--count={VERIFIED}", "--json",
                                    f"--kernel={kernel}", f"--workload={workload}")
        return max(int(json.loads(output)["milliseconds"]), 1), peak

    choices = json.loads(run_for_peak(graypath, "kernels", "--json")[0])["auto"]["choices"]
    call = "array" if workload == "scatter" else workload
    wrapped = [row["kernel"] for row in choices
               if (row["workload"], row["bits"]) == (call, 32) and int(row["from"]) <= PIECE][-1]
    pairs = [(verify(wrapped), verify("openmp")) for _ in range(PAIRS)]
    return {"workload": workload, "wrapped": wrapped,
            "ratio": statistics.median(alone[0] / team[0] for alone, team in pairs),
            "peak_mib": max(team[1] for _, team in pairs)}


def measure_soak(graypath: Path) -> dict[str, float]:
    cpus = json.loads(run_for_peak(graypath, *SOAK, "--seconds=0", "--radix=2")[0])["cpus"]
    two = f"--cpus={','.join(str(row['cpu']) for row in cpus[:2])}"
    count = len(cpus[:2])

    def soak(*flags: str) -> tuple[float, float]:
        output, peak = run_for_peak(graypath, *SOAK, two, *flags)
        return statistics.mean(row["rate"] for row in json.loads(output)["cpus"]), peak

    def stress() -> float:
        flags = ("--seed=1", "--seconds=1", f"--threads={count}")
        began = time.monotonic()  # its fixed list may take longer than it is given
        output, _ = run_for_peak(graypath, "stress", *flags)
        return int(output.split()[-2]) / count / (time.monotonic() - began)

    rounds = [(*soak("--seconds=1"), soak(f"--seconds={count}", "--one-at-a-time")[0], stress())
              for _ in range(PAIRS)]
    return {"cpus": count,
            "rate": statistics.median(together for together, _, _, _ in rounds),
            "peak_mib": max(peak for _, peak, _, _ in rounds),
            "scaling": count * statistics.median(rate / alone for rate, _, alone, _ in rounds),
            "to_stress": statistics.median(rate / slow for rate, _, _, slow in rounds)}


def measure(build: Path) -> dict[str, Any]:
    graypath = build.resolve() / "graypath"
    return {"format": FORMAT, "version": VERSION, "soak": measure_soak(graypath),
            "openmp": [measure_openmp(graypath, workload) for workload in WORKLOADS]}


def efficiency_table(inputs: Inputs) -> str:
    cases = {(case.subject, case.task): case for case in inputs.run.cases.values()
             if "apart" in case.ratios}

    def cell(kernel: str, workload: str) -> str:
        case = cases.get((kernel, f"check-{workload}"))
        return f"{figure(case.rate / 1e9)}, {within(case.ratios['apart'])}" if case else "-"

    return table(["kernel", *WORKLOADS],
                 ([kernel, *(cell(kernel, workload) for workload in WORKLOADS)]
                  for kernel in dict.fromkeys(kernel for kernel, _ in cases)))


def describe(data: dict[str, Any]) -> list[str]:
    if data["version"] != VERSION:
        raise ValueError(f"version {data['version']!r}")
    soak = data["soak"]
    return [
        f"{origin(data)} `verify --kernel openmp` against `verify` of the kernel that `openmp` "
        f"uses for {PIECE} points, both on all CPUs: the median of {PAIRS} pairs of commands.",
        table(["workload", "against", "speed", "peak MiB"],
              ([row["workload"], row["wrapped"], times(row["ratio"]), figure(row["peak_mib"])]
               for row in data["openmp"])),
        f"`soak` runs {rate_in_words(soak['rate'])} points/s on each CPU, "
        f"{times(soak['to_stress'])} the rate of `stress` (fixed cases included), and takes "
        f"{figure(soak['peak_mib'])} MiB for each. On {escape(str(soak['cpus']))} CPUs at once it "
        f"runs {times(soak['scaling'])} as fast as on one. These are "
        f"medians of {PAIRS} runs of a second each, which include the slow edge cases."]


def render(inputs: Inputs) -> str:
    efficiency = efficiency_table(inputs)
    return section(
        "Speed of the checks", "",
        "`verify` on one thread in a long run. Each cell has billion points/s, and then the ratio "
        "to the speed of its kernel calls and hashing alone, timed separately. Inverse includes "
        "the range. Scatter (arrays and inverses of scrambled N) runs both widths, and includes "
        "the range for the digest." if efficiency else "", efficiency,
        *(part for data in inputs.documents for part in describe(data)))
