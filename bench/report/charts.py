"""SVG charts. Each has its own white ground, so that it reads the same on light and dark pages."""
import io
import statistics
from collections import defaultdict
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from .runs import LIMITS, Case, Run
from .headline import L1, L2, WORKLOADS
from .text import path_name, points, printable

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8C6D31", "#5D3A9B",
           "#B2182B")
MARKERS = "osD^vP*Xh"
Series = dict[str, dict[int, float]]
matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graypath", "font.size": 11})


def plain(text: str) -> str:
    return printable(text).replace("$", r"\$")  # which would start a formula


def draw_series(axes: Any, series: Series, labels: list[str]) -> None:
    for label, rates in series.items():
        index = labels.index(label) % len(COLOURS)
        style = {"color": COLOURS[index], "marker": MARKERS[index], "markersize": 4}
        if label.startswith("limit"):
            style = {"color": "black", "linestyle": "--"}
        elif label.startswith("peer"):
            style = {"color": "#777777", "linestyle": ":", "linewidth": 2.5}
        keys = sorted(rates)
        axes.plot(keys, [rates[key] / 1e9 for key in keys], label=plain(label), **style)


def chart(title: str, x_label: str, panels: dict[str, Series], logarithmic: bool = True) -> str:
    """Empty unless some line has two points."""
    panels = {name: series for name, series in panels.items()
              if any(len(rates) > 1 for rates in series.values())}
    if not panels:
        return ""
    labels = sorted({label for series in panels.values() for label in series},
                    key=lambda label: (label.startswith(("limit", "peer")), label))
    picture = Figure(figsize=(11, 4.6), facecolor="white")
    row = picture.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    handles = {}
    for axes, (name, series) in zip(row, panels.items()):
        draw_series(axes, series, labels)
        if logarithmic:
            axes.set_xscale("log", base=2)
            axes.set_yscale("log")
            if axes.get_xlim()[1] > 1 << 20:
                axes.set_xticks([1 << bits for bits in range(0, 27, 6)])
            axes.yaxis.set_minor_formatter(NullFormatter())
            axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: points(int(x))))
            axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
        else:
            axes.set_xticks(sorted({key for rates in series.values() for key in rates}))
            axes.set_ylim(bottom=0)
        axes.set(title=name, xlabel=x_label)
        axes.grid(color="#DDDDDD")
        handles.update({line.get_label(): line for line in axes.get_lines()})
    row[0].set_ylabel("billion points/s")
    picture.suptitle(plain(title))
    picture.legend(handles.values(), handles.keys(), loc="lower center", ncol=4, frameon=False)
    picture.tight_layout(rect=(0, 0.05 + 0.05 * ((len(handles) - 1) // 4), 1, 1))
    svg = io.StringIO()
    picture.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def label_of(case: Case) -> str:
    if case.is_peer:
        return "peer (fastest build)"
    if case.subject in LIMITS:
        return "limit (memset or memcpy)"
    return case.subject + (f", {case.threads} threads" if case.threads else "")


def by_batch_size(run: Run) -> str:
    path = run.main_path
    panels: dict[str, Series] = {task: defaultdict(dict) for task in WORKLOADS}
    most_threads = max([0, *(case.threads for case in run.cases.values() if case.task in panels)])
    for case in run.select(bits=32):
        shown = case.subject in LIMITS or (case.path == path and (case.is_kernel or case.is_peer))
        if shown and case.task in panels and case.threads in (0, most_threads):
            rates = panels[case.task][label_of(case)]
            rates[case.count] = max(case.rate, rates.get(case.count, 0))
    return chart(f"Throughput by batch size: {path_name(path)}, on {run.cpu}",
                 "points in a call", panels)


def by_radix(run: Run) -> str:
    panels: dict[str, Series] = {}
    for task in WORKLOADS:
        count = L2 if task == "range" else L1
        rates: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        for case in run.select(task=task, bits=32, threads=0):
            if case.subject == "scalar" and case.count == L1:
                rates["scalar"][case.radix].append(case.rate)
            elif case.subject == "auto" and case.count == count:
                rates["auto, " + case.path.split("-")[2]][case.radix].append(case.rate)
                limit = run.limit(case)
                if limit:
                    rates[label_of(limit)][case.radix] = [limit.rate]
        panels[f"{task}, {count} points"] = {
            label: {radix: statistics.median(values) for radix, values in line.items()
                    if radix <= 1024} for label, line in rates.items()}
    return chart(f"Throughput by radix, on {run.cpu}", "radix", panels)


def by_threads(run: Run) -> str:
    series: Series = defaultdict(dict)
    for case in run.select(subject="openmp", path=run.main_path, count=1 << 26):
        label = "streamed" if case.task == "stream" else f"{case.task}, in memory"
        series[label][case.threads] = case.rate
    return chart(f"Scaling by threads, on {run.cpu}", "threads",
                 {"openmp, 2^26 points": series}, logarithmic=False)


def all_charts(run: Run) -> dict[str, str]:
    charts = {"batch-size": by_batch_size(run), "radix": by_radix(run), "threads": by_threads(run)}
    return {name: svg for name, svg in charts.items() if svg}
