// A task's rule space: the rules of its modes, merged by cost with those that it lists.
#include <algorithm>

#include "api/call.hpp"
#include "space/enumerate.hpp"
#include "surmise/task.hpp"

namespace surmise {
namespace {

std::vector<Rule> listed_rules(const task::Bias& bias, Score cost_limit) {
  std::vector<Rule> rules;
  for (const task::ListedRule& rule : bias.listed) {
    if (rule.cost < cost_limit) rules.push_back({rule.text, rule.cost});
  }
  std::ranges::stable_sort(rules, {}, &Rule::cost);
  return rules;
}

}  // namespace

void Task::for_each_rule(Score cost_limit, const std::function<bool(const Rule&)>& visit,
                         const Job& job) const {
  api::Call call(job, *task_->sources);
  call.run([&] {
    const std::vector<Rule> listed = listed_rules(task_->bias, cost_limit);
    auto next = listed.begin();
    bool wanted = true;
    std::size_t weak_constraints = 0;
    const auto visit_listed_up_to = [&](Score cost) {
      while (wanted && next != listed.end() && next->cost <= cost) wanted = visit(*next++);
      return wanted;
    };
    space::enumerate(*task_, 0, cost_limit, call.runtime(), [&](const space::CostedRule& rule) {
      if (task_->bias.heads[rule.rule.head.mode].kind == task::ModeKind::weak) ++weak_constraints;
      wanted = visit_listed_up_to(rule.cost) &&
               visit({space::to_string(*task_, rule.rule, weak_constraints), rule.cost});
      return wanted;
    });
    return visit_listed_up_to(cost_limit);
  });
}

std::uint64_t Task::count_rules(Score cost_limit, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] {
    return space::count(*task_, cost_limit, call.runtime()) + listed_rules(task_->bias, cost_limit).size();
  });
}

}  // namespace surmise
