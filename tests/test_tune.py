import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import DATA, Command


def picks(command, *flags, **options):
    facts = command.json("kernels", *flags, **options)
    return (facts["auto"]["source"], {choice["kernel"] for choice in facts["auto"]["choices"]},
            facts["profile"])


def seal(body):
    state = 0xcbf29ce484222325
    for byte in body.encode():
        state = (state ^ byte) * 0x100000001b3 % 2**64
    return f"{body}checksum {state:016x}\n"


def install(graypath, version, change=lambda text: text):
    """A stored profile, as if made on this CPU."""
    file = Path(picks(graypath)[2]["file"])
    lines = (DATA / f"version-{version}" / "profile").read_text().splitlines(keepends=True)
    assert seal("".join(lines[:-1])) == "".join(lines)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(seal(change("".join([lines[0], f"cpu {file.stem}\n", *lines[2:-1]]))))
    return file


@pytest.fixture(params=[1, 2])
def profile(graypath, request):
    """It picks portable."""
    return install(graypath, request.param)


def row_of(graypath, radix, workload, bits):
    """The kernel from each size, and the sizes for streaming and threads."""
    auto = graypath.json("kernels", "--radix", radix)["auto"]
    assert auto["source"] == "profile"
    choices, [limits] = ([row for row in auto[key] if (row["workload"], row["bits"]) ==
                          (workload, bits)] for key in ("choices", "limits"))
    return ({row["from"]: row["kernel"] for row in choices}, limits["stream_from"],
            limits["threads_from"])


def test_version_1_opens_whole_and_serves_the_powers_of_two(graypath):
    streaming = {(row["workload"], row["bits"]): row["stream_from"]
                 for row in graypath.json("kernels")["auto"]["limits"]}
    kernels = "scalar portable scalar scalar portable scalar"
    file = install(graypath, 1, lambda text: text.replace(
        "small array 64" + " portable" * 6, "small array 64 " + kernels))
    radices = {"binary": [2], "small": [10, 4, 65536], "medium": [1000], "large": [100003]}
    for line in file.read_text().splitlines()[2:-1]:
        name, workload, bits, *stored, _, threads = line.split()
        for radix in radices[name]:
            assert row_of(graypath, radix, workload, int(bits)) == (
                dict(zip((1, 4, 8, 16, 64, 256), stored)), streaming[workload, int(bits)],
                int(threads))


def test_version_2_opens_whole(graypath):
    file = install(graypath, 2, lambda text: text.replace(
        "power array 32 1 portable", "power array 32 1 portable 32 scalar 67108864 portable"))
    radices = {"binary": 2, "small": 10, "medium": 1000, "large": 100003, "power": 2**20}
    for line in file.read_text().splitlines()[2:-1]:
        name, workload, bits, *stored, _, stream, _, threads = line.split()
        kernels, *limits = row_of(graypath, radices[name], workload, int(bits))
        assert dict(zip(map(int, stored[::2]), stored[1::2])).items() <= kernels.items()
        assert limits == [None if size == "never" else int(size) for size in (stream, threads)]
    assert row_of(graypath, 8, "array", 32)[0] == {
        1: "portable", 4: "portable", 8: "portable", 16: "portable", 32: "scalar", 64: "scalar",
        256: "scalar", 2**26: "portable"}


@pytest.mark.parametrize("row", ["", "2 portable ", "1 portable 3 portable ", "1 ",
                                 "1 portable 1 scalar ", "1 portable 134217728 scalar ",
                                 "1 portable stream 0 "])
def test_a_row_must_give_each_size_one_kernel(graypath, row):
    install(graypath, 2, lambda text: text.replace("range 32 1 portable ", "range 32 " + row, 1))
    assert "cannot run" in picks(graypath)[2]["status"]


def test_auto_follows_what_tune_saves(graypath):
    assert picks(graypath)[0] == "built-in ranking"
    assert "Saved" in graypath("tune", "--kernel=portable")
    for radix in (2, 3, 1000, 10**6, 2**20):
        assert picks(graypath, "--radix", radix)[:2] == ("profile", {"portable"})
    assert len(os.listdir("config/graypath")) == 1


