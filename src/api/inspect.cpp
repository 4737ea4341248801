// Task::inspect and Task::for_each_detail: some examples and tests in full, as text.
#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "api/call.hpp"
#include "api/reasons.hpp"
#include "api/results.hpp"
#include "evaluate/prolog_hypothesis.hpp"
#include "explain/exclusions.hpp"
#include "explain/glossary.hpp"
#include "explain/prolog_explainer.hpp"
#include "explain/samples.hpp"
#include "explain/verdict.hpp"
#include "surmise/task.hpp"
#include "syntax/print.hpp"

namespace surmise {
namespace {

using syntax::Symbol;

constexpr std::size_t most_entries = 2000;
/// A predicate with more atoms than this could not be told apart in a picture.
constexpr std::size_t most_map_atoms = 2500;

/// A case has room for several derived predicates of this size.
constexpr std::size_t most_derived_atoms = 500;

/// Whether the example only says what must not hold.
bool only_forbids(const task::Example& example) {
  return !example.positive || (!example.observations.empty() && example.closed.empty() &&
                               std::ranges::none_of(example.observations, &task::Observation::holds));
}

class Inspector {
 public:
  Inspector(const task::Task& task, const Input& hypothesis, const base::Runtime& runtime)
      : task_(task), runtime_(runtime), hypothesis_(api::read_hypothesis(task, hypothesis, runtime)) {}

  Inspection run(std::size_t most) const {
    Inspection inspection{.map = api::to_strings(task_, map_atoms(), SIZE_MAX)};
    const std::vector<std::size_t> chosen = choose_examples(most);
    const std::vector<evaluate::Outcome> outcomes =
        explain::outcomes_of(task_, chosen, hypothesis_, runtime_);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      inspection.examples.push_back(example(chosen[i], outcomes[i]));
    for (std::size_t i = 0; i < task_.tests.size() && i < most; ++i)
      inspection.tests.push_back(test(task_.tests[i]));
    for (const std::size_t index : choose_orderings(most)) {
      const task::Ordering& ordering = task_.orderings[index];
      inspection.orderings.push_back(
          {.id = api::ordering_id(task_, index),
           .passes = !std::ranges::binary_search(assessment_.unmet, index),
           .ordering = explain::describe(ordering, api::names_in(task_, ordering))});
    }
    return inspection;
  }

  void for_each_detail(std::size_t most, const std::function<void(const CaseDetail&)>& visit) {
    const std::vector<Symbol> fixed = map_atoms();
    map_.insert(fixed.begin(), fixed.end());
    const std::vector<std::size_t> chosen = choose_examples(most);
    const std::vector<evaluate::Outcome> outcomes =
        explain::outcomes_of(task_, chosen, hypothesis_, runtime_);
    std::size_t next = 0;
    const auto visit_examples = [&](bool only_failing) {
      for (; next < chosen.size() && !(only_failing && outcomes[next].covered()); ++next) {
        visit(example_detail(next, chosen[next], outcomes[next]));
      }
    };
    visit_examples(true);
    const std::vector<std::size_t> orderings = choose_orderings(most);
    for (std::size_t i = 0; i < orderings.size(); ++i)
      visit({.index = i,
             .reason = api::to_public(*task_.sources,
                                      api::explain_ordering(task_, orderings[i], hypothesis_, runtime_)),
             .is_ordering = true});
    for (std::size_t i = 0; i < task_.tests.size() && i < most; ++i) {
      const task::Test& test = task_.tests[i];
      const explain::Situation situation = explain::situation_of(task_, test, hypothesis_, runtime_);
      const explain::Reason reason = explain::explain_verdict(task_, "test " + test.id, situation, runtime_);
      visit({true, i, api::to_public(*task_.sources, reason), derived(situation, test.context)});
    }
    visit_examples(false);
  }

 private:
  std::vector<std::string> texts(std::span<const Symbol> atoms) const {
    return api::to_strings(task_, atoms, most_entries);
  }

