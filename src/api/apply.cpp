// Task::predict and Task::evaluate: a given hypothesis on the tests and the examples.
#include "api/call.hpp"
#include "api/results.hpp"
#include "evaluate/evaluator.hpp"
#include "surmise/task.hpp"

namespace surmise {

std::vector<Prediction> Task::predict(const Input& hypothesis, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] {
    const base::Runtime runtime = call.runtime();
    const syntax::Program program = api::read_hypothesis(*task_, hypothesis, runtime);
    return api::to_predictions(*task_, evaluate::Evaluator(*task_, runtime).predict(program));
  });
}

Evaluation Task::evaluate(const Input& hypothesis, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] {
    const base::Runtime runtime = call.runtime();
    const syntax::Program program = api::read_hypothesis(*task_, hypothesis, runtime);
    const evaluate::Evaluation found = evaluate::Evaluator(*task_, runtime).evaluate(program);
    const evaluate::Confusion& cases = found.confusion;
    return Evaluation{.coverage = api::to_coverage(*task_, found.assessment),
                      .true_positives = cases.true_positives,
                      .false_positives = cases.false_positives,
                      .false_negatives = cases.false_negatives,
                      .true_negatives = cases.open_ended ? std::nullopt : std::optional(cases.true_negatives),
                      .accuracy = cases.accuracy(),
                      .precision = cases.precision(),
                      .recall = cases.recall(),
                      .f1 = cases.f1()};
  });
}

}  // namespace surmise
