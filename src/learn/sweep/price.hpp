// Chooses the price of a literal against a wrong row by cross-validation on the task's own examples.
//
// The prices are powers of two. They are tried from high to low, as rules get dearer to find, until they have
// stopped helping. The price taken is the highest whose errors are within chance of the fewest, which is the
// one-standard-error rule of CART (Breiman, Friedman, Olshen and Stone, 1984) with the rows paired.
#pragma once

#include "base/runtime.hpp"
#include "learn/tuning.hpp"
#include "task/task.hpp"

namespace surmise::learn::sweep {

struct PriceChoice {
  double price = 1;
  bool was_cut_short = false;  ///< by the budget, so that the price is the best of those tried until then
};

/// Each literal of the task must cost 1, and so must each wrong example.
PriceChoice choose_price(const task::Task& task, const SweepTuning& tuning, const base::Runtime& runtime);

}  // namespace surmise::learn::sweep
