// The built-in predicates that are written in Prolog: control, all solutions, and text with several answers.
#include "prolog/builtins.hpp"

namespace surmise::prolog {

std::string_view core_library() {
  return R"prolog(
% Control constructs in a clause are compiled. These clauses run those in a term that is called.
true.
(!).
fail :- fail.
false :- fail.
(A, B) :- '$control'((A, B)).
(A ; B) :- '$control'((A ; B)).
'|'(A, B) :- '$control'((A ; B)).
(A -> B) :- '$control'((A -> B)).
(A *-> B) :- '$control'((A *-> B)).
\+ G :- \+ call(G).

'$control'(G) :- ( '$has_plain_goals'(G) -> B = G ; '$wrap'(G, B) ), '$count_choices'(N), '$run'(B, N).

% A goal that is a variable is opaque to a cut that it is bound to later.
'$wrap'(G, B) :- var(G), !, B = call(G).
'$wrap'(G, B) :-
    G =.. [Name, X, Y], memberchk(Name, [',', ;, '|', ->, *->]), !,
    '$wrap'(X, P), '$wrap'(Y, Q), B =.. [Name, P, Q].
'$wrap'(G, G).

'$run'((A, B), N) :- !, '$run'(A, N), '$run'(B, N).
'$run'(!, N) :- !, '$cut_to'(N).
'$run'((A ; B), N) :- !, '$run_either'(A, B, N).
'$run'('|'(A, B), N) :- !, '$run_either'(A, B, N).
'$run'((C -> T), N) :- !, ( call(C) -> '$run'(T, N) ).
'$run'((C *-> T), N) :- !, ( call(C) *-> '$run'(T, N) ).
'$run'(G, _) :- call(G).
'$run_either'((C -> T), E, N) :- !, ( call(C) -> '$run'(T, N) ; '$run'(E, N) ).
'$run_either'((C *-> T), E, N) :- !, ( call(C) *-> '$run'(T, N) ; '$run'(E, N) ).
'$run_either'(A, B, N) :- ( '$run'(A, N) ; '$run'(B, N) ).

not(G) :- \+ call(G).
once(G) :- ( call(G) -> true ).
ignore(G) :- ( call(G) -> true ; true ).
forall(C, A) :- \+ ( call(C), \+ call(A) ).
apply(G, Arguments) :- '$extend'(G, Arguments, Goal), call(Goal).
'$extend'(G, Arguments, Goal) :-
    ( callable(G) -> G =.. L, append(L, Arguments, All), Goal =.. All ; '$type_error'(callable, G) ).
repeat.
repeat :- repeat.
':'(_, G) :- call(G).
':'(_, G, A) :- call(G, A).
':'(_, G, A, B) :- call(G, A, B).
':'(_, G, A, B, C) :- call(G, A, B, C).

% After an exception, '$enter_catch' succeeds a second time, with the ball.
catch(G, Catcher, Recovery) :-
    '$enter_catch'(Exited, Caught, Catcher),
    ( var(Caught) -> call(G), '$exit_catch'(Exited) ; Caught = [Catcher], call(Recovery) ).

'$type_error'(_, X) :- var(X), !, throw(error(instantiation_error, _)).
'$type_error'(Type, X) :- throw(error(type_error(Type, X), _)).
'$domain_error'(Domain, X) :- throw(error(domain_error(Domain, X), _)).
'$integer'(X) :- ( integer(X) -> true ; '$type_error'(integer, X) ).
'$natural'(X) :- ( integer(X), X >= 0 -> true ; '$type_error'(nonneg, X) ).
'$list'(L) :-
    '$skip_list'(L, _, T), ( T == [] -> true ; var(T) -> '$type_error'(list, T) ; '$type_error'(list, L) ).

% Surmise prints nothing for a program.
nl.
write(_).
writeln(_).
writeq(_).
print(_).
format(_).
format(_, _).

% Terms and numbers

X \= Y :- \+ X = Y.
X \=@= Y :- \+ X =@= Y.
subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Old), General = Specific, term_variables(Old, New), Old == New ).

