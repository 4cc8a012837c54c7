"""The rule of bench/timing/statistics.c, for stored runs. tests/test_report.py holds the two
together."""
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

ERROR_RATE = 0.05
LEAST_DIFFERENCE = 0.03


@dataclass(frozen=True)
class Ratio:
    """One speed over another. With too few rounds, the interval is 0 to infinity."""
    median: float
    low: float = 0
    high: float = math.inf
    paired: bool = True

    def over(self, other: "Ratio") -> "Ratio":
        return Ratio(self.median / other.median, self.low / other.high,
                     self.high / other.low if other.low else math.inf, self.paired and other.paired)


def bounding_rank(rounds: int, comparisons: int) -> int:
    """The sign test, with the error rate shared among the comparisons."""
    log_chance = -rounds * math.log(2)
    rank, tail = 0, math.exp(log_chance)
    while tail <= ERROR_RATE / 2 / comparisons:
        rank += 1
        log_chance += math.log((rounds - rank + 1) / rank)
        tail += math.exp(log_chance)
    return rank


def paired_ratio(rates: Sequence[float], baselines: Sequence[float], comparisons: int) -> Ratio:
    ratios = sorted(rate / baseline for rate, baseline in zip(rates, baselines))
    rank = bounding_rank(len(ratios), comparisons)
    median = statistics.median(ratios)
    return Ratio(median, ratios[rank - 1], ratios[-rank]) if rank else Ratio(median)


def judge(ratio: Ratio, threshold: float) -> str:
    if ratio.low > 1 and ratio.median > 1 + threshold:
        return "faster"
    return "slower" if ratio.high < 1 and ratio.median < 1 / (1 + threshold) else "tie"
