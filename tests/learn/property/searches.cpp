// The settings, and what a result claims.
#include "learn/property/searches.hpp"

namespace surmise::test {

using learn::Technique;

std::string Setting::to_string() const {
  std::string text = "off:";
  for (std::size_t i = 0; i < learn::technique_count; ++i) {
    if (!switches.is_on(static_cast<Technique>(i)))
      text.append(" ").append(name_of(static_cast<Technique>(i)));
  }
  return text;
}

Setting without(Technique technique, Setting setting) {
  setting.switches.turn_off(technique);
  return setting;
}

Setting without_heuristics(const Setting& setting) {
  return without(Technique::heuristic_pricing,
                 without(Technique::enumeration, without(Technique::rule_growth, setting)));
}

Setting plainest() {
  Setting setting;
  for (std::size_t i = 0; i < learn::technique_count; ++i)
    setting.switches.turn_off(static_cast<Technique>(i));
  return setting;
}

Setting without_hand_over() {
  Setting setting;
  setting.tuning.hand_over_small_after = setting.tuning.hand_over_stuck_after;
  return setting;
}

Setting random_setting(Dice& dice) {
  Setting setting;
  // A false pruning shows only where no other finds the answer first, so some runs have most of them off,
  // and some have the proofs without the heuristics.
  const int chance = dice.pick({5, 15, 15, 40, 70});
  for (std::size_t i = 0; i < learn::technique_count; ++i) {
    const auto technique = static_cast<Technique>(i);
    if (dice.percent(technique == Technique::column_generation ? 5 : chance))
      setting.switches.turn_off(technique);
  }
  if (dice.percent(25)) setting = without_heuristics(setting);
  learn::Tuning& tuning = setting.tuning;
  const auto lower = [&]<class Number>(Number& number, int most) {
    if (dice.percent(50)) number = static_cast<Number>(dice.between(most == 0 ? 0 : 1, most));
  };
  lower(tuning.least_points_to_merge, 0);
  lower(tuning.most_followed_forbidden, 0);
  lower(tuning.row_depth, 3);
  lower(tuning.most_cached_words, 40);
  lower(tuning.least_parallel_work, 0);
  lower(tuning.deep_split_cap, 3);
  lower(tuning.priced_rows, 3);
  lower(tuning.most_priced_groups, 2);
  lower(tuning.annealing_rounds, 2);
  lower(tuning.root_steps, 3);
  lower(tuning.node_steps, 2);
  lower(tuning.short_maxsat, 2);
  lower(tuning.quick_effort, 2);
  lower(tuning.first_effort, 2);
  lower(tuning.first_round_work, 30);
  lower(tuning.first_pool, 5);
  lower(tuning.longest_walk, 0);
  lower(tuning.limit_growth, 2);
  lower(tuning.least_stage_work, 0);
  lower(tuning.stage_growth, 1);
  lower(tuning.promising_factor, 1);
  lower(tuning.least_round_growth, 0);
  lower(tuning.refutations_before_partition, 0);
  if (dice.percent(20)) lower(tuning.most_bracketed_size, 40);
  if (dice.percent(20)) lower(tuning.most_fatal_points, 2);
  lower(tuning.generating_head_start, 0);
  lower(tuning.least_sampled_contexts, 1);
  if (dice.percent(50)) tuning.leading_factor = 100;
  if (dice.percent(10)) lower(tuning.most_repair_guesses, 3);
  lower(tuning.preference_turn, 5);
  lower(tuning.preference_head_start, 0);
  if (dice.percent(10)) lower(tuning.most_compared_pairs, 8);
  lower(tuning.head_start, 0);
  lower(tuning.growth.head_start, 0);
  lower(tuning.growth.most_unwanted, 2);
  lower(tuning.growth.greatest_width, 8);
  lower(tuning.most_implications, 3);
  lower(tuning.separation.neighbours, 2);
  lower(tuning.separation.most_plain_rows, 2);
  if (dice.percent(50)) tuning.widest_soft_gap = 1000;
  lower(tuning.feedback_head_start, 0);
  lower(tuning.cheap_round, 0);
  lower(tuning.reader_margin, 0);
  lower(tuning.model_batch, 3);
  lower(tuning.doubt_labels_after, 5000);
  lower(tuning.work.evaluated_world, 0);
  lower(tuning.work.evaluated_point, 0);
  if (dice.percent(10)) lower(tuning.most_worlds_per_context, 2);
  if (dice.percent(10)) lower(tuning.most_model_tuples, 3);
  tuning.hand_over_small_after = dice.pick({1'000, 30'000, 100'000});
  return setting;
}

Result learn_with(const task::Task& task, const Setting& setting) {
  const base::Budget budget(setting.limit);
  const base::Workers workers(setting.threads);
  base::Warnings warnings;
  const learn::driver::Options options{.first = setting.first,
                                       .stop_early = setting.stop_early,
                                       .optima = setting.optima,
                                       .switches = setting.switches,
                                       .tuning = setting.tuning,
                                       .survives_faults = true};
  return learn::driver::learn(task, options, {budget, workers, warnings});
}

bool is_proved(const Result& result) {
  return result.status == Status::optimal || result.status == Status::unsatisfiable;
}

Score score_of(const Result& result) {
  const bool covers = result.status == Status::optimal || result.status == Status::feasible;
  return covers && result.assessment ? cost_of(result.hypothesis) + result.assessment->penalty : no_score;
}

Score bound_of(const Result& result) {
  return result.status == Status::unsatisfiable ? no_score : result.lower_bound;
}

std::string text_of(const evaluate::Hypothesis& hypothesis) {
  std::string text = "\n";
  for (const evaluate::LearnedRule& rule : hypothesis)
    text += rule.text + " % cost " + std::to_string(rule.cost) + '\n';
  return text;
}

}  // namespace surmise::test
