// What every maker of a bias needs: types by name, and modes within the limits.
// Faults are thrown as InputError.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "task/bias.hpp"

namespace surmise::task {

constexpr std::size_t most_types = 10'000;
constexpr std::size_t most_modes = 100'000;  ///< of heads, and of bodies

/// Adds the type if it is new, with `location` as its place.
TypeId type_named(Bias& bias, std::string_view name, base::Location location);

/// Refuses a mode with more than `most_slots`.
void check_slot_count(std::size_t count, base::Location location);

/// `name(V1,...,Vn)`, with a variable of each type.
Mode flat_mode(syntax::Symbols& symbols, syntax::Name name, const std::vector<TypeId>& types,
               base::Location location);

/// `V RELATION c`, for a variable and a constant of the type.
Mode comparison_mode(syntax::Symbols& symbols, std::string_view relation, TypeId type,
                     base::Location location);

/// `V0`, `V1` and so on, one for each slot.
std::vector<std::string> slot_variables(const Mode& mode);
/// For each of those variables, a literal in ASP that gives it the values of its slot.
std::vector<std::string> slot_domains(const syntax::Symbols& symbols, const Bias& bias, const Mode& mode);

/// How many of these variables count toward `Bias::max_variables`.
int counted_variables(const Bias& bias, std::span<const TypeId> variables);

/// A head mode and a body mode for each list of the bias's types that is sorted by name. The other
/// orders would only permute the arguments.
void add_invented(syntax::Symbols& symbols, syntax::Signature predicate, int index, Bias& bias,
                  base::Ticker& ticker);

/// The modes of the atoms that learned rules can derive: plain heads, and the elements of choice heads.
std::vector<const Mode*> head_atoms(const Bias& bias);

/// What a head counts for in the length of a rule. A choice counts its atoms, times the subsets of them that
/// its bounds allow, and at least once.
Score head_length(const Mode& head);
/// The most literals that the body of a rule with this head may have. A choice may have as many conditions.
int body_limit(const Bias& bias, const Mode& head);

/// Whether some atom of a mode holds arithmetic.
bool has_computed_atoms(const syntax::Symbols& symbols, const Bias& bias);

/// The least that a literal of this body mode adds to the cost of a rule, or nothing if the mode allows
/// neither sign. A scoring program may charge nothing.
std::optional<Score> least_literal_cost(const Bias& bias, const Mode& mode);

}  // namespace surmise::task
