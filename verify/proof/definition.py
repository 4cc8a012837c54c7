"""The path as it is defined, digit by digit, for a radix that is a power of two.

It knows nothing of the kernels' rules, nor that some of the paths are equal.
"""
from dataclasses import dataclass
from functools import cache

from . import bits, words
from .bits import Bit
from .words import Word

APPLY_TYPES = ("TsF", "Ts", "Fs", "FsT", "sT", "sF")  # in the order of graypath_apply
GRAY_TYPES = ("reflected", "modular")  # and of graypath_gray
UNDO = {"T": "F", "F": "T"}

Digits = list[Word]  # the lowest first


@dataclass(frozen=True)
class Path:
    radix: int
    apply: str
    gray: str

    @property
    def digit_bits(self) -> int:
        return self.radix.bit_length() - 1

    def __str__(self) -> str:
        return f"radix {self.radix} {self.apply} {self.gray}"


@cache
def reflected_digit(step: str, digit: Word, odd_above: Bit) -> tuple[Word, Bit]:
    """The new digit, and whether the Gray digits down to this one have an odd sum."""
    greatest = words.constant(2**len(digit) - 1, len(digit))
    result = words.choose(odd_above, words.subtract(greatest, digit), digit)
    gray = result if step == "T" else digit
    return result, bits.xor(odd_above, gray[0])


@cache
def modular_digit(step: str, digit: Word, plain_above: Word) -> tuple[Word, Word]:
    """The new digit, and whichever of the two is not the Gray one."""
    if step == "T":
        return words.subtract(digit, plain_above), digit
    result = words.add(digit, plain_above)
    return result, result


def apply_steps(path: Path, steps: str, digits: Digits) -> Digits:
    for step in steps:
        odd_above, plain_above, results = 0, words.constant(0, path.digit_bits), []
        for digit in reversed(digits):
            if path.gray == "reflected":
                digit, odd_above = reflected_digit(step, digit, odd_above)
            else:
                digit, plain_above = modular_digit(step, digit, plain_above)
            results.append(digit)
        digits = results[::-1]
    return digits


def to_digits(path: Path, number: Word) -> Digits:
    size = path.digit_bits
    return [words.resize(number[i:i + size], size) for i in range(0, len(number), size)]


def from_digits(digits: Digits) -> Word:
    return tuple([bit for digit in digits for bit in digit])


def to_xy(path: Path, n: Word) -> tuple[Word, Word]:
    before, after = path.apply.split("s")
    digits = apply_steps(path, before, to_digits(path, n))
    return (from_digits(apply_steps(path, after, digits[0::2])),
            from_digits(apply_steps(path, after, digits[1::2])))


def to_n(path: Path, x: Word, y: Word) -> Word:
    """With all its bits, however many that is."""
    before, after = ("".join(UNDO[step] for step in steps) for steps in path.apply.split("s"))
    pairs = zip(apply_steps(path, after, to_digits(path, x)),
                apply_steps(path, after, to_digits(path, y)), strict=True)
    return from_digits(apply_steps(path, before, [digit for pair in pairs for digit in pair]))
