// The best hypothesis that the shortcuts have found, by their own reckoning.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "learn/hypothesis.hpp"
#include "learn/search/rule_store.hpp"

namespace surmise::learn {

class Record {
 public:
  struct News {
    Hypothesis hypothesis;
    Score score;
  };

  explicit Record(const Problem& problem);

  bool has_cover() const { return has_cover_; }
  /// Only hypotheses that score less are of interest.
  Score below() const { return below_; }
  /// For a hypothesis that covers the hard examples, and scores less than `below`.
  void improve(std::vector<Found> rules, Score score);
  /// For a score that was reached elsewhere.
  void lower(Score score);

  /// The latest improvement, once.
  std::optional<News> take_news();
  bool has_news() const { return news_.has_value(); }

  Hypothesis spell(std::vector<Found> rules) const;

 private:
  const task::Task& task_;
  Score below_ = endless;
  bool has_cover_ = false;
  std::optional<std::pair<std::vector<Found>, Score>> news_;
};

}  // namespace surmise::learn
