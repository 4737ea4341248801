"""The sections `dynamics` and `dynamics-scaling`: tasks with choices and loops above what is learned."""

from __future__ import annotations

import json
import re
import statistics
import subprocess
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dynamics import choices, loops
from dynamics.one_program import write_program
from dynamics.task import Domain, Size, Task, generate, write_las
from harness.options import Options
from harness.process import GRACE_SECONDS, Command, observe, settled_seconds
from harness.tables import duration, megabytes, ratio, table, write_csv

DOMAINS = loops.DOMAINS + choices.DOMAINS
_FACTOR = 10
_OPTIMUM_FOUND = 30
# The extent of this domain is the size of its network, which its candidates grow with by the square.
_FIXED_EXTENT = "network"


class Proof(NamedTuple):
    score: int | None  # absent if the run ended without a proof
    seconds: float
    peak_mb: float


def candidates(binary: Path | str, task: Task) -> list[tuple[int, str]]:
    """Every rule of the task's space, after its cost."""
    command = [str(binary), "rules", "-", "--format", "ilasp", "--cost-limit", "1000", *task.domain.flags]
    done = subprocess.run(command, input=write_las(task), capture_output=True, text=True, check=True)
    return [(int(cost), rule) for rule, cost in re.findall(r"^(.*\.) +% cost (\d+)$", done.stdout, re.M)]


def _save(options: Options, domain: Domain, size: Size) -> tuple[Task, Path]:
    task = generate(domain, size, options.seed)
    if domain.listed:
        listed = [f"{cost} ~ {rule}" for cost, rule in candidates(options.binary, task)]
        task = replace(task, bias="\n".join(listed))
    path = options.output / f"{domain.name}-{size.examples}-{size.extent}.las"
    path.write_text(write_las(task))
    return task, path


def _by_surmise(options: Options, task: Task, path: Path) -> Proof:
    command = Command([str(options.binary), "learn", str(path), "--json", "--quiet", *task.domain.flags,
                       "--time-limit", str(options.time_limit), "--memory-limit", str(options.memory_limit)])
    outcome = observe(command, options, GRACE_SECONDS)
    if outcome.failed:
        raise ValueError(f"{path.name}: {outcome.errors.strip()}")
    result = json.loads(outcome.output)
    if result["status"] != "optimal":
        return Proof(None, outcome.seconds, outcome.peak_mb)
    return Proof(result["score"], settled_seconds(command, outcome, options), outcome.peak_mb)


def _by_clingo(options: Options, program: Path, strategy: str) -> Proof:
    command = Command(["clingo", "-Wnone", "--quiet=1", f"--opt-strategy={strategy}", str(program)])
    outcome = observe(command, options)
    score = re.search(r"^Optimization : (\d+)", outcome.output, re.M)
    if outcome.exit_code != _OPTIMUM_FOUND or not score:
        return Proof(None, outcome.seconds, outcome.peak_mb)
    return Proof(int(score[1]), settled_seconds(command, outcome, options), outcome.peak_mb)


def _chosen(options: Options) -> list[Domain]:
    return [domain for domain in DOMAINS if re.search(options.only, domain.name)]


def _cell(proof: Proof) -> str:
    spent = f"{duration(proof.seconds)}, {megabytes(proof.peak_mb)}"
    return f"no proof in {spent}" if proof.score is None else spent


def _growth(proof: Proof, base: Proof) -> str:
    if None in (proof.score, base.score):
        return _cell(proof)
    return f"{ratio(proof.seconds / base.seconds)}, {ratio(proof.peak_mb / base.peak_mb)}"


def dynamics(options: Options) -> Iterator[str]:
    rows, records, ratios = [], [], []
    for domain in _chosen(options):
        task, path = _save(options, domain, domain.size)
        rules = candidates(options.binary, task)
        program = path.with_suffix(".lp")
        program.write_text(write_program(task, rules))
        ours = _by_surmise(options, task, path)
        theirs = min((_by_clingo(options, program, strategy) for strategy in ("usc", "bb")),
                     key=lambda proof: (proof.score is None, proof.seconds))
        if None not in (ours.score, theirs.score) and ours.score != theirs.score:
            raise ValueError(f"{domain.name}: Surmise proves {ours.score}, and clingo {theirs.score}")
        ratios.append(theirs.seconds / ours.seconds)
        sign = "≤ " if ours.score is None else "≥ " if theirs.score is None else ""
        rows.append([domain.name, len(rules), len(task.examples), ours.score, _cell(ours), _cell(theirs),
                     sign + ratio(ratios[-1])])
        records += [[domain.name, "surmise", *ours], [domain.name, "clingo", *theirs]]
    write_csv(options.output / "dynamics.csv", ["task", "system", *Proof._fields], records)
    yield "Time to a proof. clingo gets the rules listed beforehand, and the better of its two strategies."
    yield table(["task", "rules", "examples", "score", "Surmise", "clingo", "speed-up"], rows)
    yield f"Geometric mean: {ratio(statistics.geometric_mean(ratios))}. Least: {ratio(min(ratios))}."


def dynamics_scaling(options: Options) -> Iterator[str]:
    rows, records = [], []
    for domain in _chosen(options):
        size = domain.size
        sizes = [size, replace(size, examples=size.examples * _FACTOR)]
        if domain.name != _FIXED_EXTENT:
            sizes.append(replace(size, extent=size.extent * _FACTOR))
        proofs = [_by_surmise(options, *_save(options, domain, one)) for one in sizes]
        records += [[domain.name, one.examples, one.extent, *proof] for one, proof in zip(sizes, proofs)]
        growth = [_growth(proof, proofs[0]) for proof in proofs[1:]]
        rows.append([domain.name, _cell(proofs[0]), *growth, "-"][:4])
    header = ["task", "examples", "extent", *Proof._fields]
    write_csv(options.output / "dynamics-scaling.csv", header, records)
    yield "Time to a proof and peak memory of the base task, and their growth."
    yield table(["task", "base", f"{_FACTOR}× the examples", f"{_FACTOR}× the steps or choices"], rows)
