// What SWI-Prolog has in its libraries lists, apply, pairs and ordsets. The answers come in the same order.
#include "prolog/builtins.hpp"

namespace surmise::prolog {

std::string_view list_library() {
  return R"prolog(
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
append(Lists, L) :- '$list'(Lists), '$append_all'(Lists, L).
'$append_all'([], []).
'$append_all'([L|Lists], All) :- append(L, Rest, All), '$append_all'(Lists, Rest).
prefix(Part, Whole) :- append(Part, _, Whole).

% Looking at the tail first leaves no choice at the last element.
member(X, [H|T]) :- '$member'(T, H, X).
'$member'(_, X, X).
'$member'([H|T], _, X) :- '$member'(T, H, X).
memberchk(X, [H|T]) :- !, ( X = H -> true ; memberchk(X, T) ).
memberchk(_, L) :- L \== [], '$type_error'(list, L).

select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).
selectchk(X, L, R) :- select(X, L, Rest), !, R = Rest.
select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).
delete([], _, []).
delete([H|T], X, L) :- ( H \= X -> L = [H|R] ; L = R ), delete(T, X, R).
last([H|T], X) :- '$last'(T, H, X).
'$last'([], X, X).
'$last'([H|T], _, X) :- '$last'(T, H, X).

nth0(I, L, X) :- '$nth'(I, 0, L, X, _).
nth1(I, L, X) :- '$nth'(I, 1, L, X, _).
nth0(I, L, X, Rest) :- '$nth'(I, 0, L, X, Rest).
nth1(I, L, X, Rest) :- '$nth'(I, 1, L, X, Rest).
'$nth'(I, First, L, X, Rest) :- var(I), !, '$each'(L, X, Rest, First, I).
'$nth'(I, First, L, X, Rest) :- '$integer'(I), Skipped is I - First, Skipped >= 0, '$at'(Skipped, L, X, Rest).
'$each'([X|T], X, T, I, I).
'$each'([H|T], X, [H|R], K, I) :- M is K + 1, '$each'(T, X, R, M, I).
'$at'(0, L, X, T) :- !, L = [X|T].
'$at'(N, [H|T], X, [H|R]) :- M is N - 1, '$at'(M, T, X, R).

same_length([], []).
same_length([_|A], [_|B]) :- same_length(A, B).
proper_length(L, N) :- '$skip_list'(L, Length, Rest), Rest == [], N = Length.
reverse(L, R) :- ( is_list(L) -> true ; same_length(L, R) ), '$reverse'(L, R).
permutation(A, B) :-
    '$skip_list'(A, _, RestA), '$skip_list'(B, _, RestB),
    (   RestA \== [], RestB == [] -> length(B, N), length(A, N)
    ;   length(A, N), length(B, N)
    ),
    '$permute'(A, B).
'$permute'([], []).
'$permute'(L, [H|T]) :- select(H, L, Rest), '$permute'(Rest, T).
flatten(Tree, L) :- '$flatten'(Tree, Flat, []), L = Flat.
'$flatten'(X, [X|T], T) :- var(X), !.
'$flatten'([], T, T) :- !.
'$flatten'([A|B], L, T) :- !, '$flatten'(A, L, M), '$flatten'(B, M, T).
'$flatten'(X, [X|T], T).
clumped([], []).
clumped([H|T], [H - N|Counts]) :- '$clump'(T, H, 1, N, Rest), clumped(Rest, Counts).
'$clump'([H|T], X, K, N, Rest) :- H == X, !, M is K + 1, '$clump'(T, X, M, N, Rest).
'$clump'(Rest, _, N, N, Rest).

% Numbers

sum_list(L, Sum) :- '$list'(L), '$sum'(L, 0, Sum).
sumlist(L, Sum) :- sum_list(L, Sum).
'$sum'([], Sum, Sum).
'$sum'([H|T], S, Sum) :- Next is S + H, '$sum'(T, Next, Sum).
max_list(L, Max) :- '$has_first'(L, H, T), '$extreme'(T, max, H, Max).
min_list(L, Min) :- '$has_first'(L, H, T), '$extreme'(T, min, H, Min).
max_member(Max, L) :- '$has_first'(L, H, T), '$extreme'(T, last, H, Max).
min_member(Min, L) :- '$has_first'(L, H, T), '$extreme'(T, first, H, Min).
'$has_first'(L, H, T) :- '$list'(L), L = [H|T].
'$extreme'([], _, X, X).
'$extreme'([H|T], Which, X, Best) :- '$better'(Which, X, H, Y), '$extreme'(T, Which, Y, Best).
'$better'(max, X, Y, Z) :- Z is max(X, Y).
'$better'(min, X, Y, Z) :- Z is min(X, Y).
'$better'(last, X, Y, Z) :- ( Y @=< X -> Z = X ; Z = Y ).
'$better'(first, X, Y, Z) :- ( Y @>= X -> Z = X ; Z = Y ).
numlist(Low, High, L) :- '$integer'(Low), '$integer'(High), Low =< High, '$numlist'(Low, High, L).
'$numlist'(N, N, L) :- !, L = [N].
'$numlist'(N, High, [N|T]) :- M is N + 1, '$numlist'(M, High, T).

