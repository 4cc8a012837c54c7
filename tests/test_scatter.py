"""The scatter workload of verify: its digest, and results stored with and without it."""
import ctypes
import json
import shutil
import struct
from pathlib import Path

import pytest
from conftest import DATA, path_flags

STORED = DATA / "version-1"
JOB = ("verify", "--start=1000", "--count=3e6")  # that of the stored samples
CONSECUTIVE = ["range", "array", "inverse"]


def scattered(index, greatest):
    """The rule of docs/formats.md."""
    n = index * 0x9E3779B97F4A7C15 % 2**64
    n = (n ^ n >> 32) % 2**greatest.bit_length()
    return n if n <= greatest else n - greatest - 1


class Hash(ctypes.Structure):
    _fields_ = [("low", ctypes.c_uint64), ("high", ctypes.c_uint64)]


def xxh3(data, seed):
    function = ctypes.CDLL("libxxhash.so.0").XXH3_128bits_withSeed
    function.restype = Hash
    value = function(data, ctypes.c_size_t(len(data)), ctypes.c_uint64(seed))
    return value.high << 64 | value.low


def n_max32(radix):
    return max(radix**(2 * k) for k in range(33) if radix**k <= 2**32) - 1


@pytest.mark.parametrize("radix, apply, gray, start, count", [
    (2, "TsF", "reflected", 0, 5000), (3, "TsF", "reflected", 2047, 4100),
    (10, "sF", "modular", 2**64 - 4999, 4999), (2**32 - 1, "Ts", "reflected", 2**63, 4096),
    (65537, "sT", "modular", 77, 2500),
])
def test_the_digest_follows_the_documented_rule(graypath, radix, apply, gray, start, count):
    flags = path_flags(radix, apply, gray)
    digest = 0
    for piece in range(start // 2048, (start + count - 1) // 2048 + 1):
        indices = range(max(start, piece * 2048), min(start + count, (piece + 1) * 2048))
        greatest, code = (2**64 - 1, "Q") if piece % 2 else (n_max32(radix), "I")
        x, y = zip(*graypath.rows("xy", *flags, "--kernel=scalar",
                                  *(scattered(index, greatest) for index in indices)))
        digest += xxh3(struct.pack(f"<{2 * len(x)}{code}", *x, *y), indices[0])
    scatter = graypath.json("verify", *flags, "--start", start, "--count", count)["scatter"]
    assert (scatter["points"], scatter["digest"]) == (str(count), f"{digest % 2**128:032x}")
    assert len(scatter["kernels"]) > 2
    assert {row["digest"] for row in scatter["kernels"]} == {scatter["digest"]}


def test_every_lane_meets_both_values_of_every_bit():
    for lane in range(64):
        pairs = [(scattered(index, 2**64 - 1), scattered(index + 1, 2**64 - 1))
                 for index in range(lane, 2**15, 64)]
        for bit in range(64):
            assert {n >> bit & 1 for n, _ in pairs} == {0, 1}
            assert any((n ^ neighbour) >> bit & 1 for n, neighbour in pairs)


def test_scatter_leaves_the_other_keys_alone(graypath):
    job = ("verify", "--count=3e5", "--radix=5")
    default = graypath.json(*job)
    without = graypath.json(*job, "--workload", ",".join(CONSECUTIVE))
    assert "scatter" not in without and without["job"] == {**default["job"], "scatter": False}
    assert default["job"]["workloads"] == CONSECUTIVE
    assert (default["digest"], default["kernels"]) == (without["digest"], without["kernels"])
    alone = graypath.json(*job, "--workload=scatter", "--expect", default["digest"])
    assert alone["scatter"] == default["scatter"] and alone["job"]["workloads"] == []
    assert [row["workload"] for row in alone["kernels"]] == ["range", "range"]
    assert int(default["scatter"]["kernels"][0]["points"]) < 300000
    full = graypath.json(*job, "--workload=scatter", "--kernel=portable", "--full")["scatter"]
    assert [(row["name"], row["points"], row["digest"]) for row in full["kernels"]] == [
        (name, "300000", default["scatter"]["digest"]) for name in ("scalar", "portable")]


def test_threads_and_shards_do_not_change_it(graypath):
    job = ("verify", "--radix=7", "--start=4097", "--count=400001", "--kernel=portable,openmp")

    def scatter(*words):
        found = graypath.json(*words)["scatter"]
        return found, found["kernels"][-1].pop("shared_points")

    whole, shared = scatter(*job, "--threads=1")
    assert shared == "0" and scatter(*job, "--threads=3") == (whole, "400001")
    for i in (1, 2, 3):
        Path(f"{i}.json").write_text(graypath(*job, f"--shard={i}/3", "--threads=2", "--json"))
    merged, shared = scatter("merge", "1.json", "2.json", "3.json")
    assert shared == "400001"
    assert merged["kernels"][1:] == whole["kernels"][1:] and merged["digest"] == whole["digest"]


def stored(name):
    return json.loads((STORED / name).read_text())


WHOLE = stored("scatter-result.json")


def resume(graypath, name, *flags):
    shutil.copy(STORED / name, "state.json")
    done = graypath.run(*JOB, *flags, "--state=state.json", "--expect", WHOLE["digest"])
    assert "resuming" in done.stderr
    return done.stdout, json.loads(Path("state.json").read_text())


def test_a_state_with_scatter_resumes(graypath):
    assert 0 < int(stored("scatter-state.json")["checked"]) < 3e6
    _, state = resume(graypath, "scatter-state.json")
    assert state["scatter"]["digest"] == WHOLE["scatter"]["digest"]
    assert "another job" in graypath.refuses(*JOB, "--state=state.json",
                                             "--workload", ",".join(CONSECUTIVE))


@pytest.mark.parametrize("flags", [(), ("--workload=all",)])
def test_a_state_from_before_scatter_resumes_and_says_what_it_lacks(graypath, flags):
    done = int(stored("default-state.json")["checked"])
    table, state = resume(graypath, "default-state.json", *flags)
    rest = graypath.json("verify", "--start", 1000 + done, "--count", 3000000 - done)["scatter"]
    assert 0 < done < 3e6 and f"scatter covered only {3000000 - done} of" in table
    assert (state["scatter"]["points"], state["scatter"]["digest"]) == (
        rest["points"], rest["digest"])


def test_a_state_from_before_scatter_resumes_without_it_if_asked(graypath):
    table, state = resume(graypath, "default-state.json", "--workload", ",".join(CONSECUTIVE))
    assert "scatter" not in table and "scatter" not in state


def test_shards_with_and_without_scatter_merge(graypath):
    files = (STORED / "default-shard-1.json", STORED / "scatter-shard-2.json")
    second = stored("scatter-shard-2.json")
    merged = graypath.json("merge", *files, "--expect", WHOLE["digest"])
    assert merged["scatter"] == second["scatter"] and merged["checked"] == "3000000"
    assert f"scatter covered only {second['count']} of" in graypath("merge", *files)
    assert "scatter" not in graypath.json("merge", STORED / "shard-1.json", STORED / "shard-2.json")


def test_a_later_rule_is_refused(graypath):
    Path("later.json").write_text(json.dumps({**WHOLE, "scatter": {"version": 2}}))
    assert "newer version" in graypath.refuses("merge", "later.json")
