"""How much memory there is, and what the commands do with too little."""
import csv
import os
import resource

import pytest
from conftest import ROOT, Command
from test_threads import V2, limited, mock_system, mount, shell

V1 = mount("cgroup", "cpu", "/other") + mount("cgroup", "memory")
UNKNOWN = 2**64 - 1
HOST = {"proc/meminfo": "MemTotal: 9 kB\nMemFree: 1 kB\nMemAvailable:    4 kB"}


def group(folder, **files):
    return {f"{folder}/memory.{name}": text for name, text in files.items()}


MEMORY_TREES = [
    ("", "", {}, UNKNOWN),
    ("", "", HOST, 4096),
    (V2, "0::/a", group("cg/a", max="max", high="max", current=5), UNKNOWN),
    (V2, "0::/a", {**HOST, **group("cg/a", max=9000, current=100)}, 4096),
    (V2, "0::/", {**HOST, **group("cg", max=1000, current=100)}, 900),
    (V2, "0::/", group("cg", max=1000, high=700, current=100), 600),
    (V2, "0::/", group("cg", max=0), 0),
    (V2, "0::/", group("cg", max=1000, current=1100), 0),
    (V2, "0::/", group("cg", max=1000, current=900, stat="file 800\nshmem 500\ninactive_file 200\n"
                       "active_file 100\nslab_reclaimable 10"), 410),
    (V2, "0::/", group("cg", max=1000, current=10, stat="inactive_file 20"), 1000),
    (V2, "0::/a/b", {**group("cg/a", max=3000, current=2900), **group("cg/a/b", max=1000)}, 100),
    (V1, "1:memory:/a", group("cg/a", limit_in_bytes=2**63 - 4096, usage_in_bytes=5), UNKNOWN),
    (V1, "2:cpu:/b\n1:memory:/a", {**group("cg/b", limit_in_bytes=1), **group(
        "cg/a", limit_in_bytes=1000, usage_in_bytes=900,
        stat="inactive_file 1\ntotal_inactive_file 200\ntotal_active_file 100")}, 400),
    (V1, "1:memory:/", group("cg", usage_in_bytes=100, stat="hierarchical_memory_limit 500"), 400),
]


@pytest.mark.parametrize("mounts, groups, files, room", MEMORY_TREES)
def test_the_tightest_memory_limit_counts(build, mounts, groups, files, room):
    mock_system(mounts, groups, files)
    assert Command(build / "print_cpu_limits").rows("memory", ".") == [(room,)]
    assert shell.rows("memory_room .") == [(min(room, 2**62),)]


def capped(mib):
    return {"GRAYPATH_MEMORY_MIB": str(mib)}


# The long contest is the first to be reported.
BENCH = ("bench", "--kernel=portable", "--benchmark_repetitions=2",
         "--benchmark_filter=^(array/(portable|memcpy).*/67108864|inverse/portable.*/2048)/")
SMALL_MACHINES = [{"env": capped(1024)}, {"preexec_fn": limited(resource.RLIMIT_AS, 900000 << 10)}]


@pytest.mark.parametrize("machine", SMALL_MACHINES)
def test_bench_times_what_fits_and_names_the_rest(graypath, machine):
    done = graypath.run(*BENCH, "--benchmark_format=csv", "--benchmark_out=run.json", **machine)
    assert done.stderr.count("array at 2^26 points was left out: the batch needs 1089 MiB") == 1
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert rows[0]["error_occurred"] == "true" and float(rows[2]["cycles_per_point"]) > 0
    report = Command(ROOT / "scripts" / "report")
    assert "left out array at 2^26 points" in report("--fail-on-regression", "run.json", "run.json")
    assert "needs 1089 MiB" in report.refuses("--add-cpu", "run.json")


def test_bench_fails_if_nothing_fits(graypath):
    done = graypath.run(*BENCH, "--workload=array", status=2, env=capped(1024))
    assert "needs 1089 MiB" in done.stderr


@pytest.mark.parametrize("command, needs", [
    (BENCH, 64), (("tune", "--dry-run"), 144), (("soak",), 62), (("stress",), 40),
    (("verify", "--count=1", "--threads=2"), 25),
])
def test_too_little_memory_to_start_is_refused_with_the_amount(graypath, command, needs):
    assert f"{command[0]} needs {needs} MiB" in graypath.refuses(*command, env=capped(20))
    for bad in ("1G", "-1", "0.5"):
        assert f"GRAYPATH_MEMORY_MIB={bad}: " in graypath.refuses(*command, env=capped(bad))


def test_checks_take_the_workers_that_fit(graypath, build):
    done = graypath.run("stress", "--seconds=0", "--kernel=scalar", "--threads=9", env=capped(100))
    assert "used 2 of 9 workers" in done.stderr
    cpus = sorted(os.sched_getaffinity(0))[:2]
    done = graypath.run("soak", "--seconds=0", "--radix=2", "--cpus", ",".join(map(str, cpus)),
                        env=capped(100))
    assert ("not all CPUs were tested at once" in done.stderr) == (len(cpus) == 2)
    library = build / "libgraypath.so"
    assert "the check needs" in graypath.refuses("compare", library, library, env=capped(20))
    done = graypath.run("compare", library, library, "--count=16", "--radix=2^16", "--json",
                        "--kernel=scalar", "--threshold=1000", env=capped(100))
    assert "streamed were not checked" in done.stderr and '"all_cases": false' in done.stdout
