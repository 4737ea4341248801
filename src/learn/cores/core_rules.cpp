#include "learn/cores/core_rules.hpp"

#include <algorithm>
#include <functional>
#include <optional>

namespace surmise::learn {
namespace {

using space::Verdict;

/// Walks the rules of one head within a limit on some weight.
template <class Scale>
class Lister {
 public:
  Lister(const space::Draft& draft, Scale scale, Score limit,
         std::function<void(Score weight, Score cost)> take, Work& work)
      : draft_(draft), scale_(scale), limit_(limit), take_(std::move(take)), work_(work) {}

  Verdict screen(const space::Step& step, const space::Tally& tally, bool extensible) {
    ++work_;
    const space::Tally weights = scale_.with(draft_, step, tally);
    if (weights.floor > limit_) return Verdict::drop;
    weights_ = weights;
    return weights.cost <= limit_ || (extensible && weights.extension <= limit_) ? Verdict::descend
                                                                                 : Verdict::skip;
  }

  Verdict visit(bool extensible) {
    if (draft_.body().empty()) weights_ = scale_.of_head(draft_);
    if (weights_.cost <= limit_) {
      if (const std::optional<Score> cost = draft_.finished_cost()) take_(weights_.cost, *cost);
    }
    return extensible && weights_.extension <= limit_ ? Verdict::descend : Verdict::skip;
  }

  void leave() {}

 private:
  const space::Draft& draft_;
  Scale scale_;
  Score limit_;
  std::function<void(Score, Score)> take_;
  Work& work_;
  space::Tally weights_;
};

struct ByCost {
  static space::Tally of_head(const space::Draft& draft) { return draft.tally(); }
  static space::Tally with(const space::Draft& /*draft*/, const space::Step& /*step*/,
                           const space::Tally& tally) {
    return tally;
  }
};

struct ByShape {
  Score below = endless;  ///< on the cost
  static space::Tally of_head(const space::Draft& draft) {
    return {1 + 2 * std::ssize(draft.variables()), 0, 1};
  }

