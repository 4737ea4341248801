// Makes types and modes.
#include "task/modes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "task/pattern.hpp"

namespace surmise::task {

TypeId type_named(Bias& bias, std::string_view name, base::Location location) {
  const auto index =
      static_cast<std::size_t>(std::ranges::find(bias.types, name, &Type::name) - bias.types.begin());
  if (index == most_types) throw base::InputError(location, fmt::format("more than {} types", most_types));
  if (index == bias.types.size()) bias.types.push_back({std::string(name), {}, location});
  return static_cast<TypeId>(index);
}

void check_slot_count(std::size_t count, base::Location location) {
  if (count <= most_slots) return;
  throw base::InputError(
      location,
      fmt::format("a literal of a learned rule has at most {} arguments to fill, not {}", most_slots, count));
}

Mode flat_mode(syntax::Symbols& symbols, syntax::Name name, const std::vector<TypeId>& types,
               base::Location location) {
  check_slot_count(types.size(), location);
  Mode mode;
  mode.pattern = flat_pattern(symbols, name, types.size());
  for (const TypeId type : types) mode.slots.push_back({SlotKind::variable, type});
  mode.location = location;
  return mode;
}

}  // namespace surmise::task
