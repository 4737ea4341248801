// Relations may grow during a join, so cursors hold row numbers, never addresses.
#include "ground/join.hpp"

#include <algorithm>
#include <bit>

#include "base/lists.hpp"

namespace surmise::ground {
namespace {

/// Reading this many rows is no dearer than an index.
constexpr Row few_rows = 8;

}  // namespace

bool Workspace::is_growing(const Goal& goal) const {
  bool found = false;
  for_each_atom(goal, [&](const Goal& atom) { found = found || is_growing(atom.predicate); });
  return found;
}

Join::Join(Workspace& workspace, const Query& query, const Relation* head, std::span<const Window> windows,
           std::size_t fresh)
    : workspace_(workspace), query_(query), head_(head) {
  workspace.ticker.tick(static_cast<std::int64_t>(query.goals.size()) + 1);
  std::vector<Estimate>& estimates = workspace.estimates;
  estimates.assign(query.goals.size(), {});
  for (std::size_t i = 0; i < query.goals.size(); ++i) {
    const Goal& goal = query.goals[i];
    // A sketch needs only to know that a body may hold, so there one witness is always enough.
    estimates[i].open = !workspace.emitter.is_sketching && may_be_open(goal);
    may_be_open_ = may_be_open_ || estimates[i].open || workspace.emitter.is_sketching;
    if (!goal.is_positive_atom()) continue;
    const Relation* relation = workspace.database.find(goal.predicate);
    if (!relation || relation->size() == 0 || (!windows.empty() && windows[i].end == 0)) return;
    if (i != fresh) estimates[i].magnitude = static_cast<std::uint8_t>(std::bit_width(relation->size()));
  }
  plan_ = &query.plans->plan(query, estimates, workspace.symbols, workspace.runtime.budget);
  workspace.bindings.reserve(query.variable_count);
  cursors_.reserve(plan_->steps.size());
  for (const Step& step : plan_->steps) {
    Cursor& cursor = cursors_.emplace_back(Cursor{.step = &step});
    if (step.kind == Step::Kind::novel_head) continue;
    cursor.goal = &query.goals[step.goal];
    if (cursor.goal->kind == Goal::Kind::atom)
      cursor.relation = workspace.database.find(cursor.goal->predicate);
    if (!windows.empty()) cursor.window = windows[step.goal];
    if (cursor.relation) cursor.window.end = std::min(cursor.window.end, cursor.relation->size());
  }
}

bool Join::may_be_open(const Goal& goal) const {
  bool open = false;
  for_each_atom(goal, [&](const Goal& atom) {
    const Relation* relation = workspace_.database.find(atom.predicate);
    open = open || (relation && relation->has_open_atoms());
  });
  return open;
}

bool Join::next() {
  if (!plan_) return false;
  const auto count = static_cast<std::int32_t>(cursors_.size());
  bool forward = !std::exchange(started_, true);
  std::int32_t at = forward ? 0 : plan_->retreat;
  while (at >= 0 && at < count) {
    workspace_.ticker.tick();
    Cursor& cursor = cursors_[at];
    forward = forward ? enter(cursor) : resume(cursor);
    at = forward ? at + 1 : cursor.step->retreat;
  }
  return at == count;
}

void Join::open_literals(std::vector<Literal>& literals) const {
  literals.clear();
  if (!may_be_open_) return;
  for (const Cursor& cursor : cursors_) {
    if (cursor.literal != always) literals.push_back(cursor.literal);
  }
}

bool Join::enter(Cursor& cursor) {
  Bindings& bindings = workspace_.bindings;
  switch (cursor.step->kind) {
    case Step::Kind::search:
      return enter_search(cursor);
    case Step::Kind::lookup:
      return look_up(cursor);
    case Step::Kind::compare: {
      const Symbol left = bindings.evaluate(cursor.goal->terms[0]);
      const Symbol right = bindings.evaluate(cursor.goal->terms[1]);
      return left != Symbol::none && right != Symbol::none &&
             holds(workspace_.symbols, left, cursor.goal->relation, right);
    }
    case Step::Kind::assign: {
      const Symbol value = bindings.evaluate(cursor.goal->terms[cursor.step->side]);
      return value != Symbol::none && bindings.match(cursor.step->patterns[0], value);
    }
    case Step::Kind::range:
      return enter_range(cursor);
    case Step::Kind::aggregate:
      return enter_aggregate(cursor);
    case Step::Kind::novel_head:
      break;
  }
  if (!head_) return true;
  bindings.evaluate(query_.outputs, workspace_.tuple);
  return head_->truth(workspace_.tuple) != always;
}

bool Join::resume(Cursor& cursor) {
  if (cursor.step->kind == Step::Kind::search) return resume_search(cursor);
  if (cursor.step->kind == Step::Kind::aggregate) return resume_aggregate(cursor);
  if (cursor.position > cursor.last) return false;
  const Symbol number = workspace_.symbols.number(static_cast<std::int32_t>(cursor.position++));
  return workspace_.bindings.match(cursor.step->patterns[0], number);
}

bool Join::enter_search(Cursor& cursor) {
  const Step& step = *cursor.step;
  // The newest rows are read once, unless an earlier step has several matches.
  const bool is_read_once = step.retreat < 0 && cursor.window.begin > 0;
  if (step.key.empty() || cursor.window.end - cursor.window.begin <= few_rows || is_read_once) {
    cursor.position = cursor.window.begin;
    return resume_search(cursor);
  }
  if (!cursor.index) {
    cursor.index = &cursor.relation->index(step.key_paths, workspace_.symbols, workspace_.runtime.budget);
  }
  workspace_.bindings.evaluate(step.key, workspace_.tuple);
  cursor.position = cursor.index->first(workspace_.tuple);
  return resume_search(cursor);
}

bool Join::resume_search(Cursor& cursor) {
  if (!cursor.index) {
    while (cursor.position < cursor.window.end) {
      if (matches(cursor, static_cast<Row>(cursor.position++))) return true;
    }
    return false;
  }
  while (cursor.position != no_row && cursor.position >= cursor.window.begin) {
    const auto row = static_cast<Row>(cursor.position);
    cursor.position = cursor.index->next(row);
    if (matches(cursor, row)) return true;
  }
  return false;
}

bool Join::matches(Cursor& cursor, Row row) {
  workspace_.ticker.tick();
  if (row >= cursor.window.end) return false;
  const Symbol* cell = cursor.relation->tuples()[row].data();
  for (const Expression& pattern : cursor.step->patterns) {
    if (!workspace_.bindings.match(pattern, *cell++)) return false;
  }
  cursor.literal = cursor.relation->truth(row);
  return cursor.literal != never;
}

bool Join::look_up(Cursor& cursor) {
  if (!workspace_.bindings.evaluate(cursor.goal->terms, workspace_.tuple)) return false;
  const Row row = cursor.relation ? cursor.relation->tuples().find(workspace_.tuple) : no_row;
  if (cursor.goal->sign == syntax::Sign::positive) {
    return row >= cursor.window.begin && row < cursor.window.end &&
           accept(cursor, cursor.relation->truth(row));
  }
  if (row != no_row) return accept(cursor, cursor.relation->truth(row));
  return accept(cursor, workspace_.is_growing(cursor.goal->predicate) ? unknown : never);
}

// Applies the goal's sign to the truth of its atom or aggregate.
bool Join::accept(Cursor& cursor, Literal truth) {
  if (cursor.goal->sign != syntax::Sign::positive) truth = workspace_.emitter.negation(truth);
  if (cursor.goal->sign == syntax::Sign::double_negative) truth = workspace_.emitter.negation(truth);
  cursor.literal = truth;
  return truth != never;
}

bool Join::enter_range(Cursor& cursor) {
  const syntax::Symbols& symbols = workspace_.symbols;
  Bindings& bindings = workspace_.bindings;
  const auto is_number = [&](Symbol symbol) {
    return symbol != Symbol::none && symbols.kind(symbol) == syntax::SymbolKind::number;
  };
  const Symbol low = bindings.evaluate(cursor.goal->terms[1]);
  const Symbol high = bindings.evaluate(cursor.goal->terms[2]);
  if (!is_number(low) || !is_number(high)) {
    bindings.warn(cursor.goal->location,
                  "this interval is undefined for some values; those instances are dropped");
    return false;
  }
  cursor.position = symbols.number_of(low);
  cursor.last = symbols.number_of(high);
  if (cursor.step->patterns[0].binds) return resume(cursor);
  const Symbol value = bindings.evaluate(cursor.goal->terms[0]);
  return is_number(value) && cursor.position <= symbols.number_of(value) &&
         symbols.number_of(value) <= cursor.last;
}

bool Join::enter_aggregate(Cursor& cursor) {
  if (cursor.goal->sign != syntax::Sign::positive && workspace_.is_growing(*cursor.goal)) {
    return accept(cursor, unknown);
  }
  cursor.tally = &tally(*cursor.goal->aggregate);
  cursor.position = 0;
  return cursor.step->patterns.empty() ? test_aggregate(cursor) : resume_aggregate(cursor);
}

bool Join::resume_aggregate(Cursor& cursor) {
  const std::span<const Symbol> values = cursor.tally->values(workspace_.bindings);
  while (cursor.position < std::ssize(values)) {
    const Symbol value = values[cursor.position++];
    if (workspace_.bindings.match(cursor.step->patterns[0], value) && test_aggregate(cursor)) return true;
  }
  return false;
}

bool Join::test_aggregate(Cursor& cursor) {
  workspace_.ticker.tick(cursor.tally->effort());
  if (!workspace_.bindings.evaluate(cursor.goal->terms, workspace_.tuple)) return false;
  const Literal truth = cursor.tally->satisfies(workspace_.tuple);
  // Tuples that are yet to be found may make it false.
  return accept(cursor, truth == always && workspace_.is_growing(*cursor.goal) ? unknown : truth);
}

Tally& Join::tally(const Aggregate& aggregate) {
  auto found = workspace_.aggregates.find(&aggregate);
  if (found == workspace_.aggregates.end()) {
    found = workspace_.aggregates.emplace(&aggregate, Workspace::Instances{Tuples(aggregate.globals.size())})
                .first;
  }
  auto& [keys, tallies] = found->second;
  workspace_.tuple.clear();
  for (const Variable global : aggregate.globals) workspace_.tuple.push_back(workspace_.bindings[global]);
  const auto [row, is_new] = keys.insert(workspace_.tuple, workspace_.runtime.budget);
  if (is_new) {
    tallies.emplace_back(aggregate, entries(aggregate), workspace_.symbols, workspace_.emitter,
                         workspace_.runtime);
  }
  return tallies[row];
}

std::vector<Tally::Entry> Join::entries(const Aggregate& aggregate) {
  if (aggregate.elements.empty()) return {};
  const base::Budget& budget = workspace_.runtime.budget;
  Tuples tuples(aggregate.elements.front().query.outputs.size());
  // Twice a tuple's row, and one more for its consequence, with a literal that makes it hold.
  std::vector<std::pair<Row, Literal>> reasons;
  std::vector<Literal> literals;
  for (const Aggregate::Element& element : aggregate.elements) {
    for (Join join(workspace_, element.query, nullptr); join.next();) {
      if (!workspace_.bindings.evaluate(element.query.outputs, workspace_.tuple)) continue;
      const Row row = tuples.insert(workspace_.tuple, budget).first;
      join.open_literals(literals);
      make_room(reasons, 1, budget);
      reasons.emplace_back(2 * row + (element.is_consequence ? 1 : 0), workspace_.emitter.all_of(literals));
    }
  }
  budget.expect(reasons.size() * (2 * sizeof(std::size_t) + sizeof(Literal) + sizeof(Tally::Entry)));
  const auto grouped = base::Lists<Literal>::group(std::size_t{2} * tuples.size(), [&](auto add) {
    for (const auto& [list, reason] : reasons) add(list, reason);
  });
  const auto any_reason = [&](Row list) {
    workspace_.ticker.tick();
    const std::span<const Literal> found = grouped[list];
    return found.size() == 1 ? found.front() : workspace_.emitter.any_of({found.begin(), found.end()});
  };
  std::vector<Tally::Entry> result;
  make_room(result, tuples.size(), budget);
  for (Row row = 0; row < tuples.size(); ++row) {
    const bool is_empty = tuples[row].back() == workspace_.symbols.number(0);
    result.push_back(
        {is_empty ? Symbol::none : tuples[row].front(), any_reason(2 * row), any_reason(2 * row + 1)});
  }
  return result;
}

}  // namespace surmise::ground
