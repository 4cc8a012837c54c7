"""Real ranks, on this machine, over shared memory and loopback."""
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import Command
from report import mpi
from test_verify import LONG, wait_for_state

JOB = ("verify", "--radix=3", "--start=12345", "--count=3e6")


def mpirun(*words, transport="vader"):
    return Command(*mpi.launcher(transport), "--oversubscribe",
                   "--mca", "mpi_yield_when_idle", "1", *words)


def test_ranks_see_only_loopback():
    if not mpi.private_network():
        pytest.skip("needs the right to make a network namespace")
    links = mpirun("-np", 1)("ip", "-color=never", "-oneline", "link", "show", "up")
    assert [line.split()[1] for line in links.splitlines()] == ["lo:"]


def test_without_a_private_network_ranks_still_use_loopback(build):
    exposed = Command(*mpi.mpirun("tcp"), "--oversubscribe", "-np", 2)
    servers = re.findall(r"^PMIX_SERVER_URI.*://(.*):", exposed("env"), re.M)
    assert set(servers) == {"127.0.0.1"}
    assert exposed.json(build / "graypath-mpi", *JOB)["ok"]


@pytest.mark.parametrize("ranks, transport", [(1, "vader"), (2, "vader"), (3, "tcp")])
def test_ranks_give_the_result_of_one_process(graypath, build, ranks, transport):
    alone = graypath.json(*JOB)
    together = mpirun("-np", ranks, build / "graypath-mpi", transport=transport).json(*JOB)
    assert all(together[key] == alone[key] for key in ("ok", "digest", "count", "kernels",
                                                       "scatter"))


def test_ranks_may_have_different_kernels(graypath, build):
    def with_flags(first, second):
        """A flag for each of two ranks. Open MPI 5.0.7 crashes on its own syntax for that, `:`."""
        script = (f'if [ "$OMPI_COMM_WORLD_RANK" = 0 ]; then exec "$@" {first}; fi; '
                  f'exec "$@" {second}')
        return mpirun("-np", 2, "sh", "-c", script, "sh", build / "graypath-mpi", *JOB, "--json")

    result = json.loads(with_flags("--kernel=portable", "--kernel=openmp")())
    points = [int(row["points"]) for row in result["kernels"] if row["workload"] == "inverse"]
    assert len(points) == 2 and sum(points) == 3000000
    assert result["digest"] == graypath.json(*JOB)["digest"]
    refusal = with_flags("", "--apply-type=sT").run(status=2).stderr
    assert "rank 1: its options differ" in refusal


def test_a_mismatch_names_host_rank_and_n(build):
    done = mpirun("-np", 2, build / "graypath-mpi-faulty").run(
        "verify", "--count=1e6", status=1, env={"FAULT": "bit", "FAULT_N": "40000"})
    assert f"host {os.uname().nodename}, rank 1: kernel planted" in done.stderr
    assert "N = 40000 " in done.stderr


def test_bad_usage_is_reported_once(build):
    done = mpirun("-np", 2, build / "graypath-mpi").run("verify", "--count=x", status=2)
    assert done.stderr.count("is not a number") == 1


def test_a_lost_rank_fails_the_job_and_the_state_resumes(graypath, build):
    checked = 0
    for ranks in (2, 3):
        job = mpirun("-np", ranks, build / "graypath-mpi").argv(*LONG, "--threads=1")
        process = subprocess.Popen(job, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        checked = int(wait_for_state(process, checked + 1)["checked"])
        children = [child for file in Path(f"/proc/{process.pid}/task").glob("*/children")
                    for child in file.read_text().split()]
        os.kill(int(children[-1]), signal.SIGKILL)
        assert process.wait(timeout=60) != 0 and b"digest" not in process.stdout.read()
    state = json.loads(Path("state.json").read_text())
    graypath("verify", "--count", state["checked"], "--kernel=auto", "--workload=range",
             "--expect", state["digest"])


def test_the_plain_command_does_not_link_mpi(graypath):
    assert "libmpi" not in Command("ldd")(*graypath.prefix)
