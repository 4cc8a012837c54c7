"""The rule of bench/timing/statistics.c, for stored runs. tests/test_report.py checks that the
two agree."""
import math
from dataclasses import dataclass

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


def judge(ratio: Ratio, threshold: float) -> str:
    if ratio.low > 1 and ratio.median > 1 + threshold:
        return "faster"
    return "slower" if ratio.high < 1 and ratio.median < 1 / (1 + threshold) else "tie"
