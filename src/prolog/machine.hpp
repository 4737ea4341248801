// Runs goals on a database, depth first and from left to right.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "prolog/database.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

struct Limits {
  /// A step is a call, a return to a choice, or one part of a term that a built-in predicate works through.
  std::int64_t steps = INT64_MAX;
  std::size_t answers = SIZE_MAX;
  /// Whether an error that would end the goal as `Ending::error` only fails the call that raises it.
  bool errors_fail = false;
};

enum class Ending : std::uint8_t {
  exhausted,    ///< There are no more answers.
  enough,       ///< The limit of answers was met.
  step_limit,   ///< The limit of steps was passed.
  unbound,      ///< An instantiation error was not caught.
  error,        ///< Another error, such as a type error, or any thrown term was not caught.
  undefined,    ///< A predicate is neither defined nor supported. `catch/3` does not hide this.
  unsupported,  ///< SWI-Prolog would go on where this engine cannot, as beyond 64 bits. Nor does it hide
                ///< this.
};

/// The answers that were found before a bad ending are given too.
struct Outcome {
  Ending ending = Ending::exhausted;
  std::size_t answers = 0;
  std::int64_t steps = 0;
  bool is_ground = true;    ///< whether all answers of `Machine::call` are
  std::string message;      ///< for the last four endings: what went wrong, and in which goal
  base::Location location;  ///< of the innermost clause of the program that was running then
  /// How many calls `Limits::errors_fail` has failed. Unless the ending has a message, the first gives its
  /// own.
  std::size_t errors = 0;
};

class Engine;

/// Each thread has its own. Nothing is kept from one goal to the next, tables included, so an outcome and its
/// steps depend on the goal and the clauses alone. A goal throws Interrupted when the budget ends, and the
/// machine can then be used again.
class Machine {
 public:
  /// Both must outlive the machine, and the database must not change.
  Machine(const Database& database, const base::Budget& budget);
  Machine(Machine&&) noexcept;
  ~Machine();

  /// Calls a predicate. An argument that is `Symbol::none` is a variable of its own. For each answer, in
  /// Prolog's order and with its repetitions, appends all arguments to `rows`; one that is not ground is
  /// `Symbol::none`. `extension`, if given, is an extension of the machine's database to run on.
  Outcome call(Signature predicate, std::span<const Symbol> arguments, Limits limits,
               std::vector<Symbol>& rows, const Database* extension = nullptr);
  /// Looks for the first proof of a ground goal.
  Outcome prove(Symbol goal, std::int64_t steps, const Database* extension = nullptr,
                bool errors_fail = false);
  /// Runs any goal, and appends its instance for each answer.
  Outcome solve(const Term& goal, Limits limits, std::vector<Term>& answers,
                const Database* extension = nullptr);

 private:
  std::unique_ptr<Engine> engine_;
  std::vector<Cell> cells_;  ///< the arguments of the goal
};

}  // namespace surmise::prolog