  space::Tally with(const space::Draft& draft, const space::Step& step, const space::Tally& tally) const {
    if (!is_tidy(draft, step) || tally.floor >= below) return {endless, endless, endless};
    std::array<int, task::most_variables> positions{};
    std::fill_n(positions.begin(), draft.head().variables.size(), 1);
    Score floor = 0;
    const auto add = [&](const space::Placed& literal) {
      floor += literal.negated ? 2 : 1;
      for (std::size_t i = 0; i < literal.arity; ++i) floor += ++positions[literal.arguments[i]] > 2 ? 1 : 0;
    };
    std::ranges::for_each(draft.body(), add);
    add(draft.place(step));
    return {floor + 2 * std::ranges::count(positions, 1), floor, floor + 1};
  }
};

template <class Scale>
std::vector<CoreRule> list_rules(const Problem& problem, Searcher& searcher, Scale scale,
                                 std::span<const Score> limits, Work& work) {
  constexpr bool by_cost = std::is_same_v<Scale, ByCost>;
  constexpr Work rule_work = 20;
  space::Walker& walker = searcher.walkers().lane(0);
  Prober& prober = searcher.prober(0);
  std::vector<CoreRule> rules;
  for (const space::Head& head : problem.grammar->heads()) {
    if (problem.learned_heads[head.form] < 0) continue;
    const Score limit = limits[head.form];
    const auto take = [&](Score weight, Score cost) {
      work += rule_work;
      CoreRule rule = core_rule(problem, walker.draft(), by_cost ? cost : weight, cost);
      Binding witness{};
      const bool always_fatal = (rule.reads | rule.denies) == 0 && !problem.has_negatives &&
                                is_observed(problem, head.form) && prober.finds_fatal(rule.view(), witness);
      if (rule.weight <= limit && !always_fatal) rules.push_back(std::move(rule));
    };
    Lister<Scale> lister(walker.draft(), scale, limit, take, work);
    walker.walk(head, lister);
  }
  std::ranges::stable_sort(rules, {}, [](const CoreRule& rule) { return std::pair(rule.weight, rule.cost); });
  return rules;
}

/// Whether a term can be of both types.
bool overlap(const Problem& problem, task::TypeId left, task::TypeId right) {
  if (left == right) return true;
  if (problem.guards.empty()) return !problem.task->bias.one_signature_per_invented;
  std::vector<bool> of_left(problem.values.size());
  const Table& lefts = *problem.guards[static_cast<std::size_t>(left)];
  const Table& rights = *problem.guards[static_cast<std::size_t>(right)];
  for (std::size_t i = 0; i < lefts.size(); ++i) of_left[lefts.tuple(i).back()] = true;
  for (std::size_t i = 0; i < rights.size(); ++i) {
    if (of_left[rights.tuple(i).back()]) return true;
  }
  return false;
}

}  // namespace

CoreRule core_rule(const Problem& problem, const space::Draft& draft, Score weight, Score cost) {
  CoreRule rule{weight,
                cost,
                &draft.head(),
                {draft.body().begin(), draft.body().end()},
                {draft.variables().begin(), draft.variables().end()},
                static_cast<std::size_t>(problem.learned_heads[draft.head().form])};
  for (const space::Placed& literal : rule.body) {
    const int learned = problem.bodies[literal.form].learned;
    if (learned >= 0) (literal.negated ? rule.denies : rule.reads) |= PredicateSet{1} << learned;
  }
  rule.interacts =
      (rule.reads | rule.denies) != 0 || problem.grammar->head_mode(rule.head->form).invented != 0;
  return rule;
}

Score cost_of(const Core& core) {
  Score cost = 0;
  for (const CoreRule* rule : core) cost += rule->cost;
  return cost;
}

bool is_observed(const Problem& problem, std::uint32_t head_form) {
  return !problem.heads[head_form].points.empty() || problem.heads[head_form].observed;
}

std::vector<CoreRule> core_rules_by_cost(const Problem& problem, Searcher& searcher,
                                         std::span<const Score> limits, Work& work) {
  return list_rules(problem, searcher, ByCost(), limits, work);
}

std::vector<CoreRule> core_rules_by_shape(const Problem& problem, Searcher& searcher, Score limit,
                                          Score below, Work& work) {
  return list_rules(problem, searcher, ByShape{below}, std::vector(problem.heads.size(), limit), work);
}

std::vector<CoreRule> tops_by_shape(const Problem& problem, Searcher& searcher, Score limit, Work& work) {
  space::Walker& walker = searcher.walkers().lane(0);
  std::vector<CoreRule> tops;
  const auto take = [&](Score weight, Score cost) {
    tops.push_back(core_rule(problem, walker.draft(), weight, cost));
  };
  for (const space::Head* head : problem.useful_heads) {
    Lister<ByShape> lister(walker.draft(), {}, limit, take, work);
    if (problem.learned_heads[head->form] < 0) walker.walk(*head, lister);
  }
  return tops;
}

ReaderCosts least_reader_costs(const Problem& problem, Searcher& searcher) {
  const space::Grammar& grammar = *problem.grammar;
  // Dearer readers are not looked for, and are taken to cost one more than this.
  const bool is_known = problem.task->bias.cost_model != task::CostModel::program;
  const Score limit = is_known ? learned_surcharge(problem) + 2 : -1;
  std::vector<Score> by_body_form(problem.bodies.size(), limit + 1);
  ReaderCosts costs{endless, std::vector(problem.heads.size(), endless)};
  space::Walker& walker = searcher.walkers().lane(0);
  Work work = 0;
  for (const space::Head& head : grammar.heads()) {
    const bool is_top = problem.learned_heads[head.form] < 0;
    if (is_top && std::ranges::count(problem.useful_heads, &head) == 0) continue;
    if (is_top) costs.top = std::min(costs.top, limit + 1);
    const auto take = [&](Score /*weight*/, Score cost) {
      for (const space::Placed& literal : walker.draft().body()) {
        if (problem.bodies[literal.form].learned < 0) continue;
        by_body_form[literal.form] = std::min(by_body_form[literal.form], cost);
        if (is_top) costs.top = std::min(costs.top, cost);
      }
    };
    Lister<ByCost> lister(walker.draft(), {}, limit, take, work);
    walker.walk(head, lister);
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

Cores::Cores(const Problem& problem, std::vector<CoreRule> rules, Score least_weight, Score most_weight)
    : problem_(problem), rules_(std::move(rules)), least_weight_(least_weight), most_weight_(most_weight) {}

std::vector<Core> Cores::next(std::size_t count, Score below) {
  std::vector<Core> cores;
  for (; count > 0 && !exhausted_; --count, advance(below)) {
    if (weight_ >= least_weight_ && can_fire()) cores.push_back(core_);
  }
  return cores;
}

void Cores::advance(Score below) {
  const CoreRule* const end = rules_.data() + rules_.size();
  for (const CoreRule* rule = core_.empty() ? rules_.data() : core_.back() + 1;; ++rule) {
    if (rule != end && weight_ + rule->weight <= most_weight_) {
      if (cost_of(core_) + rule->cost >= below || !admits(*rule)) continue;
      core_.push_back(rule);
      weight_ += rule->weight;
      return;
    }
    exhausted_ = core_.empty();
    if (exhausted_) return;
    rule = core_.back();
    weight_ -= rule->weight;
    core_.pop_back();
  }
}

bool Cores::admits(const CoreRule& rule) const {
  const task::Bias& bias = problem_.task->bias;
  if (rule.interacts && std::ranges::count_if(core_, &CoreRule::interacts) >= bias.max_interacting_rules)
    return false;
  if (!bias.one_signature_per_invented) return true;
  Signatures signatures(problem_);
  return signatures.add(rule) &&
         std::ranges::all_of(core_, [&](const CoreRule* other) { return signatures.add(*other); });
}

bool Cores::can_fire() const {
  PredicateSet defined = 0;
  for (std::size_t round = 0; round <= core_.size(); ++round) {
    bool all_fire = true;
    for (const CoreRule* rule : core_) {
      const bool fires = (rule->reads & ~defined) == 0;
      if (fires) defined |= PredicateSet{1} << rule->defines;
      all_fire = all_fire && fires;
    }
    if (all_fire) return true;
  }
  return false;
}

bool Signatures::add(const CoreRule& rule) {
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

}  // namespace surmise::learn
