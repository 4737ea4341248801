// The grounder and the solver together against clingo, on random programs.
// SURMISE_ENGINE_PROGRAMS sets how many are tried, and SURMISE_ENGINE_SEED the first seed.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <map>

#include "engine/generator.hpp"
#include "engine/session.hpp"

namespace surmise::test {
namespace {

enum class Verdict {
  same,
  same_with_disjunctions,
  same_on_retry,
  both_reject,
  too_many_answers,
  only_we_reject,
  only_clingo_rejects,
  differs
};

bool is_failure(Verdict verdict) {
  return verdict >= Verdict::only_we_reject;
}

/// clingo 5.4 can lose elements of a recursive aggregate: it finds no answer set for
/// `2 {b : p; c}. p; q :- c.` These rules never fire, so they change no answer set, but they make
/// it know the atoms from the start.
std::string idle_rules(const syntax::Symbols& symbols, const ground::Grounding& grounding) {
  std::string text = "{never}. :- never.\n";
  for (const syntax::Signature predicate : grounding.predicates()) {
    for (const ground::Atom atom : grounding.open_atoms(predicate)) {
      text += symbols.to_string(grounding.symbol(atom)) + " :- never.\n";
    }
  }
  return text;
}

Verdict compare(const Statements& statements) {
  const ClingoResult judge = ask_clingo(to_string(statements));
  if (judge.answers.size() == most_answers) return Verdict::too_many_answers;
  std::multiset<AnswerSet> expected(judge.answers.begin(), judge.answers.end());
  try {
    Session session;
    const ground::Grounding whole = session.ground_in_two(statements, statements.size());
    if (!judge.accepted) return Verdict::only_clingo_rejects;
    const std::multiset<AnswerSet> found = session.answers(whole);
    const Verdict same =
        whole.program().disjunctions.empty() ? Verdict::same : Verdict::same_with_disjunctions;
    const Verdict agreement = found == expected ? same : Verdict::same_on_retry;
    if (found != expected) {
      const ClingoResult retry = ask_clingo(idle_rules(session.symbols, whole) + to_string(statements));
      expected = {retry.answers.begin(), retry.answers.end()};
    }
    if (found != expected) return Verdict::differs;
    const solve::Optimum optimum = solve::optimize(whole.program(), {}, session.runtime);
    if (!optimum.proved || optimum.best.has_value() == expected.empty()) return Verdict::differs;
    if (optimum.best && optimum.best->costs != std::ranges::min(expected, {}, &AnswerSet::costs).costs) {
      return Verdict::differs;
    }
    const std::size_t split =
        std::max(statements.size() * 2 / 3, std::min<std::size_t>(statements.size(), 2));
    return session.answers(session.ground_in_two(statements, split)) == expected ? agreement
                                                                                 : Verdict::differs;
  } catch (const base::InputError&) {
    return judge.accepted ? Verdict::only_we_reject : Verdict::both_reject;
  }
}

/// Each program with one statement, or one item of a body, left out.
std::vector<Statements> smaller_programs(const Statements& statements) {
  std::vector<Statements> programs;
  for (std::ptrdiff_t i = 0; i < std::ssize(statements); ++i) {
    Statements& without = programs.emplace_back(statements);
    without.erase(without.begin() + i);
  }
  for (std::size_t i = 0; i < statements.size(); ++i) {
    for (std::ptrdiff_t item = 0; item < std::ssize(statements[i].body); ++item) {
      std::vector<std::string>& body = programs.emplace_back(statements)[i].body;
      body.erase(body.begin() + item);
    }
  }
  return programs;
}

template <class Fails>
Statements shrink(Statements statements, const Fails& fails) {
  while (true) {
    const std::vector<Statements> candidates = smaller_programs(statements);
    const auto smaller = std::ranges::find_if(candidates, fails);
    if (smaller == candidates.end()) return statements;
    statements = *smaller;
  }
}

TEST(Differential, ShrinkingKeepsOnlyWhatFails) {
  const Statements program{{"a", {"b", "not c", "d"}}, {"b"}, {"e", {"a"}}};
  const auto fails = [](const Statements& each) {
    return to_string(each).find("not c") != std::string::npos;
  };
  EXPECT_EQ(to_string(shrink(program, fails)), "a :- not c. \n");
}

/// clingo 5.4 overlooks the fact in `a :- q(1) : a. q(1).` there. docs/language.md has the whole program.
constexpr std::uint32_t seed_that_clingo_gets_wrong = 6754;

TEST(Differential, AnswerSetsAndOptimaAreClingos) {
  const std::uint32_t first = setting("SURMISE_ENGINE_SEED", 0);
  const std::uint32_t count = setting("SURMISE_ENGINE_PROGRAMS", 400);
  std::map<Verdict, std::uint32_t> verdicts;
  int failures = 0;
  for (std::uint32_t seed = first; seed < first + count && failures < 12; ++seed) {
    if (seed == seed_that_clingo_gets_wrong) continue;
    const Statements program = random_program(seed);
    const Verdict verdict = compare(program);
    ++verdicts[verdict];
    if (!is_failure(verdict)) continue;
    ++failures;
    ADD_FAILURE() << "seed " << seed
                  << (verdict == Verdict::differs ? " differs:\n" : " is rejected by one side:\n")
                  << to_string(
                         shrink(program, [&](const Statements& each) { return compare(each) == verdict; }));
  }
  std::cout << verdicts[Verdict::same] << " the same, " << verdicts[Verdict::same_with_disjunctions]
            << " the same with disjunctions left, " << verdicts[Verdict::same_on_retry]
            << " the same on a retry, " << verdicts[Verdict::both_reject] << " rejected by both, "
            << verdicts[Verdict::too_many_answers] << " with too many answer sets\n";
  EXPECT_GE(verdicts[Verdict::same] + verdicts[Verdict::same_with_disjunctions], count * 8 / 10);
  EXPECT_GE(verdicts[Verdict::same_with_disjunctions], count / 10);
}

TEST(Differential, ADisjunctHasOneInstanceForEachBindingOfItsAtom) {
  const Statements rest{{"p(1)"}, {"p(2)", {"a(0)"}}};
  for (const char* head : {"a(0) : p(L)", "a(L/5) : p(L)", "a(0) : p(1); a(0) : p(2)"}) {
    Statements program = rest;
    program.push_back({head});
    EXPECT_LE(compare(program), Verdict::same_with_disjunctions) << head;
  }
}

TEST(Differential, OverflowWrapsAsClingosDoes) {
  const std::string text = R"(
    n(-2147483647-1; -2147483647; -70000; -3; -2; 0; 1; 2; 31; 32; 65536; 70000; 2147483647).
    binary(X, Y, X+Y, X-Y, X*Y) :- n(X), n(Y).
    power(X, Y, X**Y) :- n(X), n(Y), Y >= 0.
    unary(X, -X, |X|, ~X) :- n(X).
    solved(X) :- n(X+1).
    folded(2147483647+1, 3**2000000000).
    sum(S) :- S = #sum{ X : n(X), X > 0 }.
    compared :- #sum{ X : n(X), X > 0 } >= 2147483647.
  )" + all_priorities;
  Session session;
  const syntax::Program program = session.parse(text);
  const ground::Grounding grounding =
      ground::ground(session.symbols, std::array{&program}, session.runtime, ground::Overflow::wrap);
  const std::vector<AnswerSet> expected = ask_clingo(text).answers;
  ASSERT_EQ(expected.size(), 1U);
  EXPECT_EQ(session.answers(grounding), std::multiset{expected.front()});
}

}  // namespace
}  // namespace surmise::test
