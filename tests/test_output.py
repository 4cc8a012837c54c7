"""Output loses nothing, whichever command writes it."""
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import ROOT, Command
from test_data import NUMBERS, POINTS, saved

REPORT = ("import sys; from pathlib import Path; sys.path.insert(0, sys.argv[1]); import files; "
          "files.replace(Path(sys.argv[2]), '12 1')")


@pytest.fixture(params=["command", "report"])
def write(request, graypath):
    """Writes 12 1 to a name."""
    if request.param == "command":
        return lambda name, **options: graypath.run("xy", 123, "--output", name, **options)
    script = Command(sys.executable, "-B", "-c", REPORT, ROOT / "bench" / "report")
    return script.run


def content(name):
    return Path(name).read_text().strip()


@pytest.mark.parametrize("command, cause", [
    ("xy 7.25", "whole number"), ("xy 2^200", "64 bits"), ("n 2^32 0", "64 bits"),
    ("xy --radix 10 --width 32 1 9e18", "point 2"),
    ("xy --radix 3 --width 32 --start 3^40 --count 1", "--width 32"),
    ("xy --input bad.txt", "bad.txt:2"), ("xy --input bad.raw", "row 2: the data is cut off"),
])
def test_a_failure_leaves_the_old_output(graypath, command, cause):
    saved("1\nx\n", "bad.txt"), saved("123456789", "bad.raw"), saved("good", "out.npy")
    assert cause in graypath.refuses(*command.split(), "--output=out.npy")
    assert Path("out.npy").read_text() == "good"
    assert sorted(os.listdir()) == ["bad.raw", "bad.txt", "out.npy"]


