// A longer body holds only where its parent does, so each partial rule filters its parent's points. It does
// so on demand: most questions are settled by the first few points.
#include "learn/conflict/bracket_pricing.hpp"

#include <algorithm>
#include <deque>

#include "learn/conflict/bracket_join.hpp"
#include "learn/conflict/whole_rule.hpp"
#include "task/final_cost.hpp"

namespace surmise::learn::conflict {

using space::Verdict;

/// The visitor of one thread's walk.
class BracketPricer::Walker {
 public:
  Walker(const BracketPricer& pricer, space::RefinementOperator& refiner, Score below, Score best_score)
      : pricer_(pricer),
        task_(pricer.grammar_.task()),
        refiner_(refiner),
        below_(below),
        best_score_(best_score),
        control_(pricer.control_),
        join_(*task_.symbols, pricer.runtime_.budget),
        whole_join_(task_, pricer.runtime_.budget),
        ticker_(pricer.runtime_.budget) {
    found.beyond.assign(pricer.points_.size(), infinity);
  }

  void walk() {
    for (index_ = 0; index_ < pricer_.points_.size(); ++index_)
      refiner_.walk(pricer_.grammar_.heads()[index_], *this);
  }

  Verdict screen(const space::Refinement& /*refinement*/, const space::Tally& tally, bool extensible) {
    if (tally.cost < below_ || (extensible && tally.extension < below_)) return Verdict::descend;
    pass_over(extensible ? std::min(tally.cost, tally.extension) : tally.cost);
    return tally.floor < below_ ? Verdict::skip : Verdict::drop;
  }

  Verdict visit(bool extensible) {
    const space::PartialRule& partial = refiner_.partial();
    const space::Tally& tally = partial.tally();
    const bool is_own = refiner_.owns(partial.body().size());
    tried += is_own ? 1 : 0;
    space::Rule rule = partial.rule();
    enter(rule);
    if (asks(Technique::idle_rules) && !may_help() && control_.use(Technique::idle_rules)) {
      pruned += is_own ? 1 : 0;
      return Verdict::drop;
    }

    Score loss = 0;
    if (tally.cost < below_)
      loss = whole_ ? whole_loss_up_to(best_score_ - tally.cost)
                    : loss_up_to(best_score_ - tally.cost, extensible);
    const bool is_fatal =
        loss > 0 && tally.cost + loss >= best_score_ && control_.use(Technique::fatal_rules);
    if (const std::optional<Score> cost = is_fatal ? std::nullopt : partial.finished_cost()) {
      if (*cost >= below_) pass_over(*cost);
      if (*cost < below_ && is_own) found.rules.push_back({{*cost, std::move(rule)}, loss});
      if (loss == 0 && *cost <= std::max(tally.floor, tally.extension) && is_harmless()) {
        pruned += is_own ? 1 : 0;
        // In another order of the literals the variables have other numbers, which traits may show.
        return *cost <= tally.floor && !task_.bias.final_cost ? Verdict::drop : Verdict::skip;
      }
    }
    if (!extensible) return Verdict::skip;
    if (tally.extension < below_) return Verdict::descend;
    pass_over(tally.extension);
    return Verdict::skip;
  }

  void leave() {}

  Prices found;
  std::uint64_t tried = 0;
  std::uint64_t pruned = 0;

 private:
  /// The points at which a partial rule holds, as far as they have been asked for.
  struct Stream {
    std::vector<Point> points;
    std::size_t taken = 0;  ///< of the parent's
    /// The last answer of the join, which holds for every point with these values of the plan's inputs.
    std::uint32_t last_outlook = UINT32_MAX;
    Substitution last_binding{};
    bool last_answer = false;
  };

  struct Level {
    Plan plan;  ///< of the part of the body that the last literal has changed
    std::array<Stream, 3> streams;
  };

  bool asks(Technique technique) const { return pricer_.may_drop_rules_ && control_.is_on(technique); }

  void pass_over(Score cost) { found.beyond[index_] = std::min(found.beyond[index_], cost); }

