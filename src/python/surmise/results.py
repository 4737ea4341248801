"""What learning and evaluation return: plain values, with the fields of the command line's JSON."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any, Literal

from ._library import Handle
from ._records import Printed

Status = Literal["optimal", "feasible", "unsatisfiable", "unknown"]
Limit = Literal["time", "memory", "cancel"]
Format = Literal["competition", "ilasp", "fastlas", "popper", "xhail", "table"]


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning. `file` is empty and `line` is 0 when it has no place."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    line_text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.message}" if self.line else self.message


@dataclass(frozen=True)
class Rule:
    """The text of a rule, which `str` gives too, and its cost."""

    rule: str
    cost: int

    def __str__(self) -> str:
        return self.rule


@dataclass(frozen=True)
class Prediction:
    """The verdict on one test."""

    id: str
    valid: bool


@dataclass(frozen=True)
class Coverage:
    """How many examples there are and how many are covered, with the ids of the others."""

    total: int
    covered: int
    uncovered: list[str]


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `best_score` is that of a hypothesis that covers the hard examples."""

    seconds: float
    phase: str
    cost_limit: int
    rules_tried: int
    best_score: int | None
    lower_bound: int


@dataclass(frozen=True)
class Miss:
    """A hard example that a hypothesis does not cover. The lists hold the first ten atoms."""

    id: str
    positive: bool
    has_answer_set: bool
    missing: list[str]
    extra: list[str]
    missing_count: int
    extra_count: int
    ordering: str | None
    """If it is an ordering, what it asks for."""


@dataclass(frozen=True)
class Remedy:
    """A change that was tried on a task without a solution, and what came of it."""

    kind: str
    outcome: Literal["works", "fails", "undecided"]
    score: int | None
    optimal: bool
    max_body: int | None
    max_variables: int | None
    max_cost: int | None
    settings: dict[str, str]
    declarations: list[str]
    example: str | None


@dataclass(frozen=True)
class Diagnosis:
    """Why the best hypothesis does not cover the hard examples. `hints` says in words what to try."""

    examples: list[Miss]
    wrong_atoms: int
    left_out: list[str]
    hints: list[str]
    remedies: list[Remedy]
    endless_rule: Diagnostic | None


@dataclass(frozen=True)
class Phase:
    """The wall time of a phase, and its counted work, which is the same on every run."""

    seconds: float
    work: int


@dataclass(frozen=True)
class Statistics:
    """Where a search spent its time, and how often each technique acted. `peak_memory` is in bytes."""

    phases: dict[str, Phase]
    techniques: dict[str, int]
    rules_tried: int
    rules_pruned: int
    peak_memory: int


@dataclass(frozen=True)
class Fold:
    """What was learned without some of the examples, and how it fares on those."""

    accuracy: float
    examples: int
    covered: int
    status: Status
    limit: Limit | None
    price: float | None
    hypothesis: list[Rule]


@dataclass(frozen=True)
class MetOrderings:
    """How many orderings there are, and how many are met. They count as examples too."""

    total: int
    met: int


@dataclass(frozen=True)
class Optimum:
    """The best hypothesis under one further condition. `score` is None if none is known to meet it."""

    status: Status
    hypothesis: list[Rule]
    score: int | None


@dataclass(frozen=True)
class Query:
    """The answer to a `#predict`. The side with the lower score is the prediction."""

    id: str
    covered: Optimum
    uncovered: Optimum


