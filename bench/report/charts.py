"""SVG charts. Each has its own white ground, so that it reads the same on light and dark pages."""
import io
from collections import defaultdict
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .headline import L1, L2, WORKLOADS
from .runs import Case, Run
from .text import giga, path_name, points, printable

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8C6D31", "#5D3A9B",
           "#B2182B")
MARKERS = "osD^vP*Xh"
LEGEND_COLUMNS = 5
Series = dict[str, dict[int, float]]
matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graypath", "font.size": 11})


def plain(text: str) -> str:
    return printable(text).replace("$", r"\$")  # which would start a formula


def draw_series(axes: Any, series: Series, labels: list[str]) -> None:
    for label, rates in series.items():
        index = labels.index(label) % len(COLOURS)
        style = {"color": COLOURS[index], "marker": MARKERS[index], "markersize": 4}
        if label == "auto":
            style = {"color": "black", "linewidth": 2.5, "zorder": 3}
        elif label == "limit":
            style = {"color": "#777777", "linestyle": "--"}
        elif label == "peer":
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
                    key=lambda label: (label in ("auto", "limit", "peer"), label))
    picture = Figure(figsize=(11, 4.6), facecolor="white")
    row = picture.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (name, series) in zip(row, panels.items()):
        draw_series(axes, series, labels)
        if logarithmic:
            axes.set_xscale("log", base=2)
            axes.set_yscale("log")
            if axes.get_xlim()[1] > 1 << 20:
                axes.set_xticks([1 << bits for bits in range(0, 27, 6)])
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.yaxis.set_minor_formatter(NullFormatter())
            axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: points(int(x))))
            axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
        else:
            axes.set_xticks(sorted({key for rates in series.values() for key in rates}))
            axes.set_ylim(bottom=0)
        axes.set(title=name, xlabel=x_label)
        axes.grid(color="#DDDDDD")
    row[0].set_ylabel("billion points/s")
    return finish(picture, title)


def finish(picture: Any, title: str) -> str:
    handles = {line.get_label(): line for axes in picture.axes for line in axes.get_lines()}
    picture.suptitle(plain(title))
    picture.legend(handles.values(), handles.keys(), loc="lower center", ncol=LEGEND_COLUMNS,
                   frameon=False)
    legend_inches = 0.25 * (1 + (len(handles) - 1) // LEGEND_COLUMNS)
    picture.tight_layout(rect=(0, legend_inches / picture.get_figheight(), 1, 1))
    svg = io.StringIO()
    picture.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def label_of(case: Case) -> str:
    return "peer" if case.is_peer else case.subject


def by_batch_size(run: Run) -> str:
    """Without `scalar`, which is so far behind that it would take most of the axis."""
    path = run.main_path
    panels: dict[str, Series] = {task: defaultdict(dict) for task in WORKLOADS}
    for case in run.select(bits=32, path=path, threads=0):
        if case.task in panels and case.subject not in ("scalar", "perl"):
            series = panels[case.task]
            rates = series[label_of(case)]
            rates[case.count] = max(case.rate, rates.get(case.count, 0))
            if limit := run.limit(case):
                series["limit"][case.count] = limit.rate
    return chart(f"One thread by batch size: {path_name(path)}, on {run.cpu}",
                 "points in a call", panels)


def draw_radices(axes: Any, run: Run, cases: list[Case]) -> None:
    """Evenly spaced, and not joined: a radix's speed says little about its neighbours'."""
    radices = sorted({case.radix for case in cases})
    for gray, colour, shift in (("reflected", COLOURS[0], -0.17), ("modular", COLOURS[1], 0.17)):
        ours = [case for case in cases if case.path.endswith(gray)]
        for who, shown, style in (
                ("auto", ours, {"marker": "o", "markersize": 5}),
                ("peer", list(filter(None, map(run.peer, ours))),
                 {"marker": "_", "markersize": 8, "markeredgewidth": 2})):
            if shown:
                axes.plot([radices.index(case.radix) + shift for case in shown],
                          [case.rate / 1e9 for case in shown], linestyle="", color=colour,
                          label=f"{who}, {gray}", **style)
    top = 1.08 * axes.dataLim.y1
    title = f"{cases[0].task} of {cases[0].count}"
    if limit := run.limit(cases[0]):
        if limit.rate / 1e9 < 1.5 * top:
            top = max(top, 1.05 * limit.rate / 1e9)
            axes.axhline(limit.rate / 1e9, color="#777777", linestyle="--", label="limit")
        else:
            title += f" (limit: {giga(limit.rate)})"
    axes.set_xticks(range(len(radices)))
    axes.set_xticklabels([points(radix).replace(str(2**32 - 1), "2^32−1") for radix in radices],
                         rotation=90, fontsize=9)
    axes.set(title=title, ylim=(0, top), xlim=(-0.7, len(radices) - 0.3))
    axes.grid(color="#DDDDDD")


def by_radix(run: Run) -> str:
    cases = [case for task in WORKLOADS
             for case in run.select(task=task, subject="auto", bits=32, threads=0,
                                    count=L2 if task == "range" else L1) if "-TsF-" in case.path]
    if len({case.radix for case in cases}) < 2:
        return ""
    kinds = {"powers of two": [case for case in cases if case.radix.bit_count() == 1],
             "other radices": [case for case in cases if case.radix.bit_count() > 1]}
    kinds = {kind: members for kind, members in kinds.items() if members}
    picture = Figure(figsize=(12, 0.8 + 3.6 * len(kinds)), facecolor="white")
    for row, (kind, members) in zip(picture.subplots(len(kinds), len(WORKLOADS), squeeze=False),
                                    kinds.items()):
        row[0].set_ylabel(f"{kind}\nbillion points/s")
        for axes, task in zip(row, WORKLOADS):
            if shown := [case for case in members if case.task == task]:
                draw_radices(axes, run, shown)
            else:
                axes.set_axis_off()
    return finish(picture, f"One thread by radix, TsF, on {run.cpu}")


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
