% All ways to place ten queens: backtracking and comparisons.
place([], Queens, Queens).
place(Free, Placed, Queens) :- select(Q, Free, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Queens).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).
main :- numlist(1, 10, Rows), forall(between(1, 3, _), (findall(Q, place(Rows, [], Q), All), length(All, 724))).
