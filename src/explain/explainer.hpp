// Why an atom is in an answer set, or is not, as a tree that a person can read.
#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "explain/interpretation.hpp"

namespace surmise::explain {

struct Reason {
  std::string text;
  base::Location location;  ///< of the rule that it quotes
  std::vector<Reason> because;
};

/// It explains each atom once, and afterwards refers back. The situation must have atoms, and outlive it.
class Explainer {
 public:
  Explainer(syntax::Symbols& symbols, const Situation& situation, const base::Runtime& runtime);

  bool holds(syntax::Symbol atom) const { return interpretation_.holds(atom); }
  /// A shallowest derivation if the atom holds; else the literal at which each of its rules fails.
  Reason explain(syntax::Symbol atom) { return explain(atom, 0); }
  /// Lets the next explanations stand alone, without referring back.
  void forget_explained() { explained_.clear(); }

  /// The first instance of a constraint of `program` whose body holds.
  std::optional<Reason> first_violation(const syntax::Program& program);

 private:
  struct Support {
    const Clause* clause = nullptr;
    Instance instance;
  };

  Reason explain(syntax::Symbol atom, int depth);
  Reason derivation(syntax::Symbol atom, int depth);
  Reason absence(syntax::Symbol atom, int depth);
  std::optional<Reason> failure(const Clause& clause, syntax::Symbol atom, int depth);
  Reason failure_at(const syntax::BodyItem& item, const std::vector<Instance>& reached, int depth);
  Reason quote(const Clause& clause, std::string_view verb) const;
  Reason applied(const Clause& clause, const Instance& instance, std::string_view verb, int depth);
  std::vector<Support> gather_supports(syntax::Symbol atom) const;
  void choose_supports(syntax::Symbol atom);
  std::span<const Clause> clauses(syntax::Signature predicate) const;

  syntax::Symbols& symbols_;
  const base::Budget& budget_;
  Interpretation interpretation_;
  std::unordered_set<syntax::Symbol> facts_;
  std::map<syntax::Signature, std::vector<Clause>> clauses_;
  std::unordered_map<syntax::Symbol, Support> supports_;  ///< free of cycles
  std::set<syntax::Symbol> explained_;
};

}  // namespace surmise::explain
