#!/usr/bin/env python3
"""Runs the chosen sections of the benchmark. Each prints Markdown and saves it beside its CSV file."""

from __future__ import annotations

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from asp.clingo import ClingoError
from harness.compare import compare
from harness.dynamics import dynamics, dynamics_scaling
from harness.enumeration import enumeration
from harness.jrip import large_tables, tables
from harness.options import Options, parse_options
from harness.outside import outside
from harness.process import TOOLS
from harness.scaling import scaling
from harness.variants import kernels, threads

SECTIONS: dict[str, Callable[[Options], Iterator[str]]] = {
    "compare": compare,
    "enumeration": enumeration,
    "threads": threads,
    "kernels": kernels,
    "scaling": scaling,
    "dynamics": dynamics,
    "dynamics-scaling": dynamics_scaling,
    "outside": outside,
    "tables": tables,
    "rows": large_tables,
}


def conditions() -> str:
    """What a reader needs to repeat a measurement, and to see whether the machine was quiet."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    clingo = subprocess.run(["clingo", "--version"], capture_output=True, text=True).stdout.splitlines()[0]
    return (
        f"`{shlex.join(['./dev', 'bench', *sys.argv[1:]])}` on {model[1] if model else platform.machine()}, "
        f"{len(os.sched_getaffinity(0))} cores, {clingo}, load {os.getloadavg()[0]:.1f} at the start."
    )


def run_section(name: str, options: Options, heading: str) -> bool:
    try:
        text = "\n\n".join([f"## {name.capitalize()}", heading, *SECTIONS[name](options)]) + "\n"
    except (OSError, ValueError, re.error, ClingoError) as fault:
        print(f"{name}: error: {fault}", file=sys.stderr)
        return False
    (options.output / f"{name}.md").write_text(text)
    print(text, flush=True)
    return True


def main() -> int:
    options = parse_options(list(SECTIONS))
    options.binary = options.binary.absolute()
    needs_surmise = "surmise" in options.systems or options.sections != ["compare"]
    for tool in TOOLS + ([str(options.binary)] if needs_surmise else []):
        if not shutil.which(tool):
            print(f"error: the benchmark needs the program {tool}", file=sys.stderr)
            return 2
    options.output.mkdir(parents=True, exist_ok=True)
    heading = conditions()
    return 0 if all([run_section(name, options, heading) for name in options.sections]) else 1


if __name__ == "__main__":
    sys.exit(main())
