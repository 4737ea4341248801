// Fuzzes plain ASP: decoding, parsing, printing and grounding.
#include <array>

#include "ground/grounder.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    const formats::Input input{"input", fuzz::bytes_of(data, size)};
    const syntax::Program program = formats::read_program({&input, 1}, *task.symbols, *task.sources, runtime);
    fuzz::check_printing(program, task, runtime);
    ground::ground(*task.symbols, std::array{&program}, runtime);
  });
  return 0;
}
