// While grounding, a Literal may also be a truth value. No finished Program holds these.
#pragma once

#include "ground/program.hpp"

namespace surmise::ground {

inline constexpr Literal always{Atom{0x7FFFFFFF}};
inline constexpr Literal never = ~always;
/// Stands for any open literal while the atoms of a recursive component are still being found.
inline constexpr Literal unknown{Atom{0x7FFFFFFE}};

constexpr bool is_decided(Literal literal) {
  return literal.atom() == always.atom();
}
constexpr std::uint32_t index_of(Atom atom) {
  return static_cast<std::uint32_t>(atom);
}

}  // namespace surmise::ground
