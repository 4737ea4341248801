"""Holds the source to the layers that docs/architecture.md lists."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "src"
DEFINITION = re.compile(r"^(?:class|struct|enum class|using) (\w+)(?: final)?(?: :.*)? [{=]", re.M)


def layers():
    """The folders of the manual's table, from the lowest layer to the highest."""
    table = (ROOT / "docs/architecture.md").read_text().partition("## Layers")[2].partition("\n## ")[0]
    return re.findall(r"^\| `([a-z/]+)` \|", table, re.M)


def layer_of(path):
    """The layer of a path below src. Only learn has subfolders that are layers of their own."""
    parts = Path(path).parts
    return "/".join(parts[:2]) if parts[0] == "learn" and len(parts) > 2 else parts[0]


def faults_in(path, text, order):
    own = layer_of(path)
    if own not in order:
        return [f"{path} is in no layer"]
    faults = []
    for header in re.findall(r'^#include "(.+)"', text, re.M):
        other = layer_of(header)
        if other == "surmise":
            allowed = order.index(own) >= order.index("api")
        elif own == "cli":
            allowed = other == "cli"
        else:
            allowed = other in order[: order.index(own) + 1]
        if not allowed:
            faults.append(f"{path} includes {header}")
    wanted = {"surmise::" + own.replace("/", "::")} | ({"surmise", "api"} if own == "api" else set())
    if own == "wasm":
        # Its sources stand in for parts of the standard library and of base.
        wanted = {"std", "surmise::base"}
    for name, rest in re.findall(r"^namespace ([\w:]+) \{\n(.*)", text, re.M):
        is_declaration = re.fullmatch(r"(class|struct) \w+;", rest)
        if not is_declaration and not any(name == one or name.startswith(one + "::") for one in wanted):
            faults.append(f"{path} opens the namespace {name}")
    return faults


class Layers(unittest.TestCase):
    def setUp(self):
        self.files = {path.relative_to(SOURCE): path.read_text() for path in SOURCE.rglob("*.[ch]pp")}

    def test_each_file_keeps_to_its_layer(self):
        order = layers()
        self.assertEqual(set(order), {layer_of(path) for path in self.files} | {"python"})
        faults = [fault for path, text in self.files.items() for fault in faults_in(path, text, order)]
        self.assertEqual(faults, [])

    def test_the_check_sees_each_kind_of_fault(self):
        for path, text in [
            ("learn/compile/a.cpp", '#include "learn/pricing/pricer.hpp"\n'),
            ("learn/a.hpp", '#include "learn/join/query.hpp"\n'),
            ("evaluate/a.cpp", '#include "learn/score.hpp"\n'),
            ("cli/a.cpp", '#include "base/budget.hpp"\n'),
            ("solve/a.cpp", '#include "surmise/job.hpp"\n'),
            ("learn/join/a.cpp", "namespace surmise::learn {\n\n"),
            ("elsewhere/a.cpp", ""),
        ]:
            self.assertEqual(len(faults_in(path, text, layers())), 1, path)

    def test_the_learner_defines_no_type_name_twice(self):
        homes = {}
        for path, text in self.files.items():
            if path.parts[0] in ("learn", "evaluate") and path.suffix == ".hpp":
                for name in DEFINITION.findall(text):
                    homes.setdefault(name, []).append(str(path))
        self.assertIn("Binding", homes)
        self.assertEqual({name: paths for name, paths in homes.items() if len(paths) > 1}, {})
