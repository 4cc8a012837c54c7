"""Values in registers, and what a run has assumed about its inputs."""
from . import bits, cells
from .bits import Bit
from .cells import Cells
from .errors import Split, Undecided
from .syntax import Type

Value = int | Cells  # a scalar is an int whenever it is known
Case = frozenset[Bit]  # these are true


def as_cells(value: Value, size: int) -> Cells:
    return cells.of_int(value, size) if isinstance(value, int) else value


def as_value(content: Cells, kind: Type) -> Value:
    known = cells.to_int(content) if kind.width and not kind.is_vector else None
    return content if known is None else known


def defined(value: Value, use: str) -> Value:
    if not isinstance(value, int) and min(value) < 0:
        raise Undecided(f"poison or an undefined value is used as {use}")
    return value


def known(value: Value, use: str) -> int:
    """Addresses and sizes must be known, so the lowest input that they depend on is split on."""
    if isinstance(value, int):
        return value
    defined(value, use)
    number = cells.to_int(value)
    if number is None:
        raise Split(bits.of_atom(bits.cone(cells.to_word(value))[0]))
    return number


def decide(condition: Value, case: Case) -> bool:
    if isinstance(condition, int):
        return bool(condition)
    defined(condition, "a condition")
    bit = cells.to_word(condition)[0]
    for outcome, holds in ((True, bit), (False, bit ^ 1)):
        if bits.conjuncts(holds) <= case:
            return outcome
    raise Split(bit)


class Frame(dict[str, Value]):
    """A call's registers, and its function's constants."""
    __slots__ = ("constants", "case", "stack")

    def __init__(self, constants: dict[str, Value], case: Case) -> None:
        super().__init__(constants)
        self.constants, self.case = constants, case
        self.stack: list[int] = []

    def __missing__(self, name: str) -> Value:
        """A constant that was decoded during this call."""
        return self.constants[name]
