"""The maps that an agent walks, and the background predicates that can be laid over them."""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass

from asp.task import facts_text

Pair = tuple[str, str]


@dataclass(frozen=True)
class Map:
    """Places of one type. `declaration` defines the type, and `adjacency` defines adjacent/2."""

    place_type: str
    places: list[str]
    edges: list[Pair]
    declaration: str
    adjacency: str


@dataclass(frozen=True)
class Feature:
    """A background predicate. In its schema, `place` stands for the map's type."""

    schema: str
    write: Callable[[Map, random.Random], str]


def _cell(x: int, y: int) -> str:
    return f"({x},{y})"


def _offset_rules(name: str, offsets: list[tuple[int, int]], modulus: str = "") -> str:
    rules = ""
    for dx, dy in offsets:
        x, y = (f"({axis}+{by}){modulus}" if by else axis for axis, by in (("X", dx), ("Y", dy)))
        rules += f"{name}((X,Y),({x},{y})) :- cell((X,Y)), cell(({x},{y})).\n"
    return rules + f"{name}(A,B) :- {name}(B,A).\n"


def _lattice(size: int, offsets: list[tuple[int, int]], wraps: bool = False) -> Map:
    points = [(x, y) for x in range(size) for y in range(size)]
    edges = [
        (_cell(x, y), _cell((x + dx) % size, (y + dy) % size))
        for x, y in points
        for dx, dy in offsets
        if wraps or (x + dx < size and y + dy < size)
    ]
    adjacency = _offset_rules("adjacent", offsets, f"\\{size}" if wraps else "")
    declaration = f"cell((0..{size - 1},0..{size - 1})).\n"
    return Map("cell", [_cell(*point) for point in points], edges, declaration, adjacency)


