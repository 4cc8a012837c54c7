"""Models of LLVM's own instructions on integers: for symbolic lanes, and for known scalars."""
import operator
from collections.abc import Callable
from functools import cache

from . import bits, cells, solver, words
from .cells import Cells, Model, Operation
from .errors import Undecided
from .syntax import Type
from .words import Word

Flags = frozenset[str]
OnIntegers = Callable[[int, int], int | None]  # None is poison

BITWISE = {"and": words.both, "or": words.either, "xor": words.xor}
ARITHMETIC: dict[str, Callable[[Word, Word], Word]] = {
    "add": words.add, "sub": words.subtract, "mul": words.multiply}
SHIFTS = ("shl", "lshr", "ashr")
ON_INTEGERS: dict[str, Callable[[int, int], int]] = {
    "and": operator.and_, "or": operator.or_, "xor": operator.xor, "add": operator.add,
    "sub": operator.sub, "mul": operator.mul, "shl": operator.lshift, "lshr": operator.rshift,
    "ashr": operator.rshift, "udiv": operator.floordiv, "urem": operator.mod}
RELATIONS = {"eq": operator.eq, "ne": operator.ne, "lt": operator.lt, "le": operator.le,
             "gt": operator.gt, "ge": operator.ge}
PREDICATES = {"eq", "ne", *(sign + order for sign in "us" for order in ("lt", "le", "gt", "ge"))}
FLAGS = {**dict.fromkeys(("add", "sub", "mul", "shl", "trunc"), {"nuw", "nsw"}),
         **dict.fromkeys(("lshr", "ashr", "udiv"), {"exact"}),
         "or": {"disjoint"}, "zext": {"nneg"}, "icmp": {"samesign"}}


def signed(value: int, width: int) -> int:
    return value - (value >> width - 1 << width)


@cache
def on_integers(name: str, flags: Flags, width: int) -> OnIntegers:
    function, mask = ON_INTEGERS[name], (1 << width) - 1
    is_shift, is_division = name in SHIFTS, name in ("udiv", "urem")
    may_only_wrap = flags <= {"nuw", "nsw"}

    def breaks_promise(a: int, b: int, exact: int) -> bool:
        return bool(
            "nuw" in flags and exact != exact & mask
            or "nsw" in flags and signed(exact & mask, width) != function(
                signed(a, width), b if is_shift else signed(b, width))
            or "exact" in flags and a % (1 << b if is_shift else b)
            or "disjoint" in flags and a & b)

    def run(a: int, b: int) -> int | None:
        if is_shift and b >= width:
            return None
        if is_division and b == 0:
            raise Undecided("a division by zero")
        exact = function(signed(a, width) if name == "ashr" else a, b)
        if may_only_wrap and not (a | b | exact) >> width - 1:
            return exact
        return None if flags and breaks_promise(a, b, exact) else exact & mask
    return run


@cache
def compare_integers(predicate: str, flags: Flags, width: int) -> OnIntegers:
    relation = RELATIONS[predicate[-2:]]
    sign = 1 << width - 1 if predicate[0] == "s" else 0
    if "samesign" in flags:
        return lambda a, b: None if (a ^ b) >> width - 1 else int(relation(a, b))
    return lambda a, b: int(relation(a ^ sign, b ^ sign))


def extend(word: Word, width: int, is_signed: bool) -> Word:
    return words.resize(word, width, word[-1] if is_signed else 0)


def shift(name: str, word: Word, places: int) -> Word:
    if name == "shl":
        return words.shift_left(word, places)
    return words.shift_right(word, places, word[-1] if name == "ashr" else 0)


def unless(broken: list[bits.Bit], result: Word) -> Word | None:
    """A lane that is poison for any input is taken to be poison for all."""
    return None if solver.possible(bits.some(broken)) else result


def wrap_flags(flags: Flags) -> list[bool]:
    """For each promise not to wrap, whether it is signed."""
    return [flag == "nsw" for flag in ("nuw", "nsw") if flag in flags]


