#include "prolog/judge.hpp"

#include <gtest/gtest.h>

#include "prolog/values.hpp"

namespace surmise::test {
namespace {

constexpr std::string_view raises = " raises ";

/// Prints a line for each goal: its first eight answers, then its error.
constexpr const char* judge_program = R"prolog(
main :- forall(judged(Text), (catch(judge(Text), Ball, judge_error(Ball)), nl)).
judge(Text) :-
    term_string(Goal, Text),
    call_with_inference_limit(forall(limit(8, Goal), judge_answer(Goal)), 2000000, Result),
    ( Result == inference_limit_exceeded -> write('...') ; true ).
judge_answer(Answer) :-
    copy_term(Answer, Plain, _), term_variables(Plain, Variables), judge_names(Variables, 0, Names),
    write_term(Plain, [quoted(true), variable_names(Names)]), write(' | ').
judge_names([], _, []).
judge_names([V|Vs], N, [Name = V|Names]) :- atom_concat('_', N, Name), M is N + 1, judge_names(Vs, M, Names).
judge_error(Ball) :- ( Ball = error(Formal, _) -> true ; Formal = Ball ), write(' raises '), writeq(Formal).
)prolog";

/// Leaves out the culprit of an error, or all of it.
std::string trimmed(const std::string& result, PrologJudge::Errors errors) {
  const std::size_t start = result.rfind(raises);
  if (start == std::string::npos) return result;
  return result.substr(0, errors == PrologJudge::Errors::by_kind
                              ? result.find_first_of(",_", result.find('(', start))
                              : start + raises.size());
}

}  // namespace

bool PrologJudge::ask(PrologSession& session, const std::string& goal, const std::string& context) {
  using prolog::Ending;
  std::string result;
  try {
    const prolog::Outcome outcome = session.run(goal, {.steps = 50'000, .answers = 8});
    if (outcome.ending == Ending::step_limit || outcome.ending == Ending::unsupported) return false;
    for (const prolog::Term& answer : session.last_answers) result += session.write(answer) + " | ";
    const std::size_t error = outcome.message.rfind(raises);
    if (outcome.ending == Ending::undefined) {
      result += " raises existence_error(procedure,";
    } else {
      result += error == std::string::npos ? outcome.message : outcome.message.substr(error);
    }
    answered_ += outcome.answers > 0 ? 1 : 0;
    raised_ += outcome.message.empty() ? 0 : 1;
  } catch (const base::InputError&) {
    result = " raises syntax_error";
  }
  cases_.push_back({goal, context, result});
  return true;
}

void PrologJudge::expect_agreement() {
  std::string text = judge_program + programs_;
  for (const Case& one : cases_) text += "judged(" + prolog::quoted(one.goal, '"') + ").\n";
  const std::vector<std::string> lines = run_swipl(text);
  ASSERT_EQ(lines.size(), cases_.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Case& one = cases_[i];
    const bool both_malformed = one.result == " raises syntax_error" && lines[i].starts_with(one.result);
    if (both_malformed || trimmed(one.result, errors_) == trimmed(lines[i], errors_)) continue;
    ADD_FAILURE() << one.context << "?- " << one.goal << "\n  Surmise:    " << one.result
                  << "\n  SWI-Prolog: " << lines[i];
  }
}

}  // namespace surmise::test
