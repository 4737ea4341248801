// A filter on rules: an ASP program that sees one rule as facts. The rule is out of the space if the program
// then has no answer set. Each format adds the rules that derive its own vocabulary from these facts:
//
//   __surmise_head(A)      the head, unless the rule is a constraint
//   __surmise_body(A)      a positive body literal
//   __surmise_negated(A)   one under `not`
//
// In `A`, a variable is its number, the head's first, and a constant `c` is `constant(c)`.
//
// A constraint is *hereditary* if it only grows stricter as a body grows. A partial rule that breaks one has
// no extension in the space, and a rule that meets it still does with fewer literals. That is so if the
// constraint reads the body only through positive literals and through counts with a lower bound, however
// many rules lie between, and if the program cannot tell the body's variables apart by their numbers.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/runtime.hpp"
#include "ground/grounder.hpp"
#include "syntax/ast.hpp"

namespace surmise::task {

/// Safe to share between threads. The symbols must outlive it.
class Filter {
 public:
  static constexpr std::string_view head_name = "__surmise_head";
  static constexpr std::string_view body_name = "__surmise_body";
  static constexpr std::string_view negated_name = "__surmise_negated";
  static constexpr std::string_view constant_name = "constant";

  /// What is judged, and by which constraints.
  enum class Stage : std::uint8_t {
    literal,  ///< the head with one literal, by the hereditary constraints
    prefix,   ///< a partial rule, by those among them that can take several literals to break
    whole,    ///< a finished rule, by the constraints that are not hereditary
  };

  /// If the program `sees_numbers`, a rule passes if it does under some numbering of its body's variables.
  /// Throws InputError if the program cannot be grounded.
  Filter(syntax::Symbols& symbols, const syntax::Program& program, bool sees_numbers,
         const base::Runtime& runtime);

  bool sees_numbers() const { return sees_numbers_; }
  bool has(Stage stage) const { return grounders_[static_cast<std::size_t>(stage)].has_value(); }
  bool is_hereditary() const { return !has(Stage::whole); }
  bool passes(Stage stage, const syntax::Program& facts, const base::Budget& budget) const;

 private:
  bool sees_numbers_;
  std::array<std::optional<ground::Grounder>, 3> grounders_;
};

}  // namespace surmise::task
