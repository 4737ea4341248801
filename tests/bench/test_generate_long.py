"""The generated routes and tables have the answers that they are made from."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import support

from generate_long import table_text, write_route


def learn(task, *flags):
    command = [support.SURMISE, "learn", task, "--json", *flags]
    return json.loads(subprocess.run(command, capture_output=True, text=True).stdout)


class GenerateLong(unittest.TestCase):
    def test_a_route_needs_its_one_long_rule(self):
        with tempfile.TemporaryDirectory() as folder:
            write_route(Path(folder), seed=2, length=6, examples=200)
            self.assertEqual([rule["cost"] for rule in learn(folder, "--first")["hypothesis"]], [13])

    def test_a_table_is_proved_to_have_its_two_rules(self):
        with tempfile.TemporaryDirectory() as folder:
            task = Path(folder) / "table.las"
            text = table_text(seed=2, rows=1000)
            task.write_text(text)
            result = learn(task)
            self.assertEqual((result["status"], result["cost"]), ("optimal", 5))
            self.assertIn(f"% {result['hypothesis'][0]['rule']}", text)
            self.assertGreater(result["penalty"], 5)