@cache
def binary_model(name: str, flags: Flags) -> Model:
    def bitwise(a: Word, b: Word) -> Word | None:
        return unless(list(words.both(a, b)) if "disjoint" in flags else [], BITWISE[name](a, b))

    def arithmetic(a: Word, b: Word) -> Word | None:
        function = ARITHMETIC[name]
        result = function(a, b)
        width = 2 * len(a) if name == "mul" else len(a) + 1
        return unless([words.differ(function(extend(a, width, sign), extend(b, width, sign)),
                                    extend(result, width, sign))
                       for sign in wrap_flags(flags)], result)

    def shifted(a: Word, b: Word) -> Word | None:
        result = a
        for place, bit in enumerate(b[:(len(a) - 1).bit_length()]):
            result = words.choose(bit, shift(name, result, 1 << place), result) if bit else result
        broken = [words.less(b, words.constant(len(a), len(b))) ^ 1]
        ways_back = ["ashr" if sign else "lshr" for sign in wrap_flags(flags)]
        for back in ways_back + ["shl"] * ("exact" in flags):
            restored = binary_model(back, frozenset())(result, b)
            broken.append(1 if restored is None else words.differ(restored, a))
        return unless(broken, result)

    def divided(a: Word, b: Word) -> Word | None:
        dividend, divisor = words.value_of(a), words.value_of(b)
        if dividend is None or divisor is None:
            raise Undecided("a division of unknown values is not modelled")
        result = on_integers(name, flags, len(a))(dividend, divisor)
        return None if result is None else words.constant(result, len(a))
    return (bitwise if name in BITWISE else arithmetic if name in ARITHMETIC
            else shifted if name in SHIFTS else divided)


def binary(name: str, flags: Flags, kind: Type) -> Operation:
    model = binary_model(name, flags)
    if name in BITWISE and kind.width % 8 == 0:  # by bytes, as one lane may hold several points
        by_bytes = cells.lanewise(model, (8, 8), 8, kind.size)
        return lambda operands: cells.spoil_lanes(by_bytes(operands), kind.width // 8)
    return cells.lanewise(model, (kind.width, kind.width), kind.width, kind.lanes)


@cache
def comparison_model(predicate: str, flags: Flags) -> Model:
    def compare(a: Word, b: Word) -> Word:
        if predicate[0] == "s":
            a, b = (*a[:-1], a[-1] ^ 1), (*b[:-1], b[-1] ^ 1)
        relation = predicate[-2:]
        if relation in ("eq", "ne"):
            return (words.differ(a, b) ^ (relation == "eq"),)
        if relation in ("gt", "le"):
            a, b = b, a
        return (words.less(a, b) ^ (relation in ("le", "ge")),)

    def of_same_sign(a: Word, b: Word) -> Word | None:
        return unless([bits.xor(a[-1], b[-1])], compare(a, b))
    return of_same_sign if "samesign" in flags else compare


@cache
def cast_model(name: str, flags: Flags, width: int) -> Model:
    def cast(word: Word) -> Word | None:
        result = extend(word, width, is_signed=name == "sext")
        broken = [words.differ(extend(result, len(word), sign), word) for sign in wrap_flags(flags)]
        return unless(broken + [word[-1]] * ("nneg" in flags), result)
    return cast


def bitcast(source: Type, target: Type) -> Operation:
    if source.width % 8 == 0 and target.width % 8 == 0:
        return lambda operand: cells.spoil_lanes(operand, target.width // 8)

    def regroup(operand: Cells) -> Cells:
        if min(operand) < 0:
            return (cells.UNDEFINED,) * target.size
        lanes = cells.cut(operand, cells.size_of(source.width))
        word = sum((cells.to_word(lane)[:source.width] for lane in lanes), ())
        return sum((cells.of_word(word[i:i + target.width])
                    for i in range(0, len(word), target.width)), ())
    return cells.remembered(regroup)


def select_model(condition: Word, then: Word, otherwise: Word) -> Word:
    return words.choose(condition[0], then, otherwise)


@cache
def select(condition: Type, kind: Type) -> Operation:
    size = kind.size // condition.lanes
    unknown = cells.lanewise(select_model, (1, 8 * size, 8 * size), 8 * size)
    logical = cells.lanewise(logical_select_model, (1, 1, 1), 1)

    def run(operands: Cells) -> Cells:
        lanes = cells.cut(operands[condition.lanes:], size)
        result: Cells = ()
        for choice, then, otherwise in zip(operands, lanes, lanes[condition.lanes:]):
            if choice in (0, 1):  # poison on the other side does no harm
                result += then if choice else otherwise
            else:
                result += (logical if kind.width == size == 1 else unknown)(
                    (choice, *then, *otherwise))
        return result
    return cells.remembered(run)


def logical_select_model(condition: Word, then: Word, otherwise: Word) -> Word:
    """As && and || are written this way, it keeps their conjunctions plain."""
    return words.either(words.both(condition, then), words.both(words.invert(condition), otherwise))


def shuffle(mask: Cells, size: int) -> Operation:
    places = [None if lane is None else lane * size + i
              for lane in map(cells.to_int, cells.cut(mask, 4)) for i in range(size)]
    return lambda operands: tuple([cells.UNDEFINED if place is None else operands[place]
                                   for place in places])
