"""explain, and rules --explain."""

from harness import GAPS, ROOT, ProgramTest

SIDEWAYS = "valid_move(A,B) :- agent_at(C,B), beside(A,C).\n"


class Explain(ProgramTest):
    def explain(self, task, hypothesis, *question, **options):
        rules = self.write("h.lp", hypothesis)
        return self.surmise("explain", task, "--hypothesis", rules, *question, **options)

    def las(self, text, hypothesis, *question):
        return self.explain(self.write("t.las", text + " #modeh(p)."), hypothesis, *question)[0]

    def test_a_derivation_is_a_tree_with_the_places_of_its_rules(self):
        self.assertEqual(
            self.las("q(1). #pos(e, {p(2)}, {}).", "\np(X+1) :- q(X), not r(X), X < 5.", "--atom", "p(2)"),
            "in the examples' context\n"
            "`- p(2) holds\n"
            "   `- by p(X+1) :- q(X), not r(X), X < 5.  % h.lp:2\n"
            "      |- q(1) is a fact\n"
            "      |- r(1) does not hold: it is no fact, and fits no rule's head\n"
            "      `- 1 < 5 is true\n",
        )

    def test_each_rule_gets_the_literal_at_which_it_fails(self):
        rules = "p(X) :- not q(X), n(X). p(X) :- n(X), q(Y), Y > X+5. p(7) :- q(1)."
        text = self.las("n(1..2). q(1). #pos(e, {p(1)}, {}).", rules, "--atom", "p(1)")
        self.assertRegex(text, r"(?s)fails at not q\(1\).*q\(1\) is a fact.*fails at 1 > 6")
        self.assertNotIn("p(7)", text)

    def test_an_invalid_test_gets_its_earliest_bad_move(self):
        walk = "agent_at((3,2),0). agent_at((2,2),1). agent_at((2,0),2). agent_at((0,0),3).\n"
        task = self.write("t.task", GAPS.read_text() + "#Test(t)\n#trace\n" + walk)
        text, _ = self.explain(task, SIDEWAYS, "--test", "t")
        self.assertIn("first bad move needs valid_move((2,0),1)", text)

    def test_without_a_question_it_explains_what_fails(self):
        reasons = self.json("explain", GAPS, "--hypothesis", self.write("h.lp", SIDEWAYS))["reasons"]
        self.assertEqual([reason["text"].split(" is ")[0] for reason in reasons],
                         ["example 1", "example 2", "example 3", "test into_gap", "test no_gap", "test leap"])
        missing = reasons[2]["because"][0]
        self.assertEqual(missing["text"], "missing: valid_move((3,0),0) does not hold")
        self.assertEqual((missing["because"][0]["file"], missing["because"][0]["line"]), ("h.lp", 1))

    def test_a_violated_constraint_is_named(self):
        text = self.las("q(3). #pos(e, {}, {}).", ":- q(X), X > 2.", "--example", "e")
        self.assertRegex(text, r"(?s)no answer set.*it violates :- q\(X\), X > 2.*q\(3\) is a fact")
        self.assertIn("loop through negation", self.las("#pos(e, {}, {}).", "p :- not p.", "--example", "e"))

    def test_with_choices_it_speaks_of_the_answer_set_that_fits(self):
        task = "1 { a; b } 1. #pos(first, {a}, {}). #pos(second, {b}, {}). #neg(third, {b}, {})."
        self.assertIn("chosen by", self.las(task, "", "--example", "first", "--atom", "a"))
        self.assertIn("does not choose", self.las(task, "", "--example", "second", "--atom", "a"))
        self.assertIn("it is negative, and an answer set fits it", self.las(task, "", "--example", "third"))

    def test_a_long_chain_is_cut(self):
        text = self.las("#pos(e, {}, {}).", "p(0). p(X+1) :- p(X), X < 5000.", "--atom", "p(5000)")
        self.assertIn("p(4975) holds; ask for this atom to see why", text)

    def test_bad_questions(self):
        for question, message in (
            (("--test", "no_gpa"), "there is no test 'no_gpa'; did you mean 'no_gap'?"),
            (("--example", "99"), "there is no example '99'"),
            (("--example", "1", "--test", "leap"), "not both"),
            (("--atom", "gap((1,1))"), "name it too"),
            (("--example", "1", "--atom", "3"), "expected an atom"),
            (("--example", "1", "--atom", "gap(X)"), "<atom>:1:"),
        ):
            with self.subTest(question):
                self.assertIn(message, self.explain(GAPS, SIDEWAYS, *question, code=2)[1])
        self.assertIn("did you mean 'gap'?", self.explain(GAPS, "", "--example", "1", "--atom", "gaps(1)")[1])


class ExplainRule(ProgramTest):
    def test_guards_and_names_do_not_matter(self):
        answer = self.json("rules", GAPS, "--explain", "valid_move(Y,T) :- agent_at(X,T), beside(Y,X)")
        self.assertEqual(answer, {
            "rule": "valid_move(A,B) :- cell(A), time(B), cell(C), agent_at(C,B), beside(A,C).",
            "cost": 3,
            "terms": [{"name": "cost_vars", "times": 1, "each": 1},
                      {"name": "cost_posbodyliteral", "times": 2, "each": 1}],
            "obstacle": None,
        })

    def test_obstacles(self):
        for rule, obstacle in (
            ("move(A,B) :- agent_at(A,B).", "its head fits no head of the bias"),
            (":- gap(A).", "the bias allows no constraints"),
            ("valid_move(A,B) :- hole(A).", "hole(A) fits no body literal"),
            ("valid_move(A,B) :- agent_at(B,A).", "B has the type time, but stands where the bias has cell"),
            ("valid_move(A,B) :- agent_at(A,3).", "3 stands where the bias has a variable"),
            ("valid_move(A,B) :- gap(A), not gap(A).", "repeats an atom"),
            ("valid_move(A,B) :- gap(A), cell(C).", "C stands only in its guard"),
            ("valid_move(A,B) :- cell(A), time(B).", "it needs a body literal"),
        ):
            with self.subTest(rule):
                answer = self.json("rules", GAPS, "--explain", rule)
                self.assertIsNone(answer["cost"])
                self.assertIn(obstacle, answer["obstacle"])

    def test_obstacles_of_a_popper_bias(self):
        self.write("bk.pl", "q(1,2).")
        self.write("exs.pl", "pos(p(1,2)). neg(p(2,1)).")
        self.write("bias.pl", "head_pred(p,2). body_pred(q,2).")
        for body, obstacle in (("q(A,B), q(C,D)", "not linked"), ("q(A,B), q(A,A)", "a variable twice"),
                               ("q(A,B), not q(B,A)", "does not allow that sign")):
            self.assertIn(obstacle, self.json("rules", ".", "--explain", "p(A,B) :- " + body)["obstacle"])

    def test_bad_usage(self):
        birds = ROOT / "data" / "birds.lp"
        self.assertIn("exactly one rule", self.surmise("rules", birds, "--explain", "a. b.", code=2)[1])
        self.assertIn("excludes", self.surmise("rules", birds, "--explain", "a.", "--count", code=2)[1])
