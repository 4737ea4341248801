% FastLAS dialect: negation by its own mode, type guards and a #bias that scores rules.
% A lamp is lit if it is wired to a switch that is on, unless it is broken.
lamp(hall; desk; porch).
switch(left; right).
wired(hall, left). wired(desk, left). wired(porch, right).

#modeh(lit(var(lamp))).
#modeb(wired(var(lamp), var(switch))).
#modeb(on(var(switch))).
#modeb(not on(var(switch))).
#modeb(broken(var(lamp))).
#modeb(not broken(var(lamp))).
#maxv(2).

#bias("penalty(2, head) :- in_head(X).").
#bias("penalty(1, body(X)) :- in_body(X).").

#pos(dark, {}, {lit(_)}, {}).
#pos(indoors, {lit(hall), lit(desk)}, {lit(porch)}, { on(left). }).
#pos(outdoors, {lit(porch)}, {lit(hall), lit(desk)}, { on(right). broken(desk). }).
#pos(blown, {lit(hall), lit(porch)}, {lit(desk)}, { on(left). on(right). broken(desk). }).
