// The parts of a program, and which predicates call which.
#include "prolog/program.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "prolog/goals.hpp"
#include "prolog/layer.hpp"

namespace surmise::prolog {
namespace {

/// A predicate that calls one of its arguments, with so many arguments more.
struct Caller {
  std::string_view name;
  std::uint32_t arity;
  std::uint32_t position;
  std::uint32_t extra;
};

constexpr auto callers = std::to_array<Caller>({
    {"not", 1, 0, 0},       {"once", 1, 0, 0},     {"ignore", 1, 0, 0},   {"forall", 2, 0, 0},
    {"forall", 2, 1, 0},    {"catch", 3, 0, 0},    {"catch", 3, 2, 0},    {"findall", 3, 1, 0},
    {"findall", 4, 1, 0},   {"bagof", 3, 1, 0},    {"setof", 3, 1, 0},    {"aggregate_all", 3, 1, 0},
    {"maplist", 2, 0, 1},   {"maplist", 3, 0, 2},  {"maplist", 4, 0, 3},  {"maplist", 5, 0, 4},
    {"foldl", 4, 0, 3},     {"foldl", 5, 0, 4},    {"include", 3, 0, 1},  {"exclude", 3, 0, 1},
    {"partition", 4, 0, 1}, {"convlist", 3, 0, 2}, {"predsort", 3, 0, 3},
});

std::uint32_t length_of(TermView list) {
  std::uint32_t length = 0;
  for (; list.is_cons(); list = list.argument(1)) ++length;
  return length;
}

/// Whether the term is a part of a grammar rule's body other than a nonterminal.
bool is_grammar_construct(TermView term) {
  return !term.is_callable() || is_control(term) || term.is_cons() || term.is_nil() || term.is("{}", 1) ||
         term.is("!", 0);
}

}  // namespace

TermView Rule::head(const Symbols& symbols) const {
  return head_of(term.view(symbols));
}

std::optional<TermView> Rule::body(const Symbols& symbols) const {
  const TermView whole = term.view(symbols);
  return whole.is(":-", 2) ? std::optional(whole.argument(1)) : std::nullopt;
}

const Definition* Program::find(Signature predicate) const {
  const auto found = positions.find(predicate);
  return found == positions.end() ? nullptr : &definitions[found->second];
}

Definition& Program::define(Signature predicate, base::Location location) {
  const auto [position, is_new] = positions.try_emplace(predicate, definitions.size());
  if (is_new) definitions.push_back({predicate, location});
  return definitions[position->second];
}

bool for_each_call(const Program& program, TermView body, const std::function<void(Signature)>& visit) {
  bool is_closed = true;
  for (std::vector<std::pair<TermView, std::uint32_t>> pending{{body, 0}}; !pending.empty();) {
    const auto [goal, extra] = pending.back();
    pending.pop_back();
    is_closed &= !goal.is_variable();
    if (!goal.is_callable()) continue;
    const Signature given = goal.functor();
    const Signature predicate{given.name, given.arity + extra};
    const bool is_own = program.find(predicate) != nullptr;
    if (extra == 0 && is_control(goal)) {
      for (std::uint32_t i = given.arity; i-- > 0;) pending.emplace_back(goal.argument(i), 0);
      continue;
    }
    if (!is_own && (goal.is(":", 2) || goal.is("^", 2))) {
      pending.emplace_back(goal.argument(1), extra);
      continue;
    }
    visit(predicate);
    if (is_own) continue;
    const auto follow = [&, goal = goal](std::uint32_t position, std::uint32_t more) {
      // A goal that is among the extra arguments cannot be seen here.
      is_closed &= position < given.arity;
      if (position < given.arity) pending.emplace_back(goal.argument(position), more);
    };
    const std::string_view name = goal.symbols().text(given.name);
    if (name == "call" && predicate.arity > 0) follow(0, predicate.arity - 1);
    if (name == "apply") is_closed = false;
    if (name == "phrase" && predicate.arity >= 2) {
      if (given.arity > 0 && is_grammar_construct(goal.argument(0))) {
        is_closed = false;
      } else {
        follow(0, 2);
      }
    }
    if (goal.is(">>", 2)) {
      const TermView parameters =
          goal.argument(0).is("/", 2) ? goal.argument(0).argument(1) : goal.argument(0);
      follow(1, extra - std::min(extra, length_of(parameters)));
    }
    for (const Caller& caller : callers) {
      if (caller.arity == predicate.arity && caller.name == name) follow(caller.position, caller.extra);
    }
  }
  return is_closed;
}

Reach reach(const Program& program, const Symbols& symbols, std::span<const Signature> roots) {
  Reach reached;
  std::unordered_set<Signature, SignatureHash> seen;
  base::Location location;
  const auto visit = [&](Signature predicate) {
    if (seen.insert(predicate).second) reached.calls.push_back({predicate, location});
  };
  std::ranges::for_each(roots, visit);
  for (std::size_t next = 0; next < reached.calls.size(); ++next) {
    const Definition* const definition = program.find(reached.calls[next].predicate);
    if (definition == nullptr) continue;
    for (const Rule& rule : definition->rules) {
      location = rule.location;
      if (const std::optional<TermView> body = rule.body(symbols))
        reached.is_open |= !for_each_call(program, *body, visit);
    }
  }
  return reached;
}

std::vector<const Rule*> rules_of(const Program& program, const Reach& reached) {
  std::vector<const Rule*> rules;
  for (const Call& call : reached.calls) {
    const Definition* const definition = program.find(call.predicate);
    if (definition == nullptr) continue;
    for (const Rule& rule : definition->rules) rules.push_back(&rule);
  }
  return rules;
}

}  // namespace surmise::prolog
