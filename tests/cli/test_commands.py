"""What each command prints, and its exit code."""

import json
import os
import re
import subprocess

from harness import BIRDS, GAPS, GAPS_ATTEMPT, ROOT, ProgramTest, competition_task

SIDEWAYS = "valid_move(A,T) :- agent_at(B,T), beside(B,A).\n"
IMPOSSIBLE = competition_task("n(1..3). q(1..2).", "q(n)", [1])


def clingo(program, *flags):
    return subprocess.run(["clingo", *flags], input=program, capture_output=True, text=True)


def answers(output):
    return sorted(sorted(atoms.split()) for atoms in re.findall(r"^Answer: \d+\n(.*)$", output, re.M))


class Learn(ProgramTest):
    def test_json_escapes_text_and_replaces_what_is_not_utf_8(self):
        name = b'"a\\\t\x01\xc3\xa9\xff\xed\xa0\x80\xf0\x9f\x90\xa7.las'
        self.write(os.fsdecode(name), BIRDS)
        self.write("h.lp", "flies(X) :- bird(X), not penguin(X).")
        question = ("--example", "first", "--atom", "bird(emperor)", "--json")
        output, _ = self.surmise("explain", os.fsdecode(name), "--hypothesis", "h.lp", *question)
        self.assertIn('"file":"\\"a\\\\\\t\\u0001\u00e9' + 4 * "\ufffd" + '\U0001f427.las"', output)
        self.assertTrue(json.loads(output)["reasons"])

    def test_json_has_the_promised_fields(self):
        result = self.json("learn", GAPS)
        self.assertEqual(result["status"], "optimal")
        self.assertEqual(len(result["hypothesis"]), 2)
        self.assertEqual(result["cost"], sum(rule["cost"] for rule in result["hypothesis"]))
        self.assertEqual([result["score"], result["lower_bound"]], [result["cost"]] * 2)
        self.assertEqual((result["penalty"], result["format"], result["limit"]), (0, "competition", None))
        self.assertEqual(result["examples"], {"total": 3, "covered": 3, "uncovered": []})
        self.assertEqual(result["predictions"][0], {"id": "into_gap", "valid": True})
        self.assertGreater(result["seconds"], 0)

    def test_clingo_loads_the_result_and_the_dialect_is_named(self):
        output, _ = self.surmise("learn", self.write("birds.las", BIRDS))
        self.assertIn("% format: fastlas\n", output)
        shown = clingo(BIRDS.splitlines()[0] + output + "#show flies/1.").stdout
        self.assertEqual(answers(shown), [["flies(robin)", "flies(swift)"]])

    def test_a_task_may_come_in_parts_and_from_standard_input(self):
        background, rest = BIRDS.split("\n", 1)
        whole = self.json("learn", self.write("birds.las", BIRDS))
        parts = self.json("learn", self.write("background.lp", background), "-", given=rest)
        self.assertEqual(parts["hypothesis"], whole["hypothesis"])

    def test_better_hypotheses_are_reported_on_standard_error(self):
        self.assertRegex(self.surmise("learn", GAPS)[1], r"2 rules, score \d+, 3 of 3 examples covered\n")

    def test_unsatisfiable_exits_with_1_and_noise_makes_it_a_penalty(self):
        task = self.write("impossible.task", IMPOSSIBLE)
        small = ("--set", "maxvars=1", "--set", "maxinventpred=0")
        result = self.json("learn", task, *small, code=1)
        self.assertEqual((result["status"], result["examples"]["uncovered"]), ("unsatisfiable", ["1"]))
        noisy = self.json("learn", task, *small, "--noisy")
        self.assertEqual((noisy["status"], noisy["penalty"], noisy["score"]), ("optimal", 1, 1))

    def test_both_strategies_cover_the_examples_with_first(self):
        for strategy in ("joint", "single-example"):
            result = self.json("learn", GAPS, "--first", "--strategy", strategy)
            self.assertEqual(result["examples"]["covered"], 3)

    def test_run_prints_only_attempts_and_the_last_is_right(self):
        output, _ = self.surmise("run", GAPS)
        self.assertRegex(output, r"\A(#attempt\n((IN)?VALID\(\w+\)\n){3})+\Z")
        self.assertTrue(output.endswith(GAPS_ATTEMPT), output)


class Predict(ProgramTest):
    def test_a_saved_hypothesis_gives_what_learning_gave(self):
        learned = self.json("learn", GAPS, "-o", "rules.lp")
        applied = self.json("predict", GAPS, "--hypothesis", "rules.lp")
        for field in ("predictions", "examples", "penalty"):
            self.assertEqual(applied[field], learned[field])

    def test_a_partial_hypothesis_is_scored_by_its_atoms(self):
        result = self.json("predict", GAPS, "--hypothesis", "-", given=SIDEWAYS)
        self.assertEqual(result["examples"]["uncovered"], ["1", "2", "3"])
        self.assertEqual((result["true_positives"], result["false_negatives"]), (17, 5))
        self.assertEqual((result["precision"], result["accuracy"]), (1, None))
        self.assertAlmostEqual(result["recall"], 17 / 22)
        output, _ = self.surmise("predict", GAPS, "--hypothesis", "-", given=SIDEWAYS)
        self.assertTrue(output.startswith("INVALID(into_gap)\n"), output)
        self.assertIn("% recall: 0.7727\n", output)

    def test_the_examples_of_another_file_replace_those_of_the_task(self):
        task = self.write("birds.las", BIRDS)
        unseen = self.write("unseen.las", "#pos(a, {flies(t)}, {}, {bird(t).}). #pos(b, {}, {flies(swift)}).")
        self.surmise("learn", task, "-o", "rules.lp")
        result = self.json("predict", task, "--hypothesis", "rules.lp", "--examples", unseen)
        self.assertEqual(result["examples"], {"total": 2, "covered": 1, "uncovered": ["b"]})
        self.assertEqual((result["accuracy"], result["precision"], result["recall"]), (0.5, 0.5, 1))
        self.assertAlmostEqual(result["f1"], 2 / 3)

    def test_other_examples_in_every_format(self):
        moves = "#Example(1)\n#trace\nagent_at((0,0),0).\n#valid_moves\nvalid_move((1,0),0).\n"
        cases = [
            (GAPS, SIDEWAYS, moves),
            (ROOT / "data" / "islands", "reaches(x,y).", "pos(reaches(x,y))."),
            (ROOT / "data" / "birds.lp", "flies(x).", "#example flies(x)."),
        ]
        for task, hypothesis, examples in cases:
            unseen = self.write("unseen", examples)
            result = self.json("predict", task, "--hypothesis", "-", "--examples", unseen, given=hypothesis)
            self.assertEqual(result["examples"], {"total": 1, "covered": 1, "uncovered": []})
            self.assertEqual((result["true_positives"], result["predictions"]), (1, []))


