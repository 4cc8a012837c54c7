"""The command line of scripts/report."""
import argparse
import sys
from pathlib import Path

from . import cpus, files, sections
from .compare import compare
from .document import HEADING, document
from .records import make_record
from .runs import BadInput, Run, add_run, make_run, read_json
from .screen import screen


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/report", allow_abbrev=False,
        description="Turns the JSON of `graypath bench --benchmark_out=FILE` into a report with "
        "charts, which opens with the fastest kernel of each CPU. Results of `graypath verify "
        "--json` are listed as recorded runs. Any file may be gzipped.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--output", type=Path, default=Path("RESULTS.md"),
                        help="default: RESULTS.md; the charts and the CPUs' summaries go in "
                        "results/ beside it")
    parser.add_argument("--add-cpu", action="store_true",
                        help="keep a summary of each FILE's CPU, and renew only the opening table")
    parser.add_argument("--summary", action="store_true",
                        help="also print the first run's answer, on one screen")
    parser.add_argument("--compare", action="store_true",
                        help="list what changed beyond the noise from an old FILE to a new one")
    parser.add_argument("--fail-on-regression", action="store_true",
                        help="compare, and exit with 1 if a kernel has become slower or wrong")
    parser.add_argument("--threshold", type=float, default=5, metavar="PERCENT",
                        help="the least change that counts (default: 5)")
    arguments = parser.parse_args()
    arguments.compare |= arguments.fail_on_regression
    if arguments.compare and len(arguments.files) != 2:
        parser.error("a comparison takes two files: the old run and the new")
    if arguments.compare + arguments.add_cpu + arguments.summary > 1:
        parser.error("a comparison, --add-cpu and --summary do not go together")
    if not arguments.threshold >= 0:
        parser.error("--threshold must be 0 or more")
    return arguments


def shelf_of(output: Path) -> cpus.Shelf:
    return cpus.Shelf(output.parent / "results" / "cpus")


def add_cpus(inputs: list[Path], output: Path) -> None:
    shelf = shelf_of(output)
    for file in inputs:
        data = read_json(file)
        run = None if data.get("format") == cpus.FORMAT else make_run(file, data)
        summary = cpus.summarise(run) if run else cpus.make_summary(file, data)
        if not summary:
            raise BadInput("; ".join([f"{file}: it lacks some of the main suite on the default "
                                      "path", *(run.not_timed[-1:] if run else [])]))
        if not shelf.offer(summary):
            raise BadInput(f"{file}: {shelf.folder} has a later run of this CPU; delete that first")
    text = cpus.with_table(output.read_text("utf-8") if output.is_file() else HEADING, shelf)
    shelf.save()
    files.replace(output, text)
    print(f"Saved {', '.join(sorted(shelf.changed))} in {shelf.folder}; the table is in {output}")


def write_report(inputs: list[Path], output: Path, with_screen: bool) -> None:
    runs: list[Run] = []
    records = []
    further = {}
    shelf = shelf_of(output)
    for file in inputs:
        data = read_json(file)
        if data.get("format") == "graypath-verify":
            records.append(make_record(file, data))
        elif data.get("format") == cpus.FORMAT:
            shelf.offer(cpus.make_summary(file, data))
        elif sections.claims(data):
            further[file] = data
        else:
            add_run(runs, make_run(file, data))
    if not runs:
        raise BadInput(f"{inputs[0]}: not the output of graypath bench")
    for summary in filter(None, map(cpus.summarise, runs)):
        shelf.offer(summary)
    from .charts import all_charts  # Matplotlib takes longer to load than a comparison to run
    charts = all_charts(runs[0])
    links = {name: f"results/{name}.svg" for name in charts}
    text = document(runs, records, links, shelf.markdown(), sections.render_all(runs[0], further))
    for name, svg in charts.items():
        files.replace(output.parent / links[name], svg)
    shelf.save()
    files.replace(output, text)
    if with_screen:
        print(screen(runs[0]))
    print(f"The report is in {output}")


def main() -> int:
    arguments = parse_arguments()
    try:
        if arguments.add_cpu:
            add_cpus(arguments.files, arguments.output)
            return 0
        if not arguments.compare:
            write_report(arguments.files, arguments.output, arguments.summary)
            return 0
        old, new = (make_run(file, read_json(file)) for file in arguments.files)
        if not old.cases.keys() & new.cases.keys():
            raise BadInput(f"{arguments.files[1]}: no case in common with {arguments.files[0]}")
        text, worse = compare(old, new, arguments.threshold / 100)
        print(text)
        return int(worse and arguments.fail_on_regression)
    except (BadInput, OSError, UnicodeError) as error:
        print(f"report: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