arg(N, T, A) :- var(N), compound(T), !, functor(T, _, Arity), between(1, Arity, N), '$arg'(N, T, A).
arg(N, T, A) :- '$arg'(N, T, A).

plus(X, Y, Z) :- var(X), !, '$integer'(Y), '$integer'(Z), X is Z - Y.
plus(X, Y, Z) :- var(Y), !, '$integer'(X), '$integer'(Z), Y is Z - X.
plus(X, Y, Z) :- '$integer'(X), '$integer'(Y), '$integer_if_bound'(Z), Z is X + Y.

length(L, N) :-
    '$skip_list'(L, Known, Rest),
    (   nonvar(N), \+ integer(N) -> '$type_error'(integer, N)
    ;   nonvar(N), N < 0 -> '$domain_error'(not_less_than_zero, N)
    ;   Rest == [] -> N = Known
    ;   nonvar(Rest) -> '$type_error'(list, L)
    ;   nonvar(N) -> More is N - Known, More >= 0, '$fresh_list'(More, Rest)
    ;   Rest == N -> throw(error(resource_error(finite_memory), _))
    ;   '$longer_lists'(Rest, Known, N)
    ).
'$fresh_list'(0, L) :- !, L = [].
'$fresh_list'(N, [_|T]) :- M is N - 1, '$fresh_list'(M, T).
'$longer_lists'([], N, N).
'$longer_lists'([_|T], K, N) :- M is K + 1, '$longer_lists'(T, M, N).

% Constraints. The numbers are sets of orders: 1 for less, 2 for equal, 4 for greater.

dif(X, Y) :- '$constrain'(dif(X, Y)).
'#<'(X, Y) :- '$compare'(1, X, Y).
'#='(X, Y) :- ( var(X), var(Y) -> X = Y ; '$constrain'(fd(2, X, Y)) ).
'#=<'(X, Y) :- '$compare'(3, X, Y).
'#>'(X, Y) :- '$compare'(4, X, Y).
'#\\='(X, Y) :- '$compare'(5, X, Y).
'#>='(X, Y) :- '$compare'(6, X, Y).
'$compare'(Orders, X, Y) :- '$constrain'(fd(Orders, X, Y)).

% All solutions

findall(T, G, L) :- findall(T, G, L, []).
findall(T, G, L, Tail) :-
    '$open_bag', '$count_choices'(N), \+ ( call(G), '$collect'(T, N), fail ), '$close_bag'(L, Tail).

bagof(T, Quantified, L) :-
    '$strip'(Quantified, G, T, Bound),
    term_variables(Bound, Own), term_variables(Own - G, All), append(Own, Free, All),
    (   Free == [] -> findall(T, G, Items), Items \== [], L = Items
    ;   findall(Free - T, G, Pairs), '$share_variables'(Pairs, _),
        keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups), member(Free - L, Groups)
    ).
setof(T, G, Set) :- bagof(T, G, Bag), sort(Bag, Set).
'$strip'(Q, G, Outer, Bound) :- nonvar(Q), Q = V ^ Inner, !, '$strip'(Inner, G, V - Outer, Bound).
'$strip'(G, G, Bound, Bound).
% Keys that are variants of each other become identical.
'$share_variables'([], _).
'$share_variables'([Key - _ | Pairs], Shared) :-
    term_variables(Key, Own), append(Own, _, Shared), '$share_variables'(Pairs, Shared).

aggregate_all(How, _, _) :- var(How), !, '$type_error'(callable, How).
aggregate_all(count, G, N) :- !, findall(x, G, L), length(L, Count), N = Count.
aggregate_all(sum(X), G, Sum) :- !, findall(X, G, L), sum_list(L, Sum).
aggregate_all(bag(X), G, L) :- !, findall(X, G, L).
aggregate_all(set(X), G, Set) :- !, findall(X, G, L), sort(L, Set).
aggregate_all(max(X), G, Max) :- !, findall(X, G, [H|T]), max_list([H, H|T], Max).
aggregate_all(min(X), G, Min) :- !, findall(X, G, [H|T]), min_list([H, H|T], Min).
aggregate_all(max(X, W), G, max(Y, V)) :- !, findall(X - W, G, [H|T]), '$best'(T, >, H, Y - V).
aggregate_all(min(X, W), G, min(Y, V)) :- !, findall(X - W, G, [H|T]), '$best'(T, <, H, Y - V).
aggregate_all(_, _, _) :- '$unsupported'('aggregate_all/3 with this template').
'$best'([], _, Best, Best).
'$best'([X - W | T], Order, Y - V, Best) :-
    ( call(Order, X, Y) -> '$best'(T, Order, X - W, Best) ; '$best'(T, Order, Y - V, Best) ).

