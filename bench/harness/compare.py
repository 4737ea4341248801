"""The section `compare`: tables and a plot of the two systems' runs."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Iterator

from harness.cases import competition_cases
from harness.options import Options
from harness.plot import solved_against_time
from harness.runs import Entrant, Run, read_runs, run_all
from harness.t_test import p_greater
from harness.tables import duration, figure, megabytes, ratio, table, write_csv

# Every list holds one run of each task, in the same order.
Results = dict[Entrant, list[Run]]

_BEST_ASP = Entrant("asp", "single-example", "best on each task")
# On a task that takes the ASP version less, the ratio mostly measures how long the programs take to start.
_HARD_SECONDS = 5
_NAMES = {"surmise": "Surmise", "asp": "ASP version"}


def by_entrant(runs: list[Run]) -> Results:
    results: Results = {}
    for run in runs:
        results.setdefault(run.entrant, []).append(run)
    if asp := [theirs for entrant, theirs in results.items() if entrant.system == "asp"]:
        results[_BEST_ASP] = [
            max(choices, key=lambda run: (run.solved, run.accuracy or 0, -run.seconds))
            for choices in zip(*asp)
        ]
    return results


def _summary(results: Results) -> str:
    rows = []
    for (system, strategy, preset), runs in results.items():
        accuracies = [run.accuracy for run in runs if run.accuracy is not None]
        rows.append([
            _NAMES[system],
            strategy,
            preset,
            f"{sum(run.solved for run in runs)} of {len(runs)}",
            sum(run.ending == "timeout" for run in runs),
            sum(run.ending == "error" for run in runs),
            f"{statistics.mean(accuracies):.1%}" if accuracies else "no labels",
            figure(statistics.mean(run.attempts for run in runs)),
            duration(statistics.mean(run.seconds for run in runs)),
            megabytes(max(run.peak_mb for run in runs)),
        ])
    header = ["system", "strategy", "preset", "solved", "timeouts", "errors", "accuracy", "mean attempts"]
    return table([*header, "mean time", "peak memory"], rows)


def speed_ratios(ours: list[Run], theirs: list[Run]) -> dict[str, float]:
    return {a.task: b.seconds / a.seconds for a, b in zip(ours, theirs) if a.solved and b.solved}


def least_ratios(ours: list[Run], theirs: list[Run]) -> dict[str, float]:
    """For each task that Surmise solves. Where the ASP version has not, its time is a lower bound."""
    pairs = zip(ours, theirs)
    return {a.task: b.seconds / a.seconds for a, b in pairs if a.solved and b.ending != "error"}


def headline(ours: list[Run], theirs: list[Run]) -> str:
    hard = [run for run in theirs if run.seconds > _HARD_SECONDS and run.ending != "error"]
    least = least_ratios(ours, theirs)
    ratios = [least[run.task] for run in hard if run.task in least]
    text = f"The ASP version takes over {_HARD_SECONDS} s on {len(hard)} of the tasks"
    if not ratios:
        return text + "."
    bound = "" if all(run.solved for run in hard) else "at least "
    return (
        f"{text}, and Surmise solves {len(ratios)} of those. "
        f"There the speed ratio is {bound}{ratio(statistics.geometric_mean(ratios))} in the geometric mean."
    )


def _speed(results: Results) -> str:
    rows = []
    for entrant, runs in results.items():
        if entrant.system == "surmise" and (ratios := speed_ratios(runs, results[_BEST_ASP])):
            least = min(ratios, key=ratios.__getitem__)
            mean = ratio(statistics.geometric_mean(ratios.values()))
            extremes = [f"{ratio(ratios[least])} ({least})", ratio(max(ratios.values()))]
            rows.append([entrant.strategy, entrant.preset, len(ratios), mean, *extremes])
    return table(["strategy", "preset", "tasks that both solve", "geometric mean", "least", "greatest"], rows)


def _each_task(ours: list[Run], theirs: list[Run]) -> str:
    def cells(run: Run) -> list[str]:
        ending = "" if run.solved else f"{run.ending} after "
        return [ending + duration(run.seconds), megabytes(run.peak_mb)]

    ratios = {task: f"over {ratio(value)}" for task, value in least_ratios(ours, theirs).items()}
    ratios |= {task: ratio(value) for task, value in speed_ratios(ours, theirs).items()}
    rows = ([a.task, *cells(a), *cells(b), ratios.get(a.task, "")] for a, b in zip(ours, theirs))
    return table(["task", "Surmise", "its memory", "ASP version", "its memory", "speed ratio"], rows)


def _p_values(presets: dict[str, list[Run]], merit: Callable[[Run], float | None]) -> str:
    def merits(runs: list[Run]) -> list[float]:
        return [value for run in runs if (value := merit(run)) is not None]

    def cell(first: list[Run], second: list[Run]) -> str:
        p = p_greater(merits(first), merits(second))
        return "–" if p is None else "<0.001" if p < 0.001 else f"{p:.3f}"

    rows = ([name, *(cell(runs, other) for other in presets.values())] for name, runs in presets.items())
    return table(["", *presets], rows)


def _t_tests(results: Results, strategy: str) -> Iterator[str]:
    presets = {each.preset: runs for each, runs in results.items() if each[:2] == ("surmise", strategy)}
    if len(presets) > 1:
        yield f"With `{strategy}`, the p-value that the row's preset is more accurate than the column's:"
        yield _p_values(presets, lambda run: run.accuracy)
        yield f"With `{strategy}`, the p-value that it is faster:"
        yield _p_values(presets, lambda run: -math.log(run.seconds))


def _plot(results: Results, options: Options, tasks: int) -> str:
    series = {
        f"{_NAMES[system]}, {preset if system == 'asp' else strategy}": [r.seconds for r in runs if r.solved]
        for (system, strategy, preset), runs in results.items()
        if system == "asp" or preset == options.presets[0]
    }
    return solved_against_time(series, tasks, options.time_limit)


def compare(options: Options) -> Iterator[str]:
    cases, path = competition_cases(options), options.output / "compare.csv"
    if not cases:
        raise ValueError("no competition task is chosen")
    runs = run_all(options, cases, read_runs(path) if options.reuse else [])
    write_csv(path, Run._fields, runs)
    results = by_entrant(runs)
    (options.output / "compare.svg").write_text(_plot(results, options, len(cases)))

    yield f"Limits: {runs[0].limits}."
    if options.reuse:
        yield f"Runs kept from an earlier benchmark, where it had them: {', '.join(options.reuse)}."
    yield _summary(results)
    first = runs[0].entrant
    if first.system == "surmise" and _BEST_ASP in results:
        yield "The ASP version's time over Surmise's:"
        yield _speed(results)
        yield f"Each task, with `{first.strategy}` and the preset `{first.preset}`:"
        yield _each_task(results[first], results[_BEST_ASP])
        yield headline(results[first], results[_BEST_ASP])
    for strategy in options.strategies:
        yield from _t_tests(results, strategy)