% Sets

is_set(L) :- proper_length(L, N), sort(L, Set), length(Set, N).
list_to_set(L, Set) :-
    '$list'(L), '$numbered'(L, 0, Pairs), sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).
'$numbered'([], _, []).
'$numbered'([H|T], N, [H - N|Pairs]) :- M is N + 1, '$numbered'(T, M, Pairs).
subtract(A, B, L) :- '$subtract'(A, B, L, []).
union(A, B, L) :- '$subtract'(A, B, L, B).
'$subtract'(A, B, L, Tail) :-
    ( '$next'(A, H, T) -> ( memberchk(H, B) -> L = R ; L = [H|R] ), '$subtract'(T, B, R, Tail) ; L = Tail ).
intersection(A, B, L) :-
    ( '$next'(A, H, T) -> ( memberchk(H, B) -> L = [H|R] ; L = R ), intersection(T, B, R) ; L = [] ).
subset(A, B) :- ( '$next'(A, H, T) -> memberchk(H, B), subset(T, B) ; true ).
% Fails for the empty list, and raises an error for what is no list.
'$next'(L, H, T) :- ( nonvar(L), L = [H|T] -> true ; '$list'(L), fail ).

list_to_ord_set(L, Set) :- sort(L, Set).
ord_memberchk(X, [H|T]) :- ( X == H -> true ; X @> H, ord_memberchk(X, T) ).
ord_union(A, B, Set) :- '$list'(A), append(A, B, L), sort(L, Set).
ord_add_element(A, X, Set) :- sort([X|A], Set).
ord_del_element(A, X, Set) :- ord_subtract(A, [X], Set).
ord_subtract(A, B, Set) :- '$ord_split'(A, B, Only, _), Set = Only.
ord_intersection(A, B, Set) :- '$ord_split'(A, B, _, Both), Set = Both.
ord_subset(A, B) :- '$ord_split'(A, B, Only, _), Only == [].
'$ord_split'([], _, [], []) :- !.
'$ord_split'(A, [], A, []) :- !.
'$ord_split'([X|A], [Y|B], Only, Both) :-
    (   X == Y -> Both = [X|R], '$ord_split'(A, B, Only, R)
    ;   X @< Y -> Only = [X|R], '$ord_split'(A, [Y|B], R, Both)
    ;   '$ord_split'([X|A], B, Only, Both)
    ).

% Pairs

pairs_keys_values([], [], []).
pairs_keys_values([K - V|T], [K|Keys], [V|Values]) :- pairs_keys_values(T, Keys, Values).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
group_pairs_by_key([], []).
group_pairs_by_key([K - V|T], [K - [V|Values]|Groups]) :-
    '$same_key'(T, K, Values, Rest), group_pairs_by_key(Rest, Groups).
'$same_key'([K - V|T], Key, [V|Values], Rest) :- K == Key, !, '$same_key'(T, Key, Values, Rest).
'$same_key'(Rest, _, [], Rest).

% Goals over lists

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).
include(G, L, In) :- partition(G, L, In, _).
exclude(G, L, Out) :- partition(G, L, _, Out).
partition(_, [], [], []).
partition(G, [H|T], In, Out) :-
    ( call(G, H) -> In = [H|I], Out = O ; In = I, Out = [H|O] ), partition(G, T, I, O).
convlist(_, [], []).
convlist(G, [H|T], L) :- ( call(G, H, X) -> L = [X|R] ; L = R ), convlist(G, T, R).

predsort(G, L, Sorted) :- length(L, N), '$predsort'(N, G, L, _, Result), !, Sorted = Result.
'$predsort'(0, _, L, L, []) :- !.
'$predsort'(1, _, [X|L], L, [X]) :- !.
'$predsort'(N, G, L, Rest, Sorted) :-
    Half is N // 2, Other is N - Half,
    '$predsort'(Half, G, L, Middle, A), '$predsort'(Other, G, Middle, Rest, B), '$merge'(A, B, G, Sorted).
'$merge'([], B, _, B) :- !.
'$merge'(A, [], _, A) :- !.
'$merge'([X|A], [Y|B], G, L) :- call(G, Order, X, Y), !, '$merge'(Order, X, A, Y, B, G, L).
'$merge'(<, X, A, Y, B, G, [X|L]) :- '$merge'(A, [Y|B], G, L).
'$merge'(=, X, A, _, B, G, L) :- '$merge'([X|A], B, G, L).
'$merge'(>, X, A, Y, B, G, [Y|L]) :- '$merge'([X|A], B, G, L).
)prolog";
}

}  // namespace surmise::prolog
