"""Faults that a prover would miss if it took something for granted.

Most are planted in small kernels of their own, which one run of the prover takes together.
"""
import re
import shutil
from pathlib import Path

import pytest

from conftest import ROOT
from test_prove import (TSF, change, counterexample, kernels, prove,  # noqa: F401
                        skip_if_clang_is_too_new)

KERNEL = """#include "kernels/methods/binary/word.h"
#include "kernels/methods/methods.h"
#include <stdlib.h>
#include <string.h>
typedef uint64_t pair __attribute__((vector_size(16)));
static inline void load_aligned(const void *at) { *(const volatile pair *)at; }
extern const gp_code gp_NAME_binary;
%(top)s
static bool array(const gp_plan *plan, const gp_batch *batch) {
    const uint64_t *in = batch->in[0];
    uint64_t *out = batch->out[0];
    %(array)s;
    return gp_run_pointwise(&gp_NAME_binary, GP_ARRAY, plan, batch);
}
static bool to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    %(to_n)s;
}
const gp_code gp_NAME_binary = {gp_binary_to_xy, to_n, {array, array, array}};
const gp_repertoire gp_NAME_repertoire = {.of = {&gp_NAME_binary}};
"""
SOUND = {"top": "", "array": "", "other_file": "", "flags": "",
         "to_n": "return gp_binary_to_n(plan, x, y, n)"}
MASKED = {"top": "#include <immintrin.h>", "flags": "-mavx512f"}
STREAM = "__builtin_nontemporal_store((uint32_t)0, (uint32_t *)out)"
TABLE = "static const uint64_t table[2] __attribute__((aligned(8))) = {1, 2};"
WRONG, UNDECIDED = "WRONG", "UNDECIDED"

