"""The group figures and the figures of the tests, on two groups, two visits and three conditions."""
import json
import math
import re
import statistics
from pathlib import Path

from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import Select

from report_support import ReportCase
from support import ROOT, heart, lines, values

CONDITIONS = ["unpleasant", "neutral", "pleasant"]
GROUPS = {f"s{n}": "patient" if n > 7 else "control" for n in range(14, 0, -1)}
AT_REST = {"visit": "pre", "condition": "rest"}
VISITS = {"by": "visit", "levels": ["post", "pre"], "where": {"condition": "rest"}}
BETWEEN = {"by": "group", "levels": ["patient", "control"], "where": AT_REST}
TESTS = {
    "paired_t": {**VISITS, "transform": "ln"},
    "signed_rank": VISITS,
    "welch_t": {**BETWEEN, "where": {"condition": "rest"}, "difference": {"by": "visit", "levels": ["post", "pre"]}},
    "rank_sum": BETWEEN,
    "roc": BETWEEN,
    "anova": {"by": ["group", "visit", "condition"], "covariates": ["age"]},
    "rm_anova": {"by": ["visit", "condition"]},
    "correlation": {"with": "age", "where": AT_REST},
    "describe": {"by": "group", "where": AT_REST},
    "one_sample_t": {"mu": 30, "where": AT_REST},
    "individual": {**VISITS, "measure": "alpha1"},
    "cluster": {
        "table": "pcr",
        "measure": "change",
        "by": "condition",
        "levels": ["unpleasant", "neutral"],
        "where": {"group": "control", "visit": "pre"},
    },
    "agreement": VISITS,
}


def responding(seed, onsets):
    """Intervals that lengthen for four seconds after each onset."""
    lengths, now = [], 0
    for length in heart(seed, 420):
        lengths.append(length + (120 if any(0 < now - onset < 4 for onset in onsets) else 0))
        now += lengths[-1] / 1000
    return lengths


def write_study(case):
    """Subject s1 has no second visit, and s2 no age."""
    events = [(20 + 15 * i, CONDITIONS[i % 3]) for i in range(15)]
    case.write("events.csv", "onset,code\n" + "".join(f"{onset},{code}\n" for onset, code in events))
    rows = [f"{id},{group},{'' if id == 's2' else 20 + 3 * int(id[1:])}\n" for id, group in GROUPS.items()]
    case.write("subjects.csv", "subject,group,age\n" + "".join(rows))
    for n, subject in enumerate(GROUPS):
        for v, visit in enumerate(["pre"] if subject == "s1" else ["pre", "post"]):
            case.write(f"ibi/{subject}_{visit}.txt", lines(responding(2 * n + v, [at for at, _ in events[::3]])))
    subjects = {"table": "subjects.csv", "factors": ["group"], "covariates": ["age"], "events": "events.csv"}
    response = {"name": "pictures", "conditions": CONDITIONS, "start": -2, "end": 8, "step": 1}
    protocol = {
        "subjects": {"beats": "ibi/{subject}_{visit}.txt", **subjects},
        "epochs": [{"name": "rest", "end": 130}, {"name": "effort", "start": 130, "end": 260}],
        "pcr": [{**response, "scores": {"deceleration": {"of": "min", "from": 1, "to": 5}}}],
        "dfa": {"confidence": {"replicates": 40}},
        "statistics": [{"name": kind, "test": kind, "measure": "rmssd", **test} for kind, test in TESTS.items()],
    }
    case.write("protocol.json", protocol)