  void enter(const space::Rule& rule) {
    whole_.reset();
    if (is_joined_whole(task_.bias.heads[rule.head.mode])) {
      whole_ = whole_rule_of(task_, pricer_.catalog_, rule);
      return;
    }
    RuleQuery query = query_of(task_, pricer_.catalog_, rule);
    head_ = query.head;
    depth_ = rule.body.size();
    if (depth_ > 0) {
      const Subgoal last = query.body[depth_ - 1];
      for (Subgoals& part : split_body(query)) {
        if (std::ranges::find(part, last) != part.end()) query.body = std::move(part);
      }
    }
    if (levels_.size() <= depth_) levels_.resize(depth_ + 1);
    Level& level = levels_[depth_];
    level.plan = make_plan(*task_.symbols, std::move(query.body), head_.variables);
    for (Stream& stream : level.streams) {
      stream.points.clear();
      stream.taken = 0;
      stream.last_outlook = UINT32_MAX;
    }
  }

  bool holds_at(Point point, const Plan& plan, Question question, Stream& stream) {
    ticker_.tick();
    const Outlook& outlook = pricer_.outlooks_[point.outlook];
    const AtomTables& tables = outlook.context->tables;
    Substitution& binding = join_.binding();
    head_.unify(tables.heads[head_.table].row(point.row), head_.variables, binding);
    bool is_same = point.outlook == std::exchange(stream.last_outlook, point.outlook);
    for (VariableSet inputs = plan.inputs; inputs != 0; inputs &= inputs - 1) {
      const int variable = std::countr_zero(inputs);
      is_same =
          std::exchange(stream.last_binding[variable], binding[variable]) == binding[variable] && is_same;
    }
    if (is_same || !outlook.bracket) return stream.last_answer;
    join_.enter(tables, *outlook.bracket);
    return stream.last_answer = join_.exists(plan, question == fatal ? Truth::holds : Truth::open);
  }

  /// The point of that index among those at which the first `depth` literals hold.
  std::optional<Point> point_at(std::size_t depth, Question question, std::size_t index) {
    Level& level = levels_[depth];
    Stream& stream = level.streams[question];
    while (index >= stream.points.size()) {
      const std::vector<Point>& all = pricer_.points_[index_][question];
      std::optional<Point> next;
      if (depth > 0) next = point_at(depth - 1, question, stream.taken);
      if (depth == 0 && stream.taken < all.size()) next = all[stream.taken];
      if (!next) return std::nullopt;
      ++stream.taken;
      if (holds_at(*next, level.plan, question, stream)) stream.points.push_back(*next);
    }
    return stream.points[index];
  }

  bool reaches(Question question) { return point_at(depth_, question, 0).has_value(); }

  bool may_help() {
    if (!whole_) return reaches(helping);
    return std::ranges::any_of(
        pricer_.outlooks_, [&](const Outlook& outlook) { return whole_join_.may_help(*whole_, outlook); });
  }

  Score with_penalty_of(const Outlook& outlook, Score loss) const {
    const Score penalty = task_.examples[outlook.example].penalty;
    return capped_sum(loss, loss_for(penalty));
  }

  Score whole_loss_up_to(Score enough) {
    const space::PartialRule& partial = refiner_.partial();
    if (!whole_ || !control_.is_on(Technique::fatal_rules) || partial.unbound() != 0 ||
        std::ssize(partial.body()) < whole_->head->choice.elements)
      return 0;
    Score loss = 0;
    for (const Outlook& outlook : pricer_.outlooks_) {
      if (loss < enough && whole_join_.is_fatal(*whole_, outlook)) loss = with_penalty_of(outlook, loss);
    }
    return loss;
  }

  /// The loss of the rule in place, or some part of it that is at least `enough`.
  Score loss_up_to(Score enough, bool extensible) {
    // A rule without children keeps no points, and so can pass over the rest of an example that it has
    // failed.
    const bool filters_itself = !extensible && depth_ > 0;
    Level& level = levels_[depth_];
    Score loss = 0;
    std::uint32_t last = UINT32_MAX;
    for (std::size_t index = 0; loss < enough; ++index) {
      const std::optional<Point> point = point_at(filters_itself ? depth_ - 1 : depth_, fatal, index);
      if (!point) break;
      if (point->outlook == last ||
          (filters_itself && !holds_at(*point, level.plan, fatal, level.streams[fatal])))
        continue;
      last = point->outlook;
      loss = with_penalty_of(pricer_.outlooks_[last], loss);
    }
    return loss;
  }

