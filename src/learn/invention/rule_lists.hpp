// Lists the rules that sets of definitions are made of, and the target rules that the beam search starts
// from. The exhaustive proof lists them by cost. The heuristics list them by *shape*, which says how
// far-fetched a connected rule looks whatever it costs: 1 for each literal, 1 more under `not`, 1 for each
// place that a variable fills beyond its second, and 2 for each variable that fills only one. Definitions
// that do not pass the DefinitionFilter are not listed.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "learn/invention/definitions.hpp"
#include "learn/master/context.hpp"

namespace surmise::learn::invention {

using master::SearchContext;

/// Calls `take(rule, cost)` for each rule of the head that costs at most `limit`. Under a scoring program it
/// may do so for more expensive rules too.
void for_each_rule(SearchContext& context, const space::Head& head, Score limit,
                   const std::function<void(const space::PartialRule&, Score cost)>& take);

/// Every definition that costs at most the limit of its head form, by rising cost.
std::vector<StoredRule> definitions_by_cost(SearchContext& context, std::span<const Score> limits,
                                            Work& work);

/// The connected definitions up to a shape that can cost less than `below`, by rising shape.
std::vector<StoredRule> definitions_by_shape(SearchContext& context, Score limit, Score below, Work& work);

/// The connected target rules up to a shape.
std::vector<StoredRule> target_rules_by_shape(SearchContext& context, Score limit, Work& work);

}  // namespace surmise::learn::invention
