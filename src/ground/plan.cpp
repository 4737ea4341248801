// Greedy join planning. Tests come as early as they can, then the goal with the fewest expected matches.
// Goals that share no unbound variable with the rest, and can change neither the outputs nor the ground
// rule, only need a witness: later steps retreat past them, so they succeed at most once.
#include "ground/plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace surmise::ground {
namespace {

using Kind = Expression::Kind;
using Goals = std::vector<std::uint32_t>;

// Costs are logarithms, to base 2, of the expected number of matches.
constexpr double comparison_cost = -4;
constexpr double lookup_cost = -3;
constexpr double assignment_cost = -2;
constexpr double aggregate_test_cost = -1;
constexpr double aggregate_value_cost = 2;
constexpr double unknown_range_cost = 6;
constexpr double product_penalty = 4;
constexpr int deepest_split = 32;

/// Knows which variables are bound so far, and from that what each goal can do next.
class Binder {
 public:
  struct Option {
    Step::Kind kind;
    std::optional<std::size_t> pattern;  ///< the one term that is matched
  };

  Binder(const Query& query, const syntax::Symbols& symbols)
      : symbols_(symbols), bound_(query.variable_count) {
    for (const Variable variable : query.given) bound_[variable] = true;
  }

  bool is_bound(Variable variable) const { return bound_[variable]; }
  bool is_known(const Expression& term) const {
    return term.kind == Kind::variable ? bound_[term.variable] : are_known(term.arguments);
  }
  bool are_known(const std::vector<Expression>& terms) const {
    return std::ranges::all_of(terms, [&](const Expression& term) { return is_known(term); });
  }

  /// Nothing if the goal must wait for a variable.
  std::optional<Option> option(const Goal& goal) const {
    switch (goal.kind) {
      case Goal::Kind::atom:
        if (are_known(goal.terms)) return Option{Step::Kind::lookup};
        return goal.is_positive_atom() ? std::optional(Option{Step::Kind::search}) : std::nullopt;
      case Goal::Kind::comparison:
        return comparison_option(goal);
      case Goal::Kind::range:
        if (!is_known(goal.terms[1]) || !is_known(goal.terms[2])) return std::nullopt;
        return Option{Step::Kind::range, 0};
      case Goal::Kind::aggregate:
        break;
    }
    return aggregate_option(goal);
  }

  /// Marks the first occurrences of unbound variables, which are bound from then on.
  void bind(Expression& pattern) {
    if (pattern.kind == Kind::variable && !bound_[pattern.variable]) {
      pattern.binds = true;
      bound_[pattern.variable] = true;
    }
    for (Expression& argument : pattern.arguments) {
      bind(argument);
      pattern.binds = pattern.binds || argument.binds;
    }
  }

  std::vector<Expression> take(const Goal& goal, const Option& option) {
    std::vector<Expression> patterns;
    if (option.kind == Step::Kind::search) patterns = goal.terms;
    if (option.pattern) patterns.push_back(goal.terms[*option.pattern]);
    for (Expression& pattern : patterns) bind(pattern);
    return patterns;
  }

  std::optional<std::int64_t> number(const Expression& term) const {
    if (term.kind != Kind::constant || symbols_.kind(term.symbol) != syntax::SymbolKind::number) return {};
    return symbols_.number_of(term.symbol);
  }

 private:
  bool can_match(const Expression& term) const {
    if (term.kind != Kind::operation) {
      return std::ranges::all_of(term.arguments, [&](const Expression& inner) { return can_match(inner); });
    }
    if (is_known(term)) return true;
    if (term.op == syntax::Operator::minus) return can_match(term.arguments[0]);
    const bool scales = term.op == syntax::Operator::multiply;
    if (!scales && term.op != syntax::Operator::add && term.op != syntax::Operator::subtract) return false;
    for (const std::size_t side : {0, 1}) {
      const auto operand = number(term.arguments[side]);
      if (operand && !(scales && *operand == 0)) return can_match(term.arguments[1 - side]);
    }
    return false;
  }

  std::optional<Option> comparison_option(const Goal& goal) const {
    if (are_known(goal.terms)) return Option{Step::Kind::compare};
    if (goal.relation != syntax::Relation::equal) return std::nullopt;
    for (const std::size_t side : {0, 1}) {
      if (is_known(goal.terms[1 - side]) && can_match(goal.terms[side])) {
        return Option{Step::Kind::assign, side};
      }
    }
    return std::nullopt;
  }

  std::optional<Option> aggregate_option(const Goal& goal) const {
    const Aggregate& aggregate = *goal.aggregate;
    if (!std::ranges::all_of(aggregate.globals, [&](Variable global) { return is_bound(global); })) return {};
    Option option{Step::Kind::aggregate};
    for (std::size_t i = 0; i < goal.terms.size(); ++i) {
      if (is_known(goal.terms[i])) continue;
      const bool assigns = goal.sign == syntax::Sign::positive &&
                           aggregate.guards[i] == syntax::Relation::equal && can_match(goal.terms[i]);
      if (!assigns || option.pattern) return std::nullopt;
      option.pattern = i;
    }
    return option;
  }

