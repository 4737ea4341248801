// Every extension gets a glance on a few cases, and the best are then tried on all.
#include "learn/growth/extender.hpp"

#include <algorithm>
#include <cmath>

#include "learn/master/rows.hpp"
#include "learn/pricing/request.hpp"

namespace surmise::learn::growth {

double Aim::merit(double wanted, double unwanted) const {
  return wanted > 0 ? wanted * std::log(wanted / (wanted + unwanted) / precision) : -HUGE_VAL;
}

Extender::Extender(const Problem& problem, const base::Budget& budget)
    : problem_(problem),
      tuning_(problem.tuning().growth),
      editor_(*problem.grammar, budget),
      partial_(editor_.partial()),
      tester_(problem, budget),
      ticker_(budget) {}

/// Returns about `most` of the plain, connected refinements that hold a variable from the `variables`th on. A
/// form of many arguments has far more of them than all others, so the forms that have fewest are served
/// first.
std::vector<const space::Refinement*> Extender::refinements_from(std::size_t variables, bool may_bring,
                                                                 std::size_t most) {
  std::vector<std::span<const space::Refinement>> runs;
  for (std::size_t count = variables; count <= partial_.variables().size(); ++count) {
    for (std::span<const space::Refinement> rest = editor_.opened_by(count); !rest.empty();) {
      const space::Refinement& first = rest.front();
      const auto end = std::ranges::partition_point(
          rest, [&](const space::Refinement& other) { return other.key.major == first.key.major; });
      const auto size = static_cast<std::size_t>(end - rest.begin());
      if (problem_.bodies[first.form].learned < 0 && pricing::keeps_connected(partial_, first) &&
          (may_bring || first.brings == 0)) {
        runs.push_back(rest.first(size));
      }
      rest = rest.subspan(size);
      ++work_;
    }
  }
  std::ranges::stable_sort(runs, {}, [](std::span<const space::Refinement> run) { return run.size(); });
  std::vector<const space::Refinement*> chosen;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t quota = (most - std::min(most, chosen.size())) / (runs.size() - i);
    const std::size_t count = std::clamp<std::size_t>(quota, 1, runs[i].size());
    for (std::size_t k = 0; k < count; ++k) {
      const space::Refinement& refinement =
          runs[i][master::scattered_index(k, count, runs[i].size(), aim_->salt)];
      if (partial_.admits(refinement)) chosen.push_back(&refinement);
    }
    work_ += static_cast<Work>(count);
  }
  return chosen;
}

bool Extender::has_fewer_gaps() const {
  const space::VariableSet gaps = partial_.unbound() | partial_.unfed();
  return gaps != gaps_ && (gaps & ~gaps_) == 0;
}

/// Makes the partial rule, which the tester holds, a candidate.
void Extender::glance() {
  const double wanted = tester_.derived_weight(glimpse_.wanted) + body_->sample.wanted.front().weight;
  const double unwanted = tester_.derived_weight(glimpse_.unwanted);
  if (unwanted == weight_of(glimpse_.unwanted) && !has_fewer_gaps()) return;
  const std::span<const space::Placed> added = partial_.body().subspan(body_->literals.size());
  candidates_.push_back({{added.begin(), added.end()}, aim_->merit(wanted, unwanted)});
}

/// Tries about `allowance` literals on the variables from the `variables`th on. So many literals in a row may
/// still bring variables.
void Extender::explore(std::size_t variables, int bringers, std::size_t allowance) {
  if (std::ssize(partial_.body()) >= std::min(partial_.room(), tuning_.longest_body)) return;
  std::vector<const space::Refinement*> bringing;
  for (const space::Refinement* refinement : refinements_from(variables, bringers > 0, allowance)) {
    ticker_.tick(problem_.tuning().work.branch);
    editor_.push(*refinement);
    if (partial_.tally().floor <= aim_->most_cost && (partial_.unfed() & ~gaps_) == 0) {
      tester_.load(compile::view_of(partial_));
      if (tester_.derives(body_->sample.wanted.front())) {
        glance();
        if (refinement->brings != 0) bringing.push_back(refinement);
      }
    }
    editor_.pop();
  }

  // The fewer variables a literal brings, the likelier it is to be determinate.
  std::ranges::stable_sort(bringing, {},
                           [](const space::Refinement* one) { return std::pair(one->arity, one->brings); });
  const Work end = work() + static_cast<Work>(allowance) * tuning_.work_per_extension;
  for (const space::Refinement* refinement : bringing) {
    if (work() > end) break;
    const std::size_t first_new = partial_.variables().size() + 1;
    editor_.push(*refinement);
    explore(first_new, bringers - 1, allowance / bringing.size());
    editor_.pop();
  }
}

std::vector<GrownBody> Extender::extend(const Aim& aim, const GrownBody& body) {
  aim_ = &aim;
  body_ = &body;
  editor_.load(*aim.head, body.literals);
  gaps_ = partial_.unbound() | partial_.unfed();
  glimpse_ = {thinned({body.sample.wanted.begin() + 1, body.sample.wanted.end()}, tuning_.glimpse, aim.salt),
              thinned(body.sample.unwanted, tuning_.glimpse, aim.salt)};
  candidates_.clear();
  explore(aim.head->variables.size(), aim.width < tuning_.far_sighted_width ? 1 : 2,
          aim.width * tuning_.extensions_per_place);

  // Extensions compete only with those of their own length, as bodies do in the beam.
  std::ranges::stable_sort(candidates_, {},
                           [](const Candidate& one) { return std::pair(one.added.size(), -one.merit); });
  std::vector<GrownBody> children;
  const std::size_t finalists = aim.width * tuning_.finalists_per_place;
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    if (i >= finalists && candidates_[i - finalists].added.size() == candidates_[i].added.size()) continue;
    GrownBody child{body.literals};
    child.literals.insert(child.literals.end(), candidates_[i].added.begin(), candidates_[i].added.end());
    editor_.load(*aim.head, child.literals);
    if (!partial_.may_pass_filter()) continue;
    tester_.load(compile::view_of(partial_));
    child.sample = {tester_.derived(body.sample.wanted), tester_.derived(body.sample.unwanted)};
    child.cost = partial_.tally().cost;
    child.is_rule = partial_.unfiltered_cost().has_value();
    child.merit = aim.merit(weight_of(child.sample.wanted), weight_of(child.sample.unwanted));
    children.push_back(std::move(child));
  }
  return children;
}

}  // namespace surmise::learn::growth
