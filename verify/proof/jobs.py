"""A worker's job: all the claims for one path, of each kernel."""
import gc
import sys
import traceback
from collections import Counter
from dataclasses import dataclass, field

from . import checker, fences, library, replay, schedule
from .claims import Entry
from .definition import Path
from .errors import Fault, Undecided, Unknown
from .library import Kernel
from .schedule import Depth, Shape
from .sources import Tree

Done = dict[tuple[str, int, Entry, Shape], int]  # claims proved, by architecture and function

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
    unknown: bool = False  # it is undecided for want of a model

    def add(self, other: "Verdict") -> None:
        self.proved += other.proved
        self.wrong += other.wrong
        self.undecided += other.undecided
        self.unknown |= other.unknown


def prove_entry(job: Job, kernel: Kernel, entry: Entry, done: Done) -> Verdict:
    """Kernels share some functions, which are proved once."""
    where = f"{job.path}, {entry.label}"
    try:
        machine = library.machine_for(job.tree, kernel.architecture)
        function = library.function_for(machine, kernel, job.path, entry)
        if not function and entry in OPTIONAL:
            return Verdict()
        if not function:
            raise Undecided("the kernel has no code of its own for it")
        target = checker.Target(machine, job.path, library.plan_for(machine, job.path), function)
        shape = Shape(lanes=job.tree.lanes(kernel.architecture, kernel.name),
                      longest_short_range=library.ask(machine, "prove_longest_short_range"))
        key = kernel.architecture, function, entry, shape
        if key not in done:
            claims = list(schedule.claims_of(job.path, entry, shape, job.depth))
            for claim in claims:
                where = f"{job.path}, {claim.call}"
                if found := checker.check(target, claim):
                    return Verdict(wrong=[replay.describe(target, kernel.name, found)])
            where = f"{job.path}, {entry.label}"
            fences.check(machine.program, machine.program.symbols[function])
            done[key] = len(claims)
        return Verdict(proved=+Counter({entry: done[key]}))
    except Fault as fault:
        return Verdict(undecided=[f"{where}: the set-up fails, as {fault}"])
    except Undecided as doubt:
        return Verdict(undecided=[f"{where}: {doubt}"], unknown=isinstance(doubt, Unknown))
    except Exception:  # IR that is misread must not pass for a counterexample
        return Verdict(undecided=[f"{where}: the prover failed:\n{traceback.format_exc()}"])


def run(job: Job) -> dict[str, Verdict]:
    """A kernel's proof stops at its first failure."""
    gc.disable()  # nearly all that is made is kept, and the worker does not live long
    sys.setrecursionlimit(10_000)  # circuits are deep
    verdicts = {kernel.name: Verdict() for kernel in job.kernels}
    done: Done = {}
    for kernel in job.kernels:
        verdict = verdicts[kernel.name]
        for entry in job.entries:
            if not (verdict.wrong or verdict.undecided):
                verdict.add(prove_entry(job, kernel, entry, done))
        if not (verdict.proved or verdict.wrong or verdict.undecided):
            verdict.undecided.append(f"{job.path}: these options leave nothing to prove")
    return verdicts
