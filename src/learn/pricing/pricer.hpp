// Steers the walker through one pass, and keeps the rules that the pass asks for.
//
// A longer body derives less, so what a draft reaches bounds what its extensions may cost. Four
// things end a branch:
//  - its stakes are worth less than any extension costs;
//  - it derives something fatal, and cannot be extended;
//  - a shorter rule does so little harm that no extension could make up its own extra cost;
//  - when costs add up literal by literal: a literal, or a finished part of the body, removes
//    nothing that hurts, so that every extension is better off without it.
#pragma once

#include <deque>

#include "learn/pricing/request.hpp"
#include "learn/pricing/tracker.hpp"
#include "learn/pricing/witnesses.hpp"
#include "space/refinement_operator.hpp"

namespace surmise::learn::pricing {

/// Each thread has its own.
class Pricer {
 public:
  Pricer(const Problem& problem, space::RefinementOperator& refiner, const base::Budget& budget);

  /// The rules are in no particular order.
  Response run(const Request& pass);
  CoverageTester& tester() { return tester_; }
  std::uint64_t rules_tried() const { return rules_tried_; }

  space::Verdict screen(const space::Refinement& refinement, const space::Tally& tally, bool extensible);
  space::Verdict visit(bool extensible);
  void leave() { --depth_; }

 private:
  struct Node {
    Score worth = 0;
    Score ceiling = infinity;  ///< an extension that costs more is no better than a rule already met
    Score limit = 0;           ///< the most that an extension may cost, the pass's cap aside
    bool learned = false;      ///< the body uses a learned predicate
    /// Variables that the next literal must use one of, as their literals are idle otherwise.
    VariableSet awaited = 0;
    VariableSet unbound = 0;
    Witnesses witnesses;
  };

  Score affordable(Score worth) const;
  Score least_extension(const space::Tally& tally, bool learned) const;
  bool within(Score cost, Score limit);
  void add_work(Work work);

  space::Verdict visit_head(bool extensible);
  void visit_leaf(Node& parent);
  space::Verdict visit_branch(Node& parent, Node& node);
  space::Verdict open(Node& node, Node* parent);
  bool same_harm(std::size_t literals, std::size_t other_literals) const;
  bool may_drop_last(const Node& parent) const;
  bool is_implied(Node& parent);
  bool last_is_idle(Node& parent);
  VariableSet awaited_variables(Node& parent, const Node& node);
  bool derives_forbidden(Node* node, Node* parent);
  Score cutoff(Score cost) const;
  bool find_false_positives(Score cost, Score worth);
  /// Returns the most penalty that the rule can cause, or `endless` if it is not kept.
  Score keep(Score cost, bool learned);
  Score gain_of(const Coverage& coverage) const;

  const Problem& problem_;
  space::RefinementOperator& refiner_;
  const space::PartialRule& partial_;
  CoverageTester tester_;
  Tracker tracker_;
  join::Query scratch_;
  Score learned_surcharge_ = 0;
  bool drops_literals_ = false;
  bool drops_parts_ = false;
  std::vector<Score> gains_;  ///< by point, roughly

  const Request* pass_ = nullptr;
  const HeadObjective* track_ = nullptr;
  std::deque<Node> nodes_;
  std::size_t depth_ = 0;  ///< the open nodes
  bool leaf_ = false;      ///< of the step last screened
  Coverage coverage_;
  std::vector<space::Placed> literals_;
  ColumnStore kept_;
  Response harvest_;
  bool stopped_ = false;
  std::uint64_t rules_tried_ = 0;
};

/// The least that a literal of a learned predicate adds to the cost of a rule that has none.
Score learned_surcharge(const Problem& problem);

}  // namespace surmise::learn::pricing
