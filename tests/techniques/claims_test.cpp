// Kinds of false claim that are no single technique's: those of the final check, and those of a run that a
// limit cuts short. The even loop, the body that only a negation joins and the value that only a learned rule
// gives stand with ForbiddenPoints, RedundantComponents and RelevantAbducibles.
#include "evaluate/evaluator.hpp"
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

/// Heads that leave `valid_move(2,0)` possible only while `lit(2)` is false.
constexpr const char* rival_heads[] = {
    "{ lit(2); valid_move(2,0) } 1.",
    "lit(2); valid_move(2,0).",
    "#count { 1 : lit(2); 2 : valid_move(2,0) } 1.",
};

TEST(FinalCheck, SeesALearnedAtomInAHeadThatReadsIt) {
  for (const std::string head : rival_heads) {
    SCOPED_TRACE(head);
    const Case given("#background\ncell(1; 2). first(1). " + head + R"(
#target_predicate
lit(cell)
#relevant_predicates
first(cell)
#Example(1)
#trace
#valid_moves
valid_move(2,0).
#Test(1)
#trace
agent_at(1,0). agent_at(2,1).
)");
    const test::OwnRuntime own;
    evaluate::Evaluator evaluator(given.task, own.runtime);
    const auto parsed = [&](const char* rule) {
      return evaluate::parse_hypothesis(given.task, {{rule, 1}}, own.budget);
    };
    EXPECT_EQ(evaluator.assess(parsed("lit(A) :- first(A).")).hard_failures, 0);
    EXPECT_EQ(evaluator.assess(parsed("lit(A) :- cell(A).")).hard_failures, 1);
    EXPECT_EQ(evaluator.predict(parsed("lit(A) :- first(A).")), std::vector{true});
    EXPECT_EQ(evaluator.predict(parsed("lit(A) :- cell(A).")), std::vector{false});
  }
}

// The fact `rain.` takes away the answer set with `sun`, though no example observes it.
TEST(FinalCheck, LetsALearnedFactSettleADisjunction) {
  spares(magic_sets, 1, "rain; sun. #modeh(rain). #neg({sun}, {}).");
}

// Only the evaluator can judge `won(A) :- move(A,B), not won(B).`, and no other rule is even worth judging.
TEST(Interruption, NeverTurnsAnUnfinishedEvaluationIntoAProof) {
  const Case game(R"(
    move(a,b; b,a; c,d). #pos({won(a), won(c)}, {won(b), won(d)}).
    #modeh(won(var(t))). #maxv(2). #max_penalty(3).
    #modeb(1, move(var(t), var(t)), (positive, anti_reflexive)). #modeb(1, won(var(t)), (negative)).)");
  const driver::Options options = proofs_alone(column_generation, {});
  for (const bool once : {false, true}) {
    std::int64_t passes = 0;
    for (;; ++passes) {
      const driver::Result result = run(game.task, options, {.passes = passes, .once = once});
      ASSERT_NE(result.status, driver::Status::unsatisfiable) << passes;
      ASSERT_LE(result.lower_bound, 3) << passes;
      if (result.limit) continue;
      EXPECT_EQ(result.status, driver::Status::optimal);
      break;
    }
    EXPECT_GT(passes, 10);
  }
}

// Every rule is free, so the sets of definitions are countless. None covers the first example.
TEST(Interruption, EndsAWalkThroughFreeRecursiveRules) {
  const Case trade(R"task(
    road(a,b; b,a). #pos(one@5, {trade(a,b)}, {}). #pos({}, {trade(b,a)}). #maxv(4).
    #modeh(trade(var(t), var(t)), (anti_reflexive)). #modeb(3, trade(var(t), var(t)), (positive)).
    #modeb(1, road(var(t), var(t)), (positive, anti_reflexive)).
    #bias("penalty(2, n(X)) :- in_body(neg(X)).").)task");
  for (const driver::Options& options : {driver::Options(), proofs_alone(column_generation, {})}) {
    const driver::Result result =
        run(trade.task, options, {.passes = 2000, .tick_period = ample.tick_period});
    EXPECT_EQ(result.limit, base::Limit::time);
    EXPECT_EQ(result.status, driver::Status::feasible);
    EXPECT_EQ(result.assessment.value().penalty, 5);
  }
}

}  // namespace
}  // namespace surmise::learn::cases
