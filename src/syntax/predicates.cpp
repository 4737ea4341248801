// One walk over the atoms of a rule serves both questions.
#include "syntax/predicates.hpp"

#include <cstdint>

namespace surmise::syntax {
namespace {

enum class Role : std::uint8_t { defined, monotone, other };

/// A disjunction derives an atom only if the others are false, and a bound counts the atoms that hold for
/// any reason. Either head therefore depends on what other rules derive.
bool reads_its_atoms(const Disjunction& /*head*/) {
  return true;
}

template <class Head>
bool reads_its_atoms(const Head& head) {
  if constexpr (requires { head.guards; }) return !head.guards.empty();
  return false;
}

/// Calls `visit(predicate, role)` for each atom.
template <class Visit>
class Walk {
 public:
  Walk(const Symbols& symbols, Visit visit) : symbols_(symbols), visit_(visit) {}

  void rule(const Rule& rule) const {
    std::visit(
        [this](const auto& head) {
          this->part(head, Role::defined);
          if (reads_its_atoms(head)) this->chosen_atoms(head);
        },
        rule.head);
    for (const BodyItem& item : rule.body) {
      const Role role = std::holds_alternative<Literal>(item) ? Role::monotone : Role::other;
      std::visit([&](const auto& inner) { part(inner, role); }, item);
    }
  }

 private:
  void atom(const Term& term, Role role) const {
    if (term.kind == TermKind::pool) {
      for (const Term& choice : term.arguments) atom(choice, role);
    } else if (term.kind == TermKind::symbol) {
      visit_(symbols_.signature(term.symbol), role);
    } else {
      visit_(Signature{term.name, static_cast<std::uint32_t>(term.arguments.size())}, role);
    }
  }

  void part(const Literal& literal, Role role) const {
    if (const auto* term = std::get_if<Term>(&literal.atom)) {
      atom(*term, literal.sign == Sign::positive ? role : Role::other);
    }
  }
  void part(const Conditional& element, Role role) const {
    part(element.literal, role);
    each(element.condition, Role::other);
  }
  void part(const AggregateElement& element, Role role) const {
    if (element.chosen) part(*element.chosen, role);
    each(element.condition, Role::other);
  }
  void part(const Disjunction& head, Role role) const { each(head.elements, role); }
  void part(const SetAggregate& set, Role role) const { each(set.elements, role); }
  void part(const Aggregate& aggregate, Role role) const { each(aggregate.elements, role); }
  void part(const Penalty& /*head*/, Role /*role*/) const {}
  void part(const Shown& /*head*/, Role /*role*/) const {}

  /// Visits the atoms that the head derives, as read ones.
  template <class Head>
  void chosen_atoms(const Head& head) const {
    if constexpr (requires { head.elements; }) {
      for (const auto& element : head.elements) chosen_atom(element);
    }
  }
  void chosen_atom(const Conditional& element) const { part(element.literal, Role::other); }
  void chosen_atom(const AggregateElement& element) const {
    if (element.chosen) part(*element.chosen, Role::other);
  }

  template <class Part>
  void each(const std::vector<Part>& parts, Role role) const {
    for (const Part& one : parts) part(one, role);
  }

  const Symbols& symbols_;
  Visit visit_;
};

}  // namespace

bool is_constraint(const Rule& rule) {
  const auto* head = std::get_if<Disjunction>(&rule.head);
  return head != nullptr && head->elements.empty();
}

void for_each_defined(const Symbols& symbols, const Rule& rule, const std::function<void(Signature)>& visit) {
  Walk(symbols, [&](Signature predicate, Role role) {
    if (role == Role::defined) visit(predicate);
  }).rule(rule);
}

void for_each_used(const Symbols& symbols, const Rule& rule,
                   const std::function<void(Signature, bool monotone)>& visit) {
  Walk(symbols, [&](Signature predicate, Role role) {
    if (role != Role::defined) visit(predicate, role == Role::monotone);
  }).rule(rule);
}

void add_defined(const Symbols& symbols, const Program& program, std::set<Signature>& predicates) {
  // Facts of one predicate mostly stand together.
  std::optional<Signature> last;
  for (const Symbol fact : program.facts) {
    const Signature predicate = symbols.signature(fact);
    if (predicate != last) predicates.insert(predicate);
    last = predicate;
  }
  for (const Rule& rule : program.rules) {
    for_each_defined(symbols, rule, [&](Signature predicate) { predicates.insert(predicate); });
  }
}

void add_used(const Symbols& symbols, const Program& program, std::set<Signature>& predicates) {
  for (const Rule& rule : program.rules) {
    for_each_used(symbols, rule,
                  [&](Signature predicate, bool /*monotone*/) { predicates.insert(predicate); });
  }
}

std::vector<Rule> definitions_of(const Symbols& symbols, std::vector<Rule> rules,
                                 std::set<Signature> wanted) {
  const auto is_wanted = [&](const Rule& rule) {
    bool defines = false;
    for_each_defined(symbols, rule, [&](Signature head) { defines = defines || wanted.contains(head); });
    return defines;
  };
  for (std::size_t before = 0; before != wanted.size();) {
    before = wanted.size();
    for (const Rule& rule : rules) {
      if (is_wanted(rule))
        for_each_used(symbols, rule, [&](Signature used, bool /*monotone*/) { wanted.insert(used); });
    }
  }
  std::erase_if(rules, [&](const Rule& rule) { return !is_wanted(rule); });
  return rules;
}

Signature complement(Symbols& symbols, Signature predicate) {
  return {symbols.negated(predicate.name), predicate.arity};
}

}  // namespace surmise::syntax
