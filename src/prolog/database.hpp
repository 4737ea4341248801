// Compiled clauses. Once it is filled, any number of machines may run on a database at the same time.
#pragma once

#include <memory>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "prolog/program.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

class Layer;

class Database {
 public:
  /// The built-in predicates, the library and the program. A predicate of the program hides the library's.
  /// The database keeps no reference to the program.
  Database(Symbols& symbols, const Program& program, const base::Budget& budget);
  /// An empty extension, which is cheap to make and to drop. `below` must outlive it, and must not change.
  /// Its clauses come after those that `below` has for the same predicate, and `below` can call them.
  explicit Database(const Database* below);
  Database(Database&&) noexcept;
  Database& operator=(Database&&) noexcept;
  ~Database();

  /// Adds `Head :- Body` or `Head`. Throws InputError if that is no clause, or if its predicate is a
  /// control construct or the like; see `is_fixed`.
  void add(const Term& clause, base::Location location = {});
  /// Makes the predicate false, and not undefined, while it has no clauses.
  void declare(Signature predicate);
  /// Declares the predicate, and has it evaluated with tabling.
  void table(Signature predicate);

  /// Whether the predicate has clauses, is declared, or is built in or of the library.
  bool defines(Signature predicate) const;
  Symbols& symbols() const;
  const Layer& layer() const { return *layer_; }

 private:
  std::unique_ptr<Layer> layer_;
};

}  // namespace surmise::prolog
