#include "space/enumerate.hpp"

#include <algorithm>
#include <limits>

#include "space/parallel_walk.hpp"

namespace surmise::space {
namespace {

constexpr Score endless = std::numeric_limits<Score>::max();

/// Takes every rule in a range of costs, and notes the least cost beyond it.
class Band {
 public:
  Band(const RefinementOperator& refiner, Score from, Score below, std::function<void(Score)> take)
      : refiner_(refiner), from_(from), below_(below), take_(std::move(take)) {}

  Verdict screen(const Refinement& /*refinement*/, const Tally& tally, bool extensible) {
    if (tally.cost < below_ || (extensible && tally.extension < below_)) return Verdict::descend;
    pass_over(extensible ? std::min(tally.cost, tally.extension) : tally.cost);
    return tally.floor < below_ ? Verdict::skip : Verdict::drop;
  }

  Verdict visit(bool extensible) {
    const PartialRule& partial = refiner_.partial();
    if (const std::optional<Score> cost = partial.finished_cost()) {
      if (*cost >= below_) {
        pass_over(*cost);
      } else if (*cost >= from_ && refiner_.owns(partial.body().size())) {
        take_(*cost);
      }
    }
    if (!extensible) return Verdict::skip;
    if (partial.tally().extension < below_) return Verdict::descend;
    pass_over(partial.tally().extension);
    return Verdict::skip;
  }

  void leave() {}
  Score beyond() const { return beyond_; }

 private:
  void pass_over(Score cost) { beyond_ = std::min(beyond_, cost); }

  const RefinementOperator& refiner_;
  Score from_;
  Score below_;
  std::function<void(Score)> take_;
  Score beyond_ = endless;
};

using Take = std::function<void(std::size_t lane, const PartialRule&, Score cost)>;

/// Returns the least cost that a rule at or above `below` may have.
Score walk_band(ParallelWalk& walk, Score from, Score below, bool shared, const Take& take) {
  std::vector<Score> beyond(walk.lanes(), endless);
  walk.run(shared, [&](std::size_t lane, RefinementOperator& refiner) {
    Band band(refiner, from, below, [&](Score cost) { take(lane, refiner.partial(), cost); });
    for (const Head& head : refiner.partial().grammar().heads()) refiner.walk(head, band);
    beyond[lane] = band.beyond();
  });
  return std::ranges::min(beyond);
}

}  // namespace

std::optional<Score> enumerate(const task::Task& task, Score from, Score below, const base::Runtime& runtime,
                               const std::function<bool(const CostedRule&)>& visit) {
  const Grammar grammar(task, runtime.budget);
  ParallelWalk walk(grammar, runtime);
  const Score end = task.bias.rule_cost_limit;
  below = std::min(below, end);
  base::Ticker ticker(runtime.budget);
  // Rules come by rising cost, so they are held a band at a time. Bands widen while they are small,
  // and when a scoring program gives no bound to prune by, one band serves for all.
  constexpr std::size_t small_band = 2000;
  constexpr std::size_t large_band = 200000;
  Score width = task.bias.cost_model == task::CostModel::program ? endless : 4;
  std::size_t last_size = 0;
  while (from < below) {
    const Score top = below - from > width ? from + width : below;
    std::vector<std::vector<CostedRule>> found(walk.lanes());
    const Score beyond = walk_band(walk, from, top, last_size > small_band,
                                   [&](std::size_t lane, const PartialRule& partial, Score cost) {
                                     found[lane].push_back({cost, partial.rule()});
                                   });
    std::vector<const CostedRule*> rules;
    for (const std::vector<CostedRule>& part : found) {
      for (const CostedRule& rule : part) rules.push_back(&rule);
    }
    // Neighbours in the walk are alike and close in memory, which merging makes use of.
    std::ranges::stable_sort(rules, [&](const CostedRule* left, const CostedRule* right) {
      ticker.tick();
      return *left < *right;
    });
    for (const CostedRule* rule : rules) {
      ticker.tick();
      if (!visit(*rule)) return rule->cost;
    }
    last_size = rules.size();
    if (last_size > large_band) width = std::max<Score>(1, width / 2);
    from = beyond;
  }
  return from < end ? std::optional(from) : std::nullopt;
}

std::uint64_t count(const task::Task& task, Score below, const base::Runtime& runtime) {
  const Grammar grammar(task, runtime.budget);
  ParallelWalk walk(grammar, runtime);
  struct alignas(64) Count {
    std::uint64_t rules = 0;
  };
  std::vector<Count> counts(walk.lanes());
  walk_band(walk, 0, std::min<Score>(below, task.bias.rule_cost_limit), true,
            [&](std::size_t lane, const PartialRule&, Score) { ++counts[lane].rules; });
  std::uint64_t total = 0;
  for (const Count& count : counts) total += count.rules;
  return total;
}

}  // namespace surmise::space
