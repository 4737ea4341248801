% Making atoms and taking them apart.
word(I) :-
    atom_concat(item_, I, A), atom_length(A, N), N > 5, atom_codes(A, Codes), reverse(Codes, Back),
    atom_codes(B, Back), sub_atom(B, _, 4, 0, meti), upcase_atom(B, C), B \== C.
main :- forall(between(1, 200000, I), word(I)).
