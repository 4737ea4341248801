# The native parts of the Python wheel, which src/python/build_backend.py asks for and packs. Where the system
# allows it they hold the C++ runtime, and so need nothing but the C library.
add_library(surmise_python MODULE EXCLUDE_FROM_ALL ${objects})
add_dependencies(surmise_python ${parts})
target_link_libraries(surmise_python PRIVATE surmise_pool_plain)
set_target_properties(surmise_python PROPERTIES LINKER_LANGUAGE CXX OUTPUT_NAME surmise SUFFIX .so
                                                LIBRARY_OUTPUT_DIRECTORY wheel)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(surmise_python PRIVATE -s -static-libstdc++ -static-libgcc LINKER:--gc-sections
                      LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()

if(surmise_standalone)
  set(wheel_program ${surmise_standalone})
else()
  set(wheel_program surmise)
endif()
add_custom_target(wheel_parts COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:${wheel_program}> wheel/surmise)
add_dependencies(wheel_parts surmise_python)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_STRIP)
  add_custom_command(TARGET wheel_parts POST_BUILD COMMAND ${CMAKE_STRIP} wheel/surmise)
endif()
