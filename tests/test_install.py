"""The installed product, used from outside the checkout."""
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from conftest import ROOT, Command

PEANO = "0 0\n1 0\n2 0\n2 1\n1 1\n0 1\n0 2\n1 2\n2 2\n"
EXAMPLE = ROOT / "examples" / "points.c"
cmake = Command("cmake")


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    cmake("--install", build, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def library(prefix):
    [file] = prefix.rglob("libgraypath.so.1")
    return file


def test_the_command_verifies_benchmarks_and_tunes(prefix):
    assert sorted(os.listdir(prefix / "bin")) == ["graypath", "graypath-mpi"]
    installed = Command(prefix / "bin" / "graypath")
    assert installed.json("verify", "--count=1e6")["ok"]
    assert "winner" in installed("bench", "--benchmark_filter=range/portable/.*/2048/")
    assert "Saved" in installed("tune", "--threads=1", "--kernel=portable")
    assert (prefix / "include" / "graypath_plugin.h").exists()
    assert installed.json("try", prefix / "share/doc/graypath/examples/plugin.c", "--call=array32",
                          env={"CC": "cc"})["ok"]
    assert "planted" not in installed("kernels", env={"FAULT": "bit"})


def test_the_library_exports_the_header_and_needs_only_libc_and_openmp(prefix, library):
    header = (prefix / "include" / "graypath.h").read_text()
    symbols = Command("nm", "-D", "--defined-only", "--format=just-symbols")(library).split()
    assert sorted(symbols) == sorted(re.findall(r"GRAYPATH_API [\w *]+?(graypath_\w+)\(", header))
    needed = re.findall(r"NEEDED +lib(\w+)", Command("objdump", "-p")(library))
    assert set(needed) == {"c", "gomp"}


@pytest.mark.parametrize("compiler", ["cc", "c++"])
@pytest.mark.parametrize("link", ["shared", "archive", "static"])
def test_pkg_config(library, compiler, link):
    env = {"PKG_CONFIG_PATH": str(library.parent / "pkgconfig")}
    static = link != "shared"
    flags = Command("pkg-config", "--cflags", "--libs", *["--static"] * static)("graypath", env=env)
    if link == "archive":
        flags = flags.replace("-lgraypath", "-l:libgraypath.a")
    Command(compiler)("-Wall", "-Wextra", "-Werror", *["-static"] * (link == "static"), EXAMPLE,
                      *flags.split(), "-o", "points")
    assert Command("./points")(env={} if static else {"LD_LIBRARY_PATH": library.parent}) == PEANO
    assert ("NEEDED" in Command("objdump", "-p")("points")) == (link != "static")


def test_the_package_files_hold_no_absolute_path(library):
    files = [*library.parent.glob("pkgconfig/*.pc"), *library.parent.glob("cmake/*/*.cmake")]
    assert len(files) >= 3
    for file in files:
        assert re.findall(r"""(?:[\s";:=]|-[LI])/\w\S*""", file.read_text()) == [], file


def build_consumer(*options):
    cmake("-S", ROOT / "tests" / "consumer", "-B", "app", f"-DEXAMPLE={EXAMPLE}", *options)
    cmake("--build", "app", "-j2")
    assert Command("app/from_c")() == Command("app/from_cpp")() == PEANO


def test_find_package(prefix):
    build_consumer(f"-DCMAKE_PREFIX_PATH={prefix}")
    assert Command("app/fully_static")() == PEANO
    assert "NEEDED" not in Command("objdump", "-p")("app/fully_static")


def test_fetch_content_builds_the_library_alone_without_openmp():
    Path("origin").mkdir()
    shutil.copy(ROOT / "CMakeLists.txt", "origin")
    for folder in ("cmake", "kernels"):
        shutil.copytree(ROOT / folder, Path("origin", folder))
    git = Command("git", "-C", "origin", "-c", "user.name=test", "-c", "user.email=test@invalid")
    git("init", "-b", "main"), git("add", "."), git("commit", "-m", "Copy")
    build_consumer(f"-DGRAYPATH_URL=file://{Path('origin').resolve()}", "-DCMAKE_BUILD_TYPE=Debug",
                   "-DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON", "-DGRAYPATH_WERROR=ON",
                   "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON", "-DCMAKE_C_FLAGS_DEBUG=-O0")
    assert "omp" not in Command("ldd")("app/from_c").replace(os.getcwd(), "")


def test_the_numpy_example(library):
    assert Command(sys.executable, ROOT / "examples" / "numpy_points.py")(
        env={"LD_LIBRARY_PATH": library.parent}) == "[ 7 12] [2 1]\n"


def test_the_query_example(prefix, library):
    Command("cc")("-Wall", "-Wextra", "-Werror", ROOT / "examples" / "query.c",
                  f"-I{prefix}/include", library, "-o", "query")
    inside = [(x, x * 617 % 1000) for x in range(200, 261) if 300 <= x * 617 % 1000 <= 380]
    found = Command("./query").rows(env={"LD_LIBRARY_PATH": library.parent})
    assert len(inside) > 3 and sorted(found) == inside


def test_the_man_page_and_completion_know_every_command_and_option(prefix):
    installed = Command(prefix / "bin" / "graypath")
    done = Command("man", "--warnings", "-l").run(prefix / "share/man/man1/graypath.1",
                                                  env={"MANWIDTH": "1000"})
    assert done.stderr == ""

    def complete(*words):
        return Command("bash", "-c")(
            'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _graypath "$1"; '
            'echo "${COMPREPLY[@]}"', prefix / "share/bash-completion/completions/graypath",
            *installed.prefix, *words).split()

    assert complete("xy", "--kernel", "po") == ["portable"]
    commands = re.findall(r'^    \{"([\w-]+)"', (ROOT / "cli" / "main.c").read_text(), re.M)
    assert complete("") == [*commands, "--help", "--version"]
    for command in commands:
        assert command in done.stdout
        usage = installed(command, "--help")
        for option in complete(command, "--"):
            assert option in ("--help", "--benchmark_out=") or option.rstrip("=") in usage
            assert option.startswith("--benchmark_") or option in done.stdout


def test_the_debian_package(build):
    Command("cpack", "--config", build / "CPackConfig.cmake", "-B")(os.getcwd())
    [package] = Path().glob("graypath_*.deb")
    depends = Command("dpkg-deb", "--field")(package, "Depends")
    for name in ("libc6", "libgomp1", "libgmp10", "libjansson4", "libxxhash0", "libbenchmark"):
        assert name in depends
    assert "mpi" not in depends
    [mpi_package] = Path().glob("graypath-mpi_*.deb")
    assert "libopenmpi" in Command("dpkg-deb", "--field")(mpi_package, "Depends")
    Command("dpkg-deb", "--extract")(package, "root")
    assert Command("root/usr/bin/graypath")("xy", 123) == "12 1\n"
