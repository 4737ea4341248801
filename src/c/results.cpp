// Learning in the C API, and the fields of its result.
#include "c/handles.hpp"

namespace surmise::c {
namespace {

template <class Element>
const Element* element(const surmise_result* handle, std::vector<Element> Result::*list, std::size_t index) {
  return handle != nullptr && index < (handle->result.*list).size() ? &(handle->result.*list)[index]
                                                                    : nullptr;
}

}  // namespace
}  // namespace surmise::c

namespace present = surmise::present;
using surmise::Result;
using surmise::c::answered;
using surmise::c::guarded;
using surmise::c::Output;

surmise_code surmise_learn(surmise_job* job, const surmise_task* task, surmise_result_callback on_better,
                           void* data, surmise_result** result) {
  if (result != nullptr) *result = nullptr;
  const auto work = [&] {
    surmise::LearnOptions options = job->options.learn;
    if (job->on_progress.listen != nullptr)
      options.on_progress = [&](const surmise::Progress& progress) { job->tell(job->on_progress, progress); };
    if (on_better != nullptr) {
      options.on_better = [&](const Result& better) {
        const surmise_result handle{better, *task};
        if (on_better(&handle, data) == 0) job->job.cancel();
      };
    }
    *result = new surmise_result{task->task.learn(options, job->job), *task, job->options.statistics};
  };
  return guarded(job, work, task, result);
}

void surmise_result_free(surmise_result* result) {
  delete result;
}

surmise_status surmise_result_status(const surmise_result* result) {
  return result != nullptr ? static_cast<surmise_status>(result->result.status) : SURMISE_UNKNOWN;
}

surmise_limit surmise_result_limit(const surmise_result* result) {
  return result != nullptr ? surmise::c::to_c(result->result.limit) : SURMISE_NO_LIMIT;
}

const char* surmise_result_program(const surmise_result* result) {
  return result != nullptr ? result->program.c_str() : nullptr;
}

int64_t surmise_result_score(const surmise_result* result) {
  return result != nullptr ? result->result.score() : 0;
}

int64_t surmise_result_lower_bound(const surmise_result* result) {
  return result != nullptr ? result->result.lower_bound : 0;
}

size_t surmise_result_covered(const surmise_result* result) {
  return result != nullptr && result->result.coverage ? result->result.coverage->covered() : 0;
}

size_t surmise_result_rule_count(const surmise_result* result) {
  return result != nullptr ? result->result.hypothesis.size() : 0;
}

const char* surmise_result_rule(const surmise_result* result, size_t index) {
  const surmise::Rule* rule = surmise::c::element(result, &Result::hypothesis, index);
  return rule != nullptr ? rule->text.c_str() : nullptr;
}

int64_t surmise_result_rule_cost(const surmise_result* result, size_t index) {
  const surmise::Rule* rule = surmise::c::element(result, &Result::hypothesis, index);
  return rule != nullptr ? rule->cost : 0;
}

size_t surmise_result_test_count(const surmise_result* result) {
  return result != nullptr ? result->result.predictions.size() : 0;
}

const char* surmise_result_test_id(const surmise_result* result, size_t index) {
  const surmise::Prediction* test = surmise::c::element(result, &Result::predictions, index);
  return test != nullptr ? test->id.c_str() : nullptr;
}

int surmise_result_test_valid(const surmise_result* result, size_t index) {
  const surmise::Prediction* test = surmise::c::element(result, &Result::predictions, index);
  return test != nullptr && test->valid ? 1 : 0;
}

surmise_code surmise_result_describe(surmise_job* job, const surmise_result* result, surmise_output* output) {
  const auto work = [&] {
    const surmise::Task& task = result->task.task;
    Output made{present::to_json(result->result, task, result->with_statistics),
                present::to_text(result->result, task.format())};
    if (result->with_statistics) made.text += present::to_text(result->result.statistics);
    return made;
  };
  return answered(job, output, work, result);
}

surmise_code surmise_report(surmise_job* job, const surmise_result* result, surmise_output* output) {
  const auto work = [&] {
    return Output{"null",
                  present::to_html(result->result, result->task.task, {result->task.names}, job->job)};
  };
  return answered(job, output, work, result);
}
