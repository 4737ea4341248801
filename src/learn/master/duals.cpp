// The dual linear program is solved with an entropy term that is annealed away, by iterative scaling. That
// yields the most even of the optimal solutions, which leaves unseen rules the least room for a negative
// reduced cost.
#include "learn/master/duals.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "base/hash.hpp"

namespace surmise::learn::master {
namespace {

/// Values and changes below this part of their scale are taken for zero.
constexpr double negligible = 0.01;

/// Rows of one penalty that the same columns meet form one group, with one value. Costs and values are in
/// steps of cost here.
class DualSolver {
 public:
  DualSolver(const CoveringRows& rows, std::span<const RowId> open, std::span<const ColumnPtr> columns,
             Score cost_step, const Tuning& tuning, const base::Budget& budget)
      : rows_(rows), cost_step_(static_cast<double>(cost_step)), tuning_(tuning), ticker_(budget) {
    const std::vector<std::uint32_t> led_group = group_rows(open, columns);
    for (const ColumnPtr& column : columns) {
      Constraint constraint{static_cast<double>(column->cost) / cost_step_};
      rows.for_each_met(column->coverage, [&](RowId row) {
        if (led_group[row] == none) return;
        std::vector<std::uint32_t>& constraints = groups_[led_group[row]].constraints;
        if (!constraints.empty() && constraints.back() == constraints_.size()) return;
        constraints.push_back(static_cast<std::uint32_t>(constraints_.size()));
        constraint.groups.push_back(led_group[row]);
      });
      if (!constraint.groups.empty()) constraints_.push_back(std::move(constraint));
    }
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
      const Score penalty = rows.penalty(groups_[group].rows.front());
      if (penalty == infinity) continue;
      groups_[group].constraints.push_back(static_cast<std::uint32_t>(constraints_.size()));
      constraints_.push_back(
          {static_cast<double>(penalty) / cost_step_ * static_cast<double>(groups_[group].rows.size()),
           {group}});
    }
    values_.resize(groups_.size());
  }

