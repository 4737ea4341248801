// Collects the solutions of a query, projected on some of its variables.
#pragma once

#include <algorithm>
#include <span>

#include "learn/join/query.hpp"
#include "learn/join/tuple_map.hpp"

namespace surmise::learn::join {

/// Adds to `tuples` the values that the planned query gives to the variables in `columns`,
/// and calls `added(tuple, block)` for the new ones until it returns false.
template <class Added>
void project(Query& query, Binding& binding, std::span<const Variable> columns, TupleSet& tuples,
             Added&& added) {
  VariableSet outputs = 0;
  for (const Variable variable : columns) outputs |= only(variable);
  const bool last_is_alone = std::ranges::count(columns, columns.back()) == 1;
  Tuple tuple{};
  const auto insert = [&](Block last) {
    for (std::size_t i = 0; i + 1 < columns.size(); ++i) tuple[i] = binding[columns[i]];
    last.bits = tuples.insert(tuple, last);
    return last.bits == 0 || added(tuple, last);
  };
  const auto insert_bound = [&] {
    const Value last = binding[columns.back()];
    return insert({std::uint64_t{1} << last % 64, last / 64});
  };
  query.each(binding, outputs, [&](Variable variable, Block block) {
    if (variable == Query::nothing) return insert_bound();
    if (variable == columns.back() && last_is_alone) return insert(block);
    for (; block.bits != 0; block.bits &= block.bits - 1) {
      binding[variable] = block.word * 64 + std::countr_zero(block.bits);
      if (!insert_bound()) return false;
    }
    return true;
  });
}

}  // namespace surmise::learn::join
