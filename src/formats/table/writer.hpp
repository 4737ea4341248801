// Writes the columns and links of tables into a task, as facts and modes.
#pragma once

#include <initializer_list>
#include <string>

#include "formats/table/links.hpp"
#include "task/task.hpp"

namespace surmise::formats::table {

/// Each column and each table is a type with at most one variable in a rule, which is named after it.
class TaskWriter {
 public:
  /// Adds the head, with a constant for each class but the default.
  TaskWriter(task::Task& task, const Legend& legend, base::Location location, const base::Budget& budget);

  void add_relation(const Relation& relation, const Sheet& sheet);
  void add_feature(const Feature& feature, Column column, base::Location location);

 private:
  task::TypeId add_type(const std::string& predicate, base::Location location);
  task::Mode pair_mode(const std::string& predicate, const std::string& owner, task::Slot value,
                       base::Location location);
  syntax::Symbol row_symbol(std::size_t row) const;
  void add_fact(syntax::Name predicate, std::initializer_list<syntax::Symbol> arguments);

  task::Task& task_;
  task::Bias& bias_ = task_.bias;
  syntax::Symbols& symbols_ = *task_.symbols;
  const base::Budget& budget_;
  base::Ticker ticker_{budget_};
};

}  // namespace surmise::formats::table