class GroupFigures(ReportCase):
    def texts(self, figure):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(`#${arguments[0]} svg text`)].map((node) => node.textContent)", figure
        )

    def colour(self, figure, level):
        return self.browser.execute_script(
            "return liveViews.get(arguments[0]).scale('color')(arguments[1])", figure, level
        )

    def choose(self, name, option):
        Select(self.find(f"select[name='{name}']")).select_by_visible_text(option)
        self.settle()

    def click_legend(self, figure):
        ActionChains(self.browser).click(self.find(f"#{figure} .role-legend-label text")).perform()
        self.settle()

    def saved_svg(self, figure):
        return self.browser.execute_async_script(
            """
            const [figure, done] = arguments;
            URL.createObjectURL = (blob) => void blob.text().then(done);
            HTMLAnchorElement.prototype.click = () => {};
            document.querySelector(`#${figure} .download button`).click();""",
            figure,
        )

    def open_study(self):
        write_study(self)
        self.run_study()
        self.open("groups")

    def test_panels_colours_and_the_legend(self):
        self.open_study()
        self.assertEqual(json.loads(Path("out/run.json").read_text())["level_order"], {"group": ["patient", "control"]})
        texts = self.texts("mean-pcr-0")
        panels = ["patient · pre", "patient · post", "control · pre", "control · post"]
        self.assertEqual([text for text in texts if " · " in text], panels)
        self.assertEqual([text for text in texts if text.startswith("n =")], ["n = 7"] * 3 + ["n = 6"])
        self.assertEqual([text for text in texts if text in CONDITIONS], CONDITIONS)
        for layer, span in ("baseline", (-2, 0)), ("windows", (0, 5)):
            self.assertEqual([(row["x"], row["x2"]) for row in self.plotted("mean-pcr-0", layer)], [span])
        self.assertEqual({row["panel"] for row in self.plotted("mean-pcr-0", "clusters")}, {2})
        means = self.table("out/grand_average/pcr.csv")
        cell = {"group": "control", "visit": "post", "condition": "neutral", "measure": "change"}
        self.assert_close(
            [row["y"] for row in self.plotted("mean-pcr-0", "curve") if (row["panel"], row["g"]) == (3, "neutral")],
            dict(enumerate(float(row["mean"]) for row in means if cell.items() <= row.items())),
        )
        self.assertIn("RMSSD (ms)", self.texts("measures-0"))
        self.assertIn("α1", self.texts("measures-1"))
        self.assertIn("Deceleration (bpm)", self.texts("scores-0"))
        self.assertEqual(len(self.plotted("scores-0", "points")), 27 * 3)

        for expected in {"neutral", "pleasant"}, set(CONDITIONS):
            self.click_legend("mean-pcr-0")
            self.assertEqual({row["g"] for row in self.plotted("mean-pcr-0", "curve")}, expected)
        self.click_legend("mean-pcr-0")
        saved = self.saved_svg("mean-pcr-0")
        self.assertEqual([name for name in panels + CONDITIONS if f">{name}<" in saved], panels + CONDITIONS[1:])
        neutral = self.colour("mean-pcr-0", "neutral")
        self.choose("mean-pcr-0 Colour", "group")
        self.choose("mean-pcr-0 Panels", "condition")
        self.assertIn("pre · neutral", self.texts("mean-pcr-0"))
        self.assertEqual(self.colour("mean-pcr-0", "control"), self.colour("test-3", "control"))
        self.assertEqual(self.plotted("mean-pcr-0", "curve")[0]["g"], "control")
        ordered = "return orderedLevels('visit', arguments[0])"
        for levels in (
            ["baseline", "week 2", "week 10", "follow-up"],
            ["before", "posture", "after"],
            ["-5", "0.5", "2"],
        ):
            self.assertEqual(self.browser.execute_script(ordered, levels[::-1]), levels)
        self.open("subject/s3")
        self.assertEqual(self.colour("pcr-0", "neutral"), neutral)

    def test_each_test_shows_what_it_tested(self):
        self.open_study()
        figure = {kind: f"test-{i}" for i, kind in enumerate(TESTS)}
        table, results = self.table("out/measures.csv"), self.table("out/statistics.csv")
        pre, post = (values(table, "subject", measure="rmssd", condition="rest", visit=at) for at in ("pre", "post"))

        def drawn(kind, **where):
            return {row["s"]: row["y"] for row in self.plotted(figure[kind], "points") if where.items() <= row.items()}

        self.assertEqual(set(drawn("paired_t")), set(post))
        self.assert_close(drawn("paired_t", x="pre"), {id: math.log(pre[id]) for id in post}, 1e-7)
        self.assertIn("ln RMSSD (ln ms)", self.texts(figure["paired_t"]))
        self.assert_close(drawn("welch_t"), {id: post[id] - pre[id] for id in post}, 1e-5)
        self.assertEqual(set(drawn("anova")), set(GROUPS) - {"s1", "s2"})
        self.assertEqual(set(drawn("rm_anova")), set(post))
        for kind in "rank_sum", "describe", "one_sample_t":
            self.assert_close(drawn(kind), pre, 1e-7)
        medians = {row["x"]: row["y"] for row in self.plotted(figure["signed_rank"], "means")}
        self.assert_close(medians, {"pre": statistics.median(pre[id] for id in post)}, 1e-7)
        dots = self.plotted(figure["correlation"], "points")
        self.assertEqual({row["tip"]: row["x"] for row in dots}, {id: 20 + 3 * int(id[1:]) for id in pre if id != "s2"})
        curve = self.plotted(figure["roc"], "curve")
        area = sum((b["x"] - a["x"]) * (a["y"] + b["y"]) / 2 for a, b in zip(curve, curve[1:]))
        self.assertAlmostEqual(area, sum(pre[a] > pre[b] for a in list(GROUPS)[:7] for b in list(GROUPS)[7:]) / 49)
        found = values(results, "statistic", name="cluster", term="cluster_1")
        bar = self.plotted(figure["cluster"], "clusters")[0]
        self.assertEqual((bar["x"], bar["x2"]), (found["start_s"], found["end_s"]))
        self.assertIn("unpleasant < neutral", bar["text"])
        self.assertEqual({row["x"] for row in self.plotted(figure["individual"], "points")}, set(post))

    def test_many_values_are_sampled_and_summarised_whole(self):
        test = {"name": "all", "test": "describe", "table": "windows", "measure": "mean_hr"}
        self.study([f"s{n}" for n in range(12)], windows={"length_s": 20, "step_s": 1}, dfa=False, statistics=[test])
        self.run_study()
        self.open("groups")
        rates = [float(row["value"]) for row in self.table("out/windows.csv") if row["measure"] == "mean_hr"]
        self.assertLess(len(self.plotted("test-0", "points")), 0.6 * len(rates))
        self.assertAlmostEqual(self.plotted("test-0", "means")[0]["y"], statistics.mean(rates), 5)
        self.assertIn(f"of the {len(rates)} values", self.find("#test-0 figcaption").text)

    def test_the_daily_profile_and_the_names_of_measures(self):
        windows = {"length_s": 60, "daily": ["mean_ibi"]}
        self.study(["s1", "s2"], windows=windows, beats={"start_time": "13:58:00"}, dfa=False)
        self.write("ibi/s1.txt", lines([1000] * 120 + [800] * 150))
        self.write("ibi/s2.txt", lines([750] * 160 + [800] * 150))
        self.run_study()
        self.open("groups")
        drawn = {row["x"]: row["y"] for row in self.plotted("mean-profile", "points")}
        self.assertEqual(set(drawn), {13.5, 14.5})
        self.assert_close(drawn, {13.5: 875, 14.5: 800}, 0.002)
        self.assertIn("Mean interval (ms)", self.texts("mean-profile"))
        examples = {"THRESHOLD": "50", "BAND": "lf", "SCALE": "5", "RANGE": "alpha1", "Q": "m5", "MEASURE": "rmssd"}
        documented = re.findall(r"^\| `(\w+)`", (ROOT / "docs/measures.md").read_text(), re.MULTILINE)
        documented = [name for name in documented if "NAME" not in name]  # the user names these
        names = [re.sub("[A-Z]+", lambda word: examples[word[0]], name) for name in documented]
        switches = re.findall(r"^## ((?:hrv|dfa)\.\w+)$", (ROOT / "docs/measures.md").read_text(), re.MULTILINE)
        self.run_study(*(f"--set={key}=true" for key in switches), "--set=dfa.confidence.replicates=10")
        self.open("groups")
        titles = dict(zip(names, self.browser.execute_script("return arguments[0].map(measureName)", names)))
        self.assertEqual(len(set(titles.values())), len(titles))
        self.assert_close(titles, {"pnn50": "pNN50", "lf": "LF power", "alpha1_se": "α1, standard error"})
        self.assertEqual([title for title in titles.values() if re.search("_|[Aa]lpha|Rqa|Rsa| ibi", title)], [])


