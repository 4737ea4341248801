// Restating a selection problem with as few points and goals as its candidates can tell apart.
#pragma once

#include <cstdint>
#include <span>

#include "learn/select/instance.hpp"

namespace surmise::learn::select {

/// `problem` with only the candidates `kept`, in that order.
Instance merge(const SelectionProblem& problem, std::span<const std::uint32_t> kept, const Control& control,
               const base::Budget& budget);

}  // namespace surmise::learn::select
