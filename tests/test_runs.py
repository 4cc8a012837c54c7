"""The command rect-to-n-runs. test_rect.c holds the library to brute force."""
import io
import itertools
import subprocess

import numpy as np
import pytest
from conftest import ROOT, Command, path_flags
from report.sections import covers

HUGE = ("rect-to-n-runs", 1, 1, 2**32 - 2, 2**32 - 2)


def points_of(runs):
    return [n for first, last in runs for n in range(first, last + 1)]


def n_of(graypath, points, *flags):
    text = "".join(f"{x} {y}\n" for x, y in points)
    return [n for n, in graypath.rows("n", *flags, "--input=-", input=text)]


@pytest.mark.parametrize("path", [(2, "TsF", "reflected"), (5, "Ts", "modular")], ids=str)
def test_runs_and_covers_hold_the_points(graypath, path):
    command = ("rect-to-n-runs", *path_flags(*path), 4, 9000, 3, 7)
    inside = sorted(n_of(graypath, itertools.product((3, 4), range(7, 9001)), *path_flags(*path)))
    runs = graypath.rows(*command)
    assert len(runs) > 4096 and points_of(runs) == inside
    gaps = sorted(after[0] - before[1] - 1 for before, after in zip(runs, runs[1:]))
    assert gaps[0] > 0
    for limit in (1, 16, 3000, len(runs) - 1, len(runs), len(runs) + 1, 2**64 - 1):
        cover = graypath.rows(*command, "--max-runs", limit)
        assert len(cover) == min(limit, len(runs))
        assert sum(last - first + 1 for first, last in cover) == (
            len(inside) + sum(gaps[:len(runs) - len(cover)]))


@pytest.mark.parametrize("limit", [[], ["--max-runs=3"]], ids=str)
def test_runs_go_to_any_format(graypath, limit):
    command = ("rect-to-n-runs", 2**31, 7, 2**31 + 1, 9000, *limit)
    want = [list(run) for run in graypath.rows(*command)]
    for name in ("r.npy", "r.raw", "r.tsv.gz"):
        assert graypath(*command, "--output", name) == ""
    piped = io.BytesIO(graypath(*command, "--format=npy", text=False))
    for got in (np.load("r.npy"), np.load(piped), np.fromfile("r.raw", "<u8").reshape(-1, 2),
                np.loadtxt("r.tsv.gz", np.uint64, delimiter="\t")):
        assert got.tolist() == want
    assert graypath(*command, "--format=csv").split() == [
        "first,last", *(f"{first},{last}" for first, last in want)]
    assert "promises" in graypath.refuses(*command, "--output=r.json")


def test_the_last_n_ends_a_run(graypath):
    top = 2**32 - 1
    assert graypath.rows("rect-to-n-runs", 0, 0, top, top) == [(0, 2**64 - 1)]
    assert graypath.rows("rect-to-n-runs", 0, top - 1, 0, top) == [
        (2**64 - 4, 2**64 - 4), (2**64 - 1, 2**64 - 1)]


def test_cost_follows_the_runs(graypath):
    assert len(graypath.rows(*HUGE, "--max-runs=64")) == 64
    assert graypath(*HUGE, "--max-runs=1e6").count("\n") == 10**6
    radix = 2**32 - 1
    assert graypath.rows("rect-to-n-runs", "--radix", radix, 0, 1, radix - 1, radix - 1) == [
        (radix, radix**2 - 1)]


def test_a_limit_takes_memory_only_if_it_binds(graypath):
    limited = Command("bash", "-c", 'ulimit -v 200000; "$@"', "bash", *graypath.prefix)
    few = ("rect-to-n-runs", 2**30, 2**30, 2**32 - 1, 2**32 - 1)
    assert limited(*few, "--max-runs=1e10") == graypath(*few)
    assert "needs 306 MiB of memory" in limited.refuses(*HUGE, "--max-runs=2e7")


def test_a_cover_asks_for_its_memory_first(graypath):
    capped = {"GRAYPATH_MEMORY_MIB": "20"}
    reason = graypath.refuses("rect-to-n-runs", 0, 0, "2^30", "2^30-3", "--max-runs=1e7",
                              env=capped)
    assert "--max-runs needs 153 MiB of memory" in reason


@pytest.mark.parametrize("trap", ["", "trap '' PIPE;"])
@pytest.mark.parametrize("limit", [[], ["--max-runs=1e15"], ["--max-runs=1e5"]], ids=str)
def test_head_ends_the_output_quietly(graypath, trap, limit):
    done = subprocess.run(["bash", "-c", trap + '"$@" | head -1', "bash",
                           *graypath.argv(*HUGE, *limit)],
                          capture_output=True, text=True, timeout=60)
    assert (done.stdout.split()[0], done.stderr) == ("2", "")


@pytest.mark.parametrize("limit", [[], ["--max-runs=3"]], ids=str)
def test_a_full_disk_is_an_error(graypath, limit):
    with open("/dev/full", "w") as full:
        assert "No space left" in graypath.refuses(*HUGE, *limit, stdout=full)


@pytest.mark.parametrize("arguments, cause", [
    ("1 2 3", "X1 Y1 X2 Y2"), ("1 2 3 4 5 6 7 8", "X1 Y1 X2 Y2"), ("1 2 3 -4", "negative"),
    ("1 2 3 4.5", "whole"), ("0 0 2^64 0", "past 2^64-1"), ("0 0 2^32 0", "64 bits"),
    ("0 0 3^21-1 3^20-1 --radix 3 --max-runs 1", "64 bits"), ("1 2 3 4 --max-runs 0", "--max-runs"),
    ("1 2 3 4 --max-runs many", "--max-runs"),
])
def test_bad_usage_gets_one_line_and_no_output(graypath, arguments, cause):
    with open("out", "w+") as out:
        assert cause in graypath.refuses("rect-to-n-runs", *arguments.split(), stdout=out)
        assert out.tell() == 0


def test_the_manual_draws_real_runs(graypath):
    command = ("rect-to-n-runs", 1, 2, 5, 4)
    inside = points_of(graypath.rows(*command))
    covered = points_of(graypath.rows(*command, "--max-runs=3"))
    picture = ""
    for y in reversed(range(8)):
        marks = [f"[{n:2}]" if n in inside else f"{n:3} " if n in covered else "  · "
                 for n in n_of(graypath, ((x, y) for x in range(8)))]
        picture += f"  {y} │{' '.join(marks)}".rstrip() + "\n"
    assert picture in (ROOT / "docs" / "path.md").read_text(encoding="utf-8")


def test_the_measured_covers_are_the_best_where_promised(build):
    measured = covers.measure(build)
    listed = [case for case in measured["cases"] if "least_excess" in case]
    assert (measured["format"], measured["version"]) == ("graypath-covers", 1) and len(listed) > 5
    for case in listed:
        assert 0 < case["least_excess"] <= case["excess"] <= 1.01 * case["least_excess"]
        assert case["radix"] > 64 or case["excess"] == case["least_excess"]
