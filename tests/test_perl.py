"""Against Math::PlanePath, called live."""
import itertools
import random
from fractions import Fraction

import pytest
from conftest import APPLY_TYPES, GRAY_TYPES, ROOT, Command, path_flags

PATHS = list(itertools.product((2, 3, 4, 7, 10, 41, 2**32 - 1), APPLY_TYPES, GRAY_TYPES))


def perl(path, *calls):
    """One list of rows for each (function, list of argument tuples)."""
    lines = [" ".join(map(str, (*path, function, *arguments)))
             for function, rows in calls for arguments in rows]
    answers = iter(Command("perl", ROOT / "tests" / "oracle.pl")(input="\n".join(lines) + "\n")
                   .splitlines())
    return [[tuple(map(Fraction, next(answers).split())) for _ in rows] for _, rows in calls]


def turn(before, after):
    cross = before[0] * after[1] - before[1] * after[0]
    dot = before[0] * after[0] + before[1] * after[1]
    return "left" if cross > 0 else "right" if cross < 0 else "straight" if dot > 0 else "reverse"


@pytest.mark.parametrize("path", PATHS, ids=str)
def test_every_function(graypath, path):
    draw = random.Random(str(path))
    radix = path[0]
    words = [*range(1, 40), *(draw.getrandbits(bits) + 1 for bits in (20, 33, 50, 63)),
             *(radix**k - d for k in range(1, 65) for d in (0, 1) if k % 7 < 3 and radix**k < 2**64
               and k < 16), 2**64 - 1]
    numbers = [*words, 2**64, draw.getrandbits(200)]
    points = [(draw.getrandbits(bits), draw.getrandbits(bits)) for bits in (3, 16, 32, 40, 100)]
    levels = [level for level in range(4) if radix**level < 2**20]
    xy, n, after, before, level, ranges, start = perl(
        path, ("n_to_xy", [(n,) for n in numbers]), ("xy_to_n", points),
        ("n_to_dxdy", [(n,) for n in words]), ("n_to_dxdy", [(n - 1,) for n in words]),
        ("n_to_level", [(n,) for n in [0, *words]]), ("level_to_n_range", [(k,) for k in levels]),
        ("n_start", [()]))
    flags = path_flags(*path)
    assert graypath.rows("xy", *flags, *numbers) == xy
    assert graypath.rows("n", *flags, *itertools.chain(*points)) == n
    assert graypath.rows("dxdy", *flags, *words) == after
    assert graypath("turn", *flags, *words).split() == list(map(turn, before, after))
    assert graypath.rows("n-to-level", *flags, 0, *words) == level
    assert graypath.rows("level-to-n-range", *flags, *levels) == ranges
    assert graypath.rows("n-start", *flags) == start


@pytest.mark.parametrize("path", [path for path in PATHS if path[0] in (2, 3, 4)], ids=str)
def test_fractions_and_rectangles(graypath, path):
    fractions = [f"{n}.{digits}" for n in range(20) for digits in ("25", "5")]
    square = list(itertools.product(range(2, 11), range(3, 8)))
    xy, inside, loose = perl(path, ("n_to_xy", [(n,) for n in fractions]), ("xy_to_n", square),
                             ("rect_to_n_range", [(2, 3, 10, 7)]))
    lines = graypath("xy", *path_flags(*path), *fractions).splitlines()
    assert [tuple(map(Fraction, line.split())) for line in lines] == xy
    [(least, greatest)] = graypath.rows("rect-to-n-range", *path_flags(*path), 10, 3, 2, 7)
    assert ((least,), (greatest,)) == (min(inside), max(inside))
    assert loose[0][0] <= least and greatest <= loose[0][1]


@pytest.mark.parametrize("radix", [2, 3, 5, 7])
def test_the_peano_curve(graypath, radix):
    peano = Command("perl", "-MMath::PlanePath::PeanoCurve", "-le").rows(
        f"$p = Math::PlanePath::PeanoCurve->new(radix => {radix});"
        "print join ' ', $p->n_to_xy($_) for 0 .. 2999")
    assert (graypath.rows("xy", "--radix", radix, "--count=3000") == peano) == (radix % 2 == 1)
