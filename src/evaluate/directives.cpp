// Reads the rules back, to see which predicates they define and call.
#include "evaluate/directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "syntax/predicates.hpp"
#include "task/prolog_background.hpp"

namespace surmise::evaluate {
namespace {

using syntax::Signature;
using Calls = std::map<Signature, std::set<Signature>>;

bool calls_itself(const Calls& calls, Signature predicate) {
  std::set<Signature> reached;
  for (std::vector<Signature> waiting{predicate}; !waiting.empty();) {
    const auto found = calls.find(waiting.back());
    waiting.pop_back();
    if (found == calls.end()) continue;
    for (const Signature callee : found->second) {
      if (reached.insert(callee).second) waiting.push_back(callee);
    }
  }
  return reached.contains(predicate);
}

std::string guard_text(const syntax::Symbols& symbols, Signature predicate) {
  std::string goal(symbols.text(predicate.name));
  for (std::uint32_t i = 0; i < predicate.arity; ++i) goal += fmt::format("{}V{}", i == 0 ? '(' : ',', i);
  if (predicate.arity != 0) goal += ')';
  return fmt::format("goal_expansion({0}, catch({0},_,fail)).\n", goal);
}

/// Those that the predicates may call, and that the background neither defines nor declares.
std::vector<Signature> undeclared(const task::Task& task, const std::vector<Signature>& predicates) {
  std::vector<Signature> found;
  for (const prolog::Call& call : prolog::reach(task.prolog->program, *task.symbols, predicates).calls) {
    const prolog::Definition* definition = task.prolog->program.find(call.predicate);
    if (definition != nullptr && !task.prolog->can_hold(call.predicate) && !definition->is_dynamic &&
        !definition->is_multifile && !definition->is_tabled)
      found.push_back(call.predicate);
  }
  return found;
}

}  // namespace

std::string prolog_directives(const task::Task& task, const Hypothesis& hypothesis, bool guards,
                              const base::Budget& budget) {
  if (!task.bias.for_prolog || hypothesis.empty()) return "";
  syntax::Symbols& symbols = *task.symbols;
  prolog::Operators operators = task.prolog ? task.prolog->program.operators : prolog::Operators(symbols);
  operators.declare(900, "fy", symbols.name("not"));
  std::vector<Signature> defined;
  std::vector<Signature> called;
  const auto add = [](std::vector<Signature>& all, Signature one) {
    if (std::ranges::count(all, one) == 0) all.push_back(one);
  };
  Calls calls;
  bool negates = false;
  for (const LearnedRule& rule : hypothesis) {
    const std::optional<prolog::Sentence> read =
        prolog::Reader(symbols, operators, rule.text, {}, budget).next();
    if (!read || !read->term.view(symbols).is(":-", 2)) continue;
    const Signature head = read->term.view(symbols).argument(0).functor();
    add(defined, head);
    for (const prolog::TermView goal : prolog::operands(read->term.view(symbols).argument(1), ",")) {
      negates = negates || goal.is("not", 1);
      const Signature callee = (goal.is("not", 1) ? goal.argument(0) : goal).functor();
      add(called, callee);
      calls[head].insert(callee);
    }
  }
  for (const syntax::Rule& rule : task.background.rules) {
    syntax::for_each_defined(symbols, rule, [&](Signature head) {
      syntax::for_each_used(symbols, rule,
                            [&](Signature used, bool /*monotone*/) { calls[head].insert(used); });
    });
  }
  std::set<Signature> given;
  syntax::add_defined(symbols, task.background, given);

  std::string text = negates ? ":- op(900, fy, not).\n" : "";
  for (const Signature predicate : defined) {
    if (task.prolog ? task.prolog->can_hold(predicate) : given.contains(predicate))
      text += fmt::format(":- multifile {}.\n", prolog::indicator(symbols, predicate));
    if (calls_itself(calls, predicate))
      text += fmt::format(":- table {}.\n", prolog::indicator(symbols, predicate));
  }
  // Bottom-up, a recursion of the background ends on any data, so it has to in Prolog too.
  for (std::size_t next = 0; !task.prolog && next < called.size(); ++next) {
    const Signature predicate = called[next];
    for (const Signature callee : calls[predicate]) add(called, callee);
    if (std::ranges::count(defined, predicate) == 0 && calls_itself(calls, predicate))
      text += fmt::format(":- table {}.\n", prolog::indicator(symbols, predicate));
  }
  // Prolog raises an error for a predicate without clauses, unless it is declared.
  for (const Signature predicate : task.prolog ? undeclared(task, called) : called) {
    if (!given.contains(predicate) && std::ranges::count(defined, predicate) == 0)
      text += fmt::format(":- dynamic {}.\n", prolog::indicator(symbols, predicate));
  }
  for (const Signature predicate : called) {
    if (guards && std::ranges::count(defined, predicate) == 0) text += guard_text(symbols, predicate);
  }
  return text.empty() ? text : "%* for Prolog\n" + text + "/* *% % */\n";
}

}  // namespace surmise::evaluate
