"""The facts of docs/path.md, and numbers of any size."""
import random
import sys

import pytest
from conftest import APPLY_TYPES, GRAY_TYPES, path_flags

getattr(sys, "set_int_max_str_digits", int)(0)


@pytest.mark.parametrize("radix", [2, 3, 4, 5, 6, 7, 10])
def test_which_paths_are_equal(graypath, radix):
    def groups(gray):
        found = {}
        for apply in APPLY_TYPES:
            points = graypath("xy", *path_flags(radix, apply, gray), "--kernel=scalar",
                              "--count=20000")
            found.setdefault(points, []).append(apply)
        return found

    reflected, modular = map(groups, GRAY_TYPES)
    assert list(reflected.values()) == ([["TsF", "FsT"], ["Ts", "Fs"], ["sT", "sF"]] if radix % 2
                                        else [["TsF", "Fs"], ["Ts", "FsT"], ["sT"], ["sF"]])
    assert modular == reflected if radix == 2 else len(modular) == 6


def steps(points):
    return list(zip(points, points[1:]))


def test_steps(graypath):
    for (x, y), (u, v) in steps(graypath.rows("xy", "--count=20000")):
        assert (x == u) != (y == v)
    for (x, y), (u, v) in steps(graypath.rows("xy", "--count=20000", "--apply-type=Ts")):
        assert (x ^ u).bit_count() + (y ^ v).bit_count() == 1
    for radix in (3, 5, 7):
        for (x, y), (u, v) in steps(graypath.rows("xy", "--count=20000", "--radix", radix)):
            assert abs(x - u) + abs(y - v) == 1


def test_the_turn_rule(graypath):
    numbers = [*range(1, 20001), 2**63 - 1, 2**63, 2**64 - 2, 2**64 - 1]
    turns = graypath("turn", *numbers).split()
    for n, turn, (_, dy) in zip(numbers, turns, graypath.rows("dxdy", *numbers), strict=True):
        half = (n + 1) // 2
        zeros = (half & -half).bit_length() - 1
        assert turn == "left" if zeros % 2 == 0 else (turn, dy) == ("reverse", 0)


def test_fractions_are_exact(graypath):
    assert graypath("xy", "7.25", "0.1", "1e-30", "3.50") == (
        "3 0.75\n0.1 0\n0." + "0" * 29 + "1 0\n1.5 1\n")
    assert graypath("xy", f"{2**64 - 1}.5") == "4294967295.5 4294967295\n"


@pytest.mark.parametrize("path", [(2, "TsF", "reflected"), (10, "sF", "modular")], ids=str)
def test_the_longest_number_goes_there_and_back(graypath, path):
    n = random.Random(1).randrange(10**99999, 10**100000)
    point = graypath("xy", *path_flags(*path), "--input=-", input=str(n))
    assert graypath.rows("n", *path_flags(*path), "--input=-", input=point) == [(n,)]
    assert "100,000 digits" in graypath.refuses("xy", "--input=-", input=str(10**100000))


def test_small_and_large_rows_keep_their_order(graypath):
    numbers = [5, 2**64, 6, 2**70, 2**64 - 1]
    points = graypath("xy", *numbers)
    assert graypath.rows("n", "--input=-", input=points) == [(n,) for n in numbers]


def test_a_rectangle_costs_its_digits_not_its_area(graypath):
    assert graypath.rows("rect-to-n-range", 2, 2, 4, 3) == [(8, 23)]
    radix = 2**32 - 1
    assert graypath.rows("rect-to-n-range", "--radix", radix, 0, 1, radix - 1, radix - 1) == [
        (radix, radix**2 - 1)]
