// A call of a built-in predicate is no edge, but the goals that it is given are followed.
#include "formats/popper/call_graph.hpp"

#include <optional>
#include <utility>

#include "base/components.hpp"
#include "prolog/goals.hpp"

namespace surmise::formats::popper {

base::IndexLists call_graph(const syntax::Symbols& symbols, const prolog::Program& program) {
  base::IndexLists graph;
  for (const prolog::Definition& definition : program.definitions) {
    std::vector<std::uint32_t> callees;
    const auto add = [&](syntax::Signature callee) {
      if (const auto found = program.positions.find(callee); found != program.positions.end())
        callees.push_back(static_cast<std::uint32_t>(found->second));
    };
    for (const prolog::Rule& rule : definition.rules) {
      if (const std::optional<prolog::TermView> body = rule.body(symbols))
        prolog::for_each_call(program, *body, add);
    }
    graph.push_back(callees);
  }
  return graph;
}

std::vector<bool> reached_from(const base::IndexLists& edges, std::vector<std::uint32_t> starts) {
  std::vector<bool> is_reached(edges.size());
  while (!starts.empty()) {
    const std::uint32_t node = starts.back();
    starts.pop_back();
    for (const std::uint32_t next : edges[node]) {
      if (!is_reached[next]) starts.push_back(next);
      is_reached[next] = true;
    }
  }
  return is_reached;
}

std::set<syntax::Signature> callers_of(const syntax::Symbols& symbols, const prolog::Program& program,
                                       const std::set<syntax::Signature>& callees) {
  std::vector<std::uint32_t> starts;
  starts.reserve(callees.size());
  for (const syntax::Signature callee : callees)
    starts.push_back(static_cast<std::uint32_t>(program.positions.at(callee)));
  const std::vector<bool> is_caller = reached_from(
      base::transpose(call_graph(symbols, program), program.definitions.size()), std::move(starts));
  std::set<syntax::Signature> callers;
  for (std::size_t index = 0; index < is_caller.size(); ++index) {
    if (is_caller[index]) callers.insert(program.definitions[index].predicate);
  }
  return callers;
}

bool has_loop_through_negation(const syntax::Symbols& symbols, const prolog::Program& program,
                               const prolog::Reach& reached) {
  const std::vector<std::uint32_t> components = base::strong_components(call_graph(symbols, program));
  for (const prolog::Rule* rule : prolog::rules_of(program, reached)) {
    const std::optional<prolog::TermView> body = rule->body(symbols);
    if (!body) continue;
    const std::uint32_t own = components[program.positions.at(rule->head(symbols).functor())];
    for (const prolog::TermView goal : prolog::operands(*body, ",")) {
      if (!prolog::is_negation(goal) || !goal.argument(0).is_callable()) continue;
      const auto negated = program.positions.find(goal.argument(0).functor());
      if (negated != program.positions.end() && components[negated->second] == own) return true;
    }
  }
  return false;
}

}  // namespace surmise::formats::popper
