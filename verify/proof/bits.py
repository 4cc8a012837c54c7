"""Symbolic bits. Each is an XOR of atoms and perhaps of 1; an atom is an input bit or an AND gate.

Equal sums get equal numbers. So two bits that are linear in the inputs are equal for every input
just if their numbers are, and only gates need a solver.
"""
from collections.abc import Iterable
from functools import cache, lru_cache

Bit = int  # twice the number of its sum, plus the constant: 0 and 1 are themselves, ^ 1 is NOT
Atom = int  # an input if not negative, else ~ its place in _gates
INPUTS_PER_POINT = 128

_sums: list[frozenset[Atom]] = [frozenset()]
_numbers: dict[frozenset[Atom], Bit] = {frozenset(): 0}
_made_from: dict[Bit, tuple[Bit, Bit]] = {}
_gates: list[tuple[Bit, Bit]] = []
_conjunctions: dict[Bit, tuple[Bit, Bit]] = {}  # the bits that are one gate, with its operands


def _sum_of(members: frozenset[Atom]) -> Bit:
    bit = _numbers.setdefault(members, 2 * len(_sums))
    if bit == 2 * len(_sums):
        _sums.append(members)
    return bit


def atoms(bit: Bit) -> frozenset[Atom]:
    return _sums[bit >> 1]


def operands(gate: Atom) -> tuple[Bit, Bit]:
    return _gates[~gate]


@cache
def of_atom(atom: Atom) -> Bit:
    return _sum_of(frozenset([atom]))


@cache
def _xor(a: Bit, b: Bit) -> Bit:
    count = len(_sums)
    bit = _sum_of(atoms(a) ^ atoms(b))
    if len(_sums) > count:
        _made_from[bit] = a, b
    return bit


def halves(bit: Bit) -> tuple[Bit, Bit]:
    """Two simpler bits of which a sum of several atoms is the XOR."""
    if bit in _made_from:
        return _made_from[bit]
    first = min(atoms(bit))
    return of_atom(first), _sum_of(atoms(bit) - {first}) ^ bit & 1


def xor(a: Bit, b: Bit) -> Bit:
    if a < 2 or b < 2:
        return a ^ b
    return _xor(a & ~1, b & ~1) ^ (a ^ b) & 1


@cache
def _gate(a: Bit, b: Bit) -> Bit:
    _gates.append((a, b))
    bit = of_atom(-len(_gates))
    _conjunctions[bit] = a, b
    return bit


def both(a: Bit, b: Bit) -> Bit:
    if a > b:
        a, b = b, a
    if a < 2:
        return b if a else 0
    if a ^ b < 2:
        return a if a == b else 0
    return _gate(a, b)


def either(a: Bit, b: Bit) -> Bit:
    return both(a ^ 1, b ^ 1) ^ 1


def choose(condition: Bit, then: Bit, otherwise: Bit) -> Bit:
    return xor(otherwise, both(condition, xor(then, otherwise)))


def every(bits: Iterable[Bit]) -> Bit:
    result = 1
    for bit in bits:
        result = both(result, bit)
    return result


def some(bits: Iterable[Bit]) -> Bit:
    return every(bit ^ 1 for bit in bits) ^ 1


@cache
def _functions_of(gate: Atom) -> list[Bit]:
    """The sixteen functions of a gate's two operands, by their truth tables."""
    u, v = operands(gate)
    by_table = {0b0000: 0, 0b1111: 1}
    for table, bit in ((0b1010, u), (0b1100, v), (0b1000, of_atom(gate))):
        by_table |= {known ^ table: xor(other, bit) for known, other in by_table.items()}
    return [by_table[table] for table in range(16)]


def product(a: Bit, b: Bit) -> Bit:
    """AND again, in a form that lets carries cancel, where `both` keeps long conjunctions plain."""
    if a < 2 or b < 2:
        return both(a, b)
    gates = [atom for atom in atoms(a) if atom < 0]
    if len(gates) == 1 and gates[0] in atoms(b):
        functions = _functions_of(gates[0])
        if a in functions and b in functions:
            return functions[functions.index(a) & functions.index(b)]
    u, v = a & ~1, b & ~1
    return xor(both(u, v), xor(both(a & 1, v), both(b & 1, a)))


def majority(a: Bit, b: Bit, c: Bit) -> Bit:
    for first, second, third in ((a, b, c), (a, c, b), (b, c, a)):
        if first ^ second < 2:
            return first if first == second else third
    return xor(product(a, xor(b, c)), product(b, c))


@lru_cache(maxsize=256)
def conjuncts(bit: Bit) -> frozenset[Bit]:
    """Bits that are all true just if this one is."""
    found, seen, waiting = set(), {1}, [bit]
    while waiting:
        bit = waiting.pop()
        if bit not in seen:
            seen.add(bit)
            if bit in _conjunctions:
                waiting += _conjunctions[bit]
            else:
                found.add(bit)
    return frozenset(found)


def cone(bits: Iterable[Bit]) -> list[Atom]:
    """Every atom that the bits depend on: the inputs in order, then gates after their operands."""
    found: set[Atom] = set()
    waiting = list(bits)
    while waiting:
        fresh = atoms(waiting.pop()) - found
        found |= fresh
        waiting += [bit for atom in fresh if atom < 0 for bit in operands(atom)]
    return sorted(found, key=lambda atom: (atom < 0, abs(atom)))


@cache
def moved(bit: Bit, points: int) -> Bit:
    """The same function, of the inputs that many points further on."""
    if bit & ~1 in _conjunctions:
        a, b = _conjunctions[bit & ~1]
        return both(moved(a, points), moved(b, points)) ^ bit & 1
    inputs = frozenset(atom + points * INPUTS_PER_POINT for atom in atoms(bit) if atom >= 0)
    result = _sum_of(inputs) ^ bit & 1
    for atom in atoms(bit):
        if atom < 0:
            result = xor(result, moved(of_atom(atom), points))
    return result
