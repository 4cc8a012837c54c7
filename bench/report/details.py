"""The page of tables that RESULTS.md links to."""
from urllib.parse import quote

from .cpus import answer_of
from .document import grid, source, subject_name, task_order
from .headline import L1, L2, MEMORY, WORKLOADS
from .records import Record, costs_table
from .runs import NOISY, SINGLE_CALLS, Run
from .text import (escape, figure, giga, path_name, picture, points, section, standing, table,
                   within)


def machines(runs: list[Run]) -> str:
    def fastest(run: Run, task: str) -> str:
        """At the usual size if the run has it."""
        counts = sorted({case.count for case in run.select(task=task, path=run.main_path)},
                        key=lambda count: (count != L1, count))
        answer = next(filter(None, (answer_of(run, task, count, run.main_path)
                                    for count in counts)), None)
        return (f"{standing(answer.kernels, answer.undecided)}, {giga(answer.rate)} at "
                f"{points(answer.points)} points" if answer else "-")

    rows = ([run.cpu, run.context["host_name"], path_name(run.main_path),
             *(fastest(run, task) for task in WORKLOADS), ", ".join(run.commits)] for run in runs)
    return section("The runs given", "The fastest kernel of each, in billion points/s on one "
                   "thread.", table(["CPU", "machine", "path", *WORKLOADS, "commit"], rows)
                   if len(runs) > 1 else "")


def by_size(run: Run) -> str:
    cases = [case for case in run.select(subject="auto", path=run.main_path, bits=32, threads=0)
             if case.task in WORKLOADS]
    cases.sort(key=lambda case: (task_order(case), case.count))
    return table(["auto", "points", "ns a call", "cycles a point", "vs bandwidth limit",
                  "vs peer", "vs fastest kernel"], (
        [case.task, points(case.count), figure(1e9 * case.count / case.rate),
         figure(case.cycles) if case.cycles else "-",
         *(within(run.ratio(case, yardstick)) for yardstick in ("limit", "peer", "best"))]
        for case in cases if case.count in (1, 4, 16, 64, 256, L1, L2, 1 << 21, MEMORY)))


def layouts(run: Run) -> str:
    cases = [case for case in run.select(None, subject="auto", path=run.main_path, bits=32,
                                         threads=0)
             if case.count in (L1, L2) and case.task in WORKLOADS]
    cases.sort(key=lambda case: (case.layout, task_order(case), case.count))
    return grid(cases, "auto vs bandwidth limit", lambda case: case.layout or "aligned",
                lambda case: f"{case.task} {case.count}",
                lambda case: within(run.ratio(case, "limit"))
                ) if any(case.layout for case in cases) else ""


def radix_table(run: Run, powers_of_two: bool) -> str:
    others = ("", "peer", "radix_2", *["scalar"] * (not powers_of_two))
    columns = [("range", ""), ("range", "limit"), ("range", "peer"),
               *((task, yardstick) for task in ("array", "inverse") for yardstick in others)]
    words = {"limit": "vs bandwidth limit", "peer": "vs peer", "scalar": "vs scalar",
             "radix_2": "vs radix 2"}

    def cell(subject: str, path: str, task: str, yardstick: str) -> str:
        case = run.one(task, subject, path, L2 if task == "range" else L1)
        if not case:
            return "-"
        return within(run.ratio(case, yardstick)) if yardstick else giga(case.rate)

    rows = sorted({(case.subject, case.radix, "modular" in case.path, case.path)
                   for case in run.select(bits=32, threads=0, task="array", count=L1)
                   if "-TsF-" in case.path and (case.radix.bit_count() == 1) == powers_of_two
                   and (case.subject == "auto" or "radix_2" in case.ratios)})
    return table(["radix", *(words.get(yardstick, task) for task, yardstick in columns)], (
        [str(radix) + " modular" * modular + f", {subject}" * (subject != "auto"),
         *(cell(subject, path, *column) for column in columns)]
        for subject, radix, modular, path in rows if radix > 2))


