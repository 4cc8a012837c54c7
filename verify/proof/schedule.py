"""Which claims are made of a kernel for a path. docs/proof.md lists them."""
from collections.abc import Iterator
from dataclasses import dataclass, replace

from . import words
from .claims import (ALIGNED, ANY_N, ANY_X, ANY_Y, EQUAL, HALF_EQUAL, UNEQUAL, Call, Claim, Entry,
                     below, fitting_bits, narrow_bits)
from .definition import APPLY_TYPES, Path
from .words import Word

LOW_BITS = 10  # of a range's first N, which are known: they say where in its tables it starts
LOW_END = 1 << LOW_BITS
LOOK_AHEAD = 128  # a range looks up the carry out of a block, of at most this many, on entering it
STREAMING_COUNTS = {"binary": 307, "others": 1300}  # enough to reach the streaming loops
# Above radix 2, every path streams by the same code. It takes long, so one path stands for them.
STREAMED_BYTES = 4800  # of each output: more than one of run_streamed's tiles
STREAMED_PATH = Path(65536, "sF", "reflected")

DISTINCT = ("TsF", "Ts", "sT", "sF")  # of the reflected paths in an even radix
DEFAULT_PATHS = [
    *(Path(radix, apply, "reflected") for radix in (2, 4, 16, 256, 65536) for apply in DISTINCT),
    Path(8, "TsF", "reflected"), Path(2**20, "sT", "reflected"),
    *(Path(radix, apply, "modular") for radix, apply in zip((4, 8, 16, 256, 2**11, 2**31),
                                                            APPLY_TYPES)),
]


@dataclass(frozen=True)
class Depth:
    thorough: bool = False
    every_start: int | None = None  # a count, for which only ranges are proved, from every N


@dataclass(frozen=True)
class Shape:
    """What sizes the kernel's loops."""
    lanes: int
    longest_short_range: int


