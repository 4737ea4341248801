// A depth-first walk over subsets, in which each set is followed by its extensions with later rules.
#include "learn/invention/definition_sets.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::learn::invention {

DefinitionSets::DefinitionSets(const Problem& problem, std::vector<StoredRule> rules, Score least_weight,
                               Score most_weight, const base::Budget& budget)
    : problem_(problem),
      rules_(std::move(rules)),
      least_weight_(least_weight),
      most_weight_(most_weight),
      ticker_(budget) {
  assert(std::ranges::is_sorted(rules_, {}, &StoredRule::weight));
}

std::vector<Definitions> DefinitionSets::next(std::size_t count, Score below) {
  std::vector<Definitions> sets;
  for (; count > 0 && !exhausted_; --count, advance(below)) {
    ticker_.tick(std::ssize(current_) + 1);
    if (weight_ < least_weight_) continue;
    if (is_founded() || !problem_.control.use(Technique::unfounded_definitions)) sets.push_back(current_);
  }
  return sets;
}

void DefinitionSets::advance(Score below) {
  const StoredRule* const end = rules_.data() + rules_.size();
  for (const StoredRule* rule = current_.empty() ? rules_.data() : current_.back() + 1;; ++rule) {
    ticker_.tick(std::ssize(current_) + 1);
    // Costs are not negative, so no extension of a set that has reached `below` is wanted.
    if (rule != end && weight_ + rule->weight <= most_weight_ && cost_ < below) {
      if (cost_ + rule->cost >= below || !admits(*rule)) continue;
      current_.push_back(rule);
      weight_ += rule->weight;
      cost_ += rule->cost;
      return;
    }
    exhausted_ = current_.empty();
    if (exhausted_) return;
    rule = current_.back();
    weight_ -= rule->weight;
    cost_ -= rule->cost;
    current_.pop_back();
  }
}

bool DefinitionSets::admits(const StoredRule& rule) const {
  const task::Bias& bias = problem_.task.bias;
  if (rule.interacts && std::ranges::count_if(current_, &StoredRule::interacts) >= bias.max_interacting_rules)
    return false;
  if (!bias.one_signature_per_invented) return true;
  Signatures signatures(problem_);
  return signatures.add(rule) &&
         std::ranges::all_of(current_, [&](const StoredRule* other) { return signatures.add(*other); });
}

/// Whether every rule can apply, judging by predicates alone.
bool DefinitionSets::is_founded() const {
  for (PredicateSet defined = 0;;) {
    const PredicateSet before = defined;
    bool all_apply = true;
    for (const StoredRule* rule : current_) {
      const bool applies = (rule->reads & ~defined) == 0;
      if (applies) defined |= PredicateSet{1} << rule->defines;
      all_apply = all_apply && applies;
    }
    if (all_apply || defined == before) return all_apply;
  }
}

}  // namespace surmise::learn::invention
