pkg_check_modules(GMP REQUIRED IMPORTED_TARGET GLOBAL gmp)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET GLOBAL zlib)

# What a benchmark run records about its build. The commit is looked up at every build.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
add_custom_target(graypath_build_info
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
        -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.h
        "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}"
        "-DFLAGS=${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}"
        -P ${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake
    BYPRODUCTS build_info.h VERBATIM)

add_library(graypath_data STATIC data/big_point.c data/binary_reader.c data/convert.c
    data/error_cell.c data/fields.c data/file_kind.c data/gunzip.c data/header_hint.c
    data/line_reader.c data/number.c data/picture_svg.c data/picture_text.c data/row_writer.c
    data/sink.c data/source.c data/table_header.c data/table_preamble.c data/table_reader.c
    data/table_row.c)
target_link_libraries(graypath_data PUBLIC graypath_static graypath_support PkgConfig::GMP
    PkgConfig::ZLIB m)

add_library(graypath_front STATIC commands/verify.c help.c messages.c options.c print_result.c supervised.c
    result_store.c)
target_link_libraries(graypath_front PUBLIC graypath_data graypath_verify)

add_library(graypath_commands STATIC commands/bench.c commands/convert.c commands/draw.c
    commands/function.c commands/kernels.c commands/merge.c commands/stress.c commands/tune.c
    commands/compare.c commands/runs.c commands/soak.c print_choices.c random_run.c ranking.c
    timing_text.c commands/try.c try/call_text.c try/failure.c try/json.c try/screen.c)
target_link_libraries(graypath_commands PUBLIC graypath_front graypath_bench)
target_include_directories(graypath_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
add_dependencies(graypath_commands graypath_build_info)

add_executable(graypath_command main.c)
target_link_libraries(graypath_command PRIVATE graypath_commands)
set_target_properties(graypath_command PROPERTIES OUTPUT_NAME graypath)

if(GRAYPATH_MPI)
    find_package(MPI QUIET COMPONENTS C)
endif()
if(GRAYPATH_MPI AND MPI_C_FOUND)
    add_executable(graypath-mpi mpi_main.c)
    target_link_libraries(graypath-mpi PRIVATE graypath_front MPI::MPI_C)
endif()
