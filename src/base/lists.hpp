// Many short lists in one array: a graph's edges, or a sparse matrix's rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace surmise::base {

template <class T>
class Lists {
 public:
  /// Makes `count` lists from the calls `add(list, item)` that `produce(add)` makes, in their order.
  /// `produce` runs twice, and must make the same calls both times.
  template <class Produce>
  static Lists group(std::size_t count, Produce produce) {
    Lists lists;
    std::vector<std::size_t>& starts = lists.starts_;
    starts.assign(count + 2, 0);
    produce([&](std::size_t list, const T& /*item*/) { ++starts[list + 2]; });
    for (std::size_t i = 2; i < starts.size(); ++i) starts[i] += starts[i - 1];
    lists.items_.resize(starts.back());
    produce([&](std::size_t list, const T& item) { lists.items_[starts[list + 1]++] = item; });
    starts.pop_back();
    return lists;
  }

  void reserve(std::size_t item_count) { items_.reserve(item_count); }
  void push_back(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(items_.size());
  }

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t item_count() const { return items_.size(); }
  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], starts_[list + 1] - starts_[list]};
  }

 private:
  std::vector<std::size_t> starts_ = {0};
  std::vector<T> items_;
};

using IndexLists = Lists<std::uint32_t>;

/// For each number below `count`, the lists that hold it, in rising order.
inline IndexLists transpose(const IndexLists& lists, std::size_t count) {
  return IndexLists::group(count, [&](auto add) {
    for (std::uint32_t list = 0; list < lists.size(); ++list) {
      for (const std::uint32_t item : lists[list]) add(item, list);
    }
  });
}

}  // namespace surmise::base