class OddNames(ReportCase):
    texts = GroupFigures.texts

    def test_levels_named_as_the_parts_of_an_object(self):
        names = ["__proto__", "constructor"]
        ids = [*names, "toString", "s4", "s5", "s6"]
        self.study(
            ids,
            epochs=[{"name": name, "start": 150 * i, "end": 150 * i + 150} for i, name in enumerate(names)],
            pcr=[{"name": names[0], "conditions": dict(zip(names, "ab")), "start": -2, "end": 3, "step": 1}],
            statistics=[{"name": names[0], "test": "anova", "measure": "rmssd", "by": ["group", "condition"]}],
        )
        self.write("subjects.csv", "subject,group\n" + "".join(f"{id},{names[i % 2]}\n" for i, id in enumerate(ids)))
        self.run_study("--set", "subjects.table=subjects.csv", "--set", "subjects.factors=group")
        self.open("groups")
        for figure, layer, count in [("mean-pcr-0", "curve", 12), ("measures-0", "points", 12), ("test-0", "means", 4)]:
            self.assertLessEqual(set(names), set(self.texts(figure)), figure)
            self.assertEqual(len(self.plotted(figure, layer)), count, figure)
        self.assertEqual(len(self.browser.find_elements("css selector", "#mean-pcr-0 .mark-line path")), 4)
        self.assertEqual(len(self.browser.find_elements("css selector", "#test-0 .mark-line path")), 6)
        self.open("subject/__proto__")
        self.assertLessEqual(set(names), set(self.texts("pcr-0")))
