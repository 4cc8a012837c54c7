"""Running the checks on a mutant."""
import itertools
import json
import os
import random
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from .builder import run

APPLY_TYPES = ("TsF", "Ts", "Fs", "FsT", "sT", "sF")
GRAY_TYPES = ("reflected", "modular")
RADICES = (*range(2, 13), 16, 31, 32, 37, 64, 128, 160, 161, 255, 256, 1000, 4096, 32767, 32769,
           65536, 65537, 100003, 2**20, 2**22 + 1, 2**31, 2**32 - 1)
LEAST_VERIFY_RUNS = 48
MOST_RUNS_OF_ALL_KERNELS = 96
RANDOM_CASES = 15000
# The command's tests that reach api/ and dispatch/, and need no other program of the build.
COMMAND_TESTS = ("test_dispatch.py", "test_functions.py", "test_tune.py",
                 "-k", "not tune_saves and not dry_run and not little_memory and not wrong_kernel")
# A limit on CPU time, not on the clock, so that a busy machine makes no finding.
LIMITED = ("sh", "-c", 'ulimit -t 90; ulimit -c 0; exec "$@"', "sh")
SETTINGS = {"GRAYPATH_HANG_SECONDS": "5", "GRAYPATH_PROFILE": "/nonexistent", "GRAYPATH_KERNEL": "",
            "OMP_WAIT_POLICY": "passive"}


def run_limited(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*LIMITED, *command], text=True, errors="replace", capture_output=True,
                          env={**os.environ, **SETTINGS})


@dataclass(frozen=True)
class Family:
    """The six paths of one radix and Gray type."""
    radix: int
    gray: str
    methods: frozenset[str]
    kernels: frozenset[str]

    @property
    def flags(self) -> tuple[str, str]:
        return f"--radix={self.radix}", f"--gray-type={self.gray}"

    @property
    def n_max32(self) -> int:
        return max(int(self.radix**(2 * k)) for k in range(33) if self.radix**k <= 2**32) - 1


@dataclass(frozen=True)
class Aim:
    program: Path
    kernel: str | None  # None for all
    families: list[Family]
    seed: int

    def call(self, command: str, *flags: str) -> subprocess.CompletedProcess[str]:
        kernel = [f"--kernel={self.kernel}"] if self.kernel else []
        return run_limited(self.program, command, *kernel, *flags)


def list_families(program: Path) -> list[Family]:
    families = []
    for radix, gray in itertools.product(RADICES, GRAY_TYPES):
        flags = (f"--radix={radix}", f"--gray-type={gray}", "--json")
        cpu = f"--cpus={min(os.sched_getaffinity(0))}"
        [path] = json.loads(run(program, "soak", "--seconds=0", "--kernel=scalar", cpu,
                                *flags))["paths"]
        rows = json.loads(run(program, "kernels", *flags))["kernels"]
        families.append(Family(radix, gray, frozenset(path["methods"]),
                               frozenset(row["name"] for row in rows if row["available"])))
    return families


def verify_catches(aim: Aim) -> bool:
    """A few blocks of paths that the code serves: at the start, at the end of either width, or
    anywhere."""
    draw = random.Random(aim.seed)
    paths = list(itertools.product(aim.families, APPLY_TYPES))
    draw.shuffle(paths)
    threads = "--threads=2" if aim.kernel == "openmp" else "--threads=1"
    runs = len(paths) if aim.kernel else min(len(paths), MOST_RUNS_OF_ALL_KERNELS)
    for turn in range(max(runs, LEAST_VERIFY_RUNS)):
        family, apply = paths[turn % len(paths)]
        count = draw.randrange(2049, 8192)
        starts = (0, family.n_max32 - count // 2, draw.randrange(family.n_max32),
                  draw.randrange(2**64), 2**64)
        start = min(draw.choice(starts), 2**64 - count)
        if aim.call("verify", *family.flags, f"--apply-type={apply}", f"--start={start}",
                    f"--count={count}", threads).returncode:
            return True
    return False


def stress_catches(aim: Aim) -> bool:
    """As a user would run it, with no path given, until enough random cases have passed."""
    cases = 0
    for turn in itertools.count(1):
        done = aim.call("stress", "--threads=1", f"--seed={aim.seed + turn}",
                        f"--seconds={turn * (3 if aim.kernel else 8)}")
        passed = re.search(r"fixed-list (\d+).*^ok: (\d+) cases", done.stdout, re.M | re.S)
        if done.returncode or not passed:
            return True
        cases += int(passed[2]) - int(passed[1])
        if cases >= RANDOM_CASES:
            break
    return False


def unit_tests_catch(programs: list[Path]) -> bool:
    return any(run_limited(program).returncode for program in programs)


def command_tests_catch(root: Path, program: Path) -> bool:
    words = [str(root / "tests" / word) if word.endswith(".py") else word for word in COMMAND_TESTS]
    return bool(run_limited(sys.executable, "-B", "-m", "pytest", "-xq", "-p", "no:cacheprovider",
                            f"--build={program.parent}", *words).returncode)
