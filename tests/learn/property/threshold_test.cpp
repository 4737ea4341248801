// Random tasks with thresholds, as .las files and as tables. The sweep is held to brute force where that
// ends, to column generation with every constant listed, and to the rule space itself.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "learn/driver/learn.hpp"
#include "learn/property/brute_force.hpp"
#include "learn/tasks.hpp"
#include "space/explain.hpp"
#include "support/dice.hpp"

namespace surmise::test {
namespace {

using learn::Technique;
using learn::driver::Status;

/// Mostly tasks whose tests are their whole space. Each rare choice breaks one condition of that.
class ThresholdWriter {
 public:
  explicit ThresholdWriter(int seed) : dice_(seed) {}

  std::string las() {
    std::string text = fmt::format("#maxv({}). r(1..{}). k(u;v). #constant(k,u). #constant(k,v).\n",
                                   dice_.between(1, 3), has_one_thing_ ? 1 : 2);
    const std::string slot = has_variable_ ? "var(r)," : "";
    text += fmt::format("#modeh(h({}{})).\n", slot, has_two_heads_ ? "const(k)" : "u");
    if (dice_.percent(50))
      text += fmt::format("#modeb({}f({}const(k))).\n", is_fastlas_ && dice_.percent(40) ? "not " : "", slot);
    for (const std::string column : {"a", "b"}) text += column_modes(column, slot);
    if (is_fastlas_) {
      text += fmt::format("#bias(\"penalty({},head). penalty({},body(X)) :- in_body(X).\").\n",
                          dice_.between(0, 2), dice_.pick({0, 1, 1, 1, 2}));
    } else {
      text += fmt::format("#max_penalty({}).\n", dice_.pick({4, 7, 100, 100}));
    }
    for (int count = dice_.between(3, 8); count > 0; --count) text += example(count);
    return text;
  }

  std::vector<formats::Input> tables() {
    std::string first = "id,x,y,colour,class\n";
    std::string orders = "id,amount,kind\n0,1,u\n";
    for (int row = dice_.between(3, 9); row >= 0; --row) {
      first += fmt::format("{},{},{},{},{}\n", row, dice_.pick({"0", "0.5", "1", "2.25", "?"}),
                           dice_.between(-1, 1), dice_.pick({"red", "red", "blue", "green", ""}),
                           dice_.pick({"p", "q", has_two_heads_ ? "r" : "q"}));
      for (int count = dice_.between(0, 2); count > 0; --count)
        orders += fmt::format("{},{},{}\n", row, dice_.between(1, 3), dice_.pick({"u", "v"}));
    }
    if (dice_.percent(25)) return {{"first.csv", first}, {"orders.csv", orders}};
    return {{"first.csv", first}};
  }

 private:
  std::string column_modes(const std::string& column, const std::string& slot) {
    const std::string type = has_one_type_ ? "n" : "n" + column;
    if (is_fastlas_ && has_numeric_variables_) {
      return fmt::format("#modeb({0}({1}num_var({2}))).\n", column, slot, type) +
             (dice_.percent(25) ? fmt::format("#modeb(not {0}({1}num_var({2}))).\n", column, slot, type)
                                : "");
    }
    std::string text = fmt::format("#modeb({0}({1}var({2}))). #constant({2},{3}).\n", column, slot, type,
                                   dice_.pick({"0..3", "(1;3)", "(-1;2;7)"}));
    if (is_fastlas_)
      text += dice_.percent(10) ? fmt::format("{0}(0..1). {0}(2) :- b(2).\n", type) : type + "(0..2).\n";
    if (is_fastlas_ && dice_.percent(5))
      text += fmt::format("#modeb(not {}({}var({}))).\n", column, slot, type);
    for (int count = dice_.between(1, 2); count > 0; --count) {
      const char* relation = dice_.pick({"<", "<=", ">", ">=", "<=", ">=", "!=", "="});
      text += dice_.percent(75) ? fmt::format("#modeb({0}, var({1}) {2} const({1})).\n", dice_.between(1, 2),
                                              type, relation)
                                : fmt::format("#modeb(const({0}) {1} var({0})).\n", type, relation);
    }
    return text;
  }

  std::string example(int number) {
    std::string context;
    std::vector<std::string> atoms[2];
    const bool is_negative = dice_.percent(6);
    for (int thing = 1; thing <= (has_variable_ && dice_.percent(30) ? 2 : 1); ++thing) {
      const std::string own = has_variable_ ? fmt::format("{},", thing) : "";
      for (const char* column : {"a", "b"}) {
        for (int count = dice_.percent(10) ? 0 : (has_lists_ ? dice_.between(1, 2) : 1); count > 0; --count)
          context += fmt::format("{}({}{}). ", column, own, dice_.pick({"0", "1", "2", "3", "1.5"}));
      }
      if (dice_.percent(70)) context += fmt::format("f({}{}). ", own, dice_.pick({"u", "v"}));
      atoms[dice_.between(0, 1)].push_back(fmt::format("h({}u)", own));
      if (has_two_heads_ && !is_negative) atoms[dice_.between(0, 1)].push_back(fmt::format("h({}v)", own));
    }
    return fmt::format("#{}(e{}@{}, {{{}}}, {{{}}}, {{{}}}).\n", is_negative ? "neg" : "pos", number,
                       dice_.percent(hard_share_) ? 0 : dice_.pick({1, 3, 4, 6, 9}), fmt::join(atoms[0], ","),
                       fmt::join(atoms[1], ","), context);
  }

