"""The answer of one run, on one screen of plain text."""
import textwrap

from .cpus import Answer, Speed, answer_of, speed_of
from .document import about_baselines, about_two_groups
from .headline import L1, L2, MEMORY, WORKLOADS
from .runs import Run
from .text import figure, path_name, points, printable, rate_in_words

PLACES = {L1: "L1", L2: "L2", MEMORY: "memory"}
WIDTH = 100


def kernels_in_brief(answer: Answer) -> str:
    best, *ties = (name for name in answer.kernels if name not in answer.undecided)
    return (best + (f" = {ties[0]}" if len(ties) == 1 else f" = {len(ties)} more" if ties else "")
            + f"; {len(answer.undecided)} undecided" * bool(answer.undecided))


def line(task: str, count: int, speed: Speed, kernels: str) -> str:
    size = points(count) + f" ({PLACES[count]})" * (task != "stream")
    cycles, limit, peer = (figure(value) + unit if value else "-" for value, unit in (
        (speed.cycles_per_point, ""), (speed.to_limit, "x"), (speed.to_peer, "x")))
    return (f"{task:8}{size:15}{rate_in_words(speed.rate):>13}{cycles:>8}{limit:>9}{peer:>9}  "
            f"{kernels}")


def screen(run: Run) -> str:
    path = run.main_path
    has_auto = bool(run.select(subject="auto", path=path, threads=0))
    who = f"auto {run.auto_in_words}" if has_auto else "the fastest kernel; auto was not timed"
    lines = [f"On one core of {run.cpu}, for {path_name(path)}.",
             f"Use auto, the default. These figures are of {who}:", "",
             f"{'':8}{'points':15}{'points/s':>13}{'cycles':>8}{'vs limit':>9}{'vs peer':>9}  "
             "fastest kernel"]
    for task in (*WORKLOADS, "stream"):
        for count in PLACES:
            answer, auto = answer_of(run, task, count, path), run.one(task, "auto", path, count)
            speed = speed_of(run, auto) if auto else None if has_auto else answer
            if speed:
                lines.append(line(task, count, speed, kernels_in_brief(answer) if answer else "-"))
    lines.append("")
    for note in ("= marks a tie; an undecided kernel could not be told from the fastest. "
                 + about_baselines(run), about_two_groups(run)):
        lines += textwrap.wrap(note.replace("`", ""), WIDTH)
    lines += [f"Not timed: {failure}" for failure in run.not_timed]
    return "\n".join(map(printable, lines))