  const syntax::Symbols& symbols_;
  std::vector<bool> bound_;
};

std::vector<Variable> variables_of(const Goal& goal) {
  std::vector<Variable> variables;
  if (goal.aggregate) variables = goal.aggregate->globals;
  for (const Expression& term : goal.terms) add_variables(term, variables);
  return variables;
}

std::vector<Variable> wanted_variables(const Query& query) {
  std::vector<Variable> variables = query.kept;
  for (const Expression& output : query.outputs) add_variables(output, variables);
  return variables;
}

/// Binds all that the goals can, and returns those that still wait.
std::vector<const Goal*> take_all(const Query& query, Binder& binder, const base::Budget& budget) {
  base::Ticker ticker(budget);
  std::vector<const Goal*> waiting;
  waiting.reserve(query.goals.size());
  for (const Goal& goal : query.goals) waiting.push_back(&goal);
  const auto take = [&](const Goal* goal) {
    ticker.tick();
    const auto option = binder.option(*goal);
    if (option) binder.take(*goal, *option);
    return option.has_value();
  };
  while (std::erase_if(waiting, take) != 0) {
  }
  return waiting;
}

class Planner {
 public:
  Planner(const Query& query, const std::vector<Estimate>& estimates, const syntax::Symbols& symbols,
          const base::Budget& budget)
      : query_(query),
        estimates_(estimates),
        binder_(query, symbols),
        ticker_(budget),
        wanted_(query.variable_count) {
    for (const Goal& goal : query.goals) variables_.push_back(variables_of(goal));
    for (const Variable variable : wanted_variables(query)) wanted_[variable] = true;
  }

  Plan run() && {
    Goals goals(query_.goals.size());
    std::iota(goals.begin(), goals.end(), 0);
    place(std::move(goals), 0);
    return std::move(plan_);
  }

 private:
  struct Choice {
    std::uint32_t goal = 0;
    Binder::Option option{};
    double cost = HUGE_VAL;
  };

  void place(Goals goals, int depth) {
    while (!goals.empty()) {
      const Choice best = cheapest(goals);
      if (best.cost >= 0) {
        if (!head_checked_ && is_head_at_hand()) {
          head_checked_ = true;
          plan_.steps.push_back({.kind = Step::Kind::novel_head, .retreat = plan_.retreat});
        }
        if (depth < deepest_split && place_witnesses(goals, depth)) continue;
      }
      add_step(best);
      std::erase(goals, best.goal);
    }
  }

  /// Computing a head before the body holds might overflow, or make terms that nothing needs.
  bool is_head_at_hand() const {
    return std::ranges::all_of(query_.outputs, [&](const Expression& output) {
      return output.arguments.empty() && binder_.is_known(output);
    });
  }

  /// Places and removes the groups of goals that need only a witness. Returns whether there were any.
  bool place_witnesses(Goals& goals, int depth) {
    std::vector<Goals> groups = independent_groups(goals);
    if (depth > 0 && groups.size() == 1) return false;
    const std::size_t before = goals.size();
    goals.clear();
    for (Goals& group : groups) {
      if (std::ranges::any_of(group, [&](std::uint32_t goal) { return matters(goal); })) {
        goals.insert(goals.end(), group.begin(), group.end());
      } else {
        const std::int32_t retreat = plan_.retreat;
        place(std::move(group), depth + 1);
        plan_.retreat = retreat;
      }
    }
    return goals.size() < before;
  }

  bool matters(std::uint32_t goal) const {
    return estimates_[goal].open || std::ranges::any_of(variables_[goal], [&](Variable variable) {
             return wanted_[variable] && !binder_.is_bound(variable);
           });
  }

