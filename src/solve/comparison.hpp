// Compares the costs of two stable models, from the highest priority down, as weak constraints rank them.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "solve/solve.hpp"
#include "syntax/ast.hpp"

namespace surmise::solve {

/// Adds rules to `program`, and returns a literal that holds exactly if the `left` costs stand in the
/// relation to the `right` ones. `truth` is a literal that always holds.
ground::Literal add_comparison(ground::Program& program, ground::Literal truth,
                               std::span<const ground::Cost> left, syntax::Relation relation,
                               std::span<const ground::Cost> right);

/// A stable model of each program, if there are two whose costs stand in the relation. The models have no
/// costs.
std::optional<std::pair<Model, Model>> find_pair(const ground::Program& left, syntax::Relation relation,
                                                 const ground::Program& right, const base::Budget& budget);

}  // namespace surmise::solve
