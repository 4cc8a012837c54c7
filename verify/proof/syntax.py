"""The types and tokens of LLVM's textual IR, with typed or opaque pointers, for 64-bit targets."""
import re
from dataclasses import dataclass
from functools import cache

from .cells import size_of
from .errors import Undecided

TOKEN = re.compile(r'c?"[^"]*"|[%@!#]?[-\w.$]+|\S')
SCALARS = {"ptr": 64, "float": 32, "double": 64, "void": 0, "metadata": 0, "...": 0}
CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
ATTRIBUTES = {"align", "dead_on_unwind", "dereferenceable", "dereferenceable_or_null", "immarg",
              "noalias", "nocapture", "nonnull", "noundef", "range", "readnone", "readonly",
              "returned", "signext", "sret", "writable", "writeonly", "zeroext"}


@dataclass(frozen=True)
class Type:
    size: int
    alignment: int
    width: int = 0  # in bits, of a scalar or of a vector's lanes
    lanes: int = 1
    is_vector: bool = False
    element: "Type | None" = None  # of an array or vector
    fields: tuple[tuple[int, "Type"], ...] = ()  # of a structure, with their offsets

    def member(self, index: int) -> tuple[int, "Type"]:
        return (index * self.element.size, self.element) if self.element else self.fields[index]

    def offset_of(self, indices: list[int]) -> int:
        """As getelementptr counts: the first index steps over whole values of this type."""
        offset, kind = indices[0] * self.size, self
        for index in indices[1:]:
            step, kind = kind.member(index)
            offset += step
        return offset


@cache
def scalar(width: int) -> Type:
    size = size_of(width)
    return Type(size=size, alignment=max(size, 1), width=width)


def vector(lanes: int, element: Type) -> Type:
    size = lanes * element.size
    return Type(size=size, alignment=size, width=element.width, lanes=lanes, is_vector=True,
                element=element)


def in_aggregate(member: Type) -> Type:
    """Targets and versions of LLVM lay out integers of other widths differently."""
    if member.width not in (0, 8, 16, 32, 64) and member != scalar(1):
        raise Undecided(f"the layout of i{member.width} is not modelled")
    return member


def structure(members: list[Type], packed: bool) -> Type:
    fields, size = [], 0
    for member in map(in_aggregate, members):
        size += 0 if packed else -size % member.alignment
        fields.append((size, member))
        size += member.size
    alignment = 1 if packed else max((member.alignment for member in members), default=1)
    return Type(size=size + -size % alignment, alignment=alignment, fields=tuple(fields))


class TypeNames:
    """A module's named types, each parsed when first needed."""

    def __init__(self, text: str) -> None:
        self.bodies = dict(re.findall(r"^(%\S+) = type (.*)", text, re.M))
        self.parsed: dict[str, Type] = {}

    def __getitem__(self, name: str) -> Type:
        if name not in self.parsed:
            self.parsed[name] = Tokens(self.bodies[name], self).type()
        return self.parsed[name]


class Tokens:
    def __init__(self, line: str, names: TypeNames) -> None:
        self.rest: list[str] = ["", *reversed(TOKEN.findall(line))]
        self.names = names

    def peek(self) -> str:
        return self.rest[-1]

    def take(self) -> str:
        if not self.peek():
            raise Undecided("the line ends early")
        return self.rest.pop()

    def accept(self, token: str) -> bool:
        return self.peek() == token and bool(self.take())

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self.accept(token):
                raise Undecided(f"expected '{token}' before '{self.peek()}'")

    def skip_brackets(self) -> None:
        closer = CLOSERS[self.take()]
        while not self.accept(closer):
            if self.peek() in CLOSERS:
                self.skip_brackets()
            else:
                self.take()

    def skip_attributes(self) -> None:
        """Of an argument. One that changes what is passed, such as byval, is left to be refused."""
        while self.peek() in ATTRIBUTES:
            if self.take() == "align":
                self.take()
            elif self.peek() == "(":
                self.skip_brackets()

    def at_type(self) -> bool:
        token = self.peek()
        return (token in SCALARS or token in ("<", "[", "{") or token in self.names.bodies
                or token[:1] == "i" and token[1:].isdigit())

    def words_before_type(self) -> list[str]:
        """Flags or attributes, without their arguments."""
        found = []
        while not self.at_type():
            found.append(self.take())
            if self.peek() == "(":
                self.skip_brackets()
        return found

    def types_until(self, closer: str) -> list[Type]:
        found = []
        while not self.accept(closer):
            found.append(self.type())
            self.accept(",")
        return found

    def type(self) -> Type:
        if not self.at_type():
            raise Undecided(f"the type '{self.peek()}' is not modelled")
        token = self.take()
        if token == "{":
            result = structure(self.types_until("}"), packed=False)
        elif token == "<" and self.accept("{"):
            result = structure(self.types_until("}"), packed=True)
            self.expect(">")
        elif token in CLOSERS:
            count = int(self.take())
            self.expect("x")
            element = self.type()
            self.expect(CLOSERS[token])
            result = vector(count, element) if token == "<" else Type(
                size=count * in_aggregate(element).size, alignment=element.alignment,
                element=element)
        elif token[0] == "%":  # what a pointer points to is not needed, and may be recursive
            result = scalar(0) if self.peek() == "*" else self.names[token]
        else:
            result = scalar(SCALARS[token] if token in SCALARS else int(token[1:]))
        while self.peek() in ("*", "("):
            if self.accept("*"):
                result = scalar(64)
            else:  # a function's type stands for that of its result
                self.skip_brackets()
        return result
