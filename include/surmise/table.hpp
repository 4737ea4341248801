// What is special to tables: how they are read, and the classes that rules give their rows.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "surmise/export.h"
#include "surmise/job.hpp"

namespace surmise {

/// The first input holds the target, and each further one is linked to it by columns of the same name.
struct TableOptions {
  std::string target{};               ///< the column to predict
  std::vector<std::string> ignore{};  ///< columns to leave out
  /// What a literal costs, in wrong rows. If it is absent, `learn` chooses it by cross-validation.
  std::optional<double> price{};
  /// Rules as `Result::program` gives them. The tables are then read as those rules need them, and may lack
  /// the target.
  std::optional<Input> rules{};
  /// Columns that hold names even if their cells look like numbers, such as postal codes.
  std::vector<std::string> categorical{};
};

struct ClassifiedRow {
  std::vector<std::string> cells{};
  std::size_t predicted = 0;            ///< an index into `Classification::classes`
  std::optional<std::size_t> actual{};  ///< the same, if the table gives one
  std::optional<std::size_t> rule{};    ///< the first that gives it its class; absent for the default
};

/// Each row of the first table, in order.
struct SURMISE_API Classification {
  std::string target{};
  std::vector<std::string>
      classes{};  ///< those of the rules in their order, and then any that only the table has
  std::size_t default_class = 0;
  std::vector<std::string> rules{};
  std::vector<std::string> columns{};
  std::vector<ClassifiedRow> rows{};

  /// The number of rows of each actual class that get each class.
  std::vector<std::vector<std::size_t>> confusion() const;
  /// The rows that have an actual class, and those among them that get it.
  std::size_t labelled() const;
  std::size_t right() const;

  /// The table with two more columns: the prediction under the target's name, and the rule. The actual class
  /// stays under another name. A cell that a spreadsheet would take for a formula gets a space in front.
  std::string to_csv() const;
};

}  // namespace surmise
