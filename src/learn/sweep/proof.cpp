#include "learn/sweep/proof.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <deque>
#include <utility>

#include "task/task.hpp"

namespace surmise::learn::sweep {
namespace {

struct AnchoredRule {
  std::uint32_t target = 0;
  Shape shape;
  std::vector<Step> steps;  ///< by test: the first that all anchors pass, or `none`
  Bitset barred;            ///< the rows that it is assumed not to hold of
  std::vector<bool> is_closed =
      std::vector<bool>(steps.size());  ///< by test: it has it, or is assumed not to
  std::vector<std::uint32_t> tests{};
  Bitset cover{};
};

class AnchoredSearch {
 public:
  AnchoredSearch(const Dataset& data, std::vector<Target> targets, std::size_t sample, Work work,
                 const base::Budget& budget)
      : data_(data), targets_(std::move(targets)), sample_(sample), work_(work), ticker_(budget) {
    assert(data.is_whole);
  }

  /// Meets every hypothesis that scores at most `limit`, which falls below each one that is found. Returns
  /// the least score that was cut off, or nothing if the work or the depth ran out.
  std::optional<Score> run(Score limit, bool first_only, Proof& proof) {
    limit_ = limit;
    beyond_ = infinity;
    first_only_ = first_only;
    proof_ = &proof;
    search();
    proof.work = operations_ / operations_per_work;
    return is_stopped_ ? std::nullopt : std::optional(beyond_);
  }

 private:
  static constexpr Work operations_per_work = 20;
  /// Keeps the stack safe.
  static constexpr int deepest = 2000;

  struct Choice {
    std::size_t options = SIZE_MAX;
    std::size_t owner = 0;  ///< a rule or a target
    RowNumber row = none;
  };

  void spend(std::size_t operations) {
    operations_ += static_cast<Work>(operations);
    ticker_.tick(static_cast<Work>(operations) / operations_per_work + 1);
    is_stopped_ = is_stopped_ || operations_ / operations_per_work > work_;
  }

  Score cost() const {
    Score total = 0;
    for (const AnchoredRule& rule : rules_) total += targets_[rule.target].cost + rule.shape.cost();
    return total;
  }

  /// Whether the search may go on from here.
  bool is_affordable() {
    const Score rules = cost();
    if (is_stopped_ || rules > data_.task->bias.max_cost.value_or(infinity)) return false;
    const Score score = rules + penalty_ + data_.paid;
    if (score > limit_) beyond_ = std::min(beyond_, score);
    return score <= limit_;
  }

  void search() {
    spend(100);
    if (!is_affordable()) return;
    if (++depth_ > deepest) is_stopped_ = proof_->is_stuck = true;
    if (!rules_.empty() && rules_.back().shape.unbound() != 0) {
      make_safe(rules_.back());
    } else if (const Choice intruder = choose_intruder(); intruder.row != none) {
      exclude(rules_[intruder.owner], intruder.row);
    } else if (const Choice missing = choose_missing(); missing.row != none) {
      include(static_cast<std::uint32_t>(missing.owner), missing.row);
    } else {
      record();
    }
    --depth_;
  }

  void record() {
    std::vector<Clause>& clauses = proof_->found.emplace();
    for (const AnchoredRule& rule : rules_) {
      Body body;
      for (const std::uint32_t test : rule.tests) body = with(std::move(body), {test, rule.steps[test]});
      clauses.push_back({rule.target, std::move(body)});
    }
    const Score score = cost() + penalty_ + data_.paid;
    beyond_ = std::min(beyond_, score);
    limit_ = score - 1;
    is_stopped_ = is_stopped_ || first_only_;
  }

  /// Visits the first few rows of a set that is given word by word.
  void sample(const auto& word_at, const auto& visit) {
    spend(data_.words());
    for (std::size_t i = 0, left = sample_; i < data_.words() && left > 0; ++i) {
      for (std::uint64_t word = word_at(i); word != 0 && left > 0; word &= word - 1, --left) {
        visit(static_cast<RowNumber>(i * 64 + static_cast<std::size_t>(std::countr_zero(word))));
      }
    }
  }

