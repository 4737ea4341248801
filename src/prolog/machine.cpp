#include "prolog/machine.hpp"

#include <array>
#include <utility>

#include "prolog/engine.hpp"

namespace surmise::prolog {
namespace {

/// `start` gives the engine its goal, and `take` is called at each answer.
template <class Start, class Take>
Outcome run_goal(Engine& engine, Limits limits, const Database* extension, const Start& start,
                 const Take& take) {
  Outcome outcome;
  engine.reset(extension != nullptr ? &extension->layer() : nullptr, limits, outcome);
  try {
    start();
    for (; outcome.answers < limits.answers && engine.next_answer(); ++outcome.answers) take(outcome);
    if (outcome.answers == limits.answers) outcome.ending = Ending::enough;
  } catch (const OutOfSteps&) {
    outcome.ending = Ending::step_limit;
  } catch (Refusal& refusal) {
    outcome.ending = refusal.ending;
    outcome.message = std::move(refusal.reason);
    outcome.location = engine.location();
  }
  outcome.steps = engine.heap().meter.steps();
  engine.heap().meter.finish();
  return outcome;
}

}  // namespace

Machine::Machine(const Database& database, const base::Budget& budget)
    : engine_(std::make_unique<Engine>(database.layer(), budget)) {}
Machine::Machine(Machine&&) noexcept = default;
Machine::~Machine() = default;

Outcome Machine::call(Signature predicate, std::span<const Symbol> arguments, Limits limits,
                      std::vector<Symbol>& rows, const Database* extension) {
  Heap& heap = engine_->heap();
  const std::size_t first_row = rows.size();
  const auto start = [&] {
    cells_.clear();
    for (const Symbol argument : arguments)
      cells_.push_back(argument == Symbol::none ? heap.variable() : Cell(argument));
    engine_->start(predicate, cells_);
  };
  Outcome outcome = run_goal(*engine_, limits, extension, start, [&](Outcome& so_far) {
    for (const Cell cell : cells_) {
      rows.push_back(heap.intern(cell));
      so_far.is_ground &= rows.back() != Symbol::none;
    }
  });
  // The steps can run out within a row.
  rows.resize(first_row + outcome.answers * arguments.size());
  return outcome;
}

Outcome Machine::prove(Symbol goal, std::int64_t steps, const Database* extension, bool errors_fail) {
  const Symbols& symbols = engine_->heap().symbols;
  const auto start = [&] {
    cells_.clear();
    for (const Symbol argument : symbols.arguments(goal)) cells_.emplace_back(argument);
    engine_->start(symbols.signature(goal), cells_);
  };
  return run_goal(*engine_, {steps, 1, errors_fail}, extension, start, [](Outcome& /*so_far*/) {});
}

Outcome Machine::solve(const Term& goal, Limits limits, std::vector<Term>& answers,
                       const Database* extension) {
  Heap& heap = engine_->heap();
  const auto start = [&] {
    cells_.assign(1, heap.load(goal));
    engine_->start(functor(heap.symbols, "call", 1), cells_);
  };
  return run_goal(*engine_, limits, extension, start,
                  [&](Outcome& /*so_far*/) { answers.push_back(heap.extract(cells_.front())); });
}

}  // namespace surmise::prolog
