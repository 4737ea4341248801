// Ranks the hypotheses on offer, and derives the status from the best of them and the bound.
#include "learn/driver/incumbent.hpp"

#include <algorithm>
#include <cassert>
#include <string>
#include <tuple>

#include "task/final_cost.hpp"

namespace surmise::learn::driver {
namespace {

std::optional<Score> score_of(const Hypothesis& hypothesis, const evaluate::Assessment& assessment) {
  if (assessment.hard_failures > 0) return std::nullopt;
  return cost_of(hypothesis) + assessment.penalty;
}

/// A hypothesis that the final cost forbids counts as one with a hard failure.
void add_final_cost(const task::FinalCost& final_cost, const Hypothesis& hypothesis,
                    evaluate::Assessment& assessment, const base::Budget& budget) {
  std::vector<syntax::Symbol> traits;
  for (const evaluate::LearnedRule& rule : hypothesis)
    traits.insert(traits.end(), rule.traits.begin(), rule.traits.end());
  const std::optional<Score> cost = final_cost.cost(traits, budget);
  assessment.final_cost = cost.value_or(0);
  assessment.penalty += assessment.final_cost;
  assessment.hard_failures += cost ? 0 : 1;
}

/// Less is better.
std::tuple<bool, std::size_t, std::size_t, Score> rank(const Hypothesis& hypothesis,
                                                       const evaluate::Assessment& assessment) {
  if (const auto score = score_of(hypothesis, assessment)) return {false, 0, 0, *score};
  return {true, std::max(assessment.failures(), assessment.hard_failures), assessment.wrong_atoms,
          cost_of(hypothesis)};
}

}  // namespace

Incumbent::Incumbent(const task::Task& task, Options options, const Control& control,
                     const base::Runtime& runtime)
    : task_(task),
      options_(std::move(options)),
      control_(control),
      runtime_(runtime),
      evaluator_(task, runtime) {}

std::optional<Score> Incumbent::offer(const Hypothesis& hypothesis) {
  const std::optional<Score>& max_cost = task_.bias.max_cost;
  if (max_cost && cost_of(hypothesis) > *max_cost) return std::nullopt;
  return score_of(hypothesis, judge(hypothesis));
}

evaluate::Assessment Incumbent::judge(const Hypothesis& hypothesis) {
  assert(cost_of(hypothesis) <= task_.bias.max_cost.value_or(infinity));
  if (assessment_ && hypothesis == best_) return *assessment_;
  const Control::Timer timer(control_, Phase::evaluation);
  evaluate::Assessment assessment =
      evaluator_.assess(evaluate::parse_hypothesis(task_, hypothesis, runtime_.budget));
  if (task_.bias.final_cost) add_final_cost(*task_.bias.final_cost, hypothesis, assessment, runtime_.budget);
  if (!assessment_ || rank(hypothesis, assessment) < rank(best_, *assessment_)) {
    // Copying may run out of memory, so both copies are made before either replaces the best.
    std::tie(best_, assessment_) = std::pair(hypothesis, assessment);
    check_bound();
    if (const std::optional<Score> score = verified_score()) patience_.note_best(*score, best_.empty());
    if (options_.on_better) options_.on_better(result());
  }
  return assessment;
}

std::optional<Score> Incumbent::verified_score() const {
  return assessment_ ? score_of(best_, *assessment_) : std::nullopt;
}

std::optional<Score> Incumbent::best_score() const {
  if (!options_.give_up_above) return verified_score();
  return std::min(verified_score().value_or(infinity), *options_.give_up_above + 1);
}

void Incumbent::raise_lower_bound(Score bound) {
  if (has_given_up_ || is_unsatisfiable_ || bound <= lower_bound_) return;
  if (bound >= infinity) {
    is_unsatisfiable_ = true;
  } else {
    lower_bound_ = bound;
  }
  bound_is_of_complete_search_ = in_complete_search_;
  check_bound();
  patience_.note_bound(lower_bound_);
}

void Incumbent::check_bound() {
  const std::optional<Score> score = verified_score();
  if (score && (is_unsatisfiable_ || lower_bound_ > *score)) {
    withdraw("a lower bound exceeds the score of a verified hypothesis", bound_is_of_complete_search_);
  }
}

void Incumbent::withdraw(std::string_view fault, bool of_complete_search) {
  assert(options_.survives_faults && "a search has made a false claim");
  ++faults_;
  lower_bound_ = 0;
  is_unsatisfiable_ = false;
  has_given_up_ = has_given_up_ || of_complete_search;
  runtime_.warnings.add(
      {}, "internal fault: " + std::string(fault) + ". The bounds so far are withdrawn, and " +
              (has_given_up_ ? "the search ends without a proof" : "the complete search takes over") +
              ". Please report this, with the task");
}

void Incumbent::report_progress(Score cost_limit) {
  cost_limit_ = cost_limit;
  repeat_progress();
}

void Incumbent::repeat_progress() const {
  if (options_.on_progress)
    options_.on_progress({cost_limit_, control_.rules_tried(), best_score(), lower_bound_, control_.phase()});
}

bool Incumbent::done() const {
  const std::optional<Score> score = verified_score();
  if (has_given_up_ || lower_bound_ > options_.give_up_above.value_or(infinity)) return true;
  if (!score) return is_unsatisfiable_;
  return lower_bound_ == *score || (options_.first && assessment_->penalty == assessment_->final_cost);
}

Result Incumbent::result() const {
  Status status = is_unsatisfiable_ ? Status::unsatisfiable : Status::unknown;
  if (const std::optional<Score> score = verified_score())
    status = lower_bound_ == *score ? Status::optimal : Status::feasible;
  return {.status = status,
          .hypothesis = best_,
          .assessment = assessment_,
          .lower_bound = lower_bound_,
          .faults = faults_};
}

}  // namespace surmise::learn::driver
