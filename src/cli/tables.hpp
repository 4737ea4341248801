// What the commands print for a table, and for folds.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "cli/json_value.hpp"

namespace surmise::cli {

/// `predict`: CSV or JSON on standard output, and the accuracy on standard error.
void print_classification(const Invocation& invocation, const Classification& classification);

/// For the report: the confusion matrix, and each rule with some of the rows that it gets right and wrong.
Json table_report(const Classification& classification);

/// Lines on each fold, and on all together.
std::string folds_text(const std::vector<Fold>& folds);

}  // namespace surmise::cli
