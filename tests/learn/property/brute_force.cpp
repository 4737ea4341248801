// Goes through the sets of rules of each total cost in turn, until no set left could score less.
#include "learn/property/brute_force.hpp"

#include <algorithm>
#include <limits>

#include "evaluate/evaluator.hpp"
#include "space/enumerate.hpp"
#include "support/runtime.hpp"
#include "task/final_cost.hpp"

namespace surmise::test {
namespace {

using task::Score;

class SubsetSearch {
 public:
  SubsetSearch(const task::Task& task, const std::vector<SpaceRule>& rules, int most_sets, bool wants_all)
      : task_(task), rules_(rules), sets_left_(most_sets), wants_all_(wants_all) {}

  BruteForce run() {
    Score dearest = 0;
    for (const SpaceRule& rule : rules_) dearest += rule.rule.cost;
    dearest = std::min(dearest, task_.bias.max_cost.value_or(dearest));
    for (total_ = 0; total_ <= dearest && !stopped(); ++total_) extend(0, total_);
    found_.complete = sets_left_ > 0;
    return found_;
  }

 private:
  bool stopped() const {
    return sets_left_ <= 0 || (found_.best_score && *found_.best_score + (wants_all_ ? 1 : 0) <= total_);
  }

  void extend(std::size_t first, Score cost_left) {
    if (!within_limits(task_.bias, chosen_)) return;
    if (cost_left == 0) judge();
    for (std::size_t i = first; i < rules_.size() && rules_[i].rule.cost <= cost_left && !stopped(); ++i) {
      if (++steps_ % 50 == 0) --sets_left_;  // dead ends count too, a little
      chosen_.push_back(&rules_[i]);
      extend(i + 1, cost_left - rules_[i].rule.cost);
      chosen_.pop_back();
    }
  }

  void judge() {
    --sets_left_;
    evaluate::Hypothesis hypothesis;
    for (const SpaceRule* rule : chosen_) hypothesis.push_back(rule->rule);
    const evaluate::Assessment assessment =
        evaluator_.assess(evaluate::parse_hypothesis(task_, hypothesis, own_.budget));
    const std::optional<Score> final_cost = final_cost_of(task_, hypothesis);
    if (assessment.hard_failures > 0 || !final_cost) return;
    const Score score = total_ + assessment.penalty + *final_cost;
    if (score < found_.best_score.value_or(score + 1)) found_ = {score, hypothesis};
    if (score == found_.best_score) found_.optima.push_back(std::move(hypothesis));
  }

  const task::Task& task_;
  const std::vector<SpaceRule>& rules_;
  OwnRuntime own_;
  evaluate::Evaluator evaluator_{task_, own_.runtime};
  int sets_left_;
  bool wants_all_;
  int steps_ = 0;
  Score total_ = 0;
  std::vector<const SpaceRule*> chosen_;
  BruteForce found_;
};

}  // namespace

std::vector<SpaceRule> whole_space(const task::Task& task, std::size_t most) {
  std::vector<SpaceRule> rules;
  const auto add = [&](const space::CostedRule& costed) {
    SpaceRule rule{{space::to_string(task, costed.rule, rules.size() + 1), costed.cost},
                   space::interacts(task, costed.rule)};
    if (task.bias.final_cost)
      rule.rule.traits =
          task.bias.final_cost->traits_of(space::scoring_facts(task, costed.rule), base::Budget());
    const auto note = [&](const task::Mode& mode) {
      if (mode.invented == 0 || rule.invented.contains(mode.invented)) return;
      std::vector<task::TypeId>& types = rule.invented[mode.invented];
      for (const task::Slot& slot : mode.slots) types.push_back(slot.type);
    };
    note(task.bias.heads[costed.rule.head.mode]);
    for (const space::Literal& literal : costed.rule.body) note(task.bias.bodies[literal.mode]);
    rules.push_back(std::move(rule));
    return rules.size() < most;
  };
  space::enumerate(task, 0, std::numeric_limits<Score>::max(), OwnRuntime().runtime, add);
  for (const task::ListedRule& rule : task.bias.listed) rules.push_back({{rule.text, rule.cost}});
  std::ranges::stable_sort(rules, {}, [](const SpaceRule& rule) { return rule.rule.cost; });
  return rules;
}

bool within_limits(const task::Bias& bias, const std::vector<const SpaceRule*>& rules) {
  Score cost = 0;
  int interacting = 0;
  std::map<int, std::vector<task::TypeId>> invented;
  for (const SpaceRule* rule : rules) {
    cost += rule->rule.cost;
    interacting += rule->interacts ? 1 : 0;
    if (!bias.one_signature_per_invented) continue;
    for (const auto& use : rule->invented) {
      if (invented.insert(use).first->second != use.second) return false;
    }
  }
  return cost <= bias.max_cost.value_or(cost) && interacting <= bias.max_interacting_rules;
}

BruteForce learn_by_brute_force(const task::Task& task, const std::vector<SpaceRule>& rules, int most_sets,
                                bool wants_all) {
  return SubsetSearch(task, rules, most_sets, wants_all).run();
}

std::optional<Score> final_cost_of(const task::Task& task, const evaluate::Hypothesis& hypothesis) {
  if (!task.bias.final_cost) return 0;
  std::vector<syntax::Symbol> traits;
  for (const evaluate::LearnedRule& rule : hypothesis)
    traits.insert(traits.end(), rule.traits.begin(), rule.traits.end());
  return task.bias.final_cost->cost(traits, base::Budget());
}

evaluate::LearnedRule unnumbered(evaluate::LearnedRule rule) {
  const std::size_t level = rule.text.find('@');
  const std::size_t terms = rule.text.find(", ", level);
  if (!rule.text.starts_with(":~") || terms == std::string::npos) return rule;
  const std::size_t first = rule.text.find_first_of("0123456789", terms);
  rule.text.erase(first, rule.text.find_first_not_of("0123456789", first) - first);
  return rule;
}

}  // namespace surmise::test
