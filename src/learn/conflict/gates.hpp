// Conjunctions and disjunctions as atoms of a ground program, each made once (structural hashing). Examples
// and counterexamples that derive an atom in the same way then share it, with all that the solver learns
// about it.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "learn/conflict/switched_program.hpp"

namespace surmise::learn::conflict {

struct LiteralsHash {
  std::size_t operator()(const std::vector<Literal>& literals) const;
};

class Gates {
 public:
  /// The program must outlive it.
  explicit Gates(ground::Program& program);

  Literal truth() const { return truth_; }
  /// Sorts a conjunction, and drops what is true or repeated. Returns false if the conjunction cannot hold.
  bool simplify(std::vector<Literal>& literals) const;
  /// These three leave `literals` changed.
  Literal all_of(std::vector<Literal>& literals);
  Literal any_of(std::vector<Literal>& literals);
  /// Adds the constraint that not all of them hold, unless the program has it.
  void forbid_all(std::vector<Literal>& literals);

 private:
  ground::Program& program_;
  Literal truth_;
  std::unordered_map<std::vector<Literal>, Atom, LiteralsHash> conjunctions_;
  std::unordered_set<std::vector<Literal>, LiteralsHash> constraints_;
};

}  // namespace surmise::learn::conflict
