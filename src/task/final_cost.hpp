// A cost of the hypothesis as a whole, beside those of its rules: FastLAS's `#final_bias`.
//
// One program sees a rule as a scoring program does, and derives its *traits*, the atoms `intermediate(X)`. A
// second program sees the traits of all the rules together. The hypothesis pays `W` for each atom `penalty(W,
// Id)` that it derives, and a violated constraint forbids the hypothesis.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "ground/grounder.hpp"
#include "task/bias.hpp"

namespace surmise::task {

/// Safe to share between threads. The symbols must outlive it. Every call may throw InputError.
class FinalCost {
 public:
  /// `location` is where faults are reported.
  FinalCost(syntax::Symbols& symbols, const syntax::Program& of_rule, const syntax::Program& of_hypothesis,
            base::Location location, const base::Runtime& runtime);

  /// Whether no further rule, and no further literal in a rule, can lower the cost or lift a constraint.
  bool is_monotone() const { return is_monotone_; }
  /// `rule` has the facts of task/scoring.hpp.
  std::vector<syntax::Symbol> traits_of(const syntax::Program& rule, const base::Budget& budget) const;
  /// Nothing if a hypothesis with these traits is forbidden.
  std::optional<Score> cost(std::span<const syntax::Symbol> traits, const base::Budget& budget) const;

  struct Open {
    ground::Program program;
    std::vector<ground::Atom> traits;
  };
  /// The second program for any subset of the traits, with its penalties as costs. No rule defines a trait.
  Open leave_open(std::span<const syntax::Symbol> traits, const base::Budget& budget) const;

 private:
  [[noreturn]] void refuse(const std::string& fault) const;
  Score weight_of(syntax::Symbol penalty) const;

  syntax::Symbols& symbols_;
  base::Location location_;
  syntax::Signature trait_{symbols_.name("intermediate"), 1};
  syntax::Signature penalty_{symbols_.name("penalty"), 2};
  syntax::Signature given_;  ///< `given(X)` makes `intermediate(X)` hold
  ground::Grounder of_rule_;
  ground::Grounder of_hypothesis_;
  bool is_monotone_;
};

}  // namespace surmise::task
