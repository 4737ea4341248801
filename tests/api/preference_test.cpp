// Choice rules, preferences and several optima, for a task that is built in code.
#include <gtest/gtest.h>

#include <set>
#include <surmise/surmise.hpp>

namespace surmise {
namespace {

TaskParts trips() {
  return {.background = "#weight(1).",
          .examples = {{.context = "train.", .id = "rail"}, {.context = "plane. queue.", .id = "air"}},
          .weak_modes = {"1, plane, (positive)", "1, queue, (positive)"},
          .orderings = {{.left = "rail", .right = "air", .id = "greener"}}};
}

TEST(ApiPreferences, LearnsEachWeakConstraintThatMeetsTheOrdering) {
  const Result result = Task::build(trips()).learn({.optima = 0});
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.has_all_optima, true);
  ASSERT_EQ(result.other_optima.size(), 1);
  const std::set<std::string> texts{result.hypothesis.at(0).text, result.other_optima[0].at(0).text};
  EXPECT_EQ(texts, (std::set<std::string>{":~ plane. [1@1, 1]", ":~ queue. [1@1, 1]"}));
}

TEST(ApiPreferences, PaysForTheCheaperOfTwoOppositeOrderings) {
  TaskParts parts = trips();
  parts.orderings.push_back(
      {.left = "rail", .right = "air", .relation = ">=", .brave = false, .penalty = 4, .id = "faster"});
  const Result result = Task::build(parts).learn();
  EXPECT_EQ(result.score(), 5);
  const Coverage coverage = result.coverage.value_or(Coverage());
  EXPECT_EQ(coverage.uncovered, std::vector<std::string>{"faster"});
  EXPECT_EQ(coverage.orderings, 2);
  EXPECT_EQ(coverage.unmet_orderings, 1);
}

TEST(ApiPreferences, SaysWhichOfTwoExamplesIsPreferred) {
  const std::vector<Reason> reasons = Task::build(trips()).explain(Input::text(":~ plane. [1@1]", "rules"),
                                                                   {.example = "air", .versus = "rail"});
  EXPECT_NE(reasons.at(0).text.find("rail is preferred to air"), std::string::npos) << reasons.at(0).text;
}

TEST(ApiPreferences, RefusesAnOrderingOfAnUnknownExample) {
  TaskParts parts = trips();
  parts.orderings.front().right = "sea";
  EXPECT_THROW(Task::build(parts), InputError);
}

TEST(ApiChoices, LearnsAChoiceUnlessChoiceRulesAreSwitchedOff) {
  const TaskParts parts{.examples = {{.inclusions = {"tea"}}, {.exclusions = {"tea"}}},
                        .choice_modes = {"tea"}};
  EXPECT_EQ(Task::build(parts).learn().program(), "0 { tea } 1.\n");
  EXPECT_EQ(Task::build(parts, {.choice_rules = false}).learn().status, Status::unsatisfiable);
}

}  // namespace
}  // namespace surmise
