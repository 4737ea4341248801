"""The Python package, installed from its wheel, against the command line."""

import copy
import dataclasses
import inspect
import json
import pickle
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import surmise
from samples import DATA, printed, printed_json, samples, timeless
from surmise import Example, InputError, Task, Text

GAPS = DATA / "gaps.task"
UNSOLVABLE = """\
t(1..4). a(1;2). b(1;3).
#modeh(p(var(t))). #modeb(a(var(t))). #modeb(b(var(t))).
#pos({p(1)}, {p(2), p(3), p(4)}).
"""


def typed_fields(value):
    """A result as JSON, but made from its attributes, so that a field without one is missed."""
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if not field.name.startswith("_")]
        return {name.rstrip("_"): typed_fields(getattr(value, name)) for name in names}
    if isinstance(value, dict):
        return {name: typed_fields(member) for name, member in value.items()}
    return [typed_fields(item) for item in value] if isinstance(value, list) else value


class InFolder(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name


class LikeTheCommandLine(InFolder):
    def assert_same(self, answer, *words, **options):
        expected = printed_json(*words, **options)
        self.assertEqual(timeless(typed_fields(answer)), expected)

    def test_every_sample(self):
        count = 0
        for inputs, options in samples():
            with self.subTest(inputs[0]):
                count += 1
                task = Task.read(inputs, **options, on_warning=lambda warning: None)
                result = task.learn(time_limit=0)
                self.assertIsNone(result.limit)
                self.assert_same(result, "learn", *inputs, **options)
                self.assertEqual(result.to_dict(), typed_fields(result))
                saved = self.write("rules.lp", result.program)
                if task.format == "table":
                    task = Task.read(inputs, rules=saved)
                applied = task.classify(result) if task.format == "table" else task.evaluate(result)
                self.assert_same(applied, "predict", *inputs, hypothesis=saved)
        self.assertGreater(count, 12)

    def test_a_diagnosis_folds_and_statistics(self):
        path = self.write("t.las", UNSOLVABLE)
        result = Task.read(path, max_body=1, format="ilasp").learn()
        self.assertIn("longer_body", [remedy.kind for remedy in result.diagnosis.remedies])
        self.assertEqual(typed_fields(result), result.to_dict())
        self.assert_same(result, "learn", path, max_body=1, format="ilasp")
        loans = Task.read(DATA / "loans.csv", target="approved", price=2, ignore=["age", "home"])
        flags = "--ignore=age", "--ignore=home", "--folds=3"
        self.assert_same(
            loans.learn(folds=3), "learn", DATA / "loans.csv", *flags, target="approved", price=2
        )
        counted = loans.learn(statistics=True)
        self.assertEqual(typed_fields(counted.statistics), counted.to_dict()["statistics"])

    def test_rules_explanations_and_conversion(self):
        task = Task.read(GAPS, maxvars=3)
        result = task.learn()
        half = self.write("half.lp", result.hypothesis[0].rule)
        rules = printed_json("rules", GAPS, cost_limit=5, set="maxvars=3")
        self.assertEqual(typed_fields(task.rules(5)), rules["rules"])
        self.assertEqual(task.count_rules(5), rules["count"])
        self.assertEqual((task.rules(99, most=2), task.rules(99, most=0)), (task.rules(5)[:2], []))
        rule = result.hypothesis[1]
        self.assert_same(task.explain_rule(rule), "rules", GAPS, explain=rule, set="maxvars=3")
        why = task.explain(half, test="into_gap")
        self.assert_same(why, "explain", GAPS, hypothesis=half, test="into_gap")
        self.assertEqual(f"{why}\n", printed("explain", GAPS, hypothesis=half, test="into_gap"))
        self.assertEqual(Task.read(GAPS).to_ilasp(), printed("convert", GAPS, to="ilasp"))
        self.assertEqual([case.passes for case in task.inspect(result).tests], [True, False, False])
        self.assertEqual(len(task.details(result, 1)), 2)
        for hypothesis in (result, result.program, result.hypothesis, Text(result.program)):
            self.assertEqual(task.predict(hypothesis), result.predictions)

    def test_programs(self):
        path = self.write("p.lp", "#const n=2. {a(1..n)}. :~ not a(X), X=1..n. [1,X]")
        solved = surmise.solve(path, constants={"n": 3}, cost_mode="enumerate", models=0)
        self.assertEqual(solved.models, 8)
        self.assert_same(solved, "solve", path, const="n=3", opt_mode="enum", models=0)
        self.assertEqual(
            surmise.ground(path.read_text()), printed_json("solve", path, "--text")["statements"]
        )
        self.assertEqual(surmise.solve(["{a}.", "b."], consequences="cautious").answers[-1].atoms, ["b"])
        heard = []
        endless = surmise.solve(
            "{a(1..99)}.", models=0, on_answer=lambda one: heard.append(one) or len(heard) < 3
        )
        self.assertEqual((len(heard), endless.limit, endless.answers), (3, "cancel", []))


class InPythonsManner(InFolder):
    def test_a_task_is_built_from_strings_and_lists(self):
        task = Task.build(
            background=["bird(X) :- penguin(X).", "bird(robin; swift)."],
            head_modes="flies(var(bird))",
            body_modes=["not penguin(var(bird))"],
            examples=[
                Example(["flies(robin)"], ["flies(emperor)"], "penguin(emperor)."),
                Example(exclusions="flies(swift)", penalty=9, id="slip"),
            ],
            format="fastlas",
        )
        result = task.learn()
        self.assertIn("not penguin(A)", str(result.hypothesis[0]))
        self.assertEqual((result.penalty, result.examples.uncovered), (9, ["slip"]))

    def test_weak_constraints_from_orderings(self):
        task = Task.build(
            "#weight(1). #weight(-1).",
            examples=[Example(context="sun.", id="attic"), Example(id="cellar")],
            weak_modes=["1, sun, (positive)"],
            orderings=[
                surmise.Ordering("cellar", "attic", ">", brave=False),
                surmise.Ordering("cellar", "attic", penalty=9, id="whim"),
            ],
        )
        result = task.learn(optima=0)
        self.assertRegex(result.program, r"^:~ sun\. ?\[-1@")
        self.assertEqual((result.orderings.met, result.examples.uncovered, result.penalty), (1, ["whim"], 9))
        self.assertEqual(typed_fields(result), result.to_dict())
        self.assertIn("cellar", str(task.explain(result, example="attic", versus="cellar")))
        self.assertEqual([case.passes for case in task.inspect(result).orderings], [False, True])

    def test_an_error_has_its_place_and_survives_pickling(self):
        path = self.write("b\u00e4d.las", "#modeh(p).\nq :- ).\n")
        with self.assertRaises(InputError) as caught:
            Task.read(path)
        for error in (caught.exception, pickle.loads(pickle.dumps(caught.exception))):
            self.assertEqual((error.file, error.line, error.column), (str(path), 2, 6))
            self.assertEqual(str(error), f"{path}:2:6: {error.message}")
            self.assertIsInstance(error, ValueError)
        with self.assertRaises(surmise.LimitError) as caught:
            Task.read(GAPS).count_rules(99, time_limit=1e-9)
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).limit, "time")

    def test_bad_arguments_are_refused_by_name(self):
        task = Task.read(GAPS)
        for kind, words, call in [
            (InputError, "no option 'frist'; did you mean 'first'", lambda: task.learn(frist=True)),
            (InputError, "'maxvars' is an option of read", lambda: task.learn(maxvars=3)),
            (InputError, "'strategy' takes one of", lambda: task.learn(strategy="best")),
            (InputError, "'max_body' takes a whole number", lambda: Task.read(GAPS, max_body=2.5)),
            (InputError, "'target' takes one value", lambda: Task.read(GAPS, target=["a", "b"])),
            (InputError, "cannot read 'absent.las'", lambda: Task.read("absent.las")),
            (TypeError, "'first'", lambda: task.predict("", first=True)),
            (TypeError, "a hypothesis is", lambda: task.predict(None)),
            (TypeError, "a path", lambda: Task.read(3)),
            (TypeError, "Example", lambda: Task.build(examples=["p"])),
            (TypeError, "pickled", lambda: pickle.dumps(task)),
            (ValueError, "time_limit", lambda: task.learn(time_limit=-1)),
            (ValueError, "memory_limit", lambda: task.learn(memory_limit=-1)),
            (ValueError, "cost_limit", lambda: task.count_rules(2**64 + 3)),
            (ValueError, "zero character", lambda: Task.read(f"{GAPS}\0")),
        ]:
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                call()

    def test_warnings_are_pythons_own_unless_a_callback_takes_them(self):
        with self.assertWarns(surmise.TaskWarning) as caught:
            surmise.solve("a.\nb(1/0).")
        self.assertEqual((caught.warning.line, caught.filename), (2, __file__))
        heard = []
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            surmise.solve("b(1/0).", on_warning=heard.append)
            self.assertRaises(surmise.TaskWarning, surmise.solve, "b(1/0).")
        self.assertEqual([one.line_text for one in heard], ["b(1/0)."])

    def test_a_notebook_gets_text_and_no_markup(self):
        task = Task.from_text("<u>,<i>\n" + "<s>,b&c\n<img src=x>,a\n<img src=x>,a\n" * 10, target="<i>")
        result = task.learn()
        self.assertIn("b&amp;c", result._repr_html_())
        for shown in (result, task.classify(result), task.explain(result, example=1)):
            self.assertIn("&lt;", shown._repr_html_())
            self.assertNotRegex(shown._repr_html_(), "<(img|s|u|i)[ >]")

    def test_a_result_has_a_report_and_can_be_copied(self):
        result = Task.read(GAPS).learn()
        page = copy.deepcopy(result).report(self.folder / "r.html")
        self.assertEqual((self.folder / "r.html").read_text(), page)
        self.assertIn('"id":"into_gap"', page)
        restored = pickle.loads(pickle.dumps(result))
        self.assertEqual((restored, restored.program, str(restored)), (result, result.program, str(result)))
        self.assertRaisesRegex(ValueError, "pickled", restored.report)

    def test_the_signatures_name_the_options_of_learning_and_solving(self):
        functions = {"learn": Task.learn, "solve": surmise.solve}
        named = [(one.call, one.name) for one in surmise.options().options if one.call in functions]
        absent = [name for call, name in named if name not in inspect.signature(functions[call]).parameters]
        self.assertEqual(absent, ["const"])

    def test_all_that_is_public_has_a_docstring_and_needs_no_other_package(self):
        members = [getattr(surmise, name) for name in surmise.__all__]
        members += [member for name, member in inspect.getmembers(Task) if not name.startswith("_")]
        made_up = [one for one in members if not one.__doc__ or one.__doc__.startswith(one.__name__ + "(")]
        self.assertEqual(made_up, [])
        script = "import json, sys; from surmise import *; print(json.dumps(list(sys.modules)))"
        loaded = json.loads(subprocess.check_output([sys.executable, "-c", script]))
        self.assertEqual({"numpy", "pandas", "sklearn", "surmise"} & set(loaded), {"surmise"})
