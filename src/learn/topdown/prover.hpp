// Evaluates candidate clauses on one example, top-down and with tabling. Each distinct call of a learned
// predicate gets a table of answers, and each body that waits for the call is resumed once for each of them.
// The evaluation runs until all tables are complete, as Prolog's does for a tabled predicate. If no clause
// calls a learned predicate, it runs the clauses in their order and ends at the first proof, as Prolog's
// does.
//
// It has passed the limit if it goes beyond the allowance of its example, or if it meets a *stop*: a call of
// the background that passes the engine's limit or gives too large a value, or a call or an answer that lacks
// a value which it needs. No program within the limit meets a stop, so the evaluation goes on without that
// call or answer, to see what such programs could prove.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "learn/topdown/instances.hpp"

namespace surmise::learn::topdown {

enum class ProofState : std::uint8_t { found, none, past_limit };

/// A call of a learned predicate.
struct Demand {
  std::uint32_t callee = 0;
  CallArguments arguments{};
};

class Prover {
 public:
  Prover(const Lexicon& lexicon, CallCache& cache, const Control& control, const base::Budget& budget);

  ProofState prove(Clauses clauses, const Question& question);
  Work work() const { return work_; }

  // The others describe the last evaluation. `by_clause` has a list for each of its clauses.

  /// After `ProofState::past_limit`: `found` if there is a proof all the same, and `none` if these clauses
  /// have none within the limit, whatever literals they gain.
  ProofState within_limit() const;
  /// After `ProofState::past_limit`: whether the cause is a missing value, and not a number of steps.
  bool lacks_value() const { return stop_ && stop_->lacks_value; }
  /// After `ProofState::past_limit`: for each clause, the literals of the background whose place in the body
  /// may have decided that. One is the literal of the first stop. Without a stop, they are those that have
  /// given several answers, and so have multiplied the rows or the steps that ran out.
  std::span<const PositionSet> blamed();
  /// Appends the calls to which a further clause could add an answer.
  void add_demands(std::vector<Demand>& demands) const;
  /// Appends the instances that make up the proof.
  void add_proof(std::span<Instances> by_clause) const;
  /// Appends the instances that have used up the allowance: those that have called a learned predicate or
  /// given an answer, and the one that has met the first stop. A further literal has to
  /// remove one of them to bring the evaluation within the limit. That is not so if the evaluation has joined
  /// too many rows, since any literal may shorten a join, and the function then returns false.
  bool add_activity(std::span<Instances> by_clause) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct CallTable {
    std::uint32_t last_answer = none;
    std::uint32_t last_consumer = none;
    bool is_ground = false;
  };
  /// A clause that is being applied to a call.
  struct Frame {
    Registers values{};
    std::uint32_t clause = none;  ///< none for an answer of the background
    std::uint32_t call = none;
    std::uint32_t premise = none;  ///< the last answer that it has used
    std::uint32_t position = 0;
    std::uint32_t previous = none;  ///< in its table's list of answers or of consumers
  };
  struct Premise {
    std::uint32_t answer = none;
    std::uint32_t previous = none;
  };
  /// Without a consumer, the call with the number `subject` is to be expanded. Else that is an answer.
  struct Job {
    std::uint32_t consumer = none;
    std::uint32_t subject = 0;
  };

  /// The first stop, and how far the evaluation had come.
  struct Stop {
    Frame frame;
    std::size_t consumers = 0;
    std::size_t answers = 0;
    bool lacks_value = false;
  };

  std::uint32_t table_of(std::uint32_t callee, const Value* arguments);
  void expand(std::uint32_t call);
  void resume(std::uint32_t consumer, std::uint32_t answer);
  void advance(Frame& frame, std::uint32_t position);
  void consume(const Frame& frame, std::uint32_t position, const Value* arguments);
  void answer(const Frame& frame, const Value* arguments);
  bool is_over() const;
  bool is_usable(const Reply& reply, const Frame& frame);
  void stop_if_retried(const Reply& reply, Frame& frame, std::uint32_t position);
  void stop(const Frame& frame, bool lacks_value);

  const Lexicon& lexicon_;
  CallCache& cache_;
  const Control& control_;
  base::Ticker ticker_;
  std::size_t width_ = 1;  ///< of a key: a number, and the arguments of the widest learned predicate

  Clauses clauses_;
  join::TupleMap calls_{1};
  join::TupleMap answer_keys_{1};
  std::vector<CallTable> tables_;
  std::vector<Frame> answers_;
  std::vector<Frame> consumers_;
  std::vector<Premise> premises_;
  std::vector<Job> agenda_;
  std::int64_t steps_left_ = 0;
  std::int64_t rows_left_ = 0;
  std::int64_t most_symbols_ = 0;
  bool ends_at_first_proof_ = false;
  bool is_used_up_ = false;            ///< whether the steps or the rows have run out
  std::vector<PositionSet> branched_;  ///< by clause: the literals that have given several answers
  std::vector<PositionSet> blamed_;
  std::optional<Stop> stop_;
  Work work_ = 0;
};

}  // namespace surmise::learn::topdown
