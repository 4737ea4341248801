// The tests run from the cheapest to the most expensive: costs, the model, and then a round of pricing.
#include "learn/invention/screening.hpp"

#include <algorithm>

namespace surmise::learn::invention {
namespace {

/// Whether the set is one rule that, in every world, derives some atom just if that atom is false.
bool is_odd_loop(const Problem& problem, const Definitions& definitions, const WellFoundedModel& model) {
  const auto is_learned = [&](const space::Placed& literal) {
    return problem.bodies[literal.form].learned >= 0;
  };
  if (definitions.size() != 1 || std::ranges::count_if(definitions[0]->body, is_learned) != 1) return false;
  const StoredRule& rule = *definitions[0];
  const space::Placed& denial = *std::ranges::find_if(rule.body, is_learned);
  if (rule.denies != PredicateSet{1} << rule.defines || denial.variables >> rule.head->variables.size() != 0)
    return false;

  const join::Table& atoms = *model.possible[rule.defines];
  std::vector<bool> is_refuted(atoms.varies() ? problem.worlds : 1);
  Binding binding{};
  for (std::size_t number = 0; number < atoms.size(); ++number) {
    const std::span<const Value> arguments = atoms.tuple(number).last(denial.arity);
    for (std::size_t i = 0; i < denial.arity; ++i) binding[rule.head->arguments[i]] = arguments[i];
    const auto value_of = [&](Variable variable) { return binding[variable]; };
    if (std::ranges::equal(std::span(denial.arguments).first(denial.arity), arguments, {}, value_of)) {
      is_refuted[atoms.varies() ? atoms.tuple(number)[0] : 0] = true;
    }
  }
  return std::ranges::count(is_refuted, false) == 0;
}

}  // namespace

Screening::Screening(SearchContext& context, const ReaderCosts& readers)
    : context_(context),
      problem_(context.problem),
      readers_(readers),
      lanes_(context.runtime.workers.threads()) {}

void Screening::use_duals(std::optional<master::Duals> duals) {
  duals_ = std::move(duals);
  if (duals_) objective_ = std::make_shared<pricing::Objective>(problem_, duals_->rows);
}

/// Whether the set can make a difference without a target rule that reads it. If its rules are all plain,
/// such a hypothesis is plain too, and is exact pricing's to rule out.
bool Screening::can_act_alone(const Definitions& definitions) const {
  const auto is_seen = [&](const StoredRule* rule) { return is_observed(problem_, rule->head->form); };
  return !std::ranges::all_of(definitions, &StoredRule::is_plain) &&
         (problem_.has_negatives || std::ranges::any_of(definitions, is_seen));
}

bool Screening::can_be_lazy(const Definitions& definitions) const {
  return !problem_.guards.empty() && std::ranges::all_of(definitions, [&](const StoredRule* rule) {
    return rule->is_plain() && !is_observed(problem_, rule->head->form);
  });
}

const pricing::Vocabulary& Screening::lazy_vocabulary(const Definitions& definitions, std::size_t lane) {
  Lane& own = lanes_[lane];
  if (own.relations.empty()) {
    for (const std::size_t arity : learned_arities(problem_)) {
      own.relations.push_back(
          std::make_unique<LazyRelation>(context_.pricer.tester(lane), arity, context_.runtime.budget));
      own.vocabulary.extensions.push_back({own.relations.back().get(), own.relations.back().get()});
    }
  }
  for (std::size_t predicate = 0; predicate < own.relations.size(); ++predicate) {
    own.relations[predicate]->define(definitions, predicate);
  }
  own.vocabulary.offered = forms_offered_by(problem_, definitions);
  return own.vocabulary;
}

Screening::Outcome Screening::screen(const Definitions& definitions, Score target, std::size_t lane) {
  const Control& control = problem_.control;
  const Score room = target - cost_of(definitions);
  const bool alone = can_act_alone(definitions);
  if (room < 0 || (!alone && room < readers_.target)) return {};

  Outcome outcome;
  const auto with = [&](Screened verdict) {
    outcome.verdict = verdict;
    return std::move(outcome);
  };
  std::optional<WellFoundedModel> model;
  if (!can_be_lazy(definitions) || !control.use(Technique::lazy_relations)) {
    model =
        well_founded_model(definitions, context_.pricer.tester(lane), context_.runtime.budget, outcome.work);
    if (!model) return with(Screened::too_large);
    if (const std::optional<Screened> verdict = screen_model(definitions, *model, room, lane, outcome))
      return with(*verdict);
  }
  if (!duals_) return with(Screened::open);

  const Score gap = pricing::to_dual(room) - duals_->total() + duals_->value_of(outcome.coverage);
  if (alone && gap >= 0) return with(Screened::open);
  if (room >= readers_.target && finds_reader(model ? model->vocabulary : lazy_vocabulary(definitions, lane),
                                              room, gap, lane, outcome.work)) {
    return with(Screened::open);
  }
  control.use(Technique::dual_screening);
  return with(Screened::refuted);
}

/// Returns a verdict if the model alone gives one, and otherwise fills in the outcome's coverage.
std::optional<Screened> Screening::screen_model(const Definitions& definitions, const WellFoundedModel& model,
                                                Score room, std::size_t lane, Outcome& outcome) {
  const Control& control = problem_.control;
  if (!model.vocabulary.decided) {
    if (problem_.has_negatives) return Screened::open;
    if (is_odd_loop(problem_, definitions, model) && control.use(Technique::odd_loops))
      return Screened::refuted;
    if (problem_.has_contested_points || !control.is_on(Technique::definition_coverage))
      return Screened::open;
  }
  // A decided set that derives a forbidden point has no coverage to search with, so that test has no switch.
  const Score cutoff = control.is_on(Technique::definition_coverage) ? room + 1 : infinity;
  std::optional<pricing::Coverage> coverage =
      coverage_of(definitions, model.vocabulary, cutoff, context_.pricer.tester(lane), outcome.work);
  const bool misses_row = coverage && !readers_.has_target_rules() && !context_.rows.are_met_by(*coverage);
  if ((!coverage || misses_row) && control.use(Technique::definition_coverage)) return Screened::refuted;
  if (!coverage) return Screened::refuted;
  outcome.coverage = std::move(*coverage);
  return std::nullopt;
}

/// Whether some target rule that reads the definitions costs at most `room`, and has as low a reduced cost as
/// one of them must have.
bool Screening::finds_reader(const pricing::Vocabulary& vocabulary, Score room, Score gap, std::size_t lane,
                             Work& work) {
  Score max_reduced_cost = gap;
  if (gap < 0) {
    // The division rounds toward zero, which errs on the side of keeping the set.
    max_reduced_cost = readers_.target == 0 ? -1 : std::min<Score>(-1, gap / (room / readers_.target));
  }
  const pricing::Response response = context_.pricer.run_in(lane, {.objective = objective_,
                                                                   .cap = room,
                                                                   .max_reduced_cost = max_reduced_cost,
                                                                   .below = room + 1,
                                                                   .vocabulary = &vocabulary,
                                                                   .learned_only = true,
                                                                   .first_only = true});
  work += response.work + problem_.tuning().work.table;
  return !response.columns.empty();
}

}  // namespace surmise::learn::invention
