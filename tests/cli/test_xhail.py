"""What XHAIL's files mean: overlapping types, as many variables as needed, head counts, and the examples."""

from harness import ProgramTest

BOATS = "boat(b1; b2). thing(b1; b2; anvil). light(b1).\n"
CHAIN = """\
stop(1..6). hop(1,2). hop(2,3). hop(3,4). hop(4,5). hop(5,6).
#modeh far(+stop). #example far(1). #example not far(2).
"""
PLANTS = """\
plant(fern; aloe; moss; ivy). dry(fern; aloe; moss). small(fern; moss). old(fern).
#modeb dry(+plant). #modeb small(+plant) =2. #modeb old(+plant) =3.
#example wilts(fern).
"""


class XhailTest(ProgramTest):
    def learn(self, text, *flags, code=0):
        return self.json("learn", self.write("task.lp", text), *flags, code=code)

    def rules(self, text, *flags):
        """Also checks that each rule is priced as it was learned."""
        result = self.learn(text, *flags)
        self.assertEqual(result["status"], "optimal")
        for rule in result["hypothesis"]:
            priced = self.json("rules", "task.lp", "--explain", rule["rule"], *flags)
            self.assertEqual(priced["cost"], rule["cost"])
        return [rule["rule"] for rule in result["hypothesis"]]


class Types(XhailTest):
    def test_a_variable_fills_a_slot_of_a_wider_type(self):
        task = BOATS + "#modeh floats(+boat). #modeb light(+thing).\n"
        task += "#example floats(b1). #example not floats(b2)."
        self.assertEqual(self.rules(task), ["floats(A) :- boat(A), thing(A), light(A)."])

    def test_the_guard_of_a_narrower_type_counts_under_negation(self):
        task = BOATS + "#modeh sinks(+thing). #modeb not light(+boat).\n"
        task += "#example sinks(b2). #example not sinks(b1). #example not sinks(anvil)."
        self.assertEqual(self.rules(task), ["sinks(A) :- thing(A), boat(A), not light(A)."])

    def test_a_guard_is_never_had_without_its_slot(self):
        task = BOATS + "#modeh sails(+thing). #modeb light(+boat). #modeb not light(+boat).\n"
        task += "#example sails(b1). #example sails(b2). #example not sails(anvil)."
        self.assertEqual(self.learn(task)["score"], 4)

    def test_one_variable_fills_two_slots_of_a_head(self):
        task = "a(1..3). b(2..4). #modeh same(+a, +b).\n"
        task += "#example same(2,2). #example same(3,3). #example not same(2,3)."
        self.assertEqual(self.rules(task), ["same(A,A) :- a(A), b(A)."])

    def test_a_learned_predicate_takes_a_variable_of_another_type(self):
        task = BOATS + "#modeh p(+boat). #modeh q(+thing). #modeb light(+boat) =3. #modeb p(+boat).\n"
        task += "#example p(b1). #example q(b1). #example not p(b2). #example not q(b2)."
        self.assertIn("q(A) :- thing(A), boat(A), p(A).", self.rules(task))


class Variables(XhailTest):
    def test_the_limit_rises_until_the_examples_are_covered(self):
        self.assertEqual([rule.count("hop") for rule in self.rules(CHAIN + "#modeb hop(+stop,-stop).")], [5])

    def test_a_limit_that_is_set_stays(self):
        result = self.learn(CHAIN + "#modeb hop(+stop,-stop).", "--set", "maxvars=4", code=1)
        self.assertEqual(result["status"], "unsatisfiable")

    def test_it_stops_where_more_variables_cannot_help(self):
        for rest in ("#modeb hop(+stop,-stop) :4.", "#modeb hop(+stop,-stop). #example far(7)."):
            self.assertEqual(self.learn(CHAIN + rest, code=1)["status"], "unsatisfiable")

    def test_it_stops_where_no_rule_can_tell_two_examples_apart(self):
        task = CHAIN + "#modeb hop(+stop,-stop). hop(6,1)."
        self.assertEqual(self.learn(task, code=1)["status"], "unsatisfiable")


class Counts(XhailTest):
    def test_a_head_count_bounds_the_atoms_derived(self):
        for count, score in (("", 1), (":4", 1), (":3", 2), (":2", 3), (":1", 4), (":2-2", 3), (":4-9", 1)):
            self.assertEqual(self.learn(PLANTS + f"#modeh wilts(+plant) {count}.")["score"], score, count)
        self.assertEqual(self.learn(PLANTS + "#modeh wilts($plant) :3-3.")["score"], 3)
        self.assertEqual(self.learn(PLANTS + "#modeh wilts(+plant) :0.", code=1)["status"], "unsatisfiable")

    def test_it_leaves_out_what_the_background_derives_and_says_so(self):
        task = self.write("task.lp", PLANTS + "wilts(ivy). #modeh wilts(+plant) :3.")
        output, errors = self.surmise("learn", task)
        self.assertIn("% score: 1", output)
        self.assertIn("the background defines this head too", errors)

    def test_each_example_counts_as_one(self):
        task = PLANTS + "#modeh wilts(+plant). #example wilts(fern;moss).\n"
        task += "#example not wilts(moss) =1. #example not wilts(ivy)."
        examples = self.learn(task, "-o", "rules.lp")["examples"]
        self.assertEqual(examples, {"total": 4, "covered": 3, "uncovered": ["not wilts(moss)"]})
        output, _ = self.surmise("explain", "task.lp", "--hypothesis=rules.lp", "--example=not wilts(moss)")
        self.assertIn("dry(moss)", output)
