// Grows one rule from one seed, by a beam search over bodies of rising length.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "learn/growth/extender.hpp"
#include "learn/pricing/column.hpp"

namespace surmise::learn::growth {

/// What the beams of one problem share: an Extender for each lane, and a tester of whole rules.
struct Tools {
  Tools(const Problem& problem, const base::Runtime& runtime);

  const Problem& problem;
  base::Runtime runtime;
  std::deque<Extender> extenders;
  pricing::CoverageTester tester;
};

class Beam {
 public:
  /// `whole` has every point of the head that is wanted or unwanted. The tools must outlive the beam.
  Beam(Tools& tools, Aim aim, Sample whole);

  bool has_ended() const { return bodies_.empty(); }
  /// Extends the best of the shortest bodies, in parallel.
  Work step();

  /// The rules that were the best when they were found, the best of all last.
  const std::vector<pricing::ColumnPtr>& columns() const { return columns_; }

 private:
  std::vector<GrownBody> take_shortest();
  void consider(GrownBody body);
  bool is_forbidden(const Case& one) const;
  double value_of(double wanted, double unwanted, Score cost) const;
  bool load_rule(std::span<const space::Placed> literals);
  void drop_needless_literals(GrownBody& body);
  void keep(const GrownBody& body);

  Tools& tools_;
  const Problem& problem_;
  Extender& own_;
  Aim aim_;
  Sample whole_;
  Cases forbidden_;
  std::map<std::size_t, std::vector<GrownBody>> bodies_;  ///< by length
  double best_value_ = 0;
  std::vector<pricing::ColumnPtr> columns_;
};

}  // namespace surmise::learn::growth
