// The directives of a .las task as they are written. What they mean depends on the dialect, which is
// known only when all files are read.
#pragma once

#include <optional>
#include <vector>

#include "formats/reader.hpp"

namespace surmise::formats::las {

struct WrittenExample {
  syntax::Symbol id = syntax::Symbol::none;  ///< none if it has no id
  bool positive = true;
  task::Score penalty = task::hard;
  syntax::Program inclusions;
  syntax::Program exclusions;
  /// Some exclusion has variables. The context derives `excluded_atom` from it.
  bool excludes_pattern = false;
  task::ContextId context{};
  base::Location location;
};

struct ModeOptions {
  bool positive = false;
  bool negative = false;
  bool symmetric = false;
  bool anti_reflexive = false;
  std::optional<base::Location> location;  ///< absent if the mode has no options
};

struct WrittenMode {
  syntax::Literal literal;
  int recall = task::unlimited;
  ModeOptions options;
};

struct WrittenConstant {
  syntax::Name type{};
  syntax::Term values;
  base::Location location;
};

struct Document {
  std::vector<WrittenExample> examples;
  std::optional<int> max_variables;  ///< of the last `#maxv`
  std::vector<WrittenMode> heads;
  std::vector<WrittenMode> bodies;
  std::vector<WrittenConstant> constants;
  std::optional<base::Location> first_bias;
  bool signs_of_ilasp = false;
  bool signs_of_fastlas = false;
};

syntax::Symbol excluded_atom(syntax::Symbols& symbols);

/// What means the same in both dialects goes straight into the task: the background, the contexts,
/// the listed rules, the scoring program and the limits.
Document parse_document(const ReadJob& job);

}  // namespace surmise::formats::las
