"""What users of ILASP and FastLAS do at the command line: their flags, preferences, queries and optima."""

import unittest

from harness import GAPS, ROOT, ProgramTest

DATA = ROOT / "data"
FLATS = DATA / "flats.las"
ROTA = DATA / "rota.las"
TWO_WAYS = "#modeh(wet). #modeb(rain). #modeb(clouds). #pos({wet}, {}, {rain. clouds.}). #pos({}, {wet})."
TASTES = """#pos(a, {}, {}, {p.}). #pos(b, {}, {}, {q.}). #pos(c, {}, {}).
#modeo(1, p, (positive)). #modeo(1, q, (positive)). #weight(1).
"""


def rules_of(hypothesis):
    return [entry["rule"] for entry in hypothesis]


class Flags(ProgramTest):
    def test_a_script_for_ilasp_runs_as_it_is(self):
        flags = "--version=4 -ml=2 --max-rule-length=6 -nc -d --simple".split()
        output, errors = self.surmise("learn", *flags, ROTA)
        self.assertEqual(output.splitlines()[0], "1 { works(A,B) : free(A,B) } 1 :- shift(B). % cost 3")
        for flag in ("--version", "-d", "--simple"):
            self.assertIn(f"{flag} has no effect", errors)
        self.assertEqual(self.surmise("learn", "--version", "2i", "--opl", "-q", ROTA)[1], "")

    def test_the_flags_that_change_the_space_act(self):
        task = self.write("t.las", "#modeh(h). #modeha(c). #modeb(p, (positive)). #modeb(q, (positive)).")

        def space(*flags):
            return self.surmise("learn", "-s", task, *flags)[0].splitlines()

        self.assertEqual(len(space()), 15)
        self.assertEqual(space("-nc", "-na", "-ml=1"), ["1 ~ h.", "2 ~ h :- p.", "2 ~ h :- q."])
        self.assertEqual(space("-na", "-ml", 0), ["1 ~ h."])
        shortest = ["1 ~ h.", "1 ~ :- p.", "1 ~ :- q.", "1 ~ 1 { c } 1."]
        self.assertCountEqual(space("--max-rule-length=1"), shortest)

    def test_a_value_is_not_taken_for_a_flag(self):
        task = self.write("t.las", "-d. #pos(e, {}, {}).")
        output, errors = self.surmise("explain", task, "--hypothesis", self.write("h.lp", ""), "--atom", "-d")
        self.assertIn("-d is a fact", output)
        self.assertEqual(errors, "")

    def test_the_printed_space_can_stand_for_the_modes(self):
        for sample in (FLATS, ROTA):
            lines = sample.read_text().splitlines()
            rest = [line for line in lines if not line.startswith(("#mode", "#max", "#weight", "#bias"))]
            listed = self.write("listed.las", self.surmise("rules", "-s", sample)[0] + "\n".join(rest))
            self.assertEqual(self.json("learn", listed)["score"], 3)

    def test_a_flag_of_another_format_is_not_ignored_in_silence(self):
        errors = self.surmise("learn", GAPS, "-na", "--max-wc-length=1", "--force-safety")[1]
        for flag in ("--no-aggregates", "--max-wc-length", "--force-safety"):
            self.assertIn(f"{flag} has no effect", errors)


class Preferences(ProgramTest):
    def test_predict_counts_orderings_as_examples(self):
        result = self.json("predict", FLATS, "--hypothesis", self.write("h.lp", ":~ rent(R). [R@1, R]"))
        examples = {"total": 10, "covered": 8, "uncovered": ["quiet", "less_noise"]}
        self.assertEqual(result["examples"], examples)
        self.assertEqual((result["orderings"], result["penalty"]), ({"total": 5, "met": 3}, 10))

    def test_explain_takes_the_unmet_orderings(self):
        output = self.surmise("explain", FLATS, "--hypothesis", self.write("h.lp", ":~ rent(R). [R@1, R]"))[0]
        reason = "ordering quiet (corner < basement, bravely) is not met: basement is preferred to corner"
        self.assertIn(reason, output)
        self.assertIn("at level 1, corner costs 800 and basement costs 450, which decides", output)

    def test_explain_shows_the_pair_that_settles_an_ordering(self):
        task = self.write("t.las", """{ x; y }. #pos(a, {}, {y}). #pos(b, {y}, {}). #pos(lost@1, {z}, {}).
            #cautious_ordering(all, a, b). #brave_ordering(some, b, a). #brave_ordering(none, a, lost).""")

        def explained(ordering, rules):
            hypothesis = self.write("h.lp", rules)
            return self.surmise("explain", task, "--hypothesis", hypothesis, "--example", ordering)[0]

        tie = explained("all", ":~ x. [1,x] :~ y. [1,y]")
        self.assertIn("is not met: a and b cost the same (in one pair", tie)
        closest = explained("some", ":~ x. [1,x] :~ y. [5,y]")
        self.assertIn("comes closest)\n`- at level 0, b costs 5 and a costs 1", closest)
        self.assertIn("is not met: no answer set fits lost", explained("none", ""))

    def test_the_diagnosis_names_orderings_and_what_helps(self):
        task = self.write("t.las", TASTES + "#brave_ordering(c, a). #brave_ordering(second, a, b).")
        diagnosis = self.json("learn", task, "--max-body", 1, code=1)["diagnosis"]
        self.assertIn(diagnosis["examples"][0]["ordering"], ("c < a, bravely", "a < b, bravely"))
        hint = "try one more level: with `#maxp(2).` in the task there is a solution of score 2"
        self.assertIn(hint, diagnosis["hints"])
        errors = self.surmise("learn", self.write("t.las", TASTES + "#brave_ordering(a, c)."), code=1)[1]
        self.assertIn("ordering(1): it asks for a < c, bravely", errors)
        self.assertIn("try the opposite weights: with `#weight(-1).`", errors)

    def test_contradictory_orderings_get_a_warning(self):
        task = self.write("t.las", TASTES + "#brave_ordering(c, a).\n#brave_ordering(a, c, <=).")
        self.assertIn("t.las:4:1: warning: this ordering contradicts", self.surmise("learn", task, code=1)[1])

    def test_folds_hold_out_orderings(self):
        folds = self.json("learn", FLATS, "--folds", 5)["folds"]
        self.assertEqual([fold["examples"] for fold in folds], [1] * 5)
        self.assertEqual(folds[4]["covered"], 0)


