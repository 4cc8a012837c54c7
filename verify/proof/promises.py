"""What attributes and metadata promise of a value. To break one is poison, or worse."""
from collections.abc import Callable
from functools import cache

from . import bits, cells, instructions, words
from .cells import Model
from .errors import Unknown
from .memory import Memory
from .state import Value, as_cells, as_value, defined, known
from .syntax import Attributes, Type
from .words import Word

Check = Callable[[Value], Value]

# How a value is passed, which caller and callee see alike.
CONVENTIONS = {"fastcc", "immarg", "signext", "sret", "zeroext"}
# What else is done with a pointer. None changes a value or makes it poison, and to check them
# would take the origin of each pointer; docs/proof.md lists them as trusted.
TRUSTED = {"captures", "dead_on_return", "dead_on_unwind", "noalias", "nocapture", "nofree",
           "readnone", "readonly", "returned", "writable", "writeonly"}


@cache
def range_model(bounds: tuple[int, ...]) -> Model:
    """Each pair of bounds leaves out its second, and may wrap."""
    def within(word: Word) -> Word | None:
        outside = 1
        for low, high in zip(bounds[::2], bounds[1::2], strict=True):
            start, end = (words.constant(bound, len(word)) for bound in (low, high))
            below, above = words.less(word, start), words.less(word, end) ^ 1
            wraps = words.less(end, start)
            outside = bits.both(outside, (bits.both if wraps else bits.either)(
                below, above))
        return instructions.unless([outside], word)
    return within


def in_range(bounds: tuple[int, ...], kind: Type) -> Check:
    operation = cells.lanewise(range_model(bounds), (kind.width,), kind.width, kind.lanes)
    low, length = bounds[0], (bounds[1] - bounds[0]) % 2**kind.width

    def check(value: Value) -> Value:
        if isinstance(value, int) and (value - low) % 2**kind.width < length:
            return value
        return as_value(operation(as_cells(value, kind.size)), kind)
    return check


def of_pointer(name: str, numbers: tuple[int, ...], memory: Memory) -> Check:
    def check(value: Value) -> Value:
        address = known(value, "an address")
        if name == "initializes":  # until the function writes these bytes, they are undefined
            for start, end in zip(numbers[::2], numbers[1::2], strict=True):
                memory.write(address + start, (cells.UNWRITTEN,) * (end - start))
        elif name == "align":
            if address:
                memory.check_alignment("uses", address, numbers[0])
        elif address or name == "dereferenceable":
            memory.locate("uses", address, numbers[0], 1)
        return value
    return check


def check_of(attributes: Attributes, kind: Type, memory: Memory) -> Check | None:
    """It gives the value back, or poison in its place. None if there is nothing to check."""
    checks = []
    for name, numbers in attributes.items():
        if name in ("range", "nonnull"):
            checks.append(in_range(numbers or (1, 0), kind))
        elif name in ("align", "dereferenceable", "dereferenceable_or_null", "initializes"):
            checks.append(of_pointer(name, numbers, memory))
        elif name != "noundef" and name not in CONVENTIONS and name not in TRUSTED:
            raise Unknown(f"the attribute '{name}' is not modelled")
    if "noundef" in attributes:
        checks.append(lambda value: defined(value, "one that must be defined"))

    def check_all(value: Value) -> Value:
        for check in checks:
            value = check(value)
        return value
    return check_all if len(checks) > 1 else checks[0] if checks else None