% Text

atom_concat(A, B, C) :- '$concat'(atom, A, B, C).
string_concat(A, B, C) :- '$concat'("string", A, B, C).
'$concat'(Form, A, B, C) :- nonvar(A), nonvar(B), !, '$join'(Form, A, B, C).
'$concat'(Form, A, B, C) :- nonvar(B), !, '$sub'(Form, C, N, _, 0, B), '$part'(Form, C, 0, N, A).
'$concat'(Form, A, B, C) :- '$sub'(Form, C, 0, N, After, A), '$part'(Form, C, N, After, B).

sub_atom(Whole, Before, Length, After, Part) :- '$sub'(atom, Whole, Before, Length, After, Part).
sub_string(Whole, Before, Length, After, Part) :- '$sub'("string", Whole, Before, Length, After, Part).
'$sub'(Form, Whole, Before, Length, After, Part) :-
    atom_length(Whole, N),
    '$integer_if_bound'(Before), '$integer_if_bound'(Length), '$integer_if_bound'(After),
    (   var(Part) -> '$parts'(Form, Whole, N, Before, Length, After, Part)
    ;   '$places'(Whole, Part, Places), atom_length(Part, Length),
        member(Before, Places), After is N - Before - Length
    ).
'$parts'(Form, Whole, N, Before, Length, After, Part) :-
    (   var(Before), nonvar(Length), nonvar(After) -> Before is N - Length - After, Before >= 0
    ;   between(0, N, Before)
    ),
    Rest is N - Before,
    ( var(Length), nonvar(After) -> Length is Rest - After, Length >= 0 ; between(0, Rest, Length) ),
    After is Rest - Length,
    '$part'(Form, Whole, Before, Length, Part).

atomic_list_concat(L, Atom) :- ( ground(L) -> atomic_list_concat(L, '', Atom) ; '$type_error'(list, _) ).
string_code(I, Text, Code) :- '$natural'(I), string_codes(Text, Codes), nth1(I, Codes, Code).
name(X, Codes) :- nonvar(X), atom_codes(X, Own), ( Codes = Own -> ! ; \+ ground(Codes), !, fail ).
name(X, Codes) :- atom_codes(Atom, Codes), ( atom_number(Atom, N) -> X = N ; X = Atom ).

char_type(C, Type) :- '$has_type'(C, Type, char).
code_type(C, Type) :- '$has_type'(C, Type, code).
'$has_type'(C, Type, Form) :-
    (   nonvar(C), nonvar(Type), '$character'(C, Code, Lower, Upper, Class),
        '$type_test'(Type, Form, Code, Lower, Upper, Class, Test)
    ->  call(Test)
    ;   '$unsupported'('char_type/2 or code_type/2 with these arguments')
    ).
