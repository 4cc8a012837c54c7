"""Trials of the timing tools, idle and under load from a bursty process on every core."""
import argparse
import itertools
import json
import math
import multiprocessing
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

from . import files
from .compare import Comparison, percent, slowed
from .headline import DEFAULT, L1, L2, MEMORY
from .ratios import Ratio
from .runs import BadInput, Run, make_run, read_json
from .text import points

FORMAT, VERSION = "graypath-trials", 1
LIBRARY, SLOWER, ALTERED = "libgraypath.so", "libgraypath-slower.so", "libgraypath-altered.so"
NEEDED = ("graypath", LIBRARY, SLOWER, ALTERED, "tuning_trial")
CALLS = {"range": 0, "array": 2, "inverse": 4}
RUNS = {"idle": 20, "bursty": 10}
CONTESTS = (("range", L2), ("array", L1), ("inverse", L1))
ONE_SIZE = ("--workload=array", f"--count={L1}")
THRESHOLD = 0.05
EQUAL = "compare of equal builds, on arrays"
WORST = "{:.2f}×, {} of {}, to {}"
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


def share(outcomes: Iterable[bool]) -> str:
    counted = list(outcomes)
    return f"{sum(counted)} of {len(counted)}"


def coverage(tool: str, samples: dict[str, list[Ratio]]) -> Results:
    """Each list is one ratio, as each run found it. Wide bounds hold anything, so the width is
    given too."""
    held: dict[str, list[bool]] = {}
    arms = []
    for name, ratios in samples.items():
        middle = statistics.median(ratio.median for ratio in ratios)
        # The fastest kernel's ratio to itself is no measurement.
        if bounded := [ratio for ratio in ratios if 0 < ratio.low < ratio.high]:
            held[name] = [ratio.low <= middle <= ratio.high for ratio in bounded]
            arms += [math.sqrt(ratio.high / ratio.low) - 1 for ratio in bounded]
    if not arms:
        raise BadInput(f"{tool} gave no ratio with bounds")
    for name in sorted(held, key=lambda name: statistics.mean(held[name]))[:5]:
        print(f"least often contained: {name}: {share(held[name])}", file=sys.stderr)
    return {f"{tool}: bounds that contain the median of all the runs":
            share(itertools.chain(*held.values())),
            f"{tool}: the median width of those bounds": f"±{statistics.median(arms):.1%}"}


