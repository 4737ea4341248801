# Gives a cross build the headers of fmt and Eigen that the host has. Their CMake packages are for the host's
# processor, and the folder that holds them holds the host's C library too, so the build gets links to these two.
set(borrowed ${PROJECT_BINARY_DIR}/borrowed)
set(host_folders /usr/local/include /usr/include /opt/homebrew/include)
find_path(SURMISE_FMT_HEADERS fmt/format.h PATHS ${host_folders} NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_path(SURMISE_EIGEN_HEADERS Eigen/Core PATHS ${host_folders} PATH_SUFFIXES eigen3 NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(MAKE_DIRECTORY ${borrowed})
file(CREATE_LINK ${SURMISE_FMT_HEADERS}/fmt ${borrowed}/fmt SYMBOLIC)
file(CREATE_LINK ${SURMISE_EIGEN_HEADERS}/Eigen ${borrowed}/Eigen SYMBOLIC)
foreach(library fmt::fmt-header-only Eigen3::Eigen)
  add_library(${library} INTERFACE IMPORTED)
  target_include_directories(${library} INTERFACE ${borrowed})
endforeach()
target_compile_definitions(fmt::fmt-header-only INTERFACE FMT_HEADER_ONLY)

# Only version 9 matters by its number.
file(STRINGS ${borrowed}/fmt/core.h is_fmt9 REGEX "define FMT_VERSION 9")
if(is_fmt9)
  set(fmt_VERSION 9)
else()
  set(fmt_VERSION 10)
endif()
