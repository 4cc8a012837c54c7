import itertools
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
    text = "".join(lines[:-1]).replace("ExampleVendor-1-2-3-0", file.stem)
    file.write_text(seal(change(text)))
    return file


@pytest.fixture
def profile(graypath):
    """It picks portable."""
    return install(graypath, 3)


def rows_of(graypath, radix):
    """By workload and width: the kernel from each size, and the sizes for streaming and threads."""
    auto = graypath.json("kernels", "--radix", radix)["auto"]
    rows = {(row["workload"], str(row["bits"])): ({}, row["stream_from"], row["threads_from"])
            for row in auto["limits"]}
    for row in auto["choices"]:
        rows[row["workload"], str(row["bits"])][0][row["from"]] = row["kernel"]
    return rows


def parse_rows(lines):
    """As rows_of, from rows of version 3."""
    rows = {}
    for workload, bits, *words, _, stream, _, threads in map(str.split, lines):
        stored = dict(zip(map(int, words[::2]), words[1::2]))
        kernels = {size: stored[max(start for start in stored if start <= size)]
                   for size in {1, 4, 8, 16, 64, 256, *stored}}
        rows[workload, bits] = (kernels, *(None if size == "never" else int(size)
                                           for size in (stream, threads)))
    return rows


def mark_groups(text):
    """Gives every row its own size for threads, so that no group can pass for another."""
    sizes = itertools.count(5000)
    return re.sub(r"threads \w+", lambda _: f"threads {next(sizes)}", text)


def named_rows(file, name):
    return [line.split(" ", 1)[1] for line in file.read_text().splitlines()
            if line.startswith(name + " ")]


OLD_CLASSES = {"binary": [2], "small": [3, 5, 11, 12, 40], "medium": [41, 255, 257, 32767],
               "large": [32769, 2**32 - 1], "power": [4, 64, 2**31]}


def test_version_1_opens_whole_and_serves_the_powers_of_two(graypath):
    built_in = rows_of(graypath, 2)
    file = install(graypath, 1, lambda text: mark_groups(text).replace(
        "small array 64" + " portable" * 6,
        "small array 64 scalar portable scalar scalar portable scalar"))
    for name, radices in OLD_CLASSES.items():
        stored = {(workload, bits): (dict(zip((1, 4, 8, 16, 64, 256), kernels)),
                                     built_in[workload, bits][1], int(threads))
                  for workload, bits, *kernels, _, threads in
                  map(str.split, named_rows(file, "small" if name == "power" else name))}
        for radix in radices:
            assert rows_of(graypath, radix) == stored


def test_version_2_opens_whole(graypath):
    file = install(graypath, 2, lambda text: mark_groups(text).replace(
        "power array 32 1 portable", "power array 32 1 portable 32 scalar 67108864 portable"))
    for name, radices in OLD_CLASSES.items():
        for radix in radices:
            assert rows_of(graypath, radix) == parse_rows(named_rows(file, name))


def test_version_3_opens_whole_whatever_its_classes(graypath):
    file = install(graypath, 3, lambda text: mark_groups(text).replace("to 11\n", "to 77\n"))
    lines = file.read_text().splitlines()
    for group, radices in {"powers to 2": [2], "powers to 4294967295": [4, 2**31],
                           "others to 3": [3], "others to 77": [5, 12, 77],
                           "others to 32767": [78, 32767],
                           "others to 4294967295": [32769, 2**32 - 1]}.items():
        for radix in radices:
            assert rows_of(graypath, radix) == parse_rows(lines[lines.index(group) + 1:][:6])


def test_each_radix_and_size_must_have_one_kernel(graypath, profile):
    body = profile.read_text().split("checksum")[0]
    rows = ["", "2 portable ", "1 portable 3 portable ", "1 ", "1 portable 1 scalar ",
            "1 portable 134217728 scalar ", "1 portable stream 0 "]
    for old, new in [*(("range 32 1 portable ", "range 32 " + row) for row in rows),
                     ("others to 11", "others to 3"), ("others to 11", "primes to 11"),
                     ("others to 4294967295", "others to 99999"),
                     ("powers to 4294967295", "powers to 4294967296")]:
        profile.write_text(seal(body.replace(old, new, 1)))
        assert "cannot run" in picks(graypath)[2]["status"], new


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
        assert "Only 1 thread" in graypath("tune", "--dry-run", "--kernel=scalar", **options)
    assert os.listdir() == []


@pytest.mark.parametrize("name", ["p.gz", "p.json", "p.CSV", "p.xz"])
def test_a_profile_is_not_saved_under_another_format_s_name(graypath, name):
    assert "a profile is plain text" in graypath.refuses("tune", env={"GRAYPATH_PROFILE": name})
    assert os.listdir() == []


def test_little_memory_leaves_streaming_as_it_was(faulty):
    def streaming():
        return [row["stream_from"] for row in faulty.json("kernels")["auto"]["limits"]]

    built_in = streaming()
    # Any sound second kernel will do. bmi2 is quickest, as it enters only the powers of two.
    available = {row["name"] for row in faulty.json("kernels")["kernels"] if row["available"]}
    second = "bmi2" if "bmi2" in available else "planted"
    text = faulty("tune", f"--kernel=portable,{second}", "--threads=1",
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
    (lambda text: text.replace("profile 3", "profile 4"), "newer version"),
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
