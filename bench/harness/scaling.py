"""The section `scaling`: how time and memory grow when one dimension of a task grows ten times."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from generator.kinds import KINDS
from generator.tasks import Shape
from harness.cases import generated
from harness.options import Options
from harness.runs import Entrant, Run, judge, settle
from harness.tables import duration, megabytes, ratio, table, write_csv

_FACTOR = 10
_DIMENSIONS = ["base", "cells", "examples", "trace length"]


def _shapes(kind: str, seed: int) -> list[Shape]:
    base = Shape(seed)
    return [
        base,
        replace(base, size=round(base.size * math.sqrt(_FACTOR))),
        replace(base, examples=KINDS[kind].examples * _FACTOR),
        replace(base, trace_length=base.trace_length * _FACTOR),
    ]


def _measure(options: Options, kind: str, shape: Shape) -> Run:
    case = generated(options, kind, shape)["medium"]
    return settle(options, case, *judge(options, case, Entrant("surmise", "joint", "default")))


def _cell(run: Run, base: Run) -> str:
    if not run.solved:
        return run.ending
    if run is base or not base.solved:
        return f"{duration(run.seconds)}, {megabytes(run.peak_mb)}"
    return f"{ratio(run.seconds / base.seconds)}, {ratio(run.peak_mb / base.peak_mb)}"


def scaling(options: Options) -> Iterator[str]:
    results = {
        kind: [_measure(options, kind, shape) for shape in _shapes(kind, options.seed)]
        for kind in options.scaling_kinds
    }
    rows = ([dimension, *run] for runs in results.values() for dimension, run in zip(_DIMENSIONS, runs))
    write_csv(options.output / "scaling.csv", ["dimension", *Run._fields], rows)
    yield "Time and peak memory of the base task, and their growth."
    yield table(
        ["kind", "base", *(f"{_FACTOR}× the {dimension}" for dimension in _DIMENSIONS[1:])],
        ([kind, *(_cell(run, runs[0]) for run in runs)] for kind, runs in results.items()),
    )
