// What tabling remembers during one goal: the calls, their answers, and the consumers that wait for more.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "prolog/code.hpp"
#include "prolog/heap.hpp"
#include "prolog/stack.hpp"

namespace surmise::prolog {

/// A set of terms, in which terms that differ only in the names of their variables are the same.
class Variants {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Entry {
    std::uint64_t hash;
    Image image;
    std::uint32_t group;  ///< terms of different groups are never the same
    std::uint32_t link;   ///< for the owner's use, and `none` at first
  };

  Variants(Heap& heap, const base::Budget& budget)
      : heap_(heap), pool_(budget), entries_(budget), slots_(budget), pending_(budget) {}

  /// Returns the number of the term's entry, and whether that is new.
  std::pair<std::uint32_t, bool> insert(Cell term, std::uint32_t group);
  Entry& operator[](std::uint32_t number) const { return entries_[number]; }
  Cell load(std::uint32_t number) { return heap_.load(entries_[number].image, pool_); }
  void clear();

 private:
  TermView view(Image image) const { return {heap_.symbols, &pool_[image.begin], pool_[image.begin]}; }
  std::uint64_t hash(Image image);
  std::uint64_t hash(Symbol symbol);
  void grow();

  Heap& heap_;
  Stack<Cell> pool_;
  Stack<Entry> entries_;
  Stack<std::uint32_t> slots_;
  Stack<Cell> pending_;
  std::unordered_map<Symbol, std::uint64_t> symbol_hashes_;
};

/// Whether the terms are the same, with the same numbers for their variables.
bool are_alike(TermView left, TermView right);

struct Table {
  std::uint32_t call;                           ///< its entry, whose link leads back here
  std::uint32_t first_answer = Variants::none;  ///< each answer links to the next
  std::uint32_t last_answer = Variants::none;
  std::uint32_t first_consumer = Variants::none;
  std::uint32_t work_below = 0;  ///< how many consumers were queued when it was called
  /// The position of its choice while its own clauses are being tried, and 0 afterwards.
  std::uint32_t generator = 0;
  bool is_complete = false;  ///< or given up; either way it gets no more answers
};

/// A frame of a suspended computation.
struct SavedFrame {
  const Instruction* next;
  const Clause* origin;
  std::uint32_t slots;
  std::uint32_t slots_set;
};

/// What is to be done with each answer of a table that was not complete when it was called.
struct Consumer {
  std::uint32_t table;
  std::uint32_t owner;  ///< the table that it makes answers for
  Image terms;          ///< the variables of the call, then the slots of the frames
  std::uint32_t first_frame;
  std::uint32_t frames;  ///< the innermost first
  std::uint32_t next_consumer = Variants::none;
  std::uint32_t last_answer = Variants::none;  ///< that it has had
  bool is_queued = false;
};

struct Tables {
  Tables(Heap& heap, const base::Budget& budget);
  void clear();

  /// Opens a table for the entry of a call.
  std::uint32_t open(std::uint32_t call);
  /// Returns false for a repeated answer.
  bool add_answer(std::uint32_t table, Cell answer);
  void add_consumer(Consumer consumer);
  std::uint32_t next_answer(const Consumer& consumer) const;
  /// Whether neither the table nor any newer one waits for an older one.
  bool is_leader(std::uint32_t table) const { return leaders.back() == table; }
  /// Takes a consumer that has answers to catch up on, from those that the leader must run.
  std::optional<std::uint32_t> take_work(std::uint32_t leader);
  /// Closes the table and all newer ones. Unless they `are_finished`, later calls start again.
  void close(std::uint32_t table, bool are_finished);

  Variants variants;
  Stack<Table> all;
  Stack<Consumer> consumers;
  Stack<SavedFrame> frames;
  Stack<Cell> pool;  ///< for the terms of consumers
  Stack<std::uint32_t> incomplete;
  /// The oldest table of each group of incomplete tables that wait for each other.
  Stack<std::uint32_t> leaders;
  Stack<std::uint32_t> work;  ///< consumers
};

}  // namespace surmise::prolog
