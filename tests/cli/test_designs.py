"""Group designs, correlations, ROC curves and clusters: against R, in a study, and with bad input."""
import math
from pathlib import Path

from support import FIXTURES, Case, heart, lines, rows

R = FIXTURES / "designs"
ONE_CELL = {"position": "tilt", "time": 1}


def by_key(table):
    return {
        (row["name"], row["term"], row["statistic"]): float(row["value"]) if row["value"] else None for row in table
    }


class Tables(Case):
    def stats(self, table, *tests, **settings):
        self.write("tests.json", {"statistics": tests, **settings})
        return rows(self.cli("stats", table, "tests.json").stdout)

    def test_every_statistic_agrees_with_r(self):
        found = by_key(rows(self.cli("stats", R / "data.csv", R / "tests.json").stdout))
        expected = by_key(self.table(R / "expected.csv"))
        # The rest of an agreement test is in test_statistics.py.
        compared = [key for key in found if not key[0].startswith("icc") or key[2].startswith("icc")]
        compared = [key for key in compared if not key[2].startswith("median_")]  # in test_sentences.py
        self.assertEqual(sorted(compared), sorted(expected))
        self.assert_close(found, expected, 1e-8)

    def test_clusters_agree_with_every_permutation_in_r(self):
        draws = 20000
        test = {"test": "cluster", "permutations": draws}
        tests = [
            {**test, "name": "paired", "by": "condition", "levels": ["x", "y"]},
            {**test, "name": "groups", "by": "group", "levels": ["a", "b"], "where": {"condition": "x"}},
        ]
        found = by_key(self.stats(R / "curves.csv", *tests))
        expected = by_key(self.table(R / "clusters.csv"))
        self.assertEqual(sorted(key for key in found if key[1]), sorted(expected))
        self.assertEqual((found["paired", "", "n"], found["groups", "", "n"]), (10, 11))
        self.assert_close(found, {key: value for key, value in expected.items() if key[2] != "p"}, 1e-8)
        for key, p in expected.items():
            if key[2] == "p":
                self.assertAlmostEqual(found[key], p, delta=4 * math.sqrt(p * (1 - p) / draws) + 1 / draws, msg=key)
        self.assertEqual(by_key(self.stats(R / "curves.csv", *tests)), found)
        self.assertNotEqual(by_key(self.stats(R / "curves.csv", *tests, seed=1)), found)

    def test_an_roc_curve_is_never_flipped_and_has_no_interval_for_pairs(self):
        test = {"test": "roc", "measure": "hf", "by": "group", "where": ONE_CELL}
        found = by_key(
            self.stats(
                R / "data.csv",
                {**test, "name": "ab", "levels": ["a", "b"]},
                {**test, "name": "ba", "levels": ["b", "a"]},
                {**test, "name": "pairs", "by": "position", "levels": ["tilt", "supine"], "where": {"time": 1}},
            )
        )
        self.assertAlmostEqual(found["ab", "", "auc"] + found["ba", "", "auc"], 1)
        self.assertIsNone(found["pairs", "", "ci_low"])

    def test_notes_say_what_a_test_took_its_values_for(self):
        pairs = {"by": "position", "levels": ["tilt", "supine"], "where": {"time": 1}}
        found = self.stats(
            R / "data.csv",
            {"name": "t", "test": "welch_t", "measure": "hf", **pairs},
            {"name": "c", "test": "correlation", "measure": "hf", "with": "hr", "transform": "ln", "where": ONE_CELL},
        )
        notes = {(row["name"], row["statistic"]): row["note"] for row in found}
        self.assertIn("different people; use paired_t", notes["t", "p"])
        self.assertEqual(notes["c", "r"], "hr taken without the transform")

    def test_a_list_of_measures_is_adjusted_as_a_family(self):
        test = {"name": "t", "test": "anova", "measure": ["hf", "hr"], "by": "sex", "where": ONE_CELL, "family": "f"}
        found = by_key(self.stats(R / "data.csv", test))
        p, name = min((found[name, "sex", "p"], name) for name in ("t.hf", "t.hr"))
        self.assertAlmostEqual(found[name, "sex", "p_holm"], min(1, 2 * p))

    def test_bad_input_names_its_cause(self):
        test = {"name": "t", "test": "anova", "measure": "hf", "by": "group", "where": ONE_CELL}
        percent = {"by": "position", "levels": ["tilt", "supine"], "as": "percent"}
        for change, message in [
            ({"measure": "tied", "transform": "ln"}, "the logarithm needs values above 0"),
            ({"measure": "tied", "where": {"time": 1}, "difference": percent}, "needs a second level above 0"),
            ({"transform": "ln", "difference": percent}, 'both a "transform" and a difference in percent'),
            ({"by": ["group", "time"], "where": {"position": "tilt"}, "covariates": "hr"}, "varies within subjects"),
            ({"where": {**ONE_CELL, "subject": ["s01", "s10"]}}, "cannot be estimated"),
            ({"covariates": "time"}, '"time" is constant'),
            ({"covariates": "sex"}, "must hold numbers"),
            ({"covariates": "height"}, 'no measure "height"'),
            ({"where": {"time": 1}}, "does not tell apart"),
            ({"tail": "less"}, 'takes no "tail"'),
            ({"measure": []}, "at least one"),
            ({"test": "correlation"}, 'needs "with"'),
            ({"test": "correlation", "with": "hr", "method": "within"}, "two different values"),
            ({"test": "welch_t", "levels": ["a", "b"], "covariates": "age"}, 'takes no "covariates"'),
        ]:
            with self.subTest(message):
                self.write("tests.json", {"statistics": [{**test, **change}]})
                self.refused("stats", R / "data.csv", "tests.json", status=2, says=message)

    def test_an_empty_cell_is_named(self):
        self.write("t.csv", "subject,group,sex,value\n1,a,f,1\n2,a,m,2\n3,b,f,4\n4,b,f,3\n5,a,f,7\n6,b,m,\n")
        self.write("tests.json", {"statistics": [{"name": "t", "test": "anova", "by": ["group", "sex"]}]})
        self.refused("stats", "t.csv", "tests.json", status=2, says=["empty cell", 'group "b" and sex "m"'])


