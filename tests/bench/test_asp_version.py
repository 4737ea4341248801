"""The ASP version searches the same rule space as Surmise, by the paper's algorithm."""

import itertools
import re
import subprocess
import unittest

from support import SURMISE

from asp.learn import Learner
from asp.rule_space import rule_cost, rule_space
from asp.settings import PRESETS, make_settings, set_flags
from asp.task import read_task


def bias(targets, relevant):
    return f"#background\n#target_predicate\n{targets}\n#relevant_predicates\n{relevant}\n"


PAPER = bias("valid_move(cell,time)", "gap(cell), agent_at(cell,time), h(cell,cell), v(cell,cell)")

# The shorter example shows one of the two rules, and the longer shows both.
TWO_WAYS = """#background
cell(1..4). time(0..1). east(1,2). south(3,4).
#target_predicate
valid_move(cell, time)
#relevant_predicates
agent_at(cell, time), east(cell, cell), south(cell, cell)
#Example(0)
#trace
agent_at(1,0).
#valid_moves
valid_move(2,0).
#Example(1)
#trace
agent_at(1,0). agent_at(3,1).
#valid_moves
valid_move(2,0). valid_move(4,1).
"""


def canonical(line):
    """A rule and its cost, whatever the names of its variables and the order of its literals."""
    text, cost = line.split("% cost")
    head, *body = re.findall(r"(?:not )?[a-z]\w*(?:\([^()]*\))?", text.replace(", ", ","))
    names = sorted(set(re.findall(r"[A-Z]", text)))
    renamings = (str.maketrans("".join(order), "".join(names)) for order in itertools.permutations(names))
    return int(cost), min((head.translate(r), sorted(each.translate(r) for each in body)) for r in renamings)


class RuleSpace(unittest.TestCase):
    def assert_native(self, text, cost_limit, *assignments, preset="default"):
        settings = make_settings(preset, assignments)
        flags = [word for each in assignments for word in ("--set", each)]
        flags += [] if preset == "default" else ["--preset", preset]
        native = subprocess.run([SURMISE, "rules", "-", "--cost-limit", str(cost_limit), *flags],
                                input=text, capture_output=True, text=True, check=True).stdout
        ours = [f"{rule} % cost {rule.cost}" for rule in rule_space(read_task(text), settings, cost_limit)]
        self.assertGreater(len(ours), 20)
        self.assertEqual(sorted(map(canonical, ours)), sorted(map(canonical, native.splitlines())))

    def test_the_papers_bias(self):
        self.assert_native(PAPER, 12)

    def test_every_preset(self):
        for preset in PRESETS:
            with self.subTest(preset):
                self.assert_native(PAPER, 9, preset=preset)

    def test_recursion(self):
        self.assert_native(bias("path(n,n)", "edge(n,n)\npath(n,n)"), 14, "maxvars=3")

    def test_two_invented_predicates(self):
        self.assert_native(bias("p(a,b)", "q(a,b)\nr(b)"), 13, "maxinventpred=2", "inv_minarity=1")

    def test_three_interchangeable_variables(self):
        self.assert_native(bias("p(a)", "e(a,a)"), 23, "maxinventpred=0", "maxuseppred=4", "maxusenpred=1")

    def test_two_targets_with_no_and_three_arguments(self):
        self.assert_native(bias("alarm\nt(a,b,a)", "s(a,a,b)\nu(b)"), 12)

    def test_a_body_predicate_with_no_argument(self):
        self.assert_native(bias("p(a,b)", "q(a,b)\nflag"), 12)

    def test_the_papers_counts_by_cost(self):
        costs = [rule.cost for rule in rule_space(read_task(PAPER), make_settings(), 6)]
        self.assertEqual([costs.count(cost) for cost in range(1, 6)], [1, 1, 4, 9, 14])

    def test_the_cost_of_a_given_rule(self):
        task = read_task(PAPER)
        rule = "valid_move(X,T) :- cell(X), time(T), cell(Y), agent_at(Y,T), not h(Y,X)."
        self.assertEqual(rule_cost(task, make_settings(), rule), 4)
        with self.assertRaisesRegex(ValueError, "not in the rule space"):
            rule_cost(task, make_settings("default", ["maxliterals=1"]), rule)

    def test_settings_survive_a_command_line(self):
        settings = make_settings("less-both", ["step_time_limit=0.5"])
        self.assertEqual(make_settings("default", set_flags(settings)[1::2]), settings)


class Algorithm(unittest.TestCase):
    def test_each_attempt_covers_more_examples(self):
        learner = Learner(read_task(TWO_WAYS), make_settings())
        first, second = learner.improvements()
        self.assertEqual(re.findall("east|south", first), ["east"])
        self.assertEqual(sorted(re.findall("east|south", second)), ["east", "south"])
        self.assertEqual(learner.covered, 2)

    def test_no_attempt_below_the_needed_cost_limit(self):
        learner = Learner(read_task(TWO_WAYS), make_settings("default", ["climit_min=2", "climit_max=3"]))
        self.assertEqual(list(learner.improvements()), [])
