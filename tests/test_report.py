"""scripts/report, on stored runs."""
import csv
import gzip
import json
import os
import random
import re
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from conftest import DATA, ROOT, Command
from report import sections, trials
from report.__main__ import main
from report.cpu_names import microarchitecture
from report.ratios import Ratio, judge

STORED = DATA / "version-1" / "bench.json"
PAIRED = DATA / "version-1" / "bench-paired.json.gz"
SUMMARY = DATA / "version-1" / "cpu.json"
ORDER = ["What to use", "By CPU", "Kernels", "Radix", "Batch size", "Method", "More"]
GATE = "--fail-on-regression"
script = Command(ROOT / "scripts" / "report")


@pytest.fixture
def report(capsys, monkeypatch):
    """The script in this process, and without the charts, which take most of its time. Returns
    what it prints, or its one-line reason for status 2."""
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        out, reason = capsys.readouterr()
        assert reason.count("\n") == (status == 2)
        return reason or out

    monkeypatch.setitem(sys.modules, "report.charts", SimpleNamespace(all_charts=lambda run: {}))
    return run


def read(name):
    return Path(name).read_text("utf-8")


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
    script(other, STORED, "--output=out/report.md")
    text = read("out/report.md") + read("out/results/details.md")
    assert ("| a\\|b &lt;script&gt;&amp;\\*c\\* \\$\\\\frac\\$ \\[d\\](e) (Zen 3) | \\`h\\` "
            "| radix 2 TsF reflected | portable") in text
    assert "| radix 2 TsF reflected | avx2" in text and "<script>" not in text
    chart = ElementTree.parse("out/results/batch-size.svg").getroot()
    assert nasty.replace("\n", " ") in "".join(chart.itertext())


def test_a_comparison_lists_only_changes_beyond_the_noise(report):
    assert report(GATE, STORED, changed("same.json", factor=0.97)).startswith("0 of ")
    assert "faster" in report(GATE, STORED, changed("better.json", factor=5))
    assert "not graypath" in report(GATE, STORED, changed("drift.json", None, 0.2, "memset"))
    worse = changed("worse.json", factor=0.2)
    assert "-80%" in report("--compare", STORED, worse)
    assert "slower" in report(GATE, STORED, worse, status=1)


@pytest.mark.parametrize("content, cause", [
    (STORED.read_text()[:900], "cut off"), ("", "cut off"), ("[]", "not the output"),
    ('{"context": {}, "benchmarks": []}', "not the output"),
    ('{"context": {"graypath_format": "2"}}', "newer"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": [{}]}', "lacks 'run_name'"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": [{"run_name": "BM_x"}]}', "malformed"),
    ('{"context": {"graypath_format": "1"}, "benchmarks": []}', "no timed"),
    ('{"format": "graypath-verify"}', "damaged"),
    ('{"format": "graypath-cpu", "version": 1}', "damaged"),
    ('{"format": "graypath-cpu", "version": 2}', "damaged"),
    (SUMMARY.read_text().replace("inverse", "other"), "lacks a workload"),
    (json.dumps({**json.loads(SUMMARY.read_text()), "cpu": None}), "None is not text"),
    (re.sub(r'\[\s*("avx512")\s*\]', r"\1", SUMMARY.read_text()), "not a list"),
    ('{"format": "graypath-cpu", "version": 3}', "newer"),
    ('{"context": {"graypath_format": "1", "graypath_limit": "other"}}', "newer"),
], ids=lambda value: value[:20])
def test_bad_json_is_named_and_the_old_report_stays(report, content, cause):
    Path("bad.json").write_text(content)
    Path("RESULTS.md").write_text("good")
    reason = report("bad.json", status=2)
    assert "bad.json: " in reason and cause in reason
    assert Path("RESULTS.md").read_text() == "good"


def test_gzip_that_is_cut_off_is_named(report):
    Path("cut.json.gz").write_bytes(PAIRED.read_bytes()[:900])
    assert "cut.json.gz: cut off" in report("cut.json.gz", status=2)


