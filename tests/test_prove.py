"""scripts/prove on copies of the kernels with faults in them. scripts/test proves the real ones."""
import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import DATA, ROOT, Command
from proof import compiler, definition, schedule, words
from proof.claims import Call, Entry
from proof.replay import number

TSF = ("--apply-type=TsF", "--gray-type=reflected")
BATCHES = ("--call=array", "--call=inverse")
ONE_N = 0x9E3779B97F4A7C15
REPLACEABLE = ("binary/vector.c", "binary/word.c", "linear/vector.c", "power/word.c")


class Prover(Command):
    """Without the launcher, whose checks take as long as a small proof."""

    def run(self, *arguments, status=0):
        done = subprocess.run(self.argv(*arguments), capture_output=True, text=True, timeout=300,
                              env={**os.environ, "PYTHONPATH": str(ROOT / "verify")})
        if (note := compiler.untried("clang")) and note in done.stdout:
            pytest.skip(done.stdout + done.stderr)
        assert done.returncode == status, done.stdout + done.stderr
        return done


prove = Prover(sys.executable, "-B", "-m", "proof")


@pytest.fixture(autouse=True)
def kernels(tmp_path):
    return shutil.copytree(ROOT / "kernels", tmp_path / "kernels")


def change(file, old, new):
    text = Path("kernels", file).read_text()
    assert old in text, f"{file} has changed: plant another fault"
    Path("kernels", file).write_text(text.replace(old, new, 1))


def skip_if_clang_is_too_new(report):
    """For a run of several kernels, whose status is that of the wrong ones."""
    if re.search("UNDECIDED.*(not modelled|expected)", report) and compiler.untried("clang"):
        pytest.skip(f"{compiler.untried('clang')}: {report}")


def counterexample(kernel, *options):
    report = prove(kernel, "--source=.", *options, status=1)
    assert f"{kernel} is WRONG" in report and "ok:" not in report
    return report


@pytest.fixture
def fails_when_tried(build, tmp_path):
    """Runs a report's command with the true portable kernel, and with the faulty one."""
    def attempt(report):
        subprocess.run(["gcc", "-shared", "-fPIC", "-DGP_KERNEL=portable", "-o", "faulty.so",
                        "-I.", "-Ikernels/include", "-Ikernels/portable",
                        *(f"kernels/methods/{file}" for file in REPLACEABLE)], check=True)
        line = re.search(r"try: graypath (.*)", report)[1]
        right, wrong = (subprocess.run(
            ["bash", "-c", f'LD_PRELOAD="$1" "$0" {line}', build / "graypath-replaceable", library],
            capture_output=True, text=True) for library in ("", tmp_path / "faulty.so"))
        assert right.returncode == 0 and right.stdout, right.stderr
        if line.startswith("verify"):
            assert wrong.returncode == 1, wrong.stderr
        else:
            assert wrong.returncode == 0 and wrong.stdout != right.stdout
        return right.stdout, wrong.stdout
    return attempt


def test_the_definition_gives_the_known_points():
    with open(DATA / "points.tsv") as file:
        rows = list(csv.DictReader((line for line in file if line[0] != "#"), delimiter="\t"))
    rows = [row for row in rows if int(row["radix"]).bit_count() == 1]
    assert len({row["radix"] for row in rows}) > 2
    for row in rows:
        path = definition.Path(int(row["radix"]), row["apply_type"], row["gray_type"])
        n, x, y = (words.constant(int(row[name]), 64) for name in "nxy")
        assert list(map(number, definition.to_xy(path, n))) == [number(x), number(y)]
        assert number(definition.to_n(path, x, y)) == number(n)


@pytest.mark.parametrize("count", [1, 5, 700])
def test_the_cases_of_a_range_hold_each_valid_first_n_once(count):
    length = schedule.LOW_BITS + 3
    covered = []
    for low in range(schedule.LOW_END):
        for first in schedule.firsts(low, count, length):
            values = [0]
            for place, bit in enumerate(first):
                values = [value | option << place for value in values
                          for option in ((0, 1) if bit > 1 else (bit,))]
            covered += values
    assert sorted(covered) == list(range(2**length - count + 1))


def test_counts_reach_the_short_path_the_loop_the_tail_and_streaming():
    calls = schedule.batch_calls(definition.Path(2, "TsF", "reflected"), Entry.ARRAY, True, 16,
                                 schedule.Depth())
    assert {Call(Entry.ARRAY, count=count) for count in (*range(1, 18), 83)} <= set(calls)
    assert any(call.streamed and call.count > 300 for call in calls)
    for entry in Entry.ARRAY, Entry.INVERSE:
        assert any(call.streamed and call.count > 512 and path.radix > 2
                   for path in schedule.DEFAULT_PATHS
                   for call in schedule.batch_calls(path, entry, True, 16, schedule.Depth()))


