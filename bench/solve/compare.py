#!/usr/bin/env python3
"""Runs `surmise solve` and clingo on the encodings in this folder, and prints a Markdown table.

Both get one thread and the same files. Each row sums several seeded instances, since the time of one
search is partly luck. The exit code is 1 if the two disagree, or clingo rejects a model of Surmise's.
"""

import argparse
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
CPU_LIMIT_SECONDS = 60
VERDICTS = ("SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND")


def graph(nodes: int, edges: set[tuple[int, int]]) -> str:
    return f"node(1..{nodes}).\n" + "".join(f"edge({a},{b}).\n" for a, b in sorted(edges))


def random_edges(rng: random.Random, nodes: int, count: int) -> set[tuple[int, int]]:
    edges: set[tuple[int, int]] = set()
    while len(edges) < count:
        a, b = rng.sample(range(1, nodes + 1), 2)
        if (b, a) not in edges:
            edges.add((a, b))
    return edges


def closure(seed: int) -> str:
    """A little over a million paths."""
    return graph(1100, random_edges(random.Random(seed), 1100, 3600))


def colouring(seed: int) -> str:
    """Near the density at which five colours stop being enough."""
    return "#const k=5.\n" + graph(80, random_edges(random.Random(seed), 80, 530))


def queens(seed: int) -> str:
    return f"#const n={150 + 25 * seed}.\n"


def all_queens(seed: int) -> str:
    return f"#const n={10 + seed}.\n"


def hamiltonian(seed: int) -> str:
    """A knight's moves. Short cycles abound, so most of the work is in ruling them out."""
    side = 30 + 4 * seed
    squares = [(row, column) for row in range(side) for column in range(side)]
    number = {square: i for i, square in enumerate(squares, 1)}
    jumps = [(down, right) for down in (-2, -1, 1, 2) for right in (-2, -1, 1, 2) if abs(down) != abs(right)]
    return graph(len(squares), {(number[row, column], number[row + down, column + right])
                                for row, column in squares for down, right in jumps
                                if (row + down, column + right) in number})


def cover(seed: int) -> str:
    rng = random.Random(seed)
    costs = [f"cost({s},{rng.randint(1, 20)}).\n" for s in range(54)]
    return "".join(costs + [f"holds({s},{e}).\n" for e in range(100) for s in rng.sample(range(54), 5)])


@dataclass(frozen=True)
class Family:
    name: str
    encoding: str
    instance: Callable[[int], str]
    count: int
    searches: bool = True
    enumerates: bool = False


FAMILIES = [
    Family("transitive closure", "closure.lp", closure, 2, searches=False),
    Family("colouring", "colouring.lp", colouring, 5),
    Family("queens", "queens.lp", queens, 3),
    Family("queens, all models", "queens.lp", all_queens, 2, enumerates=True),
    Family("Hamiltonian cycle", "hamiltonian.lp", hamiltonian, 5),
    Family("weighted set cover", "cover.lp", cover, 5),
]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    verdict: str
    cost: str
    models: int
    digest: int  # of all models, in any order
    last_model: list[str]


def limit_cpu() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_LIMIT_SECONDS, CPU_LIMIT_SECONDS))


def measure(command: list[str]) -> Run:
    verdict, cost, models, digest = "", "", 0, 0
    model: list[str] = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=limit_cpu) as process:
        assert process.stdout is not None
        for line in process.stdout:
            if line.startswith("Answer:"):
                model = next(process.stdout).split()
                models += 1
                digest += hash(frozenset(model))
            elif line.startswith("Optimization:"):
                cost = line.strip()
            elif line.strip() in VERDICTS:
                verdict = line.strip()
        _, _, usage = os.wait4(process.pid, 0)
    if not verdict:
        sys.exit(f"no verdict from: {' '.join(command)}")
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, verdict, cost, models, digest, model)


def clingo_accepts(clingo: str, files: list[str], model: list[str], scratch: Path) -> bool:
    """Whether the program has an answer set that shows exactly `model`."""
    check = scratch / "check.lp"
    check.write_text("".join(f":- not {atom}.\n" for atom in model))
    found = measure([clingo, *files, str(check)])
    return found.models > 0 and sorted(found.last_model) == sorted(model)


def compare(family: Family, surmise: str, clingo: str, scratch: Path) -> tuple[list[Run], list[Run], bool]:
    ours, theirs, same = [], [], True
    for seed in range(family.count):
        instance = scratch / "instance.lp"
        instance.write_text(family.instance(seed))
        files = [str(HERE / family.encoding), str(instance)]
        arguments = files + (["-n", "0"] if family.enumerates else [])
        mine = measure([surmise, "solve", "--threads", "1", "--time-limit", "0", *arguments])
        other = measure([clingo, *arguments])
        same &= (mine.verdict, mine.cost) == (other.verdict, other.cost)
        if family.enumerates or not family.searches:
            same &= (mine.models, mine.digest) == (other.models, other.digest)
        elif mine.models > 0:
            same &= clingo_accepts(clingo, files, mine.last_model, scratch)
        ours.append(mine)
        theirs.append(other)
    return ours, theirs, same


def peak_megabytes(runs: list[Run]) -> str:
    """A child's peak starts at the size of its parent, which hides anything smaller."""
    peak = max(run.megabytes for run in runs)
    floor = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{peak:.0f}" if peak > floor else f"at most {peak:.0f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surmise", default=str(HERE.parent.parent / "build" / "surmise"))
    parser.add_argument("--clingo", default="clingo")
    parser.add_argument("--only", default="", help="run the problems whose names contain this")
    options = parser.parse_args()

    print("| problem | instances | Surmise s | clingo s | ratio | Surmise MB | clingo MB | same results |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    search_ratios = []
    all_same = True
    for family in FAMILIES:
        if options.only not in family.name:
            continue
        with tempfile.TemporaryDirectory() as scratch:
            ours, theirs, same = compare(family, options.surmise, options.clingo, Path(scratch))
        seconds = [sum(run.seconds for run in runs) for runs in (ours, theirs)]
        ratio = seconds[0] / seconds[1]
        print(f"| {family.name} | {family.count} | {seconds[0]:.2f} | {seconds[1]:.2f} | {ratio:.2f} "
              f"| {peak_megabytes(ours)} | {peak_megabytes(theirs)} | {'yes' if same else 'NO'} |",
              flush=True)
        if family.searches:
            search_ratios.append(ratio)
        all_same &= same
    if search_ratios:
        mean = statistics.geometric_mean(search_ratios)
        print(f"\nGeometric mean of the search problems' ratios: {mean:.2f}")
    return 0 if all_same else 1


if __name__ == "__main__":
    sys.exit(main())
