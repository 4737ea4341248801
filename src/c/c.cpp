// The C API, written on the C++ one. Every exception ends at `guarded`.
#include <algorithm>
#include <charconv>
#include <new>

#include "surmise/surmise.h"
#include "surmise/surmise.hpp"

struct surmise_job {
  std::string warnings;
  surmise::Job job;
  surmise::ReadOptions read;
  surmise::LearnOptions learn;
  std::optional<std::runtime_error> error;  // Copying an exception cannot throw, unlike copying a string.
  const char* fallback_error = "";
};

struct surmise_task {
  surmise::Task task;
};

struct surmise_result {
  surmise::Result result;
};

namespace surmise {
namespace {

/// Unwinds a call whose callback has had enough.
struct Enough {};

/// Runs `work` if neither the job nor any of the `required` pointers is null.
template <class Work, class... Pointers>
surmise_code guarded(surmise_job* job, const Work& work, Pointers... required) noexcept {
  if (job == nullptr) return SURMISE_BAD_ARGUMENT;
  job->error.reset();
  const auto end = [&](surmise_code code, const char* message) {
    job->fallback_error = message;
    return code;
  };
  if ((... || (required == nullptr))) return end(SURMISE_BAD_ARGUMENT, "an argument is null");
  try {
    work();
    return end(SURMISE_OK, "");
  } catch (const Enough&) {
    return end(SURMISE_OK, "");
  } catch (const InputError& error) {
    job->error = error;
    return SURMISE_BAD_INPUT;
  } catch (const LimitError& error) {
    job->error = error;
    return SURMISE_LIMIT;
  } catch (const std::bad_alloc&) {
    return end(SURMISE_LIMIT, "the system has no more memory");
  } catch (...) {
    return end(SURMISE_FAULT, "an internal fault, or an exception from a callback");
  }
}

template <class Value>
Value choose(const std::string& name, const std::string& given,
             std::initializer_list<std::pair<const char*, Value>> choices) {
  for (const auto& [spelling, value] : choices) {
    if (given == spelling) return value;
  }
  throw InputError({"'" + given + "' is not a value of '" + name + "'"});
}

Format to_format(const std::string& given) {
  for (Format format :
       {Format::competition, Format::ilasp, Format::fastlas, Format::popper, Format::xhail, Format::table}) {
    if (given == to_string(format)) return format;
  }
  throw InputError({"'" + given + "' is not a format"});
}

template <class Number>
Number to_number(const std::string& given, const char* wanted) {
  Number number = 0;
  const auto [end, error] = std::from_chars(given.data(), given.data() + given.size(), number);
  if (error != std::errc{} || *end != '\0') throw InputError({"'" + given + "' is not " + wanted});
  return number;
}

void set_option(surmise_job& job, const std::string& name, const std::string& value) {
  const auto flag = [&] { return choose<bool>(name, value, {{"true", true}, {"false", false}}); };
  if (name == "format") {
    job.read.format = to_format(value);
  } else if (name == "preset") {
    job.read.presets.push_back(value);
  } else if (name == "strategy") {
    job.learn.strategy = choose<Strategy>(
        name, value, {{"joint", Strategy::joint}, {"single-example", Strategy::single_example}});
  } else if (name == "max_body") {
    job.read.max_body = to_number<int>(value, "a whole number");
  } else if (name == "noisy") {
    job.read.noisy = flag();
  } else if (name == "constraints") {
    job.read.constraints = flag();
  } else if (name == "target") {
    job.read.table.target = value;
  } else if (name == "ignore") {
    job.read.table.ignore.push_back(value);
  } else if (name == "price") {
    job.read.table.price = to_number<double>(value, "a number");
  } else if (name == "prove") {
    job.learn.prove = flag();
  } else if (name == "negation") {
    job.read.negation = flag();
  } else if (name == "constants") {
    job.read.constants = flag();
  } else if (name == "first") {
    job.learn.first = flag();
  } else {
    job.read.settings.emplace_back(name, value);
  }
}

template <class Element>
const Element* element(const surmise_result* handle, std::vector<Element> Result::*list, std::size_t index) {
  return handle != nullptr && index < (handle->result.*list).size() ? &(handle->result.*list)[index]
                                                                    : nullptr;
}

}  // namespace
}  // namespace surmise

using surmise::guarded;
using surmise::Input;
using surmise::Result;

const char* surmise_version(void) {
  return surmise::version();
}

surmise_code surmise_job_new(double seconds, size_t megabytes, int threads, surmise_job** job) {
  if (job == nullptr) return SURMISE_BAD_ARGUMENT;
  *job = nullptr;
  try {
    auto made = std::make_unique<surmise_job>();
    const auto keep = [&warnings = made->warnings](const surmise::Diagnostic& warning) {
      warnings += surmise::InputError(warning).what() + std::string("\n");
    };
    made->job = surmise::Job({seconds, megabytes, threads, keep});
    *job = made.release();
    return SURMISE_OK;
  } catch (const surmise::InputError&) {
    return SURMISE_BAD_INPUT;
  } catch (const std::bad_alloc&) {
    return SURMISE_LIMIT;
  } catch (...) {
    return SURMISE_FAULT;
  }
}

