// A selection problem as the searches see it: reduced, and owning its parts.
#pragma once

#include <cstdint>
#include <vector>

#include "base/lists.hpp"
#include "learn/select/select.hpp"

namespace surmise::learn::select {

constexpr std::int64_t unbounded = SelectionProblem::unbounded;

/// Its points stand for groups of the original ones, and are derived if any of the group is.
struct Instance {
  const Control* control = nullptr;
  Circuit circuit;
  std::size_t point_count = 0;
  std::vector<Goal> goals;  ///< with distinct gates, none of them constant and no hard one an `all`
  std::vector<Candidate> candidates;
  std::vector<std::size_t> origins;  ///< each candidate's index in the problem
  base::IndexLists storage;          ///< what the candidates' spans refer to
  std::int64_t paid = 0;             ///< the penalties of goals that cannot be met
  bool impossible = false;           ///< a hard goal cannot be met
  std::int64_t max_cost = unbounded;
  std::int64_t max_counted = unbounded;
};

/// The best selection so far, which the searches share, and the effort that they have left.
class BestSelection {
 public:
  BestSelection(const SelectionProblem& problem, const std::function<void(const Selection&)>& on_better)
      : effort(problem.effort), hint(problem.hint), below_(problem.below), on_better_(on_better) {}

  /// Only lower scores are of interest.
  std::int64_t upper() const { return best_ ? best_->score : below_; }
  const std::optional<Selection>& best() const { return best_; }

  /// `chosen` are candidates of `instance`, and `score` includes what it has paid.
  void offer(const Instance& instance, const std::vector<std::uint32_t>& chosen, std::int64_t score);

  std::int64_t effort;
  const std::vector<std::size_t>& hint;

 private:
  std::int64_t below_;
  const std::function<void(const Selection&)>& on_better_;
  std::optional<Selection> best_;
};

/// The gates that must all hold for the goal to be met.
inline std::span<const Gate> conjuncts(const Circuit& circuit, const Goal& goal) {
  return circuit.kind(goal.gate) == GateKind::all ? circuit.inputs(goal.gate) : std::span(&goal.gate, 1);
}

/// For each point, whether one of these candidates derives it.
std::vector<bool> derived_by(const Instance& instance, std::span<const std::uint32_t> chosen);
/// Precondition: the selection meets the hard goals.
std::int64_t score_of(const Instance& instance, const std::vector<std::uint32_t>& chosen);

/// Returns a smaller instance with the same least score, provided that this score is less than `below`.
Instance reduce(Instance instance, std::int64_t below, const base::Budget& budget);

/// Whether the goals only ask for points to be derived.
bool is_cover(const Instance& instance);

/// These two return whether nothing scores less than `best.upper()` afterwards.
bool solve_cover(const Instance& instance, BestSelection& best, const base::Runtime& runtime);
bool solve_maxsat(const Instance& instance, BestSelection& best, std::int64_t effort,
                  const base::Runtime& runtime);

/// Tries to show the same by a set cover that leaves some of the problem out. It may find better selections
/// too.
bool bound_by_separation(const Instance& instance, BestSelection& best, const base::Runtime& runtime);

/// Looks for good selections for about `passes` times as long as it takes to read the instance.
void search_locally(const Instance& instance, BestSelection& best, std::int64_t passes,
                    const base::Budget& budget);

}  // namespace surmise::learn::select
