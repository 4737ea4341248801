"""Runs the clingo program and reads its answer sets."""

from __future__ import annotations

import subprocess

_INPUT_ERROR = 65


class ClingoError(Exception):
    """clingo rejects a program."""


def answer_sets(program: str, *flags: str) -> list[list[str]]:
    """The shown atoms of each answer set that clingo prints before it ends or meets a limit."""
    done = subprocess.run(["clingo", "-Wnone", *flags], input=program, capture_output=True, text=True)
    if done.returncode == _INPUT_ERROR:
        raise ClingoError(done.stderr.strip())
    lines = done.stdout.splitlines()
    return [atoms.split() for title, atoms in zip(lines, lines[1:]) if title.startswith("Answer:")]


def satisfiable(program: str) -> bool:
    return bool(answer_sets(program + "\n#show."))
