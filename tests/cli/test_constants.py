"""`#const` holds wherever a task has a term: each task must give what it gives with the value written out."""

from harness import ProgramTest, competition_task

DEFINITION = "#const days = 3.\n"
MELONS = "melon(m1; m2). age(m1,3). age(m2,1).\n"
RIPE = "#modeh(ripe(var(melon))). #pos({ripe(m1)}, {ripe(m2)}).\n"
AGED = MELONS + RIPE + "#modeb(age(var(melon), 3)).\n"
XHAIL_RIPE = "#modeh ripe(+melon). #example ripe(m1). #example not ripe(m2).\n"

LAS = {
    "body mode": MELONS + RIPE + "#modeb(age(var(melon), days)).",
    "nested in a mode": "melon(m1; m2). age(m1,(f(3),1))." + RIPE + "#modeb(age(var(melon), (f(days),1))).",
    "head mode": "#modeh(p(days)). #pos({p(3)}, {}).",
    "comparison mode": MELONS + RIPE + "#modeb(age(var(melon), var(n))). #modeb(var(n) + 1 > days).",
    "inclusion": "#modeh(p(3)). #pos({p(days)}, {}).",
    "exclusion": "q(3) :- not p. #modeh(p). #pos({}, {q(days)}).",
    "exclusion with a variable": "q(3,a) :- not p. #modeh(p). #pos({}, {q(days,_)}).",
    "arithmetic in an example": "#modeh(p(4)). #modeh(p(2)). #pos({p(days+1), p(2..days-1)}, {}).",
    "negative example": "q(3) :- not p. #modeh(p). #neg({q(days)}, {}).",
    "context": "#modeh(p). #modeb(q(3)). #pos({p}, {}, {q(days).}). #pos({}, {p}, {q(1).}).",
    "#constant": MELONS + RIPE + "#modeb(age(var(melon), const(n))). #constant(n, days).",
    "interval in #constant": MELONS + RIPE + "#modeb(age(var(melon), const(n))). #constant(n, 1..days).",
    "values of a type": MELONS + RIPE + "#modeb(age(var(melon), const(n))). n(days).",
    "listed fact": "1 ~ p(days). #pos({p(3)}, {}).",
    "listed rule": MELONS + "2 ~ ripe(X) :- age(X,days). #pos({ripe(m1)}, {ripe(m2)}).",
    "weight in #bias": AGED + '#bias("penalty(days,X) :- in_body(X).").',
    "atom in #bias": AGED + '#bias("penalty(5,X) :- in_body(age(X,days)).").',
    "derived inclusion": "#modeh(p(3)). #pos({}, {}, {inclusion(p(days)).}). #modeb(not p(3)).",
}
XHAIL = {
    "body mode": MELONS + XHAIL_RIPE + "#modeb age(+melon, days).",
    "negated mode": "melon(m1; m2). age(m2,3)." + XHAIL_RIPE + "#modeb not age(+melon, days).",
    "nested in a mode": "melon(m1; m2). age(m1,(f(3),1))." + XHAIL_RIPE + "#modeb age(+melon, (f(days),1)).",
    "head mode": "#modeh p(days). #example p(3).",
    "example": "q(3) :- not r. #modeh p(3). #modeh r. #example p(days). #example not q(days).",
    "values of a type": MELONS + XHAIL_RIPE + "#modeb age(+melon, $n). n(days).",
    "#domain": MELONS + XHAIL_RIPE + "#domain age(X,days). old(X) :- melon(X). #modeb old(+melon).",
}
COMPETITION = competition_task("n(1..4). q(3).", "q(n)", ["days"])


class Constants(ProgramTest):
    def outcome(self, text):
        result = self.json("learn", "-", given=text)
        rules = [rule["rule"].replace("days", "3") for rule in result["hypothesis"]]
        return result["status"], result["score"], rules

    def check(self, text, *with_definition):
        expected = self.outcome(text.replace("days", "3"))
        self.assertTrue(expected[2], "the task must need a rule")
        for task in with_definition or (DEFINITION + text, text + "\n" + DEFINITION):
            self.assertEqual(self.outcome(task), expected)

    def test_las(self):
        for place, text in LAS.items():
            with self.subTest(place):
                self.check(text)

    def test_xhail(self):
        for place, text in XHAIL.items():
            with self.subTest(place):
                self.check(text)

    def test_valid_moves_take_the_constants_of_the_background_and_then_of_their_trace(self):
        in_background = COMPETITION.replace("#background\n", "#background\n" + DEFINITION)
        in_trace = COMPETITION.replace("#trace\n", "#trace\n" + DEFINITION)
        in_both = in_background.replace("#trace\n", "#trace\n#const days = 4.\n")
        self.check(COMPETITION, in_background, in_trace, in_both)

    def test_a_popper_bias_has_constants_and_its_prolog_files_have_none(self):
        self.write("bk.pl", "q(days). r(days). q(3). r(1).")
        self.write("exs.pl", "pos(p(days)). neg(p(3)). neg(p(1)).")
        for days, code in ((2, 0), (1, 1)):
            self.write("bias.pl", f"#const days = {days}. max_body(days). max_vars(1). max_clauses(1).\n"
                       "head_pred(p,1). body_pred(q,1). body_pred(r,1).")
            self.surmise("learn", ".", code=code)

    def test_a_predicate_a_type_and_an_id_are_names_and_keep_them(self):
        for text in ("#modeh(days). #pos({days}, {}).", "#modeh days. #example days."):
            (learned,) = self.json("learn", "-", given=DEFINITION + text)["hypothesis"]
            self.assertEqual(learned["rule"], "days.")
        typed = self.json("learn", "-", given=DEFINITION + "days(1). #modeh p(+days). #example p(1).")
        self.assertEqual(typed["hypothesis"][0]["rule"], "p(A) :- days(A).")
        las = self.json("learn", "-", given=DEFINITION + "#modeh(p). #pos(days@1, {q}, {}).")
        self.assertEqual(las["examples"]["uncovered"], ["days"])
        task = competition_task(DEFINITION + "n(1). q(1).", "q(n)", [1]).replace("Test(1)", "Test(days)")
        self.assertEqual(self.json("learn", "-", given=task)["predictions"][0]["id"], "days")

    def test_where_only_digits_may_stand_a_constant_is_refused(self):
        las = ("#pos(e@days,{},{}).", "#maxv(days).", "#max_penalty(days).", "#modeb(days,q).", "days ~ p.")
        xhail = ("#modeh q =days.", "#modeb q :days.", "#example p =days.", "#modeb q(days+1).")
        for mode, texts in (("#modeh(p).", las), ("#modeh p.", xhail)):
            for text in texts:
                with self.subTest(text):
                    _, errors = self.surmise("learn", "-", given=f"{DEFINITION}{mode}\n{text}", code=2)
                    self.assertRegex(errors, r"<stdin>:3:\d+: error")

    def test_questions_may_name_a_constant(self):
        task = self.write("t.lp", DEFINITION + XHAIL["body mode"])
        rule = "ripe(A) :- melon(A), age(A,days)."
        self.assertEqual(self.json("rules", task, "--explain", rule)["cost"], 2)
        hypothesis = self.write("h.lp", rule)
        output, _ = self.surmise("explain", task, "--hypothesis", hypothesis, "--atom", "age(m1,days)")
        self.assertIn("age(m1,3) is a fact", output)
