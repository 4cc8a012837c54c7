"""How much memory there is, and what the commands do with too little."""
import pytest
from conftest import Command
from test_threads import V2, mock_system, mount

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
