// The search for the best hypothesis among the candidates of one cost limit. One solver keeps its clauses and
// its cores from round to round.
//
// `lazy_examples`: the solver sees only a few examples. The evaluator finds examples that its answer fails
// on, and those join the few, as in ILASP2i (Law, Broda and Russo, 2016). Leaving examples out only lowers
// the optimum, so each round gives a lower bound, and a round that overlooks no failure gives the optimum
// itself. With the switch off, all positive examples are there from the start. A negative one always waits
// for an answer set to refute.
//
// `stand_ins`: a hypothesis with a rule above the cost limit scores at least that limit, which says little if
// it needs several rules. So each head gets a stand-in, which costs as much as its cheapest rule that is left
// out and may derive whatever suits each example. Replacing a hypothesis's dear rules by their stand-ins
// keeps its positive examples covered at no greater cost. The best score with a stand-in, on those examples
// alone and without orderings or a final cost, therefore bounds every hypothesis that is not made of
// candidates.
#pragma once

#include <optional>
#include <vector>

#include "learn/conflict/orderings.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/conflict/refuter.hpp"
#include "solve/incremental.hpp"

namespace surmise::learn::conflict {

/// What the solver sees, by index.
struct Known {
  std::vector<std::size_t> examples;
  std::vector<std::size_t> orderings;
};

class Stage {
 public:
  /// The stage adds to what is `known`. All that it is given must
  /// outlive it.
  Stage(const task::Task& task, Candidates& candidates, Known& known, Referee& referee,
        const Control& control, const base::Runtime& runtime);

  /// Asks the solver for a hypothesis, and learns from its failures. Throws Interrupted and Disagreement.
  void round();

  /// No hypothesis of candidates scores less.
  Score bound() const { return bound_; }
  /// Whether no hypothesis of candidates is better than the referee's.
  bool is_finished() const { return bound_ >= best_score(); }
  /// No hypothesis with a rule that is left out scores less. Spends at most about `effort` on finding out.
  Score bound_beyond(Work effort);
  Work work() const;

 private:
  Score best_score() const { return referee_.best_score().value_or(infinity); }
  void exclude_hopeless_candidates();
  void note_losses(std::size_t example, const SwitchedProgram& requirement);
  void require(std::span<const std::size_t> examples, const Pool::Filter& wanted, JointProgram& joint);
  std::vector<std::size_t> further_examples() const;
  std::size_t examples_for(std::size_t size) const;
  void make_known(std::span<const std::size_t> examples);
  solve::Model without_needless_free_rules(solve::Model model);
  bool learn_from(const solve::Model& model);
  evaluate::Assessment judge(const solve::Model& model);
  std::vector<std::size_t> overlooked_by(const solve::Model& model, std::vector<std::size_t> uncovered);
  void charge_final_cost();

  const task::Task& task_;
  Candidates& candidates_;
  std::vector<std::size_t>& known_;
  Referee& referee_;
  const Control& control_;
  base::Runtime runtime_;
  JointProgram joint_;
  Refuter refuter_;
  solve::IncrementalOptimizer optimizer_;
  Pool::Filter hopeful_;
  std::vector<bool> is_hopeful_;  ///< by candidate
  std::vector<Score> losses_;   ///< by candidate: the penalties of the known examples that it certainly fails
  std::vector<bool> is_known_;  ///< by example
  OrderingLearner orderings_;

  Score bound_ = 0;
  Work effort_;

  Work solved_at_ = 0;  ///< the solver's work when examples were last added
  Work work_ = 0;
  std::size_t size_ = 0;  ///< of the programs that positive examples have brought
};

}  // namespace surmise::learn::conflict
