// What the steps of compilation hand to each other: the split contexts, the worlds, and the points by name.
#pragma once

#include <memory>
#include <vector>

#include "base/runtime.hpp"
#include "learn/compile/abducibles.hpp"
#include "learn/compile/problem.hpp"
#include "learn/compile/split.hpp"

namespace surmise::learn::compile {

struct World {
  const SplitProgram* split;
  const std::vector<bool>* answer_set;
};

enum class PointKind : Value {
  atom,
  violation,        ///< A learned constraint is violated in the world.
  false_positives,  ///< see ClosedWorld
  choice,           ///< see `Problem::choices`
  given,            ///< see `Problem::given_point`
};

struct PointName {
  PointKind kind;
  Value world;
  syntax::Symbol atom;  ///< for a choice, the example's number instead
};

struct Skeleton {
  std::vector<std::unique_ptr<SplitProgram>> splits;  ///< by context; none for those of tests
  std::vector<World> worlds;
  join::TupleMap points{3};
  std::vector<ClosedWorld> closed_worlds;  ///< by example

  Point point(PointKind kind, Value world, Value detail) {
    const std::array key{static_cast<Value>(kind), world, detail};
    return points.insert(key.data());
  }
  PointName name(Point point) const {
    const Value* key = points.tuple(point);
    return {static_cast<PointKind>(key[0]), key[1], static_cast<syntax::Symbol>(key[2])};
  }
};

/// Lists the worlds of the skeleton's contexts, and puts the examples as the problem's goals.
void add_goals(const Abducibles& abducibles, Skeleton& skeleton, Problem& problem,
               const base::Budget& budget);

/// Makes the problem's grammar, values, tables and head points. Returns false if a type depends on
/// the hypothesis.
bool add_tables(const Abducibles& abducibles, const Skeleton& skeleton, Problem& problem,
                const base::Runtime& runtime);

}  // namespace surmise::learn::compile
