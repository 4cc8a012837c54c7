"""Trials of the timing tools, idle and beside a bursty process on every core."""
import argparse
import json
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from . import files
from .compare import compare
from .runs import BadInput, Run, make_run, read_json
from .targets import DEFAULT, L1, L2, WORKLOADS
from .text import points

FORMAT, VERSION = "graypath-trials", 1
NEEDED = ("graypath", "libgraypath.so", "libgraypath-slower.so", "tuning_trial")
CALLS = {"range": 0, "array": 2, "inverse": 4}
Results = dict[str, str]


def disturb(cpu: int, parent: int) -> None:
    """Computes and copies memory for 5 to 50 ms, and then sleeps for as long."""
    os.sched_setaffinity(0, {cpu})
    rng = random.Random(cpu)
    source, target = bytearray(8 << 20), bytearray(8 << 20)
    while os.getppid() == parent:
        end = time.monotonic() + rng.uniform(0.005, 0.05)
        while time.monotonic() < end:
            target[:] = source
            sum(range(20000))
        time.sleep(rng.uniform(0.005, 0.05))


@contextmanager
def bursts() -> Iterator[None]:
    processes = [multiprocessing.get_context("fork").Process(
        target=disturb, args=(cpu, os.getpid()), daemon=True) for cpu in os.sched_getaffinity(0)]
    for process in processes:
        process.start()
    try:
        yield
    finally:
        for process in processes:
            process.terminate()
            process.join()


class Trials:
    def __init__(self, build: Path, most_points: int) -> None:
        self.build, self.most_points = build, most_points

    def run(self, program: str, *words: str, **variables: str) -> str:
        done = subprocess.run([str(self.build / program), *words], capture_output=True, text=True,
                              env={**os.environ, "GRAYPATH_PROFILE": os.devnull, **variables})
        if done.returncode not in ((0, 1) if words[0] == "compare" else (0,)):
            raise subprocess.SubprocessError(f"{program} {' '.join(words)}: {done.stderr}")
        return done.stdout

    def bench(self, *words: str, **variables: str) -> Run:
        return make_run(Path("bench"), json.loads(self.run(
            "graypath", "bench", "--threads=1", "--benchmark_format=json", *words, **variables)))

    def itself(self) -> Results:
        """Under GRAYPATH_KERNEL, `auto` is that kernel again, with a path of its own."""
        errors = []
        for kernel in json.loads(self.run("graypath", "kernels", "--json"))["kernels"] * 2:
            name = kernel["name"]
            if kernel["available"] and name not in ("scalar", "openmp"):
                run = self.bench(f"--benchmark_filter=/(auto|{name})/.*/({L1}|{L2})/",
                                 GRAYPATH_KERNEL=name)
                errors += [abs(case.ratios["best"].median - 1)
                           for case in run.select(subject="auto")]
        return {"a kernel against itself: contests within 2%":
                f"{sum(error <= 0.02 for error in errors)} of {len(errors)}"}

    def winners(self) -> Results:
        runs = [self.bench(f"--benchmark_filter=/({L1}|{L2})/") for _ in range(10)]
        sole = defaultdict(set)
        contests = [(task, count) for task in WORKLOADS for count in (L1, L2)]
        for run in runs:
            for task, count in contests:
                if len(winners := run.winners(task, count, DEFAULT)) == 1:
                    sole[task, count].add(winners[0].subject)
        for contest, names in sole.items():
            print(f"sole winners of {contest}: {', '.join(sorted(names))}", file=sys.stderr)
        pairs = [(old, new) for old in runs for new in runs if old is not new]
        alarms = [text for text, worse in (compare(old, new, 0.05) for old, new in pairs) if worse]
        print(*alarms[:3], sep="\n", file=sys.stderr)
        return {"ten runs of bench, in the caches: contests with different sole winners":
                f"{sum(len(names) > 1 for names in sole.values())} of {len(contests)}",
                "the gate on each pair of those runs: alarms":
                f"{len(alarms)} of {len(pairs)}"}

    def alarms(self, new: str, *words: str) -> str:
        libraries = (str(self.build / name) for name in ("libgraypath.so", new))
        command = ("compare", *libraries, "--json", *words)
        results = [json.loads(self.run("graypath", *command)) for _ in range(20)]
        return f"{sum(not result['ok'] for result in results)} of {len(results)}"

    def equal(self) -> Results:
        return {"compare of equal builds: alarms": self.alarms("libgraypath.so")}

    def slower(self) -> Results:
        """Only at a size where the tenth more work is all that the build adds."""
        return {"compare with one call 10% slower: caught":
                self.alarms("libgraypath-slower.so", "--workload=array", f"--count={L1}")}

    def tune(self) -> Results:
        with tempfile.TemporaryDirectory() as folder:
            profile = f"{folder}/profile"
            started = time.monotonic()
            self.run("graypath", "tune", GRAYPATH_PROFILE=profile)
            seconds = time.monotonic() - started
            rows = [(float(ratio), task, size, best) for task, call in CALLS.items()
                    for size, best, ratio, *_ in map(str.split, self.run(
                        "tuning_trial", "2", str(call), str(self.most_points),
                        GRAYPATH_PROFILE=profile).splitlines())]
        return {"tune: seconds": f"{seconds:.0f}",
                f"then auto, radix 2, to {points(self.most_points)} points: within 5% of the best":
                f"{sum(row[0] >= 0.95 for row in rows)} of {len(rows)}",
                "the worst of those": "{:.2f}×, {} of {}, to {}".format(*min(rows))}


