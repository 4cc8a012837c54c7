"""The library's sources as Clang's IR."""
import fcntl
import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from . import build, compiler
from .build import Unit
from .errors import Undecided

HERE = Path(__file__).resolve().parent
STAND_IN_LIBC = ("-nostdlibinc", f"-isystem{HERE}/include")
# The changes to the build's flags. At -O3, Clang would make vectors of the plain loops.
OPTIONS = ("-O1", "-fno-unroll-loops", "-Wno-error", "-S", "-emit-llvm", "-o-")
# A condition may test a macro of libc by another name. And unless a cast that promises more
# alignment goes through void *, Clang may leave the promise out of the IR, where GCC relies on it.
# An index that is plainly out of bounds, or a variable that may not be set, leaves no trace in the
# optimised IR.
REFUSED = ("-Werror=undef", "-Werror=cast-align", "-Werror=array-bounds", "-Werror=uninitialized")
# Its value depends on the optimiser. The vector shifts use it only to choose between equal forms.
MAY_ASK_IF_CONSTANT = "kernels/simd/types.h"
NAMED_GLOBAL = re.compile(r"^(@[\w.$]+ = (?!private|external)[a-z_ ]*)"
                          r"((?:constant|global) .*)(, align \d+)", re.M)


def keeping_faults(ir: str) -> str:
    """Keeps the optimiser from hiding them. It would fold a misaligned load from a global, or
    align the global; and in a loop that it has unrolled, drop an access past a local array."""
    ir = NAMED_GLOBAL.sub(r'\1externally_initialized \2, section "as_declared"\3', ir)
    return re.sub(r'"llvm\.loop\.unroll\.(count", i32 \d+|enable"|full")',
                  '"llvm.loop.unroll.disable"', ir)


def macros_of(listing: str) -> set[str]:
    return set(re.findall(r"^#define (\w+)", listing, re.M))


@dataclass(frozen=True)
class Tree:
    """A checkout. What the tools make of it is kept in `scratch`, for all the workers."""
    root: Path
    clang: str
    scratch: Path

    @cache
    def units(self, architecture: str) -> list[Unit]:
        units = build.list_units(self.root, self.clang, architecture, self.scratch / architecture)
        return [replace(next(unit for unit in units if not unit.kernel), file=HERE / "harness.c"),
                *units]

    def candidates(self, architecture: str, symbol: str) -> Iterator[Unit]:
        """Where the symbol may be defined. It can have only one definition, so a wrong guess
        costs only time."""
        units = self.units(architecture)
        yield from (unit for unit in units if unit.kernel and symbol in (
            f"gp_{unit.kernel}_{unit.file.stem}", f"gp_{unit.kernel}_{unit.file.parent.name}"))
        yield from (unit for unit in units if symbol in declared_in(unit.file))

    def kept(self, key: object, make: Callable[[Path], str]) -> str:
        """`make` is given a file for its own use."""
        file = self.scratch / hashlib.sha256(repr(key).encode()).hexdigest()
        with open(f"{file}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not file.exists():
                partial = Path(f"{file}.partial")
                partial.write_text(make(partial))
                partial.rename(file)
        return file.read_text()

    def compile(self, unit: Unit, *options: str, text: str = "") -> str:
        return compiler.run(f"Clang cannot compile {unit.file.resolve()}", *unit.command,
                            *STAND_IN_LIBC, *options, text=text)

    @cache
    def libc_macros(self) -> set[str]:
        """Those that only one of the host's libc and its stand-in defines."""
        real, stand_in = (macros_of(compiler.run(
            "libc's headers are missing", self.clang, *options, "-D_GNU_SOURCE", "-E", "-dM", "-xc",
            "-", text="#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>\n"))
            for options in ((), STAND_IN_LIBC))
        return real ^ stand_in | {"__has_include"}

    def check_conditions(self, rule: str) -> None:
        """That the files of this rule for make would give the same code in the real build."""
        for name in re.findall(r"(?:\\ |[^\s\\])+", rule)[1:]:
            file = Path(name.replace("\\ ", " "))
            text = file.read_text(errors="replace").replace("\\\n", "")
            conditions = " ".join(re.findall(r"^[ \t]*#[ \t]*(?:el)?if.*", text, re.M))
            if asked := self.libc_macros().intersection(re.findall(r"\w+", conditions)):
                raise Undecided(f"{file.resolve()} tests {min(asked)}, but libc's headers are "
                                "not modelled")
            if "__builtin_constant_p" in text and not file.match(MAY_ASK_IF_CONSTANT):
                raise Undecided(f"{file.resolve()} uses __builtin_constant_p, which the build may "
                                "answer otherwise")

    def ir(self, unit: Unit) -> str:
        """Not yet optimised."""
        def make(rule: Path) -> str:
            plain = self.compile(unit, *OPTIONS, *REFUSED, "-Xclang", "-disable-llvm-passes",
                                 "-MMD", "-MTir", f"-MF{rule}", str(unit.file))
            self.check_conditions(rule.read_text())
            return keeping_faults(plain)
        return self.kept(unit, make)

    def optimised(self, architecture: str, ir: str) -> str:
        """The IR has recorded the build's flags."""
        return self.kept(ir, lambda _: compiler.run(
            "Clang cannot read its own IR", self.clang, f"--target={architecture}-linux-gnu",
            *OPTIONS, "-xir", "-", text=ir))

    @cache
    def lanes(self, architecture: str, kernel: str) -> int:
        """Of 32 bits, in one of its vectors."""
        unit = next(unit for unit in self.units(architecture) if unit.kernel == kernel)
        macros = self.kept((unit, "vec.h"), lambda _: self.compile(
            unit, "-E", "-dM", "-xc", "-", text="#include <vec.h>\n"))
        size = re.search(r"^#define VEC_BYTES (\d+)$", macros, re.M)
        if not size:
            raise Undecided(f"{kernel}/vec.h gives no plain number for VEC_BYTES")
        return int(size[1]) // 4


@cache
def declared_in(file: Path) -> set[str]:
    """The words of the lines that may start a definition."""
    lines = re.findall(r"^(?!extern |static )\w.*", file.read_text(errors="replace"), re.M)
    return set(re.findall(r"\w+", " ".join(lines)))
