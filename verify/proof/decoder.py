"""Turns a line of IR into a step: a function from a call's registers to the line's result."""
from collections.abc import Callable
from dataclasses import dataclass

from . import cells, instructions, intrinsics
from .cells import Operation
from .effects import EFFECTS, no_effect
from .errors import Undecided
from .program import Module, Program
from .state import Case, Frame, Value, as_cells, as_value, defined, known
from .syntax import Tokens, Type, scalar, vector

Step = Callable[[Frame], Value | None]
Caller = Callable[[int, list[Value], Case], Value | None]

CASTS = ("trunc", "zext", "sext", "ptrtoint", "inttoptr")
POISON_POINTER = (cells.UNDEFINED,) * 8


@dataclass(frozen=True)
class Operand:
    name: str
    kind: Type


def applying(operation: Operation, operands: list[Operand], result: Type) -> Step:
    sizes = [(operand.name, operand.kind.size) for operand in operands]

    def step(frame: Frame) -> Value:
        joined: cells.Cells = ()
        for name, size in sizes:
            joined += as_cells(frame[name], size)
        return as_value(operation(joined), result)
    return step


def unless_known(quick: instructions.OnIntegers, a: str, b: str, general: Step) -> Step:
    def step(frame: Frame) -> Value | None:
        x, y = frame[a], frame[b]
        result = quick(x, y) if isinstance(x, int) and isinstance(y, int) else None
        return general(frame) if result is None else result
    return step


