// Tasks in the C API: making one, and what can be asked of it without a hypothesis.
#include "c/handles.hpp"
#include "present/json_value.hpp"

namespace surmise::c {
namespace {

surmise_task* new_task(const std::vector<Input>& inputs, const ReadOptions& options, const Job& job) {
  surmise_task made{Task::read(inputs, options, job), {}};
  for (const Input& input : inputs) made.names.push_back(input.name);
  return new surmise_task(std::move(made));
}

std::string text_or_empty(const char* text) {
  return text != nullptr ? text : "";
}

std::vector<std::string> texts_until_null(const char* const* list) {
  std::vector<std::string> texts;
  for (; list != nullptr && *list != nullptr; ++list) texts.emplace_back(*list);
  return texts;
}

Example to_example(const surmise_example& given) {
  return {.inclusions = texts_until_null(given.inclusions),
          .exclusions = texts_until_null(given.exclusions),
          .context = text_or_empty(given.context),
          .penalty = given.penalty,
          .positive = given.negative == 0,
          .id = text_or_empty(given.id)};
}

Ordering to_ordering(const surmise_ordering& given) {
  const std::string relation = text_or_empty(given.relation);
  return {.left = text_or_empty(given.left),
          .right = text_or_empty(given.right),
          .relation = relation.empty() ? "<" : relation,
          .brave = given.cautious == 0,
          .penalty = given.penalty,
          .id = text_or_empty(given.id)};
}

TaskParts to_parts(const surmise_parts& given) {
  if (given.examples == nullptr && given.example_count > 0) throw NullArgument{};
  if (given.orderings == nullptr && given.ordering_count > 0) throw NullArgument{};
  TaskParts parts{.background = text_or_empty(given.background),
                  .head_modes = texts_until_null(given.head_modes),
                  .body_modes = texts_until_null(given.body_modes),
                  .choice_modes = texts_until_null(given.choice_modes),
                  .condition_modes = texts_until_null(given.condition_modes),
                  .weak_modes = texts_until_null(given.weak_modes)};
  for (size_t i = 0; i < given.example_count; ++i) parts.examples.push_back(to_example(given.examples[i]));
  for (size_t i = 0; i < given.ordering_count; ++i)
    parts.orderings.push_back(to_ordering(given.orderings[i]));
  return parts;
}

}  // namespace
}  // namespace surmise::c

namespace present = surmise::present;
using surmise::Input;
using surmise::c::answered;
using surmise::c::guarded;
using surmise::c::new_task;
using surmise::c::Output;
using surmise::c::to_input;
using surmise::c::to_inputs;
using surmise::c::to_parts;

surmise_code surmise_task_read_files(surmise_job* job, const char* const* paths, size_t count,
                                     surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] {
    std::vector<Input> inputs;
    inputs.reserve(count);
    for (size_t i = 0; i < count; ++i) inputs.push_back(to_input({paths[i], nullptr, 0}));
    *task = new_task(inputs, job->options.read, job->job);
  };
  return guarded(job, work, paths, task);
}

surmise_code surmise_task_read_text(surmise_job* job, const char* text, surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] { *task = new_task({Input::text(text)}, job->options.read, job->job); };
  return guarded(job, work, text, task);
}

surmise_code surmise_task_read(surmise_job* job, const surmise_input* inputs, size_t count,
                               const surmise_input* examples, size_t example_count,
                               const surmise_input* rules, surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] {
    surmise::ReadOptions options = job->options.read;
    options.examples = to_inputs(examples, example_count);
    if (rules != nullptr) options.table.rules = to_input(*rules);
    *task = new_task(to_inputs(inputs, count), options, job->job);
  };
  return guarded(job, work, task);
}

surmise_code surmise_task_build(surmise_job* job, const surmise_parts* parts, surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] {
    *task = new surmise_task{surmise::Task::build(to_parts(*parts), job->options.read, job->job), {"<task>"}};
  };
  return guarded(job, work, parts, task);
}

void surmise_task_free(surmise_task* task) {
  delete task;
}

surmise_code surmise_task_describe(surmise_job* job, const surmise_task* task, surmise_output* output) {
  const auto work = [&] {
    const present::Json facts = {{"format", to_string(task->task.format())},
                                 {"example_count", task->task.example_count()},
                                 {"test_count", task->task.test_count()},
                                 {"files", task->task.files()}};
    return Output{facts.dump(), ""};
  };
  return answered(job, output, work, task);
}

surmise_code surmise_to_ilasp(surmise_job* job, const surmise_task* task, surmise_output* output) {
  const auto work = [&] {
    const std::string text = task->task.to_ilasp(job->job);
    return Output{present::Json{{"task", text}}.dump(), text};
  };
  return answered(job, output, work, task);
}

surmise_code surmise_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                           surmise_rule_callback visit, void* data) {
  const auto pass_on = [&](const surmise::Rule& rule) {
    return visit(rule.text.c_str(), rule.cost, data) != 0;
  };
  const auto work = [&] { task->task.for_each_rule(cost_limit, pass_on, job->job); };
  return guarded(job, work, task, visit);
}

surmise_code surmise_count_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                                 uint64_t* count) {
  if (count != nullptr) *count = 0;
  const auto work = [&] { *count = task->task.count_rules(cost_limit, job->job); };
  return guarded(job, work, task, count);
}

surmise_code surmise_explain_rule(surmise_job* job, const surmise_task* task, const char* rule,
                                  surmise_output* output) {
  const auto work = [&] {
    const surmise::RuleExplanation explanation = task->task.explain_rule(rule, job->job);
    return Output{present::to_json(explanation), present::to_text(explanation)};
  };
  return answered(job, output, work, task, rule);
}
