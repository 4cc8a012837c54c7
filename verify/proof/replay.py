"""Describes a counterexample, with a graypath command that makes the faulty call."""
from dataclasses import replace

from . import definition, words
from .checker import Counterexample, Numbers, Target, replay
from .claims import ALIGNED, UNEQUAL, Call, Entry, narrow_bits
from .definition import Path

VERIFY_BLOCK = 2048  # verify cuts its range at multiples of this
OVERFLOWING_POINT = "2^63 2^63"  # makes `graypath n` take its points one at a time


def number(word: words.Word) -> int:
    return sum(bit << place for place, bit in enumerate(word))


def n_of(path: Path, found: Counterexample) -> int:
    if found.call.entry.is_range:
        return found.inputs[0][0] + found.point
    row = found.inputs[found.point]
    if found.call.entry.is_inverse:
        return number(definition.to_n(path, *(words.constant(value, 64) for value in row)))
    return row[0]


def listed(inputs: Numbers) -> str:
    return " ".join(str(value) for row in inputs for value in row)


def by_verify(path: Path, kernel: str, found: Counterexample) -> tuple[str, Numbers] | None:
    """Only verify makes the 32-bit calls, and only on consecutive N."""
    call, first = found.call, n_of(path, found) - found.point
    last = first + call.count - 1
    if first < 0 or last >> narrow_bits(path) or first // VERIFY_BLOCK != last // VERIFY_BLOCK:
        return None
    inputs: Numbers = [(n,) for n in ([first] if call.entry.is_range else range(first, last + 1))]
    if call.entry.is_inverse:
        inputs = [tuple(map(number, definition.to_xy(path, words.constant(n, 64))))
                  for n, in inputs]
    workload = "range" if call.entry.is_range else call.entry.name.lower()
    return (f"verify {flags(path, kernel)} --workload {workload} --full --start {first} "
            f"--count {call.count}", inputs)


def flags(path: Path, kernel: str) -> str:
    return (f"--kernel {kernel} --radix {path.radix} --apply-type {path.apply} "
            f"--gray-type {path.gray}")


def command(path: Path, kernel: str, found: Counterexample) -> tuple[str, Numbers] | None:
    """With the inputs that it gives the call."""
    call, inputs, options = found.call, found.inputs, flags(path, kernel)
    span = f"xy {options} --start {inputs[0][0]} --count {call.count}"
    if call.entry == Entry.PAIRS:
        size = call.width // 8
        as_text = f"od -An -v -tu{size} -w{2 * size}"
        return f"{span} --format raw --width {call.width} | {as_text}", inputs
    if not call.wide:
        return by_verify(path, kernel, found)
    text = {Entry.RANGE: span, Entry.ARRAY: f"xy {options} {listed(inputs)}",
            Entry.INVERSE: f"n {options} {listed(inputs)}",
            Entry.TO_N: f"n {options} {listed(inputs)} {OVERFLOWING_POINT}"}.get(call.entry)
    return (text, inputs) if text else None


def public_function(call: Call) -> str:
    if call.entry.is_single:
        return "graypath_xy_to_n" if call.entry.is_inverse else "graypath_n_to_xy"
    kind = {Entry.ARRAY: "n_to_xy_array", Entry.INVERSE: "xy_to_n_array",
            Entry.PAIRS: "n_to_xy_pairs"}.get(call.entry, "n_to_xy_range")
    return f"graypath_{kind}{call.width}"


def describe(target: Target, kernel: str, found: Counterexample) -> str:
    path, call = target.path, found.call
    point = "" if not call.entry.is_inverse else " (X = {}, Y = {})".format(
        *found.inputs[found.point])
    lines = [f"{kernel} is WRONG: {path}, {call}",
             f"  at N = {n_of(path, found)}{point}, element {found.point}: {found.complaint}"]
    # A command chooses neither its buffers nor its stores, so the fault must not depend on them.
    made = command(path, kernel, found)
    if made and all(replay(target, replace(call, offsets=offsets, streamed=False), made[1])
                    for offsets in (ALIGNED, UNEQUAL)):
        lines.append(f"  try: graypath {made[0]}")
    else:
        given = "from N =" if call.entry.is_range else "on"
        lines.append(f"  no graypath command makes this call; it is {public_function(call)} "
                     f"{given} {listed(found.inputs)}")
    return "\n".join(lines)
