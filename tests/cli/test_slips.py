"""One slip at a time in a sound task of each format: each must get a message at its place."""

import re

from harness import GAPS, PATIENCE, ROOT, ProgramTest

ILASP = """\
town(bern; basel; chur; davos).
lake(bern). lake(basel). high(davos).
mayor(bern, alice). mayor(basel, bruno). mayor(chur, carla).
young(alice). young(carla).
road(bern, basel). road(basel, bern).
longer(X, Y) :- town(X), town(Y), X < Y.
damp(X) :- lake(X).
#constant(season, summer).
#modeh(nice(var(town))).
#modeb(1, damp(var(town)), (positive)).
#modeb(1, mayor(var(town), var(person)), (positive)).
#modeb(1, young(var(person)), (positive)).
#modeb(1, road(var(town), var(town)), (positive, symmetric)).
#modeb(1, now(const(season)), (positive)).
#maxv(2).
#pos(one, {nice(bern), nice(basel)}, {nice(chur)}, { now(summer). }).
#neg(two, {nice(davos)}, {}, { now(summer). young(bruno). }).
"""
FASTLAS = (ROOT / "data" / "lamps.las").read_text()
XHAIL = """\
bird(X) :- penguin(X).
bird(robin; swift; crane).
penguin(emperor).
place(coast; forest).
lives(robin, forest). lives(emperor, coast).
#modeh flies(+bird).
#modeb not penguin(+bird).
#modeb lives(+bird, -place).
#example flies(robin).
#example flies(swift).
#example not flies(emperor).
"""
POPPER = {
    "bk.pl": "owns(alice,rover).\nowns(bruno,felix).\nowns(carla,tiger).\ndog(rover).\n"
    "cat(felix).\ncat(tiger).\nbarks(X) :- dog(X).\nadult(alice).\nadult(bruno).\n",
    "exs.pl": "pos(walks(alice)).\nneg(walks(bruno)).\nneg(walks(carla)).\n",
    "bias.pl": "max_vars(3).\nhead_pred(walks,1).\nbody_pred(owns,2).\nbody_pred(barks,1).\n"
    "body_pred(cat,1).\ntype(walks,(person,)).\ntype(owns,(person,animal)).\n"
    "type(barks,(animal,)).\ntype(cat,(animal,)).\n",
}
DIAGNOSTIC = re.compile(r"^(?:\./)?(\S+?):(\d+):\d+: (?:warning|error): (.*)", re.M)


class SlipTest(ProgramTest):
    def errors(self, files, *options):
        for name, text in files.items():
            self.write(name, text)
        task = "." if "bias.pl" in files else next(iter(files))
        process = self.start("learn", task, "--first", *options)
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertTrue("% status: " in output or "error: " in errors, errors)
        self.assertNotIn("__surmise", output + errors)
        return errors

    def check(self, files, slips, *options):
        """Each slip is (old, new, message). The message must point at the line that was changed."""
        self.assertNotRegex(self.errors(files, *options), "warning|error")
        for old, new, message in slips:
            with self.subTest(new):
                name = next(name for name, text in files.items() if old in text)
                line = files[name].partition(old)[0].count("\n") + 1
                errors = self.errors({**files, name: files[name].replace(old, new, 1)}, *options)
                here = [text for *place, text in DIAGNOSTIC.findall(errors) if place == [name, str(line)]]
                self.assertIn(message, "\n".join(here), errors)


