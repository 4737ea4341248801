// The table of operators, by which terms are read and written.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "prolog/values.hpp"

namespace surmise::prolog {

enum class Fixity : std::uint8_t { prefix, infix, postfix };

struct Operator {
  explicit operator bool() const { return priority > 0; }

  int priority = 0;  ///< 0 if the name is no such operator
  int left = 0;      ///< the highest priority of the left operand
  int right = 0;
};

class Operators {
 public:
  /// SWI-Prolog's default table.
  explicit Operators(Symbols& symbols);

  /// Adds those of library(clpfd).
  void add_constraints(Symbols& symbols);
  /// As `op/3`. Returns false if `type` is none of xfx, fy and the like.
  bool declare(int priority, std::string_view type, Name name);
  /// `Name{}` is the comma.
  Operator find(Name name, Fixity fixity) const;
  bool contains(Name name) const;

 private:
  void declare_all(Symbols& symbols, int priority, std::string_view type, std::string_view names);

  std::unordered_map<Name, std::array<Operator, 3>> table_;
};

}  // namespace surmise::prolog
