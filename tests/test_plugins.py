"""Plug-ins in verify, stress, soak and bench; and their names."""
import json
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import DATA, ROOT, Command, path_flags

SPARSE = path_flags(7, "sT", "modular")
N_MAX32 = 7**22 - 1
QUICK = "--benchmark_repetitions=3"


@pytest.fixture(autouse=True)
def plugins(build, private_home):
    for name in "whole.so", "sparse.so":
        shutil.copy(build / name, name)


def rows_of(result, name):
    rows = {row["workload"]: row for row in result["kernels"] if row["name"] == name}
    scatter = result.get("scatter", {"kernels": []})["kernels"]
    return {**rows, **{"scatter": row for row in scatter if row["name"] == name}}


def replay(graypath, command, fault):
    assert command.startswith("graypath ")
    return Command("bash", "-c").run(command.replace("graypath", graypath.prefix[0], 1), status=1,
                                     env={"FAULT": fault}).stderr


def test_verify_gives_a_plugin_the_digest_of_the_built_in_kernels(graypath):
    job = "verify", "--start=1001", "--count=3e4"
    plain = graypath.json(*job, "--kernel=portable")
    result = graypath.json(*job, "--plugin=whole.so", "--kernel=whole")
    assert (plain["version"], result["version"]) == (1, 2)
    assert {**rows_of(result, "whole")["range"], "name": "portable"} == rows_of(
        plain, "portable")["range"]
    assert {workload: row["digest"] for workload, row in rows_of(result, "whole").items()} == {
        workload: row["digest"] for workload, row in rows_of(plain, "portable").items()}


def test_verify_counts_only_what_a_plugin_has(graypath):
    start = N_MAX32 // 2048 * 2048 - 3 * 2048
    result = graypath.json("verify", f"--start={start}", "--count=16384", *SPARSE,
                           "--plugin=sparse.so", "--kernel=portable")
    assert {workload: row["points"] for workload, row in rows_of(result, "sparse").items()} == {
        "range": "16384", "inverse": "6144", "scatter": "8192"}
    assert "no function" in graypath.refuses("verify", "--start=2^63", "--count=9", *SPARSE,
                                             "--plugin=sparse.so", "--workload=inverse,array")


@pytest.mark.parametrize("fault, n", [("one-n", 12345), ("high-bit", 123456), ("inverse", 16)])
def test_verify_finds_a_fault_and_its_command_repeats_it(graypath, fault, n):
    name = "it's $(a) \udcff.so"
    shutil.move("whole.so", name)
    mismatch = graypath.json("verify", "--count=2e5", "--plugin", name, "--kernel=portable",
                             status=1, env={"FAULT": fault})["mismatch"]
    assert (mismatch["kernel"], mismatch["n"]) == ("it_s___a___", str(n))
    assert f"N = {n} " in replay(graypath, mismatch["reproduce"], fault)


def test_states_and_shards_know_a_plugin_by_its_hash(graypath):
    shutil.copy("whole.so", "other.so")
    job = "verify", "--count=2e4", "--kernel=portable"
    both = "--plugin=whole.so", "--plugin=other.so"
    graypath(*job, *both, "--shard=1/2", "--state=1.json")
    graypath(*job, *reversed(both), "--shard=2/2", "--state=2.json")
    merged = graypath.json("merge", "1.json", "2.json")
    assert rows_of(merged, "other")["array"]["points"] == "20000"
    graypath(*job, *reversed(both), "--shard=1/2", "--state=1.json")
    stored = Path("1.json").read_bytes()
    with open("other.so", "ab") as rebuilt:
        rebuilt.write(b"\0")
    for plugins in both, both[:1], ():
        assert "plug-in other of hash" in graypath.refuses(*job, *plugins, "--shard=1/2",
                                                           "--state=1.json")
        Path("2.json").write_text(graypath(*job, *plugins, "--shard=2/2", "--json"))
        assert "plug-ins are not those" in graypath.run("merge", "1.json", "2.json",
                                                        status=2).stderr
    assert Path("1.json").read_bytes() == stored


def test_a_stored_result_with_a_plugin_opens_whole(graypath):
    sample = DATA / "version-2" / "plugin-result.json"
    stored, merged = json.loads(sample.read_text()), graypath.json("merge", sample)
    assert stored["job"]["plugins"] and merged["job"]["plugins"] == stored["job"]["plugins"]
    assert (merged["kernels"], merged["scatter"]) == (stored["kernels"], stored["scatter"])