class Trials:
    """Those under one load. They share their runs, each of which is a fresh process."""

    def __init__(self, build: Path, runs: int, most_points: int) -> None:
        self.build, self.runs, self.most_points = build, runs, most_points

    def run(self, program: str, *words: str, **variables: str) -> str:
        inherited = {name: value for name, value in os.environ.items()
                     if name not in ("GRAYPATH_KERNEL", "ALTERATION")}
        done = subprocess.run([str(self.build / program), *words], capture_output=True, text=True,
                              env={**inherited, "GRAYPATH_PROFILE": os.devnull, **variables})
        if done.returncode not in ((0, 1) if words[0] == "compare" else (0,)):
            raise subprocess.SubprocessError(f"{program} {' '.join(words)}: {done.stderr}")
        return done.stdout

    def bench(self, *words: str, **variables: str) -> Run:
        return make_run(Path("bench"), json.loads(self.run(
            "graypath", "bench", "--threads=1", "--benchmark_format=json", *words, **variables)))

    def compares(self, times: int, old: str, new: str, *words: str,
                 **variables: str) -> list[dict[str, Any]]:
        """Too little memory for the check's longest batches, which would take half of the time."""
        variables["GRAYPATH_MEMORY_MIB"] = "256"
        results = [json.loads(self.run("graypath", "compare", str(self.build / old),
                                       str(self.build / new), "--json", *words, **variables))
                   for _ in range(times)]
        if not all(result["new"]["right"] for result in results):
            raise BadInput(f"{self.build / new}: compare finds it wrong, so it cannot be timed")
        return results

    @cached_property
    def benches(self) -> list[Run]:
        wanted = "|".join(f"^{task}/.*/{count}/" for task, count in CONTESTS)
        return [self.bench(f"--benchmark_filter={wanted}") for _ in range(self.runs)]

    @cached_property
    def equal_builds(self) -> list[dict[str, Any]]:
        return self.compares(self.runs, LIBRARY, LIBRARY, "--workload=array")

    def itself(self) -> Results:
        """Under GRAYPATH_KERNEL, `auto` is that kernel again, with a path of its own."""
        errors = []
        for kernel in json.loads(self.run("graypath", "kernels", "--json"))["kernels"]:
            name = kernel["name"]
            if kernel["available"] and name not in ("scalar", "openmp"):
                run = self.bench(f"--benchmark_filter=/(auto|{name})/.*/({L1}|{L2})/",
                                 GRAYPATH_KERNEL=name)
                errors += [abs(case.ratios["best"].median - 1)
                           for case in run.select(subject="auto")]
        return {"bench of a kernel against itself: cases within 2%":
                share(error <= 0.02 for error in errors)}

    def coverage(self) -> Results:
        benched, compared = defaultdict(list), defaultdict(list)
        for run in self.benches:
            for case in run.cases.values():
                for yardstick, ratio in case.ratios.items():
                    benched[f"{case.name} to {yardstick}"].append(ratio)
        for row in (row for result in self.equal_builds for row in result["cases"]):
            compared[f"{row['workload']}, {row['bits']} bits, {row['points']} points"].append(
                Ratio(row["ratio"], row["low"], row["high"]))
        return coverage("bench in the caches", benched) | coverage(EQUAL, compared)

    def winners(self) -> Results:
        sole = defaultdict(set)
        for run, (task, count) in itertools.product(self.benches, CONTESTS):
            if len(winners := run.winners(task, count, DEFAULT)) == 1:
                sole[task, count].add(winners[0].subject)
        return {"bench in the caches: workloads whose sole winner changed between runs":
                share(len(sole[contest]) > 1 for contest in CONTESTS), **self.gate()}

    def gate(self) -> Results:
        runs = self.benches
        pairs = [Comparison(old, new, THRESHOLD) for old, new in itertools.permutations(runs, 2)]
        kernels = {case.subject for case in runs[0].cases.values()
                   if case.is_kernel and not case.threads}

        def catches(old: Run, new: Run, kernel: str, slowdown: float) -> bool:
            """An alarm about another kernel is no catch."""
            changes = Comparison(old, slowed(new, kernel, slowdown), THRESHOLD).changes
            return any(changes[case.name].verdict == "slower"
                       for case in new.select(subject=kernel))

        def caught(slowdown: float) -> str:
            return share(catches(old, new, kernel, slowdown)
                         for old, new in zip(runs, runs[1:]) for kernel in kernels)

        typical = statistics.median(statistics.median(pair.least_seen) for pair in pairs)
        return {"the gate on every pair of those runs: false alarms":
                share(pair.is_worse for pair in pairs),
                "the gate: the smallest detectable slowdown in half of the cases":
                percent(typical),
                **{f"the gate, with one kernel's stored times {slowdown:.0%} longer: caught":
                   caught(slowdown) for slowdown in (0.1, 0.25, 0.5)}}

    def equal(self) -> Results:
        results = self.equal_builds
        return {f"{EQUAL}: false alarms": share(not result["ok"] for result in results),
                f"{EQUAL}: cases left undecided":
                share(not row["settled"] for result in results for row in result["cases"])}

    def slower(self) -> Results:
        """Only at a size where the tenth more work is all that the build adds."""
        results = self.compares(self.runs // 2, LIBRARY, SLOWER, *ONE_SIZE)
        return {"compare with one call 10% slower: caught":
                share(not result["ok"] for result in results)}

    def before(self) -> Results:
        """The alteration acts on 32-bit arrays of this size alone."""
        results = self.compares(self.runs // 2, LIBRARY, ALTERED, "--workload=array",
                                f"--count={L2}", ALTERATION="slow-to-start")
        rows = [row for result in results for row in result["cases"] if row["bits"] == 32]
        ratios = sorted(row["ratio"] for row in rows)
        trial = "compare with one build at half speed for 1 ms after the other has run"
        return {f"{trial}: false alarms": share(row["verdict"] != "tie" for row in rows),
                f"{trial}: ratios": f"{ratios[0]:.2f}× to {ratios[-1]:.2f}×"}

    def against_the_best(self, who: str, **variables: str) -> Results:
        rows = [(float(ratio), task, points(int(size)), best) for task, call in CALLS.items()
                for size, best, ratio, *_ in map(str.split, self.run(
                    "tuning_trial", "2", str(call), str(self.most_points),
                    **variables).splitlines())]
        for row in sorted(rows)[:5]:
            print(f"{who}: " + WORST.format(*row), file=sys.stderr)
        return {f"{who}, radix 2, 1 to {points(self.most_points)} points: sizes within 5% of the "
                "best kernel and kind of store": share(row[0] >= 0.95 for row in rows),
                f"{who}: the worst of those": WORST.format(*min(rows))}

    def tune(self) -> Results:
        with tempfile.TemporaryDirectory() as folder:
            profile = f"{folder}/profile"
            started = time.monotonic()
            self.run("graypath", "tune", GRAYPATH_PROFILE=profile)
            return {"tune: seconds": f"{time.monotonic() - started:.0f}",
                    **self.against_the_best("auto after tune", GRAYPATH_PROFILE=profile),
                    **self.against_the_best("auto with no profile")}


TRIALS: dict[str, Callable[[Trials], Results]] = {
    "itself": Trials.itself, "winners": Trials.winners, "coverage": Trials.coverage,
    "equal": Trials.equal, "slower": Trials.slower, "before": Trials.before, "tune": Trials.tune}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/trials", allow_abbrev=False,
        description=f"{__doc__} All take about 15 minutes, on a machine that does nothing else.")
    parser.add_argument("build", type=Path, help="a build with -DGRAYPATH_BUILD_TESTS=ON")
    parser.add_argument("--only", action="append", choices=TRIALS, help="may be repeated")
    parser.add_argument("--load", action="append", choices=("idle", "bursty"),
                        help="default: both, but idle alone for the trial of tune")
    parser.add_argument("--runs", type=int, help="of bench and of compare (default: "
                        f"{RUNS['idle']} idle, and {RUNS['bursty']} under load)")
    parser.add_argument("--most-points", type=int, default=MEMORY, help="for the trial of tune")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="JSON for scripts/report; its trials of the same commit are kept")
    arguments = parser.parse_args()
    if arguments.runs is not None and arguments.runs < 2:
        parser.error("--runs must be 2 or more")
    if arguments.most_points < 1:
        parser.error("--most-points must be 1 or more")
    for name in NEEDED:
        if not (arguments.build / name).exists():
            parser.error(f"{arguments.build} has no {name}; build it with the tests")
    return arguments


