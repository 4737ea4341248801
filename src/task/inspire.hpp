// The bias of the Inspire system: typed schemas, guards, invented predicates and fine-grained costs.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/budget.hpp"
#include "task/bias.hpp"

namespace surmise::task {

/// `valid_move(cell, time)`
struct Schema {
  std::string predicate;
  std::vector<std::string> types;
  base::Location location;
};

/// Heads come from `targets` and bodies from `relevant`, in their order and each once; the modes of
/// invented predicates follow. Throws InputError if the settings clash, or the bias is too large.
Bias inspire_bias(syntax::Symbols& symbols, std::span<const Schema> targets, std::span<const Schema> relevant,
                  const Settings& settings, const base::Budget& budget);

}  // namespace surmise::task