def test_names_are_made_safe(graypath):
    Path("a").mkdir()
    names = {"avx2.so": "my-avx2", "auto.so": "my-auto", "peer-base.so": "my-peer-base",
             "x-apart.so": "x_apart", "a,b c:d.so": "a_b_c_d", ".so": "my-", "v1.2.so": "v1.2",
             "w" * 40 + ".so": "w" * 28, "same": "same", "a/same.so": "same-2"}
    for file in names:
        shutil.copy("whole.so", file)
    listed = graypath("bench", *(f"--plugin={file}" for file in names), "--benchmark_list_tests",
                      "--benchmark_filter=^array/.*/64bit/2048", "--kernel=same").split()
    assert sorted(case.split("/")[1] for case in listed if "/any/" not in case) == sorted(
        names.values())


@pytest.mark.parametrize("command", ["verify --count=9", "stress", "soak", "bench"])
def test_a_plugin_that_cannot_be_used_is_bad_input(graypath, command):
    Path("text.so").write_text("no ELF")
    Path("cut.so").write_bytes(Path("whole.so").read_bytes()[:5000])
    for file, cause in [("absent.so", "No such file"), ("text.so", "no shared object"),
                        (".", "no shared object"), ("cut.so", "cut"), ("sparse.so", "sparse.so")]:
        assert cause in graypath.refuses(*command.split(), "--plugin", file, "--radix=3")
    for fault in "crash-in-loading", "exit-in-loading":
        assert "in loading" in graypath.refuses(*command.split(), "--plugin=whole.so",
                                                env={"FAULT": fault})
    assert "crashed in graypath_plugin_open" in graypath.run(
        *command.split(), "--plugin=whole.so", status=1, env={"FAULT": "crash-in-open"}).stderr


def test_stress_and_soak_find_the_path_that_a_plugin_serves(graypath):
    alone = "--plugin=sparse.so", "--kernel=sparse", "--seconds=0.1"
    assert "kernels     sparse " in graypath("stress", *alone, "--threads=1")
    soak = graypath.json("soak", *alone)
    assert [(path["radix"], path["apply_type"]) for path in soak["paths"]] == [(7, "sT")]
    assert all(int(cpu["points_past_cache"]) > 0 for cpu in soak["cpus"])


@pytest.mark.parametrize("command", ["stress", "soak --stop-on-fault"])
@pytest.mark.parametrize("fault, finding", [("inverse", "expected N"), ("read-past", "crashed")])
def test_stress_and_soak_find_a_fault_and_replay_it(graypath, command, fault, finding):
    found = graypath.run(*command.split(), "--plugin=whole.so", "--kernel=portable", "--radix=2",
                         status=1, env={"FAULT": fault}).stderr
    assert "kernel whole" in found and finding in found
    assert finding in replay(graypath, found.split("replay: ")[1].splitlines()[0], fault)


def test_a_random_case_of_a_plugin_runs_alone(graypath):
    for case in range(4):
        assert "sparse 1\n" in graypath("stress", "--plugin=sparse.so", "--kernel=sparse",
                                        "--seed=1", f"--case={case}")


def test_bench_times_a_plugin_beside_the_kernels_but_keeps_it_out_of_the_cpu_table(graypath):
    shown = graypath("bench", "--plugin=sparse.so", "--kernel=auto", *SPARSE, QUICK,
                     "--benchmark_filter=/(sparse|auto)/.*/2048/real", "--benchmark_out=run.json")
    run = json.loads(Path("run.json").read_text())
    assert run["context"]["graypath_plugins"].startswith("sparse:")
    assert {row["run_name"] for row in run["benchmarks"] if row.get("to_auto")} == {
        "range/sparse/7-sT-modular/64bit/2048/real_time",
        "inverse/sparse/7-sT-modular/32bit/2048/real_time"}
    assert "winner, range: sparse" in shown
    for option in "--add-cpu", "--readme=README.md":
        assert "plug-in" in Command(ROOT / "scripts" / "report").refuses(option, "run.json")


@pytest.mark.parametrize("fault, finding", [
    ("race", "nothing was timed"), ("keeps-answer", "while it was timed"),
    ("zeroes-input", "changed its input")])
def test_bench_ranks_and_saves_nothing_of_a_wrong_plugin(graypath, fault, finding):
    done = graypath.run("bench", "--plugin=whole.so", "--kernel=portable", QUICK,
                        "--benchmark_filter=^(range|array)/(whole|portable)/.*/32bit/2048/",
                        "--benchmark_out=run.json", status=1, env={"FAULT": fault})
    assert finding in done.stderr and "portable" not in done.stderr
    assert done.stdout == "" and not Path("run.json").exists()


def test_the_library_loads_nothing(build):
    symbols = subprocess.check_output(["nm", "-D", build / "libgraypath.so"], text=True)
    assert "graypath_new" in symbols and "dlopen" not in symbols