def test_the_rule_is_that_of_the_command(graypath):
    with (DATA / "verdicts.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert [judge(Ratio(*(float(row[key]) for key in ("median", "low", "high"))),
                  float(row["threshold"])) for row in rows] == [row["verdict"] for row in rows]
    facts = graypath.json("kernels")
    this_cpu = Path(facts["profile"]["file"]).stem
    assert (microarchitecture(this_cpu) or None) == facts["microarchitecture"]
    assert microarchitecture("AuthenticAMD-25-17-1-17f") == "Zen 4"
    assert microarchitecture("aarch64-0x00000000413fd0c1-80") == "Neoverse N1"


def simulated(name, seed, speed=lambda subject: 1, machine=lambda index: 1, noise=0.02,
              rounds=101):
    """Paired rounds with some noise, on a machine whose speed in each round is given."""
    rng = random.Random(seed)
    rows = []
    for subject, rate in (("avx2", 9e9), ("portable", 5e9), ("peer-avx2", 1e9), ("memset", 8e9)):
        path = "any" if subject == "memset" else "2-TsF-reflected"
        case = {"run_name": f"range/{subject}/{path}/32bit/2048/real_time"}
        rows += [dict(case, items_per_second=rate * speed(subject) * machine(index)
                      * rng.lognormvariate(0, noise)) for index in range(rounds)]
        rows.append(dict(case, aggregate_name="median", contest=0))
    Path(name).write_text(json.dumps({"context": {"graypath_format": "1"}, "benchmarks": rows}))
    return name


