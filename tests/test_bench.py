"""graypath bench. Nothing here depends on how fast anything is."""
import csv
import gzip
import itertools
import json
import math
import os
import re
import signal
import statistics
import subprocess
import sys
from dataclasses import astuple
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import ROOT, Command
from report.runs import make_run, read_json
from test_threads import mock_system

QUICK = ("--benchmark_min_time=0.0001", "--benchmark_repetitions=3")
ONE_CASE = ("bench", "--benchmark_filter=range/portable/.*/2048/", "--benchmark_repetitions=1")
report = Command(ROOT / "scripts" / "report")


def test_a_run_ends_with_the_ranking_and_feeds_both_reports(graypath):
    text = graypath("bench", *QUICK[:1], "--benchmark_repetitions=2", "--kernel=auto,portable",
                    "--suite=main,batches,radices,calls", "--benchmark_out=run.json",
                    "--benchmark_filter=/((auto|portable|peer-base)/[23]-TsF-reflected|"
                    "(mem...|stores-base)/any)/.*bit/(1|16|512|2048|32768)/")
    ranking = text[text.index("range, 2048 points, 32-bit, radix 2 TsF reflected, aligned"):]
    for word in ("points/s", "GB/s", "spread", "vs peer", "vs limit", "portable", "peer-base",
                 "memset", "stores-", "memcpy", "winner, inverse"):
        assert word in ranking
    assert "RESULTS.md" in report("run.json")
    assert "| range: consecutive N |" in Path("RESULTS.md").read_text()
    for chart in ("batch-size", "radix"):
        assert "billion points/s" in "".join(
            ElementTree.parse(f"results/{chart}.svg").getroot().itertext())
    compared = Command(sys.executable, "/usr/share/benchmark/compare.py")(
        "benchmarks", "run.json", "run.json")
    assert "range/portable/2-TsF-reflected/32bit/2048" in compared


def test_streams_and_digests_are_timed(graypath):
    rows = json.loads(graypath("bench", "--suite=paths,threads,digest", "--benchmark_format=json",
                               "--benchmark_filter=^(stream|digest)", "--benchmark_repetitions=1",
                               "--threads=2"))["benchmarks"]
    assert len(rows) == 5 and all(row["items_per_second"] > 0 for row in rows)


def test_options_choose_the_cases(graypath):
    names = graypath("bench", "--benchmark_list_tests", "--kernel=portable", "--radix=10",
                     "--workload=array").split()
    assert all(name.startswith("array/") for name in names)
    in_every_build = [name for name in names if not re.match("array/(peer|stores|streams)-", name)]
    assert sorted(in_every_build) == sorted(
        f"array/{who}/32bit/{count}/real_time"
        for who in ("portable/10-TsF-reflected", "memcpy/any") for count in (2048, 32768, 2**26))


@pytest.mark.parametrize("flag", ["--benchmark_bogus", "--benchmark_filter=nothing",
                                  "--benchmark_format=xml", "--benchmark_out=absent/run.json",
                                  "--benchmark_repetitions=0", "--benchmark_min_time=-1",
                                  "--benchmark_out=/dev/full", "--suite=none"])
def test_bad_flags_exit_with_2(graypath, flag):
    done = graypath.run("bench", "--benchmark_filter=range/portable/.*/2048/", flag, status=2)
    assert "graypath: " in done.stderr


def give(name, value, by_variable):
    """The flags and the environment that give one setting."""
    if by_variable:
        return [], {f"BENCHMARK_{name.upper()}": value}
    return [f"--benchmark_{name}={value}"], {}


@pytest.mark.parametrize("by_variable", [False, True])
@pytest.mark.parametrize("time", ["0.005", "0.005s", "5ms", "5e3us"])
def test_every_spelling_of_a_time_is_taken_quietly(graypath, time, by_variable):
    flags, env = give("min_time", time, by_variable)
    done = graypath.run(*ONE_CASE, *flags, "--benchmark_format=json", env=env)
    [row] = json.loads(done.stdout)["benchmarks"]
    assert row["time_unit"] == "ns" and row["iterations"] * row["real_time"] > 4.99e6
    assert "min_time" not in done.stderr.lower()


@pytest.mark.parametrize("by_variable", [False, True])
def test_iterations_are_taken_where_the_library_has_them(graypath, by_variable):
    version = Command("pkg-config", "--modversion")("benchmark").lstrip("v").split(".")
    flags, env = give("min_time", "100x", by_variable)
    if (int(version[0]), int(version[1])) < (1, 8):
        assert "needs Google Benchmark 1.8" in graypath.refuses(*ONE_CASE, *flags, env=env)
    else:
        text = graypath(*ONE_CASE, *flags, "--benchmark_format=json", env=env)
        assert json.loads(text)["benchmarks"][0]["iterations"] == 100


