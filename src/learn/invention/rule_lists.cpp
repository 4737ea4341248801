// One visitor of the refinement operator serves all the lists, with a scale that weighs by cost or by shape.
#include "learn/invention/rule_lists.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <type_traits>

#include "learn/invention/definition_filter.hpp"

namespace surmise::learn::invention {
namespace {

using space::Verdict;

/// Walks the rules of one head within a limit on some weight. A `Scale` gives the weight in the form of a
/// `space::Tally`, so that the same bounds prune by cost and by shape.
template <class Scale>
class Lister {
 public:
  Lister(const space::PartialRule& partial, Scale scale, Score limit,
         std::function<void(Score weight, Score cost)> take, Work& work)
      : partial_(partial), scale_(scale), limit_(limit), take_(std::move(take)), work_(work) {}

  Verdict screen(const space::Refinement& refinement, const space::Tally& tally, bool extensible) {
    ++work_;
    const space::Tally weights = scale_.with(partial_, refinement, tally);
    if (weights.floor > limit_) return Verdict::drop;
    weights_ = weights;
    return weights.cost <= limit_ || (extensible && weights.extension <= limit_) ? Verdict::descend
                                                                                 : Verdict::skip;
  }

  Verdict visit(bool extensible) {
    if (partial_.body().empty()) weights_ = scale_.of_head(partial_);
    if (weights_.cost <= limit_) {
      if (const std::optional<Score> cost = partial_.finished_cost()) take_(weights_.cost, *cost);
    }
    return extensible && weights_.extension <= limit_ ? Verdict::descend : Verdict::skip;
  }

  void leave() {}

 private:
  const space::PartialRule& partial_;
  Scale scale_;
  Score limit_;
  std::function<void(Score, Score)> take_;
  Work& work_;
  space::Tally weights_;
};

struct ByCost {
  static space::Tally of_head(const space::PartialRule& partial) { return partial.tally(); }
  static space::Tally with(const space::PartialRule& /*partial*/, const space::Refinement& /*refinement*/,
                           const space::Tally& tally) {
    return tally;
  }
};

struct ByShape {
  Score below = infinity;  ///< on the cost
  static space::Tally of_head(const space::PartialRule& partial) {
    return {1 + 2 * std::ssize(partial.variables()), 0, 1};
  }

  space::Tally with(const space::PartialRule& partial, const space::Refinement& refinement,
                    const space::Tally& tally) const {
    if (!pricing::keeps_connected(partial, refinement) || tally.floor >= below)
      return {infinity, infinity, infinity};
    std::array<int, task::most_variables> positions{};
    std::fill_n(positions.begin(), partial.head().variables.size(), 1);
    Score floor = 0;
    const auto add = [&](const space::Placed& literal) {
      floor += literal.negated ? 2 : 1;
      for (std::size_t i = 0; i < literal.arity; ++i) floor += ++positions[literal.arguments[i]] > 2 ? 1 : 0;
    };
    std::ranges::for_each(partial.body(), add);
    add(partial.place(refinement));
    return {floor + 2 * std::ranges::count(positions, 1), floor, floor + 1};
  }
};

template <class Scale>
std::vector<StoredRule> list_definitions(SearchContext& context, Scale scale, std::span<const Score> limits,
                                         Work& work) {
  const Problem& problem = context.problem;
  space::RefinementOperator& refiner = context.pricer.refiner(0);
  DefinitionFilter filter(problem, context.runtime.budget);
  // The rules can be millions, which neither a sort nor a growing vector could move within the time limit.
  std::map<std::pair<Score, Score>, std::deque<StoredRule>> by_weight;
  std::size_t count = 0;
  for (const space::Head& head : problem.grammar->heads()) {
    if (problem.learned_heads[head.form] < 0) continue;
    const Score limit = limits[head.form];
    const auto take = [&](Score weight, Score cost) {
      work += problem.tuning().work.listed_rule;
      problem.control.expect_work(work);
      StoredRule rule =
          store_rule(problem, refiner.partial(), std::is_same_v<Scale, ByCost> ? cost : weight, cost);
      if (rule.weight > limit || !filter.passes(rule, work)) return;
      by_weight[{rule.weight, rule.cost}].push_back(std::move(rule));
      ++count;
    };
    Lister<Scale> lister(refiner.partial(), scale, limit, take, work);
    refiner.walk(head, lister);
  }
  std::vector<StoredRule> rules;
  rules.reserve(count);
  base::Ticker ticker(context.runtime.budget);
  for (auto& [weights, some] : by_weight) {
    for (; !some.empty(); some.pop_front()) {
      ticker.tick();
      rules.push_back(std::move(some.front()));
    }
  }
  return rules;
}

}  // namespace

void for_each_rule(SearchContext& context, const space::Head& head, Score limit,
                   const std::function<void(const space::PartialRule&, Score)>& take) {
  space::RefinementOperator& refiner = context.pricer.refiner(0);
  Work work = 0;
  Lister<ByCost> lister(
      refiner.partial(), {}, limit, [&](Score /*weight*/, Score cost) { take(refiner.partial(), cost); },
      work);
  refiner.walk(head, lister);
}

std::vector<StoredRule> definitions_by_cost(SearchContext& context, std::span<const Score> limits,
                                            Work& work) {
  return list_definitions(context, ByCost(), limits, work);
}

std::vector<StoredRule> definitions_by_shape(SearchContext& context, Score limit, Score below, Work& work) {
  return list_definitions(context, ByShape{below}, std::vector(context.problem.heads.size(), limit), work);
}

std::vector<StoredRule> target_rules_by_shape(SearchContext& context, Score limit, Work& work) {
  const Problem& problem = context.problem;
  space::RefinementOperator& refiner = context.pricer.refiner(0);
  std::vector<StoredRule> rules;
  const auto take = [&](Score weight, Score cost) {
    rules.push_back(store_rule(problem, refiner.partial(), weight, cost));
  };
  for (const space::Head* head : problem.useful_heads) {
    Lister<ByShape> lister(refiner.partial(), {}, limit, take, work);
    if (problem.learned_heads[head->form] < 0) refiner.walk(*head, lister);
  }
  return rules;
}

}  // namespace surmise::learn::invention