class Formats(SlipTest):
    def test_competition(self):
        slips = (
            ("agent_at((2,1),1).", "agnt_at((2,1),1).", "nothing reads agnt_at/2"),
            ("agent_at((2,1),1).", "at((2,1),1).", "nothing reads at/2, so it has no effect"),
            ("agent_at((2,1),1).", "agent_at(2,1,1).", "the arity differs from that of agent_at/2"),
            ("agent_at((1,1),2).", "agent_ta((1,1),2).", "did you mean 'agent_at'?"),
            ("agent_at((2,1),1).", "agent_at((2,11),1).", "(2,11) in agent_at((2,11),1) is not of the type"),
            ("agent_at((2,1),3).", "agent_at(3,(2,1)).", "3 in agent_at(3,(2,1)) is not of the type 'cell'"),
            ("agent_at(cell, time)", "agent_at(time, cell)", "did you mean agent_at(cell,time)?"),
            ("valid_move(cell, time)", "valid_move(time, cell)", "did you mean valid_move(cell,time)?"),
            ("gap(cell)", "gap(time)", "the type 'time' to an argument that has no value of it"),
            ("gap((2,2)).", "gpa((2,2)).", "did you mean 'gap'?"),
            ("gap((2,2)).", "gap(2,2).", "the arity differs from that of gap/1"),
            ("cell((X+D,Y))", "cel((X+D,Y))", "this rule reads cel/1, which nothing defines; did you mean"),
            ("#valid_moves", "valid_moves", "did you mean '#valid_moves'?"),
        )
        self.check({"t.task": GAPS.read_text()}, slips, "--set", "maxinventpred=0", "--set", "maxliterals=3")

    def test_ilasp(self):
        slips = (
            ("{nice(chur)}", "{nise(chur)}", "names nise/1, which nothing defines; did you mean 'nice'?"),
            ("{nice(chur)}", "{nice(chru)}", "is not of the type 'town'; did you mean 'chur'?"),
            ("{nice(chur)}", "{nice(shur)}", "so nice(shur) can never hold; did you mean 'chur'?"),
            ("{nice(chur)}", "{nice(Chur)}", "every value in the place of Chur; a word that starts with a"),
            ("{nice(chur)}", "{nice(st-moritz)}", 'put it in quotes: "st-moritz"'),
            ("{nice(chur)}", '{nice("chur")}', "did you mean 'chur'?"),
            ("{nice(davos)}", "{nice(davos, 1)}", "the arity differs from that of nice/1"),
            ("{nice(bern),", "{nice(Bern),", 'for a name write bern or "Bern"'),
            ("lake(bern).", "lake(Bern).", 'for a name write bern or "Bern"'),
            ("lake(basel).", "lake(basle).", "did you mean 'basel'?"),
            (":- lake(X)", ":- laek(X)", "this rule reads laek/1"),
            ("young(bruno).", "yuong(bruno).", "nothing reads yuong/1, so it has no effect; did you mean"),
            ("var(town), var(person)", "var(person), var(town)", "did you mean mayor(town,person)?"),
            ("young(var(person))", "young(var(preson))", "did you mean 'person'?"),
            ("damp(var(town))", "damp(town)", "a variable of that type is written var(town)"),
            ("damp(var(town))", "damp(vra(town))", "did you mean 'var'?"),
            ("#constant(season", "#constant(seasn", "no mode has the type 'seasn'; did you mean 'season'?"),
            ("#maxv(2)", "maxv(2)", "did you mean '#maxv'?"),
            ("#maxv(2)", "pos(nice(bern))", "'#pos({ATOM}, {}).'"),
            ("#maxv(2).", "#maxv(3). #maxv(2).", "this replaces the earlier #maxv(3)"),
            ("#maxv(2).", "#max_penalty(9). #max_penalty(8).", "this replaces the earlier #max_penalty(9)"),
            ("#neg(", "neg(", "did you mean '#neg'?"),
            ("#modeb(1, road(", "#modeb(1, longer(", "longer(basel,bern) holds and longer(bern,basel) does"),
            ("road(var(town), var(town))", "var(town) < var(town)", "the order of its two values matters"),
        )
        self.check({"t.las": ILASP}, slips)

    def test_a_command_says_what_it_passes_over(self):
        self.assertIn("'--json' has no effect", self.surmise("settings", "--json")[1])
        self.assertIn("no tests to answer", self.surmise("run", self.write("t.las", FASTLAS))[1])
        self.assertNotIn("warning", self.surmise("run", GAPS)[1])

    def test_fastlas(self):
        slips = (
            ("{lit(_)}", "{lti(_)}", "this example names lti/1, which nothing defines; did you mean 'lit'?"),
            ("{lit(_)}", "{lit(_, _)}", "the arity differs from that of lit/1"),
            ("{lit(porch)}, { on", "{lit(garage)}, { on", "only the examples mention garage"),
            ("{lit(porch)}, { on", "{lit}, { on", "the arity differs from that of lit/1"),
            ("broken(desk). }", "borken(desk). }", "did you mean 'broken'?"),
            ("broken(desk). }", "broken(disk). }", "disk in broken(disk) is not of the type 'lamp'; did you"),
            ("{ on(left). }", "{ on(Left). }", 'for a name write left or "Left"'),
            ("{ on(left). }", "{ on(top-left). }", "top-left is read as a subtraction"),
            ("wired(desk, left).", "wired(desk).", "the arity differs from that of wired/2"),
            ("var(lamp), var(switch)", "var(switch), var(lamp)", "did you mean wired(lamp,switch)?"),
            ("#modeb(on(var(switch)))", "#modeb(on(switch))", "is written var(switch)"),
            ("#modeb(broken(var(lamp)))", "modeb(broken(var(lamp)))", "did you mean '#modeb'?"),
            ("#modeb(not broken(", "modeb(not broken(", "did you mean '#modeb'?"),
        )
        self.check({"t.las": FASTLAS}, slips)

    def test_costs_constants_and_listed_rules(self):
        slips = (
            ("penalty(1, head)", "pnealty(1, head)", "nothing reads pnealty/2 in the #bias"),
            ("penalty(1, head)", "penalty(1)", "did you mean penalty/2?"),
            ("(role, admin)", "(role, amdin)", "nothing else mentions amdin; did you mean 'admin'?"),
        )
        self.check({"t.las": (ROOT / "data" / "access.las").read_text()}, slips)
        slips = (("2 ~ tails :-", "2 ~ tials :-", "nothing reads tials/0"),)
        self.check({"t.las": (ROOT / "data" / "coin.las").read_text()}, slips)

    def test_popper(self):
        slips = (
            ("neg(walks(bruno))", "neg(wlaks(bruno))", "did you mean 'walks'?"),
            ("neg(walks(bruno))", "neg(walks(bruno,felix))", "the arity differs from that of walks/1"),
            ("neg(walks(bruno))", "neg(walks(brnuo))", "did you mean 'bruno'?"),
            ("neg(walks(bruno))", "neg(walks(Bruno))", "for a name write bruno"),
            ("pos(walks(alice))", "neg(walks(alice))", "there is no positive example"),
            ("cat(tiger).", "cta(tiger).", "nothing reads cta/1, so it has no effect; did you mean 'cat'?"),
            ("cat(tiger).", "cat(tigre).", "nothing else mentions tigre"),
            (":- dog(X)", ":- dgo(X)", "this rule reads dgo/1"),
            ("adult(bruno).", "max_body(2).", "it counts only in the bias.pl"),
            ("adult(bruno).", "neg(walks(felix)).", "stands in exs.pl"),
            ("max_vars(3).", "max_var(3).", "declares nothing, so it has no effect; did you mean 'max_vars'"),
            ("max_vars(3).", "enable_recusion.", "did you mean 'enable_recursion'?"),
            ("max_vars(3).", "recursion.", "did you mean 'enable_recursion'?"),
            ("max_vars(3).", "enable_pi(true).", "write 'enable_pi.'"),
            ("body_pred(cat,1)", "body_pred(cat)", "write 'body_pred(NAME,ARITY).'"),
            ("body_pred(cat,1)", "bodypred(cat,1)", "did you mean 'body_pred'?"),
            ("type(cat,", "type(cats,", "no head_pred or body_pred declares cats; did you mean 'cat'?"),
            ("type(cat,(animal,", "type(cat,(aminal,", "did you mean 'animal'?"),
        )
        self.check(POPPER, slips)

    def test_swapped_types_in_popper(self):
        bias = POPPER["bias.pl"].replace("(person,animal)", "(animal,person)")
        self.assertIn("did you mean owns(person,animal)?", self.errors({**POPPER, "bias.pl": bias}))

    def test_xhail(self):
        slips = (
            ("not flies(emperor)", "not fleis(emperor)", "did you mean 'flies'?"),
            ("not flies(emperor)", "not flies(emporer)", "only the examples mention emporer"),
            ("not flies(emperor)", "not flies(emperor, coast)", "the arity differs from that of flies/1"),
            ("not flies(emperor)", "not flies(Emperor)", 'for a name write emperor or "Emperor"'),
            ("not flies(emperor)", "not flies(king-penguin)", "king-penguin is read as a subtraction"),
            ("#example flies(swift)", "example flies(swift)", "did you mean '#example'?"),
            ("#example flies(swift)", "example(flies(swift))", "'#example ATOM.'"),
            ("#modeb lives(", "modeb lives(", "did you mean '#modeb'?"),
            ("not penguin(+bird)", "not penguin(bird)", "or +bird for XHAIL"),
            ("lives(+bird, -place)", "lives(+place, -bird)", "did you mean lives(bird,place)?"),
            ("bird(robin;", "brid(robin;", "nothing reads brid/1"),
            (":- penguin(X)", ":- pengiun(X)", "did you mean 'penguin'?"),
            ("lives(robin, forest)", "lives(robin, forrest)", "did you mean 'forest'?"),
        )
        self.check({"t.lp": XHAIL}, slips)


