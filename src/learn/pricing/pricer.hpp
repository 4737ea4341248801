// Solves the pricing problem of column generation: one depth-first walk of the rule space that keeps the
// rules which a Request asks for. Every pruning rests on one fact: an extension of a rule derives a subset of
// what the rule derives.
//
// `reduced_cost_bound`: an extension meets no more rows than the rule, and costs at least the part of the
// rule's cost that no literal can lift. If that part, less the dual values of the rule's rows, already
// exceeds the greatest reduced cost that is wanted, then no extension is wanted. Under learned predicates
// that are not decided, the rows are those that the rule meets in some answer set.
//
// `extension_bound`: one more literal adds at least the cost of the cheapest literal, and under Inspire's
// costs often more (see `space::Tally::extension`). If only rules that read a learned predicate are wanted, a
// rule that reads none yet must also pay `Problem::learned_surcharge`.
//
// `loss_bound`: a rule is not kept if its cost and the penalties that it is sure to cause reach the score to
// beat. Its extensions are still visited, as they may cause less.
//
// `dominance`: let a kept rule cost `c` and be able to cause a penalty of at most `h`. In a hypothesis,
// replacing one of its extensions by the rule itself loses no helpful point and adds at most `h`. An
// extension that costs `c + h` or more is therefore never needed. A rule that may fail a hard goal has an
// infinite `h`.
//
// `inherited_pruning`: if a literal is pruned after a body because of what the two derive or cost together,
// it is not tried again after any longer body that starts with the same literals, where it would derive no
// more and cost no less. A literal that is only out of canonical order, or that lacks the variable which
// redundancy.hpp requires next, is tried again.
//
// redundancy.hpp, clones.hpp and witnesses.hpp have the other prunings.
#pragma once

#include <atomic>
#include <deque>
#include <vector>

#include "learn/pricing/clones.hpp"
#include "learn/pricing/redundancy.hpp"
#include "learn/pricing/request.hpp"
#include "space/refinement_operator.hpp"

namespace surmise::learn::pricing {

/// Each thread has its own.
class Pricer {
 public:
  Pricer(const Problem& problem, space::RefinementOperator& refiner, const base::Budget& budget);

  /// The columns of the response are in no particular order. The threads of a round add their work to
  /// `spent`.
  Response run(const Request& request, std::atomic<Work>& spent);

  CoverageTester& tester() { return tester_; }

  // The refinement operator calls these four.
  bool dismisses(const space::Refinement& refinement, Score least_floor);
  space::Verdict screen(const space::Refinement& refinement, const space::Tally& tally, bool extensible);
  space::Verdict visit(bool extensible);
  void leave() { --depth_; }

 private:
  Score affordable(Score dual_value) const;
  Score least_dual_value(Score cost) const;
  Score cutoff(Score cost) const;
  bool within(Score cost, Score limit);
  bool may_extend(const space::Tally& tally, bool reads_learned, Score limit);
  space::Verdict prune();
  void add_work(Work work);

  space::Verdict visit_head(bool extensible);
  void visit_leaf(Node& parent);
  space::Verdict visit_branch(Node& parent, Node& node);
  space::Verdict open(Node& node, Node* parent);

  bool derives_forbidden(Witnesses* own, Witnesses* parents);
  bool find_false_positives(Score cost, Score dual_value);
  Score keep(Score cost);
  Score gain_of(const Coverage& coverage) const;

  const Problem& problem_;
  const WorkCosts& costs_;
  LocalControl control_;
  space::RefinementOperator& refiner_;
  const space::PartialRule& partial_;
  CoverageTester tester_;
  Tracker tracker_;
  RedundancyTest redundancy_;
  CloneTest clones_;
  join::Query scratch_;
  std::vector<Score> gains_;  ///< by point: the penalties of the goals that it can help

  // The state of one run.
  const Request* request_ = nullptr;
  const HeadObjective* objective_ = nullptr;
  std::deque<Node> path_;
  std::size_t depth_ = 0;  ///< the number of open nodes on the path
  bool is_leaf_ = false;   ///< No extension of the refinement that was screened last is wanted.
  Coverage coverage_;
  ColumnStore kept_;
  Response response_;
  std::atomic<Work>* spent_ = nullptr;
  Work shared_work_ = 0;  ///< the part of its work that `spent_` holds
  bool stopped_ = false;
  std::uint64_t tried_ = 0;
  std::uint64_t extended_ = 0;
};

}  // namespace surmise::learn::pricing
