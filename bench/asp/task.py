"""A competition task: its file, and what it means to cover an example or to accept a test."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from asp.clingo import satisfiable

_SECTION = re.compile(
    r"^\s*#(background|target_predicate|relevant_predicates|Example|Test|trace|valid_moves)(?:\((\w+)\))?",
    re.MULTILINE,
)
_MOVES_ARE_VALID = ":- agent_at(_,T), agent_at(C,T+1), not valid_move(C,T)."


class Schema(NamedTuple):
    name: str
    types: tuple[str, ...]


@dataclass
class Trace:
    """An example or a test. Only an example has observed atoms, which stand without a full stop."""

    name: str
    program: str = ""
    observed: list[str] = field(default_factory=list)

    @property
    def length(self) -> int:
        return self.program.count("agent_at(")


@dataclass
class Task:
    background: str = ""
    targets: list[Schema] = field(default_factory=list)
    relevant: list[Schema] = field(default_factory=list)
    examples: list[Trace] = field(default_factory=list)
    tests: list[Trace] = field(default_factory=list)

    @property
    def types(self) -> list[str]:
        return sorted({name for schema in self.targets + self.relevant for name in schema.types})


def atom_text(name: str, arguments: list[str] | tuple[str, ...]) -> str:
    return f"{name}({','.join(arguments)})" if arguments else name


def read_schemas(text: str) -> list[Schema]:
    found = re.findall(r"(\w+)\s*(?:\(([^()]*)\))?", text)
    return [Schema(name, tuple(re.findall(r"\w+", types))) for name, types in found]


def read_task(text: str) -> Task:
    task, trace = Task(), Trace("")
    parts = _SECTION.split(re.sub("%.*", "", text))
    for section, name, content in zip(parts[1::3], parts[2::3], parts[3::3]):
        if section == "background":
            task.background += content
        elif section == "target_predicate":
            task.targets += read_schemas(content)
        elif section == "relevant_predicates":
            task.relevant += read_schemas(content)
        elif section == "trace":
            trace.program = content
        elif section == "valid_moves":
            trace.observed = "".join(content.split()).split(".")[:-1]
        else:
            trace = Trace(name)
            (task.examples if section == "Example" else task.tests).append(trace)
    if not task.targets:
        raise ValueError("no #target_predicate: this is not a competition task")
    return task


def facts_text(atoms: list[str]) -> str:
    rows = (atoms[start:start + 5] for start in range(0, len(atoms), 5))
    return "".join(". ".join(row) + ".\n" for row in rows)


def write_task(task: Task) -> str:
    parts = [f"#background\n{task.background}"]
    for section, schemas in (("target_predicate", task.targets), ("relevant_predicates", task.relevant)):
        parts.append(f"#{section}\n" + "".join(atom_text(*schema) + "\n" for schema in schemas))
    for example in task.examples:
        moves = facts_text(example.observed)
        parts.append(f"#Example({example.name})\n#trace\n{example.program}#valid_moves\n{moves}")
    parts += [f"#Test({test.name})\n#trace\n{test.program}" for test in task.tests]
    return "\n".join(parts)


def _signature(atom: str) -> tuple[str, int]:
    name, _, arguments = atom.partition("(")
    depth, arity = 0, int(bool(arguments))
    for character in arguments:
        depth += (character == "(") - (character == ")")
        arity += character == "," and depth == 0
    return name, arity


class Judge:
    """Asks clingo what a hypothesis does on the traces of one task."""

    def __init__(self, task: Task) -> None:
        self._background = task.background
        observed = {_signature(atom) for example in task.examples for atom in example.observed}
        self._exactly = ""
        for name, arity in sorted(observed or {("valid_move", 2)}):
            atom = atom_text(name, [f"X{position}" for position in range(arity)])
            self._exactly += f":- _given({atom}), not {atom}. :- {atom}, not _given({atom}).\n"

    def coverage_program(self, hypothesis: str, example: Trace) -> str:
        """A program with the answer sets in which the observed atoms are exactly the example's."""
        given = "".join(f"_given({atom})." for atom in example.observed)
        return "\n".join([self._background, hypothesis, example.program, given, self._exactly])

    def covers(self, hypothesis: str, example: Trace) -> bool:
        return satisfiable(self.coverage_program(hypothesis, example))

    def accepts(self, hypothesis: str, test: Trace) -> bool:
        return satisfiable("\n".join([self._background, hypothesis, test.program, _MOVES_ARE_VALID]))
