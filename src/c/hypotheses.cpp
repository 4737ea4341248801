// The calls of the C API that apply a hypothesis to a task.
#include "c/handles.hpp"

namespace present = surmise::present;
using surmise::Input;
using surmise::c::answered;
using surmise::c::guarded;
using surmise::c::Output;
using surmise::c::to_input;

surmise_code surmise_evaluate(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                              surmise_output* output) {
  const auto work = [&] {
    const Input rules = to_input(*hypothesis);
    const surmise::Evaluation evaluation = task->task.evaluate(rules, job->job);
    const std::vector<surmise::Prediction> predictions = task->task.predict(rules, job->job);
    return Output{present::to_json(evaluation, predictions, task->task.format()),
                  present::to_text(predictions) + present::to_text(evaluation)};
  };
  return answered(job, output, work, task, hypothesis);
}

surmise_code surmise_predictions(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                                 surmise_output* output) {
  const auto work = [&] {
    const std::vector<surmise::Prediction> predictions = task->task.predict(to_input(*hypothesis), job->job);
    return Output{present::to_json(predictions), present::to_text(predictions)};
  };
  return answered(job, output, work, task, hypothesis);
}

surmise_code surmise_classify(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                              surmise_output* output) {
  const auto work = [&] {
    const surmise::Classification classification = task->task.classify(to_input(*hypothesis), job->job);
    return Output{present::to_json(classification), classification.to_csv()};
  };
  return answered(job, output, work, task, hypothesis);
}

surmise_code surmise_explain(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                             const surmise_question* question, surmise_output* output) {
  const auto work = [&] {
    const surmise_question given = question != nullptr ? *question : surmise_question{};
    surmise::Question asked;
    if (given.example != nullptr) asked.example = given.example;
    if (given.test != nullptr) asked.test = given.test;
    if (given.atom != nullptr) asked.atom = given.atom;
    if (given.versus != nullptr) asked.versus = given.versus;
    const std::vector<surmise::Reason> reasons = task->task.explain(to_input(*hypothesis), asked, job->job);
    return Output{present::to_json(reasons), present::to_text(reasons)};
  };
  return answered(job, output, work, task, hypothesis);
}

surmise_code surmise_inspect(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                             size_t most, surmise_output* output) {
  const auto work = [&] {
    return Output{present::to_json(task->task.inspect(to_input(*hypothesis), most, job->job)), ""};
  };
  return answered(job, output, work, task, hypothesis);
}

surmise_code surmise_details(surmise_job* job, const surmise_task* task, const surmise_input* hypothesis,
                             size_t most, surmise_text_callback visit, void* data) {
  const auto pass_on = [&](const surmise::CaseDetail& detail) {
    if (visit(present::to_json(detail).c_str(), data) == 0) throw surmise::c::Enough{};
  };
  const auto work = [&] { task->task.for_each_detail(to_input(*hypothesis), most, pass_on, job->job); };
  return guarded(job, work, task, hypothesis, visit);
}

surmise_code surmise_predict(surmise_job* job, const surmise_task* task, const char* hypothesis,
                             surmise_test_callback visit, void* data) {
  const auto work = [&] {
    for (const surmise::Prediction& test : task->task.predict(Input::text(hypothesis), job->job)) {
      if (visit(test.id.c_str(), test.valid ? 1 : 0, data) == 0) break;
    }
  };
  return guarded(job, work, task, hypothesis, visit);
}
