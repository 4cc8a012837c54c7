"""The types and tokens of LLVM's textual IR, with typed or opaque pointers, for 64-bit targets."""
import re
from dataclasses import dataclass
from functools import cache

from .cells import size_of
from .errors import Unknown

# A vector of plain integers, or its type, is one token: they are most of a kernel's text.
TOKEN = re.compile(r'<\d+ x i\d+>|<(?:i\d+ (?:-?\d+|undef|poison)(?:, )?)+>'
                   r'|c?"[^"]*"|[%@!#]?[-\w.$]+|\S')
INTEGER_TYPE = re.compile(r"i\d+|<\d+ x i\d+>")
SCALARS = {"ptr": 64, "float": 32, "double": 64, "void": 0, "metadata": 0, "...": 0}
CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
CONSTANTS = {"undef", "poison", "zeroinitializer", "null", "true", "false", "splat", "bitcast",
             "ptrtoint", "inttoptr", "getelementptr"}

Attributes = dict[str, tuple[int, ...]]  # with the numbers among their arguments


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


@cache
def scalar(width: int) -> Type:
    size = size_of(width)
    return Type(size=size, alignment=max(size, 1), width=width)


def vector(lanes: int, element: Type) -> Type:
    size = lanes * element.size
    return Type(size=size, alignment=size, width=element.width, lanes=lanes, is_vector=True,
                element=element)


@cache
def integer_type(token: str) -> Type | None:
    if not INTEGER_TYPE.fullmatch(token):
        return None
    *lanes, width = map(int, re.findall(r"\d+", token))
    return vector(lanes[0], scalar(width)) if lanes else scalar(width)


def in_aggregate(member: Type) -> Type:
    """Targets and versions of LLVM lay out integers of other widths differently; and a vector of
    three lanes, or of bits, does not take the sum of their sizes."""
    if member.is_vector and (member.lanes.bit_count() > 1 or member.width % 8):
        raise Unknown(f"the layout of <{member.lanes} x i{member.width}> is not modelled")
    if member.width not in (0, 8, 16, 32, 64) and member != scalar(1):
        raise Unknown(f"the layout of i{member.width} is not modelled")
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
            raise Unknown("the line ends early")
        return self.rest.pop()

    def accept(self, token: str) -> bool:
        return self.rest[-1] == token and bool(self.take())

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self.accept(token):
                raise Unknown(f"expected '{token}' before '{self.peek()}'")

    def bracketed(self) -> list[str]:
        closer, inside = CLOSERS[self.take()], []
        while not self.accept(closer):
            inside += self.bracketed() if self.peek() in CLOSERS else [self.take()]
        return inside

    def attributes(self) -> Attributes:
        """Or flags: all the words before the next type or value."""
        found: Attributes = {}
        while (self.peek()[:1].isalpha() and self.peek() not in CONSTANTS and not self.at_type()):
            name = self.take()
            arguments = (self.bracketed() if self.peek() == "(" else
                         [self.take()] if name == "align" else [])
            found[name] = tuple(int(word) for word in arguments if word.lstrip("-").isdigit())
        return found

    def at_type(self) -> bool:
        token = self.peek()
        return (token in SCALARS or token in ("<", "[", "{") or token in self.names.bodies
                or integer_type(token) is not None)

    def types_until(self, closer: str) -> list[Type]:
        found = []
        while not self.accept(closer):
            found.append(self.type())
            self.accept(",")
        return found

    def type(self) -> Type:
        if not self.at_type():
            raise Unknown(f"the type '{self.peek()}' is not modelled")
        token = self.take()
        if integers := integer_type(token):
            result = integers
        elif token == "{":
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
            result = scalar(SCALARS[token])
        while self.peek() in ("*", "("):
            if self.accept("*"):
                result = scalar(64)
            else:  # a function's type stands for that of its result
                self.bracketed()
        return result
