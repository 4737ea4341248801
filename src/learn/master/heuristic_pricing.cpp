// States each guess as dual values, so that the one pricer serves heuristic and exact pricing alike.
#include "learn/master/heuristic_pricing.hpp"

#include <algorithm>

namespace surmise::learn::master {

HeuristicPricing::HeuristicPricing(MasterProblem& master)
    : master_(master), problem_(master.context().problem) {
  for (std::size_t i = 0; i < guess_count; ++i) attempts_[i].guess = problem_.tuning().guesses[i];
}

/// Asks for a rule that meets one in `support` of a sample of the rows. If a few rules meet all the rows, one
/// of them meets a good part of any sample.
pricing::Request HeuristicPricing::request_for_support(std::span<const RowId> rows, Score support) const {
  const Tuning& tuning = problem_.tuning();
  const std::size_t size = std::min<std::size_t>(tuning.priced_rows, tuning.sampled_hits * (support + 1));
  const std::vector<RowId> sample = sample_rows(rows, size, rows.size());
  const Score wanted = (std::ssize(sample) + support - 1) / support;
  return master_.request(dominant_duals(master_.context().rows, sample).rows,
                         -(wanted - 1) * dominant_dual - 1);
}

/// Asks for a rule that saves a good part of all the penalties. The goals that the best selection meets count
/// less.
pricing::Request HeuristicPricing::request_for_shortfall(Score support) const {
  const Score discount = problem_.tuning().met_goal_discount;
  const auto is_selected = [&](Point point) {
    return std::ranges::binary_search(master_.restricted().selected_points(), point);
  };
  std::vector<compile::WeightedRow> rows;
  Score total = 0;
  for (const compile::WeightedRow& gain : problem_.conditions.gains) {
    const Score value = std::min(pricing::to_dual(gain.value), dominant_dual);
    rows.push_back({gain.points, std::ranges::all_of(gain.points, is_selected) ? value / discount : value});
    total = std::min(total + rows.back().value, pricing::infinite_dual);
  }
  pricing::Request request = master_.request(rows, -total / (support * discount) - 1);
  request.profitable = problem_.conditions.soft;
  return request;
}

pricing::Request HeuristicPricing::request_for(const Guess& guess, Work& work) const {
  const RestrictedMaster& restricted = master_.restricted();
  pricing::Request request;
  if (!restricted.unmet().empty()) {
    request = request_for_support(restricted.unmet(), guess.support);
  } else if (master_.has_duals()) {
    request = master_.request(master_.solve_duals(work).rows, -1);
  } else if (problem_.conditions.soft || restricted.open().empty()) {
    request = request_for_shortfall(guess.support);
  } else {
    request = request_for_support(restricted.open(), guess.support);
  }
  request.connected = true;
  request.narrow = guess.narrow;
  return request;
}

bool HeuristicPricing::has_use(const Attempt& attempt) const {
  const std::size_t unmet = master_.restricted().unmet().size();
  // In a linked bias every rule is connected, so under the duals a round would repeat that of exact pricing.
  // So would one that is not narrow, for as few rows as Farkas pricing takes.
  const bool repeats_proof =
      uses_duals() || (!attempt.guess.narrow && unmet != 0 && unmet <= problem_.tuning().least_farkas_rows);
  return attempt.cap != infinity && (attempt.guess.support > 1 || unmet != 0) &&
         !(repeats_proof && problem_.task.bias.linked);
}

bool HeuristicPricing::can_step() const {
  return attempts_.back().cap != infinity && !master_.proved() && has_use(attempts_[next_attempt()]) &&
         problem_.control.is_on(Technique::heuristic_pricing);
}

/// The costs that the widest guess or the proof has been through need not be tried again.
Score HeuristicPricing::next_cap(const Attempt& attempt) const {
  return std::max({attempt.cap, attempts_.back().cap, master_.dearest_rule()});
}

Work HeuristicPricing::work_of(const Attempt& attempt) const {
  return attempt.forecast.likely_work(std::min(next_cap(attempt), master_.last_cap()));
}

std::size_t HeuristicPricing::next_attempt() const {
  const auto rank = [&](const Attempt& attempt) {
    return std::pair(!has_use(attempt), attempt.spent + work_of(attempt));
  };
  return static_cast<std::size_t>(std::ranges::min_element(attempts_, {}, rank) - attempts_.begin());
}

Work HeuristicPricing::step() {
  problem_.control.use(Technique::heuristic_pricing);
  Attempt& attempt = attempts_[next_attempt()];
  attempt.cap = next_cap(attempt);
  const Work work = advance(attempt);
  Attempt& widest = attempts_.back();
  if (widest.cap == infinity && !uses_duals() && widest.guess.support < problem_.tuning().greatest_support) {
    widest.guess.support *= problem_.tuning().support_growth;
    widest.cap = 0;
  }
  return work;
}

Work HeuristicPricing::exhaust(Score cap, bool narrow) {
  Work work = 0;
  for (Attempt& attempt : attempts_) {
    if (attempt.guess.narrow != narrow) continue;
    for (attempt.cap = cap; attempt.cap == cap;) work += advance(attempt);
  }
  return work;
}

Work HeuristicPricing::polish() {
  const std::vector<ColumnPtr>& selected = master_.restricted().selected();
  if (!uses_duals() || selected.size() < 2) return 0;
  const auto cost_of = [](const ColumnPtr& column) { return column->cost; };
  const Score cap =
      cost_of(std::ranges::max(selected, {}, cost_of)) + problem_.tuning().polish_margin * problem_.cost_step;
  Work work = 0;
  for (Attempt attempt{problem_.tuning().guesses.front(), cap}; attempt.cap == cap;) work += advance(attempt);
  return work;
}

/// Does one round, and raises the attempt's cap if another round at the same cap would bring nothing.
Work HeuristicPricing::advance(Attempt& attempt) {
  Work work = 0;
  const std::size_t unmet_before = master_.restricted().unmet().size();
  const Score score_before = master_.below();
  const bool used_duals = uses_duals();
  const pricing::Response response =
      master_.price(request_for(attempt.guess, work), attempt.cap, attempt.last_work, work);
  attempt.forecast.record(std::min(attempt.cap, master_.last_cap()), attempt.last_work);
  if (!master_.is_settled() || master_.selection_is_due())
    master_.select(problem_.tuning().quick_effort, work);

  if (master_.restricted().unmet().size() < unmet_before) {
    // With fewer rows unmet, a rule that met too small a part of them may now do.
    for (Attempt& other : attempts_) other.cap = std::min(other.cap, attempt.cap);
  } else if (master_.below() == score_before && (!used_duals || master_.is_settled())) {
    attempt.cap =
        std::max(response.next_cost, capped_sum(attempt.cap, attempt.guess.stride * problem_.cost_step));
  }
  attempt.spent += work;
  return work;
}

}  // namespace surmise::learn::master
