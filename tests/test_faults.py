"""The checkers catch and locate the faults of faulty_kernels.c."""
import json
import os
import re

import pytest
from conftest import Command
from test_scatter import scattered


def plant(fault, kernel="planted", n=0):
    return {"FAULT": fault, "FAULT_KERNEL": kernel, "FAULT_N": str(n)}


def found_by_verify(faulty, env, *job):
    """The mismatch, once its command has shown it again."""
    done = faulty.run("verify", *job, "--json", status=1, env=env)
    result = json.loads(done.stdout)
    assert result["ok"] is False and result["failure"] in done.stderr
    mismatch = result["mismatch"]
    again = faulty.json(*mismatch["reproduce"].split()[1:], status=1, env=env)["mismatch"]
    assert again["kernel"] == mismatch["kernel"]
    assert again["n"] == mismatch["n"] or env["FAULT"] == "one-thread"
    return mismatch


def test_sound_kernels_pass(faulty):
    assert faulty.json("verify", "--count=1e5")["ok"]
    assert "planted" in faulty("stress", "--seed=1", "--seconds=0.3", "--radix=2^16")
    assert "ok: " in faulty("stress", "--seed=1", "--seconds=0.3", "--kernel=planted")


@pytest.mark.parametrize("kernel", ["planted", "portable"])  # the last pass, and the first
@pytest.mark.parametrize("fault, workload", [("bit", "range"), ("array-bit", "array"),
                                             ("inverse-bit", "inverse")])
def test_one_wrong_bit_at_one_n(graypath, faulty, kernel, fault, workload):
    n = 2345678
    mismatch = found_by_verify(faulty, plant(fault, kernel, n), "--start=2e6", "--count=1e6")
    assert (mismatch["kernel"], mismatch["workload"], mismatch["n"]) == (kernel, workload, str(n))
    if workload != "inverse":
        [(x, y)] = graypath.rows("xy", n)
        assert mismatch["expected"] == [str(x), str(y)]
        assert mismatch["actual"] == [str(x), str(y ^ 4)]


@pytest.mark.parametrize("kernel", ["planted", "portable"])
def test_a_wrong_range_is_found_by_its_hash_alone(faulty, kernel):
    mismatch = found_by_verify(faulty, plant("bit", kernel, 2345678), "--count=3e6",
                               "--workload=range")
    assert (mismatch["kernel"], mismatch["n"]) == (kernel, "2345678")


@pytest.mark.parametrize("fault, n", [("swapped-xy", 1), ("swapped-lanes", 4), ("tail", 2047),
                                      ("overrun", 0), ("idle", 0)])
def test_faults_in_every_call(faulty, fault, n):
    mismatch = found_by_verify(faulty, plant(fault), "--count=1e5", "--kernel=portable,planted")
    assert (mismatch["kernel"], mismatch["n"]) == ("planted", str(n))


@pytest.mark.parametrize("kernel", ["planted", "portable"])
@pytest.mark.parametrize("start", [0, 12345, 2**32, 2**63, 2**64 - 5000])
def test_a_top_byte_from_the_next_lane(graypath, faulty, kernel, start):
    env = plant("top-byte", kernel)
    job = ("--start", start, "--count=5000")
    assert faulty.json("verify", *job, "--workload=range,inverse", env=env)["ok"]
    mismatch = found_by_verify(faulty, env, *job)
    assert (mismatch["kernel"], mismatch["workload"], mismatch["call"], mismatch["index"]) == (
        kernel, "scatter", "array", str(start + 1))
    assert graypath.rows("xy", mismatch["n"]) == [tuple(map(int, mismatch["expected"]))]


@pytest.mark.parametrize("count", [2, 10**5])
@pytest.mark.parametrize("fault, call", [("top-byte-32", "array"), ("top-byte-64", "array"),
                                         ("inverse-top-byte", "inverse")])
def test_scatter_has_both_widths_and_directions(faulty, fault, call, count):
    mismatch = found_by_verify(faulty, plant(fault), "--radix=3", "--count", count)
    assert (mismatch["kernel"], mismatch["workload"], mismatch["call"]) == (
        "planted", "scatter", call)


@pytest.mark.parametrize("victim, kernels", [("planted", "portable,planted"),
                                             ("portable", "portable,openmp"), ("all", "openmp")])
@pytest.mark.parametrize("index", [2345678, 2345678 + 2048])  # one of each width
@pytest.mark.parametrize("fault", ["array-bit", "inverse-bit"])
def test_one_wrong_bit_at_one_scattered_n(faulty, victim, kernels, index, fault):
    n = scattered(index, 2**64 - 1)
    mismatch = found_by_verify(faulty, plant(fault, victim, n), "--start=2e6", "--count=1e6",
                               "--workload=scatter", "--kernel", kernels)
    assert (mismatch["n"], mismatch["index"]) == (str(n), str(index))


