#!/usr/bin/env python3
"""Writes seeded tasks whose answers are choice rules or weak constraints, each also with wrong labels.

The labels come from plain Python, and so do not depend on any solver. NAME.lp holds rules that fit them.
"""

from __future__ import annotations

import argparse
import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

Edges = set[tuple[int, int]]
# Writes an example, given its name with any penalty, and whether its label is to be wrong.
Example = Callable[[random.Random, str, bool], str]


@dataclass(frozen=True)
class Kind:
    bias: str
    reference: str
    example: Example


def has_tour(nodes: int, edges: Edges) -> bool:
    orders = itertools.permutations(range(2, nodes + 1))
    return any(edges.issuperset(itertools.pairwise((1, *order, 1))) for order in orders)


def has_two_sides(nodes: int, edges: Edges) -> bool:
    sides = itertools.product((False, True), repeat=nodes)
    return any(all(side[one - 1] != side[other - 1] for one, other in edges) for side in sides)


def has_kernel(nodes: int, edges: Edges) -> bool:
    """Whether some set holds exactly the nodes that have no edge into it."""
    everyone = range(1, nodes + 1)
    sets = (set(some) for size in everyone for some in itertools.combinations(everyone, size))
    return any(some == set(everyone) - {one for one, other in edges if other in some} for some in sets)


def graphs(holds: Callable[[int, Edges], bool]) -> Example:
    """Half of the graphs have the property."""

    def example(dice: random.Random, name: str, is_wrong: bool) -> str:
        wanted = dice.random() < 0.5
        while True:
            nodes, density = dice.randint(2, 5), dice.uniform(0.15, 0.55)
            pairs = itertools.permutations(range(1, nodes + 1), 2)
            edges = {(one, other) for one, other in pairs if dice.random() < density}
            if holds(nodes, edges) == wanted:
                break
        facts = " ".join(f"edge({one},{other})." for one, other in sorted(edges))
        sign = "pos" if wanted != is_wrong else "neg"
        return f"#{sign}({name}, {{}}, {{}}, {{node(1..{nodes}). {facts}}})."

    return example


def random_menu(dice: random.Random) -> tuple[str, tuple[int, int, int]]:
    """The facts of a menu, and what it costs a diner at each level."""
    facts, cold_soups, fish, price = [], 0, 0, 0
    for dish in range(dice.randint(1, 4)):
        sort, euros = dice.choice(["soup", "fish", "meat", "salad"]), dice.randint(4, 30)
        traits = [trait for trait in ("cold", "spicy") if dice.random() < 0.4]
        facts += [f"is({dish},{sort}).", f"price({dish},{euros}).", *(f"{one}({dish})." for one in traits)]
        cold_soups += sort == "soup" and "cold" in traits
        fish += sort == "fish"
        price += euros * (sort == "meat")
    return " ".join(facts), (cold_soups, -fish, price)


def two_menus(dice: random.Random, name: str, is_wrong: bool) -> str:
    (left, left_cost), (right, right_cost) = random_menu(dice), random_menu(dice)
    relation = "<" if left_cost < right_cost else ">" if left_cost > right_cost else "="
    if is_wrong:
        relation = dice.choice([other for other in "<=>" if other != relation])
    stem = name.partition("@")[0]
    return (
        f"#pos({stem}a, {{}}, {{}}, {{{left}}}). #pos({stem}b, {{}}, {{}}, {{{right}}}).\n"
        f"#brave_ordering({name}, {stem}a, {stem}b, {relation})."
    )


GRAPH = """#modeb(1, edge(var(node),var(node)), (positive)). #modeb(1, node(var(node)), (positive)).
#maxhl(1).
"""
SETS = GRAPH + "#modeha(in(var(node))). #modeb(2, in(var(node))).\n"
KINDS = {
    "tours": Kind(
        GRAPH + """#modeha(next(var(node),var(node))). #modeh(seen(var(node))).
#modeb(2, next(var(node),var(node)), (positive)). #modeb(1, next(1,var(node)), (positive)).
#modeb(1, seen(var(node))). #modeb(1, var(node) != var(node), (symmetric, anti_reflexive)).
""",
        """0 { next(A,B) } 1 :- edge(A,B). seen(A) :- next(1,A). seen(B) :- seen(A), next(A,B).
:- node(A), not seen(A). :- next(A,B), next(A,C), B != C.
""",
        graphs(has_tour),
    ),
    "sides": Kind(
        SETS,
        "0 { in(A) } 1 :- node(A). :- edge(A,B), in(A), in(B). :- edge(A,B), not in(A), not in(B).\n",
        graphs(has_two_sides),
    ),
    "kernels": Kind(
        SETS + "#modeh(near(var(node))). #modeb(1, near(var(node))).\n",
        "near(A) :- edge(A,B), in(B). 1 { in(A) } 1 :- node(A), not near(A).\n",
        graphs(has_kernel),
    ),
    "menus": Kind(
        """#constant(sort, soup). #constant(sort, fish). #constant(sort, meat). #constant(sort, salad).
#modeo(1, is(var(dish),const(sort)), (positive)). #modeo(1, price(var(dish),var(euros)), (positive)).
#modeo(1, cold(var(dish))). #modeo(1, spicy(var(dish))).
#weight(1). #weight(-1). #weight(euros). #maxp(3). #maxv(2).
""",
        ":~ is(D,soup), cold(D). [1@3, D] :~ is(D,fish). [-1@2, D] :~ is(D,meat), price(D,P). [P@1, D]\n",
        two_menus,
    ),
}


def task_text(kind: Kind, seed: int, examples: int, wrong: int) -> str:
    """With wrong labels, each example has a penalty of 1."""
    dice = random.Random(seed)
    wrong_ones = set(dice.sample(range(examples), wrong))
    penalty = "@1" if wrong else ""
    lines = (kind.example(dice, f"e{index}{penalty}", index in wrong_ones) for index in range(examples))
    return kind.bias + "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same files")
    parser.add_argument("--examples", type=int, default=200, help="a tenth are wrong in NAME-noisy.las")
    options = parser.parse_args()
    if options.examples < 10:
        parser.error("a task needs ten examples")
    options.folder.mkdir(parents=True, exist_ok=True)
    for name, kind in KINDS.items():
        (options.folder / f"{name}.lp").write_text(kind.reference)
        for suffix, wrong in (("", 0), ("-noisy", options.examples // 10)):
            text = task_text(kind, options.seed, options.examples, wrong)
            (options.folder / f"{name}{suffix}.las").write_text(text)


if __name__ == "__main__":
    main()