  Dice dice_;
  bool is_fastlas_ = dice_.percent(60);
  bool has_variable_ = dice_.percent(25);
  bool has_two_heads_ = dice_.percent(35);
  bool has_one_type_ = dice_.percent(25);
  bool has_one_thing_ = dice_.percent(50);
  bool has_numeric_variables_ = dice_.percent(40);
  bool has_lists_ = dice_.percent(12);
  int hard_share_ = dice_.pick({0, 0, 30, 100});
};

learn::driver::Result learn_within(const task::Task& task, learn::driver::Options options,
                                   base::CheckLimit limit) {
  const base::Budget budget(limit);
  OwnRuntime own;
  options.survives_faults = true;
  options.prove = true;
  learn::driver::Result result = learn::driver::learn(task, options, {budget, own.workers, own.warnings});
  EXPECT_EQ(result.faults, 0);
  for (const evaluate::LearnedRule& rule : result.hypothesis) {
    const space::RuleExplanation explanation = space::explain_rule(task, rule.text, own.runtime);
    EXPECT_EQ(explanation.cost, rule.cost) << rule.text << ": " << explanation.obstacle;
  }
  return result;
}

task::Score verified_score(const learn::driver::Result& result) {
  const bool covers = result.assessment && result.assessment->hard_failures == 0;
  return covers ? evaluate::cost_of(result.hypothesis) + result.assessment->penalty : learn::infinity;
}

task::Score claimed_bound(const learn::driver::Result& result) {
  return result.status == Status::unsatisfiable ? learn::infinity : result.lower_bound;
}

struct ThresholdCounts {
  int proved = 0;
  int brute_forced = 0;
};

/// No bound of one search may exceed a score of another.
void compare_searches(const task::Task& task, int seed, ThresholdCounts& counts) {
  constexpr base::CheckLimit ample{.passes = 1500, .tick_period = 256};
  learn::driver::Options proof_alone;
  proof_alone.tuning.sweep.start_work = proof_alone.tuning.sweep.improve_work = 0;
  proof_alone.tuning.sweep.most_listed_thresholds = 0;
  proof_alone.tuning.sweep.least_rungs = 1;
  learn::driver::Options coarse;
  coarse.tuning.sweep.least_rungs = 2;
  learn::driver::Options listed;
  listed.switches.turn_off(Technique::threshold_sweep);
  const learn::driver::Result results[] = {
      learn_within(task, proof_alone, ample), learn_within(task, coarse, ample),
      learn_within(task, listed, ample), learn_within(task, {}, {.passes = seed * 37 % 600})};
  task::Score best = learn::infinity;
  task::Score bound = 0;
  for (const learn::driver::Result& result : results) {
    best = std::min(best, verified_score(result));
    bound = std::max(bound, claimed_bound(result));
  }
  EXPECT_LE(bound, best);
  const bool is_proved = results[0].statistics.uses_of(Technique::anchored_proof) > 0 &&
                         claimed_bound(results[0]) == verified_score(results[0]);
  counts.proved += is_proved ? 1 : 0;
  constexpr std::size_t most_rules = 2000;
  const std::vector<SpaceRule> rules = whole_space(task, most_rules);
  const BruteForce brute = learn_by_brute_force(task, rules, 300);
  EXPECT_LE(bound, brute.best_score.value_or(learn::infinity));
  const bool has_all_cheap_rules =
      rules.size() < most_rules || rules.back().rule.cost > brute.best_score.value_or(learn::infinity);
  if (!is_proved || !brute.complete || !has_all_cheap_rules) return;
  ++counts.brute_forced;
  EXPECT_EQ(verified_score(results[0]), brute.best_score.value_or(learn::infinity));
}

TEST(Thresholds, LasTasksAgreeWithBruteForceAndColumnGeneration) {
  ThresholdCounts counts;
  const std::vector<int> all = seeds(100);
  for (const int seed : all) {
    const std::string text = ThresholdWriter(seed).las();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
    compare_searches(task_from(text, {.constraints = seed % 3 == 0, .max_body = 2 + seed % 3}), seed, counts);
    if (HasFailure()) return;
  }
  EXPECT_GE(counts.proved, std::ssize(all) / 5);
  EXPECT_GE(counts.brute_forced, std::ssize(all) / 20);
}

TEST(Thresholds, TablesAgreeWithBruteForceAndColumnGeneration) {
  ThresholdCounts counts;
  const std::vector<int> all = seeds(40);
  for (const int seed : all) {
    const std::vector<formats::Input> inputs = ThresholdWriter(seed).tables();
    SCOPED_TRACE(
        fmt::format("seed {}:\n{}{}", seed, inputs[0].bytes.value_or(""), inputs.back().bytes.value_or("")));
    formats::ReadOptions options{.max_body = 2 + seed % 3};
    options.table = {"class", {}, seed % 2 == 0 ? 0.25 : 0.5, {}};
    if (inputs.size() == 1) options.table.ignore = {"id"};
    task::Task task;
    formats::read_task(inputs, options, OwnRuntime().runtime, task);
    compare_searches(task, seed, counts);
    if (HasFailure()) return;
  }
  EXPECT_GE(counts.proved, std::ssize(all) / 2);
  EXPECT_GE(counts.brute_forced, std::ssize(all) / 20);
}

}  // namespace
}  // namespace surmise::test
