"""stress draws alike everywhere, and tells a kernel's faults from what the machine does to it."""
import os
import re
import resource
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from conftest import Command

# The second line of a failure names the batch, and the third its path.
EVERY_CALL_FAILS = {"FAULT": "idle", "FAULT_KERNEL": "all"}


def draws(command, seed, case, *flags):
    done = command.run("stress", "--seed", seed, "--case", case, "--workload=range,array", *flags,
                       status=1, env=EVERY_CALL_FAILS)
    return re.sub(r"kernel \w+", "kernel K", done.stderr[done.stderr.index("graypath: "):])


@pytest.mark.parametrize("seed", [1, 5, 2**64 - 1])
def test_a_seed_draws_the_same_with_any_kernels(graypath, faulty, seed):
    powers_only = [row["name"] for row, in_3 in zip(
        graypath.json("kernels")["kernels"], graypath.json("kernels", "--radix=3")["kernels"])
        if row["available"] and not in_3["available"]]
    for case in range(6):
        wanted = draws(faulty, seed, case, "--kernel=portable")
        for kernels in ["openmp"], ["portable", "openmp"], ["portable", *powers_only]:
            assert draws(faulty, seed, case, "--kernel", ",".join(kernels)) == wanted
        for kernel in powers_only:
            if int(re.search(r"--radix (\d+)", wanted)[1]).bit_count() == 1:
                assert draws(faulty, seed, case, "--kernel", kernel) == wanted
            else:
                assert "no kernel of --kernel covers" in faulty.refuses(
                    "stress", "--seed", seed, "--case", case, "--kernel", kernel)


def test_the_draws_are_the_same_on_every_machine(faulty):
    assert draws(faulty, 5, 1, "--kernel=portable") == (
        "graypath: kernel K, range, 32-bit: at N = 2587221701311343296 expected X,Y = "
        "409451217,1121552423 but got 3885516078,3173414872\n"
        "case 1: kernel K, pairs, 32-bit, 507 points from N = 2587221701311343296, up to 4 "
        "threads\n"
        "replay: graypath stress --seed 5 --case 1 --radix 6 --apply-type sF --gray-type "
        "modular --kernel K --workload range,array\n")


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="emulates x86 CPUs")
@pytest.mark.parametrize("cpu", ["Nehalem", "Haswell", "EPYC-Rome"])
def test_a_seed_draws_the_same_on_other_cpus(faulty, cpu):
    other = Command("qemu-x86_64", "-cpu", cpu, *faulty.prefix)
    for seed in (1, 5):
        kernels = ",".join(row["name"] for row in other.json("kernels")["kernels"][1:]
                           if row["available"] and row["name"] != "planted")
        assert draws(other, seed, 1, "--kernel", kernels) == draws(faulty, seed, 1,
                                                                   "--kernel=portable")


@pytest.mark.parametrize("fault", ["carry", "count"])  # in the fixed list, and in a random case
def test_the_first_failure_is_the_same_for_any_number_of_workers(faulty, fault):
    findings = {faulty.run("stress", "--seed=3", "--seconds=200", "--kernel=planted", "--threads",
                           workers, "--radix=2^16", status=1,
                           env={"FAULT": fault, "FAULT_N": "1305"}).stderr
                for workers in (1, 2, 7)}
    assert len(findings) == 1


@pytest.mark.parametrize("fault", ["spin", "deadlock"])
def test_a_hang_is_a_finding(faulty, fault):
    done = faulty.run("stress", "--seed=1", "--seconds=200", "--kernel=planted", "--threads=1",
                      status=1, env={"FAULT": fault, "GRAYPATH_HANG_SECONDS": "1"})
    assert "kernel planted hung in range, 32-bit" in done.stderr and "replay: " in done.stderr


@pytest.mark.parametrize("fault", ["always", "always-crash"])
def test_a_failure_names_its_cpu(faulty, fault):
    cpu = max(os.sched_getaffinity(0))
    assert f"ran on CPU {cpu}\n" in Command("taskset", "-c", cpu, *faulty.prefix)(
        "stress", "--seed=1", "--seconds=200", "--kernel=planted", status=1, env={"FAULT": fault})


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def running(command, *flags, **env):
    return under_way(command.argv("stress", "--seed=1", "--threads=2", "--seconds=200", *flags), 2,
                     env)


@contextmanager
def under_way(argv, count, env=None):
    """A run that has got under way, and its workers."""
    def prepare():
        os.setpgid(0, 0)
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(argv, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                          env={**os.environ, **(env or {})}, preexec_fn=prepare) as process:
        try:
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            wait_until(lambda: len(children.read_text().split()) == count)
            workers = [int(pid) for pid in children.read_text().split()]
            wait_until(lambda: min(map(cpu_seconds, workers)) >= 0.1)
            yield process, workers
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_a_signal_shows_what_was_finished(graypath, number, send):
    with running(graypath, "--kernel=scalar") as (process, _):
        send(process.pid, number)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (-number, "")
    cases = int(re.search(r"interrupted: (\d+) cases", out)[1])
    assert cases > 0 and f"scalar {cases}\n" in out and "ok" not in out


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGSEGV])
def test_a_worker_killed_from_outside_is_no_finding(graypath, number):
    with running(graypath) as (process, workers):
        os.kill(workers[0], number)
        out, err = process.communicate(timeout=60)
    assert process.returncode == 2 and "from outside" in err and "replay" not in err
    assert "stopped: " in out


@pytest.mark.parametrize("hard, cause", [(1, "limit on CPU time"), (9, "CPU time limit")])
def test_a_limit_on_cpu_time_is_no_finding(graypath, hard, cause):
    assert cause in graypath.refuses(
        "stress", "--seconds=200", "--threads=1", "--kernel=portable",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, hard)))


def test_a_suspended_worker_has_not_hung(graypath):
    with running(graypath, "--kernel=portable", GRAYPATH_HANG_SECONDS="1") as (process, workers):
        os.kill(workers[0], signal.SIGSTOP)
        time.sleep(2)
        before = cpu_seconds(workers[0])
        os.kill(workers[0], signal.SIGCONT)
        wait_until(lambda: cpu_seconds(workers[0]) >= before + 0.2)
        process.terminate()
        assert process.communicate(timeout=60)[1] == ""
    assert process.returncode == -signal.SIGTERM


def test_binding_does_not_crowd_the_workers_onto_one_cpu(graypath):
    with running(graypath, OMP_PROC_BIND="true") as (_, workers):
        assert [os.sched_getaffinity(pid) for pid in workers] == [os.sched_getaffinity(0)] * 2
