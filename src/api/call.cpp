// Jobs, the public exceptions, and the warnings of a call.
#include "api/call.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "api/tables.hpp"
#include "base/quota.hpp"
#include "evaluate/prolog_hypothesis.hpp"

namespace surmise {
namespace {

// Each thread has scratch space of its own, so a mistyped count must not become an allocation.
constexpr int most_threads = 1024;

static_assert(std::atomic<bool>::is_always_lock_free, "Job::cancel is called from signal handlers");

std::string with_place(const Diagnostic& diagnostic) {
  if (diagnostic.line == 0) return diagnostic.message;
  return diagnostic.file + ':' + std::to_string(diagnostic.line) + ':' + std::to_string(diagnostic.column) +
         ": " + diagnostic.message;
}

JobOptions checked(JobOptions options) {
  if (!(options.time_limit >= 0)) throw InputError({"the time limit must be 0 or more seconds"});
  if (options.threads < 0 || options.threads > most_threads) {
    throw InputError({"the number of threads must be between 0 and " + std::to_string(most_threads)});
  }
  options.memory_limit = std::min(options.memory_limit, SIZE_MAX >> 20);
  return options;
}

}  // namespace

InputError::InputError(Diagnostic diagnostic)
    : std::runtime_error(with_place(diagnostic)),
      diagnostic_(std::make_shared<Diagnostic>(std::move(diagnostic))) {}

LimitError::LimitError(Limit limit)
    : std::runtime_error(base::Interrupted(static_cast<base::Limit>(limit)).what()), limit_(limit) {}

std::size_t default_memory_limit() {
  return base::default_megabytes();
}

Job::State::State(JobOptions given, std::shared_ptr<std::atomic<bool>> token)
    : options(checked(std::move(given))),
      cancelled(std::move(token)),
      budget(options.time_limit, options.memory_limit << 20, cancelled.get()),
      workers(options.threads) {}

Job::Job() : Job(JobOptions{}) {}

Job::Job(JobOptions options)
    : state_(std::make_shared<State>(std::move(options), std::make_shared<std::atomic<bool>>(false))) {}

Job Job::with_time_limit(double seconds) const {
  JobOptions options = state_->options;
  options.time_limit = seconds;
  Job job = *this;
  job.state_ = std::make_shared<State>(std::move(options), state_->cancelled);
  return job;
}

void Job::cancel() const noexcept {
  *state_->cancelled = true;
}

double Job::seconds() const {
  return state_->budget.elapsed_seconds();
}

namespace api {

void Call::pass_on_warnings() {
  if (!job_.options.on_warning) return;
  const std::lock_guard lock(job_.mutex);
  for (const base::Warning& warning : warnings_.all()) {
    // Finding a line number reads the file, so only what is new gets one.
    const std::string key = std::to_string(static_cast<std::uint32_t>(warning.location.source)) + ':' +
                            std::to_string(warning.location.offset) + ':' + warning.message;
    if (job_.warned.insert(key).second) job_.options.on_warning(describe(warning.location, warning.message));
  }
}

Diagnostic Call::describe(base::Location location, std::string message) const {
  base::Place place = sources_.place(location);
  return {std::move(message), std::move(place.file), place.line, place.column, std::move(place.line_text)};
}

double share_of_time(const base::Budget& budget, std::size_t parts) {
  const double left = budget.remaining_seconds();
  return std::isinf(left) ? 0 : std::max(left / static_cast<double>(parts), 1e-9);
}

std::vector<formats::Input> to_internal(const std::vector<Input>& inputs) {
  std::vector<formats::Input> internal;
  internal.reserve(inputs.size());
  for (const Input& input : inputs) internal.push_back({input.name, input.content});
  return internal;
}

syntax::Program read_hypothesis(const task::Task& task, const Input& hypothesis,
                                const base::Runtime& runtime) {
  if (task.prolog) {
    const base::SourceId text = formats::read_text(to_internal({hypothesis}).front(), task, runtime.budget);
    return evaluate::read_prolog_hypothesis(task, text, runtime.budget);
  }
  syntax::Program program =
      formats::read_program(to_internal({hypothesis}), *task.symbols, *task.sources, runtime);
  if (const auto& read = static_cast<const ReadTask&>(task); read.table) check_table_rules(read, program);
  return program;
}

}  // namespace api
}  // namespace surmise
