// The linear program is solved with an entropy term that is annealed away. That yields the most even
// of the optimal prices, which leaves unseen rules the least room to be underpriced.

#include "learn/master/duals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

namespace surmise::learn::master {
namespace {

constexpr std::size_t usual_stakes = 64;
constexpr std::size_t most_priced_groups = 192;

/// Needs that the same rules meet are priced as one group.
class Market {
 public:
  Market(const CoveringRows& needs, std::span<const RowId> open, std::span<const pricing::ColumnPtr> rules,
         const base::Budget& budget)
      : ticker_(budget) {
    std::vector<std::uint64_t> signatures(needs.size());
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      spend(rules[rule]->coverage.points.size() * 2);
      needs.for_each_met(rules[rule]->coverage,
                         [&](RowId need) { signatures[need] = base::hash_step(signatures[need], rule + 1); });
    }
    constexpr std::uint32_t none = UINT32_MAX;
    std::vector<std::uint32_t> led_group(needs.size(), none);
    std::unordered_map<std::uint64_t, std::uint32_t> by_signature;
    for (const RowId need : open) {
      const auto [entry, is_new] = by_signature.try_emplace(signatures[need], groups_.size());
      if (is_new) {
        led_group[need] = entry->second;
        groups_.emplace_back();
      }
      groups_[entry->second].needs.push_back(need);
    }
    spend(open.size() * 8);
    for (const pricing::ColumnPtr& rule : rules) {
      Buyer buyer{static_cast<double>(rule->cost)};
      needs.for_each_met(rule->coverage, [&](RowId need) {
        if (led_group[need] == none) return;
        std::vector<std::uint32_t>& buyers = groups_[led_group[need]].buyers;
        if (!buyers.empty() && buyers.back() == buyers_.size()) return;
        buyers.push_back(static_cast<std::uint32_t>(buyers_.size()));
        buyer.groups.push_back(led_group[need]);
      });
      if (!buyer.groups.empty()) buyers_.push_back(std::move(buyer));
    }
    prices_.resize(groups_.size());
  }

  void solve() {
    for (double temperature = 0.5; temperature > 0.01; temperature *= 0.5) anneal(temperature);
    std::vector<std::uint32_t> order(groups_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t group) { return prices_[group]; });
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i >= most_priced_groups || prices_[order[i]] < 0.01) prices_[order[i]] = 0;
    }
    make_feasible();
    order.resize(std::min(order.size(), most_priced_groups));
    raise(order);
  }

  Duals prices(const CoveringRows& needs, Score enough) const {
    const double total = std::accumulate(prices_.begin(), prices_.end(), 0.0);
    const double scale = std::min<double>(pricing::dual_unit, static_cast<double>(enough) / total);
    Duals prices;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      if (prices_[group] * scale < 1 || total == 0) continue;
      const auto share = static_cast<std::size_t>(std::max(1.0, prices_[group] / total * usual_stakes));
      const std::vector<RowId> chosen = spread(groups_[group].needs, share, buyers_.size());
      const auto each = static_cast<Score>(prices_[group] * scale / static_cast<double>(chosen.size()));
      for (const RowId need : chosen) prices.rows.push_back({needs.points(need), each});
    }
    // The dearest come first, as a draft that misses them is dismissed soonest.
    std::ranges::stable_sort(prices.rows, std::greater(), &compile::WeightedRow::worth);
    return prices;
  }

  Work work() const { return steps_ / 8; }

 private:
  struct Group {
    std::vector<RowId> needs;
    std::vector<std::uint32_t> buyers;
  };
  struct Buyer {
    double cost;
    std::vector<std::uint32_t> groups;
    double use = 0;  ///< in the fractional cover
  };

  void spend(std::size_t steps) {
    steps_ += static_cast<Work>(steps);
    ticker_.tick(static_cast<std::int64_t>(steps / 8));
  }

  double load(const Buyer& buyer) {
    spend(buyer.groups.size() + 4);
    double sum = 0;
    for (const std::uint32_t group : buyer.groups) sum += prices_[group];
    return sum;
  }

  /// A group's price is exp((1 - its fractional cover) / temperature). Each buyer in turn changes its
  /// use until it pays its cost exactly, or is out of use.
  void anneal(double temperature) {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      double cover = 0;
      for (const std::uint32_t buyer : groups_[group].buyers) cover += buyers_[buyer].use;
      prices_[group] = std::exp(std::max(-200.0, (1 - cover) / temperature));
    }
    constexpr int rounds = 24;
    constexpr int full_round_every = 6;
    for (int round = 0; round < rounds; ++round) {
      const bool full = round % full_round_every == 0;
      double greatest_change = 0;
      for (Buyer& buyer : buyers_) {
        if (!full && buyer.use == 0) continue;
        const double excess = load(buyer) / std::max(buyer.cost, 1e-6);
        if (buyer.use == 0 && excess <= 1) continue;
        const double change = std::max(-buyer.use, temperature * std::log(excess));
        buyer.use += change;
        const double factor = std::exp(-change / temperature);
        for (const std::uint32_t group : buyer.groups) prices_[group] *= factor;
        spend(buyer.groups.size() + 16);
        greatest_change = std::max(greatest_change, std::abs(change));
      }
      if (full && greatest_change < temperature * 0.01) break;
    }
  }

  void make_feasible() {
    for (const Buyer& buyer : buyers_) {
      const double paid = load(buyer);
      if (paid <= buyer.cost) continue;
      for (const std::uint32_t group : buyer.groups) prices_[group] *= buyer.cost / paid;
    }
  }

  void raise(std::span<const std::uint32_t> order) {
    std::vector<double> room(buyers_.size());
    for (std::size_t i = 0; i < room.size(); ++i) room[i] = buyers_[i].cost - load(buyers_[i]);
    for (const std::uint32_t group : order) {
      double rise = HUGE_VAL;
      for (const std::uint32_t buyer : groups_[group].buyers) rise = std::min(rise, room[buyer]);
      if (rise < 1e-3) continue;
      prices_[group] += rise;
      for (const std::uint32_t buyer : groups_[group].buyers) room[buyer] -= rise;
    }
    // Rounding must never lift a load above its cost.
    for (double& price : prices_) price *= 1 - 1e-9;
  }

  base::Ticker ticker_;
  std::vector<Group> groups_;
  std::vector<Buyer> buyers_;
  std::vector<double> prices_;  ///< by group
  Work steps_ = 0;
};

}  // namespace

Score Duals::total() const {
  Score sum = 0;
  for (const compile::WeightedRow& row : rows) sum += row.worth;
  return sum;
}

Score Duals::worth_of(const pricing::Coverage& coverage) const {
  const auto is_derived = [&](Point point) { return std::ranges::binary_search(coverage.points, point); };
  Score sum = 0;
  for (const compile::WeightedRow& row : rows)
    sum += std::ranges::any_of(row.points, is_derived) ? row.worth : 0;
  return sum;
}

Duals even_duals(const CoveringRows& needs, std::span<const RowId> priced, Score each) {
  Duals prices;
  for (const RowId need : priced) prices.rows.push_back({needs.points(need), each});
  return prices;
}

Duals solve_duals(const CoveringRows& needs, std::span<const RowId> open,
                  std::span<const pricing::ColumnPtr> rules, Score enough, const base::Budget& budget,
                  Work& work) {
  Market market(needs, open, rules, budget);
  market.solve();
  work += market.work();
  return market.prices(needs, enough);
}

}  // namespace surmise::learn::master
