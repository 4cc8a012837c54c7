"""The answer of one run, on one screen of plain text."""
from .cpus import answer_of
from .runs import Run
from .headline import L1, L2, MEMORY, WORKLOADS
from .text import figure, path_name, points, printable, rate_in_words

PLACES = {L1: "L1", L2: "L2", MEMORY: "memory"}


def screen(run: Run) -> str:
    path = run.main_path
    lines = [f"On one core of {run.cpu}, for {path_name(path)}:", "",
             f"{'':8}{'points':15}{'points/s':>13}{'cycles':>8}{'to peer':>9}{'to limit':>9}  "
             "kernel to use"]
    for task in (*WORKLOADS, "stream"):
        for count, place in PLACES.items():
            if answer := answer_of(run, task, count, path):
                size = points(count) + f" ({place})" * (task != "stream")
                cycles, peer, limit = (
                    figure(value) + unit if value else "-" for value, unit in
                    ((answer.cycles_per_point, ""), (answer.to_peer, "x"), (answer.to_limit, "x")))
                ties = answer.kernels[1:]
                kernel = answer.kernels[0] + (
                    f" = {ties[0]}" if len(ties) == 1 else f" = {len(ties)} more" if ties else "")
                lines.append(f"{task:8}{size:15}{rate_in_words(answer.rate):>13}{cycles:>8}"
                             f"{peer:>9}{limit:>9}  {kernel}")
    lines += ["", "= marks a tie. The peer is GLM or plain C; the limit is memset or memcpy."]
    lines += [f"Not timed: {failure}" for failure in run.not_timed]
    return "\n".join(map(printable, lines))