def test_a_changed_constant_is_found_whatever_the_host():
    changes = {"bmi2": ("methods/binary/by_pext.h", "upward >> 63", "upward >> 30"),
               "avx2": ("methods/binary/by_nibbles.h", "0x00040607", "0x00040603"),
               "avx512": ("avx512/vec.h", "0x6323622261216020", "0x6323622261216021"),
               "neon": ("neon/binary.c", "0x32, 0x33}", "0x32, 0x32}")}
    for one in changes.values():
        change(*one)
    change("methods/binary/vectors.h", "&to, i, bits)", "&to, i, VEC_BYTES == 32 ? next : bits)")
    report = prove(*changes, "avx2gfni", "--source=.", *TSF, *BATCHES, status=1)
    skip_if_clang_is_too_new(report)
    # No command chooses to stream.
    assert re.search(r"avx2gfni is WRONG.*streamed\n.*\n.*graypath_n_to_xy_array64 on", report)
    for kernel in changes:
        assert re.search(rf"{kernel} is WRONG.*\n.*\n  try: graypath (xy|n) --kernel {kernel} ",
                         report)


def test_a_fault_at_one_n_is_found(fails_when_tried):
    change("methods/binary/by_swaps.h", "return swap_across(1, vec_part_bytes(n));",
           f"halves bits = swap_across(1, vec_part_bytes(n));"
           f"bits.odd[2] ^= n[2] == {ONE_N}U; return bits;")
    report = counterexample("portable", *TSF, *BATCHES)
    assert f"at N = {ONE_N}, element 2" in report
    right, wrong = (text.splitlines()[2].split()[0] for text in fails_when_tried(report))
    assert f"it gives X = {wrong}, not {right}" in report


@pytest.mark.parametrize("call, file, old, new", [
    ("32-bit array", "simd/access.h", "GP_NARROW, index), value)", "GP_NARROW, index), value | 4)"),
    ("64-bit inverse", "methods/binary/vectors.h", "all_bits >> 32", "all_bits >> 33"),
    ("single point to_n", "methods/binary/word.c", "x | y << 32", "x | y << 33"),
    ("64-bit range", "methods/linear/range.h", "carries + carry * size",
     "carries + (carry == 47 ? 46 : carry) * size"),
    ("32-bit pairs", "methods/linear/range.h", "(uint32_t)point[1]}", "(uint16_t)point[1]}"),
])
def test_the_printed_command_makes_the_faulty_call(call, file, old, new, fails_when_tried):
    change(file, old, new)
    report = counterexample("portable", *TSF, f"--call={call.split()[-1]}")
    assert call in report
    fails_when_tried(report)


def test_a_fault_in_the_tables_of_a_modular_path_is_found():
    change("methods/power/tables.c", "gp_bit_length(digits - 1)", "gp_bit_length(digits - 4)")
    counterexample("bmi2", "--radix=8", "--apply-type=Fs", "--gray-type=modular")


def test_a_new_kernel_is_proved_as_it_stands():
    shutil.copytree("kernels/bmi2", "kernels/novel")
    for file in Path("kernels/novel").iterdir():
        file.write_text(file.read_text().replace("gp_bmi2", "gp_novel"))
    Path("kernels/novel/kernel.cmake").write_text(
        "set(needs -mbmi2)\ngp_add_kernel(novel METHODS linear FLAGS ${needs})\n")
    with open("kernels/dispatch/kernel_list.h", "a") as rows:
        rows.write('GP_KERNEL_ROW(novel, ON_X86_64, .summary = "a copy")\n')
    report = prove("novel", "--source=.", *TSF)
    assert "proved array, inverse, to_n, to_xy, range, pairs, short range" in report
    assert report.endswith("ok: 1 path proved for novel\n")


@pytest.mark.parametrize("arguments, reason", [
    (["scalar"], "not one of the fast kernels: portable,"),
    (["--radix=3"], "'3' is not a power of two"),
    (["--every-start=0"], "'0' is not a count"),
    (["--every-start=9", "--radix=4", "--gray-type=modular"], "nothing to prove"),
    (["--source", os.devnull], "has no kernels/CMakeLists.txt"),
    (["--clang=clang-0"], "clang-0 is missing"),
])
def test_bad_usage_is_refused(arguments, reason):
    assert reason in prove.run(*arguments, status=2).stderr


def test_the_launcher_refuses_to_run_without_assertions():
    assert "PYTHONOPTIMIZE" in Command(ROOT / "scripts" / "prove").refuses(
        env={"PYTHONOPTIMIZE": "1"})