'$type_test'(alpha, _, _, _, _, Class, Class == letter).
'$type_test'(alnum, _, _, _, _, Class, (Class == letter ; Class == digit)).
'$type_test'(csym, _, Code, _, _, Class, (Class == letter ; Class == digit ; Code == 0'_)).
'$type_test'(csymf, _, Code, _, _, Class, (Class == letter ; Code == 0'_)).
'$type_test'(digit, _, _, _, _, Class, Class == digit).
'$type_test'(digit(Weight), _, Code, _, _, Class, (Class == digit, Weight = D)) :- D is Code - 0'0.
'$type_test'(space, _, _, _, _, Class, Class == space).
'$type_test'(white, _, Code, _, _, _, (Code == 32 ; Code == 9)).
'$type_test'(punct, _, _, _, _, Class, Class == punct).
'$type_test'(upper, _, Code, Lower, _, _, Code \== Lower).
'$type_test'(lower, _, Code, _, Upper, _, Code \== Upper).
'$type_test'(upper(L), Form, Code, Lower, _, _, (Code \== Lower, L = X)) :- '$in_form'(Form, Lower, X).
'$type_test'(lower(U), Form, Code, _, Upper, _, (Code \== Upper, U = X)) :- '$in_form'(Form, Upper, X).
'$in_form'(code, Code, Code).
'$in_form'(char, Code, Char) :- char_code(Char, Code).

% Grammar rules

phrase(G, L) :- phrase(G, L, []).
phrase(G, L, Rest) :-
    ( var(G) -> '$type_error'(callable, G) ; true ), '$phrase_list'(L), '$phrase_list'(Rest),
    '$grammar'(G, S0, S, Body), S0 = L, S = Rest, call(Body).
'$phrase_list'(L) :- ( ( var(L) ; L = [] ; L = [_|_] ) -> true ; '$type_error'(list, L) ).

dcg_translate_rule((Head --> G), Clause) :-
    (   nonvar(Head), Head = (H, Pushed)
    ->  '$nonterminal'(H, S0, S, Goal), '$grammar'(G, S0, S1, A), '$grammar'(Pushed, S, S1, B),
        Clause = (Goal :- A, B)
    ;   '$nonterminal'(Head, S0, S, Goal), '$grammar'(G, S0, S, Body), Clause = (Goal :- Body)
    ).
'$grammar'(G, S0, S, phrase(G, S0, S)) :- var(G), !.
'$grammar'((A, B), S0, S, (P, Q)) :- !, '$grammar'(A, S0, S1, P), '$grammar'(B, S1, S, Q).
'$grammar'((A ; B), S0, S, (P ; Q)) :- !, '$grammar'(A, S0, S, P), '$grammar'(B, S0, S, Q).
'$grammar'('|'(A, B), S0, S, G) :- !, '$grammar'((A ; B), S0, S, G).
'$grammar'((A -> B), S0, S, (P -> Q)) :- !, '$grammar'(A, S0, S1, P), '$grammar'(B, S1, S, Q).
'$grammar'((A *-> B), S0, S, (P *-> Q)) :- !, '$grammar'(A, S0, S1, P), '$grammar'(B, S1, S, Q).
'$grammar'(\+ A, S0, S, (\+ P, S = S0)) :- !, '$grammar'(A, S0, _, P).
'$grammar'({G}, S0, S, (G, S = S0)) :- !.
'$grammar'(!, S0, S, (!, S = S0)) :- !.
'$grammar'(L, S0, S, S0 = All) :- ( L = [] ; L = [_|_] ), !, '$list'(L), append(L, S, All).
'$grammar'(Text, S0, S, S0 = All) :- string(Text), !, string_codes(Text, L), append(L, S, All).
'$grammar'(G, S0, S, Goal) :- '$nonterminal'(G, S0, S, Goal).
'$nonterminal'(G, S0, S, Goal) :- '$extend'(G, [S0, S], Goal).

% Lambda expressions, as in library(yall)

'>>'(Parameters, G) :- '$lambda'(Parameters, G, []).
'>>'(Parameters, G, A) :- '$lambda'(Parameters, G, [A]).
'>>'(Parameters, G, A, B) :- '$lambda'(Parameters, G, [A, B]).
'>>'(Parameters, G, A, B, C) :- '$lambda'(Parameters, G, [A, B, C]).
'>>'(Parameters, G, A, B, C, D) :- '$lambda'(Parameters, G, [A, B, C, D]).
'$lambda'(Parameters, G, Arguments) :-
    copy_term(Parameters - G, Copy - Body),
    ( nonvar(Copy), Copy = Free / Own -> Parameters = Free / _, '$free'(Free) ; Own = Copy ),
    '$list'(Own), append(Own, Extra, Arguments), apply(Body, Extra).
'$free'(Free) :- ( nonvar(Free), ( Free = {_} ; Free = {} ) -> true ; '$type_error'(lambda_free, Free) ).
)prolog";
}

}  // namespace surmise::prolog
