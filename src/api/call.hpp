// The border of the library: one public call's runtime, and the translation of what it throws and warns of.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <new>
#include <set>
#include <string>
#include <vector>

#include "base/runtime.hpp"
#include "formats/read.hpp"
#include "ground/runaway.hpp"
#include "surmise/job.hpp"

namespace surmise {

struct Job::State {
  State(JobOptions given, std::shared_ptr<std::atomic<bool>> token);

  JobOptions options;
  std::shared_ptr<std::atomic<bool>> cancelled;
  base::Budget budget;
  base::Workers workers;

  std::mutex mutex;
  std::set<std::string> warned;
};

namespace api {

class Call {
 public:
  /// `sources` are the texts that the call's faults refer to. Both must outlive it.
  Call(const Job& job, const base::Sources& sources) : job_(*job.state_), sources_(sources) {}

  const JobOptions& options() const { return job_.options; }
  const base::Budget& budget() const { return job_.budget; }
  base::Runtime runtime() { return runtime(job_.budget); }
  base::Runtime runtime(const base::Budget& budget) { return {budget, job_.workers, warnings_}; }

  /// Returns `work()`, and throws its faults as the public InputError and LimitError.
  template <class Work>
  auto run(const Work& work) {
    try {
      auto value = work();
      pass_on_warnings();
      return value;
    } catch (const base::InputError& error) {
      pass_on_warnings();
      throw InputError(describe(error.location(), error.what()));
    } catch (const ground::Runaway& stop) {
      warnings_.add(stop.warning().location, stop.warning().message);
      pass_on_warnings();
      throw LimitError(static_cast<Limit>(stop.limit()));
    } catch (const base::Interrupted& stop) {
      pass_on_warnings();
      throw LimitError(static_cast<Limit>(stop.limit()));
    } catch (const std::bad_alloc&) {
      throw LimitError(Limit::memory);
    }
  }

  /// Tells the job's listener of the warnings that are new to it.
  void pass_on_warnings();
  Diagnostic describe(base::Location location, std::string message) const;

 private:
  Job::State& job_;
  const base::Sources& sources_;
  base::Warnings warnings_;
};

/// One part in so many of the time that is left, as the limit of a further Budget.
double share_of_time(const base::Budget& budget, std::size_t parts);

std::vector<formats::Input> to_internal(const std::vector<Input>& inputs);
/// `task` must be that of a public Task.
syntax::Program read_hypothesis(const task::Task& task, const Input& hypothesis,
                                const base::Runtime& runtime);

}  // namespace api
}  // namespace surmise
