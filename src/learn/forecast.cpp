// Draws a line through the logarithms of the work.
#include "learn/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace surmise::learn {

namespace {

/// Less work than this is mostly that of starting a level, and says nothing of growth.
constexpr Work least_telling_work = 4000;
/// A likely forecast is no more than so many times the last level, as growth seldom lasts that far.
constexpr double greatest_likely_factor = 64;
/// A hopeful forecast expects this part of the growth to last.
constexpr double lasting_part = 2.0 / 3;

}  // namespace

void Forecast::record(Score level, Work work) {
  while (!levels_.empty() && levels_.back().level >= level) levels_.pop_back();
  levels_.push_back({level, work + least_telling_work});
}

double Forecast::growth(std::size_t records) const {
  if (levels_.size() < records) return 0;
  const Level& first = levels_[levels_.size() - records];
  const Level& last = levels_.back();
  return std::max(0.0, std::log(static_cast<double>(last.work) / static_cast<double>(first.work)) /
                           static_cast<double>(last.level - first.level));
}

Work Forecast::grown_by(double exponent) const {
  const double work = static_cast<double>(levels_.back().work) * std::exp(exponent);
  return work < static_cast<double>(endless_work) ? static_cast<Work>(work) : endless_work;
}

Work Forecast::likely_work(Score level) const {
  if (levels_.empty()) return 0;
  return grown_by(std::min(growth(2) * static_cast<double>(level - levels_.back().level),
                           std::log(greatest_likely_factor)));
}

Work Forecast::hopeful_work(Score last) const {
  if (levels_.size() < 3) return 0;
  const auto ahead = static_cast<double>(std::max<Score>(last - levels_.back().level, 0));
  const double exponent = std::min(growth(2), growth(3)) * ahead * lasting_part;
  // The growth over both stretches is that at their middle, which lies half the first stretch before the
  // second's.
  const auto distance =
      static_cast<double>(levels_[levels_.size() - 2].level - levels_[levels_.size() - 3].level) / 2;
  const double fall = (growth(3) - growth(2)) / distance;
  if (kind_ == Growth::lasts || fall <= 0) return grown_by(exponent);
  return grown_by(std::min(exponent, growth(2) * growth(2) / (2 * fall)));
}

Work Forecast::hopeless_from(Score next, Score last, Work reach) const {
  if (levels_.empty() || next <= levels_.back().level || next >= last) return endless_work;
  for (Work work = levels_.back().work; work < reach / 2; work += work / 4) {
    Forecast longer = *this;
    longer.record(next, work);
    if (longer.hopeful_work(last) > reach) return work;
  }
  return endless_work;
}

std::optional<Score> Forecast::next_level() const {
  if (levels_.size() < 2) return std::nullopt;
  return 2 * levels_.back().level - levels_[levels_.size() - 2].level;
}

}  // namespace surmise::learn
