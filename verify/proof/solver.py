"""Asks Z3 about whatever the normal form of bits.py leaves open."""
from collections.abc import Collection
from functools import cache

import z3

from . import bits
from .bits import Atom, Bit
from .errors import Undecided

Inputs = frozenset[Atom]  # those that are 1

# In Z3's own steps, so that the verdict does not depend on the machine's speed or load.
EFFORT = 200_000_000


def _name(atom: Atom) -> str:
    return f"input{atom}" if atom >= 0 else f"gate{~atom}"


def _term(bit: Bit) -> str:
    first, *others = [_name(atom) for atom in sorted(bits.atoms(bit), key=abs)] or ["false"]
    term = "(xor " * len(others) + first + "".join(f" {name})" for name in others)
    return f"(not {term})" if bit & 1 else term


@cache
def _satisfy(conditions: frozenset[Bit]) -> Inputs | None:
    cone = bits.cone(conditions)
    lines = [f"(declare-const {_name(atom)} Bool)" for atom in cone]
    for atom in cone:
        if atom < 0:
            a, b = bits.operands(atom)
            lines.append(f"(assert (= {_name(atom)} (and {_term(a)} {_term(b)})))")
    lines += [f"(assert {_term(bit)})" for bit in sorted(conditions)]
    solver = z3.SolverFor("QF_FD")
    solver.set("rlimit", EFFORT)
    solver.from_string("\n".join(lines))
    verdict = solver.check()
    if verdict == z3.unsat:
        return None
    if verdict != z3.sat:
        raise Undecided(f"Z3 gave up on {len(cone)} inputs and gates")
    model = solver.model()
    ones = {name.name() for name in model if z3.is_true(model[name])}
    return frozenset(atom for atom in cone if atom >= 0 and _name(atom) in ones)


def satisfy(conditions: Collection[Bit]) -> Inputs | None:
    """Inputs that make all the conditions true, or None if it is proved that there are none."""
    return None if 0 in conditions else _satisfy(frozenset(conditions))


def possible(bit: Bit) -> bool:
    return bit == 1 or satisfy([bit]) is not None
