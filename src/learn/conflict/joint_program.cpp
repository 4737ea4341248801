// States the costs and the limits once, and ties each embedded program to its condition.
#include "learn/conflict/joint_program.hpp"

#include <map>

#include "learn/conflict/embedding.hpp"
#include "solve/comparison.hpp"

namespace surmise::learn::conflict {
namespace {

void forbid_more_than(ground::Program& program, Score most, std::vector<ground::WeightedLiteral> terms) {
  const Atom exceeded = program.add_atom();
  program.weight_rules.push_back({exceeded, most + 1, std::move(terms)});
  forbid(program, Literal(exceeded));
}

}  // namespace

JointProgram::JointProgram(const task::Task& task, std::span<const CandidateRule> candidates,
                           const base::Budget& budget)
    : budget_(budget) {
  program_.costs.push_back({~truth(), 1});  // so that a model always has a cost
  for (const CandidateRule& candidate : candidates) {
    switches_.push_back(add_choice());
    if (candidate.rule.cost > 0) program_.costs.push_back({switches_.back(), candidate.rule.cost});
  }
  for (const task::Example& example : task.examples) covered_.push_back(add_claim(example.penalty));
  for (const task::Ordering& ordering : task.orderings) met_.push_back(add_claim(ordering.penalty));
  limit_hypothesis(candidates, task.bias);
}

/// A literal that must hold, or that may fail for the penalty.
Literal JointProgram::add_claim(Score penalty) {
  if (penalty == task::hard) return truth();
  program_.costs.push_back({add_choice(), penalty});
  return ~program_.costs.back().literal;
}

void JointProgram::limit_hypothesis(std::span<const CandidateRule> candidates, const task::Bias& bias) {
  std::vector<ground::WeightedLiteral> costs;
  std::vector<ground::WeightedLiteral> interacting;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (candidates[index].rule.cost > 0) costs.push_back({switches_[index], candidates[index].rule.cost});
    if (candidates[index].interacts) interacting.push_back({switches_[index], 1});
  }
  if (bias.max_cost) forbid_more_than(program_, *bias.max_cost, std::move(costs));
  if (bias.max_interacting_rules != task::unlimited)
    forbid_more_than(program_, bias.max_interacting_rules, std::move(interacting));
  if (bias.one_signature_per_invented) limit_signatures(candidates);
}

void JointProgram::limit_signatures(std::span<const CandidateRule> candidates) {
  std::map<InventedUse, std::vector<Literal>> users;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    for (const InventedUse& use : candidates[index].invented) users[use].push_back(switches_[index]);
  }
  std::map<int, std::vector<ground::WeightedLiteral>> signatures;
  for (auto& [use, switches] : users) signatures[use.first].push_back({gates_.any_of(switches), 1});
  for (auto& [invented, uses] : signatures) forbid_more_than(program_, 1, std::move(uses));
}

Choice JointProgram::choice_in(const solve::Model& model) const {
  Choice choice;
  for (std::uint32_t index = 0; index < switches_.size(); ++index) {
    if (model.holds(switches_[index])) choice.push_back(index);
  }
  return choice;
}

/// Returns the costs of the answer set.
std::vector<ground::Cost> JointProgram::add_answer_set(Literal condition, const SwitchedProgram& program) {
  Embedding copy = embed(program, switches_, condition, gates_, program_, budget_);
  std::vector<Literal> body;
  base::Ticker ticker(budget_);
  for (std::size_t index = 0; index < copy.violations.size(); ++index) {
    ticker.tick();
    body.assign(copy.violations[index].begin(), copy.violations[index].end());
    body.push_back(condition);
    gates_.forbid_all(body);
  }
  return std::move(copy.costs);
}

/// Appends a literal for each constraint of the stratified program, and returns the costs of its one model.
std::vector<ground::Cost> JointProgram::add_violations(const SwitchedProgram& program,
                                                       std::vector<Literal>& violations) {
  Embedding copy = embed(program, switches_, truth(), gates_, program_, budget_);
  std::vector<Literal> body;
  base::Ticker ticker(budget_);
  for (std::size_t index = 0; index < copy.violations.size(); ++index) {
    ticker.tick();
    body.assign(copy.violations[index].begin(), copy.violations[index].end());
    violations.push_back(gates_.all_of(body));
  }
  return std::move(copy.costs);
}

void JointProgram::require_answer_set(Literal condition, const SwitchedProgram& program) {
  for (const ground::Cost& cost : add_answer_set(condition, program)) program_.costs.push_back(cost);
}

void JointProgram::require_violation(Literal condition, const SwitchedProgram& program) {
  std::vector<Literal> options;
  add_violations(program, options);
  require_any(condition, std::move(options));
}

void JointProgram::require_pair(Literal condition, const SwitchedProgram& left, syntax::Relation relation,
                                const SwitchedProgram& right) {
  const std::vector<ground::Cost> left_costs = add_answer_set(condition, left);
  const std::vector<ground::Cost> right_costs = add_answer_set(condition, right);
  require_any(condition, {solve::add_comparison(program_, truth(), left_costs, relation, right_costs)});
}

void JointProgram::require_violation_or(Literal condition, const SwitchedProgram& left,
                                        syntax::Relation relation, const SwitchedProgram& right) {
  std::vector<Literal> options;
  const std::vector<ground::Cost> left_costs = add_violations(left, options);
  const std::vector<ground::Cost> right_costs = add_violations(right, options);
  options.push_back(solve::add_comparison(program_, truth(), left_costs, relation, right_costs));
  require_any(condition, std::move(options));
}

void JointProgram::require_any(Literal condition, std::vector<Literal> options) {
  for (Literal& option : options) option = ~option;
  options.push_back(condition);
  gates_.forbid_all(options);
}

Literal JointProgram::add_choice() {
  const Atom atom = program_.add_atom();
  program_.add_rule(RuleKind::choice, atom, {});
  return Literal(atom);
}

}  // namespace surmise::learn::conflict
