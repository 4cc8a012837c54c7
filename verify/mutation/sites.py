"""The single changes that can be made to a C file."""
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

NOT_CODE = re.compile(r"""/\*.*?\*/ | //[^\n]* | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
                          | ^\#(?!define)[^\n]* | ^\s*_Static_assert\(.*?\);""", re.S | re.M | re.X)
TOKEN = re.compile(r"\d+\.\w*|\w+|<<=?|>>=?|->|[<>=!]=|\S")
INTEGER = re.compile(r"(0[xX][0-9a-fA-F]+|\d+)([uUlL]*)")
FUNCTION = re.compile(r"^\w[^;{}()=]*?(\w+)\([^;{}]*\) \{$.*?^\}", re.S | re.M)
ARRAY_SIZE = re.compile(r"(?:^|[(,;])\s*(?!return|else)(?:\w+(?:\(\w+\))? )+\**\w+"
                        r"(?:\[[^]]*\]|, \w+)*\[[^]]*$")
COMPARISONS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "=="}


@dataclass(frozen=True)
class Site:
    file: str
    function: str  # empty outside any
    kind: str
    start: int
    end: int
    replacement: str
    before: str  # the whole line
    after: str
    repeat: int  # how many earlier lines of the function change alike

    @property
    def key(self) -> str:
        """Names the change by its text, so that edits elsewhere leave it alone."""
        place = self.function + f"#{self.repeat + 1}" * bool(self.repeat)
        return f"{self.file} {place}: {self.after}"

    def rank(self, seed: int) -> bytes:
        return hashlib.sha256(f"{seed} {self.key}".encode()).digest()

    def apply(self, source: str) -> str:
        return source[:self.start] + self.replacement + source[self.end:]


def changes(token: str, left: str, right: str) -> Iterator[tuple[str, str]]:
    """The kinds of change to a token, each with its replacement, given the rest of its line."""
    integer = INTEGER.fullmatch(token)
    is_index = bool(re.search(r"[\w\])]\[$", left)) and right.startswith("]")
    if ARRAY_SIZE.search(left):
        return
    if integer:
        kind = "index" if is_index else "shift" if re.search("(<<|>>)=? $", left) else "constant"
        is_hex = token[:2].lower() == "0x"
        value = int(integer[1], 16 if is_hex else 10)
        others = [value ^ 1] if is_index or is_hex else [value + 1, value - 1] if value else [1]
        for other in others:
            yield kind, (f"0x{other:X}" if is_hex else str(other)) + integer[2]
    elif is_index and token.isidentifier():
        yield "index", f"{token} ^ 1"
    elif token in ("<<", ">>") and not right.lstrip()[:1].isdigit():
        yield "shift", f"{token} 1 {token}"
    elif token in COMPARISONS:
        yield "comparison", COMPARISONS[token]


def find_sites(file: str, source: str) -> Iterator[Site]:
    code = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), source)
    functions = list(FUNCTION.finditer(code))
    seen: Counter[tuple[str, str]] = Counter()
    for token in TOKEN.finditer(code):
        start, end = token.span()
        line_start = code.rfind("\n", 0, start) + 1
        line_end = line_start + len(code[line_start:].partition("\n")[0].rstrip())
        function = next((f[1] for f in functions if f.start() <= start < f.end()), "")
        for kind, replacement in changes(token[0], code[line_start:start], code[end:line_end]):
            line = source[line_start:start] + replacement + source[end:line_end]
            after = " ".join(line.split())
            yield Site(file=file, function=function, kind=kind, start=start, end=end,
                       replacement=replacement, before=source[line_start:line_end].strip(),
                       after=after, repeat=seen[function, after])
            seen[function, after] += 1
