"""Turns a line of IR into a step: a function from a call's registers to the line's result."""
import re
from collections.abc import Callable
from dataclasses import dataclass

from . import cells, effects, instructions, intrinsics, promises
from .cells import Operation
from .errors import Undecided, Unknown
from .program import POINTER_FLAGS, Module, Program, only, strides
from .promises import Check
from .state import Case, Frame, Value, as_cells, as_value, known
from .syntax import Attributes, Tokens, Type, scalar, vector

Step = Callable[[Frame], Value | None]
Signature = tuple[Type, ...]  # the result's type, then the arguments'
Caller = Callable[[int, list[Value], Case, Signature], Value | None]

CASTS = ("trunc", "zext", "sext", "ptrtoint", "inttoptr")
POISON_POINTER = (cells.UNDEFINED,) * 8
PROMISING_METADATA = {"!align", "!dereferenceable", "!nonnull", "!noundef", "!range"}
# Hints, and the rules of aliasing, which docs/proof.md lists as trusted.
OTHER_METADATA = {"!alias.scope", "!callees", "!llvm.loop", "!noalias", "!prof", "!srcloc", "!tbaa",
                  "!tbaa.struct", "!unpredictable"}


@dataclass(frozen=True)
class Operand:
    name: str
    kind: Type
    check: Check | None = None  # of what its attributes promise


def values_of(operands: list[Operand], frame: Frame) -> list[Value]:
    return [operand.check(frame[operand.name]) if operand.check else frame[operand.name]
            for operand in operands]


def checked(step: Step, check: Check | None) -> Step:
    def run(frame: Frame) -> Value | None:
        value = step(frame)
        return check(value) if check and value is not None else value
    return run if check else step


def applying(operation: Operation, operands: list[Operand], result: Type) -> Step:
    sizes = [(operand.name, operand.kind.size) for operand in operands]

    def step(frame: Frame) -> Value:
        joined: cells.Cells = ()
        for name, size in sizes:
            value = frame[name]
            joined += cells.of_int(value, size) if isinstance(value, int) else value
        return operation(joined) if result.is_vector else as_value(operation(joined), result)
    return step


