"""What explanation returns. Its wording is for people, and may change."""

from __future__ import annotations

from dataclasses import dataclass

from ._records import Printed


@dataclass(frozen=True)
class Reason:
    """A statement, the place of the rule that it quotes, if any, and the statements that it rests on."""

    text: str
    file: str | None
    line: int | None
    because: list[Reason]


@dataclass(frozen=True)
class Explanation(Printed):
    """One tree for each example or test that a question is about. `str` draws them."""

    reasons: list[Reason]


@dataclass(frozen=True)
class CostTerm:
    """A setting or a literal that a rule pays for, `times` over."""

    name: str
    times: int
    each: int


@dataclass(frozen=True)
class RuleExplanation(Printed):
    """A rule's cost and its terms, or else the `obstacle` that keeps it out of the rule space."""

    rule: str
    cost: int | None
    terms: list[CostTerm]
    obstacle: str | None


@dataclass(frozen=True)
class Case:
    """An example or a test under a hypothesis. It `passes` if it is covered, or valid."""

    id: str
    passes: bool
    positive: bool
    has_answer_set: bool
    context: list[str]
    inclusions: list[str]
    exclusions: list[str]
    missing: list[str]
    extra: list[str]
    ordering: str | None
    """If it is an ordering, what it asks for."""


@dataclass(frozen=True)
class Inspection:
    """Some examples, the uncovered ones first, some tests, and the background's atoms about grid cells."""

    examples: list[Case]
    tests: list[Case]
    map: list[str]
    orderings: list[Case]


@dataclass(frozen=True)
class CaseDetail:
    """Why the case at `index` of an Inspection's examples, tests or orderings passes, or does not."""

    is_test: bool
    index: int
    reason: Reason
    derived: list[str]
    is_ordering: bool
