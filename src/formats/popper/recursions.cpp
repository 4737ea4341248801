// If a call of a relation with no argument bound ends, so does every other call of it.
#include "formats/popper/recursions.hpp"

#include <algorithm>
#include <vector>

#include "base/components.hpp"
#include "formats/popper/call_graph.hpp"
#include "prolog/goals.hpp"
#include "task/prolog_background.hpp"

namespace surmise::formats::popper {
namespace {

/// Whether the order or the number of a goal's answers can change what the body proves.
bool sees_order(const prolog::Program& program, prolog::TermView body) {
  for (std::vector<prolog::TermView> waiting{body}; !waiting.empty();) {
    const prolog::TermView goal = waiting.back();
    waiting.pop_back();
    if (goal.is(",", 2) || prolog::is_disjunction(goal)) {
      waiting.insert(waiting.end(), {goal.argument(0), goal.argument(1)});
    } else if (prolog::is_negation(goal)) {
      waiting.push_back(goal.argument(0));
    } else {
      // A goal such as `findall(X, p(X), L)` makes a call besides its own.
      int calls = 0;
      const bool is_closed = prolog::for_each_call(program, goal, [&](syntax::Signature) { ++calls; });
      if (!is_closed || calls > 1 || goal.is("!", 0)) return true;
    }
  }
  return false;
}

/// The indices of the reached relations that call themselves.
std::vector<std::uint32_t> recursive_relations(const prolog::Program& program, const DatalogPart& part,
                                               const prolog::Reach& reached, const base::IndexLists& graph) {
  const std::vector<std::uint32_t> components = base::strong_components(graph);
  std::vector<std::uint32_t> found;
  for (const prolog::Call& call : reached.calls) {
    const auto position = program.positions.find(call.predicate);
    if (position == program.positions.end()) continue;
    const auto index = static_cast<std::uint32_t>(position->second);
    const auto is_in_loop = [&](std::uint32_t callee) { return components[callee] == components[index]; };
    if (part.nature(index) != Nature::computed && !program.definitions[index].is_tabled &&
        std::ranges::any_of(graph[index], is_in_loop))
      found.push_back(index);
  }
  return found;
}

/// For each definition, whether a reached clause can see the order of its answers.
std::vector<bool> with_visible_order(const syntax::Symbols& symbols, const prolog::Program& program,
                                     const prolog::Reach& reached, const base::IndexLists& graph) {
  std::vector<bool> all(graph.size(), true);
  if (reached.is_open) return all;
  const auto is_watching = [&](const prolog::Rule& rule) {
    const std::optional<prolog::TermView> body = rule.body(symbols);
    return body && sees_order(program, *body);
  };
  std::vector<std::uint32_t> watchers;
  for (const prolog::Call& call : reached.calls) {
    const prolog::Definition* definition = program.find(call.predicate);
    if (definition != nullptr && std::ranges::any_of(definition->rules, is_watching))
      watchers.push_back(static_cast<std::uint32_t>(program.positions.at(call.predicate)));
  }
  return reached_from(graph, std::move(watchers));
}

}  // namespace

Recursions compile_with_tables(const ReadJob& job, prolog::Program& program, const DatalogPart& part,
                               const prolog::Reach& reached, std::optional<prolog::Database>& database) {
  syntax::Symbols& symbols = *job.task.symbols;
  const auto compile = [&] { database.emplace(symbols, program, job.runtime.budget); };
  const auto try_listing = [&](std::uint32_t index, std::int64_t steps) {
    const syntax::Signature predicate = program.definitions[index].predicate;
    std::vector<syntax::Symbol> rows;
    return prolog::Machine(*database, job.runtime.budget)
        .call(predicate, std::vector(predicate.arity, syntax::Symbol::none), {steps}, rows)
        .ending;
  };
  const std::int64_t few_steps = task::steps_for_call(job.options.settings);
  const base::IndexLists graph = call_graph(symbols, program);
  compile();
  std::vector<std::uint32_t> slow = recursive_relations(program, part, reached, graph);
  std::erase_if(
      slow, [&](std::uint32_t index) { return try_listing(index, few_steps) != prolog::Ending::step_limit; });
  if (slow.empty()) return {};

  const std::vector<bool> is_watched = with_visible_order(symbols, program, reached, graph);
  for (const std::uint32_t index : slow) program.definitions[index].is_tabled = !is_watched[index];
  compile();
  // A relation that brings new values may have no end of answers, and a table would then give none at all.
  const auto ends_with_table = [&](std::uint32_t index) {
    const prolog::Ending ending = try_listing(index, 10 * few_steps);
    return ending == prolog::Ending::exhausted ||
           (ending == prolog::Ending::step_limit && part.nature(index) <= Nature::finite);
  };
  Recursions recursions;
  for (const std::uint32_t index : slow) {
    prolog::Definition& definition = program.definitions[index];
    definition.is_tabled = definition.is_tabled && ends_with_table(index);
    (definition.is_tabled ? recursions.tabled : recursions.endless).insert(definition.predicate);
  }
  if (!recursions.endless.empty()) compile();
  return recursions;
}

}  // namespace surmise::formats::popper
