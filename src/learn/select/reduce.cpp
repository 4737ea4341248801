// Shrinks a problem without changing its least score, by the usual reductions of set cover (Beasley, 1987).
// Dropping candidates makes more points alike, and dropping goals makes more candidates alike, so the steps
// repeat while they pay.
//
// `unprofitable_candidates`: a candidate is dropped if it costs at least all the penalties that it can save,
// since removing it from a selection then never raises the score. It is dropped too if its cost and the
// penalties that it is sure to cause reach the best score known.
//
// `dominated_candidates`: a candidate is dropped if another can always take its place. The other must cost no
// more, derive all of its points that a goal wants, derive no further point that a goal does not want, and
// count toward the limit on interacting rules only if the first does.
//
// `implied_goals`: if a hard goal asks for point `a`, and every candidate that derives `a` also derives `b`,
// then every solution derives `b`, and the goal of deriving `b` is dropped.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "learn/select/instance.hpp"
#include "learn/select/merge.hpp"
#include "learn/select/supersets.hpp"

namespace surmise::learn::select {
namespace {

using Indices = std::vector<std::uint32_t>;

std::int64_t saturating_sum(std::int64_t a, std::int64_t b) {
  return a > unbounded - b ? unbounded : a + b;
}

/// What a point can do to the goals. A hard goal counts as unbounded.
struct PointValue {
  std::int64_t gain = 0;  ///< at least what is lost if it ceases to be derived
  std::int64_t harm = 0;  ///< sure to be paid if it is derived; no goal counts for two points
  bool unwanted = false;  ///< deriving it may break a goal
};

std::vector<PointValue> point_values(const Instance& instance) {
  const Circuit& circuit = instance.circuit;
  std::vector<PointValue> values(instance.point_count);
  std::vector<std::int64_t> riding(circuit.size());
  const auto is_underived = [&](Gate gate) { return circuit.kind(gate) == GateKind::underived; };
  for (const Goal& goal : instance.goals) {
    const std::int64_t penalty = goal.penalty == 0 ? unbounded : goal.penalty;
    riding[static_cast<std::size_t>(goal.gate)] = penalty;
    const std::span<const Gate> parts = conjuncts(circuit, goal);
    if (const auto leaf = std::ranges::find_if(parts, is_underived); leaf != parts.end()) {
      std::int64_t& harm = values[circuit.point(*leaf)].harm;
      harm = saturating_sum(harm, penalty);
    }
  }
  for (std::size_t i = circuit.size(); i-- > 0;) {
    const auto gate = static_cast<Gate>(i);
    if (riding[i] == 0) continue;
    if (circuit.kind(gate) == GateKind::derived) values[circuit.point(gate)].gain = riding[i];
    if (is_underived(gate)) values[circuit.point(gate)].unwanted = true;
    for (const Gate input : circuit.inputs(gate)) {
      std::int64_t& sum = riding[static_cast<std::size_t>(input)];
      sum = saturating_sum(sum, riding[i]);
    }
  }
  return values;
}

/// The candidates that can save more than they cost, and do not reach `below` by themselves.
Indices worthwhile(const Instance& instance, const std::vector<PointValue>& values, std::int64_t below) {
  Indices kept;
  for (std::uint32_t i = 0; i < instance.candidates.size(); ++i) {
    const Candidate& candidate = instance.candidates[i];
    std::int64_t gain = 0;
    std::int64_t least_score = saturating_sum(instance.paid, candidate.cost);
    for (const Point point : candidate.derives) {
      gain = saturating_sum(gain, values[point].gain);
      least_score = saturating_sum(least_score, values[point].harm);
    }
    const bool fits = candidate.cost <= instance.max_cost && (!candidate.counted || instance.max_counted > 0);
    const bool pays = gain > candidate.cost && least_score < below;
    if (fits && (pays || !instance.control->use(Technique::unprofitable_candidates))) kept.push_back(i);
  }
  return kept;
}

Indices undominated(const Instance& instance, const std::vector<PointValue>& values,
                    const Indices& candidates, const base::Budget& budget) {
  base::IndexLists wanted;
  base::IndexLists unwanted;
  wanted.reserve(instance.storage.item_count());
  Indices good;
  Indices bad;
  for (const std::uint32_t candidate : candidates) {
    good.clear();
    bad.clear();
    for (const Point point : instance.candidates[candidate].derives) {
      if (values[point].gain > 0) good.push_back(point);
      if (values[point].unwanted) bad.push_back(point);
    }
    wanted.push_back(good);
    unwanted.push_back(bad);
  }
  const auto counted = [&](std::uint32_t i) {
    return instance.max_counted != unbounded && instance.candidates[candidates[i]].counted;
  };
  Indices order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t i) {
    return std::tuple(instance.candidates[candidates[i]].cost, ~wanted[i].size(), unwanted[i].size(),
                      counted(i), i);
  });
  Supersets supersets(wanted, instance.point_count, budget);
  Indices kept;
  for (const std::uint32_t i : order) {
    const auto dominates = [&](std::uint32_t other) {
      return (counted(i) || !counted(other)) && std::ranges::includes(unwanted[i], unwanted[other]);
    };
    if (!wanted[i].empty() && supersets.find(i, dominates) &&
        instance.control->use(Technique::dominated_candidates))
      continue;
    supersets.add(i);
    kept.push_back(candidates[i]);
  }
  std::ranges::sort(kept);
  return kept;
}

