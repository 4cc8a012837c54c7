"""Markdown, and figures as text."""
import math
import re
from collections.abc import Iterable, Sequence
from typing import Optional

from .ratios import Ratio


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def escape(text: str) -> str:
    """Users' text stays text."""
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|#~$!@]|:(?=//))", r"\\\1", text)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Escapes every cell. Empty if there are no rows."""
    lines = ["| " + " | ".join(escape(cell) for cell in row) + " |" for row in (header, *rows)]
    lines.insert(1, "|" + "---|" * len(header))
    return "\n".join(lines) if len(lines) > 2 else ""


def section(title: str, introduction: str, *parts: str) -> str:
    """Empty if every part is."""
    blocks = [f"## {title}", introduction, *parts] if any(parts) else []
    return "\n\n".join(block for block in blocks if block)


def with_section(page: str, titles: tuple[str, ...], new: str) -> str:
    """In place of the section that has one of the titles; failing that, after any that says what
    to use, and before the rest."""
    head, *sections = re.split(r"^(?=## )", page, flags=re.MULTILINE)
    found = [text.partition("\n")[0].removeprefix("## ").strip() for text in sections]
    place = next((i for i, title in enumerate(found) if title in titles),
                 int(found[:1] == ["What to use"]))
    sections = [text for text, title in zip(sections, found) if title not in titles]
    sections.insert(place, new)
    return "\n\n".join(part.rstrip("\n") for part in (head, *sections)) + "\n"


def picture(name: str, folder: str) -> str:
    return f"![Chart: {name}]({folder}{name}.svg)"


def standing(kernels: list[str], undecided: list[str]) -> str:
    return (" = ".join(name for name in kernels if name not in undecided)
            + f" (undecided: {', '.join(undecided)})" * bool(undecided))


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    return f"{value:,.0f}" if value >= 999.5 else f"{value:#.3g}".rstrip(".")


def giga(rate: Optional[float]) -> str:
    return "-" if rate is None else figure(rate / 1e9)


def times(ratio: Optional[float]) -> str:
    return "-" if ratio is None else f"{figure(ratio)}×"


def within(ratio: Optional[Ratio]) -> str:
    """With the longer arm of its bounds, if it has any."""
    if not ratio or not ratio.paired or not ratio.low:
        return times(ratio.median if ratio else None)
    error = max(ratio.high / ratio.median - 1, 1 - ratio.low / ratio.median)
    return times(ratio.median) + (f" ±{math.ceil(100 * error)}%" if error < 0.5 else " (rough)")


def rate_in_words(rate: float) -> str:
    for word, size in (("billion", 1e9), ("million", 1e6), ("thousand", 1e3)):
        if rate >= 0.9995 * size:
            return f"{figure(rate / size)} {word}"
    return figure(rate)


def points(count: int) -> str:
    is_power = count > 100000 and count.bit_count() == 1
    return f"2^{count.bit_length() - 1}" if is_power else str(count)


def path_name(path: str) -> str:
    return "radix " + path.replace("-", " ")
