"""Finds or generates the tasks to measure, and builds the commands that run them."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from asp.settings import Settings, set_flags
from generator.kinds import KINDS
from generator.tasks import LEVELS, Shape, write_suite
from harness.options import ROOT, Options
from harness.process import Command


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    flags: list[str] = field(default_factory=list)
    # V or I for each test, if the task's folder has an answers.json.
    labels: str | None = None


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _competition_case(path: Path) -> Case:
    index = path.with_name("answers.json")
    answers = json.loads(index.read_text()) if index.exists() else {}
    entry = answers.get(path.stem) or answers.get(path.stem.rpartition("-")[0], {})
    return Case(path.stem, path, set_flags(entry.get("settings", {})), entry.get("tests"))


def generated(options: Options, kind: str, shape: Shape) -> dict[str, Case]:
    """A kind's task at each level. The output folder keeps them, as labelling takes a while."""
    examples = shape.examples or KINDS[kind].examples
    name = f"{kind}-seed{shape.seed}-size{shape.size}-length{shape.trace_length}-examples{examples}"
    folder = options.output / "tasks" / name
    if not (folder / "answers.json").exists():
        progress(f"generating {name}")
        write_suite(folder, [kind], shape, LEVELS)
    return {level: _competition_case(folder / f"{kind}-{level}.task") for level in LEVELS}


def _chosen(cases: list[Case], options: Options) -> list[Case]:
    names = [case.name for case in cases]
    if repeated := {name for name in names if names.count(name) > 1}:
        raise ValueError(f"two tasks are named {min(repeated)}")
    return [case for case in cases if re.search(options.only, case.name)]


def competition_cases(options: Options) -> list[Case]:
    cases: list[Case] = []
    for path in options.tasks:
        cases += map(_competition_case, sorted(path.glob("*.task")) if path.is_dir() else [path])
    for kind in [] if options.tasks else options.kinds:
        if any(re.search(options.only, f"{kind}-{level}") for level in LEVELS):
            cases += generated(options, kind, Shape(options.seed)).values()
    return _chosen(cases, options)


def _outside_paths(path: Path) -> Iterator[Path]:
    if path.is_file() or (path / "bias.pl").exists():
        yield path
        return
    for child in sorted(path.iterdir()):
        if child.is_dir() or child.suffix == ".las":
            yield from _outside_paths(child)


def outside_cases(options: Options) -> list[Case]:
    cases = []
    for path in (found for given in options.outside for found in _outside_paths(given)):
        noisy = path.is_dir() and re.search(options.noisy, path.name)
        cases.append(Case(path.name, path, ["--noisy"] if noisy else []))
    return _chosen(cases, options)


def surmise(options: Options, verb: str, case: Case, *flags: str) -> Command:
    limits = ["--time-limit", f"{options.time_limit:g}", "--memory-limit", str(options.memory_limit)]
    return Command([str(options.binary), verb, str(case.path), *limits, *case.flags, *flags])


def competitor(options: Options, case: Case, system: str, strategy: str, preset: str) -> Command:
    """The command by which either system enters the competition on a task."""
    step: Settings = {"step_time_limit": options.step_time_limit}
    flags = set_flags(step) + ([] if preset == "default" else ["--preset", preset])
    if system == "surmise":
        return surmise(options, "run", case, "--strategy", strategy, *flags)
    driver = ROOT / "bench" / "asp_version.py"
    return Command([sys.executable, str(driver), "run", str(case.path), *case.flags, *flags])
