% Gives each node one of k colours, so that neighbours differ.
colour(1..k).
1 { has(X,C) : colour(C) } 1 :- node(X).
:- edge(X,Y), has(X,C), has(Y,C).

#show has/2.
