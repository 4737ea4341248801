// Tasks on which two parts of the learner could read one rule differently.
#include <gtest/gtest.h>

#include "learn/driver/learn.hpp"
#include "learn/tasks.hpp"

namespace surmise::learn::driver {
namespace {

Result learn_text(const std::string& text, const formats::ReadOptions& options = {}) {
  return learn(test::task_from(text, options), {}, test::OwnRuntime().runtime);
}

void expect_optimum(const Result& result, Score score) {
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.lower_bound, score);
}

TEST(Corners, AConstantDoesNotRenameALearnableAtom) {
  expect_optimum(learn_text("#const p = r. w :- p. #modeh(p). #pos({w}, {})."), 1);
  expect_optimum(learn_text("#const p = 3. w :- p. #modeh(p). #pos({w}, {})."), 1);
  expect_optimum(learn_text("#const p = 3. w :- -p. #modeh(-p). #modeb(-p). #pos({w}, {})."), 1);
}

TEST(Corners, AnEquationThatMayOverflowIsLeftToTheGrounder) {
  const std::string bias =
      "b(0). b(65536). #modeh(p(var(b))). #modeb(not z). #modeb(var(b) = var(a) * 65536). #pos({p(65536)}, "
      "{p(0)}).";
  const Result overflowing = learn_text("a(1; 2; 65536). " + bias);
  expect_optimum(overflowing, 2);
  EXPECT_EQ(overflowing.statistics.uses_of(Technique::column_generation), 0);

  const Result small = learn_text(
      "a(1; 2). b(0; 6). #modeh(p(var(b))). #modeb(not z). #modeb(var(b) = var(a) * 3). #pos({p(6)}, "
      "{p(0)}).");
  expect_optimum(small, 2);
  EXPECT_EQ(small.statistics.uses_of(Technique::column_generation), 1);
}

TEST(Corners, AScoringProgramChargesAnAtomNamedNegAndANegationAsOne) {
  expect_optimum(learn_text(R"(
      t(1). p(2). #modeh(h(var(t))). #modeb(not p(var(t))). #modeb(neg(p(var(t)))).
      #bias("penalty(1, head) :- in_head(X). penalty(1, b(X)) :- in_body(X).").
      #pos({h(1)}, {}, {neg(p(1)).}). #pos({}, {h(1)}, {neg(p(1)). p(1).}). #pos({}, {h(1)}, {}).)"),
                 2);
}

/// The costs are chosen so that a round of the exhaustive proof has the target 2^28, as a `finite_space`
/// round does.
TEST(Corners, NoScoreStandsForAWholeSpace) {
  const std::string text = R"(
      #modeh(p). #modeh(q).
      #modeb(1, g(var(u)), (positive)). #modeb(1, h(var(v)), (positive)). #modeb(1, p, (positive)).
      #bias("penalty(400000, g(X)) :- in_body(g(X)). penalty(835457, h(X)) :- in_body(h(X)).").
      #bias("penalty(435457, p) :- in_body(p).").
      #pos(a, {p, q}, {}, {g(1..60). h(1).}). #pos(c@300000000, {never}, {}).
      #pos(d, {}, {p, q}, {g(1).}). #pos(e, {}, {p, q}, {h(1).}).)";
  expect_optimum(learn_text(text, {.constraints = false, .max_body = 2}), 301'670'914);
}

}  // namespace
}  // namespace surmise::learn::driver
