#include "space/editor.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::space {

void Editor::load(const Head& head, std::span<const Placed> body) {
  draft_.start(head);
  taken_.clear();
  constexpr Variable unnamed = 0xFF;
  std::array<Variable, task::most_variables> names{};
  names.fill(unnamed);
  std::iota(names.begin(), names.begin() + std::ssize(head.variables), 0);
  for (const Placed& literal : body) {
    Step& step =
        taken_.emplace_back(Step{.form = literal.form, .arity = literal.arity, .negated = literal.negated});
    const auto known = static_cast<Variable>(draft_.variables().size());
    Variable next = known;
    for (std::size_t i = 0; i < literal.arity; ++i) {
      Variable& name = names[literal.arguments[i]];
      if (name == unnamed) name = next++;
      step.arguments[i] = name < known ? name : static_cast<Variable>(name - known + fresh);
    }
    draft_.grammar().complete(step, head.variables.size());
    draft_.push(step, draft_.tally_with(step));
  }
}

void Editor::for_each_test(const Head& head, std::span<const Placed> body,
                           const std::function<void(const Draft&, Score)>& visit) {
  if (std::ssize(body) >= draft_.grammar().bias().max_body) return;
  load(head, body);
  for (std::size_t count = head.variables.size(); count <= draft_.variables().size(); ++count) {
    for (const Step& step : steps_.opened_by(draft_.variables().first(count), head.variables.size())) {
      if (step.brings != 0 || !draft_.admits(step)) continue;
      draft_.push(step, draft_.tally_with(step));
      if (const std::optional<Score> cost = draft_.finished_cost()) visit(draft_, *cost);
      draft_.pop();
    }
  }
}

const Draft& Editor::canonical(const Head& head, std::span<const Placed> body) {
  std::vector<std::size_t> order(body.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<Placed> best;
  std::vector<Key> least_keys;
  do {
    std::vector<Placed> written(body.size());
    std::ranges::transform(order, written.begin(), [&](std::size_t i) { return body[i]; });
    load(head, written);
    std::vector<Key> keys(body.size());
    std::ranges::transform(taken_, keys.begin(), &Step::key);
    if (best.empty() || keys < least_keys) {
      best = std::move(written);
      least_keys = std::move(keys);
    }
  } while (std::ranges::next_permutation(order).found);
  load(head, best);
  return draft_;
}

}  // namespace surmise::space
