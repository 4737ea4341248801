"""Tables from the command line: learning, predicting, explaining and cross-validating."""

import csv
import json
import random
import re
import subprocess

from harness import BIRDS, PATIENCE, ROOT, ProgramTest

LOANS = ROOT / "data" / "loans.csv"
SHOP = [ROOT / "data" / "shop" / f"{name}.csv" for name in ("customers", "orders", "products")]


def to_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def graded(rows, seed, noise=0.0):
    """Three classes whose regions overlap unless they are taken in order, and a column that says nothing."""
    chance = random.Random(seed)
    table = [["x", "y", "colour", "grade"]]
    for _ in range(rows):
        x, y = chance.randint(0, 999), chance.randint(0, 999)
        grade = "top" if x > 700 and y > 600 else "fair" if x > 550 else "poor"
        grade = chance.choice(["top", "fair", "poor"]) if chance.random() < noise else grade
        table.append([x, y, chance.choice(["red", "green", "blue"]), grade])
    return table


class Tables(ProgramTest):
    def predict(self, *tables):
        output, errors = self.surmise("predict", *tables, "--hypothesis", "rules.lp")
        return list(csv.DictReader(output.splitlines())), errors

    def test_the_planted_rules_are_found_through_noise_and_predict_new_rows(self):
        self.write("t.csv", to_csv(graded(3000, 1, noise=0.1)))
        result = self.json("learn", "t.csv", "--target", "grade", "-o", "rules.lp")
        self.assertEqual([re.sub(r"\d+", "N", rule["rule"]) for rule in result["hypothesis"]], [
            "grade(Row,top) :- x(Row,X), X > N, y(Row,Y), Y > N.",
            "grade(Row,fair) :- x(Row,X), X > N.",
        ])
        self.assertEqual((result["format"], result["status"], result["limit"]), ("table", "feasible", None))
        self.assertEqual(result["cost"], 8 * result["price"])
        fresh = graded(500, 2)
        rows, errors = self.predict(self.write("new.csv", to_csv(row[1::-1] for row in fresh)))
        self.assertEqual((list(rows[0]), errors), (["y", "x", "grade", "rule"], ""))
        right = sum(row["grade"] == known[3] for row, known in zip(rows, fresh[1:], strict=True))
        self.assertGreater(right, 490)
        self.assertTrue(all((row["rule"] == "default") == (row["grade"] == "poor") for row in rows))

    def test_clingo_gives_each_row_the_one_class_that_predict_does(self):
        table = graded(300, 3, noise=0.2)
        self.write("t.csv", to_csv(table))
        result = self.json("learn", "t.csv", "--target", "grade", "--price", "0.25", "-o", "rules.lp")
        facts = "".join(f"row({i}). x({i},{x}). y({i},{y}). colour({i},{c})."
                        for i, (x, y, c, _) in enumerate(table[1:], 1))
        done = subprocess.run(["clingo", "--outf=2", "0", "-", self.folder / "rules.lp"], text=True,
                              input=facts + "#show predicted/2.", capture_output=True, timeout=PATIENCE)
        [answer] = json.loads(done.stdout)["Call"][0]["Witnesses"]
        rows, errors = self.predict("t.csv")
        predicted = [f"predicted({i},{row['grade']})" for i, row in enumerate(rows, 1)]
        self.assertCountEqual(answer["Value"], predicted)
        right = sum(row["grade"] == row["actual grade"] for row in rows)
        self.assertEqual(errors, f"accuracy: {right / 300:.4f} ({right} of 300)\n")
        self.assertEqual(result["penalty"], 4 * (300 - right))

    def test_the_result_is_the_same_for_any_threads_and_kernels(self):
        self.write("t.csv", to_csv(graded(2000, 4, noise=0.4)))
        command = ["learn", "t.csv", "--target", "grade", "--threads"]
        runs = [self.json(*command, threads, env={"SURMISE_KERNELS": kernels})
                for threads, kernels in ((1, "portable"), (3, "avx2"), (2, "avx512"))]
        self.assertEqual(len({json.dumps({**run, "seconds": 0}) for run in runs}), 1)

    def test_no_test_holds_of_a_missing_cell(self):
        self.write("rules.lp", "ok(R,yes) :- x(R,X), X <= 5.\nok(R,yes) :- c(R,C), C != red.\n")
        self.write("t.csv", "x,c,ok\n,?,no\nNA,,no\n9,red,no\n1,,yes\n,blue,yes\n9,red,no\n")
        rows, _ = self.predict("t.csv", "--target", "ok")
        self.assertEqual([row["ok"] for row in rows], ["no", "no", "no", "yes", "yes", "no"])

    def test_thresholds_are_written_as_the_data_writes_them(self):
        self.write("t.csv", "size;ok\n" + "0,50;a\n1,10;a\n2,75;b\n3,00;b\n4,20;b\n" * 3)
        result = self.json("learn", "t.csv", "--target", "ok")
        self.assertEqual(result["hypothesis"][0]["rule"], "ok(Row,a) :- size(Row,Size), Size <= 1.10.")
        self.assertEqual(result["status"], "optimal")

    def test_no_cell_becomes_a_formula(self):
        self.write("t.csv", "x,ok\n" + "-1.5,=SUM(A1)\n2,-\n3,-\n" * 4)
        self.surmise("learn", "t.csv", "--target", "ok", "-o", "rules.lp")
        rows, _ = self.predict(self.write("new.csv", "x,@note\n-1.5,+cmd\n3,a;=1\n"))
        self.assertEqual([list(row.items())[:3] for row in rows], [
            [("x", "-1.5"), (" @note", " +cmd"), ("ok", " =SUM(A1)")],
            [("x", "3"), (" @note", "a;=1"), ("ok", " -")],
        ])

    def test_predict_names_what_the_table_lacks(self):
        self.surmise("learn", LOANS, "--target", "approved", "-o", "rules.lp")
        for text, message in (
            ("age,Income,debt ratio,home\n1,2,3,own\n", "need the column 'income'.*did you mean 'Income'"),
            ("age,income,debt ratio,home\n1,much,3,own\n", "new.csv:2:3: .*'much' is not one"),
        ):
            self.write("new.csv", text)
            _, errors = self.surmise("predict", "new.csv", "--hypothesis", "rules.lp", code=2)
            self.assertRegex(errors, message)

    def test_predict_reads_standard_input_and_keeps_a_row_of_empty_cells(self):
        self.surmise("learn", LOANS, "--target", "approved", "-o", "rules.lp")
        given = "age,income,debt ratio,home\n,,,\n70,,,own\n"
        result = self.json("predict", "-", "--hypothesis", "rules.lp", given=given)
        self.assertEqual([row["class"] for row in result["rows"]], ["no", "yes"])

    def test_linked_tables_give_a_rule_about_some_order(self):
        result = self.json("learn", *SHOP, "--target", "left", "-o", "rules.lp")
        self.assertEqual(result["penalty"], 0)
        self.assertCountEqual([re.sub(r"[\d.]{4,}", "N", rule["rule"]) for rule in result["hypothesis"]], [
            "left(Row,yes) :- orders(Row,Orders), amount(Orders,Amount), Amount > N, returned(Orders,yes).",
            "left(Row,yes) :- years(Row,Years), Years <= 3, orders(Row,Orders), products(Orders,Products), "
            "category(Products,phones).",
        ])
        self.write("people.csv", "years,customer\n9,a\n9,b\n1,c\n")
        self.write("bought.csv", "customer,product,amount,returned\n"
                   "a,P01,900,no\na,P01,5,yes\nb,P01,900,yes\nc,P04,1,no\n")
        rows, _ = self.predict("people.csv", SHOP[2], "bought.csv")
        self.assertEqual([row["left"] for row in rows], ["no", "yes", "yes"])
        _, errors = self.surmise("predict", "people.csv", "--hypothesis", "rules.lp", code=2)
        self.assertIn("need a further table, orders", errors)

    def test_explain_says_why_a_row_gets_its_class(self):
        self.surmise("learn", LOANS, "--target", "approved", "-o", "rules.lp")
        self.write("new.csv", "who,age,income,debt ratio,home\nann,30,90000,0.1,rent\nbo,30,90000,0.8,rent\n")
        output, _ = self.surmise("explain", "new.csv", "--hypothesis", "rules.lp", "--row", "1")
        self.assertRegex(output, r"(?s)^row 1 gets approved = yes  % new.csv:2\n.*income\(1,90000\)")
        output, _ = self.surmise("explain", "new.csv", "--hypothesis", "rules.lp", "--row", "bo")
        self.assertRegex(output, r"(?s)^row 2 gets approved = no by default.*0\.8 <= 0\.3")

    def test_prove_goes_on_where_the_default_stops(self):
        self.write("t.csv", to_csv(graded(400, 5, noise=0.3)))
        self.assertIsNone(self.json("learn", "t.csv", "--target", "grade", "--time-limit", "0")["limit"])
        done = self.start("learn", "t.csv", "--target", "grade", "--prove", "--time-limit", "1", "--json")
        self.assertEqual(json.loads(done.communicate(timeout=PATIENCE)[0])["limit"], "time")

    def test_a_column_of_two_names_can_be_tested_for_a_missing_cell(self):
        self.write("t.csv", "card,ok\n" + "a,yes\nb,yes\n,no\n,no\n,no\n" * 4)
        result = self.json("learn", "t.csv", "--target", "ok", "--price", "1")
        self.assertEqual((result["status"], result["score"]), ("optimal", 2))

    def test_predict_reads_numbers_and_rows_as_learn_does(self):
        self.write("t.csv", "x;ok\n" + "1,5;a\n9,5;b\n9,5;b\n" * 4)
        self.surmise("learn", "t.csv", "--target", "ok", "-o", "rules.lp")
        rows, _ = self.predict(self.write("new.csv", "x;other\n1,250;1.5\n"))
        self.assertEqual([(row["x"], row["ok"]) for row in rows], [("1.250", "a")])
        rows, _ = self.predict(self.write("new.csv", "x\n1\n\n1\n"))
        self.assertEqual([row["ok"] for row in rows], ["a", "b", "a"])

    def test_predict_does_not_pass_over_doubtful_rules_or_cells(self):
        self.write("t.csv", "x,c,ok\n1.5,RED,no\n2,RED,no\n2,RED,yes\n")
        for rules, code, message in (
            ("ok(R,yes) :- x(R,X), X*2 > 9.", 0, "undefined"),
            ("ok(R,yes) :- c(R,red).", 0, "'RED' is another name than the rules' 'red'"),
            ("predicted(R,yes) :- x(R,2).", 2, "against their class_order"),
        ):
            command = ["predict", "t.csv", "--target", "ok", "--hypothesis", self.write("rules.lp", rules)]
            self.assertIn(message, self.surmise(*command, code=code)[1])

    def test_headers_and_keys_are_not_taken_from_chance_matches(self):
        self.write("t.csv", "no,item,column 4,,ok\n" + "".join(
            f"{i},p{i % 3},0,0,{'yes' if i % 3 == 1 else 'no'}\n" for i in range(1, 31)))
        self.write("items.csv", "no,item,kind,mark\n1,p0,food,ok\n2,p1,toy,ok\n3,p2,food,ok\n4,p9,toy,ok\n")
        output, errors = self.surmise("learn", "t.csv", "items.csv", "--target", "ok")
        self.assertIn("ok(Row,yes) :- items(Row,Items), ", output)
        self.assertIn('linked_table(items,row,"item")', output)
        self.assertIn("1 of the 4 rows here are linked to none", errors)


