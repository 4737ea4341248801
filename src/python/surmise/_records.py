"""Turns the library's JSON into dataclasses, by their type hints."""

import dataclasses
import functools
import html
import json
import keyword
import types
import typing
from typing import Any, Callable, TypeVar

T = TypeVar("T")


@functools.cache
def _converters(kind: type) -> list[tuple[str, str, Callable[[Any], Any]]]:
    """The attribute, the key in JSON and the converter of each field that JSON has."""
    hints = typing.get_type_hints(kind)
    names = [field.name for field in dataclasses.fields(kind) if not field.name.startswith("_")]
    keys = [name[:-1] if keyword.iskeyword(name[:-1]) else name for name in names]
    return [(name, key, _converter(hints[name])) for name, key in zip(names, keys)]


def _converter(kind: Any) -> Callable[[Any], Any]:
    if dataclasses.is_dataclass(kind):
        return functools.partial(decode, kind)
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        present = _converter(parts[0])
        return lambda value: None if value is None else present(value)
    if origin is list:
        item = _converter(parts[0])
        return lambda values: [item(value) for value in values]
    if origin is dict:
        member = _converter(parts[1])
        return lambda values: {name: member(value) for name, value in values.items()}
    return lambda value: value


def decode(kind: type[T], fields: dict[str, Any], **private: Any) -> T:
    converters = _converters(typing.cast(Any, kind))
    values = {name: convert(fields[key]) for name, key, convert in converters if key in fields}
    return kind(**values, **private)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Printed:
    """An answer that the command line prints too."""

    _json: str = dataclasses.field(default="{}", repr=False, compare=False)
    _text: str = dataclasses.field(default="", repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The fields as the command line's `--json` gives them."""
        return dict(json.loads(self._json))

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def decode_output(kind: type[T], output: tuple[str, str], **private: Any) -> T:
    return decode(kind, json.loads(output[0]), _json=output[0], _text=output[1], **private)
