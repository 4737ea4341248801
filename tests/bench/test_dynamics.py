"""On a small task of each domain with choices or loops, Surmise proves the optimum that clingo does."""

import json
import re
import subprocess
import unittest
from dataclasses import replace

import support

from dynamics.one_program import write_program
from dynamics.task import Size, generate, write_las
from harness.dynamics import DOMAINS, candidates


def output_of(command, text):
    return subprocess.run(command, input=text, capture_output=True, text=True).stdout


class Dynamics(unittest.TestCase):
    def test_the_optimum_is_that_of_the_one_clingo_program(self):
        for domain in (domain for domain in DOMAINS if not domain.listed):
            with self.subTest(domain.name):
                task = generate(replace(domain, noise=3 * domain.noise), Size(8, 4), seed=1)
                command = [support.SURMISE, "learn", "-", "--json", "--time-limit", "600", *domain.flags]
                ours = json.loads(output_of(command, write_las(task)))
                program = write_program(task, candidates(support.SURMISE, task))
                theirs = output_of(["clingo", "-Wnone", "--quiet=1", "--opt-strategy=usc"], program)
                self.assertIn("OPTIMUM FOUND", theirs)
                self.assertEqual(ours["status"], "optimal")
                self.assertEqual(ours["score"], int(re.search(r"^Optimization : (\d+)", theirs, re.M)[1]))
                self.assertGreater(ours["cost"], 0)


if __name__ == "__main__":
    unittest.main()
