// Keeps the statistics of a run, and names its phases and techniques.
#include "learn/control.hpp"

#include <exception>
#include <utility>

namespace surmise::learn {

std::string_view name_of(Technique technique) {
  constexpr auto names = std::to_array<std::string_view>({"column_generation",
                                                          "cost_scaling",
                                                          "impossible_goal",
                                                          "relaxation",
                                                          "slicing",
                                                          "relevant_abducibles",
                                                          "shared_worlds",
                                                          "forbidden_points",
                                                          "useful_heads",
                                                          "absent_forms",
                                                          "equivalent_points",
                                                          "backjumping",
                                                          "join_caching",
                                                          "point_merging",
                                                          "unprofitable_candidates",
                                                          "dominated_candidates",
                                                          "implied_goals",
                                                          "set_cover",
                                                          "reduced_cost_fixing",
                                                          "local_search",
                                                          "separating_rows",
                                                          "reduced_cost_bound",
                                                          "extension_bound",
                                                          "loss_bound",
                                                          "dominance",
                                                          "inherited_pruning",
                                                          "redundant_literals",
                                                          "dangling_literals",
                                                          "redundant_components",
                                                          "implied_literals",
                                                          "cloned_variables",
                                                          "witnesses",
                                                          "component_caching",
                                                          "equal_coverage",
                                                          "heuristic_pricing",
                                                          "farkas_pricing",
                                                          "dual_pricing",
                                                          "capped_duals",
                                                          "unavoidable_penalties",
                                                          "rule_growth",
                                                          "enumeration",
                                                          "beam_search",
                                                          "reader_costs",
                                                          "forbidden_definitions",
                                                          "contradicted_definitions",
                                                          "circular_definitions",
                                                          "unfounded_definitions",
                                                          "odd_loops",
                                                          "definition_coverage",
                                                          "dual_screening",
                                                          "lazy_relations",
                                                          "finite_space",
                                                          "threshold_sweep",
                                                          "anchored_proof",
                                                          "tabulation",
                                                          "demanded_rules",
                                                          "refuting_literals",
                                                          "pivotal_literals",
                                                          "quick_passes",
                                                          "greedy_cover",
                                                          "twin_examples",
                                                          "generate_and_test",
                                                          "repair_search",
                                                          "preference_search",
                                                          "twin_columns",
                                                          "level_symmetry",
                                                          "magic_sets",
                                                          "brackets",
                                                          "backbones",
                                                          "bracket_pricing",
                                                          "fatal_rules",
                                                          "idle_rules",
                                                          "harmless_rules",
                                                          "independent_parts",
                                                          "stand_ins",
                                                          "lazy_examples"});
  static_assert(names.size() == technique_count);
  return names.at(static_cast<std::size_t>(technique));
}

std::string_view name_of(Phase phase) {
  constexpr auto names = std::to_array<std::string_view>(
      {"compilation", "heuristic_pricing", "exact_pricing", "duals", "selection", "enumeration",
       "beam_search", "exhaustive_proof", "local_search", "anchored_proof", "tabulation", "top_down_search",
       "generate_and_test", "preference_search", "conflict_search", "evaluation", "rule_growth"});
  static_assert(names.size() == phase_count);
  return names.at(static_cast<std::size_t>(phase));
}

void Control::count_rules(std::uint64_t tried, std::uint64_t pruned) const {
  rules_tried_.fetch_add(tried, std::memory_order_relaxed);
  rules_pruned_.fetch_add(pruned, std::memory_order_relaxed);
}

Work Control::slowness_of(std::optional<Phase> phase) const {
  const bool is_slow =
      phase == Phase::top_down_search || phase == Phase::preference_search || phase == Phase::conflict_search;
  return is_slow ? tuning_.patience.slowness : 1;
}

void Control::expect_work(Work work) const {
  if (work > work_left()) throw WorkIsSpent();
}

std::optional<Phase> Control::switch_to(std::optional<Phase> phase) const {
  const Clock::time_point now = Clock::now();
  if (running_) {
    phases_[static_cast<std::size_t>(*running_)].seconds +=
        std::chrono::duration<double>(now - running_since_).count();
  }
  running_since_ = now;
  return std::exchange(running_, phase);
}

Statistics Control::statistics() const {
  Statistics statistics{.phases = phases_,
                        .rules_tried = rules_tried_,
                        .rules_pruned = rules_pruned_,
                        .calls_past_limit = calls_past_limit_};
  for (std::size_t i = 0; i < technique_count; ++i) statistics.uses[i] = uses_[i];
  return statistics;
}

Control::Timer::Timer(const Control& control, Phase phase)
    : control_(control),
      phase_(phase),
      outer_(control.switch_to(phase)),
      charged_before_(control.charged_),
      exceptions_before_(std::uncaught_exceptions()) {
  try {
    if (control.on_phase_) control.on_phase_();
  } catch (...) {
    control.switch_to(outer_);
    throw;
  }
}

Control::Timer::~Timer() noexcept(false) {
  control_.switch_to(outer_);
  if (control_.on_phase_ && std::uncaught_exceptions() == exceptions_before_) control_.on_phase_();
}

Work Control::Timer::charge(Work work) const {
  const Work inner = std::exchange(control_.charged_, charged_before_ + work) - charged_before_;
  control_.phases_[static_cast<std::size_t>(phase_)].work += work - inner;
  control_.clock_ += (work - inner) * control_.slowness_of(phase_);
  charged_before_ += work;
  control_.expect_work(0);
  return work;
}

LocalControl::~LocalControl() {
  for (std::size_t i = 0; i < technique_count; ++i) {
    if (uses_[i] != 0) control_.use(static_cast<Technique>(i), uses_[i]);
  }
}

}  // namespace surmise::learn
