"""A domain, the examples that clingo labels for it, and the .las file of both."""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass, field

from asp.clingo import answer_sets


@dataclass(frozen=True)
class Size:
    examples: int
    extent: int  # the time steps, or the independent choices


@dataclass(frozen=True)
class Choice:
    """For each instance of `scope`, exactly one `atom` holds. Its last argument ranges over `options`."""

    atom: str
    options: str
    scope: str


@dataclass(frozen=True)
class Domain:
    name: str
    size: Size
    static: Callable[[random.Random, Size], str]  # what all examples share, whatever is learned
    context: Callable[[random.Random, Size], str]
    varying: list[str]  # the predicates that differ from example to example
    bias: Callable[[random.Random, Size], str]
    planted: Callable[[random.Random, Size], str]
    observed: list[tuple[str, str]]  # atoms, each with the condition under which an example may show it
    rules: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    violations: str = ""  # derives `bad((ATOM, ...))` for sets of atoms that the planted rules exclude
    shown: float = 1.0  # the share of the observable atoms that an example shows
    noise: float = 0.0  # the share of wrong examples; if there are any, every example has a penalty
    shows_false_atoms: bool = True
    listed: bool = False  # the rules of the modes are given as a list
    flags: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Example:
    positive: bool
    inclusions: list[str]
    exclusions: list[str]
    context: str


@dataclass(frozen=True)
class Task:
    domain: Domain
    static: str
    bias: str
    planted: str
    examples: list[Example]
    penalty: int  # of each example, or 0 if they are hard


_PENALTY = 3


def _background(domain: Domain, static: str) -> str:
    choices = [f"1 {{ {one.atom} : {one.options} }} 1 :- {one.scope}." for one in domain.choices]
    return "\n".join([static, *choices, *domain.rules])


def _arguments(term: str) -> list[str]:
    """The arguments of a function or a tuple."""
    parts, depth = [""], 0
    for character in term[term.index("(") + 1:-1]:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return [part for part in parts if part]


def _draw(domain: Domain, program: str, context: str, chance: random.Random) -> Example | None:
    """An example that the planted rules cover, unless the context leaves them no answer set."""
    shows = [f"#show yes({atom}) : {atom}, {condition}." for atom, condition in domain.observed]
    shows += [f"#show no({atom}) : not {atom}, {condition}." for atom, condition in domain.observed]
    text = "\n".join([program, context, domain.violations, "#show bad/1.", *shows])
    models = answer_sets(text, "--sign-def=rnd", "--rand-freq=0.5", f"--seed={chance.randrange(1 << 30)}")
    if not models:
        return None
    terms = sorted(models[0])
    bad = [term for term in terms if term.startswith("bad(")]
    if bad and chance.random() < 0.5:
        return Example(False, _arguments(_arguments(chance.choice(bad))[0]), [], context)
    seen = [term for term in terms if chance.random() < domain.shown]
    inclusions = [_arguments(term)[0] for term in seen if term.startswith("yes(")]
    exclusions = [_arguments(term)[0] for term in seen if term.startswith("no(")]
    return Example(True, inclusions, exclusions if domain.shows_false_atoms else [], context)


def _spoil(example: Example, domain: Domain, chance: random.Random) -> Example:
    """The example with the wrong label or, where all are positive, with one wrong atom."""
    if domain.violations:
        return Example(not example.positive, example.inclusions, example.exclusions, example.context)
    atoms = example.inclusions + example.exclusions
    wrong = {chance.choice(atoms)} if atoms else set()
    holding = set(example.inclusions) ^ wrong
    return Example(True, [a for a in atoms if a in holding], [a for a in atoms if a not in holding],
                   example.context)


def generate(domain: Domain, size: Size, seed: int) -> Task:
    def part(make: Callable[[random.Random, Size], str]) -> str:
        """The parts of a task draw alike, so that they can agree on a map or a network."""
        return make(random.Random(seed), size)

    static, planted = part(domain.static), part(domain.planted)
    program = _background(domain, static) + "\n" + planted
    chance = random.Random(seed + 1)
    examples: list[Example] = []
    while len(examples) < size.examples:
        if example := _draw(domain, program, domain.context(chance, size), chance):
            examples.append(_spoil(example, domain, chance) if chance.random() < domain.noise else example)
    return Task(domain, static, part(domain.bias), planted, examples, _PENALTY if domain.noise else 0)


def write_las(task: Task) -> str:
    lines = [_background(task.domain, task.static), task.bias]
    weight = f"@{task.penalty}" if task.penalty else ""
    for number, example in enumerate(task.examples):
        sets = ", ".join("{" + ", ".join(atoms) + "}" for atoms in (example.inclusions, example.exclusions))
        sign = "pos" if example.positive else "neg"
        lines.append(f"#{sign}(e{number}{weight}, {sets}, {{{example.context}}}).")
    return "\n".join(lines) + "\n"
