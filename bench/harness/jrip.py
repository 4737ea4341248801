"""Surmise beside RIPPER, as Weka's JRip with its defaults, on the same folds of each table."""

from __future__ import annotations

import csv
import json
import re
import statistics
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from pathlib import Path

from generator.sheets import SHEET_KINDS, generate_sheet
from harness.options import Options
from harness.process import Command, Outcome, median_seconds, observe
from harness.tables import duration, megabytes, ratio, table, write_csv

Sheet = list[list[str]]

FOLDS = 5
MISSING = {"", "?", "NA"}
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
GENERATED_ROWS = [200, 1000]
# JRip and the portable kernels need far more than the usual time limit on a large table.
LONGER = 20


@dataclass(frozen=True)
class Fit:
    accuracy: float
    conditions: float
    seconds: float

    def cells(self) -> list[str]:
        return [f"{self.accuracy:.1%}", f"{self.conditions:.1f}", duration(self.seconds)]


def mean_fit(fits: list[Fit]) -> Fit:
    return Fit(*map(statistics.fmean, zip(*map(astuple, fits))))


def count_conditions(rule: str) -> int:
    """As JRip counts them: the literal that only fetches a value for a comparison is not one."""
    body = re.sub(r'"(?:\\.|[^"\\])*"', "name", rule).partition(":-")[2]
    compared = re.findall(r"\b([A-Z]\w*) (?:<=|>|!=) ", body)
    return body.count("(") - len(set(compared)) + len(compared)


def _finished(command: Command, options: Options) -> Outcome:
    outcome = observe(command, options)
    if not outcome.succeeded:
        raise ValueError(f"{' '.join(command.words)} has failed: {outcome.errors[-300:]}")
    return outcome


def _learn(path: Path, target: str, options: Options) -> list[str]:
    return [str(options.binary), "learn", str(path), "--target", target, "--json", "--quiet",
            "--time-limit", str(options.time_limit)]


def fit_surmise(train: Sheet, test: Sheet, target: str, options: Options) -> Fit:
    paths = [options.output / name for name in ("train.csv", "test.csv", "rules.lp")]
    write_csv(paths[0], train[0], train[1:])
    write_csv(paths[1], test[0], test[1:])
    learned = _finished(Command([*_learn(paths[0], target, options), "-o", str(paths[2])]), options)
    predict = [str(options.binary), "predict", str(paths[1]), "--hypothesis", str(paths[2]), "--json"]
    accuracy = json.loads(_finished(Command(predict), options).output)["accuracy"]
    rules = json.loads(learned.output)["hypothesis"]
    return Fit(accuracy, sum(count_conditions(rule["rule"]) for rule in rules), learned.seconds)


def to_arff(part: Sheet, whole: Sheet, target: str) -> str:
    """Names become codes, so that none needs quoting."""
    lines, codes = ["@relation sheet"], []
    for at, name in enumerate(whole[0]):
        values = sorted({row[at] for row in whole[1:]} - MISSING)
        numeric = name != target and all(map(NUMBER.fullmatch, values))
        codes.append({value: value if numeric else f"v{i}" for i, value in enumerate(values)})
        kind = "numeric" if numeric else "{" + ",".join(codes[at].values()) + "}"
        lines.append(f"@attribute a{at} {kind}")
    rows = (",".join(code.get(cell, "?") for code, cell in zip(codes, row)) for row in part[1:])
    return "\n".join([*lines, "@data", *rows]) + "\n"


def read_jrip(output: str) -> Fit:
    """The time is JRip's own figure, which leaves out Java's start and the reading of the file."""
    seconds = re.search(r"Time taken to build model: ([\d.]+)", output)
    right = re.findall(r"Correctly Classified Instances +\d+ +([\d.]+)", output)
    if not seconds or not right:
        raise ValueError(f"JRip has printed no result: {output[-300:]}")
    conditions = sum(line.partition("=>")[0].count("(") for line in output.splitlines() if "=>" in line)
    return Fit(float(right[-1]) / 100, conditions, float(seconds[1]))


