// Tries a literal on each witness, and moves the witnesses that succeed toward the front.
#include "learn/pricing/witnesses.hpp"

namespace surmise::learn::pricing {

void Witnesses::add(const Binding& binding, std::size_t variables) {
  if (std::count(binding.begin(), binding.begin() + variables, join::Values::outside) != 0) return;
  count_ = std::min(count_ + 1, capacity);
  std::copy_backward(bindings_.begin(), bindings_.begin() + count_ - 1, bindings_.begin() + count_);
  bindings_[0] = binding;
}

bool Witnesses::survive(const space::Placed& literal, std::size_t variables, const CoverageTester& tester,
                        join::Query& scratch, Witnesses* heirs) {
  if (count_ == 0) return false;
  const auto try_each = [&](auto&& holds) {
    bool some = false;
    for (std::size_t i = 0; i < count_; ++i) {
      Binding& binding = bindings_[i];
      if (!holds(binding)) continue;
      if (!heirs) {
        if (i != 0) std::swap(binding, bindings_[i - 1]);
        return true;
      }
      heirs->add(binding, std::max<std::size_t>(variables, std::bit_width(literal.variables)));
      some = true;
    }
    return some;
  };

  const join::Relation* relation = tester.relation_of(literal, compile::Reading::certain);
  if (relation && literal.arity != 0 && literal.variables >> variables == 0) {
    // A test of bound variables, by far the commonest case, needs no plan.
    std::array<std::uint8_t, join::most_columns> keys{join::world_variable};
    std::copy_n(literal.arguments.begin(), literal.arity, keys.begin() + (relation->varies() ? 1 : 0));
    const join::ColumnSet last = join::ColumnSet{1} << (relation->columns() - 1);
    const join::Index& index = relation->index(last - 1, last);
    const Variable tested = literal.arguments[literal.arity - 1];
    return try_each([&](const Binding& binding) {
      return contains(index.row(binding, keys.data()), binding[tested]) != literal.negated;
    });
  }

  std::array<task::TypeId, task::most_variables> types{};
  const space::Form& form = tester.problem().grammar->body_forms()[literal.form];
  for (std::size_t i = 0; i < literal.arity; ++i) types[literal.arguments[i]] = form.types[i];
  tester.write(scratch, {&literal, 1}, types, join::first_variables(variables), compile::Reading::certain);
  scratch.plan(join::first_variables(variables) | join::only(join::world_variable));
  return try_each([&](Binding& binding) { return scratch.exists(binding); });
}

}  // namespace surmise::learn::pricing
