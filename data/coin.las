% ILASP dialect: listed rules, each with its cost.
% A coin that is tossed shows exactly one side.
1 ~ heads.
1 ~ tails.
2 ~ heads :- tossed.
2 ~ tails :- tossed.
3 ~ heads :- tossed, not tails.
3 ~ tails :- tossed, not heads.
3 ~ { heads; tails } :- tossed.
4 ~ 1 { heads; tails } 1 :- tossed.
2 ~ :- heads, tails.
#max_penalty(10).

#pos({heads}, {tails}, { tossed. }).
#pos({tails}, {heads}, { tossed. }).
#pos({}, {heads, tails}).
#neg({heads, tails}, {}, { tossed. }).
#neg({}, {heads, tails}, { tossed. }).
