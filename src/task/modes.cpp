// Makes types and modes.
#include "task/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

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

Mode comparison_mode(syntax::Symbols& symbols, std::string_view relation, TypeId type,
                     base::Location location) {
  const std::array parts{symbols.string(relation), slot_symbol(symbols, 0), slot_symbol(symbols, 1)};
  return {.kind = ModeKind::comparison,
          .pattern = symbols.function(symbols.name("binop"), parts),
          .slots = {{SlotKind::variable, type}, {SlotKind::constant, type}},
          .location = location};
}

std::vector<std::string> slot_variables(const Mode& mode) {
  std::vector<std::string> variables(mode.slots.size());
  for (std::size_t i = 0; i < variables.size(); ++i) variables[i] = 'V' + std::to_string(i);
  return variables;
}

std::vector<std::string> slot_domains(const syntax::Symbols& symbols, const Bias& bias, const Mode& mode) {
  std::vector<std::string> domains = slot_variables(mode);
  for (std::size_t i = 0; i < domains.size(); ++i) {
    const Type& type = bias.type(mode.slots[i].type);
    if (mode.slots[i].kind != SlotKind::constant) {
      domains[i] = type.name + '(' + domains[i] + ')';
      continue;
    }
    std::string pool;
    for (const syntax::Symbol constant : type.constants)
      pool += (pool.empty() ? "" : ";") + symbols.to_string(constant);
    domains[i] += " = (" + (pool.empty() ? "1..0" : pool) + ')';
  }
  return domains;
}

int counted_variables(const Bias& bias, std::span<const TypeId> variables) {
  return static_cast<int>(
      std::ranges::count_if(variables, [&](TypeId id) { return !bias.type(id).numeric; }));
}

void add_invented(syntax::Symbols& symbols, syntax::Signature predicate, int index, Bias& bias,
                  base::Ticker& ticker) {
  if (bias.types.empty()) return;
  std::vector<TypeId> by_name(bias.types.size());
  for (std::size_t i = 0; i < by_name.size(); ++i) by_name[i] = static_cast<TypeId>(i);
  std::ranges::sort(by_name, {}, [&](TypeId type) -> const std::string& {
    return bias.types[static_cast<std::size_t>(type)].name;
  });

  std::vector<std::size_t> ranks(predicate.arity);
  std::vector<TypeId> types(predicate.arity);
  for (;; ticker.tick()) {
    if (bias.heads.size() >= most_modes) {
      throw base::InputError(
          bias.types.back().location,
          fmt::format("with {} types there are more than {} ways to type the invented predicates; "
                      "allow fewer of them, or a lower arity",
                      bias.types.size(), most_modes));
    }
    std::ranges::transform(ranks, types.begin(), [&](std::size_t rank) { return by_name[rank]; });
    Mode mode = flat_mode(symbols, predicate.name, types, {});
    mode.invented = index;
    bias.heads.push_back(mode);
    bias.bodies.push_back(std::move(mode));

    const auto exhausted = std::ranges::find(ranks, by_name.size() - 1);
    if (exhausted == ranks.begin()) return;
    std::fill(exhausted - 1, ranks.end(), *(exhausted - 1) + 1);
  }
}

std::vector<const Mode*> head_atoms(const Bias& bias) {
  std::vector<const Mode*> atoms;
  for (const Mode& mode : bias.heads) {
    if (mode.kind == ModeKind::atom) atoms.push_back(&mode);
  }
  for (const Mode& mode : bias.bodies) {
    if (mode.part == Part::element) atoms.push_back(&mode);
  }
  return atoms;
}

Score head_length(const Mode& head) {
  if (head.kind != ModeKind::choice) return head.kind == ModeKind::atom ? 1 : 0;
  const auto [elements, lower, upper] = head.choice;
  Score subsets = 0;
  Score of_size = 1;
  for (int size = 0; size <= std::min(upper, elements); ++size) {
    if (size >= lower) subsets += of_size;
    of_size = of_size * (elements - size) / (size + 1);
  }
  return elements * std::max<Score>(subsets, 1);
}

int body_limit(const Bias& bias, const Mode& head) {
  return head.kind == ModeKind::weak ? bias.max_weak_body.value_or(bias.max_body) : bias.max_body;
}

bool has_computed_atoms(const syntax::Symbols& symbols, const Bias& bias) {
  const auto is_computed = [&](const Mode& mode) {
    return mode.kind == ModeKind::atom && has_arithmetic(symbols, mode.pattern);
  };
  return std::ranges::any_of(bias.heads, is_computed) || std::ranges::any_of(bias.bodies, is_computed);
}

std::optional<Score> least_literal_cost(const Bias& bias, const Mode& mode) {
  if (mode.max_positive == 0 && mode.max_negative == 0) return std::nullopt;
  if (bias.cost_model == CostModel::program) return 0;
  const bool inspire = bias.cost_model == CostModel::inspire;
  const Score positive = inspire ? bias.settings.cost_posbodyliteral : mode.cost;
  const Score negative = inspire ? bias.settings.cost_negbodyliteral : mode.negative_cost;
  if (mode.max_positive == 0) return negative;
  return mode.max_negative == 0 ? positive : std::min(positive, negative);
}

}  // namespace surmise::task
