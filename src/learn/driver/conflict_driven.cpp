// The copy of the task in which nothing is hard (see relaxation.hpp) has a search and an incumbent of its
// own, and passes on each hypothesis that improves there.
#include "learn/driver/conflict_driven.hpp"

#include <algorithm>

#include "learn/compile/compile.hpp"

#include "learn/driver/relaxation.hpp"

namespace surmise::learn::driver {

class ConflictDriven::RelaxedSearch {
 public:
  RelaxedSearch(const task::Task& task, Incumbent& listener, const Control& control,
                const base::Runtime& runtime)
      : task_(relaxed(task, compile::cost_step(task.bias), control.tuning(), ClosedExamples::as_wholes)),
        incumbent_(task_, {.on_better = [&](const Result& better) { listener.offer(better.hypothesis); }},
                   control, runtime),
        search_(task_, incumbent_, control, runtime) {
    incumbent_.offer({});
  }

  void catch_up(Work allowed) {
    while (search_.work() < allowed && !incumbent_.done()) search_.step();
  }

 private:
  task::Task task_;
  Incumbent incumbent_;
  conflict::ConflictSearch search_;
};

ConflictDriven::ConflictDriven(const task::Task& task, Incumbent& incumbent, const Control& control,
                               const base::Runtime& runtime)
    : task_(task),
      incumbent_(incumbent),
      control_(control),
      runtime_(runtime),
      search_(task, incumbent, control, runtime) {
  if (generate::SmallSearches::suit(task, control)) small_.emplace(task, incumbent, control, runtime);
}

ConflictDriven::~ConflictDriven() = default;

void ConflictDriven::catch_up(Work allowed) {
  if (incumbent_.done() || work_ >= allowed) return;
  const Control::Timer timer(control_, Phase::conflict_search);
  const Tuning& tuning = control_.tuning();
  const Incumbent::CompleteSearch claims(incumbent_);
  try {
    while (!incumbent_.done() && work_ < allowed) {
      search_.step();
      work_ += timer.charge(search_.work() - work_);
      incumbent_.patience().expect_steady_rise(std::max(search_.progress(), incumbent_.lower_bound()));
      if (small_ && !incumbent_.done() && work_ > tuning.generating_head_start && search_.prices_rules())
        timer.charge(small_->take_turn(work_ - std::exchange(shared_work_, work_), incumbent_.lower_bound()));
      if (work_ > tuning.doubt_labels_after)
        relax((work_ - tuning.doubt_labels_after) / tuning.relaxation_part);
    }
    // No cover exists, so the partial hypothesis is the answer. It gets half as much work as the search had.
    if (incumbent_.done()) relax(std::max(work_ / 2, tuning.doubt_labels_after / tuning.relaxation_part));
  } catch (const conflict::Disagreement& fault) {
    incumbent_.withdraw_bounds(fault.what());
  }
}

void ConflictDriven::relax(Work allowed) {
  if (incumbent_.best_score() || !control_.use(Technique::relaxation)) return relaxation_.reset();
  if (!relaxation_) relaxation_ = std::make_unique<RelaxedSearch>(task_, incumbent_, control_, runtime_);
  relaxation_->catch_up(allowed);
}

}  // namespace surmise::learn::driver
