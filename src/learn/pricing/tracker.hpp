// Keeps track of which followed points the partial rule derives, as the refinement operator extends it.
//
// Once the head's variables are bound, a body falls into *components* that share no variable, and it derives
// a point just if each component holds there. A new literal changes only its own component, so only that one
// is evaluated, and only at the points that the parent derived.
//
// `component_caching`: whether a component holds at a point does not depend on the rest of the body, and the
// same component turns up beside many others. Its results are therefore cached for one head in one round,
// under its literals with their variables renamed. The idea is that of the once-transformation of ILP queries
// (Santos Costa and others, 2003).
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

  /// Starts at a head, with no body.
  void start(const HeadObjective& objective);
  /// Follows the partial rule's newest literal. The state is the parent's until it is narrowed.
  void refine();

  /// Narrows the first segment, and returns the dual value of the rows that the rule still meets. It may stop
  /// once that is below `enough`, and the state is then unusable.
  Score narrow_rows(Score parent_value, Score enough);
  void narrow_harmful() { narrow(objective_->harmful_word, objective_->forbidden_word); }
  void narrow_forbidden() { narrow(objective_->forbidden_word, objective_->words); }
  /// Whether the rule still derives a followed forbidden point. It stops at the first, and the state is then
  /// unusable.
  bool keeps_forbidden();

  State state(std::size_t literals) const { return frames_[literals].state; }
  /// For the body of this many literals: the number of literals before its last component. It is 0 if the
  /// last literal joins earlier components.
  std::size_t component_start(std::size_t literals) const { return frames_[literals].component_start; }

  /// The work of all narrowing so far. Where a component may be cached, the cache differs from thread to
  /// thread, so each point of the parent counts as a little work, whatever it took.
  Work work() const { return work_; }

 private:
  static constexpr std::uint32_t uncached = UINT32_MAX;

  struct Frame {
    std::vector<std::uint64_t> state;
    std::size_t variables = 0;
    std::size_t component_start = 0;
    bool may_be_cached = false;
    std::uint32_t component = uncached;
  };

  /// Returns the number under which the last component is cached, or `uncached` if the cache is full.
  std::uint32_t cache(std::uint32_t parent_component, std::size_t first_variable);
  void narrow(std::size_t first_word, std::size_t end_word);
  /// Calls `visit(place, holds)` for each place that has to be evaluated, until it returns false.
  template <class Visit>
  bool evaluate(std::size_t first_word, std::size_t end_word, Reading reading, Visit&& visit);
  void recall(std::size_t first_word, std::size_t end_word);

  CoverageTester& tester_;
  const space::PartialRule& partial_;
  LocalControl control_;
  const HeadObjective* objective_ = nullptr;
  std::deque<Frame> frames_;
  Frame* frame_ = nullptr;
  join::Query query_;
  std::optional<Reading> planned_;
  Work work_ = 0;
  join::TupleMap components_;
  /// For each component, the places where it is not known to fail, and then those where it is known to hold.
  std::vector<std::uint64_t> cache_;
};

}  // namespace surmise::learn::pricing
