# Read once for each package. The archive holds the static program; the .deb, all that is installed.
if(CPACK_GENERATOR STREQUAL TGZ)
  list(REMOVE_AT CPACK_INSTALL_CMAKE_PROJECTS 2)
  list(INSERT CPACK_INSTALL_CMAKE_PROJECTS 2 standalone)
endif()
