// `reader_costs` bounds what a hypothesis must spend on using its definitions. A definition whose atoms no
// example observes makes a difference only through another rule that reads them, so it can cost at most the
// score in question less the cheapest such reader. If no definition is observed, some reader must be a target
// rule. Where an example is negative, a definition need not have a reader, since it can act by leaving no
// answer set.
//
// If no learned predicate may stand under `not`, a reader applies only once another rule has derived what it
// reads. A hypothesis that is not plain in effect then has at least two rules, so each leaves room for the
// cheapest.
#pragma once

#include <vector>

#include "learn/invention/rule_lists.hpp"

namespace surmise::learn::invention {

/// Lower bounds on the cost of rules that read learned predicates. A bound is `infinity` if there is no such
/// rule.
struct ReaderCosts {
  Score target = infinity;          ///< of a useful target rule
  std::vector<Score> by_head_form;  ///< of any rule that can read what that form derives
  /// The least that the other rules cost, beside any one rule of a hypothesis that is not plain.
  Score partner = 0;

  bool has_target_rules() const { return target != infinity; }
};

ReaderCosts least_reader_costs(SearchContext& context);

}  // namespace surmise::learn::invention