  /// Splits the goals where no unbound variable connects them.
  std::vector<Goals> independent_groups(const Goals& goals) const {
    std::vector<std::size_t> leader(goals.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto find = [&](std::size_t i) {
      while (leader[i] != i) i = leader[i] = leader[leader[i]];
      return i;
    };
    std::vector<std::size_t> first_user(query_.variable_count, goals.size());
    for (std::size_t i = 0; i < goals.size(); ++i) {
      for (const Variable variable : variables_[goals[i]]) {
        if (binder_.is_bound(variable)) continue;
        first_user[variable] = std::min(first_user[variable], i);
        const std::size_t other = find(first_user[variable]);
        leader[find(i)] = other;
      }
    }
    std::vector<Goals> groups(goals.size());
    for (std::size_t i = 0; i < goals.size(); ++i) groups[find(i)].push_back(goals[i]);
    std::erase_if(groups, [](const Goals& group) { return group.empty(); });
    return groups;
  }

  Choice cheapest(const Goals& goals) {
    Choice best;
    for (const std::uint32_t goal : goals) {
      ticker_.tick();
      const auto option = binder_.option(query_.goals[goal]);
      if (!option) continue;
      if (const double price = cost(goal, *option); price < best.cost) best = {goal, *option, price};
    }
    return best;
  }

  double cost(std::uint32_t index, const Binder::Option& option) const {
    const Goal& goal = query_.goals[index];
    switch (option.kind) {
      case Step::Kind::search:
        return search_cost(index);
      case Step::Kind::range:
        return range_cost(goal);
      case Step::Kind::aggregate:
        return option.pattern ? aggregate_value_cost : aggregate_test_cost;
      case Step::Kind::assign:
        return assignment_cost;
      case Step::Kind::lookup:
        return lookup_cost;
      default:
        return comparison_cost;
    }
  }

  /// Takes the rows to spread evenly over the arguments, and prefers the goal that binds more.
  double search_cost(std::uint32_t goal) const {
    const std::vector<Variable>& variables = variables_[goal];
    const auto all = static_cast<double>(variables.size());
    const auto free = static_cast<double>(
        std::ranges::count_if(variables, [&](Variable variable) { return !binder_.is_bound(variable); }));
    const double rows = estimates_[goal].magnitude;
    const bool is_product = free == all && rows > 1 && plan_.retreat >= 0;
    return rows * free / all + (is_product ? product_penalty : 0) + 0.5 / free;
  }

  double range_cost(const Goal& goal) const {
    if (binder_.is_known(goal.terms[0])) return comparison_cost;
    const auto low = binder_.number(goal.terms[1]);
    const auto high = binder_.number(goal.terms[2]);
    if (!low || !high) return unknown_range_cost;
    const double size = std::log2(static_cast<double>(std::max<std::int64_t>(*high - *low, 0) + 1));
    return size + 1 + (plan_.retreat >= 0 ? product_penalty : 0);
  }

  void add_step(const Choice& choice) {
    const Goal& goal = query_.goals[choice.goal];
    Step step{.kind = choice.option.kind, .goal = choice.goal, .retreat = plan_.retreat};
    if (step.kind == Step::Kind::assign) step.side = choice.option.pattern == 0U ? 1 : 0;
    if (step.kind == Step::Kind::search) {
      Path path;
      add_key(goal.terms, path, step);
    }
    step.patterns = binder_.take(goal, choice.option);
    if (step.kind != Step::Kind::assign && std::ranges::any_of(step.patterns, &Expression::binds)) {
      plan_.retreat = static_cast<std::int32_t>(plan_.steps.size());
    }
    plan_.steps.push_back(std::move(step));
  }

  void add_key(const std::vector<Expression>& terms, Path& path, Step& step) const {
    for (std::uint32_t i = 0; i < terms.size(); ++i) {
      path.push_back(i);
      if (terms[i].kind == Kind::function) {
        add_key(terms[i].arguments, path, step);
      } else if (binder_.is_known(terms[i])) {
        step.key_paths.push_back(path);
        step.key.push_back(terms[i]);
      }
      path.pop_back();
    }
  }

  const Query& query_;
  const std::vector<Estimate>& estimates_;
  Binder binder_;
  base::Ticker ticker_;
  std::vector<std::vector<Variable>> variables_;  ///< of each goal
  std::vector<bool> wanted_;
  bool head_checked_ = false;
  Plan plan_;
};

}  // namespace

const Plan& PlanCache::plan(const Query& query, const std::vector<Estimate>& estimates,
                            const syntax::Symbols& symbols, const base::Budget& budget) {
  const std::lock_guard lock(mutex_);
  if (const auto found = plans_.find(estimates); found != plans_.end()) return found->second;
  return plans_.emplace(estimates, Planner(query, estimates, symbols, budget).run()).first->second;
}

std::vector<bool> safe_variables(const Query& query, const syntax::Symbols& symbols,
                                 const base::Budget& budget) {
  Binder binder(query, symbols);
  take_all(query, binder, budget);
  std::vector<bool> safe(query.variable_count);
  for (Variable variable = 0; variable < query.variable_count; ++variable)
    safe[variable] = binder.is_bound(variable);
  return safe;
}

std::optional<Variable> find_unsafe(const Query& query, const syntax::Symbols& symbols,
                                    const base::Budget& budget) {
  Binder binder(query, symbols);
  const std::vector<const Goal*> waiting = take_all(query, binder, budget);
  std::vector<Variable> unsafe = wanted_variables(query);
  for (const Goal* goal : waiting) {
    for (const Variable variable : variables_of(*goal)) unsafe.push_back(variable);
  }
  std::erase_if(unsafe, [&](Variable variable) { return binder.is_bound(variable); });
  return unsafe.empty() ? std::nullopt : std::optional(std::ranges::min(unsafe));
}

}  // namespace surmise::ground
