// The stable models of a ground program. A program without atoms is answered without a search.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "ground/program.hpp"

namespace surmise::solve {

struct Model {
  std::vector<bool> atoms;
  std::vector<ground::Weight> costs;  ///< one for each priority of the program, the highest first

  bool holds(ground::Literal literal) const {
    return atoms[static_cast<std::size_t>(literal.atom())] != literal.negated();
  }
};

/// Visits each stable model once, costs aside, until `visit` returns false; the order is the same on
/// every run. Returns whether there are none left.
bool enumerate(const ground::Program& program, const base::Budget& budget,
               const std::function<bool(const Model&)>& visit);

/// The first stable model, costs aside.
std::optional<Model> find_model(const ground::Program& program, const base::Budget& budget);

struct OptimizeOptions {
  /// Only models that cost less at the highest priority are of interest.
  std::optional<ground::Weight> below;
  /// Conflicts after which to settle for the best so far. Unlike a deadline, it is reproducible.
  std::optional<std::int64_t> effort;
  /// Lets differing searches race. Which of several optimal models wins then depends on timing.
  bool race = false;
  std::function<void(const Model&)> on_better;
  std::function<void(ground::Weight)> on_lower_bound;  ///< at the highest priority
};

struct Optimum {
  std::optional<Model> best;
  bool proved = false;  ///< nothing costs less than `best`, or without one, less than `below`
};

/// The callbacks are never called by two threads at once, and let results outlive an Interrupted.
Optimum optimize(const ground::Program& program, const OptimizeOptions& options,
                 const base::Runtime& runtime);

}  // namespace surmise::solve
