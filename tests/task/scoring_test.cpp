// Costs that a scoring program gives.
#include "task/scoring.hpp"

#include <gtest/gtest.h>

#include "syntax/parse.hpp"
#include "task/modes.hpp"

namespace surmise::task {
namespace {

/// Of `p(V0) :- q(V0), not q(V1).`
std::optional<Score> cost_under(const std::string& program) {
  Task task;
  syntax::Symbols& symbols = *task.symbols;
  const base::Budget budget;
  const base::Workers workers;
  base::Warnings warnings;
  task.bias.scoring = syntax::parse_text({symbols, *task.sources, budget, {}}, "bias", program);
  const auto term = [&](const char* name, bool negated, std::size_t variable) {
    const Mode mode = flat_mode(symbols, symbols.name(name), {TypeId{}}, {});
    return scoring_term(symbols, mode, negated, std::array{scoring_variable(symbols, variable)});
  };
  return Scorer(task, {budget, workers, warnings})
      .cost(scoring_facts(symbols, std::array{term("p", false, 0)},
                          std::array{term("q", false, 0), term("q", true, 1)}));
}

TEST(Scorer, SumsTheDistinctPenalties) {
  EXPECT_EQ(cost_under("penalty(2,X) :- in_body(X). penalty(1,head) :- in_head(p(v_a_r0))."), 5);
  EXPECT_EQ(cost_under("penalty(2,body) :- in_body(X)."), 2);
  EXPECT_EQ(cost_under("penalty(7,X) :- in_body(neg(X)), X = q(v_a_r1). penalty(-3,bonus)."), 4);
}

TEST(Scorer, AConstraintForbidsTheRule) {
  EXPECT_EQ(cost_under("penalty(1,x). :- in_body(neg(_))."), std::nullopt);
  EXPECT_EQ(cost_under("penalty(1,x). :- in_body(r(_))."), 1);
}

TEST(Scorer, RefusesACostThatIsOpenOrNegative) {
  for (const char* program : {"{ penalty(1,x) }.", "penalty(-1,x).", "penalty(much,x)."}) {
    EXPECT_THROW(cost_under(program), base::InputError) << program;
  }
}

}  // namespace
}  // namespace surmise::task
