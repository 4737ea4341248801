// `local_search` finds good selections and proves nothing. A greedy start is improved by adding a candidate
// and dropping those that it makes needless; at a local optimum a few are thrown out and the rest mended. The
// value of every gate is kept up to date by counters, so a move costs only what it changes.
#include <algorithm>
#include <queue>
#include <random>

#include "learn/select/instance.hpp"

namespace surmise::learn::select {
namespace {

/// Any score is better than one more broken hard goal or limit.
struct Quality {
  std::int64_t broken = 0;
  std::int64_t score = 0;

  friend auto operator<=>(const Quality&, const Quality&) = default;
};

/// A selection and its score.
class State {
 public:
  State(const Instance& instance, const base::Budget& budget)
      : instance_(instance),
        ticker_(budget),
        is_chosen_(instance.candidates.size()),
        derivers_(instance.point_count),
        gates_(instance.circuit.size()) {
    const Circuit& circuit = instance.circuit;
    const std::vector<bool> values = circuit.evaluate(std::vector<bool>(instance.point_count));
    leaves_ = base::IndexLists::group(instance.point_count, [&](auto add) {
      for (std::uint32_t i = 0; i < circuit.size(); ++i) {
        const GateKind kind = circuit.kind(Gate{i});
        if (kind == GateKind::derived || kind == GateKind::underived) add(circuit.point(Gate{i}), i);
      }
    });
    users_ = base::IndexLists::group(circuit.size(), [&](auto add) {
      for (std::uint32_t i = 0; i < circuit.size(); ++i) {
        for (const Gate input : circuit.inputs(Gate{i})) add(static_cast<std::size_t>(input), i);
      }
    });
    for (std::uint32_t i = 0; i < circuit.size(); ++i) {
      const std::span<const Gate> inputs = circuit.inputs(Gate{i});
      const auto holding = std::ranges::count_if(inputs, [&](Gate in) { return values[std::size_t(in)]; });
      const std::int64_t needed = circuit.kind(Gate{i}) == GateKind::all ? std::ssize(inputs) : 1;
      gates_[i].surplus = inputs.empty() ? (values[i] ? 0 : -1) : holding - needed;
    }
    goals_.score = instance.paid;
    for (const Goal& goal : instance.goals) {
      const auto gate = static_cast<std::size_t>(goal.gate);
      gates_[gate].failure = {goal.penalty == 0 ? 1 : 0, goal.penalty};
      if (!values[gate]) charge(gates_[gate].failure, 1);
    }
  }

  Quality quality() const {
    const bool over = cost_ > instance_.max_cost || counted_ > instance_.max_counted;
    return {goals_.broken + (over ? std::ssize(gates_) : 0), goals_.score + cost_};
  }
  const std::vector<std::uint32_t>& chosen() const { return chosen_; }
  bool is_chosen(std::uint32_t candidate) const { return is_chosen_[candidate]; }
  std::int64_t work() const { return work_; }

  void flip(std::uint32_t index) {
    const Candidate& candidate = instance_.candidates[index];
    const int step = is_chosen_[index] ? -1 : 1;
    is_chosen_[index].flip();
    if (step > 0) {
      chosen_.push_back(index);
    } else {
      chosen_.erase(std::find(chosen_.rbegin(), chosen_.rend(), index).base() - 1);
    }
    cost_ += step * candidate.cost;
    counted_ += candidate.counted ? step : 0;
    for (const Point point : candidate.derives) {
      derivers_[point] += step;
      if (derivers_[point] != (step > 0 ? 1 : 0)) continue;
      for (const std::uint32_t leaf : leaves_[point]) shift(leaf, gates_[leaf].surplus < 0 ? 1 : -1);
    }
    work_ += 4 + std::ssize(candidate.derives);
    ticker_.tick(1 + std::ssize(candidate.derives));
  }

 private:
  struct GateState {
    std::int64_t surplus;  ///< of true inputs; the gate holds unless it is negative
    Quality failure;
  };

  void charge(Quality failure, int times) {
    goals_.broken += times * failure.broken;
    goals_.score += times * failure.score;
  }

  /// Gates are monotone, so all that change with a leaf change the same way.
  void shift(std::uint32_t leaf, int step) {
    gates_[leaf].surplus += step;
    for (std::uint32_t gate = leaf;; changed_.pop_back()) {
      charge(gates_[gate].failure, -step);
      for (const std::uint32_t user : users_[gate]) {
        if ((gates_[user].surplus += step) == (step > 0 ? 0 : -1)) changed_.push_back(user);
      }
      work_ += std::ssize(users_[gate]);
      if (changed_.empty()) return;
      gate = changed_.back();
    }
  }

