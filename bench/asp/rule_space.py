"""Feeds a bias to rule_space.lp and turns its answer sets into rules."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from asp.clingo import answer_sets
from asp.settings import SPACE_DEFAULTS, Settings
from asp.task import Task, atom_text

_ENCODING = Path(__file__).with_name("rule_space.lp")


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
    found = answer_sets(space_program(task, settings, cost_limit), "--models=0")
    return sorted(_rule(task, int(settings["maxvars"]), answer_set) for answer_set in found)
