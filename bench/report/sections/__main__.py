"""Takes each section's own measurements.

python3 -m report.sections BUILD_FOLDER OUTPUT_FOLDER
"""
import json
import sys
from pathlib import Path

from .. import files
from . import modules

for module in modules():
    if hasattr(module, "measure"):
        name = module.__name__.rpartition(".")[2]
        print(f"Measuring for the section {name}", file=sys.stderr)
        files.replace(Path(sys.argv[2], f"{name}.json"),
                      json.dumps(module.measure(Path(sys.argv[1])), indent=1))