@pytest.mark.parametrize("by_variable", [False, True])
@pytest.mark.parametrize("name, value, cause", [
    *(("min_time", value, "not a time") for value in ("soon", "s", "5m", "5 ms", "1ss")),
    *(("min_time", value, "above 0") for value in ("0", "0s", "-5ms", "inf", "nan", "1e999")),
    *(("min_time", value, "whole number") for value in ("x", "0x", "1.5x", "9" * 30 + "x")),
    *(("repetitions", value, "above 0") for value in ("0", "2.5", "many", str(2**32 + 1))),
])
def test_a_bad_number_is_refused_with_the_cause(graypath, name, value, cause, by_variable):
    flags, env = give(name, value, by_variable)
    reason = graypath.run("bench", "--benchmark_list_tests", *flags, env=env, status=2).stderr
    assert f"{name}={value}: " in reason and cause in reason


@pytest.mark.parametrize("by_variable", [False, True])
def test_the_flags_choose_how_results_are_written(graypath, by_variable):
    def run(name, value, *more):
        flags, env = give(name, value, by_variable)
        return graypath(*ONE_CASE, *flags, *more, env=env)

    assert float(next(csv.DictReader(run("format", "csv").splitlines()))["items_per_second"]) > 0
    assert "\033[" in run("color", "true") and "\033[" not in run("color", "auto")
    assert "items_per_second=" in run("counters_tabular", "false")
    assert "items_per_second=" not in run("counters_tabular", "true")
    run("out", "run.json")
    assert len(json.loads(Path("run.json").read_text())["benchmarks"]) == 1
    run("out_format", "csv", "--benchmark_out=run.csv")
    assert "\nname,iterations," in Path("run.csv").read_text()


def test_the_file_is_what_its_name_says(graypath):
    for name, opener in (("y.csv", open), ("y.CSV.gz", gzip.open)):
        graypath(*ONE_CASE, f"--benchmark_out={name}")
        with opener(name, "rt") as stream:
            assert float(next(csv.DictReader(stream))["items_per_second"]) > 0
    for name in ("y.tsv", "y.html.gz", "y.npy", "y.json.xz"):
        assert "the name promises" in graypath.refuses(*ONE_CASE, f"--benchmark_out={name}")
    assert sorted(os.listdir()) == ["y.CSV.gz", "y.csv"]


LITTLE, BIG = "0x00000000412fd050", "0x00000000414fd0b0"


@pytest.mark.parametrize("files, machine, cpu, core", [
    ({}, ["Xeon", "Intel-6"], 1, ["Xeon", "Intel-6"]),
    *(({"cpu_core/cpus": "0-7", "cpu_atom/cpus": "8-11"}, ["i5", "Intel-6"], cpu,
       [f"i5, {kind}-core", "Intel-6"]) for cpu, kind in ((7, "P"), (8, "E"))),
    ({f"system/cpu/cpu{cpu}/regs/identification/midr_el1": midr
      for cpu, midr in ((0, LITTLE), (4, BIG))},
     [f"aarch64 {LITTLE}", f"aarch64-{LITTLE}-80"], 4, [f"aarch64 {BIG}", f"aarch64-{BIG}-80"]),
])
def test_a_core_is_named_by_its_own_kind(build, files, machine, cpu, core):
    mock_system("", "", {f"sys/devices/{name}": text for name, text in files.items()})
    assert Command(build / "print_cpu_limits")("core", ".", *machine, cpu).splitlines() == core


