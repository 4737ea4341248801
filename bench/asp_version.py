#!/usr/bin/env python3
"""The paper's system on clingo, with the commands `run` and `rules` of surmise.

It keeps no overall limit of time or memory: whoever starts it sets those.
"""

from __future__ import annotations

import argparse
import signal
import sys
from pathlib import Path

from asp.clingo import ClingoError
from asp.learn import Learner
from asp.rule_space import rule_space
from asp.settings import PRESETS, Settings, make_settings
from asp.task import Task, read_task

_UNCOVERED = 3


def print_attempts(task: Task, settings: Settings) -> bool:
    """Tells whether the last attempt covers every example."""
    learner = Learner(task, settings)
    for hypothesis in learner.improvements():
        verdicts = [
            f"{'VALID' if learner.judge.accepts(hypothesis, test) else 'INVALID'}({test.name})"
            for test in task.tests
        ]
        print("\n".join(["#attempt", *verdicts]), flush=True)
        print(hypothesis, file=sys.stderr)
    return learner.covered == len(task.examples)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["run", "rules"])
    parser.add_argument("task", type=Path)
    parser.add_argument("--preset", choices=PRESETS, default="default")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--cost-limit", type=int, default=6, help="for `rules` (default: %(default)s)")
    options = parser.parse_args()
    # Leaving by an exception ends and reaps the running clingo, so that its memory is counted.
    signal.signal(signal.SIGTERM, lambda _signal, _frame: sys.exit(_UNCOVERED))
    try:
        task = read_task(options.task.read_text())
        settings = make_settings(options.preset, options.set)
        if options.command == "run":
            return 0 if print_attempts(task, settings) else _UNCOVERED
        for rule in rule_space(task, settings, options.cost_limit):
            print(f"{rule} % cost {rule.cost}")
    except (OSError, ValueError, ClingoError) as fault:
        print(f"{options.task}: error: {fault}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
