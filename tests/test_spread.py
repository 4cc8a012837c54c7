"""scripts/verify-spread leaves no method out."""
import re

from conftest import ROOT, Command, path_flags

SPREAD = Command(ROOT / "scripts" / "verify-spread")


def method_sets(graypath, *flags):
    paths = graypath.json("soak", "--seconds=0", "--kernel=scalar", *flags)["paths"]
    return {frozenset(path["methods"]) for path in paths}


def test_it_has_a_path_for_every_set_of_methods(graypath):
    paths = re.findall(r"^ok: radix (\d+) +(\w+) +(\w+)", SPREAD(*graypath.prefix, 10**6), re.M)
    assert paths[0] == ("2", "TsF", "reflected")
    met = set().union(*(method_sets(graypath, *path_flags(*path)) for path in paths))
    assert met == method_sets(graypath)
    listed = re.findall(r"^GP_\w*METHOD\((\w+)",
                        (ROOT / "kernels/methods/list.h").read_text(), re.M)
    assert set().union(*met) == set(listed)


def test_it_ends_at_a_mismatch(faulty):
    done = SPREAD.run(*faulty.prefix, 10**6, status=1, env={"FAULT": "top-byte"})
    assert done.stdout == "" and "reproduce: " in done.stderr


def test_bad_usage_is_refused():
    assert "not a program" in SPREAD.run("absent", status=2).stderr
    assert "usage" in SPREAD.run("true", 0, status=2).stderr
