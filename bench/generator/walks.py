"""Random walks that follow a program's valid moves, or break them once on purpose.

Moves may depend on the past, so walks grow a step at a time. One clingo call serves all of them: each
predicate that depends on the agent gets the walk's number as its first argument.
"""

from __future__ import annotations

import random
import re
from collections import defaultdict
from dataclasses import dataclass

from asp.clingo import answer_sets


@dataclass
class Walk:
    places: list[str]
    length: int
    # The walk makes one invalid move, at this time or as soon after it as a near miss is possible.
    fault_time: int | None = None

    def atoms(self) -> list[str]:
        return [f"agent_at({place},{time})" for time, place in enumerate(self.places)]


def _per_walk(program: str) -> str:
    """Adds the walk's argument. The program has at most one rule on a line."""
    lines = program.splitlines()
    pattern = r"\b(agent_at)\("
    while True:
        heads = {line.partition("(")[0] for line in lines if re.search(pattern, line)}
        wider = rf"\b({'|'.join(sorted(heads | {'agent_at'}))})\("
        if wider == pattern:
            break
        pattern = wider
    widened = (re.subn(pattern, r"\1(Walk,", line) for line in lines)
    return "\n".join(line.replace(":-", ":- walk(Walk),") if changes else line for line, changes in widened)


def _options(program: str, walks: list[Walk], time: int) -> dict[tuple[str, int], list[str]]:
    """The places of valid_move and of near_move at this time, by predicate and walk."""
    facts = [f"time({time}). #show valid_move/3. #show near_move/3."]
    for number, walk in enumerate(walks):
        facts.append(f"walk({number}).")
        facts += [f"agent_at({number},{place},{past})." for past, place in enumerate(walk.places)]
    options = defaultdict(list)
    for atom in sorted(answer_sets("\n".join([program, *facts]))[0]):
        if match := re.fullmatch(rf"(\w+)\((\d+),(.*),{time}\)", atom):
            options[match[1], int(match[2])].append(match[3])
    return options


def extend(program: str, walks: list[Walk], places: list[str], rng: random.Random) -> None:
    """Grows each walk from its start to its length, or until it is stuck.

    The program defines valid_move/2 and near_move/2, the moves that look plausible, but not time/1.
    """
    program = _per_walk(program)
    time = 0
    while walks := [walk for walk in walks if time < len(walk.places) < walk.length]:
        options = _options(program, walks, time)
        for number, walk in enumerate(walks):
            choices = valid = options["valid_move", number]
            if walk.fault_time is not None:
                misses = [place for place in options["near_move", number] if place not in valid]
                last_chance = not valid or time + 2 == walk.length
                if last_chance or (misses and time >= walk.fault_time):
                    choices = misses or [place for place in places if place not in valid]
                    walk.fault_time = None
            if choices:
                walk.places.append(rng.choice(choices))
        time += 1
