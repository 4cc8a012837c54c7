"""The microarchitecture of a CPU id, from the list that the command is built with."""
import re
from pathlib import Path

MODELS = Path(__file__).resolve().parents[2] / "kernels" / "dispatch" / "cpu_models.h"
ROW = re.compile(r'^GP_CPU_MODEL\("(\w+)", (\w+), (\w+), (\w+), "(.*)"\)', re.MULTILINE)


def microarchitecture(cpu_id: str) -> str:
    """Empty if it is not known."""
    if x86 := re.match(r"(\w+)-(\d{1,9})-(\d{1,9})-", cpu_id):
        vendor, family, model = x86[1], int(x86[2]), int(x86[3])
    elif arm := re.match(r"(aarch64)-(0x[0-9a-f]+)-", cpu_id):
        vendor, family, model = arm[1], int(arm[2], 0) >> 24 & 0xFF, int(arm[2], 0) >> 4 & 0xFFF
    else:
        return ""
    for row in ROW.finditer(MODELS.read_text()):
        if (row[1], int(row[2], 0)) == (vendor, family) and \
                int(row[3], 0) <= model <= int(row[4], 0):
            return row[5]
    return ""


def full_name(brand: str, cpu_id: str) -> str:
    return f"{brand} ({microarchitecture(cpu_id) or cpu_id})"