@dataclass(frozen=True)
class Result(Printed):
    """What a search found. `str` gives it as `surmise learn` prints it.

    `status` is "optimal" if the hard examples are covered and no hypothesis scores less, and "feasible" if
    they are covered without that proof. It is "unsatisfiable" if no hypothesis covers them, and "unknown" if
    a `limit` came first; `hypothesis` is then the best partial one, and there is a `diagnosis`.

    `score` is the `cost` of the rules plus the `penalty` of uncovered examples. It is None if a limit came
    before any hypothesis was checked.
    """

    status: Status
    hypothesis: list[Rule]
    cost: int
    penalty: int | None
    score: int | None
    lower_bound: int
    examples: Coverage
    predictions: list[Prediction]
    format: Format
    limit: Limit | None
    diagnosis: Diagnosis | None
    seconds: float = field(compare=False)
    statistics: Statistics | None = field(compare=False)
    price: float | None
    legend: str | None
    folds: list[Fold]
    directives: str
    calls_past_limit: int
    orderings: MetOrderings | None
    final_cost: int
    queries: list[Query]
    other_optima: list[list[Rule]]
    has_all_optima: bool | None
    stopped_early: bool
    _program: str = field(default="", repr=False, compare=False)
    _handle: Handle | None = field(default=None, repr=False, compare=False)

    @property
    def program(self) -> str:
        """The rules as one program, which can be saved and given to a task as a hypothesis."""
        return self._program

    def report(
        self, path: str | os.PathLike[str] | None = None, *, time_limit: float = 10, **job: Any
    ) -> str:
        """Returns the HTML report, and saves it if there is a `path`. It leaves out what takes too long."""
        from ._job import Job

        if self._handle is None:
            raise ValueError("only the result that learn() returns has a report, and not once it is pickled")
        page = Job("report", time_limit=time_limit, **job).ask("report", self._handle)[1]
        if path is not None:
            Path(path).write_text(page, encoding="utf-8")
        return page

    def __repr__(self) -> str:
        return f"<Result {self.status}, score {self.score}: {[rule.rule for rule in self.hypothesis]}>"

    def _repr_html_(self) -> str:
        facts = [f"score {self.score}", f"{self.examples.covered} of {self.examples.total} examples covered"]
        if self.status == "feasible":
            facts.insert(1, f"lower bound {self.lower_bound}")
        if self.limit:
            facts.append(f"ended by: {self.limit}")
        left = 'style="text-align: left"'
        rows = "".join(
            f"<tr><td {left}><code>{escape(one.rule)}</code></td><td>{one.cost}</td></tr>"
            for one in self.hypothesis
        )
        table = f"<table><tr><th {left}>rule</th><th>cost</th></tr>{rows}</table>"
        hints = self.diagnosis.hints if self.diagnosis else []
        return (
            f"<div><p><b>{self.status}</b>: {', '.join(facts)}</p>"
            + (table if rows else "<p>The hypothesis has no rules.</p>")
            + "".join(f"<p>Hint: {escape(hint)}</p>" for hint in hints)
            + "</div>"
        )


@dataclass(frozen=True)
class Evaluation(Printed):
    """How a hypothesis fares on the examples and tests. A figure is None where it has no meaning."""

    penalty: int
    examples: Coverage
    predictions: list[Prediction]
    true_positives: int
    false_positives: int
    true_negatives: int | None
    false_negatives: int
    accuracy: float | None
    precision: float | None
    recall: float | None
    f1: float | None
    format: Format
    orderings: MetOrderings | None


@dataclass(frozen=True)
class ClassifiedRow:
    """A row's class, the one that the table gives it, and the index of the rule that fired, if any did."""

    class_: str
    actual: str | None
    rule: int | None


@dataclass(frozen=True)
class Classification(Printed):
    """The class of each row of a table. `confusion` goes by actual and then by predicted class."""

    target: str
    classes: list[str]
    rules: list[str]
    rows: list[ClassifiedRow]
    accuracy: float | None
    confusion: list[list[int]] | None
    format: Format

    def to_csv(self) -> str:
        """The table with two more columns: the prediction and the rule."""
        return self._text


@dataclass(frozen=True)
class Option:
    """A keyword of `call`, which is "read", "learn" or "solve"."""

    name: str
    call: str
    kind: str
    help: str


@dataclass(frozen=True)
class Setting:
    """A limit or a cost of the rule space, or a preset of several."""

    name: str
    default_value: str
    help: str


@dataclass(frozen=True)
class KnownOptions:
    """Settings are keywords of `Task.read` too, and presets are the values of its keyword `preset`."""

    options: list[Option]
    settings: list[Setting]
    presets: list[Setting]