@pytest.mark.parametrize("fault, radix, finding", [
    ("accepts-too-wide", 10, r"accepted N = \d+, which does not fit"),
    ("accepts-overflow", 10, r"accepted X,Y = [\d,]+ whose N does not fit"),
    ("accepts-overflow", 2, r"accepted X,Y = [\d,]+ whose N does not fit"),
    ("single-point", 2, "one point: at N"), ("range-of-one", 2, "(range|pairs), ..-bit: at N"),
])
def test_refusals_and_the_shortest_calls_are_checked(faulty, fault, radix, finding):
    env = plant(fault)
    job = ("--radix", radix, "--kernel=planted")
    mismatch = found_by_verify(faulty, env, *job, "--count=1e5")
    assert re.search(finding, faulty.run(*mismatch["reproduce"].split()[1:], status=1,
                                         env=env).stderr)
    found_by_verify(faulty, env, *job, "--count=1e5", "--workload=range,array,inverse")
    faulty("stress", *job, "--seconds=0", status=1, env=env)
    faulty("soak", *job, "--seconds=0", f"--cpus={min(os.sched_getaffinity(0))}", status=1, env=env)


@pytest.mark.parametrize("fault", ["bit", "inverse-bit", "once"])
def test_verify_names_the_cpu(faulty, fault):
    cpu = max(os.sched_getaffinity(0))
    result = Command("taskset", "-c", cpu, *faulty.prefix).json(
        "verify", "--count=3e6", "--kernel=portable,openmp",
        "--workload", "inverse" if fault == "inverse-bit" else "range", status=1,
        env=plant(fault, "portable", 2345678))
    assert result["mismatch"]["cpu"] == cpu and f"ran on CPU {cpu}\n" in result["failure"]


def test_a_fault_on_one_thread(faulty):
    env = plant("one-thread")
    assert faulty.json("verify", "--count=1e5", "--threads=1", env=env)["ok"]
    assert found_by_verify(faulty, env, "--count=1e5", "--threads=2")["kernel"] == "planted"


def test_a_fault_on_one_thread_of_the_threaded_kernel(faulty):
    mismatch = found_by_verify(faulty, plant("one-thread", "all"), "--count=1e5", "--threads=2",
                               "--kernel=openmp")
    assert mismatch["kernel"] == "openmp"


@pytest.mark.parametrize("n", [345678, 2345678])  # in a shared call, and not
@pytest.mark.parametrize("fault", ["array-bit", "inverse-bit"])
def test_the_threaded_kernel_is_checked_to_the_end(faulty, fault, n):
    mismatch = found_by_verify(faulty, plant(fault, "all", n), "--count=3e6",
                               "--kernel=openmp", "--threads=3")
    assert (mismatch["kernel"], mismatch["n"]) == ("openmp", str(n))


def test_shared_points_are_those_that_other_threads_had_a_part_in(faulty):
    """A fault at one N, in calls that are no whole block, shows only where calls are shared."""
    period, shared = 2**25, 2**19
    job = ("verify", "--start=4096", f"--count={period + 6144}", "--kernel=openmp", "--threads=2")
    result = faulty.json(*job)
    rows = [row for row in result["kernels"] + result["scatter"]["kernels"]
            if row["name"] == "openmp"]
    assert [row["shared_points"] for row in rows] == [str(shared + 6144)] * 4
    assert faulty(*job).count(f"  shared_points {shared + 6144}\n") == 4
    assert faulty.json(*job[:-1], "--threads=1")["kernels"][-1]["shared_points"] == "0"
    for n, status in (4096 + shared - 1, 1), (4096 + shared, 0), (4096 + period + 6143, 1):
        faulty(*job, "--workload=inverse", status=status, env=plant("shared-bit", "all", n))


def test_a_fault_that_happens_once(faulty):
    done = faulty.run("verify", "--count=3e6", "--workload=range", "--kernel=portable,openmp",
                      status=1, env=plant("once", "portable", 2345678))
    assert "N = 2344960 was wrong once" in done.stderr


def test_a_fault_shared_by_all_fast_kernels(faulty):
    job = ("--start=2^32-2000000", "--count=4e6", "--workload=range,array")
    assert found_by_verify(faulty, plant("bit", "all", 2**32), *job)["n"] == str(2**32)
    # Away from the sample, only --full sees it.
    env = plant("bit", "all", 345678)
    assert faulty.json("verify", "--count=4e5", "--workload=range", env=env)["ok"]
    mismatch = found_by_verify(faulty, env, "--count=4e5", "--workload=range", "--full")
    assert mismatch["n"] == "345678"


