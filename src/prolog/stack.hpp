// The stacks of the machine.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "base/budget.hpp"

namespace surmise::prolog {

/// A vector of plain values that grows within the budget and leaves new elements as they are. Its positions
/// fit in 32 bits. It never shrinks, so what was popped can be read until the next push.
template <class T>
class Stack {
 public:
  explicit Stack(const base::Budget& budget) : budget_(&budget) {}

  std::uint32_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() const { return items_.get(); }
  T& operator[](std::size_t position) const { return items_[position]; }
  T& back() const { return items_[size_ - 1]; }

  void resize(std::size_t size) {
    if (size > capacity_) [[unlikely]]
      grow(size);
    size_ = static_cast<std::uint32_t>(size);
  }
  /// Returns the position of the first new element.
  std::uint32_t extend(std::size_t count) {
    const std::uint32_t first = size_;
    resize(first + count);
    return first;
  }
  void push(T item) {
    const std::uint32_t position = extend(1);
    items_[position] = item;
  }
  T pop() { return items_[--size_]; }
  void truncate(std::uint32_t size) { size_ = size; }

 private:
  [[gnu::noinline]] void grow(std::size_t size) {
    constexpr std::size_t least = 64;
    if (size > UINT32_MAX / 2) throw base::Interrupted(base::Limit::memory);
    budget_->expect(size * sizeof(T));
    const std::size_t capacity = std::max({size, 2 * std::size_t{capacity_}, least});
    auto larger = std::make_unique_for_overwrite<T[]>(capacity);
    std::copy_n(items_.get(), capacity_, larger.get());
    items_ = std::move(larger);
    capacity_ = static_cast<std::uint32_t>(capacity);
  }

  std::unique_ptr<T[]> items_;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
  const base::Budget* budget_;
};

}  // namespace surmise::prolog
