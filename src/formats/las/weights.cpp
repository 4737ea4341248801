// The program must consist of charges: facts `penalty(W, Id)`, and rules that derive one from a single
// `in_head` or `in_body` atom. Each must apply to all instances of a mode or to none. Penalties form a
// set, so no two literals of a rule may yield the same one. Whatever is in doubt is not recognised.
#include "formats/las/weights.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "syntax/predicates.hpp"
#include "task/pattern.hpp"
#include "task/scoring.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Symbol;
using syntax::SymbolKind;
using syntax::Term;
using syntax::TermKind;

enum class Source : std::uint8_t { always, head, body };

/// `penalty :- in_head(seen).`, the same with `in_body`, or a fact.
struct Charge {
  Term penalty;
  Source source = Source::always;
  Term seen;
};

/// A penalty that each instance of a mode yields, with the mode's slots in it.
struct Yield {
  const Charge* charge;
  const task::Mode* mode;
  bool in_head;
  Symbol penalty;
};

enum class Match : std::uint8_t { never, always, sometimes };

using Bindings = std::map<syntax::Name, Symbol>;

/// A plain atom of a rule's body or head.
const Term* positive_atom(const auto& part) {
  const auto* literal = std::get_if<syntax::Literal>(&part);
  return literal != nullptr && literal->sign == syntax::Sign::positive ? std::get_if<Term>(&literal->atom)
                                                                       : nullptr;
}

bool is_plain(const Term& term) {
  return term.kind != TermKind::operation && term.kind != TermKind::interval && term.kind != TermKind::pool &&
         std::ranges::all_of(term.arguments, is_plain);
}

bool holds_variable(const Term& term, syntax::Name name) {
  return (term.kind == TermKind::variable && term.name == name) ||
         std::ranges::any_of(term.arguments, [&](const Term& inner) { return holds_variable(inner, name); });
}

/// Whether `whole` has every variable of `term`, so that it tells the instances of `term` apart.
bool determines(const Term& whole, const Term& term) {
  if (term.kind == TermKind::variable) return holds_variable(whole, term.name);
  return term.kind != TermKind::anonymous &&
         std::ranges::all_of(term.arguments, [&](const Term& inner) { return determines(whole, inner); });
}

class Recogniser {
 public:
  Recogniser(syntax::Symbols& symbols, task::Bias& bias, const base::Budget& budget)
      : symbols_(symbols), bias_(bias), ticker_(budget) {}

  bool run() {
    // The program cannot tell an atom `neg(A)` from `not A`, so it may charge two such literals as one.
    const auto looks_negated = [&](const task::Mode& mode) {
      return symbols_.signature(mode.pattern) == syntax::Signature{symbols_.name("neg"), 1};
    };
    // The atoms of a choice may share a penalty, which the weights of their modes cannot say.
    if (std::ranges::any_of(bias_.bodies, looks_negated) || bias_.has_heads(task::ModeKind::choice) ||
        !find_charges())
      return false;
    std::vector<std::pair<task::Score*, std::optional<task::Score>>> costs;
    for (task::Mode& mode : bias_.heads) costs.emplace_back(&mode.cost, weigh(mode, Source::head, false));
    for (task::Mode& mode : bias_.bodies) {
      if (mode.max_positive > 0) costs.emplace_back(&mode.cost, weigh(mode, Source::body, false));
      if (mode.max_negative > 0) costs.emplace_back(&mode.negative_cost, weigh(mode, Source::body, true));
    }
    if (std::ranges::any_of(costs, [](const auto& cost) { return !cost.second; }) || any_clash())
      return false;
    for (const auto& [field, cost] : costs) *field = cost.value_or(0);
    return true;
  }

 private:
  syntax::Signature signature(const Term& atom) const {
    if (atom.kind == TermKind::symbol) return symbols_.signature(atom.symbol);
    return {atom.name, static_cast<std::uint32_t>(atom.arguments.size())};
  }

  bool find_charges() {
    const syntax::Program& program = bias_.scoring;
    std::set<syntax::Signature> possible;
    syntax::add_defined(symbols_, program, possible);
    if (!program.constants.empty() || possible.contains(in_head_) || possible.contains(in_body_))
      return false;
    possible.insert({in_head_, in_body_});
    for (const Symbol fact : program.facts) {
      if (symbols_.signature(fact) == penalty_) charges_.push_back({.penalty = {.symbol = fact}});
    }
    return std::ranges::all_of(program.rules, [&](const syntax::Rule& rule) {
      const bool never_fires = std::ranges::any_of(rule.body, [&](const syntax::BodyItem& item) {
        const Term* atom = positive_atom(item);
        return atom != nullptr && is_plain(*atom) && !possible.contains(signature(*atom));
      });
      return never_fires || add_charge(rule);
    });
  }

  bool add_charge(const syntax::Rule& rule) {
    const Term* head = positive_atom(rule.head);
    const Term* body = rule.body.size() == 1 ? positive_atom(rule.body.front()) : nullptr;
    if (head == nullptr || body == nullptr || !is_plain(*head) || !is_plain(*body)) return false;
    const syntax::Signature read = signature(*body);
    if (signature(*head) != penalty_ || (read != in_head_ && read != in_body_)) return false;
    const Term seen = body->kind == TermKind::symbol ? Term{.symbol = symbols_.arguments(body->symbol)[0]}
                                                     : body->arguments[0];
    charges_.push_back({*head, read == in_head_ ? Source::head : Source::body, seen});
    return determines(seen, *head) && (read == in_head_ || determines(*head, seen));
  }

