// Chooses the seeds, and hands the columns to the master problem.
#include "learn/growth/search.hpp"

#include <algorithm>

namespace surmise::learn::growth {

Growth::Growth(master::MasterProblem& plain)
    : plain_(plain),
      problem_(plain.context().problem),
      tuning_(problem_.tuning().growth),
      width_(tuning_.first_width) {
  if (problem_.task.bias.cost_model == task::CostModel::program || problem_.has_false_symmetry) return;
  std::ranges::copy_if(problem_.useful_heads, std::back_inserter(heads_),
                       [&](const space::Head* head) { return !problem_.heads[head->form].observed; });
}

bool Growth::can_step() const {
  return !heads_.empty() && width_ <= tuning_.greatest_width && !plain_.proved() &&
         problem_.control.is_on(Technique::rule_growth);
}

Work Growth::step() {
  problem_.control.use(Technique::rule_growth);
  if (!tools_) tools_.emplace(problem_, plain_.context().runtime);
  if (!is_in_pass_) start_pass();
  if (beam_) {
    const Work work = beam_->step();
    if (beam_->has_ended()) end_beam();
    return work;
  }
  const bool goes_on =
      !open_.empty() && barren_seeds_ < tuning_.most_barren_seeds && spent_ < plain_.allowance();
  return goes_on ? start_beam() : end_pass();
}

void Growth::start_pass() {
  is_in_pass_ = true;
  spent_ = 0;
  barren_seeds_ = 0;
  has_gained_ = has_new_columns_ = false;
  const compile::Conditions& conditions = problem_.conditions;
  open_.clear();
  // Beside penalties, a hard row is worth as much as a long rule.
  const Score worth = conditions.soft ? tuning_.longest_body * problem_.cost_step : 1;
  for (const master::RowId row : plain_.restricted().unmet()) open_.push_back({conditions.rows[row], worth});
  if (!open_.empty()) return;
  for (const std::vector<compile::Point>& row : conditions.rows) open_.push_back({row, worth});
  std::ranges::copy_if(conditions.gains, std::back_inserter(open_),
                       [](const compile::WeightedRow& gain) { return gain.value != infinity; });
}

/// The wanted cases are empty if the head cannot meet the seed's row.
Sample Growth::sample_for(const space::Head& head, const compile::WeightedRow& seed) const {
  const compile::HeadPoints& points = problem_.heads[head.form];
  const std::vector<compile::Effect>& effects = problem_.conditions.effects;
  Sample sample;
  const auto want = [&](const compile::WeightedRow& row) {
    for (std::size_t i = 0; i < row.points.size(); ++i) {
      const compile::Point point = row.points[(i + seeds_) % row.points.size()];
      const std::optional<std::uint32_t> number = points.number_of(point);
      if (!number || effects[point].forbidden || !compile::is_instance(head, points.tuple(*number))) continue;
      sample.wanted.push_back({*number, static_cast<float>(row.value)});
      return;
    }
  };
  want(seed);
  if (sample.wanted.empty()) return sample;
  for (const compile::WeightedRow& row : open_) {
    if (&row != &seed) want(row);
  }
  const auto mean = static_cast<float>(weight_of(sample.wanted) / static_cast<double>(sample.wanted.size()));
  for (std::uint32_t number = 0; number < points.points.size(); ++number) {
    const Score harm = effects[points.points[number]].harm;
    if (harm != 0 && compile::is_instance(head, points.tuple(number)))
      sample.unwanted.push_back({number, harm == infinity ? mean : static_cast<float>(harm)});
  }
  return sample;
}

Work Growth::start_beam() {
  const compile::WeightedRow& seed = open_[master::scattered_index(0, 1, open_.size(), ++seeds_)];
  // Of the heads that can derive the seed, it takes the one that can derive most, and now and then the next.
  std::vector<std::pair<const space::Head*, Sample>> choices;
  Work work = std::ssize(heads_);
  for (const space::Head* head : heads_) {
    Sample sample = sample_for(*head, seed);
    work += std::ssize(sample.wanted) + std::ssize(sample.unwanted);
    if (!sample.wanted.empty()) choices.emplace_back(head, std::move(sample));
  }
  if (choices.empty()) {
    ++barren_seeds_;
    return work;
  }
  std::ranges::stable_sort(choices, {}, [](const auto& choice) {
    return std::pair(-weight_of(choice.second.wanted), choice.second.unwanted.size());
  });
  auto& [head, sample] = choices[barren_seeds_ % choices.size()];
  beam_.emplace(*tools_, Aim{.head = head, .width = width_, .most_cost = plain_.allowance(), .salt = seeds_},
                std::move(sample));
  return work;
}

void Growth::end_beam() {
  const std::vector<pricing::ColumnPtr>& found = beam_->columns();
  barren_seeds_ = found.empty() ? barren_seeds_ + 1 : 0;
  if (!found.empty()) {
    const std::size_t unmet = plain_.restricted().unmet().size();
    plain_.add(found);
    has_new_columns_ = has_new_columns_ || !plain_.is_settled();
    has_gained_ = has_gained_ || plain_.restricted().unmet().size() < unmet;
    spent_ += found.back()->cost;
    const auto is_derived = [&](compile::Point point) {
      return std::ranges::binary_search(found.back()->coverage.points, point);
    };
    std::erase_if(
        open_, [&](const compile::WeightedRow& row) { return std::ranges::any_of(row.points, is_derived); });
  }
  beam_.reset();
}

Work Growth::end_pass() {
  is_in_pass_ = false;
  const Score below = plain_.below();
  Work work = 0;
  if (has_new_columns_) plain_.select(problem_.tuning().quick_effort, work);
  if (!has_gained_ && plain_.below() == below) width_ *= 2;
  return work;
}

}  // namespace surmise::learn::growth
