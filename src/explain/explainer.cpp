// A derivation must not go round in a circle. So all the instances that could support an atom are
// gathered backwards from it, and are then fired forwards from the facts: each atom keeps the first that
// reaches it. A rule that fails is tried with one more literal at a time, until nothing is left.
#include "explain/explainer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "ground/constants.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"

namespace surmise::explain {
namespace {

using syntax::Sign;
using syntax::Symbol;

/// In atoms. It bounds the recursion, and the width of the printed tree.
constexpr int deepest = 25;
/// Failures branch at every rule, so they are followed less far.
constexpr int deepest_absence = 4;

/// The values on which all the instances agree.
Substitution common_binding(const std::vector<Instance>& instances) {
  Substitution common = instances.empty() ? Substitution{} : instances.front().binding;
  for (const Instance& instance : instances) {
    std::erase_if(common,
                  [&](const auto& entry) { return instance.binding.at(entry.first) != entry.second; });
  }
  return common;
}

}  // namespace

Explainer::Explainer(syntax::Symbols& symbols, const Situation& situation, const base::Runtime& runtime)
    : symbols_(symbols), budget_(runtime.budget), interpretation_(symbols, situation, runtime) {
  base::Ticker ticker(budget_);
  const ground::Constants constants(symbols, nullptr, situation.programs, runtime);
  for (const syntax::Program* program : situation.programs) {
    for (const Symbol fact : program->facts) {
      ticker.tick();
      facts_.insert(constants.substitute_in_atom(fact, {}));
    }
    for (const syntax::Rule& rule : program->rules) {
      ticker.tick(16);
      for (Clause& clause : clauses_of(symbols, rule)) {
        if (!clause.head) continue;
        std::set<syntax::Signature> heads;
        syntax::for_each_defined(symbols, {syntax::Literal{Sign::positive, *clause.head}},
                                 [&](syntax::Signature head) { heads.insert(head); });
        for (const syntax::Signature head : heads) clauses_[head].push_back(clause);
      }
    }
  }
}

std::span<const Clause> Explainer::clauses(syntax::Signature predicate) const {
  const auto found = clauses_.find(predicate);
  return found == clauses_.end() ? std::span<const Clause>{} : found->second;
}

Reason Explainer::explain(Symbol atom, int depth) {
  budget_.check();
  return holds(atom) ? derivation(atom, depth) : absence(atom, depth);
}

Reason Explainer::quote(const Clause& clause, std::string_view verb) const {
  return {fmt::format("{} {}", verb, syntax::to_string(symbols_, *clause.rule)), clause.rule->location};
}

std::vector<Explainer::Support> Explainer::gather_supports(Symbol atom) const {
  std::vector<Support> supports;
  std::unordered_set<Symbol> seen = {atom, Symbol::infimum};
  for (std::vector<Symbol> level = {atom}; !level.empty();) {
    budget_.check();
    // Names are ordered by their text, since their ids depend on thread timing.
    std::map<std::pair<std::string_view, std::uint32_t>, std::vector<Symbol>> goals;
    for (const Symbol goal : level) {
      const syntax::Signature predicate = symbols_.signature(goal);
      goals[{symbols_.text(predicate.name), predicate.arity}].push_back(goal);
    }
    level.clear();
    for (const auto& [predicate, atoms] : goals) {
      for (const Clause& clause : clauses(symbols_.signature(atoms.front()))) {
        for (Instance& instance : interpretation_.instances(&*clause.head, atoms, clause.body)) {
          for (const Symbol premise : instance.premises) {
            const bool settled = facts_.contains(premise) || supports_.contains(premise);
            if (!settled && seen.insert(premise).second) level.push_back(premise);
          }
          supports.push_back({&clause, std::move(instance)});
        }
      }
    }
  }
  return supports;
}

void Explainer::choose_supports(Symbol atom) {
  const std::vector<Support> supports = gather_supports(atom);
  std::unordered_set<Symbol> derived;
  for (const Support& support : supports) derived.insert(support.instance.head);
  std::unordered_map<Symbol, std::vector<std::size_t>> waiting;
  std::vector<std::size_t> lacking(supports.size());
  std::deque<std::size_t> ready;
  for (std::size_t i = 0; i < supports.size(); ++i) {
    for (const Symbol premise : supports[i].instance.premises) {
      if (!derived.contains(premise)) continue;
      waiting[premise].push_back(i);
      ++lacking[i];
    }
    if (lacking[i] == 0) ready.push_back(i);
  }
  for (; !ready.empty(); ready.pop_front()) {
    const Support& support = supports[ready.front()];
    if (!supports_.try_emplace(support.instance.head, support).second) continue;
    for (const std::size_t next : waiting[support.instance.head]) {
      if (--lacking[next] == 0) ready.push_back(next);
    }
  }
}

Reason Explainer::derivation(Symbol atom, int depth) {
  const std::string text = symbols_.to_string(atom);
  if (facts_.contains(atom)) return {text + " is a fact"};
  if (!supports_.contains(atom)) choose_supports(atom);
  const auto found = supports_.find(atom);
  if (found == supports_.end()) return {text + " holds"};
  const Support& support = found->second;
  if (support.clause->body.empty() && !support.clause->chosen) return {text + " is a fact"};
  if (explained_.contains(atom)) return {text + " holds, as above"};
  if (depth >= deepest) return {text + " holds; ask for this atom to see why"};
  explained_.insert(atom);
  Reason reason =
      applied(*support.clause, support.instance, support.clause->chosen ? "chosen by" : "by", depth);
  return {text + " holds", {}, {std::move(reason)}};
}

Reason Explainer::applied(const Clause& clause, const Instance& instance, std::string_view verb, int depth) {
  Reason reason = quote(clause, verb);
  auto premise = instance.premises.begin();
  for (const syntax::BodyItem& written : clause.body) {
    const syntax::BodyItem item = substitute(symbols_, written, instance.binding);
    const Symbol present = atom_of(item, Sign::positive) != nullptr ? *premise++ : Symbol::infimum;
    const Symbol absent = ground_atom(item, Sign::negative);
    if (present != Symbol::infimum) {
      reason.because.push_back(explain(present, depth + 1));
    } else if (absent != Symbol::none) {
      reason.because.push_back(explain(absent, depth + 1));
    } else {
      reason.because.push_back({syntax::to_string(symbols_, item) + " is true"});
    }
  }
  return reason;
}

Reason Explainer::absence(Symbol atom, int depth) {
  Reason reason{symbols_.to_string(atom) + " does not hold"};
  if (explained_.contains(atom)) return {reason.text + ", as above"};
  if (depth > deepest_absence) return reason;
  explained_.insert(atom);
  for (const Clause& clause : clauses(symbols_.signature(atom))) {
    if (clause.body.empty() && !clause.chosen) continue;  // facts, such as `p(1..9).`
    if (auto failed = failure(clause, atom, depth)) reason.because.push_back(std::move(*failed));
  }
  if (reason.because.empty()) {
    explained_.erase(atom);
    reason.text += ": it is no fact, and fits no rule's head";
  }
  return reason;
}

/// Nothing if the head does not fit the atom.
std::optional<Reason> Explainer::failure(const Clause& clause, Symbol atom, int depth) {
  std::vector<syntax::BodyItem> left = clause.body;
  const syntax::Term head = as_pattern(symbols_, clause.head.value_or(syntax::Term{}), left);
  std::vector<syntax::BodyItem> tried;
  // Nothing while a variable still lacks the literal that binds it.
  const auto attempt = [&]() -> std::optional<std::vector<Instance>> {
    try {
      return interpretation_.instances(&head, {&atom, 1}, tried);
    } catch (const base::InputError&) {
      return std::nullopt;
    }
  };
  std::vector<Instance> reached = interpretation_.instances(&head, {&atom, 1}, {});
  if (reached.empty()) return std::nullopt;
  Reason reason = quote(clause, "not by");
  for (auto next = left.begin(); next != left.end();) {
    tried.push_back(*next);
    std::optional<std::vector<Instance>> further = attempt();
    if (!further) {
      tried.pop_back();
      ++next;
    } else if (further->empty()) {
      reason.because.push_back(failure_at(*next, reached, depth));
      return reason;
    } else {
      reached = std::move(*further);
      left.erase(next);
      next = left.begin();
    }
  }
  if (clause.chosen)
    reason.because.push_back({"its body holds, but this answer set does not choose the atom"});
  return reason;
}

Reason Explainer::failure_at(const syntax::BodyItem& item, const std::vector<Instance>& reached, int depth) {
  constexpr std::size_t most_cases = 3;
  const syntax::BodyItem common = substitute(symbols_, item, common_binding(reached));
  Reason reason{"it fails at " + syntax::to_string(symbols_, common)};
  std::set<std::string> cases;
  for (const Instance& instance : reached) {
    budget_.check();
    const syntax::BodyItem one = substitute(symbols_, item, instance.binding);
    const std::string text = syntax::to_string(symbols_, one);
    if (!cases.insert(text).second || cases.size() > most_cases) continue;
    const Symbol atom = std::min(ground_atom(one, Sign::positive), ground_atom(one, Sign::negative));
    if (atom != Symbol::none) {
      reason.because.push_back(explain(atom, depth + 1));
    } else if (text != syntax::to_string(symbols_, common)) {
      reason.because.push_back({text + " is false"});
    }
  }
  if (cases.size() > most_cases)
    reason.because.push_back({fmt::format("and {} more", cases.size() - most_cases)});
  return reason;
}

std::optional<Reason> Explainer::first_violation(const syntax::Program& program) {
  for (const syntax::Rule& rule : program.rules) {
    if (!syntax::is_constraint(rule)) continue;
    const Clause clause = clauses_of(symbols_, rule).front();
    const std::vector<Instance> instances = interpretation_.instances(nullptr, {}, clause.body);
    if (!instances.empty()) return applied(clause, instances.front(), "it violates", 0);
  }
  return std::nullopt;
}

}  // namespace surmise::explain
