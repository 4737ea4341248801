# One test program for each folder of tests/, linked with the layers that it exercises.
find_package(GTest REQUIRED)
include(GoogleTest)

function(surmise_test_code target)
  target_include_directories(${target} PRIVATE src tests)
  target_compile_options(${target} PRIVATE ${surmise_unoptimised} ${surmise_unity_warnings})
  target_compile_definitions(${target} PRIVATE SURMISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()

# An archive, so that a test program takes only the helpers that it calls.
file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.cpp)
if(support_sources)
  add_library(test_support STATIC ${support_sources})
  surmise_test_code(test_support)
  target_link_libraries(test_support PRIVATE surmise_fmt GTest::gtest)
  set(support test_support)
endif()

function(surmise_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS tests/${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  surmise_test_code(${folder}_tests)
  set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ${SURMISE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${folder}_tests PRIVATE ${support} ${ARGN} GTest::gtest_main)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                       DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

surmise_tests(base surmise_base)
if(SURMISE_WITH_TBB)
  # The loops again, on the other pool of threads. Its object comes first, so that of TBB is never taken.
  add_executable(plain_pool_tests tests/base/runtime_test.cpp $<TARGET_OBJECTS:surmise_pool_plain>)
  surmise_test_code(plain_pool_tests)
  target_link_libraries(plain_pool_tests PRIVATE surmise_base GTest::gtest_main)
  add_test(NAME base.WorkersOnThePlainPool COMMAND plain_pool_tests --gtest_filter=Workers.*)
endif()
surmise_tests(syntax surmise_syntax)
surmise_tests(ground surmise_ground)
surmise_tests(solve surmise_solve)
surmise_tests(engine surmise_solve)
surmise_tests(prolog surmise_prolog)
surmise_tests(task surmise_task)
surmise_tests(space surmise_formats)
surmise_tests(learn surmise_formats surmise_driver)
# These tests run far longer than they compile, and their unoptimised templates would replace the library's.
if(surmise_unoptimised)
  target_compile_options(learn_tests PRIVATE -O1)
endif()
surmise_tests(techniques surmise_formats surmise_driver)
surmise_tests(formats surmise_formats)
surmise_tests(api surmise::surmise)

add_executable(example_cpp docs/examples/learn.cpp)
add_executable(example_c docs/examples/learn.c)
target_link_libraries(example_cpp PRIVATE surmise::shared)
target_link_libraries(example_c PRIVATE surmise::shared)
target_compile_options(example_cpp PRIVATE ${surmise_warnings} -Wmissing-field-initializers)
target_compile_options(example_c PRIVATE ${surmise_warnings})

# Each Python file of tests drives the built program, and is labelled with its folder. One that needs Chromium
# has `browser` in its name, and that label too. The tests of packages need optimised builds, so
# `./dev package`, `./dev python` and `./dev wasm` run them.
if(SURMISE_PROGRAM)
  find_program(SURMISE_PYTHON python3 REQUIRED)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests tests/*/test_*.py tests/*/*_test.py)
  list(FILTER scripts EXCLUDE REGEX "^(package|python|wasm)/")
  foreach(script ${scripts})
    cmake_path(GET script PARENT_PATH folder)
    cmake_path(GET script FILENAME file)
    cmake_path(GET script STEM name)
    add_test(NAME ${folder}.${name} COMMAND ${SURMISE_PYTHON} -B -m unittest discover -s tests/${folder} -p ${file}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${folder}.${name} PROPERTIES LABELS ${folder} TIMEOUT 3000 ENVIRONMENT
                         "SURMISE=$<TARGET_FILE:surmise>;SURMISE_SANITIZE=${SURMISE_SANITIZE}")
    if(name MATCHES browser)
      set_property(TEST ${folder}.${name} APPEND PROPERTY LABELS browser)
    endif()
  endforeach()
endif()

# Built with the tests, so that it keeps compiling; `./dev micro` runs it.
find_package(benchmark QUIET)
if(benchmark_FOUND AND NOT SURMISE_SANITIZE)
  add_executable(micro bench/micro/micro.cpp)
  target_compile_options(micro PRIVATE ${surmise_warnings})
  target_compile_definitions(micro PRIVATE SURMISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(micro PRIVATE surmise_formats surmise_driver benchmark::benchmark)
endif()

# `./dev prolog` times it against SWI-Prolog.
add_executable(prolog_runner bench/prolog/runner.cpp)
target_compile_options(prolog_runner PRIVATE ${surmise_warnings})
target_link_libraries(prolog_runner PRIVATE surmise_prolog)