# By the kernel's name: its verdict, the reason, and how it differs from a sound one.
PLANTED = {
    "unwritten": (WRONG, "it leaves X unwritten", {"array": "if (batch->count == 2) return true"}),
    "overrun": (WRONG, "writes 8 bytes at offset 8 of an output", {
        "array": "out[batch->count] = 0"}),
    "changes_input": (WRONG, "which it may only read", {"array": "*(uint64_t *)in = 0"}),
    "past_a_local": (WRONG, "at offset 16 of a local variable", {
        "array": "uint64_t v[2] = {in[0], 1};"
                 "GP_UNROLL for (int i = 0; i < 3; i++) *(volatile uint64_t *)out = v[i]"}),
    "plain_index": (UNDECIDED, "past the end of the array", {
        "array": "uint64_t v[2] = {in[0], 1}; *out = v[2]"}),
    "masked_store": (WRONG, "an output at an address that need not be aligned to 64", {
        **MASKED, "array": "_mm512_mask_store_epi32(out, batch->count, (__m512i){0})"}),
    "masked_load": (WRONG, "an input at an address that need not be aligned to 64", {
        **MASKED, "array": "volatile __m512i v = _mm512_maskz_load_epi32(batch->count, in)"}),
    "own_prefetch": (WRONG, "reads 8 bytes at offset 8 of an input", {
        "top": "static GP_NOINLINE void prefetch(const volatile uint64_t *at) { *at; }",
        "array": "prefetch(in + batch->count)"}),
    "own_calloc": (WRONG, "reads 8 bytes at offset 8 of an input", {
        "other_file": "void *calloc(unsigned long at, unsigned long i) {\n"
                      "return ((void *volatile *)at)[i]; }",
        "flags": "-fno-builtin", "array": "calloc((size_t)in, batch->count)"}),
    "debug_check": (WRONG, "it succeeds, though a result does not fit", {
        "to_n": "\n#ifndef NDEBUG\nif ((x | y) >> 32) return false;\n#endif\n"
                "return gp_binary_to_n(plan, (uint32_t)x, (uint32_t)y, n)"}),
    "build_flags": (WRONG, "it gives N = ", {
        "to_n": "\n#if defined(FROM_THE_TOP) && defined(_GNU_SOURCE) && defined(_OPENMP)\n"
                "x ^= 1;\n#endif\nreturn gp_binary_to_n(plan, x, y, n)"}),
    "loose_global": (WRONG, "reads table at an address that need not be aligned to 16", {
        "top": TABLE, "array": "volatile pair v = *(const pair *)(const void *)table"}),
    "loose_variable": (UNDECIDED, "table is not a constant", {
        "top": TABLE.replace("const ", ""), "array": "load_aligned(table)"}),
    "unset": (UNDECIDED, "uninitialized", {
        "to_n": "uint64_t v; if (x != 12345) v = x; return gp_binary_to_n(plan, v, y, n)"}),
    "uses_first": (WRONG, "it leaves X unwritten", {"array": "if (batch->first) return true"}),
    "changes_batch": (WRONG, "writes to its batch", {"array": "((gp_batch *)batch)->first = 0"}),
    "short_stream": (WRONG, "array of 1, streamed", {
        "array": "if (batch->bypass_cache && batch->count < 64) return true"}),
    "half_aligned": (WRONG, "streamed", {
        "array": "if (((uintptr_t)out ^ (uintptr_t)batch->out[1]) % 32 == 16) return true"}),
    "asks_the_optimiser": (UNDECIDED, "uses __builtin_constant_p", {
        "array": "if (__builtin_constant_p(in[0])) return false"}),
    "streams_by_mask": (UNDECIDED, "may need a fence", {
        "top": "typedef char bytes __attribute__((vector_size(16)));",
        "array": "if (batch->count > 100000) "
                 "__builtin_ia32_maskmovdqu((bytes){0}, ~(bytes){0}, (char *)out)"}),
    "loose_cast": (UNDECIDED, "increases required alignment", {
        "top": TABLE, "array": "volatile pair v = *(const pair *)table"}),
    "lucky_offset": (WRONG, "reads an input at an address that need not be aligned to 16", {
        "array": "if (batch->count == 3) load_aligned(in + 1)"}),
    "loose_plan": (WRONG, "heap at an address that need not be aligned to 16", {
        "array": "load_aligned(plan)"}),
    "only_if_aligned": (WRONG, "array of 1, aligned", {
        "array": "if ((uintptr_t)out % 64 == 0) return true"}),
    "assumes_alignment": (WRONG, "an input at an address that need not be aligned to 16", {
        "array": "*(const volatile char *)__builtin_assume_aligned(in, 16)"}),
    "unfenced": (WRONG, "without a fence", {"array": STREAM}),
    "garbage_in_n": (WRONG, "it fails, but changes N", {
        "top": "GP_NOINLINE void NAME_copy(void *to, void *from) { memcpy(to, from, 8); }",
        "to_n": "char junk[8]; NAME_copy(n, junk); return gp_binary_to_n(plan, x, y, n)"}),
    "unfenced_if_long": (UNDECIDED, "array may return without a fence", {
        "array": f"if (batch->count > 100000) {STREAM}"}),
    "weak": (UNDECIDED, "'weak' is not modelled", {
        "top": "__attribute__((weak)) void NAME_hook(void) {}", "array": "NAME_hook()"}),
    "other_type": (UNDECIDED, "is called as a function of another type", {
        "top": "void NAME_f(uint64_t);", "other_file": "void NAME_f(unsigned a) {}",
        "array": "NAME_f(1)"}),
    "other_alignment": (UNDECIDED, "declared and defined with different alignments", {
        "top": "extern const pair NAME_t;", "array": "load_aligned(&NAME_t)",
        "other_file": "const struct { long a, b; } NAME_t = {1, 2};"}),
    "allocates": (UNDECIDED, "allocates memory", {"array": "void *volatile block = malloc(8)"}),
    "asks_libc": (UNDECIDED, "tests EXIT_FAILURE", {
        "array": "\n#ifdef EXIT_FAILURE\nreturn false;\n#endif\n"}),
    "unknown": (UNDECIDED, "llvm.x86.sse42.crc32.32.32 is not modelled", {
        "flags": "-msse4.2", "array": "volatile int v = __builtin_ia32_crc32si(in[0], 1)"}),
    "poison": (UNDECIDED, "may be poison", {
        "array": "out[0] = in[0] << (in[0] & 127); return true"}),
    "not_c": (UNDECIDED, "Clang cannot compile", {"array": "plan->z"}),
}