class Studies(Case):
    def design(self, *tests):
        table = ["subject,group,site,age,dose"]
        for n in range(8):
            self.write(f"ibi/s{n}.txt", lines(heart(n)))
            table.append(f"s{n},{'ab'[n % 2]},{'y' if n in (1, 3) else 'x'},{20 + n * n if n < 7 else ''},{n % 2}")
        self.write("people.csv", lines(table))
        subjects = {"table": "people.csv", "factors": ["group", "site"], "covariates": ["age", "dose"]}
        self.write(
            "protocol.json",
            {
                "subjects": {"beats": "ibi/{subject}.txt", **subjects},
                "epochs": [{"name": "early", "end": 150}, {"name": "late", "start": 150}],
                "statistics": tests,
            },
        )

    def test_covariates_of_subjects_give_what_columns_give(self):
        early = {"measure": "rmssd", "where": {"condition": "early"}}
        self.design(
            {
                "name": "a",
                "test": "anova",
                "measure": ["sdnn", "rmssd"],
                "by": ["group", "condition"],
                "covariates": "age",
            },
            {"name": "b", "test": "anova", "transform": "ln", "by": "group", "covariates": "mean_hr", **early},
            {"name": "c", "test": "correlation", "with": "age", **early},
        )
        self.run_study()
        ages = {row["subject"]: row["age"] for row in self.table("people.csv")}
        keys = ["subject", "group", "condition", "measure", "value"]
        cells = [[*(row[key] for key in keys), ages[row["subject"]]] for row in self.table("out/measures.csv")]
        self.write("t.csv", lines(map(",".join, [[*keys, "age"], *cells])))
        found = by_key(self.table("out/statistics.csv"))
        self.assert_close(found, by_key(rows(self.cli("stats", "t.csv", "protocol.json").stdout)), 1e-5)
        self.assertEqual((found["a.sdnn", "group:condition", "n"], found["b", "mean_hr", "n"]), (7, 8))
        self.assertIn("natural logarithms and adjusted for mean heart rate", Path("out/report.html").read_text("utf-8"))

    def test_what_the_plan_shows_is_refused_before_the_run(self):
        test = {"name": "t", "test": "anova", "measure": "rmssd", "by": ["group", "condition"]}
        for change, message in [
            ({"by": ["group", "site"]}, 'no value with group "a" and site "y"'),
            ({"covariates": "dose"}, '"dose" is constant, or follows from the groups'),
            ({"covariates": "mean_hr"}, "varies within subjects, with condition"),
            ({"covariates": "height"}, "neither in subjects.covariates nor a measure"),
            ({"where": {"subject": ["s0", "s1"]}}, "cannot be estimated"),
            ({"where": {"site": "y"}}, "group needs two levels"),
            ({"measure": ["rmssd", "rmsd"]}, 'no measure "rmsd"'),
            ({"test": "cluster", "by": "group", "levels": ["a", "b"]}, "needs curves over time"),
            ({"test": "correlation", "by": [], "with": "age", "method": "within"}, "one value a subject"),
        ]:
            with self.subTest(message):
                self.design({**test, **change})
                self.refused("run", "protocol.json", "-o", "out", status=2, says=message)
                self.assertFalse(Path("out").exists())

    def test_the_cluster_test_finds_the_simulated_response(self):
        """It peaks 3 s after the onset, and is above half of that from 1.2 to 6.2 s."""
        self.example("pictures")
        self.run_study()
        found = by_key(self.table("out/statistics.csv"))
        (term,) = [key[1] for key, p in found.items() if key[0] == "when" and key[1] and key[2] == "p" and p < 0.05]
        self.assertLess(found["when", term, "mass"], 0)
        self.assertTrue(0.5 <= found["when", term, "start_s"] <= 2.5)
        self.assertTrue(6 <= found["when", term, "end_s"] <= 11)
