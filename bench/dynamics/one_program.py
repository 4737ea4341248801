"""A task as one clingo program, whose best answer set chooses a best hypothesis.

Each predicate that varies gets the example as a further argument, and each candidate gets a switch. A
negative example speaks of all answer sets, which takes saturation (Eiter and Gottlob, 1995): its choices are
disjunctions, and `ruled_out` must follow whichever way they go. That is exact where the rules of a domain
with negative examples are constraints that read chosen atoms only positively.
"""

from __future__ import annotations

import re

from dynamics.task import Choice, Example, Task


def _for_example(task: Task, text: str, example: str) -> str:
    return re.sub(rf"\b({'|'.join(task.domain.varying)})\(", rf"\1({example},", text)


def _rule(task: Task, rule: str, *conditions: str) -> list[str]:
    head, _, body = _for_example(task, rule, "EX").rstrip(". ").partition(":-")
    literals = ", ".join(part for part in (body.strip(), *conditions) if part)
    joint = literals + ", " if literals else ""
    if not head.strip():
        return [f":- {joint}positive(EX), covered(EX).",
                f"ruled_out(EX) :- {joint}negative(EX), covered(EX)."]
    if "EX" not in head:
        return [f"{head} :- {literals}."]
    return [f"{head} :- {joint}positive(EX)."]


def _choice(task: Task, choice: Choice) -> list[str]:
    atom, options, scope = (_for_example(task, t, "EX") for t in (choice.atom, choice.options, choice.scope))
    return [
        f"1 {{ {atom} : {options} }} 1 :- {scope}, positive(EX), covered(EX).",
        f"{atom} : {options} :- {scope}, negative(EX), covered(EX).",
        f"{atom} :- {options}, {scope}, ruled_out(EX).",
    ]


def _example(task: Task, number: int, example: Example) -> list[str]:
    lines = [f"{'positive' if example.positive else 'negative'}({number})."]
    lines.append(_for_example(task, example.context, str(number)))
    for atom in (_for_example(task, atom, str(number)) for atom in example.inclusions):
        start, _, option = atom[:-1].rpartition(",")
        lines.append(f":- not {atom}, covered({number})." if example.positive else
                     f"ruled_out({number}) :- {start},OTHER), OTHER != {option}.")
    for atom in (_for_example(task, atom, str(number)) for atom in example.exclusions):
        lines.append(f":- {atom}, covered({number}).")
    return lines


def write_program(task: Task, candidates: list[tuple[int, str]]) -> str:
    """The candidates are the rules of the space, each after its cost."""
    lines = [task.static, ":- negative(EX), covered(EX), not ruled_out(EX).", "#show use/1."]
    if task.penalty:
        lines.append(f"{{ covered(0..{len(task.examples) - 1}) }}.")
        lines.append(f":~ EX = 0..{len(task.examples) - 1}, not covered(EX). [{task.penalty},example,EX]")
    else:
        lines.append(f"covered(0..{len(task.examples) - 1}).")
    for rule in task.domain.rules:
        lines += _rule(task, rule)
    for choice in task.domain.choices:
        lines += _choice(task, choice)
    for number, (cost, rule) in enumerate(candidates):
        lines += [f"{{ use({number}) }}. :~ use({number}). [{cost},rule,{number}]"]
        lines += _rule(task, rule, f"use({number})")
    for number, example in enumerate(task.examples):
        lines += _example(task, number, example)
    return "\n".join(lines) + "\n"