def paths(run: Run) -> str:
    wide = {case.path for case in run.select(subject="auto", bits=64, task="array")}
    cases = [case for case in run.select(subject="auto", count=L1, threads=0)
             if case.path in wide and case.task in WORKLOADS]
    cases.sort(key=lambda case: (case.radix, case.path, task_order(case), case.bits))
    return grid(cases, f"auto, {L1} points", lambda case: path_name(case.path),
                lambda case: f"{case.task} {case.bits}-bit")


def calls(run: Run) -> str:
    functions = {**SINGLE_CALLS, "new": "graypath_new and graypath_free"}
    return table(["call", "path", "ns", "vs peer"], (
        [function, path_name(case.path), figure(1e9 / case.rate), within(run.ratio(case, "peer"))]
        for task, function in functions.items()
        for case in sorted(run.select(subject="auto", task=task), key=lambda case: case.radix)))


def commands(run: Run) -> str:
    cases = [case for case in run.cases.values()
             if case.task.startswith(("verify", "output", "hash", "digest"))
             or case.subject == "perl"]
    return table(["what", "by", "bits", "points", "million points/s", "repetitions", "peak MiB"], (
        [case.task, subject_name(case).replace("thread", "rank") if "ranks" in case.task
         else subject_name(case), str(case.bits), points(case.count),
         figure(case.rate / 1e6) + " †" * (case.spread > NOISY), str(case.repetitions),
         figure(case.peak_mib) if case.peak_mib else "-"]
        for case in sorted(cases, key=lambda case: (case.task, case.bits, case.threads))))


def two_groups(run: Run) -> str:
    return table(["case", "fast group vs slow group"],
                 ([case.name, f"{figure(case.two_groups)}×"] for case in run.in_two_groups))


def detail_sections(runs: list[Run], records: list[Record], charts: set[str],
                    further: list[str]) -> list[str]:
    run = runs[0]
    return list(filter(None, [
        machines(runs),
        section("Sizes and alignment", "", by_size(run), layouts(run)),
        section("Radices", f"By `auto` on TsF paths, in billion points/s: ranges of {L2} points, "
                f"and arrays and inverses of {L1}. Powers of two come first. There the peer "
                "computes each point of a range from scratch; in the other radices it works a row "
                "at a time.",
                radix_table(run, powers_of_two=True), radix_table(run, powers_of_two=False)),
        section("Paths and widths", "In billion points/s.", paths(run)),
        section("Single calls", "", calls(run)),
        section("Threads", "", picture("threads", "") if "threads" in charts else ""),
        section("Commands", "Whole commands, start-up included, with output to /dev/null. They "
                "were timed on the same machine, separately from the benchmark run. `verify` "
                "checks one kernel's range, and `verify-all` every kernel and workload. `perl` is "
                "Math::PlanePath::GrayCode's `n_to_xy`. For comparison, these rows come from the "
                "benchmark run: `hash` (hashing alone), `digest` (generating and hashing) and "
                "`output-nothing` (a stream that is not written). † marks an interquartile range "
                f"over {NOISY:.0%} of the median.", commands(run)),
        *further,
        section("Recorded runs", "From stored results of `graypath verify`, which do not name "
                "their machine. Pass a digest to `--expect` to repeat its check.",
                *(record.markdown() for record in records)),
        section("Cost of longer runs", "The time on one core, extrapolated from the one-thread "
                "rates under Commands.", costs_table(run)),
        section("Bimodal rates", "In these cases the rates fell into two groups, as when another "
                "thread shares the core. The median may come from either.", two_groups(run)),
        section("Not timed", "", "\n".join(f"- {escape(why)}" for why in run.not_timed))]))


def details(run: Run, sections: list[str], report: str) -> str:
    return "\n\n".join([
        "# Results in detail",
        "Generated by `scripts/report`. Unless a section names another source, its figures are "
        f"from {source(run)}. They are for {escape(path_name(run.main_path))} unless stated, and "
        f"`auto` ran {escape(run.auto_in_words)}. [The report](../{quote(report)}) defines the "
        "bandwidth limit, the peer and ±, and gives the method. Each ratio is of speeds, and "
        '"rough" stands for ±50% or more.', *sections]) + "\n"
