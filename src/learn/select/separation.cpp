// `separating_rows` bounds a selection in which both missing a point and deriving one can have a penalty.
// MaxSAT proves little there, as each of thousands of candidates might mend a few of the wrong labels.
//
// Take a point that a goal wants, and some points that other goals do not want. Every selection fails the
// first goal, or fails one of the others, or has a candidate that *separates* them: one that derives the
// first point and none of the others. That is a row of a set cover, whose columns are the candidates and the
// penalties. Every selection gives a cover of such rows that costs its score, so if no cover costs less than
// the best selection, no selection does. A wanted and an unwanted point that no candidate tells apart thus
// cost the smaller penalty.
//
// The argument holds for any set of rows, and they are chosen where they bound most: for each point that a
// selection gets wrong, with the points that are hardest to separate from it. If there is a cheaper cover,
// the points that it gets wrong without paying give further rows, as in implicit hitting set methods (Davies
// and Bacchus, 2011).
#include <algorithm>
#include <set>
#include <utility>

#include "learn/select/instance.hpp"

namespace surmise::learn::select {
namespace {

constexpr std::uint32_t no_goal = UINT32_MAX;

/// A wanted point, and then the unwanted ones.
using SeparatingRow = std::vector<Point>;

class Separation {
 public:
  Separation(const Instance& instance, const base::Runtime& runtime)
      : instance_(instance),
        tuning_(instance.control->tuning().separation),
        runtime_(runtime),
        ticker_(runtime.budget),
        wanted_by_(instance.point_count, no_goal),
        unwanted_by_(instance.point_count, no_goal) {}

  /// Whether every goal is a conjunction of leaves, and one with a penalty does not want a point.
  bool read_goals() {
    bool pays_for_deriving = false;
    for (std::uint32_t goal = 0; goal < instance_.goals.size(); ++goal) {
      for (const Gate leaf : conjuncts(instance_.circuit, instance_.goals[goal])) {
        const GateKind kind = instance_.circuit.kind(leaf);
        if (kind != GateKind::derived && kind != GateKind::underived) return false;
        std::uint32_t& known =
            (kind == GateKind::derived ? wanted_by_ : unwanted_by_)[instance_.circuit.point(leaf)];
        if (known == no_goal || penalty_of(known) < penalty_of(goal)) known = goal;
        pays_for_deriving =
            pays_for_deriving || (kind == GateKind::underived && penalty_of(goal) != unbounded);
      }
    }
    return pays_for_deriving;
  }

  bool run(BestSelection& best) {
    index_candidates();
    const std::vector<std::size_t>& start = best.best() ? best.best()->chosen : best.hint;
    std::vector<std::uint32_t> chosen;
    for (std::uint32_t i = 0; i < instance_.candidates.size(); ++i) {
      if (std::ranges::binary_search(start, instance_.origins[i])) chosen.push_back(i);
    }
    std::vector<bool> is_paid(instance_.goals.size());
    for (int round = 0; round < tuning_.rounds && add_rows(chosen, is_paid); ++round) {
      const SelectionOutcome outcome = cover_rows(best);
      if (!outcome.best) return outcome.proved;
      chosen.clear();
      is_paid.assign(is_paid.size(), false);
      for (const std::size_t column : outcome.best->chosen) {
        if (column < is_paid.size()) {
          is_paid[column] = true;
        } else {
          chosen.push_back(static_cast<std::uint32_t>(column - is_paid.size()));
        }
      }
      if (is_allowed(chosen)) best.offer(instance_, chosen, score_of(instance_, chosen));
      if (!outcome.proved) return false;
      if (instance_.paid + outcome.best->score >= best.upper()) return true;
    }
    return false;
  }

 private:
  std::int64_t penalty_of(std::uint32_t goal) const {
    return instance_.goals[goal].penalty == 0 ? unbounded : instance_.goals[goal].penalty;
  }
  std::span<const Point> points_of(std::uint32_t candidate) const {
    return instance_.candidates[candidate].derives;
  }

