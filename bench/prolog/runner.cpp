// Consults a file and proves `main`, for compare.py.
#include <fstream>
#include <iostream>
#include <sstream>

#include "prolog/machine.hpp"
#include "prolog/program.hpp"

int main(int count, char** arguments) try {
  using namespace surmise;
  if (count != 2) {
    std::cerr << "usage: prolog_runner FILE\n";
    return 2;
  }
  std::ostringstream text;
  text << std::ifstream(arguments[1]).rdbuf();
  syntax::Symbols symbols;
  base::Sources sources;
  const base::Budget budget(120, std::size_t{2} << 30, nullptr);
  prolog::Program program(symbols);
  prolog::consult(program, symbols, sources, sources.add(arguments[1], text.str()), {}, budget);
  for (const prolog::Fault& fault : program.faults) std::cerr << fault.message << '\n';
  const prolog::Database database(symbols, program, budget);
  const prolog::Outcome outcome =
      prolog::Machine(database, budget).prove(prolog::atom_symbol(symbols, "main"), INT64_MAX);
  std::cout << outcome.steps << " steps " << outcome.message << '\n';
  return outcome.answers == 1 && program.faults.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