def number(value: Value | None) -> int | None:
    """None is poison."""
    if value is None or isinstance(value, int):
        return value
    return None if min(value) < 0 else known(value, "an address")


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
            value = as_value(self.program.constant(self, kind, self.module), kind)
            self.constants[name := str(value)] = value
        self.accept(",")
        return Operand(name, kind)

    def flags(self, modelled: set[str]) -> instructions.Flags:
        return only(self.attributes(), modelled)

    def check(self, attributes: Attributes, kind: Type) -> Check | None:
        return promises.check_of(attributes, kind, self.program.memory)

    def metadata(self, modelled: set[str]) -> Attributes:
        """Reads the rest of the line, so that nothing in it goes unnoticed."""
        found: Attributes = {}
        while self.peek():
            name = self.take()
            if name in modelled:
                node = self.module.metadata[self.take()]
                found[name[1:]] = tuple(map(int, re.findall(r"i\d+ (-?\d+)", node)))
            elif name in OTHER_METADATA:
                self.take()
            elif name != "," and name[0] != "#":  # a function's attributes are trusted
                raise Unknown(f"'{name}' is not modelled")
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
            raise Unknown(f"the instruction '{name}' is not modelled")
        return decoders[name]()

    def binary(self, name: str) -> Step:
        flags = self.flags(instructions.FLAGS.get(name, set()))
        a = self.operand()
        b = self.operand(a.kind)
        general = applying(instructions.binary(name, flags, a.kind), [a, b], a.kind)
        return general if a.kind.is_vector else unless_known(
            instructions.on_integers(name, flags, a.kind.width), a.name, b.name, general)

    def compare(self) -> Step:
        words = self.flags(instructions.FLAGS["icmp"] | instructions.PREDICATES)
        (predicate,), flags = words & instructions.PREDICATES, words - instructions.PREDICATES
        a = self.operand()
        b = self.operand(a.kind)
        width, lanes = a.kind.width, a.kind.lanes
        model = instructions.comparison_model(predicate, flags)
        operation = cells.lanewise(model, (width, width), 1, lanes)
        if a.kind.is_vector:
            return applying(operation, [a, b], vector(lanes, scalar(1)))
        return unless_known(instructions.compare_integers(predicate, flags, width), a.name,
                            b.name, applying(operation, [a, b], scalar(1)))

    def cast(self, name: str) -> Step:
        flags = self.flags(instructions.FLAGS.get(name, set()))
        source = self.operand()
        self.expect("to")
        target = self.type()
        model = instructions.cast_model(name, flags, target.width)
        operation = cells.lanewise(model, (source.kind.width,), target.width, target.lanes)
        general = applying(operation, [source], target)
        # A number that is not negative in either type stays as it is, whatever the flags.
        unchanged, memory = 1 << min(source.kind.width, target.width) - 1, self.program.memory

        def step(frame: Frame) -> Value | None:
            value = frame[source.name]
            if not isinstance(value, int):
                return general(frame)
            if name == "ptrtoint":
                memory.examine(value)
            return value if value < unchanged else general(frame)
        return step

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
            frame.stack.append(memory.reserve("a local variable", kind.size, alignment))
            return frame.stack[-1]
        return step

    def element_pointer(self) -> Step:
        flags = self.flags(set(POINTER_FLAGS))
        pointee, advance = self.type(), self.program.memory.advance
        self.expect(",")
        base, indices = self.operand(), []
        while self.at_type():
            indices.append(self.operand())
        if any(operand.kind.is_vector or operand.kind.width > 64 for operand in (base, *indices)):
            raise Unknown("a vector of pointers, or so wide an index, is not modelled")
        fixed = [value if isinstance(value := self.constants.get(index.name), int) else None
                 for index in indices]
        terms = [(index.name, 1 << index.kind.width - 1, stride, offset) for index, value, (
            stride, offset) in zip(indices, fixed, strides(pointee, fixed)) if value != 0]

        def step(frame: Frame) -> Value:
            address: Value | None = frame[base.name]
            for name, sign, stride, offset in terms:
                index: Value | None = frame[name]
                if not (isinstance(address, int) and isinstance(index, int)):
                    address, index = number(address), number(index)
                    if address is None or index is None:
                        return POISON_POINTER
                address = advance(address, ((index ^ sign) - sign) * stride + offset, flags)
            return POISON_POINTER if address is None else address
        return step

    def in_memory(self, kind: Type) -> Type:
        if kind.width % 8 or not kind.width:
            raise Unknown("only whole bytes of scalars and vectors are modelled in memory")
        return kind

    def load(self) -> Step:
        self.flags({"volatile"})
        kind = self.in_memory(self.type())
        self.expect(",")
        pointer, alignment, memory = self.operand(), self.alignment(), self.program.memory

        def step(frame: Frame) -> Value:
            content = memory.read(known(frame[pointer.name], "an address"), kind.size, alignment)
            return as_value(cells.spoil_lanes(content, kind.width // 8), kind)
        return checked(step, self.check(self.metadata(PROMISING_METADATA), kind))

    def store(self) -> Step:
        self.flags({"volatile"})
        value, pointer, alignment = self.operand(), self.operand(), self.alignment()
        size, memory = self.in_memory(value.kind).size, self.program.memory
        streams = bool(self.metadata({"!nontemporal"}))

        def step(frame: Frame) -> None:
            memory.write(known(frame[pointer.name], "an address"),
                         as_cells(frame[value.name], size), alignment)
            memory.unfenced |= streams
        return step

    def arguments(self) -> list[Operand]:
        self.expect("(")
        found = []
        while not self.accept(")"):
            kind = self.type()
            check = self.check(self.attributes(), kind)
            found.append(Operand(self.operand(kind).name, kind, check))
        return found

    def call(self) -> Step:
        attributes, result = self.attributes(), self.type()
        step = self.assembly(result) if self.accept("asm") else self.invocation(result)
        step = checked(step, self.check(self.metadata(PROMISING_METADATA), result))
        return checked(step, self.check(attributes, result))

    def assembly(self, result: Type) -> Step:
        """Only a barrier to the compiler."""
        self.accept("sideeffect")
        if self.take() != '""' or result.size or not self.accept(",") or "=" in self.take():
            raise Undecided("inline assembly is not modelled")
        self.arguments()
        return lambda frame: None

    def effect(self, effect: effects.Effect) -> Step:
        self.take()
        if effect is effects.no_effect:
            self.bracketed()
            return lambda frame: None
        given, memory = self.arguments(), self.program.memory
        if effect is effects.assume and self.accept("["):  # of __builtin_assume_aligned
            self.expect('"align"')
            given += self.arguments()
            self.expect("]")
        return lambda frame: effect(memory, *values_of(given, frame))

    def intrinsic(self, name: str, result: Type) -> Step:
        if name in effects.INTRINSICS:
            return self.effect(effects.INTRINSICS[name])
        self.take()
        given = self.arguments()
        operation = intrinsics.operation(name, tuple(operand.kind for operand in given), result)
        return lambda frame: as_value(operation(sum(
            (as_cells(value, operand.kind.size)
             for operand, value in zip(given, values_of(given, frame))), ())), result)

    def invocation(self, result: Type) -> Step:
        name = self.peek()
        if name.startswith("@llvm."):
            return self.intrinsic(intrinsics.plain_name(name), result)
        if name[0] == "@" and name[1:] in effects.LIBC and not self.program.find(
                self.module.symbol(name)):
            return self.effect(effects.LIBC[name[1:]])
        callee, given, caller = self.operand(scalar(64)), self.arguments(), self.caller
        signature = (result, *(operand.kind for operand in given))
        return lambda frame: caller(known(frame[callee.name], "a function"),
                                    values_of(given, frame), frame.case, signature)
