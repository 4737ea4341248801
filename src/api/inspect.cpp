// Task::inspect: some examples and tests in full, as text.
#include <algorithm>

#include "api/call.hpp"
#include "api/results.hpp"
#include "explain/glossary.hpp"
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

class Inspector {
 public:
  Inspector(const task::Task& task, const Input& hypothesis, const base::Runtime& runtime)
      : task_(task), runtime_(runtime), hypothesis_(api::read_hypothesis(task, hypothesis, runtime)) {}

  Inspection run(std::size_t most) const {
    Inspection inspection{.map = map()};
    const std::vector<std::size_t> chosen = choose_examples(most);
    const std::vector<evaluate::Outcome> outcomes =
        explain::outcomes_of(task_, chosen, hypothesis_, runtime_);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      inspection.examples.push_back(example(chosen[i], outcomes[i]));
    for (std::size_t i = 0; i < task_.tests.size() && i < most; ++i)
      inspection.tests.push_back(test(task_.tests[i]));
    return inspection;
  }

 private:
  std::vector<std::string> texts(std::span<const Symbol> atoms) const {
    return api::to_strings(symbols_, atoms, most_entries);
  }

  /// If there are too many, the uncovered ones leave half of the places to the others.
  std::vector<std::size_t> choose_examples(std::size_t most) const {
    const std::vector<std::size_t> uncovered =
        evaluate::Evaluator(task_, runtime_).assess(hypothesis_).uncovered;
    const std::size_t covered = task_.examples.size() - uncovered.size();
    std::vector<std::size_t> chosen = uncovered;
    chosen.resize(std::min(uncovered.size(), most - std::min(covered, most / 2)));
    for (std::size_t i = 0; i < task_.examples.size() && chosen.size() < most; ++i) {
      if (!std::ranges::binary_search(uncovered, i)) chosen.push_back(i);
    }
    return chosen;
  }

  std::vector<std::string> statements(task::ContextId id) const {
    const syntax::Program& context = task_.contexts[static_cast<std::size_t>(id)];
    std::vector<std::string> lines = texts(context.facts);
    for (std::string& line : lines) line += '.';
    for (const syntax::Rule& rule : context.rules) {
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
            .exclusions = texts(exclusions),
            .missing = texts(outcome.missing),
            .extra = texts(outcome.extra)};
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

  std::vector<std::string> map() const {
    const syntax::Program* programs[] = {&task_.background};
    const ground::Grounding grounding = ground::ground(symbols_, programs, runtime_);
    std::vector<Symbol> atoms;
    for (const syntax::Signature predicate : grounding.predicates()) {
      const std::span<const Symbol> facts = grounding.facts(predicate);
      if (predicate.arity == 0 || predicate.arity > 2 || facts.size() > most_map_atoms) continue;
      if (symbols_.text(predicate.name).starts_with(task::auxiliary_prefix)) continue;
      std::ranges::copy_if(facts, std::back_inserter(atoms),
                           [&](Symbol fact) { return is_pair_of_numbers(symbols_.arguments(fact)[0]); });
    }
    std::ranges::sort(atoms, syntax::TermOrder{symbols_});
    return api::to_strings(symbols_, atoms, atoms.size());
  }

  const task::Task& task_;
  syntax::Symbols& symbols_ = *task_.symbols;
  base::Runtime runtime_;
  syntax::Program hypothesis_;
  std::set<syntax::Signature> observed_ = explain::observed_predicates(task_);
};

}  // namespace

Inspection Task::inspect(const Input& hypothesis, std::size_t most, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] { return Inspector(*task_, hypothesis, call.runtime()).run(most); });
}

}  // namespace surmise
