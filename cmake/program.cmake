# The command-line program, and its fully static twin for the archive.
include(CheckLinkerFlag)
find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_library(surmise_cli OBJECT ${cli_sources})
set_target_properties(surmise_cli PROPERTIES UNITY_BUILD ${SURMISE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
# CLI11 takes as long to compile as the rest of the program, so it gets a core of its own.
set_source_files_properties(src/cli/arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(surmise_cli PRIVATE src include)
target_compile_options(surmise_cli PRIVATE ${surmise_warnings} ${surmise_lightly_optimised})
target_link_libraries(surmise_cli PRIVATE surmise_fmt CLI11::CLI11)

add_executable(surmise $<TARGET_OBJECTS:surmise_cli>)
target_link_libraries(surmise PRIVATE surmise_present)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR SURMISE_SANITIZE)
  return()
endif()
check_linker_flag(CXX -static SURMISE_HAS_STATIC_RUNTIME)
if(NOT SURMISE_HAS_STATIC_RUNTIME)
  return()
endif()

if(NOT SURMISE_WITH_TBB)
  target_link_options(surmise PRIVATE -static LINKER:--gc-sections)
  set(surmise_standalone surmise)
  return()
endif()

target_link_options(surmise PRIVATE LINKER:--as-needed,--gc-sections)
# Only a TBB outside the system's folders needs this, and it puts that folder on the program's search path.
get_target_property(tbb_file TBB::tbb LOCATION)
cmake_path(GET tbb_file PARENT_PATH tbb_folder)
if(NOT tbb_folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
  set_target_properties(surmise PROPERTIES INSTALL_RPATH ${tbb_folder})
endif()

# What a build without TBB gives, for the archive and the wheel.
add_executable(surmise_standalone $<TARGET_OBJECTS:surmise_cli>)
target_link_libraries(surmise_standalone PRIVATE surmise::surmise)
target_link_options(surmise_standalone PRIVATE -static LINKER:--gc-sections)
set_target_properties(surmise_standalone PROPERTIES OUTPUT_NAME surmise RUNTIME_OUTPUT_DIRECTORY standalone)
set(surmise_standalone surmise_standalone)
