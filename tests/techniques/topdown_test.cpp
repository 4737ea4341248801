// The techniques of learn/topdown, and the prunings of pricing under directions and filters.
#include "techniques/harness.hpp"

namespace surmise::learn::cases {
namespace {

const std::string list_background = R"(
  head([H|_],H). tail([_|T],T). empty([]). zero(0). odd(X) :- 1 is X mod 2. next(X,Y) :- Y is X + 1.
  has([X|_],X) :- !.  has([_|T],X) :- has(T,X).
  cons(H,T,[H|T]). gt(X,Y) :- X > Y. three(3).)";
const std::string list_declarations = R"(
  type((head;has),(list,n)). type(tail,(list,list)). type(empty,(list,)). type((zero;odd;three),(n,)).
  type((next;gt),(n,n)). type(cons,(n,list,list)).
  direction((head;tail;has;next),(in,out)). direction((empty;zero;three),(out,)). direction(odd,(in,)).
  direction(gt,(in,in)). direction(cons,(in,in,out)).)";

Case on_lists(const std::string& examples, const std::string& bias) {
  return popper(list_background, examples, list_declarations + bias);
}

Case list_length() {
  return on_lists(
      "pos(f([5],1)). pos(f([7,7,2],3)). pos(f([1,9,9,4,0,0,3],7)). neg(f([5],0)). neg(f([7,2],3)).", R"(
    head_pred(f,2). type(f,(list,n)). direction(f,(in,out)). enable_recursion.
    body_pred((head;tail;next),2). body_pred((empty;zero;odd),1).)");
}

Case all_odd() {
  return on_lists(
      "pos(f([1,3,5,7])). pos(f([9])). neg(f([2])). neg(f([1,3,4,7])). neg(f([1,3,5,8])). neg(f([4,1])).", R"(
    head_pred(f,1). type(f,(list,)). direction(f,(in,)). enable_recursion.
    body_pred((head;tail),2). body_pred((empty;odd),1).)");
}

const std::string loads =
    "load(a,5). load(b,2). load(c,3). most(a,3). most(b,3). most(c,3). gt(X,Y) :- X > Y.";

TEST(Tabulation, ComputesAComparisonAndFindsItsInputs) {
  acts(tabulation, 4,
       popper(loads, "pos(f(a)). neg(f(b)). neg(f(c)).", "head_pred(f,1). body_pred((load;most;gt),2)."));
}

