// Fuzzes Prolog: each term that is read must be written so that it reads back, and the program is then run.
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "prolog/machine.hpp"
#include "prolog/program.hpp"
#include "prolog/tables.hpp"
#include "prolog/writer.hpp"

namespace {

using namespace surmise;

void check_writing(const prolog::Term& term, syntax::Symbols& symbols, const prolog::Operators& operators,
                   const base::Budget& budget) {
  const std::string text = prolog::to_string(term.view(symbols), {.operators = &operators}) + " .";
  const auto again = prolog::Reader(symbols, operators, text, base::SourceId::none, budget).next();
  if (again && prolog::are_alike(term.view(symbols), again->term.view(symbols))) return;
  std::cerr << "this does not read back: " << text << '\n';
  std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  syntax::Symbols symbols;
  base::Sources sources;
  const base::Budget budget;
  const base::SourceId source = sources.add("input", std::string(data, data + size));
  const prolog::Operators operators(symbols);
  prolog::Reader reader(symbols, operators, sources.text(source), source, budget);
  if (size % 2 == 1) reader.forgive_slips();
  std::vector<prolog::Term> terms;
  while (true) {
    try {
      std::optional<prolog::Sentence> sentence = reader.next();
      if (!sentence) break;
      terms.push_back(std::move(sentence->term));
    } catch (const base::InputError&) {
      continue;
    }
    check_writing(terms.back(), symbols, operators, budget);
  }
  // Compiling the library takes far longer than reading, so most inputs stop here.
  if (terms.empty() || size % 32 > 1) return 0;

  prolog::Program program(symbols);
  prolog::consult(program, symbols, sources, source, {}, budget);
  const prolog::Database database(symbols, program, budget);
  prolog::Machine machine(database, budget);
  // A sentence that is no clause, such as a conjunction, is of use as a goal.
  for (const prolog::Term& goal : terms) {
    std::vector<prolog::Term> answers;
    machine.solve(goal, {.steps = 2000, .answers = 5, .errors_fail = size % 2 == 0}, answers);
  }
  return 0;
}
