% ILASP dialect: a choice head with a condition, and a #bias that filters rules.
% Each shift goes to exactly one person who is free for it.
#modeha(works(var(person), var(shift))).
#modec(1, free(var(person), var(shift)), (positive)).
#modeb(1, shift(var(shift)), (positive)).
#modeb(1, works(var(person), var(shift)), (positive)).
#maxhl(1).
#maxv(2).
#bias(":- choice_rule, body(works(_,_)).").

shift(early; late).
free(ada, early). free(ben, early). free(ben, late). free(cai, late).

#pos({works(ada, early), works(ben, late)}, {}).
#pos({works(ben, early), works(cai, late)}, {}).
#neg({works(ada, late)}, {}).
#neg({works(ada, early), works(ben, early)}, {}).
#neg({}, {works(ben, late), works(cai, late)}).
