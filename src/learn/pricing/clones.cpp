// Finds out once for each form and set of slots whether those slots are a key of its table.
#include "learn/pricing/clones.hpp"

#include <algorithm>

#include "learn/join/tuple_map.hpp"

namespace surmise::learn::pricing {
namespace {

bool may_merge_variables(const compile::Problem& problem) {
  const task::Bias& bias = problem.task.bias;
  const auto is_learned = [](const compile::BodyRelation& body) { return body.learned >= 0; };
  const bool may_meet_head =
      std::ranges::any_of(problem.bodies, is_learned) || problem.out_of_reach != infinity;
  return bias.cost_model == task::CostModel::literals && bias.min_body <= 1 && !bias.is_filtered() &&
         !problem.has_false_symmetry && (bias.head_in_own_body || !may_meet_head);
}

}  // namespace

CloneTest::CloneTest(const compile::Problem& problem)
    : problem_(problem),
      control_(problem.control),
      applies_(may_merge_variables(problem)),
      is_told_apart_(problem.task.bias.types.size()) {
  for (std::uint32_t form = 0; form < problem.bodies.size(); ++form) {
    const task::Mode& mode = problem.grammar->body_mode(form);
    const std::vector<task::TypeId>& types = problem.grammar->body_forms()[form].types;
    for (const task::TypeId type : types) {
      if ((mode.distinct || mode.symmetric) && std::ranges::count(types, type) > 1)
        is_told_apart_[static_cast<std::size_t>(type)] = true;
    }
  }
}

bool CloneTest::repeats_a_key(const space::PartialRule& partial, const space::Refinement& refinement) {
  for (const space::Placed& earlier : partial.body()) {
    if (earlier.form != refinement.form || earlier.negated || !problem_.bodies[earlier.form].table) continue;
    std::uint32_t shared = 0;
    int alike = 0;
    for (std::size_t slot = 0; slot < refinement.arity; ++slot) {
      if (refinement.arguments[slot] != earlier.arguments[slot]) continue;
      shared |= std::uint32_t{1} << slot;
      ++alike;
    }
    // Each new variable fills a slot at least, so these counts leave no slot for another old one or a
    // repetition.
    if (alike + refinement.brings == refinement.arity && is_key(refinement.form, shared))
      return control_.use(Technique::cloned_variables);
  }
  return false;
}

/// Whether the slots determine a row of the table, and the variables of the other slots may be merged.
bool CloneTest::is_key(std::uint32_t form, std::uint32_t slots) {
  const auto [known, is_new] = keys_.try_emplace(std::uint64_t{form} << 32 | slots, true);
  if (!is_new) return known->second;
  const std::vector<task::TypeId>& types = problem_.grammar->body_forms()[form].types;
  for (std::size_t slot = 0; slot < types.size(); ++slot) {
    if ((slots >> slot & 1) == 0 && is_told_apart_[static_cast<std::size_t>(types[slot])])
      return known->second = false;
  }
  const join::Table& table = *problem_.bodies[form].table;
  const join::ColumnSet columns = table.varies() ? slots << 1 | 1 : slots;
  join::TupleMap seen(table.columns());
  for (std::size_t number = 0; number < table.size(); ++number) {
    join::Tuple key{};
    for (std::size_t column = 0; column < table.columns(); ++column)
      key[column] = (columns >> column & 1) != 0 ? table.tuple(number)[column] : 0;
    if (seen.insert(key.data()) != number) return known->second = false;
  }
  return true;
}

}  // namespace surmise::learn::pricing
