// `set_cover` solves a problem whose goals only ask for points, by branch and bound with a Lagrangian bound
// (Beasley, 1990). A goal's penalty is one more column, which covers the rows of that goal alone, so a cover
// costs what its selection scores. A node branches on which column covers its scarcest row.
//
// `reduced_cost_fixing`: taking a column of positive reduced cost raises the Lagrangian bound by that much,
// and so does leaving out one of negative reduced cost. If the raised bound reaches the best cover, the
// column is left out, or taken, for the whole subtree.
//
// The root's subtrees run in parallel, in batches that share nothing, so the result does not depend on
// threads or timing.
#include <algorithm>
#include <atomic>
#include <limits>

#include "learn/select/instance.hpp"
#include "learn/select/lagrangian.hpp"
#include "learn/select/subproblem.hpp"

namespace surmise::learn::select {
namespace {

/// Its `i`th child takes `branches[i]` and leaves out those before it.
struct Node {
  Subproblem problem;
  Bound bound;
  std::vector<std::uint32_t> branches;
  std::size_t next = 0;
};

class Search {
 public:
  Search(std::int64_t upper, std::int64_t effort, const Control& control, const base::Budget& budget)
      : control_(&control), upper_(upper), effort_(effort), ticker_(budget) {}

  const std::optional<Cover>& best() const { return best_; }
  std::int64_t nodes() const { return nodes_; }

  /// Bounds and narrows a problem until it has to branch. Nothing if it is solved before that.
  std::optional<Node> examine(std::optional<Subproblem> problem, bool is_root) {
    const Tuning& tuning = control_->tuning();
    ++nodes_;
    for (; problem; problem = fix_columns(*problem)) {
      if (problem->row_count == 0) {
        offer(problem->taken);
        break;
      }
      if (is_root && !best_) offer(problem->cover_greedily(ticker_));
      bound_ =
          raise_bound(*problem, upper_, is_root ? tuning.root_steps : tuning.node_steps, tuning, ticker_);
      if (reaches(bound_.value, upper_)) break;
      if (is_root || nodes_ % tuning.greedy_period == 1) offer(problem->cover_greedily(ticker_));
      if (reaches(bound_.value, upper_)) break;
      if (std::vector<std::uint32_t> branches = choose_branches(*problem); !branches.empty()) {
        return Node{std::move(*problem), std::move(bound_), std::move(branches)};
      }
    }
    return std::nullopt;
  }

  /// Searches one child of `root` to the end. Returns false if the effort runs out first.
  bool explore(const Node& root, std::size_t branch) {
    std::vector<Node> path;
    const auto enter = [&](std::optional<Subproblem> problem) {
      if (!problem) return;
      if (std::optional<Node> node = examine(std::move(problem), false)) path.push_back(std::move(*node));
    };
    enter(child(root, branch));
    while (!path.empty()) {
      Node& node = path.back();
      if (node.next == node.branches.size()) {
        path.pop_back();
      } else if (nodes_ >= effort_) {
        return false;
      } else {
        enter(child(node, node.next++));
      }
    }
    return true;
  }

 private:
  void offer(std::optional<Cover> cover) {
    if (!cover || cover->cost >= upper_) return;
    upper_ = cover->cost;
    best_ = std::move(cover);
  }

  /// The columns that can be taken without lifting `value` to the best cover.
  std::vector<bool> affordable(const Bound& bound, double value) const {
    std::vector<bool> allowed(bound.reduced_costs.size(), true);
    if (!control_->use(Technique::reduced_cost_fixing)) return allowed;
    for (std::size_t i = 0; i < allowed.size(); ++i)
      allowed[i] = !reaches(value + bound.reduced_costs[i], upper_);
    return allowed;
  }

