"""The answer for each CPU: a small summary of its latest run, kept under results/cpus/."""
import json
import re
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Optional

from . import files
from .cpu_names import full_name, microarchitecture
from .headline import DEFAULT, L1, L2, MEMORY, WORKLOADS
from .runs import BUILT_IN, LIMITS, BadInput, Case, Run, positive, read_json
from .text import figure, giga, points, section, standing, table, times, with_section

FORMAT, VERSION = "graypath-cpu", 2
TITLE, EARLIER_TITLE = "By CPU", "Fastest kernel by CPU"


@dataclass
class Speed:
    rate: float
    cycles_per_point: Optional[float]
    to_peer: Optional[float]
    to_limit: Optional[float]


@dataclass
class Answer(Speed):
    """Its own speed is that of the fastest kernel."""
    workload: str
    points: int
    kernels: list[str]  # the fastest, and then those not shown to be slower
    undecided: list[str]  # those of them that are not known to tie with it
    auto: Optional[Speed]


@dataclass
class Summary:
    cpu: str
    cpu_id: str
    commit: str
    date: str
    compiler: str
    paired: bool
    limit: str  # a key of LIMITS
    auto_follows: str
    two_groups: bool
    answers: list[Answer]

    @property
    def file_name(self) -> str:
        """By vendor, family and model: a stepping or a masked feature makes no new CPU. The
        two kinds of core in a hybrid one share an id."""
        words = [microarchitecture(self.cpu_id), *self.cpu_id.split("-")[:3],
                 *re.findall(r"E-core$", self.cpu)]
        return "-".join(re.findall(r"[a-z0-9]+", " ".join(words).lower()))[:100] + ".json"

    def answer(self, workload: str, count: int) -> Optional[Answer]:
        return next((row for row in self.answers
                     if (row.workload, row.points) == (workload, count)), None)

    @property
    def is_whole(self) -> bool:
        return all(self.answer(task, count) for task in WORKLOADS for count in (L1, MEMORY))

    @property
    def has_plain_auto(self) -> bool:
        """Whether it shows what a user gets who has chosen nothing."""
        return self.auto_follows == BUILT_IN and all(answer.auto for answer in self.answers)

    @property
    def caveats(self) -> dict[str, str]:
        """By the mark that refers to each."""
        caveats = (
            ("a", not self.has_plain_auto, "the figures are the fastest kernel's, perhaps after "
             "`tune`, and not those of `auto` with no tuning profile"),
            # The warm-up came with the present limit, so the one key dates both.
            ("b", self.limit != "fastest", "the run used an earlier method, so do not compare its "
             "ratios with unmarked rows. It had no 2 ms warm-up before each repetition, and so may "
             f"favour 512-bit kernels. Its bandwidth limit is {LIMITS[self.limit]}"),
            ("c", not self.paired, "the repetitions were not interleaved, so the ratios are rough"),
            ("d", self.two_groups, "rates fell into two groups, so a median may come from either"))
        return {mark: text for mark, applies, text in caveats if applies}


def rounded(value: float) -> float:
    return float(f"{value:.6g}")


def speed_of(run: Run, case: Case) -> Speed:
    peer, limit = run.ratio(case, "peer"), run.ratio(case, "limit")
    return Speed(rounded(case.rate), case.cycles and rounded(case.cycles),
                 rounded(peer.median) if peer else None, rounded(limit.median) if limit else None)


def answer_of(run: Run, task: str, count: int, path: str) -> Optional[Answer]:
    winners = run.winners(task, count, path)
    if not winners:
        return None
    auto = run.one(task, "auto", path, count)
    return Answer(**asdict(speed_of(run, winners[0])), workload=task, points=count,
                  kernels=[case.subject for case in winners],
                  undecided=[case.subject for case in winners[1:] if not run.ties(case)],
                  auto=speed_of(run, auto) if auto else None)


def summarise(run: Run) -> Optional[Summary]:
    """None unless it has the default path's cases in the caches and past them, and no plug-in."""
    answers = [answer_of(run, task, count, DEFAULT) for task in WORKLOADS for count in (L1, MEMORY)]
    two_groups = any(case.path in (DEFAULT, "any") and case.count in (L1, L2, MEMORY)
                     and case.task in (*WORKLOADS, "stream") and case.threads <= 1
                     for case in run.in_two_groups if case.bits == 32 and not case.layout)
    context = run.context
    summary = Summary(context["graypath_cpu"], context["graypath_cpu_id"],
                      context["graypath_commit"], context["date"], context["graypath_compiler"],
                      run.is_paired, run.limit_kind, run.auto_follows, two_groups,
                      [answer for answer in answers if answer])
    return summary if summary.is_whole and not run.plugins else None


