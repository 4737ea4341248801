"""What the wheel installs, and the Python of the manual."""

import contextlib
import importlib.metadata
import io
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import surmise
from samples import DATA, ROOT

PACKAGE = Path(surmise.__file__).parent
COMMAND = Path(sys.executable).with_name("surmise")


class Wheel(unittest.TestCase):
    def test_the_command_learns_with_no_environment(self):
        output = subprocess.check_output([COMMAND, "learn", "-q", DATA / "gaps.task"], env={}, text=True)
        self.assertIn("% status: optimal\n% score: 9\n", output)

    def test_it_serves_every_python_and_needs_only_the_c_library(self):
        wheel = importlib.metadata.distribution("surmise")
        self.assertIn("Tag: py3-none-", wheel.read_text("WHEEL"))
        self.assertEqual((wheel.version, wheel.metadata["Requires-Python"]), (surmise.__version__, ">=3.10"))
        self.assertTrue((PACKAGE / "py.typed").exists())
        headers = subprocess.check_output(["objdump", "-p", PACKAGE / "libsurmise.so", COMMAND], text=True)
        self.assertEqual(set(re.findall(r"NEEDED +(lib[\w+]+)", headers)), {"libc", "libm"})

    def test_the_examples_of_the_manual_run(self):
        """The blocks of a page share their variables. A `text` block after one is what it prints."""
        self.addCleanup(os.chdir, os.getcwd())
        for page in (ROOT / "README.md", ROOT / "docs" / "python.md"):
            blocks = re.findall(
                r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", page.read_text(), re.M | re.S
            )
            self.assertNotEqual(blocks, [])
            with tempfile.TemporaryDirectory() as folder:
                os.chdir(folder)
                os.symlink(DATA, "data")
                variables = {}
                for code, shown in blocks:
                    with contextlib.redirect_stdout(io.StringIO()) as output:
                        exec(code, variables)
                    self.assertEqual(output.getvalue(), shown, code)
