#!/usr/bin/env python3
"""Writes a seeded suite of competition tasks: three levels of each kind, and answers.json."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from generator.kinds import COMPETITION_KINDS, FURTHER_KINDS, KINDS
from generator.tasks import LEVELS, Shape, write_suite

GROUPS = {"competition": COMPETITION_KINDS, "further": FURTHER_KINDS, "all": KINDS}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("folder", type=Path)
    names = [*GROUPS, *KINDS]
    add("--kinds", nargs="+", choices=names, default=["competition"], metavar="KIND", help=", ".join(names))
    add("--seed", type=int, default=Shape.seed, help="the same seed gives the same files")
    add("--size", type=int, default=Shape.size, help="the side of the grid")
    add("--trace-length", type=int, default=Shape.trace_length, help="the most positions in a trace")
    add("--examples", type=int, help="if not given, 8 to 40, by kind")
    add("--tests", type=int, default=Shape.tests, help="half of them make an invalid move")
    add("--irrelevant", type=int, nargs=3, default=list(LEVELS.values()), metavar=("EASY", "MEDIUM", "HARD"),
        help="irrelevant predicates at each level")
    options = parser.parse_args()
    no_examples = options.examples is not None and options.examples < 1
    if options.size < 3 or options.trace_length < 2 or no_examples:
        parser.error("a task needs a size of 3, a trace length of 2 and one example")
    if min(options.tests, *options.irrelevant) < 0:
        parser.error("a count cannot be negative")
    kinds = [kind for name in options.kinds for kind in (GROUPS[name] if name in GROUPS else [name])]
    shape = Shape(options.seed, options.size, options.trace_length, options.examples, options.tests)
    try:
        write_suite(options.folder, kinds, shape, dict(zip(LEVELS, options.irrelevant)))
    except (OSError, ValueError) as fault:
        parser.error(str(fault))
    return 0


if __name__ == "__main__":
    sys.exit(main())
