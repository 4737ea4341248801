// The best hypothesis that the shortcuts have found, by their own reckoning.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "learn/pricing/column.hpp"

namespace surmise::learn::master {

using compile::Problem;
using evaluate::Hypothesis;

class UpperBound {
 public:
  struct News {
    Hypothesis hypothesis;
    Score score;
  };

  explicit UpperBound(const Problem& problem);

  bool has_cover() const { return has_cover_; }
  /// Only hypotheses that score less are of interest.
  Score below() const { return below_; }
  /// For a hypothesis that covers the hard examples, and scores less than `below`.
  void improve(std::vector<pricing::ColumnPtr> rules, Score score);
  /// For a score that was reached elsewhere.
  void lower(Score score);

  /// The latest improvement, once.
  std::optional<News> take_news();
  bool has_news() const { return news_.has_value(); }

  Hypothesis spell(std::vector<pricing::ColumnPtr> rules) const;

 private:
  const task::Task& task_;
  Score below_ = infinity;
  bool has_cover_ = false;
  std::optional<std::pair<std::vector<pricing::ColumnPtr>, Score>> news_;
};

}  // namespace surmise::learn::master