  bool is_slot(Symbol symbol) const { return task::slot_index(symbols_, symbol).has_value(); }

  /// Whether some values of the slots could make the two equal.
  bool may_equal(Symbol left, Symbol right) const {
    if (left == right || is_slot(left) || is_slot(right)) return true;
    return symbols_.kind(left) == SymbolKind::function && symbols_.kind(right) == SymbolKind::function &&
           symbols_.signature(left) == symbols_.signature(right) &&
           std::ranges::equal(symbols_.arguments(left), symbols_.arguments(right),
                              [&](Symbol first, Symbol second) { return may_equal(first, second); });
  }

  Match match(const Term& term, Symbol pattern, Bindings& bindings) const {
    if (term.kind == TermKind::anonymous) return Match::always;
    if (term.kind != TermKind::function) {
      const Symbol value = term.kind == TermKind::symbol
                               ? term.symbol
                               : bindings.try_emplace(term.name, pattern).first->second;
      if (value == pattern) return Match::always;
      return may_equal(value, pattern) ? Match::sometimes : Match::never;
    }
    if (is_slot(pattern)) return Match::sometimes;
    if (symbols_.kind(pattern) != SymbolKind::function || symbols_.signature(pattern) != signature(term)) {
      return Match::never;
    }
    Match result = Match::always;
    for (std::size_t i = 0; i < term.arguments.size(); ++i) {
      const Match part = match(term.arguments[i], symbols_.arguments(pattern)[i], bindings);
      if (part == Match::never) return part;
      result = std::max(result, part);
    }
    return result;
  }

  Symbol instantiate(const Term& term, const Bindings& bindings) const {
    if (term.kind == TermKind::symbol) return term.symbol;
    if (term.kind == TermKind::variable) return bindings.at(term.name);
    std::vector<Symbol> arguments;
    arguments.reserve(term.arguments.size());
    for (const Term& argument : term.arguments) arguments.push_back(instantiate(argument, bindings));
    return symbols_.function(term.name, arguments);
  }

  /// How the program sees the mode's literals, with the slots left in.
  Symbol seen_as(const task::Mode& mode, bool negated) const {
    std::vector<Symbol> slots(mode.slots.size());
    for (std::size_t i = 0; i < slots.size(); ++i) slots[i] = task::slot_symbol(symbols_, i);
    return task::scoring_term(symbols_, mode, negated, slots);
  }

  /// A rule has one head, so what every rule pays is part of the head's weight.
  std::optional<task::Score> weigh(const task::Mode& mode, Source source, bool negated) {
    const bool in_head = source == Source::head;
    std::set<Symbol> penalties;
    task::Score total = 0;
    for (const Charge& charge : charges_) {
      ticker_.tick();
      Bindings bindings;
      Match found = charge.source == Source::always && in_head ? Match::always : Match::never;
      if (charge.source == source && mode.pattern != Symbol::none) {
        found = match(charge.seen, seen_as(mode, negated), bindings);
      }
      if (found == Match::sometimes) return std::nullopt;
      if (found == Match::never) continue;
      const Symbol penalty = instantiate(charge.penalty, bindings);
      const Symbol weight = symbols_.arguments(penalty)[0];
      if (symbols_.kind(weight) != SymbolKind::number) return std::nullopt;
      if (!penalties.insert(penalty).second) continue;
      total += symbols_.number_of(weight);
      yields_.push_back({&charge, &mode, in_head, penalty});
    }
    return total < 0 ? std::nullopt : std::optional(total);
  }

  /// Whether the two charges yield the same penalty only when they see the same atom.
  bool agree_on_atom(const Charge& first, const Charge& second) const {
    if (first.seen.kind != TermKind::variable || second.seen.kind != TermKind::variable) return false;
    const Symbol any = task::slot_symbol(symbols_, 0);
    return determines(first.penalty, first.seen) &&
           instantiate(first.penalty, {{first.seen.name, any}}) ==
               instantiate(second.penalty, {{second.seen.name, any}});
  }

  /// A rule with its own head in its body derives nothing, so what it costs is of no account.
  bool clash(const Yield& first, const Yield& second) const {
    if (first.in_head && second.in_head && first.mode != second.mode) return false;
    if (first.charge == second.charge || !may_equal(first.penalty, second.penalty)) return false;
    return first.in_head == second.in_head || !agree_on_atom(*first.charge, *second.charge);
  }

  bool any_clash() {
    for (std::size_t i = 0; i < yields_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        ticker_.tick();
        if (clash(yields_[j], yields_[i])) return true;
      }
    }
    return false;
  }

  syntax::Symbols& symbols_;
  task::Bias& bias_;
  base::Ticker ticker_;
  syntax::Signature penalty_{symbols_.name("penalty"), 2};
  syntax::Signature in_head_{symbols_.name("in_head"), 1};
  syntax::Signature in_body_{symbols_.name("in_body"), 1};
  std::vector<Charge> charges_;
  std::vector<Yield> yields_;
};

}  // namespace

bool set_fixed_weights(syntax::Symbols& symbols, task::Bias& bias, const base::Budget& budget) {
  return Recogniser(symbols, bias, budget).run();
}

}  // namespace surmise::formats::las
