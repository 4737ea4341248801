"""The paper's algorithm: learn from one example at a time, raising the cost limit."""

from __future__ import annotations

import math
from collections.abc import Iterator

from asp.clingo import answer_sets
from asp.rule_space import Rule, rule_space
from asp.settings import Settings
from asp.task import Judge, Task, Trace


class Learner:
    def __init__(self, task: Task, settings: Settings) -> None:
        self.judge = Judge(task)
        self.covered = 0
        self._task = task
        self._settings = settings
        self._spaces: dict[int, list[Rule]] = {}

    def improvements(self) -> Iterator[str]:
        """Each hypothesis that covers more examples than any before it."""
        examples = self._task.examples
        seen = set()
        for example in sorted(examples, key=lambda trace: trace.length):
            hypothesis = self._learn_from(example)
            if hypothesis is None or hypothesis in seen:
                continue
            seen.add(hypothesis)
            covered = sum(other is example or self.judge.covers(hypothesis, other) for other in examples)
            if covered > self.covered:
                self.covered = covered
                yield hypothesis
            if covered == len(examples):
                return

    def _space(self, cost_limit: int) -> list[Rule]:
        if cost_limit not in self._spaces:
            self._spaces[cost_limit] = rule_space(self._task, self._settings, cost_limit)
        return self._spaces[cost_limit]

    def _learn_from(self, example: Trace) -> str | None:
        for cost_limit in range(int(self._settings["climit_min"]), int(self._settings["climit_max"]) + 1):
            hypothesis = self._cheapest_cover(self._space(cost_limit), example)
            if hypothesis is not None:
                return hypothesis
        return None

    def _cheapest_cover(self, rules: list[Rule], example: Trace) -> str | None:
        """The best hypothesis that clingo finds within the step's time, which it takes in whole seconds."""
        guess = "".join(
            f"{{ _use({number}) }}. :~ _use({number}). [{rule.cost},{number}]\n"
            f"{rule.head} :- _use({number}), {rule.body}.\n"
            for number, rule in enumerate(rules)
        )
        program = self.judge.coverage_program(guess, example) + "#show. #show R : _use(R)."
        found = answer_sets(program, f"--time-limit={math.ceil(self._settings['step_time_limit'])}")
        return "\n".join(str(rules[number]) for number in sorted(map(int, found[-1]))) if found else None