class Decoder(Tokens):
    """Of one line. Its constant operands are added to `constants`."""

    def __init__(self, line: str, module: Module, program: Program, constants: dict[str, Value],
                 call: Caller) -> None:
        super().__init__(line, module.types)
        self.module, self.program, self.constants, self.caller = module, program, constants, call

    def operand(self, kind: Type | None = None) -> Operand:
        kind = kind or self.type()
        if self.peek()[0] == "%":
            name = self.take()
        else:
            name = str(len(self.constants))
            self.constants[name] = as_value(self.program.constant(self, kind, self.module), kind)
        self.accept(",")
        return Operand(name, kind)

    def flags(self, modelled: set[str]) -> instructions.Flags:
        found = frozenset(self.words_before_type())
        if found - modelled:
            raise Undecided(f"'{min(found - modelled)}' is not modelled")
        return found

    def alignment(self) -> int:
        self.expect("align")
        return int(self.take())

    def step(self) -> Step:
        name = self.take()
        if name in ("tail", "notail"):
            name = self.take()
        if name in instructions.ON_INTEGERS:
            return self.binary(name)
        if name in CASTS:
            return self.cast(name)
        decoders = {
            "icmp": self.compare, "bitcast": self.bitcast, "select": self.select,
            "freeze": self.freeze, "shufflevector": self.shuffle, "call": self.call,
            "extractelement": self.extract, "extractvalue": self.extract,
            "insertelement": self.insert, "insertvalue": self.insert, "alloca": self.alloca,
            "getelementptr": self.element_pointer, "load": self.load, "store": self.store}
        if name not in decoders:
            raise Undecided(f"the instruction '{name}' is not modelled")
        return decoders[name]()

    def binary(self, name: str) -> Step:
        flags = self.flags(instructions.FLAGS)
        a = self.operand()
        b = self.operand(a.kind)
        general = applying(instructions.binary(name, flags, a.kind), [a, b], a.kind)
        return general if a.kind.is_vector else unless_known(
            instructions.on_integers(name, flags, a.kind.width), a.name, b.name, general)

    def compare(self) -> Step:
        predicate = self.take()
        a = self.operand()
        b = self.operand(a.kind)
        width, lanes = a.kind.width, a.kind.lanes
        model = instructions.comparison_model(predicate)
        operation = cells.lanewise(model, (width, width), 1, lanes)
        if a.kind.is_vector:
            return applying(operation, [a, b], vector(lanes, scalar(1)))
        return unless_known(instructions.compare_integers(predicate, width), a.name, b.name,
                            applying(operation, [a, b], scalar(1)))

    def cast(self, name: str) -> Step:
        flags = self.flags(instructions.FLAGS)
        source = self.operand()
        self.expect("to")
        target = self.type()
        model = instructions.cast_model(name, flags, target.width)
        return applying(cells.lanewise(model, (source.kind.width,), target.width, target.lanes),
                        [source], target)

    def bitcast(self) -> Step:
        source = self.operand()
        self.expect("to")
        target = self.type()
        if target == source.kind:
            return lambda frame: frame[source.name]
        return applying(instructions.bitcast(source.kind, target), [source], target)

    def freeze(self) -> Step:
        """What is undefined stays so, as no one value can stand for all that it might take."""
        source = self.operand()
        return lambda frame: frame[source.name]

    def select(self) -> Step:
        condition, then, otherwise = operands = [self.operand() for _ in range(3)]
        general = applying(instructions.select(condition.kind, then.kind), operands, then.kind)

        def step(frame: Frame) -> Value | None:
            choice = frame[condition.name]
            if isinstance(choice, int):
                return frame[then.name if choice else otherwise.name]
            return general(frame)
        return step

    def shuffle(self) -> Step:
        a, b, mask = (self.operand() for _ in range(3))
        lane = a.kind.member(0)[1]
        places = as_cells(self.constants[mask.name], mask.kind.size)
        return applying(instructions.shuffle(places, lane.size), [a, b],
                        vector(mask.kind.lanes, lane))

    def place_in(self, whole: Type) -> Callable[[Frame], tuple[int, Type]]:
        """Of a lane or a field."""
        if not whole.is_vector:
            offset = 0
            while self.peek().isdigit():
                step, whole = whole.member(int(self.take()))
                offset += step
                self.accept(",")
            return lambda frame: (offset, whole)
        index = self.operand()

        def lane(frame: Frame) -> tuple[int, Type]:
            number = known(frame[index.name], "an index")
            if number >= whole.lanes:
                raise Undecided("a lane past the end of a vector is poison")
            return whole.member(number)
        return lane

    def extract(self) -> Step:
        whole = self.operand()
        place = self.place_in(whole.kind)

        def step(frame: Frame) -> Value:
            offset, part = place(frame)
            content = as_cells(frame[whole.name], whole.kind.size)
            return as_value(content[offset:offset + part.size], part)
        return step

    def insert(self) -> Step:
        whole, new = self.operand(), self.operand()
        place = self.place_in(whole.kind)

        def step(frame: Frame) -> Value:
            offset, part = place(frame)
            old = as_cells(frame[whole.name], whole.kind.size)
            return old[:offset] + as_cells(frame[new.name], part.size) + old[offset + part.size:]
        return step

    def alloca(self) -> Step:
        kind = self.type()
        self.expect(",")
        alignment, memory = self.alignment(), self.program.memory

        def step(frame: Frame) -> Value:
            frame.stack.append(memory.reserve("a local variable", kind.size, offset=alignment))
            return frame.stack[-1]
        return step

    def element_pointer(self) -> Step:
        in_bounds = self.flags({"inbounds"})
        pointee, memory = self.type(), self.program.memory
        self.expect(",")
        operands = []
        while self.at_type():
            operands.append(self.operand())
        if any(operand.kind.is_vector for operand in operands):
            raise Undecided("a vector of pointers is not modelled")

        def step(frame: Frame) -> Value:
            numbers = []
            for operand in operands:
                value = frame[operand.name]
                if not isinstance(value, int):
                    if min(value) < 0:
                        return POISON_POINTER
                    value = known(value, "an address")
                numbers.append(instructions.signed(value, operand.kind.width))
            address = numbers[0] + pointee.offset_of(numbers[1:])
            if in_bounds and not memory.in_bounds(numbers[0], address):
                return POISON_POINTER
            return address % 2**64
        return step

    def in_memory(self, kind: Type) -> Type:
        if kind.width % 8 or not kind.width:
            raise Undecided("only whole bytes of scalars and vectors are modelled in memory")
        return kind

    def load(self) -> Step:
        self.flags({"volatile"})
        kind = self.in_memory(self.type())
        self.expect(",")
        pointer, alignment, memory = self.operand(), self.alignment(), self.program.memory

        def step(frame: Frame) -> Value:
            content = memory.read(known(frame[pointer.name], "an address"), kind.size, alignment)
            return as_value(cells.spoil_lanes(content, kind.width // 8), kind)
        return step

    def store(self) -> Step:
        self.flags({"volatile"})
        value, pointer, alignment = self.operand(), self.operand(), self.alignment()
        size, memory = self.in_memory(value.kind).size, self.program.memory
        return lambda frame: memory.write(known(frame[pointer.name], "an address"),
                                          as_cells(frame[value.name], size), alignment)

    def arguments(self) -> list[Operand]:
        self.expect("(")
        found = []
        while not self.accept(")"):
            kind = self.type()
            self.skip_attributes()
            found.append(self.operand(kind))
        return found

    def call(self) -> Step:
        self.words_before_type()
        result = self.type()
        if self.accept("asm"):
            self.accept("sideeffect")
            if self.take() != '""' or result.size:
                raise Undecided("inline assembly is not modelled")
            return lambda frame: None
        name = intrinsics.plain_name(self.peek())
        if name in EFFECTS:
            self.take()
            effect, memory = EFFECTS[name], self.program.memory
            given = [] if effect is no_effect else self.arguments()
            return lambda frame: effect(memory, *(frame[operand.name] for operand in given))
        if self.peek().startswith("@llvm."):
            self.take()
            given = self.arguments()
            kinds = tuple(operand.kind for operand in given)
            return applying(intrinsics.operation(name, kinds, result), given, result)
        callee, given, caller = self.operand(scalar(64)), self.arguments(), self.caller
        return lambda frame: caller(
            known(frame[callee.name], "a function"),
            [defined(frame[operand.name], "an argument") for operand in given], frame.case)
