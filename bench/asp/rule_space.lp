% The rule space of a bias: one answer set for each rule that costs less than cost_limit.
%
% Input: type(T), target(P), relevant(P), arity(P,N) and position_type(P,I,T), with positions from 0,
% and a constant for each limit and cost. Output: the rule, and the terms pay(W,Reason) of its cost.
%
% Variables are the numbers below maxvars, and an argument list is one number in base maxvars.
% A body is a set of literals, so their order is no symmetry.

var(0..maxvars-1).
invented(ip(I,N),I) :- I = 1..maxinventpred, N = inv_minarity..inv_maxarity.
arity(ip(I,N),N) :- invented(ip(I,N),_).
in_heads(P) :- target(P).
in_heads(P) :- invented(P,_).
in_bodies(P) :- relevant(P).
in_bodies(P) :- invented(P,_).
sign(pos,maxuseppred,cost_posbodyliteral).
sign(neg,maxusenpred,cost_negbodyliteral).

atom(P,0..maxvars**N-1) :- arity(P,N).
argument(P,A,I,A / maxvars**I \ maxvars) :- atom(P,A), arity(P,N), I = 0..N-1.
ill_typed(P,A) :- argument(P,A,I,V), argument(P,A,J,V), position_type(P,I,T), position_type(P,J,U), T < U.

% The guess. Head variables are numbered by first occurrence.

out_of_order(P,A) :- argument(P,A,I,V), V > 0, not argument(P,A,J,V-1) : J = 0..I-1.
1 { head(P,A) : in_heads(P), atom(P,A), not ill_typed(P,A), not out_of_order(P,A) } 1.
1 { body(S,P,A) : sign(S,_,_), in_bodies(P), atom(P,A), not ill_typed(P,A) } maxliterals.
:- body(pos,P,A), body(neg,P,A).
:- sign(S,Most,_), in_bodies(P), #count { A : body(S,P,A) } > Most.

in_head(V) :- head(P,A), argument(P,A,_,V).
in_body(P,A) :- body(_,P,A).
in_rule(P,A) :- in_body(P,A).
in_rule(P,A) :- head(P,A).
fills(V,P,I) :- in_rule(P,A), argument(P,A,I,V).
used(V) :- fills(V,_,_).
:- not used(0).
:- used(V), V > 0, not used(V-1).

% Types. An invented predicate has one arity and one sorted list of types.

1 { has_type(V,T) : type(T) } 1 :- used(V).
:- fills(V,P,I), position_type(P,I,T), not has_type(V,T).
takes(P,I,T) :- invented(P,_), fills(V,P,I), has_type(V,T).
uses_invented(P) :- invented(P,_), in_rule(P,_).
:- takes(P,I,T), takes(P,J,U), I <= J, T > U.
:- uses_invented(ip(I,N)), uses_invented(ip(I,M)), N < M.

% Symmetry. The other variables are sorted by type, and of the bodies that differ by a renaming of
% them only the lexicographically greatest is kept. A renaming is a list of maxvars distinct variables.

:- has_type(V,T), has_type(V+1,U), not in_head(V), T > U.

maps(R,V,R / maxvars**V \ maxvars) :- R = 0..maxvars**maxvars-1, var(V).
useless(R) :- maps(R,V,X), maps(R,W,X), V < W.
useless(R) :- maps(R,0,X), X > 0, not arity(P,0) : in_heads(P).
renaming(R) :- maps(R,V,X), V != X, not useless(R).
barred(R) :- renaming(R), maps(R,V,X), V != X, in_head(V).
barred(R) :- renaming(R), maps(R,V,X), V != X, not used(V).
barred(R) :- renaming(R), maps(R,V,X), has_type(V,T), not has_type(X,T).

first_place(P,F) :- in_bodies(P), F = #sum { 2 * maxvars**N,Q : in_bodies(Q), arity(Q,N), Q < P }.
place(pos,P,A,F + 2 * A) :- first_place(P,F), atom(P,A).
place(neg,P,A,K + 1) :- place(pos,P,A,K).
renamed(R,P,A,B) :- renaming(R), in_bodies(P), atom(P,A),
                    B = #sum { X * maxvars**I,I : argument(P,A,I,V), maps(R,V,X) }.
tied(R,0) :- renaming(R), not barred(R).
tied(R,K+1) :- tied(R,K), place(S,P,A,K), not body(S,P,A).
tied(R,K+1) :- tied(R,K), place(S,P,A,K), renamed(R,P,A,B), body(S,P,B).
:- tied(R,K), place(S,P,A,K), renamed(R,P,A,B), not body(S,P,A), body(S,P,B).

% Cost. Counts are unary, so that the sum propagates while a rule is partial.

at_least(P,M) :- in_bodies(P), sign(S,Most,_), M = 2..Most, #count { A : body(S,P,A) } >= M.
holds(V,P,A) :- in_body(P,A), argument(P,A,_,V).
in_literal(V) :- holds(V,_,_).
in_two_literals(V) :- var(V), #count { P,A : holds(V,P,A) } >= 2.
widest(N) :- N = #max { M : arity(_,M) }.

pay(cost_vars,variable(V)) :- used(V), V >= free_vars.
pay(cost_type_usedmorethantwice,type(T,M)) :- type(T), M = 3..maxvars, #count { V : has_type(V,T) } >= M.
pay(W,literal(S,M)) :- sign(S,_,W), M = 1..maxliterals, #count { P,A : body(S,P,A) } >= M.
pay(cost_pred_multi,repeat(P,M)) :- at_least(P,M).
pay(cost_varonlyhead,only_head(V)) :- in_head(V), not in_literal(V).
pay(cost_varonlyoncebody,once(V)) :- used(V), not in_head(V), not in_two_literals(V).
pay(cost_var_boundmorethantwice,bound(V,M)) :- var(V), widest(N), M = 3..N * (maxliterals + 1),
    #count { head,I : head(P,A), argument(P,A,I,V); P,A,I : in_body(P,A), argument(P,A,I,V) } >= M.
pay(cost_reflexive,reflexive(P,V)) :- in_body(P,A), arity(P,2), argument(P,A,0,V), argument(P,A,1,V).
pay(cost_inv,invention) :- uses_invented(_).
pay(cost_inv_pred,invented(P)) :- uses_invented(P).
pay(cost_inv_headbody,recursion) :- invented(P,_), head(P,_), in_body(P,_).
pay(cost_inv_bodymulti * (M - 1),invented_repeat(P,M)) :- invented(P,_), at_least(P,M).
pay(cost_inv_headbodyorder,order(Q)) :- head(P,_), invented(P,I), in_body(Q,_), invented(Q,J), J <= I.

:- #sum { W,Reason : pay(W,Reason) } >= cost_limit.

#show head/2.
#show body/3.
#show has_type/2.
#show pay/2.
