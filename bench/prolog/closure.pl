% Tabling: the transitive closure of a ring, by left and by right recursion.
:- table left/2, right/2.
edge(X, Y) :- between(0, 399, X), member(Step, [1, 7]), Y is (X + Step) mod 400.
left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
main :- aggregate_all(count, left(_, _), 160000), aggregate_all(count, right(_, _), 160000).
