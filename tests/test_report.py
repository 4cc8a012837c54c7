"""scripts/report, on stored runs."""
import csv
import gzip
import json
import os
import random
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import DATA, ROOT, Command
from report import sections
from report.cpu_names import microarchitecture
from report.ratios import Ratio, judge

STORED = DATA / "version-1" / "bench.json"
PAIRED = DATA / "version-1" / "bench-paired.json.gz"
SUMMARY = DATA / "version-1" / "cpu.json"
GATE = "--fail-on-regression"
report = Command(ROOT / "scripts" / "report")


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
    assert ("| a\\|b &lt;script&gt;&amp;\\*c\\* \\$\\\\frac\\$ \\[d\\](e) (Zen 3) | \\`h\\` "
            "| radix 2 TsF reflected | portable ") in text
    assert "| radix 2 TsF reflected | avx2 " in text and "<script>" not in text
    chart = ElementTree.parse("out/results/batch-size.svg").getroot()
    assert nasty.replace("\n", " ") in "".join(chart.itertext())


def test_a_comparison_lists_only_changes_beyond_the_noise():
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
    ('{"format": "graypath-cpu", "version": 2}', "newer"),
], ids=lambda value: value[:20])
def test_bad_json_is_named_and_the_old_report_stays(content, cause):
    Path("bad.json").write_text(content)
    Path("RESULTS.md").write_text("good")
    reason = report.refuses("bad.json")
    assert "bad.json: " in reason and cause in reason
    assert Path("RESULTS.md").read_text() == "good"


def test_gzip_that_is_cut_off_is_named():
    Path("cut.json.gz").write_bytes(PAIRED.read_bytes()[:900])
    assert "cut.json.gz: cut off" in report.refuses("cut.json.gz")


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


def simulated(name, seed, speed=lambda subject: 1, machine=lambda index: 1):
    """Paired rounds with 2% of noise, on a machine whose speed in each round is given."""
    rng = random.Random(seed)
    rows = []
    for subject, rate in (("avx2", 9e9), ("portable", 5e9), ("peer-avx2", 1e9), ("memset", 8e9)):
        path = "any" if subject == "memset" else "2-TsF-reflected"
        case = {"run_name": f"range/{subject}/{path}/32bit/2048/real_time"}
        rows += [dict(case, items_per_second=rate * speed(subject) * machine(index)
                      * rng.lognormvariate(0, 0.02)) for index in range(101)]
        rows.append(dict(case, aggregate_name="median", contest=0))
    Path(name).write_text(json.dumps({"context": {"graypath_format": "1"}, "benchmarks": rows}))
    return name


@pytest.mark.parametrize("machine", [lambda index: 0.6, lambda index: 1.5,
                                     lambda index: 0.5 if index // 10 % 2 else 1])
def test_the_gate_blames_the_code_and_not_the_machine(machine):
    old = simulated("old.json", 1)
    assert "/avx2/" not in report(GATE, old, simulated("same.json", 2, machine=machine))
    slower = simulated("slower.json", 3, lambda subject: 0.88 if subject == "avx2" else 1, machine)
    text = report(GATE, old, slower, status=1)
    assert "/avx2/" in text and "/portable/" not in text


def test_the_gate_allows_for_a_neighbour_that_slows_code_unevenly():
    speeds = {"avx2": 0.62, "portable": 0.8, "peer-avx2": 0.93, "memset": 0.7}
    old = simulated("old.json", 1)
    assert "/avx2/" not in report(GATE, old, simulated("new.json", 2, speeds.get))
    speeds["avx2"] = 0.3
    assert "/avx2/" in report(GATE, old, simulated("new.json", 2, speeds.get), status=1)


def test_the_gate_allows_for_a_slow_machine_without_paired_rounds():
    data = json.loads(STORED.read_text())
    for row in data["benchmarks"]:
        row["items_per_second"] *= 0.6
    Path("slow.json").write_text(json.dumps(data))
    assert "the machine changed by -40%" in report(GATE, STORED, "slow.json")
    assert report(GATE, PAIRED, PAIRED).startswith("0 of ")


def paired_run(name, **context):
    data = json.loads(gzip.decompress(PAIRED.read_bytes()))
    data["context"].update(context)
    Path(name).write_text(json.dumps(data))
    return name


def test_a_run_ends_on_one_screen_and_keeps_its_summary():
    lines = report(PAIRED, "--summary").splitlines()
    assert len(lines) <= 18 and max(map(len, lines)) <= 100 and "(Zen 5)" in lines[0]
    assert sum(" billion " in line for line in lines) == 10
    assert lines[-1] == "The report is in RESULTS.md"
    [kept] = Path("results/cpus").iterdir()
    assert json.loads(kept.read_text()) == json.loads(SUMMARY.read_text())
    text = Path("RESULTS.md").read_text()
    assert text.split("## ")[1].startswith("Fastest kernel by CPU") and "target" not in text.lower()


def test_a_second_cpu_joins_the_first_and_leaves_the_rest_alone():
    report(SUMMARY, STORED)
    before = Path("RESULTS.md").read_text()
    zen_4 = {"graypath_cpu": "a|<b>", "graypath_cpu_id": "AuthenticAMD-25-17-1-17f"}
    report("--add-cpu", paired_run("first.json", graypath_commit="first", **zen_4))
    report("--add-cpu", paired_run("next.json", graypath_commit="next", **zen_4))
    after = Path("RESULTS.md").read_text()
    assert "| a\\|&lt;b&gt; (Zen 4), next |" in after and "(Zen 5)" in after
    assert "), first" not in after and len(os.listdir("results/cpus")) == 2
    assert after.partition("## This machine")[2] == before.partition("## This machine")[2] != ""
    report(STORED)
    assert Path("RESULTS.md").read_text() == after


def test_a_summary_is_not_lost_to_an_older_or_a_partial_run():
    report("--add-cpu", SUMMARY)
    [kept] = Path("results/cpus").iterdir()
    before = kept.read_text()
    older = paired_run("older.json", date="2001-01-01T00:00:00+00:00")
    partial = changed("partial.json", {"graypath_cpu_id": json.loads(before)["cpu_id"],
                                       "date": "2999-01-01T00:00:00+00:00"})
    assert "later run" in report.refuses("--add-cpu", older)
    assert "main suite" in report.refuses("--add-cpu", partial)
    report(older)
    report(partial)
    assert kept.read_text() == before


def test_the_projects_own_summaries_open():
    shutil.copytree(ROOT / "results" / "cpus", "results/cpus")
    report(STORED)
    assert "(Zen 4)" in Path("RESULTS.md").read_text()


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


def test_stored_trials_get_their_section():
    report(STORED, DATA / "version-1" / "trials.json")
    assert "| compare of equal builds: alarms | 0 of 20 |" in Path("RESULTS.md").read_text()
