"""The answer sets of ASP programs."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable, Literal

from ._job import Job, text_of
from ._library import TextCallback
from ._records import decode
from .inputs import Source, Text, c_inputs, listed
from .results import Limit


@dataclass(frozen=True)
class AnswerSet:
    """The atoms that the program shows, and one cost for each priority, the highest first."""

    atoms: list[str]
    costs: list[int]


@dataclass(frozen=True)
class SolveResult:
    """The answers in the order in which they were found, so that with costs the last is the best.

    The search is `exhausted` if there is no other answer set, or with costs, no better one.
    """

    answers: list[AnswerSet]
    status: Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]
    models: int
    exhausted: bool
    limit: Limit | None
    seconds: float = field(compare=False)
    optimal: int


def _prepare(program: Any, constants: Mapping[str, str | int] | None, **options: Any) -> tuple[Job, Any]:
    sources = [Text(one) if isinstance(one, str) else one for one in listed(program)]
    assignments = [f"{name}={term}" for name, term in (constants or {}).items()]
    return Job("solve", const=assignments + listed(options.pop("const", [])), **options), c_inputs(sources)


def solve(
    program: Source | Sequence[Source],
    *,
    models: int | None = None,
    constants: Mapping[str, str | int] | None = None,
    cost_mode: Literal["optimize", "all_optimal", "enumerate", "ignore"] = "optimize",
    consequences: Literal["none", "brave", "cautious"] = "none",
    project: bool = False,
    on_answer: Callable[[AnswerSet], object] | None = None,
    **job: Any,
) -> SolveResult:
    """Finds the answer sets of a program. A string is the program's text, and a `Path` is a file.

    `models` is how many to find, or 0 for all. By default it is one, or all where costs are optimised or
    consequences are asked for. `constants` override `#const`. `on_answer` takes each answer set in place of
    the result's list. A limit is a field of the result. See `Task` for the keywords of every call.
    """
    own, inputs = _prepare(
        program,
        constants,
        models=models,
        cost_mode=cost_mode,
        consequences=consequences,
        project=project,
        **job,
    )
    answers: list[Any] = []
    if on_answer:
        visit = own.mailbox.listener(AnswerSet, on_answer)
    else:
        visit = own.mailbox.callback(TextCallback, lambda text: answers.append(json.loads(text)))
    figures = json.loads(own.ask("solve_program", inputs, len(inputs), visit, None)[0])
    return decode(SolveResult, {"answers": answers, **figures})


def ground(
    program: Source | Sequence[Source], *, constants: Mapping[str, str | int] | None = None, **job: Any
) -> list[str]:
    """The statements of a program without variables that has the same answer sets, costs and output."""
    own, inputs = _prepare(program, constants, **job)
    statements: list[str] = []
    visit = own.mailbox.callback(TextCallback, lambda text: statements.append(text_of(text)))
    own.call("ground_program", inputs, len(inputs), visit, None)
    return statements
