%* Each construct of the language, as a seed. *%
#const n = 3.
p(1..n). q(a; f(b, "s\n"); (1,); #inf). -r(0x1f).
1 { s(X) : p(X), X != 2; t } 2 :- not not q(a).
u(X) ; v(X) :- p(X+1), not -r(X), not q(_, _).
w(N, M) :- N = #count { X : s(X) }, M = #max { |X-2|**2 \ 3, a : p(X); #sup : t }.
:- 2 < #sum+ { X*2/1 : u(X) } <= 9; s(X) : p(X), X > ~1 & 3 ? 4 ^ 5; #true.
#sum { X : y(X) : p(X) } = 3.
:~ s(X). [X@1, X]
#maximize { 1@2, X : v(X) }.
#show w/2. #show f(X) : s(X).
