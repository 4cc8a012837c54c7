"""The library's own answers, got by running harness.c: its kernels, their code and the plans."""
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, takewhile

from .build import ARCHITECTURES
from .claims import Entry
from .definition import APPLY_TYPES, GRAY_TYPES, Path
from .errors import Undecided
from .machine import Machine
from .program import Program
from .sources import Tree


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: str
    row: int


@cache
def machine_for(tree: Tree, architecture: str) -> Machine:
    return Machine(Program(lambda symbol: map(tree.ir, tree.candidates(architecture, symbol)),
                           lambda ir: tree.optimised(architecture, ir)))


def ask(machine: Machine, function: str, *arguments: int) -> int:
    answer = machine.call_named(function, *arguments)
    if not isinstance(answer, int):
        raise Undecided("the set-up gives an undefined value")
    return answer


def fast_rows(machine: Machine) -> Iterator[tuple[str, int]]:
    for row in count():
        if not (name := ask(machine, "prove_kernel_name", row)):
            return
        if ask(machine, "prove_kernel_is_fast", row):
            letters = (machine.memory.read(address, 1)[0] for address in count(name))
            yield bytes(takewhile(bool, letters)).decode(), row


def kernel_names(tree: Tree) -> list[str]:
    return [name for name, _ in fast_rows(machine_for(tree, ARCHITECTURES[0]))]


def kernel_named(tree: Tree, name: str) -> Kernel:
    for architecture in ARCHITECTURES:
        machine = machine_for(tree, architecture)
        for other, row in fast_rows(machine):
            if other == name and ask(machine, "prove_repertoire", row):
                return Kernel(name, architecture, row)
    raise Undecided(f"{name} is built for none of {', '.join(ARCHITECTURES)}")


@cache
def plan_for(machine: Machine, path: Path) -> int:
    with machine.memory.setting_up():
        plan = ask(machine, "prove_plan", path.radix, APPLY_TYPES.index(path.apply),
                   GRAY_TYPES.index(path.gray))
    if not plan:
        raise Undecided("the tables cannot be made")
    return plan


def function_for(machine: Machine, kernel: Kernel, path: Path, entry: Entry) -> int:
    return ask(machine, "prove_entry", ask(machine, "prove_repertoire", kernel.row), path.radix,
               GRAY_TYPES.index(path.gray), entry.value)