  /// A candidate's weight is how many wanted points it derives for its cost, as a cover would rather take
  /// those.
  void index_candidates() {
    derivers_ = base::transpose(instance_.storage, instance_.point_count);
    totals_.assign(instance_.point_count, 0);
    for (const Candidate& candidate : instance_.candidates) {
      const auto wanted =
          std::ranges::count_if(candidate.derives, [&](Point point) { return wanted_by_[point] != no_goal; });
      weights_.push_back(wanted * wanted / (candidate.cost + 1) + 1);
      for (const Point point : candidate.derives) totals_[point] += weights_.back();
    }
  }

  /// For each point, the weight of the candidates that derive it together with this one.
  std::vector<std::int64_t> closeness_to(Point point) {
    std::vector<std::int64_t> closeness(instance_.point_count);
    for (const std::uint32_t candidate : derivers_[point]) {
      ticker_.tick(std::ssize(points_of(candidate)));
      for (const Point other : points_of(candidate)) closeness[other] += weights_[candidate];
    }
    return closeness;
  }

  /// Pairs an unwanted point with the wanted ones that the chosen candidates derive only together with it.
  void add_pairs(Point unwanted, std::span<const std::uint32_t> chosen, const std::vector<bool>& is_paid) {
    std::vector<bool> is_separated(instance_.point_count);
    for (const std::uint32_t candidate : chosen) {
      if (std::ranges::binary_search(points_of(candidate), unwanted)) continue;
      for (const Point point : points_of(candidate)) is_separated[point] = true;
    }
    const std::vector<std::int64_t> closeness = closeness_to(unwanted);
    std::vector<std::pair<double, Point>> near;
    for (Point point = 0; point < closeness.size(); ++point) {
      if (closeness[point] != 0 && wanted_by_[point] != no_goal && !is_paid[wanted_by_[point]] &&
          !is_separated[point])
        near.emplace_back(-static_cast<double>(closeness[point]) / static_cast<double>(totals_[point]),
                          point);
    }
    const auto end =
        near.begin() + std::min(std::ssize(near), static_cast<std::ptrdiff_t>(tuning_.neighbours));
    std::partial_sort(near.begin(), end, near.end());
    for (auto each = near.begin(); each != end; ++each) rows_.insert({each->second, unwanted});
  }

  /// Gives a wanted point the unwanted ones that most of its candidates derive too. Each serves only one row,
  /// which then has its whole penalty.
  void add_companions(Point wanted, std::vector<bool>& is_taken) {
    std::vector<std::int64_t> closeness = closeness_to(wanted);
    std::vector<Point> near;
    for (Point point = 0; point < closeness.size(); ++point) {
      if (closeness[point] != 0 && unwanted_by_[point] != no_goal && !is_taken[point]) near.push_back(point);
    }
    const std::span<const std::uint32_t> derivers = derivers_[wanted];
    std::vector<std::uint32_t> separating(derivers.begin(), derivers.end());
    SeparatingRow row{wanted};
    while (row.size() <= tuning_.most_companions && !near.empty()) {
      const Point nearest =
          *std::ranges::max_element(near, {}, [&](Point point) { return closeness[point]; });
      if (closeness[nearest] == 0) break;
      row.push_back(nearest);
      is_taken[nearest] = true;
      std::erase_if(separating, [&](std::uint32_t candidate) {
        if (!std::ranges::binary_search(points_of(candidate), nearest)) return false;
        for (const Point point : points_of(candidate)) closeness[point] -= weights_[candidate];
        return true;
      });
    }
    rows_.insert(std::move(row));
  }

  /// Adds rows for the points that the chosen candidates get wrong without paying. Returns whether any is
  /// new.
  bool add_rows(std::span<const std::uint32_t> chosen, const std::vector<bool>& is_paid) {
    const std::size_t known = rows_.size();
    const bool is_first = known == 0;
    const std::vector<bool> is_derived = derived_by(instance_, chosen);
    std::vector<bool> is_taken(instance_.point_count);
    for (Point point = 0; point < is_taken.size(); ++point)
      is_taken[point] = is_derived[point] || (unwanted_by_[point] != no_goal && is_paid[unwanted_by_[point]]);
    std::vector<Point> plain;
    for (Point point = 0; point < is_derived.size(); ++point) {
      const auto is_unpaid = [&](std::uint32_t goal) { return goal != no_goal && !is_paid[goal]; };
      if (is_derived[point] && is_unpaid(unwanted_by_[point])) add_pairs(point, chosen, is_paid);
      if (!is_unpaid(wanted_by_[point])) continue;
      // The first selection is a good one, so what it misses is likely a wrong label, and what it derives
      // needs its rules. A cover misses points that are only hard to cover.
      if (is_first && !is_derived[point]) {
        add_companions(point, is_taken);
      } else if (is_first || !is_derived[point]) {
        plain.push_back(point);
      }
    }
    const std::size_t stride = plain.size() / tuning_.most_plain_rows + 1;
    for (std::size_t i = 0; i < plain.size(); i += stride) rows_.insert({plain[i]});
    return rows_.size() > known;
  }

