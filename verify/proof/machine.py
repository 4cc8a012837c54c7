"""Runs IR, with known control flow and addresses but symbolic data."""
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from .decoder import Decoder, Signature, Step
from .errors import Undecided
from .program import LINKAGE, Module, Program
from .state import Case, Frame, Value, decide, known

MOST_BLOCKS = 1_000_000  # in one call of one function
RETURN = ""  # the label that a return goes to, and the register of its value

Jump = Callable[[Frame], str]


@dataclass
class BasicBlock:
    jump: Jump
    steps: list[tuple[str, Step]]
    phis: dict[str, dict[str, str]] = field(default_factory=dict)  # by register and source label


class Function:
    """Its blocks are decoded when first reached, so only code that runs needs a model."""

    def __init__(self, name: str, module: Module, machine: "Machine") -> None:
        self.name, self.module, self.machine = name, module, machine
        self.constants: dict[str, Value] = {}
        text = module.definitions[name].partition("\n")[0]
        with self.reading(text):
            header = self.decoder(text)
            header.expect("define")
            attributes = {word: numbers for word, numbers in header.attributes().items()
                          if word not in LINKAGE}
            result = header.type()
            header.expect(name)
            self.check, self.parameters = header.check(attributes, result), header.arguments()
        self.initializes = "initializes(" in text
        self.signature = (result, *(parameter.kind for parameter in self.parameters))
        self.texts = module.blocks(name)
        self.entry = next(iter(self.texts))
        self.blocks: dict[str, BasicBlock] = {}

    def decoder(self, line: str) -> Decoder:
        return Decoder(line, self.module, self.machine.program, self.constants, self.machine.call)

    @contextmanager
    def reading(self, text: str) -> Iterator[None]:
        try:
            yield
        except Undecided as error:
            raise type(error)(f"{error}, in {self.name[1:]}: {text.strip()[:200]}") from None

    def decode(self, label: str) -> BasicBlock:
        *lines, last = self.texts[label].strip().splitlines()
        steps, phis = [], {}
        for text in lines:
            with self.reading(text):
                line = self.decoder(text)
                register = line.take() if line.peek()[0] == "%" else ""
                line.accept("=")
                if line.accept("phi"):
                    phis[register] = decode_phi(line)
                else:
                    steps.append((register, line.step()))
                line.metadata(set())
        with self.reading(last):
            line = self.decoder(last)
            jump = decode_jump(line)
            line.metadata(set())
        self.blocks[label] = BasicBlock(jump=jump, steps=steps, phis=phis)
        return self.blocks[label]

    def run(self, frame: Frame) -> Value | None:
        label, previous = self.entry, ""
        for _ in range(MOST_BLOCKS):
            block = self.blocks.get(label) or self.decode(label)
            if block.phis:
                frame.update([(register, frame[sources[previous]])
                              for register, sources in block.phis.items()])
            for register, step in block.steps:
                value = step(frame)
                if value is not None:
                    frame[register] = value
            previous, label = label, block.jump(frame)
            if label == RETURN:
                return frame.get(RETURN)
        raise Undecided(f"{self.name[1:]} does not seem to end")


def decode_phi(line: Decoder) -> dict[str, str]:
    kind, sources = line.type(), {}
    while line.accept("["):
        value = line.operand(kind)
        sources[line.take()] = value.name
        line.expect("]")
        line.accept(",")
    return sources


def read_label(line: Decoder) -> str:
    line.expect("label")
    label = line.take()
    line.accept(",")
    return label


def decode_jump(line: Decoder) -> Jump:
    if line.accept("ret"):
        result = None if line.accept("void") else line.operand()

        def leave(frame: Frame) -> str:
            if result:
                frame[RETURN] = frame[result.name]
            return RETURN
        return leave
    if line.accept("switch"):
        chooser, default, targets = line.operand(), read_label(line), {}
        line.expect("[")
        while not line.accept("]"):
            value = line.constants[line.operand().name]
            targets[value] = read_label(line)
        return lambda frame: targets.get(known(frame[chooser.name], "a condition"), default)
    if line.accept("unreachable"):
        raise Undecided("code is reached that the compiler takes to be unreachable")
    line.expect("br")
    if line.peek() == "label":
        target = read_label(line)
        return lambda frame: target
    condition, then, otherwise = line.operand(), read_label(line), read_label(line)
    return lambda frame: then if decide(frame[condition.name], frame.case) else otherwise


class Machine:
    def __init__(self, program: Program) -> None:
        self.program, self.memory = program, program.memory
        self.functions: dict[int, Function] = {}

    def call(self, address: int, arguments: list[Value], case: Case,
             signature: Signature | None = None) -> Value | None:
        if address not in self.functions:
            if address not in self.program.symbols:
                raise Undecided("something that is no function is called")
            symbol = self.program.symbols[address]
            self.functions[address] = Function(symbol.name, self.program.code(symbol), self)
        function = self.functions[address]
        if signature and signature != function.signature:
            raise Undecided(f"{function.name[1:]} is called as a function of another type")
        frame = Frame(function.constants, case)
        # `initializes` speaks only of reads through its own pointer, and not through another.
        shared = self.memory.shared_blocks(arguments) if function.initializes else []
        kept = [list(block.cells) for block in shared]
        for parameter, value in zip(function.parameters, arguments, strict=True):
            frame[parameter.name] = parameter.check(value) if parameter.check else value
        for block, cells in zip(shared, kept):
            block.cells = cells
        try:
            result = function.run(frame)
            return function.check(result) if function.check and result is not None else result
        finally:
            for local in frame.stack:
                self.memory.release(local)

    def call_named(self, name: str, *arguments: Value, case: Case = frozenset()) -> Value | None:
        return self.call(self.program.address(f"@{name}"), list(arguments), case)