  /// The uncovered examples come first. If there are too many, they leave half of the places to the covered
  /// ones, and in each of the two groups the examples that only forbid get half.
  std::vector<std::size_t> choose_examples(std::size_t most) const {
    const std::vector<std::size_t>& uncovered = assessment_.uncovered;
    std::vector<std::size_t> covered;
    for (std::size_t i = 0; i < task_.examples.size(); ++i) {
      if (!std::ranges::binary_search(uncovered, i)) covered.push_back(i);
    }
    std::vector<std::size_t> chosen = balanced(uncovered, most - std::min(covered.size(), most / 2));
    for (const std::size_t example : balanced(covered, most - chosen.size())) chosen.push_back(example);
    return chosen;
  }

  std::vector<std::size_t> choose_orderings(std::size_t most) const {
    std::vector<std::size_t> chosen = assessment_.unmet;
    for (std::size_t i = 0; i < task_.orderings.size(); ++i) {
      if (!std::ranges::binary_search(assessment_.unmet, i)) chosen.push_back(i);
    }
    chosen.resize(std::min(chosen.size(), most));
    return chosen;
  }

  std::vector<std::size_t> balanced(const std::vector<std::size_t>& examples, std::size_t most) const {
    const auto forbids = [&](std::size_t example) { return only_forbids(task_.examples[example]); };
    const auto negatives = static_cast<std::size_t>(std::ranges::count_if(examples, forbids));
    const std::size_t positives = std::min(examples.size() - negatives, most - std::min(negatives, most / 2));
    std::array<std::size_t, 2> room{positives, most - positives};
    std::vector<std::size_t> chosen;
    for (const std::size_t example : examples) {
      std::size_t& left = room[forbids(example) ? 1 : 0];
      if (left == 0) continue;
      --left;
      chosen.push_back(example);
    }
    return chosen;
  }

  /// Examples that share a context without choices share its one answer set, and so its explainer.
  CaseDetail example_detail(std::size_t position, std::size_t index, const evaluate::Outcome& outcome) {
    const task::Example& example = task_.examples[index];
    if (evaluate::is_run_by_prolog(task_, hypothesis_)) {
      if (!prolog_explainer_) prolog_explainer_.emplace(task_, hypothesis_, runtime_);
      const explain::Reason reason =
          prolog_explainer_->explain(example, "example " + api::example_id(task_, index));
      return {false, position, api::to_public(*task_.sources, reason), {}};
    }
    if (situation_context_ == example.context && !situation_.has_choices) {
      situation_.outcome = outcome;
    } else {
      explainer_.reset();
      situation_ = explain::situation_of(task_, example, hypothesis_, runtime_);
      situation_context_ = example.context;
      derived_ = derived(situation_, example.context);
      if (situation_.has_answer_set) explainer_.emplace(symbols_, situation_, runtime_);
    }
    if (explainer_) explainer_->forget_explained();
    const explain::Reason reason =
        explain::explain_verdict(task_, example, "example " + api::example_id(task_, index), situation_,
                                 explainer_ ? &*explainer_ : nullptr, runtime_);
    return {false, position, api::to_public(*task_.sources, reason), derived_};
  }

  std::vector<std::string> derived(const explain::Situation& situation, task::ContextId context) const {
    if (!situation.has_answer_set || !situation.atoms) return {};
    const std::vector<Symbol>& facts = task_.contexts[static_cast<std::size_t>(context)].facts;
    const std::unordered_set<Symbol> given(facts.begin(), facts.end());
    std::map<syntax::Signature, std::vector<Symbol>> by_predicate;
    for (const Symbol atom : *situation.atoms) {
      if (has_place(atom) && !map_.contains(atom) && !given.contains(atom))
        by_predicate[symbols_.signature(atom)].push_back(atom);
    }
    std::vector<Symbol> atoms;
    for (const auto& [predicate, own] : by_predicate) {
      if (!observed_.contains(predicate) && own.size() <= most_derived_atoms)
        atoms.insert(atoms.end(), own.begin(), own.end());
    }
    std::ranges::sort(atoms, syntax::TermOrder{symbols_});
    return texts(atoms);
  }

  std::vector<std::string> statements(task::ContextId id) const {
    const syntax::Program& context = task_.contexts[static_cast<std::size_t>(id)];
    std::vector<std::string> lines = texts(context.facts);
    for (std::string& line : lines) line += '.';
    for (const syntax::Rule& rule : context.rules) {
      if (explain::is_exclusion_rule(symbols_, rule)) continue;
      if (lines.size() < most_entries) lines.push_back(syntax::to_string(symbols_, rule));
    }
    return lines;
  }

