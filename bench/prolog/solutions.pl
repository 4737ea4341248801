% All solutions, sorting and goals over lists.
item(K, V) :- between(1, 2000, I), K is I * 7919 mod 101, V is I * 31 mod 1009.
total(K - Vs, K - Sum) :- foldl(plus, Vs, 0, Sum).
round :-
    findall(K - Vs, setof(V, item(K, V), Vs), Groups), length(Groups, 101),
    maplist(total, Groups, Totals), msort(Totals, [0 - _|_]).
main :- forall(between(1, 200, _), round).
