// `heuristic_pricing` looks for good columns under guesses that prune far more than a proof may: that the
// rule is connected, that it has few variables, and that it meets many of the unmet rows. It only adds
// columns, which are true rules with their true coverage, and never touches the bound, so a wrong guess costs
// time alone.
//
// Each Guess of the tuning table has a cap on the cost of a rule, which rises when a round brings nothing
// more. The guesses take turns by the work that they have spent.
#pragma once

#include <array>

#include "learn/forecast.hpp"
#include "learn/master/master_problem.hpp"

namespace surmise::learn::master {

constexpr std::size_t guess_count = std::tuple_size_v<decltype(Tuning::guesses)>;

class HeuristicPricing {
 public:
  explicit HeuristicPricing(MasterProblem& master);

  bool can_step() const;
  /// Does one round, under the guess that will then have had the least time.
  Work step();
  /// What that round should take.
  Work next_work() const { return work_of(attempts_[next_attempt()]); }

  /// Prices at one cap, under the narrow guesses or the others, for as long as that helps.
  Work exhaust(Score cap, bool narrow);
  /// Looks for a cheaper cover among the narrow rules that cost a little more than any selected one.
  Work polish();

  /// The request that a guess leads to now, without its cap.
  pricing::Request request_for(const Guess& guess, Work& work) const;

 private:
  struct Attempt {
    Guess guess;
    Score cap = 0;
    Work last_work = 0;
    Work spent = 0;
    Forecast forecast{Forecast::Growth::may_end};
  };

  bool uses_duals() const { return master_.restricted().unmet().empty() && master_.has_duals(); }
  pricing::Request request_for_support(std::span<const RowId> rows, Score support) const;
  pricing::Request request_for_shortfall(Score support) const;
  bool has_use(const Attempt& attempt) const;
  std::size_t next_attempt() const;
  Score next_cap(const Attempt& attempt) const;
  Work work_of(const Attempt& attempt) const;
  Work advance(Attempt& attempt);

  MasterProblem& master_;
  const Problem& problem_;
  std::array<Attempt, guess_count> attempts_;
};

}  // namespace surmise::learn::master
