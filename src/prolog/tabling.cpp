// Tabling by suspension, after Desouter, van Dooren and Schrijvers, with local scheduling as in SWI-Prolog.
//
// The first call of a variant is its generator. It runs the clauses with a continuation that only adds each
// answer to the table and fails. A call of an incomplete table is a consumer: its continuation, up to the
// next such addition, is copied, and is later run once for each answer. When the clauses of a generator are
// exhausted, and nothing since has waited for an older table, it runs the consumers until none has answers
// left. Then its table and all newer ones are complete. Otherwise the generator's own caller becomes a
// consumer.
//
// A consumer fails for the time being, which a negation, a condition or `findall/3` around it would take for
// the truth. Such a program is refused.
#include <fmt/format.h>

#include <array>

#include "prolog/engine.hpp"

namespace surmise::prolog {

const Instruction* Engine::call_tabled(const Predicate& predicate) {
  const Name name = predicate.signature.name;
  const Cell goal = heap_.compound(name, std::span(registers_.data(), predicate.signature.arity));
  const std::uint32_t call = tables_.variants.insert(goal, Variants::none).first;
  const Cell variables =
      heap_.stored_variables().empty() ? heap_.nil : heap_.compound(name, heap_.stored_variables());
  if (const std::uint32_t known = tables_.variants[call].link; known != Variants::none)
    return use_table(known, variables);
  const std::uint32_t table = tables_.open(call);
  tables_.all[table].generator = choices_.size();
  push_choice(Choice::Kind::generator, std::array{variables}).number = table;
  // The table serves other callers too, so this caller's constraints must not narrow it.
  delayed_ = heap_.nil;
  continuation_ = {&table_answer_code, push_frame(2, choices_.size())};
  slots_of(continuation_.frame)[0] = variables;
  slots_of(continuation_.frame)[1] = heap_.integer(table);
  return try_clauses(predicate, choices_.size());
}

void Engine::add_table_answer() {
  if (has_delayed() && !settle(0, false)) return;
  const Cell variables = slots_of(frame_)[0];
  const auto number = static_cast<std::uint32_t>(heap_.need_integer(slots_of(frame_)[1]));
  if (tables_.all[number].is_complete || !tables_.add_answer(number, variables) || variables != heap_.nil)
    return;
  // A ground call has no second answer.
  Table& table = tables_.all[number];
  table.is_complete = true;
  if (table.generator != 0) cut(table.generator + 1);
}

const Instruction* Engine::use_table(std::uint32_t table, Cell variables) {
  const Table& used = tables_.all[table];
  if (!used.is_complete) {
    suspend(table, variables);
  } else if (used.first_answer != Variants::none) {
    if (variables == heap_.nil) return proceed();
    push_choice(Choice::Kind::answers, std::array{variables}).number = used.first_answer;
  }
  return nullptr;
}

void Engine::suspend(std::uint32_t table, Cell variables) {
  for (std::uint32_t at = choices_.size() - 1; choices_[at].kind != Choice::Kind::generator; --at) {
    heap_.meter.tick(1);
    if (choices_[at].kind != Choice::Kind::condition && choices_[at].kind != Choice::Kind::spent &&
        !is_catching(choices_[at])) {
      continue;
    }
    throw Refusal{
        Ending::unsupported,
        fmt::format("the tabled call {} depends on itself through a negation, a condition, findall or catch",
                    show(tables_.variants.load(tables_.all[table].call)))};
  }
  Consumer consumer{.table = table, .first_frame = tables_.frames.size()};
  std::vector<Cell> terms{variables, delayed_};
  for (Continuation at = continuation_;; at = frames_[at.frame].parent) {
    heap_.meter.charge();
    const Frame& frame = frames_[at.frame];
    const bool is_outermost = at.next == &table_answer_code;
    const std::uint32_t slots = frame.end_slot - frame.first_slot;
    const std::uint32_t set = is_outermost ? slots : at.next[-1].b;
    tables_.frames.push({at.next, frame.origin, slots, set});
    terms.insert(terms.end(), slots_of(at.frame), slots_of(at.frame) + set);
    if (is_outermost) break;
  }
  consumer.owner = static_cast<std::uint32_t>(heap_.need_integer(terms.back()));
  consumer.frames = tables_.frames.size() - consumer.first_frame;
  consumer.terms = heap_.store(heap_.compound(Name{}, terms), tables_.pool);
  tables_.add_consumer(consumer);
}

void Engine::resume(std::uint32_t consumer) {
  const Consumer& resumed = tables_.consumers[consumer];
  const Cell terms = heap_.load(resumed.terms, tables_.pool);
  std::uint32_t left = heap_.arity(terms);
  for (std::uint32_t i = resumed.frames; i-- > 0;) {
    const SavedFrame& saved = tables_.frames[resumed.first_frame + i];
    origin_ = saved.origin;
    // A cut in these frames leaves the choice that feeds them.
    continuation_ = {saved.next, push_frame(saved.slots, choices_.size() + 1)};
    for (std::uint32_t slot = saved.slots_set; slot-- > 0;)
      slots_of(continuation_.frame)[slot] = heap_.argument(terms, --left);
  }
  delayed_ = heap_.argument(terms, 1);
  push_choice(Choice::Kind::consumer, std::array{heap_.argument(terms, 0)}).number = consumer;
}

const Instruction* Engine::retry_table() {
  Choice& choice = choices_.back();
  const std::uint32_t number = choice.number;
  const Cell variables = registers_[0];
  std::uint32_t answer = number;
  if (choice.kind == Choice::Kind::generator) {
    tables_.all[number].generator = 0;
    if (tables_.is_leader(number)) {
      if (const std::optional<std::uint32_t> consumer = tables_.take_work(number)) {
        resume(*consumer);
        return nullptr;
      }
      tables_.close(number, true);
    }
    pop_choice();
    return use_table(number, variables);
  }
  if (choice.kind == Choice::Kind::answers) {
    choice.number = tables_.variants[answer].link;
    if (choice.number == Variants::none) pop_choice();
  } else {
    Consumer& consumer = tables_.consumers[number];
    answer = tables_.next_answer(consumer);
    if (answer == Variants::none) {
      consumer.is_queued = false;
      pop_choice();
      return nullptr;
    }
    consumer.last_answer = answer;
  }
  return heap_.unify(variables, tables_.variants.load(answer)) ? proceed() : nullptr;
}

}  // namespace surmise::prolog
