// The cheapest model of a program that gains constraints between questions, for a caller who checks each
// answer and rules it out if it is wrong.
//
// Constraints only take models away, so the cores and the learned clauses of one question hold for the next.
// Branch and bound rests on models that may be gone by then, so it starts afresh, and only on a question that
// the cores have not settled soon. The two then run side by side in turns of counted work, and tell each
// other their results between turns, so an answer does not depend on the number of threads.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solve/solve.hpp"

namespace surmise::solve {

class IncrementalOptimizer {
 public:
  /// The program has costs at one priority, and may grow as `Solver::load` allows. It must outlive this, and
  /// so must the parts of the runtime. New costs make the search start afresh.
  /// Each question looks for cores without the costs on `deferred` first; see `CoreSearch::defer`.
  IncrementalOptimizer(const ground::Program& program, const base::Runtime& runtime,
                       std::span<const ground::Literal> deferred = {});
  ~IncrementalOptimizer();

  struct Answer {
    std::optional<Model> best;  ///< costs less than `below`
    ground::Weight lower = 0;   ///< no model that costs less than `below` costs less than this
    bool proved = false;        ///< nothing costs less than `best`, or without one, less than `below`
  };

  /// Searches for about `effort` units of `Engine::work`. Precondition: `below` is no more than it was.
  Answer search(std::optional<ground::Weight> below, std::int64_t effort);
  /// A model in which the assumptions hold, if a short search finds one. Precondition: the program has not
  /// grown since the last `search`.
  std::optional<Model> find(std::span<const ground::Literal> assumptions);
  std::int64_t work() const { return work_; }

 private:
  template <class Search>
  class Lane;
  struct Lanes;

  void catch_up(ground::Weight below);
  void race(std::int64_t quota);

  const ground::Program& program_;
  base::Runtime runtime_;
  std::vector<ground::Literal> deferred_;
  std::unique_ptr<Lanes> lanes_;
  std::size_t size_ = 0;  ///< the program's atoms and rules at the last search
  std::size_t costs_ = 0;
  std::int64_t work_ = 0;
  std::int64_t question_began_ = 0;  ///< the work by the time that the program last grew
};

}  // namespace surmise::solve
