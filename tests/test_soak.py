"""soak names the faulty CPU, and never shows one as passed that it did not test."""
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import DATA, ROOT, Command
from test_stress import under_way, wait_until

ALLOWED = sorted(os.sched_getaffinity(0))


def core_of(cpu):
    folder = Path(f"/sys/devices/system/cpu/cpu{cpu}/topology")
    if not folder.exists():
        return cpu
    return [(folder / name).read_text() for name in ("physical_package_id", "core_id")]


# One CPU, and one of another core if there is any.
CPUS = [ALLOWED[0], *[cpu for cpu in ALLOWED if core_of(cpu) != core_of(ALLOWED[0])][:1]]
FAULTY = CPUS[-1]
LISTED = ",".join(map(str, CPUS))
SHORT = ("soak", "--seed=1", "--seconds=0.1", "--radix=2", "--kernel=planted", "--cpus", LISTED)
needs_two = pytest.mark.skipif(len(CPUS) < 2, reason="needs two cores")


def on_one_cpu(fault):
    return {"FAULT": fault, "FAULT_CPU": str(FAULTY)}


def results(report):
    return {row["cpu"]: row["result"] for row in report["cpus"]}


def only_faulty_is(result):
    return {cpu: result if cpu == FAULTY else "passed" for cpu in CPUS}


def test_a_sound_machine_passes(graypath):
    report = graypath.json("soak", "--seconds=0")
    assert (report["format"], report["version"], report["ok"]) == ("graypath-soak", 1, True)
    assert results(report) == dict.fromkeys(ALLOWED, "passed") and report["faults"] == []
    for row in report["cpus"]:
        assert 0 < int(row["points_past_cache"]) < int(row["points"]) and row["rate"] > 0


@pytest.mark.parametrize("seed", [0, 1, 2**64 - 1])
def test_the_paths_meet_every_method(graypath, seed):
    methods = re.findall(r"^GP_\w*METHOD\((\w+)",
                         (ROOT / "kernels/methods/list.h").read_text(), re.M)
    job = ("soak", "--seconds=0", "--seed", seed, "--cpus", FAULTY, "--kernel=auto")
    paths = graypath.json(*job)["paths"]
    assert {method for path in paths for method in path["methods"]} == set(methods)


def test_the_table_has_a_row_for_each_cpu(faulty):
    lines = faulty(*SHORT, "--one-at-a-time").splitlines()
    assert lines[0] == "seed 1" and lines[-1].startswith(f"ok: {len(CPUS)} of {len(CPUS)} CPUs")
    assert [(int(line.split()[0]), line.split()[-2:]) for line in lines[2:-1]] == [
        (cpu, ["0", "passed"]) for cpu in CPUS]


@needs_two
@pytest.mark.parametrize("flags", [(), ("--one-at-a-time",)])
@pytest.mark.parametrize("fault, finding", [
    ("always", "expected X,Y"), ("rare", "expected X,Y"), ("past-cache", "expected X,Y"),
    ("inverse-top-byte", "expected N"), ("always-crash", "crashed"), ("tail", "expected X,Y"),
])
def test_a_faulty_core_is_named_and_the_others_go_on(faulty, fault, finding, flags):
    env = on_one_cpu(fault)
    seconds = 0.5 if fault == "rare" else 0.1
    done = faulty.run(*SHORT[:2], "--seconds", seconds, *SHORT[3:], *flags, "--json", status=1,
                      env=env)
    report = json.loads(done.stdout)
    assert report["ok"] is False and results(report) == only_faulty_is("failed")
    [found] = report["faults"]
    assert (found["cpu"], found["kernel"], found["verdict"]) == (FAULTY, "planted", "this core")
    assert found["failed_on"] == [FAULTY] and found["passed_on"]
    assert finding in found["message"] and found["message"] in done.stderr
    assert found["past_cache"] or fault != "past-cache"
    [again] = faulty.json(*found["replay"].split()[1:], status=1, env=env)["faults"]
    assert again["cpu"] == FAULTY and (again["message"] == found["message"] or fault == "rare")


def test_a_finding_gives_n_and_the_bits(graypath, faulty):
    done = faulty.run(*SHORT, "--json", status=1, env=on_one_cpu("always"))
    [found] = json.loads(done.stdout)["faults"]
    [(x, y)] = graypath.rows("xy", found["n"])
    assert f"N = {found['n']} expected X,Y = {x},{y} but got {x},{y ^ 4}" in done.stderr
    assert found["bits"] == {"x": "0x0", "y": "0x4"} and "x 0x0, y 0x4\n" in done.stderr
    assert re.search(rf"CPU {FAULTY} failed after [\d.]+ s", done.stderr)
    assert done.stderr.endswith(f"replay: {found['replay']}\n")


