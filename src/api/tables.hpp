// The steps that the calls of a Task take only for a table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/variant.hpp"
#include "base/runtime.hpp"
#include "explain/explainer.hpp"
#include "surmise/explanation.hpp"
#include "surmise/result.hpp"

namespace surmise::api {

/// Gives a table that was read without a price the one that cross-validation on its examples chooses. Returns
/// the table's price, or nothing for another format.
std::optional<double> settle_price(ReadTask& task, const base::Runtime& runtime);

/// See `Result::legend`.
std::string legend_of(const ReadTask& task, const std::vector<Rule>& rules);

/// Throws InputError if the rules were saved for other classes or columns than the table was read with, or
/// read a predicate that stands for nothing.
void check_table_rules(const ReadTask& task, const syntax::Program& rules);

/// Why the row that is asked about gets its class, or without one, the first few rows that get a wrong one.
std::vector<explain::Reason> explain_rows(const ReadTask& task, const syntax::Program& rules,
                                          const std::optional<std::string>& row,
                                          const base::Runtime& runtime);

}  // namespace surmise::api
