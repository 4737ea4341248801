// Small random programs that use every construct of the language.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace surmise::test {

/// Kept in parts, so that a failing program can be shrunk.
struct Statement {
  std::string head;
  std::vector<std::string> body;
  std::string weight;  ///< of a weak constraint, with its brackets
};

std::string to_string(const std::vector<Statement>& program);

/// The same seed gives the same program on every machine. Its grounding is finite, and it is almost
/// always safe. Its predicates refer to each other freely, so loops of all kinds are common.
std::vector<Statement> random_program(std::uint32_t seed);

}  // namespace surmise::test
