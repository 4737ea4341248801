// The tests of a comparison mode. A threshold sorts the rows once; any other comparison of one variable
// gives a test for each constant.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "learn/sweep/sketch.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::sweep {
namespace {

using syntax::Symbol;

/// The relation of a comparison between a variable slot and a constant slot; empty for any other mode.
std::string_view plain_relation(const syntax::Symbols& symbols, const task::Mode& mode) {
  if (mode.kind != task::ModeKind::comparison || mode.slots.size() != 2 ||
      std::ranges::count(mode.slots, task::SlotKind::constant, &task::Slot::kind) != 1) {
    return {};
  }
  const std::span<const Symbol> parts = symbols.arguments(mode.pattern);
  const bool has_bare_sides =
      task::slot_index(symbols, parts[1]) == 0U && task::slot_index(symbols, parts[2]) == 1U;
  return has_bare_sides ? symbols.string_of(parts[0]) : std::string_view();
}

/// The first of the type's constants that a value passes, counted from the strictest. If it passes none, that
/// is their number.
std::size_t first_passed(const Sketch& sketch, task::TypeId type, const Threshold& threshold, Symbol value) {
  const std::vector<Symbol>& constants = sketch.task.bias.type(type).constants;
  std::size_t lesser = sketch.constants[static_cast<std::size_t>(type)].find(value);
  const bool is_constant = lesser != join::Values::outside;
  if (!is_constant) {
    lesser = std::ranges::lower_bound(constants, value, syntax::TermOrder{*sketch.task.symbols}) -
             constants.begin();
  }
  const std::size_t equal = is_constant ? 1 : 0;
  return (threshold.below ? lesser : constants.size() - lesser - equal) + (threshold.strict ? equal : 0);
}

/// Each run of constants that the same rows pass is one step, and is spelled with the middle one.
void sort_rows(const Sketch& sketch, task::TypeId type, const Threshold& threshold,
               const std::vector<Symbol>& values, Test& test) {
  const std::size_t count = sketch.task.bias.type(type).constants.size();
  base::Ticker ticker(sketch.budget);
  std::vector<std::uint32_t> sizes(count + 1);
  for (const Symbol value : values) {
    ticker.tick();
    test.first_steps.push_back(
        static_cast<Step>(value == Symbol::none ? count : first_passed(sketch, type, threshold, value)));
    ++sizes[test.first_steps.back()];
  }
  std::vector<Step> steps(count + 1, none);
  test.starts = {0};
  for (std::size_t first = 0, end = 1; first < count; first = end++) {
    while (end < count && sizes[end] == 0) ++end;
    if (sizes[first] == 0) continue;
    steps[first] = static_cast<Step>(test.constants.size());
    const std::size_t middle = (first + end - 1) / 2;
    test.constants.push_back(static_cast<std::uint32_t>(threshold.below ? middle : count - 1 - middle));
    test.starts.push_back(test.starts.back() + sizes[first]);
  }
  test.sorted.resize(test.starts.back());
  std::vector<std::uint32_t> next = test.starts;
  for (RowNumber row = 0; row < values.size(); ++row) {
    const Step step = test.first_steps[row] = steps[test.first_steps[row]];
    if (step != none) test.sorted[next[step]++] = row;
  }
}

/// The rungs split the rows evenly, as far as ties allow.
void add_rungs(const SweepTuning& tuning, Test& test, Level& level) {
  const auto suited = static_cast<std::size_t>(std::sqrt(static_cast<double>(level.size)) / 2);
  std::size_t left = std::clamp(suited, tuning.least_rungs, tuning.most_rungs);
  const auto steps = static_cast<Step>(test.constants.size());
  test.first_lane = static_cast<std::uint32_t>(level.lanes_used);
  test.rungs.clear();
  Bitset rows(level.words());
  for (Step first = 0, end = 1; first < steps; first = end++, --left) {
    const std::size_t share = test.rows_between(first, steps).size() / left;
    while (steps - end >= left && test.rows_between(first, end).size() < share) ++end;
    for (const RowNumber row : test.rows_between(first, end)) base::set_bit(rows, row);
    test.rungs.push_back(end - 1);
    level.add_lane(rows);
  }
}

void add_threshold(Sketch& sketch, const Threshold& threshold, Part part, std::uint32_t level) {
  Dataset& data = sketch.data;
  const std::vector<Symbol>& values = sketch.values[part.literal.arguments[threshold.variable]];
  const task::TypeId type = sketch.task.bias.bodies[part.literal.mode].slots[threshold.constant].type;
  sketch.budget.expect(values.size() * (2 * sizeof(RowNumber) + sketch.tuning.most_rungs / 4));
  Test test{static_cast<std::uint32_t>(data.parts.size()), level};
  sort_rows(sketch, type, threshold, values, test);
  if (test.sorted.empty()) return;
  add_rungs(sketch.tuning, test, data.levels[level]);
  data.parts.push_back(std::move(part));
  data.tests.push_back(std::move(test));
}

/// The rows of a column by their value.
struct ValueGroups {
  join::Values values;
  std::vector<std::vector<RowNumber>> rows;

