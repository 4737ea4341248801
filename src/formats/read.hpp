// The way in: from files or texts of any format to a Task. Faults are thrown as InputError.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::formats {

enum class Format : std::uint8_t { competition, ilasp, fastlas, popper, xhail, table };

struct Input {
  std::string name;                  ///< the path of a file or a Popper folder, or a label for `bytes`
  std::optional<std::string> bytes;  ///< as saved, in any encoding; absent to read them from `name`
};

namespace table {
struct Table;
}

struct TableOptions {
  std::string target;
  std::vector<std::string> ignore;
  std::optional<double> price;
  std::optional<Input> rules;  ///< whose legend says how to read the tables; see table/legend.hpp
  std::vector<std::string> categorical;
};

struct ReadOptions {
  std::optional<Format> format;  ///< absent to detect it
  task::Settings settings;
  bool noisy = false;
  bool constraints = true;      ///< whether the ILASP dialect learns them
  std::optional<int> max_body;  ///< in place of the format's own
  /// If there are any, they are read with the task, and their examples and tests replace its own.
  std::vector<Input> examples;
  bool sets_max_variables = false;  ///< whether `settings.maxvars` is the user's choice
  TableOptions table{};
  bool negation = false;             ///< whether a Popper task's rules may negate background predicates
  bool constants = false;            ///< and whether they may hold values of the data
  std::optional<int> max_variables;  ///< in place of a Popper task's own
  bool choice_rules = true;          ///< whether the ILASP dialect learns them
  std::optional<int> max_weak_body{};
  std::optional<int> max_length{};
  bool force_safety = false;
};

/// Fills a new `task`, and returns the format that it was read as. The caller makes the task so that
/// it has the sources that a fault's location refers to. A table leaves its cells in `kept`, if given.
Format read_task(std::span<const Input> inputs, const ReadOptions& options, const base::Runtime& runtime,
                 task::Task& task, std::shared_ptr<const table::Table>* kept = nullptr);

/// Adds a file or a text to the task's sources, decoded.
base::SourceId read_text(const Input& input, const task::Task& task, const base::Budget& budget);

/// Reads files of plain ASP as one program, following `#include`.
syntax::Program read_program(std::span<const Input> inputs, syntax::Symbols& symbols, base::Sources& sources,
                             const base::Runtime& runtime);

}  // namespace surmise::formats
