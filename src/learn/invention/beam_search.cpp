// The moves of the beam search, and the upkeep of its beam and its callers.
#include "learn/invention/beam_search.hpp"

#include <algorithm>
#include <bit>

namespace surmise::learn::invention {
namespace {

PredicateSet defined_by(const std::vector<StoredRule>& definitions) {
  PredicateSet defined = 0;
  for (const StoredRule& rule : definitions) defined |= PredicateSet{1} << rule.defines;
  return defined;
}

}  // namespace

Score BeamSearch::State::cost() const {
  return target.cost + cost_of(pointers());
}

Definitions BeamSearch::State::pointers() const {
  Definitions rules;
  for (const StoredRule& rule : definitions) rules.push_back(&rule);
  return rules;
}

BeamSearch::BeamSearch(const master::MasterProblem& plain)
    : context_(plain.context()),
      problem_(context_.problem),
      tuning_(problem_.tuning()),
      plain_(plain),
      editor_(*problem_.grammar, context_.runtime.budget) {}

Work BeamSearch::follow_unmet_rows() {
  const std::span<const master::RowId> unmet = plain_.restricted().unmet();
  const bool is_due =
      unmet_ == 0 || static_cast<double>(unmet.size()) < static_cast<double>(unmet_) * tuning_.beam_restart;
  // `space::Editor` cannot cost rules under a scoring program, so the beam search is then off.
  if (!is_due || problem_.task.bias.cost_model == task::CostModel::program) return 0;
  unmet_ = unmet.size();
  sample_ = master::sample_rows(unmet, tuning_.beam_rows);
  beam_.clear();
  seen_.clear();
  callers_.clear();
  const std::size_t too_many = most_false_positives_ =
      tuning_.false_positives_per_row * (context_.rows.size() + tuning_.beam_rows);
  if (unmet.empty()) return 0;

  Work work = 0;
  ++callers_version_;
  for (StoredRule& target : target_rules_by_shape(context_, tuning_.seed_shape, work)) {
    if (!problem_.heads[target.head->form].lenient.empty()) continue;
    State state{std::move(target)};
    if (const std::optional<std::uint32_t> form = undefined_form(state)) {
      callers_.push_back({std::move(state), *form, too_many});
    } else if (state.target.reads == 0 && state.target.denies == 0) {
      if (const auto false_positives =
              count_false_positives(state.target, too_many, context_.pricer.tester(0), work)) {
        state.false_positives = *false_positives;
        add(std::move(state));
      }
    }
  }
  return work;
}

std::optional<std::uint32_t> BeamSearch::undefined_form(const State& state) const {
  const PredicateSet undefined = (state.target.reads | state.target.denies) & ~defined_by(state.definitions);
  // Invented predicates are alike, so the next one to be defined is the first that is free.
  if (!std::has_single_bit(undefined)) return std::nullopt;
  for (const space::Placed& literal : state.target.body) {
    if (problem_.bodies[literal.form].learned != std::countr_zero(undefined)) continue;
    const int index = problem_.grammar->body_mode(literal.form).invented;
    if (index == std::popcount(defined_by(state.definitions)) + 1) return literal.form;
  }
  return std::nullopt;
}

std::optional<std::size_t> BeamSearch::count_false_positives(const StoredRule& target, std::size_t most,
                                                             pricing::CoverageTester& tester,
                                                             Work& work) const {
  const Work before = tester.steps();
  const std::size_t false_positives =
      tester.meets_all(target.view(), sample_) ? tester.count_forbidden(target.view(), most) : most;
  work += tuning_.work.branch + tuning_.work.point * (tester.steps() - before);
  return false_positives < most ? std::optional(false_positives) : std::nullopt;
}

std::vector<BeamSearch::State> BeamSearch::try_callers(const Definitions& definitions,
                                                       const WellFoundedModel& model, bool all,
                                                       pricing::CoverageTester& tester, Work& work) const {
  std::vector<State> states;
  const StoredRule& first = *definitions.front();
  const std::uint32_t atom = problem_.grammar->head_forms()[first.head->form].atom;
  const auto stands_alone = [&](const StoredRule* rule) {
    return rule->defines == first.defines &&
           ((rule->reads | rule->denies) & ~(PredicateSet{1} << first.defines)) == 0;
  };
  if (!std::ranges::all_of(definitions, stands_alone)) return states;
  std::vector<compile::Extension> extensions;
  for (const Caller& caller : callers_) {
    if (problem_.grammar->body_forms()[caller.form].atom != atom) continue;
    if (!all && (caller.model || caller.state.target.weight >= tuning_.seed_shape)) continue;
    extensions = (caller.model ? *caller.model : model).vocabulary.extensions;
    extensions[first.defines] = model.vocabulary.extensions[first.defines];
    tester.read_from(extensions, true);

    const std::size_t most =
        std::min(most_false_positives_,
                 caller.parent_false_positives - caller.parent_false_positives / tuning_.least_caller_gain);
    if (const std::optional<std::size_t> false_positives =
            count_false_positives(caller.state.target, most, tester, work)) {
      State& state = states.emplace_back(caller.state);
      for (const StoredRule* rule : definitions) state.definitions.push_back(*rule);
      state.false_positives = *false_positives;
    }
  }
  return states;
}

void BeamSearch::add(State state) {
  // States are ranked by false positives times cost, so that a test must earn its cost.
  const std::pair rank(state.false_positives * static_cast<std::size_t>(state.cost() + problem_.cost_step),
                       state.cost());
  if (!seen_.insert(rank).second) return;
  beam_.emplace(rank, std::move(state));
  if (beam_.size() <= tuning_.beam_width) return;
  // The beam is full, so a state with twice the false positives of its worst has no chance of a place.
  most_false_positives_ = std::min(most_false_positives_, 2 * beam_.rbegin()->second.false_positives + 1);
  beam_.erase(std::prev(beam_.end()));
}

std::optional<BeamSearch::State> BeamSearch::expand(Work& work) {
  State state = std::move(beam_.extract(beam_.begin()).mapped());
  if (state.false_positives == 0) {
    drop_needless_definitions(state, work);
    for (StoredRule& rule : state.definitions) {
      editor_.load_canonical(*rule.head, rule.body);
      rule = store_rule(problem_, editor_.partial(), 0, rule.cost);
    }
    return state;
  }
  std::vector<State> children;
  extend_target(state, children, work);
  extend_definitions(state, children, work);
  std::ranges::stable_sort(children, {},
                           [](const State& child) { return std::pair(child.false_positives, child.cost()); });
  children.resize(std::min(children.size(), tuning_.most_children));
  for (State& child : children) add(std::move(child));
  return std::nullopt;
}

/// A definition that was added under `not` may be needless beside a later one.
void BeamSearch::drop_needless_definitions(State& state, Work& work) {
  for (std::size_t i = state.definitions.size(); i-- > 0 && state.definitions.size() > 1;) {
    State shorter = state;
    shorter.definitions.erase(shorter.definitions.begin() + static_cast<std::ptrdiff_t>(i));
    shorter.false_positives = 1;
    std::vector<State> faultless;
    keep_if_better(std::move(shorter), faultless, work);
    if (!faultless.empty()) state = std::move(faultless.front());
  }
}

void BeamSearch::extend_target(const State& state, std::vector<State>& children, Work& work) {
  pricing::CoverageTester& tester = context_.pricer.tester(0);
  std::optional<WellFoundedModel> made =
      well_founded_model(state.pointers(), tester, context_.runtime.budget, work);
  if (!made || state.target.body.size() >= tuning_.longest_beam_body) return;
  const auto model = std::make_shared<const WellFoundedModel>(std::move(*made));
  tester.read_from(model->vocabulary.extensions, true);
  std::vector<Caller> callers;
  editor_.for_each_test(
      *state.target.head, state.target.body, [&](const space::PartialRule& partial, Score cost) {
        State child{store_rule(problem_, partial, tuning_.seed_shape, cost), state.definitions};
        if (((child.target.reads | child.target.denies) & ~defined_by(state.definitions)) != 0) {
          if (const std::optional<std::uint32_t> form = undefined_form(child)) {
            callers.push_back({std::move(child), *form, state.false_positives, model});
          }
        } else if (const std::optional<std::size_t> false_positives =
                       count_false_positives(child.target, state.false_positives, tester, work)) {
          child.false_positives = *false_positives;
          children.push_back(std::move(child));
        }
      });
  add_callers(std::move(callers));
}

/// Takes the callers of one state, in place of those of the worst state of its kind. States are of one kind
/// if they define the same predicates and their target rules are equally long.
void BeamSearch::add_callers(std::vector<Caller> callers) {
  if (callers.empty()) return;
  const auto kind_of = [](const Caller& caller) {
    return std::pair(defined_by(caller.state.definitions), caller.state.target.body.size());
  };
  const auto is_rival = [&](const Caller& caller) {
    return caller.model && kind_of(caller) == kind_of(callers.front());
  };
  std::set<std::size_t> false_positives;
  for (const Caller& caller : callers_) {
    if (is_rival(caller)) false_positives.insert(caller.parent_false_positives);
  }
  if (!false_positives.insert(callers.front().parent_false_positives).second) return;
  if (false_positives.size() > tuning_.most_calling_states) {
    const std::size_t worst = *false_positives.rbegin();
    if (worst == callers.front().parent_false_positives) return;
    std::erase_if(callers_, [&](const Caller& caller) {
      return is_rival(caller) && caller.parent_false_positives == worst;
    });
  }
  std::ranges::move(callers, std::back_inserter(callers_));
  ++callers_version_;
}

void BeamSearch::keep_if_better(State child, std::vector<State>& children, Work& work) {
  pricing::CoverageTester& tester = context_.pricer.tester(0);
  const std::optional<WellFoundedModel> model =
      well_founded_model(child.pointers(), tester, context_.runtime.budget, work);
  if (!model || !model->vocabulary.decided) return;
  tester.read_from(model->vocabulary.extensions, true);
  if (const std::optional<std::size_t> false_positives =
          count_false_positives(child.target, child.false_positives, tester, work)) {
    child.false_positives = *false_positives;
    children.push_back(std::move(child));
  }
}

void BeamSearch::extend_definitions(const State& state, std::vector<State>& children, Work& work) {
  for (std::size_t i = 0; i < state.definitions.size(); ++i) {
    const StoredRule& rule = state.definitions[i];
    if ((state.target.reads >> rule.defines & 1) == 0 || rule.body.size() >= tuning_.longest_beam_body)
      continue;
    editor_.for_each_test(*rule.head, rule.body, [&](const space::PartialRule& partial, Score cost) {
      if (problem_.bodies[partial.body().back().form].learned >= 0) return;
      State child = state;
      child.definitions[i] = store_rule(problem_, partial, 0, cost);
      keep_if_better(std::move(child), children, work);
    });
  }
  if (state.target.denies == 0 || state.definitions.size() >= tuning_.most_beam_definitions) return;
  if (short_rules_.empty())
    short_rules_ = definitions_by_shape(context_, tuning_.seed_shape - 1, infinity, work);
  for (const StoredRule& rule : short_rules_) {
    const auto is_sibling = [&](const StoredRule& other) { return other.head == rule.head; };
    if ((state.target.denies >> rule.defines & 1) == 0 || std::ranges::none_of(state.definitions, is_sibling))
      continue;
    State child = state;
    child.definitions.push_back(rule);
    keep_if_better(std::move(child), children, work);
  }
}

}  // namespace surmise::learn::invention
