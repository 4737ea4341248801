// Refuses the positive loops that normal rules cannot express.
#pragma once

#include <vector>

#include "ground/emitter.hpp"
#include "ground/simplify.hpp"

namespace surmise::ground {

/// Throws InputError if the component's rules, with its atoms at `values`, break a ban.
void check_loops(const Program& program, const Extent& start, const std::vector<Literal>& values,
                 const std::vector<Emitter::LoopBan>& bans, const base::Budget& budget);

}  // namespace surmise::ground
