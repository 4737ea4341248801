"""The section `outside`: `surmise learn` on .las files and Popper folders."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import NamedTuple

from harness.cases import Case, outside_cases, progress, surmise
from harness.options import Options
from harness.process import GRACE_SECONDS, observe, settled_seconds
from harness.tables import duration, megabytes, table, write_csv


class Learned(NamedTuple):
    task: str
    status: str
    score: int | str
    lower_bound: int | str
    seconds: float
    peak_mb: float


def _learn(options: Options, case: Case) -> Learned:
    command = surmise(options, "learn", case, "--json")
    outcome = observe(command, options, grace=GRACE_SECONDS)
    if outcome.failed or not outcome.output:
        progress(f"{case.name}: {outcome.errors.strip()}")
        status = "timeout" if outcome.timed_out else "error"
        return Learned(case.name, status, "", "", outcome.seconds, outcome.peak_mb)
    result, seconds = json.loads(outcome.output), settled_seconds(command, outcome, options)
    progress(f"{case.name}: {result['status']}, {duration(seconds)}")
    status, score, lower_bound = result["status"], result["score"], result["lower_bound"]
    return Learned(case.name, status, score, lower_bound, seconds, outcome.peak_mb)


def outside(options: Options) -> Iterator[str]:
    rows = [_learn(options, case) for case in outside_cases(options)]
    if not rows:
        yield "No task is given: see `--outside`."
        return
    write_csv(options.output / "outside.csv", Learned._fields, rows)
    yield f"Limits: {options.time_limit:g} s, {options.memory_limit} MB."
    yield table(
        ["task", "status", "score", "lower bound", "time", "peak memory"],
        ([*row[:4], duration(row.seconds), megabytes(row.peak_mb)] for row in rows),
    )
