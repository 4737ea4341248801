// The activity heap.
#include "solve/order.hpp"

namespace surmise::solve {

void Order::bump(Var var) {
  constexpr double ceiling = 1e150;
  if (increment_ > ceiling) {
    for (Entry& entry : entries_) entry.activity /= ceiling;
    increment_ /= ceiling;
    first_untouched_ = 1;  // some activities may have sunk to zero
  }
  entries_[var].activity += increment_;
  if (entries_[var].position != absent) sift_up(var, entries_[var].position);
}

Var Order::pop() {
  if (heap_.empty()) return first_untouched_++;
  const Var top = heap_.front();
  const Var last = heap_.back();
  heap_.pop_back();
  entries_[top].position = absent;
  if (!heap_.empty()) sift_down(last);
  return top;
}

void Order::insert(Var var) {
  heap_.push_back(var);
  sift_up(var, static_cast<std::uint32_t>(heap_.size() - 1));
}

void Order::place(Var var, std::uint32_t position) {
  heap_[position] = var;
  entries_[var].position = position;
}

void Order::sift_up(Var var, std::uint32_t position) {
  for (; position > 0 && before(var, heap_[(position - 1) / 2]); position = (position - 1) / 2) {
    place(heap_[(position - 1) / 2], position);
  }
  place(var, position);
}

void Order::sift_down(Var var) {
  std::uint32_t position = 0;
  for (std::uint32_t child = 1; child < heap_.size(); child = 2 * position + 1) {
    if (child + 1 < heap_.size() && before(heap_[child + 1], heap_[child])) ++child;
    if (!before(heap_[child], var)) break;
    place(heap_[child], position);
    position = child;
  }
  place(var, position);
}

}  // namespace surmise::solve