  void solve() {
    double temperature = tuning_.first_temperature;
    while (temperature > tuning_.last_temperature) {
      anneal(temperature);
      temperature /= 2;
    }
    std::vector<std::uint32_t> order(groups_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t group) { return values_[group]; });
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i >= tuning_.most_priced_groups || values_[order[i]] < negligible) values_[order[i]] = 0;
    }
    make_feasible();
    order.resize(std::min(order.size(), tuning_.most_priced_groups));
    raise(order);
  }

  /// Spreads the value of each group over a sample of its rows.
  Duals duals(Score enough) const {
    const double total = std::accumulate(values_.begin(), values_.end(), 0.0);
    if (total == 0) return {};
    const double scale = std::min(pricing::dual_unit * cost_step_, static_cast<double>(enough) / total);
    Duals duals;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      if (values_[group] * scale < 1) continue;
      const Score most = pricing::to_dual(rows_.penalty(groups_[group].rows.front()));
      const double share = std::max(std::ceil(values_[group] * scale / static_cast<double>(most)),
                                    values_[group] / total * static_cast<double>(tuning_.priced_rows));
      const std::vector<RowId> chosen =
          sample_rows(groups_[group].rows, static_cast<std::size_t>(share), constraints_.size());
      const Score each =
          std::min(most, static_cast<Score>(values_[group] * scale / static_cast<double>(chosen.size())));
      for (const RowId row : chosen) duals.rows.push_back({rows_.points(row), each});
    }
    // The greatest values come first, as a partial rule that misses their rows is dismissed soonest.
    std::ranges::stable_sort(duals.rows, std::greater(), &compile::WeightedRow::value);
    return duals;
  }

  Work work() const { return steps_ / tuning_.work.annealing_steps_per_unit; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  // What a hash, a pass over a constraint and an exponential count as, in additions.
  static constexpr std::size_t hash_steps = 2;
  static constexpr std::size_t lookup_steps = 8;
  static constexpr std::size_t pass_steps = 4;
  static constexpr std::size_t exponential_steps = 16;

  struct Group {
    std::vector<RowId> rows;
    std::vector<std::uint32_t> constraints;
  };

  /// The dual constraint of one column: the values of its groups add up to at most its cost.
  struct Constraint {
    double cost;
    std::vector<std::uint32_t> groups;
    double primal = 0;  ///< how much of the column the fractional cover takes
  };

  /// Makes the groups. Returns for the first row of each its group, and `none` for the other rows.
  std::vector<std::uint32_t> group_rows(std::span<const RowId> open, std::span<const ColumnPtr> columns) {
    std::vector<std::uint64_t> signatures(rows_.size());
    for (RowId row = 0; row < rows_.size(); ++row) {
      if (rows_.penalty(row) != infinity)
        signatures[row] = base::hash_step(UINT32_MAX, static_cast<std::uint64_t>(rows_.penalty(row)));
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      spend(columns[column]->coverage.points.size() * hash_steps);
      rows_.for_each_met(columns[column]->coverage,
                         [&](RowId row) { signatures[row] = base::hash_step(signatures[row], column + 1); });
    }
    std::vector<std::uint32_t> led_group(rows_.size(), none);
    std::unordered_map<std::uint64_t, std::uint32_t> by_signature;
    for (const RowId row : open) {
      const auto [entry, is_new] = by_signature.try_emplace(signatures[row], groups_.size());
      if (is_new) {
        led_group[row] = entry->second;
        groups_.emplace_back();
      }
      groups_[entry->second].rows.push_back(row);
    }
    spend(open.size() * lookup_steps);
    return led_group;
  }

  void spend(std::size_t steps) {
    steps_ += static_cast<Work>(steps);
    ticker_.tick(static_cast<Work>(steps) / tuning_.work.annealing_steps_per_unit);
  }

  double load(const Constraint& constraint) {
    spend(constraint.groups.size() + pass_steps);
    double sum = 0;
    for (const std::uint32_t group : constraint.groups) sum += values_[group];
    return sum;
  }

  /// A group's value is exp((1 - its fractional cover) / temperature). Each column in turn changes how much
  /// of it is taken, until its constraint is tight or none of it is.
  void anneal(double temperature) {
    constexpr double least_exponent = -200;  // keeps a value above zero, so that it can rise again
    constexpr double least_cost = 1e-6;      // a free column would divide by zero
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      double cover = 0;
      for (const std::uint32_t constraint : groups_[group].constraints)
        cover += constraints_[constraint].primal;
      values_[group] = std::exp(std::max(least_exponent, (1 - cover) / temperature));
    }
    for (int round = 0; round < tuning_.annealing_rounds; ++round) {
      double greatest_change = 0;
      for (Constraint& constraint : constraints_) {
        const double excess = load(constraint) / std::max(constraint.cost, least_cost);
        if (constraint.primal == 0 && excess <= 1) continue;
        const double change = std::max(-constraint.primal, temperature * std::log(excess));
        constraint.primal += change;
        const double factor = std::exp(-change / temperature);
        for (const std::uint32_t group : constraint.groups) values_[group] *= factor;
        spend(constraint.groups.size() + exponential_steps);
        greatest_change = std::max(greatest_change, std::abs(change));
      }
      if (greatest_change < temperature * negligible) break;
    }
  }

  /// Scales down the values of each constraint that is violated, which can only relieve the others.
  void make_feasible() {
    for (const Constraint& constraint : constraints_) {
      const double sum = load(constraint);
      if (sum <= constraint.cost) continue;
      for (const std::uint32_t group : constraint.groups) values_[group] *= constraint.cost / sum;
    }
  }

  /// Raises each value in turn as far as its constraints allow.
  void raise(std::span<const std::uint32_t> order) {
    std::vector<double> slack(constraints_.size());
    for (std::size_t i = 0; i < slack.size(); ++i) slack[i] = constraints_[i].cost - load(constraints_[i]);
    for (const std::uint32_t group : order) {
      assert(!groups_[group].constraints.empty());
      double rise = HUGE_VAL;
      for (const std::uint32_t constraint : groups_[group].constraints)
        rise = std::min(rise, slack[constraint]);
      if (rise < negligible / 10) continue;
      values_[group] += rise;
      for (const std::uint32_t constraint : groups_[group].constraints) slack[constraint] -= rise;
    }
    // Rounding must never lift a sum of values above its cost.
    for (double& value : values_) value *= 1 - 1e-9;
  }

  const CoveringRows& rows_;
  double cost_step_;
  const Tuning& tuning_;
  base::Ticker ticker_;
  std::vector<Group> groups_;
  std::vector<Constraint> constraints_;
  std::vector<double> values_;  ///< by group
  Work steps_ = 0;
};

}  // namespace

Score Duals::total() const {
  Score sum = 0;
  for (const compile::WeightedRow& row : rows) sum += row.value;
  return sum;
}

Score Duals::value_of(const pricing::Coverage& coverage) const {
  const auto is_derived = [&](Point point) { return std::ranges::binary_search(coverage.points, point); };
  Score sum = 0;
  for (const compile::WeightedRow& row : rows)
    sum += std::ranges::any_of(row.points, is_derived) ? row.value : 0;
  return sum;
}

Duals dominant_duals(const CoveringRows& rows, std::span<const RowId> chosen) {
  Duals duals;
  for (const RowId row : chosen) duals.rows.push_back({rows.points(row), dominant_dual});
  return duals;
}

Duals solve_duals(const CoveringRows& rows, std::span<const RowId> open, std::span<const ColumnPtr> columns,
                  Score most, Score cost_step, const Control& control, const base::Budget& budget,
                  Work& work) {
  const Control::Timer timer(control, Phase::duals);
  DualSolver solver(rows, open, columns, cost_step, control.tuning(), budget);
  solver.solve();
  work += timer.charge(solver.work());
  // Each row's value is rounded down, so the total aims a little higher than it must.
  return solver.duals(pricing::to_dual(most) + pricing::dual_unit / 16);
}

}  // namespace surmise::learn::master
