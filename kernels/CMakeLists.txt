# libgraypath. Kernels and methods are found by their folders.
include(CheckCSourceCompiles)
check_c_source_compiles("#ifndef __x86_64__\n#error\n#endif\nint main(void){return 0;}" GP_X86_64)
check_c_source_compiles("#ifndef __AARCH64EL__\n#error\n#endif\nint main(void){return 0;}" GP_AARCH64)

# What every source of this project is compiled with.
add_library(graypath_internal INTERFACE)
target_include_directories(graypath_internal INTERFACE ${PROJECT_SOURCE_DIR} include)
target_compile_definitions(graypath_internal INTERFACE _GNU_SOURCE _FILE_OFFSET_BITS=64
    GP_VERSION="${PROJECT_VERSION}" $<$<BOOL:${GP_X86_64}>:GP_X86_64>
    $<$<BOOL:${GP_AARCH64}>:GP_AARCH64>)
target_compile_options(graypath_internal INTERFACE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
    -Wcast-qual -Wformat=2 -Wundef -Wvla
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>"
    $<$<BOOL:${GRAYPATH_WERROR}>:-Werror>)

set(runtime Threads::Threads)
if(GRAYPATH_OPENMP AND OpenMP_C_FOUND)
    list(APPEND runtime OpenMP::OpenMP_C)
elseif(GRAYPATH_BUILD_TOOLS)
    message(FATAL_ERROR "The graypath command needs OpenMP (libomp-dev with Clang). "
        "Run scripts/setup, or build the library alone with -DGRAYPATH_BUILD_TOOLS=OFF.")
endif()

# gp_kernel_objects(TARGET KERNEL): an object library of the sources in the kernel's folder. If that
# has a vec.h, it also gets each method's vector.c, unless the folder has METHOD.c in its place; or
# only those of the methods that its kernel.cmake lists.
function(gp_kernel_objects target kernel)
    set(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
    file(GLOB sources CONFIGURE_DEPENDS ${root}/${kernel}/*.c)
    get_property(methods GLOBAL PROPERTY GP_METHODS_OF_${kernel})
    if(EXISTS ${root}/${kernel}/vec.h AND NOT methods)
        list(APPEND sources ${root}/methods/repertoire.c)
        file(GLOB methods RELATIVE ${root}/methods CONFIGURE_DEPENDS ${root}/methods/*/vector.c)
        list(TRANSFORM methods REPLACE "/.*" "")
    endif()
    foreach(method IN LISTS methods)
        if(NOT EXISTS ${root}/${kernel}/${method}.c)
            list(APPEND sources ${root}/methods/${method}/vector.c)
        endif()
    endforeach()
    add_library(${target} OBJECT ${sources})
    target_compile_definitions(${target} PRIVATE GP_KERNEL=${kernel})
    target_include_directories(${target} PRIVATE ${root}/${kernel})
    target_link_libraries(${target} PRIVATE graypath_internal)
endfunction()

macro(gp_add_to_library target)
    target_link_libraries(${target} PRIVATE graypath_internal ${runtime})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
        C_VISIBILITY_PRESET hidden)
    # The kernels are tuned for this flag, which a parent project's build type must not drop.
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
    list(APPEND objects $<TARGET_OBJECTS:${target}>)
endmacro()

# gp_add_kernel(KERNEL [ONLY_ON ARCHITECTURE] [METHODS ...] [FLAGS ...]), in the folder's kernel.cmake.
macro(gp_add_kernel kernel)
    cmake_parse_arguments(KERNEL "" ONLY_ON "METHODS;FLAGS" ${ARGN})
    set_property(GLOBAL PROPERTY GP_METHODS_OF_${kernel} ${KERNEL_METHODS})
    if(NOT KERNEL_ONLY_ON OR GP_${KERNEL_ONLY_ON})
        gp_kernel_objects(graypath_${kernel} ${kernel})
        target_compile_options(graypath_${kernel} PRIVATE ${KERNEL_FLAGS})
        gp_add_to_library(graypath_${kernel})
    endif()
endmacro()

file(GLOB sources CONFIGURE_DEPENDS api/*.c core/*.c dispatch/*.c methods/methods.c methods/*/*.c
    rect/*.c)
list(FILTER sources EXCLUDE REGEX "/vector\\.c$")
add_library(graypath_common OBJECT ${sources})
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # Or it makes a branch of the conditional move that ends a loop, and half are mispredicted.
    set_source_files_properties(methods/digitwise/word.c PROPERTIES COMPILE_OPTIONS -fno-split-paths)
    # Or it shares the stores of two branches, and makes them wait for the last row.
    set_source_files_properties(methods/power/vector.c PROPERTIES
        COMPILE_OPTIONS "-fno-crossjumping;-fno-tree-tail-merge")
endif()
set(objects "")
gp_add_to_library(graypath_common)
file(GLOB kernel_files CONFIGURE_DEPENDS */kernel.cmake)
foreach(file IN LISTS kernel_files)
    include(${file})
endforeach()

add_library(graypath_shared SHARED ${objects})
add_library(graypath_static STATIC ${objects})
target_link_libraries(graypath_shared PRIVATE ${runtime})
# No paths, which would hold only for this compiler and for dynamic links; and no imported targets,
# so that a C++ project can link the archive without enabling C for FindOpenMP.
set(GP_STATIC_NEEDS ${CMAKE_THREAD_LIBS_INIT})
if(GRAYPATH_OPENMP AND OpenMP_C_FOUND)
    if("gomp" IN_LIST OpenMP_C_LIB_NAMES)
        set(openmp_needs ${OpenMP_C_LIB_NAMES} ${CMAKE_DL_LIBS})
        list(TRANSFORM openmp_needs PREPEND -l)
    else() # LLVM's runtime lies where only its compiler looks
        separate_arguments(openmp_needs NATIVE_COMMAND "${OpenMP_C_FLAGS}")
    endif()
    list(PREPEND GP_STATIC_NEEDS ${openmp_needs})
endif()
target_link_libraries(graypath_static INTERFACE ${GP_STATIC_NEEDS})
set(GP_STATIC_NEEDS ${GP_STATIC_NEEDS} PARENT_SCOPE)
foreach(library graypath_shared graypath_static)
    target_include_directories(${library} INTERFACE
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME graypath LINKER_LANGUAGE C)
endforeach()
set_target_properties(graypath_shared PROPERTIES EXPORT_NAME graypath VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(graypath::graypath ALIAS graypath_shared)
add_library(graypath::graypath_static ALIAS graypath_static)
