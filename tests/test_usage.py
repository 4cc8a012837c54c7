import subprocess

import pytest


@pytest.mark.parametrize("text, value", [
    ("4096", 4096), ("0x1000", 4096), ("2^12", 4096), ("2^64-1", 2**64 - 1), ("1e9", 10**9),
    ("1_000", 1000), ("2^32+5", 2**32 + 5), ("1.5e3", 1500), ("007", 7), ("+5", 5), ("0e5", 0),
    ("9007199254740993", 2**53 + 1), ("18446744073709551615.000", 2**64 - 1), ("1500e-2", 15),
])
def test_numbers_are_read_exactly(graypath, text, value):
    assert graypath.rows("to-gray", text) == [(value ^ value >> 1,)]


@pytest.mark.parametrize("command, cause", [
    ("", "no command"), ("frobnicate", "not a command"), ("xy", "takes one of"),
    ("xy 12x", "not a number"), ("xy 1 -5", "negative"), ("xy 2^3-9", "negative"),
    ("xy 1__0", "not a number"), ("xy 0x", "not a number"), ("xy 1e", "not a number"),
    ("xy 2024-01", "not a number"), ("xy 1,234", "ambiguous"), ("xy .", "not a number"),
    ("xy 10^100000", "100,000 digits"), ("xy 9^999999999999999999999", "100,000 digits"),
    ("xy 1e999999999999", "100,000 digits"), ("xy 1e-100001", "100,000 digits"),
    ("xy 1 --radix 0", "--radix"), ("xy 1 --radix 1", "--radix"), ("xy 1 --radix 2^32", "--radix"),
    ("xy 1 --apply-type sX", "TsF, Ts"), ("xy 1 --gray-type grey", "reflected, modular"),
    ("xy 1 --kernel abacus", "available: scalar, portable"), ("xy 1 --threads -1", "negative"),
    ("xy 1 --radix 3 --kernel bmi2", "available: scalar"), ("xy 1 --radix", "needs a value"),
    ("xy 1 --kernel scalar,portable", "one kernel"), ("xy 1 --radix 3 --radix 4", "twice"),
    ("xy 1 --full", "no option"), ("xy 1 --count 2", "takes one of"), ("xy --start 1", "--count"),
    ("xy --start 2^64-1 --count 2", "past 2^64-1"), ("xy --start 2^64 --count 0", "past 2^64-1"),
    ("xy --count 1.5", "whole"), ("xy --input absent", "absent"), ("n 1", "pairs"),
    ("n 1 0.5", "whole"), ("verify", "--count"), ("verify --count 2^64+1", "past 2^64-1"),
    ("verify --start 1 --count 2^64", "past 2^64-1"), ("verify --count 1 --expect 12", "digest"),
    ("verify --count 1 --shard 0/2", "--shard"), ("verify --count 1 --shard 3/2", "--shard"),
    ("verify --count 1 --workload sideways", "range, array"), ("verify 5", "no argument"),
    ("verify --count 1 --kernel portable,", "unknown"), ("merge", "files"),
    ("stress --workload scatter", "only verify"), ("bench --workload scatter", "only verify"),
    ("soak --cpus 1-0", "--cpus"), ("soak --cpus 0,", "--cpus"), ("soak --cpus -1", "--cpus"),
    ("soak --cpus 0-4294967296", "--cpus"), ("soak --cpus 0x1", "--cpus"),
    ("soak --cpus 8191", "absent, offline or not allowed"), ("soak --seconds -1", "negative"),
    ("soak --threads 2", "no option"), ("soak --kernel openmp", "one CPU"),
    ("stress --seconds soon", "--seconds"), ("stress --case 4", "--seed"),
    ("turn 5 0", "no turn"), ("dxdy 2^64", "past 2^64-1"), ("rect-to-n-range 1 2 3", "X1 Y1"),
    ("level-to-n-range 2^32", "64 bits"), ("to-gray --radix 10 1e19", "64 bits"),
])
def test_bad_usage_gets_one_line_and_no_output(graypath, command, cause):
    with open("out", "w+") as out:
        assert cause in graypath.refuses(*command.split(), stdout=out)
        assert out.tell() == 0


def test_a_range_may_end_at_the_last_n(graypath):
    assert graypath.rows("xy", "--start=2^64-1", "--count=1") == [(0, 2**32 - 1)]
    assert graypath("xy", "--start=2^64-1", "--count=0") == ""


def test_help_and_version(graypath):
    assert graypath("--version").startswith("graypath 1.")
    assert "examples" in graypath("--help")
    for command in "kernels xy n verify merge stress soak bench try tune draw dxdy".split():
        assert f"graypath {command}" in graypath(command, "--help").split("\n\n")[0]


def test_the_environment_forces_auto_but_not_a_named_kernel(graypath):
    facts = graypath.json("kernels", env={"GRAYPATH_KERNEL": "scalar"})["auto"]
    assert facts["source"] == "environment"
    assert {choice["kernel"] for choice in facts["choices"]} == {"scalar"}
    assert "available: scalar" in graypath.refuses("xy", 1, env={"GRAYPATH_KERNEL": "abacus"})


def test_kernels_tells_the_truth(graypath):
    for radix in (2, 10):
        for kernel in graypath.json("kernels", "--radix", radix)["kernels"]:
            graypath("xy", 1, "--radix", radix, "--kernel", kernel["name"],
                     status=0 if kernel["available"] else 2)


@pytest.mark.parametrize("command", ["xy 1", "kernels", "verify --count 9 --json", "draw",
                                     "dxdy 1", "--help", "soak --seconds 0 --radix 2 --json"])
def test_a_full_standard_output_is_an_error(graypath, command):
    with open("/dev/full", "w") as full:
        assert "No space left" in graypath.refuses(*command.split(), stdout=full)


@pytest.mark.parametrize("trap", ["", "trap '' PIPE;"])
def test_head_ends_the_output_quietly(graypath, trap):
    done = subprocess.run(["bash", "-c", trap + '"$0" xy --count 2^64 | head -2', *graypath.prefix],
                          capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("0 0\n1 0\n", "")
