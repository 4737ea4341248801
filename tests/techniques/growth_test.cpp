// Rule growth, on each side of its conditions, and on a rule that rising cost does not reach in time.
#include <fmt/format.h>

#include <random>

#include "space/editor.hpp"
#include "space/refinement_operator.hpp"
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

Case growing(Case given) {
  given.options.tuning.growth.head_start = 0;
  return given;
}

TEST(RuleGrowth, LooksPastLiteralsThatOnlyBringVariables) {
  acts(rule_growth, 4, growing(two_steps));
}

TEST(RuleGrowth, WeighsPenalties) {
  acts(rule_growth, 4, growing(bird_bias + R"(
    bird(d). #pos(a@5, {flies(a)}, {}). #pos(c@5, {flies(c)}, {}). #pos(b@5, {}, {flies(b)}). #pos(d@1, {}, {flies(d)}).)"));
}

// The rule of one literal would be cheaper, but the filter has no room for it.
TEST(RuleGrowth, KeepsToTheFilter) {
  acts(rule_growth, 3,
       growing(triangle_bias + R"task(#pos({p(1)}, {p(3)}). #bias(":- body(a(X)), not body(c(X)).").)task"));
}

TEST(RuleGrowth, NeedsAHeadWithoutClosedWorlds) {
  stays_out(rule_growth, 7, growing(cheaper_when_longer));
}

TEST(RuleGrowth, NeedsCostsWithoutAScoringProgram) {
  stays_out(rule_growth, 1, growing(scored_by_program));
}

TEST(RuleGrowth, NeedsSymmetricModesToBeSymmetric) {
  stays_out(rule_growth, 4, growing(R"(
    e(1,2). u(1; 2). #pos({ok}, {}, {red(1).}). #pos({}, {ok}, {red(2).}). #modeh(ok). #maxv(2).
    #modeb(1, e(var(t), var(t)), (positive, symmetric, anti_reflexive)).
    #modeb(1, u(var(t)), (positive)). #modeb(1, red(var(t)), (positive)).)"));
}

/// Chains of coloured links. A wanted one has six colours in a row, and an unwanted one has one of them
/// wrong.
Case chains() {
  constexpr int length = 6;
  std::mt19937 random(1);
  std::string facts;
  std::string examples;
  for (int chain = 0; chain < 60; ++chain) {
    const int wrong = chain % 2 == 0 ? length : chain / 2 % length;
    examples += fmt::format("{}(good(c{})).\n", wrong == length ? "pos" : "neg", chain);
    const auto start = static_cast<int>(random() % 4);
    for (int link = 0; link < 10; ++link) {
      const int place = link - start;
      const bool is_planted = place >= 0 && place < length;
      const auto colour = is_planted ? place + (place == wrong ? 1 + random() % 7 : 0) : random();
      facts += fmt::format("has(c{0},l{0}_{1}). next(l{0}_{1},l{0}_{2}). k{3}(l{0}_{1}).\n", chain, link,
                           link + 1, colour % 8);
    }
  }
  std::string bias =
      "head_pred(good,1). body_pred(has,2). body_pred(next,2). max_vars(7). max_body(12). "
      "type(good,(chain,)). type(has,(chain,link)). type(next,(link,link)).";
  for (int colour = 0; colour < 8; ++colour)
    bias += fmt::format(" body_pred(k{0},1). type(k{0},(link,)).", colour);
  return popper(facts, examples, bias);
}

TEST(RuleGrowth, FindsARuleOfTwelveLiteralsOnAnyNumberOfThreads) {
  const auto learn_on = [](int threads, bool grows) {
    Case given = chains();
    given.options.first = true;
    if (!grows) given.options.switches.turn_off(rule_growth);
    const base::Budget budget;
    const base::Workers workers(threads);
    base::Warnings warnings;
    return driver::learn(given.task, given.options, {budget, workers, warnings});
  };
  const driver::Result alone = learn_on(1, true);
  ASSERT_EQ(alone.hypothesis.size(), 1);
  EXPECT_EQ(alone.hypothesis.front().cost, 13);
  EXPECT_GT(cost_of(learn_on(1, false).hypothesis), 13);

  const driver::Result shared = learn_on(2, true);
  EXPECT_EQ(shared.hypothesis, alone.hypothesis);
  for (std::size_t phase = 0; phase < phase_count; ++phase)
    EXPECT_EQ(shared.statistics.phases[phase].work, alone.statistics.phases[phase].work)
        << name_of(static_cast<Phase>(phase));
}

/// Hands each rule of a walk to an editor, with its body shuffled.
struct Shuffler {
  static space::Verdict screen(const space::Refinement& /*refinement*/, const space::Tally& /*tally*/,
                               bool /*extensible*/) {
    return space::Verdict::descend;
  }
  space::Verdict visit(bool /*extensible*/) {
    std::vector<space::Placed> body(partial.body().begin(), partial.body().end());
    std::ranges::shuffle(body, random);
    editor.load_canonical(partial.head(), body);
    EXPECT_EQ(editor.partial().rule(), partial.rule());
    ++rules;
    return space::Verdict::descend;
  }
  static void leave() {}

  const space::PartialRule& partial;
  space::Editor& editor;
  std::mt19937 random{1};
  int rules = 0;
};

TEST(RuleGrowth, WritesARuleAsTheWalkDoes) {
  const Case given = Case(R"(
    #modeh(p(var(t))). #maxv(4). #pos({p(1)}, {}). #modeb(3, e(var(t), var(t)), (positive)).
    #modeb(2, s(var(t), var(t)), (positive, symmetric)). #modeb(2, red(var(t))).)")
                         .limited(&Bias::max_body, 4);
  const base::Budget budget;
  const space::Grammar grammar(given.task, budget);
  space::RefinementOperator refiner(grammar, nullptr, budget);
  space::Editor editor(grammar, budget);
  Shuffler shuffler{refiner.partial(), editor};
  refiner.walk(grammar.heads().front(), shuffler);
  EXPECT_GT(shuffler.rules, 1000);
}

}  // namespace
}  // namespace surmise::learn::cases
