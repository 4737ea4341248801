// Gives a place to each point that a head can derive and that pricing has to follow.
#include "learn/pricing/objective.hpp"

#include <algorithm>
#include <bit>

#include "base/kernels.hpp"

namespace surmise::learn::pricing {
namespace {

void add_place(HeadObjective& objective, std::uint32_t number) {
  const std::size_t place = objective.numbers.size();
  if (place % 64 == 0) objective.filled.push_back(0);
  objective.filled.back() |= std::uint64_t{1} << place % 64;
  objective.numbers.push_back(number);
}

std::size_t end_segment(HeadObjective& objective) {
  objective.numbers.resize(objective.filled.size() * 64);
  return objective.filled.size();
}

HeadObjective lay_out(const Problem& problem, const space::Head& head,
                      std::span<const compile::WeightedRow> rows) {
  const compile::HeadPoints& points = problem.heads[head.form];
  const std::vector<compile::Effect>& effects = problem.conditions.effects;
  HeadObjective objective{&head};
  std::vector<bool> followed(points.points.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const Point point : rows[row].points) {
      const std::optional<std::uint32_t> found = points.number_of(point);
      if (!found) continue;
      const std::uint32_t number = *found;
      if (effects[point].forbidden || !compile::is_instance(head, points.tuple(number))) continue;
      objective.one_place_each &= objective.rows.empty() || objective.rows.back() != row;
      add_place(objective, number);
      objective.rows.push_back(row);
      objective.duals.push_back(rows[row].value);
      followed[number] = true;
    }
  }
  // The uniform value is multiplied by a count of places, so it has to leave room for that.
  if (objective.one_place_each && !objective.duals.empty() &&
      objective.duals[0] < infinite_dual / (1 << 24) &&
      std::ranges::count(objective.duals, objective.duals[0]) == std::ssize(objective.duals)) {
    objective.uniform_dual = objective.duals[0];
  }
  objective.harmful_word = end_segment(objective);

  // Following the forbidden points shows which literals remove none of them, which is of use only where costs
  // add up literal by literal.
  const std::size_t most_forbidden =
      problem.tuning().most_followed_forbidden * (problem.has_joins ? 1 : problem.tuning().joinless_factor);
  objective.follows_forbidden = problem.task.bias.cost_model == task::CostModel::literals &&
                                points.forbidden->size() <= most_forbidden && points.strict->size() == 0;
  std::vector<std::uint32_t> forbidden;
  for (std::uint32_t number = 0; number < points.points.size(); ++number) {
    const compile::Effect& effect = effects[points.points[number]];
    if ((effect.forbidden && !objective.follows_forbidden) ||
        !compile::is_instance(head, points.tuple(number)))
      continue;
    if (effect.forbidden) {
      forbidden.push_back(number);
    } else if (effect.harm != 0) {
      add_place(objective, number);
    } else if (!followed[number]) {
      objective.unfollowed.push_back(number);
    }
  }
  objective.forbidden_word = end_segment(objective);
  for (const std::uint32_t number : forbidden) add_place(objective, number);
  objective.words = end_segment(objective);
  return objective;
}

}  // namespace

Score HeadObjective::dual_value(std::span<const std::uint64_t> state) const {
  if (uniform_dual != 0) return uniform_dual * static_cast<Score>(base::count(state.first(harmful_word)));
  Score sum = 0;
  std::uint32_t last_row = UINT32_MAX;
  for (std::size_t word = 0; word < harmful_word; ++word) {
    for (std::uint64_t left = state[word]; left != 0; left &= left - 1) {
      const std::size_t place = word * 64 + std::countr_zero(left);
      if (rows[place] != last_row) sum += duals[place];
      if (sum >= infinite_dual) return infinite_dual;
      last_row = rows[place];
    }
  }
  return sum;
}

Objective::Objective(const Problem& problem, std::span<const compile::WeightedRow> rows) {
  for (const space::Head* head : problem.useful_heads) heads_.push_back(lay_out(problem, *head, rows));
}

}  // namespace surmise::learn::pricing
