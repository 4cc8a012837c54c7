"""Memory as separate blocks, far apart, in which every access is checked."""
from collections.abc import Callable
from dataclasses import dataclass

from .cells import UNWRITTEN, Cells
from .errors import Fault

SPACING = 1 << 32


@dataclass
class Block:
    name: str
    start: int
    cells: list[int]
    writable: bool
    fill: Callable[[], Cells] | None  # gives a global its contents when they are first needed


class Memory:
    def __init__(self) -> None:
        self.blocks: dict[int, Block] = {}
        self.made = 0

    def allocate(self, name: str, cells: Cells, *, offset: int = 0, writable: bool = True,
                 fill: Callable[[], Cells] | None = None) -> int:
        """The block starts `offset` bytes past a multiple of every alignment."""
        self.made += 1
        start = self.made * SPACING + SPACING // 2 + offset
        self.blocks[self.made] = Block(name, start, list(cells), writable, fill)
        return start

    def reserve(self, name: str, size: int, offset: int = 0) -> int:
        return self.allocate(name, (UNWRITTEN,) * size, offset=offset)

    def release(self, address: int) -> None:
        del self.blocks[address // SPACING]

    def freeze(self) -> None:
        for block in self.blocks.values():
            block.writable = False

    def block_at(self, address: int) -> Block:
        block = self.blocks.get(address // SPACING)
        if block is None:
            raise Fault("it uses a null or dangling pointer")
        if block.fill:
            block.cells, block.fill = list(block.fill()), None
        return block

    def in_bounds(self, base: int, address: int) -> bool:
        """Whether both are in one block, or just past its end."""
        block = self.blocks.get(base // SPACING)
        if block is None:
            return base == address
        if block.fill:
            self.block_at(base)
        end = block.start + len(block.cells)
        return block.start <= base <= end and block.start <= address <= end

    def locate(self, verb: str, address: int, size: int, alignment: int) -> tuple[Block, int]:
        block = self.block_at(address)
        at = address - block.start
        if at < 0 or at + size > len(block.cells):
            raise Fault(f"it {verb} {size} bytes at offset {at} of {block.name}, "
                        f"which has {len(block.cells)}")
        if address % alignment:
            raise Fault(f"it {verb} {block.name} at an address not aligned to {alignment} bytes")
        return block, at

    def read(self, address: int, size: int, alignment: int = 1) -> Cells:
        block, at = self.locate("reads", address, size, alignment)
        return tuple(block.cells[at:at + size])

    def write(self, address: int, cells: Cells, alignment: int = 1) -> None:
        block, at = self.locate("writes", address, len(cells), alignment)
        if not block.writable:
            raise Fault(f"it writes to {block.name}, which it may only read")
        block.cells[at:at + len(cells)] = cells
