// Finds multipliers by the volume algorithm (Barahona and Anbil, 2000): subgradient ascent from the best
// multipliers so far, along a running average of the subgradients, which damps their zigzag.
#include "learn/select/lagrangian.hpp"

#include <Eigen/SparseCore>
#include <algorithm>

namespace surmise::learn::select {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// Least `costs * x` with `matrix * x >= demands` and x between 0 and 1. A limit is a row like the
/// others, negated and scaled to a demand of -1.
struct Relaxation {
  explicit Relaxation(const Subproblem& problem)
      : matrix(std::ssize(problem.multipliers), std::ssize(problem.columns)),
        costs(matrix.cols()),
        demands(VectorXd::Ones(matrix.rows())) {
    const auto first_limit = static_cast<Index>(problem.row_count);
    demands.tail(matrix.rows() - first_limit).setConstant(-1);
    matrix.reserve(static_cast<Index>(problem.rows_of.item_count()));
    for (Index j = 0; j < matrix.cols(); ++j) {
      const CoverColumn& column = problem.columns[j];
      costs[j] = static_cast<double>(column.cost);
      matrix.startVec(j);
      for (const std::uint32_t row : problem.rows_of[j]) matrix.insertBack(row, j) = 1;
      for (Index limit = 0; limit < std::ssize(column.load); ++limit) {
        if (column.load[limit] == 0) continue;
        matrix.insertBack(first_limit + limit, j) =
            -static_cast<double>(column.load[limit]) / static_cast<double>(problem.room[limit]);
      }
    }
    matrix.finalize();
  }

  /// The bound that `multipliers` give. `shortfall` is the demand that the profitable columns leave unmet.
  double evaluate(const VectorXd& multipliers, VectorXd& reduced, VectorXd& shortfall) const {
    reduced = costs;
    reduced.noalias() -= matrix.transpose() * multipliers;
    shortfall = demands;
    double value = demands.dot(multipliers);
    for (Index j = 0; j < matrix.cols(); ++j) {
      if (reduced[j] >= 0) continue;
      value += reduced[j];
      shortfall -= matrix.col(j);
    }
    return value;
  }

  Eigen::SparseMatrix<double> matrix;
  VectorXd costs;
  VectorXd demands;
};

}  // namespace

Bound raise_bound(Subproblem& problem, std::int64_t upper, int steps, const Tuning& tuning,
                  base::Ticker& ticker) {
  const Relaxation relaxation(problem);
  const auto taken = static_cast<double>(problem.taken.cost);
  VectorXd best = VectorXd::Map(problem.multipliers.data(), std::ssize(problem.multipliers));
  VectorXd best_reduced;
  VectorXd direction;
  double bound = taken + relaxation.evaluate(best, best_reduced, direction);

  VectorXd multipliers;
  VectorXd reduced;
  VectorXd shortfall;
  double stride = tuning.volume_first_stride;
  for (int failures = 0; steps > 0 && stride > tuning.volume_least_stride && !reaches(bound, upper);
       --steps) {
    ticker.tick(relaxation.matrix.nonZeros());
    const double length = (best.array() > 0 || direction.array() > 0).select(direction, 0).squaredNorm();
    if (length < 1e-9) break;
    const double gap = std::min(static_cast<double>(upper) - bound, 1 + std::abs(bound - taken));
    multipliers = (best + stride * gap / length * direction).cwiseMax(0);
    const double value = taken + relaxation.evaluate(multipliers, reduced, shortfall);
    if (value > bound) {
      if (shortfall.dot(direction) >= 0)
        stride = std::min(tuning.volume_greatest_stride, stride * tuning.volume_growth);
      bound = value;
      best.swap(multipliers);
      best_reduced.swap(reduced);
      failures = 0;
    } else if (++failures % tuning.volume_patience == 0) {
      stride *= tuning.volume_decay;
    }
    // The share that makes the average shortest, within limits: a wild subgradient counts for little.
    const double spread = (shortfall - direction).squaredNorm();
    const double ideal = spread > 0 ? direction.dot(direction - shortfall) / spread : 1;
    direction += std::clamp(ideal, tuning.volume_weight / 10, tuning.volume_weight) * (shortfall - direction);
  }
  problem.multipliers.assign(best.begin(), best.end());
  return {bound, {best_reduced.begin(), best_reduced.end()}};
}

}  // namespace surmise::learn::select