def batch_calls(path: Path, entry: Entry, wide: bool, lanes: int, depth: Depth) -> list[Call]:
    one = Call(entry, wide)
    if path.radix == 2:
        counts = [*range(1, lanes + 2), 2 * lanes, 5 * lanes + 3]
        others = [replace(one, count=16 * lanes + 5, offsets=UNEQUAL)]
        streamed = replace(one, count=STREAMING_COUNTS["binary"], streamed=True)
    else:  # a group is 2, 4 or 8 vectors, and less than half of one has code of its own
        counts = [1, 2, lanes + 3, 3 * lanes - 1, 4 * lanes + 1]
        others = [replace(one, count=8 * lanes + 3, offsets=UNEQUAL)]
        streamed = replace(one, count=STREAMING_COUNTS["others"], streamed=True)
    # This one call chooses its lanes anew for each group, so that its cases double with each.
    branches = entry == Entry.INVERSE and not wide and narrow_bits(path) < 64
    if path.radix == 2 or depth.thorough and not branches:
        others.append(replace(streamed, offsets=EQUAL))
    elif path == STREAMED_PATH:
        size = 8 if wide or entry.is_inverse else 4
        others.append(replace(streamed, count=STREAMED_BYTES // size, offsets=UNEQUAL))
    if path.radix == 2 or path == STREAMED_PATH:  # a profile or a test may stream any count
        others += [replace(streamed, count=count) for count in (1, lanes + 1)]
    if path.radix == 2 and entry == Entry.ARRAY:
        others.append(replace(streamed, offsets=HALF_EQUAL))
    if depth.thorough and path.radix == 2:
        counts = list(range(1, 17 * lanes + 1))
        others += [streamed, replace(streamed, offsets=UNEQUAL)]
    return [replace(one, count=count) for count in counts] + others


def point_claims(path: Path, call: Call) -> Iterator[Claim]:
    anything = (below(ANY_X, call.width), below(ANY_Y, call.width)) if call.entry.is_inverse else (
        ANY_N,)
    fitting = tuple(map(below, anything, fitting_bits(path, call)))
    yield Claim(call, fitting)
    if fitting != anything:
        yield Claim(call, anything, may_not_fit=True)


def firsts(low: int, count: int, length: int) -> Iterator[Word]:
    """Together, all first N that have these low bits and whose range stays within `length` bits."""
    known = words.constant(low, LOW_BITS)
    if low + count + LOOK_AHEAD <= LOW_END:
        yield below(known + ANY_N[LOW_BITS:], length)
        return
    for stop in range(LOW_BITS, length):  # where the carry out of the low bits ends
        yield below(known + (1,) * (stop - LOW_BITS) + (0,) + ANY_N[stop + 1:], length)
    if low + count <= LOW_END:
        yield below(known + (1,) * (64 - LOW_BITS), length)


def range_claims(path: Path, one: Call, shape: Shape, depth: Depth) -> Iterator[Claim]:
    length, = fitting_bits(path, one)
    is_short = one.entry == Entry.SHORT_RANGE
    lanes, longest = shape.lanes, shape.longest_short_range if is_short else LOW_END
    long = replace(one, count=min(40 * lanes + 3, longest))
    if depth.every_start:
        starts = [(replace(one, count=depth.every_start), low) for low in range(LOW_END)]
    else:
        starts = [(replace(one, count=count), 125) for count in (1, 2, lanes, lanes + 3)]
        starts += [(replace(long, offsets=ALIGNED), 0), (replace(long, offsets=UNEQUAL), 77)]
        if not is_short:
            starts.append((replace(long, offsets=UNEQUAL, streamed=True), 77))
        if not is_short and path.radix == 2:
            starts.append((replace(long, offsets=HALF_EQUAL, streamed=True), 77))
            starts += [(replace(one, count=count, streamed=True), 125) for count in (1, lanes + 1)]
        if one.entry == Entry.PAIRS:  # which stream only if no pair straddles two vectors
            starts.append((replace(long, offsets=(2, 2), streamed=True), 77))
        if path.radix == 2 or depth.thorough:
            starts.append((replace(one, count=5), LOW_END - 2))
        if depth.thorough:
            starts.append((replace(long, offsets=UNEQUAL), LOW_END - long.count // 2))
    claims = [Claim(call, (first,)) for call, low in starts if call.count <= longest
              for first in firsts(low, call.count, length)]
    if not depth.every_start:
        claims.append(Claim(long, (words.constant(2**length - long.count, 64),)))
    for claim in claims:
        # graypath_n_to_xy_range32 keeps the last N from the short entry.
        first = words.value_of(claim.inputs[0])
        if not (is_short and first is not None and first + longest >= 2**length):
            yield claim


def claims_of(path: Path, entry: Entry, shape: Shape, depth: Depth) -> Iterator[Claim]:
    widths = ([True] if entry.is_single else [False] if entry == Entry.SHORT_RANGE
              else [True, False])
    for wide in widths:
        if entry.is_range:
            yield from range_claims(path, Call(entry, wide), shape, depth)
        elif entry.is_single:
            yield from point_claims(path, Call(entry))
        else:
            for call in batch_calls(path, entry, wide, shape.lanes, depth):
                # The status of so long a call takes hundreds of MiB.
                only_fitting = call.streamed and path.radix > 2 and not depth.thorough
                yield from (claim for claim in point_claims(path, call)
                            if not (only_fitting and claim.may_not_fit))


def entries_of(path: Path, depth: Depth) -> list[Entry]:
    """Those that the graypath command reaches most directly come first."""
    entries = [] if depth.every_start else [Entry.ARRAY, Entry.INVERSE, Entry.TO_N, Entry.TO_XY]
    if path.gray == "reflected" or path.radix == 2:  # other ranges divide, which is not modelled
        entries += [Entry.RANGE, Entry.PAIRS, Entry.SHORT_RANGE]
    return entries
