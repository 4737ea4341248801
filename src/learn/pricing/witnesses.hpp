// `witnesses` caches the bindings under which a rule derives something forbidden. Most rules are too general,
// and for the same reason as their parent. If a witness of the parent can be extended to satisfy the new
// literal, it is a witness of the child, which is then dismissed by a single lookup. A witness that is found
// for a child also satisfies the parent's shorter body, and so serves the child's siblings. A cached witness
// is always a true one, so the cache changes only how soon a rule is dismissed.
#pragma once

#include <array>

#include "learn/pricing/coverage.hpp"

namespace surmise::learn::pricing {

class Witnesses {
 public:
  bool empty() const { return count_ == 0; }
  std::size_t size() const { return count_; }
  void clear() { count_ = 0; }
  /// Keeps a binding of the first `variables` variables, unless it has a computed value that no table holds.
  void add(const Binding& binding, std::size_t variables);

  /// Whether `literal`, which follows a body with `variables` variables, holds under one of the witnesses. If
  /// `heirs` is given, each witness under which it holds is added there, with values for its new variables.
  bool survive(const space::Placed& literal, std::size_t variables, const CoverageTester& tester,
               join::Query& scratch, Witnesses* heirs);

 private:
  /// Every child tries them all, so a few are better than many.
  static constexpr std::size_t capacity = 8;
  std::array<Binding, capacity> bindings_;  ///< the most useful first
  std::size_t count_ = 0;
};

}  // namespace surmise::learn::pricing
