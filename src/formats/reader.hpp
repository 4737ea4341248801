// What the reader of each format is given, and the steps that they share.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/read.hpp"
#include "ground/constants.hpp"
#include "syntax/parse.hpp"

namespace surmise::formats {

struct ReadJob {
  std::span<const base::SourceId> sources;  ///< decoded, in the order given
  const syntax::Reading& reading;           ///< of ASP, with `#include`
  const ReadOptions& options;
  const base::Runtime& runtime;
  task::Task& task;
  std::span<const base::SourceId> replaced;  ///< those whose examples and tests give way to the others'

  bool is_replaced(base::Location example) const { return std::ranges::count(replaced, example.source) != 0; }
};

/// Fills `Task::contexts`, storing identical programs once. The order of facts plays no part.
class ContextTable {
 public:
  explicit ContextTable(task::Task& task) : task_(task) {}
  task::ContextId add(syntax::Program context);

 private:
  task::Task& task_;
  std::unordered_map<std::string, task::ContextId> known_;
};

/// The values of the background's `#const`, for terms that stand outside its rules.
ground::Constants background_constants(const ReadJob& job);
/// Adds to `constants` those of `others` whose names it does not define yet.
void inherit_constants(std::vector<syntax::Constant>& constants, std::span<const syntax::Constant> others);

/// The atoms of a program of facts, with intervals, pools, arithmetic and the `#const` of the background and
/// then of a context worked out. Throws InputError with `complaint` at any other statement.
std::vector<syntax::Symbol> expand_facts(const ReadJob& job, syntax::Program facts, const char* complaint,
                                         std::span<const syntax::Constant> of_context = {});

}  // namespace surmise::formats
