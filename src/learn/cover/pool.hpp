// The rules found so far, and the best selection among them.
#pragma once

#include <span>
#include <vector>

#include "learn/cover/needs.hpp"
#include "learn/cover/record.hpp"
#include "learn/search/pass.hpp"

namespace surmise::learn {

/// Rules that are part of every selection, and what they define for the others to use.
struct Footing {
  std::vector<Found> rules;
  Footprint footprint;  ///< of them together
  const Vocabulary* vocabulary = nullptr;

  Score cost() const;
};

class Pool {
 public:
  Pool(const Problem& problem, const Needs& needs, const Footing& footing);

  std::span<const Found> rules() const { return store_.rules(); }
  /// Returns whether any is new, or cheaper than its like.
  bool add(std::span<const Found> rules);
  /// The needs that the footing leaves, and of those the ones that no rule meets.
  std::span<const Need> open() const { return open_; }
  std::span<const Need> unmet() const { return unmet_; }

  /// Tells the record of selections that score less than `below`. Returns whether no better is left.
  bool select(Score below, std::int64_t effort, Record& record, const base::Runtime& runtime, Work& work);
  const std::vector<Found>& selected() const { return selected_; }
  /// The points of the last selection found, in rising order.
  const std::vector<Point>& selected_points() const { return selected_points_; }

 private:
  void meet(const Footprint& footprint);
  void keep_unmet();

  const Problem& problem_;
  const Needs& needs_;
  const Footing& footing_;
  RuleStore store_;
  std::vector<bool> met_;
  std::vector<Need> open_;
  std::vector<Need> unmet_;
  std::vector<Found> selected_;
  std::vector<Point> selected_points_;
};

}  // namespace surmise::learn
