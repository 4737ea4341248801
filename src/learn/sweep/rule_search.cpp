#include "learn/sweep/rule_search.hpp"

#include <algorithm>

namespace surmise::learn::sweep {
namespace {

constexpr double hopeless = -std::numeric_limits<double>::infinity();

/// A child that removes no unwanted row leads nowhere.
double merit_of(Reach reach, Reach parent, double precision) {
  if (reach.wanted <= 0 || reach.unwanted >= parent.unwanted) return hopeless;
  return reach.wanted * (reach.wanted / (reach.wanted + reach.unwanted) - precision);
}

/// Keeps the `most` leads of the highest value, in falling order. Of equal ones the first stays ahead.
template <class Lead>
void rank_lead(std::vector<Lead>& leads, const Lead& lead, std::size_t most) {
  leads.insert(std::ranges::upper_bound(leads, lead.value, std::greater(), &Lead::value), lead);
  if (leads.size() > most) leads.pop_back();
}

template <class Lead>
double value_to_enter(const std::vector<Lead>& leads, std::size_t most) {
  return leads.size() < most ? hopeless : leads.back().value;
}

}  // namespace

double RuleSearch::gain(const RuleGoal& goal, Reach reach, double price) const {
  return reach.unwanted >= data_.hard_weight ? hopeless
                                             : reach.wanted - goal.caution * reach.unwanted - price;
}

double RuleSearch::price_of_shape(const RuleGoal& goal) const {
  return goal.price * static_cast<double>(data_.targets[goal.target].cost + shape_.cost());
}

void RuleSearch::find_leads(const RuleGoal& goal, Reach parent, const double* precision, double to_beat) {
  by_gain_.clear();
  by_merit_.clear();
  const double least_price = price_of_shape(goal);
  for (std::uint32_t index = 0; index < data_.tests.size(); ++index) {
    const std::span<const Reach> rungs = scanner_.rungs(data_.tests[index]);
    if (rungs.back().wanted - least_price <= to_beat) continue;
    Lead gainful{hopeless, index};
    Lead promising{hopeless, index};
    for (std::uint32_t rung = 0; rung < rungs.size(); ++rung) {
      // A rung that fails a hard row still shows where the steps are that do not.
      const double value = rungs[rung].wanted - goal.caution * rungs[rung].unwanted;
      const bool is_allowed = rung == 0 || rungs[rung].unwanted < data_.hard_weight;
      if (value >= gainful.value && is_allowed) gainful = {value, index, rung};
      const double merit = precision != nullptr ? merit_of(rungs[rung], parent, *precision) : hopeless;
      if (merit > promising.value) promising = {merit, index, rung};
    }
    scanner_.spend(3 * rungs.size() + 5);
    const bool may_gain = gainful.value - least_price > value_to_enter(by_gain_, tuning_.swept_leads);
    const bool has_merit = promising.value > value_to_enter(by_merit_, tuning_.beam_width);
    if (!may_gain && !has_merit) continue;
    shape_.add(index);
    gainful.price = promising.price = price_of_shape(goal);
    gainful.value -= gainful.price;
    if (shape_.fits(data_.targets[goal.target])) {
      if (may_gain && shape_.unbound() == 0) rank_lead(by_gain_, gainful, tuning_.swept_leads);
      if (has_merit) rank_lead(by_merit_, promising, tuning_.beam_width);
    }
    shape_.remove(index);
    scanner_.spend(40);
  }
}

template <class Value>
std::pair<Step, Reach> RuleSearch::refine(const Lead& lead, const Value& value) {
  const Test& test = data_.tests[lead.test];
  std::pair<Step, Reach> best{test.rungs[lead.rung], scanner_.rungs(test)[lead.rung]};
  double best_value = value(best.second);
  for (const std::pair<Step, Reach>& step : scanner_.sweep_around(test, lead.rung)) {
    if (value(step.second) <= best_value) continue;
    best = step;
    best_value = value(step.second);
  }
  return best;
}

void RuleSearch::expand(const RuleGoal& goal, const Body& body, const double* precision, Find& best) {
  const Reach own = scanner_.focus(body, goal.stakes);
  shape_.assign(body);
  if (!shape_.fits(data_.targets[goal.target])) return;
  const double own_price = price_of_shape(goal);
  const bool is_safe = shape_.unbound() == 0;
  if (is_safe && gain(goal, own, own_price) > best.gain) best = {body, gain(goal, own, own_price)};
  if (own.wanted - own_price <= best.gain || (is_safe && own.unwanted == 0)) return;
  scanner_.count_rungs();
  find_leads(goal, own, precision, best.gain);
  // A looser step of a test that the body has changes no count here, and must not replace the body's own.
  const auto child = [&](const Lead& lead, Step step) {
    const auto known = std::ranges::find(body, lead.test, &Condition::test);
    return with(body, {lead.test, known == body.end() ? step : std::min(step, known->step)});
  };
  for (const Lead& lead : by_gain_) {
    const auto [step, reach] = refine(lead, [&](Reach other) { return gain(goal, other, lead.price); });
    if (gain(goal, reach, lead.price) > best.gain) best = {child(lead, step), gain(goal, reach, lead.price)};
  }
  if (precision == nullptr) return;
  for (const Lead& lead : by_merit_) {
    const auto [step, reach] = refine(lead, [&](Reach other) { return merit_of(other, own, *precision); });
    if (reach.wanted - lead.price > best.gain)
      next_.push_back({child(lead, step), reach, merit_of(reach, own, *precision)});
  }
}

Find RuleSearch::grow(const RuleGoal& goal) {
  Find best;
  std::vector<Candidate> beam{{{}, scanner_.focus({}, goal.stakes)}};
  for (std::size_t depth = 0; depth < tuning_.deepest_beam && !beam.empty() && beam.front().reach.wanted > 0;
       ++depth) {
    Reach total;
    for (const Candidate& member : beam)
      total = {total.wanted + member.reach.wanted, total.unwanted + member.reach.unwanted};
    const double precision = total.wanted / (total.wanted + total.unwanted);
    next_.clear();
    for (const Candidate& member : beam) expand(goal, member.body, &precision, best);
    std::ranges::stable_sort(next_, std::greater(), &Candidate::merit);
    beam.clear();
    for (Candidate& candidate : next_) {
      // Bodies of equal reach are nearly always the same tests in another order.
      if (beam.size() < tuning_.beam_width &&
          std::ranges::count(beam, candidate.reach, &Candidate::reach) == 0)
        beam.push_back(std::move(candidate));
    }
  }
  return best;
}

Find RuleSearch::polish(const RuleGoal& goal, const Body& body) {
  Find best{body};
  expand(goal, body, nullptr, best);
  // Each place has its turn, the one past the end for a test that is added, until all have had one in vain.
  for (std::size_t place = 0, failures = best.body == body ? 1 : 0; failures <= best.body.size(); ++place) {
    Body rest = best.body;
    if (place > rest.size()) place = 0;
    if (place < rest.size()) rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(place));
    const double before = best.gain;
    expand(goal, rest, nullptr, best);
    failures = best.gain > before ? 0 : failures + 1;
  }
  return best;
}

}  // namespace surmise::learn::sweep
