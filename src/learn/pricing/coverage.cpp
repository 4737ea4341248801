// Each test writes the body as a query, with one more atom for the points that it asks about.
#include "learn/pricing/coverage.hpp"

#include "learn/join/projection.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::pricing {
namespace {

syntax::Symbol head_atom(const Problem& problem, std::uint32_t form, const Value* arguments) {
  const task::Mode& mode = problem.grammar->head_mode(form);
  const std::uint32_t* constant = problem.grammar->head_forms()[form].constants.data();
  std::array<syntax::Symbol, task::most_slots> slots{};
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::Type& type = problem.task.bias.types[static_cast<std::size_t>(mode.slots[i].type)];
    slots[i] = mode.slots[i].kind == task::SlotKind::constant ? type.constants[*constant++]
                                                              : problem.values.symbol(*arguments++);
  }
  return *task::instantiate(*problem.task.symbols, mode.pattern, std::span(slots).first(mode.slots.size()));
}

}  // namespace

CoverageTester::CoverageTester(const Problem& problem, const base::Budget& budget)
    : BodyWriter(problem),
      query_(*problem.grammar, problem.values, problem.control, budget),
      consequences_(problem.conditions) {}

void CoverageTester::add_head_atom(const RuleView& rule, const join::Relation& relation, bool negated) {
  query_.add(relation, std::span(rule.head->arguments).first(relation.columns() - 1), negated);
}

void CoverageTester::write_false_positives(const RuleView& rule) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  write(query_, rule, Reading::certain);
  query_.add(*head.strict, {});
  add_head_atom(rule, *head.observed, true);
  query_.plan(0);
}

void CoverageTester::write_points(const RuleView& rule, const join::Table& points) {
  write(query_, rule.body, rule.types, join::first_variables(rule.head->variables.size()), Reading::certain);
  add_head_atom(rule, points, false);
  query_.plan(0);
}

bool CoverageTester::reaches(const RuleView& rule, const join::Table& points, Binding& witness) {
  if (points.size() == 0) return false;
  write_points(rule, points);
  return query_.exists(witness);
}

bool CoverageTester::finds_forbidden(const RuleView& rule, Binding& witness) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  if (head.strict->size() != 0) {
    write_false_positives(rule);
    if (query_.exists(witness)) return true;
  }
  return reaches(rule, *head.forbidden, witness);
}

join::TupleSet CoverageTester::collect(const RuleView& rule, Binding& binding, std::size_t most,
                                       bool in_order) {
  std::array<Variable, join::most_columns> columns{join::world_variable};
  const std::size_t width = problem_.heads[rule.head->form].width;
  std::copy_n(rule.head->arguments.begin(), width - 1, columns.begin() + 1);
  const auto inner = std::find(columns.begin(), columns.begin() + width, query_.innermost());
  if (!in_order && inner != columns.begin() + width) std::swap(*inner, columns[width - 1]);
  join::TupleSet tuples(width);
  join::project(query_, binding, std::span(columns).first(width), tuples,
                [&](const join::Tuple& /*start*/, join::Block /*last*/) { return tuples.size() <= most; });
  return tuples;
}

std::size_t CoverageTester::count_forbidden(const RuleView& rule, std::size_t most) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  Binding binding{};
  std::size_t count = 0;
  if (head.strict->size() != 0) {
    write_false_positives(rule);
    count += collect(rule, binding, most, false).size();
  }
  if (head.forbidden->size() != 0 && count < most) {
    write_points(rule, *head.forbidden);
    count += collect(rule, binding, most - count, false).size();
  }
  return count;
}

bool CoverageTester::meets_all(const RuleView& rule, std::span<const std::uint32_t> rows) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  plan_for_points(query_, rule, Reading::certain);
  Binding binding{};
  const auto is_derived = [&](Point point) {
    const std::optional<std::uint32_t> number = head.number_of(point);
    if (!number || !compile::is_instance(*rule.head, head.tuple(*number))) return false;
    compile::bind_point(*rule.head, head.tuple(*number), binding);
    return query_.succeeds(binding);
  };
  return std::ranges::all_of(rows, [&](std::uint32_t row) {
    return std::ranges::any_of(problem_.conditions.rows[row], is_derived);
  });
}

