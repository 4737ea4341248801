// Has SWI-Prolog judge the engine's answers to many goals, in one process.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "prolog/session.hpp"

namespace surmise::test {

class PrologJudge {
 public:
  /// How much of an error must agree: its name and first argument, or only that there is one.
  enum class Errors { by_kind, by_presence };

  explicit PrologJudge(Errors errors = Errors::by_kind) : errors_(errors) {}

  /// Gives SWI-Prolog the text of a session. Different programs must not share predicates.
  void add_program(const std::string& text) { programs_ += text + '\n'; }
  /// Runs the goal for its first few answers. Returns false, and leaves the goal out, if the engine passes
  /// its limit of steps or says that it does not support the goal.
  bool ask(PrologSession& session, const std::string& goal, const std::string& context = "");
  /// Fails the test for each goal whose answers, their order or their error differ.
  void expect_agreement();

  std::size_t goals() const { return cases_.size(); }
  std::size_t goals_with_answers() const { return answered_; }
  std::size_t goals_with_errors() const { return raised_; }

 private:
  struct Case {
    std::string goal;
    std::string context;
    std::string result;
  };

  Errors errors_;
  std::string programs_;
  std::vector<Case> cases_;
  std::size_t answered_ = 0;
  std::size_t raised_ = 0;
};

}  // namespace surmise::test
