// No hypothesis of a lower cost passes the contexts in use, so a last rule must bring the cost to exactly the
// one that is being tried, and must repair every failure by itself. Any other rule has to repair one failure,
// and the search takes the one that leaves the fewest.
#include "learn/generate/repairs.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <tuple>

#include "learn/generate/instances.hpp"

namespace surmise::learn::generate {
namespace {

bool is_same_program(const ground::Program& one, const ground::Program& other) {
  const auto fields = [](const ground::Rule& rule) {
    return std::tuple(rule.kind, rule.head, rule.body_end);
  };
  return one.weight_rules.empty() && other.weight_rules.empty() && one.bodies == other.bodies &&
         std::ranges::equal(one.rules, other.rules, {}, fields, fields);
}

/// The first word with an answer set that fits the group, or `words()`.
std::size_t first_fitting(const Site& site, const Site::Group& group) {
  std::size_t word = 0;
  while (word < site.worlds.words() && site.fitting(group, word) == 0) ++word;
  return word;
}

bool fails(const Site& site, const Site::Group& group) {
  return (first_fitting(site, group) < site.worlds.words() ? group.if_some : group.if_none) != 0;
}

}  // namespace

/// The repairs of one hypothesis, as its failures become known.
class RepairSearch::Narrowing {
 public:
  Narrowing(RepairSearch& search, Score cost_left) : sites_(search.sites_) {
    const std::vector<space::CostedRule>& rules = sites_.rules();
    const Score cheapest = search.distinct_.empty() ? 0 : rules[search.distinct_.front()].cost;
    for (const std::uint32_t rule : search.distinct_) {
      const Score cost = rules[rule].cost;
      if (cost > cost_left) break;
      if (search.is_barred_[rule]) continue;
      if (cost + cheapest <= cost_left) {
        open_.push_back(rule);
      } else if (cost == cost_left) {
        last_.push_back(rule);
      }
    }
    sites_.count(std::ssize(open_) + std::ssize(last_));
  }

  bool has_failed() const { return inner_.has_value(); }
  std::size_t size() const { return last_.size() + (inner_ ? inner_->size() : open_.size()); }

  void add_failure(Site& site, const Site::Group& group) {
    const std::size_t word = first_fitting(site, group);
    if (word == site.worlds.words()) {
      const auto can_apply = [&](std::uint32_t rule) { return applies(rule, site); };
      return narrow(can_apply, can_apply);
    }
    const Word worlds = site.fitting(group, word);
    const auto violated_by_all = [&](Word some) {
      return [&, some](std::uint32_t rule) {
        const ground::Program& instances = sites_.instances(rule, site);
        sites_.count(steps_per_work + 2 * std::ssize(instances.rules));
        return violating(instances, site.worlds.values(word), site.program.atom_count, some) == some;
      };
    };
    narrow(violated_by_all(worlds), violated_by_all(worlds & (Word{0} - worlds)));
  }

  /// Precondition: `has_failed()`.
  RuleNumbers take() && {
    if (inner_) last_.insert(last_.begin(), inner_->begin(), inner_->end());
    return std::move(last_);
  }

 private:
  bool applies(std::uint32_t rule, Site& site) {
    const ground::Program& instances = sites_.instances(rule, site);
    sites_.count(steps_per_work + std::ssize(instances.rules));
    const auto can_hold = [&](ground::Literal literal) {
      return literal.negated() || site.worlds.is_possible(literal.atom());
    };
    return std::ranges::any_of(instances.rules, [&](const ground::Rule& one) {
      return one.kind != ground::RuleKind::constraint && conflict::at(one.head) < site.program.atom_count &&
             std::ranges::all_of(instances.body(one), can_hold);
    });
  }

  void narrow(const auto& repairs_alone, const auto& helps_to_repair) {
    std::erase_if(last_, std::not_fn(repairs_alone));
    RuleNumbers inner;
    for (auto rule = open_.begin(); rule != open_.end() && (!inner_ || inner.size() < inner_->size());
         ++rule) {
      if (helps_to_repair(*rule)) inner.push_back(*rule);
    }
    if (!inner_ || inner.size() < inner_->size()) inner_ = std::move(inner);
  }

