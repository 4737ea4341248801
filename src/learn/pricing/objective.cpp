#include "learn/pricing/objective.hpp"

#include <algorithm>
#include <bit>

#include "base/kernels.hpp"

namespace surmise::learn::pricing {
namespace {

// Following fatal points costs a bit for each and shows which literals and parts of a body remove
// none. Only costs that add up literal by literal make that worth knowing.
constexpr std::size_t most_followed_forbidden = 1024;

void add_place(HeadObjective& track, std::uint32_t number) {
  const std::size_t place = track.numbers.size();
  if (place % 64 == 0) track.filled.push_back(0);
  track.filled.back() |= std::uint64_t{1} << place % 64;
  track.numbers.push_back(number);
}

std::size_t end_part(HeadObjective& track) {
  track.numbers.resize(track.filled.size() * 64);
  return track.filled.size();
}

HeadObjective make_track(const Problem& problem, const space::Head& head,
                         std::span<const compile::WeightedRow> rows) {
  const compile::HeadPoints& points = problem.heads[head.form];
  const std::vector<compile::Effect>& effects = problem.conditions.effects;
  HeadObjective track{&head};
  std::vector<bool> followed(points.points.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const Point point : rows[row].points) {
      const std::optional<std::uint32_t> found = points.number_of(point);
      if (!found) continue;
      const std::uint32_t number = *found;
      if (effects[point].forbidden || !compile::is_instance(head, points.tuple(number))) continue;
      track.one_place_each &= track.rows.empty() || track.rows.back() != row;
      add_place(track, number);
      track.rows.push_back(row);
      track.worths.push_back(rows[row].worth);
      followed[number] = true;
    }
  }
  if (track.one_place_each && !track.worths.empty() && track.worths[0] < infinite_dual / (1 << 24) &&
      std::ranges::count(track.worths, track.worths[0]) == std::ssize(track.worths)) {
    track.even_worth = track.worths[0];
  }
  track.harmful_word = end_part(track);

  track.follows_forbidden = problem.task->bias.cost_model == task::CostModel::literals &&
                            points.forbidden->size() <= most_followed_forbidden && points.strict->size() == 0;
  std::vector<std::uint32_t> forbidden;
  for (std::uint32_t number = 0; number < points.points.size(); ++number) {
    const compile::Effect& effect = effects[points.points[number]];
    if ((effect.forbidden && !track.follows_forbidden) || !compile::is_instance(head, points.tuple(number)))
      continue;
    if (effect.forbidden) {
      forbidden.push_back(number);
    } else if (effect.harm != 0) {
      add_place(track, number);
    } else if (!followed[number]) {
      track.unfollowed.push_back(number);
    }
  }
  track.forbidden_word = end_part(track);
  for (const std::uint32_t number : forbidden) add_place(track, number);
  track.words = end_part(track);
  return track;
}

}  // namespace

Score HeadObjective::worth(std::span<const std::uint64_t> state) const {
  if (even_worth != 0) return even_worth * static_cast<Score>(base::count(state.first(harmful_word)));
  Score sum = 0;
  std::uint32_t last_stake = UINT32_MAX;
  for (std::size_t word = 0; word < harmful_word; ++word) {
    for (std::uint64_t left = state[word]; left != 0; left &= left - 1) {
      const std::size_t place = word * 64 + std::countr_zero(left);
      if (rows[place] != last_stake) sum += worths[place];
      if (sum >= infinite_dual) return infinite_dual;
      last_stake = rows[place];
    }
  }
  return sum;
}

Objective::Objective(const Problem& problem, std::span<const compile::WeightedRow> rows) {
  for (const space::Head* head : problem.useful_heads) tracks_.push_back(make_track(problem, *head, rows));
}

}  // namespace surmise::learn::pricing
