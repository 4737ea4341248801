// What a set of definitions derives: its well-founded model in every world (Van Gelder, Ross and Schlipf,
// 1991), computed by the alternating fixpoint. An atom that is true in that model holds in every answer set,
// and one that is false holds in none. If no atom is left undefined, the model is the only answer set, and is
// called *decided*.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "learn/invention/definitions.hpp"
#include "learn/master/restricted_master.hpp"

namespace surmise::learn::invention {

struct WellFoundedModel {
  std::vector<std::unique_ptr<join::Table>>
      certain;  ///< by learned predicate; unused if the model is decided
  std::vector<std::unique_ptr<join::Table>> possible;  ///< the atoms that are true or undefined
  pricing::Vocabulary vocabulary;                      ///< the same tables, as pricing reads them
  std::uint64_t fingerprint = 0;                       ///< equal for sets whose possible atoms are the same
};

/// The arity of each learned predicate.
std::vector<std::size_t> learned_arities(const Problem& problem);

/// For each body form of a learned predicate: whether a target rule can use it beside these definitions. A
/// predicate without a definition is empty, and so is of use only under `not`.
std::vector<bool> forms_offered_by(const Problem& problem, const Definitions& definitions);

/// Returns nothing if the tables would be too large to search with.
std::optional<WellFoundedModel> well_founded_model(const Definitions& definitions,
                                                   pricing::CoverageTester& tester,
                                                   const base::Budget& budget, Work& work);

/// What the definitions themselves do to the examples: the points that they may derive, and the false
/// positives that they must. Returns nothing if they are sure to fail a hard goal, or to pay `cutoff` or
/// more.
std::optional<pricing::Coverage> coverage_of(const Definitions& definitions,
                                             const pricing::Vocabulary& vocabulary, Score cutoff,
                                             pricing::CoverageTester& tester, Work& work);

master::FixedRules as_fixed_rules(const Problem& problem, const Definitions& definitions,
                                  pricing::Coverage coverage, const pricing::Vocabulary& vocabulary);

}  // namespace surmise::learn::invention
