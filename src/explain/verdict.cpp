// Chooses which atoms of a situation to explain, and words the verdict.
#include "explain/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/exclusions.hpp"
#include "syntax/predicates.hpp"

namespace surmise::explain {
namespace {

using syntax::Symbol;

/// Of each kind: missing, extra, or observed.
constexpr std::size_t most_explained = 3;

Reason explain_lack_of_answer_set(const task::Task& task, const Situation& situation,
                                  const base::Runtime& runtime) {
  if (situation.atoms) {
    Explainer explainer(*task.symbols, situation, runtime);
    for (const syntax::Program* program : situation.programs) {
      if (auto violation = explainer.first_violation(*program)) {
        return {situation.has_choices ? "there is no answer set; this is what stops one candidate"
                                      : "there is no answer set",
                {},
                {std::move(*violation)}};
      }
    }
  }
  return {
      "there is no answer set, even without the constraints: look for a loop through negation, a choice "
      "whose bounds cannot be met, or an atom together with its classical negation"};
}

/// For an exclusion with variables, the reason is that of the atom that fits it.
Reason explain_observed(const task::Task& task, const task::Example& example, Explainer& explainer,
                        Symbol atom) {
  if (!is_auxiliary_atom(*task.symbols, atom)) return explainer.explain(atom);
  const std::string written = as_written(task, example, {&atom, 1}, 1).front();
  if (!explainer.holds(atom)) return {"no atom fits " + written};
  Reason reason = explainer.explain(atom);
  if (reason.because.empty() || reason.because.front().because.empty()) return {"an atom fits " + written};
  return std::move(reason.because.front().because.front());
}

void add_atoms(const task::Task& task, const task::Example& example, Explainer& explainer,
               std::span<const Symbol> atoms, std::string_view kind, Reason& verdict) {
  for (const Symbol atom : atoms.first(std::min(atoms.size(), most_explained))) {
    Reason reason = explain_observed(task, example, explainer, atom);
    reason.text = fmt::format("{}: {}", kind, reason.text);
    verdict.because.push_back(std::move(reason));
  }
  if (atoms.size() > most_explained) {
    verdict.because.push_back({fmt::format("{}: {} more", kind, atoms.size() - most_explained)});
  }
}

std::string caveat(const Situation& situation) {
  return situation.has_choices && situation.has_answer_set ? " (in one answer set; there may be others)" : "";
}

Reason explain_atom(const task::Task& task, const Situation& situation, const std::string& title, Symbol atom,
                    const base::Runtime& runtime) {
  return {"in " + title + caveat(situation),
          {},
          {situation.has_answer_set ? Explainer(*task.symbols, situation, runtime).explain(atom)
                                    : explain_lack_of_answer_set(task, situation, runtime)}};
}

}  // namespace

Reason explain_case(const task::Task& task, const task::Example& example, const std::string& title,
                    const syntax::Program& hypothesis, std::optional<Symbol> atom,
                    const base::Runtime& runtime) {
  const Situation situation = situation_of(task, example, hypothesis, runtime);
  if (atom) return explain_atom(task, situation, title, *atom, runtime);
  std::optional<Explainer> explainer;
  if (situation.has_answer_set) explainer.emplace(*task.symbols, situation, runtime);
  return explain_verdict(task, example, title, situation, explainer ? &*explainer : nullptr, runtime);
}

Reason explain_verdict(const task::Task& task, const task::Example& example, const std::string& title,
                       const Situation& situation, Explainer* explainer, const base::Runtime& runtime) {
  evaluate::Outcome outcome = situation.outcome;
  Reason verdict{title + (outcome.covered() ? " is covered" : " is not covered")};
  if (!example.positive) {
    verdict.text += outcome.failed ? ": it is negative, and an answer set fits it"
                                   : ": it is negative, and no answer set fits it";
  }
  verdict.text += caveat(situation);
  if (!situation.has_answer_set) {
    verdict.because.push_back(explain_lack_of_answer_set(task, situation, runtime));
    return verdict;
  }
  if (example.positive && !outcome.covered()) {
    std::ranges::sort(outcome.extra, syntax::TermOrder{*task.symbols});
    add_atoms(task, example, *explainer, outcome.missing, "missing", verdict);
    add_atoms(task, example, *explainer, outcome.extra, "extra", verdict);
    return verdict;
  }
  // What counts in a covered negative example is where the answer set departs from it.
  const bool fits = example.positive || outcome.failed;
  std::vector<Symbol> observed;
  for (const task::Observation& observation : example.observations) {
    if (fits || explainer->holds(observation.atom) != observation.holds) observed.push_back(observation.atom);
  }
  add_atoms(task, example, *explainer, observed, "observed", verdict);
  return verdict;
}

Reason explain_case(const task::Task& task, const task::Test& test, const std::string& title,
                    const syntax::Program& hypothesis, std::optional<Symbol> atom,
                    const base::Runtime& runtime) {
  const Situation situation = situation_of(task, test, hypothesis, runtime);
  if (atom) return explain_atom(task, situation, title, *atom, runtime);
  return explain_verdict(task, title, situation, runtime);
}

Reason explain_verdict(const task::Task& task, const std::string& title, const Situation& situation,
                       const base::Runtime& runtime) {
  if (situation.valid) return {title + " is valid"};
  if (!situation.has_answer_set) {
    return {title + " is invalid", {}, {explain_lack_of_answer_set(task, situation, runtime)}};
  }
  const std::optional<Symbol> move = first_bad_move(task, situation, runtime);
  if (!move) return {title + " is invalid"};
  return {fmt::format("{} is invalid: its first bad move needs {}{}", title, task.symbols->to_string(*move),
                      caveat(situation)),
          {},
          {Explainer(*task.symbols, situation, runtime).explain(*move)}};
}

std::optional<Symbol> first_bad_move(const task::Task& task, const Situation& situation,
                                     const base::Runtime& runtime) {
  if (situation.valid || !situation.has_answer_set) return std::nullopt;
  const Interpretation interpretation(*task.symbols, situation, runtime);
  for (const syntax::Rule& rule : task.validity.rules) {
    if (!syntax::is_constraint(rule)) continue;
    const Clause clause = clauses_of(*task.symbols, rule).front();
    for (const Instance& instance : interpretation.instances(nullptr, {}, clause.body)) {
      for (const syntax::BodyItem& written : clause.body) {
        const syntax::BodyItem item = substitute(*task.symbols, written, instance.binding);
        const Symbol atom = ground_atom(item, syntax::Sign::negative);
        if (atom != Symbol::none) return atom;
      }
    }
  }
  return std::nullopt;
}

}  // namespace surmise::explain