class Rules(ProgramTest):
    def test_lines_count_and_json_agree(self):
        lines = self.surmise("rules", GAPS, "--cost-limit", 6)[0].splitlines()
        costs = [int(line.split(" % cost ")[1]) for line in lines]
        self.assertEqual(costs, sorted(costs))
        self.assertEqual((costs[0], costs[-1]), (1, 5))
        self.assertEqual(self.surmise("rules", GAPS, "--cost-limit", 6, "--count")[0], f"{len(lines)}\n")
        listed = self.json("rules", GAPS, "--cost-limit", 6)["rules"]
        self.assertEqual([f"{rule['rule']} % cost {rule['cost']}" for rule in listed], lines)

    def test_a_setting_overrides_a_preset_in_either_order(self):
        def count(*flags):
            return self.json("rules", GAPS, "--cost-limit", 7, "--count", *flags)["count"]

        self.assertGreater(count("--preset", "more-negation"), count())
        self.assertEqual(count("--set", "cost_negbodyliteral=2", "--preset", "more-negation"), count())

    def test_listed_rules_take_their_place_by_cost(self):
        task = self.write("listed.las", "3 ~ b. 0 ~ c. 9 ~ d. #modeh(a). #pos({a}, {}).")
        rules = self.json("rules", task, "--cost-limit", 5, "--no-constraints")["rules"]
        self.assertEqual([(rule["rule"], rule["cost"]) for rule in rules], [("c.", 0), ("a.", 1), ("b.", 3)])


class Solve(ProgramTest):
    def test_answers_verdict_and_exit_code_are_those_of_clingo(self):
        cases = [
            ("a. b :- a.",),
            ("a. :- a.",),
            ("{a; b}. :- a, b.", "-n", "0"),
            ("#const n = 1. p(1..n).", "-c", "n=3"),
            ("p(1..n, m).", "-c", "n=2", "-c", 'm="x"'),
            ("{p(1..3)} = 1. #show. #show q(X) : p(X).", "-n", "5"),
        ]
        for program, *flags in cases:
            with self.subTest(program):
                judge = clingo(program, *flags)
                output, _ = self.surmise("solve", "-", *flags, given=program, code=judge.returncode)
                self.assertEqual(answers(output), answers(judge.stdout))
                closing = r"^[A-Z ]+\n\nModels +: .*$"
                self.assertEqual(re.findall(closing, output, re.M), re.findall(closing, judge.stdout, re.M))

    def test_stops_after_one_answer_unless_asked(self):
        output, _ = self.surmise("solve", "-", given="{a; b}.", code=10)
        self.assertEqual(len(answers(output)), 1)
        self.assertIn("Models       : 1+\n", output)

    def test_optimises(self):
        program = "1 {p(1..4)}. :~ p(X). [X@2, X] :~ not p(2). [7@1]"
        output, _ = self.surmise("solve", "-", given=program, code=30)
        self.assertIn("p(1)\nOptimization: 1 7\nOPTIMUM FOUND\n", output)
        result = self.json("solve", "-", given=program, code=30)
        self.assertEqual(result["answers"][-1], {"atoms": ["p(1)"], "costs": [1, 7]})
        self.assertEqual(self.json("solve", "-", given=":- not a.", code=20)["answers"], [])


class Convert(ProgramTest):
    def test_the_converted_task_is_learned(self):
        self.surmise("convert", GAPS, "--to", "ilasp", "-o", "gaps.las")
        printed, _ = self.surmise("convert", GAPS, "--to", "ilasp")
        self.assertEqual((self.folder / "gaps.las").read_text(), printed)
        result = self.json("learn", "gaps.las")
        self.assertEqual((result["format"], result["examples"]["covered"]), ("ilasp", 3))

    def test_other_formats_are_refused(self):
        _, errors = self.surmise("convert", ROOT / "data" / "birds.lp", "--to", "ilasp", code=2)
        self.assertIn("only a competition task", errors)


class Report(ProgramTest):
    def test_it_refers_to_no_other_file(self):
        self.surmise("learn", GAPS, "--report", "r.html")
        page = (self.folder / "r.html").read_text()
        self.assertNotRegex(page, r"\b(src|href)[=:]|url\(|@import")
        self.assertIn("default-src 'none'", page)

    def test_a_path_that_cannot_be_written_is_refused_before_the_search(self):
        self.assertEqual(self.surmise("learn", GAPS, "--report", "no/r.html", code=4)[0], "")
