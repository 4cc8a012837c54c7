"""The prover's model of each instruction, against the real one on seeded random values.

Each operation is a function of three 64-byte operands. It is compiled and run, and its IR is also
interpreted: on known bytes, and on symbolic ones that are given their values afterwards.
"""
import functools
import itertools
import platform
import random
import re
import subprocess

import pytest

from conftest import ROOT
from proof import bits, cells, compiler, diagrams, instructions, intrinsics, solver, words
from proof.errors import Fault, Undecided, Unknown
from proof.machine import Machine
from proof.program import Program

SIZE = 64
TRIALS = 12
HOST = platform.machine()
DRIVER = """#include <stdio.h>
#include <string.h>
typedef void operation(void *, void *, void *, void *);
operation %(names)s;
int main(void) {
    operation *const all[] = {%(names)s};
    static _Alignas(64) unsigned char data[4][64];
    for (int which; (which = getchar()) != EOF && fread(data, 64, 3, stdin) == 3;) {
        memset(data[3], 0, 64);
        all[which](data[0], data[1], data[2], data[3]);
        fwrite(data[3], 64, 1, stdout);
    }
}
"""

# The operands' type, an expression, and the operands that the model takes as unknown.
AVX = [
    ("__m256i", "_mm256_shuffle_epi8(a, b)", "a b"),
    ("__m512i", "_mm512_shuffle_epi8(a, b)", "a b"),
    ("__m512i", "_mm512_permutex2var_epi8(a, b, c)", "ac b"),
    ("__m512i", "_mm512_permutex2var_epi32(a, b, c)", "ac b"),
    ("__m512i", "_mm512_permutex2var_epi64(a, b, c)", "ac b"),
    ("__m256i", "_mm256_gf2p8affine_epi64_epi8(a, b, 0x35)", "a b"),
    ("__m512i", "_mm512_gf2p8affine_epi64_epi8(a, b, 0xC1)", "a b"),
    ("__m256i", "_mm256_testz_si256(a, b)", "ab"),
    ("__m256i", "_mm256_testz_si256(a, b & ~a)", "ab"),
    ("__m512i", "_mm512_maskz_loadu_epi32(*(uint32_t *)pb >> 3, pa)", "a"),
    ("__m512i", "(_mm512_mask_storeu_epi32(&c, *(uint32_t *)pb >> 3, a), c)", "ac"),
]
BMI2 = [("uint64_t", "_pext_u64(a, b)", "a"), ("uint64_t", "_pdep_u64(a, b)", "a b ab"),
        ("uint64_t", "a - 2 * _pdep_u64(0x5555555555555555, a)", "a")]
NEON = [
    ("uint8x16_t", "vqtbl1q_u8(a, b)", "a b"),
    ("uint8x16_t", "vqtbl1q_u8(a, b & 31)", "a b"),
    ("uint8x16_t", "vsliq_n_u8(a, b, 3)", "ab"),
    ("uint8x16_t", "vsriq_n_u8(a, b, 3)", "ab"),
    ("poly8x8_t", "vmull_p8(a, b)", "ab"),
    ("uint32x4_t", "vmaxvq_u32(a)", "a"),
    ("uint32x4_t", "vmaxvq_u32(a & b & c & 1) != 0", "abc"),
    ("uint8x16_t", "vld2q_u8(pa)", "a"),
]
TARGETS = {
    "avx": (AVX, "immintrin.h", "x86_64", "-mavx512bw -mavx512vbmi -mgfni"),
    "bmi2": (BMI2, "immintrin.h", "x86_64", "-mbmi2"),
    "neon": (NEON, "arm_neon.h", "aarch64", ""),
}


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE,
                          **options).stdout


def in_c(target):
    operations, header = TARGETS[target][:2]
    return f"#include <stdint.h>\n#include <string.h>\n#include <{header}>\n" + "".join(
        f"void f{i}(void *pa, void *pb, void *pc, void *out) {{\n"
        f"{kind} a = *({kind} *)pa, b = *({kind} *)pb, c = *({kind} *)pc;\n"
        f"__auto_type result = {expression};\nmemcpy(out, &result, sizeof result);\n}}\n"
        for i, (kind, expression, _) in enumerate(operations))


