// Forecasts the work of a search that goes through *levels* of cost, from the levels behind it. The work of
// such a search grows exponentially, as each step of cost multiplies the rules or the hypotheses.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "learn/score.hpp"

namespace surmise::learn {

class Forecast {
 public:
  /// The rules of a bias may run out, or the values of the rows end their branches. Sets of rules only
  /// multiply.
  enum class Growth : std::uint8_t { may_end, lasts };

  explicit Forecast(Growth kind) : kind_(kind) {}

  /// Records the work that a level has taken. It replaces what is known of that level and of higher ones.
  void record(Score level, Work work);

  /// The level that should come after the last, by the distance between the last two.
  std::optional<Score> next_level() const;
  /// The work that a level will take if the growth goes on as it was last. It is 0 until a level is known.
  Work likely_work(Score level) const;
  /// The work that the `last` level will take if a third of the growth falls away. Growth that may end, and
  /// that has been falling, is taken to fall on until it does. The result is 0 until three levels are known.
  Work hopeful_work(Score last) const;
  /// The longer the `next` level takes, the steeper the growth that it shows. Returns the work of that level
  /// from which the hopeful work of the `last` exceeds `reach`, or `endless_work`.
  Work hopeless_from(Score next, Score last, Work reach) const;

 private:
  struct Level {
    Score level;
    Work work;
  };

  /// For each unit of cost, as a natural logarithm, over the last so many records.
  double growth(std::size_t records) const;
  Work grown_by(double exponent) const;

  Growth kind_;
  std::vector<Level> levels_;  ///< in rising order
};

}  // namespace surmise::learn
