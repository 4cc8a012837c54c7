"""The sections of RESULTS.md."""
from collections.abc import Callable
from typing import Optional

from .charts import WORKLOADS
from .records import Record, costs_table
from .runs import NOISY, Case, Run, fastest, ratio
from .targets import L1, L2, MEMORY, targets_table
from .text import escape, figure, giga, path_name, points, section, table, times


def rate_cell(case: Optional[Case]) -> str:
    return giga(case.rate) + " †" * (case.spread > NOISY) if case else "-"


def winner(run: Run, task: str, count: Optional[int] = None) -> Optional[Case]:
    return fastest([case for case in run.select(task=task, path=run.main_path, threads=0, bits=32)
                    if case.is_kernel and count in (None, case.count)])


def answer(run: Run) -> str:
    lines = []
    for task in WORKLOADS:
        best = winner(run, task, L1) or winner(run, task)
        if not best:
            continue
        rivals = [(ratio(best, run.peer(best)), "the peer"),
                  (ratio(best, run.limit(best)), "memset" if task == "range" else "memcpy")]
        line = (f"- **{task}: {escape(best.subject)}**, {giga(best.rate)} billion points/s at "
                f"{points(best.count)} points")
        line += "".join(f", {times(value)} {name}" for value, name in rivals if value)
        far = winner(run, task, MEMORY)
        if far and far != best and run.limit(far):
            line += (f". Past the caches: {escape(far.subject)}, {giga(far.rate)} billion, "
                     f"{times(ratio(far, run.limit(far)))} {rivals[1][1]}")
        lines.append(line + ".")
    return (f"The fastest kernels on one thread of {escape(run.context['graypath_cpu'])}, for "
            f"{escape(path_name(run.main_path))}:\n\n" + "\n".join(lines)) if lines else ""


def machines(runs: list[Run]) -> str:
    def cells(run: Run) -> list[str]:
        winners = [winner(run, task, L1) or winner(run, task) for task in WORKLOADS]
        return [run.context["graypath_cpu"], run.context["host_name"], path_name(run.main_path),
                *(f"{best.subject} {rate_cell(best)}" if best else "-" for best in winners)]

    return section("Fastest kernel by CPU", "In billion points/s on one thread. The rest of this "
                   "page is of the first machine.",
                   table(["CPU", "machine", "path", *WORKLOADS], map(cells, runs))
                   if len(runs) > 1 else "")


def method(run: Run) -> str:
    context = run.context
    repetitions = max(case.repetitions for case in run.cases.values())
    noisy = sum(case.spread > NOISY for case in run.cases.values())
    facts = table(["", ""], [
        ["CPU", f"{context['graypath_cpu']} ({context['graypath_cpu_id']}), "
                f"{context['num_cpus']} CPUs at {context['mhz_per_cpu']} MHz"],
        ["compiler", context["graypath_compiler"]],
        ["flags", f"{context['graypath_flags']}, and each kernel's or peer's instruction set"],
        ["commit", context["graypath_commit"]],
        ["date", context["date"][:10]],
        ["auto follows", context["graypath_auto"]]])
    return section(
        "Method", "", facts,
        f"Each rate is the median of wall-clock repetitions ({repetitions} for the kernels), "
        "through the public interface, on full-width N, with 32-bit coordinates unless stated. "
        "Each output was checked before it was timed. Ratios are of medians from one run. The "
        "peer is GLM's `bitfieldDeinterleave` plus the Gray steps, in its fastest build; the "
        "limit is `memset` or `memcpy` of the same bytes.",
        f"† marks a noisy figure, whose interquartile range is over {NOISY:.0%} of its median: "
        f"{noisy} of the {len(run.cases)} cases." if repetitions > 1 else
        "With one repetition, the noise is unknown.",
        "\n".join(f"- Not timed: {escape(failure)}" for failure in sorted(set(run.failures))))


def subject_name(case: Case) -> str:
    return case.subject + (f", {case.threads} thread{'s' * (case.threads > 1)}"
                           if case.threads else "")


def grid(cases: list[Case], corner: str, row_of: Callable[[Case], str],
         column_of: Callable[[Case], str], cell: Callable[[Optional[Case]], str] = rate_cell
         ) -> str:
    """Rows and columns come in the order of the cases."""
    cells = {(row_of(case), column_of(case)): case for case in cases}
    rows, columns = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    return table([corner, *columns],
                 ([row, *(cell(cells.get((row, column))) for column in columns)] for row in rows))


