"""Surmise learns a generated task of every kind, at full size, and clingo agrees."""

import json
import subprocess
import unittest

import support

from asp.task import Judge, write_task
from generator.kinds import KINDS
from generator.tasks import Family, Shape


def learn(task, *flags):
    command = [support.SURMISE, "learn", "-", "--first", "--json", "--time-limit", "600", *flags]
    return json.loads(subprocess.run(command, input=write_task(task), capture_output=True, text=True).stdout)


class Learning(unittest.TestCase):
    def test_the_first_cover_predicts_as_the_reference_does(self):
        for kind in KINDS:
            with self.subTest(kind):
                family = Family(kind, Shape(tests=6))
                task, answers = family.task(0), family.answers()
                flags = [f"--set={name}={value}" for name, value in answers.get("settings", {}).items()]
                result = learn(task, *flags)
                self.assertIn(result["status"], ("feasible", "optimal"))
                said = "".join("V" if test["valid"] else "I" for test in result["predictions"])
                self.assertEqual(said, answers["tests"])
                hypothesis = "\n".join(entry["rule"] for entry in result["hypothesis"])
                self.assertTrue(Judge(task).covers(hypothesis, task.examples[0]))
                self.assertEqual(result["hypothesis"], learn(task, *flags, "--threads", "1")["hypothesis"])


if __name__ == "__main__":
    unittest.main()