void surmise_job_free(surmise_job* job) {
  delete job;
}

surmise_code surmise_job_set(surmise_job* job, const char* name, const char* value) {
  const auto work = [&] { surmise::set_option(*job, name, value); };
  return guarded(job, work, name, value);
}

void surmise_job_cancel(const surmise_job* job) {
  if (job != nullptr) job->job.cancel();
}

const char* surmise_job_error(const surmise_job* job) {
  if (job == nullptr) return "the job is null";
  return job->error ? job->error->what() : job->fallback_error;
}

const char* surmise_job_warnings(const surmise_job* job) {
  return job != nullptr ? job->warnings.c_str() : "";
}

surmise_code surmise_task_read_files(surmise_job* job, const char* const* paths, size_t count,
                                     surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] {
    std::vector<Input> inputs;
    inputs.reserve(count);
    for (size_t i = 0; i < count; ++i) inputs.push_back(Input::file(paths[i]));
    *task = new surmise_task{surmise::Task::read(inputs, job->read, job->job)};
  };
  const bool all_named = paths != nullptr && std::find(paths, paths + count, nullptr) == paths + count;
  return guarded(job, work, all_named ? paths : nullptr, task);
}

surmise_code surmise_task_read_text(surmise_job* job, const char* text, surmise_task** task) {
  if (task != nullptr) *task = nullptr;
  const auto work = [&] {
    *task = new surmise_task{surmise::Task::read({Input::text(text)}, job->read, job->job)};
  };
  return guarded(job, work, text, task);
}

void surmise_task_free(surmise_task* task) {
  delete task;
}

surmise_code surmise_learn(surmise_job* job, const surmise_task* task, surmise_result_callback on_better,
                           void* data, surmise_result** result) {
  if (result != nullptr) *result = nullptr;
  const auto work = [&] {
    surmise::LearnOptions options = job->learn;
    if (on_better != nullptr) {
      options.on_better = [&](const Result& better) {
        const surmise_result handle{better};
        if (on_better(&handle, data) == 0) job->job.cancel();
      };
    }
    *result = new surmise_result{task->task.learn(options, job->job)};
  };
  return guarded(job, work, task, result);
}

void surmise_result_free(surmise_result* result) {
  delete result;
}

surmise_status surmise_result_status(const surmise_result* result) {
  return result != nullptr ? static_cast<surmise_status>(result->result.status) : SURMISE_UNKNOWN;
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
  const surmise::Rule* rule = surmise::element(result, &Result::hypothesis, index);
  return rule != nullptr ? rule->text.c_str() : nullptr;
}

int64_t surmise_result_rule_cost(const surmise_result* result, size_t index) {
  const surmise::Rule* rule = surmise::element(result, &Result::hypothesis, index);
  return rule != nullptr ? rule->cost : 0;
}

size_t surmise_result_test_count(const surmise_result* result) {
  return result != nullptr ? result->result.predictions.size() : 0;
}

const char* surmise_result_test_id(const surmise_result* result, size_t index) {
  const surmise::Prediction* test = surmise::element(result, &Result::predictions, index);
  return test != nullptr ? test->id.c_str() : nullptr;
}

int surmise_result_test_valid(const surmise_result* result, size_t index) {
  const surmise::Prediction* test = surmise::element(result, &Result::predictions, index);
  return test != nullptr && test->valid ? 1 : 0;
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

surmise_code surmise_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                           surmise_rule_callback visit, void* data) {
  const auto pass_on = [&](const surmise::Rule& rule) {
    return visit(rule.text.c_str(), rule.cost, data) != 0;
  };
  const auto work = [&] { task->task.for_each_rule(cost_limit, pass_on, job->job); };
  return guarded(job, work, task, visit);
}

surmise_code surmise_solve(surmise_job* job, const char* program, surmise_answer_callback visit, void* data) {
  const auto pass_on = [&](const surmise::AnswerSet& answer) {
    std::vector<const char*> atoms;
    atoms.reserve(answer.atoms.size());
    for (const std::string& atom : answer.atoms) atoms.push_back(atom.c_str());
    if (visit(atoms.data(), atoms.size(), data) == 0) throw surmise::Enough{};
  };
  const auto work = [&] {
    const surmise::SolveResult result =
        surmise::solve_program({Input::text(program)}, {.models = 0, .on_answer = pass_on}, job->job);
    if (result.limit) throw surmise::LimitError(*result.limit);
  };
  return guarded(job, work, program, visit);
}
