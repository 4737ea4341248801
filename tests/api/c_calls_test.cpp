// The calls of the C API that answer in JSON, held to the C++ API.
#include <gtest/gtest.h>
#include <surmise/surmise.h>

#include <algorithm>
#include <string>
#include <surmise/surmise.hpp>
#include <utility>
#include <vector>

namespace {

class CCalls : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(surmise_job_new(0, 0, 0, &job), SURMISE_OK); }
  void TearDown() override {
    surmise_result_free(result);
    surmise_task_free(task);
    surmise_job_free(job);
  }

  static surmise_input text_input(const std::string& text) { return {nullptr, text.data(), text.size()}; }
  static int collect(const char* text, void* data) {
    static_cast<std::vector<std::string>*>(data)->emplace_back(text);
    return 1;
  }
  static int stop_at_once(const char* /*text*/, void* /*data*/) { return 0; }

  surmise_code read_input(const surmise_input& input, const surmise_input* rules = nullptr) {
    surmise_task_free(task);
    return surmise_task_read(job, &input, 1, nullptr, 0, rules, &task);
  }
  std::string refusal(const char* call, const char* name, const char* value) {
    return surmise_job_set_for(job, call, name, value) == SURMISE_BAD_INPUT ? surmise_job_error(job) : "";
  }
  bool json_has(const std::string& part) const {
    return std::string(output.json).find(part) != std::string::npos;
  }

  const surmise_input gaps{SURMISE_SOURCE_DIR "/data/gaps.task", nullptr, 0};
  surmise_job* job = nullptr;
  surmise_task* task = nullptr;
  surmise_result* result = nullptr;
  surmise_output output{};
  std::vector<std::string> heard;
};

TEST_F(CCalls, EachGivesWhatTheCppCallGives) {
  using surmise::present::to_json;
  const auto same = surmise::Task::read({surmise::Input::file(gaps.name)});
  ASSERT_EQ(read_input(gaps), SURMISE_OK);
  ASSERT_EQ(surmise_learn(job, task, nullptr, nullptr, &result), SURMISE_OK);
  ASSERT_EQ(surmise_result_program(result), same.learn().program());
  EXPECT_EQ(surmise_result_limit(result), SURMISE_NO_LIMIT);
  const std::string rule = surmise_result_rule(result, 0);
  const surmise_input half = text_input(rule);
  const auto rules = surmise::Input::text(rule);

  ASSERT_EQ(surmise_evaluate(job, task, &half, &output), SURMISE_OK);
  EXPECT_EQ(output.json, to_json(same.evaluate(rules), same.predict(rules), same.format()));
  ASSERT_EQ(surmise_predictions(job, task, &half, &output), SURMISE_OK);
  EXPECT_STREQ(output.text, "INVALID(into_gap)\nINVALID(no_gap)\nINVALID(leap)\n");
  const surmise_question question{.test = "leap"};
  ASSERT_EQ(surmise_explain(job, task, &half, &question, &output), SURMISE_OK);
  EXPECT_EQ(output.json, to_json(same.explain(rules, {.test = "leap"})));
  ASSERT_EQ(surmise_explain_rule(job, task, rule.c_str(), &output), SURMISE_OK);
  EXPECT_EQ(output.json, to_json(same.explain_rule(rule)));
  ASSERT_EQ(surmise_inspect(job, task, &half, 2, &output), SURMISE_OK);
  EXPECT_EQ(output.json, to_json(same.inspect(rules, 2)));
  ASSERT_EQ(surmise_details(job, task, &half, 2, collect, &heard), SURMISE_OK);
  EXPECT_EQ(heard.size(), 4U);
  ASSERT_EQ(surmise_to_ilasp(job, task, &output), SURMISE_OK);
  EXPECT_EQ(output.text, same.to_ilasp());
  uint64_t count = 0;
  ASSERT_EQ(surmise_count_rules(job, task, 5, &count), SURMISE_OK);
  EXPECT_EQ(count, same.count_rules(5));
  ASSERT_EQ(surmise_task_describe(job, task, &output), SURMISE_OK);
  EXPECT_TRUE(json_has(R"("format":"competition","example_count":3,"test_count":3)"));
}

