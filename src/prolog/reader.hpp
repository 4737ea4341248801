// Reads terms in Prolog's standard syntax, as SWI-Prolog does.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "prolog/operators.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

/// A term that a full stop ends: a clause or a directive.
struct Sentence {
  Term term;
  std::vector<std::string> variable_names;  ///< by number; each `_` is a variable of its own
  base::Location location;
};

/// What text in double quotes is read as.
enum class DoubleQuotes : std::uint8_t { string, codes, chars, atom };

class Reader {
 public:
  /// All arguments must outlive the reader. The operators may change between two sentences.
  Reader(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
         const base::Budget& budget);
  ~Reader();

  /// Gives nothing at the end of the text. Throws InputError for a sentence that is malformed, and has then
  /// skipped it, so reading can go on.
  std::optional<Sentence> next();
  /// The atom that the last sentence starts with, if it does. It tells whose clause was malformed.
  std::optional<Name> first_name() const;
  void set_double_quotes(DoubleQuotes meaning);
  /// From now on, a sentence is read as it is meant if its only faults are its spacing, as in `p
  /// (X):-\+q(X).`, or `not` and `abs` without brackets.
  void forgive_slips();
  /// The warning about the first sentence that was forgiven.
  const std::optional<base::Warning>& forgiven() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::prolog
