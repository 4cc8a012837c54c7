"""Each OEIS row of docs/path.md, against that sequence's definition stated afresh."""
from itertools import accumulate, count, islice

import pytest
from conftest import path_flags

TERMS = 1000


def digits(n, radix):
    """Lowest first."""
    return [n % radix, *digits(n // radix, radix)] if n else []


def number(low_first, radix):
    return sum(digit * radix**i for i, digit in enumerate(low_first))


def gray(n):
    return n ^ n >> 1


def spread(n):
    """A000695: the bits of n as base-4 digits."""
    return number(digits(n, 2), 4)


def valuation(n):
    return next(i for i, bit in enumerate(digits(n, 2)) if bit)


def inverse_of(terms):
    return {value: index for index, value in enumerate(terms)}


def column(rows):
    return [row[0] for row in rows]


def test_a059905_is_x_xor_y(graypath):
    assert [x ^ y for x, y in graypath.rows("xy", "--count", TERMS)] == [
        number(digits(n, 2)[::2], 2) for n in range(TERMS)]


def test_a309952_is_x_of_ts(graypath):
    """Each pair of bits replaced by its XOR."""
    assert column(graypath.rows("xy", "--apply-type=Ts", "--count", TERMS)) == [
        number([int(pair in (1, 2)) for pair in digits(n, 4)], 2) for n in range(TERMS)]


def test_the_turn_sequences(graypath):
    turns = [int(turn == "left") for turn in graypath("turn", *range(1, 1025)).split()]
    a035263 = [1]  # the fixed point of 1 -> 10, 0 -> 11
    while len(a035263) < 512:
        a035263 = [bit for old in a035263 for bit in (1, 1 - old)]
    a039963 = [bit for bit in a035263 for _ in range(2)]
    a065882 = [next(filter(None, digits(n, 4))) for n in range(1, 513)]  # last nonzero in base 4
    assert turns == a039963
    assert turns[::2] == a035263 == [digit % 2 for digit in a065882]
    halves = {way: sorted({(n + 1) // 2 for n, turn in enumerate(turns, 1) if turn == way})
              for way in (0, 1)}
    assert halves[1] == [n for n in range(1, 513) if valuation(n) % 2 == 0]  # A003159
    assert halves[0] == [n for n in range(1, 513) if valuation(n) % 2 == 1]  # A036554


def a163233(x, y):
    """The Gray codes of the two indices, interleaved."""
    return spread(gray(x)) + 2 * spread(gray(y))


def swap_2_and_3(n):
    """Base-4 digits 2 and 3 swapped, which is its own inverse."""
    return number([(0, 1, 3, 2)[digit] for digit in digits(n, 4)], 4)


@pytest.mark.parametrize("recode", [int, swap_2_and_3])
@pytest.mark.parametrize("from_y_axis", [False, True])
def test_antidiagonals_of_sf(graypath, from_y_axis, recode):
    """A163233, A163235, A163237 and A163239; their inverses A163234, A163236, A163238, A163240."""
    cells = [(k, d - k) if from_y_axis else (d - k, k) for d in range(40) for k in range(d + 1)]
    terms = [recode(a163233(x, y)) for x, y in cells]
    ours = graypath.rows("n", "--apply-type=sF", *(value for cell in cells for value in cell))
    assert [recode(n) for n in column(ours)] == terms
    points = graypath.rows("xy", "--apply-type=sF", *map(recode, range(256)))
    assert [cells.index(point) for point in points] == [inverse_of(terms)[n] for n in range(256)]


def test_antidiagonal_sums_of_sf(graypath):
    for d in range(40):
        ours = graypath.rows("n", "--apply-type=sF", *(v for k in range(d + 1) for v in (k, d - k)))
        a163478 = sum(spread(gray(k)) for k in range(d + 1))
        assert sum(column(ours)) == sum(a163233(k, d - k) for k in range(d + 1))  # A163242
        assert sum(column(ours)) == 3 * a163478


def binary_peano(n):
    """Each bit is complemented by the parity of the other coordinate's higher bits of n."""
    bits = digits(n, 2)
    flipped = [(bit + sum(bits[i + 1::2])) % 2 for i, bit in enumerate(bits)]
    return number(flipped[::2], 2), number(flipped[1::2], 2)


def test_a099896_and_a100280(graypath):
    peano = [binary_peano(n) for n in range(1024)]
    a099896 = [n ^ n >> 1 ^ n >> 2 for n in range(1024)]
    ours = graypath.rows("n", "--apply-type=sF", *(value for point in peano for value in point))
    assert column(ours) == a099896
    points = graypath.rows("xy", "--apply-type=sF", "--count=1024")
    assert [peano.index(point) for point in points] == [inverse_of(a099896)[n] for n in range(1024)]


def test_a208665_is_the_diagonal(graypath):
    """Numbers whose ternary digits at even places are all 0."""
    terms = list(islice((n for n in count() if not any(digits(n, 3)[::2])), 81))
    diagonal = graypath.rows("n", *path_flags(3, "FsT", "modular"),
                             *(k for k in range(81) for _ in "xy"))
    assert column(diagonal) == terms


def reflected_list(radix, length):
    """Under each leading digit the shorter list, backwards under the odd ones."""
    if length == 0:
        return [0]
    shorter = reflected_list(radix, length - 1)
    return [digit * radix**(length - 1) + code for digit in range(radix)
            for code in (shorter[::-1] if digit % 2 else shorter)]


def modular_list(radix, length):
    """Step n raises, cyclically, the digit at the place of n's lowest nonzero digit."""
    def step(code, n):
        place = next(i for i, digit in enumerate(digits(n, radix)) if digit)
        return [(digit + (i == place)) % radix for i, digit in enumerate(code)]

    codes = accumulate(range(1, radix**length), step, initial=[0] * length)
    return [number(code, radix) for code in codes]


@pytest.mark.parametrize("radix, gray_type, codes", [
    pytest.param(2, "reflected", reflected_list(2, 10), id="A003188-A006068"),
    pytest.param(3, "reflected", reflected_list(3, 6), id="A128173"),
    pytest.param(3, "modular", modular_list(3, 6), id="A105530-A105529"),
    pytest.param(10, "reflected", reflected_list(10, 3), id="A003100-A174025"),
    pytest.param(10, "modular", modular_list(10, 3), id="A098488-A226134"),
])
def test_gray_codes(graypath, radix, gray_type, codes):
    flags = (*path_flags(radix, gray=gray_type), *range(len(codes)))
    inverse = inverse_of(codes)
    assert column(graypath.rows("to-gray", *flags)) == codes
    assert column(graypath.rows("from-gray", *flags)) == [inverse[n] for n in range(len(codes))]


def test_a014550_and_a055975(graypath):
    ours = column(graypath.rows("to-gray", *range(1024)))
    words = [""]
    for _ in range(10):
        words = ["0" + word for word in words] + ["1" + word for word in reversed(words)]
    assert [int(f"{code:b}") for code in ours] == list(map(int, words))

    def a055975(n):
        return (-1)**(n // 2) if n % 2 else 2 * a055975(n // 2)

    assert [b - a for a, b in zip(ours, ours[1:])] == list(map(a055975, range(1, 1024)))
