"""Domains whose background guesses, and whose constraints are learned from examples of both signs."""

from __future__ import annotations

import random
from dataclasses import replace

from dynamics.task import Choice, Domain, Size


def _masts(chance: random.Random, size: Size) -> str:
    masts = range(1, size.extent + 1)
    facts = ["{}({},{}).".format(kind, *chance.sample(masts, 2)) for kind in ("near", "sees") for _ in masts]
    facts += [f"{kind}({mast})." for kind in ("coastal", "old") for mast in masts if chance.random() < 0.3]
    return " ".join(facts)


_FREQUENCIES = Domain(
    "frequencies", Size(100, 8),
    static=lambda _, size: f"mast(1..{size.extent}). band(1..4). marine(1). high(3;4).",
    context=_masts,
    varying=["uses", "near", "sees", "coastal", "old"],
    choices=[Choice("uses(M,B)", "band(B)", "mast(M)")],
    bias=lambda _, __: """#modeb(2, uses(var(mast),var(band)), (positive)).
        #modeb(1, near(var(mast),var(mast)), (positive)). #modeb(1, sees(var(mast),var(mast)), (positive)).
        #modeb(1, coastal(var(mast))). #modeb(1, old(var(mast))). #modeb(1, marine(var(band))).
        #modeb(1, high(var(band))).""",
    planted=lambda _, __: ":- uses(M,B), uses(N,B), near(M,N). :- uses(M,B), coastal(M), marine(B).",
    violations="""bad((uses(M,B),uses(N,B))) :- near(M,N), band(B).
        bad((uses(M,B),)) :- coastal(M), marine(B).""",
    observed=[("uses(M,B)", "mast(M), band(B)")],
    shown=0.6, noise=0.05, shows_false_atoms=False,
)


def _courses(chance: random.Random, size: Size) -> str:
    courses = range(1, size.extent + 1)
    facts = [f"course(1..{size.extent}). slot(1..8). early(1;5). late(4;8)."]
    facts += ["{}({},{}).".format(kind, *chance.sample(courses, 2))
              for kind in ("same_teacher", "same_year", "related") for _ in courses]
    facts += [f"{kind}({one})." for kind in ("lab", "optional") for one in courses if chance.random() < 0.3]
    return " ".join(facts)


_TIMETABLE = Domain(
    "timetable", Size(40, 30),
    static=_courses,
    context=lambda _, __: "",
    varying=["held"],
    choices=[Choice("held(C,S)", "slot(S)", "course(C)")],
    bias=lambda _, __: """#modeb(2, held(var(course),var(slot)), (positive)).
        #modeb(1, same_teacher(var(course),var(course)), (positive)).
        #modeb(1, same_year(var(course),var(course)), (positive)).
        #modeb(1, related(var(course),var(course)), (positive)).
        #modeb(1, lab(var(course))). #modeb(1, optional(var(course))).
        #modeb(1, early(var(slot))). #modeb(1, late(var(slot))).""",
    planted=lambda _, __: """:- held(C,S), held(D,S), same_teacher(C,D).
        :- held(C,S), held(D,S), same_year(C,D). :- held(C,S), lab(C), early(S).""",
    violations="""bad((held(C,S),held(D,S))) :- same_teacher(C,D), slot(S).
        bad((held(C,S),held(D,S))) :- same_year(C,D), slot(S). bad((held(C,S),)) :- lab(C), early(S).""",
    observed=[("held(C,S)", "course(C), slot(S)")],
    shown=0.5, shows_false_atoms=False,
)


def _faults(chance: random.Random, size: Size) -> list[tuple[int, str]]:
    return [(valve, chance.choice(["shut", "half", "wide"])) for valve in range(1, size.extent + 1)]


def _valves(chance: random.Random, size: Size) -> str:
    faults = " ".join(f"fault({valve},{state})." for valve, state in _faults(chance, size))
    return f"valve(1..{size.extent}). state(shut;half;wide). {faults}"


_VALVES = Domain(
    "valves", Size(60, 20),
    static=_valves,
    context=lambda _, __: "",
    varying=["set"],
    choices=[Choice("set(V,S)", "state(S)", "valve(V)")],
    bias=lambda _, size: f"""#constant(valve,1..{size.extent}). #constant(state,shut). #constant(state,half).
        #constant(state,wide). #modeb(1, set(const(valve),const(state)), (positive)).""",
    planted=lambda _, __: ":- set(V,S), fault(V,S).",
    violations="bad((set(V,S),)) :- fault(V,S).",
    observed=[("set(V,S)", "valve(V), state(S)")],
    shown=0.05, shows_false_atoms=False,
)

DOMAINS = [
    _FREQUENCIES, _TIMETABLE, _VALVES,
    replace(_FREQUENCIES, name="frequencies-listed", listed=True),
]
