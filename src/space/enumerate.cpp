#include "space/enumerate.hpp"

#include <algorithm>
#include <limits>

#include "space/walkers.hpp"

namespace surmise::space {
namespace {

constexpr Score endless = std::numeric_limits<Score>::max();

/// Takes every rule in a range of costs, and notes the least cost beyond it.
class Band {
 public:
  Band(const Walker& walker, Score from, Score below, std::function<void(Score)> take)
      : walker_(walker), from_(from), below_(below), take_(std::move(take)) {}

  Verdict screen(const Step& /*step*/, const Tally& tally, bool extensible) {
    if (tally.cost < below_ || (extensible && tally.extension < below_)) return Verdict::descend;
    pass_over(extensible ? std::min(tally.cost, tally.extension) : tally.cost);
    return tally.floor < below_ ? Verdict::skip : Verdict::drop;
  }

  Verdict visit(bool extensible) {
    const Draft& draft = walker_.draft();
    if (const std::optional<Score> cost = draft.finished_cost()) {
      if (*cost >= below_) {
        pass_over(*cost);
      } else if (*cost >= from_ && walker_.owns(draft.body().size())) {
        take_(*cost);
      }
    }
    if (!extensible) return Verdict::skip;
    if (draft.tally().extension < below_) return Verdict::descend;
    pass_over(draft.tally().extension);
    return Verdict::skip;
  }

  void leave() {}
  Score beyond() const { return beyond_; }

 private:
  void pass_over(Score cost) { beyond_ = std::min(beyond_, cost); }

  const Walker& walker_;
  Score from_;
  Score below_;
  std::function<void(Score)> take_;
  Score beyond_ = endless;
};

using Take = std::function<void(std::size_t lane, const Draft&, Score cost)>;

/// Returns the least cost that a rule at or above `below` may have.
Score walk_band(Walkers& walkers, Score from, Score below, bool shared, const Take& take) {
  std::vector<Score> beyond(walkers.lanes(), endless);
  walkers.run(shared, [&](std::size_t lane, Walker& walker) {
    Band band(walker, from, below, [&](Score cost) { take(lane, walker.draft(), cost); });
    for (const Head& head : walker.draft().grammar().heads()) walker.walk(head, band);
    beyond[lane] = band.beyond();
  });
  return std::ranges::min(beyond);
}

}  // namespace

std::optional<Score> enumerate(const task::Task& task, Score from, Score below, const base::Runtime& runtime,
                               const std::function<bool(const CostedRule&)>& visit) {
  const Grammar grammar(task, runtime.budget);
  Walkers walkers(grammar, runtime);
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
    std::vector<std::vector<CostedRule>> found(walkers.lanes());
    const Score beyond = walk_band(walkers, from, top, last_size > small_band,
                                   [&](std::size_t lane, const Draft& draft, Score cost) {
                                     found[lane].push_back({cost, draft.rule()});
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
  Walkers walkers(grammar, runtime);
  struct alignas(64) Count {
    std::uint64_t rules = 0;
  };
  std::vector<Count> counts(walkers.lanes());
  walk_band(walkers, 0, std::min<Score>(below, task.bias.rule_cost_limit), true,
            [&](std::size_t lane, const Draft&, Score) { ++counts[lane].rules; });
  std::uint64_t total = 0;
  for (const Count& count : counts) total += count.rules;
  return total;
}

}  // namespace surmise::space
