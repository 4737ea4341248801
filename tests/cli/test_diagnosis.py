"""The slips that a new user makes, and whether the program says what to change."""

from harness import GAPS, PATIENCE, ROOT, ProgramTest, competition_task, endless_search

PLAIN = ("--set", "maxinventpred=0")
EVENS = competition_task("n(1..40). even(2*(1..20)). small(1..3).", "even(n)", range(2, 41, 2))


class Slips(ProgramTest):
    def changed(self, old, new):
        text = GAPS.read_text()
        self.assertIn(old, text)
        return self.write("t.task", text.replace(old, new))

    def complaints(self, *arguments):
        """Standard error of a search that ends by itself, with or without a hypothesis."""
        process = self.start("learn", *arguments, "--first")
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertIn(process.returncode, (0, 1), errors)
        status = "unsatisfiable" if process.returncode else "(optimal|feasible)"
        self.assertRegex(output, "% status: " + status)
        return errors

    def las(self, text):
        return self.complaints(self.write("t.las", text))


class Checks(Slips):
    def test_the_samples_get_no_warning(self):
        samples = [path for path in (ROOT / "data").iterdir() if path.name not in
                   ("README.md", "grid", "loans.csv", "shop")]
        self.assertGreater(len(samples), 5)
        for path in samples:
            self.assertNotIn("warning", self.complaints(path), path)

    def test_a_misspelt_bias_predicate_gets_its_place_and_the_nearest_name(self):
        errors = self.complaints(self.changed("\ngap(cell)", "\ngpa(cell)"), *PLAIN)
        self.assertIn("t.task:24:1: warning: the bias names gpa/1", errors)
        self.assertIn("which nothing defines; did you mean 'gap'?", errors)

    def test_an_arity_that_differs(self):
        errors = self.complaints(self.changed("beside(cell, cell)", "beside(cell)"), *PLAIN)
        self.assertIn("beside/1, which nothing defines; the arity differs from that of beside/2", errors)

    def test_a_missing_type(self):
        errors = self.complaints(self.changed("time(0..3).", ""), *PLAIN)
        self.assertIn("nothing defines the type time/1", errors)

    def test_a_type_that_is_only_a_label_needs_no_definition(self):
        task = "q(1). #modeh(p(var(t))). #modeb(q(var(t))). #pos({p(1)}, {p(2)})."
        self.assertNotIn("warning", self.las(task))

    def test_a_misspelt_target(self):
        errors = self.complaints(self.changed("valid_move(cell, time)", "valid_moev(cell, time)"), *PLAIN)
        self.assertIn("no example can depend on the target valid_moev/2", errors)
        self.assertIn("valid_move/2 is neither defined nor a target; did you mean 'valid_moev'?", errors)

    def test_a_target_may_matter_indirectly(self):
        for background in ("seen :- not p.", ":- not p.", "a :- not a, not p.", "-p.", "1 { seen : p }."):
            with self.subTest(background):
                self.assertNotIn("can depend", self.las(background + " #modeh(p). #pos({}, {seen})."))
        self.assertIn("can depend", self.las("other :- not p. #modeh(p). #pos({}, {seen})."))

    def test_examples_that_nothing_can_cover(self):
        for text, reason in (
            ("#modeh(p). #pos({p}, {p}).", "p must both hold and not hold"),
            ("q. #modeh(p). #pos({p}, {q}).", "q must not hold, but is a fact"),
            ("#modeh(p). #pos({p}, {q}, {q.}).", "q must not hold, but is a fact"),
            ("#modeh(p(a)). #pos({p(b)}, {}).", "it needs p(b), which fits no head of the bias"),
        ):
            with self.subTest(text):
                self.assertIn("no hypothesis can cover this example: " + reason, self.las(text))

    def test_contradictions_name_both_places(self):
        errors = self.las("#modeh(p).\n#pos({p}, {}, {q.}).\n#pos({}, {p}, {q.}).")
        self.assertIn("t.las:3:1: warning: this example contradicts the one at t.las:2", errors)
        self.assertIn("p must hold there but not here", errors)
        errors = self.las("#modeh(p). #pos({p}, {}). #neg({p}, {}).")
        self.assertIn("they are the same, but that one is positive", errors)
        twice = self.write("t.task", EVENS + "#Example(2)\n#trace\n#valid_moves\np(2).\n")
        self.assertIn("p(4) must hold there but not here", self.complaints(twice, *PLAIN))

    def test_a_contradiction_among_many_popper_examples(self):
        self.write("bk.pl", "q(1).\n")
        self.write("bias.pl", "head_pred(p,1). body_pred(q,1).\n")
        negatives = "".join(f"neg(p({n})).\n" for n in range(2, 20000))
        self.write("exs.pl", negatives + "pos(p(1)).\npos(p(777)).\n")
        errors = self.complaints(".")
        self.assertEqual(errors.count("warning"), 1, errors)
        self.assertIn("p(777) must hold here but not there", errors)
        self.assertNotIn("warning", self.complaints(".", "--noisy"))

    def test_what_is_no_contradiction(self):
        for text in (
            "#modeh(p). #modeb(q). #pos({p}, {}, {q.}). #pos({}, {p}, {}).",
            "#modeh(p). #pos(a, {p}, {}). #pos(b@1, {}, {p}).",
            "{q}. #modeh(p). #modeb(q). #pos({p}, {}). #pos({}, {p}).",
            "#modeh(p). #modeh(q). #modeb(p). #modeb(q). #pos({p}, {}). #pos({}, {p}).",
            "#modeh(p). #modeb(q). #pos({p}, {}, {q.}). #pos({}, {p, q}, {}).",
        ):
            with self.subTest(text):
                self.assertNotIn("warning", self.las(text))


