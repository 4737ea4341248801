# The flags that every source is compiled with. The same objects serve the static and the shared library.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(surmise_warnings -Wall -Wextra -Wno-missing-field-initializers)
  if(SURMISE_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC takes each source of a unity build for a header, in which a type of internal linkage would be a fault.
    set(surmise_unity_warnings $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
    list(APPEND surmise_warnings ${surmise_unity_warnings})
  endif()
  if(SURMISE_WERROR)
    list(APPEND surmise_warnings -Werror)
  endif()
  # Tests take far longer to optimise than to run.
  set(surmise_unoptimised -O0)
  # The command line and the JSON are mostly templates, and take a tiny part of a run.
  set(surmise_lightly_optimised $<$<CONFIG:Release>:-O1>)
endif()

if(EMSCRIPTEN)
  add_compile_options(-fwasm-exceptions -I${PROJECT_SOURCE_DIR}/src "SHELL:-include wasm/module/cxx20/library.hpp")
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
endif()

if(SURMISE_SANITIZE)
  add_compile_options(-fsanitize=${SURMISE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SURMISE_SANITIZE})
endif()
