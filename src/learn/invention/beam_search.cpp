#include "learn/invention/beam_search.hpp"

#include <algorithm>
#include <bit>

namespace surmise::learn::invention {
namespace {

constexpr std::size_t sample_size = 24;
constexpr Score seed_shape = 3;
constexpr std::size_t longest_body = 6;
constexpr std::size_t most_core_rules = 3;
constexpr std::size_t most_children = 6;
constexpr std::size_t most_states = 48;
constexpr std::size_t most_hooked_parents = 3;  ///< for each length of top and set of predicates defined
constexpr std::size_t faults_per_need = 4;      ///< more than this, and a top is too far off to climb from

PredicateSet defined_by(const std::vector<StoredRule>& definitions) {
  PredicateSet defined = 0;
  for (const StoredRule& rule : definitions) defined |= PredicateSet{1} << rule.defines;
  return defined;
}

}  // namespace

Score BeamSearch::State::cost() const {
  return top.cost + cost_of(pointers());
}

Definitions BeamSearch::State::pointers() const {
  Definitions rules;
  for (const StoredRule& rule : definitions) rules.push_back(&rule);
  return rules;
}

BeamSearch::BeamSearch(master::SearchContext& context, const master::Covering& plain)
    : context_(context),
      problem_(context.problem),
      plain_(plain),
      editor_(*context.problem.grammar, context.runtime.budget) {}

Work BeamSearch::follow_needs() {
  const std::span<const master::RowId> unmet = plain_.pool().unmet();
  const bool is_due = unmet_ == 0 || unmet.size() * 4 < unmet_ * 3;
  if (!is_due || problem_.task->bias.cost_model == task::CostModel::program) return 0;
  unmet_ = unmet.size();
  sample_ = master::spread(unmet, sample_size);
  frontier_.clear();
  seen_.clear();
  hooks_.clear();
  const std::size_t too_many_faults = most_faults_ = faults_per_need * (context_.needs.size() + sample_size);
  if (unmet.empty()) return 0;

  Work work = 0;
  ++hooks_version_;
  for (StoredRule& top : target_rules_by_shape(problem_, context_.pricer, seed_shape, work)) {
    if (!problem_.heads[top.head->form].lenient.empty()) continue;
    State state{std::move(top)};
    if (const std::optional<std::uint32_t> form = undefined_form(state)) {
      hooks_.push_back({std::move(state), *form, too_many_faults});
    } else if (state.top.reads == 0 && state.top.denies == 0) {
      if (const auto faults = faults_of(state.top, too_many_faults, context_.pricer.tester(0), work)) {
        state.faults = *faults;
        add(std::move(state));
      }
    }
  }
  return work;
}

std::optional<std::uint32_t> BeamSearch::undefined_form(const State& state) const {
  const PredicateSet undefined = (state.top.reads | state.top.denies) & ~defined_by(state.definitions);
  // Invented predicates are alike, so the next one to be defined is the first that is free.
  if (!std::has_single_bit(undefined)) return std::nullopt;
  for (const space::Placed& literal : state.top.body) {
    if (problem_.bodies[literal.form].learned != std::countr_zero(undefined)) continue;
    const int index = problem_.grammar->body_mode(literal.form).invented;
    if (index == std::popcount(defined_by(state.definitions)) + 1) return literal.form;
  }
  return std::nullopt;
}

std::optional<std::size_t> BeamSearch::faults_of(const StoredRule& top, std::size_t most,
                                                 pricing::CoverageTester& tester, Work& work) const {
  const Work before = tester.steps();
  const std::size_t faults =
      tester.meets_all(top.view(), sample_) ? tester.count_forbidden(top.view(), most) : most;
  work += 30 + 2 * (tester.steps() - before);
  return faults < most ? std::optional(faults) : std::nullopt;
}

std::vector<BeamSearch::State> BeamSearch::try_hooks(const Definitions& definitions,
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
  for (const Hook& hook : hooks_) {
    if (problem_.grammar->body_forms()[hook.form].atom != atom) continue;
    if (!all && (hook.model || hook.state.top.weight >= seed_shape)) continue;
    extensions = (hook.model ? *hook.model : model).vocabulary.extensions;
    extensions[first.defines] = model.vocabulary.extensions[first.defines];
    tester.read_from(extensions, true);
    // A test that a core passes by chance takes away little.
    const std::size_t most = std::min(most_faults_, hook.parent_faults - hook.parent_faults / 16);
    if (const std::optional<std::size_t> faults = faults_of(hook.state.top, most, tester, work)) {
      State& state = states.emplace_back(hook.state);
      for (const StoredRule* rule : definitions) state.definitions.push_back(*rule);
      state.faults = *faults;
    }
  }
  return states;
}

void BeamSearch::add(State state) {
  // Any test removes a few faults by chance, so a state has to earn its cost.
  const std::pair rank(state.faults * static_cast<std::size_t>(state.cost() + 1), state.cost());
  if (!seen_.insert(rank).second) return;
  frontier_.emplace(rank, std::move(state));
  if (frontier_.size() <= most_states) return;
  most_faults_ = std::min(most_faults_, 2 * frontier_.rbegin()->second.faults + 1);
  frontier_.erase(std::prev(frontier_.end()));
}

std::optional<BeamSearch::State> BeamSearch::climb(Work& work) {
  State state = std::move(frontier_.extract(frontier_.begin()).mapped());
  if (state.faults == 0) {
    for (StoredRule& rule : state.definitions)
      rule = store_rule(problem_, editor_.canonical(*rule.head, rule.body), 0, rule.cost);
    return state;
  }
  std::vector<State> children;
  extend_top(state, children, work);
  extend_core(state, children, work);
  std::ranges::stable_sort(children, {},
                           [](const State& child) { return std::pair(child.faults, child.cost()); });
  children.resize(std::min(children.size(), most_children));
  for (State& child : children) add(std::move(child));
  return std::nullopt;
}

void BeamSearch::extend_top(const State& state, std::vector<State>& children, Work& work) {
  pricing::CoverageTester& tester = context_.pricer.tester(0);
  std::optional<WellFoundedModel> made =
      well_founded_model(state.pointers(), tester, context_.runtime.budget, work);
  if (!made || state.top.body.size() >= longest_body) return;
  const auto model = std::make_shared<const WellFoundedModel>(std::move(*made));
  tester.read_from(model->vocabulary.extensions, true);
  std::vector<Hook> hooks;
  editor_.for_each_test(*state.top.head, state.top.body, [&](const space::PartialRule& partial, Score cost) {
    State child{store_rule(problem_, partial, seed_shape, cost), state.definitions};
    if (((child.top.reads | child.top.denies) & ~defined_by(state.definitions)) != 0) {
      if (const std::optional<std::uint32_t> form = undefined_form(child)) {
        hooks.push_back({std::move(child), *form, state.faults, model});
      }
    } else if (const std::optional<std::size_t> faults = faults_of(child.top, state.faults, tester, work)) {
      child.faults = *faults;
      children.push_back(std::move(child));
    }
  });
  add_hooks(std::move(hooks));
}

/// Takes the hooks of one state, in place of those of the worst state of its kind.
void BeamSearch::add_hooks(std::vector<Hook> hooks) {
  if (hooks.empty()) return;
  const auto kind_of = [](const Hook& hook) {
    return std::pair(defined_by(hook.state.definitions), hook.state.top.body.size());
  };
  const auto is_rival = [&](const Hook& hook) {
    return hook.model && kind_of(hook) == kind_of(hooks.front());
  };
  std::set<std::size_t> faults;
  for (const Hook& hook : hooks_) {
    if (is_rival(hook)) faults.insert(hook.parent_faults);
  }
  if (!faults.insert(hooks.front().parent_faults).second) return;
  if (faults.size() > most_hooked_parents) {
    const std::size_t worst = *faults.rbegin();
    if (worst == hooks.front().parent_faults) return;
    std::erase_if(hooks_, [&](const Hook& hook) { return is_rival(hook) && hook.parent_faults == worst; });
  }
  std::ranges::move(hooks, std::back_inserter(hooks_));
  ++hooks_version_;
}

void BeamSearch::judge_core(State child, std::vector<State>& children, Work& work) {
  pricing::CoverageTester& tester = context_.pricer.tester(0);
  const std::optional<WellFoundedModel> model =
      well_founded_model(child.pointers(), tester, context_.runtime.budget, work);
  if (!model || !model->vocabulary.decided) return;
  tester.read_from(model->vocabulary.extensions, true);
  if (const std::optional<std::size_t> faults = faults_of(child.top, child.faults, tester, work)) {
    child.faults = *faults;
    children.push_back(std::move(child));
  }
}

void BeamSearch::extend_core(const State& state, std::vector<State>& children, Work& work) {
  for (std::size_t i = 0; i < state.definitions.size(); ++i) {
    const StoredRule& rule = state.definitions[i];
    if ((state.top.reads >> rule.defines & 1) == 0 || rule.body.size() >= longest_body) continue;
    editor_.for_each_test(*rule.head, rule.body, [&](const space::PartialRule& partial, Score cost) {
      if (problem_.bodies[partial.body().back().form].learned >= 0) return;
      State child = state;
      child.definitions[i] = store_rule(problem_, partial, 0, cost);
      judge_core(std::move(child), children, work);
    });
  }
  if (state.top.denies == 0 || state.definitions.size() >= most_core_rules) return;
  if (short_rules_.empty())
    short_rules_ = definitions_by_shape(problem_, context_.pricer, seed_shape - 1, infinity, work);
  for (const StoredRule& rule : short_rules_) {
    const auto is_sibling = [&](const StoredRule& other) { return other.head == rule.head; };
    if ((state.top.denies >> rule.defines & 1) == 0 || std::ranges::none_of(state.definitions, is_sibling))
      continue;
    State child = state;
    child.definitions.push_back(rule);
    judge_core(std::move(child), children, work);
  }
}

}  // namespace surmise::learn::invention