def test_a_state_remembers_a_mismatch(faulty):
    job = ("verify", "--count=1e5", "--state=state.json")
    faulty(*job, status=1, env=plant("bit", n=77))
    assert "N = 77 " in faulty.run(*job, status=1).stderr


def replay_of(faulty, env, *flags):
    """A failure of stress, once its command has shown it again and passed without the fault."""
    first = faulty.run("stress", *flags, status=1, env=env).stderr
    first = first[first.index("graypath: "):]
    command = first.splitlines()[-1].split()
    assert command[:3] == ["replay:", "graypath", "stress"]
    assert faulty.run(*command[2:], status=1, env=env).stderr.endswith(first)
    assert "ok: " in faulty(*command[2:], env={**env, "FAULT": "none"})
    return first


@pytest.mark.parametrize("fault, victim, kernels, finding", [
    ("swapped-xy", "planted", "scalar,portable,planted", "expected X,Y"),
    ("swapped-lanes", "planted", "planted", "expected X,Y"),
    ("tail", "planted", "planted", "kernel planted"), ("tail", "all", "openmp", "kernel openmp"),
    ("tail-of-1024", "planted", "planted", "of 1024 points"),
    ("overrun", "planted", "planted", "outside its output|crashed|exit"),
    ("carry", "planted", "planted", r"at N = \d+ expected"),
    ("crash", "planted", "portable,planted", "crashed in range, 32-bit, 130 points"),
    ("one-thread", "all", "portable,openmp", "kernel openmp"),
    ("past-cache", "planted", "planted", "expected X,Y"),
    ("streamed-misfit", "planted", "planted", "accepted .* in a call of 5003 points"),
    ("side", "planted", "planted", "at X,Y = 1000000000,0 expected N"),
])
def test_stress_finds_in_its_fixed_list(faulty, fault, victim, kernels, finding):
    found = replay_of(faulty, plant(fault, victim), "--seconds=0", "--radix=1000", "--kernel",
                      kernels)
    assert re.search(finding, found) and "from the fixed list" in found


@pytest.mark.parametrize("seed", [5, 6])
def test_a_random_case_replays(faulty, seed):
    env = plant("count", n=1300 + seed)
    found = replay_of(faulty, env, "--seed", seed, "--seconds=200", "--radix=2^16",
                      "--kernel=planted")
    assert f"--seed {seed} --case " in found


def test_a_wrong_carry_at_2_to_the_32(faulty):
    done = faulty.run("stress", "--seed=1", "--seconds=200", "--radix=2", "--kernel=planted",
                      "--workload=range", status=1, env=plant("carry"))
    wrong = re.search(r"at N = (\d+)", done.stderr)
    assert int(wrong[1]) % 2**32 == 0


ONE_CONTEST = ("bench", "--benchmark_filter=^range/(portable|planted)/.*/2048/",
               "--benchmark_out=run.json")


@pytest.mark.parametrize("command", [("verify", "--count=1e5"), ONE_CONTEST, ("tune", "--dry-run")])
@pytest.mark.parametrize("fault, deed", [("always-crash", "crashed"), ("deadlock", "hung"),
                                         ("exit", "exited")])
def test_every_command_survives_its_kernel(faulty, command, fault, deed):
    done = faulty.run(*command, "--kernel=planted", "--threads=1", status=1,
                      env={**plant(fault), "GRAYPATH_HANG_SECONDS": "1"})
    assert f"kernel planted {deed} in range, 32-bit, " in done.stderr and os.listdir() == []


def test_verify_reports_a_crash_as_json_and_keeps_its_state(faulty):
    job = ("verify", "--count=1e5", "--kernel=planted", "--state=state.json")
    result = faulty.json(*job, status=1, env=plant("always-crash"))
    assert result["ok"] is False and "kernel planted crashed in range" in result["failure"]
    assert faulty.json(*job)["ok"]


@pytest.mark.parametrize("fault", ["late", "late-idle"])
@pytest.mark.parametrize("flags", [(), ("--benchmark_repetitions=3",)])
def test_bench_checks_what_the_last_timed_call_left(faulty, fault, flags):
    done = faulty.run(*ONE_CONTEST, *flags, status=1, env=plant(fault))
    assert "planted/2-TsF-reflected/32bit/2048 was not ranked" in done.stderr
    assert "winner, range: portable" in done.stdout


def test_bench_does_not_time_a_wrong_kernel(faulty):
    done = faulty.run("bench", "--benchmark_filter=(portable|planted)/.*/2048/",
                      "--benchmark_repetitions=1", status=1, env=plant("tail"))
    assert "range/planted/2-TsF-reflected/32bit/2048 was not timed" in done.stderr
    assert "winner, range: portable" in done.stdout
