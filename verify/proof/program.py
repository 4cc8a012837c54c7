"""Links modules of IR: their functions, their constants and the addresses of both."""
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from . import cells
from .cells import Cells
from .errors import Undecided, Unknown
from .memory import Memory
from .syntax import CLOSERS, Attributes, Tokens, Type, TypeNames, in_aggregate

DEFINITION = re.compile(r"^define [^@\n]*(@[\w.$]+)\(.*\{\n(?:.*\n)*?\}$"
                        r"|^(@[\w.$]+) = (?!external).*", re.M)
DATA_ALIGNMENT = re.compile(r"^(@[\w.$]+) = .*, align (\d+)", re.M)
# With any other linkage, such as weak, the linker may choose another definition.
LINKAGE = {"dso_local", "hidden", "internal", "local_unnamed_addr", "private", "unnamed_addr"}
POINTER_FLAGS = ("inbounds", "nusw", "nuw")  # in the order in which they are written


@dataclass(frozen=True)
class Symbol:
    name: str
    local_to: "Module | None" = None


class Module:
    def __init__(self, text: str) -> None:
        self.unoptimised: str | None = text
        self.read(text)

    def read(self, text: str) -> None:
        if "\nmodule asm " in text:
            raise Unknown("assembly outside a function is not modelled")
        self.types = TypeNames(text)
        self.definitions = {found[1] or found[2]: found[0] for found in DEFINITION.finditer(text)}
        self.alignments = {name: int(number) for name, number
                           in DATA_ALIGNMENT.findall(text.partition("\ndefine ")[0])}
        self.metadata = dict(re.findall(r"\n(!\d+) = (.*)", text))

    def symbol(self, name: str) -> Symbol:
        is_local = re.match(r"(define|\S+ =) (internal|private) ", self.definitions.get(name, ""))
        return Symbol(name, self if is_local else None)

    def blocks(self, function: str) -> dict[str, str]:
        """Their text by their labels, from the entry on."""
        header, body = self.definitions[function].removesuffix("}").split("\n", 1)
        body = re.sub(r"\n    |\n  (?=\])", " ", body)  # a switch takes several lines
        if not re.match(r"[\w.]+:", body):  # it is numbered after the parameters
            parameters = re.findall(r" %\d+[,)]", header)
            body = f"{len(parameters)}:\n{body}"
        parts = re.split(r"^([-\w.]+):.*\n", body, flags=re.M)
        return {f"%{label}": text for label, text in zip(parts[1::2], parts[2::2])}


def only(found: Attributes, modelled: set[str]) -> frozenset[str]:
    if found.keys() - modelled:
        raise Unknown(f"'{min(found.keys() - modelled)}' is not modelled")
    return frozenset(found)


def strides(pointee: Type, indices: list[int | None]) -> list[tuple[int, int]]:
    """For each index of a getelementptr, what it is multiplied by and what it adds. The first
    steps over whole values. Those that choose a field are known."""
    result, kind = [(in_aggregate(pointee).size, 0)], pointee
    for index in indices[1:]:
        if kind.element:
            kind = kind.element
            result.append((kind.size, 0))
        else:
            assert index is not None
            offset, kind = kind.fields[index]
            result.append((0, offset))
    return result[:len(indices)]


@cache
def plain_vector(token: str) -> Cells:
    result: Cells = ()
    for width, value in re.findall(r"i(\d+) ([-\w]+)", token):
        size = cells.size_of(int(width))
        result += ((cells.UNDEFINED,) * size if value.isalpha()
                   else cells.of_int(int(value) % 2**int(width), size))
    return result


