"""graypath try."""
import json
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import DATA, ROOT, Command, path_flags

BRIEF = "--seconds=0"
GUIDE = (ROOT / "docs" / "plugins.md").read_text()
FIRST_KERNEL = re.search(r"```c\n(.*?)```", GUIDE, re.S)[1]
ONE_CALL = "--call=array32,count=70"
shell = Command("bash", "-c")


@pytest.fixture(autouse=True)
def place(build, private_home, monkeypatch):
    shutil.copy(build / "whole.so", "whole.so")
    Path("tmp").mkdir()
    Path("mine.c").write_text(FIRST_KERNEL)
    monkeypatch.setenv("TMPDIR", str(Path("tmp").resolve()))
    for name in "CC", "CXX", "CFLAGS":
        monkeypatch.delenv(name, raising=False)
    yield
    assert os.listdir("tmp") == []


def failure_of(graypath, fault, *options):
    result = graypath.json("try", "whole.so", BRIEF, *options, status=1,
                           env={"FAULT": fault, "GRAYPATH_HANG_SECONDS": "1"})
    assert not result["ok"] and result["ranks"] == []
    return result["plugins"][0]["failure"]


def keys(value):
    """Every path of keys, through lists too."""
    if isinstance(value, list):
        return set().union(*map(keys, value))
    return {(key, *rest) for key, item in value.items()
            for rest in keys(item) or [()]} if isinstance(value, dict) else set()


def test_the_right_one_is_ranked_and_the_others_are_explained(graypath):
    shutil.copy(ROOT / "examples" / "plugin.c", ".")
    Path("mine.c").write_text(FIRST_KERNEL.replace("bit = 31", "bit = 15"))
    result = graypath.json("try", "mine.c", "plugin.c", "absent.c", "--seconds=0.05", status=1,
                           env={"CC": "gcc"})
    wrong, right, absent = result["plugins"]
    assert [wrong["verdict"], right["verdict"], absent["verdict"]] == ["wrong", "right", "unusable"]
    assert (wrong["failure"]["n"], wrong["failure"]["point"]) == (str(2**32), ["131071", "65535"])
    assert right["functions"] == ["array32"] and len(right["lacks"]) == 5
    assert all(int(right[key]) > 0 for key in ("fixed_cases", "random_cases", "points_by_hash"))
    for points in 2048, 32768:
        rows = {row["name"]: row for row in result["ranks"] if row["points"] == points}
        assert list(rows) == ["plugin", "auto", "peer", "limit"] and "rank" not in rows["limit"]
        ratio = rows["plugin"]["to_auto"]["median"]
        assert rows["plugin"]["rank"] == 1 + (1 / ratio > 1.03) + (
            1 / rows["plugin"]["to_peer"]["median"] > 1.03)
    stored = json.loads((DATA / "version-1" / "try.json").read_text())
    varying = {"low", "high", "two_groups"}
    assert {key for key in keys(stored)
            if not varying & set(key)} <= keys(result)


def test_the_screen(graypath, build):
    shown = graypath("try", build / "sparse.so", BRIEF, *path_flags(7, "sT", "modular"),
                     "--workload=range")
    assert "it lacks range32, array32, array64, inverse64\n" in shown
    assert "--workload left out inverse32\n" in shown
    assert re.search(r"\nrange64 +#.*\n  sparse +[12]\? +[\d.]+ +[\d.]+ +[\d.]+ ", shown)


@pytest.mark.parametrize("fault, count, finding", [
    ("inverse", 1, "at X,Y = 7,3 expected N = 16 but got 17"), ("one-n", 1, "N = 12345 "),
    ("no-tail", 9, "not to have been written"), ("unaligned", 4, "expected X,Y"),
    ("long", 100001, "expected X,Y"), ("read-past", 1, "past the end, to n[1]"),
    ("read-before", 1, "before the start, to n[-1]"), ("write-past", 3, "to y[3]"),
    ("changes-input", 3, "changed its input"), ("keeps-range", 1, "a second time"),
    ("illegal", 1, "Illegal instruction; was it built with -m flags"), ("exit", 1, "exited"),
    ("skewed", 100001, "expected X,Y"), ("global", 1, "expected X,Y"),
    ("hang", 5, "hung"), ("race", 65536, "3 threads were calling")])
def test_a_fault_gives_its_shortest_call_and_a_replay(graypath, fault, count, finding):
    workload = ("inverse" if fault == "inverse" else
                "range" if fault in ("one-n", "keeps-range", "global") else "array")
    failure = failure_of(graypath, fault, f"--workload={workload}")
    assert finding in failure["message"]
    assert ("another path was opened" in failure["message"]) == (fault == "global")
    # The search has a time limit, which on a busy machine may end that for a long call.
    assert failure["count"] == count or failure["count"] > count > 1000
    if fault != "hang":
        assert finding in shell(failure["replay"], status=1, env={"FAULT": fault})
    assert "passed that call" in shell(failure["replay"])


@pytest.mark.parametrize("fault, finding", [
    ("right-at-first", "expected X,Y"), ("keeps-answer", "expected X,Y"),
    ("crash-when-timed", "crashed")])
def test_a_kernel_that_fails_only_when_timed_is_not_ranked(graypath, fault, finding):
    failure = failure_of(graypath, fault, "--workload=array")
    assert failure["stage"] == "timing" and finding in failure["message"]
    assert "call" not in failure and "--seed" in failure["replay"]


@pytest.mark.parametrize("path", [(3, "TsF"), (3, "sT"), (3, "Ts", "modular"), (10, "TsF")])
def test_the_fixed_list_has_32_bit_points_past_the_last_32_bit_n(graypath, path):
    failure = failure_of(graypath, "twenty-digits", "--workload=inverse", *path_flags(*path))
    assert failure["stage"] == "fixed list"


