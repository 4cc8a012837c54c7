"""Running the prover on a mutant."""
import subprocess
from pathlib import Path

from .builder import Unit, Workshop
from .sites import Site

# The methods that are proved, each with the radices in which a fault in it shows soonest.
RADICES = {"binary": "2", "linear": "2", "aligned": "4,16,256,65536", "power": "8,2^20"}
VERDICTS = ("proved", "wrong", "undecided")  # by the status of scripts/prove


def method_of(unit: Unit) -> str | None:
    return next((part for part in Path(unit.source).with_suffix("").parts if part in RADICES), None)


def prove(workshop: Workshop, kernel: str, *options: str) -> str:
    status = subprocess.run([workshop.root / "scripts/prove", kernel, f"--source={workshop.folder}",
                             "--jobs=1", *options], capture_output=True).returncode
    return VERDICTS[status if status in (0, 1) else 2]


def verdict(workshop: Workshop, site: Site, units: list[Unit], kernel: str) -> str:
    """A few likely paths come first, as the default ones take much longer."""
    radices = ",".join(RADICES[method] for method in map(method_of, units) if method)
    with workshop.changed(site):
        quick = prove(workshop, kernel, f"--radix={radices}", "--apply-type=TsF")
        return prove(workshop, kernel) if quick == "proved" else quick
