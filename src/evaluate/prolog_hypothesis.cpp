// The hypothesis is an extension of the background's database, so its clauses are added to the background's.
#include "evaluate/prolog_hypothesis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "prolog/goals.hpp"
#include "prolog/writer.hpp"
#include "syntax/parse.hpp"

namespace surmise::evaluate {
namespace {

using prolog::Ending;

bool is_control_construct(prolog::TermView goal) {
  return !goal.is_callable() || goal.is("!", 0) || goal.is(";", 2) || goal.is("->", 2) || goal.is("*->", 2);
}

/// Whether the predicate calls itself, through rules that are no more than conjunctions. Such rules mean
/// their least model, as they do for an ASP background, so they are tabled whether or not the text says so.
bool is_plainly_recursive(const prolog::Program& program, const syntax::Symbols& symbols,
                          const prolog::Definition& definition) {
  std::vector<syntax::Signature> callees;
  for (const prolog::Rule& rule : definition.rules) {
    const std::optional<prolog::TermView> body = rule.body(symbols);
    for (const prolog::TermView goal :
         body ? prolog::operands(*body, ",") : std::vector<prolog::TermView>()) {
      if (is_control_construct(goal)) return false;
      callees.push_back(goal.functor());
    }
  }
  return std::ranges::count(prolog::reach(program, symbols, callees).calls, definition.predicate,
                            &prolog::Call::predicate) != 0;
}

bool is_past_limit(Ending ending) {
  return ending == Ending::step_limit || ending == Ending::unsupported;
}

Outcome outcome_of(const task::Example& example, const PrologHypothesis::Proved& proved) {
  const task::Observation& observed = example.observations.front();
  const bool holds = proved.outcome.answers != 0;
  Outcome outcome{.is_past_limit = is_past_limit(proved.outcome.ending),
                  .needs_guards = proved.error.ending == Ending::error};
  if (holds == observed.holds) return outcome;
  outcome.failed = true;
  outcome.penalty = example.penalty;
  (holds ? outcome.extra : outcome.missing).push_back(observed.atom);
  return outcome;
}

}  // namespace

PrologHypothesis::PrologHypothesis(const task::Task& task, const syntax::Program& hypothesis,
                                   const base::Budget& budget)
    : task_(task), program_(*task.symbols), plain_(&task.prolog->database), guarded_(&task.prolog->database) {
  program_.operators = task.prolog->program.operators;
  if (hypothesis.prolog == base::SourceId::none) return;
  // A part of a hypothesis may call an invented predicate and lack its rules.
  for (const task::Mode& head : task.bias.heads) {
    if (head.invented == 0) continue;
    for (prolog::Database* database : {&plain_, &guarded_})
      database->declare(task.symbols->signature(head.pattern));
  }
  prolog::consult(program_, *task.symbols, *task.sources, hypothesis.prolog, {}, budget);
  for (const prolog::Fault& fault : program_.faults) {
    if (fault.kind != prolog::Fault::Kind::forgiven) throw base::InputError(fault.location, fault.message);
  }
  for (const prolog::Definition& definition : program_.definitions) {
    const bool is_tabled = definition.is_tabled || is_plainly_recursive(program_, *task.symbols, definition);
    for (prolog::Database* database : {&plain_, &guarded_}) {
      if (is_tabled) database->table(definition.predicate);
      if (!definition.has_clauses()) database->declare(definition.predicate);
    }
    std::size_t facts = 0;
    const auto add_facts = [&](std::size_t end) {
      for (; facts < end; ++facts) {
        const prolog::Fact& fact = definition.facts[facts];
        for (prolog::Database* database : {&plain_, &guarded_})
          database->add({prolog::Cell(fact.atom)}, fact.location);
      }
    };
    for (const prolog::Rule& rule : definition.rules) {
      add_facts(rule.facts_before);
      plain_.add(rule.term, rule.location);
      add_guarded(rule, budget);
    }
    add_facts(definition.facts.size());
  }
}

void PrologHypothesis::add_guarded(const prolog::Rule& rule, const base::Budget& budget) {
  const std::optional<prolog::TermView> body = rule.body(*task_.symbols);
  if (!body) return guarded_.add(rule.term, rule.location);
  std::vector<std::string> goals;
  for (const prolog::TermView goal : prolog::operands(*body, ",")) goals.push_back(guard(goal, {}));
  const std::string head = prolog::to_string(rule.head(*task_.symbols), {.priority = 999});
  guarded_.add(read(fmt::format("{} :- {}", head, fmt::join(goals, ", ")), budget), rule.location);
}

std::string PrologHypothesis::guard(prolog::TermView goal,
                                    std::span<const std::string> variable_names) const {
  const bool is_negated = prolog::is_negation(goal);
  if (is_negated) goal = goal.argument(0);
  std::string text = prolog::to_string(goal, {&program_.operators, variable_names, 999});
  const auto is_learned = [&] {
    const prolog::Definition* definition = program_.find(goal.functor());
    return definition != nullptr && definition->has_clauses();
  };
  if (!is_control_construct(goal) && !is_learned()) text = fmt::format("catch({},_,fail)", text);
  return is_negated ? fmt::format("\\+({})", text) : text;
}

prolog::Term PrologHypothesis::read(const std::string& text, const base::Budget& budget) const {
  const std::string sentence = text + " .";
  prolog::Reader reader(*task_.symbols, program_.operators, sentence, base::SourceId::none, budget);
  std::optional<prolog::Sentence> read = reader.next();
  if (!read) throw base::InputError({}, "expected a term");
  return std::move(read->term);
}

PrologHypothesis::Proved PrologHypothesis::prove(prolog::Machine& machine, syntax::Symbol goal) const {
  const syntax::Signature predicate = task_.symbols->signature(goal);
  if (!plain_.defines(predicate)) return {};
  const std::int64_t steps = task::steps_for_example(task_.bias.settings);
  Proved proved{machine.prove(goal, steps, &plain_)};
  if (proved.outcome.ending == Ending::error)
    proved.error = std::exchange(proved.outcome, machine.prove(goal, steps, &guarded_));
  if (proved.outcome.ending == Ending::undefined)
    throw base::InputError(proved.outcome.location, proved.outcome.message);
  return proved;
}

bool is_run_by_prolog(const task::Task& task, const syntax::Program& hypothesis) {
  return task.prolog && hypothesis.facts.empty() && hypothesis.rules.empty();
}

syntax::Program read_prolog_hypothesis(const task::Task& task, base::SourceId source,
                                       const base::Budget& budget) {
  prolog::Program program(*task.symbols);
  program.operators = task.prolog->program.operators;
  prolog::consult(program, *task.symbols, *task.sources, source, {}, budget);
  if (program.faults.empty() || !task.prolog->computed.empty()) return {.prolog = source};
  try {
    syntax::Program rules;
    syntax::parse_program({*task.symbols, *task.sources, budget}, {source}, rules);
    return rules;
  } catch (const base::InputError&) {
    return {.prolog = source};  // Its fault is reported as one of Prolog.
  }
}

std::vector<Outcome> prove_examples(const task::Task& task, const syntax::Program& hypothesis,
                                    const base::Runtime& runtime) {
  const PrologHypothesis consulted(task, hypothesis, runtime.budget);
  std::vector<Outcome> outcomes(task.examples.size());
  std::vector<char> is_remarkable(outcomes.size());  // threads cannot share the words of a vector<bool>
  std::vector<std::optional<prolog::Machine>> machines(static_cast<std::size_t>(runtime.workers.threads()));
  const auto prove = [&](std::size_t example, std::size_t lane) {
    std::optional<prolog::Machine>& machine = machines[lane];
    if (!machine) machine.emplace(task.prolog->database, runtime.budget);
    return consulted.prove(*machine, task.examples[example].observations.front().atom);
  };
  runtime.workers.for_each(outcomes.size(), [&](std::size_t example, std::size_t lane) {
    runtime.budget.check();
    const PrologHypothesis::Proved proved = prove(example, lane);
    outcomes[example] = outcome_of(task.examples[example], proved);
    is_remarkable[example] =
        static_cast<char>(proved.error.ending == Ending::error || proved.outcome.ending == Ending::unbound);
  });

  if (const auto first = std::ranges::find(is_remarkable, 1); first != is_remarkable.end()) {
    const PrologHypothesis::Proved proved = prove(static_cast<std::size_t>(first - is_remarkable.begin()), 0);
    task::warn_of_failed_call(proved.error.ending == Ending::error ? proved.error : proved.outcome,
                              runtime.warnings);
  }
  if (const auto first = std::ranges::find_if(outcomes, &Outcome::is_past_limit); first != outcomes.end()) {
    runtime.warnings.add(
        task.examples[static_cast<std::size_t>(first - outcomes.begin())].location,
        "a hypothesis passes the step limit on this example, so its call counts as failed; raise the "
        "limit with --set step_limit=N");
  }
  return outcomes;
}

}  // namespace surmise::evaluate
