"""Takes each section's own measurements.

python3 -m report.sections BUILD_FOLDER OUTPUT_FOLDER
"""
import json
import sys
from pathlib import Path

from .. import files
from ..cpu_names import full_name
from ..measure import context_of
from . import modules

build = Path(sys.argv[1])
context = context_of(build)
origin = {"cpu": full_name(context["graypath_cpu"], context["graypath_cpu_id"]),
          "commit": context["graypath_commit"]}
for module in modules():
    if hasattr(module, "measure"):
        name = module.__name__.rpartition(".")[2]
        print(f"Measuring for the section {name}", file=sys.stderr)
        files.replace(Path(sys.argv[2], f"{name}.json"),
                      json.dumps(module.measure(build) | origin, indent=1))
