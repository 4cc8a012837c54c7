"""What changed between two runs."""
from .runs import Run
from .text import escape, giga, table


def compare(old: Run, new: Run, threshold: float) -> tuple[str, bool]:
    """The changes as Markdown, and whether any is for the worse. A change counts if it is beyond
    both the threshold and the two spreads together. Peers and limits show the machine's drift."""
    rows = []
    worse = bool(new.failures)
    shared = sorted(old.cases.keys() & new.cases.keys())
    for name in shared:
        before, after = old.cases[name], new.cases[name]
        noise = max(threshold, before.spread + after.spread)
        if max(before.rate, after.rate) > min(before.rate, after.rate) * (1 + noise):
            ours = after.is_kernel or after.subject == "auto"
            slower = after.rate < before.rate
            worse = worse or (ours and slower)
            rows.append([name, giga(before.rate), giga(after.rate),
                         f"{after.rate / before.rate - 1:+.0%}", f"{noise:.0%}",
                         ("slower" if slower else "faster") + ("" if ours else " (not graypath)")])
    notes = [f"{len(rows)} of {len(shared)} cases changed beyond the noise."]
    if old.machine[0] != new.machine[0]:
        notes.append("The runs are from different CPUs.")
    for which, here, there in (("old", old, new), ("new", new, old)):
        if here.cases.keys() - there.cases.keys():
            notes.append(f"{len(here.cases.keys() - there.cases.keys())} are only in the "
                         f"{which} run.")
    parts = [" ".join(notes),
             table(["case", "old, billion points/s", "new", "change", "noise", ""], rows),
             *(f"Failed in the new run: {escape(text)}" for text in sorted(set(new.failures)))]
    return "\n\n".join(part for part in parts if part), worse