  Sites& sites_;
  RuleNumbers open_;                  ///< the rules that leave room for another
  std::optional<RuleNumbers> inner_;  ///< those of them that one failure leaves
  RuleNumbers last_;
};

RepairSearch::RepairSearch(Sites& sites, conflict::Referee& referee, const Control& control)
    : sites_(sites), referee_(referee), tuning_(control.tuning()) {
  const auto is_hard = [](const task::Example& example) { return example.penalty == task::hard; };
  const auto is_normal = [](const Site& site) { return site.program.disjunctions.empty(); };
  can_go_on_ = std::ranges::all_of(sites.task().examples, is_hard) &&
               std::ranges::all_of(sites.all(), is_normal) && control.use(Technique::repair_search);
}

/// Splits the kinds by each context that is new, or starts again if there are new rules.
void RepairSearch::group_rules() {
  const auto count = static_cast<std::uint32_t>(sites_.rules().size());
  least_ungrouped_ = sites_.least_unlisted();
  if (kinds_.size() != count) {
    kinds_.assign(count, 0);
    grouped_.clear();
  }
  for (Site* site : used_) {
    if (std::ranges::count(grouped_, site) != 0) continue;
    grouped_.push_back(site);
    // A kind is named by its first rule.
    std::map<std::pair<std::uint32_t, std::uint64_t>, std::uint32_t> firsts;
    for (std::uint32_t rule = 0; rule < count; ++rule) {
      const ground::Program& own = sites_.instances(rule, *site);
      const std::uint32_t first = firsts.try_emplace({kinds_[rule], hash_of(own)}, rule).first->second;
      kinds_[rule] = is_same_program(own, sites_.instances(first, *site)) ? first : rule;
    }
    sites_.count(Work{count} * 10 * steps_per_work);
  }
  distinct_.clear();
  for (std::uint32_t rule = 0; rule < count; ++rule) {
    if (kinds_[rule] == rule) distinct_.push_back(rule);
  }
}

bool RepairSearch::start() {
  while (sites_.least_unlisted() <= cost_) {
    if (!sites_.list_more()) return false;
  }
  group_rules();
  is_barred_.assign(sites_.rules().size(), false);
  chosen_.clear();
  frames_.clear();
  return visit();
}

/// The context that refutes a hypothesis moves up, as it is likely to refute the next one too.
bool RepairSearch::fails_anywhere() {
  const auto refuting = std::ranges::find_if(used_, [&](Site* site) {
    return sites_.generate(chosen_, *site, tuning_.most_repair_guesses) &&
           std::ranges::any_of(site->groups, [&](const Site::Group& group) { return fails(*site, group); });
  });
  if (refuting == used_.end()) return false;
  if (refuting != used_.begin()) std::iter_swap(refuting, refuting - 1);
  return true;
}

/// Pushes the frame of `chosen_`, unless that passes every context in use.
bool RepairSearch::visit() {
  const Score cost_left = cost_ - sites_.cost_of(chosen_);
  if (cost_left == 0 && (distinct_.empty() || sites_.rules()[distinct_.front()].cost > 0)) {
    if (!fails_anywhere()) return learn_from_pass();
    frames_.emplace_back();
    return true;
  }
  Narrowing narrowing(*this, cost_left);
  for (Site* site : used_) {
    // A further context is not worth its answer sets once few repairs are left.
    if (narrowing.has_failed() && narrowing.size() <= tuning_.few_repairs) break;
    if (!sites_.generate(chosen_, *site, tuning_.most_repair_guesses)) continue;
    for (const Site::Group& group : site->groups) {
      if (fails(*site, group)) narrowing.add_failure(*site, group);
    }
  }
  if (!narrowing.has_failed()) return learn_from_pass();
  frames_.push_back({std::move(narrowing).take()});
  return true;
}

/// Offers the hypothesis, and takes the smallest context that it fails on into use.
bool RepairSearch::learn_from_pass() {
  const evaluate::Assessment assessment = referee_.judge(sites_.hypothesis_of(chosen_));
  sites_.count(std::ssize(sites_.task().examples) * tuning_.work.evaluated_world * steps_per_work);
  frames_.clear();
  Site* smallest = nullptr;
  for (const std::size_t example : assessment.uncovered) {
    Site* site = &sites_.of_example(example);
    if (std::ranges::count(used_, site) == 0) {
      smallest = smallest == nullptr ? site : std::min(smallest, site);
    } else if (sites_.generate(chosen_, *site, tuning_.most_repair_guesses)) {
      throw conflict::Disagreement("the search for repairs and the final check disagree on an example");
    }
  }
  if (smallest != nullptr) used_.push_back(smallest);
  return smallest != nullptr;
}

void RepairSearch::finish_cost() {
  Score divisor = 0;
  for (const std::uint32_t rule : distinct_) divisor = std::gcd(divisor, sites_.rules()[rule].cost);
  cost_ = next_total(sites_.task().bias, cost_, divisor, sites_.cost_of(distinct_), least_ungrouped_);
  if (cost_ == infinity && !referee_.best_score()) return referee_.prove_unsatisfiable();
  referee_.raise_lower_bound(std::min(cost_, referee_.best_score().value_or(infinity)));
}

bool RepairSearch::step() {
  if (!can_go_on_) return false;
  if (frames_.empty()) return can_go_on_ = start();
  Frame& frame = frames_.back();
  if (frame.next < frame.repairs.size()) {
    chosen_.push_back(frame.repairs[frame.next++]);
    is_barred_[chosen_.back()] = true;
    return can_go_on_ = visit();
  }
  for (const std::uint32_t rule : frame.repairs) is_barred_[rule] = false;
  frames_.pop_back();
  if (frames_.empty()) {
    finish_cost();
  } else {
    chosen_.pop_back();
  }
  return can_go_on_ = cost_ < infinity;
}

}  // namespace surmise::learn::generate
