// One walk of the space for the weak constraints of the next costs. A body that holds in no answer set is
// dropped with its extensions, which is `idle_rules` of conflict/bracket_pricing.hpp.
#include <algorithm>

#include "learn/conflict/whole_rule.hpp"
#include "learn/preference/comparisons.hpp"
#include "space/refinement_operator.hpp"

namespace surmise::learn::preference {

class Comparisons::Lister {
 public:
  Lister(const Comparisons& owner, const space::PartialRule& partial, Score from, Score below)
      : owner_(owner),
        partial_(partial),
        from_(from),
        below_(below),
        join_(*owner.task_.symbols, owner.runtime_.budget) {}

  space::Verdict screen(const space::Refinement& /*refinement*/, const space::Tally& tally,
                        bool /*extensible*/) {
    if (tally.cost < below_) return space::Verdict::descend;
    beyond = std::min(beyond, tally.cost);
    return space::Verdict::drop;
  }

  space::Verdict visit(bool extensible) {
    ++tried;
    space::Rule rule = partial_.rule();
    const conflict::WholeRule whole = conflict::whole_rule_of(owner_.task_, owner_.catalog_, rule);
    const auto holds_in = [&](const AnswerSet& answer_set) {
      return enter(answer_set).exists(whole.body, conflict::Truth::open);
    };
    if (std::ranges::none_of(owner_.answer_sets_, holds_in) && owner_.control_.use(Technique::idle_rules))
      return space::Verdict::drop;
    const Score cost = partial_.tally().cost;
    if (cost >= below_) beyond = std::min(beyond, cost);
    if (cost >= from_ && cost < below_ && partial_.finished_cost()) add({cost, std::move(rule)}, whole);
    return extensible ? space::Verdict::descend : space::Verdict::skip;
  }

  void leave() {}

  std::vector<WeakColumn> found;
  Score beyond = infinity;
  std::uint64_t tried = 0;
  Work joins = 0;

 private:
  conflict::BracketJoin& enter(const AnswerSet& answer_set) {
    ++joins;
    join_.enter(answer_set.context->tables, answer_set.atoms);
    return join_;
  }

  void add(space::CostedRule costed, const conflict::WholeRule& whole) {
    std::vector<ground::Weight> costs(owner_.answer_sets_.size());
    for (std::size_t index = 0; index < costs.size(); ++index) {
      enter(owner_.answer_sets_[index])
          .find(whole.body, conflict::Truth::open,
                [&](std::span<const ground::Literal> /*literals*/, conflict::Truth /*truth*/) {
                  costs[index] += conflict::weight_of(*owner_.task_.symbols, whole, join_.binding());
                  return false;
                });
    }
    Differences differences = owner_.differences_of(costs);
    if (std::ranges::count(differences, 0) != std::ssize(differences))
      found.push_back({std::move(costed), std::move(differences)});
  }

  const Comparisons& owner_;
  const space::PartialRule& partial_;
  Score from_;
  Score below_;
  conflict::BracketJoin join_;
};

Work Comparisons::list_up_to(Score cost) {
  if (cost < least_unlisted_) return 0;
  // A rule is walked at one level, so its exclusion at any level is told apart.
  task::Task whole{.sources = task_.sources, .symbols = task_.symbols, .bias = task_.bias};
  whole.bias.excluded.clear();
  const space::Grammar grammar(whole, runtime_.budget);
  space::RefinementOperator refiner(grammar, nullptr, runtime_.budget);
  Lister lister(*this, refiner.partial(), least_unlisted_, cost + 1);
  const std::int32_t lowest = std::ranges::min(task_.bias.heads, {}, [](const task::Mode& head) {
                                return head.weak.level;
                              }).weak.level;
  for (const space::Head& head : grammar.heads()) {
    if (grammar.head_mode(head.form).weak.level == lowest) refiner.walk(head, lister);
  }
  const std::vector<space::Rule> excluded = space::Grammar(task_, {}, {}, runtime_.budget).excluded();
  for (WeakColumn& column : lister.found) {
    for (std::uint32_t level = 0; level < levels_.size() && !excluded.empty(); ++level) {
      const auto is_the_rule = [&](const space::Rule& rule) {
        return space::are_variants(task_.bias, rule_at(column, level).rule, rule);
      };
      if (levels_[level].is_learned && std::ranges::any_of(excluded, is_the_rule))
        column.barred.push_back(level);
    }
  }
  const auto key = [](const WeakColumn& column) {
    return std::tie(column.costed.cost, column.differences, column.barred);
  };
  std::ranges::stable_sort(lister.found, {}, key);
  for (WeakColumn& column : lister.found) {
    column.follows_twin = !columns_.empty() && key(columns_.back()) == key(column);
    columns_.push_back(std::move(column));
  }
  least_unlisted_ = lister.beyond;
  control_.count_rules(lister.tried, 0);
  return lister.joins * control_.tuning().work.leaf;
}

}  // namespace surmise::learn::preference
