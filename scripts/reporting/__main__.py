"""The command line of scripts/report."""
import argparse
import sys
from pathlib import Path

from . import files
from .charts import all_charts
from .compare import compare
from .document import document
from .records import make_record
from .runs import BadInput, Run, add_run, make_run, read_json


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/report", allow_abbrev=False,
        description="Turns the JSON of `graypath bench --benchmark_out=FILE` into a report with "
        "charts. Files from several machines add a table of the fastest kernel on each; results "
        "of `graypath verify --json` are listed as recorded runs.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--output", type=Path, default=Path("RESULTS.md"),
                        help="default: RESULTS.md; the charts go in results/ beside it")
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
    if not arguments.threshold >= 0:
        parser.error("--threshold must be 0 or more")
    return arguments


def write_report(inputs: list[Path], output: Path) -> None:
    runs: list[Run] = []
    records = []
    for file in inputs:
        data = read_json(file)
        if data.get("format") == "graypath-verify":
            records.append(make_record(file, data))
        else:
            add_run(runs, make_run(file, data))
    if not runs:
        raise BadInput(f"{inputs[0]}: not the output of graypath bench")
    charts = all_charts(runs[0])
    links = {name: f"results/{name}.svg" for name in charts}
    text = document(runs, records, links)
    for name, svg in charts.items():
        files.replace(output.parent / links[name], svg)
    files.replace(output, text)
    print(f"The report is in {output}")


def main() -> int:
    arguments = parse_arguments()
    try:
        if not arguments.compare:
            write_report(arguments.files, arguments.output)
            return 0
        old, new = (make_run(file, read_json(file)) for file in arguments.files)
        if not old.cases.keys() & new.cases.keys():
            raise BadInput(f"{arguments.files[1]}: no case in common with {arguments.files[0]}")
        text, worse = compare(old, new, arguments.threshold / 100)
        print(text)
        return int(worse and arguments.fail_on_regression)
    except (BadInput, OSError) as error:
        print(f"report: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
