"""Runs the other tests of this folder on programs that do nothing. A test that passes then shows nothing."""

import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from harness import PATIENCE, ProgramTest


class Passes(unittest.TestResult):
    """Prints the name of each test of the program that passes."""

    def addSuccess(self, test):
        if isinstance(test, ProgramTest):
            print(test.id())


class Vacuity(unittest.TestCase):
    def test_no_test_passes_on_a_program_that_does_nothing(self):
        for name in ("true", "false"):
            environment = {**os.environ, "SURMISE": shutil.which(name)}
            done = subprocess.run(
                [sys.executable, "-B", __file__], env=environment, capture_output=True, text=True,
                timeout=PATIENCE,
            )
            self.assertEqual((done.returncode, done.stdout), (0, ""), f"with {name}\n{done.stderr}")


def run_the_other_tests():
    here = Path(__file__)
    others = [path.stem for path in here.parent.glob("test_*.py") if path.name != here.name]
    result = Passes()
    unittest.defaultTestLoader.loadTestsFromNames(others).run(result)
    if not result.failures:
        sys.exit("no test failed, so none can have run the program")


if __name__ == "__main__":
    run_the_other_tests()
