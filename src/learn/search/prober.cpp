#include "learn/search/prober.hpp"

#include "task/pattern.hpp"

namespace surmise::learn {
namespace {

syntax::Symbol head_atom(const Problem& problem, std::uint32_t form, const Value* arguments) {
  const task::Mode& mode = problem.grammar->head_mode(form);
  const std::uint32_t* constant = problem.grammar->head_forms()[form].constants.data();
  std::array<syntax::Symbol, task::most_slots> slots{};
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::Type& type = problem.task->bias.types[static_cast<std::size_t>(mode.slots[i].type)];
    slots[i] = mode.slots[i].kind == task::SlotKind::constant ? type.constants[*constant++]
                                                              : problem.values.symbol(*arguments++);
  }
  return *task::instantiate(*problem.task->symbols, mode.pattern, std::span(slots).first(mode.slots.size()));
}

}  // namespace

Prober::Prober(const Problem& problem, const base::Budget& budget)
    : problem_(problem),
      query_(*problem.grammar, problem.values, budget),
      consequences_(problem.conditions) {}

const Relation* Prober::relation_of(const space::Placed& literal, Reading reading) const {
  const BodyRelation& body = problem_.bodies[literal.form];
  if (body.learned < 0) return body.table.get();
  const Extension& extension = extensions_[body.learned];
  return (reading == Reading::certain) != literal.negated ? extension.certain : extension.possible;
}

void Prober::write(Query& query, std::span<const space::Placed> literals, std::span<const task::TypeId> types,
                   VariableSet guarded, Reading reading, Substitute substitute) const {
  query.clear();
  VariableSet variables = 0;
  for (const space::Placed& literal : literals) {
    variables |= literal.variables;
    if (const Relation* relation =
            &literal == substitute.literal ? substitute.relation : relation_of(literal, reading)) {
      query.add(*relation, std::span(literal.arguments).first(literal.arity), literal.negated);
      if (!literal.negated && problem_.bodies[literal.form].implies_guards) guarded |= literal.variables;
    } else {
      query.add_comparison(literal);
    }
  }
  for (VariableSet left = problem_.guards.empty() ? 0 : variables & ~guarded; left != 0; left &= left - 1) {
    const auto variable = static_cast<Variable>(std::countr_zero(left));
    query.add(*problem_.guards[static_cast<std::size_t>(types[variable])], {&variable, 1});
  }
}

void Prober::write(Query& query, const RuleView& rule, Reading reading, Substitute substitute) const {
  write(query, rule.body, rule.types, 0, reading, substitute);
  VariableSet in_body = 0;
  for (const space::Placed& literal : rule.body) in_body |= literal.variables;
  for (Variable variable = 0; variable < rule.head->variables.size() && !problem_.guards.empty();
       ++variable) {
    if ((in_body & only(variable)) != 0) continue;
    query.add(*problem_.guards[static_cast<std::size_t>(rule.types[variable])], {&variable, 1});
  }
}

void Prober::add_head_atom(const RuleView& rule, const Relation& relation, bool negated) {
  query_.add(relation, std::span(rule.head->arguments).first(relation.columns() - 1), negated);
}

void Prober::write_strays(const RuleView& rule) {
  const HeadPoints& head = problem_.heads[rule.head->form];
  write(query_, rule, Reading::certain);
  query_.add(*head.strict, {});
  add_head_atom(rule, *head.observed, true);
  query_.plan(0);
}

void Prober::write_points(const RuleView& rule, const Table& points) {
  write(query_, rule.body, rule.types, first_variables(rule.head->variables.size()), Reading::certain);
  add_head_atom(rule, points, false);
  query_.plan(0);
}

bool Prober::reaches(const RuleView& rule, const Table& points, Binding& witness) {
  if (points.size() == 0) return false;
  write_points(rule, points);
  return query_.exists(witness);
}

bool Prober::finds_fatal(const RuleView& rule, Binding& witness) {
  const HeadPoints& head = problem_.heads[rule.head->form];
  if (head.strict->size() != 0) {
    write_strays(rule);
    if (query_.exists(witness)) return true;
  }
  return reaches(rule, *head.fatal, witness);
}

TupleSet Prober::collect(const RuleView& rule, Binding& binding, std::size_t most, bool in_order) {
  std::array<Variable, most_columns> columns{world_variable};
  const std::size_t width = problem_.heads[rule.head->form].width;
  std::copy_n(rule.head->arguments.begin(), width - 1, columns.begin() + 1);
  const auto inner = std::find(columns.begin(), columns.begin() + width, query_.innermost());
  if (!in_order && inner != columns.begin() + width) std::swap(*inner, columns[width - 1]);
  TupleSet tuples(width);
  collect_heads(query_, binding, std::span(columns).first(width), tuples,
                [&](const Tuple& /*start*/, Block /*last*/) { return tuples.size() <= most; });
  return tuples;
}

