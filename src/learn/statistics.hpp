// Where a run of the learner spent its time and work, and how often each technique acted.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "learn/score.hpp"
#include "learn/techniques.hpp"

namespace surmise::learn {

enum class Phase : std::uint8_t {
  compilation,
  heuristic_pricing,
  exact_pricing,
  duals,
  selection,
  enumeration,
  beam_search,
  exhaustive_proof,
  local_search,
  anchored_proof,
  tabulation,
  top_down_search,
  generate_and_test,
  preference_search,
  conflict_search,
  evaluation,
  rule_growth,
};

constexpr std::size_t phase_count = static_cast<std::size_t>(Phase::rule_growth) + 1;

/// The enumerator's own name.
std::string_view name_of(Phase phase);

struct Statistics {
  /// A phase that runs inside another is not counted for the outer one.
  struct Spent {
    double seconds = 0;
    Work work = 0;  ///< stays 0 for the phases that no schedule counts
  };

  std::array<Spent, phase_count> phases{};
  std::array<std::uint64_t, technique_count> uses{};
  std::uint64_t rules_tried = 0;       ///< whole and partial rules, each time that a search met them
  std::uint64_t rules_pruned = 0;      ///< those among them that pricing left without looking at an extension
  std::uint64_t calls_past_limit = 0;  ///< of a Prolog background, or of a candidate on an example

  std::uint64_t uses_of(Technique technique) const { return uses[static_cast<std::size_t>(technique)]; }
};

}  // namespace surmise::learn
