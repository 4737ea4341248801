// Runs the plan of a query as nested loops over the relations, one solution at a time.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "ground/database.hpp"
#include "ground/emitter.hpp"
#include "ground/plan.hpp"
#include "ground/tally.hpp"

namespace surmise::ground {

/// The rows of a relation that one goal may match.
struct Window {
  Row begin = 0;
  Row end = no_row;
};

/// What the joins of one grounding share. Each thread has its own.
struct Workspace {
  Workspace(syntax::Symbols& symbols, Database& database, const base::Runtime& runtime, Overflow overflow)
      : symbols(symbols),
        database(database),
        runtime(runtime),
        ticker(runtime.budget),
        bindings(symbols, runtime.warnings, overflow),
        emitter(database, runtime.budget) {}

  /// The ground instances of an aggregate, by the values of its globals.
  struct Instances {
    Tuples keys;
    std::deque<Tally> tallies;
  };

  bool is_growing(Predicate predicate) const { return predicate < growing.size() && growing[predicate]; }
  /// Whether the goal reads a predicate that may yet gain tuples.
  bool is_growing(const Goal& goal) const;

  syntax::Symbols& symbols;
  Database& database;
  const base::Runtime& runtime;
  base::Ticker ticker;
  Bindings bindings;
  Emitter emitter;
  std::vector<bool> growing;  ///< by predicate
  std::map<const Aggregate*, Instances> aggregates;
  std::vector<Symbol> tuple;        ///< scratch
  std::vector<Estimate> estimates;  ///< scratch
};

class Join {
 public:
  /// Solutions whose outputs are a fact of `head`, which may be null, may be left out. `windows` is empty,
  /// or has one for each goal; then `fresh` is the goal whose window holds the newest rows.
  Join(Workspace& workspace, const Query& query, const Relation* head, std::span<const Window> windows = {},
       std::size_t fresh = SIZE_MAX);

  /// Sets the workspace's bindings to the next solution, if there is one.
  bool next();
  /// Replaces `literals` by what the solution leaves open.
  void open_literals(std::vector<Literal>& literals) const;

 private:
  /// Where a step stands among its matches.
  struct Cursor {
    const Step* step = nullptr;
    const Goal* goal = nullptr;
    const Relation* relation = nullptr;
    const Index* index = nullptr;
    Tally* tally = nullptr;
    Window window;
    std::int64_t position = 0;
    std::int64_t last = 0;
    Literal literal = always;
  };

  bool may_be_open(const Goal& goal) const;
  bool enter(Cursor& cursor);
  bool resume(Cursor& cursor);
  bool enter_search(Cursor& cursor);
  bool resume_search(Cursor& cursor);
  bool matches(Cursor& cursor, Row row);
  bool look_up(Cursor& cursor);
  bool enter_range(Cursor& cursor);
  bool enter_aggregate(Cursor& cursor);
  bool resume_aggregate(Cursor& cursor);
  bool test_aggregate(Cursor& cursor);
  bool accept(Cursor& cursor, Literal truth);
  Tally& tally(const Aggregate& aggregate);
  std::vector<Tally::Entry> entries(const Aggregate& aggregate);

  Workspace& workspace_;
  const Query& query_;
  const Relation* head_;
  const Plan* plan_ = nullptr;  ///< null if a relation is empty, and so there is no solution
  std::vector<Cursor> cursors_;
  bool started_ = false;
  bool may_be_open_ = false;
};

}  // namespace surmise::ground