@pytest.mark.parametrize("radix, lines", [
    (2, ["X given    111", "Y given    011", "N expected 10000", "N actual   10001",
         "               ^"]),
    (1000, ["X given       5", "Y given       0", "N expected    5", "N actual      4",
            "              ^"])])
def test_a_wrong_element_is_shown_in_digits(graypath, radix, lines):
    assert "".join(f"  {line}\n" for line in lines) in graypath(
        "try", "whole.so", f"--radix={radix}", status=1, env={"FAULT": "inverse"})


def test_in_process_leaves_a_crash_to_the_debugger(graypath):
    words = failure_of(graypath, "read-past", "--workload=array")["debug"].split()
    assert words[:4] == ["gdb", "-ex", "run", "--args"]
    Command(*words[4:])(status=-11, env={"FAULT": "read-past"})


def test_what_a_plugin_prints_stays_out_of_the_report(graypath):
    assert graypath.json("try", "whole.so", ONE_CALL, env={"FAULT": "chatter"})["ok"]


def test_both_compilers_build_it_unless_one_is_named(graypath):
    def builds(file, **env):
        return [(plugin["name"], plugin["compiler"])
                for plugin in graypath.json("try", file, ONE_CALL, env=env)["plugins"]]

    shutil.copy("mine.c", "mine.cpp")
    assert builds("mine.c") == [("mine-gcc", "gcc"), ("mine-clang", "clang")]
    assert builds("mine.cpp", CXX="env g++", CC="false") == [("mine", "env g++")]


def test_names_and_flags_reach_the_compiler_as_text(graypath):
    name = "-$(touch x) @'y'.c"
    Path(name).write_text(FIRST_KERNEL.replace("= a;", '= a + sizeof TEXT - sizeof "; $x";'))
    env = {"CC": "gcc", "CFLAGS": """-O1  '-DTEXT="; $x"'"""}
    graypath("try", ONE_CALL, "--", name, env=env)
    env["CFLAGS"] = """'-DTEXT="`touch x`"'"""
    failure = graypath.json("try", name, status=1, env=env)["plugins"][0]["failure"]
    assert "WRONG" in shell(failure["replay"], status=1) and not Path("x").exists()


@pytest.mark.parametrize("file, text, env, cause", [
    ("a.c", "int broken(", {}, "a.c:1"),
    ("a.c", "int graypath_plugin_array;", {}, "graypath_plugin_inverse64"),
    ("a.cpp", "void graypath_plugin_range32() {}", {}, 'extern "C"'),
    ("a.c", "void lost(void); void graypath_plugin_range32(void) { lost(); }", {},
     "undefined symbol: lost"),
    ("a.rs", "fn main() {}", {}, "nor a source"),
    ("a.c", "", {"CC": "absent"}, "cannot run the compiler absent"),
    ("a.c", "", {"CFLAGS": "'-O2"}, "unclosed quote"),
    ("a.c", "", {"TMPDIR": "absent"}, "cannot make a folder in absent")])
def test_what_cannot_be_tried_is_bad_input(graypath, file, text, env, cause):
    Path(file).write_text(text)
    done = graypath.run("try", file, status=2, env={"CC": "gcc", "CXX": "g++", **env})
    assert cause in done.stderr and done.stdout == ""


def test_a_path_that_is_not_served(graypath, build):
    assert "only the default path" in graypath.refuses("try", "mine.c", "--radix=3")
    assert " ".join(path_flags(7, "sT", "modular")).replace("=", " ") in graypath.refuses(
        "try", build / "sparse.so")


@pytest.mark.parametrize("call", [
    "array", "array32,", "array32,count=0", "array32,count=2^25", "array32,first=1",
    "array32,at=1", "array32,n=1,n=1", "array32,gap-x=32", "array32,skip=1024", "array32,n=3^40",
    "inverse32,x=2^32", "range32,first=3^40-1,count=2", "inverse64,x=2^63", "range32,threads=2"])
def test_a_call_that_is_impossible_is_refused(graypath, call):
    assert "--call" in graypath.refuses("try", "whole.so", "--radix=3", f"--call={call}")


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it is x86-64 assembly")
@pytest.mark.parametrize("code, lost", [
    ("xor %ebx, %ebx", "rbx"), ("xchg %rbp, %r12", "rbp"), ("inc %r15", "r15"),
    ("std", "the direction flag"), ("push $0x7F80; ldmxcsr (%rsp); pop %rax", "the control bits"),
    ("push $0x1F81; ldmxcsr (%rsp); pop %r11", None)])
def test_assembly_must_restore_registers(graypath, code, lost):
    Path("zero.s").write_text(".globl graypath_plugin_range32\ngraypath_plugin_range32:\n"
                              f"{code}\nmovl $0, (%rcx)\nmovl $0, (%r8)\nret\n")
    shown = graypath("try", "zero.s", "--call=range32", status=int(bool(lost)))
    assert (f"did not restore {lost}" if lost else "zero passed") in shown


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it has AVX2 intrinsics")
def test_the_avx2_example_is_right(graypath, build):
    need = subprocess.run([ROOT / "scripts" / "need", "qemu-avx2"], capture_output=True, text=True)
    if need.returncode == 77:
        pytest.skip(need.stdout + need.stderr)
    emulated = Command("qemu-x86_64", "-cpu", "Haswell", *graypath.prefix)
    result = emulated.json("verify", "--count=5000", "--threads=1", "--kernel=plugin_avx2",
                           "--plugin", build / "plugin_avx2.so")
    assert {row["workload"] for row in result["kernels"] if row["name"] == "plugin_avx2"} == {
        "array", "inverse"}
