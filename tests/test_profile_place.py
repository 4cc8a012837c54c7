"""tune tries the profile's place before it measures, and leaves nothing there unless it saves."""
import os
import resource
from pathlib import Path

import pytest

TUNE = ("tune", "--threads=1", "--kernel=scalar")  # which needs no checking or timing


def forbid_writing():
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


@pytest.mark.parametrize("name, cause", [
    ("file/profile", "Not a directory"), ("file/a/b/profile", "Not a directory"),
    ("folder", "Is a directory"), ("dangling/profile", "No such file"),
    ("/proc/graypath/profile", "/proc/graypath"),
])
def test_an_unwritable_place_is_found_first(graypath, name, cause):
    Path("file").touch()
    Path("folder").mkdir()
    Path("dangling").symlink_to("absent")
    assert cause in graypath.refuses(*TUNE, env={"GRAYPATH_PROFILE": name})  # no "Verifying" line
    assert sorted(map(str, Path().rglob("*"))) == ["dangling", "file", "folder"]


def test_no_room_is_found_first(graypath):
    assert "too large" in graypath.refuses(*TUNE, preexec_fn=forbid_writing)
    assert os.listdir() == []


def test_a_dry_run_needs_no_place(graypath):
    assert "nothing saved" in graypath(*TUNE, "--dry-run", preexec_fn=forbid_writing)
    assert os.listdir() == []


def test_a_failure_to_save_removes_only_the_folders_it_made(graypath):
    Path("old").mkdir()
    done = graypath.run(*TUNE, status=2, env={"GRAYPATH_PROFILE": "old/new/newer/profile"},
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)))
    assert "too large" in done.stderr
    assert list(Path().rglob("*")) == [Path("old")]