  bool tells_apart(const AnchoredRule& rule, std::uint32_t test, RowNumber row) const {
    return rule.steps[test] != none && !rule.is_closed[test] &&
           data_.first_step(data_.tests[test], row) > rule.steps[test];
  }

  bool may_pay(RowNumber row) const { return data_.penalties[row] != task::hard; }

  /// The row with the fewest branches.
  Choice choose_intruder() {
    Choice best;
    for (std::size_t index = 0; index < rules_.size() && best.options > 0; ++index) {
      const AnchoredRule& rule = rules_[index];
      const Bitset& shuns = targets_[rule.target].shuns;
      sample([&](std::size_t i) { return rule.cover[i] & ((shuns[i] & ~paid_[i]) | rule.barred[i]); },
             [&](RowNumber row) {
               std::size_t options = may_pay(row) && !base::test_bit(rule.barred, row) ? 1 : 0;
               std::uint32_t test = 0;
               for (; test < rule.steps.size() && options < best.options; ++test)
                 options += tells_apart(rule, test, row) ? 1 : 0;
               spend(2 * test + 4);
               if (options < best.options) best = {options, index, row};
             });
    }
    return best;
  }

  /// How far the rule's tests must loosen for the row, or `none` if it cannot be an anchor.
  Step distance(const AnchoredRule& rule, RowNumber row) const {
    if (base::test_bit(rule.barred, row)) return none;
    Step furthest = 0;
    for (const std::uint32_t test : rule.tests) {
      const Step step = data_.first_step(data_.tests[test], row);
      if (step == none) return none;
      furthest = std::max(furthest, step - std::min(step, rule.steps[test]));
    }
    return furthest;
  }

  /// The row that is furthest from the rules, as it is the likeliest to need a new one.
  Choice choose_missing() {
    Choice best;
    for (std::uint32_t target = 0; target < targets_.size(); ++target) {
      const auto missing = [&](std::size_t i) {
        std::uint64_t word = targets_[target].needs[i] & ~paid_[i];
        for (const AnchoredRule& rule : rules_) word &= rule.target == target ? ~rule.cover[i] : word;
        return word;
      };
      sample(missing, [&](RowNumber row) {
        Step nearest = none;
        for (const AnchoredRule& rule : rules_) {
          if (rule.target == target) nearest = std::min(nearest, distance(rule, row));
        }
        spend(8 * rules_.size() + 4);
        if (none - nearest < best.options) best = {none - nearest, target, row};
      });
    }
    return best;
  }

  /// Branches on the first of the `wanted` tests that the rule has. `otherwise` is the case that it has none.
  void add_one_of(AnchoredRule& rule, const auto& wanted, const auto& otherwise) {
    std::vector<std::uint32_t> closed;
    const Bitset cover = rule.cover;
    for (std::uint32_t test = 0; test < rule.steps.size() && !is_stopped_; ++test) {
      if (!wanted(test)) continue;
      closed.push_back(test);
      rule.is_closed[test] = true;
      rule.shape.add(test);
      spend(60);
      if (rule.shape.fits(targets_[rule.target]) && is_affordable()) {
        rule.tests.push_back(test);
        spend(data_.narrow(data_.tests[test], rule.steps[test], rule.cover) + cover.size());
        search();
        rule.cover = cover;
        rule.tests.pop_back();
      }
      rule.shape.remove(test);
    }
    otherwise();
    for (const std::uint32_t test : closed) rule.is_closed[test] = false;
  }

  void make_safe(AnchoredRule& rule) {
    const space::VariableSet unbound = rule.shape.unbound();
    const space::VariableSet first = unbound & ~(unbound - 1);
    const auto binds = [&](std::uint32_t test) {
      return rule.steps[test] != none && !rule.is_closed[test] &&
             (data_.parts[data_.tests[test].part].binds & first) != 0;
    };
    add_one_of(rule, binds, [] {});
  }

