"""What changed between two stored runs, and how small a change they could have shown.

The machine may have changed too. The peers and limits are the same code in both runs, so a case is
judged by how it has moved against them, and not against the clock.
"""
import math
import statistics
from dataclasses import dataclass, replace
from typing import Optional

from .ratios import LEAST_DIFFERENCE, Ratio, judge
from .runs import SINGLE_CALLS, Case, Run
from .text import escape, giga, table

# Whatever disturbs a round slows it, so fast rounds repeat from run to run better than the median.
FAST_QUANTILE = 0.85
DEVIATIONS = 2.5  # of that quantile's rank. A false alarm needs both runs to stray so far
FEWEST_ROUNDS, ROUNDS_FOR_QUANTILE = 3, 10
# A call of a few nanoseconds can keep another speed for a whole process, which no round shows.
SHORT_BATCH, SHORT_CALL_DOUBT = 256, 0.1
MOST_LISTED = 10


@dataclass
class Change:
    ratio: Ratio  # new to old, against the baseline that makes it least
    verdict: str
    least_seen: float  # the least slowdown that would have counted


def fast_rate(case: Case) -> Ratio:
    rates, rounds = sorted(case.rates), len(case.rates)
    rank = FAST_QUANTILE * (rounds - 1)
    reach = DEVIATIONS * math.sqrt(rounds * FAST_QUANTILE * (1 - FAST_QUANTILE))
    return Ratio(rates[round(rank)], rates[math.floor(rank - reach)],
                 rates[min(math.ceil(rank + reach), rounds - 1)])


def rough_rate(case: Case) -> Ratio:
    if case.repetitions < FEWEST_ROUNDS:
        return Ratio(case.rate)
    if 0 < len(case.rates) < ROUNDS_FOR_QUANTILE:  # too few for their quartiles to mean much
        return replace(case, spread=(max(case.rates) - min(case.rates)) / case.rate).speed
    return case.speed


def by_clock(old: Case, new: Case) -> Ratio:
    enough = min(len(old.rates), len(new.rates)) >= ROUNDS_FOR_QUANTILE
    rate = fast_rate if enough else rough_rate
    return rate(new).over(rate(old))


def in_shared_rounds(run: Run) -> dict[str, Case]:
    """Close kernels are timed on after the baselines stop, when the machine may have changed."""
    rounds: dict[Optional[float], int] = {}
    for case in run.cases.values():
        if case.contest is not None and len(case.rates) >= ROUNDS_FOR_QUANTILE:
            rounds[case.contest] = min(len(case.rates), rounds.get(case.contest, len(case.rates)))
    return {name: replace(case, rates=case.rates[:rounds.get(case.contest)])
            for name, case in run.cases.items()}


def against(case: Case, moved: Ratio, baselines: list[float], threshold: float) -> Change:
    """A busy neighbour slows some code more than other code. The baselines show by how much, but
    they are few, so a kernel may lie as far again beyond them."""
    least, most = min(baselines), max(baselines)
    is_short = case.count < SHORT_BATCH or case.task in SINGLE_CALLS
    doubt = max(most / least, 1 + (SHORT_CALL_DOUBT if is_short else LEAST_DIFFERENCE))
    ratio = Ratio(moved.median / min(max(moved.median, least), most),
                  moved.low / most / doubt, moved.high / least * doubt)
    verdict = judge(ratio, threshold)
    margin = max(1 + threshold, moved.high / moved.median * doubt)
    lead = moved.median / least if verdict == "tie" else 1  # which a slowdown must use up first
    return Change(ratio, verdict, margin * max(lead, 1) - 1)


def percent(slowdown: float) -> str:
    """Rounded up, so that it promises no more than is true."""
    return "-" if slowdown == math.inf else f"{math.ceil(round(1000 * slowdown, 6)) / 10:g}%"


