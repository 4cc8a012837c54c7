"""Runs a claim's call on symbolic inputs, down every branch, against the definition."""
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from . import bits, cells, definition, diagrams, solver, words
from .bits import INPUTS_PER_POINT, Bit
from .cells import Cells
from .claims import ALIGNED, LEAST_ALIGNED, Call, Claim, Entry, evaluate, fitting_bits
from .definition import Path
from .errors import Fault, Split, Undecided
from .machine import Machine
from .state import Case, Value, as_cells, as_value, defined, known
from .syntax import scalar
from .words import Word

MOST_CASES = 500  # of one claim
STRAY_FIRST = 77  # a thread's share of an array has a `first`, which must make no difference
Row = tuple[Word, ...]
Numbers = list[tuple[int, ...]]  # the inputs of each point; of a range, only its first N


@dataclass(frozen=True)
class Target:
    machine: Machine
    path: Path
    plan: int
    function: int
    examining: set[Call] = field(default_factory=set)  # calls that look at a buffer's address


@dataclass(frozen=True)
class Counterexample:
    call: Call
    inputs: Numbers
    point: int  # the one to blame, as far as is known
    complaint: str


@dataclass(frozen=True)
class Doubt:
    """The call is wrong for any inputs that make the condition true."""
    condition: Bit
    complaint: str
    point: int = 0


@dataclass(frozen=True)
class Outcome:
    succeeded: Bit
    results: list[tuple[Cells, ...]]  # of each point
    wrote: bool


@cache
def cells_of(word: Word, width: int) -> Cells:
    if any(word[width:]):
        raise Undecided(f"a value is not plainly within {width} bits")
    return cells.of_word(words.resize(word, width))


@cache
def expected(path: Path, row: Row, width: int) -> tuple[Cells, ...]:
    if len(row) == 2:
        return (cells_of(definition.to_n(path, *row), 64),)
    return tuple(cells_of(word, width) for word in definition.to_xy(path, row[0]))


@cache
def successor(word: Word) -> Word:
    return words.add(word, words.constant(1, len(word)))