TEST_F(CCalls, AResultOutlivesItsTask) {
  ASSERT_EQ(surmise_job_set_for(job, "learn", "statistics", "true"), SURMISE_OK);
  ASSERT_EQ(read_input(gaps), SURMISE_OK);
  ASSERT_EQ(surmise_learn(job, task, nullptr, nullptr, &result), SURMISE_OK);
  surmise_task_free(std::exchange(task, nullptr));
  ASSERT_EQ(surmise_result_describe(job, result, &output), SURMISE_OK);
  EXPECT_TRUE(json_has(R"("score":9)") && json_has(R"("statistics":{"phases")"));
  ASSERT_EQ(surmise_report(job, result, &output), SURMISE_OK);
  EXPECT_NE(std::string(output.text).find("into_gap"), std::string::npos);
}

TEST_F(CCalls, BuildsATaskFromLists) {
  const char* const heads[] = {"flies(var(bird))", nullptr};
  const char* const bodies[] = {"not penguin(var(bird))", nullptr};
  const char* const robin[] = {"flies(robin)", nullptr};
  const char* const emperor[] = {"flies(emperor)", nullptr};
  const surmise_example examples[] = {{robin, nullptr, nullptr, nullptr, 0, 0},
                                      {emperor, nullptr, "penguin(emperor).", "wet", 0, 1},
                                      {nullptr, robin, nullptr, "wrong", 7, 0}};
  ASSERT_EQ(surmise_job_set_for(job, "read", "format", "ilasp"), SURMISE_OK);
  const surmise_parts parts{.background = "bird(robin; emperor). flies(robin).",
                            .head_modes = heads,
                            .body_modes = bodies,
                            .examples = examples,
                            .example_count = 3};
  ASSERT_EQ(surmise_task_build(job, &parts, &task), SURMISE_OK);
  ASSERT_EQ(surmise_learn(job, task, nullptr, nullptr, &result), SURMISE_OK);
  ASSERT_EQ(surmise_result_describe(job, result, &output), SURMISE_OK);
  EXPECT_TRUE(json_has(R"("score":7)") && json_has(R"("covered":2,"uncovered":["wrong"])")) << output.json;
}

TEST_F(CCalls, ClassifiesNewRowsAndKeepsCodesAsNames) {
  std::string table = "zone,late\n";
  for (int row = 0; row < 30; ++row)
    table += std::to_string(row % 3 + 1) + (row % 3 == 1 ? ",yes\n" : ",no\n");
  ASSERT_EQ(surmise_job_set_for(job, "read", "target", "late"), SURMISE_OK);
  ASSERT_EQ(surmise_job_set_for(job, "read", "categorical", "zone"), SURMISE_OK);
  ASSERT_EQ(read_input(text_input(table)), SURMISE_OK);
  ASSERT_EQ(surmise_learn(job, task, nullptr, nullptr, &result), SURMISE_OK);
  EXPECT_STREQ(surmise_result_rule(result, 0), "late(Row,yes) :- zone(Row,2).");
  const std::string program = surmise_result_program(result);
  const surmise_input rules = text_input(program);
  ASSERT_EQ(read_input(text_input("zone\n2\n9\n"), &rules), SURMISE_OK);
  ASSERT_EQ(surmise_classify(job, task, &rules, &output), SURMISE_OK);
  EXPECT_STREQ(output.text, "zone,late,rule\n2,yes,\"late(Row,yes) :- zone(Row,2).\"\n9,no,default\n");

  ASSERT_EQ(surmise_job_set_for(job, "read", "categorical", "zones"), SURMISE_OK);
  EXPECT_EQ(read_input(text_input(table)), SURMISE_BAD_INPUT);
}

TEST_F(CCalls, RefusesOptionsByName) {
  EXPECT_EQ(refusal("learn", "frist", "true"), "learn has no option 'frist'; did you mean 'first'?");
  EXPECT_EQ(refusal("read", "maxvar", "3"), "read has no option 'maxvar'; did you mean 'maxvars'?");
  EXPECT_EQ(refusal("learn", "noisy", "true"), "'noisy' is an option of read, and not of learn");
  EXPECT_EQ(refusal("read", "noisy", "1"), "the option 'noisy' takes one of false, true, not '1'");
  EXPECT_EQ(refusal("learn", "folds", "-2"), "the option 'folds' takes a whole number, 0 or more, not '-2'");
  EXPECT_EQ(refusal("solve", "const", "n"), "the option 'const' takes NAME=VALUE, not 'n'");
  EXPECT_TRUE(refusal("read", "maxvars", "many").starts_with("maxvars takes a whole number"));
  EXPECT_TRUE(refusal("read", "preset", "none").starts_with("unknown preset 'none'"));
  EXPECT_TRUE(refusal("", "nothing", "1").starts_with("'' has no options"));
  // What was refused has left no trace, while a name that is set without its call is refused by reading.
  EXPECT_EQ(read_input(gaps), SURMISE_OK);
  EXPECT_EQ(surmise_job_set(job, "maxvar", "3"), SURMISE_OK);
  EXPECT_EQ(read_input(gaps), SURMISE_BAD_INPUT);
  ASSERT_EQ(surmise_options(job, &output), SURMISE_OK);
  EXPECT_TRUE(json_has(R"({"name":"max_body","call":"read","kind":"number")") && json_has("maxvars"));
}

