// Keeps track of the rows that the columns meet, and states the columns as a problem of selection.
#include "learn/master/restricted_master.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>

#include "learn/select/select.hpp"

namespace surmise::learn::master {
namespace {

using compile::Circuit;
using compile::Gate;
using compile::Goal;
using join::Value;

/// Writes a SelectionProblem. Each false positive that a candidate derives becomes a point, with a goal of
/// its own that carries its penalty.
class SelectionWriter {
 public:
  explicit SelectionWriter(const Problem& problem)
      : problem_(problem), goals_(problem.conditions.open_goals) {
    selection_.point_count = problem.conditions.point_count;
  }

  void add(Score cost, const pricing::Coverage& coverage, bool counted) {
    std::span<const Point> derives = coverage.points;
    if (!coverage.false_positives.empty()) {
      std::vector<Point>& points = owned_.emplace_back(coverage.points);
      for (const pricing::FalsePositive& wrong : coverage.false_positives) points.push_back(point_of(wrong));
      std::sort(points.begin() + std::ssize(coverage.points), points.end());
      points.erase(std::unique(points.begin(), points.end()), points.end());
      derives = points;
    }
    selection_.candidates.push_back({cost, derives, counted});
    size_ +=
        std::ssize(derives) + problem_.tuning().work.false_positive * std::ssize(coverage.false_positives);
  }

  void add_choices() {
    for (const Point& choice : problem_.choices) selection_.candidates.push_back({0, {&choice, 1}});
  }

  void add_given(Score cost, pricing::Coverage coverage) {
    given_ = std::move(coverage);
    given_.points.push_back(problem_.given_point);
    add(cost, given_, false);
    goals_.push_back({problem_.given_gate});
  }

  select::SelectionProblem& finish() {
    selection_.circuit = circuit_ ? &*circuit_ : &problem_.conditions.circuit;
    selection_.goals = goals_;
    return selection_;
  }

  Work size() const { return size_ + problem_.tuning().work.tuple * std::ssize(goals_); }

 private:
  Point point_of(const pricing::FalsePositive& wrong) {
    const std::array key{wrong.world, static_cast<Value>(wrong.atom)};
    const Point point =
        static_cast<Point>(problem_.conditions.point_count) + false_positives_.insert(key.data());
    if (point < selection_.point_count) return point;
    ++selection_.point_count;
    if (!circuit_) circuit_ = problem_.conditions.circuit;
    const Gate unchosen =
        wrong.choice == compile::Conditions::nowhere ? Gate::never : circuit_->derived(wrong.choice, false);
    goals_.push_back({circuit_->any(std::array{unchosen, circuit_->derived(point, false)}), wrong.penalty});
    return point;
  }

  const Problem& problem_;
  select::SelectionProblem selection_;
  std::vector<Goal> goals_;
  std::optional<Circuit> circuit_;
  join::TupleMap false_positives_{2};
  std::deque<std::vector<Point>> owned_;
  pricing::Coverage given_;
  Work size_ = 0;
};

}  // namespace

Score FixedRules::cost() const {
  Score sum = 0;
  for (const ColumnPtr& rule : rules) sum += rule->cost;
  return sum;
}

RestrictedMaster::RestrictedMaster(SearchContext& context, const FixedRules& fixed)
    : context_(context),
      fixed_(fixed),
      store_(context.problem.control),
      is_met_(context.rows.size()),
      unmet_(context.rows.size()) {
  std::iota(unmet_.begin(), unmet_.end(), 0);
  meet(fixed.coverage);
  drop_met_rows();
  open_ = unmet_;
}

void RestrictedMaster::meet(const pricing::Coverage& coverage) {
  if (!unmet_.empty()) context_.rows.for_each_met(coverage, [&](RowId row) { is_met_[row] = true; });
}

void RestrictedMaster::drop_met_rows() {
  std::erase_if(unmet_, [&](RowId row) { return is_met_[row]; });
}

bool RestrictedMaster::add(std::span<const ColumnPtr> columns) {
  bool changed = false;
  for (const ColumnPtr& column : columns) {
    if (!store_.add(column)) continue;
    changed = true;
    meet(column->coverage);
  }
  if (changed) drop_met_rows();
  return changed;
}

bool RestrictedMaster::select(Score below, std::int64_t effort, Work& work) {
  if (!unmet_.empty()) return true;
  const Problem& problem = context_.problem;
  const Control::Timer timer(problem.control, Phase::selection);
  SelectionWriter writer(problem);
  std::vector<ColumnPtr> offered;
  for (const ColumnPtr& rule : columns()) {
    if (fixed_.cost() + rule->cost < below) offered.push_back(rule);
  }
  std::ranges::sort(offered, pricing::comes_before);
  for (const ColumnPtr& rule : offered) writer.add(rule->cost, rule->coverage, rule->interacts);
  writer.add_choices();
  if (!fixed_.rules.empty()) writer.add_given(fixed_.cost(), fixed_.coverage);

  const task::Bias& bias = problem.task.bias;
  select::SelectionProblem& selection = writer.finish();
  selection.effort = effort;
  for (std::size_t i = 0; i < offered.size(); ++i) {
    if (std::ranges::binary_search(selected_, offered[i])) selection.hint.push_back(i);
  }
  if (below != infinity) selection.below = below;
  if (bias.max_cost) selection.max_cost = *bias.max_cost;
  if (bias.max_interacting_rules != task::unlimited && fixed_.vocabulary) {
    selection.max_counted =
        bias.max_interacting_rules -
        std::ranges::count_if(fixed_.rules, [](const ColumnPtr& rule) { return rule->interacts; });
  }
  const auto take = [&](const select::Selection& better) {
    std::vector<ColumnPtr> chosen = fixed_.rules;
    selected_points_.clear();
    for (const std::size_t i : better.chosen) {
      if (i >= offered.size()) continue;
      chosen.push_back(offered[i]);
      selected_points_.insert(selected_points_.end(), offered[i]->coverage.points.begin(),
                              offered[i]->coverage.points.end());
    }
    std::ranges::sort(selected_points_);
    selected_ = chosen;
    std::ranges::sort(selected_);
    context_.upper.improve(std::move(chosen), better.score);
  };
  // Selections on the way depend on thread timing, so they count only if the search is cut short.
  std::optional<select::Selection> latest;
  try {
    const select::SelectionOutcome outcome =
        select::best_selection(selection, problem.control, context_.runtime,
                               [&](const select::Selection& better) { latest = better; });
    if (outcome.best) take(*outcome.best);
    // A selection that ends in a proof has mostly ended in its reductions. One that does not has used all its
    // effort, and each of its steps reads a part of the instance.
    const Work step = problem.tuning().work.selection_step +
                      writer.size() / problem.tuning().work.selection_steps_per_reading;
    work += timer.charge(writer.size() + (outcome.proved ? 0 : effort * step));
    return outcome.proved;
  } catch (...) {
    if (latest) take(*latest);
    throw;
  }
}

}  // namespace surmise::learn::master
