// From programs with variables to the facts that they fix and the ground rules that they leave open.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/runtime.hpp"
#include "ground/memo.hpp"
#include "ground/overflow.hpp"
#include "ground/program.hpp"
#include "syntax/ast.hpp"

namespace surmise::ground {

/// The answer sets are the facts together with each stable model of `program()`. All orders in it
/// are the same on every run and for any number of threads. Cheap to copy, and safe to share between
/// threads; it keeps alive what it needs of its Grounder.
class Grounding {
 public:
  /// What is left open. A stratified program leaves no atoms, and one constraint with an empty body
  /// if it has no answer set. Atoms that no rule can derive are left out.
  const Program& program() const;
  /// `Symbol::none` for an atom that the grounder made up.
  syntax::Symbol symbol(Atom atom) const;

  bool is_fact(syntax::Symbol atom) const;
  /// Nothing if the atom is a fact, or is in no answer set.
  std::optional<Atom> open_atom(syntax::Symbol atom) const;

  /// Those with a fact or an open atom.
  std::vector<syntax::Signature> predicates() const;
  /// The first call for a predicate makes its symbols, and polls the budget meanwhile.
  std::span<const syntax::Symbol> facts(syntax::Signature predicate, const base::Budget& budget = {}) const;
  std::span<const Atom> open_atoms(syntax::Signature predicate) const;
  /// Whether the predicate's atoms are facts that every Grounding of the same Grounder shares.
  bool is_shared(syntax::Signature predicate) const;

  /// What `#show` selects, or without it every atom of the user's.
  struct Output {
    syntax::Symbol term;
    std::optional<Literal> condition;  ///< absent if it is in every answer set
  };
  std::vector<Output> outputs(const base::Budget& budget = {}) const;
  /// The atoms that `#project` selects.
  std::vector<Output> projection(const base::Budget& budget = {}) const;

  /// Visits the statements of a program without variables that has the same answer sets, costs and output.
  void for_each_statement(const base::Budget& budget,
                          const std::function<void(const std::string&)>& visit) const;

  struct State;
  explicit Grounding(std::shared_ptr<const State> state) : state_(std::move(state)) {}

 private:
  std::shared_ptr<const State> state_;
};

/// Programs that are grounded many times over, each time with different additions. Whatever does
/// not depend on the additions is evaluated once, so that a small addition takes microseconds.
/// Both steps throw InputError (an unsafe variable, an unsupported construct) and Interrupted. Each treats
/// overflow in its own work as it is told; only the value of a `#const` may never overflow.
class Grounder {
 public:
  /// `varying` holds every predicate that an addition may define. The programs need not outlive this.
  /// Of two definitions of a constant, the one in the earlier program wins. A `memo` belongs to the
  /// first program; it saves work and changes no result.
  Grounder(syntax::Symbols& symbols, std::span<const syntax::Program* const> programs,
           const std::set<syntax::Signature>& varying, const base::Runtime& runtime,
           const Memo* memo = nullptr, Overflow overflow = Overflow::error);
  ~Grounder();

  /// Safe to call from several threads at once. An addition may not define a new constant whose name
  /// the Grounder's programs use.
  Grounding ground(std::span<const syntax::Program* const> additions, const base::Runtime& runtime,
                   Overflow overflow = Overflow::error) const;

  struct Prepared;

 private:
  std::shared_ptr<const Prepared> prepared_;
};

/// For programs that are grounded once.
Grounding ground(syntax::Symbols& symbols, std::span<const syntax::Program* const> programs,
                 const base::Runtime& runtime, Overflow overflow = Overflow::error);

}  // namespace surmise::ground