class Kinds(SlipTest):
    def test_a_task_without_examples(self):
        for name, text in (("t.las", ILASP.partition("#pos")[0]), ("t.task", "#target_predicate\np\n")):
            self.assertIn("warning: there is no example", self.errors({name: text}))
        self.assertIn("warning: there is no example", self.errors({**POPPER, "exs.pl": ""}))

    def test_an_option_without_effect(self):
        for files, options, message in (
            ({"t.las": ILASP}, ("--set", "cost_vars=9"), "cost_vars has no effect on a task of this format"),
            ({"t.las": ILASP}, ("--set", "maxvars=4"), "write '#maxv(N).'"),
            ({"t.las": ILASP}, ("--preset", "less-negation"), "the preset less-negation has no effect"),
            ({"t.las": FASTLAS}, ("--no-constraints",), "--no-constraints has no effect"),
            ({"t.lp": XHAIL}, ("--set", "maxliterals=2"), "use --max-body"),
            (POPPER, ("--set", "maxvars=4"), "write 'max_vars(N).' in bias.pl"),
        ):
            with self.subTest(options):
                self.assertIn(message, self.errors(files, *options))
        self.assertNotIn("warning", self.errors({"t.lp": XHAIL}, "--set", "maxvars=3"))
        self.assertNotIn("warning", self.errors({"t.las": ILASP}, "--no-constraints"))

    def test_a_backslash_in_an_include(self):
        for path in (r"parts\town.lp", r"parts\\town.lp", r"parts\new.lp"):
            text = f'#include "{path}".\n'
            self.assertIn("write / between folders", self.errors({"t.las": ILASP + text}))
            errors = self.surmise("solve", self.write("p.lp", text), code=2)[1]
            self.assertIn("write / between folders", errors)

    def test_an_exclusion_with_variables_is_shown_as_it_is_written(self):
        task = "q(1). p(X) :- q(X). #modeh(r). #pos(one, {}, {p(_)}). #pos(two, {}, {q(f(_))})."
        self.assertIn("extra p(_)", self.errors({"t.las": task}, "--report", "report.html"))
        self.assertNotIn("__surmise", (self.folder / "report.html").read_text())
        for example, reason in (("one", "extra: p(1) holds"), ("two", "no atom fits q(f(_))")):
            arguments = ("t.las", "--hypothesis", self.write("h.lp", ""), "--example", example)
            output = self.surmise("explain", *arguments)[0]
            self.assertIn(reason, output)
            self.assertNotIn("__surmise", output)

    def test_what_only_looks_like_a_slip(self):
        for addition in (
            "young2(bruno). young_a(bruno).",
            "male(bruno). #modeb(male(var(person))). female(alice).",
            "#const late = 3. hour(late-1).",
            "pos(1..3). pos(4).",
            "young(X, Y) :- mayor(X, Y).",
            "road(born, born). young(born). now(born).",
            "#pos({}, {mayor(davos, X), road(Town, Town)}, {}).",
            "friend(anna, ann). friend(mark, mary). friend(ann, mary).",
            "#modeb(var(town) != var(town), (symmetric)).",
            "{ link(bern, basel) }. link(basel, bern). #modeb(link(var(town), var(town)), (symmetric)).",
        ):
            with self.subTest(addition):
                errors = self.errors({"t.las": ILASP + addition})
                self.assertNotRegex(errors, "warning|error")
