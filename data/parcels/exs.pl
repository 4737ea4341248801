pos(load([books], 4)).
pos(load([crate, letter], 10)).
pos(load([letter, books, books], 9)).
pos(load([piano, crate, letter, books], 264)).
neg(load([books], 1)).
neg(load([crate, letter], 9)).
neg(load([letter, letter], 1)).
neg(load([], 4)).
