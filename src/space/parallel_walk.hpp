// One refinement operator for each thread, kept from round to round with the refinements that it has made.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/runtime.hpp"
#include "space/refinement_operator.hpp"

namespace surmise::space {

class ParallelWalk {
 public:
  ParallelWalk(const Grammar& grammar, const base::Runtime& runtime);
  ~ParallelWalk();

  std::size_t lanes() const { return refiners_.size(); }
  RefinementOperator& lane(std::size_t lane);

  /// Calls `round` for the first lane or, if `shared`, for all at once, which then split the walks
  /// that it makes at `depth`.
  void run(bool shared, const std::function<void(std::size_t lane, RefinementOperator&)>& round,
           std::size_t depth = 2);

 private:
  const Grammar& grammar_;
  base::Runtime runtime_;
  std::unique_ptr<task::Scorer> scorer_;
  std::vector<std::unique_ptr<RefinementOperator>> refiners_;
};

}  // namespace surmise::space
