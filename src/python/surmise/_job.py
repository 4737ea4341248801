"""One job of the C API: its limits and options, its callbacks, and its failures as exceptions.

Python handles a signal only while its main thread runs Python code. So a call runs on a thread of its own,
while the caller's thread waits, runs the callbacks, and cancels the job if anything is raised there.
"""

import ctypes
import functools
import json
import queue
import sys
import threading
import types
import warnings
from typing import Any, Callable

from ._library import BAD_INPUT, LIMIT, OK, COutput, Handle, TextCallback, library
from ._records import decode
from .errors import Error, InputError, LimitError, TaskWarning
from .inputs import c_text, listed, whole_number
from .results import Diagnostic, Limit

LIMITS: dict[int, Limit] = {1: "time", 2: "memory", 3: "cancel"}
# How long the caller's thread may wait before it looks for a signal or a cancel.
POLL_SECONDS = 0.02
MOST_THREADS = 1024


def text_of(encoded: bytes) -> str:
    return encoded.decode("utf-8", "replace")


def warn(diagnostic: Diagnostic) -> None:
    """The warning is put down to the first caller outside this package."""
    frame: types.FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(TaskWarning(diagnostic), stacklevel=level)


def check(job: Handle, code: int) -> None:
    if code == OK:
        return
    if code == BAD_INPUT:
        raise InputError(decode(Diagnostic, json.loads(library.surmise_job_error_json(job))))
    message = text_of(library.surmise_job_error(job))
    if code == LIMIT:
        raise LimitError(message, LIMITS[library.surmise_job_limit(job)])
    raise Error(message)


def ask_at_once(job: Handle, name: str, *arguments: Any) -> tuple[str, str]:
    """The JSON and the text of a function that takes no time and has no callbacks."""
    output = COutput()
    check(job, getattr(library, f"surmise_{name}")(job, *arguments, ctypes.byref(output)))
    return text_of(output.json), text_of(output.text)


@functools.cache
def list_options() -> frozenset[str]:
    known = json.loads(ask_at_once(Job("options").handle, "options")[0])["options"]
    return frozenset(option["name"] for option in known if option["kind"] == "list")


class Mailbox:
    """Takes work from the library's threads to the caller's. The callbacks hold this and not their job, so
    that no cycle keeps the job and its threads alive."""

    def __init__(self) -> None:
        # None says that the call has ended.
        self.requests: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self.replies: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self.raised: list[BaseException] = []
        self.closed = False

    def ask(self, work: Callable[[], object]) -> bool:
        """Returns whether the call is to go on."""
        self.requests.put(work)
        return self.replies.get()

    def fail(self, error: BaseException) -> None:
        if not self.closed:
            self.raised.append(error)
        self.closed = True
        # A question may be waiting. Nothing is asked after this.
        self.replies.put(False)

    def callback(self, kind: Any, work: Callable[..., object]) -> Any:
        """A C callback that runs `work` on the library's thread, and ends the call if that returns False."""

        def guarded(*values: Any) -> bool:
            try:
                return not self.closed and work(*values[:-1]) is not False
            except BaseException as error:
                self.fail(error)
                return False

        return kind(guarded)

    def listener(self, kind: type, listen: Callable[[Any], object]) -> Any:
        """A C callback that takes JSON, and gives it to `listen` on the caller's thread."""

        def pass_on(text: bytes) -> bool:
            return self.ask(lambda: listen(decode(kind, json.loads(text))))

        return self.callback(TextCallback, pass_on)


class Job:
    def __init__(
        self,
        call: str,
        /,
        *,
        time_limit: float = 60,
        memory_limit: int | None = None,
        threads: int = 0,
        on_warning: Callable[[Diagnostic], object] | None = None,
        cancel: threading.Event | None = None,
        **options: Any,
    ) -> None:
        if not hasattr(time_limit, "__float__") or not float(time_limit) >= 0:
            raise ValueError(f"time_limit must be 0 or more seconds, not {time_limit!r}")
        if whole_number("threads", threads) > MOST_THREADS:
            raise ValueError(f"threads must be at most {MOST_THREADS}, not {threads}")
        if memory_limit is None:
            memory_limit = library.surmise_default_memory_limit()
        megabytes = whole_number("memory_limit", memory_limit, bits=31)
        self.handle = Handle(library.surmise_job_free)
        if library.surmise_job_new(float(time_limit), megabytes, int(threads), self.handle.place()) != OK:
            raise LimitError("the system has no more memory", "memory")
        self.mailbox = Mailbox()
        self._cancel = cancel
        self._listeners: list[Any] = []
        self.listen(library.surmise_job_on_warning, Diagnostic, on_warning or warn)
        for name, value in options.items():
            if call not in ("read", "learn", "solve"):
                raise TypeError(f"{call}() got an unexpected keyword argument {name!r}")
            values = [] if value is None else listed(value)
            if len(values) > 1 and name not in list_options():
                raise InputError(Diagnostic(f"the option {name!r} takes one value, not {value!r}"))
            for one in values:
                # NumPy's booleans are no instances of bool.
                spelled = str(one).lower() if type(one).__name__ in ("bool", "bool_") else str(one)
                words = map(c_text, (call, name, spelled))
                check(self.handle, library.surmise_job_set_for(self.handle, *words))

    def listen(self, register: Any, kind: type, listen: Callable[[Any], object]) -> None:
        self._listeners.append(self.mailbox.listener(kind, listen))
        register(self.handle, self._listeners[-1], None)

    def call(self, name: str, *arguments: Any) -> None:
        """Calls a function that may take long. After Ctrl-C it waits for the function to end, but a second
        Ctrl-C leaves that behind, with its arguments."""
        mailbox, function, codes = self.mailbox, getattr(library, f"surmise_{name}"), []

        def work() -> None:
            try:
                codes.append(function(self.handle, *arguments))
            except BaseException as error:
                mailbox.fail(error)
            mailbox.requests.put(None)

        thread = threading.Thread(target=work, name="surmise", daemon=True)
        try:
            self._heed_cancel()
            thread.start()
            self._serve()
        except BaseException as error:
            mailbox.fail(error)
            library.surmise_job_cancel(self.handle)
        if thread.is_alive():
            thread.join()
        if mailbox.raised:
            # The traceback holds this job, which must not hold the exception in turn.
            raise mailbox.raised.pop(0)
        check(self.handle, codes[0])

    def _heed_cancel(self) -> None:
        if self._cancel is not None and self._cancel.is_set():
            library.surmise_job_cancel(self.handle)

    def _serve(self) -> None:
        while True:
            try:
                request = self.mailbox.requests.get(timeout=POLL_SECONDS)
            except queue.Empty:
                self._heed_cancel()
                continue
            if request is None:
                return
            goes_on = request() is not False
            self._heed_cancel()
            self.mailbox.replies.put(goes_on)

    def ask(self, name: str, *arguments: Any) -> tuple[str, str]:
        """The same, for a function that answers with JSON and text."""
        output = COutput()
        self.call(name, *arguments, ctypes.byref(output))
        return text_of(output.json), text_of(output.text)
