"""Symbolic bytes, of which memory and vectors are made.

A cell is a known byte, an undefined one, or a shape and a point. The shape is eight bits in terms
of the inputs of point 0 on, and the cell is that function of the inputs from its own point on. So
what has been worked out for one lane serves every other lane, and every later turn of a loop.
"""
from collections.abc import Callable
from functools import cache

from . import bits, words
from .words import Word

Cells = tuple[int, ...]
Operation = Callable[[Cells], Cells]  # of its operands, end to end
Model = Callable[..., Word | None]  # of one lane of each operand; None is poison

UNDEFINED = -1  # poison or undef
UNWRITTEN = -2
MAX_POINTS = 1 << 12

_shapes: list[Word] = [()]


@cache
def _cell_of(byte: Word) -> int:
    known = words.value_of(byte)
    if known is not None:
        return known
    _shapes.append(words.resize(byte, 8))
    return (len(_shapes) - 1) * MAX_POINTS


@cache
def _bits_of(cell: int) -> Word:
    if cell < 256:
        return words.constant(cell, 8)
    shape, point = divmod(cell, MAX_POINTS)
    return tuple(bits.moved(bit, point) for bit in _shapes[shape]) if point else _shapes[shape]


def size_of(width: int) -> int:
    return (width + 7) // 8


def of_word(word: Word) -> Cells:
    word = words.resize(word, 8 * size_of(len(word)))
    return tuple([_cell_of(word[i:i + 8]) for i in range(0, len(word), 8)])


def to_word(cells: Cells) -> Word:
    assert min(cells) >= 0
    return sum(map(_bits_of, cells), ())


def of_int(value: int, size: int) -> Cells:
    return tuple(value.to_bytes(size, "little"))


def to_int(cells: Cells) -> int | None:
    if cells[0] > 255 or min(cells) < 0 or max(cells) > 255:
        return None
    return int.from_bytes(cells, "little")


def cut(cells: Cells, size: int) -> list[Cells]:
    return [cells[i:i + size] for i in range(0, len(cells), size)]


def moved(cells: Cells, points: int) -> Cells:
    return tuple([cell + points if cell > 255 else cell for cell in cells]) if points else cells


def first_point(cells: Cells) -> int:
    return min([cell & MAX_POINTS - 1 for cell in cells if cell > 255] or [0])


def spoil_lanes(cells: Cells, size: int) -> Cells:
    """A lane with any undefined byte is wholly undefined."""
    if min(cells) >= 0:
        return cells
    return sum((lane if min(lane) >= 0 else (UNDEFINED,) * size for lane in cut(cells, size)), ())


def remembered(operation: Operation) -> Operation:
    """Results are kept for operands that are moved to point 0."""
    results: dict[Cells, Cells] = {}

    def run(cells: Cells) -> Cells:
        if result := results.get(cells):
            return result
        base = first_point(cells)
        key = moved(cells, -base)
        if not (result := results.get(key)):
            result = results[key] = operation(key)
        return moved(result, base)
    return run


@cache
def lanewise(model: Model, widths: tuple[int, ...], result_width: int, lanes: int = 1) -> Operation:
    """A lane takes whole cells, even if its width is one bit."""
    sizes = [size_of(width) for width in widths]
    starts = [sum(sizes[:i]) for i in range(len(sizes))]

    def one_lane(cells: Cells) -> Cells:
        assert len(cells) == sum(sizes)
        result = None if min(cells) < 0 else model(*(
            to_word(cells[start:start + size])[:width]
            for start, size, width in zip(starts, sizes, widths)))
        if result is None:
            return (UNDEFINED,) * size_of(result_width)
        assert len(result) == result_width
        return of_word(result)

    def all_lanes(cells: Cells) -> Cells:
        assert len(cells) == lanes * sum(sizes)
        lane = lanewise(model, widths, result_width)
        columns = [cut(cells[start * lanes:(start + size) * lanes], size)
                   for start, size in zip(starts, sizes)]
        return tuple([cell for row in zip(*columns) for cell in lane(sum(row, ()))])
    return remembered(one_lane if lanes == 1 else all_lanes)
