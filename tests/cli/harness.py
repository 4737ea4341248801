"""Runs the built program as a user does, in a folder of the test's own."""

import json
import os
import random
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("SURMISE", ROOT / "build" / "surmise"))
SANITIZED = bool(os.environ.get("SURMISE_SANITIZE"))
GAPS = ROOT / "data" / "gaps.task"
GAPS_ATTEMPT = "#attempt\nVALID(into_gap)\nINVALID(no_gap)\nINVALID(leap)\n"
# Only against a hang: no test passes or fails by the clock.
PATIENCE = 300

BIRDS = """\
bird(X) :- penguin(X). bird(robin; swift). penguin(emperor).
#modeh(flies(var(bird))).
#modeb(not penguin(var(bird))).
#pos(first, {flies(robin), flies(swift)}, {flies(emperor)}).
"""


def competition_task(background, relevant, moves):
    """One example over the type `n`, whose `moves` are the numbers at which p/1 holds, and one test."""
    return (
        f"#background\n{background}\n#target_predicate\np(n)\n#relevant_predicates\n{relevant}\n"
        f"#Example(1)\n#trace\n#valid_moves\n{' '.join(f'p({n}).' for n in moves)}\n#Test(1)\n#trace\n"
    )


def endless_search(relations=30):
    """One rule explains most of the labels and the rest are random, so no search can finish."""
    chance = random.Random(1)
    facts = ["n(1..400). likely(1..200)."]
    for relation in range(relations):
        facts += [f"r{relation}({chance.randint(1, 400)},{chance.randint(1, 400)})." for _ in range(800)]
    relevant = "likely(n), " + ", ".join(f"r{relation}(n,n)" for relation in range(relations))
    moves = [n for n in range(1, 401) if (n <= 200) != (chance.random() < 0.2)]
    return competition_task("\n".join(facts), relevant, moves)


def random_lists():
    """The files of a Popper task with random labels. With --noisy, its proof is soon out of reach."""
    chance = random.Random(1)
    lists = [[chance.randrange(9) for _ in range(chance.randint(2, 9))] for _ in range(120)]
    arities = {"head": 2, "tail": 2, "empty": 1, "even": 1, "odd": 1, "less": 2}
    return {
        "bk.pl": "head([H|_],H). tail([_|T],T). empty([]). less(A,B) :- A < B.\n"
        "even(A) :- 0 is A mod 2. odd(A) :- 1 is A mod 2.\n",
        "exs.pl": "".join(f"{chance.choice(['pos', 'neg'])}(f({items})).\n" for items in lists),
        "bias.pl": "enable_recursion. head_pred(f,1).\n"
        + "".join(f"body_pred({name},{arity}).\n" for name, arity in arities.items())
        + "type(f,(list,)). type(head,(list,item)). type(tail,(list,list)). type(empty,(list,)).\n"
        "type(even,(item,)). type(odd,(item,)). type(less,(item,item)).\n"
        "direction(f,(in,)). direction(head,(in,out)). direction(tail,(in,out)). direction(empty,(in,)).\n"
        "direction(even,(in,)). direction(odd,(in,)). direction(less,(in,in)).\n",
    }


def rlimits(limits):
    """A `preexec_fn` that sets the system's limits, as `ulimit` does."""

    def apply():
        for kind, most in limits.items():
            resource.setrlimit(kind, (most, most))

    return apply


class ProgramTest(unittest.TestCase):
    """A test of the program. test_vacuity.py requires that each fails if the program does nothing."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def start(self, *arguments, **options):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, text=True, **{**streams, **options}
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def surmise(self, *arguments, code=0, given="", **options):
        """Checks the exit code, and returns standard output and standard error."""
        process = self.start(*arguments, stdin=subprocess.PIPE, **options)
        output, errors = process.communicate(given, timeout=PATIENCE)
        self.assertEqual(process.returncode, code, errors)
        self.assertNotIn("internal fault", errors)
        return output, errors

    def json(self, *arguments, **options):
        return json.loads(self.surmise(*arguments, "--json", **options)[0])