  /// Returns the columns to branch on. Returns none if a column is forced or many of them can be left
  /// out: the problem is then narrowed by `allowed_` and `forced_` first.
  std::vector<std::uint32_t> choose_branches(const Subproblem& problem) {
    allowed_ = affordable(bound_, bound_.value);
    std::vector<std::uint32_t> coverers(problem.row_count);
    for (std::size_t i = 0; i < allowed_.size(); ++i) {
      if (!allowed_[i]) continue;
      for (const std::uint32_t row : problem.rows_of[i]) ++coverers[row];
    }
    const auto is_sole = [&](std::uint32_t row) { return coverers[row] == 1; };
    forced_.clear();
    for (std::uint32_t i = 0; i < allowed_.size(); ++i) {
      if (!allowed_[i]) continue;
      const bool is_needed = control_->is_on(Technique::reduced_cost_fixing) &&
                             reaches(bound_.value - bound_.reduced_costs[i], upper_);
      if (is_needed || std::ranges::any_of(problem.rows_of[i], is_sole)) {
        forced_.push_back(i);
      }
    }
    if (!forced_.empty() ||
        control_->tuning().refixing_part * std::ranges::count(allowed_, false) > std::ssize(allowed_))
      return {};

    // Among rows with equally few branches, the one with the greatest multiplier moves the bound most.
    const auto rank = [&](std::uint32_t row) { return std::pair(coverers[row], -problem.multipliers[row]); };
    std::uint32_t scarcest = 0;
    for (std::uint32_t row = 1; row < problem.row_count; ++row) {
      if (rank(row) < rank(scarcest)) scarcest = row;
    }
    std::vector<std::uint32_t> branches;
    for (std::uint32_t i = 0; i < allowed_.size(); ++i) {
      if (allowed_[i] && std::ranges::binary_search(problem.rows_of[i], scarcest)) branches.push_back(i);
    }
    std::ranges::stable_sort(branches, {}, [&](std::uint32_t i) { return bound_.reduced_costs[i]; });
    return branches;
  }

  std::optional<Subproblem> fix_columns(const Subproblem& problem) {
    return problem.narrow(forced_, allowed_, upper_, ticker_);
  }

  std::optional<Subproblem> child(const Node& node, std::size_t branch) {
    const std::span<const std::uint32_t> left_out = std::span(node.branches).first(branch);
    const std::vector<double>& reduced = node.bound.reduced_costs;
    ticker_.tick(std::ssize(left_out));
    double value = node.bound.value + std::max(0.0, reduced[node.branches[branch]]);
    for (const std::uint32_t column : left_out) value -= std::min(0.0, reduced[column]);
    if (reaches(value, upper_)) return std::nullopt;
    std::vector<bool> allowed = affordable(node.bound, value);
    for (const std::uint32_t column : left_out) allowed[column] = false;
    return node.problem.narrow({&node.branches[branch], 1}, allowed, upper_, ticker_);
  }

