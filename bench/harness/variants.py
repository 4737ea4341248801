"""The sections `threads` and `kernels`: Surmise with and without a feature, on the same tasks."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterator
from typing import NamedTuple

from harness.cases import competition_cases, outside_cases, progress, surmise
from harness.options import Options
from harness.process import Command, median_seconds
from harness.tables import duration, ratio, table, write_csv

_LONG_SECONDS = 1.0

Variant = Callable[[Command], Command]


class Timing(NamedTuple):
    task: str
    seconds_without: float
    seconds_with: float

    @property
    def gain(self) -> float:
        return self.seconds_without / self.seconds_with


def _gains(name: str, timings: list[Timing]) -> list[object]:
    ordered = sorted(timings, key=lambda timing: timing.gain)
    extremes = [f"{ratio(timing.gain)} ({timing.task})" for timing in (ordered[0], ordered[-1])]
    mean = statistics.geometric_mean(timing.gain for timing in timings)
    return [name, len(timings), ratio(mean), *extremes]


def _contrast(options: Options, section: str, variants: dict[str, Variant]) -> Iterator[str]:
    """`variants` holds the way without the feature, then the way with it."""
    verb = "learn" if options.prove else "run"
    commands = {case.name: surmise(options, verb, case) for case in competition_cases(options)}
    commands |= {case.name: surmise(options, "learn", case) for case in outside_cases(options)}
    timings, unfinished = [], []
    for name, command in commands.items():
        progress(f"{section}: {name}")
        if seconds := median_seconds([variant(command) for variant in variants.values()], options):
            timings.append(Timing(name, *seconds))
        else:
            unfinished.append(name)
    write_csv(options.output / f"{section}.csv", Timing._fields, timings)

    long = [timing for timing in timings if timing.seconds_without > _LONG_SECONDS]
    groups = {"over a second": long, "shorter": [timing for timing in timings if timing not in long]}
    yield table(
        ["runs", "tasks", "gain, geometric mean", "least", "greatest"],
        (_gains(name, group) for name, group in groups.items() if group),
    )
    if long:
        rows = ([timing.task, *map(duration, timing[1:]), ratio(timing.gain)] for timing in long)
        yield table(["task", *variants, "gain"], rows)
    if unfinished:
        yield f"Left out, as a run failed or met a limit: {', '.join(unfinished)}."


def threads(options: Options) -> Iterator[str]:
    return _contrast(options, "threads", {
        "one thread": lambda command: Command([*command.words, "--threads", "1"]),
        "two threads": lambda command: Command([*command.words, "--threads", "2"]),
    })


def kernels(options: Options) -> Iterator[str]:
    return _contrast(options, "kernels", {
        "portable": lambda command: Command(command.words, {"SURMISE_KERNELS": "portable"}),
        "vector": lambda command: Command(command.words, {"SURMISE_KERNELS": ""}),
    })
