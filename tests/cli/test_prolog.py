"""Tasks with a Prolog background, with SWI-Prolog and clingo as the judges of the saved programs."""

import shutil
import subprocess

from harness import PATIENCE, ROOT, ProgramTest

PARCELS = ROOT / "data" / "parcels"
JUDGE = """\
wrong(pos(Goal)) :- \\+ holds(Goal).
wrong(neg(Goal)) :- holds(Goal).
holds(Goal) :-
    catch(call_with_inference_limit(Goal, 1000000, Result), error(type_error(_, _), _), fail),
    ( Result == inference_limit_exceeded -> halt(3) ; true ).
main :-
    style_check(-discontiguous), style_check(-singleton),
    load_files(['bk.pl', 'saved.pl'], [encoding(utf8)]),
    read_file_to_terms('exs.pl', Examples, [encoding(utf8)]),
    aggregate_all(count, (member(Example, Examples), wrong(Example)), Count), print(Count).
"""
LISTS = "head([H|_],H). tail([_|T],T). empty([]). cons(H,T,[H|T]). odd(X) :- X mod 2 =:= 1.\n"
LIST_BIAS = """\
enable_recursion. body_pred((head;tail),2). body_pred((empty;odd),1).
type(head,(list,item)). type(tail,(list,list)). type(empty,(list,)). type(odd,(item,)).
direction((head;tail),(in,out)). direction(empty,(out,)). direction(odd,(in,)).
"""


class PrologTest(ProgramTest):
    def task(self, background, examples, bias):
        for name, text in (("bk.pl", background), ("exs.pl", examples), ("bias.pl", bias)):
            self.write(name, text)

    def judge(self, *command):
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)

    def learn(self, score, *options, in_clingo=True, refused=False):
        """Learns the task of the folder, and has the saved program judged. Returns the result.

        `refused` says that SWI-Prolog complains of the background.
        """
        result = self.json("learn", ".", "-o", "saved.pl", *options)
        self.assertEqual((result["status"], result["score"]), ("optimal", score), result["hypothesis"])
        swipl = self.judge("swipl", "-q", "-g", "main", "-t", "halt", self.write("judge.pl", JUDGE))
        self.assertEqual((swipl.stdout, bool(swipl.stderr)), (str(result["penalty"]), refused), swipl.stderr)
        if in_clingo:
            clingo = self.judge("clingo", "--text", "saved.pl")
            self.assertEqual(clingo.returncode, 0, clingo.stderr)
        again = self.json("predict", ".", "--hypothesis", "saved.pl", *options)
        self.assertEqual(again["penalty"], result["penalty"])
        self.assertEqual(again["examples"], result["examples"])
        return result

    def rules(self, result):
        return [rule["rule"] for rule in result["hypothesis"]]


