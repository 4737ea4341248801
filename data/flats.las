% ILASP dialect: weak constraints from orderings, one of them wrong.
% A tenant first wants as few noisy rooms as can be, and then a low rent.
#modeo(1, noisy(var(room)), (positive)).
#modeo(1, sunny(var(room))).
#modeo(1, rent(var(euros)), (positive)).
#weight(1). #weight(-1). #weight(euros).
#maxp(2).

#pos(attic, {}, {}, { rent(600). sunny(bedroom). }).
#pos(basement, {}, {}, { rent(450). noisy(bedroom). }).
#pos(corner, {}, {}, { rent(800). sunny(bedroom). sunny(kitchen). }).
#pos(mews, {}, {}, { rent(550). sunny(kitchen). }).
#pos(station, {}, {}, { rent(400). noisy(bedroom). noisy(kitchen). sunny(kitchen). }).

#brave_ordering(quiet@5, corner, basement).
#brave_ordering(cheaper@5, attic, corner).
#brave_ordering(cheapest@5, mews, attic).
#cautious_ordering(less_noise@5, basement, station).
#brave_ordering(whim@1, station, mews).
