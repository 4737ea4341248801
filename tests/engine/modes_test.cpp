// Projection, consequences, all optima and the printed ground program against clingo, on random programs.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <iterator>

#include "engine/generator.hpp"
#include "engine/session.hpp"
#include "solve/survey.hpp"

namespace surmise::test {
namespace {

using Atoms = std::set<std::string>;
using Outputs = std::vector<ground::Grounding::Output>;

/// A random program on whose answer sets both sides agree, so that a difference is the mode's own.
class Modes {
 public:
  explicit Modes(std::uint32_t seed) : text_(to_string(random_program(seed)) + directives(seed)) {}

  bool is_comparable() {
    const ClingoResult judge = ask_clingo(text_);
    if (!judge.accepted || judge.answers.size() == most_answers) return false;
    const syntax::Program program = session_.parse(text_ + all_priorities);
    grounding_.emplace_back(ground::ground(session_.symbols, std::array{&program}, session_.runtime));
    outputs_ = grounding().outputs();
    answers_ = {judge.answers.begin(), judge.answers.end()};
    return session_.answers(grounding()) == answers_;
  }

  void check_text() {
    std::string printed;
    grounding().for_each_statement({}, [&](const std::string& statement) { printed += statement + '\n'; });
    const ClingoResult judge = ask_clingo(printed);
    EXPECT_TRUE(judge.accepted) << printed;
    EXPECT_EQ(std::multiset(judge.answers.begin(), judge.answers.end()), answers_) << printed;
  }

  void check_optima() {
    if (answers_.empty()) return;
    const std::vector<ground::Weight> least = std::ranges::min(answers_, {}, &AnswerSet::costs).costs;
    std::multiset<Atoms> expected;
    for (const AnswerSet& answer : answers_) {
      if (answer.costs == least) expected.insert(answer.atoms);
    }
    std::multiset<Atoms> found;
    solve::Survey(grounding().program(), least, session_.budget).models([&](const solve::Model& model) {
      found.insert(shown(model));
      return true;
    });
    EXPECT_EQ(found, expected);
  }

  void check_consequences(bool brave) {
    // No term is shown twice here, so the consequences follow from clingo's answer sets.
    std::vector<Atoms> expected;
    for (const AnswerSet& answer : answers_) {
      if (expected.empty()) expected.push_back(answer.atoms);
      if (brave) expected[0].insert(answer.atoms.begin(), answer.atoms.end());
      if (!brave)
        std::erase_if(expected[0], [&](const std::string& atom) { return !answer.atoms.contains(atom); });
    }
    std::vector<Atoms> found;
    const auto visit = [&](const solve::Model& /*model*/, const solve::Estimate& estimate) {
      found.assign(1, {});
      std::size_t next = 0;
      for (const auto& [term, condition] : outputs_) {
        if (!condition || estimate.holds[next++]) found[0].insert(session_.symbols.to_string(term));
      }
      return true;
    };
    const solve::Survey survey(grounding().program(), {}, session_.budget);
    EXPECT_TRUE(brave ? survey.brave(conditions(outputs_), visit)
                      : survey.cautious(conditions(outputs_), visit));
    EXPECT_EQ(found, expected) << (brave ? "brave" : "cautious");
  }

  /// Compares the numbers of answers, since each side may pick other ones to stand for a projection.
  void check_projection() {
    const Outputs selected = grounding().projection();
    std::size_t count = 0;
    solve::Survey(grounding().program(), {}, session_.budget)
        .projections(conditions(selected.empty() ? outputs_ : selected), [&](const solve::Model& model) {
          EXPECT_TRUE(answers_.contains({shown(model), model.costs}));
          return ++count < most_answers;
        });
    EXPECT_EQ(count, run_clingo(text_, "0 --opt-mode=ignore --project").answers.size());
  }

  const std::string& text() const { return text_; }

 private:
  /// The fact keeps a projection from being empty on one side only.
  static std::string directives(std::uint32_t seed) {
    constexpr std::array all = {"", "#show p/1. #show a/0.\n", "kept. #project kept. #project q/1.\n",
                                "kept. #project kept. #project p(X) : X > 1. #project b.\n"};
    return all.at(seed % all.size());
  }

  static std::vector<ground::Literal> conditions(const Outputs& outputs) {
    std::vector<ground::Literal> literals;
    for (const auto& [term, condition] : outputs) {
      if (condition) literals.push_back(*condition);
    }
    return literals;
  }

  Atoms shown(const solve::Model& model) const {
    Atoms atoms;
    for (const auto& [term, condition] : outputs_) {
      if (!condition || model.holds(*condition)) atoms.insert(session_.symbols.to_string(term));
    }
    return atoms;
  }

  const ground::Grounding& grounding() const { return grounding_.front(); }

  std::string text_;
  Session session_;
  std::vector<ground::Grounding> grounding_;
  Outputs outputs_;
  std::multiset<AnswerSet> answers_;
};

TEST(Differential, ModesAreClingos) {
  const std::uint32_t first = setting("SURMISE_ENGINE_SEED", 0);
  const std::uint32_t count = setting("SURMISE_ENGINE_PROGRAMS", 150);
  std::uint32_t compared = 0;
  for (std::uint32_t seed = first; seed < first + count && !HasFailure(); ++seed) {
    Modes modes(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + modes.text());
    if (!modes.is_comparable()) continue;
    ++compared;
    modes.check_text();
    modes.check_optima();
    modes.check_consequences(true);
    modes.check_consequences(false);
    modes.check_projection();
  }
  std::cout << compared << " compared\n";
  EXPECT_GE(compared, count * 8 / 10);
}

}  // namespace
}  // namespace surmise::test
