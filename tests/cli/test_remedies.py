"""Tasks without a solution. Each test follows the words of a hint, and must get the score that it states."""

import json
import re

from harness import GAPS, PATIENCE, ProgramTest, competition_task, endless_search

PLAIN = ("--set", "maxinventpred=0")
FASTLAS = ("--format", "fastlas")
# The trials get a share of the time limit, and these end long before theirs is used up.
PATIENT = ("--time-limit", PATIENCE)
FORMATS = ("competition", "ilasp", "fastlas", "popper", "xhail")


def written(form, facts, size, bodies, positives, variables=1, extra=""):
    """The files and flags of a task about p/1 over 1..size. `bodies` maps names to arities."""
    negatives = [n for n in range(1, size + 1) if n not in positives]
    facts = " ".join(f"n({n})." for n in range(1, size + 1)) + "\n" + facts + "\n"

    def atoms(slot):
        return [f"{name}({','.join([slot] * arity)})" for name, arity in bodies.items()]

    if form == "competition":
        text = competition_task(facts, ", ".join(atoms("n")), positives)
        return {"t.task": text + extra}, ["t.task", *PLAIN, "--set", f"maxvars={variables}"]
    if form == "popper":
        examples = [f"pos(p({n})).\n" for n in positives] + [f"neg(p({n})).\n" for n in negatives]
        bias = f"head_pred(p,1). max_vars({variables}). {extra}\n"
        bias += "".join(f"body_pred({name},{arity}).\n" for name, arity in bodies.items())
        return {"bk.pl": facts, "exs.pl": "".join(examples), "bias.pl": bias}, ["."]
    if form == "xhail":
        lines = ["#modeh p(+n)."] + [f"#modeb {atom}." for atom in atoms("-n")]
        lines += [f"#example p({n})." for n in positives] + [f"#example not p({n})." for n in negatives]
        return {"t.lp": facts + "\n".join(lines) + "\n" + extra}, ["t.lp", "--set", f"maxvars={variables}"]
    options = ", (positive)" if form == "ilasp" else ""
    lines = [f"#maxv({variables}). #modeh(p(var(n)))."]
    lines += [f"#modeb({atom}{options})." for atom in atoms("var(n)")]
    lines += [f"#pos(e{n}, {{p({n})}}, {{}})." for n in positives]
    lines += [f"#pos(e{n}, {{}}, {{p({n})}})." for n in negatives]
    return {"t.las": facts + "\n".join(lines) + "\n" + extra}, ["t.las", *(() if options else FASTLAS)]


def unary(**extensions):
    return " ".join(f"{name}({n})." for name, numbers in extensions.items() for n in numbers)


def edges(*pairs):
    return " ".join(f"e({first},{second})." for first, second in pairs)


# p(X) :- e(X,Y), f(Y,Z). No rule with two variables, or with one literal, does the same.
TWO_STEPS = (
    " ".join(f"e({n},{n + 4}). f({n + 4},{n + 8})." for n in (1, 2, 3)) + " e(4,8). e(9,4).",
    12, {"e": 2, "f": 2}, [1, 2, 3],
)


class Hints(ProgramTest):
    def diagnose(self, files, flags):
        for name, text in files.items():
            self.write(name, text)
        return self.json("learn", *flags, *PATIENT, code=1)["diagnosis"]

    def follow(self, hint, files, flags):
        """Does what the hint says, and returns the result."""
        files, flags = dict(files), list(flags)
        last = list(files)[-1]
        for flag in re.findall(r"--noisy|--[a-z-]+ \S+", hint):
            name, *value = flag.split()
            if name != "--set" and name in flags:
                del flags[flags.index(name):flags.index(name) + 2]
            flags += [name, *value]
        for text, section in re.findall(r"`(.+?)` (?:under (#\w+)|in the task|in bias\.pl)", hint):
            if text.startswith("max_vars"):
                files[last] = re.sub(r"max_vars\(\d+\)\.", "", files[last])
            files[last] += f"\n{section}\n{text}\n"
        if dropped := re.search(r"without the example (.+) there is", hint):
            name = re.escape(dropped[1])
            pattern = rf"#pos\({name},.*|(pos|neg)\({name}\)\.|#example {name}\."
            pattern += rf"|#Example\({name}\)\n#trace\n.*\n#valid_moves\n.*"
            files = {file: re.sub(pattern, "", text) for file, text in files.items()}
        for name, text in files.items():
            self.write(name, text)
        return self.json("learn", *flags, *PATIENT)

    def check(self, files, flags, words, score=None):
        """The first hint has these words, and every hint that states a score gives it."""
        diagnosis = self.diagnose(files, flags)
        self.assertIn(words, diagnosis["hints"][0], diagnosis)
        if score is not None:
            self.assertEqual(diagnosis["remedies"][0]["score"], score)
        for hint in diagnosis["hints"]:
            stated, or_less = re.search(r"a solution of score (\d+)( or less)?$", hint).groups()
            result = self.follow(hint, files, flags)
            self.assertEqual(result["status"], "optimal", hint)
            (self.assertLessEqual if or_less else self.assertEqual)(result["score"], int(stated), hint)
        return diagnosis

    def in_each(self, words, *task, flags=(), **options):
        """`words` maps each format to what its hint must say."""
        for form, expected in words.items():
            with self.subTest(form):
                files, own = written(form, *task, **options)
                self.check(files, [*own, *flags], expected)