class Decimals(ProgramTest):
    def test_an_aggregate_is_compared_with_a_decimal_by_its_value(self):
        bounds = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3000000000, -3000000000]
        holds = {"<": float.__lt__, "<=": float.__le__, "=": float.__eq__, ">": float.__gt__}
        for total, elements in ((2.0, "1,X:b(X)"), (-2.0, "-1,X:b(X)")):
            tests = [(relation, bound) for relation in holds for bound in bounds]
            rules = "".join(f"q({i}) :- #sum{{{elements}}} {r} {b}.\n" for i, (r, b) in enumerate(tests))
            true = {i for i, (relation, bound) in enumerate(tests) if holds[relation](total, float(bound))}
            atoms = [",".join(f"q({i})" for i in range(len(tests)) if (i in true) == side) for side in (1, 0)]
            for context in ("b(1..2).", "2 { b(1..3) } 2."):
                self.write("t.las", rules + f"1 ~ p. #pos({{{atoms[0]}}}, {{{atoms[1]}}}, {{{context}}}).")
                self.assertEqual(self.json("learn", "t.las")["score"], 0)

    def test_arithmetic_in_a_mode_is_warned_of(self):
        self.write("t.las", "#modeh(p). #modeb(a(var(t))). #modeb(var(t)*2 > 2). #pos({p},{},{a(1.5).}).")
        self.assertIn("arithmetic of this mode is undefined", self.surmise("learn", "t.las")[1])


