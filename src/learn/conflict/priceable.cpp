// Each test errs on the side of the switched rules, which suit any task.
#include "learn/conflict/priceable.hpp"

#include <algorithm>
#include <atomic>
#include <set>

#include "learn/compile/abducibles.hpp"
#include "learn/compile/dependencies.hpp"
#include "learn/compile/limits.hpp"
#include "syntax/predicates.hpp"
#include "task/modes.hpp"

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

/// For each type, how many values its variables take before anything is learned. Unless it is `exact`, a
/// count may be too high, and is quick to get.
std::vector<double> count_values(const task::Bias& bias, const Catalog& catalog, const AtomTables& tables,
                                 bool exact) {
  std::vector<std::set<syntax::Symbol>> values(bias.types.size());
  std::vector<double> counts(bias.types.size());
  const auto add = [&](std::size_t type, const AtomTable& table, std::size_t column) {
    for (std::uint32_t row = 0; exact && row < table.size(); ++row)
      values[type].insert(table.row(row)[column]);
    const auto rows = static_cast<double>(table.size());
    counts[type] = exact         ? static_cast<double>(values[type].size())
                   : bias.guards ? rows
                                 : counts[type] + rows;
  };
  const std::vector<task::Mode>& modes = bias.guards ? bias.heads : bias.bodies;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    for (std::size_t column = 0; column < modes[mode].slots.size(); ++column) {
      const task::Slot& slot = modes[mode].slots[column];
      if (slot.kind == task::SlotKind::constant || modes[mode].kind != task::ModeKind::atom) continue;
      const std::uint32_t table =
          bias.guards ? catalog.table_of_guard(slot.type) : catalog.table_of_mode(mode);
      add(static_cast<std::size_t>(slot.type), *tables.bodies[table], bias.guards ? 0 : column);
    }
  }
  return counts;
}

double count_points(const task::Bias& bias, const std::vector<double>& values) {
  double points = 0;
  for (const task::Mode* head : task::head_atoms(bias)) {
    double product = 1;
    for (const task::Slot& slot : head->slots) {
      product *= slot.kind == task::SlotKind::constant
                     ? static_cast<double>(bias.type(slot.type).constants.size())
                     : values[static_cast<std::size_t>(slot.type)];
    }
    points += product;
  }
  return points;
}

bool has_too_many_points(const task::Task& task, const Catalog& catalog, double most,
                         const base::Runtime& runtime) {
  const std::vector<task::ContextId> contexts = compile::contexts_of_examples(task);
  const auto program_of = [&](task::ContextId context) {
    return &task.contexts[static_cast<std::size_t>(context)];
  };
  std::set<Signature> varying;
  for (const task::ContextId context : contexts)
    syntax::add_defined(*task.symbols, *program_of(context), varying);
  const ground::Grounder grounder(*task.symbols, std::array{&task.background}, varying, runtime,
                                  &task.background_memo, ground::Overflow::wrap);
  const base::Workers one_thread{1};
  std::atomic<bool> has_too_many = false;
  runtime.workers.for_each(contexts.size(), [&](std::size_t i) {
    if (has_too_many) return;
    const ground::Grounding grounding =
        grounder.ground(std::array{program_of(contexts[i])}, {runtime.budget, one_thread, runtime.warnings},
                        ground::Overflow::wrap);
    const AtomTables tables = catalog.tabulate(grounding, {}, runtime.budget);
    const auto exceeds = [&](bool exact) {
      return count_points(task.bias, count_values(task.bias, catalog, tables, exact)) > most;
    };
    if (exceeds(false) && exceeds(true)) has_too_many = true;
  });
  return has_too_many;
}

}  // namespace

bool can_be_priced(const task::Task& task, const Control& control, const base::Runtime& runtime) {
  const task::Bias& bias = task.bias;
  if (bias.heads.empty() || task.examples.empty()) return false;
  if (task::has_computed_atoms(*task.symbols, bias)) return false;
  if (compile::head_predicates(task).empty()) return true;
  const Catalog catalog(task);
  return !compile::computes_values(task) && !may_close_an_awkward_loop(task, catalog, runtime.budget) &&
         !has_too_many_points(task, catalog, control.tuning().most_bracketed_points, runtime);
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
