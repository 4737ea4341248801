% Symbolic differentiation: matching structures, and cuts.
d(U + V, X, A + B) :- !, d(U, X, A), d(V, X, B).
d(U - V, X, A - B) :- !, d(U, X, A), d(V, X, B).
d(U * V, X, A * V + U * B) :- !, d(U, X, A), d(V, X, B).
d(U / V, X, (A * V - U * B) / (V * V)) :- !, d(U, X, A), d(V, X, B).
d(log(U), X, A / U) :- !, d(U, X, A).
d(X, X, 1) :- !.
d(_, _, 0).
main :- forall(between(1, 40000, _), (d(log(x * x + 1) / (x - 2) * (x + y), x, D), d(D, x, _ + _))).
