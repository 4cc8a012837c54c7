"""The command line of scripts/report."""
import argparse
import math
import os
import sys
from pathlib import Path
from urllib.parse import quote

from . import cpus, files, sections
from .compare import Comparison
from .details import detail_sections, details
from .document import DETAILS, FOLDER, HEADING, document, readme_section
from .records import make_record
from .runs import BadInput, Run, add_run, make_run, read_json
from .screen import screen
from .text import printable, with_section


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/report", allow_abbrev=False,
        description="Turns the JSON of `graypath bench --benchmark_out=FILE` into a report with "
        "charts, which opens with what `auto` gives. Results of `graypath verify "
        "--json` are listed as recorded runs. Any file may be gzipped.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--output", type=Path, default=Path("RESULTS.md"),
                        help="default: RESULTS.md; the charts, the other tables and the CPUs' "
                        "summaries go in results/ beside it")
    parser.add_argument("--readme", type=Path, metavar="FILE",
                        help="also rewrite the section Speed of this page")
    parser.add_argument("--add-cpu", action="store_true",
                        help="keep a summary of each FILE's CPU; rewrite only the table of CPUs")
    parser.add_argument("--force", action="store_true",
                        help="keep the summary even if the run's rates fell into two groups, or "
                        "it would replace one of auto with no profile")
    parser.add_argument("--summary", action="store_true",
                        help="also print a one-screen summary of the first run")
    parser.add_argument("--compare", action="store_true",
                        help="list what changed beyond the noise from an old FILE to a new one")
    parser.add_argument("--fail-on-regression", action="store_true",
                        help="compare, and exit with 1 if a kernel has become slower or wrong")
    parser.add_argument("--threshold", type=float, default=5, metavar="PERCENT",
                        help="the smallest change that counts (default: 5)")
    arguments = parser.parse_args(words)
    arguments.compare |= arguments.fail_on_regression
    if arguments.compare and len(arguments.files) != 2:
        parser.error("a comparison takes two files: the old run and the new")
    if arguments.compare + arguments.add_cpu + arguments.summary > 1:
        parser.error("a comparison, --add-cpu and --summary do not go together")
    if arguments.readme and (arguments.compare or arguments.add_cpu):
        parser.error("--readme goes only with a whole report")
    if arguments.force and arguments.compare:
        parser.error("--force does not go with a comparison")
    if not 0 <= arguments.threshold < math.inf:
        parser.error("--threshold must be 0 or more")
    return arguments


def add_cpus(inputs: list[Path], output: Path, shelf: cpus.Shelf) -> None:
    for file in inputs:
        data = read_json(file)
        run = None if data.get("format") == cpus.FORMAT else make_run(file, data)
        if run and run.plugins:
            raise BadInput(f"{file}: it timed a plug-in, and the table of CPUs is of the library")
        summary = cpus.summarise(run) if run else cpus.make_summary(file, data)
        if not summary:
            raise BadInput("; ".join([f"{file}: it lacks some of the main suite on the default "
                                      "path", *(run.not_timed[-1:] if run else [])]))
        if objection := shelf.offer(summary):
            raise BadInput(f"{file}: {objection}")
    text = cpus.with_table(output.read_text("utf-8") if output.is_file() else HEADING, shelf)
    shelf.save()
    files.replace(output, text)
    print(f"Saved {', '.join(sorted(shelf.changed))} in {shelf.folder}; the table is in {output}")


def write_report(arguments: argparse.Namespace, shelf: cpus.Shelf) -> None:
    inputs, output, readme = arguments.files, arguments.output, arguments.readme
    runs: list[Run] = []
    records, summaries = [], []
    further = {}
    for file in inputs:
        data = read_json(file)
        if data.get("format") == "graypath-verify":
            records.append(make_record(file, data))
        elif data.get("format") == cpus.FORMAT:
            summaries.append(cpus.make_summary(file, data))
        elif sections.claims(data):
            further[file] = data
        else:
            add_run(runs, make_run(file, data))
    if not runs:
        raise BadInput(f"{inputs[0]}: not the output of graypath bench")
    if readme and any(run.plugins for run in runs):
        raise BadInput("--readme: a run timed a plug-in, and the headline is of the library")
    objections = [f"The table of CPUs does not take the run on {printable(summary.cpu)}: {why}."
                  for summary in (*summaries, *filter(None, map(cpus.summarise, runs)))
                  if (why := shelf.offer(summary))]
    from .charts import all_charts  # Matplotlib takes longer to load than a comparison to run
    run = runs[0]
    charts = all_charts(run)
    tables = detail_sections(runs, records, set(charts), sections.render_all(run, further))
    pages = {output.parent / FOLDER / f"{name}.svg": svg for name, svg in charts.items()}
    pages[output.parent / DETAILS] = details(run, tables, output.name)
    pages[output] = document(run, shelf.markdown(), set(charts), tables)
    if readme:
        link = quote(os.path.relpath(output, readme.parent))
        pages[readme] = with_section(readme.read_text("utf-8"), ("Speed",),
                                     readme_section(run, link))
    shelf.save()
    for file, text in pages.items():
        files.replace(file, text)
    print(*[screen(run)] * arguments.summary, *objections, f"The report is in {output}", sep="\n")


def compare(old: Path, new: Path, threshold: float, is_gate: bool) -> int:
    comparison = Comparison(make_run(old, read_json(old)), make_run(new, read_json(new)), threshold)
    if not comparison.new.failures:  # a kernel that is wrong has no case left to share
        if not comparison.ours:
            raise BadInput(f"{new}: no case in common with {old}"
                           + ", except for baselines" * bool(comparison.changes))
        if is_gate and not comparison.gated:
            raise BadInput(f"{new}: its kernels in common with {old} all ran on threads, which "
                           "--fail-on-regression cannot judge; use graypath compare --threads")
    print(comparison.markdown())
    return int(is_gate and comparison.is_worse)


def main(words: list[str]) -> int:
    arguments = parse_arguments(words)
    try:
        if arguments.compare:
            old, new = arguments.files
            return compare(old, new, arguments.threshold / 100, arguments.fail_on_regression)
        shelf = cpus.Shelf(arguments.output.parent / FOLDER / "cpus", arguments.force)
        if arguments.add_cpu:
            add_cpus(arguments.files, arguments.output, shelf)
        else:
            write_report(arguments, shelf)
        return 0
    except (BadInput, OSError, UnicodeError) as error:
        print(f"report: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
