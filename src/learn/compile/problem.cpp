#include "learn/compile/problem.hpp"

#include <algorithm>
#include <numeric>

#include "learn/compile/equivalent_points.hpp"
#include "learn/compile/skeleton.hpp"

namespace surmise::learn::compile {
namespace {

std::vector<task::ContextId> contexts_of_examples(const task::Task& task) {
  std::vector<bool> seen(task.contexts.size());
  std::vector<task::ContextId> contexts;
  for (const task::Example& example : task.examples) {
    if (!seen[static_cast<std::size_t>(example.context)]) contexts.push_back(example.context);
    seen[static_cast<std::size_t>(example.context)] = true;
  }
  return contexts;
}

bool add_splits(const task::Task& task, const std::vector<task::ContextId>& contexts,
                const Abducibles& abducibles, Skeleton& skeleton, const base::Runtime& runtime) {
  const ground::Grounder grounder(*task.symbols, std::array{&task.background, &abducibles.background},
                                  abducibles.varying, runtime, &task.background_memo);
  skeleton.splits.resize(task.contexts.size());
  std::atomic<bool> fits = true;
  runtime.workers.for_each(contexts.size(), [&](std::size_t i) {
    if (!fits) return;
    const auto context = static_cast<std::size_t>(contexts[i]);
    std::vector<const syntax::Program*> additions{&task.contexts[context]};
    if (!abducibles.contexts.empty()) additions.push_back(&abducibles.contexts[context]);
    skeleton.splits[context] =
        split_at(grounder.ground(additions, runtime), abducibles.source, runtime.budget);
    if (!skeleton.splits[context]) fits = false;
  });
  return fits;
}

/// A point that no head can spell is never derived.
void drop_underivable_points(const Skeleton& skeleton, Problem& problem, const base::Budget& budget) {
  std::vector<Point> replacements(skeleton.points.size());
  for (Point point = 0; point < replacements.size(); ++point) {
    replacements[point] = skeleton.name(point).kind == PointKind::atom ? Conditions::nowhere : point;
  }
  for (const HeadPoints& head : problem.heads) {
    for (const Point point : head.points) replacements[point] = point;
  }
  if (std::ranges::count(replacements, Conditions::nowhere) != 0) {
    problem.conditions.replace_points(replacements, budget);
  }
}

void add_closed_worlds(const Skeleton& skeleton, const Problem& problem, const task::Mode& mode,
                       HeadPoints& head) {
  std::vector<Value> strict;
  for (const ClosedWorld& closed : skeleton.closed_worlds) {
    const std::vector<syntax::Signature>& predicates = problem.task->examples[closed.example].closed;
    if (mode.kind != task::ModeKind::atom ||
        std::ranges::count(predicates, problem.task->symbols->signature(mode.pattern)) == 0) {
      continue;
    }
    if (closed.penalty == task::hard && problem.conditions.effects[closed.point].forbidden) {
      strict.push_back(closed.world);
    } else {
      head.lenient.push_back(closed);
    }
  }
  if (!strict.empty() || !head.lenient.empty())
    head.observed = std::make_unique<join::Table>(head.width, true, head.tuples);
  head.strict = std::make_unique<join::Table>(1, true, std::move(strict));
}

/// Keeps the points that can make a difference, and tabulates those that hurt.
void sort_points(const Conditions& conditions, HeadPoints& head) {
  HeadPoints kept;
  std::vector<Value> forbidden;
  std::vector<Value> harmful;
  for (std::size_t number = 0; number < head.points.size(); ++number) {
    const Effect& effect = conditions.effects[head.points[number]];
    if (effect.harm == 0 && !effect.helps) continue;
    const auto append_to = [&](std::vector<Value>& tuples) {
      tuples.insert(tuples.end(), head.tuple(number).begin(), head.tuple(number).end());
    };
    kept.points.push_back(head.points[number]);
    append_to(kept.tuples);
    if (effect.harm != 0) append_to(effect.forbidden ? forbidden : harmful);
  }
  head.points = std::move(kept.points);
  head.tuples = std::move(kept.tuples);
  head.forbidden = std::make_unique<join::Table>(head.width, true, std::move(forbidden));
  head.harmful = std::make_unique<join::Table>(head.width, true, std::move(harmful));
}

bool can_help(const Problem& problem, const space::Head& head) {
  const HeadPoints& points = problem.heads[head.form];
  for (std::size_t number = 0; number < points.points.size(); ++number) {
    const Effect& effect = problem.conditions.effects[points.points[number]];
    if (effect.helps && !effect.forbidden && is_instance(head, points.tuple(number))) return true;
  }
  return false;
}

void analyse(const Skeleton& skeleton, Problem& problem, const base::Budget& budget) {
  Conditions& conditions = problem.conditions;
  problem.given_gate = conditions.circuit.derived(problem.given_point);
  conditions.analyse(budget);
  std::erase_if(conditions.needs, [&](const std::vector<Point>& need) {
    return std::ranges::any_of(need,
                               [&](Point point) { return skeleton.name(point).kind == PointKind::choice; });
  });
  for (std::uint32_t form = 0; form < problem.heads.size(); ++form) {
    add_closed_worlds(skeleton, problem, problem.grammar->head_mode(form), problem.heads[form]);
    sort_points(conditions, problem.heads[form]);
  }
}

void finish(const Skeleton& skeleton, Problem& problem, const base::Budget& budget) {
  drop_underivable_points(skeleton, problem, budget);
  analyse(skeleton, problem, budget);
  for (const space::Head& head : problem.grammar->heads()) {
    if (can_help(problem, head)) problem.useful_heads.push_back(&head);
  }
  if (const std::vector<Point> like = find_equivalent_points(problem, budget); !like.empty()) {
    problem.conditions.replace_points(like, budget);
    analyse(skeleton, problem, budget);
  }
  std::vector<Value> worlds(problem.worlds);
  std::iota(worlds.begin(), worlds.end(), 0);
  problem.all_worlds = std::make_unique<join::Table>(1, true, std::move(worlds));
  for (const task::ListedRule& rule : problem.task->bias.listed) {
    problem.out_of_reach = std::min(problem.out_of_reach, rule.cost);
  }
}

/// Strays are found by a join and only ever hurt, which rules out a few rare combinations.
bool has_awkward_closed_worlds(const task::Task& task) {
  return std::ranges::any_of(task.examples, [&](const task::Example& example) {
    return !example.closed.empty() && (!example.positive || computes_values(task));
  });
}

/// The price of an unmet need has to outweigh any rule, and still be added up.
bool has_huge_costs(const task::Bias& bias) {
  constexpr Score huge = Score{1} << 20;
  const auto is_huge = [](const task::Mode& mode) { return std::max(mode.cost, mode.negative_cost) >= huge; };
  return std::ranges::any_of(bias.heads, is_huge) || std::ranges::any_of(bias.bodies, is_huge);
}

}  // namespace

std::unique_ptr<Problem> compile_task(const task::Task& task, const base::Runtime& runtime) {
  if (task.bias.heads.empty() || has_awkward_closed_worlds(task) || has_huge_costs(task.bias)) return nullptr;
  const std::vector<task::ContextId> contexts = contexts_of_examples(task);
  const Abducibles abducibles = make_abducibles(task, contexts, runtime.budget);
  if (!abducibles.complete) return nullptr;

  // Open atoms give rise to instances that no hypothesis may have. What goes wrong in the user's own
  // instances is for the evaluator to report.
  base::Warnings unheard;
  Skeleton skeleton;
  try {
    if (!add_splits(task, contexts, abducibles, skeleton, {runtime.budget, runtime.workers, unheard}))
      return nullptr;
  } catch (const base::InputError&) {
    return nullptr;
  }
  auto problem = std::make_unique<Problem>();
  problem->task = &task;
  problem->has_negatives = !std::ranges::all_of(task.examples, &task::Example::positive);
  add_goals(abducibles, skeleton, *problem, runtime.budget);
  if (!add_tables(abducibles, skeleton, *problem, runtime)) return nullptr;
  finish(skeleton, *problem, runtime.budget);
  return problem;
}

bool is_instance(const space::Head& head, std::span<const Value> tuple) {
  if (head.variables.size() + 1 == tuple.size()) return true;
  for (std::size_t i = 1; i < tuple.size(); ++i) {
    for (std::size_t k = 1; k < i; ++k) {
      if (head.arguments[i - 1] == head.arguments[k - 1] && tuple[i] != tuple[k]) return false;
    }
  }
  return true;
}

}  // namespace surmise::learn::compile
