"""Models of the functions that act on memory: libc's, and intrinsics that load or store."""
from collections.abc import Callable

from . import cells
from .cells import Cells
from .errors import Fault, Undecided, Unknown
from .memory import Memory
from .state import Value, as_cells, known

Effect = Callable[..., Value | None]  # of the memory and then the call's arguments
MALLOC_ALIGNMENT = 16
FENCES = ("x86.sse.sfence", "x86.sse2.mfence")


def address(value: Value) -> int:
    return known(value, "an address")


def no_effect(memory: Memory, *arguments: Value) -> None:
    pass


def check_alignment(memory: Memory, verb: str, pointer: Value, alignment: Value = 1) -> None:
    memory.check_alignment(verb, address(pointer), known(alignment, "an alignment"))


def assume(memory: Memory, condition: Value, pointer: Value = 0, alignment: Value = 1,
           offset: Value = 0) -> None:
    if condition != 1:
        raise Undecided("an assumption is not plainly true")
    if pointer:
        check_alignment(memory, "uses", address(pointer) - known(offset, "an offset"), alignment)


def fence(memory: Memory) -> None:
    memory.unfenced = False


def lifetime(alive: bool) -> Effect:
    """Of a whole variable. Before LLVM 22, its size came first."""
    def mark(memory: Memory, *arguments: Value) -> None:
        block = memory.block_at(address(arguments[-1]))
        if arguments not in ((block.start,), (len(block.cells), block.start)):
            raise Unknown("the lifetime of a part of a variable is not modelled")
        block.cells, block.alive = [cells.UNWRITTEN] * len(block.cells), alive
    return mark


def malloc(memory: Memory, size: int) -> int:
    return memory.on_heap((cells.UNWRITTEN,) * size, MALLOC_ALIGNMENT)


def calloc(memory: Memory, count: int, size: int) -> int:
    return memory.on_heap((0,) * (count * size), MALLOC_ALIGNMENT)


def aligned_alloc(memory: Memory, alignment: int, size: int) -> int:
    if alignment.bit_count() != 1 or size % alignment:
        raise Undecided("aligned_alloc may refuse this size and alignment")
    return memory.on_heap((cells.UNWRITTEN,) * size, alignment)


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


def masked_load(memory: Memory, source: Value, *arguments: Cells) -> Cells:
    """Before LLVM 22 the alignment was an argument. It is that of the whole vector."""
    *alignment, mask, rest = arguments
    check_alignment(memory, "reads", source, *alignment)
    result = list(rest)
    for lane in taken_lanes(mask, rest):
        result[lane] = memory.read(address(source) + lane.start, lane.stop - lane.start)
    return cells.spoil_lanes(tuple(result), len(rest) // len(mask))


def masked_store(memory: Memory, vector: Cells, to: Value, *arguments: Cells) -> None:
    *alignment, mask = arguments
    check_alignment(memory, "writes", to, *alignment)
    for lane in taken_lanes(mask, vector):
        memory.write(address(to) + lane.start, vector[lane])


def load_alternate_bytes(memory: Memory, source: Value) -> Cells:
    loaded = memory.read(address(source), 32)
    return loaded[::2] + loaded[1::2]


# For a function of such a name that the library does not define itself.
LIBC: dict[str, Effect] = {
    "malloc": malloc,
    "calloc": calloc,
    "aligned_alloc": aligned_alloc,
}

# LLVM's, by the names of intrinsics.plain_name.
INTRINSICS: dict[str, Effect] = {
    "memcpy": copy,
    "memset": fill,
    "masked.load": masked_load,
    "masked.store": masked_store,
    "aarch64.neon.ld2.v16i8": load_alternate_bytes,
    "lifetime.start": lifetime(alive=True),
    "lifetime.end": lifetime(alive=False),
    "assume": assume,
    "prefetch": no_effect,
    **dict.fromkeys(FENCES, fence),
    "experimental.noalias.scope.decl": no_effect,
}
