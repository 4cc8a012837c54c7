"""How many threads the commands take, and what they do on a machine with too little room."""
import os
import resource
import shutil
import tempfile
from pathlib import Path

import pytest
from conftest import ROOT, Command

CPUS = sorted(os.sched_getaffinity(0))
WRONG_AT_0 = {"FAULT": "bit"}
# Runs a line as one of the scripts would.
shell = Command("bash", "-euo", "pipefail", "-c", 'source "$0"; eval "$1"',
                ROOT / "scripts" / "common.sh")


@pytest.fixture(autouse=True)
def no_openmp_settings(monkeypatch):
    for name in list(os.environ):
        if name.startswith(("OMP_", "GOMP_", "KMP_")) and name != "OMP_WAIT_POLICY":
            monkeypatch.delenv(name)


@pytest.fixture(scope="module")
def limits(build):
    return Command(build / "print_cpu_limits")


def mount(kind, options, point="/cg", top="/"):
    return f"31 22 0:28 {top} {point} rw shared:9 - {kind} {kind} rw,{options}\n"


V2 = mount("ext4", "x", "/") + mount("cgroup2", "nsdelegate")
V1 = mount("cgroup", "cpuset", "/other") + mount("cgroup", "cpu,cpuacct")


def mock_system(mounts, groups, files):
    for name, text in {"proc/self/mountinfo": mounts, "proc/self/cgroup": groups, **files}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(f"{text}\n")


def cfs(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100000}


@pytest.mark.parametrize("mounts, groups, files, cpus, group", [
    (V2, "0::/", {"cg/cpu.max": "200000 100000"}, 2, "cg"),
    (V2, "0::/a", {"cg/a/cpu.max": "max 100000"}, 0, None),
    (V2, "0::/a", {"cg/a/cpu.max": "250000 100000"}, 3, "cg/a"),
    (V2, "0::/a:b", {"cg/a:b/cpu.max": "1000 100000"}, 1, "cg/a:b"),
    (V2, "0::/a/b/c", {"cg/a/cpu.max": "100 50", "cg/a/b/c/cpu.max": "400 50"}, 2, "cg/a"),
    (V2, "0::/a/b", {"cg/a/cpu.max": "400 50", "cg/a/b/cpu.max": "100 50"}, 2, "cg/a/b"),
    (V2, "0::/a/b", {"cg/a/cpu.max": "100 50", "cg/a/b/cpu.max": "100 50"}, 2, "cg/a"),
    (V2, "0::/a", {"cg/b/cpu.max": "1 1", "cpu.max": "1 1"}, 0, None),
    (V2, "0::/../a", {"cg/cpu.max": "1 1"}, 0, None),
    (V2, "0::/a", {"cg/a/cpu.max": "5 0", "cg/cpu.max": ""}, 0, None),
    (mount("cgroup2", "x", r"/c\040g"), "0::/", {"c g/cpu.max": "3 1"}, 3, "c g"),
    (V1, "3:cpuset:/b\n2:cpu,cpuacct:/a", {**cfs("cg/a", 300000), **cfs("cg/b", 1)}, 3, "cg/a"),
    (V1, "2:cpu,cpuacct:/a/b", {**cfs("cg/a/b", -1), **cfs("cg/a", 150000)}, 2, "cg/a"),
    (V1, "2:cpu,cpuacct:/", {**cfs("cg", -1), **cfs("other", 1)}, 0, None),
    (mount("cgroup", "cpu", top="/box"), "1:cpu:/box/a", cfs("cg/a", 400000), 4, "cg/a"),
    (mount("cgroup", "cpu", top="/box"), "1:cpu:/boxes", cfs("cg", 400000), 0, None),
    (mount("cgroup2", "x", "/new") + V1, "1:cpu:/a\n0::/b", cfs("cg/a", 500000), 5, "cg/a"),
    ("\n - \n1 2 - cgroup2\n", "nonsense", {}, 0, None),
])
def test_the_tightest_cgroup_quota_counts(limits, mounts, groups, files, cpus, group):
    mock_system(mounts, groups, files)
    assert limits.rows("quota", ".") == [(cpus, os.stat(group).st_ino if group else 0)]
    assert shell.rows("env() { echo 64; }; cpu_count .") == [(cpus or 64,)]  # for nproc