def task_order(case: Case) -> int:
    return [*WORKLOADS, "stream", case.task].index(case.task)


def kernels(run: Run) -> str:
    cases = [case for case in run.select(bits=32) if case.path in (run.main_path, "any")
             and case.task in (*WORKLOADS, "stream") and case.count in (L1, L2, MEMORY)]
    cases.sort(key=lambda case: (task_order(case), case.count, -case.rate))
    return grid(cases, "", subject_name, lambda case: f"{case.task} {points(case.count)}")


def small_batches(run: Run) -> str:
    cases = [case for case in run.select(subject="auto", path=run.main_path, bits=32)
             if case.count <= 256 and case.task in WORKLOADS]
    cases.sort(key=lambda case: (task_order(case), case.count))
    return grid(cases, "ns a call of auto", lambda case: case.task, lambda case: str(case.count),
                lambda case: figure(1e9 * case.count / case.rate) if case else "-")


def layouts(run: Run) -> str:
    cases = [case for case in run.select(None, subject="auto", path=run.main_path, bits=32,
                                         threads=0)
             if case.count in (L1, L2) and case.task in WORKLOADS]
    cases.sort(key=lambda case: (case.layout, task_order(case), case.count))
    return grid(cases, "auto", lambda case: case.layout or "aligned",
                lambda case: f"{case.task} {case.count}") if any(c.layout for c in cases) else ""


def radices(run: Run) -> str:
    def cell(case: Optional[Case]) -> str:
        gain = case and ratio(case, run.one(case.task, "scalar", case.path, L1))
        return rate_cell(case) + (f" ({times(gain)})" if gain else "")

    cases = [case for case in run.select(subject="auto", bits=32, threads=0)
             if "-TsF-" in case.path and (case.radix in (2, 3, 4, 10, 16) or case.radix >= 36)
             and case.task in WORKLOADS and case.count == (L2 if case.task == "range" else L1)]
    cases.sort(key=lambda case: (case.radix, "modular" in case.path, task_order(case)))
    return grid(cases, "auto (to scalar)", lambda case: path_name(case.path),
                lambda case: f"{case.task} {case.count}",
                cell) if len({case.radix for case in cases}) > 1 else ""


def commands(run: Run) -> str:
    cases = [case for case in run.cases.values()
             if case.task.startswith(("verify", "output", "hash", "digest"))
             or case.subject == "perl"]
    return table(["what", "by", "bits", "points", "million points/s", "peak MiB"], (
        [case.task, subject_name(case).replace("thread", "rank") if "ranks" in case.task
         else subject_name(case), str(case.bits), points(case.count),
         figure(case.rate / 1e6) + " †" * (case.spread > NOISY),
         figure(case.peak_mib) if case.peak_mib else "-"]
        for case in sorted(cases, key=lambda case: (case.task, case.bits, case.threads))))


def document(runs: list[Run], records: list[Record], charts: dict[str, str]) -> str:
    """`charts` gives the link to each chart that there is."""
    def picture(name: str) -> str:
        return f"![Chart: {name}]({charts[name]})" if name in charts else ""

    run = runs[0]
    parts = [
        "# Results\n\nGenerated by `scripts/report`.", answer(run), machines(runs), method(run),
        section("Targets", "By `auto` on one thread and on the default path, unless stated. "
                "A target with many cases is judged by the worst, which on a noisy machine is "
                "often just the unluckiest. `docs/kernels.md` says what bounds each method.",
                targets_table(run)),
        section("Kernels", "In billion points/s, by points in a call. A point is 8 bytes of "
                "traffic in a range or stream, and 16 in an array or inverse.", kernels(run)),
        section("Batch size and alignment", "", picture("batch-size"), small_batches(run),
                layouts(run)),
        section("Radix", "", picture("radix"), radices(run)),
        section("Threads", "", picture("threads")),
        section("Commands", "Whole commands, start-up included, but for `hash` and `digest`, and "
                "for `output-nothing`, which is the streamed rate. `verify` is one kernel's range; "
                "`verify-all` is every kernel and workload. Output goes to /dev/null. `perl` is "
                "Math::PlanePath::GrayCode's `n_to_xy`.", commands(run)),
        section("Recorded runs", "Pass a digest to `--expect` to repeat its check.",
                *(record.markdown() for record in records)),
        section("Cost of longer runs", "Estimates: the measured rate of one thread, scaled "
                "linearly, in the time of one core.", costs_table(run)),
    ]
    return "\n\n".join(part for part in parts if part) + "\n"