def fit_jrip(train: Sheet, test: Sheet, target: str, options: Options) -> Fit:
    paths = [options.output / name for name in ("train.arff", "test.arff")]
    for path, part in zip(paths, (train, test)):
        path.write_text(to_arff(part, train + test[1:], target))
    words = ["java", "-Xmx1g", "-Duser.language=en", "-cp", str(options.weka), "weka.classifiers.rules.JRip"]
    words += ["-t", str(paths[0]), "-T", str(paths[1]), "-c", str(train[0].index(target) + 1)]
    return read_jrip(_finished(Command(words), options).output)


def cross_validate(sheet: Sheet, target: str, options: Options) -> list[Fit]:
    """Row i is held out in fold i % 5."""
    header, *rows = sheet
    splits = [
        ([header, *(row for i, row in enumerate(rows) if i % FOLDS != fold)], [header, *rows[fold::FOLDS]])
        for fold in range(FOLDS)
    ]
    return [mean_fit([fit(*split, target, options) for split in splits]) for fit in (fit_surmise, fit_jrip)]


def _sheets(options: Options) -> Iterator[tuple[str, Sheet, str]]:
    """The target of a given table is its last column, unless the folder's expected.json names another."""
    for folder in options.tables:
        index = folder / "expected.json"
        known = json.loads(index.read_text()) if index.exists() else {}
        for path in sorted(folder.glob("*.csv")):
            with path.open(newline="", encoding="utf-8-sig") as file:
                sheet = [[cell.strip() for cell in row] for row in csv.reader(file) if row]
            about = known.get(path.name, {})
            kept = [at for at, name in enumerate(sheet[0]) if name not in about.get("ignore", [])]
            yield path.stem, [[row[at] for at in kept] for row in sheet], about.get("target", sheet[0][-1])
    for kind in [] if options.tables else SHEET_KINDS:
        for rows in GENERATED_ROWS:
            yield f"{kind}-{rows}", generate_sheet(kind, rows, options.seed), "class"


def tables(options: Options) -> Iterator[str]:
    results = {
        name: cross_validate(sheet, target, options)
        for name, sheet, target in _sheets(options)
        if re.search(options.only, name)
    }
    if not results:
        raise ValueError("there is no table to run")
    figures = ["accuracy", "conditions", "time"]
    header = ["table", *figures, *(f"JRip's {name}" for name in figures)]
    write_csv(options.output / "tables.csv", header,
              ([name, *astuple(ours), *astuple(peer)] for name, (ours, peer) in results.items()))
    results["mean"] = [mean_fit(list(fits)) for fits in zip(*results.values())]
    yield table(header, ([name, *ours.cells(), *peer.cells()] for name, (ours, peer) in results.items()))


def large_tables(options: Options) -> Iterator[str]:
    """Generated tables of 14 mixed columns: the growth with the rows, and what the vector kernels gain."""
    options = Options(**vars(options) | {"time_limit": options.time_limit * LONGER})
    lines = []
    for rows in (options.rows // 10, options.rows, options.rows * 10):
        header, *body = generate_sheet("risk", rows, options.seed)
        path = options.output / f"risk-{rows}.csv"
        write_csv(path, header, body)
        words = _learn(path, "class", options)
        outcome = _finished(Command(words), options)
        result = json.loads(outcome.output)
        times = median_seconds([Command(words), Command(words, {"SURMISE_KERNELS": "portable"})], options)
        if not times:
            raise ValueError(f"a run on {rows} rows has met the time limit")
        conditions = sum(count_conditions(rule["rule"]) for rule in result["hypothesis"])
        lines.append([f"{rows:,}", conditions, duration(times[0]), megabytes(outcome.peak_mb),
                      duration(times[1]), ratio(times[1] / times[0])])
    yield table(["rows", "conditions", "time", "peak memory", "with portable kernels", "gain"], lines)
    header, *body = generate_sheet("risk", options.rows * 2, options.seed)
    train, test = [header, *body[: options.rows]], [header, *body[options.rows:]]
    systems = {"Surmise": fit_surmise, "JRip": fit_jrip}
    yield table([f"on {options.rows:,} rows", "accuracy on as many new ones", "conditions", "time"],
                ([name, *fit(train, test, "class", options).cells()] for name, fit in systems.items()))
