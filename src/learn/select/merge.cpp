// `point_merging` restates a problem with as few points as its candidates can tell apart. "One of these
// points is derived" and "none of them is" each ask about one *group* of points. If the same candidates reach
// two groups, then every selection gives both the same answer, so they become one point. The circuit then
// merges the gates that have become equal, and the penalties of equal goals are added up.
#include "learn/select/merge.hpp"

#include <algorithm>
#include <utility>

namespace surmise::learn::select {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

std::size_t index(Gate gate) {
  return static_cast<std::size_t>(gate);
}

bool is_leaf(GateKind kind) {
  return kind == GateKind::derived || kind == GateKind::underived;
}

/// Whether a gate of kind `whole` takes an input of kind `part` into its group.
bool joins_group(GateKind whole, GateKind part) {
  return part == (whole == GateKind::any ? GateKind::derived : GateKind::underived);
}

class Merger {
 public:
  Merger(const SelectionProblem& problem, std::span<const std::uint32_t> kept, const Control& control,
         const base::Budget& budget)
      : problem_(problem),
        circuit_(*problem.circuit),
        kept_(kept),
        budget_(budget),
        ticker_(budget),
        result_{&control} {}

  Instance run() {
    find_groups();
    partition_groups();
    list_candidates();
    list_goals(rebuild_gates());
    result_.max_cost = problem_.max_cost;
    result_.max_counted = problem_.max_counted;
    return std::move(result_);
  }

 private:
  void find_groups() {
    std::vector<bool> needed(circuit_.size());
    for (const Goal& goal : problem_.goals) needed[index(goal.gate)] = true;
    base::IndexLists groups;
    std::vector<Point> points;
    for (std::size_t i = circuit_.size(); i-- > 0;) {
      if (!needed[i]) continue;
      const auto gate = static_cast<Gate>(i);
      ticker_.tick();
      points.clear();
      if (is_leaf(circuit_.kind(gate))) points.push_back(circuit_.point(gate));
      for (const Gate input : circuit_.inputs(gate)) {
        if (joins_group(circuit_.kind(gate), circuit_.kind(input))) {
          points.push_back(circuit_.point(input));
        } else {
          needed[index(input)] = true;
        }
      }
      gates_.push_back(gate);
      groups.push_back(points);
    }
    groups_of_ = base::transpose(groups, problem_.point_count);
  }

  /// Partition refinement: each candidate splits the classes into the groups it reaches and the rest.
  /// Class 0 is reached by none.
  void partition_groups() {
    struct Class {
      std::uint32_t size;
      std::uint32_t split_by = none;
      std::uint32_t offshoot = 0;
    };
    std::vector<Class> classes = {{none}};
    std::vector<std::uint32_t> unused;
    std::vector<std::uint32_t> last_reached(gates_.size(), none);
    class_of_.assign(gates_.size(), 0);
    const auto new_class = [&] {
      if (unused.empty()) {
        unused.push_back(static_cast<std::uint32_t>(classes.size()));
        classes.push_back({0});
      }
      const std::uint32_t fresh = unused.back();
      unused.pop_back();
      return fresh;
    };
    for (const std::uint32_t candidate : kept_) {
      for_each_group(candidate, [&](std::uint32_t group) {
        if (std::exchange(last_reached[group], candidate) == candidate) return;
        const std::uint32_t old = class_of_[group];
        if (std::exchange(classes[old].split_by, candidate) != candidate) {
          const std::uint32_t fresh = new_class();
          classes[old].offshoot = fresh;
        }
        ++classes[class_of_[group] = classes[old].offshoot].size;
        if (--classes[old].size == 0) unused.push_back(old);
      });
    }
    if (!result_.control->use(Technique::point_merging)) {
      for (std::uint32_t& own : class_of_) own = own == 0 ? 0 : new_class();
    }
    point_of_class_.assign(classes.size(), none);
  }

  template <class Visit>
  void for_each_group(std::uint32_t candidate, Visit visit) {
    const std::span<const Point> points = problem_.candidates[candidate].derives;
    ticker_.tick(1 + static_cast<std::int64_t>(points.size()));
    for (const Point point : points) {
      for (const std::uint32_t group : groups_of_[point]) visit(group);
    }
  }

