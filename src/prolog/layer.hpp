// The predicates of a database. The library is the lowest layer, the program lies on it, and extensions on
// that.
//
// Code calls a predicate by its id, and each machine has its own table from ids to definitions. So an
// extension can give clauses to a predicate that the program calls without changing the program. The library
// has ids of its own, so a program that defines `append/3` does not change what the library's predicates do.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "base/budget.hpp"
#include "prolog/arithmetic.hpp"
#include "prolog/code.hpp"
#include "prolog/operators.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

class Layer {
 public:
  /// An empty program on a library of its own. The operators are for messages.
  Layer(Symbols& symbols, const Operators& operators);
  explicit Layer(const Layer* below);
  ~Layer();

  /// The clause must have no `clause_fault`.
  void add(const Term& clause, base::Location location);
  void add_fact(Symbol fact);
  /// The predicate's definition in this layer, which starts with the clauses that it has below.
  Predicate& define(Signature signature);
  std::uint32_t id_of(Signature signature);
  void need_registers(std::uint32_t count) { registers_ = std::max(registers_, count); }

  /// The definition that a goal of the program runs, or null.
  const Predicate* resolve(Signature signature) const;
  /// Whether the program has defined the predicate for itself.
  bool hides_library(Signature signature) const;
  const std::unordered_map<Signature, Predicate, SignatureHash>& predicates() const { return predicates_; }
  const Layer* below() const { return below_; }
  std::uint32_t ids() const { return ids_; }
  std::uint32_t registers() const { return registers_; }
  Symbols& symbols() const { return symbols_; }
  const Operators& operators() const;
  const Functions& functions() const;

 private:
  struct Common;

  Layer(Symbols& symbols, const Common* common);
  bool is_library() const { return below_ == nullptr; }
  /// The entry in the highest layer that has one. The library's count only for the library.
  const Predicate* find(Signature signature) const;
  Predicate& enter(Signature signature);

  Symbols& symbols_;
  std::unique_ptr<Common> own_common_;
  const Common* common_;
  const Layer* below_ = nullptr;
  std::unordered_map<Signature, Predicate, SignatureHash> predicates_;
  std::uint32_t ids_ = 0;
  std::uint32_t registers_ = 0;
};

TermView head_of(TermView clause);
/// Why a program cannot have this clause, if it cannot.
std::optional<std::string> clause_fault(TermView clause);
Clause compile(const Term& clause, Layer& layer);
/// Defines the built-in predicates and the library.
void fill_library(Layer& layer);

}  // namespace surmise::prolog
