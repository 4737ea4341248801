"""The C API of surmise.h, as ctypes sees it. ctypes releases the interpreter's lock during each call."""

import ctypes
import types
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Callable

OK, BAD_INPUT, LIMIT = 0, 1, 2


class CInput(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("content", c_char_p), ("size", c_size_t)]


class COutput(ctypes.Structure):
    _fields_ = [("json", c_char_p), ("text", c_char_p)]


Texts = POINTER(c_char_p)


class CExample(ctypes.Structure):
    _fields_ = [
        ("inclusions", Texts), ("exclusions", Texts), ("context", c_char_p), ("id", c_char_p),
        ("penalty", c_int64), ("negative", c_int),
    ]


class COrdering(ctypes.Structure):
    _fields_ = [
        ("left", c_char_p), ("right", c_char_p), ("relation", c_char_p), ("id", c_char_p),
        ("penalty", c_int64), ("cautious", c_int),
    ]


class CParts(ctypes.Structure):
    _fields_ = [
        ("background", c_char_p), ("head_modes", Texts), ("body_modes", Texts), ("choice_modes", Texts),
        ("condition_modes", Texts), ("weak_modes", Texts), ("examples", POINTER(CExample)),
        ("example_count", c_size_t), ("orderings", POINTER(COrdering)), ("ordering_count", c_size_t),
    ]


class CQuestion(ctypes.Structure):
    _fields_ = [("example", c_char_p), ("test", c_char_p), ("atom", c_char_p), ("versus", c_char_p)]


TextCallback = ctypes.CFUNCTYPE(c_int, c_char_p, c_void_p)
ResultCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
RuleCallback = ctypes.CFUNCTYPE(c_int, c_char_p, c_int64, c_void_p)

_in, _out, _new = POINTER(CInput), POINTER(COutput), POINTER(c_void_p)
_job = _task = _result = _data = c_void_p
# The type that each function returns, and then those of its parameters.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "default_memory_limit": (c_size_t,),
    "job_new": (c_int, c_double, c_size_t, c_int, _new),
    "job_free": (None, _job),
    "job_set_for": (c_int, _job, c_char_p, c_char_p, c_char_p),
    "job_on_warning": (None, _job, TextCallback, _data),
    "job_on_progress": (None, _job, TextCallback, _data),
    "job_cancel": (None, _job),
    "job_error": (c_char_p, _job),
    "job_error_json": (c_char_p, _job),
    "job_limit": (c_int, _job),
    "options": (c_int, _job, _out),
    "task_read": (c_int, _job, _in, c_size_t, _in, c_size_t, _in, _new),
    "task_build": (c_int, _job, POINTER(CParts), _new),
    "task_free": (None, _task),
    "task_describe": (c_int, _job, _task, _out),
    "to_ilasp": (c_int, _job, _task, _out),
    "learn": (c_int, _job, _task, ResultCallback, _data, _new),
    "result_free": (None, _result),
    "result_program": (c_char_p, _result),
    "result_describe": (c_int, _job, _result, _out),
    "report": (c_int, _job, _result, _out),
    "evaluate": (c_int, _job, _task, _in, _out),
    "predictions": (c_int, _job, _task, _in, _out),
    "classify": (c_int, _job, _task, _in, _out),
    "explain": (c_int, _job, _task, _in, POINTER(CQuestion), _out),
    "inspect": (c_int, _job, _task, _in, c_size_t, _out),
    "details": (c_int, _job, _task, _in, c_size_t, TextCallback, _data),
    "rules": (c_int, _job, _task, c_int64, RuleCallback, _data),
    "count_rules": (c_int, _job, _task, c_int64, POINTER(c_uint64)),
    "explain_rule": (c_int, _job, _task, c_char_p, _out),
    "solve_program": (c_int, _job, _in, c_size_t, TextCallback, _data, _out),
    "ground_program": (c_int, _job, _in, c_size_t, TextCallback, _data),
}

library = ctypes.CDLL(str(Path(__file__).with_name("libsurmise.so")))
for _name, (_returned, *_parameters) in _SIGNATURES.items():
    _function = getattr(library, f"surmise_{_name}")
    _function.restype, _function.argtypes = _returned, _parameters


class Handle:
    """Owns a pointer of the C API. A running call holds its arguments, so none is freed under it."""

    def __init__(self, free: Callable[[c_void_p], None]) -> None:
        self._as_parameter_ = c_void_p()
        self._free = free

    def place(self) -> Any:
        """Where a call that makes the handle puts it. The place keeps the handle alive."""
        return types.SimpleNamespace(_as_parameter_=ctypes.byref(self._as_parameter_), owner=self)

    def __bool__(self) -> bool:
        return bool(self._as_parameter_)

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def __deepcopy__(self, memo: object) -> "Handle":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """A pointer means nothing to another process, so it is pickled as None."""
        return type(None), ()
