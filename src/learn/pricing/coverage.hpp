// Asks a problem's tables what one rule derives.
#pragma once

#include <optional>
#include <vector>

#include "learn/compile/body_writer.hpp"
#include "learn/compile/problem.hpp"
#include "learn/join/query.hpp"

namespace surmise::learn::pricing {

using compile::Point;
using compile::Problem;
using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// A wrong atom with a penalty of its own.
struct FalsePositive {
  std::uint32_t example;
  Value world;
  syntax::Symbol atom;
  Score penalty;
  Point choice;
  friend bool operator==(const FalsePositive&, const FalsePositive&) = default;
};

/// All that a rule does to the examples.
struct Coverage {
  std::vector<Point> points;
  std::vector<FalsePositive> false_positives;
  Score false_positive_loss = 0;  ///< the part of the strays' penalties that no choice of worlds avoids
};

/// Each thread has its own.
class CoverageTester : public compile::BodyWriter {
 public:
  CoverageTester(const Problem& problem, const base::Budget& budget);

  std::int64_t steps() const { return query_.steps(); }
  /// Whether the rule certainly derives a fatal point or stray; then `witness` says how.
  bool finds_forbidden(const compile::RuleView& rule, Binding& witness);
  /// Whether it derives a point in `points`, a table of its head's form.
  bool reaches(const compile::RuleView& rule, const join::Table& points, Binding& witness);

  /// How many fatal points and strays it derives, or a number from `most` on.
  std::size_t count_forbidden(const compile::RuleView& rule, std::size_t most);
  /// Whether it derives a point of each of these needs of the problem.
  bool meets_all(const compile::RuleView& rule, std::span<const std::uint32_t> needs);

  /// Adds the rule's strays in lenient worlds. Returns false once they lose `cutoff` or more.
  bool add_false_positives(const compile::RuleView& rule, Score cutoff, Coverage& coverage);
  /// Adds those of the head's points with these numbers that the rule derives.
  void add_points(const compile::RuleView& rule, std::span<const std::uint32_t> numbers,
                  compile::Reading reading, Coverage& coverage);
  /// Drops the points in worlds that the footprint's strays rule out, as they make no difference.
  void drop_lost_worlds(const space::Head& head, Coverage& coverage) const;
  /// The penalty that is certain; stops adding up at `cutoff`.
  Score loss_of(const Coverage& coverage, Score cutoff);

 private:
  /// False if they are more than `most`.
  bool list_false_positives(const compile::RuleView& rule, const compile::ClosedWorld& closed, Score most,
                            Coverage& coverage);
  /// Make the query ask for the rule's strays in strict worlds, or for its points in a table.
  void write_false_positives(const compile::RuleView& rule);
  void write_points(const compile::RuleView& rule, const join::Table& points);
  /// The head atoms of the planned query, with their worlds; it stops at more than `most`. Columns out
  /// of order are quicker, and will do for counting.
  join::TupleSet collect(const compile::RuleView& rule, Binding& binding, std::size_t most, bool in_order);
  void add_head_atom(const compile::RuleView& rule, const join::Relation& relation, bool negated);

  join::Query query_;
  compile::Consequences consequences_;
};

}  // namespace surmise::learn::pricing