class Comparison:
    def __init__(self, old: Run, new: Run, threshold: float) -> None:
        self.old, self.new, self.threshold = old, new, threshold
        before, after = in_shared_rounds(old), in_shared_rounds(new)
        self.moved = {name: by_clock(before[name], after[name])
                      for name in sorted(before.keys() & after.keys())}
        self.baselines = [new.cases[name] for name in self.moved if new.cases[name].is_baseline]
        self.drifts = sorted(self.moved[baseline.name].median for baseline in self.baselines) or [1]
        self.changes = {name: self.change(new.cases[name]) for name in self.moved}
        self.ours = [name for name in self.moved if new.cases[name].is_ours]
        self.gated = [name for name in self.ours if new.cases[name].threads <= 1]

    def repetitions(self, case: Case) -> int:
        return min(run.cases[case.name].repetitions for run in (self.old, self.new))

    def change(self, case: Case) -> Change:
        if case.is_baseline:
            return against(case, self.moved[case.name], [1], self.threshold)
        # One that trailed was stopped after a few rounds, and would add only its own noise.
        needed = min(self.repetitions(case), ROUNDS_FOR_QUANTILE)
        baselines = [self.moved[baseline.name].median for baseline in self.baselines
                     if case.meets(baseline) and self.repetitions(baseline) >= needed]
        if len(baselines) < 2:  # too few to show how uneven the change was
            outliers = len(self.drifts) // 8
            baselines += self.drifts[outliers], self.drifts[-1 - outliers]
        return against(case, self.moved[case.name], baselines, self.threshold)

    @property
    def is_worse(self) -> bool:
        """Whether the code is to blame for any change for the worse."""
        return bool(self.new.failures) or any(self.changes[name].verdict == "slower"
                                              for name in self.gated)

    @property
    def least_seen(self) -> list[float]:
        return sorted(self.changes[name].least_seen for name in self.gated)

    def is_past_threshold(self, slowdown: float) -> bool:
        return slowdown > self.threshold and not math.isclose(slowdown, self.threshold)

    def notes(self) -> list[str]:
        notes = ["Judged by the baselines (the peers and bandwidth limits), the machine changed by "
                 f"{statistics.median(self.drifts) - 1:+.0%}." if self.baselines else
                 "The runs share no baseline, so a slow machine looks like slow code."]
        if self.old.machine[0] != self.new.machine[0]:
            notes.append("The runs are from different CPUs.")
        if self.old.auto_follows != self.new.auto_follows:
            notes.append(escape(f"auto ran {self.old.auto_in_words} in the old run, and "
                                f"{self.new.auto_in_words} in the new."))
        for which, here, there in (("old", self.old, self.new), ("new", self.new, self.old)):
            if only := len(here.cases.keys() - there.cases.keys()):
                notes.append(f"{only} are only in the {which} run.")
            if here.in_two_groups:
                notes.append(f"Rates fell into two groups in the {which} run.")
        return notes + [f"The new run left out {contest}: {escape(why)}."
                        for contest, why in self.new.left_out.items()]

    def listing(self, names: list[str]) -> str:
        def row(name: str) -> list[str]:
            change, case = self.changes[name], self.new.cases[name]
            excuse = (" (not graypath)" if not case.is_ours else
                      " (on threads, which have no baseline)" if case.threads > 1 else "")
            return [name, giga(self.old.cases[name].rate), giga(case.rate),
                    f"{change.ratio.median - 1:+.0%}", percent(change.least_seen),
                    change.verdict.replace("tie", "undecided") + excuse]

        return table(["case", "old, billion points/s", "new", "change",
                      "smallest detectable slowdown", ""], map(row, names))

    def reach(self) -> str:
        least = self.least_seen
        if not least:
            return "No case of a kernel on one thread is in both runs."
        figures = ((least[0], "the steadiest case"), (least[len(least) // 2], "half of the cases"),
                   (least[-1], f"all {len(least)}"))
        seen = [f"over {percent(slowdown)} in {where}" for slowdown, where in figures
                if slowdown < math.inf]
        text = (f"The smallest detectable slowdown, as added time: {', '.join(seen)}. "
                * bool(seen))
        if blind := least.count(math.inf):
            text += f"In {blind} of {len(least)} cases there are too few repetitions to see any. "
        if self.is_past_threshold(least[-1]):
            text += (f"The threshold is {percent(self.threshold)}; to see changes that small "
                     "everywhere, use `graypath compare OLD.so NEW.so`.")
        return text.strip()

    def undecided(self) -> list[str]:
        """Those not shown slower that may yet be, by more than the threshold; the worst first."""
        doubtful = {name: change.least_seen for name in self.gated
                    if (change := self.changes[name]).verdict == "tie"
                    and change.ratio.low * (1 + self.threshold) < 1
                    and self.is_past_threshold(change.least_seen)}
        return sorted(doubtful, key=lambda name: -doubtful[name])

    def markdown(self) -> str:
        changed = [name for name, change in self.changes.items() if change.verdict != "tie"]
        parts = [" ".join([f"{len(changed)} of {len(self.changes)} cases changed beyond the noise.",
                           *self.notes()]), self.listing(changed), self.reach()]
        if undecided := self.undecided():
            parts += [f"In {len(undecided)} of {len(self.gated)} cases it could not tell whether "
                      "a kernel is slower by more than the threshold"
                      + (":" if len(undecided) <= MOST_LISTED else ". The most doubtful:"),
                      self.listing(undecided[:MOST_LISTED])]
        parts += [f"Failed in the new run: {escape(text)}"
                  for text in sorted(set(self.new.failures))]
        return "\n\n".join(filter(None, parts))


def slowed(run: Run, subject: str, slowdown: float) -> Run:
    """The run as it would be if that subject took so much longer: for trials of the gate."""
    def slow(case: Case) -> Case:
        return replace(case, rate=case.rate / (1 + slowdown),
                       rates=tuple(rate / (1 + slowdown) for rate in case.rates))

    return replace(run, cases={name: slow(case) if case.subject == subject else case
                               for name, case in run.cases.items()})
