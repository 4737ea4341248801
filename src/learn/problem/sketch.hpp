// The first half of a Problem: its worlds, its points by name, and what the examples ask of them.
#pragma once

#include <memory>
#include <vector>

#include "learn/problem/openings.hpp"
#include "learn/problem/problem.hpp"
#include "learn/problem/scene.hpp"

namespace surmise::learn {

struct World {
  const Scene* scene;
  const std::vector<bool>* answer_set;
};

enum class PointKind : Value {
  atom,
  violation,  ///< of a learned constraint
  strays,
  choice,
  given,
};

struct PointName {
  PointKind kind;
  Value world;
  syntax::Symbol atom;  ///< for a choice, the example's number instead
};

struct Sketch {
  std::vector<std::unique_ptr<Scene>> scenes;  ///< by context; none for those of tests
  std::vector<World> worlds;
  TupleMap points{3};
  std::vector<Closure> closures;  ///< by example

  Point point(PointKind kind, Value world, Value detail) {
    const std::array key{static_cast<Value>(kind), world, detail};
    return points.insert(key.data());
  }
  PointName name(Point point) const {
    const Value* key = points.tuple(point);
    return {static_cast<PointKind>(key[0]), key[1], static_cast<syntax::Symbol>(key[2])};
  }
};

/// Lists the worlds of the sketch's scenes, and puts the examples as the problem's goals.
void add_goals(const Openings& openings, Sketch& sketch, Problem& problem, const base::Budget& budget);

/// Makes the problem's grammar, values, tables and head points. Returns false if a type depends on
/// the hypothesis.
bool add_tables(const Openings& openings, const Sketch& sketch, Problem& problem,
                const base::Runtime& runtime);

}  // namespace surmise::learn
