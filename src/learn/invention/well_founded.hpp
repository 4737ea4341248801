// What a core derives: its well-founded model in every world, as tables.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "learn/invention/definitions.hpp"
#include "learn/master/restricted_master.hpp"

namespace surmise::learn::invention {

struct WellFoundedModel {
  std::vector<std::unique_ptr<join::Table>> certain;  ///< by learned predicate; unused if it is decided
  std::vector<std::unique_ptr<join::Table>> possible;
  pricing::Vocabulary vocabulary;
  std::uint64_t fingerprint = 0;  ///< equal for cores that derive the same
};

/// The arity of each learned predicate.
std::vector<std::size_t> learned_arities(const Problem& problem);

/// By body form: whether a top may use it beside the core.
std::vector<bool> forms_offered_by(const Problem& problem, const Definitions& definitions);

/// Nothing if the tables would be too large to search with.
std::optional<WellFoundedModel> well_founded_model(const Definitions& definitions,
                                                   pricing::CoverageTester& tester,
                                                   const base::Budget& budget, Work& work);

/// Whether the core is one rule that, in every world, derives some atom just if that atom is false.
/// Most cheap cores that are left undecided are of this kind, and have no answer set.
bool refutes_itself(const Problem& problem, const Definitions& definitions, const WellFoundedModel& model);

/// What the core's own rules do to the examples: the points that they may derive, and the strays that
/// they must. Nothing if they certainly lose `cutoff` or more.
std::optional<pricing::Coverage> coverage_of(const Definitions& definitions,
                                             const pricing::Vocabulary& vocabulary, Score cutoff,
                                             pricing::CoverageTester& tester, Work& work);

master::FixedRules as_fixed_rules(const Problem& problem, const Definitions& definitions,
                                  pricing::Coverage coverage, const pricing::Vocabulary& vocabulary);

}  // namespace surmise::learn::invention