class Folds(ProgramTest):
    def test_each_fold_is_scored_on_rows_that_it_has_not_seen(self):
        chance = random.Random(1)
        rows = [[chance.random(), chance.choice("ab")] for _ in range(200)]
        self.write("t.csv", to_csv([["x", "ok"], *rows]))
        result = self.json("learn", "t.csv", "--target", "ok", "--price", "0.01", "--folds", "4")
        self.assertEqual([fold["examples"] for fold in result["folds"]], [50] * 4)
        self.assertEqual(result["penalty"], 0)
        self.assertLess(sum(fold["covered"] for fold in result["folds"]), 130)

    def test_other_formats_have_folds_too(self):
        self.write("t.las", "#modeh(ok). #modeb(a)." + "#pos({ok}, {}, {a.}). #pos({}, {ok}, {})." * 3)
        output, _ = self.surmise("learn", "t.las", "--folds", "3")
        self.assertIn("% fold 3: accuracy 1.0000 (2 of 2), 1 rule, optimal\n"
                      "% all folds: accuracy 1.0000 (6 of 6)\n", output)
        self.assertEqual(len(self.json("learn", ROOT / "data" / "islands", "--folds", "2")["folds"]), 2)

    def test_examples_that_cannot_be_split_are_refused(self):
        self.assertIn("XHAIL", self.surmise("learn", ROOT / "data" / "birds.lp", "--folds", "2", code=2)[1])
        self.write("t.las", BIRDS)
        self.assertIn("which is 1", self.surmise("learn", "t.las", "--folds", "2", code=2)[1])
