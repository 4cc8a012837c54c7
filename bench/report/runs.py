"""Reading benchmark runs, and finding cases in them."""
import gzip
import json
import math
import re
import statistics
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from .cpu_names import full_name
from .headline import DEFAULT
from .ratios import LEAST_DIFFERENCE, Ratio, judge
from .text import points

FORMAT = 1
YARDSTICKS = ("best", "peer", "limit", "scalar", "radix_2", "apart")
LIMITS = {"libc": "`memset` or `memcpy` alone",
          "fastest": "the fastest of `memset`, `memcpy` and simple vector loops with ordinary or "
                     "streaming (non-temporal) stores"}
BUILT_IN = "built-in ranking"
AUTO_IN_WORDS = {BUILT_IN: "with no tuning profile", "profile": "with a profile from tune",
                 "environment": "under GRAYPATH_KERNEL"}
SINGLE_CALLS = {"point": "graypath_n_to_xy", "inverse-point": "graypath_xy_to_n"}
NOISY = 0.15
LEFT_OUT = ("left out: ", "out of memory")  # how the error begins; the second is 1.0.0's
NAME = re.compile(
    r"(?P<task>[a-z-]+)/(?P<subject>[^/]+)/(?P<path>any|\d{1,10}-\w+-\w+)/(?P<bits>32|64)bit"
    r"/(?P<count>[1-9]\d{0,19})(?:/threads:(?P<threads>\d{1,9}))?(?:/(?P<layout>[\w-]+))?")


class BadInput(Exception):
    """The message names the file and the cause."""


@dataclass(frozen=True)
class Case:
    name: str
    task: str
    subject: str
    path: str
    bits: int
    count: int
    threads: int  # 0 for a serial subject
    layout: str
    rate: float  # points/s, the median
    spread: float  # the interquartile range, as a fraction of the median
    repetitions: int
    peak_mib: float
    rates: tuple[float, ...] = ()  # in each repetition, if they were kept
    cycles: Optional[float] = None  # a point
    # What bench found in paired rounds, if it played any.
    contest: Optional[float] = None
    ratios: dict[str, Ratio] = field(default_factory=dict)  # by yardstick
    winner: Optional[bool] = None  # not shown to be slower than the fastest kernel
    tied: Optional[bool] = None
    two_groups: float = 0  # if its rates fell into two, the fast one's over the slow one's

    @property
    def speed(self) -> Ratio:
        """The rate, with its spread for bounds."""
        return Ratio(self.rate, self.rate / (1 + self.spread), self.rate * (1 + self.spread),
                     paired=False)

    def meets(self, other: "Case") -> bool:
        return (other.path in (self.path, "any")
                and (self.bits == other.bits or self.task in SINGLE_CALLS)
                and (self.task, self.count, self.layout) == (other.task, other.count, other.layout))

    @property
    def radix(self) -> int:
        return 0 if self.path == "any" else int(self.path.split("-")[0])

    @property
    def is_peer(self) -> bool:
        return self.subject.startswith("peer-")

    @property
    def is_kernel(self) -> bool:
        """A kernel by name, as against auto, a peer or a limit."""
        return not (self.is_baseline or self.subject in ("auto", "perl")
                    or self.subject.endswith("-apart"))

    @property
    def is_ours(self) -> bool:
        return self.is_kernel or self.subject == "auto"

    @property
    def is_baseline(self) -> bool:
        """A peer or a limit."""
        return self.is_peer or self.path == "any"


