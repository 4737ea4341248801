"""RuleClassifier in scikit-learn, on arrays and data frames."""

import enum
import pickle
import unittest
import warnings

import numpy as np
import pandas as pd
from samples import DATA, printed_json
from sklearn.base import clone
from sklearn.datasets import load_iris
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator
from surmise import RuleClassifier


class Light(enum.Enum):
    RED = 1
    GREEN = 2


def loans():
    frame = pd.read_csv(DATA / "loans.csv", na_values="?")
    return frame.drop(columns="approved"), frame["approved"]


def fit(X, y, **options):
    return RuleClassifier(price=0.5, time_limit=0, **options).fit(X, y)


class Classifier(unittest.TestCase):
    def assert_fits(self, X, y, **options):
        model = fit(X, y, **options)
        self.assertEqual(list(model.predict(X)), list(y))
        return model

    def test_scikit_learns_own_checks(self):
        count = 0
        for estimator, check in check_estimator(RuleClassifier(time_limit=0), generate_only=True):
            with self.subTest(getattr(check, "func", check).__name__), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                count += 1
                check(estimator)
        self.assertGreater(count, 25)

    def test_a_data_frame_gives_the_rules_of_its_file(self):
        X, y = loans()
        model = RuleClassifier(time_limit=0).fit(X, y)
        expected = printed_json("learn", DATA / "loans.csv", target="approved")
        self.assertEqual(model.rules_, [rule["rule"] for rule in expected["hypothesis"]])
        self.assertEqual(model.score(X, y), expected["examples"]["covered"] / len(y))
        self.assertEqual([rule is not None for rule in model.explain(X)], list(model.predict(X) == "yes"))
        self.assertEqual(list(pickle.loads(pickle.dumps(model)).predict(X)), list(model.predict(X)))
        self.assertFalse(hasattr(clone(model), "rules_"))

    def test_cross_validation_pipelines_and_other_processes(self):
        self.assertGreater(cross_val_score(RuleClassifier(time_limit=0), *loans(), n_jobs=2).mean(), 0.9)
        X, y = load_iris(return_X_y=True)
        pipeline = make_pipeline(StandardScaler(), RuleClassifier(time_limit=0))
        search = GridSearchCV(pipeline, {"ruleclassifier__price": [100, 0.5]}, cv=3).fit(X, y)
        self.assertEqual(search.best_params_, {"ruleclassifier__price": 0.5})
        self.assertGreater(search.best_score_, 0.9)

    def test_labels_of_any_type_come_back_as_they_were(self):
        for classes in (
            [True, False],
            [-3, 7, 0],
            [2.0, 5.0],
            ["NA", "", " a", "a", "?", 'x,"y"\n'],
            list(Light),
            [1, "1"],
            list(range(25)),
        ):
            with self.subTest(classes):
                labels = classes * 8
                model = self.assert_fits([[i % len(classes)] for i in range(len(labels))], labels)
                self.assertEqual(len(model.classes_), len(classes))

    def test_no_string_changes_its_meaning(self):
        values = ["NA", "", "?", " a", "a", "'NA'", "01", "1", "x,\r\n\0", "\u00e9", "_"]
        for odd in values:
            with self.subTest(odd):
                self.assert_fits(pd.DataFrame({"_": values * 4}), [value == odd for value in values * 4])

    def test_missing_values_and_rows_of_nothing_else(self):
        for kind, missing in [(float, np.nan), (object, None), ("Int64", pd.NA), ("category", None)]:
            with self.subTest(kind):
                X = pd.DataFrame({"n": pd.Series([missing, 1, 9, 1, missing] * 8, dtype=kind)})
                model = self.assert_fits(X, [0, 0, 1, 0, 0] * 8)
                self.assertEqual(list(model.predict(X[:1])), [0])

    def test_categories_have_no_order(self):
        codes, y = [1, 2, 3] * 10, ["no", "yes", "no"] * 10
        for X, options in [
            (pd.DataFrame({"x0": pd.Categorical(codes)}), {}),
            (pd.DataFrame({"x0": codes}), {"categorical": ["x0"]}),
            (np.array([codes], dtype=float).T, {"categorical": [0]}),
            (np.array([codes], dtype=str).T, {}),
        ]:
            self.assertEqual(self.assert_fits(X, y, **options).rules_, ["class(Row,yes) :- x0(Row,2)."])

    def test_numbers_keep_their_digits(self):
        for low, high, kind in [(2**60, 2**60 + 1, int), (1e-300, 2e-300, float), (0.1, 0.2, np.float32)]:
            self.assert_fits(pd.DataFrame({"n": np.array([low, high] * 9, dtype=kind), "m": 0.5}), [0, 1] * 9)

    def test_what_has_no_meaning_is_refused(self):
        X, y = loans()
        model = fit(X, y)
        for words, call in [
            ("feature names", lambda: model.predict(X[X.columns[::-1]])),
            ("held numbers", lambda: model.predict(X.assign(age="old", income="low"))),
            ("infinity", lambda: fit(X.assign(age=np.inf), y)),
            ("'day' has the type", lambda: fit(X.assign(day=pd.Timestamp(0)), y)),
            ("every row needs a class", lambda: fit(X, y.where(y == "yes"))),
            ("'agee'", lambda: fit(X, y, categorical=["agee"])),
            ("200 rows", lambda: fit(X, y[:5])),
        ]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                call()
