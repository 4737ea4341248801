"""What tasks and programs are made of, and how it is passed to the C API."""

import ctypes
import operator
import os
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from ._library import CExample, CInput, COrdering


@dataclass(frozen=True)
class Text:
    """Text in memory in the place of a file. `name` is what messages call it, and may tell its format."""

    content: str | bytes
    name: str = "<text>"


@dataclass(frozen=True)
class Example:
    """Covered if some answer set of background, context and hypothesis has every inclusion and no exclusion.

    An example that is not `positive` is covered if none does. With a `penalty`, it may stay uncovered at that
    price. Its `id` is a ground term; without one, examples are numbered from 1.
    """

    inclusions: Sequence[str] = ()
    exclusions: Sequence[str] = ()
    context: str = ""
    _: KW_ONLY
    penalty: int = 0
    positive: bool = True
    id: str | int = ""


@dataclass(frozen=True)
class Ordering:
    """Compares the costs that weak constraints give to the answer sets that cover two positive examples.

    `left` and `right` are their ids, and the cheaper is preferred. If it is `brave`, some pair of answer sets
    must stand in the relation, and otherwise every pair. With a `penalty`, it may stay unmet at that price.
    """

    left: str | int
    right: str | int
    relation: Literal["<", ">", "<=", ">=", "=", "!="] = "<"
    _: KW_ONLY
    brave: bool = True
    penalty: int = 0
    id: str | int = ""


Source = str | os.PathLike[str] | Text


def listed(values: Any) -> list[Any]:
    """One value, or each of several."""
    return list(values) if isinstance(values, Iterable) and not isinstance(values, (str, bytes)) else [values]


def whole_number(name: str, value: int, bits: int = 63) -> int:
    """ctypes would cut a number that does not fit, and say nothing."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not 0 <= operator.index(value) < 1 << bits:
        raise ValueError(f"{name} must be from 0 to {(1 << bits) - 1}, not {value}")
    return operator.index(value)


def c_text(text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"expected a string, not {text!r}")
    if "\0" in text:
        raise ValueError(f"{text[:80]!r} holds a zero character")
    return text.encode("utf-8", "surrogateescape")


def c_texts(texts: str | Iterable[str]) -> Any:
    encoded = [c_text(text) for text in listed(texts)]
    return (ctypes.c_char_p * (len(encoded) + 1))(*encoded)


def c_inputs(sources: Sequence[Source]) -> Any:
    """A string is a path here."""
    return (CInput * len(sources))(*map(_c_input, sources))


def _c_input(source: Source) -> CInput:
    if isinstance(source, Text):
        content = source.content
        if not isinstance(content, (str, bytes)):
            raise TypeError(f"the content of a Text must be str or bytes, not {type(content).__name__}")
        encoded = content.encode("utf-8", "surrogateescape") if isinstance(content, str) else content
        return CInput(c_text(source.name), encoded, len(encoded))
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError(f"expected a path or a surmise.Text, not {type(source).__name__}")
    if b"\0" in os.fsencode(source):
        raise ValueError(f"the path {source!r} holds a zero character")
    return CInput(os.fsencode(source), None, 0)


def c_examples(examples: Sequence[Example]) -> Any:
    return (CExample * len(examples))(*map(_c_example, examples))


def _c_example(example: Example) -> CExample:
    if not isinstance(example, Example):
        raise TypeError(f"expected a surmise.Example, not {example!r}")
    return CExample(
        c_texts(example.inclusions), c_texts(example.exclusions), c_text(example.context),
        c_text(str(example.id)), whole_number("penalty", example.penalty), not example.positive,
    )


def c_orderings(orderings: Sequence[Ordering]) -> Any:
    return (COrdering * len(orderings))(*map(_c_ordering, orderings))


def _c_ordering(ordering: Ordering) -> COrdering:
    if not isinstance(ordering, Ordering):
        raise TypeError(f"expected a surmise.Ordering, not {ordering!r}")
    texts = [c_text(str(part)) for part in (ordering.left, ordering.right, ordering.relation, ordering.id)]
    return COrdering(*texts, whole_number("penalty", ordering.penalty), not ordering.brave)
