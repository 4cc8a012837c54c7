"""Includes run one way, as docs/development.md says."""
import re

from conftest import ROOT

# Each part may include itself and those before it.
LIBRARY = ["kernels/include", "kernels/base.h", "kernels/core", "kernels/simd", "kernels/methods",
           "kernels/rect", "a kernel", "kernels/dispatch", "kernels/api"]
TOOLS = ["support", "verify", "bench/peers", "bench/timing", "bench/shim", "bench/cases",
         "bench/tune", "bench/compare", "bench/covers_main.c", "cli"]
ALIASES = {"kernels/internal.h": "kernels/dispatch"}


def part_of(name):
    folder = "/".join(name.split("/")[:2 if name.startswith(("kernels/", "bench/")) else 1])
    folder = ALIASES.get(folder, folder)
    return "a kernel" if name.startswith("kernels/") and folder not in LIBRARY else folder


def includes():
    for top in ("kernels", "support", "verify", "bench", "cli"):
        for file in sorted((ROOT / top).rglob("*")):
            if file.suffix in (".c", ".h", ".cpp"):
                for name in re.findall(r'^#include "(\w+/.*)"', file.read_text(), re.M):
                    yield str(file.relative_to(ROOT)), name


def test_includes_run_one_way():
    order = LIBRARY + TOOLS
    edges = list(includes())
    assert len(edges) > 100
    assert [(file, name) for file, name in edges
            if order.index(part_of(name)) > order.index(part_of(file))] == []


def test_the_tools_see_the_library_through_one_header():
    seen = {name for file, name in includes()
            if part_of(file) in TOOLS and name.startswith("kernels/")}
    assert seen == {"kernels/base.h", "kernels/internal.h"}
