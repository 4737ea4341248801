"""An estimator for scikit-learn, on the learner for tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

try:
    import numpy as np
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_is_fitted, column_or_1d
except ImportError as error:
    raise ImportError(f"surmise.RuleClassifier needs scikit-learn: {error}") from error

from ._tables import Layout, distinct, is_missing, is_number, spell, split
from .errors import LimitError
from .inputs import listed
from .results import Classification
from .task import Task

# The reader takes a target with more different numbers than this for a measurement.
FEW_CLASSES = 20


def _classes_and_labels(y: Any) -> tuple[Any, list[int]]:
    """The classes, in order if they have one, and each row's index among them."""
    if isinstance(y, (list, tuple)) and len({type(label) for label in y}) > 1 and not all(map(is_number, y)):
        # NumPy would turn them all into strings.
        y = np.array(y, dtype=object)
    labels = column_or_1d(y, warn=True)
    if any(is_missing(label) for label in labels):
        raise ValueError("Input y contains NaN: every row needs a class")
    if labels.dtype.kind == "f":
        check_classification_targets(labels)
    first_rows = {label: row for row, label in reversed(list(enumerate(labels)))}
    try:
        ordered = sorted(first_rows)
    except TypeError:
        ordered = sorted(first_rows, key=repr)
    indices = {label: index for index, label in enumerate(ordered)}
    return labels[[first_rows[label] for label in ordered]], [indices[label] for label in labels]


class RuleClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Learns a short list of rules that predict a class, from an array or a data frame.

    Columns need no scaling, encoding or imputing. Rules compare numbers with thresholds, and test strings,
    booleans and categories for equality. No test holds of a missing value, which is None or NaN.

    Parameters
    ----------
    price : float, default=None
        What a literal costs, in wrong rows. A higher price gives fewer and shorter rules. By default it is
        chosen by cross-validation.
    max_body : int, default=None
        The most literals in a rule's body.
    categorical : list of str or int, default=None
        The names or positions of columns whose numbers stand for categories.
    prove : bool, default=False
        Whether to go on until the rules are proved optimal, and not only for a fixed amount of work.
    time_limit : float, default=60
        The seconds after which `fit` keeps the best rules so far; 0 for none.
    memory_limit : int, default=None
        The megabytes by which the process may grow, 2048 by default; 0 for none.
    threads : int, default=0
        By default, as many as the process has cores. The rules do not depend on it.

    Attributes
    ----------
    rules_ : list of str
        A row gets the class of the first rule that holds of it, or else the commonest class.
    result_ : surmise.Result
        With the status, the score, the price, and the rules as a program.
    classes_ : ndarray
    n_features_in_ : int
    feature_names_in_ : ndarray
        Only if the columns have names that are strings.
    """

    def __init__(
        self,
        *,
        price: float | None = None,
        max_body: int | None = None,
        categorical: Sequence[str | int] | None = None,
        prove: bool = False,
        time_limit: float = 60,
        memory_limit: int | None = None,
        threads: int = 0,
    ) -> None:
        self.price = price
        self.max_body = max_body
        self.categorical = categorical
        self.prove = prove
        self.time_limit = time_limit
        self.memory_limit = memory_limit
        self.threads = threads

    def fit(self, X: Any, y: Any) -> RuleClassifier:
        """Learns rules for the classes `y`, which may be of any type that can be hashed."""
        if y is None:
            raise ValueError("RuleClassifier requires y to be passed, but the target y is None")
        names, columns = split(X)
        classes, labels = _classes_and_labels(y)
        if len(labels) != len(columns[0].values):
            raise ValueError(f"X has {len(columns[0].values)} rows, but y has {len(labels)} labels")
        titles = distinct(map(spell, names or [f"x{i}" for i in range(len(columns))]))
        marked = self._marked(names, len(columns))
        kinds = [column.is_categorical or i in marked for i, column in enumerate(columns)]
        prefix = "class_" if len(classes) > FEW_CLASSES and any(map(is_number, classes)) else ""
        class_names = distinct(prefix + spell(one) for one in classes)
        wanted = getattr(y, "name", None)
        target, filler = distinct([spell(wanted) if isinstance(wanted, str) else "class", "_"], titles)

        layout = Layout(titles, kinds, target, filler)
        task = Task.read(
            layout.write(columns, [class_names[label] for label in labels]), target=target, ignore=filler,
            categorical=[title for title, kind in zip(titles, kinds) if kind], price=self.price,
            max_body=self.max_body, **self._limits(),
        )
        result = task.learn(prove=self.prove, **self._limits(self.time_limit))
        if result.score is None:
            raise LimitError("a limit came before any rules were checked", result.limit or "time")

        self._layout, self._class_names = layout, class_names
        self.classes_, self.n_features_in_ = classes, len(columns)
        self.result_, self.rules_ = result, [rule.rule for rule in result.hypothesis]
        self.__dict__.pop("feature_names_in_", None)
        if names:
            self.feature_names_in_ = np.array(names, dtype=object)
        return self

    def predict(self, X: Any) -> Any:
        """The class of each row."""
        rows = self._classify(X).rows
        indices = {name: index for index, name in enumerate(self._class_names)}
        return self.classes_[[indices[row.class_] for row in rows]]

    def explain(self, X: Any) -> list[str | None]:
        """For each row, the rule that gives it its class, or None if it gets the commonest by default."""
        found = self._classify(X)
        return [None if row.rule is None else found.rules[row.rule] for row in found.rows]

    def _limits(self, seconds: float = 0) -> dict[str, Any]:
        return {"time_limit": seconds, "memory_limit": self.memory_limit, "threads": self.threads}

    def _marked(self, names: list[str] | None, count: int) -> set[int]:
        """The positions of the columns that `categorical` names."""
        positions: dict[str | int, int] = {i: i for i in range(count)}
        positions.update({name: i for i, name in enumerate(names or [])})
        marked = [] if self.categorical is None else listed(self.categorical)
        for key in marked:
            if isinstance(key, (bool, np.bool_)) or key not in positions:
                raise ValueError(f"categorical has {key!r}, which is no name or position of a column of X")
        return {positions[key] for key in marked}

    def _classify(self, X: Any) -> Classification:
        check_is_fitted(self)
        names, columns = split(X)
        if len(columns) != self.n_features_in_:
            raise ValueError(
                f"X has {len(columns)} features, but RuleClassifier is expecting {self.n_features_in_} "
                "features as input"
            )
        known = list(getattr(self, "feature_names_in_", []))
        if names and known and names != known:
            raise ValueError(
                f"The feature names should match those that were passed during fit: {known}, and not {names}"
            )
        table = Task.read(self._layout.write(columns), format="table", rules=self.result_, **self._limits())
        return table.classify(self.result_, **self._limits())

    def _more_tags(self) -> dict[str, Any]:
        """For scikit-learn before 1.6."""
        return {"allow_nan": True, "X_types": ["2darray", "string"]}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = True
        return tags
