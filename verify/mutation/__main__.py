"""Changes one constant, index, shift or comparison at a time in the library, and sees which checks
notice. Exits with 1 if a mutant survives them all and equivalent.json gives no reason for it."""
import argparse
import json
import queue
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from report import files
from report.sections.mutation import CHECKS, is_caught

from . import prover
from .builder import (SANITIZE, SHARED, UNIT_TESTS, Failure, Original, Unit, Workshop,
                      build_command, list_units, run)
from .checks import (Aim, Family, command_tests_catch, list_families, stress_catches,
                     unit_tests_catch, verify_catches)
from .sites import Site, find_sites

ROOT = Path(__file__).resolve().parents[2]
EQUIVALENT = Path(__file__).with_name("equivalent.json")
WIDEST = ("avx512bw", "avx512")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Mutant = dict[str, Any]


def is_layout(site: Site) -> bool:
    """Whether the tools, which are not rebuilt, would have to see the change too."""
    shared = site.file.startswith(("kernels/core/", "kernels/dispatch/", "kernels/methods/methods"))
    return shared and site.file.endswith(".h") and not site.function


def list_sites(tree: Path, kernels: set[str], seed: int) -> list[Site]:
    """Each site's place in the order is its own, so an edit keeps most of the sample."""
    sources = [file for folder in {"api", "core", "dispatch", "simd", "methods", *kernels}
               for file in (tree / "kernels" / folder).rglob("*.[ch]")]
    sites = [site for file in sources
             for site in find_sites(str(file.relative_to(tree)), file.read_text())]
    return sorted((site for site in sites if not is_layout(site)), key=lambda site: site.rank(seed))


