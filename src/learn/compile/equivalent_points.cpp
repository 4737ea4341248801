// Finds the classes of equivalent points by partition refinement.
#include "learn/compile/equivalent_points.hpp"

#include <algorithm>
#include <numeric>

#include "learn/compile/body_writer.hpp"

namespace surmise::learn::compile {
namespace {

/// Classes of points, which each test splits further.
class Partition {
 public:
  explicit Partition(const Problem& problem) : classes_(problem.conditions.point_count) {
    // Points that no head has, such as choices, stay alone.
    std::iota(classes_.begin(), classes_.end(), 1);
    count_ = classes_.size() + 1;
    for (const HeadPoints& head : problem.heads) {
      for (const Point point : head.points) classes_[point] = 0;
    }
  }

  /// Separates the points that pass the test from the rest of their classes.
  template <class Test>
  void split(const HeadPoints& head, Test&& passes) {
    std::vector<std::uint32_t> successors(count_);
    for (std::size_t number = 0; number < head.points.size(); ++number) {
      if (!passes(head.tuple(number))) continue;
      std::uint32_t& own = classes_[head.points[number]];
      if (successors[own] == 0) successors[own] = static_cast<std::uint32_t>(count_++);
      own = successors[own];
    }
  }

  std::vector<Point> representatives() const {
    std::vector<Point> firsts(count_, Conditions::nowhere);
    std::vector<Point> result(classes_.size());
    for (Point point = 0; point < result.size(); ++point) {
      result[point] = firsts[classes_[point]] = std::min(firsts[classes_[point]], point);
    }
    return result;
  }

 private:
  std::vector<std::uint32_t> classes_;
  std::size_t count_;
};

}  // namespace

std::vector<Point> find_equivalent_points(const Problem& problem, const base::Budget& budget) {
  if (problem.conditions.point_count < problem.tuning().least_points_to_merge ||
      problem.learned_predicates != 0 ||
      std::ranges::any_of(problem.heads, [](const HeadPoints& head) { return head.observed != nullptr; })) {
    return {};
  }
  space::Refinements refinements(*problem.grammar, budget);
  std::size_t refinement_count = 0;
  for (const space::Head* head : problem.useful_heads) {
    if (problem.bodies.size() > problem.tuning().most_literals_to_merge) return {};
    const std::vector<space::Refinement>& opened =
        refinements.opened_by(head->variables, head->variables.size());
    refinement_count += opened.size();
    if (refinement_count > problem.tuning().most_literals_to_merge ||
        std::ranges::any_of(opened, &space::Refinement::brings))
      return {};
  }

  if (!problem.control.use(Technique::equivalent_points)) return {};
  Partition partition(problem);
  const BodyWriter writer(problem);
  join::Query query(*problem.grammar, problem.values, problem.control, budget);
  Binding binding{};
  for (const space::Head* head : problem.useful_heads) {
    const HeadPoints& points = problem.heads[head->form];
    partition.split(points, [&](std::span<const Value> tuple) { return is_instance(*head, tuple); });
    for (const space::Refinement& refinement :
         refinements.opened_by(head->variables, head->variables.size())) {
      budget.check();
      const space::Placed literal{refinement.form, refinement.old, refinement.arguments, refinement.arity,
                                  refinement.negated};
      writer.write(query, {&literal, 1}, head->variables, point_variables(*head), Reading::certain);
      query.plan(point_variables(*head));
      partition.split(points, [&](std::span<const Value> tuple) {
        bind_point(*head, tuple, binding);
        return query.exists(binding);
      });
    }
  }
  return partition.representatives();
}

}  // namespace surmise::learn::compile