@pytest.mark.parametrize("processes, shares", [
    ("ff:0:0", [8]), ("ff:3:1", [3]), ("3:8:1", [2]),
    ("ff:0:0 ff:0:0 ff:0:0", [3, 3, 2]), ("0f:0:0 f0:0:0", [4, 4]), ("3:0:0 1:0:0", [1, 1]),
    ("3:0:0 3:0:0 3:0:0", [1, 1, 1]), ("ffff:5:1 ffff:5:1", [3, 2]), ("ffff:5:1 ffff:5:2", [5, 5]),
])
def test_processes_divide_the_cpus_and_quota_that_they_share(limits, processes, shares):
    assert [share for share, in limits.rows("shares", *processes.split())] == shares


@pytest.mark.parametrize("bind", ["false", "true"])
def test_a_thread_can_be_pinned_to_each_allowed_cpu(limits, bind):
    assert limits.rows("pin", env={"OMP_PROC_BIND": bind}) == [(cpu, cpu) for cpu in CPUS]


def threads_of_verify(command, *flags, env=None, **options):
    """The command that reproduces a mismatch ends with the threads of the run."""
    result = command.json("verify", "--count=9", *flags, status=1,
                          env={**WRONG_AT_0, **(env or {})}, **options)
    return int(result["mismatch"]["reproduce"].split()[-1])


def test_the_default_follows_affinity_unless_the_user_says(faulty):
    pinned = Command("taskset", "-c", CPUS[0], *faulty.prefix)
    assert threads_of_verify(pinned) == threads_of_verify(pinned, "--threads=0") == 1
    assert threads_of_verify(pinned, env={"OMP_NUM_THREADS": "3"}) == 3
    assert threads_of_verify(pinned, "--threads=5", env={"OMP_NUM_THREADS": "3"}) == 5
    assert threads_of_verify(faulty, env={"OMP_PROC_BIND": "true"}) == threads_of_verify(faulty)


def test_ranks_on_one_host_share_its_cpus(build):
    from test_mpi import mpirun
    two_cpus = ",".join(map(str, CPUS[:2]))
    ranks = mpirun("--bind-to", "none", "-np", 2, "taskset", "-c", two_cpus,
                   build / "graypath-mpi-faulty")
    assert threads_of_verify(ranks) == 1
    assert threads_of_verify(ranks, env={"OMP_NUM_THREADS": "2"}) == 2


def test_only_real_threads_are_claimed(graypath, faulty):
    one = {"OMP_THREAD_LIMIT": "1"}
    assert "Only 1 thread" in graypath("tune", "--dry-run", "--kernel=portable", "--threads=2",
                                       env=one)
    for env, most in (one, 1), ({"OMP_THREAD_LIMIT": "3"}, 3), ({"OMP_MAX_ACTIVE_LEVELS": "0"}, 1):
        done = graypath.run("bench", "--suite=main,threads", "--threads=4",
                            "--benchmark_list_tests", env=env)
        assert f"using {most} of 4 threads" in done.stderr
        assert most == max(int(part.split(":")[1]) for part in done.stdout.replace("\n", "/")
                           .split("/") if part.startswith("threads:"))
    assert "threaded" not in graypath("stress", "--seed=1", "--seconds=0.2", "--kernel=openmp",
                                      env=one)
    # On one CPU a dynamic team would have no second thread, and so not show this fault.
    pinned = Command("taskset", "-c", CPUS[0], *faulty.prefix)
    assert threads_of_verify(pinned, "--threads=2",
                             env={"FAULT": "one-thread", "OMP_DYNAMIC": "true"}) == 2


THREADED = [
    "verify --count=3e5 --json", "xy --count=1e5 --kernel=openmp", "n 3 4 --kernel=openmp",
    "bench --kernel=openmp --benchmark_filter=^range/openmp/.*/32768/ --benchmark_repetitions=1",
]


