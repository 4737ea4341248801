// A consulted program, and its answers as text that SWI-Prolog's can be compared with.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "prolog/machine.hpp"
#include "prolog/program.hpp"

namespace surmise::test {

class PrologSession {
 public:
  /// `files` are those that the program may consult, by name.
  explicit PrologSession(const std::string& text, const std::map<std::string, std::string>& files = {});

  /// The text has no full stop.
  prolog::Sentence read(const std::string& text);
  syntax::Symbol symbol(const std::string& text) { return read(text).term.root.symbol(); }
  prolog::Outcome run(const std::string& goal, prolog::Limits limits = {},
                      const prolog::Database* extension = nullptr);
  /// The instances of the goal, with a space between them.
  std::string answers(const std::string& goal, const prolog::Database* extension = nullptr);
  std::string write(const prolog::Term& term) const;

  syntax::Symbols symbols;
  base::Sources sources;
  base::Budget budget;
  prolog::Program program{symbols};
  prolog::Database database;
  prolog::Machine machine{database, budget};
  std::vector<prolog::Term> last_answers;

 private:
  const prolog::Program& consulted(const std::string& text, const std::map<std::string, std::string>& files);
};

/// Runs `main` of the program in SWI-Prolog, and returns the lines that it prints. Throws std::runtime_error
/// if SWI-Prolog cannot be run.
std::vector<std::string> run_swipl(const std::string& program);

}  // namespace surmise::test
