"""graypath compare. The only difference in speed that a test relies on is twentyfold."""
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from conftest import DATA, Command

# A radix in which `scalar` is quick, and not every N fits 32 bits.
ONE_SIZE = ("--radix=2^20", "--workload=array", "--count=2048")
NO_ALARM = "--threshold=1000"
NEED_LONG_BATCHES = ("streamed", "threaded-and-streamed")


@pytest.fixture(autouse=True)
def short_list(monkeypatch):
    """Too little memory for the longest batches, which take most of the time."""
    monkeypatch.setenv("GRAYPATH_MEMORY_MIB", "100")


@pytest.fixture
def library(build):
    return lambda name="": build / f"libgraypath{name and '-'}{name}.so"


def test_one_file_given_twice_ties_at_every_size(graypath, library):
    """The inverse stands for the workloads, as the longest calls take most of the time."""
    result = graypath.json("compare", library(), library(), NO_ALARM, "--workload=inverse",
                           "--radix=2^20", env={"GRAYPATH_MEMORY_MIB": "1000"})
    assert result["new"]["all_cases"]
    assert result["ok"] and {case["verdict"] for case in result["cases"]} == {"tie"}
    assert len({(case["call"], case["workload"], case["bits"], case["points"])
                for case in result["cases"]}) == 13
    assert all(0 < case["low"] <= case["ratio"] <= case["high"] for case in result["cases"])
    stored = json.loads((DATA / "version-1" / "compare.json").read_text())
    assert (result["format"], result["version"]) == (stored["format"], stored["version"])
    assert stored.keys() <= result.keys() and stored["new"].keys() <= result["new"].keys()
    assert stored["cases"][0].keys() <= result["cases"][0].keys()


def test_files_of_one_name_and_soname_are_told_apart(graypath, library):
    os.mkdir("new")
    old = shutil.copy(library(), "libgraypath.so")
    new = shutil.copy(library("altered"), "new/libgraypath.so")
    flags = (*ONE_SIZE, "--threshold=300%")
    env = {"ALTERATION": "much-slower"}
    result = graypath.json("compare", old, new, *flags, status=1, env=env)
    assert not result["ok"] and result["new"]["right"]
    assert [(case["bits"], case["verdict"]) for case in result["cases"]] == [(32, "slower"),
                                                                             (64, "tie")]
    assert "faster in 1, tied in 1 and slower in 0" in graypath("compare", new, old, *flags,
                                                                env=env)


def finding(graypath, old, new, alteration):
    env = {"ALTERATION": alteration, "GRAYPATH_HANG_SECONDS": "2",
           "GRAYPATH_MEMORY_MIB": "1000" if alteration in NEED_LONG_BATCHES else "100"}
    done = graypath.run("compare", old, new, *ONE_SIZE, "--json", status=1, env=env)
    result = json.loads(done.stdout)
    assert f"the new build, {new}, is wrong: {result['new']['fault']}" in done.stderr
    assert not result["ok"] and not result["new"]["right"] and result["cases"] == []
    assert result["old"]["right"] == (old != new)
    return result["new"]["fault"]


@pytest.mark.parametrize("alteration, cause", [
    ("accepts-too-wide", r"array, 32-bit: accepted N = 1099511627776, which does not fit"),
    ("accepts-overflow", r"inverse, 64-bit: accepted X,Y = [\d,]+ whose N does not fit"),
    ("short-guard", "range, 32-bit: .* should give .* but gave .* in a call of 128 points"),
    ("wrong-status", "inverse, 64-bit: .* should give"), ("refuses-empty", "but gave .*null"),
    ("pairs-cut-off", "pairs, 64-bit: at N = 1024 "),
    ("700-to-900", "array, 32-bit: at N .* of 700 points"),
    *((name, "array, 32-bit: at N") for name in ("streamed", "threaded", "many-callers",
                                                 "threaded-and-streamed", "untouched",
                                                 "small-values")),
    ("changes-input", "changed its input"), ("clears-n", "refused, yet changed its output"),
    ("stream-cut-early", "stream, 64-bit: .* wrongly cut"),
    ("stream-of-all", "stream, 64-bit: the batch from N = 0 "),
])
def test_each_sentence_of_the_contract_is_checked(graypath, library, alteration, cause):
    """Both builds have the fault, so neither can be the other's measure."""
    assert re.search(cause, finding(graypath, library("altered"), library("altered"), alteration))


