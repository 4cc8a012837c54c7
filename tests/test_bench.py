"""graypath bench and scripts/report. Nothing here depends on how fast anything is."""
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import DATA, ROOT, Command

QUICK = ("--benchmark_min_time=0.0001", "--benchmark_repetitions=3")
STORED = DATA / "version-1" / "bench.json"
report = Command(ROOT / "scripts" / "report")


def test_a_run_ends_with_the_ranking_and_feeds_both_reports(graypath):
    text = graypath("bench", *QUICK, "--suite=all", "--benchmark_out=run.json",
                    r"--benchmark_filter=/(any|[23]-TsF-.*)/.*bit/(1|16|512|2048|32768)/")
    ranking = text[text.index("range, 2048 points, 32-bit, radix 2 TsF reflected, aligned"):]
    for word in ("points/s", "GB/s", "spread", "vs peer", "vs limit", "portable", "peer-base",
                 "memset", "stores-", "memcpy", "winner, inverse"):
        assert word in ranking
    assert "RESULTS.md" in report("run.json")
    assert "**range: " in Path("RESULTS.md").read_text()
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
    assert sorted(names) == sorted(f"array/{who}/32bit/{count}/real_time"
                                   for who in ("portable/10-TsF-reflected", "memcpy/any")
                                   for count in (2048, 32768, 2**26))


@pytest.mark.parametrize("flag", ["--benchmark_bogus", "--benchmark_filter=nothing",
                                  "--benchmark_format=xml", "--benchmark_out=absent/run.json",
                                  "--benchmark_repetitions=0", "--benchmark_min_time=-1",
                                  "--benchmark_out=/dev/full", "--suite=none"])
def test_bad_flags_exit_with_2(graypath, flag):
    done = graypath.run("bench", "--benchmark_filter=range/portable/.*/2048/", flag, status=2)
    assert "graypath: " in done.stderr


def changed(name, context=None, factor=1, subject="avx2"):
    data = json.loads(STORED.read_text())
    data["context"].update(context or {})
    for row in data["benchmarks"]:
        if f"/{subject}/" in row["run_name"]:
            row["items_per_second"] *= factor
    Path(name).write_text(json.dumps(data))
    return name


def test_machines_are_listed_and_their_names_stay_text():
    nasty = "a|b <script>&*c*\n$\\frac$ [d](e)"
    other = changed("other.json", {"graypath_cpu": nasty, "host_name": "`h`"}, 100, "portable")
    report(other, STORED, "--output=out/report.md")
    text = Path("out/report.md").read_text()
    assert ("| a\\|b &lt;script&gt;&amp;\\*c\\* \\$\\\\frac\\$ \\[d\\](e) | \\`h\\` "
            "| radix 2 TsF reflected | portable ") in text
    assert "| radix 2 TsF reflected | avx2 " in text and "<script>" not in text
    chart = ElementTree.parse("out/results/batch-size.svg").getroot()
    assert nasty.replace("\n", " ") in "".join(chart.itertext())


def test_a_comparison_lists_only_changes_beyond_the_noise():
    gate = "--fail-on-regression"
    assert report(gate, STORED, changed("same.json", factor=0.97)).startswith("0 of ")
    assert "faster" in report(gate, STORED, changed("better.json", factor=5))
    assert "not graypath" in report(gate, STORED, changed("drift.json", None, 0.2, "memset"))
    worse = changed("worse.json", factor=0.2)
    assert "-80%" in report("--compare", STORED, worse)
    assert "slower" in report(gate, STORED, worse, status=1)


@pytest.mark.parametrize("content, cause", [
    (STORED.read_text()[:900], "cut off"), ("", "cut off"), ("[]", "not the output"),
    ('{"context": {}, "benchmarks": []}', "not the output"),
    ('{"context": {"graypath_format": "2"}}', "newer"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": [{}]}', "lacks 'run_name'"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": [{"run_name": "BM_x"}]}', "malformed"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": []}', "no timed"),
    ('{"format": "graypath-verify"}', "damaged"),
], ids=lambda value: value[:20])
def test_bad_json_is_named_and_the_old_report_stays(content, cause):
    Path("bad.json").write_text(content)
    Path("RESULTS.md").write_text("good")
    reason = report.refuses("bad.json")
    assert "bad.json: " in reason and cause in reason
    assert Path("RESULTS.md").read_text() == "good"