  explicit ValueGroups(const std::vector<Symbol>& column) {
    for (RowNumber row = 0; row < column.size(); ++row) {
      if (column[row] == Symbol::none) continue;
      const join::Value value = values.add(column[row]);
      if (value == rows.size()) rows.emplace_back();
      rows[value].push_back(row);
    }
  }

  std::size_t count(Symbol symbol) const {
    const join::Value value = values.find(symbol);
    return value == join::Values::outside ? 0 : rows[value].size();
  }
};

/// Of too many constants, those that the most rows have are kept.
std::vector<std::uint32_t> likely_constants(Sketch& sketch, const task::Type& type,
                                            const ValueGroups& groups) {
  std::vector<std::uint32_t> chosen(type.constants.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  if (chosen.size() <= sketch.tuning.most_forms) return chosen;
  std::ranges::stable_sort(chosen, std::greater(),
                           [&](std::uint32_t i) { return groups.count(type.constants[i]); });
  chosen.resize(sketch.tuning.most_forms);
  sketch.data.is_whole = false;
  return chosen;
}

void add_each_constant(Sketch& sketch, Part part, std::size_t variable_slot, std::uint32_t level) {
  const task::Mode& mode = sketch.task.bias.bodies[part.literal.mode];
  const ValueGroups groups(sketch.values[part.literal.arguments[variable_slot]]);
  std::array<Symbol, 2> slots{};
  base::Ticker ticker(sketch.budget);
  Bitset present(sketch.data.levels[level].words());
  for (const std::vector<RowNumber>& rows : groups.rows) {
    for (const RowNumber row : rows) base::set_bit(present, row);
  }
  const bool is_inequality = plain_relation(*sketch.task.symbols, mode) == "!=";
  const auto add = [&] {
    Bitset rows = present;
    const auto try_value = [&](join::Value value) {
      ticker.tick(std::ssize(groups.rows[value]));
      slots[variable_slot] = groups.values.symbol(value);
      if (task::comparison_holds(*sketch.task.symbols, mode.pattern, slots)) return;
      for (const RowNumber row : groups.rows[value]) base::clear_bit(rows, row);
    };
    if (is_inequality) {
      // Only the constant itself can fail it, among however many values.
      const join::Value own = groups.values.find(slots[1 - variable_slot]);
      if (own != join::Values::outside) try_value(own);
    } else {
      for (join::Value value = 0; value < groups.rows.size(); ++value) try_value(value);
    }
    add_flag(sketch, part, level, rows);
  };
  if (mode.slots.size() == 1) return add();
  const std::size_t constant_slot = 1 - variable_slot;
  const task::Type& type = sketch.task.bias.type(mode.slots[constant_slot].type);
  for (const std::uint32_t constant : likely_constants(sketch, type, groups)) {
    part.literal.arguments[constant_slot] = constant;
    slots[constant_slot] = type.constants[constant];
    add();
  }
}

}  // namespace

std::optional<Threshold> threshold_of(const syntax::Symbols& symbols, const task::Mode& mode) {
  const std::string_view relation = plain_relation(symbols, mode);
  if (!relation.starts_with('<') && !relation.starts_with('>')) return std::nullopt;
  const bool constant_leads = mode.slots[0].kind == task::SlotKind::constant;
  return Threshold{constant_leads ? 1U : 0U, constant_leads ? 0U : 1U,
                   relation.starts_with('<') != constant_leads, !relation.ends_with('=')};
}

void add_flag(Sketch& sketch, Part part, std::uint32_t level, base::Bits rows) {
  if (!base::any(rows)) return;
  Dataset& data = sketch.data;
  sketch.budget.expect(rows.size_bytes() * base::lane_count);
  data.tests.push_back({static_cast<std::uint32_t>(data.parts.size()), level,
                        static_cast<std::uint32_t>(data.levels[level].lanes_used)});
  data.parts.push_back(std::move(part));
  data.levels[level].add_lane(rows);
}

void add_comparisons(Sketch& sketch, std::uint32_t index, std::uint32_t variable, std::uint32_t parent,
                     std::uint32_t level) {
  const task::Mode& mode = sketch.task.bias.bodies[index];
  const std::vector<task::TypeId> types = space::make_form(mode, index, {}).types;
  if (types != std::vector{sketch.data.variables[variable]} || mode.max_positive == 0) return;
  if (mode.slots.size() > 2) {
    sketch.data.is_whole = false;
    return;
  }
  const std::size_t slot = mode.slots[0].kind == task::SlotKind::constant ? 1 : 0;
  Part part{{index}, mode.cost, parent};
  part.literal.arguments[slot] = variable;
  if (const std::optional<Threshold> threshold = threshold_of(*sketch.task.symbols, mode)) {
    add_threshold(sketch, *threshold, std::move(part), level);
  } else {
    add_each_constant(sketch, std::move(part), slot, level);
  }
}

}  // namespace surmise::learn::sweep
