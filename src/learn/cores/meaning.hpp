// What a core derives: its well-founded model in every world, as tables.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "learn/cores/core_rules.hpp"
#include "learn/cover/pool.hpp"

namespace surmise::learn {

struct Meaning {
  std::vector<std::unique_ptr<Table>> certain;  ///< by learned predicate; unused if it is decided
  std::vector<std::unique_ptr<Table>> possible;
  Vocabulary vocabulary;
  std::uint64_t fingerprint = 0;  ///< equal for cores that derive the same
};

/// The arity of each learned predicate.
std::vector<std::size_t> learned_arities(const Problem& problem);

/// By body form: whether a top may use it beside the core.
std::vector<bool> forms_offered_by(const Problem& problem, const Core& core);

/// Nothing if the tables would be too large to search with.
std::optional<Meaning> meaning_of(const Core& core, Prober& prober, const base::Budget& budget, Work& work);

/// Whether the core is one rule that, in every world, derives some atom just if that atom is false.
/// Most cheap cores that are left undecided are of this kind, and have no answer set.
bool refutes_itself(const Problem& problem, const Core& core, const Meaning& meaning);

/// What the core's own rules do to the examples: the points that they may derive, and the strays that
/// they must. Nothing if they certainly lose `cutoff` or more.
std::optional<Footprint> footprint_of(const Core& core, const Vocabulary& vocabulary, Score cutoff,
                                      Prober& prober, Work& work);

Footing footing_of(const Problem& problem, const Core& core, Footprint footprint,
                   const Vocabulary& vocabulary);

}  // namespace surmise::learn
