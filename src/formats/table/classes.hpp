// The target column: its classes, and its rows as examples. Faults are thrown as InputError.
#pragma once

#include <vector>

#include "formats/reader.hpp"
#include "formats/table/legend.hpp"

namespace surmise::formats::table {

/// From the rarest to the commonest, which is the default. Refuses a column that holds no classes.
std::vector<syntax::Symbol> order_classes(const Sheet& sheet, std::size_t target, const Column& labels,
                                          const base::Runtime& runtime);

/// Adds an example for each row that has a class. It is covered exactly if the row gets that class.
void add_examples(const Sheet& sheet, const Column& labels, const Legend& legend, const ReadJob& job);

}  // namespace surmise::formats::table
