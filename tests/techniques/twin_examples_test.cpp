// The proof that no number of variables gives an XHAIL task a solution.
#include "learn/driver/twin_examples.hpp"

#include <fmt/format.h>

#include "learn/driver/more_variables.hpp"
#include "support/dice.hpp"
#include "techniques/harness.hpp"

namespace surmise::learn::cases {
namespace {

// Two rings that look alike from 1 and from 4.
const std::string rings = R"(
  n(1..6). e(1,2). e(2,3). e(3,1). e(4,5). e(5,6). e(6,4). red(2). red(5).
  #modeb e(+n,-n). #modeb red(+n). #modeb not red(+n).)";
const std::string plain_examples = "#modeh p(+n). #example p(1). #example not p(4).";

bool has_twins(const Case& given) {
  return driver::has_twin_examples(given.task, Control(given.options.switches, given.options.tuning),
                                   test::OwnRuntime().runtime);
}

/// The task has no solution, and the limit on variables stops rising with or without the technique.
void acts(Technique technique, const Case& given) {
  for (const driver::Options& options : {given.options, switched_off(technique, given.options)}) {
    const base::Budget budget(ample);
    test::OwnRuntime own;
    const driver::Result result =
        driver::learn_with_enough_variables(given.task, options, {budget, own.workers, own.warnings});
    EXPECT_EQ(result.status, driver::Status::unsatisfiable);
    EXPECT_EQ(result.statistics.uses_of(technique), options.switches.is_on(technique) ? 1 : 0);
  }
}

TEST(TwinExamples, EndTheRaisingOfTheLimit) {
  Case given(rings + plain_examples);
  given.task.bias.max_variables = 2;
  given.task.bias.raise_variables_to = 4;
  acts(twin_examples, given);
  EXPECT_FALSE(has_twins(Case(rings + plain_examples).tuned(&Tuning::most_twin_work, 100)));
}

TEST(TwinExamples, AreToldApartByAnyLiteralThatARuleCanReach) {
  for (const char* more : {"red(3).", "red(6).", "#modeb e(+n,$n).", "#modeh p($n).", "m(1). #modeh p(+m).",
                           "m(3). any(1..6). #modeb any(+m).", "n(7). red(7). e(7,1). #modeb e(-n,+n)."}) {
    EXPECT_FALSE(has_twins(rings + plain_examples + more)) << more;
  }
  EXPECT_TRUE(has_twins(rings + plain_examples + "n(7). red(7). e(7,1)."));
}

TEST(TwinExamples, NeedHardExamplesOfWhatOnlyARuleDerives) {
  for (const char* examples : {"#example p(1) =1. #example not p(4).", "#example p(1). #example not p(4) =1.",
                               "#example p(1). #example not p(4). #modeh q. p(1) :- q."}) {
    EXPECT_FALSE(has_twins(rings + "#modeh p(+n). " + examples)) << examples;
  }
}

TEST(TwinExamples, NeedBodiesThatAreAlwaysTheSame) {
  for (const char* more : {"{ red(3) }.", "#modeh red($n).", "#modeh q. red(3) :- q.", "#modeb p(+n)."})
    EXPECT_FALSE(has_twins(rings + plain_examples + more)) << more;
}

// With as many variables as there are values, a rule can say all that there is to say about an atom.
TEST(TwinExamples, AreFoundInJustTheRandomTasksWithoutASolution) {
  const std::vector<int> seeds = test::seeds(60);
  int with_twins = 0;
  for (const int seed : seeds) {
    test::Dice dice(seed);
    std::string text = "n(1..3). #modeh p(+n). #example p(1). #example not p(2). e(0,0). red(0).\n";
    for (int pair = 0; pair < 9; ++pair) {
      if (dice.percent(40)) text += fmt::format("e({},{}). ", pair / 3 + 1, pair % 3 + 1);
      if (pair < 3 && dice.percent(40)) text += fmt::format("red({}). ", pair + 1);
    }
    text += dice.pick({"#modeb e(+n,-n).", "#modeb e(-n,+n).", "#modeb not e(+n,-n)."});
    text += dice.pick({"#modeb red(+n).", "#modeb not red(+n).", "#modeb e(+n,$n)."});
    const Case given = Case(text).limited(&Bias::max_variables, 3);
    const bool are_found = has_twins(given);
    EXPECT_EQ(run(given.task, {}).status, are_found ? driver::Status::unsatisfiable : driver::Status::optimal)
        << text;
    with_twins += are_found ? 1 : 0;
  }
  EXPECT_GE(with_twins, std::ssize(seeds) / 5);
}

}  // namespace
}  // namespace surmise::learn::cases
