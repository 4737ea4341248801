// The steps of compilation: abducibles, splitting, goals, tables, and then the analysis of the points.
//
// `useful_heads`: plain rules and target rules are sought only for heads that can derive a point that helps.
// No body reads such a rule's atoms except through the circuit, so removing a rule that helps no goal never
// raises the score. A forbidden point does not count as helping, unless it is contested.
#include "learn/compile/compile.hpp"

#include <algorithm>
#include <numeric>

#include "learn/compile/equivalent_points.hpp"
#include "learn/compile/limits.hpp"
#include "learn/compile/skeleton.hpp"
#include "task/modes.hpp"

namespace surmise::learn::compile {
namespace {

/// Returns false if a context cannot be split.
bool add_splits(const task::Task& task, const Tuning& tuning, const std::vector<task::ContextId>& contexts,
                const Abducibles& abducibles, Skeleton& skeleton, const base::Runtime& runtime) {
  const ground::Grounder grounder(*task.symbols, std::array{&task.background, &abducibles.background},
                                  abducibles.varying, runtime, &task.background_memo, ground::Overflow::wrap);
  skeleton.splits.resize(task.contexts.size());
  std::atomic<bool> fits = true;
  runtime.workers.for_each(contexts.size(), [&](std::size_t i) {
    if (!fits) return;
    const auto context = static_cast<std::size_t>(contexts[i]);
    std::vector<const syntax::Program*> additions{&task.contexts[context]};
    if (!abducibles.contexts.empty()) additions.push_back(&abducibles.contexts[context]);
    skeleton.splits[context] = split_at(grounder.ground(additions, runtime, ground::Overflow::wrap),
                                        abducibles.source, tuning.most_worlds_per_context, runtime.budget);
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
    const std::vector<syntax::Signature>& predicates = problem.task.examples[closed.example].closed;
    if (mode.kind != task::ModeKind::atom ||
        std::ranges::count(predicates, problem.task.symbols->signature(mode.pattern)) == 0) {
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

bool negates_learned(const Problem& problem) {
  for (std::uint32_t form = 0; form < problem.bodies.size(); ++form) {
    if (problem.bodies[form].learned >= 0 && problem.grammar->body_mode(form).max_negative != 0) return true;
  }
  return false;
}

bool has_contested_points(const Problem& problem) {
  const auto is_contested = [](const Effect& effect) { return effect.forbidden && effect.helps; };
  return problem.negates_learned && problem.shares_worlds &&
         std::ranges::any_of(problem.conditions.effects, is_contested);
}

Score learned_surcharge(const Problem& problem) {
  const task::Bias& bias = problem.task.bias;
  Score least = infinity;
  for (std::uint32_t form = 0; form < problem.bodies.size(); ++form) {
    const task::Mode& mode = problem.grammar->body_mode(form);
    const std::optional<Score> literal = task::least_literal_cost(bias, mode);
    if (problem.bodies[form].learned < 0 || !literal) continue;
    const bool pays_for_invention = bias.cost_model == task::CostModel::inspire && mode.invented != 0;
    least = std::min(
        least, *literal + (pays_for_invention ? bias.settings.cost_inv + bias.settings.cost_inv_pred : 0));
  }
  return least;
}

Score greatest_rule_cost(const task::Bias& bias) {
  const Score most = std::min(bias.rule_cost_limit - 1, infinity);
  if (bias.cost_model != task::CostModel::literals) return most;
  Score head = 0;
  Score literal = 0;
  Score recalls = 0;
  for (const task::Mode& mode : bias.heads) head = std::max(head, mode.cost);
  for (const task::Mode& mode : bias.bodies) {
    literal = std::max({literal, mode.cost, mode.max_negative == 0 ? 0 : mode.negative_cost});
    recalls += mode.recall;
  }
  return std::min(most, head + literal * std::min<Score>({bias.max_body, bias.max_length, recalls}));
}

bool can_help(const Problem& problem, const space::Head& head) {
  const HeadPoints& points = problem.heads[head.form];
  for (std::size_t number = 0; number < points.points.size(); ++number) {
    const Effect& effect = problem.conditions.effects[points.points[number]];
    const bool may_be_derived = !effect.forbidden || problem.has_contested_points;
    if (effect.helps && may_be_derived && is_instance(head, points.tuple(number))) return true;
  }
  return false;
}

void analyse(const Skeleton& skeleton, Problem& problem, const base::Budget& budget) {
  Conditions& conditions = problem.conditions;
  problem.given_gate = conditions.circuit.derived(problem.given_point);
  conditions.analyse(problem.control, budget);
  // No rule derives a choice, so a row that holds one says nothing about the rules.
  const auto holds_choice = [&](const std::vector<Point>& row) {
    return std::ranges::any_of(row,
                               [&](Point point) { return skeleton.name(point).kind == PointKind::choice; });
  };
  std::erase_if(conditions.rows, holds_choice);
  std::erase_if(conditions.soft_rows, [&](const WeightedRow& row) { return holds_choice(row.points); });
  for (std::uint32_t form = 0; form < problem.heads.size(); ++form) {
    add_closed_worlds(skeleton, problem, problem.grammar->head_mode(form), problem.heads[form]);
    sort_points(conditions, problem.heads[form]);
  }
}

void finish(const Skeleton& skeleton, Problem& problem, const base::Budget& budget) {
  drop_underivable_points(skeleton, problem, budget);
  analyse(skeleton, problem, budget);
  problem.has_joins = std::ranges::any_of(problem.grammar->body_forms(),
                                          [](const space::Form& form) { return form.types.size() > 1; });
  problem.negates_learned = negates_learned(problem);
  problem.has_contested_points = has_contested_points(problem);
  problem.learned_surcharge = learned_surcharge(problem);
  problem.cost_step = cost_step(problem.task.bias);
  problem.greatest_rule_cost = greatest_rule_cost(problem.task.bias);
  for (const space::Head& head : problem.grammar->heads()) {
    if (can_help(problem, head) || !problem.control.use(Technique::useful_heads))
      problem.useful_heads.push_back(&head);
  }
  if (const std::vector<Point> equivalent = find_equivalent_points(problem, budget); !equivalent.empty()) {
    problem.conditions.replace_points(equivalent, budget);
    analyse(skeleton, problem, budget);
  }
  std::vector<Value> worlds(problem.worlds);
  std::iota(worlds.begin(), worlds.end(), 0);
  problem.all_worlds = std::make_unique<join::Table>(1, true, std::move(worlds));
  for (const task::ListedRule& rule : problem.task.bias.listed) {
    problem.out_of_reach = std::min(problem.out_of_reach, rule.cost);
  }
}

/// False positives are found by a join over the tables, and are taken only ever to hurt. A negative example
/// would gain by them, and an equation could give one a value that no table holds.
bool has_awkward_closed_worlds(const task::Task& task) {
  return std::ranges::any_of(task.examples, [&](const task::Example& example) {
    return !example.closed.empty() && (!example.positive || computes_values(task));
  });
}

}  // namespace

Score cost_step(const task::Bias& bias) {
  if (bias.cost_model == task::CostModel::inspire) return std::max(bias.settings.cost_posbodyliteral, 1);
  Score step = infinity;
  for (const task::Mode& mode : bias.bodies) {
    if (mode.max_positive != 0) step = std::min(step, mode.cost);
  }
  return bias.cost_model == task::CostModel::program || step == infinity ? 1 : std::max<Score>(step, 1);
}

std::unique_ptr<Problem> compile_task(const task::Task& task, const Control& control,
                                      const base::Runtime& runtime) {
  const Control::Timer timer(control, Phase::compilation);
  if (task.bias.heads.empty() || has_awkward_closed_worlds(task) || has_huge_costs(task.bias)) return nullptr;
  const std::vector<task::ContextId> contexts = contexts_of_examples(task);
  const Abducibles abducibles = make_abducibles(task, contexts, control, runtime.budget);
  if (!abducibles.complete) return nullptr;

  // Abducibles give rise to instances of rules that no hypothesis may have, so their warnings are not passed
  // on, and an error only ends compilation. The evaluator reports what goes wrong in the user's own
  // instances.
  base::Warnings unheard;
  Skeleton skeleton;
  try {
    if (!add_splits(task, control.tuning(), contexts, abducibles, skeleton,
                    {runtime.budget, runtime.workers, unheard}))
      return nullptr;
  } catch (const base::InputError&) {
    return nullptr;
  }
  auto problem = std::make_unique<Problem>(task, control);
  problem->has_negatives = !std::ranges::all_of(task.examples, &task::Example::positive);
  add_goals(abducibles, skeleton, *problem, runtime.budget);
  const auto list_values = [&](const std::function<void(syntax::Symbol)>& visit) {
    for (Value value = 0; value < problem->values.size(); ++value) visit(problem->values.symbol(value));
  };
  if (!add_tables(abducibles, skeleton, *problem, runtime) || equation_may_overflow(task, list_values))
    return nullptr;
  finish(skeleton, *problem, runtime.budget);
  return problem;
}

}  // namespace surmise::learn::compile