@needs_two
def test_a_fault_on_every_core_is_the_softwares(faulty):
    report = faulty.json(*SHORT, status=1, env={"FAULT": "top-byte"})
    assert results(report) == dict.fromkeys(CPUS, "failed")
    assert {found["verdict"] for found in report["faults"]} == {"every core"}


def test_a_fault_that_happens_once_is_not_repeatable(faulty):
    report = faulty.json(*SHORT, status=1, env=on_one_cpu("one-call"))
    assert results(report) == only_faulty_is("failed")
    assert [found["verdict"] for found in report["faults"]] == ["not repeatable"]


def test_with_one_cpu_the_core_is_not_blamed(faulty):
    alone = Command("taskset", "-c", FAULTY, *faulty.prefix)
    [found] = alone.json(*SHORT[:-2], status=1, env={"FAULT": "always"})["faults"]
    assert (found["verdict"], found["passed_on"]) == ("repeatable", [])


def test_a_hang_is_a_finding(faulty):
    report = faulty.json(*SHORT, status=1, env={**on_one_cpu("deadlock"),
                                                "GRAYPATH_HANG_SECONDS": "1"})
    assert results(report) == only_faulty_is("failed")
    assert report["faults"][0]["message"] == "kernel planted hung in array, 32-bit, 2048 points"


def test_an_unpinnable_cpu_is_not_tested(faulty):
    done = faulty.run(*SHORT, "--json", status=2, env=on_one_cpu("unpinnable"))
    report = json.loads(done.stdout)
    assert report["ok"] is False and results(report) == only_faulty_is("not tested")
    assert f"CPU {FAULTY}: cannot pin" in done.stderr and report["cpus"][-1]["points"] == "0"


@needs_two
def test_a_forbidden_cpu_is_refused(graypath):
    confined = Command("taskset", "-c", CPUS[0], *graypath.prefix)
    assert f"CPU {FAULTY} is absent, offline or not allowed; this process may use {CPUS[0]}\n" in (
        confined.refuses("soak", "--cpus", LISTED))


def long_soak(graypath, cpus, *flags):
    argv = graypath.argv("soak", "--seconds=200", "--radix=2", "--json", "--cpus",
                         ",".join(map(str, cpus)), *flags)
    return under_way(argv, 1 if flags else len(cpus), {"OMP_PROC_BIND": "true"})


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("flags", [(), ("--one-at-a-time",)])
def test_an_interrupted_cpu_has_not_passed(graypath, number, send, flags):
    with long_soak(graypath, CPUS, *flags) as (process, workers):
        assert [os.sched_getaffinity(pid) for pid in workers] == [
            {cpu} for cpu in CPUS[:len(workers)]]
        send(process.pid, number)
        out, err = process.communicate(timeout=60)
    report = json.loads(out)
    assert (process.returncode, err, report["ok"]) == (-number, "", False)
    for row in report["cpus"]:
        assert row["result"] == ("unfinished" if int(row["points"]) else "not tested")
    assert all(row["points"] == "0" for row in report["cpus"][len(workers):])


@pytest.mark.parametrize("disturb, cause", [
    (lambda pid: os.kill(pid, signal.SIGKILL), "from outside"),
    (lambda pid: os.kill(pid, signal.SIGSEGV), "from outside"),
    pytest.param(lambda pid: os.sched_setaffinity(pid, {CPUS[0]}), "moved", marks=needs_two),
])
def test_a_worker_that_is_killed_or_moved_is_no_finding(graypath, disturb, cause):
    with long_soak(graypath, [FAULTY]) as (process, [worker]):
        disturb(worker)
        out, err = process.communicate(timeout=60)
    [row] = json.loads(out)["cpus"]
    assert process.returncode == 2 and cause in err and cause in row["reason"]
    assert row["result"] in ("unfinished", "not tested") and row["faults"] == 0


