"""Checks that every route from a streaming store to a call's return passes a fence.

A claim sees only the stores that its count reaches. This follows every branch, whatever its
condition, so it holds for every count.
"""
import re
from functools import cache

from .effects import FENCES, LIBC
from .errors import Undecided
from .program import Program, Symbol

EVENT = re.compile(r"^  store .*!nontemporal|^  (?:%\S+ = )?(?:\w+ )?call [^@\n]*(@[\w.$]+)\("
                   r"|^  ret ", re.M)
# Other code that may stream, in a branch that no claim reaches.
UNSEEN_STORE = re.compile(r'@llvm\.x86\.[\w.]*(?:maskmov|movnt|directstore|movdir)[\w.]*'
                          r'|\basm [a-z ]*"[^"]+"')
Summaries = dict[tuple[Symbol, bool], bool]  # whether a store may be unfenced after, as before


def is_modelled(program: Program, symbol: Symbol) -> bool:
    name = symbol.name[1:]
    return name.startswith("llvm.") or name in LIBC and not program.find(symbol)


@cache
def references(program: Program, symbol: Symbol) -> set[tuple[Symbol, bool]]:
    """What its definition names, and whether that is to call it."""
    module = program.code(symbol)
    names = set(re.findall(r"(@[\w.$]+)(\(?)", module.definitions[symbol.name]))
    return {(other, bool(called)) for name, called in names
            if not is_modelled(program, other := module.symbol(name))}


def may_end_unfenced(program: Program, function: Symbol, at_start: bool,
                     summaries: Summaries) -> bool:
    module = program.code(function)
    blocks = module.blocks(function.name)
    waiting = [(next(iter(blocks)), at_start)]
    seen = set(waiting)
    while waiting:
        label, unfenced = waiting.pop()
        for event in EVENT.finditer(blocks[label]):
            if event[0] == "  ret ":
                if unfenced:
                    return True
            elif not event[1]:
                unfenced = True
            elif event[1].removeprefix("@llvm.") in FENCES:
                unfenced = False
            else:
                unfenced = summaries.get((module.symbol(event[1]), unfenced), unfenced)
        onward = {(to, unfenced) for to in re.findall(r"label (%[-\w.]+)", blocks[label])} - seen
        seen |= onward
        waiting += onward
    return False


@cache
def check(program: Program, entry: Symbol) -> None:
    """A function that may be called through a pointer must fence for itself."""
    reached, pointed_to = [entry], [entry]
    for symbol in reached:
        for other, called in references(program, symbol):
            reached += [other] * (other not in reached)
            pointed_to += [other] * (not called)
    texts = {symbol: program.code(symbol).definitions[symbol.name] for symbol in reached}
    for symbol, text in texts.items():
        if store := UNSEEN_STORE.search(text):
            raise Undecided(f"{symbol.name[1:]} has {store[0]}, which may need a fence")
    if not any("!nontemporal" in text for text in texts.values()):
        return
    before: Summaries = {}
    summaries = {(symbol, at_start): False for symbol, text in texts.items()
                 if text.startswith("define") for at_start in (False, True)}
    while summaries != before:  # for recursion
        before = dict(summaries)
        for key in reversed(before):
            summaries[key] = before[key] or may_end_unfenced(program, *key, summaries)
    for symbol in pointed_to:
        if summaries.get((symbol, False)):
            raise Undecided(f"{symbol.name[1:]} may return without a fence after its streaming "
                            "stores")