class Remedies(Hints):
    def test_a_longer_body(self):
        facts = unary(a=[1, 2, 3, 4], b=[1, 2, 3, 5], c=[1, 2, 4, 5])
        task = (facts, 5, {"a": 1, "b": 1, "c": 1}, [1, 2])
        for too_short in (1, 2):
            self.in_each(dict.fromkeys(FORMATS, "with --max-body 3 "), *task, flags=("--max-body", too_short))

    def test_more_variables(self):
        words = dict.fromkeys(("competition", "xhail"), "--set maxvars=3")
        words |= dict.fromkeys(("ilasp", "fastlas"), "`#maxv(3).` in the task")
        words["popper"] = "`max_vars(3).` in bias.pl"
        self.in_each(words, *TWO_STEPS, variables=2, flags=("--max-body", 2))

    def test_a_longer_body_with_more_variables(self):
        words = dict.fromkeys(FORMATS, "with --max-body 2 and ")
        self.in_each(words, *TWO_STEPS, variables=2, flags=("--max-body", 1))

    def test_recursion(self):
        chains = [(n, n + 1) for n in range(1, 16) if n != 8]
        words = dict.fromkeys(("ilasp", "fastlas"), "`#modeb(p(var(n))).` in the task")
        words |= {"popper": "`enable_recursion.` in bias.pl", "xhail": "`#modeb p(+n).` in the task"}
        words["competition"] = "`p(n)` under #relevant_predicates"
        self.in_each(words, edges(*chains) + unary(a=[8]), 16, {"e": 2, "a": 1}, range(1, 9), variables=2)

    def test_negation_names_only_the_mode_that_is_needed(self):
        task = (unary(a=[1, 2, 3, 4], b=[3, 4, 5], c=[1, 3]), 6, {"a": 1, "b": 1, "c": 1}, [1, 2])
        words = dict.fromkeys(("ilasp", "fastlas"), "`#modeb(not b(var(n))).` in the task")
        self.in_each({**words, "xhail": "`#modeb not b(-n).` in the task"}, *task)
        self.in_each({"competition": "--set maxusenpred=1"}, *task, flags=("--set", "maxusenpred=0"))

    def test_constants(self):
        words = dict.fromkeys(("ilasp", "fastlas"), "`#modeb(e(var(n),const(n))).` in the task")
        words["xhail"] = "`#modeb e(-n,$n).` in the task"
        self.in_each(words, edges((1, 5), (2, 5), (3, 6), (4, 6)), 6, {"e": 2}, [1, 2], variables=2)

    def test_constants_of_a_type_that_is_only_a_label(self):
        text = "has(a,red). has(b,red). has(c,blue). has(d,blue). #modeh(p(var(t)))."
        text += "#modeb(has(var(t),var(hue)), (positive)). #pos({p(a), p(b)}, {p(c), p(d)})."
        words = "`#modeb(has(var(t),const(hue))). #constant(hue, red).`"
        diagnosis = self.check({"t.las": text}, ["t.las"], words, 2)
        self.assertEqual(diagnosis["remedies"][0]["kind"], "constants")

    def test_a_predicate_that_the_bias_leaves_out(self):
        words = dict.fromkeys(("ilasp", "fastlas"), "`#modeb(b(var(n))).` in the task")
        words |= {"popper": "`body_pred(b,1).` in bias.pl", "xhail": "`#modeb b(+n).` in the task"}
        words["competition"] = "`b(n)` under #relevant_predicates"
        self.in_each(words, unary(a=[1, 2, 3, 4], b=[1, 2], c=[1, 3]), 4, {"a": 1}, [1, 2])

    def test_a_type_that_gives_no_guard_may_be_what_the_bias_leaves_out(self):
        text = "t(1..3). q(3). #modeh(p(var(t))). #modeb(q(var(t))). #pos({p(1), p(2)}, {p(3)})."
        self.check({"t.las": text}, ["t.las", "--format", "ilasp"], "`#modeb(t(var(t))).` in the task", 3)

    def test_the_other_dialect(self):
        text = "gate(east; west). #modeh(shut(var(gate))). #modeb(storm)."
        text += "#pos({shut(east), shut(west)}, {}, {storm.}). #pos({}, {shut(east)}, {})."
        self.check({"t.las": text}, ["t.las"], "with --format fastlas ", 2)
        text = "t(1). #modeh(p(var(t))). #modeb(q). #modeb(t(var(t)))."
        text += "#pos({p(1)}, {}). #pos({}, {p(1)}, {q.})."
        hints = self.check({"t.las": text}, ["t.las", *FASTLAS], "a solution of score")["hints"]
        self.assertIn("try the other dialect: with --format ilasp there is a solution of score 3", hints)

    def test_an_invented_predicate(self):
        facts = edges((1, 5), (2, 6), (3, 7), (4, 8), (3, 5), (4, 6)) + unary(a=[7, 8])
        files, flags = written("competition", facts, 8, {"e": 2, "a": 1}, [1, 2, 5, 6, 7, 8], variables=2)
        flags += ["--set", "inv_minarity=1", "--set", "inv_maxarity=1", "--max-body", 2]
        self.check(files, flags, "--set maxinventpred=1")

    def test_a_higher_cost(self):
        text = "2 ~ a. 3 ~ b. #max_penalty(4). #pos({a, b}, {})."
        self.check({"t.las": text}, ["t.las"], "`#max_penalty(5).` in the task", 5)

    def test_one_dropped_example(self):
        task = (unary(a=range(1, 7)), 12, {"a": 1}, [1, 2, 4, 5, 6])
        words = dict.fromkeys(("ilasp", "fastlas"), "without the example e3 ")
        words |= {"popper": "without the example p(3) ", "xhail": "without the example not p(3) "}
        for form, expected in words.items():
            with self.subTest(form):
                self.check(*written(form, *task, extra="body_pred(n,1)." * (form == "popper")), expected, 2)

    def test_one_dropped_example_of_a_competition_task(self):
        text = "#background\nn(1..4).\n#target_predicate\np(n)\n#relevant_predicates\na(n)\n"
        for name, trace, moves in (("x", 1, 1), ("y", 2, 3), ("z", 3, 3)):
            text += f"#Example({name})\n#trace\na({trace}).\n#valid_moves\np({moves}).\n"
        self.check({"t.task": text}, ["t.task", *PLAIN], "without the example y ", 1)

    def test_a_few_wrong_labels(self):
        positives = [n for n in range(1, 31) if n not in (3, 7)]
        self.in_each(dict.fromkeys(FORMATS, "with --noisy "), unary(a=range(1, 31)), 40, {"a": 1}, positives)

    def test_the_joint_strategy(self):
        text = "#modeh(a). #modeh(b). #pos({a}, {}). #pos({b}, {})."
        self.write("t.las", text)
        result = self.json("learn", "t.las", "--strategy", "single-example", *PATIENT, code=3)
        (hint,) = result["diagnosis"]["hints"]
        self.assertIn("with --strategy joint there is a solution of score 2", hint)
        self.assertEqual(self.follow(hint, {"t.las": text}, ["t.las"])["score"], 2)

    def test_a_task_from_a_pipe_or_with_included_files(self):
        text = "a. b. #modeh(p). #modeb(a). #modeb(b). #pos({p}, {}, {c.}). #pos({}, {p})."
        _, errors = self.surmise("learn", "/dev/stdin", *PATIENT, given=text, code=1)
        self.assertIn("`#modeb(c).`", errors)
        files = {"part.las": text, "t.las": '#include "part.las". #maxv(1).'}
        self.check(files, ["t.las"], "`#modeb(c).`", 2)


