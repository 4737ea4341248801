"""The benchmark's command line."""

from __future__ import annotations

import argparse
from pathlib import Path

from asp.settings import PRESETS
from generator.kinds import COMPETITION_KINDS, KINDS

Options = argparse.Namespace

ROOT = Path(__file__).resolve().parents[2]
STRATEGIES = ["joint", "single-example"]
SYSTEMS = ["surmise", "asp"]
ASP_PRESETS = ["default", "less-negation"]

_QUICK = {
    "time_limit": 5.0,
    "only": "^(?!.*-(medium|hard)$)",
    "presets": ASP_PRESETS,
    "repeats": 5,
    "rows": 3000,
    "scaling_kinds": ["walls", "guards"],
}


def _positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise argparse.ArgumentTypeError("must be above 0")
    return float(text)


def _count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def _add_tasks(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("tasks").add_argument
    add("--tasks", type=Path, nargs="+", default=[], metavar="PATH",
        help="competition tasks or folders of them, in place of the generated ones")
    add("--outside", type=Path, nargs="+", default=[], metavar="PATH",
        help=".las files, Popper folders, or folders of either")
    add("--tables", type=Path, nargs="+", default=[], metavar="FOLDER",
        help="folders of CSV files, in place of the generated ones")
    add("--rows", type=_count, default=30000, help="of the middle table of the section `rows`")
    add("--kinds", nargs="+", choices=KINDS, default=list(COMPETITION_KINDS), metavar="KIND",
        help="the kinds to generate")
    add("--scaling-kinds", nargs="+", choices=KINDS, metavar="KIND", help="the kinds to scale",
        default=["walls", "keys", "tides", "chains", "guards", "teleports"])
    add("--seed", type=int, default=1, help="for generated tasks")
    add("--only", default="", metavar="REGEX", help="keep the tasks whose names match")
    add("--noisy", default="^noisy", metavar="REGEX", help="the Popper folders to learn with --noisy")
    add("--cost-limit", type=_count, default=21, help="for the section `enumeration`")


def _add_systems(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("systems").add_argument
    add("--binary", type=Path, default=ROOT / "build" / "surmise", help="the surmise program")
    add("--weka", type=Path, default=Path("/usr/share/java/weka.jar"), help="the archive that holds JRip")
    add("--systems", nargs="+", choices=SYSTEMS, default=SYSTEMS, help="those to compare")
    add("--strategies", nargs="+", choices=STRATEGIES, default=STRATEGIES, help="Surmise's")
    add("--presets", nargs="+", choices=PRESETS, default=list(PRESETS), metavar="PRESET", help="Surmise's")
    add("--asp-presets", nargs="+", choices=PRESETS, default=ASP_PRESETS, metavar="PRESET",
        help="the ASP version's, of which the best counts on each task")
    add("--reuse", nargs="+", choices=SYSTEMS, default=[],
        help="keep these systems' runs under the same limits from the output folder's compare.csv")
    add("--prove", action="store_true", help="time `learn`, not `run`, in `threads` and `kernels`")


def _add_limits(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("limits and timing").add_argument
    add("--time-limit", type=_positive, default=30.0, metavar="SECONDS", help="for each run")
    add("--memory-limit", type=_count, default=2048, metavar="MB", help="for each run")
    add("--step-time-limit", type=_positive, default=5.0, metavar="SECONDS",
        help="for each optimisation of the paper's algorithm")
    add("--repeats", type=_count, default=11, help="the most timed runs of a command; the median counts")
    add("--repeat-seconds", type=_positive, default=0.5, metavar="SECONDS",
        help="stop repeating a command that has had this long")
    add("--jobs", type=_count, default=1,
        help="runs of the comparison at once; solved ones are timed again alone")


def parse_options(sections: list[str], arguments: list[str] | None = None) -> Options:
    parser = argparse.ArgumentParser(
        description="Measures Surmise against the ASP version and against itself. See docs/performance.md.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", default=sections, metavar="SECTION", help="what to measure")
    parser.add_argument("--quick", action="store_true", help="change the defaults to take a few minutes")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "bench-results", metavar="FOLDER",
                        help="for CSV files, tables, the plot and generated tasks")
    _add_tasks(parser)
    _add_systems(parser)
    _add_limits(parser)
    if parser.parse_args(arguments).quick:
        parser.set_defaults(**_QUICK)
    options = parser.parse_args(arguments)
    for name in options.sections:
        if name not in sections:
            parser.error(f"no section '{name}': choose from {', '.join(sections)}")
    return options
