"""Links modules of IR: their functions, their constants and the addresses of both."""
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import cells
from .cells import Cells
from .errors import Undecided
from .memory import Memory
from .syntax import CLOSERS, Tokens, Type, TypeNames

DEFINITION = re.compile(r"^define [^@\n]*(@[\w.$]+)\(.*\{\n(?:.*\n)*?\}$"
                        r"|^(@[\w.$]+) = (?!external).*", re.M)


class Module:
    def __init__(self, text: str) -> None:
        self.types = TypeNames(text)
        self.definitions = {found[1] or found[2]: found[0] for found in DEFINITION.finditer(text)}

    def is_local(self, name: str) -> bool:
        return bool(re.match(r"(define|\S+ =) (internal|private) ", self.definitions.get(name, "")))


@dataclass(frozen=True)
class Symbol:
    name: str
    local_to: Module | None = None


class Program:
    def __init__(self, candidates: Callable[[str], Iterable[str]]) -> None:
        """`candidates` gives the IR of the modules that may define a name."""
        self.candidates = candidates
        self.memory = Memory()
        self.modules: dict[str, Module] = {}
        self.addresses: dict[Symbol, int] = {}
        self.symbols: dict[int, Symbol] = {}

    def address(self, name: str, seen_from: Module | None = None) -> int:
        symbol = Symbol(name, seen_from if seen_from and seen_from.is_local(name) else None)
        if symbol not in self.addresses:
            address = self.memory.allocate(name[1:], (), writable=False,
                                           fill=lambda: self.contents(symbol))
            self.addresses[symbol], self.symbols[address] = address, symbol
        return self.addresses[symbol]

    def home(self, symbol: Symbol) -> Module:
        if symbol.local_to:
            return symbol.local_to
        for text in self.candidates(symbol.name[1:]):
            if text not in self.modules:
                self.modules[text] = Module(text)
            module = self.modules[text]
            if symbol.name in module.definitions and not module.is_local(symbol.name):
                return module
        raise Undecided(f"{symbol.name[1:]} is neither modelled nor defined in the kernels")

    def contents(self, symbol: Symbol) -> Cells:
        module = self.home(symbol)
        tokens = Tokens(module.definitions[symbol.name], module.types)
        if "constant" not in tokens.words_before_type():
            raise Undecided(f"{symbol.name[1:]} is not a constant, which is not modelled")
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
        if token in CLOSERS:
            return self.aggregate(tokens, token, kind, module)
        if token in ("splat", "bitcast", "ptrtoint", "getelementptr"):
            return self.expression(tokens, token, kind, module)
        raise Undecided(f"the constant '{token}' is not modelled")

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
        in_bounds = tokens.accept("inbounds")
        tokens.expect("(")
        pointee = tokens.type()
        if name == "getelementptr":
            operands = []
            while tokens.accept(","):
                operand = self.constant(tokens, tokens.type(), module)
                operands.append(int.from_bytes(operand, "little", signed=True))
            address = operands[0] + pointee.offset_of(operands[1:])
            valid = not in_bounds or self.memory.in_bounds(operands[0], address)
            result = cells.of_int(address, kind.size) if valid else (cells.UNDEFINED,) * kind.size
        else:
            result = self.constant(tokens, pointee, module) * (kind.lanes if name == "splat" else 1)
            if tokens.accept("to"):
                tokens.type()
        tokens.expect(")")
        assert len(result) == kind.size
        return result
