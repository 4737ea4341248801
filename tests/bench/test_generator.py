"""Generated tasks follow their reference hypothesis, their parameters and their seed."""

import unittest
from dataclasses import replace

import support  # noqa: F401

from asp.task import Judge, read_task, write_task
from generator.kinds import KINDS
from generator.tasks import Family, Shape

SMALL = Shape(size=4, trace_length=4, examples=2, tests=2)


class Generator(unittest.TestCase):
    def test_every_kind_is_covered_by_its_reference_and_has_both_labels(self):
        for kind in KINDS:
            with self.subTest(kind):
                family = Family(kind, SMALL)
                task, answers = read_task(write_task(family.task(7))), family.answers()
                hypothesis = "\n".join(answers["reference"])
                self.assertTrue(all(Judge(task).covers(hypothesis, each) for each in task.examples))
                self.assertEqual(sorted(answers["tests"]), ["I", "V"])

    def test_the_seed_decides_the_task(self):
        families = (Family("walls", replace(SMALL, seed=seed)) for seed in (1, 1, 2))
        first, again, other = (write_task(family.task(3)) for family in families)
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_the_parameters_hold(self):
        family = Family("open", Shape(size=7, trace_length=8, examples=5, tests=3))
        task = family.task(4)
        self.assertIn("cell((0..6,0..6)).", task.background)
        self.assertEqual((len(task.examples), len(task.tests)), (5, 3))
        self.assertTrue(all(2 <= trace.length <= 8 for trace in task.examples + task.tests))
        self.assertEqual(len(task.relevant), len(family.task(0).relevant) + 4)
        with self.assertRaisesRegex(ValueError, "irrelevant"):
            family.task(99)

    def test_a_walk_respects_its_own_past(self):
        family = Family("no-return", Shape(size=3, trace_length=12, examples=6, tests=0))
        for example in family.task(0).examples:
            places = [atom.rpartition(",")[0] for atom in example.program.split()]
            self.assertEqual(len(places), len(set(places)))
