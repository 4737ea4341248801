// Derives Popper's view of a candidate rule from the facts that task/filter.hpp gives. The rule is clause 0,
// and a negated literal counts as a body literal.
#pragma once

#include <set>
#include <string>

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// As ASP. `invented` are the other predicates that rules may hold, and `read` those that the constraints
/// read.
std::string view_rules(const ReadJob& job, const Declarations& declarations,
                       const std::set<syntax::Signature>& invented, const std::set<syntax::Signature>& read);

/// Whether the predicate is one of the views that hold for every tuple of variables.
bool lists_tuples(const syntax::Symbols& symbols, syntax::Signature predicate);

/// Whether the tuples of variables are few enough for such a view.
bool can_list_tuples(const Declarations& declarations);

}  // namespace surmise::formats::popper
