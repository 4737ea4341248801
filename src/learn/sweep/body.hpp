// Rules as lists of tests, and their cost and limits.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "learn/sweep/dataset.hpp"

namespace surmise::learn::sweep {

struct Condition {
  std::uint32_t test = 0;
  Step step = 0;

  friend auto operator<=>(const Condition&, const Condition&) = default;
};

/// In rising order, with each test at most once.
using Body = std::vector<Condition>;

/// A condition on a test that the body has replaces the one there.
Body with(Body body, Condition condition);

struct Clause {
  std::uint32_t target = 0;
  Body body;
};

/// The rules in ASP, in the order of their targets.
evaluate::Hypothesis to_hypothesis(const Dataset& data, std::vector<Clause> clauses);

/// The literals that some tests come to. Tests share the parts that bring their variables.
class Shape {
 public:
  explicit Shape(const Dataset& data);

  void assign(const Body& body);
  void add(std::uint32_t test) { count(test, 1); }
  void remove(std::uint32_t test) { count(test, -1); }

  /// Of the body alone.
  Score cost() const { return cost_; }
  /// Whether the limits of the bias allow it under the target. If not, they allow no longer body either.
  bool fits(const Target& target) const;
  /// The head's variables that have neither a guard nor a literal to give them values.
  space::VariableSet unbound() const;

 private:
  void count(std::uint32_t test, int change);
  void count_part(const Part& part, int change);
  void count_against(int& used, int change, int limit);

  const Dataset& data_;
  const task::Bias& bias_;
  Body assigned_;
  std::vector<int> users_;                ///< by part
  std::vector<std::array<int, 3>> uses_;  ///< by mode: positive, negative, and both
  std::vector<int> of_type_;
  std::vector<int> binders_;  ///< by variable of the head
  int literals_ = 0;
  int variables_ = 0;
  int counted_variables_ = 0;
  int broken_limits_ = 0;
  Score cost_ = 0;
};

}  // namespace surmise::learn::sweep
