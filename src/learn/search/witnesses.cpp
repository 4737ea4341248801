#include "learn/search/witnesses.hpp"

namespace surmise::learn {

void Witnesses::add(const Binding& binding, std::size_t variables) {
  if (std::count(binding.begin(), binding.begin() + variables, Values::outside) != 0) return;
  count_ = std::min(count_ + 1, capacity);
  std::copy_backward(bindings_.begin(), bindings_.begin() + count_ - 1, bindings_.begin() + count_);
  bindings_[0] = binding;
}

bool Witnesses::survive(const space::Placed& literal, std::size_t variables, const Prober& prober,
                        Query& scratch, Witnesses* heirs) {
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

  const Relation* relation = prober.relation_of(literal, Reading::certain);
  if (relation && literal.arity != 0 && literal.variables >> variables == 0) {
    // A test of bound variables, by far the commonest case, needs no plan.
    std::array<std::uint8_t, most_columns> keys{world_variable};
    std::copy_n(literal.arguments.begin(), literal.arity, keys.begin() + (relation->varies() ? 1 : 0));
    const ColumnSet last = ColumnSet{1} << (relation->columns() - 1);
    const Index& index = relation->index(last - 1, last);
    const Variable tested = literal.arguments[literal.arity - 1];
    return try_each([&](const Binding& binding) {
      return contains(index.row(binding, keys.data()), binding[tested]) != literal.negated;
    });
  }

  std::array<task::TypeId, task::most_variables> types{};
  const space::Form& form = prober.problem().grammar->body_forms()[literal.form];
  for (std::size_t i = 0; i < literal.arity; ++i) types[literal.arguments[i]] = form.types[i];
  prober.write(scratch, {&literal, 1}, types, first_variables(variables), Reading::certain);
  scratch.plan(first_variables(variables) | only(world_variable));
  return try_each([&](Binding& binding) { return scratch.exists(binding); });
}

}  // namespace surmise::learn