class NoAdvice(Hints):
    def test_what_fails_is_named_but_not_advised(self):
        self.write("t.las", "q(1). #modeh(p(var(t))). #modeb(q(var(t))). #pos({p(1)}, {p(1)}).")
        output, errors = self.surmise("learn", "t.las", "--json", *PATIENT, code=1)
        diagnosis = json.loads(output)["diagnosis"]
        self.assertEqual(diagnosis["hints"], [])
        self.assertEqual({remedy["outcome"] for remedy in diagnosis["remedies"]}, {"fails"})
        self.assertIn("Tried in vain: a longer body; more variables;", errors)

    def test_listed_rules_hear_nothing_of_modes(self):
        diagnosis = self.diagnose({"t.las": "wind. 1 ~ row. #pos({sail}, {})."}, ["t.las"])
        self.assertEqual(diagnosis["hints"], [])
        self.assertEqual([remedy["kind"] for remedy in diagnosis["remedies"]], ["noise"])

    def test_a_bias_without_body_predicates(self):
        files = {"bk.pl": "", "exs.pl": "pos(twin(a,b)).", "bias.pl": "head_pred(twin,2)."}
        (hint,) = self.diagnose(files, ["."])["hints"]
        self.assertIn("no predicate for a rule's body; if a rule needs one, declare it with body_pred", hint)

    def test_nothing_is_tried_after_a_limit(self):
        task = self.write("t.task", endless_search())
        diagnosis = self.json("learn", task, "--time-limit", 1, code=3)["diagnosis"]
        self.assertEqual(diagnosis["remedies"], [])
        self.assertEqual(diagnosis["hints"], ["the time limit was reached; raise it with --time-limit"])

    def test_nothing_is_tried_for_a_task_with_a_solution(self):
        self.assertNotIn("remedies", self.json("learn", GAPS, "--stats")["statistics"]["phases"])


