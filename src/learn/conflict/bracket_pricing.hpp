// Pricing for the conflict-driven search: one walk of the space, for the rules that the examples do not rule
// out. Nothing is grounded for it. A *point* is a learnable atom in one example, and outlook.hpp says when a
// point is forbidden, helps or harms. Three questions are put to each partial rule, each by a join.
//
// `fatal_rules`: a rule whose body certainly holds at a forbidden point fails that example in every
// hypothesis. The penalties of such examples are its *loss*. A rule is left out if one of them is hard, or if
// its cost and its loss reach the best score so far. Its extensions are still walked.
//
// `idle_rules`: a rule whose body cannot hold at any point that helps is dropped with all its extensions.
// Taking it out of a hypothesis leaves each positive example a fitting answer set, and gives no negative
// example a new one, since a new one would have to violate the rule.
//
// `harmless_rules`: a rule whose body cannot hold at any point that harms can stand in for each of its
// extensions. It supports whatever they support, by fewer literals and so on no new loop, and whatever more
// it derives leaves the positive examples covered. So the extensions that cost no less are dropped. A
// negative example could gain an answer set by the further atoms, so with one the rule must be a constraint.
//
// A choice rule is fatal where an instance certainly violates its bounds. It helps where one of its atoms may
// hold and is not founded, or where its bounds may take an answer set away. It harms only by its bounds. A
// weak constraint helps wherever its body may hold in an example of an ordering, and is never harmless. An
// example of a cautious ordering counts as a positive and as a negative one.
//
// The last two need the outlook of every example, and are off for a task that has only some at hand. They are
// off too under a final cost that is not monotone, where a rule may be wanted for its traits alone.
#pragma once

#include <array>
#include <vector>

#include "learn/conflict/body.hpp"
#include "learn/conflict/outlook.hpp"
#include "space/parallel_walk.hpp"

namespace surmise::learn::conflict {

struct PricedRule {
  space::CostedRule costed;
  Score loss = 0;
  friend auto operator<=>(const PricedRule&, const PricedRule&) = default;
};

struct Prices {
  std::vector<PricedRule> rules;  ///< by rising cost
  /// By head of the grammar: no rule that the walk has not reached, and that a best hypothesis may need,
  /// costs less.
  std::vector<Score> beyond;
  Work work = 0;
};

class BracketPricer {
 public:
  /// All that it is given must outlive it.
  BracketPricer(const space::Grammar& grammar, const Catalog& catalog, std::span<const Outlook> outlooks,
                const Control& control, const base::Runtime& runtime);

  /// The rules that cost less than `below`, for hypotheses that score less than `best_score`.
  Prices price(Score below, Score best_score);

 private:
  class Walker;

  /// A row of a head's table, under the outlook of one example.
  struct Point {
    std::uint32_t outlook;
    std::uint32_t row;
  };
  enum Question : std::uint8_t { fatal, helping, harming };
  /// For each question, the points that it is about, by outlook.
  using Points = std::array<std::vector<Point>, 3>;

  Points points_of(const space::Head& head) const;

  const space::Grammar& grammar_;
  const Catalog& catalog_;
  std::span<const Outlook> outlooks_;
  const Control& control_;
  base::Runtime runtime_;
  bool may_drop_rules_;
  bool has_negatives_;          ///< Some example gains by the loss of an answer set.
  std::vector<Points> points_;  ///< by head
  space::ParallelWalk walk_;
  Work last_work_ = 0;
};

}  // namespace surmise::learn::conflict
