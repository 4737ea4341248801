"""Holds each technique of src/learn/techniques.hpp to having a written argument and cases of its own."""

import re
import unittest
from itertools import takewhile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LEARN = ROOT / "src/learn"


def techniques():
    """Each enumerator, with the file that is named beside it, or with "" if there is none."""
    text = (LEARN / "techniques.hpp").read_text()
    enumerators = text.partition("enum class Technique")[2].partition("};")[0]
    return dict(re.findall(r"^ +(\w+),?(?: +///< (\S+))?", enumerators, re.M))


def opening_comment(name):
    path = (ROOT if name.startswith("src/") else LEARN) / name
    return "\n".join(takewhile(lambda line: line.startswith("//"), path.read_text().splitlines()))


class Techniques(unittest.TestCase):
    def setUp(self):
        self.techniques = techniques()
        self.assertIn("column_generation", self.techniques)

    def test_each_is_argued_at_the_top_of_its_file(self):
        for technique, name in self.techniques.items():
            with self.subTest(technique):
                self.assertTrue(name, "no file is named beside it")
                self.assertIn(f"`{technique}`", opening_comment(name))

    def test_each_has_a_suite_in_which_it_acts(self):
        text = "".join(path.read_text() for path in (ROOT / "tests/techniques").glob("*_test.cpp"))
        for technique in self.techniques:
            with self.subTest(technique):
                suite = technique.title().replace("_", "")
                tests = re.findall(rf"^TEST\({suite},.*?^}}", text, re.M | re.S)
                self.assertRegex("".join(tests), rf"\bacts\(\s*{technique},")


if __name__ == "__main__":
    unittest.main()