  void exclude(AnchoredRule& rule, RowNumber row) {
    add_one_of(
        rule, [&](std::uint32_t test) { return tells_apart(rule, test, row); },
        [&] {
          if (!base::test_bit(rule.barred, row)) pay(row, [&] { anchor(rule, row); });
        });
  }

  void pay(RowNumber row, const auto& then) {
    if (!may_pay(row)) return;
    base::set_bit(paid_, row);
    penalty_ += data_.penalties[row];
    if (is_affordable()) then();
    penalty_ -= data_.penalties[row];
    base::clear_bit(paid_, row);
  }

  void anchor(AnchoredRule& rule, RowNumber row) {
    std::vector<Step> steps = rule.steps;
    Bitset cover = std::exchange(rule.cover, everything_);
    for (std::uint32_t test = 0; test < steps.size(); ++test)
      rule.steps[test] = std::max(steps[test], data_.first_step(data_.tests[test], row));
    for (const std::uint32_t test : rule.tests)
      spend(data_.narrow(data_.tests[test], rule.steps[test], rule.cover));
    spend(3 * steps.size() + 60);
    search();
    rule.steps = std::move(steps);
    rule.cover = std::move(cover);
  }

  void include(std::uint32_t target, RowNumber row) {
    std::vector<std::size_t> barred_from;
    for (std::size_t index = 0, count = rules_.size(); index < count; ++index) {
      AnchoredRule& rule = rules_[index];
      if (rule.target != target || distance(rule, row) == none) continue;
      anchor(rule, row);
      base::set_bit(rule.barred, row);
      barred_from.push_back(index);
    }
    rules_.push_back({target, Shape(data_), std::vector<Step>(data_.tests.size()), given_up_[target]});
    spend(data_.parts.size() + 200);
    if (rules_.back().shape.fits(targets_[target]) && is_affordable()) anchor(rules_.back(), row);
    rules_.pop_back();
    base::set_bit(given_up_[target], row);
    pay(row, [&] { search(); });
    base::clear_bit(given_up_[target], row);
    for (const std::size_t index : barred_from) base::clear_bit(rules_[index].barred, row);
  }

  const Dataset& data_;
  std::vector<Target> targets_;
  std::size_t sample_;
  Work work_;
  base::Ticker ticker_;
  Bitset everything_ = full_bitset(data_.rows());
  Work operations_ = 0;
  bool is_stopped_ = false;

  // The state of one run.
  Proof* proof_ = nullptr;
  Score limit_ = 0;
  Score beyond_ = infinity;
  bool first_only_ = false;
  int depth_ = 0;
  std::deque<AnchoredRule> rules_;
  Bitset paid_ = Bitset(data_.words());
  Score penalty_ = 0;
  /// By target: the rows that no rule is assumed to give it.
  std::vector<Bitset> given_up_ = std::vector<Bitset>(targets_.size(), paid_);
};

}  // namespace

Proof prove(const Dataset& data, Score lower_bound, Score known, Work work, const SweepTuning& tuning,
            const base::Budget& budget) {
  Proof proof{lower_bound};
  AnchoredSearch search(data, data.targets, tuning.sampled_rows, work, budget);
  while (proof.lower_bound < known) {
    const Score limit = proof.lower_bound + proof.lower_bound / tuning.deepening_part;
    const std::optional<Score> beyond = search.run(std::min(limit, known - 1), false, proof);
    if (!beyond) break;
    proof.lower_bound = std::min(*beyond, known);
    if (proof.found) break;
  }
  return proof;
}

Proof cover_row(const Dataset& data, std::uint32_t target, RowNumber row, Work work,
                const base::Budget& budget) {
  std::vector<Target> alone{data.targets[target]};
  std::ranges::fill(alone[0].needs, 0);
  base::set_bit(alone[0].needs, row);
  base::and_into(alone[0].shuns, data.hard_rows);
  Proof proof;
  if (AnchoredSearch(data, std::move(alone), SIZE_MAX, work, budget).run(infinity - 1, true, proof) &&
      !proof.found)
    proof.lower_bound = infinity;
  if (proof.found) proof.found->front().target = target;
  return proof;
}

}  // namespace surmise::learn::sweep
