// A choice becomes one clause for each element, and a constraint for its bounds. A disjunction is
// shifted: each atom follows from the body if no other does. Sets and conditional literals in a body
// become aggregates. What is global in a rule is translated first, so that the other names are local.
#include "ground/lower.hpp"

#include <algorithm>
#include <utility>

#include "base/growth.hpp"
#include "ground/plan.hpp"

namespace surmise::ground {
namespace {

using syntax::AggregateFunction;
using syntax::Sign;

/// Lowers a rule for one pick from each of its global pools.
class RuleLowering {
 public:
  RuleLowering(const syntax::Rule& rule, const Compilation& compilation, Odometer& pools,
               base::Ticker& ticker)
      : rule_(rule), compilation_(compilation), ticker_(ticker), translator_(compilation), body_{&pools} {}

  void run() {
    std::visit([&](const auto& head) { lower(head); }, rule_.head);
  }

 private:
  /// An aggregate under construction.
  struct Draft {
    Sign sign = Sign::positive;
    Aggregate aggregate;
    std::vector<Expression> bounds;
  };

  /// Calls `visit` with a fresh scope for each pick from the pools that it translates.
  template <class Visit>
  void for_each_local(const Visit& visit) {
    Odometer pools;
    do {
      ticker_.tick(step_cost);
      Scope scope = translator_.nested(body_, pools);
      visit(scope);
    } while (pools.advance());
  }

  Expression number(std::size_t value) const {
    return Expression::of(compilation_.symbols.number(static_cast<std::int32_t>(value)));
  }

  std::vector<Expression> terms(const std::vector<syntax::Term>& written, Scope& scope) {
    std::vector<Expression> result;
    result.reserve(written.size());
    for (const syntax::Term& term : written) result.push_back(translator_.term(term, scope));
    return result;
  }

  // Bodies.

  void lower_body() {
    std::vector<Draft> drafts;
    for (const syntax::BodyItem& item : rule_.body) {
      ticker_.tick();
      if (const auto* literal = std::get_if<syntax::Literal>(&item)) {
        translator_.require(translator_.literal(*literal, body_), body_);
      } else if (const auto* set = std::get_if<syntax::SetAggregate>(&item)) {
        drafts.push_back(start(*set));
      } else if (const auto* aggregate = std::get_if<syntax::Aggregate>(&item)) {
        drafts.push_back(start(*aggregate));
      }
    }
    auto draft = drafts.begin();
    for (const syntax::BodyItem& item : rule_.body) {
      if (const auto* conditional = std::get_if<syntax::Conditional>(&item)) {
        lower_conditional(*conditional);
      } else if (const auto* set = std::get_if<syntax::SetAggregate>(&item)) {
        body_.goals.push_back(complete(*set, std::move(*draft++)));
      } else if (const auto* aggregate = std::get_if<syntax::Aggregate>(&item)) {
        body_.goals.push_back(complete(*aggregate, std::move(*draft++)));
      }
    }
  }

  template <class Written>
  Draft start(const Written& written) {
    Draft draft{written.sign, {.function = AggregateFunction::count, .location = written.location}};
    if constexpr (std::is_same_v<Written, syntax::Aggregate>) draft.aggregate.function = written.function;
    for (const syntax::Guard& guard : written.guards) {
      draft.aggregate.guards.push_back(guard.relation);
      draft.bounds.push_back(translator_.term(guard.term, body_));
    }
    return draft;
  }

  Goal complete(const syntax::Aggregate& written, Draft draft) {
    for (const syntax::AggregateElement& element : written.elements) {
      for_each_local([&](Scope& scope) {
        std::vector<Expression> tuple = terms(element.tuple, scope);
        if (element.chosen) translator_.require(translator_.literal(*element.chosen, scope), scope);
        translator_.require(element.condition, scope);
        draft.aggregate.elements.push_back({translator_.query(scope, std::move(tuple))});
      });
    }
    return finish(std::move(draft));
  }

