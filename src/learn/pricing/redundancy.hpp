// Prunes bodies that hold a literal or a component which removes nothing that hurts. Without it, the rule
// derives the same harmful and forbidden points and at least the same helpful ones, and costs no more, so the
// shorter rule can take the place of the longer in any hypothesis.
//
// All three techniques need these conditions:
//  - Costs add up literal by literal. Under Inspire's costs or a scoring program, a further literal can
//    make a rule cheaper.
//  - The shorter rule is in the space. So the bias's filter is hereditary, there is no
//    `Problem::has_false_symmetry`, and the body keeps its least length. The earlier variables of what is
//    dropped have their values from the literals before it, which can also be ordered so that these variables
//    may fill input slots.
//  - Harm is the same in every answer set, and is all in the tables. So the learned predicates are decided,
//    and the head has no lenient worlds, whose false positives are not followed.
//
// `redundant_literals`: a literal that brings no variable is redundant if it holds under every binding by
// which its parent derives a harmful or forbidden point. That stays true in every extension, as further
// literals only remove bindings.
//
// The other two rest on the canonical order, which writes a body depth first: if the next literal does not
// use the newest variables, no later literal does. They therefore need one more condition, that no literal
// can come back to an earlier variable. A comparison can, and so can a negative literal that has two
// variables or that brings one under a guard, since such literals wait until their variables have values.
// They also need every type of which a rule must have exactly one variable to be in the head.
//
// `dangling_literals`: a literal that brings variables, and can be satisfied under every binding by which its
// parent does harm, is redundant unless a later literal uses those variables. So the next literal must use
// one. The test asks whether the literal can fail for all values of its new variables, so each of those must
// stand in it once, and its table must imply their guards. The next literal must also use a new variable if
// one stands in an input slot, since only another literal can bind it. That needs the depth-first order
// alone.
//
// `redundant_components`: a last component that removes no harmful or forbidden point is redundant as it
// stands. So the next literal must extend it. The test compares the followed points, so every forbidden point
// must be among them, and the head must have no strict world.
#pragma once

#include <deque>
#include <vector>

#include "learn/pricing/implications.hpp"
#include "learn/pricing/node.hpp"
#include "learn/pricing/tracker.hpp"

namespace surmise::learn::pricing {

/// Each thread has its own. Both tests are about the partial rule as it stands, whose state the tracker has
/// narrowed in all three segments.
class RedundancyTest {
 public:
  RedundancyTest(CoverageTester& tester, const Tracker& tracker, const space::PartialRule& partial,
                 const base::Budget& budget);

  /// Whether the rule and all its extensions are better off without the last literal.
  bool last_is_redundant(const HeadObjective& objective, Node& parent);
  /// The value of `Node::awaited` for the rule. `path` has a node for each prefix of the body, the whole
  /// included.
  VariableSet awaited_variables(const HeadObjective& objective, std::deque<Node>& path);

 private:
  bool applies_to(const HeadObjective& objective) const;
  bool same_harm(const HeadObjective& objective, std::size_t literals, std::size_t other_literals) const;
  bool may_drop_last(const HeadObjective& objective, const Node& parent) const;
  bool last_removes_no_harm(Node& parent);

  const Problem& problem_;
  CoverageTester& tester_;
  const Tracker& tracker_;
  const space::PartialRule& partial_;
  LocalControl control_;
  join::Query scratch_;
  Implications implications_;
  std::vector<space::Placed> literals_;
  bool can_drop_literals_;
  bool is_depth_first_;
};

}  // namespace surmise::learn::pricing
