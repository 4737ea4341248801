# What `cmake --install` puts in place, and the packages that CPack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/surmise)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME system)

install(TARGETS surmise_static surmise_shared EXPORT surmise INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/surmise TYPE INCLUDE)
install(EXPORT surmise NAMESPACE surmise:: FILE surmise-targets.cmake DESTINATION ${config_folder})
configure_file(cmake/surmise-config.cmake.in surmise-config.cmake @ONLY)
write_basic_package_version_file(surmise-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/surmise-config.cmake ${PROJECT_BINARY_DIR}/surmise-config-version.cmake
        DESTINATION ${config_folder})

# The pkg-config file finds its prefix from where it lies, so the installed tree can be moved.
file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM surmise_runtime PREPEND -l OUTPUT_VARIABLE pc_private_libraries)
list(APPEND pc_private_libraries ${surmise_threads})
list(JOIN pc_private_libraries " " pc_private_libraries)
foreach(name surmise surmise-libs)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
if(UNIX)
  # A linker takes the shared library wherever it finds both, so the archive is in a folder of its own too.
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/archive_only)
  file(CREATE_LINK ../libsurmise.a ${PROJECT_BINARY_DIR}/archive_only/libsurmise.a SYMBOLIC)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/archive_only/ DESTINATION ${CMAKE_INSTALL_LIBDIR}/surmise)
endif()

if(NOT SURMISE_PROGRAM)
  return()
endif()

function(surmise_install_program target)
  install(TARGETS ${target} ${ARGN})
  install(FILES docs/surmise.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 ${ARGN})
  install(DIRECTORY docs data DESTINATION ${CMAKE_INSTALL_DOCDIR} ${ARGN} PATTERN surmise.1 EXCLUDE)
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL ${ARGN})
endfunction()
surmise_install_program(surmise)

set(CPACK_GENERATOR DEB)
if(surmise_standalone)
  surmise_install_program(${surmise_standalone} COMPONENT standalone EXCLUDE_FROM_ALL)
  list(APPEND CPACK_GENERATOR TGZ)
endif()
set(CPACK_PACKAGE_CONTACT "The Surmise project")
set(CPACK_PACKAGE_DESCRIPTION "Finds the cheapest rules that explain the examples of a task in the ILP competition's
format, or in that of ILASP, FastLAS, Popper or XHAIL. It has an answer set solver of its own.")
set(CPACK_PACKAGE_FILE_NAME surmise-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/cpack.cmake)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# The shared library brings in TBB, which the program loads too.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
