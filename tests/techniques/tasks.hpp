// The tasks that serve several techniques, each with its best hypothesis.
#pragma once

#include <string>

namespace surmise::learn::cases {

/// With an example that wants `flies(a)` and not `flies(b)`: `flies(A) :- bird(A), not heavy(A).` costs 3.
inline const std::string bird_bias = R"(
  bird(a; b; c). heavy(b).
  #modeh(flies(var(t))). #modeb(bird(var(t))). #modeb(heavy(var(t))). #maxv(1). )";
inline const std::string birds = bird_bias + "#pos({flies(a), flies(c)}, {flies(b)}).";

/// `p(A) :- F(A).` costs 2 for each of three features. Each meets two of the three rows, so a cover costs 4.
inline const std::string triangle_bias = R"(
  a(1; 2). b(2; 3). c(1; 3). #modeh(p(var(t))). #maxv(1).
  #modeb(1, a(var(t)), (positive)). #modeb(1, b(var(t)), (positive)). #modeb(1, c(var(t)), (positive)). )";
inline const std::string triangle = triangle_bias + "#pos({p(1), p(2), p(3)}, {}).";

/// `p(A) :- e(A,B), e(B,C), red(C).` costs 4. The two halves of the graph differ only two steps away.
inline const std::string two_steps = R"(
  e(a,m; b,m; m,x; c,n; d,n; n,y). red(x).
  #modeh(p(var(t))). #modeb(2, e(var(t), var(t)), (positive)). #modeb(1, red(var(t)), (positive)).
  #pos({p(a), p(b)}, {p(c), p(d)}). )";

/// `heads :- not tails. tails :- not heads.` costs 4, and gives each example an answer set of its own.
inline const std::string coin = R"(
  #modeh(heads). #modeh(tails). #modeb(heads). #modeb(tails).
  #pos({heads}, {tails}). #pos({tails}, {heads}). )";

/// The coin's two rules and `win :- heads.` cost 6. No stratified hypothesis scores less than 9.
inline const std::string bet = R"(
  #modeh(heads). #modeh(tails). #modeh(win). #modeb(heads). #modeb(tails).
  #pos(lucky@9, {win}, {}). #pos(unlucky, {}, {win}). )";

/// `p :- not p.` costs 2, and covers the negative example by leaving it no answer set.
inline const std::string paradox = "f. #modeh(p). #modeb(not p). #neg({f}, {}).";

/// `reach(A) :- start(A). reach(A) :- e(B,A), reach(B).` costs 5.
inline const std::string reach = R"(
  start(1). e(1,2; 2,3; 3,4; 5,6; 6,7; 7,8). #modeh(reach(var(t))). #maxv(2).
  #modeb(1, start(var(t)), (positive)). #modeb(1, reach(var(t)), (positive)).
  #modeb(1, e(var(t), var(t)), (positive, anti_reflexive)).
  #pos({reach(1), reach(2), reach(3), reach(4)}, {reach(5), reach(6), reach(7), reach(8)}). )";

/// `busy(A) :- e(A,B). idle(A) :- not busy(A).` costs 4. The variables have guards, and `busy` is unobserved.
inline const std::string idle = R"(
  t(1..3). u(x). e(1,x; 2,x). #maxv(2).
  #modeh(busy(var(t))). #modeh(idle(var(t))). #modeb(e(var(t), var(u))). #modeb(not busy(var(t))).
  #pos({idle(3)}, {idle(1), idle(2)}). )";

/// `lit(A) :- e(A,B). warm(A) :- lit(A).` costs 5. Where only two rules may hold `lit`, the cheaper rule for
/// `seen` that does so must give way to `seen(A) :- near(A).`, which costs 4.
inline const std::string one_reader = R"(
  t(1..4). w(1..4). u(x). e(3,x; 4,x). near(3). #modeh lit(+t). #modeh seen(+w). #modeh warm(+w).
  #modeb e(+t,-u) =2. #modeb lit(+w). #modeb near(+w) =3.
  #example seen(3). #example not seen(1). #example warm(4). #example not warm(1). )";

/// Under Inspire's costs, `ok(A) :- e(A,B), red(B), f(A,C), big(C).` costs 7. Both tests are always true, but
/// each lifts the 5 that a variable pays for standing alone.
inline const std::string cheaper_when_longer = R"(
#background
cell(1..3). hue(h). size(s). e(1,h; 2,h). f(1,s; 3,s). red(h). big(s).
#target_predicate
ok(cell)
#relevant_predicates
e(cell, hue), f(cell, size), red(hue), big(size)
#Example(1)
#trace
#valid_moves
ok(1).
)";

/// `p :- not q.` costs 1, where a scoring program charges 5 for any rule without that literal.
inline const std::string scored_by_program = R"task(
  #modeh(p). #modeh(q). #modeb(not q). #pos({p}, {}).
  #bias("penalty(1, X) :- in_body(X). penalty(5, head) :- in_head(X), not in_body(neg(q)).").)task";

}  // namespace surmise::learn::cases
