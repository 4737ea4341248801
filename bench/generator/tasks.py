"""Builds the tasks of one kind and writes suites of them."""

from __future__ import annotations

import json
import random
import re
from dataclasses import dataclass
from pathlib import Path

from asp.clingo import answer_sets
from asp.rule_space import rule_cost
from asp.settings import make_settings
from asp.task import Judge, Schema, Task, Trace, atom_text, facts_text, read_schemas, write_task
from generator.kinds import KINDS
from generator.maps import FEATURES, IRRELEVANT, MAPS
from generator.walks import Walk, extend

LEVELS = {"easy": 0, "medium": 3, "hard": 7}
_TYPE_OF_LETTER = {"T": "time", "H": "hue", "L": "line"}


@dataclass(frozen=True)
class Shape:
    """The size of a task. Traces have from a quarter of `trace_length` positions to all of them."""

    seed: int = 1
    size: int = 10
    trace_length: int = 20
    examples: int | None = None
    tests: int = 20


def _body_predicates(rules: list[str]) -> set[str]:
    return {name for rule in rules for name in re.findall(r"(\w+)\(", rule.partition(":-")[2])}


class Family:
    """The tasks of one kind and shape. They differ only in their irrelevant predicates."""

    def __init__(self, name: str, shape: Shape) -> None:
        self._name, self._kind, self._shape = name, KINDS[name], shape
        self._map = MAPS[self._kind.map](shape.size, self._random("map"))
        self._needed = _body_predicates(self._kind.reference + self._kind.above_target) & FEATURES.keys()
        self._time = f"time(0..{5 * shape.trace_length - 1}).\n"
        self.reference = [self._guarded(rule) for rule in self._kind.reference]
        self._examples = self._make_examples()
        self._tests = self._make_tests()

    def task(self, irrelevant: int) -> Task:
        spare = [name for name in IRRELEVANT if name not in self._needed]
        if irrelevant > len(spare):
            raise ValueError(f"{self._name} has at most {len(spare)} irrelevant predicates")
        extra = set(spare[:irrelevant])
        target = self._schema(self._kind.target)
        used = _body_predicates(self._kind.reference)
        relevant = [self._schema(FEATURES[name].schema) for name in sorted(used & FEATURES.keys() | extra)]
        relevant += [target] if target.name in used else []
        background = self._time + self._background(self._needed | extra)
        return Task(background, [target], relevant, self._examples, self._tests)

    def answers(self) -> dict[str, object]:
        task, settings = self.task(0), make_settings() | self._kind.settings
        judge, hypothesis = Judge(task), "\n".join(self.reference)
        return {
            "category": self._kind.category,
            "settings": self._kind.settings,
            "reference": self.reference,
            "reference_cost": sum(rule_cost(task, settings, rule) for rule in self.reference),
            "tests": "".join("V" if judge.accepts(hypothesis, test) else "I" for test in task.tests),
        }

    def _random(self, purpose: str) -> random.Random:
        """A stream for each purpose, so that one more predicate or example changes nothing else."""
        return random.Random(f"{self._shape.seed} {self._name} {purpose}")

    def _schema(self, text: str) -> Schema:
        return read_schemas(text.replace("place", self._map.place_type))[0]

    def _guarded(self, rule: str) -> str:
        letters = sorted(set(re.findall(r"\b[A-Z]\b", rule)))
        guards = [f"{_TYPE_OF_LETTER.get(letter, self._map.place_type)}({letter})" for letter in letters]
        return rule.replace(":-", f":- {', '.join(guards)},")

    def _background(self, features: set[str]) -> str:
        parts = [FEATURES[name].write(self._map, self._random(name)) for name in sorted(features)]
        parts.append("".join(rule + "\n" for rule in self._kind.above_target))
        return "\n".join(part for part in [self._map.declaration, *parts] if part)

    def _true_program(self, world: str) -> str:
        return "\n".join([self._background(self._needed), *self.reference, world, ""])

    def _near_moves(self) -> str:
        """Moves along any relation between places: invalid ones among them make the telling tests."""
        rules = "near_move(C,T) :- agent_at(C,T).\n" if "adjacent" not in self._needed else ""
        for name, types in (self._schema(FEATURES[name].schema) for name in sorted(self._needed)):
            if len(types) > 1 and set(types) == {self._map.place_type}:
                middle = ["_"] * (len(types) - 2)
                for ends in (["D", *middle, "C"], ["C", *middle, "D"]):
                    rules += f"near_move(C,T) :- agent_at(D,T), {atom_text(name, ends)}.\n"
        return rules

    def _start(self, rng: random.Random) -> Walk:
        longest = self._shape.trace_length
        return Walk([rng.choice(self._map.places)], rng.randint(max(2, longest // 4), longest))

    def _walk(self, walks: list[Walk], worlds: tuple[str, ...], rng: random.Random) -> None:
        """Walk number N happens in world number N, counted round."""
        for number, world in enumerate(worlds):
            program = self._true_program(world) + self._near_moves()
            extend(program, walks[number::len(worlds)], self._map.places, rng)

    def _make_examples(self) -> list[Trace]:
        rng, worlds = self._random("examples"), self._kind.worlds
        walks = [self._start(rng) for _ in range(self._shape.examples or self._kind.examples)]
        if not self._kind.single_steps:
            self._walk(walks, worlds, rng)
        programs = [self._time + self._true_program(world) + "#show valid_move/2.\n" for world in worlds]
        examples = []
        for number, walk in enumerate(walks):
            trace = facts_text(walk.atoms())
            moves = answer_sets(programs[number % len(worlds)] + trace)[0]
            moves.sort(key=lambda atom: (int(atom[:-1].rpartition(",")[2]), atom))
            examples.append(Trace(str(number), trace, moves))
        return examples

    def _make_tests(self) -> list[Trace]:
        rng = self._random("tests")
        walks = [self._start(rng) for _ in range(self._shape.tests)]
        sound, faulty = walks[::2], walks[1::2]
        for walk in faulty:
            walk.fault_time = rng.randrange(walk.length - 1)
        self._walk(sound, self._kind.worlds, rng)
        self._walk(faulty, self._kind.worlds[:1], rng)
        rng.shuffle(walks)
        return [Trace(str(number), facts_text(walk.atoms())) for number, walk in enumerate(walks)]


def write_suite(folder: Path, kinds: list[str], shape: Shape, levels: dict[str, int]) -> None:
    """Writes KIND-LEVEL.task for each kind and level, and answers.json with an entry for each kind."""
    folder.mkdir(parents=True, exist_ok=True)
    answers = {}
    for name in kinds:
        family = Family(name, shape)
        answers[name] = family.answers()
        for level, irrelevant in levels.items():
            (folder / f"{name}-{level}.task").write_text(write_task(family.task(irrelevant)))
    (folder / "answers.json").write_text(json.dumps(answers, indent=1) + "\n")
