"""Models of the intrinsic functions that compute a value: LLVM's, x86's and Arm's."""
import re
from collections.abc import Callable
from functools import cache, reduce

from . import bits, cells, instructions, words
from .cells import Cells, Model, Operation
from .errors import Undecided, Unknown
from .syntax import Type
from .words import Word

Builder = Callable[[tuple[Type, ...], Type], Operation]  # from the types of arguments and result


def known(word: Word) -> int:
    value = words.value_of(word)
    if value is None:
        raise Undecided("an operand that must be known is not")
    return value


def in_lanes(model: Model) -> Builder:
    """Scalar arguments after vectors, such as a count to shift by, go to every lane."""
    def build(arguments: tuple[Type, ...], result: Type) -> Operation:
        run = cells.lanewise(model, tuple(kind.width for kind in arguments), result.width,
                             result.lanes)
        last = arguments[-1]
        if last.lanes == result.lanes:
            return run
        return lambda operands: run(operands + operands[-last.size:] * (result.lanes - 1))
    return build


def whole(model: Model) -> Builder:
    return lambda arguments, result: cells.lanewise(
        model, tuple(kind.width * kind.lanes for kind in arguments), result.width)


def across_lanes(model: Model) -> Builder:
    def build(arguments: tuple[Type, ...], result: Type) -> Operation:
        step = cells.lanewise(model, (result.width, result.width), result.width)
        assert arguments[0].width == result.width
        return lambda operands: reduce(lambda a, b: step(a + b), cells.cut(operands, result.size))
    return build


def subtract_saturating(a: Word, b: Word) -> Word:
    return words.subtract(words.maximum(a, b), b)


def trailing_zeros(word: Word, zero_is_poison: Word) -> Word | None:
    is_zero = bits.some(word) ^ 1
    return instructions.unless([bits.both(zero_is_poison[0], is_zero)], words.trailing_zeros(word))


def leading_zeros(word: Word, zero_is_poison: Word) -> Word | None:
    return trailing_zeros(word[::-1], zero_is_poison)


def population(word: Word) -> Word:
    return reduce(words.add, (words.resize((bit,), len(word)) for bit in word))


def funnel_left(high: Word, low: Word, places: Word) -> Word:
    return words.shift_left(low + high, known(places) % len(low))[len(low):]


def product_and_overflow(a: Word, b: Word) -> Word:
    full = words.constant(known(a) * known(b), 2 * len(a))
    return full[:len(a)] + words.resize((bits.some(full[len(a):]),), len(a))


def extract_bits(source: Word, mask: Word) -> Word:
    known(mask)
    return words.resize(tuple(bit for bit, taken in zip(source, mask) if taken), len(source))


def deposit_bits(source: Word, mask: Word) -> Word:
    result = []
    for taken in mask:
        result.append(bits.product(taken, source[0]))
        source = words.choose(taken, source[1:], source[:-1])
    return tuple(result)


def none_in_common(a: Word, b: Word) -> Word:
    return words.resize((bits.some(words.both(a, b)) ^ 1,), 32)


def carryless_product(a: Word, b: Word) -> Word:
    wide = words.resize(a, 2 * len(a))
    return reduce(words.xor, (words.both(words.shift_left(wide, place), (bit,) * len(wide))
                              for place, bit in enumerate(b)))


def shift_left_insert(kept: Word, shifted: Word, places: Word) -> Word:
    return (kept[:known(places)] + shifted)[:len(kept)]


def shift_right_insert(kept: Word, shifted: Word, places: Word) -> Word:
    return shift_left_insert(kept[::-1], shifted[::-1], places)[::-1]


def affine_byte(byte: Word, matrix: Word, offset: Word) -> Word:
    rows = cells.cut(matrix, 8)[::-1]
    return tuple(reduce(bits.xor, words.both(row, byte), bit) for row, bit in zip(rows, offset))


