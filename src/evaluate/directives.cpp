// Reads the rules back, to see which predicates they define and call.
#include "evaluate/directives.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <vector>

#include "prolog/reserved.hpp"
#include "syntax/predicates.hpp"
#include "task/prolog_background.hpp"

namespace surmise::evaluate {
namespace {

using syntax::Signature;

void add_once(std::vector<Signature>& all, Signature one) {
  if (std::ranges::count(all, one) == 0) all.push_back(one);
}

std::string argument_list(Signature predicate) {
  std::vector<std::string> names;
  for (std::uint32_t i = 0; i < predicate.arity; ++i) names.push_back(fmt::format("V{}", i));
  return fmt::format("{}", fmt::join(names, ","));
}

class DirectiveWriter {
 public:
  DirectiveWriter(const task::Task& task, const Hypothesis& hypothesis, const base::Budget& budget)
      : task_(task), symbols_(*task.symbols) {
    prolog::Operators operators = task.prolog ? task.prolog->program.operators : prolog::Operators(symbols_);
    operators.declare(900, "fy", symbols_.name("not"));
    for (const LearnedRule& rule : hypothesis) {
      const std::optional<prolog::Sentence> read =
          prolog::Reader(symbols_, operators, rule.text, {}, budget).next();
      if (read && read->term.view(symbols_).is(":-", 2)) add_rule(read->term.view(symbols_));
    }
    for (const syntax::Rule& rule : task.background.rules) {
      syntax::for_each_defined(symbols_, rule, [&](Signature head) {
        syntax::for_each_used(symbols_, rule,
                              [&](Signature used, bool /*monotone*/) { calls_[head].insert(used); });
      });
    }
    syntax::add_defined(symbols_, task.background, datalog_);
    find_reached();
  }

  std::string write(bool guards) {
    if (negates_) text_ += ":- op(900, fy, not).\n";
    take_over_built_ins();
    for (const Signature predicate : learned_) {
      if (is_given(predicate)) declare("multifile", predicate);
      if (calls_itself(predicate)) declare("table", predicate);
    }
    for (const Signature predicate : reached_) {
      // Bottom-up, a recursion of the background ends on any data, so it has to in Prolog too.
      if (!is_learned(predicate) &&
          (task_.prolog ? task_.prolog->tabled.contains(predicate) : calls_itself(predicate)))
        declare("table", predicate);
    }
    for (const Signature predicate : reached_) {
      if (is_unknown(predicate)) declare("dynamic", predicate);
    }
    for (const Signature predicate : called_) {
      if (guards && task_.prolog && !is_learned(predicate)) guard(predicate);
    }
    return std::move(text_);
  }

 private:
  void add_rule(prolog::TermView rule) {
    const Signature head = rule.argument(0).functor();
    add_once(learned_, head);
    for (const prolog::TermView goal : prolog::operands(rule.argument(1), ",")) {
      negates_ = negates_ || goal.is("not", 1);
      const Signature callee = (goal.is("not", 1) ? goal.argument(0) : goal).functor();
      add_once(called_, callee);
      calls_[head].insert(callee);
    }
  }

  /// The examples call the heads, whether or not a rule has been learned for them.
  void find_reached() {
    std::vector<Signature> roots = called_;
    for (const task::Mode& head : task_.bias.heads) {
      if (head.invented == 0) add_once(roots, symbols_.signature(head.pattern));
    }
    if (!task_.prolog) {
      reached_ = with_callees(std::move(roots));
      return;
    }
    for (const prolog::Call& call : prolog::reach(task_.prolog->program, symbols_, roots).calls)
      reached_.push_back(call.predicate);
  }

  std::vector<Signature> with_callees(std::vector<Signature> predicates) {
    std::set<Signature> seen(predicates.begin(), predicates.end());
    for (std::size_t next = 0; next < predicates.size(); ++next) {
      for (const Signature callee : calls_[predicates[next]]) {
        if (seen.insert(callee).second) predicates.push_back(callee);
      }
    }
    return predicates;
  }

  bool calls_itself(Signature predicate) {
    const std::set<Signature>& callees = calls_[predicate];
    return std::ranges::count(with_callees({callees.begin(), callees.end()}), predicate) != 0;
  }

  bool is_learned(Signature predicate) const { return std::ranges::count(learned_, predicate) != 0; }

