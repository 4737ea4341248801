// What becomes of a result outside 32 bits.
#pragma once

#include <cstdint>

namespace surmise::ground {

enum class Overflow : std::uint8_t {
  error,  ///< an InputError, for programs that the user wrote
  wrap,   ///< the low 32 bits, as in clingo, and a warning: a rule that is merely tried is no fault
};

}  // namespace surmise::ground
