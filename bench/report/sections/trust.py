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
                  table(["trial", "idle", "beside bursts"], rows)]
    return section("How far the timings hold", "From `scripts/trials`. The bursts are a process on "
                   "every core that works and sleeps by turns, for 5 to 50 ms.", *parts)