class Laboratory:
    def __init__(self, build: Path, folder: Path, jobs: int, seed: int, proving: bool) -> None:
        self.seed, self.proving = seed, proving
        self.settled: dict[str, Mutant] = {}
        self.missed_before: set[str] = set()
        self.pool = ThreadPoolExecutor(jobs)
        self.idle: queue.SimpleQueue[Workshop] = queue.SimpleQueue()
        for job in range(jobs):
            self.idle.put(Workshop(ROOT, build, folder / str(job)))
        self.tree = folder / "0"  # a copy, since the sources may be edited meanwhile
        self.families = list_families(build / "graypath")
        self.kernels = {kernel for family in self.families for kernel in family.kernels}
        units = list_units(ROOT, build, self.kernels)
        if proving:
            units = [unit for unit in units if prover.method_of(unit)]
            self.families = [family for family in self.families if family.radix.bit_count() == 1]
        self.originals = list(self.each(Workshop.original, units))
        shared = next(old.unit for old in self.originals if old.unit.owner == SHARED)
        for workshop in [] if proving else [self.idle.get() for _ in range(jobs)]:
            workshop.compile_unit_tests(shared)
            self.idle.put(workshop)

    def each(self, work: Callable[[Workshop, Task], Outcome],
             tasks: Iterable[Task]) -> Iterator[Outcome]:
        def in_a_workshop(task: Task) -> Outcome:
            workshop = self.idle.get()
            try:
                return work(workshop, task)
            finally:
                self.idle.put(workshop)

        return self.pool.map(in_a_workshop, tasks)

    def control(self, workshop: Workshop, check: str) -> None:
        if check == "prover":
            fails = prover.prove(workshop, "portable", "--radix=8", "--apply-type=TsF") != "proved"
        else:
            units = workshop.restore(self.originals)
            fails = self.catches(check, workshop, units, None, self.families)
        if fails:
            raise Failure(f"the unchanged library fails the check {check!r}")

    def catches(self, check: str, workshop: Workshop, units: list[Unit], kernel: str | None,
                families: list[Family]) -> bool:
        flags = SANITIZE if check == "sanitizers" else ()
        aim = Aim(workshop.link(units, *flags), kernel, families, self.seed)
        if check in ("verify", "stress"):
            return verify_catches(aim) if check == "verify" else stress_catches(aim)
        return (unit_tests_catch([workshop.link(units, *flags, test=test) for test in UNIT_TESTS])
                or (stress_catches(aim) if flags else command_tests_catch(ROOT, aim.program)))

    def sanitizers_catch(self, workshop: Workshop, site: Site, originals: list[Original],
                         kernel: str | None) -> bool:
        """Only the changed objects are sanitized; without the change, they must pass."""
        units = workshop.mutate(site, originals, *SANITIZE)
        if not units or not self.catches("sanitizers", workshop, units, kernel, []):
            return False
        for unit in units:
            workshop.compile(unit, *SANITIZE)
        if self.catches("sanitizers", workshop, units, kernel, []):
            raise Failure(f"with sanitizers, the unchanged {site.file} fails")
        return True

    def attempts(self, site: Site) -> Iterator[tuple[str | None, list[Original]]]:
        """Each kernel that could have the change, with the objects that it would reach there."""
        holders = [old for old in self.originals if old.holds(site)]
        owners = sorted({old.unit.owner for old in holders} - {SHARED})
        turn = site.rank(self.seed)[-1] % max(len(owners), 1)
        for owner in owners[turn:] + owners[:turn] or [SHARED]:
            yield (None if owner in (SHARED, "scalar") else owner,
                   [old for old in holders if old.unit.owner in (owner, SHARED)])

    def try_site(self, workshop: Workshop, site: Site) -> Mutant | None:
        """None if the change does not build, or leaves the same code. A survivor is tried again
        in a kernel with the widest vectors, as only those reach every lane of a table."""
        if site.key in self.settled:
            return self.settled[site.key]
        mutant: Mutant | None = None
        for kernel, originals in self.attempts(site):
            if mutant and kernel not in WIDEST:
                continue
            units = workshop.mutate(site, originals)
            if not units or not workshop.links(units):
                continue
            families = [family for family in self.families if kernel in {None, *family.kernels}]
            names = [set(Path(unit.source).with_suffix("").parts) for unit in units]
            served = [[family for family in families if family.methods & name] for name in names]
            if all(served):
                families = [family for family in families if any(family in some for some in served)]
            mutant = {"key": site.key, "was": site.before, "kind": site.kind,
                      "kernel": kernel or "all"}
            if self.proving:
                if any(self.catches(check, workshop, units, kernel, families)
                       for check in ("verify", "stress")):
                    mutant["prover"] = prover.verdict(workshop, site, units, kernel or "portable")
                break
            for check in "verify", "stress":
                mutant[check] = self.catches(check, workshop, units, kernel, families)
            if not is_caught(mutant):
                mutant["tests"] = self.catches("tests", workshop, units, kernel, families)
            if not is_caught(mutant):
                changed = [old for old in originals if old.unit in units]
                mutant["sanitizers"] = self.sanitizers_catch(workshop, site, changed, kernel)
            if is_caught(mutant) or kernel in WIDEST:
                break
        return mutant

    def measure(self, sites: list[Site], count: int, reasons: dict[str, str]) -> list[Mutant]:
        mutants: list[Mutant] = []
        while sites and len(mutants) < count:
            wanted = count - len(mutants)
            for mutant in filter(None, self.each(self.try_site, sites[:wanted])):
                verdict = "+".join(name for name in CHECKS if mutant.get(name))
                if verdict and mutant["key"] in self.missed_before:
                    mutant["missed_at_first"] = True
                if not verdict and mutant["key"] in reasons:
                    mutant["equivalent"] = reasons[mutant["key"]]
                    verdict = "equivalent"
                if self.proving:
                    verdict = mutant.get("prover", "not caught")
                mutants.append(mutant)
                print(f"{len(mutants):3} {verdict or 'SURVIVED':13} {mutant['kernel']:8}",
                      mutant["key"], flush=True)
            sites = sites[wanted:]
        return mutants


