// The few places where a task needs the Prolog engine's own words.
#include "task/prolog_background.hpp"

#include <algorithm>

#include "prolog/writer.hpp"

namespace surmise::task {

bool PrologBackground::can_hold(syntax::Signature predicate) const {
  const prolog::Definition* definition = program.find(predicate);
  if (definition == nullptr) return database.defines(predicate);
  return definition->has_clauses();
}

void warn_of_failed_call(const prolog::Outcome& outcome, base::Warnings& warnings) {
  constexpr std::string_view ending =
      "; the call of the background fails, as does any other that raises an error";
  const auto is_such = [&](const base::Warning& warning) { return warning.message.ends_with(ending); };
  if (std::ranges::none_of(warnings.all(), is_such))
    warnings.add(outcome.location, outcome.message + std::string(ending));
}

std::string to_string(const Task& task, syntax::Symbol term) {
  if (!task.bias.for_prolog) return task.symbols->to_string(term);
  return prolog::to_string(
      {*task.symbols, term},
      {.operators = task.prolog ? &task.prolog->program.operators : nullptr, .priority = 999});
}

}  // namespace surmise::task
