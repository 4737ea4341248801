// Compares a body mode with the head modes, and with the atoms of the top.
#include "learn/compile/roles.hpp"

#include <algorithm>

#include "learn/compile/dependencies.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::compile {
namespace {

using syntax::Symbol;

bool may_coincide(const syntax::Symbols& symbols, Symbol left, Symbol right) {
  if (left == right || task::slot_index(symbols, left) || task::slot_index(symbols, right)) return true;
  constexpr auto function = syntax::SymbolKind::function;
  return symbols.kind(left) == function && symbols.kind(right) == function &&
         symbols.signature(left) == symbols.signature(right) &&
         std::ranges::equal(symbols.arguments(left), symbols.arguments(right),
                            [&](Symbol one, Symbol other) { return may_coincide(symbols, one, other); });
}

/// Whether each argument is a variable.
bool is_flat(const syntax::Symbols& symbols, const task::Mode& mode) {
  return std::ranges::count(mode.slots, task::SlotKind::constant, &task::Slot::kind) == 0 &&
         std::ranges::all_of(symbols.arguments(mode.pattern), [&](Symbol argument) {
           return task::slot_index(symbols, argument).has_value();
         });
}

bool reads_top_atom(const syntax::Symbols& symbols, const task::Mode& mode, const SplitProgram& split) {
  std::array<Symbol, task::most_slots> slots{};
  return !split.sources.empty() &&
         std::ranges::any_of(split.grounding.open_atoms(symbols.signature(mode.pattern)),
                             [&](ground::Atom atom) {
                               return split.is_top(atom) &&
                                      task::match(symbols, mode.pattern, split.grounding.symbol(atom), slots);
                             });
}

}  // namespace

Role role_of(const task::Task& task, const task::Mode& mode, const Abducibles& abducibles,
             const Skeleton& skeleton) {
  if (mode.kind == task::ModeKind::comparison) return Role::comparison;
  const syntax::Symbols& symbols = *task.symbols;
  bool has_heads = false;
  bool flat = is_flat(symbols, mode);
  for (const task::Mode& head : task.bias.heads) {
    if (head.kind != task::ModeKind::atom || !may_coincide(symbols, head.pattern, mode.pattern)) continue;
    has_heads = true;
    flat = flat && is_flat(symbols, head);
  }
  if (has_heads) {
    const bool alone = flat && !abducibles.defined.contains(symbols.signature(mode.pattern));
    return alone && !computes_values(task) ? Role::learned : Role::entangled;
  }
  const bool above = std::ranges::any_of(
      skeleton.splits, [&](const auto& split) { return split && reads_top_atom(symbols, mode, *split); });
  return above ? Role::entangled : Role::given;
}

Score least_cost_with(const task::Bias& bias, const task::Mode& mode) {
  if (bias.cost_model == task::CostModel::program) return 0;
  const Score literal = task::least_literal_cost(bias, mode).value_or(infinity);
  Score head = bias.cost_model == task::CostModel::inspire ? 0 : infinity;
  for (const task::Mode& other : bias.heads) head = std::min(head, other.cost);
  return capped_sum(head, literal);
}

bool has_feedback(const task::Task& task, const base::Budget& budget) {
  std::vector<const syntax::Program*> programs{&task.background};
  for (const syntax::Program& context : task.contexts) programs.push_back(&context);
  const Predicates heads = head_predicates(task);
  const Predicates above = Dependencies(*task.symbols, programs, budget).above(heads);
  return std::ranges::any_of(task.bias.bodies, [&](const task::Mode& mode) {
    if (mode.kind != task::ModeKind::atom) return false;
    const syntax::Signature predicate = task.symbols->signature(mode.pattern);
    return above.contains(predicate) && !heads.contains(predicate);
  });
}

}  // namespace surmise::learn::compile
