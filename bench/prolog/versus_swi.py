"""Times Surmise's Prolog engine and SWI-Prolog on the programs of this folder. Each checks its own result."""

import argparse
import resource
import subprocess
import tempfile
from pathlib import Path

NODES = 250_000
JOINS = f"""
main :- aggregate_all(count, (edge(X, Y, red), edge(Y, _, _), edge(_, X, _)), {NODES * 4}),
        forall(edge(A, B, C), edge(A, B, C)).
"""


def write_facts(path: Path) -> None:
    """Half a million facts, which are joined through each of their arguments."""
    with path.open("w") as file:
        for node in range(NODES):
            file.write(f"edge(n{node}, n{(node * 7 + 1) % NODES}, red).\n")
            file.write(f"edge(n{node}, n{(node * 11 + 5) % NODES}, blue).\n")
        file.write(JOINS)


def seconds(command: list[str], runs: int) -> float:
    """The least processor time of the whole process."""
    times = []
    for _ in range(runs):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, timeout=300)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", help="the program that is built from runner.cpp")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print("| program | Surmise, s | SWI-Prolog, s | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        facts = Path(scratch) / "facts.pl"
        write_facts(facts)
        for path in [*sorted(Path(__file__).parent.glob("*.pl")), facts]:
            own = seconds([options.runner, str(path)], options.runs)
            peer = seconds(["swipl", "-O", "-f", "none", "-g", "main", "-t", "halt", str(path)], options.runs)
            print(f"| `{path.stem}` | {own:.2f} | {peer:.2f} | {own / peer:.2f} |", flush=True)


if __name__ == "__main__":
    main()
