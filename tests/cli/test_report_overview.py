"""The overview of the report, the sentences of the tests, and what the methods paragraph says happened."""
import statistics
from pathlib import Path

from scipy import stats

from report_support import ReportCase
from support import lines, values

IDS = [f"s{n}" for n in range(1, 9)]
EPOCHS = [{"name": "early", "end": 100}, {"name": "late", "start": 120, "end": 240}]
TONES = [{"name": "tones", "conditions": ["a", "b"], "start": -1, "end": 5, "step": 1}]


def steady(mean, swing, seconds):
    """Its mean is `mean`, and its RMSSD twice `swing`."""
    return [mean + swing, mean - swing] * round(seconds * 500 / mean)


class Overview(ReportCase):
    def text(self, selector):
        return self.find(selector).get_attribute("textContent")

    def cells(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((r) => [...r.cells].map((c) => c.textContent))",
            f"{selector} tbody tr",
        )

    def methods(self):
        self.open("methods")
        return self.text("#methods")

    def grouped(self, **settings):
        """The group "slow" has the longer intervals, and everyone's RMSSD rises after 110 s."""
        self.study(IDS)
        for n, subject in enumerate(IDS):
            mean = (1000 if n < 4 else 800) + 7 * n
            self.write(f"ibi/{subject}.txt", lines(steady(mean, 5 + n, 110) + steady(mean, 15 + 2 * n, 190)))
        table = [f"{subject},{'slow' if n < 4 else 'fast'},{20 + n * n}" for n, subject in enumerate(IDS)]
        self.write("subjects.csv", lines(["subject,group,age", *table]))
        subjects = {"beats": "ibi/{subject}.txt", "events": "events.csv", "table": "subjects.csv"}
        subjects |= {"factors": ["group"], "covariates": ["age"], **settings.pop("subjects", {})}
        self.write("protocol.json", {"subjects": subjects, "epochs": EPOCHS, **settings})

    def test_losses_are_counted_and_told(self):
        paired = {"name": "rise", "test": "paired_t", "measure": "rmssd", "by": "condition"}
        self.grouped(subjects={"exclude": ["s8"]}, pcr=TONES, statistics=[{**paired, "levels": ["late", "early"]}])
        self.write("ibi/s1.txt", "no beats\n")
        self.write("ibi/s2.txt", lines(steady(1000, 3, 110)))  # it ends before "late", and before two trials
        self.write("ibi/s6.txt", lines(steady(800, 4, 300)))
        self.write("ibi/s7.txt", lines(steady(800, 4, 300)))
        self.write("subjects.csv", Path("subjects.csv").read_text() + "s9,fast,50\n")
        self.run_study(status=1)
        self.open("overview")
        self.assertEqual(self.find(".cards > section").get_attribute("id"), "attention")
        for kind, who in (
            ("failed", ["s1"]),
            ("missing_recording", ["s9"]),
            ("duplicate_recording", ["s6", "s7"]),
            ("empty_epoch", ["s2"]),
            ("few_trials", ["s2", "s2"]),
        ):
            places = self.browser.find_elements("css selector", f"#attention-{kind} td:first-child")
            self.assertEqual([place.get_attribute("textContent")[:2] for place in places], who)
        self.assertIn("#subject/s6", self.find("#attention-duplicate_recording a").get_attribute("href"))
        self.assertCountEqual(self.cells("#design"), [["slow", "4", "3", "2", "3", "3"], ["fast", *["3"] * 5]])
        losses = {row[0]: row[1:] for row in self.cells("#losses")}
        self.assertEqual(losses["Subjects named in subjects.exclude"], ["1", "s8"])
        self.assertEqual(
            losses["Left out of the test “rise”"],
            ["2", "s1 (a recording failed); s2 (an empty value: the epoch holds no interval)"],
        )
        self.assertEqual(
            self.cells("#trial-losses"),
            [["tones", code, "12", "11", "1", "1 reaching outside the recording"] for code in "ab"],
        )
        methods = self.methods()
        for part in (
            "7 recordings of 7 subjects",
            "The protocol excluded 1 further subject",
            "There was no file for 1 further recording",
            "1 could not be analysed",
            "Of 24 trials, 2 were dropped (8.3%; 1 in “a” and 1 in “b”): 2 reaching outside the recording.",
            "“late” lasted 2 min from 2 min into the recording; it gave values in 5 of 6 recordings",
            "The test “rise” left out s1 (a recording failed)",
        ):
            self.assertIn(part, methods)

    def test_a_large_study_counts_everyone(self):
        self.study([], output={"per_subject": [], "tables": ["measures"]}, dfa=False)
        for n in range(1003):
            self.write(f"ibi/s{n}.txt", lines([800] * 18 + [100, 800]))
        self.run_study()
        self.open("overview")
        self.assertEqual(self.cells("#design"), [["1003", "1003"]])
        self.assertEqual(self.text("#attention-duplicate_recording .badge"), "1003")
        self.assertIn("The first 200 of 1003", self.text("#attention-duplicate_recording"))
        self.assertIn("5.0% of the 20,060 intervals were rejected", self.methods())

    def test_each_kind_of_test_has_a_sentence(self):
        within = {"measure": "rmssd", "by": "condition", "levels": ["early", "late"]}
        early = {"measure": "mean_ibi", "where": {"condition": "early"}}
        between = {**early, "by": "group", "levels": ["fast", "slow"]}
        change = {"by": "condition", "levels": ["late", "early"], "as": "percent"}
        curves = {"table": "pcr", "measure": "level", "where": {"condition": "a"}, "permutations": 1000}
        tests = {
            "paired": ({"test": "paired_t", **within}, "significantly lower for condition “early”"),
            "wrong tail": ({"test": "paired_t", **within, "tail": "greater"}, "not significantly higher", "one-tailed"),
            "signed": ({"test": "signed_rank", **within}, "significantly lower", "W = 0"),
            "welch": ({"test": "welch_t", **between, "transform": "ln"}, "natural logarithm", "lower for group “fast”"),
            "ranks": ({"test": "rank_sum", **between}, "significantly lower for group “fast”", "W = 0, p = .029"),
            "holm": ({"test": "rank_sum", **between, "family": "f"}, "did not differ", "Holm-adjusted p = .057"),
            "twin": ({"test": "rank_sum", **between, "family": "f"}, "For condition “early”"),
            "misused": ({"test": "welch_t", **within}, "Caution: 8 subject(s) are at both levels"),
            "one": ({"test": "one_sample_t", "measure": "rmssd", "difference": change}, "percentage", "higher than 0%"),
            "anova": (
                {"test": "anova", **within, "by": ["condition", "group"], "covariates": ["age"]},
                "adjusted for age",
                "lower for condition “early” than for condition “late”",
                "condition × group interaction",
                "F(1, 5)",
            ),
            "r": ({"test": "correlation", **early, "with": "age"}, "negatively correlated with age, r(6) = −."),
            "roc": ({"test": "roc", **between}, "was .00", "no usable confidence interval"),
            "agreement": ({"test": "agreement", **within}, "bias of −27.00 ms"),
            "describe": ({"test": "describe", **within}, "M = 17.00 ms", "M = 44.00 ms"),
            "cluster": ({"test": "cluster", **between, **curves}, "higher for group “fast”", "1000 permutations"),
            "own": ({"test": "individual", **within, "measure": "alpha1"}, "“s8”"),
            "lost": ({"test": "paired_t", **within, "levels": ["early", "empty"]}, "gave no result"),
        }
        self.grouped(
            epochs=[*EPOCHS, {"name": "empty", "start": 1000, "end": 1100}],
            pcr=TONES,
            dfa={"confidence": {"replicates": 20}},
            statistics=[{"name": name, **test[0]} for name, test in tests.items()],
        )
        self.run_study()
        self.open("overview")
        said = {
            name: " ".join(
                self.browser.execute_script(
                    "return study.tests.find((test) => test.name === arguments[0]).sentences", name
                )
            )
            for name in tests
        }
        for name, (_, *parts) in tests.items():
            for part in parts:
                self.assertIn(part, said[name])
            self.assertNotRegex(said[name], "undefined|null|NaN")
        first, second = (
            list(values(self.table("out/measures.csv"), "subject", measure="rmssd", condition=name).values())
            for name in ("early", "late")
        )
        t = stats.ttest_rel(first, second).statistic
        self.assertIn(f"(M = 17.00 ms, SD = {statistics.stdev(first):.2f}, n = 8)", said["paired"])
        self.assertIn(f"paired t(7) = −{-t:.2f}, p < .001, difference = −27.00 ms", said["paired"])
        self.assertIn(said["paired"], self.text("#sentences"))
        self.assertIn("lost", self.text("#attention-tests"))

    def test_the_methods_leave_out_what_gave_nothing(self):
        test = {"measure": "rmssd", "by": "condition"}
        self.grouped(
            epochs=[*EPOCHS, {"name": "night", "clock": ["23:00", "05:30"]}, {"name": "tail", "start": 240}],
            pcr=TONES,
            output={"tables": ["measures"]},
            statistics=[
                {"name": "a", "test": "paired_t", **test, "levels": ["early", "late"]},
                {"name": "b", "test": "signed_rank", **test, "levels": ["early", "night"], "family": "f"},
            ],
        )
        self.run_study()
        methods = self.methods()
        self.assertIn("Statistics comprised paired t-tests.", methods)
        self.assertIn("from 23:00 to 05:30 by the clock (6.5 h); it gave values in 0 of 8 recordings", methods)
        self.assertRegex(methods, r"from 4 min into the recording to the last beat, about (59|60)\.\d s")
        self.assertNotRegex(methods, "Wilcoxon|Holm|phasic")

    def test_the_methods_of_curves_name_no_measure(self):
        self.study(["s1"], output={"tables": ["spectrum", "fluctuation"]})
        self.run_study()
        methods = self.methods()
        self.assertRegex(methods, "power spectrum.*Detrended fluctuation analysis")
        self.assertNotRegex(methods, "Time-domain|bands|alpha1")
