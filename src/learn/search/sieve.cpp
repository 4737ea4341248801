#include "learn/search/sieve.hpp"

#include "base/kernels.hpp"

namespace surmise::learn {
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
  Score least = endless;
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

Sieve::Sieve(const Problem& problem, space::Walker& walker, const base::Budget& budget)
    : problem_(problem),
      walker_(walker),
      draft_(walker.draft()),
      prober_(problem, budget),
      tracker_(prober_, draft_, budget),
      scratch_(*problem.grammar, problem.values, budget),
      learned_surcharge_(learned_surcharge(problem)) {
  const task::Bias& bias = problem.task->bias;
  drops_literals_ = bias.cost_model == task::CostModel::literals && !has_inputs(bias);
  drops_parts_ = drops_literals_ && !parts_reopen(bias);
  if (!problem.conditions.soft) return;
  gains_.resize(problem.conditions.point_count);
  for (const Stake& gain : problem.conditions.gains) {
    for (const Point point : gain.points) gains_[point] = capped_sum(gains_[point], gain.worth);
  }
}

Harvest Sieve::run(const Pass& pass) {
  pass_ = &pass;
  harvest_ = {};
  kept_ = {};
  stopped_ = false;
  if (pass.vocabulary) {
    prober_.read_from(pass.vocabulary->extensions, pass.vocabulary->decided);
  } else {
    prober_.read_from({}, true);
  }
  for (const Track& track : pass.focus->tracks()) {
    if (stopped_ || (pass.vocabulary && problem_.learned_heads[track.head->form] >= 0)) continue;
    track_ = &track;
    depth_ = 0;
    walker_.walk(*track.head, *this);
  }
  harvest_.rules.assign(kept_.rules().begin(), kept_.rules().end());
  return std::move(harvest_);
}

Score Sieve::affordable(Score worth) const {
  if (worth >= priceless) return endless;
  return worth + pass_->slack < 0 ? -1 : (worth + pass_->slack) / worth_unit;
}

Score Sieve::least_extension(const space::Tally& tally, bool learned) const {
  return pass_->learned_only && !learned ? std::max(tally.extension, tally.floor + learned_surcharge_)
                                         : tally.extension;
}

/// Notes what only the cap keeps out.
bool Sieve::within(Score cost, Score limit) {
  if (cost > limit) return false;
  if (cost > pass_->cap) harvest_.beyond = std::min(harvest_.beyond, cost);
  return cost <= pass_->cap;
}

void Sieve::add_work(Work work) {
  if (walker_.owns(depth_)) harvest_.work += work;
}

Verdict Sieve::screen(const space::Step& step, const space::Tally& tally, bool extensible) {
  Node& parent = nodes_[depth_ - 1];
  add_work(1);
  ++rules_tried_;
  const bool is_learned = problem_.bodies[step.form].learned >= 0;
  if (stopped_ || (is_learned && !(pass_->vocabulary && pass_->vocabulary->offered[step.form]))) {
    return Verdict::drop;
  }
  if (pass_->tidy && !is_tidy(draft_, step)) return Verdict::drop;
  if (pass_->narrow && draft_.variables().size() + step.brings > draft_.head().variables.size() + 1)
    return Verdict::drop;
  if (!within(tally.floor, parent.limit)) return Verdict::drop;
  if (parent.awaited != 0 && (step.old & parent.awaited) == 0) return Verdict::skip;

  const bool learned = parent.learned || is_learned;
  leaf_ = !extensible || !within(least_extension(tally, learned), parent.limit);
  if (!leaf_) return Verdict::descend;
  if ((pass_->learned_only && !learned) || !within(tally.cost, parent.limit)) return Verdict::skip;
  if (!walker_.owns(depth_)) return Verdict::skip;
  add_work(leaf_work + static_cast<Work>(track_->words - track_->harmful_word));
  return parent.witnesses.survive(draft_.place(step), draft_.variables().size(), prober_, scratch_, nullptr)
             ? Verdict::skip
             : Verdict::descend;
}

Verdict Sieve::visit(bool extensible) {
  if (nodes_.size() <= depth_) nodes_.emplace_back();
  if (depth_ == 0) return visit_head(extensible);
  tracker_.step();
  if (!leaf_) return visit_branch(nodes_[depth_ - 1], nodes_[depth_]);
  // Witnesses differ from thread to thread, so what becomes of a leaf must not steer the walk.
  visit_leaf(nodes_[depth_ - 1]);
  return Verdict::skip;
}

Verdict Sieve::visit_head(bool extensible) {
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

void Sieve::visit_leaf(Node& parent) {
  if (track_->follows_fatal && tracker_.keeps_fatal()) return;
  const std::optional<Score> cost = draft_.finished_cost();
  if (!cost || *cost > parent.limit) return;
  const Score worth = tracker_.narrow_stakes(parent.worth, as_worth(*cost) - pass_->slack);
  if (*cost > affordable(worth) || derives_fatal(nullptr, &parent) || !find_strays(*cost, worth)) return;
  // Only a scoring program's cost is news here, and it gives every rule to every pass.
  if (!within(*cost, endless)) return;
  tracker_.narrow_harmful();
  keep(*cost, parent.learned || problem_.bodies[draft_.body().back().form].learned >= 0);
}

Verdict Sieve::visit_branch(Node& parent, Node& node) {
  const Score floor = draft_.tally().floor;
  add_work(branch_work + static_cast<Work>(base::count(tracker_.state(depth_))));
  node.worth = tracker_.narrow_stakes(parent.worth, as_worth(floor) - pass_->slack);
  if (floor > affordable(node.worth)) return Verdict::drop;
  tracker_.narrow_harmful();
  tracker_.narrow_fatal();
  if (is_implied(parent)) return Verdict::drop;

  const space::Placed& literal = draft_.body().back();
  node.ceiling = parent.ceiling;
  node.learned = parent.learned || problem_.bodies[literal.form].learned >= 0;
  node.witnesses.clear();
  parent.witnesses.survive(literal, draft_.variables().size() - draft_.steps().back()->brings, prober_,
                           scratch_, &node.witnesses);
  const Verdict verdict = open(node, &parent);
  if (verdict != Verdict::descend) return verdict;
  node.awaited = awaited_variables(parent, node);
  ++depth_;
  return verdict;
}

/// Keeps the draft if the pass asks for it, and goes on if an extension may be asked for.
Verdict Sieve::open(Node& node, Node* parent) {
  node.unbound = draft_.unbound();
  node.limit = std::min(node.ceiling, affordable(node.worth));
  if ((node.learned || !pass_->learned_only) && draft_.tally().cost <= node.limit) {
    const std::optional<Score> cost = draft_.finished_cost();
    if (cost && *cost <= node.limit && !derives_fatal(&node, parent) && within(*cost, node.limit) &&
        find_strays(*cost, node.worth)) {
      node.ceiling = std::min(node.ceiling, capped_sum(*cost, keep(*cost, node.learned)) - 1);
      node.limit = std::min(node.limit, node.ceiling);
    }
  }
  if (!within(least_extension(draft_.tally(), node.learned), node.limit)) return Verdict::skip;
  return Verdict::descend;
}

bool Sieve::same_harm(std::size_t literals, std::size_t other_literals) const {
  return std::ranges::equal(tracker_.state(literals).subspan(track_->harmful_word),
                            tracker_.state(other_literals).subspan(track_->harmful_word));
}

/// Whether a rule stays in the space without the last literal, and derives no more of the followed
/// points that hurt.
bool Sieve::may_drop_last(const Node& parent) const {
  return drops_literals_ && prober_.hopeful() == Reading::certain &&
         problem_.heads[track_->head->form].lenient.empty() &&
         (draft_.steps().back()->old & parent.unbound) == 0 && same_harm(depth_ - 1, depth_);
}

/// Whether every extension is better off without the last literal.
bool Sieve::is_implied(Node& parent) {
  const space::Step& step = *draft_.steps().back();
  const bool is_constraint =
      problem_.grammar->head_mode(track_->head->form).kind == task::ModeKind::constraint;
  if (static_cast<int>(depth_) <= std::max(problem_.task->bias.min_body, is_constraint ? 1 : 0)) return false;
  if (step.brings != 0 || !may_drop_last(parent)) return false;
  if (step.old >> draft_.head().variables.size() == 0 && track_->follows_fatal) return true;
  space::Placed opposite = draft_.body().back();
  opposite.negated = !opposite.negated;
  return !parent.witnesses.survive(opposite, draft_.variables().size(), prober_, scratch_, nullptr) &&
         last_is_idle(parent);
}

/// Whether the last literal can hold under every binding by which the parent derives a point that hurts.
bool Sieve::last_is_idle(Node& parent) {
  const space::Step& step = *draft_.steps().back();
  literals_.assign(draft_.body().begin(), draft_.body().end());
  space::Placed& last = literals_.back();
  last.negated = !last.negated;
  last.variables = step.old;
  std::replace_copy_if(
      step.arguments.begin(), step.arguments.begin() + step.arity, last.arguments.begin(),
      [](Variable argument) { return argument >= space::fresh; }, Query::nothing);
  const RuleView opposite{track_->head, literals_, draft_.variables()};
  Binding witness{};
  if (prober_.finds_fatal(opposite, witness)) {
    parent.witnesses.add(witness, draft_.variables().size() - step.brings);
    return false;
  }
  const bool on_head = step.old >> draft_.head().variables.size() == 0;
  return on_head || !prober_.reaches(opposite, *problem_.heads[track_->head->form].harmful, witness);
}

/// A body is written depth first, so a variable that the next literal passes over is never used again.
VariableSet Sieve::awaited_variables(Node& parent, const Node& node) {
  const HeadPoints& points = problem_.heads[track_->head->form];
  const auto is_in_head = [&](task::TypeId type) {
    return std::ranges::count(draft_.head().variables, type) != 0;
  };
  if (!drops_parts_ || prober_.hopeful() != Reading::certain || !points.lenient.empty() ||
      !std::ranges::all_of(problem_.task->bias.single_variable_types, is_in_head)) {
    return 0;
  }
  const space::Step& step = *draft_.steps().back();
  const BodyRelation& body = problem_.bodies[step.form];
  const auto fresh_arguments = std::count_if(step.arguments.begin(), step.arguments.begin() + step.arity,
                                             [](Variable argument) { return argument >= space::fresh; });
  const bool dangles =
      step.brings != 0 && step.old != 0 && fresh_arguments == step.brings && body.implies_guards;
  if (dangles && node.witnesses.size() >= parent.witnesses.size() && may_drop_last(parent) &&
      last_is_idle(parent)) {
    return ~first_variables(draft_.variables().size() - step.brings);
  }
  const std::size_t before = tracker_.part_start(depth_);
  const bool is_idle_part = (track_->follows_fatal || points.fatal->size() + points.strict->size() == 0) &&
                            nodes_[before].unbound == node.unbound && same_harm(before, depth_);
  return is_idle_part ? ~first_variables(draft_.head().variables.size()) : 0;
}

bool Sieve::derives_fatal(Node* node, Node* parent) {
  if (track_->follows_fatal) return base::any(tracker_.state(depth_).subspan(track_->fatal_word));
  if (node && !node->witnesses.empty()) return true;
  Binding witness{};
  if (!prober_.finds_fatal(view_of(draft_), witness)) return false;
  if (node) node->witnesses.add(witness, draft_.variables().size());
  if (parent) parent->witnesses.add(witness, draft_.variables().size());
  return true;
}

Score Sieve::cutoff(Score cost) const {
  return pass_->below == endless ? endless : pass_->below - cost;
}

bool Sieve::find_strays(Score cost, Score worth) {
  footprint_.points.clear();
  footprint_.strays.clear();
  footprint_.stray_loss = 0;
  // A closure's point says that its strays pass the cutoff, which a lower one of our own cannot tell.
  const Score most = pass_->profitable && worth < priceless ? worth / worth_unit + 1 : endless;
  const bool bearable = prober_.add_strays(view_of(draft_), std::min(cutoff(cost), most), footprint_);
  const std::vector<Closure>& lenient = problem_.heads[track_->head->form].lenient;
  if (!lenient.empty()) {
    const bool are_listed = lenient.front().penalty != task::hard;
    add_work(branch_work + 8 * (bearable || !are_listed ? std::ssize(footprint_.strays)
                                                        : std::min({cutoff(cost), most, Score{1000}})));
  }
  return bearable && (most >= cutoff(cost) || footprint_.points.empty() || !problem_.conditions.soft);
}

Score Sieve::gain_of(const Footprint& footprint) const {
  Score gain = 0;
  for (const Point point : footprint.points) gain = capped_sum(gain, gains_[point]);
  return gain;
}

Score Sieve::keep(Score cost, bool learned) {
  const HeadPoints& points = problem_.heads[track_->head->form];
  const std::vector<Effect>& effects = problem_.conditions.effects;
  std::vector<Point>& derived = footprint_.points;
  const auto add_places = [&](std::size_t first_word, std::size_t end_word) {
    base::for_each_bit(tracker_.state(depth_).subspan(first_word, end_word - first_word),
                       [&](std::size_t place) {
                         derived.push_back(points.points[track_->numbers[first_word * 64 + place]]);
                       });
  };
  add_places(track_->harmful_word, track_->fatal_word);
  const Score loss = prober_.loss_of(footprint_, cutoff(cost));
  if (loss >= cutoff(cost)) return endless;
  if (pass_->any_will_do) {
    stopped_ = true;
    kept_.add(std::make_shared<FoundRule>(FoundRule{cost, draft_.rule()}));
    return endless;
  }
  Score harm = 0;
  for (const Point point : derived) harm = capped_sum(harm, effects[point].harm);
  for (const Stray& stray : footprint_.strays) harm = capped_sum(harm, stray.penalty);

  add_work(branch_work + static_cast<Work>(track_->unfollowed.size() * 2 + footprint_.strays.size() * 4));
  add_places(0, track_->harmful_word);
  prober_.add_points(view_of(draft_), track_->unfollowed, Reading::certain, footprint_);
  std::ranges::sort(derived);
  derived.erase(std::unique(derived.begin(), derived.end()), derived.end());

  prober_.drop_lost_worlds(*track_->head, footprint_);
  const bool helps = std::ranges::any_of(derived, [&](Point point) { return effects[point].helps; });
  const bool pays = !pass_->profitable || gain_of(footprint_) > cost + loss;
  if (helps && pays && walker_.owns(depth_) && kept_.has_room(cost, footprint_, learned)) {
    kept_.add(std::make_shared<FoundRule>(FoundRule{cost, draft_.rule(), footprint_, learned}));
  }
  return harm;
}

}  // namespace surmise::learn
