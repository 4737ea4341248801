#include "formats/table/writer.hpp"

#include <utility>

#include "base/growth.hpp"
#include "formats/slice.hpp"
#include "task/modes.hpp"

namespace surmise::formats::table {
namespace {

using syntax::Symbol;
using task::SlotKind;

/// `debt_ratio` gives `DebtRatio`.
std::string variable_of(std::string_view predicate) {
  std::string name = "_";
  for (const char letter : predicate) {
    if (name.ends_with('_') && letter >= 'a' && letter <= 'z') {
      name.back() = static_cast<char>(letter - 'a' + 'A');
    } else {
      name += letter;
    }
  }
  return name;
}

}  // namespace

task::TypeId TaskWriter::add_type(const std::string& predicate, base::Location location) {
  const task::TypeId id = task::type_named(bias_, predicate, location);
  bias_.types[static_cast<std::size_t>(id)].variable = variable_of(predicate);
  return id;
}

/// `predicate(OWNER, VALUE)`, which a rule has at most once, and only of an owner that it has already.
task::Mode TaskWriter::pair_mode(const std::string& predicate, const std::string& owner, task::Slot value,
                                 base::Location location) {
  task::Mode mode =
      task::flat_mode(symbols_, symbols_.name(predicate), {add_type(owner, location), value.type}, location);
  mode.slots = {{SlotKind::input, mode.slots[0].type}, value};
  mode.max_positive = mode.recall = 1;
  return mode;
}

TaskWriter::TaskWriter(task::Task& task, const Legend& legend, base::Location location,
                       const base::Budget& budget)
    : task_(task), budget_(budget) {
  bias_.guards = false;
  bias_.linked = true;
  bias_.max_variables = task::most_variables;
  const task::TypeId classes = add_type(legend.target.predicate, location);
  std::vector<Symbol>& constants = bias_.types[static_cast<std::size_t>(classes)].constants;
  constants.assign(legend.classes.begin(), legend.classes.end() - 1);
  sort_constants(symbols_, constants, budget_);
  bias_.heads.push_back(
      pair_mode(legend.target.predicate, legend.target.relation, {SlotKind::constant, classes}, location));
  bias_.heads.back().slots[0].kind = SlotKind::variable;
}

Symbol TaskWriter::row_symbol(std::size_t row) const {
  return symbols_.number(static_cast<std::int32_t>(row + 1));
}

void TaskWriter::add_fact(syntax::Name predicate, std::initializer_list<Symbol> arguments) {
  ticker_.tick();
  base::make_room(task_.background.facts, 1, budget_);
  task_.background.facts.push_back(symbols_.function(predicate, {arguments.begin(), arguments.size()}));
}

void TaskWriter::add_relation(const Relation& relation, const Sheet& sheet) {
  const syntax::Name predicate = symbols_.name(relation.link.predicate);
  for (std::size_t row = 0; row < sheet.rows() && relation.sheet == 0; ++row)
    add_fact(predicate, {row_symbol(row)});
  if (relation.sheet == 0) return;
  for (const auto& [above, own] : relation.pairs) add_fact(predicate, {row_symbol(above), row_symbol(own)});
  const base::Location location = sheet.name_places.front();
  const task::Slot own{SlotKind::variable, add_type(relation.link.predicate, location)};
  bias_.bodies.push_back(pair_mode(relation.link.predicate, relation.link.parent, own, location));
}

void TaskWriter::add_feature(const Feature& feature, Column column, base::Location location) {
  const syntax::Name predicate = symbols_.name(feature.predicate);
  for (std::size_t row = 0; row < column.cells.size(); ++row) {
    if (column.cells[row] != Column::missing)
      add_fact(predicate, {row_symbol(row), column.values[column.cells[row]]});
  }
  const task::TypeId type = add_type(feature.predicate, location);
  const auto add_mode = [&](SlotKind kind) {
    bias_.bodies.push_back(pair_mode(feature.predicate, feature.relation, {kind, type}, location));
  };
  if (column.kind == ColumnKind::numbers) {
    add_mode(SlotKind::variable);
    for (const std::string_view relation : {">", "<="}) {
      bias_.bodies.push_back(task::comparison_mode(symbols_, relation, type, location));
      bias_.bodies.back().max_positive = bias_.bodies.back().recall = 1;
    }
  } else {
    add_mode(SlotKind::constant);
    add_mode(SlotKind::variable);
    // In a column of two names, `!=` one of them is `=` the other, which costs less.
    if (column.values.size() > 2) {
      bias_.bodies.push_back(task::comparison_mode(symbols_, "!=", type, location));
    }
  }
  bias_.types[static_cast<std::size_t>(type)].constants = std::move(column.values);
  bias_.types[static_cast<std::size_t>(type)].spellings = std::move(column.spellings);
}

}  // namespace surmise::formats::table
