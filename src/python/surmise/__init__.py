"""Surmise learns logic programs from examples.

    result = surmise.Task.read("gaps.task").learn()
    print(result.status, result.score, result.hypothesis)

`Task` reads and learns, `solve` and `ground` run ASP programs, and `RuleClassifier` is an estimator for
scikit-learn, which nothing else here needs.
"""

from typing import TYPE_CHECKING

from ._library import library as _library
from .errors import Error, InputError, LimitError, TaskWarning
from .explanations import Case, CaseDetail, CostTerm, Explanation, Inspection, Reason, RuleExplanation
from .inputs import Example, Ordering, Text
from .programs import AnswerSet, SolveResult, ground, solve
from .results import (
    Classification,
    ClassifiedRow,
    Coverage,
    Diagnosis,
    Diagnostic,
    Evaluation,
    Fold,
    KnownOptions,
    MetOrderings,
    Miss,
    Optimum,
    Option,
    Phase,
    Prediction,
    Progress,
    Query,
    Remedy,
    Result,
    Rule,
    Setting,
    Statistics,
)
from .task import Task, options

__version__: str = _library.surmise_version().decode()

# RuleClassifier is left out, so that `from surmise import *` works without scikit-learn.
__all__ = [
    "AnswerSet", "Case", "CaseDetail", "Classification", "ClassifiedRow", "CostTerm", "Coverage", "Diagnosis",
    "Diagnostic", "Error", "Evaluation", "Example", "Explanation", "Fold", "InputError", "Inspection",
    "KnownOptions", "LimitError", "MetOrderings", "Miss", "Optimum", "Option", "Ordering", "Phase",
    "Prediction", "Progress", "Query", "Reason", "Remedy", "Result", "Rule", "RuleExplanation", "Setting",
    "SolveResult", "Statistics", "Task", "TaskWarning", "Text", "ground", "options", "solve",
]

if TYPE_CHECKING:
    from .classifier import RuleClassifier as RuleClassifier  # noqa: F401
else:

    def __getattr__(name: str) -> type:
        if name != "RuleClassifier":
            raise AttributeError(f"module 'surmise' has no attribute {name!r}")
        from . import classifier

        return classifier.RuleClassifier