def start_bench(graypath, *flags, env=None):
    return subprocess.Popen(
        graypath.argv("bench", "--benchmark_out=run.json", *flags), text=True,
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, env={**os.environ, **(env or {})},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


@pytest.mark.parametrize("number, reader_stays", [(signal.SIGINT, True), (signal.SIGTERM, True),
                                                  (signal.SIGINT, False)])
def test_a_signal_ends_the_run_with_what_was_finished(graypath, number, reader_stays):
    # The output is far more than a pipe holds, so the run cannot end before the signal.
    process = start_bench(graypath, "--suite=batches", "--benchmark_filter=/[0-9]{1,4}/",
                          "--benchmark_min_time=10us", "--benchmark_repetitions=2",
                          "--benchmark_enable_random_interleaving=false",
                          "--benchmark_display_aggregates_only=false")
    first = next(line.split()[0] for line in process.stdout if "/real_time" in line)
    process.send_signal(number)
    if reader_stays:
        assert "winner, " in process.stdout.read()
    process.stdout.close()
    assert "interrupted" in process.stderr.read() and process.wait(timeout=60) == -number
    rows = json.loads(Path("run.json").read_text())["benchmarks"]
    assert os.listdir() == ["run.json"] and rows[0]["name"] == first
    assert all(row["items_per_second"] > 0 for row in rows if row["run_type"] == "iteration")
    assert len({row["run_name"] for row in rows}) < len(graypath(
        "bench", "--suite=batches", "--benchmark_filter=/[0-9]{1,4}/",
        "--benchmark_list_tests").split())
    assert "RESULTS.md" in report("run.json")


def test_a_signal_keeps_the_finished_repetitions_of_unfinished_cases(graypath):
    process = start_bench(graypath, "--benchmark_filter=range/(scalar|portable)/.*/2048/",
                          "--benchmark_repetitions=10000", env={"V": "2"})
    trace = (line for line in process.stderr if "Ran in " in line)  # the library's, of each run
    for _ in range(100):
        next(trace)
    process.send_signal(signal.SIGINT)
    assert "interrupted" in process.stderr.read()
    assert "winner, range" in process.stdout.read() and process.wait(timeout=60) == -signal.SIGINT
    rows = json.loads(Path("run.json").read_text())["benchmarks"]
    assert 0 < len(rows) < 20000
    assert all(row["run_type"] == "iteration" and row["items_per_second"] > 0 for row in rows)


def test_a_signal_does_not_wait_for_a_long_repetition(graypath):
    process = start_bench(graypath, *ONE_CASE[1:], "--benchmark_min_time=1e5",
                          "--benchmark_format=console")
    next(line for line in process.stderr if line.startswith("Running "))
    process.terminate()
    assert "winner" not in process.communicate(timeout=60)[0]
    assert process.returncode == -signal.SIGTERM
    assert json.loads(Path("run.json").read_text())["benchmarks"] == []


def test_subjects_share_rounds_and_each_ratio_is_their_median(graypath):
    graypath("bench", "--benchmark_filter=array/(scalar|portable|peer-base|memcpy)/.*/2048/",
             "--benchmark_repetitions=21", "--benchmark_out=run.json")
    rows = json.loads(Path("run.json").read_text())["benchmarks"]
    run = make_run(Path("run.json"), json.loads(Path("run.json").read_text()))
    cases = {case.subject: case for case in run.cases.values()}
    assert {len(case.rates) for case in cases.values()} == {21}
    assert [row["repetition_index"] for row in rows[:21]] == list(range(21))
    assert all(row["cycles_per_point"] > 0 for row in rows if row["run_type"] == "iteration")
    own = {row["aggregate_name"]: row for row in rows
           if row["run_type"] == "aggregate" and "/portable/" in row["name"]}
    portable = cases["portable"]
    for name, value in (("mean", statistics.mean(portable.rates)), ("median", portable.rate),
                        ("stddev", statistics.stdev(portable.rates)), ("spread", portable.spread)):
        assert own[name]["items_per_second"] == pytest.approx(value)
    assert own["median"]["real_time"] == pytest.approx(2048e9 / portable.rate)
    for yardstick, baseline in (("peer", "peer-base"), ("limit", "memcpy"), ("scalar", "scalar")):
        ratios = sorted(rate / base for rate, base in zip(portable.rates, cases[baseline].rates))
        tails = itertools.accumulate(math.comb(21, rank) / 2**21 for rank in range(21))
        rank = sum(tail <= 0.025 / own["median"]["comparisons"] for tail in tails)  # the sign test
        assert astuple(portable.ratios[yardstick]) == pytest.approx(
            (ratios[10], ratios[rank - 1], ratios[-rank], True))
    assert portable.winner and cases["memcpy"].winner is None


def test_too_few_rounds_are_undecided(faulty):
    """Without FAULT, the planted kernel is a sound one."""
    text = faulty("bench", "--benchmark_filter=range/(portable|planted|auto)/.*/2048/", *QUICK,
                  "--benchmark_out=run.json")
    assert "; undecided against " in text and "\n? portable" in text and "\n? planted" in text
    assert "too few rounds" in text
    assert text.splitlines()[-1].startswith("  auto ") and "/real_time" not in text
    rows = json.loads(Path("run.json").read_text())["benchmarks"]
    assert sorted((row["winner"], row["tied"]) for row in rows if "tied" in row) == [(1, 0), (1, 1)]


def test_the_limit_is_the_fastest_of_libc_and_the_loops(graypath):
    result = json.loads(graypath("bench", "--benchmark_filter=inverse/.*/any/.*/32768/",
                                 "--benchmark_format=json", "--benchmark_repetitions=2"))
    assert result["context"]["graypath_limit"] == "fastest"
    ratios = {row["name"].split("/")[1]: row["to_limit"] for row in result["benchmarks"]
              if "to_limit" in row}
    assert {"memcpy", "stores-base"} <= ratios.keys() and 1 in ratios.values()
    alone = graypath("bench", "--benchmark_filter=array/(portable|stores-base)/.*/32768/", *QUICK)
    assert "x the limit" in alone and "Both run\non one" in alone


def test_a_radix_meets_its_peer_and_is_paired_with_radix_2(graypath):
    """unit.peers checks each build of each peer."""
    paths = ["4-TsF-modular", "1048576-TsF-reflected",
             *(f"{radix}-TsF-reflected" for radix in (3, 10, 36, 100, 1000, 65535, 100003, 10**6))]
    either = "|".join(["2-TsF-reflected", *paths])
    done = graypath.run("bench", "--suite=radices", "--benchmark_repetitions=2",
                        f"--benchmark_filter=/(peer-base|auto)/({either})/",
                        "--benchmark_min_time=1us", "--benchmark_out=run.json.gz",
                        "--benchmark_format=console")
    assert "built as DEBUG" not in done.stderr
    run = make_run(Path("run.json.gz"), read_json(Path("run.json.gz")))
    assert not run.failures
    for path in paths:
        cases = run.select(subject="auto", path=path)
        assert len(cases) == 3
        assert all(case.ratios.keys() == {"peer", "radix_2"} for case in cases)
