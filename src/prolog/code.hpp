// Compiled clauses. The instructions follow Warren's abstract machine, but every variable lives on the heap,
// and a clause holds its variables in the slots of its frame.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/diagnostics.hpp"
#include "prolog/cell.hpp"
#include "prolog/index.hpp"

namespace surmise::prolog {

/// `a`, `b` and `cell` are the fields of the instruction. A distance counts from the instruction itself.
enum class Op : std::uint8_t {
  // These unify register `a` with something, or put something there.
  get_variable,   ///< slot `b`, which this sets
  get_value,      ///< slot `b`
  get_symbol,     ///< `cell`
  get_structure,  ///< the functor `cell`, with the parts that follow
  put_variable,   ///< a new variable, which slot `b` gets too
  put_anonymous,
  put_value,
  put_symbol,
  put_structure,

  // The parts of a structure.
  part_variable,  ///< sets slot `b`
  part_value,     ///< is slot `b`
  part_symbol,    ///< is `cell`
  part_anonymous,
  part_register,  ///< sets register `a`, for a `get_structure` that comes later

  call,       ///< the predicate with id `a`; the first `b` slots have been set
  last_call,  ///< gives up the frame first
  proceed,
  fail,
  cut,          ///< the choices since the clause's predicate was called
  jump,         ///< by distance `a`
  branch,       ///< leaves a choice for the code at distance `a`
  condition,    ///< does so too, and notes in slot `b` how many choices were older
  commit,       ///< cuts the choice of that condition, and all newer ones
  soft_commit,  ///< cuts that choice alone
  local_cut,    ///< cuts the newer ones alone

  /// The next `b` instructions work on a stack of numbers. If they succeed, they jump by distance `a`. If
  /// they meet anything but the common cases, the general code after them takes over.
  arithmetic,
  push_slot,     ///< slot `b`
  push_integer,  ///< the bits of `cell`
  push_real,
  apply,  ///< the `Function` `a` to two numbers
  /// Whether the order of two numbers is among the `Orders` `a`. If `b` is set, a `condition` follows, and a
  /// test that fails goes straight to its other branch.
  test,
  set_slot,  ///< slot `b`
  unify_slot,

  inherited,  ///< tries the clauses of the predicate at the address `cell`
  answer,     ///< ends the goal
  table_answer,
};

/// The most operands and operators of an expression that the instruction `arithmetic` takes.
inline constexpr std::size_t longest_expression = 24;

struct Instruction {
  Op op;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  Cell cell{Symbol::none};
};

struct Clause {
  std::vector<Instruction> code;
  std::uint32_t slots = 0;
  base::Location location;
  bool is_library = false;
  /// Ground facts that follow each other are one clause, which has no code.
  std::unique_ptr<FactTable> facts;
};

class Heap;
/// A predicate with at most one answer. Its arguments have been dereferenced.
using Builtin = bool (*)(Heap& heap, const Cell* arguments);

/// The predicates that need the machine's own state.
enum class Control : std::uint8_t {
  none,
  call,
  between,
  count_choices,
  cut_to,
  enter_catch,
  exit_catch,
  open_bag,
  collect,
  close_bag,
  constrain,
  evaluate,
  compare,
};

struct Predicate {
  Signature signature;
  std::uint32_t id = 0;
  /// What a call runs: this predicate once it is defined, and until then the library's, if there is one.
  const Predicate* target = this;
  bool is_defined = false;
  bool is_tabled = false;
  bool is_plain = false;  ///< defined by clauses, and not tabled
  Control control = Control::none;
  std::uint8_t orders = 0;  ///< for `Control::compare`
  Builtin builtin = nullptr;
  std::vector<Clause> clauses;
  ClauseKeys keys;
};

}  // namespace surmise::prolog