@functools.cache
def ir_of(target):
    architecture, flags = TARGETS[target][2:]
    return run("clang", f"--target={architecture}-linux-gnu", *flags.split(), "-O1", "-nostdlibinc",
               f"-isystem{ROOT}/verify/proof/include", "-S", "-emit-llvm", "-o-", "-xc", "-",
               input=in_c(target), text=True)


def generic_operations():
    """Operands' type, result's type, lines of IR that make %r, and unknown operands."""
    def suffix(kind):
        return re.sub(r"<(\d+) x (\w+)>", r"v\1\2", kind)

    for kind, width in (("i64", 64), ("<4 x i16>", 16)):
        def constant(value):
            return str(value) if kind == "i64" else f"<{', '.join([f'i16 {value}'] * 4)}>"

        def lanes_of(element):
            return element if kind == "i64" else f"<4 x {element}>"

        def calling(name, *arguments):
            return f"%r = call {kind} @llvm.{name}.{suffix(kind)}({', '.join(arguments)})"

        a, b = f"{kind} %a", f"{kind} %b"
        for name in ("and", "or", "xor", "add", "sub", "mul"):
            yield kind, kind, f"%r = {name} {a}, %b", "a" if (name, width) == ("mul", 64) else "ab"
        yield kind, kind, f"%m = mul {a}, {constant(-6)}\n%r = add {kind} %m, %b", "ab"
        for name in ("shl", "lshr", "ashr"):
            yield kind, kind, f"%n = and {b}, {constant(width - 1)}\n%r = {name} {a}, %n", "a ab"
        for name in ("udiv", "urem"):
            yield kind, kind, f"%n = or {b}, {constant(1)}\n%r = {name} {a}, %n", ""
        for predicate in "eq ne ult ule ugt uge slt sle sgt sge".split():
            yield kind, kind, (f"%t = icmp {predicate} {a}, %b\n"
                               f"%r = sext {lanes_of('i1')} %t to {kind}"), "a b ab"
        yield kind, kind, (f"%t = trunc {kind} %c to {lanes_of('i1')}\n"
                           f"%r = select {lanes_of('i1')} %t, {a}, {b}"), "ab abc"
        for name in ("zext", "sext"):
            yield kind, kind, (f"%t = trunc {a} to {lanes_of('i8')}\n"
                               f"%r = {name} {lanes_of('i8')} %t to {kind}"), "a"
        for name in ("umin", "umax", "usub.sat"):
            yield kind, kind, calling(name, a, b), "ab"
        for name in ("cttz", "ctlz"):
            yield kind, kind, calling(name, a, "i1 false"), "a"
        yield kind, kind, calling("ctpop", a), "a"
        yield kind, kind, calling("fshl", a, b, f"{kind} %c"), "ab"
        yield kind, kind, f"%r = freeze {a}", "a"
    flags = "".join(f"%{name}1 = trunc i8 %{name} to i1\n" for name in "abc")
    yield "i8", "i8", flags + "%t = select i1 %a1, i1 %b1, i1 %c1\n%r = zext i1 %t to i8", "abc"
    yield "<16 x i8>", "i16", ("%t = icmp ult <16 x i8> %a, %b\n"
                               "%r = bitcast <16 x i1> %t to i16"), "ab"
    yield "i16", "<16 x i8>", ("%t = bitcast i16 %a to <16 x i1>\n"
                               "%r = zext <16 x i1> %t to <16 x i8>"), "a"
    quad = "<4 x i32>"
    yield quad, "i32", f"%r = call i32 @llvm.vector.reduce.umax.v4i32({quad} %a)", "a"
    yield quad, "<2 x i64>", f"%r = bitcast {quad} %a to <2 x i64>", "a"
    yield quad, "<2 x i32>", (f"%r = shufflevector {quad} %a, {quad} %b, "
                              "<2 x i32> <i32 6, i32 1>"), "ab"
    yield quad, quad, (f"%t = extractelement {quad} %a, i32 3\n"
                       f"%r = insertelement {quad} %b, i32 %t, i64 1"), "ab"
    yield "i32", "i32", ("%t = call {i32, i1} @llvm.umul.with.overflow.i32(i32 %a, i32 %b)\n"
                         "%p = extractvalue {i32, i1} %t, 0\n%o = extractvalue {i32, i1} %t, 1\n"
                         "%z = zext i1 %o to i32\n%r = xor i32 %p, %z"), ""


