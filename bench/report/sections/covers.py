"""A rectangle's cover: its time, and the area that it adds. bench/covers_main.c measures them."""
import json
import subprocess
from pathlib import Path
from typing import Any

from ..text import figure, section, table
from . import Inputs, origin

FORMAT = "graypath-covers"


def measure(build: Path) -> dict[str, Any]:
    done = subprocess.run([build / "measure-covers"], check=True, stdout=subprocess.PIPE)
    return dict(json.loads(done.stdout))


def cells(case: dict[str, Any]) -> list[str]:
    return [f"radix {case['radix']} {case['apply_type']} {case['gray_type']}",
            f"2^{case['side_bits']}", figure(case["seconds"] * 1e6), f"{case['excess']:.2%}",
            f"{case['least_excess']:.2%}" if "least_excess" in case else "-"]


def render(inputs: Inputs) -> str:
    parts = []
    for data in inputs.documents:
        if data["version"] != 1:
            raise ValueError(f"version {data['version']}")
        parts += [f"{origin(data)} Covers of at most {data['max_runs']:d} runs. The time is a "
                  f"median over passes through {data['timed']:d} rectangles, and the areas are "
                  f"totals over {data['weighed']:d} of them.",
                  table(["path", "sides up to", "µs", "excess area", "best possible"],
                        map(cells, data["cases"]))]
    return section(
        "Covering a rectangle", "By `graypath_rect_to_n_cover`, on rectangles of random width, "
        "height and place. A cover is a few runs of N that contain the rectangle, and its excess "
        "is the area that it adds. The best possible excess is computed from the exact runs, where "
        "those are few enough to list.",
        *parts)
