"""`solve` with the options and directives of clingo, which is the judge."""

import json
import os
import random
import shutil
import subprocess
import unittest

from harness import BIRDS, GAPS, PATIENCE, PROGRAM, ProgramTest, competition_task

TRIALS = int(os.environ.get("SURMISE_TRIALS", 30))
COSTS = "{a; b; c}. :- not a, not b. :~ a. [1,a] :~ b. [1,b]"
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}


def clingo(program, *options):
    done = subprocess.run(
        ["clingo", "--outf=2", *options], input=program, capture_output=True, text=True, timeout=PATIENCE
    )
    return done.returncode, json.loads(done.stdout)


def answers(report):
    return [(sorted(each["Value"]), each.get("Costs")) for each in report["Call"][0].get("Witnesses", [])]


def random_program(chance):
    """Has costs at two priorities, and hides some atoms."""

    def literals():
        atoms = chance.sample("abcdef", chance.randint(1, 2))
        return ", ".join(chance.choice(["", "not "]) + atom for atom in atoms)

    lines = ["{a; b; c; d}. :~ . [0@0] :~ . [0@1]"]
    heads = chance.choices(["e", "f", "e; f", ""], k=chance.randint(1, 5))
    lines += [f"{head} :- {literals()}." for head in heads]
    lines += [f":~ {literals()}. [{chance.randint(-1, 2)}@{chance.randint(0, 1)},{n}]" for n in range(2)]
    lines += [f"#show {atom}/0." for atom in chance.sample("abcdef", 3)]
    return "\n".join(lines)


def random_chain(chance):
    """A chain over X and Y, and for it and for its negation the conjunctions of which one must hold."""
    terms = [chance.choice(["X", "Y", "X+1", "2", "3"]) for _ in range(chance.randint(3, 4))]
    links = [(left, chance.choice(list(OPPOSITE)), right) for left, right in zip(terms, terms[1:])]
    chain = terms[0] + "".join(f" {relation} {right}" for _, relation, right in links)
    holds = [", ".join(" ".join(link) for link in links)]
    fails = [f"{left} {OPPOSITE[relation]} {right}" for left, relation, right in links]
    sign = chance.choice(["", "not ", "not not "])
    return (sign + chain, fails, holds) if sign == "not " else (sign + chain, holds, fails)


class SolveTest(ProgramTest):
    def both(self, program, *options, theirs=None):
        """Checks that the exit codes agree, and returns our JSON and clingo's."""
        code, expected = clingo(theirs or program, *options)
        return json.loads(self.surmise("solve", "--outf=2", *options, given=program, code=code)[0]), expected

    def assert_same_answers(self, program, *options, theirs=None):
        found, expected = self.both(program, "0", *options, theirs=theirs)
        self.assertCountEqual(answers(found), answers(expected), program)

    def assert_refused(self, message, *arguments, given="a."):
        output, errors = self.surmise(*arguments, given=given, code=2)
        self.assertEqual(output, "")
        self.assertIn(message, errors)


