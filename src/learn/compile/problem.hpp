// A task in the form that column generation works on.
//
// The task's programs are split at the learnable predicates (Lifschitz and Turner, 1994). The *bottom* does
// not depend on the hypothesis, so it is evaluated once. Each of its answer sets, for each context, is a
// *world*, and the bias's literals become tables over worlds and values. A ground head atom in a world is a
// *point*. The *top*, with the examples, becomes a circuit that tells from the derived points which examples
// are covered.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "learn/compile/conditions.hpp"
#include "learn/join/table.hpp"
#include "learn/join/values.hpp"
#include "space/partial_rule.hpp"

namespace surmise::learn::compile {

using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// A world in which every atom of a head's predicate is wrong unless the example lists it. The wrong atoms
/// that a rule derives there are its *false positives*. They are too many to be points, so one point stands
/// for "there is one" or, where each has a penalty, for "there are too many to pay for".
struct ClosedWorld {
  Value world = 0;
  Point point = 0;
  Score penalty = task::hard;  ///< for each false positive
  std::uint32_t example = 0;
  Point choice = Conditions::nowhere;  ///< derived if the example is judged in this world and not in another
};

/// The points of one head form.
struct HeadPoints {
  std::size_t width = 1;      ///< of a tuple: the world, then the form's variable slots
  std::vector<Point> points;  ///< those that can help or hurt, in rising order
  std::vector<Value> tuples;  ///< one for each of `points`, end to end

  std::unique_ptr<join::Table> forbidden;
  std::unique_ptr<join::Table> harmful;  ///< the points that can hurt but are not forbidden

  /// The atoms that are points, and so are not counted as false positives. Absent if no world is closed for
  /// this head.
  std::unique_ptr<join::Table> observed;
  std::unique_ptr<join::Table> strict;  ///< the closed worlds in which any false positive fails a hard goal
  std::vector<ClosedWorld> lenient;     ///< the other closed worlds, in the order of their examples

  /// The index of a point in `points`, if it is there.
  std::optional<std::uint32_t> number_of(Point point) const {
    const auto found = std::ranges::lower_bound(points, point);
    if (found == points.end() || *found != point) return std::nullopt;
    return static_cast<std::uint32_t>(found - points.begin());
  }
  std::span<const Value> tuple(std::size_t number) const {
    return std::span(tuples).subspan(number * width, width);
  }
};

/// Where the atoms of one body form come from.
struct BodyRelation {
  std::unique_ptr<join::Table> table;  ///< absent for a comparison or a learned predicate
  bool implies_guards = false;         ///< Every tuple of the table satisfies the guards of its variables.
  int learned = -1;                    ///< the number of the learned predicate, if it is one
};

/// A *learned predicate* is one that only the hypothesis defines and that bodies may use: an invented one, or
/// a target that may be recursive. A rule that reads none is *plain*.
struct Problem {
  Problem(const task::Task& task, const Control& control) : task(task), control(control) {}

  const task::Task& task;
  const Control& control;
  std::unique_ptr<space::Grammar> grammar;
  join::Values values;
  std::size_t worlds = 0;
  std::unique_ptr<join::Table> all_worlds;
  std::vector<BodyRelation> bodies;                  ///< by body form
  std::vector<std::unique_ptr<join::Table>> guards;  ///< by type, if the bias has guards
  std::vector<HeadPoints> heads;                     ///< by head form
  Conditions conditions;

  /// The heads of the grammar that can derive a point that helps.
  std::vector<const space::Head*> useful_heads;
  std::vector<int> learned_heads;  ///< by head form: the number of its learned predicate, or -1
  std::size_t learned_predicates = 0;
  /// The least that a literal of a learned predicate adds to the cost of a plain rule.
  Score learned_surcharge = infinity;
  /// The cost of the cheapest positive literal, but at least 1. Tuned amounts of cost are multiples of it.
  Score cost_step = 1;
  /// About the most that a rule can cost, or `infinity`. It serves forecasts, and no claim rests on it.
  Score greatest_rule_cost = infinity;

  /// A literal can have two variables.
  bool has_joins = false;
  /// An example is negative, so a hypothesis may gain by leaving it no answer set at all.
  bool has_negatives = false;
  /// Several examples are judged in one world.
  bool shares_worlds = false;
  /// A learned predicate may stand under `not`.
  bool negates_learned = false;
  /// A point that one example forbids can help another in the same world, and the bias allows unstratified
  /// hypotheses, under which each of the two could have an answer set of its own.
  bool has_contested_points = false;
  /// A mode is declared symmetric, but its relation may not be. The space holds only one order of such a
  /// literal's arguments, so dropping another literal can turn a rule into one that the space lacks.
  bool has_false_symmetry = false;

  /// Points that cost nothing to derive. Each chooses a world for an example whose atoms have penalties.
  std::vector<Point> choices;
  /// Only the fixed rules of a selection derive this point, so a goal on its gate forces them in.
  Point given_point = 0;
  Gate given_gate = Gate::always;

  /// No rule that column generation cannot judge costs less than this, so no bound that it proves is higher.
  /// Such rules are the listed ones, and those with a literal whose role is `Role::entangled`.
  Score out_of_reach = infinity;

  const Tuning& tuning() const { return control.tuning(); }
};

/// Whether a point of the head's form is an instance of the head, which may repeat a variable.
inline bool is_instance(const space::Head& head, std::span<const Value> tuple) {
  if (head.variables.size() + 1 == tuple.size()) return true;
  for (std::size_t i = 1; i < tuple.size(); ++i) {
    for (std::size_t k = 1; k < i; ++k) {
      if (head.arguments[i - 1] == head.arguments[k - 1] && tuple[i] != tuple[k]) return false;
    }
  }
  return true;
}

}  // namespace surmise::learn::compile
