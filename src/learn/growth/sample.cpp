// Plans a rule's body once, and asks it about one point after another.
#include "learn/growth/sample.hpp"

#include "learn/master/rows.hpp"

namespace surmise::learn::growth {

double weight_of(std::span<const Case> cases) {
  double sum = 0;
  for (const Case& one : cases) sum += one.weight;
  return sum;
}

Cases thinned(const Cases& cases, std::size_t count, std::size_t salt) {
  if (cases.size() <= count) return cases;
  Cases kept(count);
  for (std::size_t i = 0; i < count; ++i)
    kept[i] = cases[master::scattered_index(i, count, cases.size(), salt)];
  const auto factor = static_cast<float>(weight_of(cases) / weight_of(kept));
  for (Case& one : kept) one.weight *= factor;
  return kept;
}

CaseTester::CaseTester(const Problem& problem, const base::Budget& budget)
    : problem_(problem),
      writer_(problem),
      query_(*problem.grammar, problem.values, problem.control, budget) {}

void CaseTester::load(const compile::RuleView& rule) {
  head_ = rule.head;
  writer_.plan_for_points(query_, rule, compile::Reading::certain);
  work_ += problem_.tuning().work.visit * std::ssize(rule.body);
}

bool CaseTester::derives(const Case& one) {
  join::Binding binding{};
  compile::bind_point(*head_, problem_.heads[head_->form].tuple(one.number), binding);
  ++work_;
  return query_.succeeds(binding);
}

Cases CaseTester::derived(std::span<const Case> cases) {
  Cases kept;
  for (const Case& one : cases) {
    if (derives(one)) kept.push_back(one);
  }
  return kept;
}

double CaseTester::derived_weight(std::span<const Case> cases) {
  double sum = 0;
  for (const Case& one : cases) sum += derives(one) ? one.weight : 0;
  return sum;
}

}  // namespace surmise::learn::growth
