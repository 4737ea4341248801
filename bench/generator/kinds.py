"""The kinds of task: a map, a reference hypothesis and a category each.

Rules are written without guards. A variable's letter gives its type: T is a time, H a hue, L a line, and any
other a place. The predicates in the reference's bodies are the relevant ones.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from asp.settings import Settings


@dataclass(frozen=True)
class Kind:
    category: str
    reference: list[str]
    map: str = "square"
    target: str = "valid_move(place,time)"
    # Background rules that derive the moves from a target that is not observed.
    above_target: list[str] = field(default_factory=list)
    # Constraints that each pick one answer set of the background. A trace takes one and does not show it.
    # The first allows every move that another does.
    worlds: tuple[str, ...] = ("",)
    # What the rule space needs to hold the reference.
    settings: Settings = field(default_factory=dict)
    examples: int = 8
    # If set, examples show one position and its moves, so that no single example shows every rule.
    single_steps: bool = False


def _move(condition: str) -> str:
    return f"valid_move(C,T) :- agent_at(D,T), {condition}."


def _step(condition: str = "") -> str:
    return _move("adjacent(D,C)" + (f", {condition}" if condition else ""))


COMPETITION_KINDS = {
    "open": Kind("definite", [_step()]),
    "gaps": Kind("definite", [_move("h_adjacent(D,C)"), _move("v_adjacent(D,C), gap(C)")]),
    "walls": Kind("negation", [_step("not wall(D,C), not full(C)")]),
    "links": Kind("negation", [_step("not wall(D,C)"), _move("link(D,C)")]),
    "no-return": Kind("negation", [_step("not visited(C,T)")]),
    "keys": Kind("negation", [_step("not locked(C)"), _step("key(K,C), visited(K,T)")]),
    "short-traces": Kind(
        "many-examples",
        [
            _move("h_adjacent(D,C)"),
            _move("link(D,C)"),
            _move("v_adjacent(D,C), gap(D)"),
            _move("diagonal(D,C), ice(D)"),
        ],
        examples=40,
        single_steps=True,
    ),
    "jumps": Kind("arity-3", [_step("not full(C)"), _move("between(D,M,C), full(M)")]),
    "tides": Kind(
        "several-answer-sets",
        [_step("not wall(D,C), not flooded(C)")],
        worlds=(":- tide(high).", ":- tide(low)."),
    ),
    "blocked": Kind(
        "non-observational",
        ["blocked(C,T) :- full(C).", "blocked(C,T) :- gap(C), night(T)."],
        target="blocked(place,time)",
        above_target=[_step("not blocked(C,T)")],
    ),
    "chains": Kind(
        "non-observational recursion",
        ["linked(C,D) :- link(C,D).", "linked(C,D) :- link(C,M), linked(M,D)."],
        target="linked(place,place)",
        above_target=[_step(), _move("linked(D,C)")],
    ),
    "unlocked": Kind(
        "invention",
        [
            _step("not wall(D,C), not locked(C)"),
            _step("not wall(D,C), ip_1_2(C,T)"),
            "ip_1_2(C,T) :- key(K,C), visited(K,T).",
        ],
        examples=12,
    ),
    "guards": Kind(
        "negated invention", [_step("not ip_1_2(C,T)"), "ip_1_2(C,T) :- guard_at(G,T), adjacent(G,C)."]
    ),
    "teleports": Kind(
        "recursive invention",
        [
            _step(),
            _move("ip_1_2(D,C)"),
            "ip_1_2(C,D) :- link(C,D).",
            "ip_1_2(C,D) :- link(C,M), ip_1_2(M,D).",
        ],
    ),
}

FURTHER_KINDS = {
    "hexes": Kind("negation", [_step("not slope(C,D), not full(C)")], map="hexagonal"),
    "knights": Kind("negation", [_move("knight(D,C), not mud(C)"), _step("ice(D)")], map="torus"),
    "lights": Kind("three-types", [_step("painted(C,H), lit(H,T)")]),
    "metro": Kind(
        "three-types no-grid", [_step(), _move("serves(L,D), serves(L,C), running(L,T)")], map="network"
    ),
    "closures": Kind(
        "non-observational three-types no-grid",
        ["closed(C,T) :- serves(L,C), on_strike(L,T)."],
        map="network",
        target="closed(place,time)",
        above_target=[_step("not closed(C,T)")],
    ),
    "signals": Kind(
        "invention three-types",
        [_step("not wall(D,C), ip_1_2(C,T)"), "ip_1_2(C,T) :- painted(C,H), lit(H,T)."],
        map="hexagonal",
        examples=12,
    ),
    "strikes": Kind(
        "negated invention three-types no-grid",
        [_step("not ip_1_2(C,T)"), "ip_1_2(C,T) :- serves(L,C), on_strike(L,T)."],
        map="network",
        examples=12,
    ),
    "double-steps": Kind(
        "invention twice",
        [_move("ip_1_2(D,M), ip_1_2(M,C)"), "ip_1_2(C,D) :- adjacent(C,D), not wall(C,D), not full(D)."],
        examples=12,
    ),
    "rivers": Kind(
        "recursive invention",
        [
            _move("diagonal(D,C)"),
            _move("ip_1_2(D,C)"),
            "ip_1_2(C,D) :- flow(C,D).",
            "ip_1_2(C,D) :- flow(C,M), not full(M), ip_1_2(M,D).",
        ],
        examples=12,
    ),
    "alarms": Kind(
        "negated recursive invention",
        [_step("not ip_1_2(C,T)"), "ip_1_2(C,T) :- guard_at(C,T).", "ip_1_2(C,T) :- link(M,C), ip_1_2(M,T)."],
        map="torus",
        examples=16,
    ),
    "patchwork": Kind(
        "negated invention two-invented",
        [
            _step("not ip_1_2(C,T), not ip_2_2(D,C)"),
            "ip_1_2(C,T) :- painted(C,H), banned(H,T).",
            "ip_2_2(C,D) :- painted(C,H), painted(D,H).",
        ],
        settings={"maxinventpred": 2},
        examples=12,
    ),
    "mines": Kind(
        "negated invention unary",
        [_step("not ip_1_1(C)"), "ip_1_1(C) :- adjacent(C,M), mine(M)."],
        settings={"inv_minarity": 1},
        examples=12,
    ),
    "cliffs": Kind(
        "negated invention reflexive",
        [_step("not ip_1_2(C,C)"), "ip_1_2(C,C) :- slope(C,M), gap(M)."],
        examples=16,
    ),
}

KINDS = COMPETITION_KINDS | FURTHER_KINDS