def trials_to_keep(file: Optional[Path], cpu: str, commit: str) -> dict[str, Any]:
    """The file has one label for all its trials, so those of other code must go."""
    if not file or not file.is_file():
        return {}
    data = read_json(file)
    if (data.get("format"), data.get("version")) != (FORMAT, VERSION) or \
            not isinstance(data.get("trials"), dict):
        raise BadInput(f"{file}: not version {VERSION} of the trials' results")
    if data.get("cpu") != cpu:
        raise BadInput(f"{file}: its trials are of another CPU; delete it first")
    if data.get("commit") == commit and re.fullmatch("[0-9a-f]+", commit):
        return dict(data["trials"])
    print(f"trials: those in {file} are not known to be of this code, and will be dropped",
          file=sys.stderr)
    return {}


def main(arguments: argparse.Namespace) -> None:
    build = arguments.build.resolve()
    run = Trials(build, 1, 1).bench(f"--benchmark_filter=range/auto/.*/{L1}/")
    commit = run.context["graypath_commit"]
    kept = trials_to_keep(arguments.output, run.cpu, commit)
    data = {"format": FORMAT, "version": VERSION, "cpu": run.cpu, "commit": commit, "trials": kept}
    for load in arguments.load or RUNS:
        trials = Trials(build, arguments.runs or RUNS[load], arguments.most_points)
        for name in arguments.only or TRIALS:
            if (name, load) == ("tune", "bursty") and not arguments.load:
                continue
            with bursts() if load == "bursty" else nullcontext():
                results = TRIALS[name](trials)
            for trial, result in results.items():
                print(f"{load:7}{trial}: {result}", flush=True)
                kept.setdefault(trial, {})[load] = result
            if arguments.output:
                files.replace(arguments.output, json.dumps(data, indent=1) + "\n")


if __name__ == "__main__":
    try:
        main(parse_arguments())
    except (BadInput, OSError, subprocess.SubprocessError) as error:
        print(f"trials: {error}", file=sys.stderr)
        sys.exit(2)
