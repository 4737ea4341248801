// Decides when waiting is useless, by counted work alone, and sets the end of the work accordingly. It
// changes no claim.
//
// With `Options::stop_early`, the search ends once its proof is out of reach and its best hypothesis has
// *stood*: the search has gone on for a good while, and for as long again as that hypothesis took to find.
// The forecast of the proof is a hopeful one, and where there is none, the search goes on. Each kind of
// search has its own:
//
//  - Column generation forecasts the last rounds of exact pricing and of the exhaustive proof.
//  - The conflict-driven search has no levels, so its bound is taken to rise at the rate that it has had.
//  - The other searches go through the hypotheses by rising score, so the work at each rise of the bound
//    tells.
//
// With `Options::first`, a hypothesis that pays penalties ends the search once it has stood for a much
// shorter while.
//
// The empty hypothesis may cover the hard examples, and pay for all others. It is no find, and ends no
// search.
#pragma once

#include <optional>

#include "learn/driver/learn.hpp"
#include "learn/forecast.hpp"

namespace surmise::learn::driver {

class Patience {
 public:
  Patience(const Options& options, const Control& control);

  /// For each better hypothesis that covers the hard examples. It may hear of one twice.
  void note_best(Score score, bool is_empty);
  /// For each higher bound.
  void note_bound(Score bound);

  // The last of these three calls says how the proof is forecast. At first that is by levels.

  void expect_levels() { expect(Course::levels); }
  /// The proof is out of reach if there is no news within so much more work.
  void hope_for(Work work);
  /// `progress` is how far the search has come toward the best score.
  void expect_steady_rise(Score progress);

  /// Unless a better hypothesis comes soon, the search ends, whatever the forecast.
  void give_last_chance();

  bool may_stop_early() const { return stops_early_ && !takes_first_; }

 private:
  enum class Course : std::uint8_t { levels, hoped_for, steady_rise };

  void expect(Course course);
  Work hopeless_from(Score best) const;
  void set_end() const;

  const Control& control_;
  const PatienceTuning& tuning_;
  bool takes_first_;
  bool stops_early_;
  std::optional<Score> best_;
  bool has_rules_ = false;
  Work found_at_ = 0;
  Course course_ = Course::levels;
  Forecast levels_{Forecast::Growth::lasts};  ///< the clock at each bound
  Work hoped_until_ = 0;
  Work last_chance_ = endless_work;  ///< the clock at which it ends
  Score bound_ = 0;
  Score progress_ = 0;
};

}  // namespace surmise::learn::driver