def test_a_full_disk_leaves_the_old_output(graypath):
    saved("good", "out.txt")
    assert "cannot write out.txt" in graypath.refuses(
        "xy", "--count=1e6", "--output=out.txt",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    assert Path("out.txt").read_text() == "good" and os.listdir() == ["out.txt"]
    assert "No space left" in graypath.refuses("xy", 1, "--output=/dev/full")


def test_a_signal_leaves_the_old_output(graypath):
    saved("good", "out.txt")
    with subprocess.Popen(graypath.argv("xy", "--input=-", "--output=out.txt"),
                          stdin=subprocess.PIPE) as process:
        process.stdin.write(b"12345\n")
        process.stdin.flush()
        while process.poll() is None and not any(
                file.stat().st_size for file in Path().glob("out.txt.*")):
            time.sleep(0.01)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert Path("out.txt").read_text() == "good" and os.listdir() == ["out.txt"]


def test_output_may_replace_its_input_and_keeps_links_and_modes(graypath):
    os.chmod(saved(NUMBERS, "real.txt"), 0o640)
    os.symlink("real.txt", "link.txt")
    graypath("xy", "--input=link.txt", "--output=link.txt")
    assert Path("real.txt").read_text() == POINTS and Path("link.txt").is_symlink()
    assert os.stat("real.txt").st_mode & 0o777 == 0o640


@pytest.mark.parametrize("name", [
    "/dev/stdout", "/dev/fd/1", "/dev/fd/{fd}", "/proc/self/fd/{fd}", "/proc/thread-self/fd/{fd}",
    "/proc/{pid}/fd/{fd}", "/dev//fd/./{fd}", "link", "folder/{fd}"])
def test_an_open_descriptor_is_appended_to(write, name):
    os.symlink("/dev/stdout", "link")
    os.symlink("/dev/fd", "folder")
    with open(saved("old\n", "log"), "a") as log:
        write(name.format(fd=log.fileno(), pid=os.getpid()), stdout=log, pass_fds=[log.fileno()])
    assert content("log") == "old\n12 1"


def test_a_descriptor_keeps_its_position(graypath):
    script = '{ echo a >&2; "$0" xy 123 --output /dev/stderr; echo b >&2; } 2>log'
    Command("sh", "-c", script).run(*graypath.argv())
    assert content("log") == "a\n12 1\nb"


def test_a_descriptor_that_is_not_for_writing_is_refused(graypath):
    with open(saved(NUMBERS)) as numbers:
        assert "descriptor" in graypath.refuses("xy", 1, "--output=/dev/stdin", stdin=numbers)
    assert "descriptor" in graypath.refuses("xy", "--input=in.csv", "--output=/dev/fd/3")
    with open("in.csv", "a") as numbers:
        assert "also the output" in graypath.refuses("xy", "--input=in.csv", "--format=csv",
                                                     stdout=numbers)
    assert Path("in.csv").read_text() == NUMBERS


def test_a_chain_of_dangling_links_is_followed(write):
    os.mkdir("sub")
    os.symlink("sub/second", "first")
    os.symlink("real", "sub/second")
    write("first")
    assert content("sub/real") == "12 1"
    assert os.path.islink("first") and os.path.islink("sub/second")


def test_a_link_that_leads_nowhere_stays(graypath):
    os.symlink("loop", "loop")
    os.symlink("missing/file", "lost")
    for name in ("loop", "lost"):
        assert f"cannot write {name}" in graypath.refuses("xy", 1, "--output", name)
        assert os.path.islink(name)


@pytest.mark.parametrize("name", ["n" * 250, "n" * 255, "x" + "é" * 127],
                         ids=["250", "255", "UTF-8"])
def test_a_long_name_is_written_and_replaced(write, name):
    write(name)
    write(name)
    assert content(name) == "12 1" and os.listdir() == [name]


@pytest.mark.parametrize("old", ["", "longer than the new content"])
def test_hard_links_stay_one_file(write, old):
    os.link(saved(old, "one"), "two")
    write("one")
    assert content("two") == "12 1" and os.path.samefile("one", "two")
    assert sorted(os.listdir()) == ["one", "two"]


def test_a_failure_leaves_hard_links_as_they_were(graypath):
    os.link(saved("good", "one"), "two")
    graypath.refuses("xy", "--input=-", "--output=one", input="1\nx\n")
    assert content("two") == "good" and sorted(os.listdir()) == ["one", "two"]


def test_modes_follow_the_umask_or_the_old_file(write):
    write("out", umask=0o027)
    assert os.stat("out").st_mode & 0o777 == 0o640
    write("out", umask=0o077)
    assert os.stat("out").st_mode & 0o777 == 0o640


def test_owner_and_group_stay(write):
    try:
        os.chown(saved("old", "out"), 1234, 4321)
    except OSError:
        pytest.skip("giving a file away needs root")
    write("out")
    assert (os.stat("out").st_uid, os.stat("out").st_gid, content("out")) == (1234, 4321, "12 1")


def test_extended_attributes_stay(write):
    try:
        os.setxattr(saved("old", "out"), "user.origin", b"survey")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    write("out")
    assert os.getxattr("out", "user.origin") == b"survey" and content("out") == "12 1"


def test_a_writable_file_in_a_closed_folder_is_written(write):
    os.mkdir("closed")
    saved("old", "closed/out")
    os.chmod("closed", 0o555)
    write("closed/out")
    os.chmod("closed", 0o755)
    assert content("closed/out") == "12 1"


@pytest.mark.parametrize("command", [
    "draw --output=link", "n 3 4 --output=link", "verify --count=100 --state=link"])
def test_other_commands_follow_a_dangling_link(graypath, command):
    os.symlink("r" * 255, "link")
    graypath(*command.split())
    assert os.path.islink("link") and content("r" * 255)


def test_data_waits_in_tmpdir(graypath):
    command = ("xy", "--input", saved(NUMBERS), "--format=npy")
    assert "file in missing" in graypath.refuses(*command, env={"TMPDIR": "missing"})
    os.mkdir("spool")
    assert graypath(*command, env={"TMPDIR": "spool"}, text=False).startswith(b"\x93NUMPY")
    assert os.listdir("spool") == []


@pytest.mark.parametrize("command, name", [
    *(("xy 1", name) for name in ("p.npz", "p.csv.xz", "p.bz2", "p.zst", "p.ZIP", "p.xlsx",
                                  "p.parquet", "p.tar.gz", "p.json", "p.svg")),
    ("n 1 2 --format=csv", "p.xz"), ("draw", "p.png"), ("draw", "p.csv"), ("draw", "p.svg.xz")])
def test_a_name_that_promises_another_format_is_refused(graypath, command, name):
    assert "promises" in graypath.refuses(*command.split(), "--output", saved("good", name))
    assert content(name) == "good"


def test_the_name_chooses_unless_a_format_is_given(graypath):
    graypath("xy", 123, "--output=p.tsv")
    graypath("xy", 123, "--output=p.json", "--format=text")
    assert (content("p.tsv"), content("p.json")) == ("12\t1", "12 1")
