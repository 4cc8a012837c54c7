pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET GLOBAL libxxhash>=0.8.0)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
list(FILTER sources EXCLUDE REGEX "/verify/proof/[^/]*$") # the prover compiles its own
add_library(graypath_verify STATIC ${sources})
target_link_libraries(graypath_verify PUBLIC graypath_static graypath_support
    PkgConfig::XXHASH PkgConfig::JANSSON ${CMAKE_DL_LIBS})
# Packing a struct's fields into a vector only stalls the loads that follow, once for each piece.
target_compile_options(graypath_verify PRIVATE -fno-tree-slp-vectorize)

# Not every distribution builds xxHash with its x86 dispatcher.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::XXHASH)
check_symbol_exists(XXH3_128bits_withSeed_dispatch xxh_x86dispatch.h GP_XXHASH_DISPATCH)
if(GP_XXHASH_DISPATCH)
    target_compile_definitions(graypath_verify PRIVATE GP_XXHASH_DISPATCH)
endif()