class Options(SolveTest):
    def test_a_number_counts_answer_sets_unless_it_names_a_file(self):
        program = self.write("f.lp", "{a; b}.")
        self.assertEqual(self.json("solve", program, 0, code=30)["models"], 4)
        self.assertEqual(self.json("solve", 2, program, "-t", 2, code=10)["models"], 2)
        self.assertEqual(self.json("solve", self.write("7", "c."), code=30)["answers"][0]["atoms"], ["c"])

    def test_standard_input_needs_no_dash_unless_it_is_a_device(self):
        self.assertIn("Answer: 1\na\n", self.surmise("solve", given="a.", code=30)[0])
        process = self.start("solve")
        self.assertIn("no input is named", process.communicate(timeout=PATIENCE)[1])

    def test_options_that_cannot_be_honoured_are_refused(self):
        self.assert_refused("given twice", "solve", 0, "-n", 1)
        self.assert_refused("two formats", "solve", "--json", "--outf=2")
        self.assert_refused("--outf takes 0, 2", "solve", "--outf=1")
        self.assert_refused("not 'enum,5'", "solve", "--opt-mode=enum,5")
        self.assert_refused("--enum-mode takes", "solve", "-e", "record")
        self.assert_refused("--project", "solve", "--text", "--project")
        self.assert_refused("--text takes no number", "solve", "--text", 0)
        self.assert_refused("unsafe", "solve", "--outf=2", given="p(X).")

    def test_the_json_has_the_fields_of_clingo(self):
        cases = [("a. :- a.",), ('p("x y").',), ("{a}.", "1"), (COSTS,), (COSTS, "--opt-mode=optN", "2")]
        for case in [*cases, ("{a}. c.", "-e", "brave"), ("1 {a; b}. c.", "-e", "cautious")]:
            with self.subTest(case):
                found, expected = self.both(*case)
                self.assertEqual(list(found), list(expected))
                for report in (found, expected):
                    del report["Solver"], report["Time"], report["Models"]["Number"]
                    report["Call"] = [list(each) for each in report["Call"][0].get("Witnesses", [])[-1:]]
                self.assertEqual(found, expected)

    def test_optimal_answers_are_numbered_afresh(self):
        output, _ = self.surmise("solve", "--opt-mode=optN", given=COSTS, code=30)
        self.assertEqual(output.count("Answer: 1\n"), 2)
        self.assertIn("  Optimum    : yes\n  Optimal    : 4\nOptimization : 1\n", output)
        self.assertEqual(self.json("solve", "--opt-mode=optN", given=COSTS, code=30)["optimal"], 4)

    def test_consequences_under_costs_are_those_of_the_optima(self):
        found = self.json("solve", "-e", "brave", given="{a; b}. :~ a. [1]", code=30)
        self.assertEqual(found["answers"][-1]["atoms"], ["b"])

    def test_a_projection_without_effect_gets_a_warning(self):
        for options, warns in [([], True), (["-e", "brave"], True), (["--opt-mode=optN"], False)]:
            _, errors = self.surmise("solve", "--project", *options, given=COSTS, code=30)
            self.assertEqual("warning: projection has no effect" in errors, warns, options)

    def test_the_modes_on_random_programs(self):
        for seed in range(TRIALS):
            program = random_program(random.Random(seed))
            with self.subTest(program):
                self.assert_same_answers(program, "--opt-mode=enum")
                self.assert_same_answers(program, "--opt-mode=ignore", "--project")
                for options in ([], ["--project"]):
                    found, expected = self.both(program, "--opt-mode=optN", *options)
                    optimal = expected["Models"].get("Optimal", 0)
                    self.assertEqual(found["Models"].get("Optimal", 0), optimal)
                    self.assertCountEqual(answers(found)[-optimal:], answers(expected)[-optimal:])
                for kind in ("brave", "cautious"):
                    for costs in ("--opt-mode=ignore", "--opt-mode=optN"):
                        found, expected = self.both(program, "-e", kind, costs)
                        self.assertEqual(answers(found)[-1:], answers(expected)[-1:])

    def test_clingo_and_surmise_read_the_ground_program(self):
        for program in ["aux(0..9). 1 {p(1..n)} 2. #show t(X) : p(X).", "a. :- a.", "{a; b}. #project a."]:
            with self.subTest(program):
                printed, _ = self.surmise("solve", "--text", "-c", "n=3", given=program)
                self.assertNotIn("..", printed)
                found, expected = self.both(printed, "0", "--project", theirs="#const n=3." + program)
                self.assertEqual(found["Models"], expected["Models"])
                self.assert_same_answers("#const n=3." + program, theirs=printed)
        self.assertEqual(self.json("solve", "--text", given="a."), {"statements": ["a."], "limit": None})

    def test_a_limit_ends_the_ground_program_with_an_error(self):
        endless = "p(0). p(X+1) :- p(X)."
        _, errors = self.surmise("solve", "--text", "--time-limit", 0.05, given=endless, code=1)
        self.assertIn("time limit", errors)


