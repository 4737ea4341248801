% Finds a cycle through every node. `reached` is on a positive loop.
1 { next(X,Y) : edge(X,Y) } 1 :- node(X).
:- node(Y), not 1 { next(X,Y) : edge(X,Y) } 1.
reached(Y) :- next(1,Y).
reached(Y) :- reached(X), next(X,Y).
:- node(X), not reached(X).

#show next/2.
