"""A worker's job: all the claims for one path, of each kernel."""
import gc
import sys
import traceback
from collections import Counter
from dataclasses import dataclass, field
from functools import cache

from . import checker, replay, schedule
from .claims import Entry
from .definition import APPLY_TYPES, GRAY_TYPES, Path
from .errors import Fault, Undecided
from .machine import Machine
from .program import Program
from .schedule import Depth, Shape
from .sources import Kernel, Tree
from .state import Value

OPTIONAL = (Entry.SHORT_RANGE,)


@dataclass(frozen=True)
class Job:
    tree: Tree
    kernels: list[Kernel]
    path: Path
    entries: list[Entry]
    depth: Depth


@dataclass
class Verdict:
    """Of one kernel."""
    proved: Counter[Entry] = field(default_factory=Counter)
    wrong: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)

    def add(self, other: "Verdict") -> None:
        self.proved += other.proved
        self.wrong += other.wrong
        self.undecided += other.undecided


def number(value: Value | None) -> int:
    if not isinstance(value, int):
        raise Undecided("the set-up gives an undefined value")
    return value


@cache
def machine_for(tree: Tree, architecture: str) -> Machine:
    return Machine(Program(lambda symbol: (tree.ir(source, architecture)
                                           for source in tree.candidates(symbol))))


@cache
def plan_for(machine: Machine, path: Path) -> int:
    plan = number(machine.call_named("prove_plan", path.radix, APPLY_TYPES.index(path.apply),
                                     GRAY_TYPES.index(path.gray)))
    machine.memory.freeze()  # so that no call can depend on an earlier one
    return plan


def function_for(machine: Machine, kernel: Kernel, path: Path, entry: Entry) -> int:
    repertoire = machine.program.address(f"@gp_{kernel.name}_repertoire")
    return number(machine.call_named("prove_entry", repertoire, path.radix,
                                     GRAY_TYPES.index(path.gray), entry.value))


def prove_entry(job: Job, kernel: Kernel, entry: Entry,
                done: dict[tuple[checker.Target, Shape], int]) -> Verdict:
    """`done` counts the claims proved of each function, as kernels share some."""
    where = f"{job.path}, {entry.label}"
    try:
        machine = machine_for(job.tree, kernel.architecture)
        function = function_for(machine, kernel, job.path, entry)
        if not function and entry in OPTIONAL:
            return Verdict()
        if not function:
            raise Undecided("the kernel has no code of its own for it")
        target = checker.Target(machine, job.path, plan_for(machine, job.path), function)
        shape = Shape(lanes=job.tree.lanes(kernel),
                      longest_short_range=number(machine.call_named("prove_longest_short_range")))
        if (target, shape) not in done:
            claims = list(schedule.claims_of(job.path, entry, shape, job.depth))
            for claim in claims:
                where = f"{job.path}, {claim.call}"
                if found := checker.check(target, claim):
                    return Verdict(wrong=[replay.describe(target, kernel.name, found)])
            done[target, shape] = len(claims)
        return Verdict(proved=Counter({entry: done[target, shape]}))
    except Fault as fault:
        return Verdict(undecided=[f"{where}: the set-up fails, as {fault}"])
    except Undecided as doubt:
        return Verdict(undecided=[f"{where}: {doubt}"])
    except Exception:  # IR that is misread must not pass for a counterexample
        return Verdict(undecided=[f"{where}: the prover failed:\n{traceback.format_exc()}"])


def run(job: Job) -> dict[str, Verdict]:
    """A kernel's proof stops at its first failure."""
    gc.disable()  # nearly all that is made is kept, and the worker does not live long
    sys.setrecursionlimit(10_000)  # circuits are deep
    verdicts = {kernel.name: Verdict() for kernel in job.kernels}
    done: dict[tuple[checker.Target, Shape], int] = {}
    for kernel in job.kernels:
        verdict = verdicts[kernel.name]
        for entry in job.entries:
            if not (verdict.wrong or verdict.undecided):
                verdict.add(prove_entry(job, kernel, entry, done))
    return verdicts
