#include "learn/pricing/pricer.hpp"

#include "base/kernels.hpp"

namespace surmise::learn::pricing {
namespace {

using space::Verdict;

constexpr Work leaf_work = 4;
constexpr Work branch_work = 30;

bool has_inputs(const task::Bias& bias) {
  return std::ranges::any_of(bias.bodies, [](const task::Mode& mode) {
    return std::ranges::count(mode.slots, task::SlotKind::input, &task::Slot::kind) != 0;
  });
}

/// Whether a step may come back to a part that the body has left: one that brings a variable
/// without binding it is written last.
bool parts_reopen(const task::Bias& bias) {
  return std::ranges::any_of(bias.bodies, [&](const task::Mode& mode) {
    return mode.kind == task::ModeKind::comparison || (bias.guards && mode.max_negative != 0);
  });
}

}  // namespace

Score learned_surcharge(const Problem& problem) {
  const task::Bias& bias = problem.task->bias;
  const task::Settings& settings = bias.settings;
  Score least = infinity;
  for (std::uint32_t form = 0; form < problem.bodies.size(); ++form) {
    if (problem.bodies[form].learned < 0) continue;
    const task::Mode& mode = problem.grammar->body_mode(form);
    Score cost = 0;
    if (bias.cost_model == task::CostModel::literals) cost = std::min(mode.cost, mode.negative_cost);
    if (bias.cost_model == task::CostModel::inspire) {
      cost = std::min(settings.cost_posbodyliteral, settings.cost_negbodyliteral) +
             (mode.invented != 0 ? settings.cost_inv + settings.cost_inv_pred : 0);
    }
    least = std::min(least, cost);
  }
  return least;
}

Pricer::Pricer(const Problem& problem, space::RefinementOperator& refiner, const base::Budget& budget)
    : problem_(problem),
      refiner_(refiner),
      partial_(refiner.partial()),
      tester_(problem, budget),
      tracker_(tester_, partial_, budget),
      scratch_(*problem.grammar, problem.values, budget),
      learned_surcharge_(learned_surcharge(problem)) {
  const task::Bias& bias = problem.task->bias;
  drops_literals_ = bias.cost_model == task::CostModel::literals && !has_inputs(bias);
  drops_parts_ = drops_literals_ && !parts_reopen(bias);
  if (!problem.conditions.soft) return;
  gains_.resize(problem.conditions.point_count);
  for (const compile::WeightedRow& gain : problem.conditions.gains) {
    for (const Point point : gain.points) gains_[point] = capped_sum(gains_[point], gain.worth);
  }
}

Response Pricer::run(const Request& pass) {
  pass_ = &pass;
  harvest_ = {};
  kept_ = {};
  stopped_ = false;
  if (pass.vocabulary) {
    tester_.read_from(pass.vocabulary->extensions, pass.vocabulary->decided);
  } else {
    tester_.read_from({}, true);
  }
  for (const HeadObjective& track : pass.objective->tracks()) {
    if (stopped_ || (pass.vocabulary && problem_.learned_heads[track.head->form] >= 0)) continue;
    track_ = &track;
    depth_ = 0;
    refiner_.walk(*track.head, *this);
  }
  harvest_.rules.assign(kept_.rules().begin(), kept_.rules().end());
  return std::move(harvest_);
}

Score Pricer::affordable(Score worth) const {
  if (worth >= infinite_dual) return infinity;
  return worth + pass_->slack < 0 ? -1 : (worth + pass_->slack) / dual_unit;
}

Score Pricer::least_extension(const space::Tally& tally, bool learned) const {
  return pass_->learned_only && !learned ? std::max(tally.extension, tally.floor + learned_surcharge_)
                                         : tally.extension;
}

/// Notes what only the cap keeps out.
bool Pricer::within(Score cost, Score limit) {
  if (cost > limit) return false;
  if (cost > pass_->cap) harvest_.beyond = std::min(harvest_.beyond, cost);
  return cost <= pass_->cap;
}

void Pricer::add_work(Work work) {
  if (refiner_.owns(depth_)) harvest_.work += work;
}

Verdict Pricer::screen(const space::Refinement& refinement, const space::Tally& tally, bool extensible) {
  Node& parent = nodes_[depth_ - 1];
  add_work(1);
  ++rules_tried_;
  const bool is_learned = problem_.bodies[refinement.form].learned >= 0;
  if (stopped_ || (is_learned && !(pass_->vocabulary && pass_->vocabulary->offered[refinement.form]))) {
    return Verdict::drop;
  }
  if (pass_->tidy && !is_tidy(partial_, refinement)) return Verdict::drop;
  if (pass_->narrow && partial_.variables().size() + refinement.brings > partial_.head().variables.size() + 1)
    return Verdict::drop;
  if (!within(tally.floor, parent.limit)) return Verdict::drop;
  if (parent.awaited != 0 && (refinement.old & parent.awaited) == 0) return Verdict::skip;

  const bool learned = parent.learned || is_learned;
  leaf_ = !extensible || !within(least_extension(tally, learned), parent.limit);
  if (!leaf_) return Verdict::descend;
  if ((pass_->learned_only && !learned) || !within(tally.cost, parent.limit)) return Verdict::skip;
  if (!refiner_.owns(depth_)) return Verdict::skip;
  add_work(leaf_work + static_cast<Work>(track_->words - track_->harmful_word));
  return parent.witnesses.survive(partial_.place(refinement), partial_.variables().size(), tester_, scratch_,
                                  nullptr)
             ? Verdict::skip
             : Verdict::descend;
}

Verdict Pricer::visit(bool extensible) {
  if (nodes_.size() <= depth_) nodes_.emplace_back();
  if (depth_ == 0) return visit_head(extensible);
  tracker_.step();
  if (!leaf_) return visit_branch(nodes_[depth_ - 1], nodes_[depth_]);
  // Witnesses differ from thread to thread, so what becomes of a leaf must not steer the walk.
  visit_leaf(nodes_[depth_ - 1]);
  return Verdict::skip;
}

Verdict Pricer::visit_head(bool extensible) {
  tracker_.start(*track_);
  Node& node = nodes_[0];
  node.worth = track_->worth(tracker_.state(0));
  node.ceiling = std::min<Score>(pass_->below, problem_.task->bias.rule_cost_limit) - 1;
  node.learned = false;
  node.awaited = 0;
  node.witnesses.clear();
  if (open(node, nullptr) != Verdict::descend || !extensible) return Verdict::skip;
  ++depth_;
  return Verdict::descend;
}

void Pricer::visit_leaf(Node& parent) {
  if (track_->follows_forbidden && tracker_.keeps_forbidden()) return;
  const std::optional<Score> cost = partial_.finished_cost();
  if (!cost || *cost > parent.limit) return;
  const Score worth = tracker_.narrow_stakes(parent.worth, to_dual(*cost) - pass_->slack);
  if (*cost > affordable(worth) || derives_forbidden(nullptr, &parent) || !find_false_positives(*cost, worth))
    return;
  // Only a scoring program's cost is news here, and it gives every rule to every pass.
  if (!within(*cost, infinity)) return;
  tracker_.narrow_harmful();
  keep(*cost, parent.learned || problem_.bodies[partial_.body().back().form].learned >= 0);
}

Verdict Pricer::visit_branch(Node& parent, Node& node) {
  const Score floor = partial_.tally().floor;
  add_work(branch_work + static_cast<Work>(base::count(tracker_.state(depth_))));
  node.worth = tracker_.narrow_stakes(parent.worth, to_dual(floor) - pass_->slack);
  if (floor > affordable(node.worth)) return Verdict::drop;
  tracker_.narrow_harmful();
  tracker_.narrow_forbidden();
  if (is_implied(parent)) return Verdict::drop;

  const space::Placed& literal = partial_.body().back();
  node.ceiling = parent.ceiling;
  node.learned = parent.learned || problem_.bodies[literal.form].learned >= 0;
  node.witnesses.clear();
  parent.witnesses.survive(literal, partial_.variables().size() - partial_.refinements().back()->brings,
                           tester_, scratch_, &node.witnesses);
  const Verdict verdict = open(node, &parent);
  if (verdict != Verdict::descend) return verdict;
  node.awaited = awaited_variables(parent, node);
  ++depth_;
  return verdict;
}

/// Keeps the draft if the pass asks for it, and goes on if an extension may be asked for.
Verdict Pricer::open(Node& node, Node* parent) {
  node.unbound = partial_.unbound();
  node.limit = std::min(node.ceiling, affordable(node.worth));
  if ((node.learned || !pass_->learned_only) && partial_.tally().cost <= node.limit) {
    const std::optional<Score> cost = partial_.finished_cost();
    if (cost && *cost <= node.limit && !derives_forbidden(&node, parent) && within(*cost, node.limit) &&
        find_false_positives(*cost, node.worth)) {
      node.ceiling = std::min(node.ceiling, capped_sum(*cost, keep(*cost, node.learned)) - 1);
      node.limit = std::min(node.limit, node.ceiling);
    }
  }
  if (!within(least_extension(partial_.tally(), node.learned), node.limit)) return Verdict::skip;
  return Verdict::descend;
}

bool Pricer::same_harm(std::size_t literals, std::size_t other_literals) const {
  return std::ranges::equal(tracker_.state(literals).subspan(track_->harmful_word),
                            tracker_.state(other_literals).subspan(track_->harmful_word));
}

/// Whether a rule stays in the space without the last literal, and derives no more of the followed
/// points that hurt.
bool Pricer::may_drop_last(const Node& parent) const {
  return drops_literals_ && tester_.hopeful() == compile::Reading::certain &&
         problem_.heads[track_->head->form].lenient.empty() &&
         (partial_.refinements().back()->old & parent.unbound) == 0 && same_harm(depth_ - 1, depth_);
}

/// Whether every extension is better off without the last literal.
bool Pricer::is_implied(Node& parent) {
  const space::Refinement& refinement = *partial_.refinements().back();
  const bool is_constraint =
      problem_.grammar->head_mode(track_->head->form).kind == task::ModeKind::constraint;
  if (static_cast<int>(depth_) <= std::max(problem_.task->bias.min_body, is_constraint ? 1 : 0)) return false;
  if (refinement.brings != 0 || !may_drop_last(parent)) return false;
  if (refinement.old >> partial_.head().variables.size() == 0 && track_->follows_forbidden) return true;
  space::Placed opposite = partial_.body().back();
  opposite.negated = !opposite.negated;
  return !parent.witnesses.survive(opposite, partial_.variables().size(), tester_, scratch_, nullptr) &&
         last_is_idle(parent);
}

/// Whether the last literal can hold under every binding by which the parent derives a point that hurts.
bool Pricer::last_is_idle(Node& parent) {
  const space::Refinement& refinement = *partial_.refinements().back();
  literals_.assign(partial_.body().begin(), partial_.body().end());
  space::Placed& last = literals_.back();
  last.negated = !last.negated;
  last.variables = refinement.old;
  std::replace_copy_if(
      refinement.arguments.begin(), refinement.arguments.begin() + refinement.arity, last.arguments.begin(),
      [](Variable argument) { return argument >= space::fresh; }, join::Query::nothing);
  const compile::RuleView opposite{track_->head, literals_, partial_.variables()};
  Binding witness{};
  if (tester_.finds_forbidden(opposite, witness)) {
    parent.witnesses.add(witness, partial_.variables().size() - refinement.brings);
    return false;
  }
  const bool on_head = refinement.old >> partial_.head().variables.size() == 0;
  return on_head || !tester_.reaches(opposite, *problem_.heads[track_->head->form].harmful, witness);
}

/// A body is written depth first, so a variable that the next literal passes over is never used again.
VariableSet Pricer::awaited_variables(Node& parent, const Node& node) {
  const compile::HeadPoints& points = problem_.heads[track_->head->form];
  const auto is_in_head = [&](task::TypeId type) {
    return std::ranges::count(partial_.head().variables, type) != 0;
  };
  if (!drops_parts_ || tester_.hopeful() != compile::Reading::certain || !points.lenient.empty() ||
      !std::ranges::all_of(problem_.task->bias.single_variable_types, is_in_head)) {
    return 0;
  }
  const space::Refinement& refinement = *partial_.refinements().back();
  const compile::BodyRelation& body = problem_.bodies[refinement.form];
  const auto fresh_arguments =
      std::count_if(refinement.arguments.begin(), refinement.arguments.begin() + refinement.arity,
                    [](Variable argument) { return argument >= space::fresh; });
  const bool dangles = refinement.brings != 0 && refinement.old != 0 &&
                       fresh_arguments == refinement.brings && body.implies_guards;
  if (dangles && node.witnesses.size() >= parent.witnesses.size() && may_drop_last(parent) &&
      last_is_idle(parent)) {
    return ~join::first_variables(partial_.variables().size() - refinement.brings);
  }
  const std::size_t before = tracker_.part_start(depth_);
  const bool is_idle_part =
      (track_->follows_forbidden || points.forbidden->size() + points.strict->size() == 0) &&
      nodes_[before].unbound == node.unbound && same_harm(before, depth_);
  return is_idle_part ? ~join::first_variables(partial_.head().variables.size()) : 0;
}

bool Pricer::derives_forbidden(Node* node, Node* parent) {
  if (track_->follows_forbidden) return base::any(tracker_.state(depth_).subspan(track_->forbidden_word));
  if (node && !node->witnesses.empty()) return true;
  Binding witness{};
  if (!tester_.finds_forbidden(compile::view_of(partial_), witness)) return false;
  if (node) node->witnesses.add(witness, partial_.variables().size());
  if (parent) parent->witnesses.add(witness, partial_.variables().size());
  return true;
}

Score Pricer::cutoff(Score cost) const {
  return pass_->below == infinity ? infinity : pass_->below - cost;
}

bool Pricer::find_false_positives(Score cost, Score worth) {
  coverage_.points.clear();
  coverage_.false_positives.clear();
  coverage_.false_positive_loss = 0;
  // A closure's point says that its strays pass the cutoff, which a lower one of our own cannot tell.
  const Score most = pass_->profitable && worth < infinite_dual ? worth / dual_unit + 1 : infinity;
  const bool bearable =
      tester_.add_false_positives(compile::view_of(partial_), std::min(cutoff(cost), most), coverage_);
  const std::vector<compile::ClosedWorld>& lenient = problem_.heads[track_->head->form].lenient;
  if (!lenient.empty()) {
    const bool are_listed = lenient.front().penalty != task::hard;
    add_work(branch_work + 8 * (bearable || !are_listed ? std::ssize(coverage_.false_positives)
                                                        : std::min({cutoff(cost), most, Score{1000}})));
  }
  return bearable && (most >= cutoff(cost) || coverage_.points.empty() || !problem_.conditions.soft);
}

Score Pricer::gain_of(const Coverage& coverage) const {
  Score gain = 0;
  for (const Point point : coverage.points) gain = capped_sum(gain, gains_[point]);
  return gain;
}

Score Pricer::keep(Score cost, bool learned) {
  const compile::HeadPoints& points = problem_.heads[track_->head->form];
  const std::vector<compile::Effect>& effects = problem_.conditions.effects;
  std::vector<Point>& derived = coverage_.points;
  const auto add_places = [&](std::size_t first_word, std::size_t end_word) {
    base::for_each_bit(tracker_.state(depth_).subspan(first_word, end_word - first_word),
                       [&](std::size_t place) {
                         derived.push_back(points.points[track_->numbers[first_word * 64 + place]]);
                       });
  };
  add_places(track_->harmful_word, track_->forbidden_word);
  const Score loss = tester_.loss_of(coverage_, cutoff(cost));
  if (loss >= cutoff(cost)) return infinity;
  if (pass_->any_will_do) {
    stopped_ = true;
    kept_.add(std::make_shared<Column>(Column{cost, partial_.rule()}));
    return infinity;
  }
  Score harm = 0;
  for (const Point point : derived) harm = capped_sum(harm, effects[point].harm);
  for (const FalsePositive& wrong : coverage_.false_positives) harm = capped_sum(harm, wrong.penalty);

  add_work(branch_work +
           static_cast<Work>(track_->unfollowed.size() * 2 + coverage_.false_positives.size() * 4));
  add_places(0, track_->harmful_word);
  tester_.add_points(compile::view_of(partial_), track_->unfollowed, compile::Reading::certain, coverage_);
  std::ranges::sort(derived);
  derived.erase(std::unique(derived.begin(), derived.end()), derived.end());

  tester_.drop_lost_worlds(*track_->head, coverage_);
  const bool helps = std::ranges::any_of(derived, [&](Point point) { return effects[point].helps; });
  const bool pays = !pass_->profitable || gain_of(coverage_) > cost + loss;
  if (helps && pays && refiner_.owns(depth_) && kept_.has_room(cost, coverage_, learned)) {
    kept_.add(std::make_shared<Column>(Column{cost, partial_.rule(), coverage_, learned}));
  }
  return harm;
}

}  // namespace surmise::learn::pricing