  const Control* control_;
  std::int64_t upper_;
  std::int64_t effort_;
  base::Ticker ticker_;
  std::optional<Cover> best_;
  std::int64_t nodes_ = 0;
  Bound bound_;
  std::vector<bool> allowed_;
  std::vector<std::uint32_t> forced_;
};

/// The rows are the points that goals ask for, each once for the hard goals or else for each soft one.
Subproblem as_cover(const Instance& instance) {
  const Circuit& circuit = instance.circuit;
  std::vector<bool> required(instance.point_count);
  for (const Goal& goal : instance.goals) {
    if (goal.penalty == 0) required[circuit.point(goal.gate)] = true;
  }
  Subproblem problem{.taken = {{}, instance.paid}, .room = {instance.max_cost, instance.max_counted}};
  std::vector<Point> points;
  std::vector<std::uint32_t> rows;
  for (const Goal& goal : instance.goals) {
    rows.clear();
    for (const Gate leaf : conjuncts(circuit, goal)) {
      if (goal.penalty != 0 && required[circuit.point(leaf)]) continue;
      rows.push_back(static_cast<std::uint32_t>(points.size()));
      points.push_back(circuit.point(leaf));
    }
    if (goal.penalty == 0 || rows.empty()) continue;
    problem.columns.push_back({UINT32_MAX, goal.penalty, {}});
    problem.rows_of.push_back(rows);
  }
  problem.row_count = points.size();
  const auto rows_of_point = base::IndexLists::group(instance.point_count, [&](auto add) {
    for (std::uint32_t row = 0; row < points.size(); ++row) add(points[row], row);
  });
  for (std::uint32_t i = 0; i < instance.candidates.size(); ++i) {
    const Candidate& candidate = instance.candidates[i];
    rows.clear();
    for (const Point point : candidate.derives) {
      rows.insert(rows.end(), rows_of_point[point].begin(), rows_of_point[point].end());
    }
    if (rows.empty()) continue;
    if (!std::ranges::is_sorted(rows)) std::ranges::sort(rows);
    const Load load = {instance.max_cost != unbounded ? candidate.cost : 0,
                       instance.max_counted != unbounded && candidate.counted ? 1 : 0};
    problem.columns.push_back({i, candidate.cost, load});
    problem.rows_of.push_back(rows);
  }
  return problem;
}

/// Each column spreads its cost evenly over its rows, and a row starts at the least share that it gets.
void set_first_multipliers(Subproblem& problem) {
  problem.multipliers.assign(problem.row_count, std::numeric_limits<double>::max());
  for (std::size_t i = 0; i < problem.columns.size(); ++i) {
    const auto share =
        static_cast<double>(problem.columns[i].cost) / static_cast<double>(problem.rows_of[i].size());
    for (const std::uint32_t row : problem.rows_of[i])
      problem.multipliers[row] = std::min(problem.multipliers[row], share);
  }
  problem.multipliers.resize(problem.row_count + problem.room.size(), 0);
}

/// No cover within the limits costs more, unless it has a needless column.
std::int64_t greatest_cover_cost(const Subproblem& problem) {
  std::int64_t penalties = 0;
  std::int64_t uncounted = 0;
  std::int64_t costliest_counted = 0;
  for (const CoverColumn& column : problem.columns) {
    if (column.load[1] != 0) {
      costliest_counted = std::max(costliest_counted, column.cost);
    } else {
      (column.id == UINT32_MAX ? penalties : uncounted) += column.cost;
    }
  }
  const std::int64_t counted = std::min(problem.room[1], static_cast<std::int64_t>(problem.row_count));
  return problem.taken.cost + penalties + std::min(problem.room[0], uncounted + counted * costliest_counted);
}

void report(const Search& search, const Instance& instance, BestSelection& best) {
  best.effort -= search.nodes();
  if (const std::optional<Cover>& cover = search.best()) {
    std::vector<std::uint32_t> chosen = cover->ids;
    std::erase(chosen, UINT32_MAX);
    best.offer(instance, chosen, score_of(instance, chosen));
  }
}

}  // namespace

bool is_cover(const Instance& instance) {
  const auto is_derived = [&](Gate gate) { return instance.circuit.kind(gate) == GateKind::derived; };
  return std::ranges::all_of(instance.goals, [&](const Goal& goal) {
    return std::ranges::all_of(conjuncts(instance.circuit, goal), is_derived);
  });
}

bool solve_cover(const Instance& instance, BestSelection& best, const base::Runtime& runtime) {
  Subproblem whole = as_cover(instance);
  set_first_multipliers(whole);
  const std::int64_t ceiling = greatest_cover_cost(whole) + 1;
  const auto upper = [&] { return std::min(best.upper(), ceiling); };
  base::Ticker ticker(runtime.budget);
  std::optional<Subproblem> problem =
      whole.narrow({}, std::vector(whole.columns.size(), true), upper(), ticker);
  whole = {};

  std::vector<Search> searches;
  const auto run_searches = [&](std::size_t count, const std::function<void(std::size_t)>& body) {
    searches.assign(count, Search(upper(), best.effort, *instance.control, runtime.budget));
    const auto report_all = [&] {
      for (const Search& search : searches) report(search, instance, best);
    };
    try {
      runtime.workers.together(count, body);
    } catch (const base::Interrupted&) {
      report_all();
      throw;
    }
    report_all();
  };
  std::optional<Node> root;
  run_searches(1, [&](std::size_t) { root = searches[0].examine(std::move(problem), true); });
  if (!root) return true;

  // Batches start small, since the first subtrees hold the best covers, and grow once subtrees are large.
  std::atomic<bool> complete = true;
  for (std::size_t first = 0, batch = 1; first < root->branches.size() && complete;) {
    if (best.effort <= 0) return reaches(root->bound.value, upper());
    const std::size_t count = std::min(batch, root->branches.size() - first);
    const std::int64_t effort = best.effort;
    run_searches(count, [&](std::size_t i) {
      if (!searches[i].explore(*root, first + i)) complete = false;
    });
    first += count;
    if (effort - best.effort > instance.control->tuning().least_parallel_nodes)
      batch = std::min(2 * batch, instance.control->tuning().largest_subtree_batch);
  }
  return complete;
}

}  // namespace surmise::learn::select
