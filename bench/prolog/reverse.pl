% Naive reverse: calls, first-argument indexing and building lists.
join([], L, L).
join([H|T], L, [H|R]) :- join(T, L, R).
backwards([], []).
backwards([H|T], R) :- backwards(T, S), join(S, [H], R).
main :- numlist(1, 30, L), forall(between(1, 40000, _), (backwards(L, R), R = [30|_])).
