"""Further sections of the details. Each module here adds one, in the order of their names:

    def render(inputs: Inputs) -> str        its Markdown; empty if its figures are not there
    FORMAT = "graypath-..."                  optional: the `format` key of its own JSON files
    def measure(build: Path) -> dict         optional: `scripts/run --results` calls it, and gives
                                             the report the JSON that it returns, with the
                                             `cpu` and `commit` added
"""
import importlib
import pkgutil
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

from ..runs import BadInput, Run
from ..text import escape


@dataclass
class Inputs:
    run: Run  # every benchmark case of the report's machine
    documents: list[dict[str, Any]] = field(default_factory=list)  # the files of this FORMAT


def origin(data: dict[str, Any]) -> str:
    """For figures that are not of the report's run."""
    return escape(f"Measured separately, on {data.get('cpu', 'a CPU that was not recorded')}, at "
                  + (f"commit {data['commit']}." if "commit" in data else
                     "a commit that was not recorded."))


def modules() -> list[ModuleType]:
    names = sorted(found.name for found in pkgutil.iter_modules(__path__))
    return [importlib.import_module(f"{__name__}.{name}") for name in names if name != "__main__"]


def claims(data: dict[str, Any]) -> bool:
    return any(hasattr(module, "FORMAT") and module.FORMAT == data.get("format")
               for module in modules())


def render_all(run: Run, documents: dict[Path, dict[str, Any]]) -> list[str]:
    parts = []
    for module in modules():
        own = {file: data for file, data in documents.items()
               if data["format"] == getattr(module, "FORMAT", None)}
        try:
            parts.append(module.render(Inputs(run, list(own.values()))))
        except (KeyError, TypeError, ValueError, ZeroDivisionError) as error:
            if not own:
                raise
            raise BadInput(f"{', '.join(map(str, own))}: damaged, or in a newer format than this "
                           f"report reads: {error}") from error
    return parts
