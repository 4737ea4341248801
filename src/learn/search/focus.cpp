#include "learn/search/focus.hpp"

#include <algorithm>
#include <bit>

#include "base/kernels.hpp"

namespace surmise::learn {
namespace {

// Following fatal points costs a bit for each and shows which literals and parts of a body remove
// none. Only costs that add up literal by literal make that worth knowing.
constexpr std::size_t most_followed_fatal = 1024;

void add_place(Track& track, std::uint32_t number) {
  const std::size_t place = track.numbers.size();
  if (place % 64 == 0) track.filled.push_back(0);
  track.filled.back() |= std::uint64_t{1} << place % 64;
  track.numbers.push_back(number);
}

std::size_t end_part(Track& track) {
  track.numbers.resize(track.filled.size() * 64);
  return track.filled.size();
}

Track make_track(const Problem& problem, const space::Head& head, std::span<const Stake> stakes) {
  const HeadPoints& points = problem.heads[head.form];
  const std::vector<Effect>& effects = problem.conditions.effects;
  Track track{&head};
  std::vector<bool> followed(points.points.size());
  for (std::uint32_t stake = 0; stake < stakes.size(); ++stake) {
    for (const Point point : stakes[stake].points) {
      const std::optional<std::uint32_t> found = points.number_of(point);
      if (!found) continue;
      const std::uint32_t number = *found;
      if (effects[point].fatal || !is_instance(head, points.tuple(number))) continue;
      track.one_place_each &= track.stakes.empty() || track.stakes.back() != stake;
      add_place(track, number);
      track.stakes.push_back(stake);
      track.worths.push_back(stakes[stake].worth);
      followed[number] = true;
    }
  }
  if (track.one_place_each && !track.worths.empty() && track.worths[0] < priceless / (1 << 24) &&
      std::ranges::count(track.worths, track.worths[0]) == std::ssize(track.worths)) {
    track.even_worth = track.worths[0];
  }
  track.harmful_word = end_part(track);

  track.follows_fatal = problem.task->bias.cost_model == task::CostModel::literals &&
                        points.fatal->size() <= most_followed_fatal && points.strict->size() == 0;
  std::vector<std::uint32_t> fatal;
  for (std::uint32_t number = 0; number < points.points.size(); ++number) {
    const Effect& effect = effects[points.points[number]];
    if ((effect.fatal && !track.follows_fatal) || !is_instance(head, points.tuple(number))) continue;
    if (effect.fatal) {
      fatal.push_back(number);
    } else if (effect.harm != 0) {
      add_place(track, number);
    } else if (!followed[number]) {
      track.unfollowed.push_back(number);
    }
  }
  track.fatal_word = end_part(track);
  for (const std::uint32_t number : fatal) add_place(track, number);
  track.words = end_part(track);
  return track;
}

}  // namespace

Score Track::worth(std::span<const std::uint64_t> state) const {
  if (even_worth != 0) return even_worth * static_cast<Score>(base::count(state.first(harmful_word)));
  Score sum = 0;
  std::uint32_t last_stake = UINT32_MAX;
  for (std::size_t word = 0; word < harmful_word; ++word) {
    for (std::uint64_t left = state[word]; left != 0; left &= left - 1) {
      const std::size_t place = word * 64 + std::countr_zero(left);
      if (stakes[place] != last_stake) sum += worths[place];
      if (sum >= priceless) return priceless;
      last_stake = stakes[place];
    }
  }
  return sum;
}

Focus::Focus(const Problem& problem, std::span<const Stake> stakes) {
  for (const space::Head* head : problem.useful_heads) tracks_.push_back(make_track(problem, *head, stakes));
}

}  // namespace surmise::learn
