// Fuzzes the reader of XHAIL tasks.
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    fuzz::read_and_check({{"input", fuzz::bytes_of(data, size)}}, formats::Format::xhail, task, runtime);
  });
  return 0;
}
