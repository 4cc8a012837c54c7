"""Asks CMake which files make the library, and with which flags."""
import json
import shlex
from dataclasses import dataclass
from pathlib import Path

from . import compiler
from .errors import Undecided

ROOT = Path(__file__).resolve().parents[2]
ARCHITECTURES = ("x86_64", "aarch64")  # a kernel is proved for the first that has it

# The default build of the library. Nothing is linked, so the host needs no libraries for the
# target, and CMake is told what it would find out by linking.
SETTINGS = ("GRAYPATH_BUILD_TOOLS=OFF", "CMAKE_EXPORT_COMPILE_COMMANDS=ON",
            "CMAKE_SYSTEM_NAME=Linux", "CMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
            "CMAKE_C_COMPILER_FORCED=ON", "CMAKE_SIZEOF_VOID_P=8", "CMAKE_HAVE_LIBC_PTHREAD=ON",
            "OpenMP_C_FLAGS=-fopenmp", "OpenMP_C_LIB_NAMES=", "OpenMP_C_SPEC_DATE=201811")


@dataclass(frozen=True)
class Unit:
    """A source file, as it is compiled for one kernel or for all."""
    file: Path
    command: tuple[str, ...]  # without its input and output

    @property
    def kernel(self) -> str | None:
        return next((word.partition("=")[2] for word in self.command
                     if word.startswith("-DGP_KERNEL=")), None)


def whole_project(source: Path, scratch: Path) -> Path:
    """A folder that has only kernels/ takes the rest from this checkout."""
    if not (source / "kernels/CMakeLists.txt").is_file():
        raise Undecided(f"{source} has no kernels/CMakeLists.txt")
    if (source / "CMakeLists.txt").exists():
        return source
    project = scratch / "project"
    project.mkdir()
    for part in source / "kernels", ROOT / "CMakeLists.txt", ROOT / "cmake":
        (project / part.name).symlink_to(part)
    return project


def list_units(project: Path, clang: str, architecture: str, folder: Path) -> list[Unit]:
    settings = (*SETTINGS, f"CMAKE_C_COMPILER={clang}", f"CMAKE_SYSTEM_PROCESSOR={architecture}",
                f"CMAKE_C_COMPILER_TARGET={architecture}-linux-gnu")
    compiler.run("CMake cannot describe the build", "cmake", "-S", project, "-B", folder,
                 "-GUnix Makefiles", *(f"-D{setting}" for setting in settings))
    units = []
    for entry in json.loads((folder / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        if words[-4::2] != ["-o", "-c"]:
            raise Undecided(f"CMake's command is not understood: {entry['command']}")
        units.append(Unit(Path(entry["file"]), tuple(words[:-4])))
    return units
