// What the steps of tabulation hand to each other.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "ground/grounder.hpp"
#include "learn/join/values.hpp"
#include "learn/sweep/dataset.hpp"
#include "learn/tuning.hpp"

namespace surmise::learn::sweep {

struct Sketch {
  const task::Task& task;
  const SweepTuning& tuning;
  const base::Budget& budget;
  Dataset data{.task = &task};
  std::vector<std::optional<ground::Grounding>> worlds{};  ///< by context, for those of the examples
  std::vector<join::Values> constants{};                   ///< by type: the place of each of its constants
  std::vector<std::vector<std::uint32_t>> row_worlds{};    ///< by level and row
  std::vector<std::vector<syntax::Symbol>> values{};       ///< by variable and row of its level, or `none`

  /// Whether a variable of the type may have the value there.
  bool passes_guard(std::uint32_t world, task::TypeId type, syntax::Symbol value) const;
  /// Fills in the literal's constants from the slots of an atom. Returns false if one is not of its type.
  bool take_constants(const task::Mode& mode, std::span<const syntax::Symbol> slots,
                      space::Literal& literal) const;
};

/// A comparison of a variable slot with a constant slot, read with the variable on the left.
struct Threshold {
  std::size_t variable = 0;
  std::size_t constant = 0;
  bool below = false;  ///< `<` or `<=`
  bool strict = false;
};

std::optional<Threshold> threshold_of(const syntax::Symbols& symbols, const task::Mode& mode);

/// Makes the top level and the targets from the examples. Returns false if they do not fall into rows.
bool add_rows(Sketch& sketch);

/// Makes the parts, the tests and the lower levels from the body modes.
void add_tests(Sketch& sketch);

/// Adds a test with one step, of the part's literal.
void add_flag(Sketch& sketch, Part part, std::uint32_t level, base::Bits rows);

/// Adds the tests that a comparison mode gives on a variable, which `parent` brings.
void add_comparisons(Sketch& sketch, std::uint32_t mode, std::uint32_t variable, std::uint32_t parent,
                     std::uint32_t level);

}  // namespace surmise::learn::sweep
