// Narrowing a set cover, and covering it greedily.
#include "learn/select/subproblem.hpp"

#include <algorithm>
#include <queue>

namespace surmise::learn::select {
namespace {

constexpr std::uint32_t covered = UINT32_MAX;

bool fits(const CoverColumn& column, const Load& room) {
  return column.load[0] <= room[0] && column.load[1] <= room[1];
}

void use_up(Load& room, const CoverColumn& column) {
  room = {room[0] - column.load[0], room[1] - column.load[1]};
}

void add(Cover& cover, const CoverColumn& column) {
  cover.ids.push_back(column.id);
  cover.cost += column.cost;
}

/// Lower is better. A column without an open row has none.
std::optional<double> greedy_rank(const Subproblem& problem, std::uint32_t column,
                                  const std::vector<std::uint32_t>& coverers) {
  auto cost = static_cast<double>(problem.columns[column].cost);
  double open = 0;
  for (const std::uint32_t row : problem.rows_of[column]) {
    if (coverers[row] != 0) continue;
    cost -= problem.multipliers[row];
    ++open;
  }
  if (open == 0) return std::nullopt;
  return cost > 0 ? cost / open : cost * open;
}

}  // namespace

std::optional<Subproblem> Subproblem::narrow(std::span<const std::uint32_t> take,
                                             const std::vector<bool>& allowed, std::int64_t upper,
                                             base::Ticker& ticker) const {
  Subproblem rest{.taken = taken, .room = room};
  std::vector<std::uint32_t> renamed(row_count);
  for (const std::uint32_t column : take) {
    if (!fits(columns[column], rest.room)) return std::nullopt;
    use_up(rest.room, columns[column]);
    add(rest.taken, columns[column]);
    for (const std::uint32_t row : rows_of[column]) renamed[row] = covered;
  }
  if (rest.taken.cost >= upper) return std::nullopt;
  for (std::size_t row = 0; row < multipliers.size(); ++row) {
    if (row < row_count && renamed[row] == covered) continue;
    if (row < row_count) renamed[row] = static_cast<std::uint32_t>(rest.row_count++);
    rest.multipliers.push_back(multipliers[row]);
  }

  std::int64_t cheapest = upper;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (allowed[i]) cheapest = std::min(cheapest, columns[i].cost);
  }
  const std::int64_t spare = upper - 1 - rest.taken.cost;
  std::vector<std::uint32_t> rows(row_count + 1);
  std::vector<std::uint8_t> coverable(rest.row_count);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!allowed[i] || columns[i].cost > spare || !fits(columns[i], rest.room)) continue;
    // If no other column could be afforded beside this one, it has to cover every row by itself.
    const std::size_t needed = spare - columns[i].cost < cheapest ? rest.row_count : 1;
    if (rows_of[i].size() < needed) continue;
    ticker.tick(std::ssize(rows_of[i]));
    std::size_t size = 0;
    for (const std::uint32_t row : rows_of[i]) {
      rows[size] = renamed[row];
      size += renamed[row] != covered ? 1 : 0;
    }
    if (size == 0 || size < needed) continue;
    rest.columns.push_back(columns[i]);
    rest.rows_of.push_back({rows.data(), size});
    for (std::size_t at = 0; at < size; ++at) coverable[rows[at]] = 1;
  }
  if (std::ranges::count(coverable, 0) != 0) return std::nullopt;
  return rest;
}

std::optional<Cover> Subproblem::cover_greedily(base::Ticker& ticker) const {
  // Ranks only rise as rows are covered, so only the leader's needs to be worked out again.
  using Entry = std::pair<double, std::uint32_t>;
  std::vector<std::uint32_t> coverers(row_count);
  std::vector<Entry> entries;
  entries.reserve(columns.size());
  for (std::uint32_t i = 0; i < columns.size(); ++i) {
    entries.emplace_back(greedy_rank(*this, i, coverers).value_or(0), i);
  }
  std::priority_queue queue(std::greater<>(), std::move(entries));
  std::vector<std::uint32_t> picked;
  Load left = room;
  for (std::size_t open = row_count; open > 0;) {
    if (queue.empty()) return std::nullopt;
    const std::uint32_t column = queue.top().second;
    queue.pop();
    ticker.tick(std::ssize(rows_of[column]));
    const std::optional<double> rank = greedy_rank(*this, column, coverers);
    if (!rank || !fits(columns[column], left)) continue;
    if (!queue.empty() && *rank > queue.top().first) {
      queue.emplace(*rank, column);
      continue;
    }
    picked.push_back(column);
    use_up(left, columns[column]);
    for (const std::uint32_t row : rows_of[column]) open -= coverers[row]++ == 0 ? 1 : 0;
  }

  std::ranges::stable_sort(picked, std::greater(), [&](std::uint32_t i) { return columns[i].cost; });
  Cover cover = taken;
  for (const std::uint32_t column : picked) {
    if (std::ranges::any_of(rows_of[column], [&](std::uint32_t row) { return coverers[row] == 1; })) {
      add(cover, columns[column]);
    } else {
      for (const std::uint32_t row : rows_of[column]) --coverers[row];
    }
  }
  return cover;
}

}  // namespace surmise::learn::select
