// An agenda takes the place of recursion, so only the length of a body costs stack.
#include "learn/topdown/prover.hpp"

#include <algorithm>
#include <utility>

namespace surmise::learn::topdown {
namespace {

void add_instance(const Registers& values, Instances& instances) {
  instances.push_back({values, static_cast<std::uint32_t>(instances.size())});
}

}  // namespace

Prover::Prover(const Lexicon& lexicon, CallCache& cache, const Control& control, const base::Budget& budget)
    : lexicon_(lexicon), cache_(cache), control_(control), ticker_(budget) {
  for (const Callee& callee : lexicon.callees()) {
    if (callee.is_learned) width_ = std::max<std::size_t>(width_, callee.signature.arity + 1);
  }
}

ProofState Prover::prove(Clauses clauses, const Question& question) {
  clauses_ = clauses;
  ends_at_first_proof_ =
      std::ranges::all_of(clauses, [](const RunningClause* clause) { return clause->calls_end == 0; });
  calls_.reset(width_);
  answer_keys_.reset(width_);
  tables_.clear();
  answers_.clear();
  consumers_.clear();
  premises_.clear();
  agenda_.clear();
  stop_.reset();
  is_used_up_ = false;
  branched_.assign(clauses.size(), 0);
  steps_left_ = question.allowance.steps;
  rows_left_ = question.allowance.rows;
  most_symbols_ = question.allowance.symbols;
  if (const Callee& asked = lexicon_.callees()[question.callee]; !asked.is_learned) {
    return asked.is_given && cache_.ask(question.callee, question.arguments.data()).count != 0
               ? ProofState::found
               : ProofState::none;
  }
  table_of(question.callee, question.arguments.data());
  while (!agenda_.empty() && !is_used_up_) {
    const Job job = agenda_.back();
    agenda_.pop_back();
    if (job.consumer == none) {
      expand(job.subject);
    } else {
      resume(job.consumer, job.subject);
    }
    if (steps_left_ < 0) is_used_up_ = true;
  }
  const Work work = control_.tuning().work.tabled_step * (question.allowance.steps - steps_left_ + 1);
  work_ += work;
  ticker_.tick(work + question.allowance.rows - rows_left_);
  return stop_ || is_used_up_ ? ProofState::past_limit : within_limit();
}

ProofState Prover::within_limit() const {
  if (tables_.front().last_answer != none) return ProofState::found;
  return is_used_up_ ? ProofState::past_limit : ProofState::none;
}

std::span<const PositionSet> Prover::blamed() {
  blamed_.assign(clauses_.size(), 0);
  if (stop_) {
    const Frame& frame = stop_->frame;
    if (frame.clause != none) blamed_[frame.clause] = position_bit(frame.position);
    return blamed_;
  }
  // What comes after the last learned literal of a body takes rows, but no steps.
  for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
    const std::size_t end = rows_left_ < 0 ? clauses_[clause]->body.size() : clauses_[clause]->calls_end;
    for (std::size_t position = 0; position < end; ++position)
      blamed_[clause] |= branched_[clause] & position_bit(position);
  }
  return blamed_;
}

std::uint32_t Prover::table_of(std::uint32_t callee, const Value* arguments) {
  const std::uint32_t arity = lexicon_.callees()[callee].signature.arity;
  join::Tuple key{callee};
  std::copy_n(arguments, arity, key.begin() + 1);
  const std::uint32_t call = calls_.insert(key.data());
  if (call == tables_.size()) {
    tables_.push_back({.is_ground = std::count(arguments, arguments + arity, unbound) == 0});
    agenda_.push_back({none, call});
  }
  return call;
}

void Prover::expand(std::uint32_t call) {
  const std::uint32_t callee = *calls_.tuple(call);
  const std::uint32_t arity = lexicon_.callees()[callee].signature.arity;
  CallArguments arguments;
  std::copy_n(calls_.tuple(call) + 1, arity, arguments.begin());
  Frame frame{.call = call};
  if (lexicon_.callees()[callee].is_given) {
    const Reply reply = cache_.ask(callee, arguments.data());
    const std::size_t count = is_usable(reply, frame) ? reply.count : 0;
    for (std::size_t i = 0; i < count; ++i) answer(frame, cache_.row(reply.first + i * arity));
    stop_if_retried(reply, frame, 0);
  }
  for (frame.clause = 0; frame.clause < clauses_.size() && !is_over(); ++frame.clause) {
    const CallSite& head = clauses_[frame.clause]->head;
    if (head.shape->callee != callee) continue;
    frame.values.fill(unbound);
    bool matches = true;
    for (std::uint32_t i = 0; i < arity; ++i) {
      if (head.places[i] != CallSite::constant) {
        frame.values[head.places[i]] = arguments[i];
      } else if (arguments[i] != unbound && arguments[i] != head.shape->constants[i]) {
        matches = false;
      }
    }
    if (matches) advance(frame, 0);
  }
}

void Prover::resume(std::uint32_t consumer, std::uint32_t answer) {
  Frame frame = consumers_[consumer];
  const CallSite& literal = clauses_[frame.clause]->body[frame.position];
  const Value* values = answer_keys_.tuple(answer) + 1;
  for (std::uint32_t i = 0; i < literal.shape->arity; ++i) {
    if (literal.places[i] != CallSite::constant) frame.values[literal.places[i]] = values[i];
  }
  premises_.push_back({answer, frame.premise});
  frame.premise = static_cast<std::uint32_t>(premises_.size() - 1);
  advance(frame, frame.position + 1);
}

void Prover::stop(const Frame& frame, bool lacks_value) {
  if (!stop_) stop_ = {frame, consumers_.size(), answers_.size(), lacks_value};
}

