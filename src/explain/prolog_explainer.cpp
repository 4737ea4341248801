// Goals are kept as text, and the engine is asked for the instances of a clause's body or of its first goals.
#include "explain/prolog_explainer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "prolog/goals.hpp"
#include "prolog/writer.hpp"

namespace surmise::explain {
namespace {

/// In goals. These bound the recursion, and the width of the printed tree.
constexpr int deepest_derivation = 25;
constexpr int deepest_failure = 4;
/// Of the instances of one body, so many are looked through for one that does not go round in a circle.
constexpr std::size_t most_instances = 100;
constexpr std::size_t most_failures = 3;

/// Names that no goal of an explanation has, since its variables are written `_0`, `_1` and so on.
std::vector<std::string> names_apart(const prolog::Rule& rule) {
  std::vector<std::string> names;
  for (std::uint32_t i = 0; i < rule.term.variables; ++i) names.push_back(fmt::format("V{}", i));
  return names;
}

std::vector<prolog::TermView> goals_of(const syntax::Symbols& symbols, const prolog::Rule& rule) {
  const std::optional<prolog::TermView> body = rule.body(symbols);
  return body ? prolog::operands(*body, ",") : std::vector<prolog::TermView>();
}

/// Whether an error or a limit has ended the goal.
bool is_cut_short(const prolog::Outcome& outcome) {
  return outcome.ending != prolog::Ending::exhausted && outcome.ending != prolog::Ending::enough;
}

}  // namespace

PrologExplainer::PrologExplainer(const task::Task& task, const syntax::Program& hypothesis,
                                 const base::Runtime& runtime)
    : task_(task),
      budget_(runtime.budget),
      hypothesis_(task, hypothesis, runtime.budget),
      machine_(task.prolog->database, runtime.budget) {}

std::string PrologExplainer::show(prolog::TermView term) const {
  return prolog::to_string(term, {.operators = &hypothesis_.program().operators, .priority = 999});
}

Reason PrologExplainer::quote(const prolog::Rule& rule, std::string_view verb) const {
  const prolog::Style style{&hypothesis_.program().operators, rule.variable_names, 999};
  std::vector<std::string> goals;
  for (const prolog::TermView goal : goals_of(*task_.symbols, rule))
    goals.push_back(prolog::to_string(goal, style));
  return {fmt::format("{} {}{}{}.", verb, prolog::to_string(rule.head(*task_.symbols), style),
                      goals.empty() ? "" : " :- ", fmt::join(goals, ", ")),
          rule.location};
}

/// Runs the first `length` goals of the body.
std::vector<PrologExplainer::Goals> PrologExplainer::run(const prolog::Rule& rule, const std::string& goal,
                                                         std::size_t length) {
  const syntax::Symbols& symbols = *task_.symbols;
  const std::vector<std::string> names = names_apart(rule);
  const prolog::Style style{&hypothesis_.program().operators, names, 999};
  const std::vector<prolog::TermView> goals = goals_of(symbols, rule);
  std::string shown = "body";
  std::string query = fmt::format("=({},{})", goal, prolog::to_string(rule.head(symbols), style));
  for (std::size_t i = 0; i < goals.size(); ++i) {
    shown += ", " + prolog::to_string(goals[i], style);
    if (i < length) query += ", " + hypothesis_.guard(goals[i], names);
  }
  std::vector<prolog::Term> answers;
  machine_.solve(hypothesis_.read(fmt::format("goals({}) = _, {}", shown, query), budget_),
                 {task::steps_for_example(task_.bias.settings), most_instances}, answers,
                 &hypothesis_.guarded());
  std::vector<Goals> instances;
  for (const prolog::Term& answer : answers) {
    const prolog::TermView all = answer.view(symbols).argument(0).argument(0);
    Goals& instance = instances.emplace_back();
    for (std::uint32_t i = 1; i < all.functor().arity; ++i) instance.push_back(show(all.argument(i)));
  }
  return instances;
}

Reason PrologExplainer::explain(syntax::Symbol atom) {
  explained_.clear();
  path_.clear();
  return explain(show({*task_.symbols, atom}), 0);
}

Reason PrologExplainer::explain(const task::Example& example, const std::string& title) {
  const task::Observation& observed = example.observations.front();
  const bool holds = hypothesis_.prove(machine_, observed.atom).outcome.answers != 0;
  Reason reason = explain(observed.atom);
  const char* wrong = holds ? "extra" : "missing";
  reason.text = fmt::format("{}: {}", holds == observed.holds ? "observed" : wrong, reason.text);
  return {title + (holds == observed.holds ? " is covered" : " is not covered"), {}, {std::move(reason)}};
}

Reason PrologExplainer::explain(const std::string& goal, int depth) {
  budget_.check();
  const prolog::Term term = hypothesis_.read(goal, budget_);
  const prolog::TermView view = term.view(*task_.symbols);
  if (!view.is_callable()) return {goal + " is true"};
  if (prolog::is_negation(view) && depth < deepest_derivation)
    return explain(show(view.argument(0)), depth + 1);
  const prolog::Definition* definition = hypothesis_.program().find(view.functor());
  std::vector<prolog::Term> answers;
  const prolog::Outcome outcome = machine_.solve(term, {task::steps_for_example(task_.bias.settings), 1},
                                                 answers, &hypothesis_.guarded());
  const bool is_learned = definition != nullptr && definition->has_clauses();
  if (!is_learned || is_cut_short(outcome)) return of_background(goal, term, outcome);
  if (explained_.contains(goal))
    return {goal + (answers.empty() ? " does not hold, as above" : " holds, as above")};
  path_.push_back(goal);
  Reason reason = answers.empty() ? absence(goal, *definition, depth) : derivation(goal, *definition, depth);
  path_.pop_back();
  if (!reason.because.empty()) explained_.insert(goal);
  return reason;
}

Reason PrologExplainer::of_background(const std::string& goal, const prolog::Term& term,
                                      const prolog::Outcome& outcome) const {
  if (outcome.ending == prolog::Ending::step_limit)
    return {goal + " does not hold: its call passes the step limit"};
  if (is_cut_short(outcome))
    return {fmt::format("{} does not hold: {}", goal, outcome.message), outcome.location};
  const prolog::TermView view = term.view(*task_.symbols);
  const prolog::Definition* definition = task_.prolog->program.find(view.functor());
  if (definition != nullptr && view.is_symbol() &&
      std::ranges::count(definition->facts, view.symbol(), &prolog::Fact::atom) != 0)
    return {goal + " is a fact"};
  const char* verdict = outcome.answers != 0 ? " holds" : " does not hold";
  if (definition == nullptr) return {goal + verdict};
  if (definition->rules.empty())
    return {goal + verdict + (outcome.answers != 0 ? "" : ": it is no fact, and fits no rule's head")};
  return {goal + verdict + " in the background", definition->location};
}

Reason PrologExplainer::derivation(const std::string& goal, const prolog::Definition& definition, int depth) {
  if (depth >= deepest_derivation) return {goal + " holds; ask for this atom to see why"};
  const auto is_circular = [&](const Goals& goals) {
    return std::ranges::find_first_of(goals, path_) != goals.end();
  };
  for (const prolog::Rule& rule : definition.rules) {
    const std::vector<Goals> instances = run(rule, goal, SIZE_MAX);
    const auto instance = std::ranges::find_if_not(instances, is_circular);
    if (instance == instances.end()) continue;
    Reason applied = quote(rule, "by");
    for (const std::string& premise : *instance) applied.because.push_back(explain(premise, depth + 1));
    return {goal + " holds", {}, {std::move(applied)}};
  }
  return {goal + " holds"};
}

Reason PrologExplainer::absence(const std::string& goal, const prolog::Definition& definition, int depth) {
  Reason reason{goal + " does not hold"};
  if (depth > deepest_failure || std::ranges::count(path_, goal) > 1) return reason;
  for (const prolog::Rule& rule : definition.rules) {
    std::vector<Goals> reached = run(rule, goal, 0);
    if (reached.empty() || reached.front().empty()) continue;
    std::size_t position = 0;
    for (; position + 1 < reached.front().size(); ++position) {
      std::vector<Goals> further = run(rule, goal, position + 1);
      if (further.empty()) break;
      reached = std::move(further);
    }
    Reason failure{"it fails at " +
                   prolog::to_string(goals_of(*task_.symbols, rule)[position],
                                     {&hypothesis_.program().operators, rule.variable_names, 999})};
    std::set<std::string> cases;
    for (const Goals& instance : reached) {
      if (cases.insert(instance[position]).second && cases.size() <= most_failures)
        failure.because.push_back(explain(instance[position], depth + 1));
    }
    if (cases.size() > most_failures) failure.because.push_back({"and more"});
    reason.because.push_back(quote(rule, "not by"));
    reason.because.back().because.push_back(std::move(failure));
  }
  if (reason.because.empty()) reason.text += ": it is no fact, and fits no rule's head";
  return reason;
}

}  // namespace surmise::explain