class Program:
    def __init__(self, candidates: Callable[[str], Iterable[str]],
                 optimise: Callable[[str], str] = str) -> None:
        """`candidates` gives the IR of the modules that may define a name."""
        self.candidates, self.optimise = candidates, optimise
        self.memory = Memory()
        self.modules: dict[str, Module] = {}
        self.homes: dict[Symbol, Module | None] = {}
        self.addresses: dict[Symbol, int] = {}
        self.symbols: dict[int, Symbol] = {}

    def address(self, name: str, seen_from: Module | None = None) -> int:
        """A global is placed as it is declared, so that its own file need not be compiled yet."""
        symbol = seen_from.symbol(name) if seen_from else Symbol(name)
        if symbol not in self.addresses:
            alignment = seen_from.alignments.get(name, 1) if seen_from else 1
            address = self.memory.allocate(name[1:], (), alignment, writable=False,
                                           fill=lambda: self.contents(symbol, alignment))
            self.addresses[symbol], self.symbols[address] = address, symbol
        return self.addresses[symbol]

    def find(self, symbol: Symbol) -> Module | None:
        if symbol not in self.homes:
            modules = map(self.module, self.candidates(symbol.name[1:]))
            self.homes[symbol] = symbol.local_to or next(
                (module for module in modules if symbol.name in module.definitions
                 and module.symbol(symbol.name) == symbol), None)
        return self.homes[symbol]

    def module(self, text: str) -> Module:
        if text not in self.modules:
            self.modules[text] = Module(text)
        return self.modules[text]

    def home(self, symbol: Symbol) -> Module:
        if module := self.find(symbol):
            return module
        raise Undecided(f"{symbol.name[1:]} is neither modelled nor defined in the kernels")

    def code(self, symbol: Symbol) -> Module:
        """Its home, optimised. That takes long, and of many modules only data is needed."""
        module = self.home(symbol)
        if module.unoptimised:
            module.read(self.optimise(module.unoptimised))
            module.unoptimised = None
        return module

    def contents(self, symbol: Symbol, alignment: int) -> Cells:
        module, name = self.home(symbol), symbol.name
        tokens = Tokens(module.definitions[name].partition(" = ")[2], module.types)
        words = tokens.attributes()
        if "constant" not in words:
            raise Undecided(f"{name[1:]} is not a constant, which is not modelled")
        only(words, LINKAGE | {"constant", "externally_initialized"})  # see keeping_faults
        if module.alignments.get(name, 1) != alignment:
            raise Undecided(f"{name[1:]} is declared and defined with different alignments")
        return self.constant(tokens, tokens.type(), module)

    def constant(self, tokens: Tokens, kind: Type, module: Module) -> Cells:
        token = tokens.take()
        if token in ("undef", "poison"):
            return (cells.UNDEFINED,) * kind.size
        if token in ("zeroinitializer", "null", "false"):
            return (0,) * kind.size
        if token == "true" or re.fullmatch(r"-?\d+", token):
            return cells.of_int((1 if token == "true" else int(token)) % 2**kind.width, kind.size)
        if token[0] == "@":
            return cells.of_int(self.address(token, module), kind.size)
        if token.startswith('c"'):
            return tuple(int(byte[1:], 16) if len(byte) == 3 else ord(byte[0])
                         for byte in re.findall(r"\\\\|\\..|.", token[2:-1]))
        if token.startswith("<i"):
            return plain_vector(token)
        if token in CLOSERS:
            return self.aggregate(tokens, token, kind, module)
        if token in ("splat", "bitcast", "ptrtoint", "getelementptr"):
            return self.expression(tokens, token, kind, module)
        raise Unknown(f"the constant '{token}' is not modelled")

    def aggregate(self, tokens: Tokens, opener: str, kind: Type, module: Module) -> Cells:
        packed = opener == "<" and not kind.is_vector and tokens.accept("{")
        result, index = [cells.UNDEFINED] * kind.size, 0
        while not tokens.accept("}" if packed else CLOSERS[opener]):
            offset, member = kind.member(index)
            result[offset:offset + member.size] = self.constant(tokens, tokens.type(), module)
            tokens.accept(",")
            index += 1
        if packed:
            tokens.expect(">")
        return tuple(result)

    def expression(self, tokens: Tokens, name: str, kind: Type, module: Module) -> Cells:
        flags = frozenset(flag for flag in POINTER_FLAGS if tokens.accept(flag))
        tokens.expect("(")
        pointee = tokens.type()
        if name == "getelementptr":
            operands = []
            while tokens.accept(","):
                operand = self.constant(tokens, tokens.type(), module)
                operands.append(int.from_bytes(operand, "little", signed=True))
            address: int | None = operands[0]
            for index, (stride, offset) in zip(operands[1:], strides(pointee, [*operands[1:]])):
                if address is not None:
                    address = self.memory.advance(address, index * stride + offset, flags)
            result = ((cells.UNDEFINED,) * kind.size if address is None
                      else cells.of_int(address, kind.size))
        else:
            result = self.constant(tokens, pointee, module) * (kind.lanes if name == "splat" else 1)
            if name == "ptrtoint":
                self.memory.examine(cells.to_int(result) or 0)
            if tokens.accept("to"):
                tokens.type()
        tokens.expect(")")
        assert len(result) == kind.size
        return result
