"""verify, its shards and state files, and merge."""
import json
import os
import pty
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import DATA, path_flags

KNOWN = [line.split() for line in (DATA / "digests.tsv").read_text().splitlines()[1:]]


@pytest.mark.parametrize("radix, apply, gray, start, count, digest", KNOWN)
def test_known_digests(graypath, radix, apply, gray, start, count, digest):
    flags = path_flags(radix, apply, gray)
    result = graypath.json("verify", *flags, "--start", start, "--count", count, "--expect", digest)
    assert (result["ok"], result["digest"], result["start"], result["count"]) == (
        True, digest, start, count)
    available = [row["name"] for row in graypath.json("kernels", *flags)["kernels"][1:]
                 if row["available"]]
    assert [(row["name"], row["workload"], row["points"], row["digest"])
            for row in result["kernels"] if row["name"] != "scalar"] == [
        (name, workload, count, digest) for name in available
        for workload in ("range", "array", "inverse")]


def coverage(result):
    return {(row["name"], row["workload"]): int(row["points"]) for row in result["kernels"]}


def test_the_report_says_what_was_covered(graypath):
    job = ("verify", "--count=300000", "--workload=array")
    sampled = coverage(graypath.json(*job, "--kernel=portable"))
    assert sampled.pop(("portable", "array")) == 300000
    assert list(sampled) == [("scalar", "range")] and 4096 < sampled["scalar", "range"] < 200000
    assert coverage(graypath.json(*job, "--kernel=portable", "--full")) == {
        ("scalar", "array"): 300000, ("portable", "array"): 300000}
    assert coverage(graypath.json(*job, "--kernel=scalar")) == {("scalar", "array"): 300000}


def test_threads_do_not_change_the_result(graypath):
    job = ("verify", "--radix=3", "--start=3^40-400000", "--count=900001")
    results = [graypath.json(*job, "--threads", threads) for threads in (1, 2, 5)]
    shared = [{row.pop("shared_points", "0") for row in found["kernels"]} for found in results]
    assert shared[0] == {"0"} != shared[1] == shared[2]
    assert results[0]["kernels"] == results[1]["kernels"] == results[2]["kernels"]


def test_an_empty_range_and_a_wrong_expectation(graypath):
    assert graypath.json("verify", "--start=5", "--count=0")["digest"] == "0" * 32
    assert graypath.json("verify", "--count=9", "--expect", "0" * 32, status=1)["ok"] is False


def test_a_terminal_shows_progress(graypath):
    ours, theirs = pty.openpty()
    subprocess.run(graypath.argv("verify", "--count=1e5"), stdout=subprocess.DEVNULL,
                   stderr=theirs, check=True)
    shown = os.read(ours, 10000).decode()
    assert "points/s" in shown and " left" in shown
    assert graypath.run("verify", "--count=1e5").stderr == ""


JOB = ("--start=1000", "--count=50000", "--kernel=portable")


def shard(graypath, part, *job, **options):
    name = f"{len(os.listdir())}.json"
    Path(name).write_text(graypath("verify", *(job or JOB), "--shard", part, "--json", **options))
    return name


@pytest.mark.parametrize("shards", [1, 3, 30])
def test_shards_add_up(graypath, shards):
    whole = graypath.json("verify", *JOB)
    files = [shard(graypath, f"{i}/{shards}") for i in range(shards, 0, -1)]
    merged = graypath.json("merge", *files, "--expect", whole["digest"])
    assert all(merged[key] == whole[key] for key in ("ok", "digest", "start", "count", "kernels"))


def test_the_whole_space_can_be_sharded(graypath):
    last = 2**32 - 1
    process = subprocess.Popen(graypath.argv(
        "verify", "--count=2^64", f"--shard={last}/{last}", "--state=state.json"))
    state = wait_for_state(process, 0)
    process.kill()
    process.wait()
    assert int(state["start"]) + int(state["count"]) == 2**64 and int(state["start"]) % 2048 == 0
    assert state["job"]["count"] == str(2**64)


