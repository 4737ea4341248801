// The techniques of learn/join, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

/// `ok :- e(A,B), red(B), e(A,C), blue(C).` costs 5. No shorter body tells the first example from the last.
Case fork(const std::string& first) {
  return Case(R"(
    #modeh(ok). #modeb(2, e(var(t), var(u)), (positive)).
    #modeb(1, red(var(u)), (positive)). #modeb(1, blue(var(u)), (positive)).
    red(r1; r2). blue(b1; b2). #pos({ok}, {}, {)" +
              first + R"(}).
    #pos({}, {ok}, {e(1,r1; 1,r2; 2,b1; 2,b2).}).)")
      .limited(&Bias::max_body, 4);
}

TEST(Backjumping, SkipsTheValuesOfAnIndependentVariable) {
  acts(backjumping, 5, fork("e(1,r1; 1,b1)."));
}

TEST(Backjumping, GoesOnWithTheVariableThatFailed) {
  spares(backjumping, 5, fork("e(1,r1; 1,r2; 2,b1; 2,b2; 3,r2; 3,b2)."));
}

// `p(A,B) :- l(A), r(B).` has a false positive only at the second value of each variable, so it does not do.
TEST(Backjumping, GoesOnWithAVariableThatTheCallerWants) {
  spares(backjumping, unsatisfiable,
         Case(R"(
    l(1; 2). r(3; 4). #pos({p(1,3), p(1,4), p(2,3)}, {}). #maxv(2).
    #modeh(p(var(t), var(u))). #modeb(1, l(var(t)), (positive)). #modeb(1, r(var(u)), (positive)).)")
             .closed());
}

/// `p(A) :- e(A,B), e(B,C), e(C,D).` costs 4, and all that follows `B` in it depends on `B` alone.
const std::string three_steps = R"(
  e(a,m; b,m; m,x; x,z; c,n; d,n; f,n; n,y). #maxv(4).
  #modeh(p(var(t))). #modeb(3, e(var(t), var(t)), (positive, anti_reflexive)). )";

TEST(JoinCaching, RemembersWhereASeparatorLed) {
  acts(join_caching, 4, three_steps + "#pos({p(a), p(b)}, {p(c), p(d)}).");
}

TEST(JoinCaching, GivesAWholeBindingToACallerThatNeedsOne) {
  spares(join_caching, 4,
         Case(three_steps + "#pos({p(a), p(b)}, {p(c), p(d)}).").tuned(&Tuning::most_followed_forbidden, 0));
}

// The rule derives `p(b)` through the same separator as `p(a)`, and that is a false positive.
TEST(JoinCaching, ListsEveryAnswerForACallerThatWantsAll) {
  spares(join_caching, 5, Case(three_steps + "#pos({p(a)}, {}).").closed(1));
}

TEST(JoinCaching, ForgetsOneWorldInTheNext) {
  spares(join_caching, 4, three_steps + "#pos({p(c)}, {}, {e(y,z).}). #pos({}, {p(c)}).");
}

}  // namespace
}  // namespace surmise::learn::cases