bool Prover::is_usable(const Reply& reply, const Frame& frame) {
  if (reply.has_all_answers() && reply.symbols <= most_symbols_) return true;
  stop(frame, reply.end == CallEnd::unbound);
  return false;
}

bool Prover::is_over() const {
  return is_used_up_ || (ends_at_first_proof_ && tables_.front().last_answer != none);
}

/// An endless call does no harm if Prolog never returns to it.
void Prover::stop_if_retried(const Reply& reply, Frame& frame, std::uint32_t position) {
  if (reply.end != CallEnd::endless || is_over()) return;
  frame.position = position;
  stop(frame, false);
}

void Prover::advance(Frame& frame, std::uint32_t position) {
  const RunningClause& clause = *clauses_[frame.clause];
  if (is_over()) return;
  const bool is_end = position == clause.body.size();
  const CallSite& literal = is_end ? clause.head : clause.body[position];
  const std::uint32_t arity = literal.shape->arity;
  CallArguments arguments;
  literal.fill(frame.values, arguments.data());
  std::uint32_t open = 0;
  for (std::uint32_t i = 0; i < arity; ++i) open |= arguments[i] == unbound ? 1U << i : 0;
  // A predicate without directions may have left an input of the background unbound. The engine then decides.
  const std::uint32_t inputs = literal.is_learned ? literal.shape->inputs : 0;
  frame.position = position;
  if ((is_end || literal.placed.negated ? open : open & inputs) != 0) return stop(frame, true);
  if (is_end) return answer(frame, arguments.data());
  if (literal.is_learned) return consume(frame, position, arguments.data());

  const Reply reply = cache_.ask(literal.shape->callee, arguments.data());
  if (!is_usable(reply, frame) || (reply.count == 0) != literal.placed.negated) return;
  if (open == 0) {
    advance(frame, position + 1);
    if (!literal.placed.negated) stop_if_retried(reply, frame, position);
    return;
  }
  if (reply.count > 1) {
    branched_[frame.clause] |= position_bit(position);
    if ((rows_left_ -= reply.count) < 0) is_used_up_ = true;
  }
  for (std::size_t row = 0; row < reply.count && !is_over(); ++row) {
    const Value* values = cache_.row(reply.first + row * arity);
    for (std::uint32_t i = 0; i < arity; ++i) {
      if ((open >> i & 1) != 0) frame.values[literal.places[i]] = values[i];
    }
    advance(frame, position + 1);
  }
  for (std::uint32_t i = 0; i < arity; ++i) {
    if ((open >> i & 1) != 0) frame.values[literal.places[i]] = unbound;
  }
}

void Prover::consume(const Frame& frame, std::uint32_t position, const Value* arguments) {
  CallTable& table = tables_[table_of(clauses_[frame.clause]->body[position].shape->callee, arguments)];
  const auto consumer = static_cast<std::uint32_t>(consumers_.size());
  Frame& waiting = consumers_.emplace_back(frame);
  waiting.position = position;
  waiting.previous = std::exchange(table.last_consumer, consumer);
  for (std::uint32_t known = table.last_answer; known != none; known = answers_[known].previous) {
    agenda_.push_back({consumer, known});
    --steps_left_;
  }
  if (--steps_left_ < 0) is_used_up_ = true;
}

void Prover::answer(const Frame& frame, const Value* arguments) {
  join::Tuple key{frame.call};
  std::copy_n(arguments, lexicon_.callees()[*calls_.tuple(frame.call)].signature.arity, key.begin() + 1);
  const std::uint32_t number = answer_keys_.insert(key.data());
  if (number < answers_.size()) return;
  CallTable& table = tables_[frame.call];
  answers_.emplace_back(frame).previous = std::exchange(table.last_answer, number);
  for (std::uint32_t waiting = table.last_consumer; waiting != none; waiting = consumers_[waiting].previous) {
    agenda_.push_back({waiting, number});
    --steps_left_;
  }
}

void Prover::add_demands(std::vector<Demand>& demands) const {
  for (std::size_t call = 0; call < tables_.size(); ++call) {
    if (tables_[call].is_ground && tables_[call].last_answer != none) continue;
    Demand& demand = demands.emplace_back(Demand{*calls_.tuple(call)});
    std::copy_n(calls_.tuple(call) + 1, width_ - 1, demand.arguments.begin());
  }
}

void Prover::add_proof(std::span<Instances> by_clause) const {
  if (tables_.empty()) return;
  std::vector<bool> is_seen(answers_.size());
  for (std::vector<std::uint32_t> waiting{tables_.front().last_answer}; !waiting.empty();) {
    const Frame& frame = answers_[waiting.back()];
    waiting.pop_back();
    if (frame.clause != none) add_instance(frame.values, by_clause[frame.clause]);
    for (std::uint32_t link = frame.premise; link != none; link = premises_[link].previous) {
      const std::uint32_t used = premises_[link].answer;
      if (!is_seen[used]) waiting.push_back(used);
      is_seen[used] = true;
    }
  }
}

bool Prover::add_activity(std::span<Instances> by_clause) const {
  const auto add = [&](std::span<const Frame> frames) {
    for (const Frame& frame : frames) {
      if (frame.clause != none) add_instance(frame.values, by_clause[frame.clause]);
    }
  };
  add(std::span(consumers_).first(stop_ ? stop_->consumers : consumers_.size()));
  add(std::span(answers_).first(stop_ ? stop_->answers : answers_.size()));
  if (stop_) add({&stop_->frame, 1});
  return stop_ || rows_left_ >= 0;
}

}  // namespace surmise::learn::topdown
