// The orderings of a task as comparisons of fixed answer sets, and weak constraints as columns of numbers.
//
// A weak constraint changes no answer set. It only gives each one a number, so on a pair of answer sets it
// comes to the difference of two numbers, whatever else is learned and at whichever level it stands.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "learn/conflict/bracket.hpp"
#include "learn/conflict/ground_context.hpp"
#include "space/rule.hpp"

namespace surmise::learn::preference {

/// By pair: the cost of its left answer set, less that of its right one.
using Differences = std::vector<ground::Weight>;

/// An answer set of each example of one ordering.
struct Pair {
  std::uint32_t left = 0;
  std::uint32_t right = 0;
  std::uint32_t ordering = 0;
  /// Whether the pair stands in the ordering's relation, if the difference is below, at or above zero.
  std::array<bool, 3> is_right{};

  bool is_right_at(ground::Weight difference) const {
    return is_right[difference < 0 ? 0 : difference == 0 ? 1 : 2];
  }
};

struct WeakLevel {
  std::int32_t priority = 0;
  bool is_learned = false;
  Differences given;  ///< by the task's own weak constraints
};

struct WeakColumn {
  space::CostedRule costed;  ///< at the lowest level of the modes
  Differences differences;
  std::vector<std::uint32_t> barred{};  ///< the levels at which `Bias::excluded` holds the rule
  bool follows_twin = false;            ///< The column before it has the same cost, differences and levels.
};

class Comparisons {
 public:
  /// Null if there are too many pairs. The task, the control and the parts of the runtime must outlive it.
  static std::unique_ptr<Comparisons> make(const task::Task& task, const Control& control,
                                           const base::Runtime& runtime);

  const task::Task& task() const { return task_; }
  /// Those of one ordering stand together. An ordering of an example that no answer set fits has none.
  const std::vector<Pair>& pairs() const { return pairs_; }
  /// From the highest down.
  const std::vector<WeakLevel>& levels() const { return levels_; }
  /// Whether more than their order tells the levels apart: the task's own weak constraints, or an excluded
  /// rule.
  bool has_distinct_levels() const { return has_given_costs_ || !task_.bias.excluded.empty(); }
  bool may_stand(std::size_t column, std::size_t level) const {
    return levels_[level].is_learned && std::ranges::count(columns_[column].barred, level) == 0;
  }
  /// By rising cost. Rules that make no difference to any pair are left out.
  const std::vector<WeakColumn>& columns() const { return columns_; }

  /// Adds the rules that cost at most so much to the columns, whose indices stay. Returns the work done.
  Work list_up_to(Score cost);
  /// No rule that may make a difference and is not listed costs less.
  Score least_unlisted() const { return least_unlisted_; }
  /// The column's rule at one of `levels()`.
  space::CostedRule rule_at(const WeakColumn& column, std::size_t level) const;

 private:
  struct AnswerSet {
    const conflict::GroundContext* context;
    conflict::Bracket atoms;
  };
  class Lister;

  Comparisons(const task::Task& task, const Control& control, const base::Runtime& runtime);
  bool add_pairs();
  bool add_answer_sets(std::size_t example);
  void add_levels();
  Differences differences_of(const std::vector<ground::Weight>& costs) const;

  const task::Task& task_;
  const Control& control_;
  base::Runtime runtime_;
  conflict::Catalog catalog_;
  conflict::GroundContexts contexts_;
  std::vector<AnswerSet> answer_sets_;
  std::vector<Pair> pairs_;
  std::vector<WeakLevel> levels_;
  bool has_given_costs_ = false;
  std::vector<WeakColumn> columns_;
  Score least_unlisted_ = 0;
};

}  // namespace surmise::learn::preference
