// Two constraints may help only together, so the beam goes one step past the last that gained.
#include "learn/generate/cover.hpp"

#include <algorithm>
#include <tuple>

#include "base/hash.hpp"

namespace surmise::learn::generate {

void ConstraintCover::clear() {
  groups_.clear();
  fitting_.clear();
  constraints_.clear();
  violated_.clear();
  hashes_.clear();
}

void ConstraintCover::add_examples(Score if_some, Score if_none) {
  groups_.push_back({if_some, if_none, fitting_.size()});
}

void ConstraintCover::add_fitting(std::size_t lane, Word worlds) {
  if (worlds != 0) fitting_.emplace_back(lane, worlds);
  groups_.back().end = fitting_.size();
}

void ConstraintCover::add_constraint(std::uint32_t constraint, Score cost, std::span<const Word> violated) {
  steps_ += std::ssize(violated);
  if (std::ranges::count(violated, 0) == std::ssize(violated) ||
      !hashes_.insert(base::RangeHash()(violated)).second)
    return;
  constraints_.push_back({constraint, cost});
  violated_.insert(violated_.end(), violated.begin(), violated.end());
}

/// The penalties once those worlds are gone, or a part of them that is at least `enough`.
Score ConstraintCover::loss_of(const Word* gone, const Word* also_gone, Score enough) {
  Score loss = 0;
  std::size_t first = 0;
  for (auto group = groups_.begin(); group != groups_.end() && loss < enough; first = group++->end) {
    Word left = 0;
    for (std::size_t i = first; i < group->end && left == 0; ++i) {
      const auto [lane, worlds] = fitting_[i];
      left = worlds & ~gone[lane] & ~also_gone[lane];
      steps_ += 2;
    }
    loss += left != 0 ? group->if_some : group->if_none;
  }
  return loss;
}

std::vector<ConstraintCover::State> ConstraintCover::extend(const std::vector<State>& beam, Score most,
                                                            std::size_t width) {
  const std::size_t lanes = beam.front().gone.size();
  std::vector<std::tuple<Score, std::size_t, std::size_t>> best;  // the score, the parent and the constraint
  for (std::size_t parent = 0; parent < beam.size(); ++parent) {
    const State& state = beam[parent];
    for (std::size_t index = 0; index < constraints_.size(); ++index) {
      const Score cost = state.choice.cost + constraints_[index].cost;
      const Score enough = (best.size() == width ? std::get<0>(best.back()) : infinity) - cost;
      if (cost > most || enough <= 0 ||
          std::ranges::count(state.choice.constraints, constraints_[index].number) != 0)
        continue;
      const Score loss = loss_of(state.gone.data(), &violated_[index * lanes], enough);
      if (loss >= enough) continue;
      const std::tuple entry(cost + loss, parent, index);
      best.insert(std::ranges::upper_bound(best, entry), entry);
      if (best.size() > width) best.pop_back();
    }
  }
  std::vector<State> next;
  for (const auto& [score, parent, index] : best) {
    State& state = next.emplace_back(beam[parent]);
    state.choice.constraints.push_back(constraints_[index].number);
    state.choice.cost += constraints_[index].cost;
    state.choice.score = score;
    for (std::size_t lane = 0; lane < lanes; ++lane) state.gone[lane] |= violated_[index * lanes + lane];
  }
  return next;
}

ConstraintCover::Choice ConstraintCover::choose(std::size_t lanes, Score most, std::size_t width) {
  std::vector<State> beam{{{}, std::vector<Word>(lanes)}};
  Choice best{.score = loss_of(beam.front().gone.data(), beam.front().gone.data(), infinity)};
  for (int idle_steps = 0; idle_steps < 2;) {
    beam = extend(beam, std::min(most, best.score - 1), width);
    if (beam.empty()) break;
    idle_steps = beam.front().choice.score < best.score ? 0 : idle_steps + 1;
    if (idle_steps == 0) best = beam.front().choice;
  }
  return best;
}

}  // namespace surmise::learn::generate