TRIALS: dict[str, Callable[[Trials], Results]] = {
    "itself": Trials.itself, "winners": Trials.winners, "equal": Trials.equal,
    "slower": Trials.slower, "tune": Trials.tune}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/trials", allow_abbrev=False,
        description=f"{__doc__} All take about 12 minutes, on a machine that does nothing else.")
    parser.add_argument("build", type=Path, help="a build with -DGRAYPATH_BUILD_TESTS=ON")
    parser.add_argument("--only", action="append", choices=TRIALS, help="may be repeated")
    parser.add_argument("--load", action="append", choices=("idle", "bursty"))
    parser.add_argument("--most-points", type=int, default=1 << 26, help="for the trial of tune")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="JSON for scripts/report; trials already in it are kept")
    arguments = parser.parse_args()
    for name in NEEDED:
        if not (arguments.build / name).exists():
            parser.error(f"{arguments.build} has no {name}; build it with the tests")
    return arguments


def earlier_results(file: Path) -> dict[str, Any]:
    data = read_json(file)
    if (data.get("format"), data.get("version")) != (FORMAT, VERSION):
        raise BadInput(f"{file}: not version {VERSION} of the trials' results")
    return data


def main(arguments: argparse.Namespace) -> None:
    trials = Trials(arguments.build.resolve(), arguments.most_points)
    run = trials.bench(f"--benchmark_filter=range/auto/.*/{L1}/")
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION, "cpu": run.cpu, "trials": {}}
    if arguments.output and arguments.output.exists():
        data = earlier_results(arguments.output)
        if data["cpu"] != run.cpu:
            raise BadInput(f"{arguments.output}: its trials are of another CPU")
    data["commit"] = run.context["graypath_commit"]
    for name in arguments.only or TRIALS:
        for load in arguments.load or ("idle", "bursty"):
            with bursts() if load == "bursty" else nullcontext():
                results = TRIALS[name](trials)
            for trial, result in results.items():
                print(f"{load:7}{trial}: {result}", flush=True)
                data["trials"].setdefault(trial, {})[load] = result
            if arguments.output:
                files.replace(arguments.output, json.dumps(data, indent=1) + "\n")


if __name__ == "__main__":
    try:
        main(parse_arguments())
    except (BadInput, OSError, subprocess.SubprocessError) as error:
        print(f"trials: {error}", file=sys.stderr)
        sys.exit(2)