class Diagnosis(Slips):
    def test_a_predicate_left_out_of_the_bias(self):
        _, errors = self.surmise("learn", self.changed("\ngap(cell)", ""), *PLAIN, code=1)
        self.assertIn("hint: the bias leaves out ", errors)
        self.assertIn("gap/1", errors)
        self.assertIn("example 3: missing valid_move((3,0),0)", errors)

    def test_a_flipped_label_is_named_and_the_hint_works(self):
        task = self.write("t.task", EVENS.replace("p(8).", ""))
        diagnosis = self.json("learn", task, *PLAIN, code=1)["diagnosis"]
        (miss,) = diagnosis["examples"]
        self.assertEqual((miss["id"], miss["missing"], miss["extra"]), ("1", [], ["p(8)"]))
        self.assertEqual(diagnosis["left_out"], ["small/1"])
        self.assertRegex(diagnosis["hints"][0], "a label may be wrong: with --noisy")
        result = self.json("learn", task, "--noisy", *PLAIN)
        self.assertEqual((result["penalty"], result["diagnosis"]), (1, None))

    def test_too_short_a_time_limit(self):
        task = self.write("t.task", endless_search())
        for command in ("learn", "run"):
            _, errors = self.surmise(command, task, "--time-limit", 1, code=3)
            self.assertEqual(errors.count("raise it with --time-limit"), 1, errors)

    def test_a_value_outside_its_type(self):
        _, errors = self.surmise("learn", self.changed("time(0..3)", "time(0..2)"), *PLAIN, code=1)
        self.assertIn("hint: time(3) does not hold in example 1", errors)

    def test_long_lists_are_abridged_but_counted(self):
        task = self.write("t.task", competition_task("n(1..30). q(99).", "q(n)", range(1, 60, 2)))
        miss = self.json("learn", task, *PLAIN, code=1)["diagnosis"]["examples"][0]
        self.assertEqual(len(miss["missing"]), 10)
        self.assertEqual(miss["missing_count"] + miss["extra_count"], 30)

    def test_quiet_silences_all_of_it(self):
        output, errors = self.surmise("learn", self.changed("time(0..3).", ""), "-q", *PLAIN, code=1)
        self.assertIn("% status: unsatisfiable", output)
        self.assertEqual(errors, "")
