// The handles of the C API, and its border: every exception ends at `guarded`.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "c/options.hpp"
#include "surmise/surmise.h"
#include "surmise/surmise.hpp"

struct surmise_job {
  struct Listener {
    surmise_text_callback listen = nullptr;
    void* data = nullptr;
  };
  struct Failure {
    std::optional<std::runtime_error> error;  ///< Copying an exception cannot throw, unlike copying a string.
    const char* fallback = "";
    std::string json;
    surmise_limit limit = SURMISE_NO_LIMIT;
  };

  /// Passes a JSON value on to a listener, and cancels the job if that has had enough. The job takes a
  /// moment to end, in which the listener hears no more.
  template <class Value>
  void tell(Listener& listener, const Value& value) const {
    if (listener.listen == nullptr) return;
    if (listener.listen(surmise::present::to_json(value).c_str(), listener.data) != 0) return;
    listener = {};
    job.cancel();
  }

  std::string warnings;
  surmise::Job job;
  surmise::c::Options options;
  Listener on_warning;
  Listener on_progress;
  Failure failure;   ///< of the last call
  std::string json;  ///< of the last output
  std::string text;
};

struct surmise_task {
  surmise::Task task;
  std::vector<std::string> names;  ///< of its inputs
};

struct surmise_result {
  surmise::Result result;
  surmise_task task;
  bool with_statistics = false;
  std::string program = result.program();
};

namespace surmise::c {

/// Unwinds a call whose callback has had enough.
struct Enough {};
/// Unwinds a call that was given a null pointer where it needs another.
struct NullArgument {};

/// Keeps the exception that is being handled as the job's failure.
surmise_code note_failure(surmise_job& job) noexcept;

/// Runs `work` if neither the job nor any of the `required` pointers is null.
template <class Work, class... Pointers>
surmise_code guarded(surmise_job* job, const Work& work, Pointers... required) noexcept {
  if (job == nullptr) return SURMISE_BAD_ARGUMENT;
  try {
    if (!(... && required)) throw NullArgument{};
    work();
  } catch (const Enough&) {
    // The caller has what it wanted.
  } catch (...) {
    return note_failure(*job);
  }
  job->failure = {};
  return SURMISE_OK;
}

struct Output {
  std::string json;
  std::string text;
};

/// The same, for `work` that returns an Output. That replaces the last one only when it is whole, since the
/// call may have been given a text of the last one.
template <class Work, class... Pointers>
surmise_code answered(surmise_job* job, surmise_output* output, const Work& work, Pointers... required) {
  if (output != nullptr) *output = {"", ""};
  const auto keep = [&] {
    Output made = work();
    job->json = std::move(made.json);
    job->text = std::move(made.text);
    *output = {job->json.c_str(), job->text.c_str()};
  };
  return guarded(job, keep, output, required...);
}

surmise_limit to_c(std::optional<Limit> limit);
Input to_input(const surmise_input& input);
std::vector<Input> to_inputs(const surmise_input* inputs, std::size_t count);

}  // namespace surmise::c
