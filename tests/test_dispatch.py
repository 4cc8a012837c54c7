"""The same binary on other x86 CPUs."""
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


@pytest.mark.parametrize("radix, vectors_from, threads_from", [(2, 4, 65536), (16, 8, 65536),
                                                               (10, 2, 16384)])
def test_the_built_in_sizes_of_an_array(graypath, radix, vectors_from, threads_from):
    emulated = Command("qemu-x86_64", "-cpu", "Haswell", *graypath.prefix)
    auto = emulated.json("kernels", "--radix", radix)["auto"]
    choices, limits = ([row for row in auto[key] if row["workload"] == "array"]
                       for key in ("choices", "limits"))
    assert min(int(row["from"]) for row in choices if row["kernel"] == "avx2") == vectors_from
    assert int(limits[0]["threads_from"]) == threads_from


def test_a_profile_is_read_with_standard_input_closed(graypath):
    Path("cut.profile").write_text("graypath-profile 2\n")
    env = {"GRAYPATH_PROFILE": "cut.profile"}
    assert graypath.json("kernels", env=env, preexec_fn=lambda: os.close(0))["profile"] == (
        graypath.json("kernels", env=env)["profile"])
