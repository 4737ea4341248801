# One libFuzzer program for each reader, one for plain ASP and one for Prolog. See run.sh.
add_library(fuzz_harness OBJECT harness.cpp)
target_link_libraries(fuzz_harness PUBLIC surmise_formats)

foreach(name asp competition las popper table xhail)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_harness surmise_formats)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()

add_executable(fuzz_prolog prolog.cpp)
target_link_libraries(fuzz_prolog PRIVATE surmise_prolog)
target_link_options(fuzz_prolog PRIVATE -fsanitize=fuzzer)
