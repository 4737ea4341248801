// A filter on rules: an ASP program that sees one rule as facts. The rule is out of the space if the program
// then has no answer set. Each format adds the rules that derive its own vocabulary from these facts:
//
//   __surmise_head(A)      the head, if it is an atom
//   __surmise_bounds(L,U)  the bounds of a choice head
//   __surmise_element(A)   each atom of a choice head
//   __surmise_weak         for a weak constraint
//   __surmise_body(A)      a positive body literal
//   __surmise_negated(A)   one under `not`
//
// A `Notation` says how `A` is written. Variables are numbered from 0, the head's first.
//
// A constraint is *hereditary* if it only grows stricter as a body grows. A partial rule that breaks one has
// no extension in the space, and a rule that meets it still does with fewer literals. That is so if the
// constraint reads the body only through positive literals and through counts with a lower bound, however
// many rules lie between, and if those rules cannot tell the body's variables apart by their numbers.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "base/runtime.hpp"
#include "ground/grounder.hpp"
#include "syntax/ast.hpp"
#include "task/bias.hpp"

namespace surmise::task {

/// How a filter sees a rule. Left as it is, a variable is its number, and a constant `c` is `constant(c)`.
struct Notation {
  /// Whether a rule of the filter may tell variables apart by their numbers. A rule of the space then passes
  /// if it does under some numbering of its body's variables.
  std::function<bool(const syntax::Rule&)> tells_numbers;
  /// If these two are set, a constant stands for itself.
  std::function<syntax::Symbol(std::int32_t number)> variable{};
  std::function<syntax::Symbol(const Mode& mode, std::span<const syntax::Symbol> slots)> literal{};
};

/// Grounds a program that judges rules, for one rule's facts. The user never sees most such rules, so its
/// warnings are not passed on.
ground::Grounding ground_quietly(const ground::Grounder& grounder, const syntax::Program& facts,
                                 const base::Budget& budget);

/// Safe to share between threads. The symbols must outlive it.
class Filter {
 public:
  static constexpr std::string_view head_name = "__surmise_head";
  static constexpr std::string_view bounds_name = "__surmise_bounds";
  static constexpr std::string_view element_name = "__surmise_element";
  static constexpr std::string_view weak_name = "__surmise_weak";
  static constexpr std::string_view body_name = "__surmise_body";
  static constexpr std::string_view negated_name = "__surmise_negated";
  static constexpr std::string_view constant_name = "constant";

  /// What is judged, and by which constraints.
  enum class Stage : std::uint8_t {
    literal,  ///< the head with one literal, by the hereditary constraints
    prefix,   ///< a partial rule, by those among them that can take several literals to break
    whole,    ///< a finished rule, by the constraints that are not hereditary
  };

  /// Throws InputError if the program cannot be grounded.
  Filter(syntax::Symbols& symbols, const syntax::Program& program, Notation notation,
         const base::Runtime& runtime);

  const Notation& notation() const { return notation_; }
  bool sees_numbers() const { return sees_numbers_; }
  bool has(Stage stage) const { return grounders_[static_cast<std::size_t>(stage)].has_value(); }
  bool is_hereditary() const { return !has(Stage::whole); }
  bool passes(Stage stage, const syntax::Program& facts, const base::Budget& budget) const;

 private:
  Notation notation_;
  bool sees_numbers_;
  std::array<std::optional<ground::Grounder>, 3> grounders_;
};

}  // namespace surmise::task
