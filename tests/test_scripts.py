"""The scripts on small machines, and on systems that lack something. Programs are mocked."""
import os
import shutil
from pathlib import Path

import pytest
from conftest import DATA, ROOT, Command
from test_threads import shell

need = Command(ROOT / "scripts" / "need")


@pytest.fixture
def mock(monkeypatch):
    """Puts a shell script first on PATH."""
    def add(name, text):
        Path("bin", name).write_text(f"#!/bin/sh\n{text}\n")
        Path("bin", name).chmod(0o755)

    os.mkdir("bin")
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")
    return add


def system(name):
    Path("os-release").write_text(f'PRETTY_NAME="{name}"\n')
    return {"OS_RELEASE": "os-release"}


def test_the_count_of_cpus_follows_affinity():
    pinned = Command("taskset", "-c", min(os.sched_getaffinity(0)), *shell.prefix)
    assert pinned("cpu_count", env={"OMP_NUM_THREADS": "9"}) == "1\n"


def test_a_build_takes_the_jobs_that_fit(mock):
    mock("cmake", 'echo "$@"')
    for mib, jobs in (1024, 3), (300, 1), (10**30, 4):
        shell("cpu_count() { echo 4; }; memory_room() { echo $((1 << 40)); }; build out",
              env={"GRAYPATH_MEMORY_MIB": str(mib)})
        assert Path("out/build.log").read_text().endswith(f" -j {jobs}\n")
    for mib, reason in ("299", "the build needs 300 MiB of memory, and 299"), ("1G", "=1G: not a"):
        assert reason in shell.refuses("build out", env={"GRAYPATH_MEMORY_MIB": mib})


@pytest.mark.parametrize("flag", ["--add-cpu", "--results"])
def test_a_run_that_is_kept_needs_room_for_every_size(flag):
    assert f"{flag} needs 1200 MiB" in Command(ROOT / "scripts" / "run").refuses(
        flag, env={"GRAYPATH_MEMORY_MIB": "1024"})


@pytest.mark.parametrize("words", [["--force"], ["--add-cpu", "--results"], ["--tune"]])
def test_a_run_refuses_flags_that_do_not_go_together(words):
    assert "--results" in Command(ROOT / "scripts" / "run").run(*words, status=2).stderr


@pytest.mark.parametrize("words, kept", [([], False), (["--add-cpu", "--force"], True)])
def test_a_run_that_is_kept_follows_no_profile_and_no_kernel(mock, words, kept):
    """On a copy of the script, whose other programs only say how they were called."""
    for folder in "scripts", "build":
        os.mkdir(folder)
    for name in "run", "common.sh", "limits.sh":
        shutil.copy(ROOT / "scripts" / name, "scripts")
    with open("scripts/limits.sh", "a") as limits:
        limits.write("memory_room() { echo $((1 << 40)); }\n")
    for name in "cmake", "../scripts/setup", "../scripts/verify-spread":
        mock(name, "echo")
    mock("../scripts/report", 'echo "report $*"')
    mock("../build/graypath", 'echo "$1 $GRAYPATH_PROFILE $GRAYPATH_KERNEL" >>called')
    text = Command("scripts/run")(*words, env={"GRAYPATH_PROFILE": "own", "GRAYPATH_KERNEL": "x"})
    assert Path("called").read_text() == ("bench /dev/null \n" if kept else "bench own x\n")
    assert ("report --add-cpu --force " in text) == kept


def test_a_report_writes_nothing_under_home(monkeypatch):
    for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME", "MPLCONFIGDIR"):
        monkeypatch.delenv(name, raising=False)
    os.mkdir("home")
    Command(ROOT / "scripts" / "report")(DATA / "version-1" / "bench.json",
                                         env={"HOME": os.path.abspath("home")})
    assert os.listdir("home") == []


