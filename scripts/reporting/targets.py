"""The project's speed targets, held against a run. Each is judged by its worst case."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Optional

from .runs import Case, Run, fastest, ratio
from .text import figure, path_name, points, table

DEFAULT = "2-TsF-reflected"
L1, L2, MEMORY = 2048, 32768, 1 << 26
Measured = list[tuple[Optional[float], Case]]


@dataclass
class Target:
    text: str
    bound: float
    values: Measured
    unit: str = "×"
    at_most: bool = False


def auto(run: Run, task: str, count: int, keep: Callable[[Case], bool]) -> list[Case]:
    return [case for case in run.select(task=task, subject="auto", count=count, bits=32, threads=0)
            if keep(case)]


def against(cases: list[Case], rival: Callable[[Case], Optional[Case]]) -> Measured:
    return [(ratio(case, rival(case)), case) for case in cases]


def radix_2_targets(run: Run) -> Iterator[Target]:
    def default(task: str, count: int) -> list[Case]:
        return auto(run, task, count, lambda case: case.path == DEFAULT)

    def avx2(task: str) -> Measured:
        return against(run.select(task=task, subject="avx2", path=DEFAULT, count=L1),
                       lambda case: run.one(task, "peer-avx2", DEFAULT, L1))

    yield Target("range, 2048 points, to the peer", 8, against(default("range", L1), run.peer))
    yield Target("range, 32768 points, to memset", 0.9, against(default("range", L2), run.limit))
    yield Target("array, 2048 points, to the peer", 4.5, against(default("array", L1), run.peer))
    yield Target("avx2 range, to the AVX2 peer", 8, avx2("range"))
    yield Target("avx2 array, to the AVX2 peer", 3, avx2("array"))
    yield Target("openmp streamed, 2 threads to 1", 1.8, against(
        run.select(task="stream", subject="openmp", path=DEFAULT, threads=2),
        lambda case: run.one("stream", "openmp", DEFAULT, case.count, suffix="/threads:1")))
    yield Target("radix 2 array, each path, 32768 points, to memcpy", 0.7,
                 against(auto(run, "array", L2, lambda case: case.radix == 2), run.limit))
    yield Target("radix 2 inverse, each path, 2048 points, to array", 0.7,
                 against(auto(run, "inverse", L1, lambda case: case.radix == 2),
                         lambda case: run.one("array", "auto", case.path, L1)))
    yield Target("range, 2^26 points, to memset", 1, against(default("range", MEMORY), run.limit))
    yield Target("array, 2^26 points, to memcpy", 0.9, against(default("array", MEMORY), run.limit))


def other_radix_targets(run: Run) -> Iterator[Target]:
    def scalar(case: Case) -> Optional[Case]:
        return run.one(case.task, "scalar", case.path, L1)

    def small(case: Case) -> bool:
        return 3 <= case.radix <= 36

    for gray, bound in (("reflected", 0.5), ("modular", 0.25)):
        cases = [case for case in auto(run, "range", L2, small) if case.path.endswith(gray)]
        yield Target(f"radix 3 to 36 range, {gray}, to memset", bound, against(cases, run.limit))
    for task in ("array", "inverse"):
        yield Target(f"radix 3 to 36 {task}, to scalar", 40,
                     against(auto(run, task, L1, small), scalar))
    larger = [case for task, count in (("range", L2), ("array", L1), ("inverse", L1))
              for case in auto(run, task, count, lambda case: case.radix > 36)]
    yield Target("larger radices, any workload, to scalar", 2, against(larger, scalar))


def best_named(run: Run, case: Case) -> Optional[Case]:
    """One thread against one thread, and many against any."""
    return fastest([rival for rival in run.select(task=case.task, path=case.path, count=case.count,
                                                  bits=case.bits)
                    if rival.is_kernel and rival.subject != "scalar"
                    and rival.threads in (0, case.threads)])


def call_targets(run: Run) -> Iterator[Target]:
    wide = [case for case in run.select(subject="auto", bits=64) if case.task != "point"]
    yield Target("64-bit output, to 32-bit", 0.45,
                 against(wide, lambda case: run.one(case.task, "auto", case.path, case.count)))
    yield Target("one graypath_n_to_xy call, to a call of the peer", 0.5,
                 against(run.select(task="point", subject="auto"), run.peer))
    yield Target("graypath_new", 1, [(1e3 / case.rate, case) for case in run.select(task="new")],
                 " ms", at_most=True)
    contested = [case for case in run.select(subject="auto", path=run.main_path)
                 if case.count >= 16]
    yield Target("auto, from 16 points up, to the best named kernel", 0.95,
                 against(contested, lambda case: best_named(run, case)))


def digest_efficiency(run: Run, case: Case) -> Optional[float]:
    parts = [run.one(task, case.subject, case.path, L1) for task in ("range", "hash")]
    return case.rate * sum(1 / part.rate for part in parts if part) if all(parts) else None


def command_targets(run: Run) -> Iterator[Target]:
    def alone(case: Case, count: Optional[int] = None) -> Optional[Case]:
        return run.one(case.task, case.subject, case.path, count or case.count, suffix="/threads:1")

    verify = run.select(task="verify")
    yield Target("range digest, to generating and hashing apart", 0.8,
                 [(digest_efficiency(run, case), case) for case in run.select(task="digest")])
    yield Target("verify, 2 threads to 1", 1.8,
                 against([case for case in verify if case.threads == 2], alone))
    yield Target("verify, 2 ranks to 1", 1.8,
                 against(run.select(task="verify-ranks", threads=2), alone))
    yield Target("verify's rate at ten times the count", 0.9, against(
        [case for case in verify if case.threads == 1], lambda case: alone(case, case.count // 10)))
    yield Target("verify's peak memory, a process", 64,
                 [(case.peak_mib, case) for case in run.cases.values()
                  if case.task.startswith("verify")], " MiB", at_most=True)
    yield Target("text output to /dev/null", 50,
                 [(case.rate / 1e6, case) for case in run.select(task="output-text")],
                 " million points/s")
    yield Target("binary output, to the streamed rate", 0.5, against(
        run.select(task="output-raw") + run.select(task="output-npy"),
        lambda case: fastest(run.select(task="output-nothing", bits=case.bits))))


def row(target: Target) -> Optional[list[str]]:
    values = sorted(((value, case) for value, case in target.values if value is not None),
                    key=lambda pair: pair[0], reverse=target.at_most)
    if not values:
        return None
    missed = sum(value > target.bound if target.at_most else value < target.bound
                 for value, _ in values)
    (worst, case), best = values[0], values[-1][0]
    measured, verdict, where = figure(worst), "MISSED" if missed else "met", ""
    if len(values) > 1:
        measured = f"{figure(min(worst, best))} to {figure(max(worst, best))}"
        verdict += f" in {missed} of {len(values)}" if missed else f" in all {len(values)}"
        where = f"{case.task}, {path_name(case.path)}, {points(case.count)}"
    bound = f"{'at most' if target.at_most else 'at least'} {target.bound:g}{target.unit}"
    return [target.text, bound, measured + target.unit, verdict, where]


def targets_table(run: Run) -> str:
    targets = [*radix_2_targets(run), *other_radix_targets(run), *call_targets(run),
               *command_targets(run)]
    return table(["case", "target", "measured", "verdict", "worst case"],
                 filter(None, map(row, targets)))
