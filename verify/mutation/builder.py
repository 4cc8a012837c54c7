"""Building a mutant: a few objects, from a copy of kernels/, linked in ahead of the library's."""
import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .sites import Site

SHARED = "common"  # owns the objects that are compiled once for all kernels
# Without inlining it compiles quickly, and an object's symbols are the functions that it uses.
QUICK = ("-O1", "-fno-inline", "-w")
SANITIZE = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")
UNIT_TESTS = ("library", "choices", "rect", "estimates", "extremes")


class Failure(Exception):
    """The measurement cannot be made."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise Failure(f"{shlex.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


@dataclass(frozen=True)
class Unit:
    """One source file, as compiled for one kernel."""
    owner: str
    source: str
    command: tuple[str, ...]  # to be run at the top of a tree

    @property
    def name(self) -> str:
        return f"{self.owner}-{self.source.replace('/', '-')}.o"


@dataclass(frozen=True)
class Original:
    unit: Unit
    code: bytes
    files: frozenset[str]
    symbols: frozenset[str]

    def holds(self, site: Site) -> bool:
        return site.file in self.files and (not site.function or site.function in self.symbols)


def build_command(root: Path, build: Path, jobs: int) -> None:
    run("cmake", "-S", root, "-B", build, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    run("cmake", "--build", build, "--target", "graypath_command", "-j", str(jobs))


def list_units(root: Path, build: Path, owners: set[str]) -> list[Unit]:
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        compiler, *words = shlex.split(entry["command"])
        owner = re.match(r"CMakeFiles/graypath_(\w+)\.dir/", words[words.index("-o") + 1])
        # The search of rectangles is no part of any kernel.
        if owner and owner[1] in owners | {SHARED} and "/kernels/rect/" not in entry["file"]:
            flags = [word.replace(f"-I{root}", "-I.") for word in words
                     if word.startswith(("-D", "-I", "-m", "-f", "-std"))]
            source = str(Path(entry["file"]).relative_to(root))
            units.append(Unit(owner[1], source, (compiler, *flags, *QUICK, "-c", source)))
    return units


class Workshop:
    """A copy of kernels/ in which one mutant at a time is built."""

    def __init__(self, root: Path, build: Path, folder: Path) -> None:
        self.root = root
        self.folder = folder
        self.link_folder = build / "cli"
        shutil.copytree(root / "kernels", folder / "kernels")
        recipe = self.link_folder / "CMakeFiles" / "graypath_command.dir" / "link.txt"
        if not recipe.exists():
            raise Failure(f"{build} is not a build by Makefiles; name another with --build")
        self.link_command = shlex.split(recipe.read_text())

    def compile(self, unit: Unit, *flags: str) -> bytes:
        run(*unit.command, *flags, "-o", unit.name, folder=self.folder)
        return (self.folder / unit.name).read_bytes()

    def original(self, unit: Unit) -> Original:
        code = self.compile(unit, "-MMD", "-MF", "needs")
        files = {str(Path(word)) for word in (self.folder / "needs").read_text().split()}
        listing = run("nm", "--defined-only", self.folder / unit.name).splitlines()
        symbols = {line.split()[-1].partition(".")[0] for line in listing}
        return Original(unit, code, frozenset(files), frozenset(symbols))

    @contextmanager
    def changed(self, site: Site) -> Iterator[None]:
        file = self.folder / site.file
        source = file.read_text()
        file.write_text(site.apply(source))
        try:
            yield
        finally:
            file.write_text(source)

    def mutate(self, site: Site, originals: list[Original], *flags: str) -> list[Unit]:
        """The units whose code changes; none if the change does not compile."""
        try:
            with self.changed(site):
                return [old.unit for old in originals if self.compile(old.unit, *flags) != old.code]
        except Failure:
            return []

    def restore(self, originals: list[Original]) -> list[Unit]:
        for old in originals:
            (self.folder / old.unit.name).write_bytes(old.code)
        return [old.unit for old in originals]

    def link(self, units: list[Unit], *flags: str, test: str = "") -> Path:
        """The command, or else one of UNIT_TESTS."""
        program = self.folder / (test or "graypath")
        linker, *words = self.link_command
        words[words.index("-o") + 1] = str(program)
        if test:
            words = [str(self.folder / f"{test}.o") if word.endswith("main.c.o") else word
                     for word in (*words, "-lcmocka")]
        run(linker, *flags, *(self.folder / unit.name for unit in units), *words,
            folder=self.link_folder)
        return program

    def links(self, units: list[Unit]) -> bool:
        try:
            return bool(self.link(units))
        except Failure:
            return False

    def compile_unit_tests(self, like: Unit) -> None:
        for test in UNIT_TESTS:
            run(*like.command[:-1], self.root / "tests" / f"test_{test}.c", f"-I{self.root}", "-O2",
                "-DGP_SANITIZED", f'-DGP_TEST_DATA="{self.root}/tests/data"', "-o", f"{test}.o",
                folder=self.folder)
