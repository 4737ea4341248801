// Runs the conflict-driven search for an incumbent, in one go or a share at a time.
#pragma once

#include <memory>
#include <optional>

#include "learn/conflict/search.hpp"
#include "learn/driver/incumbent.hpp"
#include "learn/generate/search.hpp"

namespace surmise::learn::driver {

/// While no hypothesis covers the hard examples, a part of the work goes to the relaxed task, for a good
/// partial one. On a small task that takes long, the searches of learn/generate get a part too. The calls
/// throw Interrupted.
class ConflictDriven {
 public:
  /// All that it is given must outlive it.
  ConflictDriven(const task::Task& task, Incumbent& incumbent, const Control& control,
                 const base::Runtime& runtime);
  ~ConflictDriven();

  /// Whether the search prices its rules, and so is a match for column generation.
  bool prices_rules() { return search_.prices_rules(); }
  /// Goes on until it has done `allowed` work in all, or the incumbent is done.
  void catch_up(Work allowed);
  /// Goes on until the incumbent is done.
  void finish() { catch_up(infinity); }

 private:
  class RelaxedSearch;

  void relax(Work allowed);

  const task::Task& task_;
  Incumbent& incumbent_;
  const Control& control_;
  base::Runtime runtime_;
  conflict::ConflictSearch search_;
  std::unique_ptr<RelaxedSearch> relaxation_;
  std::optional<generate::SmallSearches> small_;  ///< if they suit the task
  Work shared_work_ = 0;                          ///< the part of `work_` that they have had their turn for
  Work work_ = 0;
};

}  // namespace surmise::learn::driver