class Answers(ProgramTest):
    def test_a_decimal_weight_gets_a_warning(self):
        task = self.write("t.las", "#modeo(1, v(var(n))). #weight(n). #pos(a, {}, {}, {v(2.5).}).")
        self.assertIn("a decimal weighs nothing", self.surmise("learn", task)[1])

    def test_the_time_limit_holds_for_a_long_choice_head(self):
        modes = "#modeha(p(var(t))). #modeb(1, t(var(t))). #maxv(12). #minhl(12). #maxhl(12)."
        task = self.write("t.las", modes + "t(1..2). #pos({p(1)}, {p(2)}).")
        self.assertEqual(self.json("learn", task, "--time-limit", 0.3, code=3)["limit"], "time")

    def test_a_query_gets_both_optima(self):
        result = self.json("learn", DATA / "sensors.las")
        self.assertEqual((result["cost"], result["final_cost"], result["penalty"]), (5, 3, 0))
        [query] = result["queries"]
        self.assertEqual(query["id"], "kettle")
        self.assertEqual((query["covered"]["score"], query["uncovered"]["score"]), (7, 5))
        self.assertEqual(query["uncovered"]["hypothesis"], result["hypothesis"])

    def test_a_side_of_a_query_may_have_no_solution(self):
        task = self.write("t.las", "#modeh(p). #pos({p}, {}). #predict({}, {p}).")
        [query] = self.json("learn", task)["queries"]
        self.assertEqual(query["covered"], {"status": "unsatisfiable", "hypothesis": [], "score": None})

    def test_a_final_bias_may_forbid_every_solution(self):
        task = self.write("t.las", '#modeh(p). #pos({}, {}). #final_bias(":- not intermediate(x).").')
        self.assertIn("the #final_bias forbids it", self.surmise("learn", task, code=1)[1])

    def test_optima_are_listed_up_to_a_number(self):
        task = self.write("t.las", TWO_WAYS + "#modeb(damp). #pos({wet}, {}, {rain. clouds. damp.}).")
        every = self.json("learn", task, "--optima", 0)
        found = [rules_of(one) for one in (every["hypothesis"], *every["other_optima"])]
        self.assertCountEqual(found, [["wet :- rain."], ["wet :- clouds."]])
        self.assertTrue(every["has_all_optima"])
        some = self.json("learn", task, "--optima", 2)
        self.assertEqual((len(some["other_optima"]), some["has_all_optima"]), (1, False))
        self.assertIsNone(self.json("learn", task)["has_all_optima"])

    def test_a_rule_that_is_listed_and_in_the_modes_is_one_optimum(self):
        task = self.write("t.las", "#modeh(p). #modeh(q). r :- p. r :- q. 1 ~ p. #pos({r}, {}).")
        result = self.json("learn", task, "--optima", 0)
        found = [rules_of(one) for one in (result["hypothesis"], *result["other_optima"])]
        self.assertCountEqual(found, [["p."], ["q."]])
        self.assertTrue(result["has_all_optima"])

    def test_a_tie_with_a_penalty_is_not_denied(self):
        task = self.write("t.las", "#modeh(p). #pos(e@1, {p}, {}).")
        output = self.surmise("learn", task, "--optima", 0)[0]
        self.assertIn("any other only adds rules to one of them", output)

    def test_other_formats_list_their_optima_too(self):
        for task in (DATA / "birds.lp", DATA / "parcels", GAPS):
            result = self.json("learn", task, "--optima", 0, "--time-limit", 0)
            self.assertEqual((result["status"], result["has_all_optima"]), ("optimal", True), task)

    def test_optima_need_a_proof(self):
        refusal = self.surmise("learn", ROTA, "--optima", 2, "--first", code=2)[1]
        self.assertIn("--optima needs a proof", refusal)


if __name__ == "__main__":
    unittest.main()