class Language(SolveTest):
    def test_external_atoms(self):
        for program in [
            "#external a. b :- not a.",
            "#external a. {b}. a :- b.",
            "#external a. [release] #external b. [false] #external -c. [true]",
            "d(1..3). e(X) :- d(X), not d(X+1). #external p(X) : d(X), not e(X). [free] q :- p(2).",
            "#external p(1..2). [true] #external p(3). #external p(4). [free] p(6).",
        ]:
            self.assert_same_answers(program)
        self.assert_same_answers("#external p(1; 2). [free]", theirs="{ p(1; 2) }.")
        for program, message in [
            ("#external p(X).", "unsafe"),
            ("#external a. [yes]", "one of 'false', 'true', 'free', 'release'"),
            ("#external a. [true] a :- b. {b}.", "a rule derives too"),
            ("#external a : b. [true] {b}.", "the facts do not decide"),
            ("#external a : c. [free] c :- b. #external b.", "the facts do not decide"),
            ("#external a : b. [true] b :- not c. c :- not b.", "the facts do not decide"),
        ]:
            self.assert_refused(message, "solve", given=program)

    def test_projection(self):
        for directives in [
            "", "#project p/1.", "#project -q.", "#project p(X) : X > 1.", "#project p(1;3) : not -q.",
            "#project p(1..2).", "#project none.", "#show. #show x : p(X).", "#const n=1. #project p(n+1).",
        ]:
            with self.subTest(directives):
                program = "{p(1..3); -q; _r}. " + directives
                found, expected = self.both(program, "0", "--project")
                self.assertEqual(found["Models"], expected["Models"])
                self.assert_same_answers(program)

    def test_constants(self):
        self.assert_same_answers("#const n=1. [default] p(n).")
        self.assert_same_answers("#const n=1. [default] p(n).", "-c", "n=2")
        self.assert_same_answers("#const n=1. #const n=2. [override] p(n).")
        self.assert_same_answers("#const n=2. [override] #const n=1. [default] p(n).")
        self.assert_refused("defined twice", "solve", given="#const n=1. [default] #const n=2.")
        self.assert_refused("defined twice", "solve", given="#const n=1. [override] #const n=2. [override]")

    def test_a_heuristic_is_ignored_with_a_warning(self):
        program = "{p(1..2)}. #heuristic p(X) : X = 1..2. [X@1,true]"
        self.assert_same_answers(program)
        _, errors = self.surmise("solve", given=program, code=10)
        self.assertIn("1:12: warning: #heuristic is ignored", errors)

    def test_chains_mean_their_expansions(self):
        def program(holds, fails, consequence):
            count = "; ".join(f"X,Y : d(X,Y), {case}" for case in holds)
            choice = "; ".join(f"s(X) : d(X,Y), X = Y, {case}" for case in holds)
            each = "; ".join(f"X < 3 : d(X,Y), {case}" for case in holds)
            return (
                f"d(1..4,1..3). {{ {choice} }} 1. n(N) :- N = #count {{ {count} }}. low :- {each}."
                + "".join(f"p(X,Y) :- d(X,Y), {case}. :~ d(X,Y), {case}. [1,X,Y]" for case in holds)
                + f"all(X) :- d(X,1); {consequence}. {{ t(1..2) }}. :~ . [0] {fails}"
            )

        for seed in range(TRIALS):
            chain, holds, fails = random_chain(random.Random(seed))
            ours = program([chain], f"{chain} :- t(X), t(Y).", f"{chain} : d(X,Y)")
            constraints = "".join(f":- t(X), t(Y), {case}." for case in fails)
            theirs = program(holds, constraints, "; ".join(f"#false : d(X,Y), {case}" for case in fails))
            self.assert_same_answers(ours, "--opt-mode=enum", theirs=theirs)

    def test_bounds_give_a_variable_its_values(self):
        for ours, theirs in [
            ("p(X) :- 1 < X < 4.", "p(2..3)."),
            ("#const n=3. p(X,Y) :- n >= Y > X >= 1.", "p(1,2; 1,3; 2,3)."),
            ("n(2). { p(Y) : Y = X*X, -N < X <= N } 1 :- n(N).", "n(2). { p(0;1;4) } 1."),
            ("p(X); q(X) :- 0 < X, X < 3.", "p(X); q(X) :- X = 1..2."),
            ("d(a;b;c). p(X) :- a < X < c, d(X).", "d(a;b;c). p(b)."),
        ]:
            self.assert_same_answers(ours, theirs=theirs)
        for program in ("p(X) :- 1 < X.", "p(X) :- a < X < c.", "p(X) :- not 1 < X < 4."):
            self.assert_refused("unsafe variable 'X'", "solve", given=program)

    def test_a_background_may_use_the_additions(self):
        task = self.write("task.las", """
            #const top=9. [default] #const top=5. [override]
            n(X) :- 0 < X <= top. outer(X) :- n(X), not 1 < X < 4.
            #external off(X) : n(X). #external on(1..2). [true] #project p/1. #heuristic p(X) : n(X). [1,sign]
            ok(X) :- p(X), not 1 < X < 2, not off(X).
            #modeh(p(var(n))). #modeb(outer(var(n))). #modeb(on(var(n))).
            #pos(e, {ok(1)}, {ok(2), ok(3), ok(4), ok(5)}).
        """)
        output, errors = self.surmise("learn", task, "--json")
        result = json.loads(output)
        self.assertEqual(result["status"], "optimal")
        self.assertEqual(len(result["hypothesis"]), 1)
        for literal in ("outer(", "on("):
            self.assertIn(literal, result["hypothesis"][0]["rule"])
        self.assertEqual(errors.count("warning:"), 1, errors)
        self.assertIn("#heuristic is ignored", errors)

    def test_a_directive_is_no_rule_to_learn(self):
        for directive in ("#external a.", "#project a.", "#heuristic a. [1,sign]"):
            self.assert_refused("a rule after '~'", "learn", "-", given=f"{BIRDS} 1 ~ {directive}")

    def test_a_context_cannot_override_the_background(self):
        text = competition_task("#const k=1. n(1..k).", "n(n)", [1]) + "#const k=2. [override]"
        task = self.write("k.task", text)
        self.assert_refused("[override] cannot replace", "learn", task)