def replace_kernels(root, planted):
    folder = root / "kernels"
    for file in folder.glob("*/kernel.cmake"):
        file.unlink()
    header = folder / "dispatch/kernels.h"
    header.write_text(re.sub(r"GP_MAX_KERNELS = \d+", "GP_MAX_KERNELS = 99", header.read_text()))
    (folder / "dispatch/kernel_list.h").write_text("".join(
        f"GP_KERNEL_ROW({name}, ANYWHERE, .needs = 0)\n" for name in ("scalar", *planted)))
    for name, differences in planted.items():
        parts = {**SOUND, **differences}
        (folder / name).mkdir()
        for file, text in {
                "binary.c": KERNEL % parts, "other.c": parts["other_file"],
                "vec.h": "#define VEC_BYTES 16\n",
                "kernel.cmake": f"gp_add_kernel(NAME METHODS binary FLAGS {parts['flags']})\n",
                }.items():
            (folder / name / file).write_text(text.replace("NAME", name))


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """The checkout has a build of its own."""
    root = tmp_path_factory.mktemp("planted")
    for folder in "kernels", "cmake":
        shutil.copytree(ROOT / folder, root / folder)
    (root / "CMakeLists.txt").write_text((ROOT / "CMakeLists.txt").read_text().replace(
        "add_subdirectory(kernels)", "add_definitions(-DFROM_THE_TOP)\nadd_subdirectory(kernels)"))
    planted = {name: row[2] for name, row in PLANTED.items()}
    planted["fenced"] = {"array": f"{STREAM}; __builtin_ia32_sfence()"}
    planted["in_place"] = {
        "top": "GP_NOINLINE void NAME_flip(uint64_t *to, const uint64_t *from) { *to = ~*from; }",
        "array": "uint64_t v = in[0]; NAME_flip(&v, &v); if (v != ~in[0]) return false"}
    replace_kernels(root, planted)
    found = {}
    for call in "array", "to_n":
        names = [name for name, differences in planted.items() if call in differences]
        report = prove(*names, f"--source={root}", *TSF, f"--call={call}", status=1)
        proved, *others = re.split(r"^(\w+) is (?=WRONG|UNDECIDED)", report, flags=re.M)
        found |= {call: proved, **dict(zip(others[::2], others[1::2]))}
    return found


def test_only_the_sound_kernels_are_proved(verdicts):
    skip_if_clang_is_too_new(verdicts.get("fenced", ""))
    assert "proved array for fenced, in_place (" in verdicts["array"] and not verdicts["to_n"]


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_fault_is_not_proved(name, verdicts):
    verdict, reason, _ = PLANTED[name]
    if reason not in verdicts[name]:
        skip_if_clang_is_too_new(verdicts[name])
    assert verdicts[name].startswith(verdict) and reason in verdicts[name]


@pytest.mark.parametrize("calls, file, old, new", [
    (("array", "inverse"), "bmi2/binary.c", "[GP_INVERSE] = inverse", "[GP_INVERSE] = array"),
    (("range", "pairs"), "methods/linear/vector.c", "[GP_PAIRS] = pairs", "[GP_PAIRS] = range")])
def test_a_function_is_proved_for_each_call_that_it_serves(calls, file, old, new):
    change(file, old, new)
    assert f"{calls[1]} of 1" in counterexample("bmi2", *TSF, *(f"--call={call}" for call in calls))


def test_a_range_that_streams_must_fence():
    change("methods/linear/range.h", "vec_stream_fence();", "")
    assert "without a fence" in counterexample("avx2", *TSF, "--call=pairs")


def test_a_fence_is_missed_even_where_no_claim_streams():
    change("methods/common/streamed.h", "vec_stream_fence();", "")
    assert "grouped_array may return without a fence" in prove(
        "avx2", "--source=.", "--radix=4", *TSF, "--call=array", status=2)


@pytest.mark.parametrize("old, new, reason", [
    ("/* optional */", "\ngp_batch_fn novel;", "the prover does not know every call"),
    ("/* the output is too large to stay cached */", "\nbool novel;", "missing field 'novel'")])
def test_a_call_or_an_option_that_has_no_claims_stops_the_proof(old, new, reason):
    change("core/batch.h", old, new)
    assert reason in prove.run("--source=.", status=2).stderr


def test_a_kernel_with_nothing_to_prove_is_not_proved():
    replace_kernels(Path(), {"small": {}})
    assert "nothing to prove" in prove("--source=.", *TSF, "--call=short_range", status=2)


def test_a_kernel_that_no_known_target_builds_is_not_passed_over():
    change("dispatch/kernel_list.h", "(bmi2, ON_X86_64", "(bmi2, NOWHERE")
    assert "bmi2 is built for none of" in prove.run("--source=.", status=2).stderr


@pytest.mark.parametrize("name, noted", [("unknown", True), ("not_c", False)])
def test_a_newer_clang_is_blamed_only_for_an_unknown_construct(name, noted):
    replace_kernels(Path(), {name: PLANTED[name][2]})
    Path("clang-99").write_text('#!/bin/sh\nexec clang -U__clang_major__ -D__clang_major__=99 "$@"')
    Path("clang-99").chmod(0o755)
    report = prove("--source=.", "--clang=./clang-99", *TSF, "--call=array", status=2)
    assert ("Clang 99 is newer than any that the prover was tried with" in report) == noted


def test_an_unknown_construct_does_not_hide_a_wrong_kernel_on_a_later_path():
    late = {"array": "if (plan->apply == GRAYPATH_APPLY_TS) return true"}
    replace_kernels(Path(), {"unknown": PLANTED["unknown"][2], "late": late})
    assert "late is WRONG" in prove("--source=.", "--gray-type=reflected", "--call=array", status=1)
