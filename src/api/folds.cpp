#include "api/folds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "api/call.hpp"
#include "api/results.hpp"
#include "api/tables.hpp"
#include "evaluate/evaluator.hpp"
#include "learn/driver/learn.hpp"

namespace surmise::api {
namespace {

/// The examples that orderings compare are in every fold. The others and the orderings are dealt out.
class Dealer {
 public:
  explicit Dealer(const task::Task& whole) : whole_(whole), is_ordered_(whole.examples.size()) {
    for (const task::Ordering& ordering : whole.orderings)
      is_ordered_[ordering.left] = is_ordered_[ordering.right] = true;
  }

  std::size_t count() const {
    return static_cast<std::size_t>(std::ranges::count(is_ordered_, false)) + whole_.orderings.size();
  }

  /// Gives `task` those of one fold, or all the others. Returns how many of its examples are there only for
  /// the orderings; they come first.
  std::size_t deal(std::size_t fold, std::size_t folds, bool held_out, task::Task& task) const {
    task.examples.clear();
    task.orderings.clear();
    std::vector<std::size_t> places(whole_.examples.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      places[i] = task.examples.size();
      if (is_ordered_[i]) task.examples.push_back(whole_.examples[i]);
    }
    const std::size_t ordered = task.examples.size();
    std::size_t dealt = 0;
    const auto is_next_taken = [&] { return (dealt++ % folds == fold) == held_out; };
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (!is_ordered_[i] && is_next_taken()) task.examples.push_back(whole_.examples[i]);
    }
    for (task::Ordering ordering : whole_.orderings) {
      ordering.left = places[ordering.left];
      ordering.right = places[ordering.right];
      if (is_next_taken()) task.orderings.push_back(ordering);
    }
    return ordered;
  }

 private:
  const task::Task& whole_;
  std::vector<bool> is_ordered_;
};

Fold run_fold(const ReadTask& whole, const Dealer& dealer, std::size_t fold, const LearnOptions& options,
              const base::Runtime& runtime) {
  ReadTask task = whole;
  dealer.deal(fold, options.folds, false, task);
  const base::Budget share(runtime.budget, share_of_time(runtime.budget, options.folds - fold + 1));
  const base::Runtime within{share, runtime.workers, runtime.warnings};
  const std::optional<double> price = settle_price(task, within);
  const learn::driver::Result found =
      learn::driver::learn(task,
                           {.strategy = static_cast<learn::driver::Strategy>(options.strategy),
                            .first = options.first && !task.is_data,
                            .prove = options.prove,
                            .stop_early = options.stop_early},
                           within);
  const std::size_t ordered = dealer.deal(fold, options.folds, true, task);
  const evaluate::Assessment assessment =
      evaluate::Evaluator(task, runtime)
          .assess(evaluate::parse_hypothesis(task, found.hypothesis, runtime.budget));
  const std::size_t held_out = task.examples.size() - ordered + task.orderings.size();
  const auto wrong =
      std::ranges::count_if(assessment.uncovered, [&](std::size_t example) { return example >= ordered; });
  Fold result{.examples = held_out,
              .covered = held_out - static_cast<std::size_t>(wrong) - assessment.unmet.size(),
              .status = static_cast<Status>(found.status),
              .hypothesis = to_rules(found.hypothesis),
              .price = price};
  if (found.limit) result.limit = static_cast<Limit>(*found.limit);
  return result;
}

}  // namespace

std::vector<Fold> cross_validate(const ReadTask& task, const LearnOptions& options,
                                 const base::Runtime& runtime) {
  if (task.format == formats::Format::xhail)
    throw base::InputError(
        {}, "the examples of an XHAIL task share one answer set, so they cannot be split into folds");
  const Dealer dealer(task);
  if (options.folds < 2 || options.folds > dealer.count()) {
    throw base::InputError(
        {}, fmt::format("there must be at least 2 folds, and no more than the task has examples, which is {}",
                        dealer.count()));
  }
  std::vector<Fold> folds;
  try {
    while (folds.size() < options.folds)
      folds.push_back(run_fold(task, dealer, folds.size(), options, runtime));
    return folds;
  } catch (const base::Interrupted&) {
    // The folds so far are kept, and the search that follows reports the limit.
  } catch (const std::bad_alloc&) {
    // The same holds when it is the system that refuses memory.
  }
  runtime.warnings.add({}, fmt::format("a limit ended the cross-validation after {} of {} folds",
                                       folds.size(), options.folds));
  return folds;
}

}  // namespace surmise::api
