"""Memory as separate blocks, far apart, in which every access is checked."""
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from .cells import UNWRITTEN, Cells
from .errors import Fault, Undecided

SPACING = 1 << 32


@dataclass(slots=True)
class Block:
    name: str
    start: int
    alignment: int  # all that is promised of its start
    cells: list[int]
    writable: bool
    fill: Callable[[], Cells] | None  # gives a global its contents when they are first needed
    alive: bool = True
    written: bool = False
    examined: bool = False  # code has seen its address as a number, so may have found alignment


class Memory:
    def __init__(self) -> None:
        self.blocks: dict[int, Block] = {}
        self.made = 0
        self.has_heap = False
        self.unfenced = False  # a streaming store has been made since the last fence

    def allocate(self, name: str, cells: Cells, alignment: int, *, offset: int | None = None,
                 writable: bool = True, fill: Callable[[], Cells] | None = None) -> int:
        """The block starts `offset` bytes past a multiple of every alignment. By default, it is
        aligned no better than is promised."""
        self.made += 1
        start = self.made * SPACING + SPACING // 2 + (alignment if offset is None else offset)
        self.blocks[self.made] = Block(name, start, alignment, list(cells), writable, fill)
        return start

    def reserve(self, name: str, size: int, alignment: int, offset: int | None = None) -> int:
        return self.allocate(name, (UNWRITTEN,) * size, alignment, offset=offset)

    def on_heap(self, cells: Cells, alignment: int) -> int:
        if not self.has_heap:
            raise Undecided("a kernel's call allocates memory, which may fail")
        return self.allocate("a block of the heap", cells, alignment)

    def release(self, address: int) -> None:
        del self.blocks[address // SPACING]

    @contextmanager
    def setting_up(self) -> Iterator[None]:
        """What is made meanwhile is then read-only, so no call can depend on an earlier one."""
        self.has_heap = True
        try:
            yield
        finally:
            self.has_heap = False
            for block in self.blocks.values():
                block.writable = False

    def block_at(self, address: int) -> Block:
        block = self.blocks.get(address // SPACING)
        if block is None:
            raise Fault("it uses a null or dangling pointer")
        if block.fill:
            block.cells, block.fill = list(block.fill()), None
        return block

    def shared_blocks(self, values: Iterable[object]) -> list[Block]:
        """Those into which more than one of the values points."""
        numbers = [value // SPACING for value in values if isinstance(value, int)]
        return [self.block_at(number * SPACING) for number in set(numbers)
                if numbers.count(number) > 1 and number in self.blocks]

    def examine(self, address: int) -> None:
        if block := self.blocks.get(address // SPACING):
            block.examined = True

    def advance(self, base: int, offset: int, flags: frozenset[str]) -> int | None:
        """One step of a getelementptr that has these flags; None is poison. So is a pointer that
        goes as far as another block, which takes in every way of wrapping that nusw forbids."""
        if not offset:
            return base
        address = base + offset if flags else (base + offset) % 2**64
        if address // SPACING != base // SPACING or offset < 0 and "nuw" in flags:
            return None
        if "inbounds" in flags:
            block = self.blocks.get(base // SPACING)
            if block is None:
                return None
            if block.fill:
                self.block_at(base)
            end = block.start + len(block.cells)
            if not (block.start <= base <= end and block.start <= address <= end):
                return None
        return address

    def check_alignment(self, verb: str, address: int, alignment: int) -> None:
        block = self.block_at(address)
        if address % alignment or alignment > block.alignment and not block.examined:
            raise Fault(f"it {verb} {block.name} at an address that need not be aligned to "
                        f"{alignment} bytes")

    def locate(self, verb: str, address: int, size: int, alignment: int) -> tuple[Block, int]:
        block = self.block_at(address)
        at = address - block.start
        if at < 0 or at + size > len(block.cells):
            raise Fault(f"it {verb} {size} bytes at offset {at} of {block.name}, "
                        f"which has {len(block.cells)}")
        if address % alignment or alignment > block.alignment:
            self.check_alignment(verb, address, alignment)
        return block, at

    def read(self, address: int, size: int, alignment: int = 1) -> Cells:
        block, at = self.locate("reads", address, size, alignment)
        return tuple(block.cells[at:at + size])

    def write(self, address: int, cells: Cells, alignment: int = 1) -> None:
        block, at = self.locate("writes", address, len(cells), alignment)
        if not block.writable:
            raise Fault(f"it writes to {block.name}, which it may only read")
        if not block.alive:
            raise Fault(f"it writes to {block.name} after the end of its life")
        block.cells[at:at + len(cells)] = cells
        block.written = True
