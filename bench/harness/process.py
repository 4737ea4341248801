"""Measures whole processes, from before their start to after their end.

Peak memory and time come from separate runs. A child inherits its parent's memory peak, so the peak is
taken through GNU time, which is small. That and the other wrappers take longer than the fastest tasks,
so times are taken with no wrapper.
"""

from __future__ import annotations

import math
import os
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field

from harness.options import Options

TOOLS = ["clingo", "time", "timeout", "prlimit"]
_TIMED_OUT = 124
_BAD_INPUT = 2
# How long a process may take to stop once its time is up.
GRACE_SECONDS = 2.0
# Surmise stops short of its limit, to have time to report. A run this near the limit has met it.
_NEAR_LIMIT = 0.9


@dataclass(frozen=True)
class Command:
    words: list[str]
    environment: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    seconds: float
    peak_mb: float
    output: str
    errors: str
    timed_out: bool

    @property
    def failed(self) -> bool:
        """The process crashed or refused its input, which says nothing about its speed."""
        return not self.timed_out and (self.exit_code == _BAD_INPUT or self.exit_code > _TIMED_OUT)

    @property
    def succeeded(self) -> bool:
        return self.exit_code == 0 and not self.timed_out


def observe(command: Command, options: Options, grace: float = 0.0) -> Outcome:
    """One run under the limits. The peak is that of the largest process that the command starts."""
    with tempfile.NamedTemporaryFile("r") as peak:
        wrappers = ["time", "--quiet", "--format=%M", f"--output={peak.name}"]
        wrappers += ["timeout", "--foreground", f"-k{GRACE_SECONDS}", f"{options.time_limit + grace}"]
        wrappers += ["prlimit", f"--data={options.memory_limit << 20}"]
        start = time.perf_counter()
        done = subprocess.run(wrappers + command.words, env=os.environ | command.environment, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        seconds = time.perf_counter() - start
        peak_mb = int(peak.read()) / 1024
    timed_out = seconds >= options.time_limit * (_NEAR_LIMIT if done.returncode else 1)
    return Outcome(done.returncode, seconds, peak_mb, done.stdout, done.stderr, timed_out)


def _time_once(command: Command, limit: float) -> tuple[int, float]:
    """The exit code and the seconds. A timer keeps the limit, since waiting with a timeout polls."""
    running: list[subprocess.Popen[bytes]] = []
    timer = threading.Timer(limit + GRACE_SECONDS, lambda: running[0].terminate())
    environment = os.environb | {os.fsencode(k): os.fsencode(v) for k, v in command.environment.items()}
    with open(os.devnull, "r+b") as null:
        timer.start()
        try:
            start = time.perf_counter()
            running.append(subprocess.Popen(command.words, stdin=null, stdout=null, stderr=null,
                                            env=environment if command.environment else None))
            return running[0].wait(), time.perf_counter() - start
        finally:
            timer.cancel()


def median_seconds(commands: list[Command], options: Options, success: int = 0) -> list[float] | None:
    """Each command's median time, or None if a run fails or meets the limit.

    The commands take turns, so that a change in the machine's load falls on all alike.
    """
    samples: list[list[float]] = [[] for _ in commands]
    while len(samples[0]) < options.repeats and min(map(math.fsum, samples)) < options.repeat_seconds:
        for command, taken in zip(commands, samples):
            exit_code, seconds = _time_once(command, options.time_limit)
            if exit_code != success or seconds >= options.time_limit * _NEAR_LIMIT:
                return None
            taken.append(seconds)
    return [statistics.median(taken) for taken in samples]


def settled_seconds(command: Command, outcome: Outcome, options: Options) -> float:
    """The time of an observed run, taken again if it was short or may have shared the machine."""
    if outcome.timed_out or (outcome.seconds > options.repeat_seconds and options.jobs == 1):
        return outcome.seconds
    again = median_seconds([command], options, outcome.exit_code)
    return again[0] if again else outcome.seconds