bool CoverageTester::list_false_positives(const RuleView& rule, const compile::ClosedWorld& closed,
                                          Score most, Coverage& coverage) {
  Binding binding{};
  binding[join::world_variable] = closed.world;
  if (most <= 0) return !query_.exists(binding);
  const join::TupleSet false_positives = collect(rule, binding, static_cast<std::size_t>(most), true);
  if (static_cast<Score>(false_positives.size()) > most) return false;
  const std::size_t width = problem_.heads[rule.head->form].width;
  const std::vector<Value> tuples = false_positives.tuples();
  for (std::size_t i = 0; i < tuples.size(); i += width) {
    coverage.false_positives.push_back({closed.example, closed.world,
                                        head_atom(problem_, rule.head->form, tuples.data() + i + 1),
                                        closed.penalty, closed.choice});
  }
  return true;
}

bool CoverageTester::add_false_positives(const RuleView& rule, Score cutoff, Coverage& coverage) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  if (head.lenient.empty()) return true;
  write(query_, rule, Reading::certain);
  add_head_atom(rule, *head.observed, true);
  query_.plan(join::only(join::world_variable));

  // Other rules in the coverage may share this rule's false positives, so their losses cannot be added up.
  // An example with several worlds pays for the one with the fewest.
  Score own_loss = 0;
  Score least_of_example = infinity;
  for (std::size_t i = 0; i < head.lenient.size() && capped_sum(own_loss, consequences_.loss()) < cutoff;
       ++i) {
    const compile::ClosedWorld& closed = head.lenient[i];
    const Score most = closed.penalty == task::hard ? 0 : (cutoff - own_loss - 1) / closed.penalty;
    const std::size_t before = coverage.false_positives.size();
    if (list_false_positives(rule, closed, most, coverage)) {
      const auto listed = static_cast<Score>(coverage.false_positives.size() - before);
      least_of_example = std::min(least_of_example, listed * closed.penalty);
    } else {
      coverage.points.push_back(closed.point);
      consequences_.derive(closed.point);
    }
    if (i + 1 == head.lenient.size() || head.lenient[i + 1].example != closed.example) {
      own_loss += least_of_example == infinity ? 0 : least_of_example;
      least_of_example = infinity;
    }
  }
  coverage.false_positive_loss = std::max(coverage.false_positive_loss, own_loss);
  const bool bearable = capped_sum(own_loss, consequences_.loss()) < cutoff;
  consequences_.reset();
  return bearable;
}

void CoverageTester::add_points(const RuleView& rule, std::span<const std::uint32_t> numbers, Reading reading,
                                Coverage& coverage) {
  if (numbers.empty()) return;
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  plan_for_points(query_, rule, reading);
  Binding binding{};
  for (const std::uint32_t number : numbers) {
    compile::bind_point(*rule.head, head.tuple(number), binding);
    if (query_.succeeds(binding)) coverage.points.push_back(head.points[number]);
  }
}

std::size_t CoverageTester::add_allowed_points(const RuleView& rule, Reading reading, Coverage& coverage) {
  const compile::HeadPoints& head = problem_.heads[rule.head->form];
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t number = 0; number < head.points.size(); ++number) {
    const bool is_forbidden = problem_.conditions.effects[head.points[number]].forbidden;
    if (!is_forbidden && compile::is_instance(*rule.head, head.tuple(number))) numbers.push_back(number);
  }
  add_points(rule, numbers, reading, coverage);
  return numbers.size();
}

void CoverageTester::drop_lost_worlds(const space::Head& head, Coverage& coverage) const {
  const compile::HeadPoints& points = problem_.heads[head.form];
  std::vector<Value> lost;
  for (const compile::ClosedWorld& closed : points.lenient) {
    if (std::ranges::binary_search(coverage.points, closed.point)) lost.push_back(closed.world);
  }
  if (lost.empty()) return;
  std::erase_if(coverage.points, [&](Point point) {
    const std::optional<std::uint32_t> number = points.number_of(point);
    return number && std::ranges::binary_search(lost, points.tuple(*number)[0]);
  });
}

Score CoverageTester::loss_of(const Coverage& coverage, Score cutoff) {
  for (const Point point : coverage.points) {
    consequences_.derive(point);
    if (consequences_.loss() + coverage.false_positive_loss >= cutoff) break;
  }
  const Score loss = capped_sum(consequences_.loss(), coverage.false_positive_loss);
  consequences_.reset();
  return loss;
}

}  // namespace surmise::learn::pricing
