// A refinement is screened by its cost before it is made, and then by what it derives. The cheapest tests
// come first, and a rule's whole coverage is worked out only if it is kept.
#include "learn/pricing/pricer.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/kernels.hpp"

namespace surmise::learn::pricing {

using space::Verdict;

Pricer::Pricer(const Problem& problem, space::RefinementOperator& refiner, const base::Budget& budget)
    : problem_(problem),
      costs_(problem.tuning().work),
      control_(problem.control),
      refiner_(refiner),
      partial_(refiner.partial()),
      tester_(problem, budget),
      tracker_(tester_, partial_, budget),
      redundancy_(tester_, tracker_, partial_, budget),
      clones_(problem),
      scratch_(*problem.grammar, problem.values, problem.control, budget),
      kept_(problem.control) {
  if (!problem.conditions.soft) return;
  gains_.resize(problem.conditions.point_count);
  for (const compile::WeightedRow& gain : problem.conditions.gains) {
    for (const Point point : gain.points) gains_[point] = capped_sum(gains_[point], gain.value);
  }
}

Response Pricer::run(const Request& request, std::atomic<Work>& spent) {
  assert(!request.vocabulary || request.vocabulary->decided || request.first_only);
  request_ = &request;
  response_ = {};
  spent_ = &spent;
  shared_work_ = 0;
  kept_ = ColumnStore(problem_.control);
  stopped_ = false;
  tried_ = extended_ = 0;
  if (request.vocabulary) {
    tester_.read_from(request.vocabulary->extensions, request.vocabulary->decided);
  } else {
    tester_.read_from({}, true);
  }
  const auto count_rules = [&] {
    problem_.control.count_rules(tried_, tried_ - std::min(tried_, extended_));
  };
  try {
    for (const HeadObjective& objective : request.objective->heads()) {
      if (stopped_ || (request.vocabulary && problem_.learned_heads[objective.head->form] >= 0)) continue;
      objective_ = &objective;
      depth_ = 0;
      refiner_.walk(*objective.head, *this);
    }
  } catch (const base::Interrupted&) {
    count_rules();
    throw;
  }
  count_rules();
  response_.columns.assign(kept_.columns().begin(), kept_.columns().end());
  return std::move(response_);
}

/// The most that a rule may cost if its rows have this dual value.
Score Pricer::affordable(Score dual_value) const {
  if (dual_value >= infinite_dual || !control_.is_on(Technique::reduced_cost_bound)) return infinity;
  const Score most = dual_value + request_->max_reduced_cost;
  return most < 0 ? -1 : most / dual_unit;
}

/// The inverse of `affordable`: the least dual value that a rule of this cost must have.
Score Pricer::least_dual_value(Score cost) const {
  return control_.is_on(Technique::reduced_cost_bound) ? to_dual(cost) - request_->max_reduced_cost : 0;
}

/// The least certain penalty that makes a rule of this cost useless.
Score Pricer::cutoff(Score cost) const {
  const bool is_bounded = request_->below != infinity && control_.is_on(Technique::loss_bound);
  return is_bounded ? request_->below - cost : infinity;
}

/// Whether a cost is within `limit` and the cap. A cost that only the cap keeps out is noted in the response.
bool Pricer::within(Score cost, Score limit) {
  if (cost > limit) return false;
  if (cost > request_->cap) response_.next_cost = std::min(response_.next_cost, cost);
  return cost <= request_->cap;
}

/// Whether a longer body can still cost little enough.
bool Pricer::may_extend(const space::Tally& tally, bool reads_learned, Score limit) {
  if (!control_.is_on(Technique::extension_bound)) return within(tally.floor, limit);
  const Score surcharge = request_->learned_only && !reads_learned ? problem_.learned_surcharge : 0;
  return within(std::max(tally.extension, tally.floor + surcharge), limit) ||
         !control_.use(Technique::extension_bound);
}

/// The verdict on a literal that no wanted rule holds together with the current body.
Verdict Pricer::prune() {
  return control_.use(Technique::inherited_pruning) ? Verdict::drop : Verdict::skip;
}

/// Every thread walks the top of the tree, but only one counts it, so that the total is the same for any
/// number.
void Pricer::add_work(Work work) {
  if (refiner_.owns(depth_)) response_.work += work;
}

bool Pricer::dismisses(const space::Refinement& refinement, Score least_floor) {
  const Request& request = *request_;
  if (stopped_ || (request.connected && !keeps_connected(partial_, refinement))) return true;
  if (request.narrow &&
      partial_.variables().size() + refinement.brings > partial_.head().variables.size() + 1)
    return true;
  const Score limit = path_[depth_ - 1].limit;
  if (least_floor > std::min(limit, request.cap) && control_.use(Technique::inherited_pruning))
    return !within(least_floor, limit);
  return problem_.bodies[refinement.form].learned >= 0 &&
         !(request.vocabulary && request.vocabulary->offered[refinement.form]);
}

Verdict Pricer::screen(const space::Refinement& refinement, const space::Tally& tally, bool extensible) {
  Node& parent = path_[depth_ - 1];
  add_work(costs_.screened);
  tried_ += refiner_.owns(depth_) ? 1 : 0;
  if (clones_.clones(partial_, refinement) || !within(tally.floor, parent.limit)) return prune();
  if (parent.awaited != 0 && (refinement.old & parent.awaited) == 0) return Verdict::skip;

  const bool reads_learned = parent.reads_learned || problem_.bodies[refinement.form].learned >= 0;
  is_leaf_ = !extensible || !may_extend(tally, reads_learned, parent.limit);
  if (!is_leaf_) return Verdict::descend;

  if ((request_->learned_only && !reads_learned) || !within(tally.cost, parent.limit)) return Verdict::skip;
  if (!refiner_.owns(depth_)) return Verdict::skip;
  add_work(costs_.leaf + static_cast<Work>(objective_->words - objective_->harmful_word));
  const bool has_witness = parent.leaf_witnesses.survive(
      partial_.place(refinement), partial_.variables().size(), tester_, scratch_, nullptr);
  return has_witness && control_.use(Technique::witnesses) ? Verdict::skip : Verdict::descend;
}

Verdict Pricer::visit(bool extensible) {
  assert(depth_ == partial_.body().size());
  if (path_.size() <= depth_) path_.emplace_back();
  if (depth_ == 0) return visit_head(extensible);
  constexpr Work sharing_period = 1 << 16;
  if (response_.work - shared_work_ > sharing_period) {
    const Work unshared = response_.work - std::exchange(shared_work_, response_.work);
    stopped_ = stopped_ || (*spent_ += unshared) > request_->most_work;
  }

  tracker_.refine();
  const Work before = tester_.steps() + tracker_.work();
  Verdict verdict = Verdict::skip;
  if (is_leaf_) {
    // Only one thread may see a leaf, so what becomes of it must not steer the walk.
    visit_leaf(path_[depth_ - 1]);
  } else {
    verdict = visit_branch(path_[depth_ - 1], path_[depth_]);
  }
  add_work(costs_.visit + tester_.steps() + tracker_.work() - before);
  if (verdict == Verdict::descend) ++depth_;
  return verdict;
}

Verdict Pricer::visit_head(bool extensible) {
  tracker_.start(*objective_);
  Node& node = path_[0];
  node.dual_value = objective_->dual_value(tracker_.state(0));
  node.ceiling = std::min<Score>(request_->below, problem_.task.bias.rule_cost_limit) - 1;
  node.reads_learned = false;
  node.awaited = 0;
  node.witnesses.clear();
  if (open(node, nullptr) != Verdict::descend || !extensible) return Verdict::skip;
  node.leaf_witnesses = node.witnesses;
  ++depth_;
  return Verdict::descend;
}

void Pricer::visit_leaf(Node& parent) {
  const std::optional<Score> cost = partial_.unfiltered_cost();
  if (!cost || *cost > parent.limit) return;
  if (objective_->follows_forbidden && tracker_.keeps_forbidden()) return;
  const Score dual_value = tracker_.narrow_rows(parent.dual_value, least_dual_value(*cost));
  if (*cost > affordable(dual_value) && control_.use(Technique::reduced_cost_bound)) return;
  if (derives_forbidden(nullptr, &parent.leaf_witnesses) || !find_false_positives(*cost, dual_value)) return;
  // Screening has held the rule to the cap, unless only a scoring program knows its cost.
  if (!within(*cost, infinity) || !partial_.passes_filter()) return;
  tracker_.narrow_harmful();
  keep(*cost);
}

Verdict Pricer::visit_branch(Node& parent, Node& node) {
  const Score floor = partial_.tally().floor;
  node.dual_value = tracker_.narrow_rows(parent.dual_value, least_dual_value(floor));
  assert(node.dual_value <= parent.dual_value);
  if (floor > affordable(node.dual_value) && control_.use(Technique::reduced_cost_bound)) return prune();
  add_work(costs_.visit);
  tracker_.narrow_harmful();
  tracker_.narrow_forbidden();
  if (redundancy_.last_is_redundant(*objective_, parent)) return prune();

  const space::Placed& literal = partial_.body().back();
  node.ceiling = parent.ceiling;
  node.reads_learned = parent.reads_learned || problem_.bodies[literal.form].learned >= 0;
  node.witnesses.clear();
  parent.witnesses.survive(literal, partial_.variables().size() - partial_.refinements().back()->brings,
                           tester_, scratch_, &node.witnesses);
  if (open(node, &parent) != Verdict::descend) return Verdict::skip;
  node.awaited = redundancy_.awaited_variables(*objective_, path_);
  node.leaf_witnesses = node.witnesses;
  extended_ += refiner_.owns(depth_) ? 1 : 0;
  return Verdict::descend;
}

/// Keeps the partial rule if the request asks for it, and descends if the request may ask for an extension.
Verdict Pricer::open(Node& node, Node* parent) {
  node.unbound = partial_.unbound() | partial_.unfed();
  node.limit = std::min(node.ceiling, affordable(node.dual_value));
  if ((node.reads_learned || !request_->learned_only) && partial_.tally().cost <= node.limit) {
    const std::optional<Score> cost = partial_.unfiltered_cost();
    if (cost && *cost <= node.limit &&
        !derives_forbidden(&node.witnesses, parent ? &parent->witnesses : nullptr) &&
        within(*cost, node.limit) && find_false_positives(*cost, node.dual_value) &&
        partial_.passes_filter()) {
      const Score dominated_from = capped_sum(*cost, keep(*cost));
      if (dominated_from <= node.ceiling && control_.use(Technique::dominance)) {
        node.ceiling = dominated_from - 1;
        node.limit = std::min(node.limit, node.ceiling);
      }
    }
  }
  return may_extend(partial_.tally(), node.reads_learned, node.limit) ? Verdict::descend : Verdict::skip;
}

/// A witness that this finds is added to the rule's own and to its parent's, where they are given.
bool Pricer::derives_forbidden(Witnesses* own, Witnesses* parents) {
  if (objective_->follows_forbidden)
    return base::any(tracker_.state(depth_).subspan(objective_->forbidden_word));
  if (own && !own->empty() && control_.use(Technique::witnesses)) return true;
  Binding witness{};
  if (!tester_.finds_forbidden(compile::view_of(partial_), witness)) return false;
  if (!control_.is_on(Technique::witnesses)) return true;
  if (own) own->add(witness, partial_.variables().size());
  if (parents) parents->add(witness, partial_.variables().size());
  return true;
}

/// Starts the rule's coverage with its false positives. Returns false if they rule it out.
bool Pricer::find_false_positives(Score cost, Score dual_value) {
  coverage_.points.clear();
  coverage_.false_positives.clear();
  coverage_.false_positive_loss = 0;
  const std::vector<compile::ClosedWorld>& lenient = problem_.heads[objective_->head->form].lenient;
  if (lenient.empty()) return true;

  // A profitable rule cannot lose more than its rows are worth, which may end the listing before the cutoff
  // does.
  const Score unprofitable =
      request_->profitable && dual_value < infinite_dual ? dual_value / dual_unit + 1 : infinity;
  const Score most = std::min(cutoff(cost), unprofitable);
  const bool bearable = tester_.add_false_positives(compile::view_of(partial_), most, coverage_);
  const bool gave_up = !bearable && lenient.front().penalty != task::hard;
  const Work listed = gave_up ? std::min(most / problem_.cost_step, costs_.most_false_positives)
                              : std::ssize(coverage_.false_positives);
  add_work(costs_.branch + costs_.false_positive * listed);

  // The point of a closed world says that its false positives cost more than any wanted hypothesis can pay.
  // If the listing ended earlier than that, the point would be a false statement, and the rule is left out.
  const bool ended_early =
      unprofitable < cutoff(cost) && !coverage_.points.empty() && problem_.conditions.soft;
  return bearable && !ended_early;
}

Score Pricer::gain_of(const Coverage& coverage) const {
  Score gain = 0;
  for (const Point point : coverage.points) gain = capped_sum(gain, gains_[point]);
  return gain;
}

/// Completes the coverage, and stores the rule if it helps a goal. Returns the greatest penalty that the rule
/// can cause, or `infinity` if it must not take the place of its extensions.
Score Pricer::keep(Score cost) {
  const compile::HeadPoints& points = problem_.heads[objective_->head->form];
  const std::vector<compile::Effect>& effects = problem_.conditions.effects;
  std::vector<Point>& derived = coverage_.points;
  const auto add_places = [&](std::size_t first_word, std::size_t end_word) {
    base::for_each_bit(tracker_.state(depth_).subspan(first_word, end_word - first_word),
                       [&](std::size_t place) {
                         derived.push_back(points.points[objective_->numbers[first_word * 64 + place]]);
                       });
  };

  add_places(objective_->harmful_word, objective_->forbidden_word);
  const Score loss = tester_.loss_of(coverage_, cutoff(cost));
  if (loss >= cutoff(cost)) {
    control_.use(Technique::loss_bound);
    return infinity;
  }
  if (request_->first_only) {
    stopped_ = true;
    kept_.add(std::make_shared<Column>(Column{cost, partial_.rule()}));
    return infinity;
  }
  Score harm = 0;
  for (const Point point : derived) harm = capped_sum(harm, effects[point].harm);
  for (const FalsePositive& wrong : coverage_.false_positives) harm = capped_sum(harm, wrong.penalty);

  add_work(costs_.branch + costs_.point * std::ssize(objective_->unfollowed) +
           costs_.tuple * std::ssize(coverage_.false_positives));
  add_places(0, objective_->harmful_word);
  tester_.add_points(compile::view_of(partial_), objective_->unfollowed, Reading::certain, coverage_);
  std::ranges::sort(derived);
  derived.erase(std::unique(derived.begin(), derived.end()), derived.end());
  tester_.drop_lost_worlds(*objective_->head, coverage_);

  const bool helps = std::ranges::any_of(derived, [&](Point point) { return effects[point].helps; });
  const bool pays = !request_->profitable || gain_of(coverage_) > cost + loss;
  if (helps && pays && refiner_.owns(depth_) && kept_.has_room(cost, coverage_, partial_.holds_invented())) {
    kept_.add(std::make_shared<Column>(Column{cost, partial_.rule(), coverage_, partial_.holds_invented()}));
  }
  return harm;
}

}  // namespace surmise::learn::pricing
