// Stable models of a program that grows between questions. What one search learns, the next one keeps.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "solve/engine.hpp"
#include "solve/solve.hpp"
#include "solve/translate.hpp"

namespace surmise::solve {

/// After an Interrupted, a solver may only be destroyed.
class Solver {
 public:
  explicit Solver(const base::Budget& budget) : budget_(&budget), engine_(budget) {}

  /// Takes in what has been appended to `program` since the last call. The heads of new rules must be
  /// new atoms: an atom is defined once, and is false for good if it comes without rules. Bodies,
  /// constraints and costs may use any atom.
  void load(const ground::Program& program);
  /// Forbids that all of `literals` hold.
  void add_nogood(std::span<const ground::Literal> literals);
  /// The next decision on its atom makes `literal` true.
  void prefer(ground::Literal literal) { engine_.prefer(translation_.lit(literal)); }

  /// Draws the consequences that need no decision, for `holds` to read. Returns false if they contradict.
  bool propagate() { return engine_.propagate_facts(); }
  /// Looks for a stable model, costs aside, in which the assumptions hold.
  Verdict solve(std::span<const ground::Literal> assumptions = {},
                std::int64_t conflict_limit = no_conflict_limit);
  /// These two read the model just found, and must come before any change.
  bool holds(ground::Literal literal) const { return engine_.is_true(translation_.lit(literal)); }
  Model model() const;
  /// After an unsatisfiable verdict: some of the assumptions, which cannot hold together.
  std::span<const ground::Literal> core() const { return core_; }
  std::int64_t conflicts() const { return engine_.conflicts(); }

  /// The way down to the search itself, for enumeration and optimisation.
  Engine& engine() { return engine_; }
  Lit lit(ground::Literal literal) const { return translation_.lit(literal); }
  /// The costs at the `rank`th priority, the highest being 0; nothing if there are fewer.
  Sum objective(std::size_t rank) const;

 private:
  const base::Budget* budget_;
  Engine engine_;
  Translation translation_;
  std::map<std::int32_t, Sum, std::greater<>> objectives_;
  std::size_t cost_count_ = 0;
  std::vector<Lit> lits_;
  std::vector<ground::Literal> core_;
};

}  // namespace surmise::solve
