// Fuzzes the reader of Popper tasks. Form feeds divide an input into the three files.
#include <sstream>

#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  std::istringstream stream(fuzz::bytes_of(data, size));
  std::vector<formats::Input> inputs;
  for (const char* name : {"bk.pl", "exs.pl", "bias.pl"}) {
    std::string part;
    std::getline(stream, part, '\f');
    inputs.push_back({name, part});
  }
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    fuzz::read_and_check(inputs, formats::Format::popper, task, runtime);
  });
  return 0;
}
