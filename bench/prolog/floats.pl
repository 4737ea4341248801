% Points of the Mandelbrot set: floating arithmetic.
stays(_, _, _, _, 0) :- !.
stays(A, B, X, Y, N) :-
    X * X + Y * Y =< 4.0, U is X * X - Y * Y + A, V is 2.0 * X * Y + B, M is N - 1, stays(A, B, U, V, M).
inside :- between(-150, 50, I), between(-100, 100, J), A is I / 100.0, B is J / 100.0, stays(A, B, 0.0, 0.0, 60).
main :- aggregate_all(count, inside, N), N > 15000, N < 17000.
