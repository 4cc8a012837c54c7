find_package(benchmark 1.6.1 REQUIRED)
find_path(GLM_INCLUDE_DIR glm/gtc/bitfield.hpp REQUIRED)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

file(GLOB sources CONFIGURE_DEPENDS */*.c shim/*.cpp)
list(FILTER sources EXCLUDE REGEX "/peers/[^/]*$")
add_library(graypath_bench STATIC ${sources})
target_link_libraries(graypath_bench PUBLIC graypath_verify m
    PRIVATE benchmark::benchmark ${CMAKE_DL_LIBS})
target_compile_definitions(graypath_bench PRIVATE
    GP_MIN_TIME_HAS_UNITS=$<VERSION_GREATER_EQUAL:${benchmark_VERSION},1.8>)
set_source_files_properties(timing/cycles.c PROPERTIES COMPILE_OPTIONS -O2) # its sum must be in a register

# `try` gives the public headers to the compiler, so the command carries their text.
set(rows "")
foreach(name graypath.h graypath_plugin.h)
    set(header ${PROJECT_SOURCE_DIR}/kernels/include/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(READ ${header} bytes HEX)
    string(REGEX REPLACE ".." "0x\\0," bytes ${bytes})
    string(APPEND rows "{\"${name}\", (const char[]){${bytes}0}},\n")
endforeach()
file(CONFIGURE OUTPUT generated/public_headers.h @ONLY CONTENT
    "static const struct { const char *name, *text; } public_headers[] = {\n@rows@};\n")
target_include_directories(graypath_bench SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(measure-covers covers_main.c)
target_link_libraries(measure-covers PRIVATE graypath_bench)

# The peers and the store loop, as fast as a user could build them for one instruction set.
function(add_tier tier vector_bytes)
    add_library(graypath_peers_${tier} OBJECT peers/glm.cpp peers/powers.c peers/divisions.c
        peers/store_loop.c)
    target_link_libraries(graypath_peers_${tier} PRIVATE graypath_internal)
    target_include_directories(graypath_peers_${tier} SYSTEM PRIVATE ${GLM_INCLUDE_DIR})
    target_compile_definitions(graypath_peers_${tier} PRIVATE GP_GLM_NAME=gp_glm_${tier}
        GP_PLAIN_NAME=gp_plain_${tier} GP_POWERS_NAME=gp_powers_${tier}
        GP_STORE_NAME=gp_store_${tier} GP_STORE_BYTES=${vector_bytes})
    target_compile_options(graypath_peers_${tier} PRIVATE -O3 ${ARGN})
    target_sources(graypath_bench PRIVATE $<TARGET_OBJECTS:graypath_peers_${tier}>)
endfunction()
add_tier(base 16)
if(GP_X86_64)
    add_tier(avx2 32 -mavx2 -mbmi2 -mtune=haswell)
    add_tier(avx512 64 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mbmi2 -mtune=icelake-server
        -mprefer-vector-width=512)
endif()