def limited(what, most):
    def apply():
        resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, 8 << 20))
        resource.setrlimit(what, (most, most))
    return apply


@pytest.fixture(scope="module")
def unprivileged(graypath):
    """The command and the options to run it as a user to whom the limit on processes applies."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        copy = shutil.copy(graypath.prefix[0], folder)
        user = {"user": 2**30 + os.getpid()} if os.geteuid() == 0 else {}
        try:
            Command(copy)("--version", **user)
        except OSError:
            pytest.skip("cannot run a program as another user")
        yield Command(copy), user


def assert_carries_on(graypath, command, done):
    assert " of 128 threads: memory or processes are limited" in done.stderr
    if command.startswith("verify"):
        assert graypath.json(*command.split()[:2])["digest"] in done.stdout
    elif not command.startswith("bench"):
        assert done.stdout == graypath(*command.split())
    assert "threads:128" not in done.stdout


@pytest.mark.parametrize("command", THREADED)
@pytest.mark.parametrize("env", [{}, {"OMP_STACKSIZE": "100 m"}])
def test_little_memory_means_fewer_threads(graypath, command, env):
    done = graypath.run(*command.split(), "--threads=128", env=env,
                        preexec_fn=limited(resource.RLIMIT_AS, 500000 << 10))
    assert_carries_on(graypath, command, done)


@pytest.mark.parametrize("command", THREADED)
@pytest.mark.parametrize("most", [1, 20])
def test_few_processes_mean_fewer_threads(graypath, unprivileged, command, most):
    program, user = unprivileged
    done = program.run(*command.split(), "--threads=128", **user,
                       preexec_fn=limited(resource.RLIMIT_NPROC, most))
    assert_carries_on(graypath, command, done)


def test_tune_and_stress_with_no_process_to_spare(unprivileged):
    program, user = unprivileged
    options = {"preexec_fn": limited(resource.RLIMIT_NPROC, 1), **user}
    assert "Only 1 thread" in program("tune", "--dry-run", "--kernel=portable", **options)
    assert "cannot start a worker" in program.refuses("stress", **options)
    done = program.run("soak", "--radix=2", status=2, **options)
    assert done.stderr.count("cannot start a worker") == len(CPUS)
    assert done.stdout.count("not tested") == len(CPUS)


def test_soak_lets_cpus_take_turns_if_processes_are_few(unprivileged):
    program, user = unprivileged
    if not user or len(CPUS) < 2:
        pytest.skip("needs two CPUs, and root for a user with no other processes")
    done = program.run("soak", "--radix=2", "--seconds=0.1", f"--cpus={CPUS[0]},{CPUS[1]}", **user,
                       preexec_fn=limited(resource.RLIMIT_NPROC, 2))
    assert "not all CPUs were tested at once" in done.stderr and "ok: 2 of 2" in done.stdout


def test_soak_with_too_little_memory_tests_no_cpu(graypath):
    done = graypath.run("soak", "--radix=2", status=2,
                        preexec_fn=limited(resource.RLIMIT_AS, 48 << 20))
    assert "needs 54 MiB" in done.stderr and done.stdout.count("not tested") == len(CPUS)


def test_stress_takes_the_workers_that_fit(unprivileged):
    program, user = unprivileged
    if not user:
        pytest.skip("needs root, for a user with no other processes")
    done = program.run("stress", "--seconds=0.3", "--threads=128", "--kernel=portable", **user,
                       preexec_fn=limited(resource.RLIMIT_NPROC, 21))
    assert "used 10 of 128 workers" in done.stderr and "ok: " in done.stdout


@pytest.mark.parametrize("command", [*THREADED, "stress --seconds=0.1"])
def test_a_runtime_that_gives_up_is_an_error_and_no_finding(graypath, command):
    """Both runtimes read GOMP_STACKSIZE, which the count of threads that fit does not foresee."""
    done = graypath.run(*command.split(), "--threads=2", status=2, env={"GOMP_STACKSIZE": "900M"},
                        preexec_fn=limited(resource.RLIMIT_AS, 500000 << 10))
    assert "a runtime library ended the process" in done.stderr