TEST_F(CCalls, SaysWhichLimitCameAndWhereAFaultIs) {
  EXPECT_EQ(read_input({"bad.las", "#modeh(p).\nq :- ).", 18}), SURMISE_BAD_INPUT);
  EXPECT_TRUE(std::string(surmise_job_error_json(job))
                  .ends_with(R"x("file":"bad.las","line":2,"column":6,"line_text":"q :- )."})x"));
  EXPECT_EQ(read_input({nullptr, nullptr, 0}), SURMISE_BAD_ARGUMENT);
  EXPECT_EQ(surmise_evaluate(job, task, &gaps, &output), SURMISE_BAD_ARGUMENT);
  EXPECT_STREQ(output.json, "");
  ASSERT_EQ(read_input(gaps), SURMISE_OK);
  EXPECT_STREQ(surmise_job_error_json(job), "");

  surmise_job_on_progress(job, stop_at_once, nullptr);
  ASSERT_EQ(surmise_learn(job, task, nullptr, nullptr, &result), SURMISE_OK);
  EXPECT_EQ(surmise_result_limit(result), SURMISE_CANCELLED);
  uint64_t count = 0;
  EXPECT_EQ(surmise_count_rules(job, task, 100, &count), SURMISE_LIMIT);
  EXPECT_EQ(surmise_job_limit(job), SURMISE_CANCELLED);

  surmise_job_free(job);
  ASSERT_EQ(surmise_job_new(1e-9, 0, 1, &job), SURMISE_OK);
  EXPECT_EQ(surmise_count_rules(job, task, 100, &count), SURMISE_LIMIT);
  EXPECT_EQ(surmise_job_limit(job), SURMISE_TIME_LIMIT);
}

TEST_F(CCalls, SolvesAndGroundsWithOptions) {
  const std::string program = "#const n=1. a(n). {b}. :~ not b. [2] c(1/0).";
  const surmise_input input = text_input(program);
  std::vector<std::string> warnings;
  surmise_job_on_warning(job, collect, &warnings);
  ASSERT_EQ(surmise_job_set_for(job, "solve", "const", "n=5"), SURMISE_OK);
  ASSERT_EQ(surmise_solve_program(job, &input, 1, collect, &heard, &output), SURMISE_OK);
  EXPECT_TRUE(json_has("OPTIMUM FOUND"));
  ASSERT_FALSE(heard.empty());
  EXPECT_EQ(heard.back(), R"x({"atoms":["b","a(5)"],"costs":[0]})x");
  EXPECT_EQ(warnings.size(), 1U);
  heard.clear();
  ASSERT_EQ(surmise_ground_program(job, &input, 1, collect, &heard), SURMISE_OK);
  EXPECT_EQ(std::ranges::count(heard, "a(5)."), 1);
}

TEST(CVersion, TheMacrosAgreeWithTheLibrary) {
  EXPECT_STREQ(surmise_version(), SURMISE_VERSION_STRING);
  EXPECT_EQ(std::to_string(SURMISE_VERSION_MAJOR) + '.' + std::to_string(SURMISE_VERSION_MINOR) + '.' +
                std::to_string(SURMISE_VERSION_PATCH),
            SURMISE_VERSION_STRING);
  static_assert(SURMISE_VERSION_AT_LEAST(0, 1, 0) &&
                !SURMISE_VERSION_AT_LEAST(SURMISE_VERSION_MAJOR + 1, 0, 0));
}

TEST(JobWithATimeLimit, SharesItsCancelButNotItsClock) {
  const surmise::Job spent({.time_limit = 1e-9});
  const surmise::Job fresh = spent.with_time_limit(0);
  const std::vector<surmise::Input> program = {surmise::Input::text("{a(1..100000)}.")};
  EXPECT_EQ(surmise::solve_program(program, {}, spent).limit, surmise::Limit::time);
  EXPECT_EQ(surmise::solve_program(program, {}, fresh).models, 1U);
  spent.cancel();
  EXPECT_EQ(surmise::solve_program(program, {}, fresh).limit, surmise::Limit::cancel);
}

}  // namespace
