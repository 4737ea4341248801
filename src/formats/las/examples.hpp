// Parses the arguments of the directives that state examples and orderings.
#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "formats/las/document.hpp"
#include "syntax/parser.hpp"

namespace surmise::formats::las {

/// Takes a number from 0 up. `what` names it in the message if there is none.
int take_count(syntax::Parser& parser, std::string_view what);

/// Each call starts after the opening bracket, and stops before the closing one. `start` is the directive's
/// place.
class ExampleParser {
 public:
  ExampleParser(const ReadJob& job, syntax::Parser& parser, ContextTable& contexts)
      : job_(job), symbols_(*job.task.symbols), parser_(parser), contexts_(contexts) {}

  WrittenExample example(bool positive, base::Location start);
  WrittenOrdering ordering(bool is_brave, base::Location start);

 private:
  void warn_of_capitals(const syntax::Term& pattern);
  syntax::Term example_id();
  std::vector<syntax::Term> atom_set(std::string_view opening, syntax::Program& facts);
  syntax::Program context(base::Location start);

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  syntax::Parser& parser_;
  ContextTable& contexts_;
  std::set<syntax::Name> capitals_;  ///< that have had their warning
};

}  // namespace surmise::formats::las
