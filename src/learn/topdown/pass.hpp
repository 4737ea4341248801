// One depth-first search for the programs up to a size that fit some examples. It grows a program only where
// an example shows that it must, in the manner of Shapiro's Model Inference System (1983).
//
// A state is a set of drafts. It stands for every program that has those clauses with perhaps more literals,
// and perhaps more clauses. A further literal never binds a variable that a draft has bound, so it changes
// none of the draft's calls and only removes answers, whatever cuts the background has. The search therefore
// meets a rule with each choice of the literals that bind its variables, and its claim holds for every order
// of a body.
//
// A draft starts as a *skeleton*: the literals that bind the open variables of its head, and those that bind
// their inputs. Every rule has exactly one.
//
// `demanded_rules`: if the drafts miss a positive example, any program that proves it has another clause.
// That clause answers a call that the drafts already make. To see this, follow the program's proof from the
// example downwards, through those literals only that the drafts have, until it uses a clause that is no
// draft. For example, the draft `f(A) :- tail(A,B), f(B)` misses `f([1,2])` after calling `f([2])` and
// `f([])`, so a new clause must apply to one of these three calls. Hence only those skeletons are added that
// can apply to one of these calls, with each learned literal taken to hold, and the new draft must go on
// doing so as it grows. A skeleton that is one of the drafts already could take no new step.
//
// `refuting_literals`: if the drafts prove a negative example, some clause of any better program has a
// further learned literal, or further literals that fail for one of the instances in that proof. So a draft
// grows by a whole *group* at a time: a learned literal with those that bind its variables, or a least set of
// literals that refutes an instance. In a least set, each literal removes a binding or binds a variable for
// another one. Literals that do not depend on each other are added in one order only. The same holds if the
// drafts pass the step limit, for the instances that took part: a program that keeps them all passes it too.
//
// A state that passes the limit is tried in the other orders of its bodies that could matter, as orders.hpp
// explains. What it proves is the same in each, so the first order that shows a fault or keeps to the limit
// decides. If all pass the limit, the instances of all of them are refuted in turn.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "learn/topdown/draft.hpp"
#include "learn/topdown/orders.hpp"
#include "learn/topdown/prover.hpp"

namespace surmise::learn::topdown {

struct PassRequest {
  std::vector<const Question*> positives;
  std::vector<const Question*> negatives;
  Score size = 0;  ///< the most that the drafts may cost
  /// If given, a program is wanted if at most this many positives and as many negatives are wrong. Otherwise
  /// its score must be below the bound.
  std::optional<Score> tolerance;
  /// Leaves out the programs that are unlikely and dear to evaluate, so that the pass proves nothing.
  bool is_quick = false;
  /// Clauses that are part of every program, at no cost. With any, nothing is invented.
  std::vector<RunningClause> fixed;
};

class Pass {
 public:
  /// Hears of each wanted program, and may use the prover and lower the bound. Returns whether to go on.
  using Found = std::function<bool(Clauses)>;

  /// No program that scores `below` or more is wanted. All arguments must outlive the pass.
  Pass(Lexicon& lexicon, CallCache& cache, Prover& prover, const Score& below, const Control& control,
       const base::Budget& budget);

  /// Returns whether a greater size could bring more programs.
  bool run(const PassRequest& request, const Found& found);
  Work work() const { return work_; }
  /// The least size at which the last run has left out orders of a program, or `infinity`. The run proves
  /// nothing about programs of that size or more.
  Score untried_size() const { return untried_size_; }

 private:
  /// What the examples say of a state.
  struct Findings {
    Score missed = 0;
    Score wrong = 0;
    bool is_past_limit = false;
    bool is_blind = false;  ///< Any literal may help, whatever it does to the instances.
    std::vector<Demand> demands;
    std::vector<Instances> instances;  ///< by clause
  };
  /// The literals that are being added to one draft.
  struct Group {
    enum class Aim : std::uint8_t { skeleton, refutation, any_literal };

    Aim aim = Aim::skeleton;
    std::size_t start = 0;
    const Instances* instances = nullptr;
    /// The new variables of each literal that has done nothing but bind them, and that no other has used.
    std::array<VariableSet, task::most_variables> idle{};
    std::size_t idle_count = 0;
  };
  /// The memory of one level of the search.
  struct Scratch {
    Findings findings;
    Instances anchors;
    Instances instances;
  };
  class Level;

  // In pass.cpp: what a state lacks.
  Work all_work() const { return work_ + prover_.work() + cache_.work(); }
  void visit();
  bool is_hopeless();
  bool examine_in_any_order(Findings& findings);
  bool examine(Findings& findings);
  bool add_fault(const Question& question, Score allowed, Findings& findings);
  ProofState prove(const Question& question);
  Score allowance() const;
  void specialise(const Findings& findings);

  // In growth.cpp: the ways to add it.
  void add_clause(const std::vector<Demand>& demands);
  void grow(Draft& draft, const Group& group);
  void try_move(Draft& draft, const Group& group, const Move& move, Scratch& scratch);
  void continue_skeleton(Draft& draft, const Group& group);
  bool is_in_order(const Draft& draft, const Group& group, const Move& move) const;
  bool is_allowed(const Draft& draft, const Move& move, const CallSite& literal);
  bool allows_invented(const task::Mode& mode, const space::Form& form, bool adds_a_rule) const;
  bool repeats_a_draft(const Draft& draft) const;

  Score room() const { return std::min(request_->size, below_ - 1) - cost_; }
  Score literal_debt() const;
  Score clause_debt() const;
  bool fits(Score more);

  Lexicon& lexicon_;
  const task::Bias& bias_;
  CallCache& cache_;
  Prover& prover_;
  const Score& below_;
  const Control& control_;
  LocalControl uses_;
  base::Ticker ticker_;

  const PassRequest* request_ = nullptr;
  const Found* found_ = nullptr;
  std::deque<Draft> spare_drafts_;
  std::vector<Draft*> drafts_;
  std::vector<const RunningClause*> clauses_;  ///< the fixed ones, and then those of the drafts
  std::deque<Scratch> scratch_;
  std::size_t depth_ = 0;
  Score cost_ = 0;
  const Question* killer_ = nullptr;  ///< the example that the last hopeless state has failed on
  Orders orders_;
  std::vector<Instances> activity_;  ///< by clause, of the orders that have passed the limit
  Score untried_size_ = infinity;
  bool is_cut_ = false;
  bool is_stopped_ = false;
  std::uint64_t tried_ = 0;
  Work work_ = 0;
  Work work_before_ = 0;  ///< `all_work` when the pass began
};

/// Holds the scratch memory of one level for as long as it lives.
class Pass::Level {
 public:
  explicit Level(Pass& pass) : pass_(pass) {
    if (pass.depth_ == pass.scratch_.size()) pass.scratch_.emplace_back();
    scratch_ = &pass.scratch_[pass.depth_++];
  }
  Level(const Level&) = delete;
  Level& operator=(const Level&) = delete;
  ~Level() { --pass_.depth_; }

  Scratch& scratch() const { return *scratch_; }

 private:
  Pass& pass_;
  Scratch* scratch_;
};

}  // namespace surmise::learn::topdown