  Goal complete(const syntax::SetAggregate& written, Draft draft) {
    for (const syntax::Conditional& element : written.elements) {
      for_each_local([&](Scope& scope) {
        const Goal counted = translator_.literal(element.literal, scope);
        translator_.require(counted, scope);
        // Equal literals count once; comparisons count once for each place where they are written.
        const bool is_atom = counted.kind == Goal::Kind::atom;
        std::vector<Expression> tuple = scope.goals.back().terms;
        tuple.push_back(number(is_atom ? counted.predicate : draft.aggregate.elements.size()));
        tuple.push_back(is_atom ? number(static_cast<std::size_t>(counted.sign))
                                : Expression::of(Symbol::supremum));
        translator_.require(element.condition, scope);
        draft.aggregate.elements.push_back({translator_.query(scope, std::move(tuple))});
      });
    }
    return finish(std::move(draft));
  }

  void lower_conditional(const syntax::Conditional& conditional) {
    for_each_local([&](Scope& scope) {
      translator_.require(conditional.condition, scope);
      std::vector<Expression> instance;
      for (const auto& [name, variable] : scope.names) {
        if (variable >= scope.first_local) instance.push_back(Expression::of(variable));
      }
      std::ranges::sort(instance, {}, &Expression::variable);
      Draft draft{.aggregate = {.location = conditional.literal.location}};
      draft.aggregate.elements.push_back({translator_.query(scope, instance)});
      Odometer pools;
      do {
        ticker_.tick(step_cost);
        Scope consequence = scope;
        consequence.pools = &pools;
        translator_.require(translator_.literal(conditional.literal, consequence), consequence);
        draft.aggregate.elements.push_back({translator_.query(consequence, instance), true});
      } while (pools.advance());
      body_.goals.push_back(finish(std::move(draft)));
    });
  }

  Goal finish(Draft draft) const {
    Aggregate& aggregate = draft.aggregate;
    std::size_t width = 0;
    for (const auto& element : aggregate.elements) width = std::max(width, element.query.outputs.size());
    for (Aggregate::Element& element : aggregate.elements) {
      Query& query = element.query;
      const std::size_t length = query.outputs.size();
      query.outputs.resize(width, number(0));
      query.outputs.push_back(number(length));
      aggregate.globals.insert(aggregate.globals.end(), query.given.begin(), query.given.end());
    }
    std::ranges::sort(aggregate.globals);
    aggregate.globals.erase(std::unique(aggregate.globals.begin(), aggregate.globals.end()),
                            aggregate.globals.end());
    return {.kind = Goal::Kind::aggregate,
            .sign = draft.sign,
            .terms = std::move(draft.bounds),
            .aggregate = std::make_shared<const Aggregate>(std::move(aggregate))};
  }

  // Heads.

  void add_clause(RuleKind kind, const Goal& head, const Scope& scope) {
    compilation_.clauses.push_back({kind, head.predicate, translator_.query(scope, head.terms), nullptr,
                                    rule_.external, rule_.location});
  }

  void add_constraint(Goal last) {
    Scope scope = body_;
    translator_.require(std::move(last), scope);
    add_clause(RuleKind::constraint, {}, scope);
  }

  /// The body, and then the goals of `local`.
  Scope within_body(const Scope& local) const {
    Scope scope{.goals = body_.goals};
    scope.goals.insert(scope.goals.end(), local.goals.begin(), local.goals.end());
    return scope;
  }

  /// A condition in the head must not be what makes a global variable safe.
  void check_body() const {
    std::vector<Variable> globals;
    globals.reserve(body_.names.size());
    for (const auto& [name, variable] : body_.names) globals.push_back(variable);
    translator_.query(body_, {}, std::move(globals));
  }

  void lower(const syntax::Literal& literal) {
    Goal head = translator_.literal(literal, body_);
    lower_body();
    if (head.is_positive_atom()) {
      add_clause(RuleKind::normal, head, body_);
    } else {
      add_constraint(negation(std::move(head)));
    }
  }

  void lower(const syntax::Penalty& penalty) {
    Goal head{.predicate = Catalog::penalties};
    for (const syntax::Term* term : {&penalty.weight, &penalty.priority}) {
      head.terms.push_back(integer(translator_.term(*term, body_), term->location));
    }
    head.terms.push_back({.kind = Expression::Kind::function, .arguments = terms(penalty.tuple, body_)});
    lower_body();
    add_clause(RuleKind::normal, head, body_);
  }

