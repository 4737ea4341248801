"""Seeded tables of several kinds. As in real data, only some follow rules. The class comes last."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

Row = list[float | str]
Labeller = Callable[[Row], str]


@dataclass(frozen=True)
class Column:
    name: str
    draw: Callable[[random.Random], float | str]
    numeric: bool


def _numbers(name: str, chance: random.Random) -> Column:
    """Small integers, a bell curve with decimals, a long tail, or mostly zero."""
    draws: list[Callable[[random.Random], float]] = [
        lambda dice: dice.randint(18, 80),
        lambda dice: round(dice.gauss(50, 15), 2),
        lambda dice: round(dice.lognormvariate(10, 0.7)),
        lambda dice: round(dice.expovariate(0.001)) if dice.random() < 0.3 else 0,
    ]
    return Column(name, draws[chance.randrange(len(draws))], True)


def _names(name: str, chance: random.Random) -> Column:
    values = [f"{name}_{i}" for i in range(chance.choice([2, 2, 3, 4, 6, 9, 16, 40]))]
    weights = [1 / (rank + 1) for rank in range(len(values))]
    return Column(name, lambda dice: dice.choices(values, weights)[0], False)


def _test(columns: list[Column], sample: list[Row], chance: random.Random) -> Callable[[Row], bool]:
    """A test that a good part of the rows pass."""
    while True:
        at = chance.randrange(len(columns))
        value, sign = chance.choice(sample)[at], chance.random() < 0.6

        def holds(row: Row, at: int = at, value: float | str = value, sign: bool = sign) -> bool:
            return (float(row[at]) <= float(value) if columns[at].numeric else row[at] == value) == sign

        if 0.2 < sum(map(holds, sample)) / len(sample) < 0.8:
            return holds


def _rules(columns: list[Column], sample: list[Row], chance: random.Random) -> Labeller:
    rules = [[_test(columns, sample, chance) for _ in range(chance.randint(2, 4))] for _ in range(4)]
    return lambda row: "yes" if any(all(test(row) for test in rule) for rule in rules) else "no"


def _tree(columns: list[Column], sample: list[Row], chance: random.Random, depth: int = 4) -> Labeller:
    if depth == 0 or (depth < 3 and chance.random() < 0.2):
        label = f"class_{chance.randrange(6)}"
        return lambda row: label
    test = _test(columns, sample, chance)
    left, right = (_tree(columns, sample, chance, depth - 1) for _ in range(2))
    return lambda row: left(row) if test(row) else right(row)


def _score(columns: list[Column], sample: list[Row], chance: random.Random) -> Callable[[Row], float]:
    """A sum with a term of spread about 1 or less for each column. A few columns matter most."""
    terms: list[Callable[[Row], float]] = []
    for rank, at in enumerate(chance.sample(range(len(columns)), len(columns))):
        weight = chance.choice([-1, 1]) / (rank + 1)
        if columns[at].numeric:
            values = [float(row[at]) for row in sample]
            mean = sum(values) / len(values)
            spread = math.sqrt(sum((value - mean) ** 2 for value in values) / len(values))
            terms.append(_linear(at, mean, weight / spread))
        else:
            seen = sorted({str(row[at]) for row in sample})
            terms.append(_lookup(at, {value: chance.gauss(0, weight) for value in seen}))
    return lambda row: sum(term(row) for term in terms)


def _linear(at: int, mean: float, slope: float) -> Callable[[Row], float]:
    return lambda row: (float(row[at]) - mean) * slope


def _lookup(at: int, effects: dict[str, float]) -> Callable[[Row], float]:
    return lambda row: effects.get(str(row[at]), 0)


def _risk(columns: list[Column], sample: list[Row], chance: random.Random) -> Labeller:
    """A noisy sum, of which the top three tenths are one class. No short rules describe it."""
    score = _score(columns, sample, chance)
    cut = sorted(map(score, sample))[len(sample) * 7 // 10]
    return lambda row: "high" if score(row) + chance.gauss(0, 0.6) > cut else "low"


def _rivals(columns: list[Column], sample: list[Row], chance: random.Random) -> Labeller:
    """Each of five classes has a sum, and the greatest wins."""
    scores = [_score(columns, sample, chance) for _ in range(5)]
    return lambda row: f"class_{max(range(len(scores)), key=lambda i: scores[i](row))}"


@dataclass(frozen=True)
class Kind:
    labeller: Callable[[list[Column], list[Row], random.Random], Labeller]
    numeric: int
    named: int
    noise: float = 0  # the share of the rows that take another row's class
    missing: float = 0


SHEET_KINDS = {
    "rules": Kind(_rules, 5, 5),
    "noisy-rules": Kind(_rules, 6, 6, noise=0.25, missing=0.03),
    "tree": Kind(_tree, 4, 6, noise=0.06),
    "tree-of-names": Kind(_tree, 0, 16, noise=0.04, missing=0.05),
    "risk": Kind(_risk, 6, 8, missing=0.01),
    "wide-risk": Kind(_risk, 30, 0),
    "rivals": Kind(_rivals, 8, 2),
}


def generate_sheet(name: str, rows: int, seed: int) -> list[list[str]]:
    """The header and the rows. More rows of the same kind and seed follow the same law."""
    kind, chance = SHEET_KINDS[name], random.Random(f"{name} {seed}")
    columns = [_numbers(f"x{i}", chance) for i in range(kind.numeric)]
    columns += [_names(f"c{i}", chance) for i in range(kind.named)]

    def draw() -> Row:
        return [column.draw(chance) for column in columns]

    label = kind.labeller(columns, [draw() for _ in range(500)], chance)
    sheet = [[column.name for column in columns] + ["class"]]
    for _ in range(rows):
        row = draw()
        cells = ["" if chance.random() < kind.missing else str(value) for value in row]
        sheet.append(cells + [label(draw() if chance.random() < kind.noise else row)])
    return sheet
