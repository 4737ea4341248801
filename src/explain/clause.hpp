// A rule in the form that explanations take apart: one head atom at most, and a name for every variable
// that a positive literal binds.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "syntax/ast.hpp"

namespace surmise::explain {

struct Clause {
  const syntax::Rule* rule = nullptr;  ///< as it is written
  std::optional<syntax::Term> head;    ///< absent in a constraint
  bool chosen = false;                 ///< the head stands in a choice or a disjunction
  std::vector<syntax::BodyItem> body;  ///< ends with the head's condition
};

/// One for each head atom, or one for a constraint. The rule must outlive them.
std::vector<Clause> clauses_of(syntax::Symbols& symbols, const syntax::Rule& rule);

/// The item's atom, if it is a plain literal of this sign.
const syntax::Term* atom_of(const syntax::BodyItem& item, syntax::Sign sign);
/// The same, if it is ground; else `Symbol::none`.
syntax::Symbol ground_atom(const syntax::BodyItem& item, syntax::Sign sign);

/// Appends the variables that are new to `names`; of an aggregate, only those of its bounds.
void add_variables(const syntax::Term& term, std::vector<syntax::Name>& names);
void add_variables(const syntax::BodyItem& item, std::vector<syntax::Name>& names);

/// The head with a new variable for each part that is computed, so that matching it binds all its
/// variables. The equations that define them are appended to `body`.
syntax::Term as_pattern(syntax::Symbols& symbols, syntax::Term head, std::vector<syntax::BodyItem>& body);

using Substitution = std::map<syntax::Name, syntax::Symbol>;

/// With the values in place and arithmetic done. A variable that `clauses_of` has named, and that has no
/// value, is `_` again.
syntax::BodyItem substitute(syntax::Symbols& symbols, syntax::BodyItem item, const Substitution& binding);

}  // namespace surmise::explain
