"""Domains in which what is learned feeds back through time or through a network."""

from __future__ import annotations

import random
from dataclasses import replace

from dynamics.task import Domain, Size


def _steps(size: Size) -> str:
    return f"time(0..{size.extent - 1}). moment(0..{size.extent})."


def _events(names: list[str], chance: random.Random, size: Size) -> str:
    return " ".join(f"does({chance.choice(names)},{time})." for time in range(size.extent))


def _event_bias(fluents: list[str], events: list[str]) -> str:
    return " ".join([
        *(f"#constant(fluent,{name})." for name in fluents),
        *(f"#constant(event,{name})." for name in events),
        "#modeh(starts(const(fluent),var(time))). #modeh(stops(const(fluent),var(time))).",
        "#modeb(1, does(const(event),var(time)), (positive)). #modeb(2, holds(const(fluent),var(time))).",
        "#maxv(1).",
    ])


def _event_calculus(name: str, fluents: list[str], events: list[str], planted: str) -> Domain:
    return Domain(
        name, Size(30, 20),
        static=lambda _, size: f"{_steps(size)} fluent({';'.join(fluents)}).",
        context=lambda chance, size: _events(events, chance, size),
        varying=["does", "holds", "starts", "stops"],
        rules=["holds(F,T+1) :- starts(F,T), time(T).",
               "holds(F,T+1) :- holds(F,T), not stops(F,T), time(T)."],
        bias=lambda _, __: _event_bias(fluents, events),
        planted=lambda _, __: planted,
        observed=[("holds(F,T)", "fluent(F), moment(T)")],
        flags=["--no-constraints"],
    )


_PUMP = replace(_event_calculus("pump", ["powered", "running", "flooded"],
                                ["on", "off", "start", "drain", "wait"], """
    starts(powered,T) :- does(on,T). stops(powered,T) :- does(off,T).
    starts(running,T) :- does(start,T), holds(powered,T). stops(running,T) :- does(off,T).
    starts(flooded,T) :- does(wait,T), holds(running,T). stops(flooded,T) :- does(drain,T)."""), shown=0.3)

_GREENHOUSE = replace(_event_calculus("greenhouse", ["vent", "warm", "damp"],
                                      ["lever", "sun", "rain", "night"], """
    starts(vent,T) :- does(lever,T), not holds(vent,T). stops(vent,T) :- does(lever,T).
    starts(warm,T) :- does(sun,T), not holds(vent,T). stops(warm,T) :- does(night,T).
    starts(damp,T) :- does(rain,T), holds(vent,T). stops(damp,T) :- holds(warm,T)."""),
                      size=Size(60, 15), shown=0.5, noise=0.08)


def _meetings(chance: random.Random, size: Size) -> str:
    people = range(1, 16)
    facts = [f"ill({chance.choice(people)},0)."]
    facts += [f"{kind}({one})." for kind in ("immune", "young") for one in people if chance.random() < 0.25]
    for time in range(size.extent):
        facts += [f"masked({one},{time})." for one in people if chance.random() < 0.25]
        facts += ["meets({},{},{}).".format(*chance.sample(people, 2), time) for _ in range(12)]
    return " ".join(facts)


_EPIDEMIC = Domain(
    "epidemic", Size(15, 8),
    static=lambda _, size: f"{_steps(size)} person(1..15). last({size.extent}).",
    context=_meetings,
    varying=["ill", "catches", "immune", "young", "masked", "meets"],
    rules=["ill(P,T+1) :- catches(P,T), time(T).", "ill(P,T+1) :- ill(P,T), time(T)."],
    bias=lambda _, __: """#modeh(catches(var(person),var(time))). #modeb(1, ill(var(person),var(time))).
        #modeb(1, meets(var(person),var(person),var(time)), (positive)). #modeb(1, immune(var(person))).
        #modeb(1, young(var(person))). #modeb(1, masked(var(person),var(time))).""",
    planted=lambda _, __: "catches(P,T) :- meets(Q,P,T), ill(Q,T), not immune(P), not masked(Q,T).",
    observed=[("ill(P,T)", "person(P), last(T)")],
    flags=["--no-constraints", "--max-body", "4"],
)

