#include "learn/sweep/scanner.hpp"

#include <algorithm>

namespace surmise::learn::sweep {

Scanner::Scanner(const Dataset& data, const base::Budget& budget)
    : data_(data), ticker_(budget), alive_(data.levels.size()), is_tested_(data.levels.size()) {
  for (const Level& level : data.levels) {
    everything_.push_back(full_bitset(level.size));
    reaches_.emplace_back(level.blocks() * base::lane_count);
  }
}

void Scanner::spend(std::size_t operations) {
  operations_ += static_cast<Work>(operations);
  ticker_.tick(static_cast<Work>(operations) / operations_per_work + 1);
}

const Bitset& Scanner::cover(const Body& body) {
  alive_ = everything_;
  is_tested_.assign(is_tested_.size(), false);
  for (const auto& [index, step] : body) {
    const Test& test = data_.tests[index];
    spend(data_.narrow(test, step, alive_[test.level]));
    is_tested_[test.level] = true;
  }
  for (std::size_t index = alive_.size(); --index > 0;) {
    if (!is_tested_[index]) continue;
    const Level& level = data_.levels[index];
    scratch_.assign(alive_[level.parent].size(), 0);
    base::for_each_bit(alive_[index], [&](std::size_t row) { base::set_bit(scratch_, level.parents[row]); });
    base::and_into(alive_[level.parent], scratch_);
    is_tested_[level.parent] = true;
    spend(level.size);
  }
  return alive_.front();
}

Reach Scanner::focus(const Body& body, const Stakes& stakes) {
  cover(body);
  alive_stakes_ = stakes;
  base::and_into(alive_stakes_.wanted, alive_.front());
  base::and_into(alive_stakes_.unwanted, alive_.front());
  for (std::size_t i = 0; i < data_.words(); ++i)
    alive_.front()[i] = alive_stakes_.wanted[i] | alive_stakes_.unwanted[i];
  for (std::size_t index = 1; index < alive_.size(); ++index) {
    const Level& level = data_.levels[index];
    base::for_each_bit(alive_[index], [&](std::size_t row) {
      if (!base::test_bit(alive_[level.parent], level.parents[row])) base::clear_bit(alive_[index], row);
    });
    spend(level.size);
  }
  spend(2 * data_.words() + 100);
  return {data_.weight_of(alive_stakes_.wanted), data_.weight_of(alive_stakes_.unwanted)};
}

void Scanner::count_rungs() {
  for (std::uint32_t index = 0; index < data_.levels.size(); ++index) count_level(index);
}

/// Leaves in each lane one bit for each owner that has a row there: that of its last row. Ones are added to
/// all the other rows of an owner, so that any bit among them carries into the last.
void Scanner::mark_owners(const Level& level, const Bitset& alive) {
  by_owner_.resize(level.lanes.size());
  for (std::size_t start = 0; start < level.lanes.size(); start += alive.size()) {
    base::Lanes carries{};
    for (std::size_t i = 0; i < alive.size(); ++i) {
      const std::uint64_t others = ~level.ends[i];
      const std::uint64_t living = alive[i];
      base::Lanes word = level.lanes[start + i];
      for (std::size_t lane = 0; lane < base::lane_count; ++lane) {
        const std::uint64_t rows = word[lane] & living;
        const std::uint64_t sum = (rows & others) + others + carries[lane];
        carries[lane] = (others & (rows | ~sum)) >> 63;
        word[lane] = sum | rows;
      }
      by_owner_[start + i] = word;
    }
  }
  spend(level.lanes.size() * base::lane_count / 2);
}

void Scanner::fill_mask(const Level& level, const Bitset& stakes, const Bitset& plane) {
  mask_.clear();
  for (std::size_t i = 0; i < stakes.size(); ++i) {
    const std::uint64_t bits = stakes[i] & plane[i];
    if (level.parent == none) {
      if (bits != 0) mask_.push_back({i, bits});
      continue;
    }
    base::for_each_bit({&bits, 1}, [&](std::size_t bit) {
      const RowNumber last = level.last_rows[i * 64 + bit];
      if (last == none) return;
      if (mask_.empty() || mask_.back().place != last / 64) mask_.push_back({last / 64, 0});
      mask_.back().bits |= std::uint64_t{1} << (last % 64);
    });
  }
  spend(level.parent == none ? stakes.size() : data_.rows());
}

void Scanner::count_level(std::uint32_t index) {
  const Level& level = data_.levels[index];
  if (index != 0) mark_owners(level, alive_[index]);
  const std::span<const base::Lanes> lanes = index == 0 ? level.lanes : by_owner_;
  std::vector<Reach>& reaches = reaches_[index];
  std::ranges::fill(reaches, Reach{});
  for (const auto& [stakes, sum] : {std::pair(&alive_stakes_.wanted, &Reach::wanted),
                                    std::pair(&alive_stakes_.unwanted, &Reach::unwanted)}) {
    for (const Plane& plane : data_.planes) {
      fill_mask(level, *stakes, plane.rows);
      for (std::size_t block = 0; block < level.blocks() && !mask_.empty(); ++block) {
        const base::Lanes counts =
            base::count_lanes(lanes.subspan(block * level.words(), level.words()), mask_);
        for (std::size_t lane = 0; lane < base::lane_count; ++lane) {
          reaches[block * base::lane_count + lane].*sum +=
              plane.weight * static_cast<std::int32_t>(counts[lane]);
        }
      }
      spend(level.blocks() * (mask_.size() + base::lane_count));
    }
  }
}

/// Goes from the rung before this one up to this one.
void Scanner::sweep(const Test& test, std::size_t rung) {
  const Step first = rung == 0 ? 0 : test.rungs[rung - 1] + 1;
  const Step end = test.rungs[rung];
  Reach reach = rung == 0 ? Reach{} : rungs(test)[rung - 1];
  if (first == end || reach == rungs(test)[rung]) return;
  const Level& level = data_.levels[test.level];
  const Bitset& alive = alive_[test.level];
  const bool has_owners = test.level != 0;
  if (has_owners) {
    Bitset passed = alive;
    scratch_.assign(data_.words(), 0);
    if (rung != 0) {
      spend(data_.narrow(test, first - 1, passed) + level.size / 2);
      base::for_each_bit(passed, [&](std::size_t row) { base::set_bit(scratch_, level.owners[row]); });
    }
  }
  const std::size_t before = swept_.size();
  const std::span<const RowNumber> rows = test.rows_between(first, end);
  for (const RowNumber row : rows) {
    if (!base::test_bit(alive, row)) continue;
    const RowNumber owner = has_owners ? level.owners[row] : row;
    if (has_owners && base::test_bit(scratch_, owner)) continue;
    if (has_owners) base::set_bit(scratch_, owner);
    (base::test_bit(alive_stakes_.wanted, owner) ? reach.wanted : reach.unwanted) += data_.weights[owner];
    if (swept_.size() > before && swept_.back().first == test.first_steps[row]) swept_.pop_back();
    swept_.emplace_back(test.first_steps[row], reach);
  }
  spend(2 * rows.size() + 4 * (swept_.size() - before));
}

const std::vector<std::pair<Step, Reach>>& Scanner::sweep_around(const Test& test, std::size_t rung) {
  swept_.clear();
  sweep(test, rung);
  if (rung + 1 < test.rungs.size()) sweep(test, rung + 1);
  return swept_;
}

bool Scanner::has_stake(const Test& test, Step step) const {
  return std::ranges::any_of(test.rows_between(step, step + 1),
                             [&](RowNumber row) { return base::test_bit(alive_[test.level], row); });
}

Step Scanner::middle_step(const Test& test, Step step) const {
  if (test.constants.empty()) return step;
  Step first = step;
  Step last = step;
  while (first > 0 && !has_stake(test, first)) --first;
  while (last + 1 < test.constants.size() && !has_stake(test, last + 1)) ++last;
  return (first + last) / 2;
}

}  // namespace surmise::learn::sweep