def name_in(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not text")
    return value


def names_in(value: Any) -> list[str]:
    if not isinstance(value, list):
        raise ValueError(f"{value!r} is not a list")
    return list(map(name_in, value))


def make_speed(row: dict[str, Any]) -> Speed:
    return Speed(positive(row["rate"]), *(None if row[key] is None else positive(row[key])
                                          for key in ("cycles_per_point", "to_peer", "to_limit")))


def make_answer(row: dict[str, Any]) -> Answer:
    if not row["kernels"] or row["kernels"][0] in row["undecided"]:
        raise ValueError("an answer names no fastest kernel")
    return Answer(**asdict(make_speed(row)), workload=str(row["workload"]),
                  points=int(row["points"]), kernels=names_in(row["kernels"]),
                  undecided=names_in(row["undecided"]),
                  auto=None if row["auto"] is None else make_speed(row["auto"]))


def from_version_1(data: dict[str, Any]) -> dict[str, Any]:
    """Its ties were only of kernels that had not been shown to be slower."""
    return {**data, "limit": "libc", "auto_follows": "unknown", "two_groups": False,
            "answers": [{**row, "undecided": row["kernels"][1:], "auto": None}
                        for row in data["answers"]]}


def make_summary(file: Path, data: dict[str, Any]) -> Summary:
    if data.get("format") != FORMAT or data.get("version") not in (1, VERSION):
        raise BadInput(f"{file}: not a CPU's summary, or in a newer format than this report reads")
    try:
        data = from_version_1(data) if data["version"] == 1 else data
        if data["limit"] not in LIMITS:
            raise ValueError(f"{data['limit']!r} is no kind of limit")
        summary = Summary(name_in(data["cpu"]), name_in(data["cpu_id"]), name_in(data["commit"]),
                          name_in(data["date"]), name_in(data["compiler"]), data["paired"] is True,
                          data["limit"], name_in(data["auto_follows"]),
                          data["two_groups"] is not False,
                          list(map(make_answer, data["answers"])))
        if not summary.is_whole:
            raise ValueError("it lacks a workload or a size")
    except KeyError as error:
        raise BadInput(f"{file}: a damaged summary of a CPU: it lacks {error}") from error
    except (TypeError, ValueError, OverflowError) as error:
        raise BadInput(f"{file}: a damaged summary of a CPU: {error}") from error
    return summary


class Shelf:
    """The summaries in one folder, and the newer ones that are to replace or join them."""

    def __init__(self, folder: Path, forced: bool) -> None:
        self.folder, self.forced = folder, forced
        self.summaries = {file.name: make_summary(file, read_json(file))
                          for file in sorted(folder.glob("*.json"))}
        self.changed: set[str] = set()

    def offer(self, summary: Summary) -> str:
        """Why it is not taken; empty if it is."""
        name = next((name for name, kept in self.summaries.items()
                     if kept.file_name == summary.file_name), summary.file_name)
        kept = self.summaries.get(name)
        if kept and is_later(kept.date, summary.date):
            return f"{self.folder} has a later run of this CPU; delete that first"
        if summary.two_groups and not self.forced:
            return ("its rates fell into two groups, as when another thread shares the core; run "
                    "it again on a quiet machine, or give --force")
        if kept and kept.has_plain_auto and not summary.has_plain_auto and not self.forced:
            return (f"it did not time auto with no profile, as the run in {self.folder} did; use "
                    "scripts/run --add-cpu, or give --force")
        self.summaries[name] = summary
        self.changed.add(name)
        return ""

    def save(self) -> None:
        for name in sorted(self.changed):
            data = {"format": FORMAT, "version": VERSION, **asdict(self.summaries[name])}
            files.replace(self.folder / name, json.dumps(data, indent=1) + "\n")

    def markdown(self) -> str:
        summaries = [self.summaries[name] for name in sorted(self.summaries)]
        rows = table(
            ["CPU, commit", "workload", f"{points(L1)} points", "vs bandwidth limit", "vs peer",
             "cycles a point", "fastest kernel", f"{points(MEMORY)} points", "vs bandwidth limit",
             "fastest kernel"], (row for summary in summaries for row in rows_of(summary)))
        caveats = sorted({pair for summary in summaries for pair in summary.caveats.items()})
        return section(
            TITLE, "From each CPU's own run, kept in `results/cpus/`: `auto` with no tuning "
            "profile, on one thread and the default path, in billion points/s. `=` marks a tie, "
            "and an undecided kernel could not be told from the fastest. `scripts/run --add-cpu` "
            "adds your machine.",
            rows, "\n".join(f"- ({mark}) Here {text}." for mark, text in caveats))


def is_later(date: str, other: str) -> bool:
    try:
        return datetime.fromisoformat(date) > datetime.fromisoformat(other)
    except (ValueError, TypeError):
        return False


def rows_of(summary: Summary) -> list[list[str]]:
    marks = ", ".join(summary.caveats)
    name = (f"{full_name(summary.cpu, summary.cpu_id)}, {summary.commit}"
            + f" ({marks})" * bool(marks))
    rows: list[list[str]] = []
    for task in WORKLOADS:
        near, far = summary.answer(task, L1), summary.answer(task, MEMORY)
        if near and far:
            cached, uncached = (answer.auto if answer.auto and summary.has_plain_auto else answer
                                for answer in (near, far))
            rows.append(["" if rows else name, task, giga(cached.rate), times(cached.to_limit),
                         times(cached.to_peer),
                         figure(cached.cycles_per_point) if cached.cycles_per_point else "-",
                         standing(near.kernels, near.undecided), giga(uncached.rate),
                         times(uncached.to_limit), standing(far.kernels, far.undecided)])
    return rows


def with_table(report: str, shelf: Shelf) -> str:
    return with_section(report, (TITLE, EARLIER_TITLE), shelf.markdown())
