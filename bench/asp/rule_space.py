"""Feeds a bias to rule_space.lp and turns its answer sets into rules."""

from __future__ import annotations

import itertools
import re
from pathlib import Path
from typing import NamedTuple

from asp.clingo import answer_sets
from asp.settings import SPACE_DEFAULTS, Settings
from asp.task import Schema, Task, atom_text

_ENCODING = Path(__file__).with_name("rule_space.lp")
_ANY_COST = 1_000_000
# Of clingo's stock configurations, this one enumerates the encoding fastest.
ENUMERATE = ["--models=0", "--configuration=frumpy"]


class Rule(NamedTuple):
    cost: int
    head: str
    body: str

    def __str__(self) -> str:
        return f"{self.head} :- {self.body}."


def space_program(task: Task, settings: Settings, cost_limit: int) -> str:
    """A program with one answer set for each rule. A schema is known by its place in the bias."""
    lines = [f"#const {name} = {settings[name]}." for name in SPACE_DEFAULTS]
    lines.append(f"#const cost_limit = {cost_limit}.")
    lines += [f"type({name})." for name in task.types]
    for number, schema in enumerate(task.targets + task.relevant):
        role = "target" if number < len(task.targets) else "relevant"
        lines.append(f"{role}({number}). arity({number},{len(schema.types)}).")
        lines += [f"position_type({number},{place},{name})." for place, name in enumerate(schema.types)]
    return "\n".join([*lines, _ENCODING.read_text()])


def _variable(number: int) -> str:
    return chr(ord("A") + number)


def _atom(task: Task, maxvars: int, predicate: str, arguments: int) -> str:
    if predicate.startswith("ip("):
        index, arity = map(int, predicate[3:-1].split(","))
        name = f"ip_{index}_{arity}"
    else:
        name, types = (task.targets + task.relevant)[int(predicate)]
        arity = len(types)
    return atom_text(name, [_variable(arguments // maxvars**place % maxvars) for place in range(arity)])


def _rule(task: Task, maxvars: int, answer_set: list[str]) -> Rule:
    cost, head, guards, literals = 0, "", [], []
    for shown in answer_set:
        name, _, inside = shown[:-1].partition("(")
        first, _, rest = inside.partition(",")
        if name == "pay":
            cost += int(first)
        elif name == "has_type":
            guards.append((_variable(int(first)), rest))
        else:
            predicate, _, arguments = (inside if name == "head" else rest).rpartition(",")
            atom = _atom(task, maxvars, predicate, int(arguments))
            if name == "head":
                head = atom
            else:
                literals.append((first == "neg", atom))
    body = [f"{type_name}({variable})" for variable, type_name in sorted(guards)]
    body += [f"not {atom}" if negated else atom for negated, atom in sorted(literals)]
    return Rule(cost, head, ", ".join(body))


def rule_space(task: Task, settings: Settings, cost_limit: int) -> list[Rule]:
    """The rules that cost less than the limit, cheapest first."""
    found = answer_sets(space_program(task, settings, cost_limit), *ENUMERATE)
    return sorted(_rule(task, int(settings["maxvars"]), answer_set) for answer_set in found)


def _forms(task: Task, maxvars: int, rule: str) -> list[list[str]]:
    """The atoms of the encoding that spell a printed rule, under each numbering of its variables."""
    head, *body = re.findall(r"(not )?(\w+)(?:\(([^()]*)\))?", rule)
    variables = sorted(set(re.findall(r"\b[A-Z]\w*", rule)))

    def spell(name: str, arguments: str, schemas: list[Schema], offset: int, number: dict[str, int]) -> str:
        code = sum(number[each] * maxvars**place for place, each in enumerate(re.findall(r"\w+", arguments)))
        if invented := re.fullmatch(r"ip_(\d+)_(\d+)", name):
            return f"ip({invented[1]},{invented[2]}),{code}"
        return f"{offset + [schema.name for schema in schemas].index(name)},{code}"

    forms = []
    for order in itertools.permutations(variables):
        number = {variable: place for place, variable in enumerate(order)}
        atoms = [f"head({spell(head[1], head[2], task.targets, 0, number)})"]
        atoms += [f"has_type({number[variable]},{name})" for _, name, variable in body[:len(variables)]]
        for negated, name, arguments in body[len(variables):]:
            literal = spell(name, arguments, task.relevant, len(task.targets), number)
            atoms.append(f"body({'neg' if negated else 'pos'},{literal})")
        forms.append(atoms)
    return forms


def rule_cost(task: Task, settings: Settings, rule: str) -> int:
    """The cost of a printed rule whose guards come first. A rule outside the hard limits is an error."""
    maxvars = int(settings["maxvars"])
    lines = [space_program(task, settings, _ANY_COST), ":- not same."]
    for atoms in _forms(task, maxvars, rule):
        literals = sum(atom.startswith("body") for atom in atoms)
        lines.append(f"same :- {', '.join(atoms)}, {{ body(S,P,A) }} {literals}.")
    found = answer_sets("\n".join(lines))
    if not found:
        raise ValueError(f"not in the rule space: {rule}")
    return _rule(task, maxvars, found[0]).cost