void drop_implied_goals(Instance& instance, const Indices& candidates, const base::Budget& budget) {
  const Circuit& circuit = instance.circuit;
  const auto is_plain = [&](const Goal& goal) { return circuit.kind(goal.gate) == GateKind::derived; };
  Indices required;
  for (const Goal& goal : instance.goals) {
    if (is_plain(goal) && goal.penalty == 0) required.push_back(circuit.point(goal.gate));
  }
  if (required.size() < 2) return;
  const auto derivers = base::IndexLists::group(instance.point_count, [&](auto add) {
    for (std::uint32_t i = 0; i < candidates.size(); ++i) {
      for (const Point point : instance.candidates[candidates[i]].derives) add(point, i);
    }
  });
  std::ranges::stable_sort(required, std::greater(), [&](Point point) { return derivers[point].size(); });
  Supersets supersets(derivers, candidates.size(), budget);
  std::vector<bool> implied(instance.point_count);
  for (const Point point : required) {
    if (derivers[point].empty()) break;
    supersets.find(point, [&](Point wider) {
      implied[wider] = true;
      return false;
    });
    supersets.add(point);
  }
  std::erase_if(instance.goals, [&](const Goal& goal) {
    return is_plain(goal) && implied[circuit.point(goal.gate)] &&
           instance.control->use(Technique::implied_goals);
  });
}

Instance keep_only(const Instance& instance, const Indices& kept, const base::Budget& budget) {
  Instance result = merge({.circuit = &instance.circuit,
                           .point_count = instance.point_count,
                           .goals = instance.goals,
                           .candidates = instance.candidates,
                           .max_cost = instance.max_cost,
                           .max_counted = instance.max_counted},
                          kept, *instance.control, budget);
  for (std::size_t& origin : result.origins) origin = instance.origins[origin];
  result.paid += instance.paid;
  return result;
}

std::size_t size_of(const Instance& instance) {
  return instance.storage.item_count() + instance.goals.size();
}

}  // namespace

Instance reduce(Instance instance, std::int64_t below, const base::Budget& budget) {
  while (!instance.impossible) {
    const std::size_t size = size_of(instance);
    const std::size_t goal_count = instance.goals.size();
    const std::vector<PointValue> values = point_values(instance);
    const Indices kept = undominated(instance, values, worthwhile(instance, values, below), budget);
    drop_implied_goals(instance, kept, budget);
    if (kept.size() == instance.candidates.size() && instance.goals.size() == goal_count) break;
    instance = keep_only(instance, kept, budget);
    // A round reads the whole instance, so the rounds stay linear only while each removes a fixed part.
    if (size_of(instance) >= size - size / 8) break;
  }
  return instance;
}

}  // namespace surmise::learn::select