@pytest.mark.parametrize("machine", [lambda index: 0.6, lambda index: 1.5,
                                     lambda index: 0.5 if index // 10 % 2 else 1])
def test_the_gate_blames_the_code_and_not_the_machine(report, machine):
    old = simulated("old.json", 1)
    assert "slower |" not in report(GATE, old, simulated("same.json", 2, machine=machine))
    slower = simulated("slower.json", 3, lambda subject: 0.88 if subject == "avx2" else 1, machine)
    text = report(GATE, old, slower, status=1)
    assert re.findall(r"range/(\w+)/.* slower \|", text) == ["avx2"]


def test_the_gate_allows_for_a_neighbour_that_slows_code_unevenly(report):
    speeds = {"avx2": 0.62, "portable": 0.8, "peer-avx2": 0.93, "memset": 0.7}
    old = simulated("old.json", 1)
    assert re.search(r"/avx2/.* undecided", report(GATE, old, simulated("new.json", 2, speeds.get)))
    speeds["avx2"] = 0.3
    assert "/avx2/" in report(GATE, old, simulated("new.json", 2, speeds.get), status=1)


def test_the_gate_allows_for_a_slow_machine_without_paired_rounds(report):
    data = json.loads(STORED.read_text())
    for row in data["benchmarks"]:
        row["items_per_second"] *= 0.6
    Path("slow.json").write_text(json.dumps(data))
    assert "the machine changed by -40%" in report(GATE, STORED, "slow.json")
    assert report(GATE, PAIRED, PAIRED).startswith("0 of ")


@pytest.mark.parametrize("noise, rounds", [(0.002, 101), (0.02, 21), (0.1, 21), (0.05, 5)])
def test_the_gate_sees_the_least_slowdown_that_it_names_and_no_less(report, noise, rounds):
    def runs(slowdown):
        return (simulated("old.json", 1, noise=noise, rounds=rounds),
                simulated("new.json", 2, lambda subject: 1 if subject in ("peer-avx2", "memset")
                          else 1 / (1 + slowdown / 100), noise=noise, rounds=rounds))

    text = report(GATE, *runs(0))
    sharpest, every = map(float, re.findall(r"over ([\d.]+)% in (?:the steadiest|all)", text))
    assert ("graypath compare" in text) == (every > 5) and sharpest >= 5
    assert report(GATE, *runs(every + 0.001), status=1).count("slower |") == 2
    assert "slower |" not in report(GATE, *runs(sharpest / 4))
    assert ("could not tell" in text) == (noise > 0.01)


def test_the_gate_is_not_misled_by_cases_that_stopped_early_or_played_on(report):
    data = json.loads(read(simulated("old.json", 1, noise=0.002, rounds=20)))
    rows = data["benchmarks"]
    loop = {"run_name": "range/streams-base/any/32bit/2048/real_time", "items_per_second": 1e9}
    Path("old.json").write_text(json.dumps(
        {**data, "benchmarks": [*rows, *[loop] * 3, *[dict(rows[0], items_per_second=12e9)] * 60]}))
    Path("new.json").write_text(json.dumps(
        {**data, "benchmarks": [*rows, *[dict(loop, items_per_second=0.7e9)] * 3]}))
    assert "over 5% in all 2." in report(GATE, "old.json", "new.json")


def test_the_gate_points_to_compare_only_where_it_falls_short(report):
    run = simulated("run.json", 1)
    assert "graypath compare" not in report(GATE, run, run, "--threshold=20")
    assert "graypath compare" in report(GATE, run, run, "--threshold=1")
    text = report(GATE, run, simulated("short.json", 1, rounds=2))
    assert "too few repetitions" in text and "graypath compare" in text


def test_the_gate_refuses_runs_that_share_no_kernel_that_it_can_judge(report):
    def only(pattern, *more):
        data = json.loads(gzip.decompress(PAIRED.read_bytes()))
        data["benchmarks"] = [*more, *(row for row in data["benchmarks"]
                                       if re.search(pattern, row["run_name"]))]
        Path("part.json").write_text(json.dumps(data))
        return "part.json"

    for flag in GATE, "--compare":
        assert "except for baselines" in report(flag, PAIRED, only("peer-|/any/"), status=2)
    assert "on threads" in report(GATE, PAIRED, only("peer-|threads:2"), status=2)
    assert report("--compare", PAIRED, "part.json").startswith("0 of ")
    wrong = {"run_name": "range/avx2/2-TsF-reflected/32bit/2048/real_time",
             "error_occurred": True, "error_message": "wrong at N = 5"}
    assert "wrong at N = 5" in report(GATE, PAIRED, only("peer-", wrong), status=1)


def paired_run(name, medians=None, **context):
    """`medians` adds keys to the median rows of the cases whose names begin so."""
    data = json.loads(gzip.decompress(PAIRED.read_bytes()))
    data["context"].update(context)
    for start, keys in (medians or {}).items():
        for row in data["benchmarks"]:
            if row["run_name"].startswith(start) and row.get("aggregate_name") == "median":
                row.update(keys)
    Path(name).write_text(json.dumps(data))
    return name


def titles(name):
    return re.findall(r"^## (.*)", read(name), re.MULTILINE)


def test_a_run_ends_on_one_screen_and_keeps_its_summary(report):
    lines = report(PAIRED, "--summary").splitlines()
    assert len(lines) <= 20 and max(map(len, lines)) <= 100 and "(Zen 5)" in lines[0]
    assert sum(" billion " in line for line in lines) == 10
    assert lines[-1] == "The report is in RESULTS.md"
    [kept] = Path("results/cpus").iterdir()
    old, new = json.loads(read(SUMMARY)), json.loads(read(kept))
    for was, now in zip(old["answers"], new["answers"], strict=True):
        assert {key: now[key] for key in was} == pytest.approx(was, rel=1e-3)
    assert old.keys() < new.keys() and (new["version"], new["limit"]) == (2, "libc")


def test_the_headline_is_auto_and_says_what_it_followed(report):
    """In this run, `portable` had ranges of 2^26 points at 3.30 billion a second."""
    Path("README.md").write_text("# a\n\n## Use\n\nb\n\n## Speed\n\nold\n\n## Limits\n\nc\n")
    assert re.search(r"range +2\^26 .* 2.82 billion .* portable; 1 undecided",
                     report(PAIRED, "--summary", "--readme=README.md"))
    for text in read("RESULTS.md"), read("README.md"):
        assert "`auto` with no tuning profile, on one" in text and "| 2^26 | 2.82 | 1.01×" in text
        assert "± shows how far a ratio varied" in text
    assert "| 2.82 | 1.01× | portable (undecided: bmi2) |" in read("RESULTS.md")
    assert titles("README.md") == ["Use", "Speed", "Limits"] and "\nold" not in read("README.md")
    tuned = paired_run("tuned.json", graypath_auto="profile")
    assert "with a profile" in report(tuned, "--summary", "--output=out/report.md")
    assert "This is `auto` with a profile" in read("out/report.md")
    assert "dirty (a, b) |" in read("out/report.md")
    assert "no profile" in report("--add-cpu", tuned, status=2)


def test_the_run_says_what_its_ties_bounds_and_limit_mean(report):
    report(PAIRED)
    text = read("RESULTS.md")
    assert "95%" not in text and "not a confidence interval" in text
    assert "the fastest of" not in text
    assert "| 3.29 ? |" in text and "| 24.4 ✓ |" in text
    report(paired_run("new.json", {"range/bmi2": {"tied": 1}, "range/avx512bw": {"tied": 0}},
                      graypath_limit="fastest"))
    text = read("RESULTS.md")
    assert "as many bytes, by the fastest of" in text
    assert "| 3.29 ✓ |" in text and "| 24.4 ? |" in text and "(b)" not in text


def test_a_run_in_two_groups_is_named_and_kept_only_when_forced(report):
    run = paired_run("run.json", {"array/avx2/": {"two_groups": 1.9}})
    text = report(run, "--summary")
    assert "In 3 of " in text and "1.90 times" in text and "does not take" in text
    assert "two groups" in read("RESULTS.md") and "| 1.90× |" in read("results/details.md")
    assert "two groups" in report("--add-cpu", run, status=2)
    assert not Path("results/cpus").exists()
    report("--add-cpu", "--force", run)
    assert "dirty (b, d) |" in read("RESULTS.md") and len(os.listdir("results/cpus")) == 1


def test_a_second_cpu_joins_the_first_and_leaves_the_rest_alone(report):
    report(SUMMARY, STORED)
    before = read("RESULTS.md")
    zen_4 = {"graypath_cpu": "a|<b>", "graypath_cpu_id": "AuthenticAMD-25-17-1-17f"}
    report("--add-cpu", paired_run("first.json", graypath_commit="first", **zen_4))
    report("--add-cpu", paired_run("next.json", graypath_commit="next", **zen_4))
    after = read("RESULTS.md")
    assert "| a\\|&lt;b&gt; (Zen 4), next (b) |" in after and "(Zen 5)" in after
    assert "), first" not in after and len(os.listdir("results/cpus")) == 2
    assert after.partition("## Kernels")[2] == before.partition("## Kernels")[2] != ""
    report(STORED)
    assert read("RESULTS.md") == after


@pytest.mark.parametrize("before, after", [
    (["Fastest kernel by CPU", "This machine"], ["By CPU", "This machine"]),
    (["This machine"], ["By CPU", "This machine"]),
    (["What to use", "Kernels"], ["What to use", "By CPU", "Kernels"])])
def test_a_cpu_is_added_to_a_page_of_any_layout(report, before, after):
    Path("RESULTS.md").write_text("# Results\n" + "".join(f"\n## {t}\n\ntext\n" for t in before))
    report("--add-cpu", SUMMARY)
    assert titles("RESULTS.md") == after
    assert "| 3.30 | 1.19× | portable (undecided: bmi2) |" in read("RESULTS.md")
    assert re.search(r"^- \(b\) Here the run used an earlier method.* no 2 ms warm-up .* `memcpy` "
                     r"alone\.$", read("RESULTS.md"), re.MULTILINE)


def test_a_summary_of_version_2_is_kept_whole(report):
    stored = DATA / "version-2" / "cpu.json"
    report(stored, STORED)
    kept = [json.loads(read(file)) for file in Path("results/cpus").iterdir()]
    assert json.loads(read(stored)) in kept
    assert re.search(r"\(Zen 2\), \w+ \| range \| 5.14 \|", read("RESULTS.md"))


def test_a_summary_is_not_lost_to_an_older_or_a_partial_run(report):
    report("--add-cpu", SUMMARY)
    [kept] = Path("results/cpus").iterdir()
    before = kept.read_text()
    older = paired_run("older.json", date="2001-01-01T00:00:00+00:00")
    partial = changed("partial.json", {"graypath_cpu_id": json.loads(before)["cpu_id"],
                                       "date": "2999-01-01T00:00:00+00:00"})
    assert "later run" in report("--add-cpu", older, status=2)
    assert "main suite" in report("--add-cpu", partial, status=2)
    report(older)
    report(partial)
    assert kept.read_text() == before


def test_the_projects_own_stored_results_open(report):
    shutil.copytree(ROOT / "results" / "cpus", "results/cpus")
    report(STORED, *(ROOT / "results").glob("*.json"))
    assert "(Zen 4)" in read("RESULTS.md")
    assert {"Recorded runs", "What the checks catch"} < set(titles("results/details.md"))


def test_the_projects_own_report_is_short_and_in_order():
    text = read(ROOT / "RESULTS.md")
    assert text.count("\n") <= 130 and titles(ROOT / "RESULTS.md") == ORDER
    assert "target" not in (text + read(ROOT / "results" / "details.md")).lower()


def test_a_module_adds_a_section_from_its_own_files(monkeypatch, tmp_path):
    Path("example.py").write_text(
        "FORMAT = 'graypath-example'\n"
        "def render(inputs):\n"
        "    return ' '.join(data['word'] for data in inputs.documents)\n")
    monkeypatch.setattr(sections, "__path__", [str(tmp_path)])
    data = {"format": "graypath-example", "word": "hello"}
    assert sections.claims(data) and not sections.claims({})
    assert sections.render_all(None, {Path("a.json"): data}) == ["hello"]
    with pytest.raises(sections.BadInput, match="a.json: damaged"):
        sections.render_all(None, {Path("a.json"): {"format": "graypath-example"}})


def test_stored_measurements_get_their_sections_and_name_their_source(report):
    report(STORED, *(DATA / "version-1" / f"{name}.json" for name in ("trials", "covers")))
    text = read("results/details.md")
    assert "| compare of equal builds: alarms | 0 of 20 |" in text
    assert re.search(r"^\| radix 2 TsF reflected \| 2\^14 \| [\d.]+ \| 32.11% \| 32.11% \|$", text,
                     re.MULTILINE)
    assert "Measured separately, on a CPU that was not recorded" in text


def test_trials_of_other_code_are_dropped():
    file = DATA / "version-1" / "trials.json"
    stored = json.loads(read(file))
    stored["commit"] = "abc123"
    Path("trials.json").write_text(json.dumps(stored))
    assert trials.trials_to_keep(Path("trials.json"), stored["cpu"], "abc123") == stored["trials"]
    assert trials.trials_to_keep(Path("trials.json"), stored["cpu"], "abc124") == {}
    with pytest.raises(trials.BadInput, match="another CPU"):
        trials.trials_to_keep(file, "other", "abc123")


def test_coverage_counts_the_bounds_that_hold_the_median_of_all_runs():
    ratios = [Ratio(2, 1.9, 2.1), Ratio(2.05, 1.95, 2.15), Ratio(3, 2.9, 3.1)]
    held, _ = trials.coverage("bench", {"a": ratios, "itself": [Ratio(1, 1, 1)] * 3}).values()
    assert held == "2 of 3"
