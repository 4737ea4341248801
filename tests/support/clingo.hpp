// Runs clingo, the judge of the tests, on the text of a program.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace surmise::test {

struct AnswerSet {
  std::set<std::string> atoms;
  std::vector<std::int64_t> costs;  ///< the highest priority first
  friend auto operator<=>(const AnswerSet&, const AnswerSet&) = default;
};

struct ClingoResult {
  bool accepted = false;           ///< false if clingo finds an error in the program
  std::vector<AnswerSet> answers;  ///< in the order in which clingo prints them
  std::string output;              ///< with its messages
};

/// By default lists every answer set with its costs. Throws std::runtime_error if clingo cannot be run.
/// Safe to call from several threads at once.
ClingoResult run_clingo(const std::string& program, const std::string& options = "0 --opt-mode=enum");

}  // namespace surmise::test
