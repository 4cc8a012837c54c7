"""The kernels as the build describes them, and their sources as Clang's IR."""
import fcntl
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .errors import Undecided

HERE = Path(__file__).resolve().parent
ANYWHERE = "X86_64"  # the target for a kernel that is built for all


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: str
    flags: tuple[str, ...]
    methods: tuple[str, ...]  # empty if it has them all


@dataclass(frozen=True)
class Source:
    file: Path
    kernel: Kernel | None = None  # None if it is compiled once for all


def read_kernel(folder: Path) -> Kernel:
    text = re.sub(r"#.*", "", (folder / "kernel.cmake").read_text())
    call = re.fullmatch(rf"\s*gp_add_kernel\({folder.name}\b([-\w\s=+.,]*)\)\s*", text)
    if not call:
        raise Undecided(f"{folder}/kernel.cmake is more than one plain gp_add_kernel")
    parts = re.split(r"\b(ONLY_ON|METHODS|FLAGS)\b", call[1])
    lists = {key: tuple(values.split()) for key, values in zip(parts[1::2], parts[2::2])}
    return Kernel(name=folder.name, architecture=lists.get("ONLY_ON", (ANYWHERE,))[0],
                  flags=lists.get("FLAGS", ()), methods=lists.get("METHODS", ()))


@dataclass(frozen=True)
class Tree:
    """A checkout's kernels/. What Clang makes of it is kept in `cache`, for all the workers."""
    root: Path
    cache: Path

    @property
    def folder(self) -> Path:
        return self.root / "kernels"

    def kernel_names(self) -> list[str]:
        """All but the reference, which is the first, and those with no serial code."""
        rows = re.findall(r"^\s*GP_KERNEL_ROW\(\s*(\w+),\s*(\w+)",
                          (self.folder / "dispatch/kernel_list.h").read_text(), re.M)
        return [name for name, built in rows[1:] if built != "NOWHERE"]

    def kernel(self, name: str) -> Kernel:
        return read_kernel(self.folder / name)

    def sources_of(self, kernel: Kernel) -> list[Path]:
        """As gp_kernel_objects in kernels/CMakeLists.txt."""
        own, shared = self.folder / kernel.name, self.folder / "methods"
        files, methods = sorted(own.glob("*.c")), list(kernel.methods)
        if (own / "vec.h").exists() and not methods:
            files.append(shared / "repertoire.c")
            methods = sorted(file.parent.name for file in shared.glob("*/vector.c"))
        return files + [shared / method / "vector.c" for method in methods
                        if not (own / f"{method}.c").exists()]

    def candidates(self, symbol: str) -> Iterator[Source]:
        """Where the symbol may be defined. A wrong guess costs only time."""
        for name in self.kernel_names():
            if symbol.startswith(f"gp_{name}_"):
                kernel, part = self.kernel(name), symbol.removeprefix(f"gp_{name}_")
                yield from (Source(file, kernel) for file in self.sources_of(kernel)
                            if part in (file.stem, file.parent.name))
        common = [HERE / "harness.c", self.folder / "methods/methods.c",
                  *sorted(self.folder.glob("core/*.c")), *sorted(self.folder.glob("methods/*/*.c"))]
        for file in common:
            if file.name != "vector.c" and re.search(rf"^\w.*\b{symbol}\b", file.read_text(), re.M):
                yield Source(file)

    def clang(self, source: Source, architecture: str, *options: str) -> str:
        command = ["clang", f"--target={architecture.lower()}-linux-gnu",
                   "-std=c11", "-w", "-nostdlibinc", f"-isystem{HERE}/include", f"-I{self.root}",
                   f"-I{self.folder}/include", f"-DGP_{architecture}", *options, str(source.file)]
        if source.kernel:
            command += [f"-DGP_KERNEL={source.kernel.name}",
                        f"-I{self.folder / source.kernel.name}", *source.kernel.flags]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise Undecided(f"Clang cannot compile {source.file}:\n{done.stderr.rstrip()}")
        return done.stdout

    def kept(self, source: Source, architecture: str, *options: str) -> str:
        owner = source.kernel.name if source.kernel else "common"
        file = self.cache / "-".join([architecture, owner, *source.file.parts[-2:]])
        with open(f"{file}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not file.exists():
                partial = Path(f"{file}.partial")
                partial.write_text(self.clang(source, architecture, *options))
                partial.rename(file)
        return file.read_text()

    def ir(self, source: Source, architecture: str) -> str:
        return self.kept(source, architecture, "-O1", "-S", "-emit-llvm", "-o-")

    def lanes(self, kernel: Kernel) -> int:
        """Of 32 bits, in one of its vectors."""
        header = self.folder / kernel.name / "vec.h"
        macros = self.kept(Source(header, kernel), kernel.architecture, "-E", "-dM")
        size = re.search(r"^#define VEC_BYTES (\d+)$", macros, re.M)
        if not size:
            raise Undecided(f"{header} gives no plain number for VEC_BYTES")
        return int(size[1]) // 4
