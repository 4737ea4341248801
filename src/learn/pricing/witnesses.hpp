// Bindings under which a rule derives something fatal.
//
// Most rules are too general, and for the same reason as their parent. A witness of the parent
// that satisfies the new literal is one of the child, which is then dismissed by a single lookup.
// A witness found for a child serves its parent, and so its siblings.
#pragma once

#include <array>

#include "learn/pricing/coverage.hpp"

namespace surmise::learn::pricing {

class Witnesses {
 public:
  bool empty() const { return count_ == 0; }
  std::size_t size() const { return count_; }
  void clear() { count_ = 0; }
  /// `binding` has values for so many variables.
  void add(const Binding& binding, std::size_t variables);

  /// Whether `literal`, the next after so many variables, holds under one of them.
  /// All those under which it does go
  /// to `heirs`, if given, with values for its new variables.
  bool survive(const space::Placed& literal, std::size_t variables, const CoverageTester& tester,
               join::Query& scratch, Witnesses* heirs);

 private:
  static constexpr std::size_t capacity = 8;
  std::array<Binding, capacity> bindings_;  ///< the most useful first
  std::size_t count_ = 0;
};

}  // namespace surmise::learn::pricing