@dataclass
class Run:
    """All that was measured on one machine."""
    context: dict[str, str]
    cases: dict[str, Case] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # for want of memory: why, by contest
    commits: list[str] = field(default_factory=list)  # of the files that were joined

    @property
    def not_timed(self) -> list[str]:
        return [*sorted(set(self.failures)),
                *(f"{contest}: {why}" for contest, why in self.left_out.items())]

    @property
    def machine(self) -> tuple[str, str]:
        return self.context["graypath_cpu_id"], self.context["host_name"]

    @property
    def cpu(self) -> str:
        return full_name(self.context["graypath_cpu"], self.context["graypath_cpu_id"])

    @property
    def plugins(self) -> str:
        return self.context.get("graypath_plugins", "")

    @property
    def limit_kind(self) -> str:
        return self.context.get("graypath_limit", "libc")

    @property
    def auto_follows(self) -> str:
        return self.context["graypath_auto"]

    @property
    def auto_in_words(self) -> str:
        return AUTO_IN_WORDS.get(self.auto_follows, "with or without a profile")

    @property
    def in_two_groups(self) -> list[Case]:
        return [case for case in self.cases.values() if case.two_groups]

    @property
    def is_paired(self) -> bool:
        return any(case.contest is not None for case in self.cases.values())

    @property
    def main_path(self) -> str:
        """The path on which the most kernels met."""
        kernels: dict[str, int] = defaultdict(int)
        for case in self.cases.values():
            if case.path != "any":
                kernels[case.path] += case.is_kernel
        return max(kernels, key=lambda path: kernels[path], default="any")

    def select(self, layout: Optional[str] = "", **wanted: object) -> list[Case]:
        """Aligned cases, unless `layout` names another or is None for all."""
        return [case for case in self.cases.values()
                if layout in (None, case.layout)
                and all(getattr(case, key) == value for key, value in wanted.items())]

    def one(self, task: str, subject: str, path: str, count: int, bits: int = 32) -> Optional[Case]:
        return self.cases.get(f"{task}/{subject}/{path}/{bits}bit/{count}")

    def limit(self, case: Case) -> Optional[Case]:
        return fastest([other for other in self.select(case.layout, path="any", task=case.task,
                                                       count=case.count, bits=case.bits)
                        if self.limit_kind == "fastest" or other.subject in ("memset", "memcpy")])

    def peer(self, case: Case) -> Optional[Case]:
        return fastest([other for other in self.select(task=case.task, path=case.path,
                                                       count=case.count) if other.is_peer])

    def candidates(self, task: str, count: int, path: str) -> list[Case]:
        """The kernels by name, on one thread."""
        return [case for case in self.select(task=task, count=count, path=path, threads=0, bits=32)
                if case.is_kernel]

    def yardstick(self, case: Case, name: str) -> Optional[Case]:
        if name in ("peer", "limit"):
            return self.peer(case) if name == "peer" else self.limit(case)
        if name == "best":
            return fastest(self.candidates(case.task, case.count, case.path))
        subject, path = {"scalar": ("scalar", case.path), "radix_2": (case.subject, DEFAULT),
                         "apart": (f"{case.subject}-apart", case.path)}[name]
        return self.one(case.task, subject, path, case.count, case.bits)

    def ratio(self, case: Case, yardstick: str) -> Optional[Ratio]:
        """As bench stored it, or else from the two medians."""
        if yardstick in case.ratios:
            return case.ratios[yardstick]
        baseline = self.yardstick(case, yardstick)
        return case.speed.over(baseline.speed) if baseline and baseline is not case else None

    def ties(self, case: Case) -> bool:
        """Whether a kernel is known to be within the threshold of the fastest."""
        if case.tied is not None:
            return case.tied
        ratio = self.ratio(case, "best") or Ratio(1, 1, 1)
        return 1 / (1 + LEAST_DIFFERENCE) <= ratio.low and ratio.high <= 1 + LEAST_DIFFERENCE

    def winners(self, task: str, count: int, path: str) -> list[Case]:
        """The fastest kernel, then those that tie with it, and then the undecided."""
        ranked = sorted(((self.ratio(case, "best") or Ratio(1), case)
                         for case in self.candidates(task, count, path)),
                        key=lambda pair: (not self.ties(pair[1]), -pair[0].median))
        return [case for ratio, case in ranked
                if (judge(ratio, LEAST_DIFFERENCE) != "slower" if case.contest is None
                    else case.winner)]


def fastest(cases: list[Case]) -> Optional[Case]:
    return max(cases, key=lambda case: case.rate) if cases else None


