% Picks the cheapest sets that hold every element.
{ pick(S) } :- cost(S,_).
covered(E) :- pick(S), holds(S,E).
:- holds(_,E), not covered(E).
#minimize { C,S : pick(S), cost(S,C) }.

#show pick/1.
