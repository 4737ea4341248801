// Task::to_ilasp.
#include "formats/convert.hpp"

#include "api/call.hpp"
#include "surmise/task.hpp"

namespace surmise {

std::string Task::to_ilasp(const Job& job) const {
  if (format_ != Format::competition) {
    throw InputError(
        {std::string("only a competition task can be converted, and this is read as ") + to_string(format_)});
  }
  api::Call call(job, *task_->sources);
  return call.run([&] { return formats::to_ilasp(*task_, call.runtime()); });
}

}  // namespace surmise
