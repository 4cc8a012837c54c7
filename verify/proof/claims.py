"""A claim is that one call of a kernel, with these inputs, does what the definition says."""
from dataclasses import dataclass
from enum import Enum
from functools import cache

from . import bits, definition, solver, words
from .bits import INPUTS_PER_POINT, Atom
from .definition import Path
from .errors import Undecided
from .words import Word

ANY_N = tuple(bits.of_atom(atom) for atom in range(64))
ANY_X, ANY_Y = ANY_N, tuple(bits.of_atom(atom) for atom in range(64, INPUTS_PER_POINT))

# Of the two buffers on each side, in elements past the start of a cache line.
ALIGNED, LEAST_ALIGNED, UNEQUAL, EQUAL = (0, 0), (1, 1), (1, 2), (3, 3)
HALF_EQUAL = (3, 7)  # alike only for a narrower vector


class Entry(Enum):
    """As prove_entry in harness.c numbers them."""
    RANGE, ARRAY, INVERSE, PAIRS, TO_XY, TO_N, SHORT_RANGE = range(7)

    @property
    def label(self) -> str:
        return self.name.lower() if self.is_single else self.name.lower().replace("_", " ")

    @property
    def is_range(self) -> bool:
        return self in (Entry.RANGE, Entry.PAIRS, Entry.SHORT_RANGE)

    @property
    def is_inverse(self) -> bool:
        return self in (Entry.INVERSE, Entry.TO_N)

    @property
    def is_single(self) -> bool:
        return self in (Entry.TO_XY, Entry.TO_N)


@dataclass(frozen=True)
class Call:
    entry: Entry
    wide: bool = True
    count: int = 1
    offsets: tuple[int, int] = LEAST_ALIGNED
    streamed: bool = False

    @property
    def width(self) -> int:
        return 64 if self.wide else 32

    def __str__(self) -> str:
        name = self.entry.label
        if self.entry.is_single:
            return f"single point {name}"
        notes = ["streamed"] * self.streamed + ["aligned"] * (self.offsets == ALIGNED)
        return ", ".join([f"{self.width}-bit {name} of {self.count}", *notes])


@dataclass(frozen=True)
class Claim:
    call: Call
    # N; X and Y; or a range's first N. Their unknown bits are inputs of which each point of an
    # array has its own.
    inputs: tuple[Word, ...]
    # Then nothing is claimed but the flag, as a call that fails leaves its output unspecified.
    may_not_fit: bool = False


def below(word: Word, length: int) -> Word:
    return words.resize(word[:length], len(word))


def narrow_bits(path: Path) -> int:
    """Of graypath_n_max32: N has as many whole digits as two 32-bit coordinates hold."""
    return 2 * (32 // path.digit_bits * path.digit_bits)


@cache
def coordinate_bits(path: Path) -> tuple[int, int]:
    """N fits 64 bits just if X and Y fit these. That is proved here from the definition."""
    x_bits = sum(place // path.digit_bits % 2 == 0 for place in range(64))
    too_long = bits.some(ANY_X[x_bits:] + ANY_Y[64 - x_bits:])
    overflows = bits.some(definition.to_n(path, ANY_X, ANY_Y)[64:])
    if solver.possible(bits.xor(too_long, overflows)):
        raise Undecided("the lengths of X and Y do not tell whether N fits")
    return x_bits, 64 - x_bits


def fitting_bits(path: Path, call: Call) -> tuple[int, ...]:
    """How long each input may be, if the call is to succeed."""
    if call.entry.is_inverse:
        return coordinate_bits(path)
    return (64 if call.wide else narrow_bits(path),)


def evaluate(word: Word, point: int, ones: frozenset[Atom]) -> int:
    """Of a word of a claim's inputs."""
    return sum((bit if bit < 2 else min(bits.atoms(bit)) + point * INPUTS_PER_POINT in ones) << i
               for i, bit in enumerate(word))