def _network(size: int, rng: random.Random) -> Map:
    """A ring of named stations with random chords: no coordinates and no arithmetic."""
    stations = [f"s{number}" for number in range(max(4, size * size // 2))]
    edges = list(zip(stations, stations[1:] + stations[:1]))
    edges += [_two(stations, rng) for _ in stations]
    declaration = facts_text([f"station({station})" for station in stations])
    return Map("station", stations, edges, declaration, _symmetric("adjacent", edges))


MAPS: dict[str, Callable[[int, random.Random], Map]] = {
    "square": lambda size, _: _lattice(size, [(1, 0), (0, 1)]),
    "hexagonal": lambda size, _: _lattice(size, [(1, 0), (0, 1), (1, 1)]),
    "torus": lambda size, _: _lattice(size, [(1, 0), (0, 1)], wraps=True),
    "network": _network,
}


def _two(places: list[str], rng: random.Random) -> Pair:
    first, second = rng.sample(places, 2)
    return first, second


def _count(share: float, total: int) -> int:
    return max(1, round(share * total))


def _some_places(world: Map, rng: random.Random, share: float) -> list[str]:
    return rng.sample(world.places, _count(share, len(world.places)))


def _some_edges(world: Map, rng: random.Random, share: float) -> list[Pair]:
    return rng.sample(world.edges, _count(share, len(world.edges)))


def _pairs(name: str, pairs: list[Pair]) -> str:
    return facts_text(sorted({f"{name}({first},{second})" for first, second in pairs}))


def _symmetric(name: str, pairs: list[Pair]) -> str:
    return _pairs(name, pairs) + f"{name}(A,B) :- {name}(B,A).\n"


def _marks(name: str, share: float) -> Feature:
    def write(world: Map, rng: random.Random) -> str:
        return facts_text(sorted(f"{name}({place})" for place in _some_places(world, rng, share)))

    return Feature(f"{name}(place)", write)


def _fixed(schema: str, program: str) -> Feature:
    return Feature(schema, lambda _world, _rng: program)


def _slopes(world: Map, rng: random.Random) -> str:
    return _pairs("slope", [_two(list(edge), rng) for edge in _some_edges(world, rng, 0.25)])


def _flows(world: Map, rng: random.Random) -> str:
    """At most one edge leaves a place, so that rivers are long and merge."""
    return _pairs("flow", list(dict(_some_edges(world, rng, 0.55)).items()))


def _links(world: Map, rng: random.Random) -> str:
    """Chains of one to five links, whose closure no rule of bounded length gives."""
    stops = _some_places(world, rng, 0.45)
    links = [pair for number, pair in enumerate(zip(stops, stops[1:])) if number % 6 != 5]
    return _pairs("link", links)


def _keys(world: Map, rng: random.Random) -> str:
    """Locked places, each with its key one or two steps away, where a random walk finds it."""
    neighbours: dict[str, list[str]] = {place: [] for place in world.places}
    for first, second in world.edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    keys = []
    for door in _some_places(world, rng, 0.3):
        beside = rng.choice(neighbours[door])
        keys.append((rng.choice([beside, *(place for place in neighbours[beside] if place != door)]), door))
    return _pairs("key", keys) + facts_text(sorted(f"locked({door})" for _, door in keys))


def _guards(world: Map, rng: random.Random) -> str:
    posts = [(place, str(phase)) for phase in range(4) for place in _some_places(world, rng, 0.06)]
    return _pairs("patrol", posts) + "guard_at(C,T) :- patrol(C,P), time(T), T \\ 4 = P.\n"


def _tides(world: Map, rng: random.Random) -> str:
    rules = "tide(high) :- not tide(low).\ntide(low) :- not tide(high).\n"
    return _marks("shore", 0.3).write(world, rng) + rules + "flooded(C) :- shore(C), tide(high).\n"


def _paints(world: Map, rng: random.Random) -> str:
    return "hue(0..4).\n" + _pairs("painted", [(place, str(rng.randrange(5))) for place in world.places])


def _lines(world: Map, rng: random.Random) -> str:
    count = _count(0.25, len(world.places))
    stops = [(str(line), place) for line in range(count) for place in rng.sample(world.places, 4)]
    return f"line(0..{count - 1}).\n" + _pairs("serves", stops)


_ALL_FEATURES = [
    _fixed("agent_at(place,time)", ""),
    Feature("adjacent(place,place)", lambda world, _: world.adjacency),
    _fixed("h_adjacent(place,place)", _offset_rules("h_adjacent", [(1, 0)])),
    _fixed("v_adjacent(place,place)", _offset_rules("v_adjacent", [(0, 1)])),
    _fixed("diagonal(place,place)", _offset_rules("diagonal", [(1, 1), (1, -1)])),
    _fixed("knight(place,place)", _offset_rules("knight", [(1, 2), (2, 1), (1, -2), (2, -1)])),
    _fixed(
        "between(place,place,place)",
        "between((X,Y),(X+1,Y),(X+2,Y)) :- cell((X,Y)), cell((X+2,Y)).\n"
        "between((X,Y),(X,Y+1),(X,Y+2)) :- cell((X,Y)), cell((X,Y+2)).\n"
        "between(A,M,B) :- between(B,M,A).\n",
    ),
    _fixed("visited(place,time)", "visited(C,T) :- agent_at(C,S), time(T), T >= S.\n"),
    _fixed("night(time)", "night(T) :- time(T), T \\ 4 >= 2.\n"),
    _fixed("windy(time)", "windy(T) :- time(T), T \\ 3 = 1.\n"),
    _marks("full", 0.15),
    _marks("gap", 0.35),
    _marks("ice", 0.3),
    _marks("mud", 0.2),
    _marks("mine", 0.07),
    _marks("sand", 0.25),
    _marks("grass", 0.4),
    Feature("wall(place,place)", lambda world, rng: _symmetric("wall", _some_edges(world, rng, 0.2))),
    Feature("fence(place,place)", lambda world, rng: _symmetric("fence", _some_edges(world, rng, 0.1))),
    Feature("slope(place,place)", _slopes),
    Feature("flow(place,place)", _flows),
    Feature("link(place,place)", _links),
    Feature("key(place,place)", _keys),
    _fixed("locked(place)", ""),
    Feature("guard_at(place,time)", _guards),
    Feature("flooded(place)", _tides),
    Feature("painted(place,hue)", _paints),
    _fixed("lit(hue,time)", "lit(H,T) :- hue(H), time(T), (H + T) \\ 5 < 3.\n"),
    _fixed("banned(hue,time)", "banned(H,T) :- hue(H), time(T), H = T \\ 5.\n"),
    Feature("serves(line,place)", _lines),
    _fixed("running(line,time)", "running(L,T) :- line(L), time(T), (L + T) \\ 3 > 0.\n"),
    _fixed("on_strike(line,time)", "on_strike(L,T) :- line(L), time(T), (L + T) \\ 4 = 0.\n"),
]

FEATURES = {feature.schema.partition("(")[0]: feature for feature in _ALL_FEATURES}

# These need no other feature and suit every map. A task takes the first that its reference does not use.
IRRELEVANT = "slope ice mud night gap full fence sand windy grass mine wall".split()
