% ILASP dialect: a constraint learned from #neg examples, with recall and options.
% The two ends of an edge never have the same colour.
colour(red; green; blue).
node(1..3).
1 { painted(N, C) : colour(C) } 1 :- node(N).

#modeb(1, edge(var(node), var(node)), (positive, anti_reflexive)).
#modeb(2, painted(var(node), var(colour)), (positive)).
#maxv(3).

#pos(path, {painted(1, red), painted(2, green), painted(3, red)}, {}, { edge(1, 2). edge(2, 3). }).
#pos(triangle, {}, {}, { edge(1, 2). edge(2, 3). edge(3, 1). }).
#neg(both_red, {painted(1, red), painted(2, red)}, {}, { edge(1, 2). }).
#neg(both_blue, {painted(2, blue), painted(3, blue)}, {}, { edge(1, 2). edge(3, 2). }).
