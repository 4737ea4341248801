// The instances of one rule in one context, as a small ground program in a normal form. Two rules with the
// same normal form can replace each other in any hypothesis, as far as that context goes.
#pragma once

#include <span>
#include <vector>

#include "learn/conflict/ground_context.hpp"
#include "learn/generate/worlds.hpp"
#include "space/rule.hpp"

namespace surmise::learn::generate {

/// By atom of the context: the learnable atom of a source, and any other atom itself.
std::vector<ground::Atom> atoms_behind_sources(const conflict::GroundContext& context);

/// The rules derive the learnable atoms themselves. Atoms beyond the context's are the program's own, and
/// only its constraints read them. Throws conflict::Unpriceable.
ground::Program instances_of(const task::Task& task, const conflict::Catalog& catalog,
                             const space::Rule& rule, const conflict::GroundContext& context,
                             std::span<const ground::Atom> behind_sources, const base::Budget& budget);

/// Of its plain rules.
std::uint64_t hash_of(const ground::Program& program);

/// Those of the worlds `among` that violate an instance. `values` has a word for each of the context's
/// `atoms`.
Word violating(const ground::Program& instances, const Word* values, std::size_t atoms, Word among);

}  // namespace surmise::learn::generate
