"""Runs both systems on the competition tasks and scores their attempts."""

from __future__ import annotations

import csv
import itertools
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from asp.task import read_task
from harness.cases import Case, competitor, progress
from harness.options import Options
from harness.process import Outcome, observe, settled_seconds
from harness.tables import duration


class Entrant(NamedTuple):
    system: str
    strategy: str
    preset: str


class Run(NamedTuple):
    """A row of compare.csv. `ending` is solved, wrong, gave-up, timeout or error."""

    task: str
    system: str
    strategy: str
    preset: str
    limits: str
    ending: str
    accuracy: float | None
    attempts: int
    seconds: float
    peak_mb: float

    @property
    def entrant(self) -> Entrant:
        return Entrant(self.system, self.strategy, self.preset)

    @property
    def solved(self) -> bool:
        return self.ending == "solved"


def score(output: str, tests: list[str], labels: str | None) -> tuple[int, float | None]:
    """The number of whole attempts, and the share of tests that the last has right, if labels are known."""
    attempts = []
    for text in output.split("#attempt")[1:]:
        verdicts = {name: word[0] for word, name in re.findall(r"^(VALID|INVALID)\((\w+)\)$", text, re.M)}
        if verdicts.keys() >= set(tests):
            attempts.append([verdicts[name] for name in tests])
    if not labels:
        return len(attempts), None
    right = sum(said == label for said, label in zip(attempts[-1], labels, strict=True)) if attempts else 0
    return len(attempts), right / len(labels)


def _ending(outcome: Outcome, accuracy: float | None) -> str:
    if outcome.timed_out:
        return "timeout"
    if outcome.succeeded:
        return "solved" if accuracy in (None, 1) else "wrong"
    return "error" if outcome.failed else "gave-up"


def _limits(options: Options) -> str:
    return f"{options.time_limit:g} s, {options.memory_limit} MB, {options.step_time_limit:g} s a step"


def judge(options: Options, case: Case, entrant: Entrant) -> tuple[Run, Outcome]:
    outcome = observe(competitor(options, case, *entrant), options)
    tests = [test.name for test in read_task(case.path.read_text()).tests]
    attempts, accuracy = score(outcome.output, tests, case.labels)
    ending = _ending(outcome, accuracy)
    progress(f"{case.name}, {' '.join(entrant)}: {ending}, {duration(outcome.seconds)}")
    if outcome.failed:
        progress(outcome.errors.strip())
    seconds, peak_mb = outcome.seconds, outcome.peak_mb
    return Run(case.name, *entrant, _limits(options), ending, accuracy, attempts, seconds, peak_mb), outcome


def settle(options: Options, case: Case, run: Run, outcome: Outcome) -> Run:
    if not run.solved:
        return run
    return run._replace(seconds=settled_seconds(competitor(options, case, *run.entrant), outcome, options))


def read_runs(path: Path) -> list[Run]:
    with path.open(newline="") as file:
        _, *rows = csv.reader(file)
    return [
        Run(task, system, strategy, preset, limits, ending, float(accuracy) if accuracy else None,
            int(attempts), float(seconds), float(peak))
        for task, system, strategy, preset, limits, ending, accuracy, attempts, seconds, peak in rows
    ]


def _entrants(options: Options) -> list[Entrant]:
    entrants = [Entrant("surmise", *way) for way in itertools.product(options.strategies, options.presets)]
    entrants += [Entrant("asp", "single-example", preset) for preset in options.asp_presets]
    return [entrant for entrant in entrants if entrant.system in options.systems]


def run_all(options: Options, cases: list[Case], earlier: list[Run]) -> list[Run]:
    """A run for each case and entrant. Those in `earlier` stand if the options say to reuse them."""
    wanted = list(itertools.product(cases, _entrants(options)))
    runs = {
        (run.task, run.entrant): run
        for run in earlier
        if run.system in options.reuse and run.limits == _limits(options)
    }
    missing = [(case, entrant) for case, entrant in wanted if (case.name, entrant) not in runs]
    with ThreadPoolExecutor(options.jobs) as pool:
        judged = list(pool.map(lambda pair: judge(options, *pair), missing))
    progress("timing the solved runs, one at a time")
    for (case, entrant), (run, outcome) in zip(missing, judged):
        runs[case.name, entrant] = settle(options, case, run, outcome)
    return [runs[case.name, entrant] for case, entrant in wanted]