def function(name, kind, result, body):
    loads = "".join(f"%{x} = load {kind}, {kind}* %p{x}, align 1\n" for x in "abc")
    return (f"define void @{name}({kind}* %pa, {kind}* %pb, {kind}* %pc, {result}* %out) {{\n"
            f"{loads}{body}\nstore {result} %r, {result}* %out, align 1\nret void\n}}\n")


def generic_ir():
    text = "".join(function(f"f{i}", *row[:3]) for i, row in enumerate(generic_operations()))
    calls = {re.sub(r" (%\w+|false)", "", call) for call in re.findall(r"call (.*)", text)}
    return text + "".join(f"declare {call}\n" for call in sorted(calls))


def value_of(word, ones):
    true = set(ones)

    def holds(bit):
        return (len(bits.atoms(bit) & true) ^ bit) & 1

    for atom in bits.cone(word):
        if atom < 0 and all(map(holds, bits.operands(atom))):
            true.add(atom)
    return sum(holds(bit) << place for place, bit in enumerate(word))


def interpret(machine, name, data, unknown=""):
    """The bytes of the unknown operands are inputs, of twelve points in all."""
    byte_inputs = cells.of_word(tuple(map(bits.of_atom, range(bits.INPUTS_PER_POINT))))
    inputs = sum((cells.moved(byte_inputs, point) for point in range(12)), ())
    operands = [machine.memory.allocate(x, (inputs if x in unknown else data)[i * SIZE:][:SIZE],
                                        SIZE)
                for i, x in enumerate("abc")]
    out = machine.memory.allocate("out", (0,) * SIZE, SIZE)
    machine.call_named(name, *operands, out)
    return machine.memory.read(out, SIZE)


def draw(generator, trial):
    """Random bytes; in some trials they lean to extremes, or the operands are equal."""
    if trial % 4 == 1:
        return bytes(generator.choices([0, 0, 0, 1, 0x80, 0xFF], k=3 * SIZE))
    return generator.randbytes(SIZE) * 3 if trial == 3 else generator.randbytes(3 * SIZE)


