"""The mutants that scripts/mutate can make. Running them takes too long for a test."""
import json

from conftest import DATA, ROOT
from mutation.sites import find_sites
from report.sections import checking
from report.sections.mutation import describe

SOURCE = """#include <stdint.h>
/* 1 < 2 */
enum { MASK = 0x10U };
GP_INLINE int pick(const int values[2],
                   int i) {
    int copy[4] = {[I] = 0}; // 7
    return values[i] >> i < at->rows[1] << 3;
}
"""


def test_each_site_is_one_change_to_code():
    sites = list(find_sites("f.c", SOURCE))
    assert [(site.function, site.kind, SOURCE[site.start:site.end], site.replacement)
            for site in sites] == [
        ("", "constant", "0x10U", "0x11U"), ("pick", "constant", "0", "1"),
        ("pick", "index", "i", "i ^ 1"), ("pick", "shift", ">>", ">> 1 >>"),
        ("pick", "comparison", "<", "<="), ("pick", "index", "1", "0"),
        ("pick", "shift", "3", "4"), ("pick", "shift", "3", "2")]
    assert all(site.after in site.apply(SOURCE) and site.before in SOURCE for site in sites)


def test_a_key_survives_edits_elsewhere_and_tells_equal_lines_apart():
    keys = [site.key for site in find_sites("f.c", SOURCE)]
    assert [site.key for site in find_sites("f.c", "\n/* more */\n" + SOURCE)] == keys
    twice = [site.key for site in find_sites("f.c", SOURCE * 2)]
    assert len(set(twice)) == 2 * len(keys)


def test_every_equivalent_mutant_has_a_reason():
    stored = json.loads((ROOT / "verify/mutation/equivalent.json").read_text())
    assert "model-labelled" in stored["note"]
    assert stored["reasons"] and all(stored["reasons"].values())


def total_of(score):
    [total] = [line.strip("| ").split(" | ") for line in "\n".join(describe(score)).splitlines()
               if line.startswith("| all ")]
    return [int(count) for count in total[1:]]


def test_a_score_of_version_1_is_reported():
    score = json.loads((DATA / "version-1" / "mutation.json").read_text())
    assert total_of(score) == [5, 4, 4, 0, 0, 4, 1, 0]


def test_a_mutant_that_a_check_was_mended_for_still_counts_as_missed():
    score = json.loads((DATA / "version-1" / "mutation.json").read_text())
    score["mutants"][0]["missed_at_first"] = True
    score["mutants"][1].update(verify=False, stress=False, tests=False, sanitizers=True)
    assert total_of(score) == [5, 2, 2, 0, 1, 3, 1, 1]


def test_stored_speeds_of_the_checks_are_reported():
    stored = json.loads((DATA / "version-1" / "checking.json").read_text())
    assert "| scatter | avx512 | 0.840× | 14.2 |" in "\n".join(checking.describe(stored))
