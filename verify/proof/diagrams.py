"""Binary decision diagrams, for the modular paths.

Their kernels add many digits in another order than the definition, which Z3 does not see through
in minutes. With the same bit of every digit side by side, a sum's diagram is small, and equal
functions have the same one.
"""
from functools import cache

from . import bits
from .bits import INPUTS_PER_POINT, Atom, Bit

Node = int  # twice its place in `nodes`, plus 1 if negated; 0 and 1 are the constants
Level = tuple[int, int, int]
MOST_STEPS = 20_000_000


class TooLarge(Exception):
    pass


class Diagrams:
    def __init__(self, digit_bits: int) -> None:
        self.digit_bits = digit_bits
        self.nodes: list[tuple[Level, Node, Node]] = [((1, 0, 0), 0, 0)]  # below every input
        self.places: dict[tuple[Level, Node, Node], Node] = {}
        self.results: dict[tuple[bool, Node, Node], Node] = {}
        self.of_bits: dict[Bit, Node] = {0: 0}

    def level(self, atom: Atom) -> Level:
        digit, place = divmod(atom % (INPUTS_PER_POINT // 2), self.digit_bits)
        return -place, digit, atom

    def node(self, level: Level, low: Node, high: Node) -> Node:
        if low == high:
            return low
        negated = low & 1
        key = level, low ^ negated, high ^ negated
        if key not in self.places:
            self.places[key] = 2 * len(self.nodes)
            self.nodes.append(key)
        return self.places[key] ^ negated

    def combine(self, is_xor: bool, a: Node, b: Node) -> Node:
        """XOR, or else AND."""
        if a > b:
            a, b = b, a
        if a < 2 or a ^ b < 2:
            return a ^ b if is_xor else b if a in (1, b) else 0
        if is_xor and (a | b) & 1:
            return self.combine(is_xor, a & ~1, b & ~1) ^ (a ^ b) & 1
        result = self.results.get((is_xor, a, b))
        if result is None:
            if len(self.results) > MOST_STEPS:
                raise TooLarge
            a_level, a_low, a_high = self.nodes[a >> 1]
            b_level, b_low, b_high = self.nodes[b >> 1]
            a_low, a_high = (a, a) if b_level < a_level else (a_low ^ a & 1, a_high ^ a & 1)
            b_low, b_high = (b, b) if a_level < b_level else (b_low ^ b & 1, b_high ^ b & 1)
            result = self.results[is_xor, a, b] = self.node(
                min(a_level, b_level), self.combine(is_xor, a_low, b_low),
                self.combine(is_xor, a_high, b_high))
        return result

    def of_bit(self, bit: Bit) -> Node:
        plain = bit & ~1
        if plain not in self.of_bits:
            atom = min(bits.atoms(bit))
            if len(bits.atoms(bit)) > 1:
                node = self.combine(True, *map(self.of_bit, bits.halves(plain)))
            elif atom < 0:
                node = self.combine(False, *map(self.of_bit, bits.operands(atom)))
            else:
                node = self.node(self.level(atom), 0, 1)
            self.of_bits[plain] = node
        return self.of_bits[plain] ^ bit & 1


@cache
def _diagrams(digit_bits: int) -> Diagrams:
    return Diagrams(digit_bits)


def surely_equal(a: tuple[Bit, ...], b: tuple[Bit, ...], digit_bits: int) -> bool:
    diagrams = _diagrams(digit_bits)
    try:
        return all(x == y or diagrams.of_bit(x) == diagrams.of_bit(y)
                   for x, y in zip(a, b, strict=True))
    except TooLarge:
        return False
