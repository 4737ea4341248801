// Coverage testing: asks the tables of a problem what one rule derives.
#pragma once

#include <span>
#include <vector>

#include "learn/compile/body_writer.hpp"
#include "learn/join/tuple_map.hpp"

namespace surmise::learn::pricing {

using compile::Point;
using compile::Problem;
using compile::Reading;
using compile::RuleView;
using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// A wrong atom in a closed world, with a penalty of its own.
struct FalsePositive {
  std::uint32_t example;
  Value world;
  syntax::Symbol atom;
  Score penalty;
  Point choice;  ///< as in its ClosedWorld

  friend bool operator==(const FalsePositive&, const FalsePositive&) = default;
};

/// All that a rule does to the examples.
struct Coverage {
  std::vector<Point> points;
  std::vector<FalsePositive> false_positives;
  Score false_positive_loss = 0;  ///< the part of their penalties that no choice of worlds avoids
};

/// Each thread has its own. Where a function does not take a Reading, it asks what the rule is certain to
/// derive.
class CoverageTester : public compile::BodyWriter {
 public:
  CoverageTester(const Problem& problem, const base::Budget& budget);

  /// The steps that its joins have taken so far.
  std::int64_t steps() const { return query_.steps(); }

  /// Whether the rule derives a forbidden point, or a false positive in a strict world. If so, `witness` is
  /// a binding under which it does.
  bool finds_forbidden(const RuleView& rule, Binding& witness);
  /// Whether the rule derives a point in `points`, which is a table of its head's form.
  bool reaches(const RuleView& rule, const join::Table& points, Binding& witness);
  /// Counts the atoms that `finds_forbidden` looks for. It may stop counting once it has reached `most`.
  std::size_t count_forbidden(const RuleView& rule, std::size_t most);
  /// Whether the rule derives a point of each of these covering rows.
  bool meets_all(const RuleView& rule, std::span<const std::uint32_t> rows);

  /// Adds the rule's false positives in lenient worlds. Where they are too many to list, it adds the world's
  /// point in their place. Returns false if they are sure to cost `cutoff` or more.
  bool add_false_positives(const RuleView& rule, Score cutoff, Coverage& coverage);
  /// Adds those of the head's points with these indices that the rule derives.
  void add_points(const RuleView& rule, std::span<const std::uint32_t> numbers, Reading reading,
                  Coverage& coverage);
  /// Adds all the points that the rule derives, except for the forbidden ones. Returns how many it asked
  /// about.
  std::size_t add_allowed_points(const RuleView& rule, Reading reading, Coverage& coverage);
  /// Drops the points in the worlds that the coverage's false positives rule out. No example fits in such a
  /// world while the rule is there, so those points make no difference.
  void drop_lost_worlds(const space::Head& head, Coverage& coverage) const;

  /// The penalty that a hypothesis with this coverage is sure to pay. It stops adding up at `cutoff`.
  Score loss_of(const Coverage& coverage, Score cutoff);

 private:
  /// Returns false, and lists none, if the world has more than `most`.
  bool list_false_positives(const RuleView& rule, const compile::ClosedWorld& closed, Score most,
                            Coverage& coverage);
  /// Makes the query ask for the rule's false positives in strict worlds.
  void write_false_positives(const RuleView& rule);
  /// Makes the query ask for the rule's points in a table.
  void write_points(const RuleView& rule, const join::Table& points);
  /// Collects the head atoms of the planned query, with their worlds, and stops when it has more than `most`.
  /// Unless `in_order` is set it may swap two columns, which is quicker and will do for counting.
  join::TupleSet collect(const RuleView& rule, Binding& binding, std::size_t most, bool in_order);
  void add_head_atom(const RuleView& rule, const join::Relation& relation, bool negated);

  join::Query query_;
  compile::Consequences consequences_;
};

}  // namespace surmise::learn::pricing