  /// Gives each class a point, and each candidate the points of the classes that it reaches, by looking at
  /// one group of each class. Groups are in falling order of their gates, so they are numbered from the last.
  void list_candidates() {
    std::vector<Point> spoken_for(gates_.size(), none);
    for (std::size_t group = gates_.size(); group-- > 0;) {
      Point& point = point_of_class_[class_of_[group]];
      if (class_of_[group] != 0 && point == none) {
        point = spoken_for[group] = static_cast<Point>(result_.point_count++);
      }
    }
    std::size_t item_count = 0;
    for (const std::uint32_t candidate : kept_) item_count += problem_.candidates[candidate].derives.size();
    budget_.expect(item_count * sizeof(Point));
    result_.storage.reserve(item_count);
    std::vector<Point> points;
    for (const std::uint32_t candidate : kept_) {
      points.clear();
      for_each_group(candidate, [&](std::uint32_t group) {
        if (spoken_for[group] != none) points.push_back(spoken_for[group]);
      });
      if (!std::ranges::is_sorted(points)) std::ranges::sort(points);
      points.erase(std::unique(points.begin(), points.end()), points.end());
      result_.storage.push_back(points);
    }
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      result_.candidates.push_back(problem_.candidates[kept_[i]]);
      result_.candidates.back().derives = result_.storage[i];
      result_.origins.push_back(kept_[i]);
    }
  }

  std::vector<Gate> rebuild_gates() {
    std::vector<Gate> rebuilt(circuit_.size());
    std::vector<Gate> inputs;
    for (std::size_t group = gates_.size(); group-- > 0;) {
      ticker_.tick();
      const Gate gate = gates_[group];
      const GateKind kind = circuit_.kind(gate);
      const bool positive = kind == GateKind::derived || kind == GateKind::any;
      const Point point = point_of_class_[class_of_[group]];
      const Gate unreached = positive ? Gate::never : Gate::always;
      inputs.assign(1, point == none ? unreached : result_.circuit.derived(point, positive));
      for (const Gate input : circuit_.inputs(gate)) {
        if (!joins_group(kind, circuit_.kind(input))) inputs.push_back(rebuilt[index(input)]);
      }
      rebuilt[index(gate)] = positive ? result_.circuit.any(inputs) : result_.circuit.all(inputs);
    }
    return rebuilt;
  }

  void list_goals(const std::vector<Gate>& rebuilt) {
    const Circuit& circuit = result_.circuit;
    std::vector<bool> hard(circuit.size());
    std::vector<std::int64_t> penalties(circuit.size());
    for (const Goal& goal : problem_.goals) {
      const Gate gate = rebuilt[index(goal.gate)];
      penalties[index(gate)] += goal.penalty;
      if (goal.penalty != 0) continue;
      hard[index(gate)] = true;
      if (circuit.kind(gate) != GateKind::all) continue;
      for (const Gate input : circuit.inputs(gate)) hard[index(input)] = true;
    }
    result_.impossible = hard[index(Gate::never)];
    result_.paid = penalties[index(Gate::never)];
    for (std::size_t i = index(Gate::always) + 1; i < circuit.size(); ++i) {
      const auto gate = static_cast<Gate>(i);
      if (hard[i] ? circuit.kind(gate) != GateKind::all : penalties[i] != 0) {
        result_.goals.push_back({gate, hard[i] ? 0 : penalties[i]});
      }
    }
  }

  const SelectionProblem& problem_;
  const Circuit& circuit_;
  std::span<const std::uint32_t> kept_;
  const base::Budget& budget_;
  base::Ticker ticker_;
  std::vector<Gate> gates_;     ///< by group, in falling order
  base::IndexLists groups_of_;  ///< by point
  std::vector<std::uint32_t> class_of_;
  std::vector<Point> point_of_class_;
  Instance result_;
};

}  // namespace

Instance merge(const SelectionProblem& problem, std::span<const std::uint32_t> kept, const Control& control,
               const base::Budget& budget) {
  return Merger(problem, kept, control, budget).run();
}

}  // namespace surmise::learn::select
