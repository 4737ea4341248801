% What each kind of parcel weighs, in kilograms.
weight(letter, 1).
weight(books, 4).
weight(crate, 9).
weight(piano, 250).

first([Parcel|_], Parcel).
rest([_|Parcels], Parcels).
empty([]).
zero(0).
% No van carries ten tonnes.
add(X, Y, Sum) :- Sum is X + Y, Sum < 10000.
