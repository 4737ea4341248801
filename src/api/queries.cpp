// Each side of a query is the task with one more hard example. The task's own optimum settles one of the two.
#include "api/queries.hpp"

#include "api/call.hpp"
#include "api/results.hpp"

namespace surmise::api {
namespace {

Optimum to_optimum(const learn::driver::Result& found) {
  Optimum optimum{static_cast<Status>(found.status)};
  if (!found.assessment || found.assessment->hard_failures > 0) return optimum;
  optimum.hypothesis = to_rules(found.hypothesis);
  optimum.score = evaluate::cost_of(found.hypothesis) + found.assessment->penalty;
  return optimum;
}

}  // namespace

void answer_queries(const task::Task& task, const learn::driver::Result& found, const LearnOptions& options,
                    const base::Runtime& runtime, Result& result) {
  using learn::driver::Status;
  std::size_t searches_left = 2 * task.queries.size();
  const auto optimum_with = [&](task::Example query, bool is_covered) {
    const base::Budget share(runtime.budget, share_of_time(runtime.budget, searches_left--));
    if (found.status == Status::unsatisfiable) return to_optimum(found);
    task::Task extended = task;
    query.positive = is_covered;
    extended.examples.push_back(std::move(query));
    const learn::driver::Result side = learn::driver::learn(
        extended,
        {.first = options.first, .prove = options.prove, .stop_early = options.stop_early, .known = &found},
        {share, runtime.workers, runtime.warnings});
    if (side.limit && !result.limit) result.limit = static_cast<Limit>(*side.limit);
    result.stopped_early = result.stopped_early || side.stopped_early;
    return to_optimum(side);
  };
  for (const task::Example& query : task.queries) {
    Optimum covered = optimum_with(query, true);
    result.queries.push_back({id_text(task, query.id), std::move(covered), optimum_with(query, false)});
  }
}

}  // namespace surmise::api
