"""Runs Clang and CMake."""
import re
import subprocess
from functools import cache
from pathlib import Path

from .errors import Undecided

NEWEST_TRIED = 22  # the last major version of Clang whose IR is known to be modelled


def run(failure: str, *command: str | Path, text: str = "") -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise Undecided(f"{failure}:\n{done.stderr.rstrip()}")
    return done.stdout


@cache
def major_version(clang: str) -> int:
    macros = run(f"{clang} does not run", clang, "-E", "-dM", "-xc", "-")
    version = re.search(r"^#define __clang_major__ (\d+)$", macros, re.M)
    if not version:
        raise Undecided(f"{clang} is not Clang")
    return int(version[1])


def untried(clang: str) -> str | None:
    """Why an unknown construct is no surprise. scripts/test looks for these words."""
    if major_version(clang) <= NEWEST_TRIED:
        return None
    return f"Clang {major_version(clang)} is newer than any that the prover was tried with"
