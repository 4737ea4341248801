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

struct WrittenOrdering {
  syntax::Symbol id = syntax::Symbol::none;  ///< none if it has no id
  syntax::Term left;                         ///< the id of an example, as a symbol with its place
  syntax::Relation relation = syntax::Relation::less;
  syntax::Term right;
  bool is_brave = true;
  task::Score penalty = task::hard;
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
  task::Part part = task::Part::body;
};

struct WrittenConstant {
  syntax::Name type{};
  syntax::Term values;
  base::Location location;
};

/// The number of a directive such as `#maxp`. Of several, the last counts.
struct WrittenLimit {
  int value = 0;
  base::Location location;
};

/// The strings of `#bias`, or those of `#final_bias`, as one program.
struct WrittenProgram {
  syntax::Program program;
  base::Location location;  ///< of the first
};

struct Document {
  std::vector<WrittenExample> examples;
  std::vector<WrittenOrdering> orderings;
  std::vector<WrittenExample> queries;
  std::vector<WrittenMode> heads;
  std::vector<WrittenMode> bodies;  ///< of every part
  std::vector<WrittenConstant> constants;
  std::vector<syntax::Term> weights;
  std::optional<WrittenLimit> max_variables;
  std::optional<WrittenLimit> max_penalty;
  std::optional<WrittenLimit> min_elements;
  std::optional<WrittenLimit> max_elements;
  std::optional<WrittenLimit> max_level;
  std::optional<base::Location> one_choice_variable;
  std::optional<WrittenProgram> bias;
  std::optional<WrittenProgram> final_bias;
  bool signs_of_ilasp = false;
  bool signs_of_fastlas = false;
};

syntax::Symbol excluded_atom(syntax::Symbols& symbols);

/// What means the same in both dialects goes straight into the task: the background, the contexts and the
/// listed rules.
Document parse_document(const ReadJob& job);

}  // namespace surmise::formats::las
