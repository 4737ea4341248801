// Writes the body of a rule as a query on the tables of a problem.
#pragma once

#include <span>

#include "learn/compile/problem.hpp"
#include "learn/join/query.hpp"

namespace surmise::learn::compile {

/// A rule, whole or in part, as the refinement operator holds it.
struct RuleView {
  const space::Head* head;
  std::span<const space::Placed> body;
  std::span<const task::TypeId> types;
};

inline RuleView view_of(const space::PartialRule& partial) {
  return {&partial.head(), partial.body(), partial.variables()};
}

/// What a learned predicate holds in every answer set, and in some. The two differ only under an
/// unstratified hypothesis.
struct Extension {
  const join::Relation* certain = nullptr;
  const join::Relation* possible = nullptr;
  /// If this is set, a literal under `not` certainly holds of its atoms and of no others.
  const join::Relation* impossible = nullptr;
};

enum class Reading : std::uint8_t { certain, possible };

/// A relation that one literal reads in place of its own.
struct Substitute {
  const space::Placed* literal = nullptr;
  const join::Relation* relation = nullptr;
};

class BodyWriter {
 public:
  explicit BodyWriter(const Problem& problem) : problem_(problem) {}

  const Problem& problem() const { return problem_; }

  /// Sets the extension of each learned predicate, which must be done before a rule that reads one is
  /// written. `decided` says that each extension is the same in every answer set.
  void read_from(std::span<const Extension> extensions, bool decided) {
    extensions_ = extensions;
    hopeful_ = decided ? Reading::certain : Reading::possible;
  }
  /// The reading under which a rule derives all that it may.
  Reading hopeful() const { return hopeful_; }

  /// Makes `query` the literals, with guards for their variables outside `guarded`.
  void write(join::Query& query, std::span<const space::Placed> literals, std::span<const task::TypeId> types,
             VariableSet guarded, Reading reading, Substitute substitute = {}) const;
  /// Makes `query` the whole body, with guards for all variables of the rule.
  void write(join::Query& query, const RuleView& rule, Reading reading, Substitute substitute = {}) const;
  /// Makes `query` the body, planned to be asked about one point after another; see `bind_point`.
  void plan_for_points(join::Query& query, const RuleView& rule, Reading reading) const;
  /// Returns nothing for a comparison.
  const join::Relation* relation_of(const space::Placed& literal, Reading reading) const;

 protected:
  const Problem& problem_;

 private:
  std::span<const Extension> extensions_;
  Reading hopeful_ = Reading::certain;
};

/// Binds the world and the head's variables to a point's tuple.
inline void bind_point(const space::Head& head, std::span<const Value> tuple, Binding& binding) {
  binding[join::world_variable] = tuple[0];
  for (std::size_t i = 1; i < tuple.size(); ++i) binding[head.arguments[i - 1]] = tuple[i];
}

inline VariableSet point_variables(const space::Head& head) {
  return join::first_variables(head.variables.size()) | join::only(join::world_variable);
}

}  // namespace surmise::learn::compile