def test_a_dry_run_saves_nothing_and_respects_the_cpu_limits(graypath):
    one_cpu = {min(os.sched_getaffinity(0))}
    for options in ({"env": {"OMP_NUM_THREADS": "1"}},
                    {"preexec_fn": lambda: os.sched_setaffinity(0, one_cpu)}):
        assert "Only 1 thread" in graypath("tune", "--dry-run", "--kernel=portable", **options)
    assert os.listdir() == []


@pytest.mark.parametrize("name", ["p.gz", "p.json", "p.CSV", "p.xz"])
def test_a_profile_is_not_saved_under_another_format_s_name(graypath, name):
    assert "a profile is plain text" in graypath.refuses("tune", env={"GRAYPATH_PROFILE": name})
    assert os.listdir() == []


def test_little_memory_leaves_streaming_as_it_was(faulty):
    def streaming():
        return [row["stream_from"] for row in faulty.json("kernels")["auto"]["limits"]]

    built_in = streaming()
    text = faulty("tune", "--kernel=portable,planted", "--threads=1",  # a sound second kernel
                  env={"GRAYPATH_MEMORY_MIB": "150"})
    assert "built-in size for range: the batch needs 321 MiB" in text
    assert "built-in size for inverse: the batch needs 577 MiB" in text
    assert picks(faulty)[0] == "profile" and streaming() == built_in


def test_a_wrong_kernel_is_never_chosen_however_fast(faulty):
    env = {"FAULT": "idle"}
    assert picks(faulty, env=env)[1] == {"planted"}
    done = faulty.run("tune", "--threads=1", "--kernel=portable,planted", status=1, env=env)
    assert "not chosen: kernel planted" in done.stderr
    source, kernels, facts = picks(faulty, env=env)
    assert source == "profile" and "planted" not in Path(facts["file"]).read_text()
    assert faulty("xy", 123, env=env) == "12 1\n"


@pytest.mark.parametrize("damage, reason", [
    (lambda text: "", "empty"), (lambda text: text[:300], "cut off"),
    (lambda text: text.replace("portable", "scalar", 1), "edited"),
    (lambda text: re.sub("profile [12]", "profile 3", text), "newer version"),
    (lambda text: "\0" * 100000, "not a graypath profile"),
    (lambda text: (DATA / "version-1" / "profile").read_text(), "another CPU"),
    (lambda text: seal(text[:text.index("checksum")].replace("portable", "abacus")), "cannot run"),
])
def test_a_bad_profile_changes_nothing_and_is_explained(graypath, profile, damage, reason):
    assert picks(graypath)[:2] == ("profile", {"portable"})
    profile.write_text(damage(profile.read_text()))
    assert picks(graypath)[0] == "built-in ranking"
    assert reason in graypath("kernels")
    assert graypath("xy", 123) == "12 1\n"


def test_a_fifo_or_folder_is_no_profile(graypath):
    os.mkfifo("fifo")
    for name in ("fifo", "."):
        assert "not a readable file" in graypath("kernels", env={"GRAYPATH_PROFILE": name})


def test_another_cpus_profile_is_not_replaced(graypath):
    shutil.copy(DATA / "version-1" / "profile", "theirs")
    assert "another CPU" in graypath.refuses("tune", env={"GRAYPATH_PROFILE": "theirs"})
    assert Path("theirs").read_text() == (DATA / "version-1" / "profile").read_text()


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="emulates x86 CPUs")
def test_each_cpu_has_its_own_profile(graypath, profile):
    older = Command("qemu-x86_64", "-cpu", "Nehalem", *graypath.prefix)
    assert picks(older)[2]["file"] != str(profile)
    assert "another CPU" in picks(older, env={"GRAYPATH_PROFILE": str(profile)})[2]["status"]


def test_a_set_gid_program_ignores_the_environment(graypath, profile):
    if os.geteuid() != 0 or os.statvfs(".").f_flag & os.ST_NOSUID:
        pytest.skip("needs root, and a file system that honours set-gid")
    shutil.copy(graypath.prefix[0], "privileged")
    subprocess.run("chgrp 12345 privileged && chmod g+s privileged", shell=True, check=True)
    env = {"GRAYPATH_KERNEL": "scalar", "GRAYPATH_PROFILE": str(profile)}
    source, _, facts = picks(Command("./privileged"), env=env)
    assert (source, facts["file"]) == ("built-in ranking", None)
