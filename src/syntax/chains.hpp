// Chained comparisons such as `1 < X < 4`, which the parser rewrites to plain ones. A chain holds if all its
// links do. Under `not` it holds if one link fails, so its rule or element is repeated for each link.
#pragma once

#include <vector>

#include "syntax/ast.hpp"

namespace surmise::syntax {

/// The links of a chain, each with the sign of the whole. Any other literal is a chain of one link.
using Chain = std::vector<Literal>;

/// Conjunctions, of which one must hold. There is only one unless a chain stands under `not`.
template <class Part>
using Alternatives = std::vector<std::vector<Part>>;

/// Adds the link from the chain's last term to `right`. Throws InputError if a term has no single value.
void add_link(Chain& chain, Relation relation, Term right);
/// `not chain`
Chain negated(Chain chain);

/// Requires the chain in each alternative. Throws InputError if that makes too many.
void conjoin(Alternatives<Literal>& alternatives, Chain chain);
void conjoin(Alternatives<BodyItem>& alternatives, Chain chain);
void conjoin(Alternatives<BodyItem>& alternatives, BodyItem item);

}  // namespace surmise::syntax
