// Jobs in the C API: their limits, options, listeners and failures.
#include <memory>
#include <new>

#include "c/handles.hpp"

using surmise::c::answered;
using surmise::c::guarded;
using surmise::c::Output;

const char* surmise_version(void) {
  return surmise::version();
}

size_t surmise_default_memory_limit(void) {
  try {
    return surmise::default_memory_limit();
  } catch (const std::bad_alloc&) {
    return 1;  // The system has no more, and 0 would mean no limit.
  }
}

surmise_code surmise_job_new(double seconds, size_t megabytes, int threads, surmise_job** job) {
  if (job == nullptr) return SURMISE_BAD_ARGUMENT;
  *job = nullptr;
  try {
    auto made = std::make_unique<surmise_job>();
    const auto keep = [own = made.get()](const surmise::Diagnostic& warning) {
      own->warnings += surmise::InputError(warning).what() + std::string("\n");
      own->tell(own->on_warning, warning);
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

surmise_code surmise_job_set_for(surmise_job* job, const char* call, const char* name, const char* value) {
  const auto work = [&] { job->options.set_for(call, name, value); };
  return guarded(job, work, call, name, value);
}

surmise_code surmise_job_set(surmise_job* job, const char* name, const char* value) {
  const auto work = [&] { job->options.set(name, value); };
  return guarded(job, work, name, value);
}

surmise_code surmise_options(surmise_job* job, surmise_output* output) {
  return answered(job, output, [] { return Output{surmise::c::options_json(), ""}; });
}

void surmise_job_on_warning(surmise_job* job, surmise_text_callback listen, void* data) {
  if (job != nullptr) job->on_warning = {listen, data};
}

void surmise_job_on_progress(surmise_job* job, surmise_text_callback listen, void* data) {
  if (job != nullptr) job->on_progress = {listen, data};
}

void surmise_job_cancel(const surmise_job* job) {
  if (job != nullptr) job->job.cancel();
}

const char* surmise_job_error(const surmise_job* job) {
  if (job == nullptr) return "the job is null";
  return job->failure.error ? job->failure.error->what() : job->failure.fallback;
}

const char* surmise_job_error_json(const surmise_job* job) {
  return job != nullptr ? job->failure.json.c_str() : "";
}

surmise_limit surmise_job_limit(const surmise_job* job) {
  return job != nullptr ? job->failure.limit : SURMISE_NO_LIMIT;
}

const char* surmise_job_warnings(const surmise_job* job) {
  return job != nullptr ? job->warnings.c_str() : "";
}
