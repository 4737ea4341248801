// The three ways in which `solve` prints answer sets: clingo's text, clingo's JSON and Surmise's JSON.
#pragma once

#include <cstdint>
#include <string>

#include "cli/arguments.hpp"
#include "cli/system.hpp"

namespace surmise::cli {

/// Writes nothing before the first answer, so that bad input leaves the output empty.
class AnswerPrinter {
 public:
  AnswerPrinter(const Arguments& arguments, Output& output) : arguments_(arguments), output_(output) {}

  void print(const AnswerSet& answer);
  void finish(const SolveResult& result, double seconds);

 private:
  /// Of the consequences so far.
  struct Tally {
    std::uint64_t certain = 0;
    std::uint64_t open = 0;
  };

  void print_text(const AnswerSet& answer);
  std::string opening() const;
  std::string witness(const AnswerSet& answer) const;
  std::string consequences_field() const;
  std::string closing_lines(const SolveResult& result, double seconds) const;
  std::string closing_clingo_fields(const SolveResult& result, double seconds) const;
  bool optimizes(const SolveResult& result) const;
  std::string_view consequence_kind() const;

  const Arguments& arguments_;
  Output& output_;
  std::uint64_t printed_ = 0;
  std::uint64_t optimal_ = 0;
  std::optional<Tally> consequences_;
};

}  // namespace surmise::cli