  /// The columns of the cover are the goals, each at its penalty, and then the candidates.
  SelectionOutcome cover_rows(BestSelection& best) {
    const std::size_t goals = instance_.goals.size();
    const auto rows_of_column = base::IndexLists::group(goals + instance_.candidates.size(), [&](auto add) {
      std::vector<std::uint32_t> last_row(goals + instance_.candidates.size(), UINT32_MAX);
      std::uint32_t number = 0;
      const auto visit = [&](std::size_t column, bool meets) {
        if (std::exchange(last_row[column], number) != number && meets) add(column, number);
      };
      for (const SeparatingRow& row : rows_) {
        ticker_.tick(std::ssize(row) * std::ssize(derivers_[row.front()]));
        for (const Point unwanted : std::span(row).subspan(1)) {
          visit(unwanted_by_[unwanted], penalty_of(unwanted_by_[unwanted]) != unbounded);
          for (const std::uint32_t candidate : derivers_[unwanted]) visit(goals + candidate, false);
        }
        visit(wanted_by_[row.front()], penalty_of(wanted_by_[row.front()]) != unbounded);
        for (const std::uint32_t candidate : derivers_[row.front()]) visit(goals + candidate, true);
        ++number;
      }
    });
    Circuit circuit;
    std::vector<Goal> all_rows;
    for (Point row = 0; row < rows_.size(); ++row) all_rows.push_back({circuit.derived(row)});
    SelectionProblem cover{&circuit, rows_.size(), all_rows};
    for (std::size_t column = 0; column < rows_of_column.size(); ++column) {
      const std::int64_t cost =
          column < goals ? instance_.goals[column].penalty : instance_.candidates[column - goals].cost;
      cover.candidates.push_back({cost, rows_of_column[column]});
    }
    if (best.upper() != unbounded) cover.below = best.upper() - instance_.paid;
    cover.effort = best.effort / tuning_.effort_part;
    return best_selection(cover, *instance_.control, runtime_);
  }

  /// Whether the selection meets the hard goals and the limits, of which the cover knows little.
  bool is_allowed(std::span<const std::uint32_t> chosen) const {
    std::int64_t cost = 0;
    std::int64_t counted = 0;
    for (const std::uint32_t candidate : chosen) {
      cost += instance_.candidates[candidate].cost;
      counted += instance_.candidates[candidate].counted ? 1 : 0;
    }
    const std::vector<bool> values = instance_.circuit.evaluate(derived_by(instance_, chosen));
    return cost <= instance_.max_cost && counted <= instance_.max_counted &&
           std::ranges::all_of(instance_.goals, [&](const Goal& goal) {
             return goal.penalty != 0 || values[static_cast<std::size_t>(goal.gate)];
           });
  }

  const Instance& instance_;
  const SeparationTuning& tuning_;
  const base::Runtime& runtime_;
  base::Ticker ticker_;
  std::vector<std::uint32_t> wanted_by_;    ///< by point: the goal of the greatest penalty that wants it
  std::vector<std::uint32_t> unwanted_by_;  ///< and the one that does not want it
  base::IndexLists derivers_;               ///< by point
  std::vector<std::int64_t> weights_;       ///< by candidate
  std::vector<std::int64_t> totals_;        ///< by point: the weight of its candidates
  std::set<SeparatingRow> rows_;
};

}  // namespace

bool bound_by_separation(const Instance& instance, BestSelection& best, const base::Runtime& runtime) {
  Separation separation(instance, runtime);
  return separation.read_goals() && instance.control->use(Technique::separating_rows) && separation.run(best);
}

}  // namespace surmise::learn::select
