#include "learn/cover/pool.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>

namespace surmise::learn {
namespace {

/// Writes a SelectionProblem. Each stray with a penalty that a candidate derives becomes a point with
/// a goal of its own.
class Setup {
 public:
  explicit Setup(const Problem& problem) : problem_(problem), goals_(problem.conditions.open_goals) {
    selection_.point_count = problem.conditions.point_count;
  }

  void add(Score cost, const Footprint& footprint, bool counted) {
    std::span<const Point> derives = footprint.points;
    if (!footprint.strays.empty()) {
      std::vector<Point>& points = owned_.emplace_back(footprint.points);
      for (const Stray& stray : footprint.strays) points.push_back(point_of(stray));
      std::sort(points.begin() + std::ssize(footprint.points), points.end());
      points.erase(std::unique(points.begin(), points.end()), points.end());
      derives = points;
    }
    selection_.candidates.push_back({cost, derives, counted});
    size_ += static_cast<Work>(derives.size() + footprint.strays.size() * 8);
  }

  void add_choices() {
    for (const Point& choice : problem_.choices) selection_.candidates.push_back({0, {&choice, 1}});
  }

  void add_given(Score cost, Footprint footprint) {
    given_ = std::move(footprint);
    given_.points.push_back(problem_.given_point);
    add(cost, given_, false);
    goals_.push_back({problem_.given_gate});
  }

  SelectionProblem& finish() {
    selection_.circuit = circuit_ ? &*circuit_ : &problem_.conditions.circuit;
    selection_.goals = goals_;
    return selection_;
  }

  Work size() const { return size_ + static_cast<Work>(goals_.size() * 4); }

 private:
  Point point_of(const Stray& stray) {
    const std::array key{stray.world, static_cast<Value>(stray.atom)};
    const Point point = static_cast<Point>(problem_.conditions.point_count) + strays_.insert(key.data());
    if (point < selection_.point_count) return point;
    ++selection_.point_count;
    if (!circuit_) circuit_ = problem_.conditions.circuit;
    const Gate unchosen =
        stray.choice == Conditions::nowhere ? Gate::never : circuit_->derived(stray.choice, false);
    goals_.push_back({circuit_->any(std::array{unchosen, circuit_->derived(point, false)}), stray.penalty});
    return point;
  }

  const Problem& problem_;
  SelectionProblem selection_;
  std::vector<Goal> goals_;
  std::optional<Circuit> circuit_;
  TupleMap strays_{2};
  std::deque<std::vector<Point>> owned_;
  Footprint given_;
  Work size_ = 0;
};

}  // namespace

Score Footing::cost() const {
  Score sum = 0;
  for (const Found& rule : rules) sum += rule->cost;
  return sum;
}

Pool::Pool(const Problem& problem, const Needs& needs, const Footing& footing)
    : problem_(problem), needs_(needs), footing_(footing), met_(needs.size()), unmet_(needs.size()) {
  std::iota(unmet_.begin(), unmet_.end(), 0);
  meet(footing.footprint);
  keep_unmet();
  open_ = unmet_;
}

void Pool::meet(const Footprint& footprint) {
  if (!unmet_.empty()) needs_.for_each_met(footprint, [&](Need need) { met_[need] = true; });
}

void Pool::keep_unmet() {
  std::erase_if(unmet_, [&](Need need) { return met_[need]; });
}

bool Pool::add(std::span<const Found> rules) {
  bool changed = false;
  for (const Found& rule : rules) {
    if (!store_.add(rule)) continue;
    changed = true;
    meet(rule->footprint);
  }
  if (changed) keep_unmet();
  return changed;
}

bool Pool::select(Score below, std::int64_t effort, Record& record, const base::Runtime& runtime,
                  Work& work) {
  if (!unmet_.empty()) return true;
  Setup setup(problem_);
  std::vector<Found> offered;
  for (const Found& rule : rules()) {
    if (footing_.cost() + rule->cost < below) offered.push_back(rule);
  }
  std::ranges::sort(offered, comes_before);
  for (const Found& rule : offered) setup.add(rule->cost, rule->footprint, rule->interacts);
  setup.add_choices();
  if (!footing_.rules.empty()) setup.add_given(footing_.cost(), footing_.footprint);

  const task::Bias& bias = problem_.task->bias;
  SelectionProblem& selection = setup.finish();
  selection.effort = effort;
  for (std::size_t i = 0; i < offered.size(); ++i) {
    if (std::ranges::binary_search(selected_, offered[i])) selection.hint.push_back(i);
  }
  if (below != endless) selection.below = below;
  if (bias.max_cost) selection.max_cost = *bias.max_cost;
  if (bias.max_interacting_rules != task::unlimited && footing_.vocabulary) {
    selection.max_counted =
        bias.max_interacting_rules -
        std::ranges::count_if(footing_.rules, [](const Found& rule) { return rule->interacts; });
  }
  const auto take = [&](const Selection& better) {
    std::vector<Found> chosen = footing_.rules;
    selected_points_.clear();
    for (const std::size_t i : better.chosen) {
      if (i >= offered.size()) continue;
      chosen.push_back(offered[i]);
      selected_points_.insert(selected_points_.end(), offered[i]->footprint.points.begin(),
                              offered[i]->footprint.points.end());
    }
    std::ranges::sort(selected_points_);
    selected_ = chosen;
    std::ranges::sort(selected_);
    record.improve(std::move(chosen), better.score);
  };
  // Selections on the way depend on thread timing, so they count only if the search is cut short.
  std::optional<Selection> latest;
  try {
    const SelectionOutcome outcome =
        learn::select(selection, runtime, [&](const Selection& better) { latest = better; });
    if (outcome.best) take(*outcome.best);
    work += setup.size() + (outcome.proved ? 0 : effort * (500 + setup.size() / 32));
    return outcome.proved;
  } catch (const base::Interrupted&) {
    if (latest) take(*latest);
    throw;
  }
}

}  // namespace surmise::learn
