"""scripts/prove: the options, the workers and the report."""
import argparse
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import traceback
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path as Folder

from . import build, compiler, jobs, library, schedule
from .claims import Entry
from .definition import APPLY_TYPES, GRAY_TYPES, Path
from .errors import Undecided, Unknown
from .jobs import Job, Verdict
from .schedule import Depth
from .sources import Tree

PROVED, WRONG, UNDECIDED = 0, 1, 2
RADICES = [2**bits for bits in range(1, 32)]
JOBS_PER_WORKER = 8  # workers forget nothing, so they are replaced


def radices(text: str) -> list[int]:
    spellings = {spelling: radix for radix in RADICES
                 for spelling in (str(radix), f"2^{radix.bit_length() - 1}")}
    if text == "all":
        return RADICES
    for part in text.split(","):
        if part not in spellings:
            raise argparse.ArgumentTypeError(f"'{part}' is not a power of two from 2 to 2^31")
    return sorted({spellings[part] for part in text.split(",")})


def range_count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= schedule.LOW_END):
        raise argparse.ArgumentTypeError(f"'{text}' is not a count from 1 to {schedule.LOW_END}")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/prove", allow_abbrev=False,
        description="Proves that the kernels' source equals the definition for every input, at "
        "fixed counts. docs/proof.md lists the calls that each run covers.",
        epilog="Exit status: 0 all is proved; 1 a counterexample; 2 something is undecided, or "
        "bad usage.")
    parser.add_argument("kernels", nargs="*", metavar="KERNEL", help="default: every fast kernel")
    parser.add_argument("--radix", type=radices, metavar="R,...",
                        help="powers of two, or all; each with all its paths. Default: "
                        "radix 2, and some paths of each method for the others")
    parser.add_argument("--apply-type", choices=APPLY_TYPES, help="only these paths")
    parser.add_argument("--gray-type", choices=GRAY_TYPES, help="only these paths")
    parser.add_argument("--call", choices=[entry.name.lower() for entry in Entry],
                        action="append", help="only this call; may be repeated")
    depth = parser.add_mutually_exclusive_group()
    depth.add_argument("--thorough", action="store_true", help="more counts, and longer ones")
    depth.add_argument("--every-start", type=range_count, metavar="COUNT",
                       help="only ranges of this count, but from every first N")
    parser.add_argument("--source", type=Folder, default=build.ROOT, metavar="FOLDER",
                        help="another checkout, whose kernels/ is proved")
    parser.add_argument("--clang", default="clang", metavar="PROGRAM",
                        help="the Clang whose IR is proved, such as clang-22")
    parser.add_argument("--jobs", type=int, default=1, metavar="N",
                        help="default: as many as the CPUs and the memory allow")
    options = parser.parse_intermixed_args()
    if options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    return options


def paths_of(options: argparse.Namespace) -> list[Path]:
    if not (options.radix or options.apply_type or options.gray_type):
        return schedule.DEFAULT_PATHS
    return [Path(radix, apply, gray) for radix in options.radix or [2] for gray in GRAY_TYPES
            for apply in APPLY_TYPES
            if options.apply_type in (None, apply) and options.gray_type in (None, gray)]


def results(work: list[Job], workers: int) -> Iterator[dict[str, Verdict]]:
    for start in range(0, len(work), JOBS_PER_WORKER * workers):
        share = work[start:start + JOBS_PER_WORKER * workers]
        pool = ProcessPoolExecutor(min(workers, len(share)), multiprocessing.get_context("fork"),
                                   signal.signal, (signal.SIGINT, signal.SIG_IGN))
        try:
            yield from pool.map(jobs.run, share)
        finally:  # after a counterexample or an interrupt, nothing waits for a long job
            for worker in multiprocessing.active_children():
                worker.kill()
            pool.shutdown(cancel_futures=True)


def report(path: Path, verdicts: dict[str, Verdict]) -> int:
    proved = [verdict for verdict in verdicts.values() if not (verdict.wrong or verdict.undecided)]
    if proved:
        entries = dict.fromkeys(entry.label for verdict in proved for entry in verdict.proved)
        who = "" if len(proved) == len(verdicts) else " for " + ", ".join(
            name for name, verdict in verdicts.items() if verdict in proved)
        print(f"{path}: proved {', '.join(entries)}{who} "
              f"({sum(verdict.proved.total() for verdict in proved)} claims)")
    for name, verdict in verdicts.items():
        for text in verdict.wrong + [f"{name} is UNDECIDED: {why}" for why in verdict.undecided]:
            print(text)
    sys.stdout.flush()
    if any(verdict.wrong for verdict in verdicts.values()):
        return WRONG
    return PROVED if len(proved) == len(verdicts) else UNDECIDED


def note_if_untried(clang: str) -> None:
    if note := compiler.untried(clang):
        print(note)


def prove(options: argparse.Namespace, tree: Tree) -> int:
    known = library.kernel_names(tree)
    names = list(dict.fromkeys(options.kernels or known))
    for name in names:
        if name not in known:
            raise Undecided(f"'{name}' is not one of the fast kernels: {', '.join(known)}")
    kernels = [library.kernel_named(tree, name) for name in names]
    depth = Depth(thorough=options.thorough, every_start=options.every_start)
    work = [Job(tree, kernels, path, entries, depth) for path in paths_of(options)
            if (entries := [entry for entry in schedule.entries_of(path, depth)
                            if not options.call or entry.name.lower() in options.call])]
    if not (work and kernels):
        raise Undecided("these options leave nothing to prove")
    lacks_models = False  # another kernel or path may yet be wrong, which is no skip
    for job, verdicts in zip(work, results(work, options.jobs)):
        status = report(job.path, verdicts)
        doubtful = [verdict for verdict in verdicts.values() if verdict.undecided]
        if status == UNDECIDED and all(verdict.unknown for verdict in doubtful):
            lacks_models = True
        elif status:
            return status
    if lacks_models:
        note_if_untried(options.clang)
        return UNDECIDED
    print(f"ok: {len(work)} path{'s' * (len(work) > 1)} proved for {', '.join(names)}")
    return PROVED


def main() -> int:
    options = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        for program in options.clang, "cmake":
            if not shutil.which(program):
                raise Undecided(f"{program} is missing; run scripts/setup prove")
        if not __debug__:
            raise Undecided("the prover needs its assertions; unset PYTHONOPTIMIZE")
        with tempfile.TemporaryDirectory(prefix="prove-", ignore_cleanup_errors=True) as name:
            scratch = Folder(name)
            project = build.whole_project(options.source.resolve(), scratch)
            clang = os.path.abspath(shutil.which(options.clang) or "")
            return prove(options, Tree(project, clang, scratch))
    except (Undecided, OSError) as error:
        print(f"prove: {error}", file=sys.stderr)
        if isinstance(error, Unknown):
            note_if_untried(options.clang)
    except KeyboardInterrupt:
        print("prove: interrupted", file=sys.stderr)
    except Exception:  # Python's own status for this is 1, which means a counterexample
        traceback.print_exc()
    return UNDECIDED


if __name__ == "__main__":
    sys.exit(main())