class Limits(Hints):
    def test_a_limit_in_a_trial_leaves_the_result_alone(self):
        """The grounding is endless only once a rule may use n/1, which the bias leaves out."""
        text = "n(0). m(0). n(X+1) :- p(X). #modeh(p(var(t))). #modeb(m(var(t))). #pos({p(0)}, {p(0)})."
        output, errors = self.surmise(
            "learn", self.write("t.las", text), "--json", "--memory-limit", 50, *PATIENT, code=1
        )
        result = json.loads(output)
        self.assertEqual((result["status"], result["limit"]), ("unsatisfiable", None))
        outcomes = {remedy["kind"]: remedy["outcome"] for remedy in result["diagnosis"]["remedies"]}
        self.assertEqual(outcomes["left_out_predicates"], "undecided")
        self.assertIn("the bias leaves out n/1; if a rule needs one", result["diagnosis"]["hints"][0])
        self.assertNotIn("never end", errors)


class EndlessGrounding(ProgramTest):
    def test_the_rule_and_the_predicate_are_named(self):
        bounded = "n(0). m(0). m(X+1) :- m(X), X < 9."
        for rule, rest in (
            ("n(s(X)) :- n(X).", "#modeh(h)."),
            ("n(Y) :- n(X), Y = X+1.", "#modeh(h)."),
            ("n(X+1) :- p(X).", "#modeh(h). #modeh(p(var(t))). #modeb(n(var(t))). #pos({p(0)}, {})."),
            ("n(X+1) :- p(X).", "#modeh(p(var(n))). #modeb(not h). #pos({p(0)}, {}). h."),
        ):
            for limit in (("--time-limit", 1), ("--memory-limit", 30, *PATIENT)):
                with self.subTest(rule=rule, rest=rest, limit=limit):
                    self.write("t.las", f"{bounded}\n{rule}\n{rest} #pos({{h}}, {{}}).")
                    output, errors = self.surmise("learn", "t.las", "--json", *limit, code=3)
                    diagnosis = json.loads(output)["diagnosis"]
                    self.assertEqual(diagnosis["endless_rule"]["line"], 2)
                    self.assertRegex(errors, r"t.las:2:\d+: warning: .* keeps making new atoms of n/1\n")
                    (hint,) = diagnosis["hints"]
                    self.assertIn("the rule at t.las:2", hint)

    def test_while_reading_and_in_other_commands(self):
        text = "n(0). n(X+1) :- n(X).\n"
        task = self.write("t.las", text + "#modeh(p(const(n))). #pos({p(0)}, {}).")
        for command in (("learn", task), ("rules", task, "--cost-limit", 3)):
            _, errors = self.surmise(*command, "--memory-limit", 30, *PATIENT, code=3)
            self.assertIn("keeps making new atoms of n/1", errors)

    def test_a_large_grounding_that_makes_no_terms_is_not_blamed(self):
        text = "n(1..30000). e(X,X+1) :- n(X). r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). h :- r(X,X), g."
        task = self.write("t.las", text + "#modeh(g). #pos({h}, {}).")
        diagnosis = self.json("learn", task, "--memory-limit", 30, *PATIENT, code=3)["diagnosis"]
        self.assertIsNone(diagnosis["endless_rule"])
        self.assertIn("raise it with --memory-limit", diagnosis["hints"][0])