def execute(target: Target, call: Call, rows: list[Row], case: Case) -> Outcome:
    machine, memory, entry = target.machine, target.machine.memory, call.entry
    in_width, size = (call.width, 8) if entry.is_inverse else (64, call.width // 8)
    columns = [tuple([cell for point, word in enumerate(column)
                      for cell in cells.moved(cells_of(word, in_width), point)])
               for column in zip(*rows)]
    by_value = entry.is_range or entry.is_single
    values: list[Value] = [as_value(column, scalar(64)) for column in columns if by_value]
    in_size = in_width // 8
    sources = [memory.allocate("an input", column, in_size, offset=offset * in_size, writable=False)
               for column, offset in zip(columns, call.offsets) if not by_value]
    together = 2 if entry == Entry.PAIRS else 1
    outputs = [memory.reserve("an output", call.count * size * together, size, offset * size)
               for offset in call.offsets[:1 if entry.is_inverse else 2 // together]]
    batch = memory.reserve("its batch", known(machine.call_named("prove_batch_size") or 0,
                                              "a size"), 8)
    memory.unfenced = False
    try:
        if entry.is_single or entry == Entry.SHORT_RANGE:
            counts = [] if entry.is_single else [call.count]
            status = machine.call_named(f"prove_{entry.name.lower()}", target.function, target.plan,
                                        *values, *counts, *outputs, case=case)
        else:
            machine.call_named(
                "prove_fill_batch", batch, values[0] if values else STRAY_FIRST, call.count,
                *(sources + [0, 0])[:2], *(outputs + [0])[:2], int(call.wide), int(call.streamed))
            memory.block_at(batch).writable = False
            status = machine.call_named("prove_batch", target.function, target.plan, batch,
                                        case=case)
        if memory.unfenced:
            raise Fault("it returns without a fence after its streaming stores")
        written = [cells.cut(memory.read(output, call.count * size * together), size)
                   for output in outputs]
        wrote = memory.block_at(outputs[0]).written
        if any(memory.block_at(buffer).examined for buffer in sources + outputs):
            target.examining.add(call)
    finally:
        for buffer in [*sources, *outputs, batch]:
            memory.release(buffer)
    if entry == Entry.PAIRS:
        written = [written[0][0::2], written[0][1::2]]
    assert status is not None
    succeeded = cells.to_word(as_cells(defined(status, "the call's result"), 1))[0]
    return Outcome(succeeded, list(zip(*written)), wrote)


@cache
def fit_conditions(row: Row, lengths: tuple[int, ...], point: int) -> frozenset[Bit]:
    return frozenset(bits.moved(bit, point) ^ 1 for word, length in zip(row, lengths)
                     for bit in word[length:]) - {1}


def flag_doubts(succeeded: Bit, conditions: frozenset[Bit], case: Case) -> Iterator[Doubt]:
    """Every result fits just if all the conditions hold. The plain cases need no solver."""
    if bits.conjuncts(succeeded) - case == conditions - case:
        return
    if not succeeded and any(bits.conjuncts(bit ^ 1) <= conditions for bit in case):
        return
    fits = bits.every(sorted(conditions))
    yield Doubt(bits.both(succeeded, fits ^ 1), "it succeeds, though a result does not fit")
    yield Doubt(bits.both(succeeded ^ 1, fits), "it fails, though every result fits")


@cache
def difference(path: Path, result: Cells, wanted: Cells) -> Bit:
    """0 if the two are proved equal for all inputs, whatever the case."""
    a, b = cells.to_word(result), cells.to_word(wanted)
    if path.gray == "modular" and diagrams.surely_equal(a, b, path.digit_bits):
        return 0
    differ = words.differ(a, b)
    return differ if solver.possible(differ) else 0


def result_doubts(path: Path, call: Call, rows: list[Row], outcome: Outcome) -> Iterator[Doubt]:
    row = rows[0]
    for point, results in enumerate(outcome.results):
        base = 0 if call.entry.is_range else point
        row = (successor(row[0]),) if call.entry.is_range and point else rows[base]
        for name, result, wanted in zip("N" if call.entry.is_inverse else "XY", results,
                                        expected(path, row, call.width), strict=True):
            wanted = cells.moved(wanted, base)
            if result == wanted:
                continue
            if cells.UNWRITTEN in result:
                yield Doubt(1, f"it leaves {name} unwritten", point)
            elif min(result) < 0:
                raise Undecided(f"{name} may be poison or undefined")
            else:
                first = cells.first_point(result + wanted)
                differ = difference(path, cells.moved(result, -first), cells.moved(wanted, -first))
                yield Doubt(bits.moved(differ, first), f"it gives {name} = {cells.to_int(result)}, "
                            f"not {cells.to_int(wanted)}", point)


def doubts(target: Target, call: Call, rows: list[Row], case: Case,
           only_flag: bool) -> Iterator[Doubt]:
    try:
        outcome = execute(target, call, rows, case)
    except Fault as fault:
        yield Doubt(1, str(fault))
        return
    lengths = fitting_bits(target.path, call)
    conditions = frozenset().union(*(fit_conditions(row, lengths, point)
                                     for point, row in enumerate(rows)))
    yield from flag_doubts(outcome.succeeded, conditions, case)
    if call.entry == Entry.TO_N and outcome.wrote:
        yield Doubt(outcome.succeeded ^ 1, "it fails, but changes N")
    if not only_flag:
        yield from result_doubts(target.path, call, rows, outcome)


def rows_in(claim: Claim, case: Case) -> list[Row]:
    """The inputs of each point, with the bits that the case fixes."""
    rows = [claim.inputs] * (1 if claim.call.entry.is_range else claim.call.count)
    fixed: dict[int, dict[Bit, Bit]] = {}
    for bit in case:
        if len(bits.atoms(bit)) == 1 and (atom := min(bits.atoms(bit))) >= 0:
            point, place = divmod(atom, INPUTS_PER_POINT)
            fixed.setdefault(point, {})[bits.of_atom(place)] = ~bit & 1
    for point, values in fixed.items():
        rows[point] = tuple(tuple(values.get(bit, bit) for bit in word) for word in claim.inputs)
    return rows


def replay(target: Target, call: Call, inputs: Numbers) -> Counterexample | None:
    """Runs the call on known inputs."""
    rows = [tuple(words.constant(number, 64) for number in row) for row in inputs]
    lengths = fitting_bits(target.path, call)
    misfits = [point for point, row in enumerate(rows) if fit_conditions(row, lengths, point)]
    for doubt in doubts(target, call, rows, frozenset(), only_flag=bool(misfits)):
        if doubt.condition:
            return Counterexample(call, inputs, misfits[0] if misfits else doubt.point,
                                  doubt.complaint)
    return None


def check(target: Target, claim: Claim) -> Counterexample | None:
    """None if the claim is proved. It then holds for every alignment of the buffers, unless the
    call looks at their addresses; such a call is also tried on aligned ones."""
    found = check_cases(target, claim)
    if not found and claim.call.offsets == LEAST_ALIGNED and claim.call in target.examining:
        return check_cases(target, replace(claim, call=replace(claim.call, offsets=ALIGNED)))
    return found


def check_cases(target: Target, claim: Claim) -> Counterexample | None:
    waiting: list[Case] = [frozenset()]
    for _ in range(MOST_CASES):
        case = waiting.pop()
        rows = rows_in(claim, case)
        try:
            for doubt in doubts(target, claim.call, rows, case, claim.may_not_fit):
                ones = solver.satisfy([doubt.condition, *case])
                if ones is not None:
                    inputs = [tuple(evaluate(word, point, ones) for word in row)
                              for point, row in enumerate(rows)]
                    found = replay(target, claim.call, inputs)
                    if not found:
                        raise Undecided(f"the solver's counterexample does not hold: {inputs}")
                    return found
        except Split as split:
            waiting += [case | bits.conjuncts(bit) for bit in (split.bit, split.bit ^ 1)]
        if not waiting:
            return None
    raise Undecided(f"it branches on its inputs in more than {MOST_CASES} ways")
