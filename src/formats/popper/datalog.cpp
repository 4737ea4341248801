// A clause is read from left to right, as Prolog runs it when no argument of its head is bound. If every test
// then finds its variables bound, a call with more arguments bound only selects among the same answers.
// Under `Reading::bottom_up`, a variable counts as bound if any goal of the body can bind it.
#include "formats/popper/datalog.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "formats/popper/arithmetic.hpp"
#include "formats/popper/tests.hpp"
#include "prolog/goals.hpp"
#include "syntax/parse.hpp"
#include "syntax/terms.hpp"

namespace surmise::formats::popper {
namespace {

using prolog::TermView;

class ClauseReader {
 public:
  ClauseReader(syntax::Symbols& symbols, const prolog::Program& program, const prolog::Rule& rule,
               const std::function<bool(syntax::Signature)>& is_built_in, Reading reading)
      : symbols_(symbols),
        program_(program),
        rule_(rule),
        is_built_in_(is_built_in),
        is_bottom_up_(reading == Reading::bottom_up),
        is_bound_(rule.term.variables) {}

  /// Leaves aside what the clause calls, which it appends to `callees`.
  Nature read(std::vector<syntax::Signature>& callees, std::vector<syntax::Rule>& rules) {
    const TermView head = rule_.head(symbols_);
    const std::optional<TermView> body = rule_.body(symbols_);
    const std::vector<TermView> goals = body ? prolog::operands(*body, ",") : std::vector<TermView>();
    if (!goals.empty() && (goals.front().is("false", 0) || goals.front().is("fail", 0)))
      return Nature::datalog;
    occurrences_.resize(is_bound_.size());
    for (const std::uint32_t variable : variables_of(rule_.term.view(symbols_))) ++occurrences_[variable];
    if (is_bottom_up_) bind_in_any_order(goals);
    for (const TermView goal : goals) {
      if (nature_ != Nature::computed) add_goal(goal, syntax::Sign::positive, callees);
    }
    if (!is_bound(head)) return Nature::computed;
    for (std::uint32_t i = 0; i < head.functor().arity; ++i) {
      if (builds_a_term(head.argument(i)) && !is_bottom_up_) demote(Nature::relation);
    }
    if (nature_ != Nature::datalog) return nature_;
    syntax::Literal atom = syntax::atom_literal(term_of(head, 0));
    if (nature_ == Nature::datalog) rules.push_back({std::move(atom), std::move(body_), rule_.location});
    return nature_;
  }

 private:
  void demote(Nature nature) { nature_ = std::max(nature_, nature); }

  /// Bottom-up, a recursion through such a term would have no end.
  static bool builds_a_term(TermView term) { return !term.is_variable() && !term.is_symbol(); }

  bool is_bound(TermView term) const {
    return std::ranges::all_of(variables_of(term),
                               [&](std::uint32_t variable) { return is_bound_[variable]; });
  }

  void bind(TermView term) {
    for (const std::uint32_t variable : variables_of(term)) is_bound_[variable] = true;
  }

  void bind_in_any_order(const std::vector<TermView>& goals) {
    for (std::vector<bool> before; before != is_bound_;) {
      before = is_bound_;
      for (const TermView goal : goals) {
        const bool is_own = goal.is_callable() && program_.find(goal.functor()) != nullptr;
        const bool is_equation = goal.is("=", 2);
        if (is_own || ((is_equation || goal.is("is", 2)) && is_bound(goal.argument(1))) ||
            (is_equation && is_bound(goal.argument(0))))
          bind(goal);
      }
    }
  }

  /// `_name` is a constant in ASP, so it gets a spelling that no Prolog variable has.
  syntax::Term term_of(TermView term, int depth) {
    if (term.is_symbol()) return syntax::symbol_term(term.symbol(), rule_.location);
    if (term.is_variable()) {
      const std::string& name = rule_.variable_names[term.variable()];
      if (name == "_" || !is_bound_[term.variable()])
        return {.kind = syntax::TermKind::anonymous, .location = rule_.location};
      return syntax::variable_term(symbols_.name(name.starts_with('_') ? "V'" + name : name), rule_.location);
    }
    if (depth >= syntax::nesting_limit) demote(Nature::relation);
    std::vector<syntax::Term> arguments;
    for (std::uint32_t i = 0; i < term.functor().arity && nature_ == Nature::datalog; ++i)
      arguments.push_back(term_of(term.argument(i), depth + 1));
    return syntax::function_term(symbols_, term.functor().name, std::move(arguments), rule_.location);
  }

  syntax::Term value_of(TermView expression) {
    std::optional<syntax::Term> value =
        integer_expression(symbols_, expression, [&](TermView leaf) { return term_of(leaf, 0); });
    if (!value) demote(Nature::relation);
    return value ? std::move(*value) : syntax::Term{};
  }

  void add_comparison(syntax::Sign sign, syntax::Term left, syntax::Relation relation, syntax::Term right) {
    body_.emplace_back(syntax::Literal{sign, syntax::Comparison{std::move(left), relation, std::move(right)},
                                       rule_.location});
  }

