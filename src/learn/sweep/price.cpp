#include "learn/sweep/price.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <vector>

#include "learn/sweep/rule_set.hpp"
#include "learn/sweep/tabulate.hpp"

namespace surmise::learn::sweep {
namespace {

struct Trial {
  double price = 1;
  Bitset wrong;  ///< the rows that were wrong when they were held out
  std::size_t errors = 0;
  bool has_rules = false;
  Work work = 0;
};

/// The rows are in the order of their classes, so dealing them out gives each fold its share of each. Of a
/// large table only the first folds are held out.
std::vector<Bitset> held_out_rows(const Dataset& data, const SweepTuning& tuning) {
  const std::size_t enough = (tuning.validated_rows * tuning.folds + data.rows() - 1) / data.rows();
  std::vector<Bitset> folds(std::min({tuning.folds, enough, data.rows()}), Bitset(data.words()));
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (row % tuning.folds < folds.size()) base::set_bit(folds[row % tuning.folds], row);
  }
  return folds;
}

Trial try_price(const Dataset& data, const std::vector<Bitset>& folds, double price,
                const SweepTuning& tuning, const base::Runtime& runtime) {
  std::vector<Trial> parts(folds.size());
  runtime.workers.for_each(folds.size(), [&](std::size_t fold) {
    Bitset training = full_bitset(data.rows());
    for (std::size_t i = 0; i < training.size(); ++i) training[i] &= ~folds[fold][i];
    RuleSet rules(data, std::move(training), price, tuning, runtime.budget);
    rules.start(tuning.start_work / std::ssize(folds));
    rules.centre_thresholds();
    parts[fold] = {.wrong = rules.wrong_rows(), .has_rules = !rules.clauses().empty(), .work = rules.work()};
    base::and_into(parts[fold].wrong, folds[fold]);
  });
  Trial trial{price, Bitset(data.words())};
  for (const Trial& part : parts) {
    for (std::size_t i = 0; i < trial.wrong.size(); ++i) trial.wrong[i] |= part.wrong[i];
    trial.has_rules = trial.has_rules || part.has_rules;
    trial.work += part.work;
  }
  trial.errors = base::count(trial.wrong);
  return trial;
}

/// If two prices are equally good, the difference in their errors has the variance of the number of rows on
/// which they disagree.
bool is_within_chance(const Trial& trial, const Trial& best, double standard_errors) {
  Bitset both = trial.wrong;
  base::and_into(both, best.wrong);
  const auto disagreements = static_cast<double>(trial.errors + best.errors - 2 * base::count(both));
  return static_cast<double>(trial.errors - best.errors) <= standard_errors * std::sqrt(disagreements);
}

}  // namespace

PriceChoice choose_price(const task::Task& task, const SweepTuning& tuning, const base::Runtime& runtime) {
  PriceChoice choice{tuning.least_price};
  const double highest = std::sqrt(static_cast<double>(task.examples.size())) * tuning.highest_price;
  while (2 * choice.price <= highest) choice.price *= 2;
  std::vector<Trial> trials;
  const auto best = [&] { return std::ranges::min_element(trials, {}, &Trial::errors); };
  try {
    const std::optional<Dataset> data = tabulate(task, tuning, runtime);
    if (!data) return choice;
    const std::vector<Bitset> folds = held_out_rows(*data, tuning);
    Work work = 0;
    std::size_t failures = 0;
    for (double price = choice.price; price >= tuning.least_price && work < tuning.price_work; price /= 2) {
      trials.push_back(try_price(*data, folds, price, tuning, runtime));
      work += trials.back().work;
      const bool is_worse = trials.back().has_rules && trials.back().errors > best()->errors;
      failures = is_worse ? failures + 1 : 0;
      if (is_worse && !is_within_chance(trials.back(), *best(), tuning.clear_standard_errors)) break;
      if (failures == tuning.price_patience || trials.back().errors == 0) break;
    }
  } catch (const base::Interrupted&) {
    choice.was_cut_short = true;
  } catch (const std::bad_alloc&) {
    choice.was_cut_short = true;
  }
  for (const Trial& trial : trials) {
    choice.price = trial.price;
    if (is_within_chance(trial, *best(), tuning.standard_errors)) break;
  }
  return choice;
}

}  // namespace surmise::learn::sweep