def test_a_tmpdir_that_cannot_run_programs_is_replaced(mock):
    os.mkdir("given")
    ask = "root=$PWD TMPDIR=given; export TMPDIR; use_runnable_tmpdir; mktemp"
    assert shell(ask).startswith("given/")
    mock("chmod", "true")  # the trial program is then refused, as under noexec
    assert shell(ask).startswith(f"{os.getcwd()}/build/tmp/")


@pytest.mark.parametrize("ability, program, name", [
    ("simde", "cc", "SIMDe"), ("qemu-avx2", "qemu-x86_64", "QEMU"),
    ("sanitizers", "clang", "Clang")])
def test_a_missing_ability_is_a_skip_except_on_debian_12(mock, monkeypatch, ability, program, name):
    monkeypatch.delenv("CC", raising=False)
    mock(program, "true")
    assert need(ability, "echo", "ran") == "ran\n"
    mock(program, "false")
    assert need(ability, "echo", "ran", status=77,
                env=system("Ubuntu 22.04.5 LTS")).startswith(f"skipped: {name} ")
    assert name in need.refuses(ability, env=system("Debian GNU/Linux 12 (bookworm)"))


@pytest.mark.parametrize("offered", [False, True])
def test_setup_asks_for_the_clang_runtime_only_where_it_is_a_package(mock, offered):
    mock("dpkg-query", 'case $4 in libclang-rt-dev | file) ;; *) echo installed ;; esac')
    mock("apt-cache", "echo 14.0" if offered else "true")
    mock("apt-get", 'echo "$@" >asked')
    mock("sudo", 'exec "$@"')
    Command(ROOT / "scripts" / "setup")("test")
    assert Path("asked").read_text().endswith(f"recommends{' libclang-rt-dev' * offered} file\n")


@pytest.fixture
def only_mocked_clangs(mock, monkeypatch):
    """clang is version 14, and PATH has no clang-N but those that a test adds."""
    for name in ("bash cat chmod dirname env grep mkdir mktemp rm sed sort tail tee uname "
                 "basename").split():
        Path("bin", name).symlink_to(shutil.which(name))
    monkeypatch.setenv("PATH", str(Path("bin").resolve()))
    mock("clang", "echo 14")


@pytest.mark.parametrize("offered, broken, asked", [
    ("9 14 19 22 tidy-23", "", "22"), ("14 19 22", "22", "22 19"), ("14 22", "22", "22"),
    ("13 14", "", ""), ("", "", "")])
def test_setup_installs_the_newest_clang_that_it_can(mock, only_mocked_clangs, offered, broken,
                                                     asked):
    mock("apt-cache", f"for end in {offered}; do echo clang-$end; done")
    mock("apt-get", f'echo "${{5#clang-}}" >>asked; [ "$5" != clang-{broken} ]')
    mock("sudo", 'exec "$@"')
    Path("asked").touch()
    Command(ROOT / "scripts" / "setup")("newest-clang")
    assert Path("asked").read_text().split() == asked.split()


NEWER = "Clang 99 is newer than any that the prover was tried with"


@pytest.mark.parametrize("part", ["proof", "newest-clang"])
@pytest.mark.parametrize("said, status, outcome", [
    ("ok", 0, 0), (NEWER, 2, 0), ("UNDECIDED", 2, 2), ("WRONG", 1, 1)])
def test_only_what_a_newer_clang_has_added_is_skipped(mock, only_mocked_clangs, part, said, status,
                                                      outcome):
    shutil.copytree(ROOT / "scripts", "scripts")
    with open("scripts/common.sh", "a") as common:
        common.write("python_with() { echo python; }\n")
    mock("../scripts/setup", "true")
    mock("../scripts/prove", f'echo "$*"; echo {said}; exit {status}')
    assert "no Clang here that is newer" in Command("scripts/test")("newest-clang")
    mock("clang-99", "true")
    text = Command("scripts/test")(part, status=outcome)
    assert (f"skipped: {NEWER}" in text) == (said == NEWER)
    assert ("--clang clang-99 " in text) == (part == "newest-clang")
