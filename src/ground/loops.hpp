// Finds the positive loops that normal rules cannot express. Shifting keeps the answer sets of a program
// without head cycles (Ben-Eliyahu and Dechter, "Propositional semantics for disjunctive logic programs",
// 1994), and an aggregate that lies on no positive loop may be replaced by any formula of the same truth.
#pragma once

#include <vector>

#include "ground/emitter.hpp"
#include "ground/simplify.hpp"

namespace surmise::ground {

/// Whether the component's rules, with its atoms at `values`, break a ban.
bool has_banned_loop(const Program& program, const Extent& start, const std::vector<Literal>& values,
                     const std::vector<Emitter::LoopBan>& bans, const base::Budget& budget);

}  // namespace surmise::ground