class SavedPrograms(PrologTest):
    def test_the_sample(self):
        shutil.copytree(PARCELS, self.folder, dirs_exist_ok=True)
        self.assertIn(":- table load/2.", self.learn(9)["directives"])

    def test_a_list_is_built(self):
        self.task(
            LISTS,
            "pos(f([1,2],[1])). pos(f([4,5,6,7],[4,5,6])). pos(f([9,8,3],[9,8])). neg(f([1,2],[1,2])). "
            "neg(f([1,2,3],[1])). neg(f([1,2,3],[2])). neg(f([5,6],[])). neg(f([5,6],[6])).",
            LIST_BIAS + "head_pred(f,2). type(f,(list,list)). direction(f,(in,out)).\n"
            "body_pred(cons,3). type(cons,(item,list,list)). direction(cons,(in,in,out)).",
        )
        self.learn(8)

    def test_a_wrong_label(self):
        odd = [[1], [3, 5], [7, 7, 9], [1, 3, 5, 7], [9, 1, 1, 3, 5], [5] * 6, [3] * 7, [1] * 8, [7] * 9]
        examples = [f"pos(f({items})). neg(f({items + [2]})). neg(f({[4] + items}))." for items in odd]
        self.task(
            LISTS,
            "\n".join(examples) + " pos(f([8,8])).",
            LIST_BIAS + "head_pred(f,1). type(f,(list,)). direction(f,(in,)).",
        )
        self.assertEqual(self.learn(8, "--noisy")["examples"]["uncovered"], ["f([8,8])"])

    def test_a_cycle_in_datalog(self):
        self.task(
            "e(a,b). e(b,c). e(c,d). e(d,g). e(g,a). e(x,y).",
            "pos(f(a,b)). pos(f(a,d)). pos(f(b,a)). pos(f(a,a)). pos(f(x,y)). neg(f(a,y)). neg(f(y,x)).",
            "head_pred(f,2). body_pred(f,2). body_pred(e,2). max_vars(3).",
        )
        self.learn(5)

    def test_the_background_keeps_its_clauses_for_the_head(self):
        for test in ("bar(cellar).", "bar(X) :- X == cellar."):
            self.task(
                "f(inn).\n" + test,
                "pos(f(inn)). pos(f(cellar)). neg(f(bank)).",
                "head_pred(f,1). body_pred(bar,1).",
            )
            self.learn(2)

    def test_a_head_hides_the_library(self):
        self.task(
            LISTS,
            "pos(last([1,2,3],1)). neg(last([1,2,3],3)).",
            "head_pred(last,2). body_pred(head,2).",
        )
        self.learn(2)

    def test_negation(self):
        for penguin in ("penguin(c).", "penguin(X) :- X @> b, X @< d."):
            self.task(
                "bird(a). bird(b). bird(c).\n" + penguin,
                "pos(f(a)). pos(f(b)). neg(f(c)). neg(f(d)).",
                "head_pred(f,1). body_pred((bird;penguin),1).",
            )
            self.assertEqual(self.rules(self.learn(3, "--negation")), ["f(A) :- bird(A), not penguin(A)."])

    def test_constants_that_only_prolog_can_read(self):
        self.task(
            "at(1,'Old Mill'). at(2,'Old Mill'). at(3,\"Old Mill\").",
            "pos(f(1,2.5)). pos(f(2,2.5)). neg(f(3,2.5)). neg(f(1,[])).",
            "head_pred(f,2). body_pred(at,2).",
        )
        result = self.learn(2, "--constants", in_clingo=False)
        self.assertEqual(self.rules(result), ["f(A,2.5) :- at(A,'Old Mill')."])

    def test_an_error_fails_its_call_and_no_more(self):
        self.task(
            "temp(a,40). temp(b,36). temp(c,unknown). temp(d,none).\n"
            "fever(P) :- temp(P,T), T > 38.\nrash(P) :- P == c.",
            "pos(f(a)). pos(f(c)). neg(f(b)). neg(f(d)).",
            "head_pred(f,1). body_pred((fever;rash),1). direction((f;fever;rash),(in,)).",
        )
        guards = [line for line in self.learn(4)["directives"].splitlines() if "catch" in line]
        self.assertIn("goal_expansion(fever(V0), catch(fever(V0),error(_,_),fail)).", guards)
        errors = self.surmise("learn", ".")[1]
        self.assertEqual(errors.count("warning:"), 1)
        self.assertIn("bk.pl:2:1: warning: unknown>38 raises type_error", errors)

    def test_an_invented_predicate(self):
        self.task(
            "up(X,Y) :- Y is X + 1.",
            "pos(f(0,9)). pos(f(3,12)). neg(f(0,3)). neg(f(0,8)).",
            "head_pred(f,2). body_pred(up,2). direction((f;up),(in,out)). enable_pi. max_vars(4).",
        )
        self.learn(8)

    def test_a_literal_that_may_loop_comes_after_its_guard(self):
        # The first loops on a negative number, and the second when it is tried again.
        for test, more in (("N \\== 0, N \\== 1", "neg(f(-7))."), ("N \\== 3", "")):
            self.task(
                f"ev(0). ev(N) :- {test}, M is N - 2, ev(M). small(N) :- N >= 0, N < 9.",
                "pos(f(2)). pos(f(4)). neg(f(3)). neg(f(10)). " + more,
                "head_pred(f,1). body_pred((ev;small),1).",
            )
            self.assertEqual(self.rules(self.learn(3)), ["f(A) :- small(A), ev(A)."])

    def test_a_guard_avoids_a_fact_with_a_variable(self):
        self.task(
            "p(a,_). p(b,1). p(c,2). p(d,3). q(1). q(2). ok(b). ok(c). ok(d).",
            "pos(f(b)). pos(f(c)). neg(f(a)). neg(f(d)).",
            "head_pred(f,1). body_pred(p,2). body_pred((q;ok),1). max_vars(2).\n"
            "direction((f;q;ok),(in,)). direction(p,(in,out)).",
        )
        self.learn(4)

    def test_a_recursion_of_the_background_is_tabled(self):
        recursions = (
            "r(X,Y) :- e(X,Z), r(Z,Y).",
            "r(X,Y) :- r(X,Z), e(Z,Y).",
            "r(X,Y) :- r(X,Z), e(Z,Y), Y @> 0.",
        )
        for recursion in recursions:
            for goal in ("g(d).", "g(X) :- X == d."):
                self.task(
                    f"e(a,b). e(b,a). e(c,h). e(h,d). r(X,Y) :- e(X,Y). {recursion} {goal}",
                    "pos(f(c)). pos(f(h)). neg(f(a)). neg(f(d)).",
                    "head_pred(f,1). body_pred(r,2). body_pred(g,1). max_vars(2).",
                )
                result = self.learn(3)
                self.assertIn(":- table r/2.", result["directives"])
                self.assertEqual(result["calls_past_limit"], 0)

    def test_a_recursion_that_cannot_be_tabled_is_judged_as_prolog_runs_it(self):
        self.task(
            "e(a,b). e(b,a). e(c,d). r(X,Y) :- e(X,Y). r(X,Y) :- e(X,Z), r(Z,Y). g(d). ok(c). ok(d).\n"
            "first(X,Y) :- r(X,Y), !, fail.",
            "pos(f(c)). neg(f(a)). neg(f(d)).",
            "head_pred(f,1). body_pred((r;first),2). body_pred((g;ok),1). max_vars(2).\n"
            "direction((f;g;ok),(in,)). direction((r;first),(in,out)).",
        )
        self.assertEqual(self.rules(self.learn(3)), ["f(A) :- ok(A), r(A,B)."])

    def test_an_error_on_a_negative_example_is_caught(self):
        self.task("hot(X) :- X > 38.", "pos(f(40)). neg(f(unknown)).", "head_pred(f,1). body_pred(hot,1).")
        self.assertIn("goal_expansion(hot(", self.learn(2)["directives"])

    def test_what_would_be_misread_is_refused_or_named(self):
        bias = "head_pred(f,1). body_pred(p,1)."
        for background in ("f(X) :- X > 9, !, fail.", "p(1) => true.", ":- assertz(p(1)).", ":- if(a)."):
            self.task(background, "pos(f(1)). neg(f(2)).", bias)
            self.assertIn("not supported", self.surmise("learn", ".", code=2)[1])
        for more, warning in (("{ body_pred(q,1) }.", "several answer"), ("head_pred(true,0).", "builds in")):
            self.task("p(1).", "pos(f(1)). neg(f(2)).", bias + more)
            self.assertIn(warning, self.surmise("learn", ".")[1])

    def test_what_the_bias_cannot_reach_may_hold_anything(self):
        for more in ("q(1) => true.", "q(X), X > 1 => true.", ":- assertz(q(1)).", "user:q(1)."):
            self.task("p(1). " + more, "pos(f(1)). neg(f(2)).", "head_pred(f,1). body_pred(p,1).")
            self.assertIn("not supported", self.surmise("learn", ".")[1])
            self.task("p(1). " + more, "pos(f(1)). neg(f(2)).", "head_pred(f,1). body_pred((p;q),1).")
            self.assertIn("not supported", self.surmise("learn", ".", code=2)[1])

    def test_an_unsupported_function_is_named(self):
        self.task("p(X) :- X < random(5).", "pos(f(1)). neg(f(9)).", "head_pred(f,1). body_pred(p,1).")
        self.assertIn("uses random/1, which is not supported", self.surmise("learn", ".", code=1)[1])

    def test_two_endless_literals_are_saved_in_the_order_that_ends(self):
        loops = "p(1). p(4) :- loop. p(5) :- loop. q(1). q(5). q(6) :- loop.\n"
        loops += "ok(X) :- X < 5. loop :- up(0). up(N) :- M is N + 1, up(M).\n"
        examples = "pos(f(1)). neg(f(2)). neg(f(3)). neg(f(4)). neg(f(5)). neg(f(6))."
        for facts in ("p(2). q(3).", "p(3). q(2)."):
            self.task(loops + facts, examples, "head_pred(f,1). body_pred((p;q;ok),1). max_vars(1).")
            self.assertEqual(self.rules(self.learn(4)), ["f(A) :- ok(A), q(A), p(A)."])

    def test_an_undefined_predicate_is_false_in_datalog(self):
        examples, bias = "pos(f(1)). neg(f(2)).", "head_pred(f,1). body_pred(p,1)."
        for test in ("", ", X < 2"):
            self.task(f"q(1).\np(X) :- q(X), \\+ r(X){test}.", examples, bias)
            errors = self.surmise("learn", ".")[1]
            self.assertRegex(errors, "bk.pl:2:1: warning: this rule reads r/1, .* counts as false")
            self.assertIn(":- dynamic r/1.", self.learn(2)["directives"])
        self.task("p(X) :- X < 2, \\+ r(X).", examples, bias)
        self.assertIn("error: this rule reads r/1", self.surmise("learn", ".", code=2)[1])

    def test_the_background_may_define_what_is_built_in(self):
        for background, body in (
            ("length(a,long).", "length,2"),
            ("length(a,1). r(X) :- length(X,_).", "r,1"),
            ("length(a,1). length(b,0). r(X) :- length(X,N), sum_list([N],1).", "r,1"),
            ("atom(a).", "atom,1"),
            ("atom(a). r(X) :- atom(X).", "r,1"),
            ("call(a,bob).", "call,2"),
            ("is(a,bird). r(X) :- is(X,_), X @> 0.", "r,1"),
        ):
            self.task(background, "pos(f(a)). neg(f(b)).", f"head_pred(f,1). body_pred({body}).")
            self.assertRegex(self.surmise("learn", ".")[1], "bk.pl:1:1: warning: .* is built in")
            self.learn(2, refused=True)

    def test_a_declared_redefinition_needs_no_warning(self):
        background = ":- redefine_system_predicate(length(_,_)). length(a,long)."
        self.task(background, "pos(f(a)). neg(f(b)).", "head_pred(f,1). body_pred(length,2).")
        self.assertNotIn("warning", self.surmise("learn", ".")[1])
        self.learn(2)

    def test_a_head_may_be_built_in(self):
        for background in ("p(a).", "p(X) :- X == a."):
            self.task(background, "pos(ground(a)). neg(ground(b)).", "head_pred(ground,1). body_pred(p,1).")
            self.learn(2)

    def test_a_background_with_arithmetic_may_call_the_head(self):
        self.task(
            "zero(0). n(1). n(2). n(3). n(4). n(5). after(X) :- n(X), Y is X - 2, Y mod 7 >= 0, f(Y).",
            "pos(f(0)). pos(f(4)). neg(f(3)). neg(f(5)).",
            "head_pred(f,1). body_pred((zero;after),1).",
        )
        self.learn(4)

    def test_a_module_that_hides_a_body_predicate(self):
        self.write("hiding.pl", ":- module(hiding,[p/1]). p(a). q(c).")
        self.write("whole.pl", ":- module(whole,[p/1,q/1]). p(a). q(c).")
        for background, place in (
            (":- module(bk,[p/1]). p(a). q(c).", "bk.pl:1:1"),
            (":- use_module(hiding).", "hiding.pl:1:1"),
            ("\n:- use_module(whole,[p/1]).", "bk.pl:2:1"),
            (":- module(bk,[p/1]). :- use_module(whole).", "bk.pl:1:1"),
        ):
            self.task(background, "pos(f(a)). neg(f(b)).", "head_pred(f,1). body_pred((p;q),1).")
            errors = self.surmise("learn", ".")[1]
            self.assertIn(place + ": warning: this directive leaves out q/1", errors)
            self.assertNotIn("out p/1", errors)

    def test_a_loop_through_negation(self):
        bias = "head_pred(f,1). body_pred(w,1). body_pred(m,2). max_vars(2)."
        for negated, loops in (("w(Y)", True), ("f(X)", True), ("m(Y,_)", False)):
            background = f"m(a,b). m(b,a). m(c,d).\nw(X) :- m(X,Y), \\+ {negated}."
            self.task(background, "pos(f(c)). neg(f(d)).", bias)
            errors = self.surmise("learn", ".")[1]
            self.assertEqual("bk.pl:2:1: warning: this rule for w/1 negates" in errors, loops, errors)

    def test_any_thrown_term_is_caught(self):
        examples = "pos(f(a)). pos(f(b)). pos(f(c)). neg(f(d))."
        self.task("p(a). p(b) :- throw(oops). p(c). q(b).", examples, "head_pred(f,1). body_pred((p;q),1).")
        self.learn(4)

    def test_a_score_that_the_check_does_not_confirm(self):
        examples = "pos(f(a)). pos(f(200)). neg(f(4))."
        self.task("f(X) :- X > 100. p(a).", examples, "head_pred(f,1). body_pred(p,1).")
        output, errors = self.surmise("learn", ".", code=3)
        self.assertIn("status: unknown", output)
        self.assertIn("a program of score 2, but Prolog gives other answers", errors)
        self.assertNotIn("joint", output + errors)

    def test_the_single_example_strategy(self):
        background = "n(a,1). n(b,0). p(X) :- n(X,N), N > 0."
        self.task(background, "pos(f(a)). neg(f(b)).", "head_pred(f,1). body_pred(p,1).")
        result = self.json("learn", ".", "--strategy", "single-example")
        self.assertEqual(self.rules(result), ["f(A) :- p(A)."])

    def test_a_consulted_file(self):
        self.write("more.pl", ":- [bk].\nsoft(X) :- X < 3.")
        self.task(":- ensure_loaded(more).", "pos(f(1)). neg(f(5)).", "head_pred(f,1). body_pred(soft,1).")
        self.learn(2)


