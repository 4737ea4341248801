% FastLAS dialect: constants and noise. Each example costs 3 if it is left uncovered.
% Admins may do anything and anyone may read; the label of `slip` is wrong.
#constant(role, admin). #constant(role, staff). #constant(role, guest).
#constant(action, read). #constant(action, write). #constant(action, delete).

#modeh(allow).
#modeb(user_is(const(role))).
#modeb(wants_to(const(action))).

#bias("penalty(1, head).").
#bias("penalty(1, body(X)) :- in_body(X).").

#pos(log1@3, {allow}, {}, { user_is(admin). wants_to(write). }).
#pos(log2@3, {allow}, {}, { user_is(admin). wants_to(delete). }).
#pos(log3@3, {allow}, {}, { user_is(staff). wants_to(read). }).
#pos(log4@3, {allow}, {}, { user_is(guest). wants_to(read). }).
#pos(log5@3, {}, {allow}, { user_is(staff). wants_to(delete). }).
#pos(log6@3, {}, {allow}, { user_is(staff). wants_to(write). }).
#pos(log7@3, {}, {allow}, { user_is(guest). wants_to(delete). }).
#pos(log8@3, {}, {allow}, { user_is(guest). wants_to(write). }).
#pos(log9@3, {}, {allow}, { user_is(guest). wants_to(write). }).
#pos(slip@3, {allow}, {}, { user_is(guest). wants_to(write). }).