def test_workers_do_not_outlive_the_command(graypath):
    def has_ended(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
        except OSError:
            return True

    with long_soak(graypath, [FAULTY]) as (process, [worker]):
        process.kill()
        wait_until(lambda: has_ended(worker))


@pytest.mark.parametrize("command", ["soak", "stress"])
def test_time_spent_suspended_does_not_count(graypath, command):
    """However busy the machine, a run that is stopped for a time must last that much longer."""
    one_cpu = f"--cpus={FAULTY}" if command == "soak" else "--threads=1"
    began = time.monotonic()
    with under_way(graypath.argv(command, "--seconds=1.5s", "--radix=2^16", "--kernel=scalar",
                                 one_cpu), 1) as (process, [worker]):
        os.kill(worker, signal.SIGSTOP)
        time.sleep(0.7)
        os.kill(worker, signal.SIGCONT)
        assert "ok: " in process.communicate(timeout=60)[0]
    assert time.monotonic() - began > 1.5 + 0.6


def test_a_cpu_that_got_little_of_its_time_is_named(graypath):
    with subprocess.Popen(["taskset", "-c", str(FAULTY), "sh", "-c", "while :; do :; done"]) as hog:
        try:
            meek = Command("nice", "-n", "10", *graypath.prefix)
            job = ("soak", "--seconds=0.3", "--radix=2^16", "--kernel=scalar", "--cpus", FAULTY)
            table, report = meek(*job), meek.json(*job)
        finally:
            hog.kill()
    assert f"; CPU {FAULTY} got under half of the time" in table.splitlines()[-1]
    [row] = report["cpus"]
    assert report["starved_cpus"] == [FAULTY] and 0 < row["cpu_seconds"] < row["seconds"] / 2


@needs_two
def test_cpus_outside_the_affinity_mask_are_named(faulty):
    confined = Command("taskset", "-c", CPUS[0], *faulty.prefix)
    forbidden = confined.json(*SHORT[:-2])["forbidden_cpus"]
    assert FAULTY in forbidden and CPUS[0] not in forbidden
    assert re.search(rf"^ok: .*; CPU {forbidden[0]}\S* not tested", confined(*SHORT[:-2]), re.M)


def logged():
    return [line.split(" ", 1)[1] for line in Path("soak.log").read_text().splitlines()]


def test_the_log_names_the_cpu_whose_turn_it_is(graypath):
    Path("soak.log").write_text("an earlier line\n")
    with long_soak(graypath, CPUS, "--one-at-a-time", "--log=soak.log") as (process, _):
        process.kill()
    assert logged()[0] == "earlier line" and logged()[-1].startswith(f"CPU {CPUS[0]} starts")


def test_the_log_has_a_fault_before_its_block_is_repeated(faulty):
    faulty(*SHORT, "--one-at-a-time", "--log=soak.log", status=1, env=on_one_cpu("always"))
    steps = [" ".join(line.split()[2:4]) for line in logged() if line.startswith(f"CPU {FAULTY} ")]
    assert steps == ["starts (package", "has a", "repeats the", "ends: failed"]


@pytest.mark.parametrize("name, cause", [("absent/log", "No such file"), ("/dev/full", "No space"),
                                         ("log.gz", "plain text"), ("log.json", "plain text"),
                                         ("-", "name a file")])
def test_a_log_that_cannot_be_kept_is_refused(graypath, name, cause):
    assert cause in graypath.refuses("soak", "--seconds=8h", "--log", name)


@needs_two
@pytest.mark.parametrize("flags", [(), ("--one-at-a-time",)])
def test_the_first_fault_can_stop_the_run(faulty, flags):
    report = faulty.json(*SHORT[:2], "--seconds=15m", *SHORT[3:], "--stop-on-fault", *flags,
                         status=1, env={"FAULT": "always", "FAULT_CPU": str(CPUS[0])})
    assert [found["verdict"] for found in report["faults"]] == ["this core"]
    assert report["cpus"][1]["reason"] == "stopped by --stop-on-fault"


@pytest.mark.parametrize("text, seconds", [("90s", 90), ("15m", 900), ("8h", 28800),
                                           ("0.5d", 43200), ("1e2", 100), ("0x1d", 29)])
def test_a_time_may_have_a_unit(faulty, text, seconds):
    faulty(*SHORT[:2], "--seconds", text, *SHORT[3:], "--log=soak.log", "--stop-on-fault",
           status=1, env={"FAULT": "always-crash"})
    assert logged()[0] == f"soak begins: seed 1, {seconds} s"


@pytest.mark.parametrize("command", ["soak", "stress"])
@pytest.mark.parametrize("text", ["h", "-1s", "1ms", "8 hours", "1h30m", ""])
def test_any_other_time_is_refused(graypath, command, text):
    assert "--seconds" in graypath.refuses(command, "--seconds", text)


def test_the_report_keeps_the_keys_of_version_1(faulty):
    stored = json.loads((DATA / "version-1" / "soak.json").read_text())
    report = faulty.json(*SHORT, status=1, env=on_one_cpu("always"))
    for old, new in (stored, report), *((stored[key][-1], report[key][-1])
                                        for key in ("paths", "cpus", "faults")):
        assert old.keys() <= new.keys()


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="emulates x86 CPUs")
@pytest.mark.parametrize("cpu", ["Nehalem", "Haswell"])
def test_narrower_vectors_scatter_alike(graypath, cpu):
    other = Command("qemu-x86_64", "-cpu", cpu, *graypath.prefix)
    for radix in (2, 3):
        job = ("verify", "--radix", radix, "--start=77", "--count=5000", "--kernel=portable")
        assert other.json(*job)["scatter"] == graypath.json(*job)["scatter"]
    assert other.json(*SHORT[:3], "--radix=2^31", "--kernel=scalar", "--cpus", FAULTY)["ok"]
