// A remedy works if the changed task has a solution. Dropping or excusing examples always gives one in the
// end, so those two remedies work only if there is a rule left to learn, and little is given up for it.
#include "api/trial.hpp"

#include <new>
#include <set>
#include <utility>

#include "api/results.hpp"
#include "explain/samples.hpp"
#include "learn/driver/more_variables.hpp"

namespace surmise::api {
namespace {

/// What it costs to drop an example: more than the rules that a short search can find.
constexpr Score price_of_dropping = 1000;

/// The examples of an XHAIL task are the atoms of a single one.
void allow_dropping(task::Task& task, formats::Format format) {
  for (task::Ordering& ordering : task.orderings) {
    if (ordering.penalty == task::hard) ordering.penalty = price_of_dropping;
  }
  for (task::Example& example : task.examples) {
    if (format != formats::Format::xhail) {
      if (example.penalty == task::hard) example.penalty = price_of_dropping;
      continue;
    }
    for (task::Observation& seen : example.observations) {
      if (seen.penalty == task::hard) seen.penalty = price_of_dropping;
    }
  }
}

/// The names of the hard examples of `original` that the search on `variant` has given up.
std::vector<std::string> dropped_examples(const ReadTask& original, const task::Task& variant,
                                          const evaluate::Hypothesis& hypothesis,
                                          const evaluate::Assessment& assessment,
                                          const base::Runtime& runtime) {
  const std::vector<std::size_t>& uncovered = assessment.uncovered;
  std::vector<std::string> names;
  for (const std::size_t ordering : assessment.unmet) {
    if (original.orderings.at(ordering).penalty == task::hard)
      names.push_back(ordering_id(variant, ordering));
  }
  if (original.format != formats::Format::xhail) {
    for (const std::size_t example : uncovered) {
      if (original.examples.at(example).penalty == task::hard) names.push_back(example_id(variant, example));
    }
    return names;
  }
  const syntax::Program program = evaluate::parse_hypothesis(variant, hypothesis, runtime.budget);
  for (const evaluate::Outcome& outcome : explain::outcomes_of(variant, uncovered, program, runtime)) {
    std::set<std::pair<syntax::Symbol, bool>> wrong;
    for (const syntax::Symbol atom : outcome.missing) wrong.emplace(atom, true);
    for (const syntax::Symbol atom : outcome.extra) wrong.emplace(atom, false);
    for (const task::Observation& seen : variant.examples.front().observations) {
      if (seen.penalty == price_of_dropping && wrong.contains({seen.atom, seen.holds}))
        names.push_back((seen.holds ? "" : "not ") + variant.symbols->to_string(seen.atom));
    }
  }
  return names;
}

/// One wrong atom in ten, or a single one among a handful, is more like a slip than like a missing rule.
bool are_slips(std::size_t wrong, const task::Task& task) {
  std::size_t observed = task.orderings.size();
  for (const task::Example& example : task.examples) observed += example.observations.size();
  return wrong * 10 <= observed || (wrong == 1 && observed > 3);
}

void search_variant(const ReadTask& original, Trial& trial, const base::Runtime& runtime,
                    const base::Runtime& after) {
  using learn::driver::Status;
  Remedy& remedy = trial.remedy;
  task::Task variant = read_variant(original, remedy, runtime);
  if (remedy.kind == Remedy::Kind::dropped_example) allow_dropping(variant, original.format);
  const learn::driver::Result found = learn::driver::learn_with_enough_variables(variant, {}, runtime);
  const auto give_up = [&] {
    if (found.status == Status::optimal || found.status == Status::unsatisfiable)
      remedy.outcome = Remedy::Outcome::fails;
  };
  if (!found.assessment || found.assessment->hard_failures > 0) return give_up();
  const evaluate::Assessment& assessment = *found.assessment;
  const Score cost = evaluate::cost_of(found.hypothesis);
  Score score = cost + assessment.penalty;
  if (remedy.kind == Remedy::Kind::noise) {
    if (found.hypothesis.empty() || !are_slips(assessment.wrong_atoms + assessment.unmet.size(), variant))
      return give_up();
  } else if (remedy.kind == Remedy::Kind::dropped_example) {
    const std::vector<std::string> dropped =
        dropped_examples(original, variant, found.hypothesis, assessment, after);
    if (found.hypothesis.empty() || dropped.size() != 1) return give_up();
    remedy.example = dropped.front();
    score -= price_of_dropping;
  } else if (remedy.kind == Remedy::Kind::higher_cost) {
    remedy.max_cost = cost;
  }
  for (const evaluate::LearnedRule& rule : found.hypothesis) trial.rules += rule.text + '\n';
  remedy.score = score;
  remedy.optimal = found.status == Status::optimal;
  remedy.outcome = Remedy::Outcome::works;
}

}  // namespace

Trial run_trial(const ReadTask& original, const Remedy& remedy, double seconds,
                const base::Runtime& runtime) {
  Trial trial{remedy};
  trial.remedy.outcome = Remedy::Outcome::undecided;
  if (seconds <= 0) return trial;
  const base::Budget budget(runtime.budget, seconds);
  base::Warnings unheard;
  try {
    budget.check();
    search_variant(original, trial, {budget, runtime.workers, unheard},
                   {runtime.budget, runtime.workers, unheard});
  } catch (const base::InputError&) {
    trial.remedy.outcome = Remedy::Outcome::fails;
  } catch (const base::Interrupted&) {
    // The trial stays undecided.
  } catch (const std::bad_alloc&) {
    // It does so too when it is the system that refuses memory.
  }
  return trial;
}

}  // namespace surmise::api
