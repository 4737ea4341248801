// Calls and backtracking.
#include "prolog/engine.hpp"

#include <algorithm>

namespace surmise::prolog {

Engine::Engine(const Layer& program, const base::Budget& budget)
    : program_(program),
      top_(&program),
      budget_(budget),
      heap_(program.symbols(), budget),
      calculator_(heap_, program.functions(), budget),
      tables_(heap_, budget),
      definitions_(program.ids()),
      frames_(budget),
      slots_(budget),
      choices_(budget),
      saved_(budget),
      delayed_(heap_.nil),
      bag_pool_(budget),
      bag_items_(budget),
      bags_(budget) {
  for (const Layer* layer = &program; layer != nullptr; layer = layer->below()) {
    for (const auto& [signature, predicate] : layer->predicates()) {
      if (definitions_[predicate.id] == nullptr) definitions_[predicate.id] = predicate.target;
    }
  }
}

void Engine::reset(const Layer* extension, Limits limits, Outcome& outcome) {
  for (; !replaced_.empty(); replaced_.pop_back())
    definitions_[replaced_.back().first] = replaced_.back().second;
  top_ = extension != nullptr ? extension : &program_;
  if (definitions_.size() < top_->ids()) definitions_.resize(top_->ids());
  if (registers_.size() < top_->registers()) registers_.resize(top_->registers());
  for (const Layer* layer = top_; layer != &program_; layer = layer->below()) {
    for (const auto& [signature, predicate] : layer->predicates()) {
      const Predicate* const higher = layer == top_ ? nullptr : top_->resolve(signature);
      replaced_.emplace_back(predicate.id, definitions_[predicate.id]);
      definitions_[predicate.id] = higher != nullptr ? higher : predicate.target;
    }
  }
  heap_.clear();
  heap_.meter.start(limits.steps);
  failed_calls_ = limits.errors_fail ? &outcome : nullptr;
  tables_.clear();
  bag_pool_.truncate(0);
  bag_items_.truncate(0);
  bags_.truncate(0);
  origin_ = nullptr;
  running_ = nullptr;
  delayed_ = heap_.nil;
  frame_ = 0;
  continuation_ = {&answer_code, 0};
  frames_.resize(1);
  frames_[0] = {};
  choices_.resize(1);
  choices_[0] = {.kind = Choice::Kind::bottom};
}

void Engine::start(Signature predicate, std::span<const Cell> arguments) {
  first_goal_ = &resolve(predicate);
  std::ranges::copy(arguments, registers_.begin());
}

bool Engine::next_answer() {
  for (const Instruction* next = nullptr;;) {
    try {
      if (first_goal_ != nullptr) next = call(*std::exchange(first_goal_, nullptr));
      return run(next);
    } catch (const Thrown& thrown) {
      next = unwind(thrown.ball);
    } catch (Refusal& refusal) {
      if (running_ != nullptr) refusal.reason = show_running_goal() + ' ' + refusal.reason;
      throw;
    }
  }
}

bool Engine::run(const Instruction* next) {
  while (true) {
    while (next == nullptr) {
      if (choices_.size() == 1) return false;
      next = retry();
    }
    next = execute(next);
    if (next != nullptr) return true;
  }
}

const Instruction* Engine::call(const Predicate& predicate) {
  heap_.meter.charge();
  if (has_delayed() && !wake()) return nullptr;
  return predicate.is_plain ? try_clauses(predicate, choices_.size()) : call_specially(&predicate);
}

const Instruction* Engine::call_specially(const Predicate* predicate) {
  while (true) {
    if (predicate->is_plain) return try_clauses(*predicate, choices_.size());
    if (predicate->is_tabled) return call_tabled(*predicate);
    if (!predicate->is_defined) predicate = &resolve(predicate->signature);
    for (std::uint32_t i = 0; i < predicate->signature.arity; ++i) registers_[i] = heap_.deref(registers_[i]);
    if (predicate->control != Control::call) break;
    heap_.meter.charge();
    predicate = &unpack_goal(predicate->signature.arity);
  }
  running_ = predicate;
  const bool succeeds =
      predicate->builtin ? predicate->builtin(heap_, registers_.data()) : run_control(*predicate);
  running_ = nullptr;
  return succeeds ? proceed() : nullptr;
}

[[gnu::flatten]] const Instruction* Engine::try_clauses(const Predicate& predicate, std::uint32_t barrier) {
  ClauseKeys::Probe probe;
  predicate.keys.fill(probe, heap_, registers_.data());
  const std::uint32_t first = predicate.keys.next(probe, 0, budget_);
  if (first == ClauseKeys::none) return nullptr;
  if (const std::uint32_t second = predicate.keys.next(probe, first + 1, budget_);
      second != ClauseKeys::none) {
    push_choice(Choice::Kind::clauses, {registers_.data(), predicate.signature.arity}).clauses = {
        &predicate, second, barrier};
  }
  return enter(predicate.clauses[first], barrier);
}

[[gnu::noinline]] const Instruction* Engine::try_facts(const FactTable& table) {
  FactTable::Cursor cursor = table.select(heap_, registers_.data(), budget_);
  if (!table.seek(heap_, registers_.data(), cursor)) return nullptr;
  const Symbol* const row = table.row(cursor);
  ++cursor.at;
  if (table.seek(heap_, registers_.data(), cursor)) {
    push_choice(Choice::Kind::facts, {registers_.data(), table.arity()}).facts = {&table, cursor};
  }
  return match_fact(table, row);
}

const Instruction* Engine::match_fact(const FactTable& table, const Symbol* row) {
  for (std::uint32_t i = 0; i < table.arity(); ++i) {
    if (!registers_[i].is(Tag::symbol) && !heap_.unify(registers_[i], Cell(row[i]))) return nullptr;
  }
  return proceed();
}

const Instruction* Engine::enter(const Clause& clause, std::uint32_t barrier) {
  if (clause.facts) return try_facts(*clause.facts);
  if (!clause.is_library) origin_ = &clause;
  frame_ = push_frame(clause.slots, barrier);
  return clause.code.data();
}

std::uint32_t Engine::push_frame(std::uint32_t slots, std::uint32_t barrier) {
  const std::uint32_t frame = std::max(continuation_.frame, choices_.back().top_frame) + 1;
  const std::uint32_t first_slot = frames_[frame - 1].end_slot;
  frames_.resize(std::size_t{frame} + 1);
  slots_.resize(std::size_t{first_slot} + slots);
  frames_[frame] = {continuation_, origin_, first_slot, first_slot + slots, barrier};
  return frame;
}

Choice& Engine::push_choice(Choice::Kind kind, std::span<const Cell> saved) {
  const std::uint32_t position = choices_.extend(1);
  const Choice& older = choices_[position - 1];
  Choice& choice = choices_[position];
  saved_.resize(older.end_saved + saved.size());
  for (std::size_t i = 0; i < saved.size(); ++i) saved_[older.end_saved + i] = saved[i];
  choice.kind = kind;
  choice.top_frame = std::max(continuation_.frame, older.top_frame);
  choice.mark = heap_.mark();
  choice.first_saved = older.end_saved;
  choice.end_saved = saved_.size();
  choice.continuation = continuation_;
  choice.origin = origin_;
  choice.delayed = delayed_;
  heap_.protect(choice.mark);
  return choice;
}

void Engine::restore() {
  const Choice& choice = choices_.back();
  heap_.undo(choice.mark);
  for (std::uint32_t i = choice.first_saved; i < choice.end_saved; ++i)
    registers_[i - choice.first_saved] = saved_[i];
  continuation_ = choice.continuation;
  origin_ = choice.origin;
  delayed_ = choice.delayed;
}

const Instruction* Engine::retry() {
  heap_.meter.charge();
  restore();
  Choice& choice = choices_.back();
  switch (choice.kind) {
    case Choice::Kind::branch:
    case Choice::Kind::condition:
      pop_choice();
      return proceed();
    case Choice::Kind::clauses: {
      const auto [predicate, clause, barrier] = choice.clauses;
      ClauseKeys::Probe probe;
      if (clause + 1 < predicate->clauses.size()) predicate->keys.fill(probe, heap_, registers_.data());
      choice.clauses.next = predicate->keys.next(probe, clause + 1, budget_);
      if (choice.clauses.next == ClauseKeys::none) pop_choice();
      return enter(predicate->clauses[clause], barrier);
    }
    case Choice::Kind::facts: {
      const FactTable& table = *choice.facts.table;
      const Symbol* const row = table.row(choice.facts.cursor);
      ++choice.facts.cursor.at;
      if (!table.seek(heap_, registers_.data(), choice.facts.cursor)) pop_choice();
      return match_fact(table, row);
    }
    case Choice::Kind::between: {
      const std::int64_t value = choice.range.next;
      if (value == choice.range.last) {
        pop_choice();
      } else {
        ++choice.range.next;
      }
      heap_.bind(registers_[0], heap_.integer(value));
      return proceed();
    }
    case Choice::Kind::generator:
    case Choice::Kind::answers:
    case Choice::Kind::consumer:
      return retry_table();
    default:
      pop_choice();
      return nullptr;
  }
}

}  // namespace surmise::prolog
