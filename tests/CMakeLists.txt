# Without the tools, as in a cross build, only the kernels are checked.
set(GRAYPATH_TEST_EFFORT 100 CACHE STRING "Percentage of the kernel checker's random cases")
set(data ${CMAKE_CURRENT_SOURCE_DIR}/data)

# A folder of its own, so that a cross compiler sees this header and no other of the host's.
find_file(XXHASH_HEADER xxhash.h PATHS /usr/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
configure_file(${XXHASH_HEADER} xxhash/xxhash.h COPYONLY)

file(GLOB checker_sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ../verify/contract/*.c)
list(APPEND checker_sources support/cgroups.c support/error.c support/memory.c support/text.c
    support/u128.c verify/digest.c verify/fault.c verify/path_options.c verify/subject/note.c
    verify/subject/registers.c verify/subject/subject.c)
list(TRANSFORM checker_sources PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(kernel_checker OBJECT check_kernel.c ${checker_sources})
target_include_directories(kernel_checker SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/xxhash)
target_link_libraries(kernel_checker PUBLIC graypath_static graypath_internal
    $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)
add_executable(check_kernel)
target_link_libraries(check_kernel PRIVATE kernel_checker)
if(CMAKE_CROSSCOMPILING AND CMAKE_SYSTEM_PROCESSOR STREQUAL "arm")
    target_sources(check_kernel PRIVATE arm_division.c)
    set_source_files_properties(arm_division.c PROPERTIES COMPILE_OPTIONS "-O2;-march=armv7ve+fp")
    target_link_options(check_kernel PRIVATE LINKER:--wrap=__udivmoddi4)
endif()
if(CMAKE_CROSSCOMPILING) # quick to compile, and slow under QEMU
    target_compile_options(kernel_checker PRIVATE $<$<CONFIG:Debug>:-O2>)
    target_compile_options(graypath_scalar PRIVATE $<$<CONFIG:Debug>:-O2>)
endif()

set(need ${PROJECT_SOURCE_DIR}/scripts/need)

function(add_check name)
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
        "GRAYPATH_KERNEL=;GRAYPATH_PROFILE=/nonexistent;OMP_NUM_THREADS=2;OMP_WAIT_POLICY=passive")
endfunction()

set(table ${PROJECT_SOURCE_DIR}/kernels/dispatch/kernel_list.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} kernels REGEX "^GP_KERNEL_ROW")
list(TRANSFORM kernels REPLACE "^GP_KERNEL_ROW.([a-z0-9]*),.*" "\\1")
if(CMAKE_CROSSCOMPILING) # slow under QEMU, and every other kernel is held to it there
    list(REMOVE_ITEM kernels scalar)
endif()
foreach(kernel IN LISTS kernels)
    add_check(kernel.${kernel} check_kernel ${kernel} ${data} ${GRAYPATH_TEST_EFFORT})
endforeach()

if(NOT GRAYPATH_BUILD_TOOLS)
    return()
endif()

pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
foreach(unit library rect choices statistics peers limits estimates extremes)
    add_executable(test_${unit} test_${unit}.c)
    target_link_libraries(test_${unit} PRIVATE graypath_bench PkgConfig::CMOCKA)
    target_compile_definitions(test_${unit} PRIVATE $<$<BOOL:${GRAYPATH_SANITIZE}>:GP_SANITIZED>)
    add_check(unit.${unit} test_${unit})
endforeach()

target_compile_definitions(test_statistics PRIVATE GP_TEST_DATA="${data}")
target_compile_definitions(test_choices PRIVATE GP_TEST_DATA="${data}")
target_link_options(test_statistics PRIVATE LINKER:--wrap=gp_now)

add_executable(tuning_trial tuning_trial.c)
target_link_libraries(tuning_trial PRIVATE graypath_bench)

add_executable(print_cpu_limits print_cpu_limits.c)
target_link_libraries(print_cpu_limits PRIVATE graypath_bench)

function(add_faulty name main library)
    add_executable(${name} faulty_kernels.c ${PROJECT_SOURCE_DIR}/cli/${main})
    target_link_libraries(${name} PRIVATE ${library} ${ARGN})
    target_link_options(${name} PRIVATE LINKER:--wrap=gp_kernel_at,--wrap=gp_pin_thread)
endfunction()
add_faulty(graypath-faulty main.c graypath_commands)
if(TARGET graypath-mpi)
    find_package(MPI QUIET COMPONENTS C)
    add_faulty(graypath-mpi-faulty mpi_main.c graypath_front MPI::MPI_C)
endif()

# Real shared libraries, with the real one's soname, for `graypath compare`.
foreach(how slower altered)
    add_library(graypath-${how} MODULE altered_library.c)
    target_compile_definitions(graypath-${how} PRIVATE USUAL_ALTERATION="${how}")
    target_compile_options(graypath-${how} PRIVATE -fvisibility=hidden -fno-semantic-interposition)
    target_link_libraries(graypath-${how} PRIVATE graypath_static graypath_internal
        OpenMP::OpenMP_C)
    target_link_options(graypath-${how} PRIVATE LINKER:-u,graypath_new,-u,graypath_version
        LINKER:-soname,libgraypath.so.${PROJECT_VERSION_MAJOR})
endforeach()

foreach(plugin whole sparse)
    add_library(${plugin} MODULE faulty_plugin.c)
    set_target_properties(${plugin} PROPERTIES PREFIX "")
    target_link_libraries(${plugin} PRIVATE graypath_shared graypath_internal)
endforeach()
target_compile_definitions(sparse PRIVATE SPARSE)
if(GP_X86_64)
    add_library(plugin_avx2 MODULE ../examples/plugin_avx2.c)
    set_target_properties(plugin_avx2 PROPERTIES PREFIX "")
    target_compile_options(plugin_avx2 PRIVATE -mavx2)
    target_link_libraries(plugin_avx2 PRIVATE graypath_internal)
endif()

# The command with portable's radix-2 code in a shared library, so that the tests of the proof can
# preload a faulty one and try a counterexample.
if(NOT GRAYPATH_SANITIZE)
    set(replaced binary/vector.c binary/word.c linear/vector.c power/word.c ../core/batch.c)
    list(TRANSFORM replaced PREPEND ${PROJECT_SOURCE_DIR}/kernels/methods/)
    add_library(replaceable SHARED ${replaced})
    target_compile_definitions(replaceable PRIVATE GP_KERNEL=portable)
    target_compile_options(replaceable PRIVATE -O0)
    target_include_directories(replaceable PRIVATE ${PROJECT_SOURCE_DIR}/kernels/portable)
    target_link_libraries(replaceable PRIVATE graypath_internal)
    add_executable(graypath-replaceable ${PROJECT_SOURCE_DIR}/cli/main.c)
    target_link_options(graypath-replaceable PRIVATE LINKER:--no-as-needed)
    target_link_libraries(graypath-replaceable PRIVATE replaceable graypath_commands)
endif()

set(GRAYPATH_PYTHON python3 CACHE STRING "A Python that has pytest, NumPy and Matplotlib")
if(GRAYPATH_SANITIZE)
    set(suites compressed data draw functions output usage verify)
else()
    file(GLOB suites RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.py)
    list(TRANSFORM suites REPLACE "^test_(.*)\\.py$" "\\1")
endif()
set(pytest ${GRAYPATH_PYTHON} -B -m pytest -q -rs -p no:cacheprovider --build=${PROJECT_BINARY_DIR})
if(GP_X86_64)
    set(with_avx2 ${need} qemu-avx2)
endif()
foreach(suite IN LISTS suites)
    set(run ${pytest} ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
    if(suite STREQUAL "dispatch")
        list(PREPEND run ${with_avx2})
    elseif(suite STREQUAL "data" AND GRAYPATH_SANITIZE)
        # Hundreds of starts each, which are slow here, on code that the other tests reach too.
        list(APPEND run -k "not error_cell_stops and not comment_stays")
    elseif(suite STREQUAL "prove_models")
        add_check(command.${suite}.avx ${need} simde ${run} -k "qemu[avx]")
        # A QEMU without AVX2 may also get pext wrong.
        add_check(command.${suite}.bmi2 ${with_avx2} ${run} -k "qemu[bmi2]")
        list(APPEND run -k "not qemu[avx] and not qemu[bmi2]")
    endif()
    add_check(command.${suite} ${run})
endforeach()

if(GRAYPATH_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "Clang")
    # Only the readers guide the fuzzers. To trace each comparison would slow every other test.
    set(guide -fsanitize=fuzzer-no-link)
    target_compile_options(graypath_data PRIVATE ${guide})
    target_compile_options(graypath_support PRIVATE ${guide})
    file(GLOB readers ../kernels/dispatch/profile*.c ../verify/*.c ../verify/range/job.c
        ../verify/range/result_file.c)
    set_property(SOURCE ${readers} TARGET_DIRECTORY graypath_common graypath_verify
        APPEND PROPERTY COMPILE_OPTIONS ${guide})
    foreach(reader number input profile state)
        add_executable(fuzz_${reader} fuzz/${reader}.c)
        target_link_libraries(fuzz_${reader} PRIVATE graypath_data graypath_verify)
        target_compile_options(fuzz_${reader} PRIVATE ${guide})
        target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
        set(seeds ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds/${reader})
        if(reader STREQUAL "state")
            set(seeds ${data}/version-1)
        endif()
        add_check(fuzz.${reader} ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/run $<TARGET_FILE:fuzz_${reader}>
            ${seeds})
    endforeach()
endif()

if(GP_X86_64 AND NOT GRAYPATH_SANITIZE)
    # The same binary on older CPUs. A serial kernel runs the same code on each, so it gets the
    # poorest that has its instructions. What openmp runs is chosen for the CPU.
    function(add_older_cpu cpu)
        set(qemu qemu-x86_64 -cpu ${cpu})
        if(NOT cpu STREQUAL "Nehalem")
            list(PREPEND qemu ${with_avx2})
        endif()
        foreach(kernel ${ARGN} openmp)
            add_check(qemu.${cpu}.${kernel} ${qemu} $<TARGET_FILE:check_kernel> ${kernel} ${data} 3)
        endforeach()
    endfunction()
    add_older_cpu(Nehalem portable)
    add_older_cpu(Haswell,-xsave bmi2)
    add_older_cpu(Haswell avx2)
    add_older_cpu(EPYC-Rome)
    add_older_cpu(Dhyana)

    execute_process(COMMAND ${need} simde RESULT_VARIABLE simde_status OUTPUT_QUIET ERROR_QUIET)
endif()
if(simde_status)
    add_check(emulated ${need} simde false) # gives the reason; fails if there is none any more
elseif(DEFINED simde_status)
    # These objects come first, so the linker leaves out the library's own.
    find_path(SIMDE_INCLUDE_DIR simde/x86/avx512.h REQUIRED)
    add_executable(check_emulated emulated/table.c)
    foreach(kernel avx2gfni avx512bw avx512)
        gp_kernel_objects(emulated_${kernel} ${kernel})
        # At -O0, GCC would compile all of SIMDe in every file.
        target_compile_options(emulated_${kernel} PRIVATE -O1 -fno-inline -Wno-psabi)
        target_include_directories(emulated_${kernel} SYSTEM PRIVATE emulated ${SIMDE_INCLUDE_DIR})
        target_link_libraries(check_emulated PRIVATE emulated_${kernel})
    endforeach()
    # avx2gfni's base would need the host's AVX2, and QEMU has checked that already.
    target_compile_definitions(emulated_avx2gfni PRIVATE gp_avx2_repertoire=gp_portable_repertoire)
    target_link_libraries(check_emulated PRIVATE kernel_checker m)
    target_link_options(check_emulated PRIVATE LINKER:--wrap=gp_kernel_at)
    foreach(kernel avx2gfni avx512bw avx512)
        add_check(emulated.${kernel} check_emulated ${kernel} ${data} 80)
    endforeach()
endif()

# The longest start first, so that no core is left waiting at the end.
foreach(test command.prove command.bench command.install command.data command.verify fuzz.input)
    if(TEST ${test})
        set_tests_properties(${test} PROPERTIES COST 100)
    endif()
endforeach()
