// Derives Popper's view of a candidate rule from the facts that task/filter.hpp gives. The rule is clause 0,
// and a negated literal counts as a body literal.
#pragma once

#include <set>
#include <string>

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// As ASP. `invented` are the other predicates that rules may hold, and `read` those that the constraints
/// read. Throws InputError if `vars/2` is read and would be too large.
std::string view_rules(const ReadJob& job, const Declarations& declarations,
                       const std::set<syntax::Signature>& invented, const std::set<syntax::Signature>& read);

}  // namespace surmise::formats::popper
