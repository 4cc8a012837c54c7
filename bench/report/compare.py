"""What changed between two stored runs.

The machine may have changed too. The peers and limits are the same code in both runs, so a case is
judged by how it has moved against them, and not against the clock.
"""
import statistics
from dataclasses import dataclass, replace

from .ratios import Ratio, judge, paired_ratio
from .runs import Case, Run
from .text import escape, giga, table


@dataclass
class Change:
    ratio: Ratio  # new to old, against the yardstick that makes it least
    threshold: float
    verdict: str


def within_run(run: Run, case: Case, rival: Case, comparisons: int) -> Ratio:
    if case.shares_rounds_with(rival):
        return paired_ratio(case.rates, rival.rates, comparisons)
    for yardstick in ("limit", "peer"):
        if yardstick in case.ratios and rival is run.yardstick(case, yardstick):
            return case.ratios[yardstick]
    return case.speed.over(rival.speed)


def unevenness(changes: list[float]) -> float:
    """A busy neighbour slows some code more than other code, by at least this much."""
    return max(changes) / min(changes)


class Comparison:
    def __init__(self, old: Run, new: Run, threshold: float) -> None:
        self.old, self.new, self.threshold = old, new, threshold
        self.shared = sorted(old.cases.keys() & new.cases.keys())
        self.rivals = [name for name in self.shared if new.cases[name].is_rival]
        drifts = sorted(self.by_clock(name).median for name in self.rivals) or [1]
        self.drift = statistics.median(drifts)
        self.unevenness = unevenness(drifts[len(drifts) // 8:len(drifts) - len(drifts) // 8])

    def by_clock(self, name: str) -> Ratio:
        return self.new.cases[name].speed.over(self.old.cases[name].speed)

    def against(self, name: str, rival: str) -> Ratio:
        before, after = (within_run(run, run.cases[name], run.cases[rival], len(self.shared))
                         for run in (self.old, self.new))
        return after.over(before)

    def change(self, name: str) -> Change:
        case = self.new.cases[name]
        if case.is_rival:
            return Change(self.by_clock(name), self.threshold,
                          judge(self.by_clock(name), self.threshold))
        ratios = [self.against(name, rival) for rival in self.rivals
                  if case.meets(self.new.cases[rival])]
        doubt = 1.0
        if len(ratios) < 2:  # too few to show how unevenly the machine has changed
            ratios.append(self.by_clock(name).over(Ratio(self.drift, self.drift, self.drift)))
            doubt = self.unevenness
        doubt = max(doubt, unevenness([ratio.median for ratio in ratios]))
        # Twice over: the rivals are few, and a kernel may be hit harder than any of them.
        threshold = (1 + self.threshold) * doubt ** 2 - 1
        verdicts = {judge(ratio, threshold) for ratio in ratios}
        least = min(ratios, key=lambda ratio: max(ratio.median, 1 / ratio.median))
        return Change(least, threshold, verdicts.pop() if len(verdicts) == 1 else "tie")

    def notes(self) -> list[str]:
        notes = [f"By its peers and limits, the machine changed by {self.drift - 1:+.0%}."
                 if self.rivals else
                 "The runs share no peer or limit, so a slow machine looks like slow code."]
        if self.old.machine[0] != self.new.machine[0]:
            notes.append("The runs are from different CPUs.")
        for which, here, there in (("old", self.old, self.new), ("new", self.new, self.old)):
            if only := len(here.cases.keys() - there.cases.keys()):
                notes.append(f"{only} are only in the {which} run.")
        return notes + [f"The new run left out {contest}: {escape(why)}."
                        for contest, why in self.new.left_out.items()]


def compare(old: Run, new: Run, threshold: float) -> tuple[str, bool]:
    """The changes as Markdown, and whether the code is to blame for any that is for the worse."""
    comparison = Comparison(old, new, threshold)
    rows = []
    worse = bool(new.failures)
    for name in comparison.shared:
        change, case = comparison.change(name), new.cases[name]
        if change.verdict != "tie":
            excuse = (" (not graypath)" if not case.is_ours else
                      " (on threads, which no rival gauges)" if case.threads > 1 else "")
            worse = worse or (change.verdict == "slower" and not excuse)
            rows.append([name, giga(old.cases[name].rate), giga(case.rate),
                         f"{change.ratio.median - 1:+.0%}", f"{change.threshold:.0%}",
                         change.verdict + excuse])
    parts = [" ".join([f"{len(rows)} of {len(comparison.shared)} cases changed beyond the noise.",
                       *comparison.notes()]),
             table(["case", "old, billion points/s", "new", "change", "threshold", ""], rows),
             *(f"Failed in the new run: {escape(text)}" for text in sorted(set(new.failures)))]
    return "\n\n".join(part for part in parts if part), worse


def slowed(run: Run, subject: str, slowdown: float) -> Run:
    """The run as it would be if that subject took so much longer: for trials of the gate."""
    def slow(case: Case) -> Case:
        by = Ratio(*[1 + slowdown] * 3)
        return replace(case, rate=case.rate / by.median,
                       rates=tuple(rate / by.median for rate in case.rates),
                       ratios={name: ratio.over(by) for name, ratio in case.ratios.items()})

    return replace(run, cases={name: slow(case) if case.subject == subject else case
                               for name, case in run.cases.items()})