class Commands(PrologTest):
    def test_a_malformed_declaration_is_skipped_unless_it_would_take_an_example_along(self):
        bias, examples = "head_pred(p,1). body_pred(q,1).", "pos(p(a)).\nneg(p(b)).\n"
        self.task("q(a).", ":- discontiguous pos/1 neg/1.\n" + examples, bias)
        output, errors = self.surmise("learn", ".")
        self.assertIn("examples: 2 of 2 covered", output)
        self.assertRegex(errors, "exs.pl:1:24: warning: .* this declaration is skipped")
        self.task("q(a).", ":- discontiguous pos/1 neg/1\n" + examples, bias)
        self.assertIn("exs.pl:1:24: error", self.surmise("learn", ".", code=2)[1])
        self.task("q(a).", "pos(p(c))\n:- discontiguous pos/1 neg/1.\n" + examples, bias)
        self.assertIn("exs.pl:2:24: error", self.surmise("learn", ".", code=2)[1])

    def test_the_step_limit_is_counted_and_can_be_raised(self):
        self.task(
            "far(X) :- numlist(1,300000,All), member(X,All).",
            "pos(f(299999)). neg(f(0)).",
            "head_pred(f,1). body_pred(far,1).",
        )
        output = self.surmise("learn", ".", code=1)[0]
        self.assertRegex(output, r"% step limit: passed by \d+ call")
        self.assertEqual(self.json("learn", ".", "--set", "step_limit=10000")["calls_past_limit"], 0)

    def test_explain_takes_the_rules_apart(self):
        self.surmise("learn", PARCELS, "-o", "saved.pl")
        explain = ("explain", PARCELS, "--hypothesis", "saved.pl")
        proof = self.surmise(*explain, "--example", "load([crate, letter], 10)")[0]
        for line in ("is covered", "weight(crate,9) is a fact", "load([letter],1) holds", "empty([]) is"):
            self.assertIn(line, proof)
        failure = self.surmise(*explain, "--atom", "load([books,sofa],4)")[0]
        for line in ("load([books,sofa],4) does not hold", "it fails at weight(", "weight(sofa,_"):
            self.assertIn(line, failure)

    def test_predict_takes_any_prolog(self):
        self.write("own.pl", "load([], 0) :- !.\nload([P|Ps], N) :- weight(P, W), load(Ps, M), N is W + M.\n")
        self.assertEqual(self.json("predict", PARCELS, "--hypothesis", "own.pl")["accuracy"], 1)
        self.write("own.pl", "load(L, N) :- wieght(L, N).\n")
        self.assertIn("wieght/2", self.surmise("predict", PARCELS, "--hypothesis", "own.pl", code=2)[1])

    def test_predict_takes_asp_where_the_background_is_listed(self):
        background = "n(a,1). n(b,0). p(X,N) :- n(X,N), N >= 0."
        self.task(background, "pos(f(a)). neg(f(b)).", "head_pred(f,1). body_pred(p,2).")
        self.write("own.lp", "f(X) :- N != 0, p(X,N). #show f/1.\n")
        self.assertEqual(self.json("predict", ".", "--hypothesis", "own.lp")["accuracy"], 1)
        self.assertIn("p(a,1)", self.surmise("explain", ".", "--hypothesis", "own.lp", "--atom", "f(a)")[0])

    def test_rules_are_printed_in_running_order(self):
        output = self.surmise("rules", PARCELS, "--cost-limit", "4")[0]
        self.assertIn("load(A,B) :- first(A,C), weight(C,B).", output)
        self.assertNotIn("weight(C,B), first", output)

    def test_the_report_and_the_diagnosis(self):
        self.task(
            LISTS,
            "pos(f([1,2],2)). pos(f([3],3)). neg(f([1,2],1)).",
            "head_pred(f,2). body_pred(head,2). direction((f;head),(in,out)).",
        )
        result = self.json("learn", ".", "--report", "report.html", code=1)
        self.assertIn("f([1,2],2)", [example["id"] for example in result["diagnosis"]["examples"]])
        self.assertIn("tail/2", result["diagnosis"]["left_out"])
        self.assertIn("f([1,2],2) does not hold", (self.folder / "report.html").read_text())