  /// `term / 1`, which is undefined for anything but a number.
  Expression integer(Expression term, base::Location location) const {
    return {.kind = Expression::Kind::operation,
            .op = syntax::Operator::divide,
            .arguments = {std::move(term), number(1)},
            .location = location};
  }

  /// The atom of a `#project` gives values to its variables, as one of the body does.
  Goal projection(const syntax::Term& atom) {
    translator_.require(translator_.literal({.atom = atom, .location = atom.location}, body_), body_);
    const Goal& goal = body_.goals.back();
    return {.predicate = Catalog::projected_atoms,
            .terms = {number(goal.predicate), {.kind = Expression::Kind::function, .arguments = goal.terms}}};
  }

  void lower(const syntax::Shown& shown) {
    if (shown.directive == syntax::Shown::Directive::heuristic) {
      return compilation_.runtime.warnings.add(
          rule_.location,
          "#heuristic is ignored: it changes no answer set, only the order in which they come");
    }
    const Goal head =
        shown.directive == syntax::Shown::Directive::project
            ? projection(shown.term)
            : Goal{.predicate = Catalog::shown_terms, .terms = {translator_.term(shown.term, body_)}};
    lower_body();
    add_clause(RuleKind::normal, head, body_);
  }

  static const syntax::Literal& chosen(const syntax::Conditional& element) { return element.literal; }
  static const syntax::Literal& chosen(const syntax::AggregateElement& element) {
    return element.chosen.value();  // NOLINT(bugprone-unchecked-optional-access): always there in a head
  }

  /// An element whose tuple is undefined, or cannot be summed, offers no choice.
  void require_tuple(AggregateFunction function, const syntax::AggregateElement& element, Scope& scope) {
    std::vector<Expression> tuple = terms(element.tuple, scope);
    if (function == AggregateFunction::sum || function == AggregateFunction::sum_plus) {
      tuple.front() = integer(std::move(tuple.front()), element.tuple.front().location);
    }
    translator_.hoist_operations(tuple, scope);
  }

  template <class Choice>
  void lower(const Choice& choice) {
    Draft bounds = start(choice);
    translator_.hoist_operations(bounds.bounds, body_);
    lower_body();
    check_body();
    for (const auto& element : choice.elements) {
      for_each_local([&](Scope& scope) {
        if constexpr (std::is_same_v<Choice, syntax::Aggregate>) {
          if (element.tuple.empty() && choice.function != AggregateFunction::count) return;
          require_tuple(choice.function, element, scope);
        }
        const Goal head = translator_.literal(chosen(element), scope);
        translator_.require(element.condition, scope);
        if (head.is_positive_atom()) add_clause(RuleKind::choice, head, within_body(scope));
      });
    }
    if (!choice.guards.empty()) add_constraint(negation(complete(choice, std::move(bounds))));
  }

  void lower(const syntax::Disjunction& disjunction) {
    for (const syntax::Conditional& element : disjunction.elements) {
      if (!element.condition.empty()) continue;
      plain_disjuncts_.push_back(translator_.literal(element.literal, body_));
      translator_.hoist_operations(plain_disjuncts_.back().terms, body_);
    }
    lower_body();
    if (disjunction.elements.empty()) return add_clause(RuleKind::constraint, {}, body_);
    check_body();
    if (Goal none = no_disjunct(disjunction, false); !none.aggregate->elements.empty()) {
      body_.goals.push_back(std::move(none));
    }
    std::vector<Variable> instance;
    for (const Goal& goal : body_.goals) {
      for (const Expression& term : goal.terms) add_variables(term, instance);
    }
    const auto whole = std::make_shared<DisjunctiveRule>();
    whole->body = translator_.query(body_, {}, instance);
    for_each_disjunct(disjunction, [&](const Goal& head, const Scope& local) {
      if (!head.is_positive_atom()) return;
      std::vector<Variable> in_atom;
      for (const Expression& term : head.terms) add_variables(term, in_atom);
      whole->disjuncts.push_back({head.predicate, translator_.query(local, head.terms, std::move(in_atom))});
      Scope scope = within_body(local);
      scope.goals.push_back(no_disjunct(disjunction, true, &head));
      compilation_.clauses.push_back(
          {RuleKind::normal, head.predicate, translator_.query(scope, head.terms, instance), whole});
    });
    const auto is_atom = [](const syntax::Conditional& element) {
      return element.condition.empty() && element.literal.sign == Sign::positive &&
             std::holds_alternative<syntax::Term>(element.literal.atom);
    };
    if (std::ranges::none_of(disjunction.elements, is_atom)) add_constraint(no_disjunct(disjunction, true));
  }