_AUTOMATON = Domain(
    "automaton", Size(10, 6),
    static=lambda _, size: f"{_steps(size)} cell(0..11). left_of(C,(C+1)\\12) :- cell(C).",
    context=lambda chance, _: " ".join(f"alive({cell},0)." for cell in range(12) if chance.random() < 0.5),
    varying=["alive", "born", "left_alive", "right_alive", "spot"],
    rules=["alive(C,T+1) :- born(C,T), time(T).", "left_alive(C,T) :- alive(B,T), left_of(B,C).",
           "right_alive(B,T) :- alive(C,T), left_of(B,C).", "spot(C,T) :- cell(C), time(T)."],
    bias=lambda _, __: """#modeh(born(var(cell),var(time))). #modeb(1, spot(var(cell),var(time)), (positive)).
        #modeb(1, alive(var(cell),var(time))). #modeb(1, left_alive(var(cell),var(time))).
        #modeb(1, right_alive(var(cell),var(time))).""",
    planted=lambda _, __: """born(C,T) :- alive(C,T), not left_alive(C,T).
        born(C,T) :- alive(C,T), not right_alive(C,T). born(C,T) :- right_alive(C,T), not alive(C,T).""",
    observed=[("alive(C,T)", "cell(C), moment(T), T\\2 = 0")],
    flags=["--no-constraints"],
)


def _parcels(chance: random.Random, size: Size) -> str:
    facts = [f"parcel({place},0)." for place in range(10) if chance.random() < 0.4]
    for time in range(size.extent):
        facts += [f"{kind}({place},{time})." for kind in ("jammed", "lit") for place in range(10)
                  if chance.random() < 0.2]
    return " ".join(facts)


_CONVEYOR = Domain(
    "conveyor", Size(40, 10),
    static=lambda _, size: f"{_steps(size)} place(0..9). ahead(P,(P+1)\\10) :- place(P).",
    context=_parcels,
    varying=["parcel", "moves", "jammed", "lit"],
    rules=["parcel(Q,T+1) :- moves(P,T), ahead(P,Q), time(T).",
           "parcel(P,T+1) :- parcel(P,T), not moves(P,T), time(T)."],
    bias=lambda _, __: """#modeh(moves(var(place),var(time))). #modeb(2, parcel(var(place),var(time))).
        #modeb(1, ahead(var(place),var(place)), (positive)). #modeb(1, jammed(var(place),var(time))).
        #modeb(1, lit(var(place),var(time))).""",
    planted=lambda _, __: "moves(P,T) :- parcel(P,T), ahead(P,Q), not parcel(Q,T), not jammed(P,T).",
    observed=[("parcel(P,T)", "place(P), moment(T)")],
    shown=0.7, noise=0.1,
    flags=["--no-constraints", "--max-body", "4"],
)

_HOSTS = 16


def _cables(chance: random.Random) -> list[tuple[int, int]]:
    """Every possible cable, in a random order: the first are laid, and the next few are the planted edits."""
    cables = [(one, other) for one in range(_HOSTS) for other in range(_HOSTS) if one != other]
    chance.shuffle(cables)
    return cables


def _outage(chance: random.Random, _: Size) -> str:
    source, *down = chance.sample(range(_HOSTS), 4)
    return f"reached({source}). " + " ".join(f"down({host})." for host in down)


_NETWORK = Domain(
    "network", Size(60, _HOSTS),
    static=lambda chance, _: " ".join([f"host(0..{_HOSTS - 1}).",
                                       *(f"laid{pair}." for pair in _cables(chance)[:20])]),
    context=_outage,
    varying=["reached", "down"],
    rules=["cable(A,B) :- laid(A,B), not cut(A,B).", "cable(A,B) :- added(A,B).",
           "reached(B) :- reached(A), cable(A,B), not down(B)."],
    bias=lambda chance, _: " ".join(f"1 ~ {'cut' if index < 20 else 'added'}{pair}."
                                    for index, pair in enumerate(_cables(chance))),
    planted=lambda chance, _: " ".join(f"{'cut' if index < 20 else 'added'}{pair}."
                                       for index, pair in enumerate(_cables(chance)) if 17 <= index < 26),
    observed=[("reached(H)", "host(H)")],
    shown=0.4,
)

DOMAINS = [
    _PUMP, _GREENHOUSE, _EPIDEMIC, _AUTOMATON, _CONVEYOR, _NETWORK,
    replace(_GREENHOUSE, name="greenhouse-listed", size=Size(100, 10), listed=True),
]
