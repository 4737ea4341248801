"""The section `enumeration`: one rule space, from Surmise and from the encoding on clingo."""

from __future__ import annotations

import re
from collections.abc import Iterator

from asp.rule_space import ENUMERATE, space_program
from asp.settings import make_settings
from asp.task import read_task
from harness.cases import Case, surmise
from harness.options import Options
from harness.process import Command, observe, settled_seconds
from harness.tables import duration, megabytes, ratio, table, write_csv

_PAPER_BIAS = """#background
#target_predicate
valid_move(cell, time)
#relevant_predicates
gap(cell), agent_at(cell, time), h_adjacent(cell, cell), v_adjacent(cell, cell)
"""
_CLINGO_FOUND_ALL = 30


def enumeration(options: Options) -> Iterator[str]:
    bias, program = options.output / "paper-bias.task", options.output / "paper-bias.lp"
    bias.write_text(_PAPER_BIAS)
    program.write_text(space_program(read_task(_PAPER_BIAS), make_settings(), options.cost_limit))
    flags = ["--cost-limit", str(options.cost_limit), "--count"]
    rules = surmise(options, "rules", Case(bias.stem, bias), *flags)
    systems = [
        ("clingo", Command(["clingo", *ENUMERATE, "--quiet", str(program)]), _CLINGO_FOUND_ALL),
        ("Surmise, one thread", Command([*rules.words, "--threads", "1"]), 0),
        ("Surmise", rules, 0),
    ]
    rows = []
    for name, command, success in systems:
        outcome = observe(command, options)
        count = re.search(r"^(?:Models *: )?(\d+)$", outcome.output, re.MULTILINE)
        if outcome.exit_code != success or not count:
            raise ValueError(f"{name} did not count the rules within the limits. {outcome.errors.strip()}")
        rows.append((name, int(count[1]), settled_seconds(command, outcome, options), outcome.peak_mb))
    write_csv(options.output / "enumeration.csv", ["system", "rules", "seconds", "peak_mb"], rows)
    if len({count for _, count, _, _ in rows}) > 1:
        raise ValueError("the systems count different rule spaces: see enumeration.csv")

    clingo_seconds = rows[0][2]
    yield f"The paper's bias at cost limit {options.cost_limit}. Both systems count the rules and print none."
    yield table(
        ["system", "rules", "time", "peak memory", "speed ratio"],
        (
            [name, f"{count:,}", duration(seconds), megabytes(peak), ratio(clingo_seconds / seconds)]
            for name, count, seconds, peak in rows
        ),
    )
