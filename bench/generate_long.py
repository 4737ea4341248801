#!/usr/bin/env python3
"""Writes seeded tasks whose answer is one long rule, and tables of names with wrong labels.

The labels come from plain Python, and so do not depend on any solver.
"""

from __future__ import annotations

import argparse
import random
from dataclasses import dataclass
from pathlib import Path

COLOURS = ["red", "orange", "yellow", "green", "blue", "violet", "black", "white"]
TOWNS = 14
ROADS = 18


@dataclass
class Country:
    colours: list[str]
    roads: set[tuple[int, int]]

    def has_route(self, route: list[str]) -> bool:
        """Whether some walk along the roads passes towns of these colours."""
        here = {town for town, colour in enumerate(self.colours) if colour == route[0]}
        for colour in route[1:]:
            here = {end for start, end in self.roads if start in here and self.colours[end] == colour}
        return bool(here)


def country_with(dice: random.Random, route: list[str]) -> Country:
    colours = [dice.choice(COLOURS) for _ in range(TOWNS)]
    towns = dice.sample(range(TOWNS), len(route))
    for town, colour in zip(towns, route):
        colours[town] = colour
    roads = set(zip(towns, towns[1:]))
    while len(roads) < ROADS:
        start, end = dice.sample(range(TOWNS), 2)
        roads.add((start, end))
    return Country(colours, roads)


def near_miss(dice: random.Random, route: list[str]) -> Country:
    """A country that has the route but for one colour."""
    while True:
        other = list(route)
        other[dice.randrange(len(route))] = dice.choice(COLOURS)
        country = country_with(dice, other)
        if not country.has_route(route):
            return country


def write_route(folder: Path, seed: int, length: int, examples: int) -> None:
    """A Popper task. The rule that it is made from has twice `length` literals in its body."""
    dice = random.Random(f"route {seed} {length}")
    route = [dice.choice(COLOURS) for _ in range(length)]
    facts, labels = [], []
    for number in range(examples):
        country = near_miss(dice, route) if number % 2 else country_with(dice, route)
        labels.append(f"{'neg' if number % 2 else 'pos'}(scenic(c{number})).")
        for town, colour in enumerate(country.colours):
            facts += [f"town(c{number},t{number}_{town}).", f"{colour}(t{number}_{town})."]
        facts += [f"road(t{number}_{start},t{number}_{end})." for start, end in country.roads]
    types = {"town": "country,town", "road": "town,town"} | {colour: "town," for colour in COLOURS}
    bias = [f"% A country is scenic if a route passes towns in these colours: {', '.join(route)}."]
    bias += [f"max_vars({length + 1}).", f"max_body({2 * length}).", "head_pred(scenic,1)."]
    bias += ["type(scenic,(country,))."]
    for name, slots in types.items():
        bias += [f"body_pred({name},{1 if name in COLOURS else 2}).", f"type({name},({slots}))."]
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in (("bk.pl", sorted(facts)), ("exs.pl", labels), ("bias.pl", bias)):
        (folder / name).write_text("\n".join(lines) + "\n")


def table_text(seed: int, rows: int) -> str:
    """A FastLAS task of ten columns of five values, two rules, and one wrong label in fifty."""
    dice = random.Random(f"table {seed} {rows}")
    tests = [(column, dice.randrange(5)) for column in dice.sample(range(10), 3)]
    rules = [tests[:1], tests[1:]]
    lines = [f"% good :- {', '.join(f'c{column}({value})' for column, value in rule)}." for rule in rules]
    lines += ["#modeh(good).", *(f"#modeb(c{column}(const(value)))." for column in range(10))]
    lines += ["#constant(value,0..4).", '#bias("penalty(1,head).").']
    lines += ['#bias("penalty(1,body(X)) :- in_body(X).").']
    for number in range(rows):
        row = [dice.randrange(5) for _ in range(10)]
        is_good = any(all(row[column] == value for column, value in rule) for rule in rules)
        label = "{good}, {}" if is_good != (dice.randrange(50) == 0) else "{}, {good}"
        context = " ".join(f"c{column}({value})." for column, value in enumerate(row))
        lines.append(f"#pos(r{number}@1, {label}, {{{context}}}).")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same files")
    parser.add_argument("--lengths", type=int, nargs="+", choices=range(1, TOWNS + 1), default=[3, 5, 7, 9],
                        metavar="TOWNS", help="of the routes")
    parser.add_argument("--examples", type=int, default=200, help="of each route")
    parser.add_argument("--rows", type=int, nargs="+", default=[1000, 10000], help="of the tables")
    options = parser.parse_args()
    for length in options.lengths:
        write_route(options.folder / f"route-of-{length}", options.seed, length, options.examples)
    for rows in options.rows:
        (options.folder / f"table-{rows}.las").write_text(table_text(options.seed, rows))


if __name__ == "__main__":
    main()
