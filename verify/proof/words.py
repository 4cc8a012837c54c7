"""Arithmetic on words of symbolic bits, lowest bit first."""
from collections.abc import Sequence
from functools import cache

from . import bits
from .bits import Bit

Word = tuple[Bit, ...]

# Two facts about earlier results, which their bits do not show. Clang writes a - 2b as a + -2b,
# whose carries would not cancel, and NEON tests a vector for zero by its greatest lane.
_negative_of: dict[Word, Word] = {}
_nonzero: dict[Word, Bit] = {}


@cache
def constant(value: int, width: int) -> Word:
    return tuple(value >> i & 1 for i in range(width))


def value_of(word: Word) -> int | None:
    return None if max(word) > 1 else sum(bit << i for i, bit in enumerate(word))


def resize(word: Word, width: int, fill: Bit = 0) -> Word:
    return word[:width] + (fill,) * (width - len(word))


def invert(word: Word) -> Word:
    return tuple(bit ^ 1 for bit in word)


def xor(a: Word, b: Word) -> Word:
    return tuple(map(bits.xor, a, b))


def both(a: Word, b: Word) -> Word:
    return tuple(map(bits.both, a, b))


def either(a: Word, b: Word) -> Word:
    return tuple(map(bits.either, a, b))


def choose(condition: Bit, then: Word, otherwise: Word) -> Word:
    if condition < 2:
        return then if condition else otherwise
    return tuple([a if a == b else bits.choose(condition, a, b) for a, b in zip(then, otherwise)])


def _ripple(a: Word, b: Word, carry: Bit) -> Word:
    total = []
    for x, y in zip(a, b):
        total.append(bits.xor(x, bits.xor(y, carry)))
        carry = bits.majority(x, y, carry)
    return tuple(total)


def add(a: Word, b: Word) -> Word:
    if a in _negative_of:
        a, b = b, a
    return subtract(a, _negative_of[b]) if b in _negative_of else _ripple(a, b, carry=0)


def subtract(a: Word, b: Word) -> Word:
    return _ripple(a, invert(b), carry=1)


def multiply(a: Word, b: Word) -> Word:
    if max(a) < 2:
        a, b = b, a
    total = zero = constant(0, len(a))
    if max(b) < 2 and b[-1] and not subtract(zero, b)[-1]:
        positive = multiply(a, subtract(zero, b))
        total = subtract(zero, positive)
        _negative_of[total] = positive
        return total
    for place, bit in enumerate(b):
        if bit:
            total = add(total, tuple(bits.both(bit, x) for x in shift_left(a, place)))
    return total


def shift_left(word: Word, places: int) -> Word:
    return ((0,) * places + word)[:len(word)]


def shift_right(word: Word, places: int, fill: Bit = 0) -> Word:
    return resize(word[places:], len(word), fill)


def nonzero(word: Word) -> Bit:
    return _nonzero[word] if word in _nonzero else bits.some(word)


def differ(a: Word, b: Word) -> Bit:
    return nonzero(xor(a, b))


def less(a: Word, b: Word) -> Bit:
    """Unsigned."""
    result = 0
    for x, y in zip(a, b):
        known, other = (y, x ^ 1) if y < 2 else (x ^ 1, y)
        if known < 2:  # plain ANDs and ORs, so that a bound shows as a conjunction
            result = bits.either(other, result) if known else bits.both(other, result)
        else:
            result = bits.majority(known, other, result)
    return result


def minimum(a: Word, b: Word) -> Word:
    return choose(less(a, b), a, b)


def maximum(a: Word, b: Word) -> Word:
    result = choose(less(a, b), b, a)
    if max(result) > 1:
        _nonzero[result] = bits.either(nonzero(a), nonzero(b))
    return result


def trailing_zeros(word: Word) -> Word:
    most = word.index(1) if 1 in word else len(word)
    count = constant(most, len(word))
    for place in reversed(range(most)):
        if word[place]:
            count = choose(word[place], constant(place, len(word)), count)
    return count


def look_up(table: Sequence[Word], index: Word) -> Word:
    """The table has an entry for every index."""
    for bit in index:
        table = [choose(bit, odd, even) for even, odd in zip(table[::2], table[1::2])]
    return table[0]
