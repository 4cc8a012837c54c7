"""Times whole commands, in turn and repeatedly, and writes the benchmark's JSON format.

python3 -m report.measure BUILD_FOLDER OUTPUT
"""
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from . import files, mpi
from .headline import DEFAULT

REPETITIONS = 3
VERIFIED = 1 << 33
PERL_POINTS = 20000
PERL = f"my $p = Math::PlanePath::GrayCode->new; $p->n_to_xy(~0 - $_) for 1 .. {PERL_POINTS}"
Row = dict[str, float]


def time_command(count: int, command: list[str], launcher: tuple[str, ...] = ()) -> Row:
    """GNU time reports each process's own peak, which a child of Python would inherit."""
    with tempfile.NamedTemporaryFile("r") as peaks:
        started = time.perf_counter()
        subprocess.run([*launcher, "time", "-f", "%M", "-a", "-o", peaks.name, *command],
                       check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - started
        peak = max(map(int, peaks))
    return {"items_per_second": count / seconds, "peak_mib": peak / 1024}


def bench_stream(graypath: str, bits: int) -> dict[str, Any]:
    done = subprocess.run(
        [graypath, "bench", "--suite=paths", f"--benchmark_filter=stream/auto/.*/{bits}bit",
         "--benchmark_repetitions=1", "--benchmark_min_time=0.3", "--benchmark_format=json"],
        check=True, capture_output=True)
    return dict(json.loads(done.stdout))


def context_of(build: Path) -> dict[str, Any]:
    return dict(bench_stream(str(build / "graypath"), 32)["context"])


def stream_rate(graypath: str, bits: int) -> Row:
    return {"items_per_second": bench_stream(graypath, bits)["benchmarks"][0]["items_per_second"]}


def measurements(build: Path) -> dict[str, Callable[[], Row]]:
    graypath = str(build / "graypath")
    jobs: dict[str, Callable[[], Row]] = {}

    def add(task: str, count: int, command: list[str], bits: int = 32, threads: int = 0,
            launcher: tuple[str, ...] = ()) -> None:
        name = f"{task}/auto/{DEFAULT}/{bits}bit/{count}" + f"/threads:{threads}" * bool(threads)
        jobs[name] = partial(time_command, count, [*command, f"--count={count}"], launcher)

    verify = ["verify", "--kernel=auto", "--workload=range"]
    for count, threads in ((VERIFIED // 4, 1), (VERIFIED // 4 * 10, 1), (VERIFIED // 4 * 10, 2)):
        add("verify", count, [graypath, *verify, f"--threads={threads}"], threads=threads)
    for ranks in (1, 2):
        add("verify-ranks", 4 * VERIFIED, [str(build / "graypath-mpi"), *verify, "--threads=1"],
            threads=ranks, launcher=(*mpi.launcher(), "-np", str(ranks)))
    add("verify-all", 1 << 27, [graypath, "verify", "--threads=1"], threads=1)
    xy = [graypath, "xy", "--start=0xB504F333F9DE6484"]
    add("output-text", 1 << 25, xy)
    for bits in (32, 64):
        for form in ("raw", "npy"):
            add(f"output-{form}", 1 << 31, [*xy, f"--format={form}", f"--width={bits}"], bits)
        jobs[f"output-nothing/auto/{DEFAULT}/{bits}bit/{1 << 26}"] = partial(
            stream_rate, graypath, bits)
    jobs[f"array/perl/{DEFAULT}/32bit/{PERL_POINTS}"] = partial(
        time_command, PERL_POINTS, ["perl", "-MMath::PlanePath::GrayCode", "-e", PERL])
    return jobs


def main(build: Path, output: Path) -> None:
    jobs = measurements(build)
    rows = [dict(job(), run_name=name) for _ in range(REPETITIONS) for name, job in jobs.items()]
    files.replace(output, json.dumps({"context": context_of(build), "benchmarks": rows}, indent=1))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