TEST(Tabulation, FollowsValuesAsFarAsARuleHasVariables) {
  acts(tabulation, 5, on_lists("pos(f(0)). neg(f(2)). neg(f(1)).", R"(
    head_pred(f,1). type(f,(n,)). body_pred(next,2). body_pred(three,1). max_vars(4).)"));
}

// With its second argument unbound, `has` gives only the first element. The optimum binds it first.
TEST(Tabulation, NeedsARelation) {
  stays_out(tabulation, 3, on_lists("pos(f([1,3])). pos(f([2,2,3])). neg(f([1,2])).", R"(
    head_pred(f,1). type(f,(list,)). body_pred(has,2). body_pred(three,1).)"));
}

TEST(Tabulation, NeedsARecursionToBringNoValues) {
  stays_out(tabulation, 7, list_length());
  acts(tabulation, 6,
       popper("e(1,2). e(2,3). e(3,4). e(4,5). e(5,6). e(9,8). e(8,7). big(X) :- X =:= 6 ; X =:= 7.",
              "pos(f(1)). pos(f(3)). pos(f(5)). pos(f(9)). neg(f(6)).", R"(
    head_pred(f,1). body_pred(e,2). body_pred(big,1). enable_recursion. max_vars(2).
    direction((f;big),(in,)). direction(e,(in,out)). :- clause(C), not body_literal(C,e,_,_).
    :- body_literal(C,e,_,_), not body_literal(C,big,_,_), not body_literal(C,f,_,_).)"));
}

// On a table, `inv1(A,B) :- gt(A,B).` could be called with `B` unbound, which Prolog cannot do.
TEST(Tabulation, NeedsALearnedPredicateToGetItsInputs) {
  stays_out(tabulation, 4, popper(loads, "pos(f(a)). neg(f(b)). neg(f(c)).", R"(
    head_pred(f,1). body_pred((load;most;gt),2). enable_pi.
    direction(f,(in,)). direction((load;most),(in,out)). direction(gt,(in,in)).)"));
}

// The first call of `p` with an unbound argument raises an error, but no rule has to make that call.
TEST(Tabulation, NeedsAWayToLackAValueAlwaysOrNever) {
  stays_out(tabulation, 4,
            popper("p(a,Y) :- Y > 5. p(b,1). p(c,2). ok(b). ok(c). low(X) :- X == 1.",
                   "neg(f(a)). pos(f(b)). neg(f(c)).",
                   "head_pred(f,1). body_pred(p,2). body_pred((ok;low),1). max_vars(2). "
                   "direction((f;ok;low),(in,))."));
}

TEST(DemandedRules, AddsOnlyRulesForCallsThatAreMade) {
  acts(demanded_rules, 7, list_length());
}

// The rule for the empty list applies to no example, only to a call that the recursive rule makes.
TEST(DemandedRules, KeepsARuleForAnInnerCall) {
  spares(demanded_rules, 7, all_odd());
}

TEST(DemandedRules, EndsWhereNoRuleApplies) {
  const Case given = on_lists("pos(f([],1)).", R"(
    head_pred(f,2). type(f,(list,n)). direction(f,(in,out)). body_pred(has,2). body_pred(odd,1).)");
  prove("by the top-down search", unsatisfiable, given.task,
        switched_off(tabulation, switched_off(greedy_cover, {})));
}

TEST(RefutingLiterals, AddsOnlyWhatRefutesAProof) {
  acts(refuting_literals, 7, all_odd());
}

// Each of the two tests leaves one element of the negative example, and only both together refute it.
TEST(RefutingLiterals, KeepsLiteralsThatRefuteOnlyTogether) {
  spares(refuting_literals, 4,
         popper("in(X,L) :- member(X,L). odd(X) :- X mod 2 =:= 1. big(X) :- X > 5.",
                "pos(f([2,7])). neg(f([1,8])).", R"(
    head_pred(f,1). body_pred(in,2). body_pred((odd;big),1). type(f,(list,)). type(in,(n,list)). type((odd;big),(n,)).
    direction((f;odd;big),(in,)). direction(in,(out,in)).)")
             .without(tabulation));
}

// Without its test, the recursive rule counts up for ever.
TEST(RefutingLiterals, KeepsATestThatEndsALoop) {
  spares(refuting_literals, 6,
         popper("next(X,Y) :- Y is X + 1. small(X) :- X < 20. goal(20).",
                "pos(f(2)). pos(f(11)). pos(f(20)). neg(f(21)). ", R"(
    head_pred(f,1). body_pred(next,2). body_pred((small;goal),1). enable_recursion. max_vars(2).
    direction((f;small;goal),(in,)). direction(next,(in,out)). :- body_literal(C,small,_,_), not body_literal(C,f,_,_).)"));
}

// Each test loops on a value that the other refuses, so only one order of the two keeps to the limit.
Case with_two_loops(const std::string& facts) {
  return popper(
      "p(1). p(4) :- loop. p(5) :- loop. q(1). q(5). q(6) :- loop. ok(X) :- X < 5. "
      "loop :- up(0). up(N) :- M is N + 1, up(M). " +
          facts,
      "pos(f(1)). neg(f(2)). neg(f(3)). neg(f(4)). neg(f(5)). neg(f(6)).",
      "head_pred(f,1). body_pred((p;q;ok),1). max_vars(1).");
}

TEST(PivotalLiterals, FindTheOrderOfTwoLiteralsThatMayLoop) {
  acts(pivotal_literals, 4, with_two_loops("p(2). q(3)."));
  acts(pivotal_literals, 4, with_two_loops("p(3). q(2)."));
}

// The target counts the leaves of a tree. One branch of the node 0 goes on for ever, and the other has no
// count.
TEST(PivotalLiterals, FindTheOrderOfTwoRecursiveLiterals) {
  for (const auto& [endless, failing] : {std::pair("left", "right"), std::pair("right", "left")}) {
    const std::string node = std::string(endless) + "(N,M) :- integer(N), M is N + 1. " + failing +
                             "(0,b). " + failing + "(N,a) :- integer(N), N > 0.";
    spares(pivotal_literals, 8,
           popper("left(t(L,_),L). right(t(_,R),R). leaf(a,1). add(X,Y,Z) :- Z is X + Y. " + node,
                  "pos(f(t(a,t(a,a)),3)). pos(f(t(t(t(a,a),a),t(a,a)),5)). neg(f(t(a,a),3)). neg(f(0,2)).",
                  R"(
      head_pred(f,2). body_pred((left;right;leaf),2). body_pred(add,3). enable_recursion. max_body(5).
      direction((f;left;right;leaf),(in,out)). direction(add,(in,in,out)).
      type((f;leaf),(tree,n)). type((left;right),(tree,tree)). type(add,(n,n,n)).)"));
  }
}

TEST(PivotalLiterals, ClaimNothingPastAnOrderThatIsNotTried) {
  int without_proof = 0;
  for (const char* facts : {"p(2). q(3).", "p(3). q(2)."}) {
    const Case given = with_two_loops(facts).tuned(&Tuning::most_orders, 1);
    const driver::Result result = run(given.task, given.options);
    EXPECT_LE(result.lower_bound, 4);
    without_proof += result.status == driver::Status::unknown ? 1 : 0;
  }
  EXPECT_GT(without_proof, 0);
}

TEST(QuickPasses, LookAhead) {
  acts(quick_passes, 7, list_length());
}

TEST(QuickPasses, LeaveTwoRecursiveLiteralsToTheProof) {
  spares(quick_passes, 7,
         popper("left(t(L,_),L). right(t(_,R),R). good(a).",
                "pos(f(t(a,t(a,a)))). pos(f(t(t(t(a,a),a),a))). neg(f(t(a,b))). neg(f(t(b,a))). "
                "neg(f(t(a,t(a,b)))). "
                "neg(f(t(t(t(b,a),a),a))). neg(f(t(t(a,b),a))). neg(f(t(a,t(b,a)))).",
                R"(
    head_pred(f,1). body_pred((left;right),2). body_pred(good,1). enable_recursion. max_vars(3).
    direction((f;good),(in,)). direction((left;right),(in,out)).)"));
}

TEST(GreedyCover, CoversOneExampleAfterAnother) {
  acts(greedy_cover, 7, all_odd().tuned(&Tuning::greedy_delay, 0).tuned(&Tuning::greedy_part, 1));
}

// No single rule fits a positive example, yet the recursion covers them.
TEST(GreedyCover, ClaimsNothingUnderRecursion) {
  spares(greedy_cover, 7, list_length().tuned(&Tuning::greedy_delay, 0).tuned(&Tuning::greedy_part, 1));
}

// The shorter rules `f(A) :- red(A).` and `f(A) :- e(A,B), red(A).` derive the same, but are not in the
// space.
TEST(RedundantLiterals, NeedsAHereditaryFilter) {
  const std::string background = "red(a). any(a). any(b). e(a,x). e(b,x).";
  const std::string bias = "head_pred(f,1). body_pred((any;red),1). body_pred(e,2). max_vars(2). ";
  stays_out(
      redundant_literals, 4,
      popper(background, "pos(f(a)). neg(f(b)).",
             bias + ":- clause(C), not body_literal(C,any,_,_). :- clause(C), not body_literal(C,e,_,_)."));
}

// `any(B)` removes nothing, but only after it may `B` be the input of `red`.
TEST(RedundantLiterals, KeepsWhatBindsAnOutputOfTheHead) {
  spares(redundant_literals, 4, popper("any(1). any(2). red(1). u(a).", "pos(f(a,1)). neg(f(a,2)).", R"(
    head_pred(f,2). body_pred((any;red;u),1). direction(f,(in,out)). direction((red;u),(in,)). direction(any,(out,)).)"));
}

}  // namespace
}  // namespace surmise::learn::cases
