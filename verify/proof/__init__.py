"""Proves that the kernels equal the definition. docs/proof.md says what that covers.

build, sources          compile the library to IR, with the flags that CMake gives
syntax, program,        interpret it: the set-up on known values, and a kernel on symbolic data,
decoder, machine        once for each way that it branches
instructions,           model what it uses
intrinsics, effects,
promises, memory
bits, words, cells      a normal form, which settles the results of reflected paths by itself
diagrams, solver        settle the sums of modular paths, and the rest
schedule, checker,      choose the claims, check them against the definition, and describe a
fences, jobs, replay    failure
"""
