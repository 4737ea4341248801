# The libraries that the layers use. Of these only TBB is needed at run time.
if(EMSCRIPTEN)
  include(${CMAKE_CURRENT_LIST_DIR}/host_headers.cmake)
else()
  find_package(Eigen3 REQUIRED NO_MODULE)
  find_package(fmt 9 REQUIRED)
endif()
if(NOT EMSCRIPTEN)
  # As flags and not as a target, so that whoever links the installed library need find nothing.
  find_package(Threads REQUIRED)
  set(surmise_threads ${CMAKE_THREAD_LIBS_INIT})
endif()
if(SURMISE_WITH_TBB)
  find_package(TBB REQUIRED)
endif()

# fmt is compiled in, since distributions ship it only as a shared library. Its header-only form costs
# seconds in every file, so where we know how, its larger functions are compiled once.
if(fmt_VERSION VERSION_LESS 10)
  add_library(surmise_fmt STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/fmt9.cpp)
  target_include_directories(surmise_fmt SYSTEM PUBLIC
                             $<TARGET_PROPERTY:fmt::fmt-header-only,INTERFACE_INCLUDE_DIRECTORIES>)
  set_property(DIRECTORY APPEND PROPERTY surmise_parts surmise_fmt)
else()
  add_library(surmise_fmt INTERFACE)
  target_link_libraries(surmise_fmt INTERFACE fmt::fmt-header-only)
endif()
