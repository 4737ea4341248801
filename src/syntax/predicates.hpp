// Which predicates a program defines, and which it reads.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "syntax/ast.hpp"

namespace surmise::syntax {

/// Whether the rule has no head.
bool is_constraint(const Rule& rule);

/// Visits the predicate of each atom that the rule may derive.
void for_each_defined(const Symbols& symbols, const Rule& rule, const std::function<void(Signature)>& visit);
/// Visits the predicate of each atom whose truth can change what the rule does: those of its body and its
/// conditions, and those of a head that is a disjunction or has bounds. `monotone` is true only for a
/// positive literal of the body itself.
void for_each_used(const Symbols& symbols, const Rule& rule,
                   const std::function<void(Signature, bool monotone)>& visit);

/// Adds the predicates of the program's facts and heads.
void add_defined(const Symbols& symbols, const Program& program, std::set<Signature>& predicates);
/// Adds the predicates that `for_each_used` visits in the program's rules.
void add_used(const Symbols& symbols, const Program& program, std::set<Signature>& predicates);

/// Those of the rules that define a wanted predicate, or one that such a rule reads, and so on.
std::vector<Rule> definitions_of(const Symbols& symbols, std::vector<Rule> rules, std::set<Signature> wanted);

/// `-p/n` for `p/n`, and the reverse. The two exclude each other, so where both are defined, each is read
/// by a constraint that no rule shows.
Signature complement(Symbols& symbols, Signature predicate);

}  // namespace surmise::syntax