  void add_goal(TermView goal, syntax::Sign sign, std::vector<syntax::Signature>& callees) {
    const bool is_positive = sign == syntax::Sign::positive;
    if (!goal.is_callable()) return demote(Nature::computed);
    const syntax::Signature predicate = goal.functor();
    if (program_.find(predicate) == nullptr) {
      if (is_positive && prolog::is_negation(goal))
        return add_goal(goal.argument(0), syntax::Sign::negative, callees);
      if (add_built_in(goal, sign)) return;
      if (is_built_in_(predicate)) return demote(Nature::computed);
    }
    callees.push_back(predicate);
    if (is_positive) bind(goal);
    // Under negation, a variable that stands nowhere else means "for no value".
    for (std::uint32_t i = 0; i < predicate.arity; ++i) {
      const TermView argument = goal.argument(i);
      if (!is_bound(argument) && !(argument.is_variable() && occurrences_[argument.variable()] == 1))
        demote(Nature::computed);
    }
    body_.emplace_back(syntax::Literal{sign, term_of(goal, 0), rule_.location});
  }

  /// Returns false if the goal is none of those that a relation may have.
  bool add_built_in(TermView goal, syntax::Sign sign) {
    const bool is_positive = sign == syntax::Sign::positive;
    if (goal.is("true", 0) || goal.is("false", 0) || goal.is("fail", 0)) {
      body_.emplace_back(syntax::Literal{sign, goal.is("true", 0), rule_.location});
      return true;
    }
    if (goal.is("is", 2)) {
      if (!is_bound(is_positive ? goal.argument(1) : goal)) demote(Nature::computed);
      if (!is_bottom_up_) demote(Nature::relation);
      bind(goal);
      if (is_bottom_up_)
        add_comparison(sign, term_of(goal.argument(0), 0), syntax::Relation::equal,
                       value_of(goal.argument(1)));
      return true;
    }
    if (goal.is("=", 2)) {
      if (!is_bound(goal) && !(is_positive && (is_bound(goal.argument(0)) || is_bound(goal.argument(1)))))
        demote(Nature::computed);
      if ((builds_a_term(goal.argument(0)) || builds_a_term(goal.argument(1))) && !is_bottom_up_)
        demote(Nature::relation);
      bind(goal);
      add_comparison(sign, term_of(goal.argument(0), 0), syntax::Relation::equal,
                     term_of(goal.argument(1), 0));
      return true;
    }
    const BuiltInTest* test = built_in_test(goal);
    if (test != nullptr) add_test(goal, sign, *test);
    return test != nullptr;
  }

  void add_test(TermView goal, syntax::Sign sign, const BuiltInTest& test) {
    using Kind = BuiltInTest::Kind;
    if (!is_bound(goal)) return demote(Nature::computed);
    if (test.kind == Kind::type || (test.kind != Kind::identity && !is_bottom_up_))
      return demote(Nature::finite);
    const auto side = [&](std::uint32_t position) {
      return test.kind == Kind::arithmetic ? value_of(goal.argument(position))
                                           : term_of(goal.argument(position), 0);
    };
    add_comparison(sign, side(0), test.relation, side(1));
  }

  syntax::Symbols& symbols_;
  const prolog::Program& program_;
  const prolog::Rule& rule_;
  const std::function<bool(syntax::Signature)>& is_built_in_;
  bool is_bottom_up_;
  std::vector<bool> is_bound_;
  std::vector<std::uint32_t> occurrences_;
  std::vector<syntax::BodyItem> body_;
  Nature nature_ = Nature::datalog;
};

}  // namespace

syntax::Rule empty_definition(syntax::Symbols& symbols, syntax::Signature predicate,
                              base::Location location) {
  const std::vector<syntax::Symbol> arguments(predicate.arity, syntax::Symbol::infimum);
  return {syntax::atom_literal(syntax::symbol_term(symbols.function(predicate.name, arguments), location)),
          {syntax::Literal{syntax::Sign::positive, false, location}},
          location};
}

DatalogPart::DatalogPart(syntax::Symbols& symbols, const prolog::Program& program,
                         const std::function<bool(syntax::Signature)>& is_built_in, Reading reading,
                         const base::Budget& budget)
    : program_(program), natures_(program.definitions.size()), rules_(natures_.size()) {
  base::Ticker ticker(budget);
  std::vector<std::vector<std::size_t>> callers(natures_.size());
  std::vector<std::size_t> changed;
  for (std::size_t index = 0; index < natures_.size(); ++index) {
    const prolog::Definition& definition = program.definitions[index];
    std::vector<syntax::Signature> callees;
    for (const prolog::Rule& rule : definition.rules) {
      ticker.tick(std::ssize(rule.term.cells) + 1);
      natures_[index] =
          std::max(natures_[index],
                   ClauseReader(symbols, program, rule, is_built_in, reading).read(callees, rules_[index]));
    }
    if (definition.facts.empty() && rules_[index].empty() &&
        (definition.is_dynamic || !definition.rules.empty()))
      rules_[index].push_back(empty_definition(symbols, definition.predicate, definition.location));
    for (const syntax::Signature callee : callees) {
      if (const auto found = program.positions.find(callee); found != program.positions.end())
        callers[found->second].push_back(index);
    }
    changed.push_back(index);
  }
  while (!changed.empty()) {
    const std::size_t callee = changed.back();
    changed.pop_back();
    for (const std::size_t caller : callers[callee]) {
      if (natures_[caller] < natures_[callee]) changed.push_back(caller);
      natures_[caller] = std::max(natures_[caller], natures_[callee]);
    }
  }
}

syntax::Program DatalogPart::take() {
  syntax::Program datalog;
  for (std::size_t index = 0; index < natures_.size(); ++index) {
    if (natures_[index] != Nature::datalog) continue;
    for (const prolog::Fact& fact : program_.definitions[index].facts) datalog.facts.push_back(fact.atom);
    std::ranges::move(rules_[index], std::back_inserter(datalog.rules));
  }
  return datalog;
}

}  // namespace surmise::formats::popper
