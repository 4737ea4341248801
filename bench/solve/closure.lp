% Which nodes a path joins. Stratified, so there is no search.
path(X,Y) :- edge(X,Y).
path(X,Z) :- path(X,Y), edge(Y,Z).
on_cycle(X) :- path(X,X).
cut_off(X) :- node(X), not path(1,X).

#show on_cycle/1.
#show cut_off/1.
