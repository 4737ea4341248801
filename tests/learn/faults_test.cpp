// What a run does when a search makes a false claim. The tests make such claims themselves.
#include <gtest/gtest.h>

#include "learn/driver/strategies.hpp"
#include "learn/tasks.hpp"

namespace surmise::learn::driver {
namespace {

/// The optimum is 4, and the empty hypothesis scores 9.
constexpr const char* coin =
    "#modeh(p). #modeh(q). #modeb(p). #modeb(q). #pos(a@5, {p}, {q}). #pos(b@4, {q}, {p}). #pos(c@2, {}, "
    "{}).";

class FalseClaim : public testing::Test {
 protected:
  void expect_one_warning(const std::string& part) const {
    const std::vector<base::Warning> warnings = own.warnings.all();
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_TRUE(warnings[0].message.starts_with("internal fault")) << warnings[0].message;
    EXPECT_NE(warnings[0].message.find(part), std::string::npos) << warnings[0].message;
  }

  const task::Task task = test::task_from(coin);
  const test::OwnRuntime own;
  const Control control;
  Incumbent incumbent{task, {.survives_faults = true}, control, own.runtime};
};

TEST_F(FalseClaim, ABoundAboveAVerifiedScoreIsWithdrawnAndProvedAnew) {
  incumbent.offer({});
  incumbent.raise_lower_bound(8);
  learn_jointly(task, false, incumbent, control, own.runtime);
  const Result result = incumbent.result();
  EXPECT_EQ(result.faults, 1);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.lower_bound, 4);
  EXPECT_GT(control.statistics().phases[static_cast<std::size_t>(Phase::conflict_search)].seconds, 0);
  expect_one_warning("the complete search takes over");
}

TEST_F(FalseClaim, SoIsUnsatisfiabilityBesideACover) {
  incumbent.offer({});
  incumbent.prove_unsatisfiable();
  EXPECT_EQ(incumbent.result().status, Status::feasible);
  EXPECT_EQ(incumbent.result().lower_bound, 0);
  EXPECT_FALSE(incumbent.done());
  expect_one_warning("exceeds the score");
}

TEST_F(FalseClaim, OfTheCompleteSearchEndsTheRunWithoutAProof) {
  incumbent.offer({});
  const Incumbent::CompleteSearch claims(incumbent);
  incumbent.raise_lower_bound(10);
  incumbent.raise_lower_bound(9);
  EXPECT_TRUE(incumbent.done());
  EXPECT_EQ(incumbent.result().status, Status::feasible);
  EXPECT_EQ(incumbent.result().lower_bound, 0);
  expect_one_warning("ends without a proof");
}

#ifndef NDEBUG
TEST_F(FalseClaim, StopsABuildWithAssertions) {
  Incumbent strict(task, {}, control, own.runtime);
  strict.offer({});
  EXPECT_DEATH(strict.raise_lower_bound(10), "false claim");
}
#endif

}  // namespace
}  // namespace surmise::learn::driver
