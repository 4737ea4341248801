#include "learn/invention/definitions.hpp"

#include <algorithm>
#include <functional>
#include <optional>

namespace surmise::learn::invention {
namespace {

using space::Verdict;

/// Walks the rules of one head within a limit on some weight.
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
    if (!pricing::is_tidy(partial, refinement) || tally.floor >= below) return {infinity, infinity, infinity};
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
std::vector<StoredRule> list_rules(const Problem& problem, pricing::ParallelPricer& pricer, Scale scale,
                                   std::span<const Score> limits, Work& work) {
  constexpr bool by_cost = std::is_same_v<Scale, ByCost>;
  constexpr Work rule_work = 20;
  space::RefinementOperator& refiner = pricer.walk().lane(0);
  pricing::CoverageTester& tester = pricer.tester(0);
  std::vector<StoredRule> rules;
  for (const space::Head& head : problem.grammar->heads()) {
    if (problem.learned_heads[head.form] < 0) continue;
    const Score limit = limits[head.form];
    const auto take = [&](Score weight, Score cost) {
      work += rule_work;
      StoredRule rule = store_rule(problem, refiner.partial(), by_cost ? cost : weight, cost);
      Binding witness{};
      const bool always_forbidden = (rule.reads | rule.denies) == 0 && !problem.has_negatives &&
                                    is_observed(problem, head.form) &&
                                    tester.finds_forbidden(rule.view(), witness);
      if (rule.weight <= limit && !always_forbidden) rules.push_back(std::move(rule));
    };
    Lister<Scale> lister(refiner.partial(), scale, limit, take, work);
    refiner.walk(head, lister);
  }
  std::ranges::stable_sort(rules, {},
                           [](const StoredRule& rule) { return std::pair(rule.weight, rule.cost); });
  return rules;
}

/// Whether a term can be of both types.
bool overlap(const Problem& problem, task::TypeId left, task::TypeId right) {
  if (left == right) return true;
  if (problem.guards.empty()) return !problem.task->bias.one_signature_per_invented;
  std::vector<bool> of_left(problem.values.size());
  const join::Table& lefts = *problem.guards[static_cast<std::size_t>(left)];
  const join::Table& rights = *problem.guards[static_cast<std::size_t>(right)];
  for (std::size_t i = 0; i < lefts.size(); ++i) of_left[lefts.tuple(i).back()] = true;
  for (std::size_t i = 0; i < rights.size(); ++i) {
    if (of_left[rights.tuple(i).back()]) return true;
  }
  return false;
}

}  // namespace

StoredRule store_rule(const Problem& problem, const space::PartialRule& partial, Score weight, Score cost) {
  StoredRule rule{weight,
                  cost,
                  &partial.head(),
                  {partial.body().begin(), partial.body().end()},
                  {partial.variables().begin(), partial.variables().end()},
                  static_cast<std::size_t>(problem.learned_heads[partial.head().form])};
  for (const space::Placed& literal : rule.body) {
    const int learned = problem.bodies[literal.form].learned;
    if (learned >= 0) (literal.negated ? rule.denies : rule.reads) |= PredicateSet{1} << learned;
  }
  rule.interacts =
      (rule.reads | rule.denies) != 0 || problem.grammar->head_mode(rule.head->form).invented != 0;
  return rule;
}

Score cost_of(const Definitions& definitions) {
  Score cost = 0;
  for (const StoredRule* rule : definitions) cost += rule->cost;
  return cost;
}

bool is_observed(const Problem& problem, std::uint32_t head_form) {
  return !problem.heads[head_form].points.empty() || problem.heads[head_form].observed;
}

std::vector<StoredRule> definitions_by_cost(const Problem& problem, pricing::ParallelPricer& pricer,
                                            std::span<const Score> limits, Work& work) {
  return list_rules(problem, pricer, ByCost(), limits, work);
}

std::vector<StoredRule> definitions_by_shape(const Problem& problem, pricing::ParallelPricer& pricer,
                                             Score limit, Score below, Work& work) {
  return list_rules(problem, pricer, ByShape{below}, std::vector(problem.heads.size(), limit), work);
}

std::vector<StoredRule> target_rules_by_shape(const Problem& problem, pricing::ParallelPricer& pricer,
                                              Score limit, Work& work) {
  space::RefinementOperator& refiner = pricer.walk().lane(0);
  std::vector<StoredRule> tops;
  const auto take = [&](Score weight, Score cost) {
    tops.push_back(store_rule(problem, refiner.partial(), weight, cost));
  };
  for (const space::Head* head : problem.useful_heads) {
    Lister<ByShape> lister(refiner.partial(), {}, limit, take, work);
    if (problem.learned_heads[head->form] < 0) refiner.walk(*head, lister);
  }
  return tops;
}

ReaderCosts least_reader_costs(const Problem& problem, pricing::ParallelPricer& pricer) {
  const space::Grammar& grammar = *problem.grammar;
  // Dearer readers are not looked for, and are taken to cost one more than this.
  const bool is_known = problem.task->bias.cost_model != task::CostModel::program;
  const Score limit = is_known ? pricing::learned_surcharge(problem) + 2 : -1;
  std::vector<Score> by_body_form(problem.bodies.size(), limit + 1);
  ReaderCosts costs{infinity, std::vector(problem.heads.size(), infinity)};
  space::RefinementOperator& refiner = pricer.walk().lane(0);
  Work work = 0;
  for (const space::Head& head : grammar.heads()) {
    const bool is_top = problem.learned_heads[head.form] < 0;
    if (is_top && std::ranges::count(problem.useful_heads, &head) == 0) continue;
    if (is_top) costs.top = std::min(costs.top, limit + 1);
    const auto take = [&](Score /*weight*/, Score cost) {
      for (const space::Placed& literal : refiner.partial().body()) {
        if (problem.bodies[literal.form].learned < 0) continue;
        by_body_form[literal.form] = std::min(by_body_form[literal.form], cost);
        if (is_top) costs.top = std::min(costs.top, cost);
      }
    };
    Lister<ByCost> lister(refiner.partial(), {}, limit, take, work);
    refiner.walk(head, lister);
  }
  for (std::size_t head = 0; head < problem.heads.size(); ++head) {
    for (std::size_t body = 0; body < problem.bodies.size() && problem.learned_heads[head] >= 0; ++body) {
      const auto overlaps = [&](task::TypeId left, task::TypeId right) {
        return overlap(problem, left, right);
      };
      if (problem.bodies[body].learned == problem.learned_heads[head] &&
          by_body_form[body] < costs.by_head_form[head] &&
          std::ranges::equal(grammar.head_forms()[head].types, grammar.body_forms()[body].types, overlaps)) {
        costs.by_head_form[head] = by_body_form[body];
      }
    }
  }
  return costs;
}

DefinitionSets::DefinitionSets(const Problem& problem, std::vector<StoredRule> rules, Score least_weight,
                               Score most_weight)
    : problem_(problem), rules_(std::move(rules)), least_weight_(least_weight), most_weight_(most_weight) {}

std::vector<Definitions> DefinitionSets::next(std::size_t count, Score below) {
  std::vector<Definitions> cores;
  for (; count > 0 && !exhausted_; --count, advance(below)) {
    if (weight_ >= least_weight_ && can_fire()) cores.push_back(definitions_);
  }
  return cores;
}

void DefinitionSets::advance(Score below) {
  const StoredRule* const end = rules_.data() + rules_.size();
  for (const StoredRule* rule = definitions_.empty() ? rules_.data() : definitions_.back() + 1;; ++rule) {
    if (rule != end && weight_ + rule->weight <= most_weight_) {
      if (cost_of(definitions_) + rule->cost >= below || !admits(*rule)) continue;
      definitions_.push_back(rule);
      weight_ += rule->weight;
      return;
    }
    exhausted_ = definitions_.empty();
    if (exhausted_) return;
    rule = definitions_.back();
    weight_ -= rule->weight;
    definitions_.pop_back();
  }
}

bool DefinitionSets::admits(const StoredRule& rule) const {
  const task::Bias& bias = problem_.task->bias;
  if (rule.interacts &&
      std::ranges::count_if(definitions_, &StoredRule::interacts) >= bias.max_interacting_rules)
    return false;
  if (!bias.one_signature_per_invented) return true;
  Signatures signatures(problem_);
  return signatures.add(rule) &&
         std::ranges::all_of(definitions_, [&](const StoredRule* other) { return signatures.add(*other); });
}

bool DefinitionSets::can_fire() const {
  PredicateSet defined = 0;
  for (std::size_t round = 0; round <= definitions_.size(); ++round) {
    bool all_fire = true;
    for (const StoredRule* rule : definitions_) {
      const bool fires = (rule->reads & ~defined) == 0;
      if (fires) defined |= PredicateSet{1} << rule->defines;
      all_fire = all_fire && fires;
    }
    if (all_fire) return true;
  }
  return false;
}

bool Signatures::add(const StoredRule& rule) {
  const space::Grammar& grammar = *problem_.grammar;
  bool agrees = add(grammar.head_mode(rule.head->form), grammar.head_forms()[rule.head->form]);
  for (const space::Placed& literal : rule.body) {
    agrees = agrees && add(grammar.body_mode(literal.form), grammar.body_forms()[literal.form]);
  }
  return agrees;
}

bool Signatures::add(const task::Mode& mode, const space::Form& form) {
  if (mode.invented != 0) atoms_.try_emplace(mode.invented, form.atom);
  return allow(mode, form);
}

bool Signatures::allow(const task::Mode& mode, const space::Form& form) const {
  const auto known = atoms_.find(mode.invented);
  return known == atoms_.end() || known->second == form.atom;
}

}  // namespace surmise::learn::invention