  /// Whether the background has clauses for the predicate.
  bool is_given(Signature predicate) const {
    if (!task_.prolog) return datalog_.contains(predicate);
    return task_.prolog->program.find(predicate) != nullptr && task_.prolog->can_hold(predicate);
  }

  /// Whether the predicate is false for lack of clauses. Prolog raises an error unless it is declared.
  bool is_unknown(Signature predicate) const {
    if (is_learned(predicate) || is_given(predicate)) return false;
    if (!task_.prolog) return true;
    const prolog::Definition* definition = task_.prolog->program.find(predicate);
    return definition != nullptr && !definition->is_dynamic && !definition->is_multifile &&
           !definition->is_tabled;
  }

  void declare(std::string_view property, Signature predicate) {
    text_ += fmt::format(":- {} {}.\n", property, prolog::indicator(symbols_, predicate));
  }

  std::string goal_of(Signature predicate) const {
    const std::string_view name = symbols_.text(predicate.name);
    return predicate.arity == 0 ? std::string(name) : fmt::format("{}({})", name, argument_list(predicate));
  }

  /// SWI-Prolog has refused the background's clauses for a built-in predicate, or has compiled its calls to
  /// the built-in one. So the background is consulted again once the predicate is free.
  void take_over_built_ins() {
    bool needs_reloading = false;
    for (const Signature predicate : reached_) {
      const bool is_own = task_.prolog == nullptr || task_.prolog->program.find(predicate) != nullptr;
      const bool is_reserved = prolog::is_reserved(symbols_, predicate);
      const bool is_inlined = prolog::is_inlined(symbols_, predicate);
      if (!is_own || prolog::is_fixed(symbols_, predicate) || (!is_reserved && !is_inlined)) continue;
      needs_reloading = true;
      if (is_reserved)
        text_ += fmt::format(":- redefine_system_predicate({}).\n",
                             prolog::most_general_goal(symbols_, predicate));
      if (is_inlined) {
        text_ += fmt::format("goal_expansion({}, apply({},[{}])) :- prolog_load_context(module,user).\n",
                             goal_of(predicate), symbols_.text(predicate.name), argument_list(predicate));
      }
    }
    if (!needs_reloading) return;
    const std::filesystem::path background = task_.sources->place({base::SourceId{}, 0}).file;
    // A file of which Prolog has refused every clause does not count as loaded.
    text_ += fmt::format(":- source_file(F), file_base_name(F,{0}) -> consult(F) ; consult({0}).\n",
                         prolog::quoted(background.filename().string(), '\''));
  }

  /// Only a built-in predicate raises errors, and only `throw/1` raises any other term.
  void guard(Signature predicate) {
    const prolog::Program& program = task_.prolog->program;
    const prolog::Reach reached = prolog::reach(program, symbols_, {&predicate, 1});
    const auto is_built_in = [&](const prolog::Call& call) {
      return program.find(call.predicate) == nullptr;
    };
    const bool may_throw =
        reached.is_open || std::ranges::count(reached.calls, Signature{symbols_.name("throw"), 1},
                                              &prolog::Call::predicate) != 0;
    if (!may_throw && std::ranges::none_of(reached.calls, is_built_in)) return;
    text_ += fmt::format("goal_expansion({0}, catch({0},{1},fail)).\n", goal_of(predicate),
                         may_throw ? "_" : "error(_,_)");
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  std::vector<Signature> learned_;
  std::vector<Signature> called_;   ///< by the learned rules themselves
  std::vector<Signature> reached_;  ///< from the examples, through those rules and the background
  std::map<Signature, std::set<Signature>> calls_;  ///< of the learned rules and of `Task::background`
  std::set<Signature> datalog_;                     ///< the predicates of `Task::background`
  bool negates_ = false;
  std::string text_;
};

}  // namespace

std::string prolog_directives(const task::Task& task, const Hypothesis& hypothesis, bool guards,
                              const base::Budget& budget) {
  if (!task.bias.for_prolog || hypothesis.empty()) return "";
  const std::string text = DirectiveWriter(task, hypothesis, budget).write(guards);
  return text.empty() ? text : "%* for Prolog\n" + text + "/* *% % */\n";
}

}  // namespace surmise::evaluate
