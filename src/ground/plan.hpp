// The order in which the goals of a query are joined, and what each of them binds.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "ground/clause.hpp"
#include "ground/relation.hpp"

namespace surmise::ground {

struct Step {
  enum class Kind : std::uint8_t {
    search,      ///< the rows of a positive atom that match `patterns`
    lookup,      ///< an atom whose arguments are all known
    compare,     ///< a comparison whose sides are both known
    assign,      ///< matches `patterns[0]` with the value of `terms[side]`
    range,       ///< matches `patterns[0]` with each number in turn
    aggregate,   ///< a test; with a pattern, it matches that with each value of the aggregate
    novel_head,  ///< fails if the outputs are a fact already; it has no goal
  };

  Kind kind = Kind::search;
  std::uint8_t side = 0;
  std::uint32_t goal = 0;
  /// The step that is resumed when this one has no more matches, or -1.
  std::int32_t retreat = -1;
  std::vector<Expression> patterns;
  std::vector<Path> key_paths;  ///< where a search knows the terms beforehand,
  std::vector<Expression> key;  ///< and those terms
};

struct Plan {
  std::vector<Step> steps;
  /// The step that is resumed after a solution, or -1.
  std::int32_t retreat = -1;
};

/// All that the planner knows of a goal's data. It is coarse, so that few plans serve many contexts.
struct Estimate {
  std::uint8_t magnitude = 0;  ///< the number of bits in the number of rows
  bool open = false;           ///< it may add a literal to the ground rule
  friend auto operator<=>(const Estimate&, const Estimate&) = default;
};

/// The plans of one query. A plan depends on the estimates alone, and so not on which thread asked first.
class PlanCache {
 public:
  /// The query is safe. There is one estimate for each goal.
  const Plan& plan(const Query& query, const std::vector<Estimate>& estimates, const syntax::Symbols& symbols,
                   const base::Budget& budget);

 private:
  std::mutex mutex_;
  std::map<std::vector<Estimate>, Plan> plans_;
};

/// For each variable, whether some order of the goals binds it.
std::vector<bool> safe_variables(const Query& query, const syntax::Symbols& symbols,
                                 const base::Budget& budget);
/// The first variable that no order of the goals binds, if there is one.
std::optional<Variable> find_unsafe(const Query& query, const syntax::Symbols& symbols,
                                    const base::Budget& budget);

}  // namespace surmise::ground
