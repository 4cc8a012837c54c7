import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
APPLY_TYPES = ("TsF", "Ts", "Fs", "FsT", "sT", "sF")
GRAY_TYPES = ("reflected", "modular")
sys.path += [str(ROOT / "bench"), str(ROOT / "verify")]  # for their Python packages


def path_flags(radix, apply="TsF", gray="reflected"):
    return f"--radix={radix}", f"--apply-type={apply}", f"--gray-type={gray}"


class Command:
    def __init__(self, *prefix):
        self.prefix = [str(word) for word in prefix]

    def argv(self, *arguments):
        return [*self.prefix, *map(str, arguments)]

    def run(self, *arguments, status=0, env=None, text=True, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(self.argv(*arguments), stderr=subprocess.PIPE, timeout=300,
                              env={**os.environ, **(env or {})}, text=text,
                              errors="replace" if text else None, **options)
        assert done.returncode == status, done.stderr
        return done

    def __call__(self, *arguments, **options):
        return self.run(*arguments, **options).stdout

    def rows(self, *arguments, **options):
        lines = self(*arguments, **options).splitlines()
        return [tuple(map(int, line.split())) for line in lines]

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options))

    def refuses(self, *arguments, **options):
        """The one-line reason."""
        reason = self.run(*arguments, status=2, **options).stderr
        assert reason.count("\n") == 1, reason
        return reason


def pytest_addoption(parser):
    parser.addoption("--build", type=Path, required=True, help="the CMake build folder")


@pytest.fixture(scope="session")
def build(request):
    return request.config.getoption("--build").resolve()


@pytest.fixture(scope="session")
def graypath(build):
    return Command(build / "graypath")


@pytest.fixture(scope="session")
def faulty(build):
    """The command with the faults of faulty_kernels.c."""
    return Command(build / "graypath-faulty")


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    for name in ("GRAYPATH_KERNEL", "GRAYPATH_PROFILE"):
        monkeypatch.delenv(name, raising=False)
