// Which of a track's points the walker's draft derives.
//
// Once the head's variables are bound, a body falls into *parts* that share no variable, and it
// derives a point if each part holds there. A new literal changes only its own part, so only that
// is evaluated, and only at the points that the parent derived. The same part turns up beside many
// others, so what it gave at each point is remembered.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "learn/pricing/coverage.hpp"
#include "learn/pricing/objective.hpp"

namespace surmise::learn::pricing {

class Tracker {
 public:
  using State = std::span<const std::uint64_t>;

  Tracker(CoverageTester& tester, const space::PartialRule& partial, const base::Budget& budget);

  /// At the draft's head, with no body.
  void start(const HeadObjective& track);
  /// The draft has taken a step. Its state is its parent's until it is narrowed.
  void step();

  /// Narrows the points at stake, and returns their worth. May stop once that is below `enough`.
  Score narrow_stakes(Score parent_worth, Score enough);
  void narrow_harmful() { narrow(track_->harmful_word, track_->forbidden_word); }
  void narrow_forbidden() { narrow(track_->forbidden_word, track_->words); }
  /// Whether a followed fatal point stays. Cheaper than narrowing them, and leaves the state unusable
  /// if so.
  bool keeps_forbidden();

  State state(std::size_t literals) const { return frames_[literals].state; }
  /// The number of literals before the last part of the body with this many.
  std::size_t part_start(std::size_t literals) const { return frames_[literals].part_start; }

 private:
  static constexpr std::uint32_t unremembered = UINT32_MAX;

  struct Frame {
    std::vector<std::uint64_t> state;
    std::size_t variables = 0;
    std::size_t part_start = 0;
    std::uint32_t part = unremembered;
  };

  std::uint32_t remember(std::uint32_t parent_part, std::size_t first_variable);
  void narrow(std::size_t first_word, std::size_t end_word);
  /// Calls `learned(place, holds)` for each place that has to be evaluated, until it returns false.
  template <class Learned>
  bool evaluate(std::size_t first_word, std::size_t end_word, compile::Reading reading, Learned&& learned);
  void recall(std::size_t first_word, std::size_t end_word);

  CoverageTester& tester_;
  const space::PartialRule& partial_;
  const HeadObjective* track_ = nullptr;
  std::deque<Frame> frames_;
  Frame* frame_ = nullptr;
  join::Query query_;
  std::optional<compile::Reading> planned_;
  join::TupleMap parts_;
  /// For each part, the places where it is not known to fail, and then those where it is known to hold.
  std::vector<std::uint64_t> memory_;
};

}  // namespace surmise::learn::pricing
