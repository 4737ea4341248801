// Tables in CSV, as a Task. Each cell is a fact `column(Row, Value)`, and each row with a class is an example
// that wants its own class and none that comes before it in the legend. Faults are thrown as InputError.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "formats/reader.hpp"
#include "formats/table/csv.hpp"
#include "formats/table/legend.hpp"

namespace surmise::formats::table {

/// What a task keeps of its tables. Rows are numbered from 1 in the facts.
struct Table {
  std::vector<Sheet> sheets;
  Legend legend;
};

/// Whether the options or the name of the first input say that it is a table.
bool names_table(std::span<const Input> inputs, const ReadOptions& options);

/// That of `TableOptions::rules`, if they are given and have one.
std::optional<Legend> read_legend(const ReadJob& job);

/// With a `saved` legend, the tables are read as it says, and need not have the target. Without
/// `TableOptions::price`, a literal costs 1, as a wrong row does.
std::shared_ptr<const Table> read_tables(const ReadJob& job, std::optional<Legend> saved);

/// Makes each literal cost `price` wrong rows, in the least whole numbers that do so.
void set_price(task::Task& task, double price);

}  // namespace surmise::formats::table
