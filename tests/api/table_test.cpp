// Tables through the C++ API.
#include <gtest/gtest.h>

#include <surmise/surmise.hpp>

namespace surmise {
namespace {

const Input loans = Input::file(SURMISE_SOURCE_DIR "/data/loans.csv");

ReadOptions table_options(TableOptions table) {
  ReadOptions options;
  options.table = std::move(table);
  return options;
}

TEST(Tables, SavedRulesClassifyATableWithoutTheTarget) {
  const Task task = Task::read({loans}, table_options({.target = "approved"}));
  const Result result = task.learn();
  const Input rules = Input::text(result.program());
  EXPECT_EQ(task.classify(rules).right(), result.coverage.value_or(Coverage{}).covered());

  const Input fresh = Input::text("home,debt ratio,income,age\nrent,0.1,90000,30\nrent,0.8,90000,30\n");
  const Classification found = Task::read({fresh}, table_options({.rules = rules})).classify(rules);
  ASSERT_EQ(found.rows.size(), 2);
  EXPECT_EQ(found.classes[found.rows[0].predicted], "yes");
  EXPECT_NE(found.rules.at(found.rows[0].rule.value_or(SIZE_MAX)).find("income"), std::string::npos);
  EXPECT_EQ(found.classes[found.rows[1].predicted], "no");
  EXPECT_EQ(found.rows[1].rule, std::nullopt);
  EXPECT_EQ(found.labelled(), 0);
}

TEST(Tables, RulesForOtherClassesAreRefused) {
  const Result result = Task::read({loans}, table_options({.target = "approved"})).learn();
  const Task other = Task::read({loans}, table_options({.target = "home"}));
  EXPECT_THROW(other.classify(Input::text(result.program())), InputError);
}

TEST(Tables, TheChosenPriceIsOneThatCanBeFixed) {
  const Result chosen = Task::read({loans}, table_options({.target = "approved"})).learn();
  ASSERT_TRUE(chosen.price);
  const Result fixed =
      Task::read({loans}, table_options({.target = "approved", .price = chosen.price})).learn();
  EXPECT_EQ(fixed.program(), chosen.program());
  EXPECT_EQ(fixed.score(), chosen.score());
}

TEST(Tables, ACancelledJobStillGivesAResult) {
  const Task task = Task::read({loans}, table_options({.target = "approved"}));
  const Job job;
  job.cancel();
  EXPECT_EQ(task.learn({.folds = 3}, job).limit, Limit::cancel);
}

}  // namespace
}  // namespace surmise
