"""The same binary on other x86 CPUs."""
import itertools
import os
import re
from pathlib import Path

import pytest
from conftest import Command

pytestmark = pytest.mark.skipif(os.uname().machine != "x86_64", reason="emulates x86 CPUs")
NAME = "A name that fills all three parts of the brand"


@pytest.mark.parametrize("cpu, extra, picked", [
    ("Nehalem", set(), {"portable"}),
    ("Haswell", {"bmi2", "avx2"}, {"bmi2", "avx2"}),
    ("Haswell,-xsave", {"bmi2"}, {"bmi2"}),
    ("EPYC-Rome", {"bmi2", "avx2"}, {"portable", "avx2"}),
    ("Dhyana", {"bmi2", "avx2"}, {"portable", "avx2"}),
    ("EPYC-Milan", {"bmi2", "avx2"}, {"bmi2", "avx2"}),
])
def test_what_is_available_and_what_is_picked(graypath, cpu, extra, picked):
    emulated = Command("qemu-x86_64", "-cpu", cpu, *graypath.prefix)
    facts = emulated.json("kernels")
    assert {row["name"] for row in facts["kernels"] if row["available"]} == {
        "scalar", "portable", "openmp", *extra}
    assert {choice["kernel"] for choice in facts["auto"]["choices"]} == picked
    emulated("verify", "--start=4294964296", "--count=6000",
             "--expect=e9d38645cffff32eaf3c39ce190afe97")
    assert "AVX-512" in emulated.run("xy", 1, "--kernel=avx512", status=2).stderr
    assert "winner, range" in emulated("bench", "--benchmark_filter=/2048/",
                                       "--benchmark_repetitions=1", "--benchmark_min_time=0.001")


@pytest.mark.parametrize("family, model", [(6, 0x55), (15, 0xAA), (23, 0x31), (26, 0x02)])
def test_a_profile_is_named_for_the_cpu(graypath, family, model):
    cpu = f"Nehalem,family={family},model={model},stepping=7,model-id={NAME} "
    facts = Command("qemu-x86_64", "-cpu", cpu, *graypath.prefix).json("kernels")
    assert f"/GenuineIntel-{family}-{model}-7-" in facts["profile"]["file"]
    assert facts["cpu"] == NAME


def test_the_kernels_are_those_that_linux_finds_instructions_for(graypath):
    flags = set(re.search(r"^flags\s*:(.*)", Path("/proc/cpuinfo").read_text(), re.M)[1].split())
    avx512 = {"avx512f", "avx512dq", "avx512bw", "avx512vl", "bmi2"}
    needs = {"bmi2": {"bmi2"}, "avx2": {"avx2"}, "avx2gfni": {"avx2", "gfni"}, "avx512bw": avx512,
             "avx512": avx512 | {"avx512vbmi", "gfni"}}
    rows = graypath.json("kernels")["kernels"]
    assert {row["name"]: row["available"] for row in rows if row["name"] in needs} == {
        name: needed <= flags for name, needed in needs.items()}


def built_in(graypath, cpu, radix, workload, bits=32):
    """The size at which each kernel takes over, and the row of limits."""
    emulated = Command("qemu-x86_64", "-cpu", cpu, *graypath.prefix)
    auto = emulated.json("kernels", "--radix", radix)["auto"]
    choices, [limits] = ([row for row in auto[key] if (row["workload"], row["bits"]) ==
                          (workload, bits)] for key in ("choices", "limits"))
    runs = itertools.groupby(choices, lambda row: row["kernel"])
    return {next(rows)["from"]: kernel for kernel, rows in runs}, limits


@pytest.mark.parametrize("radix, kernels, threads_from", [
    (2, {1: "bmi2", 4: "avx2"}, 65536), (8, {1: "bmi2", 8: "avx2"}, 65536),
    (16, {1: "bmi2", 8: "portable", 16: "avx2"}, 65536), (10, {1: "portable", 2: "avx2"}, 16384),
    (100003, {1: "portable", 8: "avx2"}, 16384)])
def test_the_built_in_sizes_of_an_array(graypath, radix, kernels, threads_from):
    chosen, limits = built_in(graypath, "Haswell", radix, "array")
    assert (chosen, limits["threads_from"]) == (kernels, threads_from)


def test_zen_3_streams_ranges_sooner(graypath):
    cpus = (f"EPYC-Milan,family={family},model={model}"
            for family, model in [(25, 0x01), (25, 0x11), (26, 0x02), (99, 0x01)])
    zen_3, zen_4, zen_5, unknown = (built_in(graypath, cpu, 2, "range")[1]["stream_from"]
                                    for cpu in cpus)
    assert 3 * zen_3 == zen_4 == zen_5 == unknown


def test_zen_2_counts_on_less_cache_and_starts_vectors_later(graypath):
    rome = "EPYC-Rome,l3-cache=off"
    for workload, start, stream_from in ("range", 16, 3 << 19), ("array", 8, 3 << 18):
        chosen, limits = built_in(graypath, rome, 2, workload)
        assert (chosen, limits["stream_from"]) == ({1: "portable", start: "avx2"}, stream_from)


@pytest.mark.parametrize("bits", [32, 64])
def test_skylake_x_writes_narrow_vectors_until_it_streams(graypath, bits):
    usual, limits = built_in(graypath, "Haswell", 2, "range", bits)
    assert "portable" not in usual.values()
    assert built_in(graypath, "Haswell,model=85", 2, "range", bits) == (
        {**usual, 2**25 // bits: "portable", 2**limits["stream_from"].bit_length(): "avx2"}, limits)


def test_a_profile_is_read_with_standard_input_closed(graypath):
    Path("cut.profile").write_text("graypath-profile 2\n")
    env = {"GRAYPATH_PROFILE": "cut.profile"}
    assert graypath.json("kernels", env=env, preexec_fn=lambda: os.close(0))["profile"] == (
        graypath.json("kernels", env=env)["profile"])