  Case example(std::size_t index, const evaluate::Outcome& outcome) const {
    const task::Example& example = task_.examples[index];
    std::vector<Symbol> inclusions;
    std::vector<Symbol> exclusions;
    for (const task::Observation& observation : example.observations) {
      (observation.holds ? inclusions : exclusions).push_back(observation.atom);
    }
    return {.id = api::example_id(task_, index),
            .passes = outcome.covered(),
            .positive = example.positive,
            .has_answer_set = outcome.has_answer_set,
            .context = statements(example.context),
            .inclusions = texts(inclusions),
            .exclusions = explain::as_written(task_, example, exclusions, most_entries),
            .missing = texts(outcome.missing),
            .extra = explain::as_written(task_, example, outcome.extra, most_entries)};
  }

  Case test(const task::Test& test) const {
    const explain::Situation situation = explain::situation_of(task_, test, hypothesis_, runtime_);
    Case result{.id = test.id,
                .passes = situation.valid,
                .has_answer_set = situation.has_answer_set,
                .context = statements(test.context)};
    if (!situation.has_answer_set || !situation.atoms) return result;
    std::vector<Symbol> predicted = *situation.atoms;
    std::erase_if(predicted, [&](Symbol atom) { return !observed_.contains(symbols_.signature(atom)); });
    std::ranges::sort(predicted, syntax::TermOrder{symbols_});
    result.inclusions = texts(predicted);
    if (const auto move = explain::first_bad_move(task_, situation, runtime_))
      result.missing = texts({&*move, 1});
    return result;
  }

  bool is_pair_of_numbers(Symbol term) const {
    const auto is_number = [&](Symbol part) { return symbols_.kind(part) == syntax::SymbolKind::number; };
    return symbols_.kind(term) == syntax::SymbolKind::function && symbols_.arguments(term).size() == 2 &&
           std::ranges::all_of(symbols_.arguments(term), is_number);
  }

  /// Whether the atom can be drawn on a grid.
  bool has_place(Symbol atom) const {
    const syntax::Signature predicate = symbols_.signature(atom);
    return predicate.arity >= 1 && predicate.arity <= 2 && is_pair_of_numbers(symbols_.arguments(atom)[0]) &&
           !symbols_.text(predicate.name).starts_with(task::auxiliary_prefix);
  }

  std::vector<Symbol> map_atoms() const {
    const syntax::Program* programs[] = {&task_.background};
    const ground::Grounding grounding = ground::ground(symbols_, programs, runtime_);
    std::vector<Symbol> atoms;
    for (const syntax::Signature predicate : grounding.predicates()) {
      const std::span<const Symbol> facts = grounding.facts(predicate);
      if (facts.size() > most_map_atoms) continue;
      std::ranges::copy_if(facts, std::back_inserter(atoms), [&](Symbol fact) { return has_place(fact); });
    }
    std::ranges::sort(atoms, syntax::TermOrder{symbols_});
    return atoms;
  }

  const task::Task& task_;
  syntax::Symbols& symbols_ = *task_.symbols;
  base::Runtime runtime_;
  syntax::Program hypothesis_;
  evaluate::Assessment assessment_ = evaluate::Evaluator(task_, runtime_).assess(hypothesis_);
  std::set<syntax::Signature> observed_ = explain::observed_predicates(task_);

  // What `for_each_detail` keeps from one case to the next.
  std::unordered_set<Symbol> map_;
  std::optional<task::ContextId> situation_context_;
  explain::Situation situation_;
  std::optional<explain::Explainer> explainer_;
  std::optional<explain::PrologExplainer> prolog_explainer_;
  std::vector<std::string> derived_;
};

}  // namespace

Inspection Task::inspect(const Input& hypothesis, std::size_t most, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] { return Inspector(*task_, hypothesis, call.runtime()).run(most); });
}

void Task::for_each_detail(const Input& hypothesis, std::size_t most,
                           const std::function<void(const CaseDetail&)>& visit, const Job& job) const {
  api::Call call(job, *task_->sources);
  call.run([&] {
    Inspector(*task_, hypothesis, call.runtime()).for_each_detail(most, visit);
    return true;
  });
}

}  // namespace surmise
