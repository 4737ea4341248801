// Fuzzes the reader of competition tasks, and their conversion to ILASP.
#include "formats/convert.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    fuzz::read_and_check({{"input", fuzz::bytes_of(data, size)}}, formats::Format::competition, task,
                         runtime);
    formats::to_ilasp(task, runtime);
  });
  return 0;
}