std::size_t Prober::count_fatal(const RuleView& rule, std::size_t most) {
  const HeadPoints& head = problem_.heads[rule.head->form];
  Binding binding{};
  std::size_t count = 0;
  if (head.strict->size() != 0) {
    write_strays(rule);
    count += collect(rule, binding, most, false).size();
  }
  if (head.fatal->size() != 0 && count < most) {
    write_points(rule, *head.fatal);
    count += collect(rule, binding, most - count, false).size();
  }
  return count;
}

bool Prober::meets_all(const RuleView& rule, std::span<const std::uint32_t> needs) {
  const HeadPoints& head = problem_.heads[rule.head->form];
  write(query_, rule.body, rule.types, first_variables(rule.head->variables.size()), Reading::certain);
  query_.plan(point_variables(*rule.head));
  Binding binding{};
  const auto is_derived = [&](Point point) {
    const std::optional<std::uint32_t> number = head.number_of(point);
    if (!number || !is_instance(*rule.head, head.tuple(*number))) return false;
    bind_point(*rule.head, head.tuple(*number), binding);
    return query_.succeeds(binding);
  };
  return std::ranges::all_of(needs, [&](std::uint32_t need) {
    return std::ranges::any_of(problem_.conditions.needs[need], is_derived);
  });
}

bool Prober::list_strays(const RuleView& rule, const Closure& closure, Score most, Footprint& footprint) {
  Binding binding{};
  binding[world_variable] = closure.world;
  if (most <= 0) return !query_.exists(binding);
  const TupleSet strays = collect(rule, binding, static_cast<std::size_t>(most), true);
  if (static_cast<Score>(strays.size()) > most) return false;
  const std::size_t width = problem_.heads[rule.head->form].width;
  const std::vector<Value> tuples = strays.tuples();
  for (std::size_t i = 0; i < tuples.size(); i += width) {
    footprint.strays.push_back({closure.example, closure.world,
                                head_atom(problem_, rule.head->form, tuples.data() + i + 1), closure.penalty,
                                closure.choice});
  }
  return true;
}

bool Prober::add_strays(const RuleView& rule, Score cutoff, Footprint& footprint) {
  const HeadPoints& head = problem_.heads[rule.head->form];
  if (head.lenient.empty()) return true;
  write(query_, rule, Reading::certain);
  add_head_atom(rule, *head.observed, true);
  query_.plan(only(world_variable));

  Score own_loss = 0;  // of this rule's strays; other rules in the footprint may share them
  Score least_of_example = endless;
  for (std::size_t i = 0; i < head.lenient.size() && capped_sum(own_loss, consequences_.loss()) < cutoff;
       ++i) {
    const Closure& closure = head.lenient[i];
    const Score most = closure.penalty == task::hard ? 0 : (cutoff - own_loss - 1) / closure.penalty;
    const std::size_t before = footprint.strays.size();
    if (list_strays(rule, closure, most, footprint)) {
      const auto listed = static_cast<Score>(footprint.strays.size() - before);
      least_of_example = std::min(least_of_example, listed * closure.penalty);
    } else {
      footprint.points.push_back(closure.point);
      consequences_.derive(closure.point);
    }
    if (i + 1 == head.lenient.size() || head.lenient[i + 1].example != closure.example) {
      own_loss += least_of_example == endless ? 0 : least_of_example;
      least_of_example = endless;
    }
  }
  footprint.stray_loss = std::max(footprint.stray_loss, own_loss);
  const bool bearable = capped_sum(own_loss, consequences_.loss()) < cutoff;
  consequences_.reset();
  return bearable;
}

void Prober::add_points(const RuleView& rule, std::span<const std::uint32_t> numbers, Reading reading,
                        Footprint& footprint) {
  if (numbers.empty()) return;
  const HeadPoints& head = problem_.heads[rule.head->form];
  write(query_, rule.body, rule.types, first_variables(rule.head->variables.size()), reading);
  query_.plan(point_variables(*rule.head));
  Binding binding{};
  for (const std::uint32_t number : numbers) {
    bind_point(*rule.head, head.tuple(number), binding);
    if (query_.succeeds(binding)) footprint.points.push_back(head.points[number]);
  }
}

void Prober::drop_lost_worlds(const space::Head& head, Footprint& footprint) const {
  const HeadPoints& points = problem_.heads[head.form];
  std::vector<Value> lost;
  for (const Closure& closure : points.lenient) {
    if (std::ranges::binary_search(footprint.points, closure.point)) lost.push_back(closure.world);
  }
  if (lost.empty()) return;
  std::erase_if(footprint.points, [&](Point point) {
    const std::optional<std::uint32_t> number = points.number_of(point);
    return number && std::ranges::binary_search(lost, points.tuple(*number)[0]);
  });
}

Score Prober::loss_of(const Footprint& footprint, Score cutoff) {
  for (const Point point : footprint.points) {
    consequences_.derive(point);
    if (consequences_.loss() + footprint.stray_loss >= cutoff) break;
  }
  const Score loss = capped_sum(consequences_.loss(), footprint.stray_loss);
  consequences_.reset();
  return loss;
}

}  // namespace surmise::learn
