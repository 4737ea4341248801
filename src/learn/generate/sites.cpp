// Grounds the contexts one at a time, so that a task of large ones is given up at the first.
#include "learn/generate/sites.hpp"

#include <algorithm>
#include <map>

#include "learn/compile/compile.hpp"
#include "learn/conflict/outlook.hpp"
#include "learn/conflict/priceable.hpp"
#include "learn/generate/instances.hpp"
#include "space/enumerate.hpp"

namespace surmise::learn::generate {
namespace {

Site site_of(const conflict::GroundContext& context) {
  Site site{&context, static_cast<const ground::Program&>(context.program), atoms_behind_sources(context)};
  std::erase_if(site.program.rules, [&](const ground::Rule& rule) {
    const std::span<const ground::Literal> body = site.program.body(rule);
    return body.size() == 1 && site.behind_sources[conflict::at(body.front().atom())] != body.front().atom();
  });
  return site;
}

}  // namespace

Sites::Sites(const task::Task& task, const Control& control, const base::Runtime& runtime)
    : task_(task),
      tuning_(control.tuning()),
      runtime_(runtime),
      catalog_(task),
      contexts_(task, conflict::SwitchedRules(task, false, runtime), &catalog_, control, runtime) {
  std::map<task::ContextId, std::size_t> places;
  for (std::size_t example = 0; example < task.examples.size(); ++example) {
    const auto [place, is_new] = places.try_emplace(task.examples[example].context, sites_.size());
    if (is_new) {
      contexts_.prepare({&example, 1});
      const std::size_t size = conflict::size_of(contexts_.of(example).program);
      size_ += size;
      if (size > tuning_.most_generated_context || size_ > tuning_.most_bracketed_size)
        throw conflict::Unpriceable();
      sites_.push_back(site_of(contexts_.of(example)));
    }
    add_example(task.examples[example], sites_[place->second]);
  }
  count(static_cast<Work>(size_) * tuning_.work.ground_item * steps_per_work);
  std::ranges::stable_sort(sites_, {},
                           [](const Site& site) { return conflict::size_of(site.context->program); });
}

void Sites::add_example(const task::Example& example, Site& site) const {
  std::optional<std::vector<ground::Literal>> fit = conflict::misfits_of(example, *site.context);
  if (fit) std::ranges::transform(*fit, fit->begin(), [](ground::Literal misfit) { return ~misfit; });
  if (site.groups.empty() || site.groups.back().fit != fit) site.groups.push_back({std::move(fit)});
  const Score penalty = example.penalty == task::hard
                            ? tuning_.relaxed_example_penalty * compile::cost_step(task_.bias)
                            : example.penalty;
  (example.positive ? site.groups.back().if_none : site.groups.back().if_some) += penalty;
  site.weight += penalty;
}

Site& Sites::of_example(std::size_t example) {
  return *std::ranges::find(sites_, &contexts_.of(example), &Site::context);
}

bool Sites::list_more() {
  if (has_too_many_rules_ || least_unlisted_ == infinity) return false;
  const std::size_t before = rules_.size();
  const std::optional<Score> rest = space::enumerate(
      task_, least_unlisted_, least_unlisted_ + 1, runtime_, [&](const space::CostedRule& rule) {
        if (task_.bias.heads[rule.rule.head.mode].kind != task::ModeKind::weak) rules_.push_back(rule);
        count(tuning_.work.listed_rule * steps_per_work);
        has_too_many_rules_ = rules_.size() > tuning_.most_generated_rules;
        return !has_too_many_rules_;
      });
  if (has_too_many_rules_) {
    rules_.resize(before);
  } else {
    least_unlisted_ = rest.value_or(infinity);
  }
  return !has_too_many_rules_;
}

const ground::Program& Sites::add_instances(std::uint32_t rule, Site& site) {
  if (site.instances.size() <= rule) site.instances.resize(rule + 1);
  site.instances[rule] = std::make_unique<ground::Program>(
      instances_of(task_, catalog_, rules_[rule].rule, *site.context, site.behind_sources, runtime_.budget));
  const std::size_t size = conflict::size_of(*site.instances[rule]);
  size_ += size;
  if (size_ > tuning_.most_generated_size) throw conflict::Unpriceable();
  count((tuning_.work.bracketed_rule + static_cast<Work>(size)) * steps_per_work);
  return *site.instances[rule];
}

bool Sites::generate(std::span<const std::uint32_t> rules, Site& site, std::size_t most_guesses) {
  additions_.clear();
  for (const std::uint32_t rule : rules) additions_.push_back(&instances(rule, site));
  const Work before = site.worlds.steps();
  const bool is_decided = site.worlds.compute(site.program, additions_, most_guesses);
  count(site.worlds.steps() - before);
  return is_decided;
}

Score Sites::cost_of(std::span<const std::uint32_t> rules) const {
  Score cost = 0;
  for (const std::uint32_t rule : rules) cost += rules_[rule].cost;
  return cost;
}

evaluate::Hypothesis Sites::hypothesis_of(std::span<const std::uint32_t> rules) const {
  RuleNumbers ordered(rules.begin(), rules.end());
  std::ranges::sort(ordered, {}, [&](std::uint32_t rule) { return std::pair(is_constraint(rule), rule); });
  evaluate::Hypothesis hypothesis;
  for (const std::uint32_t rule : ordered)
    hypothesis.push_back({space::to_string(task_, rules_[rule].rule), rules_[rule].cost});
  return hypothesis;
}

}  // namespace surmise::learn::generate
