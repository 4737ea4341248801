"""The sample tasks of data/ and what the command line makes of them, for the tests that compare faces."""

import json
import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
PROGRAM = os.path.abspath(os.environ.get("SURMISE", ROOT / "build" / "surmise"))
# Only against a hang: no test passes or fails by the clock.
PATIENCE = 300


def tables(name, paths):
    """The README of data/ names the target, and the table that has it comes first."""
    (target,) = re.findall(
        rf"^\| `{re.escape(name)}/?` .*--target (\w+)", (DATA / "README.md").read_text(), re.M
    )
    paths = sorted(paths, key=lambda path: target not in path.read_text().partition("\n")[0].split(","))
    return [str(path) for path in paths], {"target": target}


def samples(folder=DATA):
    """The inputs and the options of each task. Every file but the README is part of one."""
    for path in sorted(folder.iterdir()):
        if path.suffix == ".csv":
            yield tables(path.name, [path])
        elif path.is_dir() and any(path.glob("*.csv")):
            yield tables(path.name, sorted(path.iterdir()))
        elif path.is_dir() and not (path / "bias.pl").exists():
            yield from samples(path)
        elif path.name != "README.md":
            yield [str(path)], {}


def timeless(fields):
    """Without what depends on the clock. Each remedy is tried for a share of the time."""
    timed = ("seconds", "remedies", "hints")
    kept = {name: value for name, value in fields.items() if name not in timed}
    return {**kept, "diagnosis": timeless(kept["diagnosis"])} if kept.get("diagnosis") else kept


def printed(*words, **options):
    """The standard output of the command line."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [PROGRAM, *map(str, words), *flags, f"--time-limit={PATIENCE}"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE)
    assert done.stdout, done.stderr
    return done.stdout


def printed_json(*words, **options):
    return timeless(json.loads(printed(*words, "--json", **options)))
