// The learner's prunings, shortcuts and heuristics, each of which can be switched off. None changes the least
// score that the learner proves, and the random tests hold them to that by flipping the switches. The file
// named beside a technique gives its conditions and the argument for it; tests/techniques has a case on
// each side of each condition.
#pragma once

#include <bitset>
#include <cstdint>
#include <string_view>

namespace surmise::learn {

enum class Technique : std::uint8_t {
  column_generation,  ///< driver/learn.cpp
  cost_scaling,       ///< driver/cost_scale.hpp
  impossible_goal,    ///< driver/scheduler.hpp
  relaxation,         ///< driver/relaxation.hpp

  slicing,              ///< compile/slice.hpp
  relevant_abducibles,  ///< compile/abducibles.hpp
  shared_worlds,        ///< compile/goals.cpp
  forbidden_points,     ///< compile/conditions.hpp
  useful_heads,         ///< compile/compile.cpp
  absent_forms,         ///< compile/tables.cpp
  equivalent_points,    ///< compile/equivalent_points.hpp

  backjumping,   ///< join/query.hpp
  join_caching,  ///< join/query.hpp

  point_merging,            ///< select/merge.cpp
  unprofitable_candidates,  ///< select/reduce.cpp
  dominated_candidates,     ///< select/reduce.cpp
  implied_goals,            ///< select/reduce.cpp
  set_cover,                ///< select/cover.cpp
  reduced_cost_fixing,      ///< select/cover.cpp
  local_search,             ///< select/local_search.cpp
  separating_rows,          ///< select/separation.cpp

  reduced_cost_bound,    ///< pricing/pricer.hpp
  extension_bound,       ///< pricing/pricer.hpp
  loss_bound,            ///< pricing/pricer.hpp
  dominance,             ///< pricing/pricer.hpp
  inherited_pruning,     ///< pricing/pricer.hpp
  redundant_literals,    ///< pricing/redundancy.hpp
  dangling_literals,     ///< pricing/redundancy.hpp
  redundant_components,  ///< pricing/redundancy.hpp
  implied_literals,      ///< pricing/implications.hpp
  cloned_variables,      ///< pricing/clones.hpp
  witnesses,             ///< pricing/witnesses.hpp
  component_caching,     ///< pricing/tracker.hpp
  equal_coverage,        ///< pricing/column.hpp

  heuristic_pricing,      ///< master/heuristic_pricing.hpp
  farkas_pricing,         ///< master/exact_pricing.hpp
  dual_pricing,           ///< master/exact_pricing.hpp
  capped_duals,           ///< master/exact_pricing.hpp
  unavoidable_penalties,  ///< master/master_problem.hpp

  rule_growth,  ///< growth/search.hpp

  enumeration,               ///< invention/enumeration.hpp
  beam_search,               ///< invention/beam_search.hpp
  reader_costs,              ///< invention/reader_costs.hpp
  forbidden_definitions,     ///< invention/definition_filter.hpp
  contradicted_definitions,  ///< invention/definition_filter.hpp
  circular_definitions,      ///< invention/definition_filter.hpp
  unfounded_definitions,     ///< invention/definition_sets.hpp
  odd_loops,                 ///< invention/screening.hpp
  definition_coverage,       ///< invention/screening.hpp
  dual_screening,            ///< invention/screening.hpp
  lazy_relations,            ///< invention/lazy_relation.hpp
  finite_space,              ///< invention/exhaustive_proof.hpp

  threshold_sweep,  ///< driver/sweeping.hpp
  anchored_proof,   ///< sweep/proof.hpp

  tabulation,         ///< topdown/tabulation.hpp
  demanded_rules,     ///< topdown/pass.hpp
  refuting_literals,  ///< topdown/pass.hpp
  pivotal_literals,   ///< topdown/orders.hpp
  quick_passes,       ///< topdown/search.hpp
  greedy_cover,       ///< topdown/search.hpp
  twin_examples,      ///< driver/twin_examples.hpp

  generate_and_test,  ///< generate/finder.hpp
  repair_search,      ///< generate/repairs.hpp

  preference_search,  ///< preference/search.hpp
  twin_columns,       ///< preference/levels.hpp
  level_symmetry,     ///< preference/levels.hpp

  magic_sets,         ///< src/evaluate/magic_sets.hpp
  brackets,           ///< conflict/bracket.hpp
  backbones,          ///< conflict/bracket.hpp
  bracket_pricing,    ///< conflict/candidates.hpp
  fatal_rules,        ///< conflict/bracket_pricing.hpp
  idle_rules,         ///< conflict/bracket_pricing.hpp
  harmless_rules,     ///< conflict/bracket_pricing.hpp
  independent_parts,  ///< conflict/partition.hpp
  stand_ins,          ///< conflict/stage.hpp
  lazy_examples,      ///< conflict/stage.hpp
};

constexpr std::size_t technique_count = static_cast<std::size_t>(Technique::lazy_examples) + 1;

/// The enumerator's own name.
std::string_view name_of(Technique technique);

/// Which techniques are on. At first all are.
class Switches {
 public:
  bool is_on(Technique technique) const { return !off_[static_cast<std::size_t>(technique)]; }
  void turn_off(Technique technique) { off_[static_cast<std::size_t>(technique)] = true; }

 private:
  std::bitset<technique_count> off_;
};

}  // namespace surmise::learn
