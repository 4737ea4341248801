// The usual ratios of a classifier's four counts.
#include "evaluate/evaluator.hpp"

namespace surmise::evaluate {
namespace {

std::optional<double> share(std::size_t right, std::size_t wrong) {
  if (right + wrong == 0) return std::nullopt;
  return static_cast<double>(right) / static_cast<double>(right + wrong);
}

}  // namespace

std::optional<double> Confusion::accuracy() const {
  if (open_ended) return std::nullopt;
  return share(true_positives + true_negatives, false_positives + false_negatives);
}

std::optional<double> Confusion::precision() const {
  return share(true_positives, false_positives);
}

std::optional<double> Confusion::recall() const {
  return share(true_positives, false_negatives);
}

std::optional<double> Confusion::f1() const {
  return share(2 * true_positives, false_positives + false_negatives);
}

}  // namespace surmise::evaluate
