"""The reference rules of each generated ILASP task miss exactly the examples whose labels were made wrong."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import support

from generate_ilasp import KINDS, task_text


class GenerateIlasp(unittest.TestCase):
    def test_the_reference_misses_the_wrong_labels_alone(self):
        for name, kind in KINDS.items():
            for wrong in (0, 4):
                with self.subTest(name, wrong=wrong), tempfile.TemporaryDirectory() as folder:
                    rules = Path(folder) / "reference.lp"
                    rules.write_text(kind.reference)
                    command = [support.SURMISE, "predict", "-", "--hypothesis", rules, "--json"]
                    task = task_text(kind, seed=2, examples=40, wrong=wrong)
                    run = subprocess.run(command, input=task, capture_output=True, text=True)
                    self.assertEqual(len(json.loads(run.stdout)["examples"]["uncovered"]), wrong)