  bool is_harmless() {
    if (!asks(Technique::harmless_rules)) return false;
    const space::PartialRule& partial = refiner_.partial();
    const task::Mode& head = partial.grammar().head_mode(partial.head().form);
    if (head.kind == task::ModeKind::weak ||
        (head.kind != task::ModeKind::constraint && pricer_.has_negatives_))
      return false;
    const bool harms = head.kind == task::ModeKind::choice ? is_bounded(task_.bias, head) : reaches(harming);
    return !harms && control_.use(Technique::harmless_rules);
  }

  const BracketPricer& pricer_;
  const task::Task& task_;
  space::RefinementOperator& refiner_;
  Score below_;
  Score best_score_;
  LocalControl control_;
  BracketJoin join_;
  WholeJoin whole_join_;
  std::optional<WholeRule> whole_;  ///< the rule in place, if it is joined whole
  base::Ticker ticker_;
  std::size_t index_ = 0;  ///< of the head
  Subgoal head_;
  std::size_t depth_ = 0;
  std::deque<Level> levels_;
};

BracketPricer::BracketPricer(const space::Grammar& grammar, const Catalog& catalog,
                             std::span<const Outlook> outlooks, const Control& control,
                             const base::Runtime& runtime)
    : grammar_(grammar),
      catalog_(catalog),
      outlooks_(outlooks),
      control_(control),
      runtime_(runtime),
      may_drop_rules_(outlooks.size() == grammar.task().examples.size() &&
                      (!grammar.bias().final_cost || grammar.bias().final_cost->is_monotone())),
      has_negatives_(std::ranges::any_of(outlooks, &Outlook::gains_by_losses)),
      points_(grammar.heads().size()),
      walk_(grammar, runtime) {
  runtime.workers.for_each(points_.size(),
                           [&](std::size_t head) { points_[head] = points_of(grammar.heads()[head]); });
}

BracketPricer::Points BracketPricer::points_of(const space::Head& head) const {
  const Subgoal subgoal =
      query_of(grammar_.task(), catalog_, space::rule_of(grammar_, head, {}, head.variables)).head;
  base::Ticker ticker(runtime_.budget);
  Points points;
  Substitution binding{};
  for (std::uint32_t index = 0; index < outlooks_.size(); ++index) {
    const Outlook& outlook = outlooks_[index];
    if (!outlook.bracket) continue;
    // A rule that survives is tried on every forbidden point, so a sample of them has to do.
    const bool is_sampled =
        control_.is_on(Technique::fatal_rules) && points[fatal].size() < control_.tuning().most_fatal_points;
    const AtomTable& table = outlook.context->tables.heads[subgoal.table];
    for (const std::uint32_t row : table.rows_like(subgoal.constants)) {
      ticker.tick();
      if (!subgoal.unify(table.row(row), subgoal.variables, binding)) continue;
      const Influence influence = outlook.influence_of(table.atom(row));
      if (influence.is_forbidden && is_sampled) points[fatal].push_back({index, row});
      if (influence.helps) points[helping].push_back({index, row});
      if (influence.harms) points[harming].push_back({index, row});
    }
  }
  return points;
}

Prices BracketPricer::price(Score below, Score best_score) {
  std::vector<Prices> found(walk_.lanes());
  std::vector<std::uint64_t> tried(walk_.lanes());
  const bool is_shared = last_work_ >= control_.tuning().least_parallel_work;
  walk_.run(is_shared, [&](std::size_t lane, space::RefinementOperator& refiner) {
    Walker walker(*this, refiner, below, best_score);
    walker.walk();
    control_.count_rules(walker.tried, walker.pruned);
    tried[lane] = walker.tried;
    found[lane] = std::move(walker.found);
  });

  Prices all{.beyond = std::vector(points_.size(), infinity)};
  for (std::size_t lane = 0; lane < found.size(); ++lane) {
    std::ranges::move(found[lane].rules, std::back_inserter(all.rules));
    for (std::size_t head = 0; head < found[lane].beyond.size(); ++head)
      all.beyond[head] = std::min(all.beyond[head], found[lane].beyond[head]);
    all.work += static_cast<Work>(tried[lane]) * control_.tuning().work.bracketed_rule;
  }
  std::ranges::sort(all.rules);
  last_work_ = all.work;
  return all;
}

}  // namespace surmise::learn::conflict