def compare(ir, operations, command, emulator, folder):
    names = [f"f{i}" for i in range(len(operations))]
    (folder / "driver.c").write_text(DRIVER % {"names": ", ".join(names)})
    run(*command, "-w", "driver.c", "-o", "real", "-lm")
    generator = random.Random(14)
    trials = [(i, trial, draw(generator, trial))
              for i in range(len(names)) for trial in range(TRIALS)]
    real = run(*emulator, "./real", input=b"".join(bytes([i]) + data for i, _, data in trials))
    machine = Machine(Program(lambda symbol: [ir]))
    for (i, trial, data), wanted in zip(trials, cells.cut(real, SIZE), strict=True):
        try:
            assert bytes(interpret(machine, names[i], data)) == wanted, operations[i]
        except Unknown as construct:
            if note := compiler.untried("clang"):
                pytest.skip(f"{note}: {construct}")
            raise
        ones = [atom for atom in range(8 * len(data)) if data[atom // 8] >> atom % 8 & 1]
        for unknown in operations[i][-1].split() if trial < 4 else []:
            result = cells.to_word(interpret(machine, names[i], data, unknown))
            assert value_of(result, ones).to_bytes(SIZE, "little") == wanted, operations[i]


def test_llvm_instructions_match_what_clang_makes_of_them(tmp_path):
    (tmp_path / "real.ll").write_text(generic_ir())
    compare(generic_ir(), list(generic_operations()), ["clang", "real.ll"], [], tmp_path)


@pytest.mark.parametrize("target", TARGETS)
def test_intrinsics_match_simde_or_qemu(target, tmp_path):
    if target == "bmi2" and HOST != "x86_64":
        pytest.skip("SIMDe has no BMI2, and there is no linker for x86")
    command, emulator = {
        "avx": (["clang", f"-isystem{ROOT}/tests/emulated"], []),
        "bmi2": (["gcc", "-mbmi2"], ["qemu-x86_64", "-cpu", "max"]),
        "neon": (["aarch64-linux-gnu-gcc", "-static"], ["qemu-aarch64"]),
    }[target]
    (tmp_path / "real.c").write_text(in_c(target))
    compare(ir_of(target), TARGETS[target][0], [*command, "real.c"], emulator, tmp_path)


def test_every_model_is_compared():
    text = generic_ir() + "".join(map(ir_of, TARGETS))
    called = set(map(intrinsics.plain_name, re.findall(r"@llvm[\w.]+", text)))
    if compiler.untried("clang"):
        pytest.skip(compiler.untried("clang") + ", and may have replaced some intrinsics")
    if "@llvm.vector.reduce.umax" in ir_of("neon"):  # as newer versions write it
        called.add("aarch64.neon.umaxv")
    assert {*intrinsics.MODELS, "masked.load", "masked.store", "aarch64.neon.ld2.v16i8"} <= called
    assert set(instructions.ON_INTEGERS) <= set(re.findall(r"= (\w+)", text))


def signed(nibble):
    return nibble - 16 * (nibble > 7)


POISON = {
    ("add", "nuw"): lambda a, b: a + b > 15,
    ("add", "nsw"): lambda a, b: not -8 <= signed(a) + signed(b) < 8,
    ("sub", "nuw"): lambda a, b: a < b,
    ("sub", "nsw"): lambda a, b: not -8 <= signed(a) - signed(b) < 8,
    ("mul", "nuw"): lambda a, b: a * b > 15,
    ("mul", "nsw"): lambda a, b: not -8 <= signed(a) * signed(b) < 8,
    ("shl", "nuw"): lambda a, b: b > 3 or a << b > 15,
    ("shl", "nsw"): lambda a, b: b > 3 or not -8 <= signed(a) << b < 8,
    ("lshr", "exact"): lambda a, b: b > 3 or a >> b << b != a,
    ("ashr", "exact"): lambda a, b: b > 3 or a >> b << b != a,
    ("or", "disjoint"): lambda a, b: a & b != 0,
}


@pytest.mark.parametrize("name, flag", POISON)
def test_a_broken_promise_is_poison(name, flag):
    flags = frozenset([flag])
    for a, b in itertools.product(range(16), repeat=2):
        result = instructions.binary_model(name, flags)(words.constant(a, 4), words.constant(b, 4))
        assert (result is None) == POISON[name, flag](a, b)
        assert instructions.on_integers(name, flags, 4)(a, b) == (result and words.value_of(result))
    unknown = cells.cut(tuple(map(bits.of_atom, range(8))), 4)
    assert instructions.binary_model(name, flags)(*unknown) is None


@pytest.mark.parametrize("predicate", sorted(instructions.PREDICATES))
def test_samesign_is_poison_just_if_the_signs_differ(predicate):
    flags = frozenset(["samesign"])
    for a, b in itertools.product(range(16), repeat=2):
        wanted = (instructions.compare_integers(predicate, frozenset(), 4)(a, b)
                  if (a > 7) == (b > 7) else None)
        result = instructions.comparison_model(predicate, flags)(words.constant(a, 4),
                                                                 words.constant(b, 4))
        assert instructions.compare_integers(predicate, flags, 4)(a, b) == wanted
        assert (result and result[0]) == wanted


HELPERS = """define i32 @peek(ptr captures(none) initializes((4, 8)) %p, i64 %at) {
%q = getelementptr i8, ptr %p, i64 %at
%v = load i32, ptr %q, align 4
ret i32 %v
}
define i32 @same(i32 %v) {
ret i32 %v
}
!1 = !{i32 1, i32 5, i32 -2, i32 0}
!2 = !{i32 5, i32 1}
!3 = !{}
"""


def run_lines(body):
    """%a and %b are unknown, and %c is 0."""
    ir = function("f", "i32", "i32", body) + HELPERS
    return interpret(Machine(Program(lambda symbol: [ir])), "f", bytes(3 * SIZE), unknown="ab")


@pytest.mark.parametrize("body", [
    "%r = add nsw i32 %a, 1", "%r = lshr i32 %a, 32", "%r = and i32 undef, %a",
    "%r = xor i32 poison, poison", "%r = freeze i32 poison",
    "%r = call i32 @llvm.cttz.i32(i32 %a, i1 true)",
    "%t = trunc nuw i32 %a to i8\n%r = zext i8 %t to i32",
    "%t = trunc i32 %a to i8\n%r = zext nneg i8 %t to i32",
    "%r = bitcast <2 x i16> <i16 1, i16 poison> to i32",
    "%p = alloca i32, align 4\n%r = load i32, i32* %p, align 4",
    "%p = getelementptr inbounds i32, i32* %pa, i64 17\n%r = ptrtoint i32* %p to i32"])
def test_what_may_be_poison_is_undefined(body):
    assert run_lines(body)[:4] == (cells.UNDEFINED,) * 4


def pointer(*steps):
    """%r is the distance that these steps take %pa, which starts 64 bytes."""
    return "%p0 = bitcast ptr %pa to ptr\n" + "".join(
        f"%p{i + 1} = getelementptr {step.replace('@', f', ptr %p{i}, i64')}\n"
        for i, step in enumerate(steps)) + (
        f"%s = ptrtoint ptr %p{len(steps)} to i64\n%t = ptrtoint ptr %pa to i64\n"
        "%u = sub i64 %s, %t\n%r = trunc i64 %u to i32")


def masked(kind, arguments):
    """Of the four lanes at %p, with the alignment as an argument or as an attribute."""
    mask = "<4 x i1> <i1 true, i1 false, i1 false, i1 false>"
    call = (f"%v = call <4 x i32> @llvm.masked.load.v4i32.p0({arguments}, {mask}, <4 x i32> poison)"
            if kind == "load" else
            f"call void @llvm.masked.store.v4i32.p0(<4 x i32> splat (i32 0), {arguments}, {mask})")
    return f"%p = getelementptr i8, ptr %pc, i64 8\n{call}\n%r = add i32 %c, 0"


def after_lifetime(size, marks):
    return "%p = alloca i32, align 4\n" + "".join(
        "store i32 7, ptr %p, align 4\n" if mark == "store" else
        f"call void @llvm.lifetime.{mark}.p0({size}ptr nonnull %p)\n"
        for mark in marks.split()) + "%r = load i32, ptr %p, align 4"


POISONED = None
SAME_SIGN = "%x = and i32 %a, {}\n%t = icmp samesign ult i32 %x, 256\n%r = zext i1 %t to i32"


@pytest.mark.parametrize("body, outcome", [
    (pointer("inbounds nuw i32@ 16"), 64), (pointer("inbounds nuw i32@ 17"), POISONED),
    (pointer("nuw i32@ 17"), 68), (pointer("i32@ 2", "nuw i32@ -1"), POISONED),
    (pointer("i32@ 2", "nusw i32@ -1"), 4), (pointer(f"nusw i32@ {2**62}"), POISONED),
    (pointer(f"i32@ {2**62}"), 0), (pointer(f"i8@ {2**32}"), POISONED),
    (pointer("[4 x i32]@ 5, i64 -19"), 4), (pointer("inbounds [4 x i32]@ 5, i64 -19"), POISONED),
    (pointer("<3 x i32>@ 1"), Unknown),
    (SAME_SIGN.format(255), 1), (SAME_SIGN.format(-1), POISONED),
    ("%r = call i32 @peek(ptr %pc, i64 0)", 0), ("%r = call i32 @peek(ptr %pc, i64 4)", POISONED),
    ("%r = call range(i32 0, 1) i32 @same(i32 %c)", 0),
    ("%r = call range(i32 1, 0) i32 @same(i32 %c)", POISONED),
    ("%r = call i32 @same(i32 range(i32 0, 9) %a)", POISONED),
    ("%r = call i32 @same(i32 noundef poison)", Undecided),
    ("%r = call i32 @same(i32 unheard %c)", Unknown),
    ("%r = call i32 @same(i32 %c) [ \"deopt\"() ]", Unknown),
    ("%r = call i32 @peek(ptr dereferenceable(64) %pc, i64 0)", 0),
    ("%r = call i32 @peek(ptr dereferenceable(65) %pc, i64 0)", Fault),
    ("%r = load i32, ptr %pc, align 4, !range !1", POISONED),
    ("%r = load i32, ptr %pc, align 4, !range !2, !noundef !3", 0),
    ("%r = load i32, ptr %pc, align 4, !unheard !3", Unknown),
    *((masked(kind, form.format(alignment)), outcome) for kind in ("load", "store")
      for form in ("ptr %p, i32 {}", "ptr align {} %p")
      for alignment, outcome in ((8, 0), (16, Fault))),
    *((after_lifetime(size, marks), outcome) for size in ("i64 4, ", "") for marks, outcome in (
        ("start store", 7), ("store start", POISONED), ("start store end", POISONED),
        ("start end store", Fault), ("end start store", 7)))])
def test_a_promise_holds_or_is_noticed(body, outcome):
    if isinstance(outcome, type):
        with pytest.raises(outcome):
            run_lines(body)
    else:
        assert run_lines(body)[:4] == ((cells.UNDEFINED,) * 4 if outcome is POISONED
                                       else cells.of_int(outcome, 4))


@pytest.mark.parametrize("body, error", [
    ("%r = sdiv i32 %a, 3", Undecided), ("%r = udiv i32 %a, 3", Undecided),
    ("%r = add unheard i32 %a, 3", Undecided),
    ("%r = call i32 @llvm.bswap.i32(i32 %a)", Undecided), ("%r = call i32 @rand()", Undecided),
    ('%r = call i32 asm "", "=r,0"(i32 %a)', Undecided),
    ("br i1 undef, label %next, label %next\nnext:\n%r = add i32 %a, 0", Undecided),
    ("%p = getelementptr i32, i32* %pa, i64 16\n%r = load i32, i32* %p, align 4", Fault),
    ("%p = getelementptr i32, i32* %pa, i64 1\n%r = load i32, i32* %p, align 8", Fault)])
def test_what_is_not_modelled_or_allowed_is_refused(body, error):
    with pytest.raises(error):
        run_lines(body)


def test_the_normal_form_the_diagrams_and_z3_agree_with_truth_tables():
    generator = random.Random(14)
    everything = 2**32 - 1
    for _ in range(6):
        made = [(bits.of_atom(atom), sum((row >> atom & 1) << row for row in range(32)))
                for atom in range(5)] + [(1, everything)]
        for _ in range(25):
            (a, p), (b, q), (c, r) = generator.choices(made, k=3)
            gate = bits.product(a, b)
            made += [generator.choice([
                (bits.xor(a, b), p ^ q), (bits.either(a, b), p | q), (a ^ 1, p ^ everything),
                (bits.product(bits.xor(gate, a), bits.xor(gate, b) ^ 1), p & ~q),
                (bits.majority(a, b, c), p & q | p & r | q & r),
                (bits.choose(a, b, c), p & q | ~p & r)])]
        for bit, table in made:
            for row in range(32):
                ones = [atom for atom in range(5) if row >> atom & 1]
                later = [atom + bits.INPUTS_PER_POINT for atom in ones]
                wanted = table >> row & 1
                assert value_of((bit,), ones) == wanted
                assert value_of((bits.moved(bit, 1),), later) == wanted
                assert all(value_of((part,), ones) for part in bits.conjuncts(bit)) == wanted
            found = solver.satisfy([bit])
            assert (table == 0) if found is None else value_of((bit,), found)
        for (a, p), (b, q) in itertools.combinations(made, 2):
            assert diagrams.surely_equal((a,), (b,), digit_bits=2) == (p == q)
