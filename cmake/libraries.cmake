# The static and the shared library, made of the objects of the layers.
get_property(parts DIRECTORY PROPERTY surmise_parts)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)

add_library(surmise_static STATIC ${objects} $<TARGET_OBJECTS:surmise_pool_plain>)
add_library(surmise_shared SHARED ${objects})
add_dependencies(surmise_static surmise_pool_plain)
target_link_libraries(surmise_shared PRIVATE ${surmise_pool})
foreach(library surmise_static surmise_shared)
  add_dependencies(${library} ${parts})
  # CMake refuses this feature to a project that has no C++ compiler of its own.
  target_compile_features(${library} INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME surmise LINKER_LANGUAGE CXX)
endforeach()

# A program that is linked as C does not get the C++ runtime by itself.
set(surmise_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM surmise_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES} "")
list(REMOVE_DUPLICATES surmise_runtime)
foreach(part ${surmise_runtime})
  target_link_libraries(surmise_static INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:${part}>)
endforeach()
target_link_libraries(surmise_static INTERFACE ${surmise_threads})

set_target_properties(surmise_static PROPERTIES EXPORT_NAME surmise)
set_target_properties(surmise_shared PROPERTIES EXPORT_NAME shared VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_library(surmise::surmise ALIAS surmise_static)
add_library(surmise::shared ALIAS surmise_shared)
if(WIN32)
  # The import library of the DLL takes the plain name.
  set_target_properties(surmise_static PROPERTIES OUTPUT_NAME surmise_static)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Hidden visibility leaves the instances of the standard library's templates exported.
  target_link_options(surmise_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
  set_target_properties(surmise_shared PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()
