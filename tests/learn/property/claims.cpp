// Only the least score and the greatest bound need to be compared.
#include "learn/property/claims.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "learn/property/oracle.hpp"

namespace surmise::test {

void Claims::add(const std::string& name, const Result& result) {
  EXPECT_EQ(result.faults, 0) << name << " had to withdraw a claim";
  EXPECT_TRUE(is_proved(result) || result.limit || result.status == Status::feasible)
      << name << " ends for no reason";
  if (result.assessment) {
    expect_within_bias(name, result.hypothesis);
    EXPECT_EQ(score_of(result), add_witness(name, result.hypothesis).value_or(score_of(result)))
        << name << " misjudges:" << text_of(result.hypothesis);
  }
  if (bound_of(result) <= best_bound_) return;
  best_bound_ = bound_of(result);
  prover_ = name;
}

std::optional<Score> Claims::add_witness(const std::string& name, const evaluate::Hypothesis& hypothesis) {
  const auto [known, is_new] = true_scores_.try_emplace(text_of(hypothesis));
  if (is_new) known->second = true_score(task_, hypothesis);
  if (const Score score = known->second.value_or(no_score); score < best_score_) {
    best_score_ = score;
    best_ = name + " has:" + known->first;
  }
  return known->second;
}

bool Claims::all_judged() const {
  return std::ranges::all_of(true_scores_, [](const auto& entry) { return entry.second.has_value(); });
}

void Claims::expect_consistent() const {
  EXPECT_LE(best_bound_, best_score_) << prover_ << " claims too much, as " << best_;
}

void Claims::expect_within_bias(const std::string& name, const evaluate::Hypothesis& hypothesis) const {
  std::vector<const SpaceRule*> chosen;
  for (const evaluate::LearnedRule& rule : hypothesis) {
    const auto is_same = [&](const SpaceRule& other) { return unnumbered(other.rule) == unnumbered(rule); };
    const auto found = std::ranges::find_if(rules_, is_same);
    ASSERT_TRUE(found != rules_.end()) << name << " leaves the space:" << text_of({rule});
    // Rules that differ only in the types of their variables can have one text.
    if (std::ranges::count_if(rules_, is_same) == 1) chosen.push_back(&*found);
  }
  EXPECT_TRUE(within_limits(task_.bias, chosen)) << name << text_of(hypothesis);
}

}  // namespace surmise::test
