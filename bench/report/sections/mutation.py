"""The score that scripts/mutate stored."""
from typing import Any

from ..text import escape, section, table
from . import Inputs

FORMAT = "graypath-mutation"
VERSION = 1
# The last two are tried only on a mutant that those before them have missed.
CHECKS = ("verify", "stress", "tests", "sanitizers")


def is_caught(mutant: dict[str, Any]) -> bool:
    return any(mutant.get(check) for check in CHECKS)


def tally(name: str, mutants: list[dict[str, Any]]) -> list[str]:
    """A mutant that was caught only after a check was mended for it counts as missed."""
    caught = [mutant for mutant in mutants
              if is_caught(mutant) and not mutant.get("missed_at_first")]
    equivalent = sum("equivalent" in mutant for mutant in mutants)
    by_each = [sum(bool(mutant.get(check)) for mutant in caught) for check in CHECKS]
    counts = (len(mutants), *by_each, len(caught), equivalent,
              len(mutants) - len(caught) - equivalent)
    return [name, *map(str, counts)]


def part_of(mutant: dict[str, Any]) -> str:
    folder = str(mutant["key"]).partition("/")[2].partition("/")[0]
    return f"{folder}/" if folder in ("api", "dispatch") else "kernels and methods"


def describe(score: dict[str, Any]) -> list[str]:
    if score["version"] != VERSION:
        raise ValueError(f"version {score['version']!r}")
    mutants = score["mutants"]
    rows = [tally(part, [mutant for mutant in mutants if part_of(mutant) == part])
            for part in sorted(set(map(part_of, mutants)))]
    return ["From a stored score, which does not name its commit. "
            f"`scripts/mutate --seed {int(score['seed'])} --count {len(mutants)}` drew these "
            f"mutants from {int(score['sites'])} possible small changes to the library, on "
            f"{escape(str(score['cpu']))}. The tests and then the sanitizers run only on those "
            "not yet caught. An equivalent mutant changes no result and has no undefined "
            "behaviour; those verdicts are model-labelled, and `verify/mutation/equivalent.json` "
            "gives the reasons.",
            table(["part", "mutants", "caught by verify", "by stress", "only by tests",
                   "only by sanitizers", "by any", "equivalent", "missed"],
                  [*rows, tally("all", mutants)])]


def render(inputs: Inputs) -> str:
    return section("What the checks catch", "",
                   *(part for score in inputs.documents for part in describe(score)))