def affine(arguments: tuple[Type, ...], result: Type) -> Operation:
    byte = cells.lanewise(affine_byte, (8, 64, 8), 8)

    def run(operands: Cells) -> Cells:
        matrices = cells.cut(operands[result.size:-1], 8)
        return tuple([byte((operands[i], *matrices[i // 8], operands[-1]))[0]
                      for i in range(result.size)])
    return cells.remembered(run)


@cache
def entry_model(zeroing_bits: int) -> Model:
    def entry(table: Word, index: Word) -> Word:
        entries = cells.cut(table, len(index))
        found = words.look_up(entries, index[:len(entries).bit_length() - 1])
        zeroed = bits.some(words.both(index, words.constant(zeroing_bits, len(index))))
        return words.both(found, (zeroed ^ 1,) * len(found))
    return entry


def look_up(table: Cells, index: Cells, zeroing_bits: int) -> Cells:
    """The entry that the index's low bits name, or 0 if it has any of the zeroing bits."""
    size, place = len(index), cells.to_int(index)
    if place is None:
        return cells.lanewise(entry_model(zeroing_bits), (8 * len(table), 8 * size),
                              8 * size)(table + index)
    start = place * size % len(table)
    return (0,) * size if place & zeroing_bits else table[start:start + size]


def byte_shuffle(zeroing_bits: int) -> Builder:
    def build(arguments: tuple[Type, ...], result: Type) -> Operation:
        def run(operands: Cells) -> Cells:
            tables = cells.cut(operands[:arguments[0].size], 16)
            return tuple([look_up(tables[i // 16], (index,), zeroing_bits)[0]
                          for i, index in enumerate(operands[arguments[0].size:])])
        return cells.remembered(run)
    return build


def permute_two(arguments: tuple[Type, ...], result: Type) -> Operation:
    def run(operands: Cells) -> Cells:
        first, indices, second = cells.cut(operands, result.size)
        return sum((look_up(first + second, index, zeroing_bits=0)
                    for index in cells.cut(indices, result.width // 8)), ())
    return cells.remembered(run)


MODELS: dict[str, Builder] = {
    "umin": in_lanes(words.minimum),
    "umax": in_lanes(words.maximum),
    "usub.sat": in_lanes(subtract_saturating),
    "cttz": in_lanes(trailing_zeros),
    "ctlz": in_lanes(leading_zeros),
    "ctpop": in_lanes(population),
    "fshl": in_lanes(funnel_left),
    "umul.with.overflow": lambda arguments, result: cells.lanewise(
        product_and_overflow, (arguments[0].width,) * 2, 8 * result.size),
    "x86.bmi.pext.64": in_lanes(extract_bits),
    "x86.bmi.pdep.64": in_lanes(deposit_bits),
    "x86.avx.ptestz.256": whole(none_in_common),
    "x86.avx2.pshuf.b": byte_shuffle(zeroing_bits=0x80),
    "x86.avx512.pshuf.b.512": byte_shuffle(zeroing_bits=0x80),
    "x86.avx512.vpermi2var.qi.512": permute_two,
    "x86.avx512.vpermi2var.d.512": permute_two,
    "x86.avx512.vpermi2var.q.512": permute_two,
    "x86.vgf2p8affineqb.256": affine,
    "x86.vgf2p8affineqb.512": affine,
    "aarch64.neon.tbl1": byte_shuffle(zeroing_bits=0xF0),
    "aarch64.neon.vsli": in_lanes(shift_left_insert),
    "aarch64.neon.vsri": in_lanes(shift_right_insert),
    "aarch64.neon.pmull": in_lanes(carryless_product),
    "vector.reduce.umax": across_lanes(words.maximum),
    "aarch64.neon.umaxv": across_lanes(words.maximum),
}


def plain_name(symbol: str) -> str:
    """Without "llvm." and the types at its end, but for ld2, whose model depends on them."""
    types = r"(\.p0\w*)+$" if ".ld2." in symbol else r"(\.p0\w*|\.(v\d+)?i\d+)+$"
    return re.sub(rf"^@llvm\.|{types}", "", symbol)


@cache
def operation(name: str, arguments: tuple[Type, ...], result: Type) -> Operation:
    if name not in MODELS:
        raise Unknown(f"llvm.{name} is not modelled")
    return MODELS[name](arguments, result)
