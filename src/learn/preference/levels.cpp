// Most hypotheses fail within a few pairs, so the last rule of a level is added to the sums pair by pair.
#include "learn/preference/levels.hpp"

#include <numeric>

namespace surmise::learn::preference {

LevelSearch::LevelSearch(const Comparisons& comparisons, Listener listener, const Control& control)
    : comparisons_(comparisons),
      listener_(std::move(listener)),
      control_(control),
      tied_(comparisons.levels().size() + 1) {
  tied_.front().resize(comparisons.pairs().size());
  std::iota(tied_.front().begin(), tied_.front().end(), 0);
}

void LevelSearch::exhaust(Score cost) {
  cost_ = cost;
  best_score_ = listener_.best_score();
  open({0, tied_.front(), 0}, cost);
  listener_.on_work(1 + std::exchange(steps_, 0) / pairs_per_work);
}

void LevelSearch::count_steps() {
  if (steps_ < control_.tuning().preference_turn * pairs_per_work) return;
  listener_.on_work(std::exchange(steps_, 0) / pairs_per_work);
  best_score_ = listener_.best_score();
}

void LevelSearch::open(const Frame& frame, Score cost_left) {
  const WeakLevel& level = comparisons_.levels()[frame.level];
  if (level.is_learned && cost_left > 0) extend(frame, level.given, 0, cost_left);
  if (level.is_learned && cost_left > 0 && !comparisons_.has_distinct_levels() &&
      local_.use(Technique::level_symmetry))
    return;
  close(
      frame, [&](std::uint32_t pair) { return level.given[pair]; }, cost_left);
}

void LevelSearch::extend(const Frame& frame, const Differences& sums, std::size_t first, Score cost_left) {
  const std::vector<WeakColumn>& columns = comparisons_.columns();
  for (std::size_t index = first; index < columns.size() && cost_ + frame.loss < best_score_; ++index) {
    const WeakColumn& column = columns[index];
    const Score rest = cost_left - column.costed.cost;
    if (rest < 0) return;
    if (!comparisons_.may_stand(index, frame.level)) continue;
    if (column.follows_twin && index != first && local_.use(Technique::twin_columns)) continue;
    placed_.push_back({static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(frame.level)});
    close(
        frame, [&](std::uint32_t pair) { return sums[pair] + column.differences[pair]; }, rest);
    if (rest >= column.costed.cost) {
      if (sums_.size() < placed_.size()) sums_.resize(placed_.size(), Differences(sums.size()));
      Differences& more = sums_[placed_.size() - 1];
      for (const std::uint32_t pair : frame.tied) more[pair] = sums[pair] + column.differences[pair];
      steps_ += std::ssize(frame.tied) / 2;
      extend(frame, more, index + 1, rest);
    }
    placed_.pop_back();
  }
}

template <class DifferenceOf>
void LevelSearch::close(const Frame& frame, const DifferenceOf& difference_of, Score cost_left) {
  count_steps();
  const bool is_last = frame.level + 1 == comparisons_.levels().size() ||
                       (cost_left == 0 && !comparisons_.has_distinct_levels());
  if (is_last && cost_left > 0) return;
  std::vector<std::uint32_t>& tied = tied_[frame.level + 1];
  tied.clear();
  const Score enough = best_score_ - cost_ - frame.loss;
  const Score loss =
      settle(comparisons_, frame.tied, difference_of, is_last ? nullptr : &tied, enough, steps_);
  if (loss >= enough) return;
  if (!is_last) return open({frame.level + 1, tied, frame.loss + loss}, cost_left);
  listener_.on_better(placed_, cost_ + frame.loss + loss);
  best_score_ = listener_.best_score();
}

}  // namespace surmise::learn::preference
