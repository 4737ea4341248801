// What explanation returns: plain values that outlive their task. Their wording is for people, and may
// change.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "surmise/result.hpp"

namespace surmise {

/// With nothing set, it asks about the first few uncovered examples and invalid tests.
struct Question {
  std::optional<std::string>
      example{};  ///< an id, of an ordering too; in a table, a row's number or a cell that it alone has
  std::optional<std::string> test{};  ///< an id; at most one of the two
  /// Without it, the question is why the example is covered or the test valid, or why not. It needs no
  /// example if all share one context.
  std::optional<std::string> atom{};
  /// The id of a second example. The question is then which of the two the weak constraints prefer, and why.
  std::optional<std::string> versus{};
};

/// A statement, and those that it rests on.
struct Reason {
  std::string text{};
  std::string file{};  ///< of the rule that it quotes, if any
  int line = 0;
  std::vector<Reason> because{};
};

struct CostTerm {
  std::string name{};  ///< a setting, or the literal that is paid for
  Score times = 1;
  Score each = 0;
};

struct RuleExplanation {
  std::string rule{};           ///< as the learner would print it, if the bias can spell it
  std::optional<Score> cost{};  ///< absent if the bias does not allow the rule
  std::vector<CostTerm> terms{};
  std::string obstacle{};  ///< what keeps it out
};

/// An example or a test under a hypothesis. Each list is cut at 2,000 entries.
struct Case {
  std::string id{};
  bool passes = false;   ///< covered, or valid
  bool positive = true;  ///< false for a negative example
  bool has_answer_set = true;
  std::vector<std::string> context{};  ///< its statements
  std::vector<std::string>
      inclusions{};  ///< of an example; for a test, the observed predicates' atoms that hold
  std::vector<std::string> exclusions{};
  std::vector<std::string> missing{};  ///< for a test, the atom that its first bad move needs
  std::vector<std::string> extra{};
  std::string ordering{};  ///< if it is one, what it asks for; the lists are then empty
};

/// What one case of an Inspection comes to in an answer set.
struct CaseDetail {
  bool is_test = false;
  std::size_t index = 0;  ///< into the Inspection's examples, tests or orderings
  Reason reason{};        ///< why it passes, or does not
  /// The unary and binary atoms whose first argument is a pair of numbers, and that rules derive in this case
  /// beyond the Inspection's `map`. Those of observed predicates, and of predicates with very many, are left
  /// out.
  std::vector<std::string> derived{};
  bool is_ordering = false;
};

/// What it takes to show a task to a person.
struct Inspection {
  std::vector<Case> examples{};  ///< uncovered ones first
  std::vector<Case> tests{};
  /// The background's unary and binary atoms whose first argument is a pair of numbers.
  std::vector<std::string> map{};
  std::vector<Case> orderings{};  ///< unmet ones first
};

}  // namespace surmise
