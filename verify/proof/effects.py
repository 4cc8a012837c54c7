"""Models of the functions that act on memory: libc's, and intrinsics that load or store."""
from collections.abc import Callable

from . import cells
from .cells import Cells
from .errors import Fault, Undecided
from .memory import Memory
from .state import Value, as_cells, known

Effect = Callable[..., Value | None]  # of the memory and then the call's arguments
MALLOC_ALIGNMENT = 16


def address(value: Value) -> int:
    return known(value, "an address")


def no_effect(memory: Memory, *arguments: Value) -> None:
    pass


def assume(memory: Memory, condition: Value) -> None:
    if condition != 1:
        raise Undecided("an assumption is not plainly true")


def forget(memory: Memory, size: int, start: int) -> None:
    memory.write(start, (cells.UNWRITTEN,) * size)


def aligned_alloc(memory: Memory, alignment: int, size: int) -> int:
    return memory.reserve("a block of the heap", size, offset=alignment)


def calloc(memory: Memory, count: int, size: int) -> int:
    return memory.allocate("a block of the heap", (0,) * (count * size), offset=MALLOC_ALIGNMENT)


def copy(memory: Memory, to: Value, source: Value, length: Value, volatile: Value) -> None:
    size = known(length, "a size")
    if 0 < abs(address(to) - address(source)) < size:
        raise Fault("it copies between places that overlap")
    if size:
        memory.write(address(to), memory.read(address(source), size))


def fill(memory: Memory, to: Value, byte: Value, length: Value, volatile: Value) -> None:
    if size := known(length, "a size"):
        memory.write(address(to), as_cells(byte, 1) * size)


def taken_lanes(mask: Cells, vector: Cells) -> list[slice]:
    size = len(vector) // len(mask)
    return [slice(i * size, (i + 1) * size) for i, taken in enumerate(mask)
            if known((taken,), "a mask")]


def masked_load(memory: Memory, source: Value, alignment: int, mask: Cells, rest: Cells) -> Cells:
    result = list(rest)
    for lane in taken_lanes(mask, rest):
        size = lane.stop - lane.start
        result[lane] = memory.read(address(source) + lane.start, size, min(alignment, size))
    return cells.spoil_lanes(tuple(result), len(rest) // len(mask))


def masked_store(memory: Memory, vector: Cells, to: Value, alignment: int, mask: Cells) -> None:
    for lane in taken_lanes(mask, vector):
        memory.write(address(to) + lane.start, vector[lane], min(alignment, len(vector[lane])))


def load_alternate_bytes(memory: Memory, source: Value) -> Cells:
    loaded = memory.read(address(source), 32)
    return loaded[::2] + loaded[1::2]


# By the names of intrinsics.plain_name.
EFFECTS: dict[str, Effect] = {
    "malloc": lambda memory, size: aligned_alloc(memory, MALLOC_ALIGNMENT, size),
    "calloc": calloc,
    "aligned_alloc": aligned_alloc,
    "memcpy": copy,
    "memset": fill,
    "masked.load": masked_load,
    "masked.store": masked_store,
    "aarch64.neon.ld2.v16i8": load_alternate_bytes,
    "lifetime.start": forget,
    "lifetime.end": forget,
    "assume": assume,
    "prefetch": no_effect,
    "x86.sse.sfence": no_effect,
    "experimental.noalias.scope.decl": no_effect,
}
