"""The results of scripts/trials."""
from ..text import escape, section, table
from . import Inputs

FORMAT = "graypath-trials"


def render(inputs: Inputs) -> str:
    parts = []
    for data in inputs.documents:
        if data["version"] != 1:
            raise ValueError(f"version {data['version']}")
        rows = ([trial, *(str(dict(results).get(load, "-")) for load in ("idle", "bursty"))]
                for trial, results in dict(data["trials"]).items())
        parts += [escape(f"On {data['cpu']}, at commit {data['commit']}:"),
                  table(["trial", "idle", "under load"], rows)]
    return section("Reliability of the timings", "From `scripts/trials`. Under load, a process on "
                   "every core alternately works and sleeps, for 5 to 50 ms. The gate is "
                   "`scripts/report --fail-on-regression`, and a ratio's bounds are the range "
                   "that one run gives for it.", *parts)
