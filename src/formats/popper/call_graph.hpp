// Which predicates of a program call which. A predicate stands as its index in `Program::definitions`.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "base/lists.hpp"
#include "prolog/program.hpp"

namespace surmise::formats::popper {

/// For each definition, those that its clauses call.
base::IndexLists call_graph(const syntax::Symbols& symbols, const prolog::Program& program);

/// For each node, whether a path of one edge or more leads to it from one of `starts`.
std::vector<bool> reached_from(const base::IndexLists& edges, std::vector<std::uint32_t> starts);

/// The predicates that call one of `callees`, directly or not. The program must define all of those.
std::set<syntax::Signature> callers_of(const syntax::Symbols& symbols, const prolog::Program& program,
                                       const std::set<syntax::Signature>& callees);

/// Whether a reached clause negates a goal that calls the clause's own predicate, directly or not.
bool has_loop_through_negation(const syntax::Symbols& symbols, const prolog::Program& program,
                               const prolog::Reach& reached);

}  // namespace surmise::formats::popper
