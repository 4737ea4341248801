// A task as the shortcuts see it.
//
// What lies below the learnable predicates is evaluated once. Each answer set of it, for each
// context, is a *world*, and the bias's literals become tables over worlds and values. A ground
// head atom in a world is a *point*. What lies above the learnable predicates, with the examples,
// becomes a circuit that tells from the derived points which examples are covered.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "learn/compile/conditions.hpp"
#include "learn/join/table.hpp"
#include "learn/join/values.hpp"
#include "space/grammar.hpp"
#include "space/partial_rule.hpp"

namespace surmise::learn::compile {

using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// A world in which a head's predicate is closed: its atoms there are wrong unless observed. These
/// *strays* are too many to be points, so one point stands for "there are strays", or, where each
/// has a penalty, for "there are too many".
struct ClosedWorld {
  Value world = 0;
  Point point = 0;
  Score penalty = task::hard;
  std::uint32_t example = 0;
  Point choice = Conditions::nowhere;  ///< derived if the example is judged here, and not in another world
};

/// The points of one head form.
struct HeadPoints {
  std::size_t width = 1;      ///< the world, then the form's variable slots
  std::vector<Point> points;  ///< those that matter, in rising order
  std::vector<Value> tuples;
  std::unique_ptr<join::Table> forbidden;  ///< no hypothesis derives one of these
  std::unique_ptr<join::Table> harmful;    ///< the others that can hurt

  std::unique_ptr<join::Table> observed;  ///< in worlds with a closure
  std::unique_ptr<join::Table> strict;    ///< the worlds in which any stray is fatal
  std::vector<ClosedWorld> lenient;       ///< the other closures, by example

  std::optional<std::uint32_t> number_of(Point point) const {
    const auto found = std::ranges::lower_bound(points, point);
    if (found == points.end() || *found != point) return std::nullopt;
    return static_cast<std::uint32_t>(found - points.begin());
  }
  std::span<const Value> tuple(std::size_t number) const {
    return std::span(tuples).subspan(number * width, width);
  }
};

struct BodyRelation {
  std::unique_ptr<join::Table> table;  ///< none for a comparison or a learned predicate
  bool implies_guards = false;
  int learned = -1;  ///< the number of the learned predicate, if it is one
};

struct Problem {
  const task::Task* task = nullptr;
  std::unique_ptr<space::Grammar> grammar;
  join::Values values;
  std::size_t worlds = 0;
  std::unique_ptr<join::Table> all_worlds;
  std::vector<BodyRelation> bodies;                  ///< by body form
  std::vector<std::unique_ptr<join::Table>> guards;  ///< by type, if the bias has guards
  std::vector<HeadPoints> heads;                     ///< by head form
  Conditions conditions;
  /// An example is negative, so that a hypothesis may gain by leaving it no answer set at all.
  bool has_negatives = false;

  /// The heads of the grammar that can derive a point that helps.
  std::vector<const space::Head*> useful_heads;
  /// By head form: the number of its predicate if bodies may use it, else -1.
  std::vector<int> learned_heads;
  std::size_t learned_predicates = 0;
  /// Points that cost nothing to derive: each chooses a world for an example with penalised atoms.
  std::vector<Point> choices;
  /// Only the rules that a selection starts from derive this point; the gate asks for it.
  Point given_point = 0;
  Gate given_gate = Gate::always;

  /// No rule that the shortcuts cannot judge costs less: listed ones, and those whose body reads a
  /// predicate that the background derives from a learned one.
  Score out_of_reach = infinity;
};

/// Nothing if the examples cannot be put as a circuit: when choices or loops lie above a learned
/// predicate, or the answer sets below are too many.
std::unique_ptr<Problem> compile_task(const task::Task& task, const base::Runtime& runtime);

/// Whether a point of the head's form is an instance of the head, which may repeat a variable.
bool is_instance(const space::Head& head, std::span<const Value> tuple);

}  // namespace surmise::learn::compile
