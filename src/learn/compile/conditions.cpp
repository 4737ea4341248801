// Traces each goal down to its points, and each point up to the goals that it fails.
#include "learn/compile/conditions.hpp"

#include <algorithm>
#include <utility>

namespace surmise::learn::compile {
namespace {

using Rows = std::vector<std::vector<Point>>;

std::size_t at(Gate gate) {
  return static_cast<std::size_t>(gate);
}

/// Splits hard conjunctions, and adds up the penalties on each gate.
std::vector<Score> losses_by_gate(const Circuit& circuit, std::span<const Goal> goals) {
  std::vector<Score> losses(circuit.size());
  for (const Goal& goal : goals) {
    if (goal.penalty != task::hard) {
      losses[at(goal.gate)] = capped_sum(losses[at(goal.gate)], goal.penalty);
    } else if (circuit.kind(goal.gate) == GateKind::all) {
      for (const Gate input : circuit.inputs(goal.gate)) losses[at(input)] = infinity;
    } else {
      losses[at(goal.gate)] = infinity;
    }
  }
  losses[at(Gate::always)] = 0;
  return losses;
}

/// Returns rows that must all be met for the gate to hold. A conjunction has the rows of all its inputs. A
/// disjunction holds through one of its inputs, so the union of one row of each input is a row of its own.
/// Any pairing of their rows is sound; taking them in step pairs the same atom of different worlds.
Rows rows_of(const Circuit& circuit, Gate gate, int depth_left) {
  if (circuit.kind(gate) == GateKind::derived) return {{circuit.point(gate)}};
  if (circuit.kind(gate) == GateKind::underived || depth_left == 0) return {};
  Rows rows;
  std::vector<Rows> alternatives;
  for (const Gate input : circuit.inputs(gate)) {
    Rows own = rows_of(circuit, input, depth_left - 1);
    if (circuit.kind(gate) == GateKind::all) {
      std::ranges::move(own, std::back_inserter(rows));
      continue;
    }
    if (own.empty()) return {};
    rows.resize(std::max(rows.size(), own.size()));
    alternatives.push_back(std::move(own));
  }
  for (std::size_t i = 0; i < rows.size() && !alternatives.empty(); ++i) {
    for (const Rows& own : alternatives) {
      const std::vector<Point>& part = own[i % own.size()];
      rows[i].insert(rows[i].end(), part.begin(), part.end());
    }
    std::ranges::sort(rows[i]);
    rows[i].erase(std::unique(rows[i].begin(), rows[i].end()), rows[i].end());
  }
  return rows;
}

/// Finds the effect of each point by walking down from each goal.
void trace_goals(Conditions& conditions, base::Ticker& ticker) {
  const Circuit& circuit = conditions.circuit;
  std::vector<std::uint32_t> last_goal(circuit.size());
  std::vector<Gate> stack;
  std::uint32_t number = 0;
  for (const Goal& goal : conditions.goals) {
    WeightedRow gain{{}, conditions.losses[at(goal.gate)]};
    ++number;
    for (stack.assign(1, goal.gate); !stack.empty();) {
      ticker.tick();
      const Gate gate = stack.back();
      stack.pop_back();
      if (std::exchange(last_goal[at(gate)], number) == number) continue;
      if (circuit.kind(gate) == GateKind::derived) {
        conditions.effects[circuit.point(gate)].helps = true;
        gain.points.push_back(circuit.point(gate));
      } else if (circuit.kind(gate) == GateKind::underived) {
        Score& harm = conditions.effects[circuit.point(gate)].harm;
        harm = capped_sum(harm, gain.value);
        conditions.absences[circuit.point(gate)] = gate;
      } else {
        stack.insert(stack.end(), circuit.inputs(gate).begin(), circuit.inputs(gate).end());
      }
    }
    if (!gain.points.empty()) conditions.gains.push_back(std::move(gain));
  }

  conditions.readers = base::Lists<Gate>::group(circuit.size(), [&](auto add) {
    for (std::size_t gate = 0; gate < circuit.size(); ++gate) {
      if (last_goal[gate] == 0) continue;
      for (const Gate input : circuit.inputs(static_cast<Gate>(gate)))
        add(at(input), static_cast<Gate>(gate));
    }
  });
}

}  // namespace

void Conditions::analyse(const Control& control, const base::Budget& budget) {
  base::Ticker ticker(budget);
  losses = losses_by_gate(circuit, goals);
  goals.clear();
  for (std::size_t gate = 0; gate < losses.size(); ++gate) {
    if (losses[gate] != 0)
      goals.push_back({static_cast<Gate>(gate), losses[gate] == infinity ? 0 : losses[gate]});
  }
  effects.assign(point_count, {});
  absences.assign(point_count, Gate::never);
  gains.clear();
  trace_goals(*this, ticker);

  Consequences consequences(*this);
  for (Point point = 0; point < point_count; ++point) {
    ticker.tick();
    if (effects[point].harm != infinity) continue;
    consequences.derive(point);
    effects[point].forbidden = consequences.loss() == infinity && control.use(Technique::forbidden_points);
    consequences.reset();
  }

  open_goals.clear();
  rows.clear();
  soft_rows.clear();
  soft = false;
  for (const Goal& goal : goals) {
    ticker.tick();
    if (circuit.kind(goal.gate) == GateKind::underived && effects[circuit.point(goal.gate)].forbidden)
      continue;
    open_goals.push_back(goal);
    soft |= goal.penalty != task::hard;

    Rows own = rows_of(circuit, goal.gate, control.tuning().row_depth);
    if (goal.penalty == task::hard) {
      std::ranges::move(own, std::back_inserter(rows));
    } else if (!own.empty()) {
      soft_rows.push_back({std::move(own.front()), goal.penalty});
    }
  }
}

void Conditions::replace_points(std::span<const Point> replacements, const base::Budget& budget) {
  base::Ticker ticker(budget);
  Circuit rewritten;
  std::vector<Gate> gates(circuit.size());
  std::vector<Gate> inputs;
  for (std::size_t i = 0; i < circuit.size(); ++i) {
    ticker.tick();
    const auto gate = static_cast<Gate>(i);
    const GateKind kind = circuit.kind(gate);
    if (kind == GateKind::derived || kind == GateKind::underived) {
      const Point point = replacements[circuit.point(gate)];
      const bool holds = kind == GateKind::derived;
      gates[i] = point != nowhere ? rewritten.derived(point, holds) : holds ? Gate::never : Gate::always;
    } else {
      inputs.clear();
      for (const Gate input : circuit.inputs(gate)) inputs.push_back(gates[at(input)]);
      gates[i] = kind == GateKind::all ? rewritten.all(inputs) : rewritten.any(inputs);
    }
  }
  for (Goal& goal : goals) goal.gate = gates[at(goal.gate)];
  circuit = std::move(rewritten);
}

Consequences::Consequences(const Conditions& conditions)
    : conditions_(conditions), false_inputs_(conditions.losses.size()) {}

void Consequences::derive(Point point) {
  const Circuit& circuit = conditions_.circuit;
  const auto weaken = [&](Gate gate) {
    const std::uint32_t count = ++false_inputs_[at(gate)];
    if (count == 1) touched_.push_back(gate);
    if (count == (circuit.kind(gate) == GateKind::any ? circuit.inputs(gate).size() : 1))
      falling_.push_back(gate);
  };
  if (conditions_.absences[point] != Gate::never) weaken(conditions_.absences[point]);
  while (!falling_.empty()) {
    const std::size_t gate = at(falling_.back());
    falling_.pop_back();
    loss_ = capped_sum(loss_, conditions_.losses[gate]);
    for (const Gate reader : conditions_.readers[gate]) weaken(reader);
  }
}

void Consequences::reset() {
  for (const Gate gate : touched_) false_inputs_[at(gate)] = 0;
  touched_.clear();
  loss_ = 0;
}

}  // namespace surmise::learn::compile
