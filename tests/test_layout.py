"""Includes run one way, as docs/development.md says."""
import re
from collections import defaultdict

from conftest import ROOT

# Each part may include itself and those before it.
LIBRARY = ["kernels/include", "kernels/base.h", "kernels/core", "kernels/simd", "kernels/methods",
           "kernels/rect", "a kernel", "kernels/dispatch", "kernels/api"]
TOOLS = ["support", "verify", "bench/peers", "bench/timing", "bench/shim", "bench/cases",
         "bench/tune", "bench/compare", "bench/try", "bench/covers_main.c", "cli"]
ALIASES = {"kernels/internal.h": "kernels/dispatch"}
# The prover compiles it together with the library's own sources, so it is no tool.
PROOF_HARNESS = "verify/proof/harness.c"
# Circles that are still to be broken. Remove from this list, and never add to it.
KNOWN_CIRCLES = [
    {"bench/cases/case", "bench/cases/digest_cases", "bench/cases/run"},
    {"bench/shim/reports", "bench/shim/shim"},
    {"cli/cli", "cli/options"},
    {"verify/soak/diagnosis", "verify/soak/report", "verify/soak/soak", "verify/soak/worker"},
    {"verify/stress/case", "verify/stress/stress", "verify/stress/worker"},
    {"verify/supervisor/supervisor", "verify/supervisor/worker"}]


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
            if part_of(file) in TOOLS and file != PROOF_HARNESS and name.startswith("kernels/")}
    assert seen == {"kernels/base.h", "kernels/internal.h"}


def circles(edges):
    """The sets of modules that include one another, directly or not. A .c and its .h are one."""
    uses = defaultdict(set)
    for file, name in edges:
        uses[file.rpartition(".")[0]].add(name.rpartition(".")[0])

    def reached_from(module):
        reached, waiting = {module}, [module]
        while waiting:
            new = uses.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return reached

    reach = {module: reached_from(module) for module in uses}
    groups = {tuple(sorted(other for other in reach[module] if module in reach.get(other, ())))
              for module in reach}
    return sorted(group for group in groups if len(group) > 1)


def test_a_circle_is_found_through_sources_and_headers():
    chain = [("a.c", "a.h"), ("a.c", "b.h"), ("b.h", "c.h"), ("d.c", "a.h"), ("c.c", "e.h")]
    assert circles(chain) == []
    assert circles([*chain, ("c.c", "a.h")]) == [("a", "b", "c")]


def test_no_modules_include_each_other():
    assert [circle for circle in circles(includes())
            if not any(known.issuperset(circle) for known in KNOWN_CIRCLES)] == []
