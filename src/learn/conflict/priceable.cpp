// Each test errs on the side of the switched rules, which suit any task.
#include "learn/conflict/priceable.hpp"

#include <algorithm>
#include <set>

#include "learn/compile/abducibles.hpp"
#include "learn/compile/dependencies.hpp"
#include "learn/compile/limits.hpp"
#include "syntax/predicates.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::conflict {
namespace {

using syntax::Signature;

/// Tells whether the grounder writes a part of a rule in the same way on a loop as off one.
struct IsPlain {
  /// Under an aggregate, which may be negated as a whole, a single `not` could become a double one.
  bool in_aggregate = false;

  template <class Part>
  bool operator()(const std::vector<Part>& parts) const {
    return std::ranges::all_of(parts, *this);
  }
  bool operator()(const syntax::Literal& literal) const {
    return literal.sign == syntax::Sign::positive ||
           (literal.sign == syntax::Sign::negative && !in_aggregate);
  }
  bool operator()(const syntax::Conditional& element) const {
    return (*this)(element.literal) && (*this)(element.condition);
  }
  bool operator()(const syntax::AggregateElement& element) const { return (*this)(element.condition); }
  bool operator()(const syntax::BodyItem& item) const {
    if (const auto* literal = std::get_if<syntax::Literal>(&item)) return (*this)(*literal);
    if (const auto* count = std::get_if<syntax::SetAggregate>(&item)) return is_convex(*count);
    const auto* aggregate = std::get_if<syntax::Aggregate>(&item);
    return aggregate != nullptr && aggregate->function != syntax::AggregateFunction::sum &&
           is_convex(*aggregate);
  }

  template <class Aggregate>
  static bool is_convex(const Aggregate& aggregate) {
    return aggregate.sign == syntax::Sign::positive && IsPlain{true}(aggregate.elements) &&
           std::ranges::count(aggregate.guards, syntax::Relation::not_equal, &syntax::Guard::relation) == 0;
  }
};

bool is_plain_on_a_loop(const syntax::Rule& rule) {
  const auto is_plain_head = [](const auto& head) {
    if constexpr (requires { head.guards; }) return IsPlain()(head.elements);
    if constexpr (requires { head.elements; }) return head.elements.empty();
    return true;
  };
  return std::visit(is_plain_head, rule.head) && IsPlain()(rule.body);
}

bool may_close_an_awkward_loop(const task::Task& task, const Catalog& catalog, const base::Budget& budget) {
  const syntax::Symbols& symbols = *task.symbols;
  std::vector<const syntax::Program*> programs{&task.background};
  for (const syntax::Program& context : task.contexts) programs.push_back(&context);
  for (const task::ListedRule& rule : task.bias.listed) programs.push_back(&rule.program);
  const compile::Dependencies dependencies(symbols, programs, budget);
  const std::set<Signature> above = dependencies.above(compile::head_predicates(task));

  std::set<Signature> awkward;
  for (const syntax::Program* program : programs) {
    for (const syntax::Rule& rule : program->rules) {
      if (is_plain_on_a_loop(rule)) continue;
      bool reads_learned = false;
      syntax::for_each_used(
          symbols, rule, [&](Signature used, bool /*monotone*/) { reads_learned |= above.contains(used); });
      if (reads_learned)
        syntax::for_each_defined(symbols, rule, [&](Signature head) { awkward.insert(head); });
    }
  }
  awkward = dependencies.above(std::move(awkward));
  return std::ranges::any_of(catalog.patterns(), [&](syntax::Symbol pattern) {
    return awkward.contains(symbols.signature(pattern));
  });
}

/// For each type, how many values its variables take before anything is learned.
std::vector<double> count_values(const task::Task& task, const Catalog& catalog, const AtomTables& tables) {
  const task::Bias& bias = task.bias;
  std::vector<std::set<syntax::Symbol>> values(bias.types.size());
  const auto add = [&](task::TypeId type, std::uint32_t number, std::size_t column) {
    const AtomTable& table = *tables.bodies[number];
    for (std::uint32_t row = 0; row < table.size(); ++row)
      values[static_cast<std::size_t>(type)].insert(table.row(row)[column]);
  };
  const std::vector<task::Mode>& modes = bias.guards ? bias.heads : bias.bodies;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    for (std::size_t column = 0; column < modes[mode].slots.size(); ++column) {
      const auto [kind, type] = std::pair(modes[mode].slots[column].kind, modes[mode].slots[column].type);
      if (kind == task::SlotKind::constant || modes[mode].kind != task::ModeKind::atom) continue;
      add(type, bias.guards ? catalog.table_of_guard(type) : catalog.table_of_mode(mode),
          bias.guards ? 0 : column);
    }
  }
  std::vector<double> counts;
  counts.reserve(values.size());
  for (const std::set<syntax::Symbol>& of_type : values)
    counts.push_back(static_cast<double>(of_type.size()));
  return counts;
}

double estimate_points(const task::Task& task, const Catalog& catalog, const base::Runtime& runtime) {
  const syntax::Program& context = task.contexts[static_cast<std::size_t>(task.examples.front().context)];
  std::set<Signature> varying;
  syntax::add_defined(*task.symbols, context, varying);
  const ground::Grounder grounder(*task.symbols, std::array{&task.background}, varying, runtime,
                                  &task.background_memo, ground::Overflow::wrap);
  const ground::Grounding grounding = grounder.ground(std::array{&context}, runtime, ground::Overflow::wrap);
  const std::vector<double> counts =
      count_values(task, catalog, catalog.tabulate(grounding, {}, runtime.budget));
  double points = 0;
  for (const task::Mode& head : task.bias.heads) {
    double product = 1;
    for (const task::Slot& slot : head.slots) {
      const auto type = static_cast<std::size_t>(slot.type);
      product *= slot.kind == task::SlotKind::constant
                     ? static_cast<double>(task.bias.types[type].constants.size())
                     : counts[type];
    }
    points += product;
  }
  return points;
}

}  // namespace

bool can_be_priced(const task::Task& task, const Control& control, const base::Runtime& runtime) {
  const task::Bias& bias = task.bias;
  if (bias.heads.empty() || task.examples.empty()) return false;
  const auto is_computed = [&](const task::Mode& mode) {
    return mode.kind == task::ModeKind::atom && task::has_arithmetic(*task.symbols, mode.pattern);
  };
  if (std::ranges::any_of(bias.heads, is_computed) || std::ranges::any_of(bias.bodies, is_computed))
    return false;
  if (compile::head_predicates(task).empty()) return true;
  const Catalog catalog(task);
  return !compile::computes_values(task) && !may_close_an_awkward_loop(task, catalog, runtime.budget) &&
         estimate_points(task, catalog, runtime) <= control.tuning().most_bracketed_points;
}

void check_magnitudes(const task::Task& task, const AtomTables& tables) {
  const auto list_values = [&](const std::function<void(syntax::Symbol)>& visit) {
    for (const std::shared_ptr<const AtomTable>& table : tables.bodies) {
      for (std::uint32_t row = 0; row < table->size(); ++row) std::ranges::for_each(table->row(row), visit);
    }
  };
  if (compile::equation_may_overflow(task, list_values)) throw Unpriceable();
}

}  // namespace surmise::learn::conflict