def read_score(file: Path) -> dict[str, Mutant]:
    try:
        return {mutant["key"]: {**mutant, "verify": mutant["verify"], "stress": mutant["stress"]}
                for mutant in json.loads(file.read_text())["mutants"]}
    except (KeyError, TypeError, ValueError) as error:
        raise Failure(f"{file}: not a score of scripts/mutate") from error


def parse_arguments() -> argparse.Namespace:
    def positive(text: str) -> int:
        if int(text) < 1:
            raise ValueError(text)
        return int(text)

    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("--count", type=positive, default=150, help="mutants (default: 150)")
    parser.add_argument("--seed", type=positive, default=1, help="chooses them (default: 1)")
    parser.add_argument("--only", default="", metavar="TEXT",
                        help="take only mutants whose file, function or new line has this text")
    parser.add_argument("--jobs", type=positive, default=1,
                        help="default: as many as the CPUs and the memory allow")
    parser.add_argument("--build", type=Path, default=ROOT / "build",
                        help="the CMake folder to build the command in (default: build)")
    parser.add_argument("--keep", type=Path, metavar="FILE",
                        help="of this stored score, try again only the survivors with no reason; "
                             "they still count as missed")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="store the score; the published one is results/mutation.json")
    parser.add_argument("--prover", action="store_true",
                        help="measure scripts/prove: change only the methods that it covers, and "
                             "exit with 1 if it proves a mutant that verify or stress catches")
    options = parser.parse_args()
    if options.prover and (options.keep or options.output):
        parser.error("--prover stores no score, so it takes neither --keep nor --output")
    return options


def report_prover(mutants: list[Mutant]) -> int:
    verdicts = [mutant["prover"] for mutant in mutants if "prover" in mutant]
    print(f"verify or stress caught {len(verdicts)} of {len(mutants)}; the prover's verdicts on "
          "those:", ", ".join(f"{verdicts.count(name)} {name}" for name in prover.VERDICTS))
    return int("proved" in verdicts)


def main(options: argparse.Namespace) -> int:
    build = options.build.resolve()
    reasons = json.loads(EQUIVALENT.read_text())["reasons"]
    stored = read_score(options.keep) if options.keep else {}
    build_command(ROOT, build, options.jobs)
    with tempfile.TemporaryDirectory(prefix="graypath-mutants-") as folder:
        lab = Laboratory(build, Path(folder), options.jobs, options.seed, options.prover)
        lab.settled = {key: mutant for key, mutant in stored.items()
                       if is_caught(mutant) or key in reasons}
        lab.missed_before = stored.keys() - lab.settled.keys()
        try:
            sites = [site for site in list_sites(lab.tree, lab.kernels, options.seed)
                     if options.only in site.key]
            if not sites:
                raise Failure(f"no mutant has the text {options.only!r}")
            list(lab.each(lab.control, ("verify", "stress", "prover" if lab.proving else "tests")))
            mutants = lab.measure(sites, options.count, reasons)
        finally:
            lab.pool.shutdown(cancel_futures=True)
    if options.prover:
        return report_prover(mutants)
    missed = [mutant for mutant in mutants if not is_caught(mutant)]
    holes = sum("equivalent" not in mutant for mutant in missed)
    print(f"{len(mutants) - len(missed)} of {len(mutants)} caught; {len(missed) - holes} "
          f"equivalent (model-labelled); {holes} unexplained")
    if options.output:
        score = {"format": "graypath-mutation", "version": 1, "seed": options.seed,
                 "cpu": json.loads(run(build / "graypath", "kernels", "--json"))["cpu"],
                 "sites": len(sites), "mutants": mutants}
        files.replace(options.output, json.dumps(score, indent=1) + "\n")
    return 1 if holes else 0


if __name__ == "__main__":
    try:
        sys.exit(main(parse_arguments()))
    except (Failure, OSError) as error:
        print(f"mutate: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
