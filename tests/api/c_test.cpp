// The C API: its results, and an error code for everything that can go wrong.
#include <gtest/gtest.h>
#include <surmise/surmise.h>

#include <string>

namespace {

class CApi : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(surmise_job_new(0, 0, 0, &job), SURMISE_OK); }
  void TearDown() override {
    surmise_result_free(result);
    surmise_task_free(task);
    surmise_job_free(job);
  }

  surmise_code read_gaps() {
    const char* const path = SURMISE_SOURCE_DIR "/data/gaps.task";
    return surmise_task_read_files(job, &path, 1, &task);
  }

  static int count(void* calls) { return ++*static_cast<int*>(calls); }

  surmise_job* job = nullptr;
  surmise_task* task = nullptr;
  surmise_result* result = nullptr;
  int calls = 0;
};

TEST_F(CApi, LearnsAndPredicts) {
  ASSERT_EQ(read_gaps(), SURMISE_OK);
  const auto on_better = [](const surmise_result*, void* data) { return count(data); };
  ASSERT_EQ(surmise_learn(job, task, on_better, &calls, &result), SURMISE_OK);
  EXPECT_GT(calls, 0);
  EXPECT_EQ(surmise_result_status(result), SURMISE_OPTIMAL);
  EXPECT_EQ(surmise_result_covered(result), 3U);
  ASSERT_EQ(surmise_result_rule_count(result), 2U);
  EXPECT_EQ(surmise_result_score(result),
            surmise_result_rule_cost(result, 0) + surmise_result_rule_cost(result, 1));
  EXPECT_EQ(surmise_result_lower_bound(result), surmise_result_score(result));
  EXPECT_EQ(surmise_result_rule(result, 2), nullptr);
  ASSERT_EQ(surmise_result_test_count(result), 3U);
  EXPECT_STREQ(surmise_result_test_id(result, 0), "into_gap");
  EXPECT_EQ(surmise_result_test_valid(result, 0), 1);

  const std::string program = std::string(surmise_result_rule(result, 0)) + surmise_result_rule(result, 1);
  std::string verdicts;
  const auto note = [](const char*, int valid, void* data) {
    *static_cast<std::string*>(data) += valid != 0 ? 'V' : 'I';
    return 1;
  };
  ASSERT_EQ(surmise_predict(job, task, program.c_str(), note, &verdicts), SURMISE_OK);
  EXPECT_EQ(verdicts, "VII");
}

TEST_F(CApi, OptionsApplyAndCallbacksStop) {
  ASSERT_EQ(surmise_job_set(job, "cost_posbodyliteral", "4"), SURMISE_OK);
  ASSERT_EQ(read_gaps(), SURMISE_OK);
  int64_t cheapest = 0;
  const auto first_rule = [](const char*, int64_t cost, void* data) {
    *static_cast<int64_t*>(data) = cost;
    return 0;
  };
  EXPECT_EQ(surmise_rules(job, task, 100, first_rule, &cheapest), SURMISE_OK);
  EXPECT_EQ(cheapest, 2);
  const auto three = [](const char* const*, size_t, void* data) { return count(data) < 3 ? 1 : 0; };
  EXPECT_EQ(surmise_solve(job, "{a(1..9)}. b(1/0).", three, &calls), SURMISE_OK);
  EXPECT_EQ(calls, 3);
  EXPECT_TRUE(std::string(surmise_job_warnings(job)).starts_with("<text>:1:"));
}

TEST_F(CApi, EveryFailureIsACode) {
  EXPECT_EQ(surmise_task_read_text(job, "#modeh(p).\nq :- ).", &task), SURMISE_BAD_INPUT);
  EXPECT_EQ(task, nullptr);
  EXPECT_TRUE(std::string(surmise_job_error(job)).starts_with("<text>:2:6: "));
  EXPECT_EQ(surmise_job_set(job, "noisy", "perhaps"), SURMISE_BAD_INPUT);
  EXPECT_EQ(surmise_job_set(job, "noisy", "false"), SURMISE_OK);
  EXPECT_STREQ(surmise_job_error(job), "");
  EXPECT_EQ(surmise_learn(job, nullptr, nullptr, nullptr, &result), SURMISE_BAD_ARGUMENT);
  EXPECT_EQ(surmise_task_read_text(nullptr, "", &task), SURMISE_BAD_ARGUMENT);
  surmise_job* other = nullptr;
  EXPECT_EQ(surmise_job_new(-1, 0, 0, &other), SURMISE_BAD_INPUT);

  const auto throws = [](const char* const*, size_t, void*) -> int { throw 1; };
  EXPECT_EQ(surmise_solve(job, "a.", throws, nullptr), SURMISE_FAULT);
  surmise_job_cancel(job);
  EXPECT_EQ(surmise_solve(job, "{a(1..100000)}.", throws, nullptr), SURMISE_LIMIT);
}

}  // namespace
