// Which predicates a program defines, and which it reads.
#pragma once

#include <functional>
#include <set>

#include "syntax/ast.hpp"

namespace surmise::syntax {

/// Visits the predicate of each atom that the rule may derive.
void for_each_defined(const Symbols& symbols, const Rule& rule, const std::function<void(Signature)>& visit);
/// Visits the predicate of each atom in the rule's body and conditions. `monotone` is false under
/// `not`, in an aggregate and in a condition.
void for_each_used(const Symbols& symbols, const Rule& rule,
                   const std::function<void(Signature, bool monotone)>& visit);

/// Adds the predicates of the program's facts and heads.
void add_defined(const Symbols& symbols, const Program& program, std::set<Signature>& predicates);
/// Adds the predicates of the program's bodies and conditions.
void add_used(const Symbols& symbols, const Program& program, std::set<Signature>& predicates);

/// `-p/n` for `p/n`, and the reverse. The two exclude each other, so where both are defined, each is read
/// by a constraint that no rule shows.
Signature complement(Symbols& symbols, Signature predicate);

}  // namespace surmise::syntax
