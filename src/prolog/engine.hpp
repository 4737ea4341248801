// The state of a machine: its registers, frames and choices.
//
// A function that returns an instruction gives the one to go on with, or null to backtrack. None of them
// calls back into `run`, so the depth of a Prolog computation never reaches the C++ stack.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "prolog/arithmetic.hpp"
#include "prolog/code.hpp"
#include "prolog/heap.hpp"
#include "prolog/layer.hpp"
#include "prolog/machine.hpp"
#include "prolog/stack.hpp"
#include "prolog/tables.hpp"

namespace surmise::prolog {

/// Where to go once a goal has succeeded.
struct Continuation {
  const Instruction* next;
  std::uint32_t frame;
};

/// One use of a clause. A frame is free once neither a continuation nor a choice can lead back to it.
struct Frame {
  Continuation parent;
  const Clause* origin;  ///< the clause, or for one of the library the program's clause that called it
  std::uint32_t first_slot;
  std::uint32_t end_slot;
  std::uint32_t barrier;  ///< the number of choices that a cut leaves
};

struct Choice {
  enum class Kind : std::uint8_t {
    bottom,
    branch,
    condition,
    spent,  ///< a condition after its soft cut
    clauses,
    facts,
    between,
    catcher,
    generator,  ///< the first call of a table
    answers,    ///< of a complete table
    consumer,
  };
  struct Clauses {
    const Predicate* predicate;
    std::uint32_t next;
    std::uint32_t barrier;
  };
  struct Facts {
    const FactTable* table;
    FactTable::Cursor cursor;
  };
  struct Range {
    std::int64_t next;
    std::int64_t last;
  };

  Kind kind;
  std::uint32_t top_frame;  ///< the newest frame that must be kept
  Heap::Mark mark;
  std::uint32_t first_saved;  ///< of its registers
  std::uint32_t end_saved;
  Continuation continuation;
  const Clause* origin;
  Cell delayed;
  union {
    Clauses clauses;
    Facts facts;
    Range range;
    std::uint32_t number;  ///< of a table, an answer or a consumer; for a catcher, of the open bags
  };
};

class Engine {
 public:
  Engine(const Layer& program, const base::Budget& budget);

  /// Forgets the last goal. Then the next one's arguments can be built on the heap. The errors that fail
  /// a call are noted in `outcome`.
  void reset(const Layer* extension, Limits limits, Outcome& outcome);
  void start(Signature predicate, std::span<const Cell> arguments);
  /// Goes on to the next answer, and returns false if there is none. Throws OutOfSteps or Refusal.
  bool next_answer();
  base::Location location() const { return origin_ != nullptr ? origin_->location : base::Location{}; }
  Heap& heap() { return heap_; }

 private:
  static constexpr Instruction answer_code{Op::answer};
  static constexpr Instruction table_answer_code{Op::table_answer};

  // engine.cpp: calls and backtracking

  bool run(const Instruction* next);
  const Instruction* call(const Predicate& predicate);
  const Instruction* call_specially(const Predicate* predicate);
  const Instruction* try_clauses(const Predicate& predicate, std::uint32_t barrier);
  const Instruction* try_facts(const FactTable& table);
  const Instruction* match_fact(const FactTable& table, const Symbol* row);
  const Instruction* retry();
  const Instruction* enter(const Clause& clause, std::uint32_t barrier);
  /// Its parent is the continuation.
  std::uint32_t push_frame(std::uint32_t slots, std::uint32_t barrier);
  Choice& push_choice(Choice::Kind kind, std::span<const Cell> saved);
  /// Returns to the state of the newest choice, which stays.
  void restore();
  void cut(std::uint32_t choices) {
    if (choices >= choices_.size()) return;
    choices_.truncate(choices);
    heap_.protect(choices_.back().mark);
  }
  void pop_choice() { cut(choices_.size() - 1); }
  const Instruction* proceed() {
    frame_ = continuation_.frame;
    return continuation_.next;
  }
  Cell* slots_of(std::uint32_t frame) const { return slots_.data() + frames_[frame].first_slot; }

  // instructions.cpp

  /// Runs instructions until the goal has an answer, or until one fails.
  const Instruction* execute(const Instruction* next);
  bool get_structure(const Instruction* instruction, Cell* slots);
  template <class Part>
  bool match_parts(const Instruction* instruction, const Part* parts, Cell* slots);
  Cell build_structure(const Instruction* instruction, Cell* slots);
  const Instruction* calculate(const Instruction* instruction, Cell* slots);
  const Instruction* calculate_with_reals(const Instruction* instruction, Cell* slots);
  const Instruction* conclude_test(const Instruction* instruction, bool holds);
  const Instruction* conclude_assignment(const Instruction* instruction, Cell* slots, Cell value);

  // control.cpp: the predicates that need the state, constraints and errors

  bool run_control(const Predicate& predicate);
  const Predicate& resolve(Signature signature) const;
  /// Puts the goal of `call/N` in the registers.
  const Predicate& unpack_goal(std::uint32_t arity);
  bool between();
  bool close_bag();
  bool has_delayed() const { return delayed_ != heap_.nil; }
  /// Drops the constraints that hold by now. Returns false if one fails.
  bool wake();
  /// Also refuses to go on if a constraint that is newer than the choice is still open.
  bool settle(std::uint32_t choice, bool allow_dif);
  /// A cut that has the constraints decided first.
  bool commit(std::uint32_t choices) {
    if (has_delayed() && choices < choices_.size() && !settle(choices, true)) return false;
    cut(choices);
    return true;
  }
  bool is_catching(const Choice& choice) const;
  /// Goes on in the innermost `catch/3` that takes the ball.
  const Instruction* unwind(Cell ball);
  /// Ends the goal, unless the error is to fail its call.
  void escape(Cell ball);
  std::string show(Cell term) const;
  std::string show_running_goal();

  // tabling.cpp

  const Instruction* call_tabled(const Predicate& predicate);
  const Instruction* use_table(std::uint32_t table, Cell variables);
  void suspend(std::uint32_t table, Cell variables);
  void resume(std::uint32_t consumer);
  void add_table_answer();
  const Instruction* retry_table();

  const Layer& program_;
  const Layer* top_;
  const base::Budget& budget_;
  Heap heap_;
  Calculator calculator_;
  Tables tables_;
  std::vector<const Predicate*> definitions_;                         ///< by id
  std::vector<std::pair<std::uint32_t, const Predicate*>> replaced_;  ///< by the extension

  std::vector<Cell> registers_;
  std::array<Number, longest_expression> operands_;
  Stack<Frame> frames_;
  Stack<Cell> slots_;
  Stack<Choice> choices_;
  Stack<Cell> saved_;
  std::uint32_t frame_ = 0;
  Continuation continuation_{};
  const Clause* origin_ = nullptr;
  const Predicate* first_goal_ = nullptr;  ///< until it is called
  const Predicate* running_ = nullptr;     ///< the built-in predicate, while it runs
  Outcome* failed_calls_ = nullptr;        ///< null if errors end the goal
  Cell delayed_;                           ///< the list of open constraints

  /// The results of `findall/3`. Each open bag is the position of its first.
  Stack<Cell> bag_pool_;
  Stack<Image> bag_items_;
  Stack<std::uint32_t> bags_;
};

}  // namespace surmise::prolog