  template <class Visit>
  void for_each_disjunct(const syntax::Disjunction& disjunction, const Visit& visit) {
    for (const Goal& disjunct : plain_disjuncts_) {
      for_each_local([&](Scope& scope) { visit(disjunct, scope); });
    }
    for (const syntax::Conditional& element : disjunction.elements) {
      if (element.condition.empty()) continue;
      for_each_local([&](Scope& scope) {
        translator_.require(element.condition, scope);
        Odometer own_pools;
        scope.pools = &own_pools;
        const std::size_t goals = scope.goals.size();
        const Goal disjunct = translator_.literal(element.literal, scope);
        if (own_pools.advance() || scope.goals.size() != goals) {
          throw base::InputError(element.literal.location,
                                 "a pool or interval before the condition of a disjunct is not supported");
        }
        visit(disjunct, scope);
      });
    }
  }

  /// Holds if none of the disjuncts that are atoms does, or none of the rest. Leaves the atom `except` aside.
  Goal no_disjunct(const syntax::Disjunction& disjunction, bool of_atoms, const Goal* except = nullptr) {
    Draft draft{Sign::negative,
                {.function = AggregateFunction::count, .guards = {syntax::Relation::greater}},
                {number(0)}};
    const auto as_tuple = [](const Goal& atom) {
      return Expression{.kind = Expression::Kind::function, .arguments = atom.terms};
    };
    for_each_disjunct(disjunction, [&](const Goal& other, Scope& scope) {
      if (&other == except || other.is_positive_atom() != of_atoms) return;
      if (except && other.predicate == except->predicate) {
        scope.goals.push_back(
            comparison_goal(as_tuple(other), syntax::Relation::not_equal, as_tuple(*except)));
      }
      translator_.require(other, scope);
      draft.aggregate.elements.push_back({translator_.query(scope, {})});
    });
    return finish(std::move(draft));
  }

  /// Translating an element takes about as long as this many steps of a join.
  static constexpr std::int64_t step_cost = 64;

  const syntax::Rule& rule_;
  const Compilation& compilation_;
  base::Ticker& ticker_;
  Translator translator_;
  Scope body_;
  std::vector<Goal> plain_disjuncts_;  ///< those without a condition, whose variables are global
};

}  // namespace

void lower(const syntax::Rule& rule, const Compilation& compilation) {
  base::Ticker ticker(compilation.runtime.budget);
  Odometer pools;
  do {
    compilation.runtime.budget.check();
    base::make_room(compilation.clauses, 1, compilation.runtime.budget);
    RuleLowering(rule, compilation, pools, ticker).run();
  } while (pools.advance());
}

void forbid_contradictions(const Compilation& compilation) {
  const Catalog& catalog = compilation.catalog;
  base::Ticker ticker(compilation.runtime.budget);
  for (Predicate predicate = catalog.first(); predicate < catalog.size(); ++predicate) {
    ticker.tick();
    const auto signature = catalog.signature(predicate);
    if (!signature) continue;
    const auto opposite = catalog.find({compilation.symbols.negated(signature->name), signature->arity});
    if (!opposite || *opposite > predicate) continue;
    std::vector<Expression> terms;
    for (Variable variable = 0; variable < signature->arity; ++variable)
      terms.push_back(Expression::of(variable));
    Query body{.goals = {{.predicate = predicate, .terms = terms}, {.predicate = *opposite, .terms = terms}},
               .variable_count = signature->arity,
               .plans = std::make_shared<PlanCache>()};
    compilation.clauses.push_back({.kind = RuleKind::constraint, .body = std::move(body)});
  }
}

}  // namespace surmise::ground