class Usage(SolveTest):
    def test_a_file_in_place_of_a_command(self):
        self.assert_refused("try 'surmise learn task.las'", "task.las")
        self.assert_refused("'surmise solve queens.lp'", "queens.lp")
        (self.folder / "trains").mkdir()
        self.assert_refused("try 'surmise learn trains'", "trains")

    def test_the_help_says_what_noise_costs_in_each_format(self):
        text = " ".join(self.surmise("learn", "--help")[0].split())
        self.assertRegex(text, r"wrong atom of a competition or Popper task .* \.las or XHAIL example")

    def test_an_unwritable_output_exits_with_4_before_any_work(self):
        for option, path in [("-o", "nowhere/rules.lp"), ("-o", "."), ("--report", "nowhere/r.html")]:
            output, errors = self.surmise("learn", GAPS, option, path, code=4)
            self.assertEqual(output, "")
            self.assertIn(f"error: cannot write '{path}'", errors)

    def test_a_read_only_folder_exits_with_4(self):
        # No folder is read-only to root, so a copy of the program runs as a user without rights.
        options = {"user": 65534} if os.geteuid() == 0 else {}
        options["executable"] = shutil.copy(PROGRAM, self.folder)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o700)
        _, errors = self.surmise("learn", "-", "-o", "rules.lp", given=BIRDS, code=4, **options)
        self.assertIn("cannot write 'rules.lp': Permission denied", errors)


if __name__ == "__main__":
    unittest.main()