@pytest.mark.parametrize("alteration, cause", [
    ("overrun", "wrote outside its output|crashed in array"), ("overread", "crashed in array"),
    ("after-5000", "at N"), ("wrong-when-timed", "at N"), ("idle-when-timed", "at N"),
    ("crash-when-timed", "kernel auto crashed in array, 32-bit, 2048 points: Abort"),
    ("crash-at-exit", "crashed in the build's destructors"),
    ("hang-when-timed", "kernel auto hung in array, 32-bit, 2048 points"),
    ("exit-when-timed", "kernel auto exited in array, 32-bit, 2048 points, with status 0"),
])
def test_stray_accesses_and_faults_while_timed_are_found(graypath, library, alteration, cause):
    assert re.search(cause, finding(graypath, library(), library("altered"), alteration))


def test_single_points_are_checked_while_timed(graypath, library):
    done = graypath.run("compare", library(), library("altered"), ONE_SIZE[0], "--count=1",
                        "--workload=inverse", status=1, env={"ALTERATION": "point-when-timed"})
    assert "is wrong: kernel auto, inverse of one point" in done.stderr


def test_a_build_must_not_lose_its_streams(graypath, library):
    Path("new.so").write_bytes(library().read_bytes().replace(b"_stream64", b"_stream46"))
    done = graypath.run("compare", library(), "new.so", *ONE_SIZE, "--kernel=scalar", status=1)
    assert "is wrong: it lacks" in done.stderr


def test_mending_a_fault_is_no_failure(graypath, library):
    words = ("compare", library("altered"), library(), *ONE_SIZE, NO_ALARM)
    done = graypath.run(*words, env={"ALTERATION": "700-to-900"})
    assert "the old build" in done.stderr and "The new build is right" in done.stdout
    assert "crashed" in graypath.refuses(*words, env={"ALTERATION": "overread"})


def test_the_shared_options_choose_the_path_and_kernels(graypath, library):
    result = graypath.json("compare", library(), library(), "--radix=1024", "--gray-type=modular",
                           "--apply-type=sT", "--kernel=portable,openmp", "--threads=2",
                           "--count=1", NO_ALARM)
    assert (result["radix"], result["apply_type"], result["gray_type"]) == (
        1024, "sT", "modular")
    assert [case["kernel"] for case in result["cases"]] == ["portable"] * 8 + ["openmp"] * 8
    assert [(case["call"], case["workload"]) for case in result["cases"][:8]] == [
        *(("batch", name) for name in ("range", "array", "inverse") for _ in (32, 64)),
        ("point", "array"), ("point", "inverse")]


def test_a_profile_counts_only_if_it_is_named(graypath, library):
    words = ("compare", library(), library(), *ONE_SIZE, NO_ALARM, "--kernel=scalar")
    assert "built-in ranking" in graypath(*words)
    assert "GRAYPATH_PROFILE" in graypath(*words, env={"GRAYPATH_PROFILE": "mine"})


def test_what_is_no_graypath_library_is_named(graypath, library, build):
    Path("empty.so").touch()
    Path("cut.so").write_bytes(library().read_bytes()[:20000])
    os.mkfifo("fifo")
    Command("cc")("-shared", "-xc", "-", "-o", "other.so", input="int other;")
    for file in ("empty.so", "cut.so", "fifo", ".", "other.so", build / "libgraypath.a",
                 build / "graypath"):
        for pair in ((file, library()), (library(), file)):
            assert f"{file} is not a graypath library" in graypath.refuses("compare", *pair)
    assert "absent.so: No such file" in graypath.refuses("compare", library(), "absent.so")


@pytest.mark.parametrize("flag, cause", [
    ("third.so", "two libraries"), ("--kernel=abacus", "cannot run kernel 'abacus'"),
    ("--count=0", "--count"), ("--count=2^40", "--count"),
    *((f"--threshold={value}", "percentage") for value in ("-1", "nan", "inf", "5x", "%")),
])
def test_bad_usage(graypath, library, flag, cause):
    assert cause in graypath.refuses("compare", library(), library(), flag)
