// With the other levels fixed, a further rule at one level changes only the pairs that the levels above leave
// tied.
#include "learn/preference/descent.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn::preference {

Score PreferenceDescent::cost_of(const Placements& rules) const {
  Score cost = 0;
  for (const Placement& rule : rules) cost += comparisons_.columns()[rule.column].costed.cost;
  return cost;
}

std::vector<Differences> PreferenceDescent::sums_of(const Placements& rules) const {
  std::vector<Differences> sums;
  for (const WeakLevel& level : comparisons_.levels()) sums.push_back(level.given);
  for (const Placement& rule : rules) {
    Differences& sum = sums[rule.level];
    const Differences& added = comparisons_.columns()[rule.column].differences;
    std::transform(sum.begin(), sum.end(), added.begin(), sum.begin(), std::plus());
  }
  return sums;
}

/// Replaces `best` if the rules, as they are or with one more, score less.
void PreferenceDescent::try_additions(const Placements& rules, Scored& best) {
  const std::vector<WeakColumn>& columns = comparisons_.columns();
  const std::vector<Differences> sums = sums_of(rules);
  const std::size_t pairs = comparisons_.pairs().size();
  // For each level, the first difference below it that is not zero.
  std::vector<Differences> below(sums.size(), Differences(pairs));
  for (std::size_t level = sums.size(); level-- > 1;)
    std::transform(sums[level].begin(), sums[level].end(), below[level].begin(), below[level - 1].begin(),
                   [](auto own, auto lower) { return own != 0 ? own : lower; });
  steps_ += static_cast<Work>(pairs * (sums.size() + rules.size()));

  const Score cost = cost_of(rules);
  const Score room = comparisons_.task().bias.max_cost.value_or(infinity) - cost;
  if (room < 0) return;
  std::vector<std::uint32_t> tied(pairs);
  std::iota(tied.begin(), tied.end(), 0);
  Score fixed = cost;
  for (std::uint32_t level = 0; level < sums.size(); ++level) {
    const Differences& sum = sums[level];
    for (std::uint32_t index = 0; index < columns.size() && comparisons_.levels()[level].is_learned;
         ++index) {
      const WeakColumn& column = columns[index];
      const Score enough = best.score - fixed - column.costed.cost;
      if (enough <= 0 || column.costed.cost > room) break;
      const auto difference_of = [&](std::uint32_t pair) {
        const ground::Weight own = sum[pair] + column.differences[pair];
        return own != 0 ? own : below[level][pair];
      };
      const Score loss = settle(comparisons_, tied, difference_of, nullptr, enough, steps_);
      if (loss >= enough || !comparisons_.may_stand(index, level) ||
          std::ranges::count(rules, Placement{index, level}) != 0)
        continue;
      best = {rules, fixed + column.costed.cost + loss};
      best.rules.push_back({index, level});
    }
    budget_.check();
    std::vector<std::uint32_t> still_tied;
    const auto own = [&](std::uint32_t pair) { return sum[pair]; };
    fixed = capped_sum(fixed, settle(comparisons_, tied, own, level + 1 < sums.size() ? &still_tied : nullptr,
                                     infinity, steps_));
    tied = std::move(still_tied);
  }
  if (fixed < best.score) best = {rules, fixed};
}

/// Tries to exchange one rule or, after the last, to add one.
void PreferenceDescent::step() {
  Placements rules = current_.rules;
  if (next_exchange_ < rules.size()) rules.erase(rules.begin() + static_cast<std::ptrdiff_t>(next_exchange_));
  const Score before = current_.score;
  try_additions(rules, current_);
  next_exchange_ = current_.score < before ? 0 : next_exchange_ + 1;
  if (current_.score < best_.score) on_better_(current_.rules, current_.score);
  if (current_.score <= best_.score) best_ = current_;
  if (next_exchange_ > current_.rules.size()) restart();
}

void PreferenceDescent::restart() {
  Placements rules = best_.rules;
  for (std::size_t dropped = dice_() % 4; dropped > 0 && !rules.empty(); --dropped)
    rules.erase(rules.begin() + static_cast<std::ptrdiff_t>(dice_() % rules.size()));
  // A whole level moves too, which makes room above or below it.
  const std::vector<WeakLevel>& levels = comparisons_.levels();
  const auto draw_level = [&] { return static_cast<std::uint32_t>(dice_() % levels.size()); };
  if (const std::uint32_t one = draw_level(), other = draw_level();
      levels[one].is_learned && levels[other].is_learned) {
    for (Placement& rule : rules)
      rule.level = rule.level == one ? other : rule.level == other ? one : rule.level;
  }
  // Of two columns that are drawn, the cheaper is more likely to be of use.
  const auto draw_column = [&] {
    return static_cast<std::uint32_t>(dice_() % comparisons_.columns().size());
  };
  const Placement forced{std::min({draw_column(), draw_column()}), draw_level()};
  if (std::ranges::count(rules, forced) == 0) rules.push_back(forced);
  std::erase_if(rules,
                [&](const Placement& rule) { return !comparisons_.may_stand(rule.column, rule.level); });
  current_ = {std::move(rules), infinity};
  next_exchange_ = current_.rules.size();
}

void PreferenceDescent::catch_up(Work allowed) {
  while (steps_ / pairs_per_work < allowed && !comparisons_.columns().empty()) step();
}

}  // namespace surmise::learn::preference
