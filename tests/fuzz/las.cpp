// Fuzzes the reader of .las tasks, and the detection of formats and dialects.
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    fuzz::read_and_check({{"input", fuzz::bytes_of(data, size)}}, std::nullopt, task, runtime);
  });
  return 0;
}