def read_json(file: Path) -> dict[str, Any]:
    try:
        content = file.read_bytes()
        data = json.loads(gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise BadInput(f"{file}: cut off or damaged gzip: {error}") from error
    except OSError as error:
        raise BadInput(f"{file}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{file}: cut off or not JSON: {error}") from error
    if not isinstance(data, dict):
        raise BadInput(f"{file}: not the output of graypath bench")
    return data


def positive(value: Any) -> float:
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{value!r} is not a positive number")
    return float(value)


def stored_ratios(median: dict[str, Any]) -> dict[str, Ratio]:
    def stored(key: str) -> Ratio:
        if f"{key}_low" not in median:
            return Ratio(positive(median[key]))
        return Ratio(positive(median[key]), positive(median[f"{key}_low"]),
                     positive(median[f"{key}_high"]))

    return {name: stored(f"to_{name}") for name in YARDSTICKS if f"to_{name}" in median}


def make_case(name: str, rows: list[dict[str, Any]]) -> Case:
    parts = NAME.fullmatch(name)
    if not parts:
        raise ValueError(f"{name!r} is not the name of a graypath benchmark")
    rates = [positive(row["items_per_second"]) for row in rows if "aggregate_name" not in row]
    aggregates = {row["aggregate_name"]: row for row in rows if "aggregate_name" in row}
    if rates:
        rate = statistics.median(rates)
        low, _, high = (statistics.quantiles(rates, method="inclusive") if len(rates) > 1
                        else [rate] * 3)
        spread = (high - low) / rate
    else:
        rate = positive(aggregates["median"]["items_per_second"])
        spread = float(aggregates["spread"]["real_time"])
    if not 0 <= spread < math.inf:
        raise ValueError(f"{spread!r} is not a spread")
    median = aggregates.get("median", {})
    cycles = float((median or rows[0]).get("cycles_per_point", 0))
    return Case(name, parts["task"], parts["subject"], parts["path"], int(parts["bits"]),
                int(parts["count"]), int(parts["threads"] or 0), parts["layout"] or "", rate,
                spread, len(rates) or int(rows[0]["repetitions"]),
                max(float(row.get("peak_mib", 0)) for row in rows), rates=tuple(rates),
                cycles=cycles if 0 < cycles < math.inf else None, contest=median.get("contest"),
                ratios=stored_ratios(median),
                winner=bool(median["winner"]) if "winner" in median else None,
                tied=bool(median["tied"]) if "tied" in median else None,
                two_groups=positive(median["two_groups"]) if "two_groups" in median else 0)


def make_run(file: Path, data: dict[str, Any]) -> Run:
    context = data.get("context")
    if not isinstance(context, dict) or "graypath_format" not in context:
        raise BadInput(f"{file}: not the output of graypath bench")
    if str(context["graypath_format"]) != str(FORMAT):
        raise BadInput(f"{file}: written in a newer format than this report reads")
    run = Run(defaultdict(lambda: "unknown", {key: str(value) for key, value in context.items()}))
    run.commits.append(run.context["graypath_commit"])
    if run.limit_kind not in LIMITS:
        raise BadInput(f"{file}: its kind of limit is newer than this report")
    rows = defaultdict(list)
    try:
        for row in data["benchmarks"]:
            name = row["run_name"].removesuffix("/real_time")
            if not row.get("error_occurred"):
                rows[name].append(row)
            elif row["error_message"].startswith(LEFT_OUT) and (parts := NAME.fullmatch(name)):
                contest = f"{parts['task']} at {points(int(parts['count']))} points"
                run.left_out[contest] = row["error_message"].removeprefix(LEFT_OUT[0])
            else:
                run.failures.append(f"{name}: {row['error_message']}")
        run.cases = {name: make_case(name, rows[name]) for name in rows}
    except KeyError as error:
        raise BadInput(f"{file}: a benchmark lacks {error}") from error
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise BadInput(f"{file}: a benchmark is malformed: {error}") from error
    if not run.cases:
        raise BadInput(f"{file}: it holds no timed benchmark")
    return run


def add_run(runs: list[Run], run: Run) -> None:
    """Files from one machine join up, unless they time the same case, or one label would not
    be true of both."""
    def labels(run: Run) -> tuple[object, ...]:
        return run.machine, run.limit_kind, run.auto_follows, run.plugins

    for other in runs:
        if labels(other) == labels(run) and not other.cases.keys() & run.cases.keys():
            other.commits += [commit for commit in run.commits if commit not in other.commits]
            other.cases.update(run.cases)
            other.failures += run.failures
            other.left_out.update(run.left_out)
            return
    runs.append(run)
