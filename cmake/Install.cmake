# Installation and the Debian package. A parent project that fetches graypath gets neither.
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()
include(CMakePackageConfigHelpers)

install(TARGETS graypath_shared graypath_static EXPORT graypath)
install(FILES kernels/include/graypath.h kernels/include/graypath_plugin.h TYPE INCLUDE)
install(FILES README.md RESULTS.md TYPE DOC)
install(DIRECTORY docs examples results TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/graypath)
install(EXPORT graypath NAMESPACE graypath:: FILE graypathConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(graypathConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/graypathConfigVersion.cmake DESTINATION ${package_folder})

# The .pc file finds the rest from where it lies, so that `cmake --install --prefix` works.
file(RELATIVE_PATH GP_PC_TO_INCLUDE ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
    ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN GP_STATIC_NEEDS " " GP_PC_PRIVATE_LIBS)
configure_file(cmake/graypath.pc.in graypath.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/graypath.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(GRAYPATH_BUILD_TOOLS)
    install(TARGETS graypath_command)
    install(FILES cli/graypath.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES cli/completion.bash RENAME graypath
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
if(TARGET graypath-mpi)
    install(TARGETS graypath-mpi COMPONENT mpi)
endif()

# Two packages, so that installing graypath does not bring in MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The graypath maintainers")
set(CPACK_PACKAGE_DESCRIPTION "A C library that maps N to a point X,Y on the Gray code path, and a
command that converts files, cross-checks the kernels and times them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME graypath)
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS "graypath, openmpi-bin")
include(CPack)
