// Selection as an optimisation problem for the solver: an atom for each candidate, point and gate.
#include <algorithm>

#include "learn/select/instance.hpp"
#include "solve/solve.hpp"

namespace surmise::learn::select {
namespace {

using ground::Atom;
using ground::Literal;
using ground::RuleKind;

/// Returns the literal of each gate. Candidates are the first atoms, and points the next.
std::vector<Literal> define_gates(const Instance& instance, ground::Program& program) {
  const Circuit& circuit = instance.circuit;
  const auto atom_of = [&](Point point) { return static_cast<Atom>(instance.candidates.size() + point); };
  program.atom_count = static_cast<std::uint32_t>(instance.candidates.size() + instance.point_count);
  for (std::uint32_t i = 0; i < instance.candidates.size(); ++i) {
    program.add_rule(RuleKind::choice, Atom{i}, {});
    const Literal chosen(Atom{i});
    for (const Point point : instance.candidates[i].derives) {
      program.add_rule(RuleKind::normal, atom_of(point), {&chosen, 1});
    }
  }
  std::vector<Literal> literals;
  std::vector<Literal> body;
  for (std::size_t i = 0; i < circuit.size(); ++i) {
    const auto gate = static_cast<Gate>(i);
    const GateKind kind = circuit.kind(gate);
    if (kind == GateKind::derived || kind == GateKind::underived) {
      literals.emplace_back(atom_of(circuit.point(gate)), kind == GateKind::underived);
      continue;
    }
    // An `any` fails if all its inputs do.
    body.clear();
    for (const Gate input : circuit.inputs(gate)) {
      const Literal literal = literals[static_cast<std::size_t>(input)];
      body.push_back(kind == GateKind::all ? literal : ~literal);
    }
    literals.emplace_back(program.add_atom(), kind == GateKind::any);
    program.add_rule(RuleKind::normal, literals.back().atom(), body);
  }
  return literals;
}

void limit(ground::Program& program, std::vector<ground::WeightedLiteral> weights, std::int64_t most) {
  if (most == unbounded) return;
  const Literal exceeded(program.add_atom());
  program.weight_rules.push_back({exceeded.atom(), most + 1, std::move(weights)});
  program.add_rule(RuleKind::constraint, {}, {&exceeded, 1});
}

ground::Program encode(const Instance& instance) {
  ground::Program program;
  const std::vector<Literal> gates = define_gates(instance, program);
  for (const Goal& goal : instance.goals) {
    const Literal failed = ~gates[static_cast<std::size_t>(goal.gate)];
    if (goal.penalty == 0) {
      program.add_rule(RuleKind::constraint, {}, {&failed, 1});
    } else {
      program.costs.push_back({failed, goal.penalty});
    }
  }
  program.costs.push_back({gates[static_cast<std::size_t>(Gate::always)], instance.paid});
  std::vector<ground::WeightedLiteral> costs;
  std::vector<ground::WeightedLiteral> counted;
  for (std::uint32_t i = 0; i < instance.candidates.size(); ++i) {
    const Candidate& candidate = instance.candidates[i];
    const Literal chosen(Atom{i});
    program.costs.push_back({chosen, candidate.cost});
    if (candidate.cost > 0) costs.push_back({chosen, candidate.cost});
    if (candidate.counted) counted.push_back({chosen, 1});
  }
  limit(program, std::move(costs), instance.max_cost);
  limit(program, std::move(counted), instance.max_counted);
  return program;
}

}  // namespace

bool solve_maxsat(const Instance& instance, BestSelection& best, std::int64_t effort,
                  const base::Runtime& runtime) {
  solve::OptimizeOptions options;
  options.below = best.upper();
  options.effort = std::min(effort, best.effort);
  options.on_better = [&](const solve::Model& model) {
    std::vector<std::uint32_t> chosen;
    for (std::uint32_t i = 0; i < instance.candidates.size(); ++i) {
      if (model.atoms[i]) chosen.push_back(i);
    }
    best.offer(instance, chosen, model.costs[0]);
  };
  best.effort -= *options.effort;
  return solve::optimize(encode(instance), options, runtime).proved;
}

}  // namespace surmise::learn::select