def test_merge_names_every_kind_of_bad_shard(graypath, faulty):
    def complaint(*files, status=2):
        done = graypath.run("merge", *files, status=status)
        assert done.stdout == ""
        return done.stderr

    a, b, c, d = (shard(graypath, f"{i}/4") for i in (1, 2, 3, 4))
    assert "shard 2/4 is missing" in complaint(a, c, d)
    assert "shards 2 to 4 of 4 are missing" in complaint(a)
    assert f"{b}: shard 2/4 is repeated" in complaint(a, b, b, c, d)
    half = shard(graypath, "1/2")
    assert f"{half}: overlaps {a}" in complaint(half, a, b, c, d)
    foreign = shard(graypath, "2/4", *JOB, "--radix=3")
    assert f"{foreign}: a foreign shard" in complaint(foreign, a, c, d)
    failed = shard(faulty, "2/4", *JOB, status=1, env={"FAULT": "tail", "FAULT_KERNEL": "all"})
    assert f"{failed}: shard 2/4 failed: kernel portable" in complaint(a, failed, c, d, status=1)
    assert "unfinished" in complaint(DATA / "version-1" / "state.json")
    for content, cause in damaged_copies(Path(b).read_text()):
        Path("bad.json").write_text(content)
        assert f"bad.json: {cause}" in complaint(a, "bad.json", c, d)
    Path(b).write_text(json.dumps(json.loads(Path(b).read_text()), sort_keys=True))
    graypath("merge", a, b, c, d)


def damaged_copies(text):
    def edited(**changes):
        return json.dumps({**json.loads(text), **changes})

    return [("", "empty"), (text[:200], "cut off"), ("[1]", "not a result"),
            (edited(version=3), "written in a newer"), (edited(checked="1"), "damaged"),
            (edited(digest="1" * 32), "damaged or edited")]


LONG = ("verify", "--count=2^50", "--kernel=portable", "--workload=range", "--state=state.json")


def wait_for_state(process, least):
    while process.poll() is None:
        if os.path.exists("state.json"):
            state = json.loads(Path("state.json").read_text())
            if int(state["checked"]) >= least:
                return state
        time.sleep(0.02)
    raise AssertionError("it ended early")


def test_a_run_survives_signals_and_kills(graypath):
    checked = 0
    for number in (signal.SIGKILL, signal.SIGINT, signal.SIGTERM):
        process = subprocess.Popen(graypath.argv(*LONG, "--threads=1"), stderr=subprocess.PIPE,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        if checked:
            assert b"resuming" in process.stderr.readline()
        else:
            wait_for_state(process, 1)
        process.send_signal(number)
        assert process.wait() == -number
        state = json.loads(Path("state.json").read_text())
        assert int(state["checked"]) > checked and state["ok"] is False
        checked = int(state["checked"])
    graypath("verify", "--count", checked, "--kernel=auto", "--workload=range",
             "--expect", state["digest"])


def test_stored_results_of_version_1_still_open(graypath):
    stored = DATA / "version-1"
    digest = "e4ff3f1c4086cec2fa6b9218d29abbd3"
    graypath("merge", stored / "shard-1.json", stored / "shard-2.json", "--expect", digest)
    shutil.copy(stored / "state.json", ".")
    job = ("verify", "--count=2^20", "--kernel=scalar", "--workload=range", "--state=state.json")
    assert "resuming" in graypath.run(*job, "--expect", digest).stderr
    assert coverage(graypath.json(*job, "--expect", digest)) == {("scalar", "range"): 2**20}


def test_a_bad_state_is_refused_and_left_alone(graypath):
    job = ("verify", "--count=5000", "--state=state.json")
    graypath(*job)
    good = Path("state.json").read_text()
    for other in ("--radix=3", "--start=1", "--full", "--workload=range", "--shard=1/2"):
        assert "belongs to another job" in graypath.refuses(*job, other)
    assert Path("state.json").read_text() == good
    for content, cause in damaged_copies(good):
        Path("state.json").write_text(content)
        assert f"state.json: {cause}" in graypath.refuses(*job)
        assert Path("state.json").read_text() == content
    assert "cannot write" in graypath.refuses("verify", "--count=2^60", "--state=absent/state")


def test_a_full_disk_keeps_the_last_state(graypath):
    process = subprocess.Popen(graypath.argv(*LONG), stderr=subprocess.PIPE)
    wait_for_state(process, 0)
    worker = int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text())
    resource.prlimit(worker, resource.RLIMIT_FSIZE, (100, 100))
    assert process.wait() == 2 and b"cannot write state.json" in process.stderr.read()
    assert json.loads(Path("state.json").read_text())["job"]["count"] == str(2**50)
    assert os.listdir() == ["state.json"]


def test_stored_shared_points_are_kept(graypath):
    merged = graypath.json("merge", DATA / "version-1" / "shared-result.json")
    assert {row["shared_points"] for row in merged["kernels"][1:]} == {str(2**19)}
