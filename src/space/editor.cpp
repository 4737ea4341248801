#include "space/editor.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::space {

void Editor::load(const Head& head, std::span<const Placed> body) {
  partial_.start(head);
  taken_.clear();
  constexpr Variable unnamed = 0xFF;
  std::array<Variable, task::most_variables> names{};
  names.fill(unnamed);
  std::iota(names.begin(), names.begin() + std::ssize(head.variables), 0);
  for (const Placed& literal : body) {
    Refinement& refinement = taken_.emplace_back(
        Refinement{.form = literal.form, .arity = literal.arity, .negated = literal.negated});
    const auto known = static_cast<Variable>(partial_.variables().size());
    Variable next = known;
    for (std::size_t i = 0; i < literal.arity; ++i) {
      Variable& name = names[literal.arguments[i]];
      if (name == unnamed) name = next++;
      refinement.arguments[i] = name < known ? name : static_cast<Variable>(name - known + fresh);
    }
    partial_.grammar().complete(refinement, head.variables.size());
    partial_.push(refinement, partial_.tally_with(refinement));
  }
}

void Editor::for_each_test(const Head& head, std::span<const Placed> body,
                           const std::function<void(const PartialRule&, Score)>& visit) {
  load(head, body);
  if (std::ssize(body) >= partial_.room()) return;
  for (std::size_t count = head.variables.size(); count <= partial_.variables().size(); ++count) {
    for (const Refinement& refinement :
         refinements_.opened_by(partial_.variables().first(count), head.variables.size())) {
      if (refinement.brings != 0 || !partial_.admits(refinement)) continue;
      partial_.push(refinement, partial_.tally_with(refinement));
      if (const std::optional<Score> cost = partial_.finished_cost()) visit(partial_, *cost);
      partial_.pop();
    }
  }
}

const PartialRule& Editor::canonical(const Head& head, std::span<const Placed> body) {
  std::vector<std::size_t> order(body.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<Placed> best;
  std::vector<Key> least_keys;
  do {
    std::vector<Placed> written(body.size());
    std::ranges::transform(order, written.begin(), [&](std::size_t i) { return body[i]; });
    load(head, written);
    std::vector<Key> keys(body.size());
    std::ranges::transform(taken_, keys.begin(), &Refinement::key);
    if (best.empty() || keys < least_keys) {
      best = std::move(written);
      least_keys = std::move(keys);
    }
  } while (std::ranges::next_permutation(order).found);
  load(head, best);
  return partial_;
}

}  // namespace surmise::space
