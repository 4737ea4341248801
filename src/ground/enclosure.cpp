// A bound may lie beyond other unsafe variables, as the upper one of `X` does in `1 <= X < Y <= 4`.
#include "ground/enclosure.hpp"

#include <algorithm>
#include <set>

#include "ground/plan.hpp"

namespace surmise::ground {
namespace {

/// Which term of a goal is the greater, if it is a comparison that says so.
std::optional<std::size_t> greater_side(const Goal& goal) {
  if (goal.kind != Goal::Kind::comparison) return std::nullopt;
  if (goal.relation == syntax::Relation::less || goal.relation == syntax::Relation::less_equal) return 1;
  if (goal.relation == syntax::Relation::greater || goal.relation == syntax::Relation::greater_equal)
    return 0;
  return std::nullopt;
}

class BoundFinder {
 public:
  BoundFinder(const Query& query, const syntax::Symbols& symbols, const base::Budget& budget)
      : query_(query), symbols_(symbols), ticker_(budget), safe_(safe_variables(query, symbols, budget)) {}

  std::optional<Goal> range(Variable variable) {
    if (safe_[variable]) return std::nullopt;
    const Expression* low = nearest_bound(variable, false);
    const Expression* high = nearest_bound(variable, true);
    if (!low || !high) return std::nullopt;
    return Goal{.kind = Goal::Kind::range, .terms = {Expression::of(variable), *low, *high}};
  }

 private:
  bool can_bound(const Expression& term) const {
    if (term.kind == Expression::Kind::constant)
      return symbols_.kind(term.symbol) == syntax::SymbolKind::number;
    std::vector<Variable> variables;
    add_variables(term, variables);
    return term.kind != Expression::Kind::function &&
           std::ranges::all_of(variables, [&](Variable variable) { return safe_[variable]; });
  }

  const Expression* nearest_bound(Variable start, bool above) {
    std::set<Variable> reached{start};
    for (std::size_t known = 0; known < reached.size();) {
      known = reached.size();
      for (const Goal& goal : query_.goals) {
        ticker_.tick();
        const std::optional<std::size_t> greater = greater_side(goal);
        if (!greater) continue;
        const Expression& from = goal.terms[above ? 1 - *greater : *greater];
        const Expression& to = goal.terms[above ? *greater : 1 - *greater];
        if (from.kind != Expression::Kind::variable || !reached.contains(from.variable)) continue;
        if (can_bound(to)) return &to;
        if (to.kind == Expression::Kind::variable) reached.insert(to.variable);
      }
    }
    return nullptr;
  }

  const Query& query_;
  const syntax::Symbols& symbols_;
  base::Ticker ticker_;
  std::vector<bool> safe_;
};

}  // namespace

std::optional<Goal> enclosing_range(const Query& query, const syntax::Symbols& symbols,
                                    const base::Budget& budget) {
  BoundFinder finder(query, symbols, budget);
  for (Variable variable = 0; variable < query.variable_count; ++variable) {
    if (std::optional<Goal> range = finder.range(variable)) return range;
  }
  return std::nullopt;
}

}  // namespace surmise::ground
