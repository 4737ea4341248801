"""What the package raises and warns of."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .results import Diagnostic, Limit


class Error(Exception):
    """The base of Surmise's exceptions. By itself, it is an internal fault."""


class _Placed(Exception):
    def __init__(self, diagnostic: "Diagnostic") -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
        self.message = diagnostic.message
        self.file = diagnostic.file
        self.line = diagnostic.line
        self.column = diagnostic.column


class InputError(_Placed, Error, ValueError):
    """Input or an option that cannot be given a meaning.

    It has a `message`, and a `file`, `line` and `column`, which are empty and 0 if the fault has no place.
    """


class TaskWarning(_Placed, UserWarning):
    """A likely slip in a task, with the attributes of an InputError. `on_warning` takes these instead."""


class LimitError(Error):
    """A limit came before a call had anything to return. `limit` is "time", "memory" or "cancel"."""

    def __init__(self, message: str, limit: "Limit") -> None:
        super().__init__(message, limit)
        self.limit = limit

    def __str__(self) -> str:
        return str(self.args[0])
