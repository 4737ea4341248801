// An answer set that can be asked which instances of a body hold in it. The grounder answers, so the
// answers are right for the whole language.
#pragma once

#include <span>
#include <unordered_set>

#include "explain/clause.hpp"
#include "explain/situation.hpp"
#include "ground/grounder.hpp"

namespace surmise::explain {

struct Instance {
  syntax::Symbol head = syntax::Symbol::none;
  Substitution binding;
  std::vector<syntax::Symbol> premises;  ///< one for each positive atom; `#inf` if it is not known
};

class Interpretation {
 public:
  /// The situation must have atoms.
  Interpretation(syntax::Symbols& symbols, const Situation& situation, const base::Runtime& runtime);

  bool holds(syntax::Symbol atom) const { return atoms_.contains(atom); }

  /// The instances whose body holds and whose head, if there is one, is among `goals`. They are in the
  /// term order of their variables, the named ones first. Throws InputError if a variable is unsafe.
  std::vector<Instance> instances(const syntax::Term* head, std::span<const syntax::Symbol> goals,
                                  std::span<const syntax::BodyItem> body) const;

 private:
  syntax::Symbols& symbols_;
  mutable base::Warnings ignored_;  ///< those of the rules themselves are already given
  base::Runtime runtime_;
  std::unordered_set<syntax::Symbol> atoms_;
  syntax::Signature goal_;
  syntax::Signature instance_;
  std::optional<ground::Grounder> grounder_;
};

}  // namespace surmise::explain