  const Instance& instance_;
  base::Ticker ticker_;
  base::IndexLists leaves_;  ///< by point
  base::IndexLists users_;   ///< by gate
  std::vector<std::uint32_t> chosen_;
  std::vector<bool> is_chosen_;
  std::vector<std::int32_t> derivers_;  ///< by point
  std::vector<GateState> gates_;
  std::vector<std::uint32_t> changed_;
  Quality goals_;
  std::int64_t cost_ = 0;
  std::int64_t counted_ = 0;
  std::int64_t work_ = 0;
};

class LocalSearch {
 public:
  LocalSearch(const Instance& instance, BestSelection& best, std::int64_t passes, const base::Budget& budget)
      : instance_(instance),
        best_(best),
        state_(instance, budget),
        work_limit_(passes *
                    static_cast<std::int64_t>(instance.storage.item_count() + instance.circuit.size() +
                                              4 * instance.candidates.size())) {}

  void run() {
    for (std::uint32_t candidate = 0; candidate < instance_.candidates.size(); ++candidate) {
      if (std::ranges::binary_search(best_.hint, instance_.origins[candidate])) state_.flip(candidate);
    }
    grow();
    descend(0);
    std::vector<std::uint32_t> best = state_.chosen();
    Quality best_quality = state_.quality();
    while (state_.work() < work_limit_ && !best.empty()) {
      shake();
      // Exchanges are expensive, so they are tried in full only from a new best.
      descend(state_.quality() < best_quality
                  ? instance_.candidates.size()
                  : instance_.candidates.size() / instance_.control->tuning().exchange_sample);
      if (state_.quality() <= best_quality) {
        best = state_.chosen();
        best_quality = state_.quality();
      } else {
        while (!state_.chosen().empty()) state_.flip(state_.chosen().back());
        for (const std::uint32_t candidate : best) state_.flip(candidate);
      }
    }
  }

 private:
  /// What adding the candidate saves for each unit of its cost; not positive if it does no good.
  double yield(std::uint32_t candidate) {
    constexpr double hard_penalty = 1e6;  // only orders the greedy choices
    const Quality before = state_.quality();
    state_.flip(candidate);
    const Quality after = state_.quality();
    state_.flip(candidate);
    if (after >= before) return 0;
    return (hard_penalty * static_cast<double>(before.broken - after.broken) +
            static_cast<double>(before.score - after.score)) /
           static_cast<double>(instance_.candidates[candidate].cost + 1);
  }

  /// Greedy. Yields mostly fall as the selection grows, so only the leader's is worked out again.
  void grow(std::span<const std::uint32_t> barred = {}) {
    std::priority_queue<std::pair<double, std::uint32_t>> queue;
    for (std::uint32_t candidate = 0; candidate < instance_.candidates.size(); ++candidate) {
      if (state_.is_chosen(candidate) || std::ranges::count(barred, candidate) != 0) continue;
      if (const double value = yield(candidate); value > 0) queue.emplace(value, ~candidate);
    }
    while (!queue.empty()) {
      const std::uint32_t candidate = ~queue.top().second;
      queue.pop();
      const double value = yield(candidate);
      if (value <= 0) continue;
      if (queue.empty() || value >= queue.top().first) {
        state_.flip(candidate);
      } else {
        queue.emplace(value, ~candidate);
      }
    }
  }

  /// Drops those of `members` that do more harm than good, and lists them in `dropped_`.
  void prune(const std::vector<std::uint32_t>& members) {
    dropped_.clear();
    for (const std::uint32_t member : members) {
      const Quality with = state_.quality();
      state_.flip(member);
      if (state_.quality() < with) {
        dropped_.push_back(member);
      } else {
        state_.flip(member);
      }
    }
  }

  bool try_exchange(std::uint32_t candidate) {
    const Quality before = state_.quality();
    members_ = state_.chosen();
    state_.flip(candidate);
    prune(members_);
    if (state_.quality() < before) return true;
    state_.flip(candidate);
    for (const std::uint32_t member : dropped_) state_.flip(member);
    return false;
  }

  /// Ends after `patience` exchanges in a row have failed.
  void descend(std::size_t patience) {
    members_ = state_.chosen();
    prune(members_);
    const std::size_t count = instance_.candidates.size();
    for (std::size_t failures = 0; failures < patience && state_.work() < work_limit_; ++failures) {
      next_ = static_cast<std::uint32_t>((next_ + 1) % count);
      if (!state_.is_chosen(next_) && try_exchange(next_)) failures = 0;
    }
    if (state_.quality().broken == 0) best_.offer(instance_, state_.chosen(), state_.quality().score);
  }

  void shake() {
    std::vector<std::uint32_t> barred;
    for (auto count = 1 + random_() % instance_.control->tuning().most_shaken;
         count > 0 && !state_.chosen().empty(); --count) {
      barred.push_back(state_.chosen()[random_() % state_.chosen().size()]);
      state_.flip(barred.back());
    }
    grow(barred);
  }

  const Instance& instance_;
  BestSelection& best_;
  State state_;
  std::int64_t work_limit_;
  std::minstd_rand random_;
  std::uint32_t next_ = 0;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> dropped_;
};

}  // namespace

void search_locally(const Instance& instance, BestSelection& best, std::int64_t passes,
                    const base::Budget& budget) {
  if (instance.control->use(Technique::local_search)) LocalSearch(instance, best, passes, budget).run();
}

}  // namespace surmise::learn::select
