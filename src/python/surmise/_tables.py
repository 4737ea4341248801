"""Writes arrays and data frames as the CSV that the library reads, so that no value changes its meaning."""

import csv
import decimal
import inspect
import io
import math
import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.utils import check_array

from .inputs import Text

# scikit-learn 1.6 renamed the keyword.
_IS_RENAMED = "ensure_all_finite" in inspect.signature(check_array).parameters
_ANY_VALUES = {"dtype": None, "ensure_all_finite" if _IS_RENAMED else "force_all_finite": False}


@dataclass(frozen=True)
class Column:
    values: Sequence[Any]
    """None stands for a missing value."""
    is_categorical: bool


def is_number(value: Any) -> bool:
    return isinstance(value, (numbers.Real, decimal.Decimal)) and not isinstance(value, bool)


def is_missing(value: Any) -> bool:
    return (
        value is None or type(value).__name__ in ("NAType", "NaTType") or is_number(value) and value != value
    )


def spell(value: Any) -> str:
    """A value as a name. The reader trims cells and takes some for missing, so those get quotes."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if is_number(value) and math.isfinite(value) and value == int(value):
        return str(int(value))
    text = str(value)
    is_plain = text == text.strip() and text.isprintable() and text not in ("", "?", "NA")
    return text if is_plain and not text.startswith(("'", '"')) else repr(text)


def spell_number(value: Any, column: str) -> str:
    if not is_number(value):
        raise ValueError(f"the column {column!r} held numbers in fit, and {value!r} is not one")
    if not math.isfinite(value):
        raise ValueError(f"the column {column!r} holds infinity; use a large number, or NaN")
    return str(float(value) if "/" in str(value) else value).removesuffix(".0")


def distinct(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """Adds underscores until each name differs from those before it."""
    seen, result = set(taken), []
    for name in names:
        while name in seen:
            name += "_"
        seen.add(name)
        result.append(name)
    return result


def column_of(values: Any, title: object, is_categorical: bool = False) -> Column:
    if values.dtype.kind in "mMc":
        raise ValueError(f"the column {title!r} has the type {values.dtype}; turn it into numbers or strings")
    cells = [None if is_missing(value) else value for value in values]
    return Column(cells, is_categorical or not all(cell is None or is_number(cell) for cell in cells))


def split(X: Any) -> tuple[list[str] | None, list[Column]]:
    """The names of the columns, if all are strings, and the columns, each with a type of its own."""
    if not hasattr(X, "iloc") or X.ndim != 2:
        # NumPy would turn the numbers of a list into strings if it has any string.
        array = check_array(np.array(X, dtype=object) if isinstance(X, (list, tuple)) else X, **_ANY_VALUES)
        names = list(getattr(X, "columns", [None]))
        columns = [column_of(array[:, i], i) for i in range(array.shape[1])]
    else:
        check_array(np.empty(X.shape, dtype=bool))
        names, columns = list(X.columns), []
        for i, name in enumerate(names):
            series = X.iloc[:, i]
            # As objects, nullable integers stay exact, but the floats of NumPy would gain digits.
            is_native = isinstance(series.dtype, np.dtype)
            values = series.to_numpy() if is_native else series.astype(object).to_numpy()
            columns.append(column_of(values, name, series.dtype.name == "category"))
    return (names if all(isinstance(name, str) for name in names) else None), columns


@dataclass(frozen=True)
class Layout:
    """How `fit` has named and typed the columns, which `predict` must do alike."""

    titles: list[str]
    categorical: list[bool]
    target: str
    filler: str
    """One more column, which keeps a row from being skipped as empty, or as a repeated header."""

    def write(self, columns: Sequence[Column], labels: Sequence[str] = ()) -> Text:
        table: dict[str, Sequence[str]] = {self.filler: ["1"] * len(columns[0].values)}
        for title, is_name, column in zip(self.titles, self.categorical, columns):
            table[title] = [
                "" if cell is None else spell(cell) if is_name else spell_number(cell, title)
                for cell in column.values
            ]
        if labels:
            table[self.target] = labels
        text = io.StringIO()
        text.write("sep=,\n")
        csv.writer(text, lineterminator="\n").writerows([table, *zip(*table.values())])
        return Text(text.getvalue(), "<X>")
