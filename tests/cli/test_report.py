"""The report, in headless Chromium."""
import base64
import shutil

from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select

from report_support import ReportCase
from support import EVERYTHING, heart, lines, values


class Report(ReportCase):
    def test_subjects_show_their_tables(self):
        self.study(**EVERYTHING)
        self.run_study()
        self.open("subject/s1")
        for subject, key in [("s2", Keys.RIGHT), ("s3", Keys.RIGHT), ("s2", Keys.LEFT), ("s5", None)]:
            if key:
                self.find("body").send_keys(key)
            else:
                self.find("#finder input").send_keys("5", Keys.ENTER)
            self.wait_for(f"subject {subject}")
            self.assert_plots("tachogram", "kept", heart(int(subject[1]) - 1))
            for figure, layer, table, where in [
                ("spectrum", "curve", "spectrum", {"condition": "early"}),
                ("fluctuation", "points", "fluctuation", {"condition": "early"}),
                ("pattern", "curve", "scaling_pattern", {"condition": "early"}),
                ("pcr-0", "curve", "pcr", {"measure": "change"}),
                ("windows", "curve", "windows", {"measure": "alpha1"}),
            ]:
                self.assert_plots(
                    figure,
                    layer,
                    [
                        float(row["value"])
                        for row in self.table(f"out/{table}.csv")
                        if {**where, "subject": subject}.items() <= row.items()
                    ],
                )

    def test_the_further_measures_have_their_figures(self):
        hrv = {key: True for key in ("indices", "turbulence", "multiscale_entropy", "recurrence")}
        self.study(("s1", "s2"), hrv=hrv, dfa={"multifractal": True})
        beats = [
            (500, "V") if i % 40 == 10 else (1100 if i % 40 == 11 else ms, "N") for i, ms in enumerate(heart(0, 300))
        ]
        self.write("ibi/s1.txt", "rr_ms,label\n" + "".join(f"{ms},{label}\n" for ms, label in beats))
        self.run_study()
        self.open("subject/s1")
        found, curves = values(self.table("out/measures.csv"), subject="s1"), self.table("out/beat_curves.csv")
        self.assert_plots("multifractal", "points", [found[name] for name in found if name.startswith("mfdfa_h")])
        self.assert_plots("multiscale", "points", [found[f"mse_{scale}"] for scale in range(1, 6)])
        for figure, names in ("capacity", ("deceleration", "acceleration")), ("turbulence", ("turbulence",)):
            self.assert_plots(figure, "points", [float(row["value"]) for row in curves if row["measure"] in names])
        points = sum(run["x2"] - run["x"] for run in self.plotted("recurrence", "runs"))
        size = found["n_intervals"] - 9
        self.assertAlmostEqual(100 * (points - size) / size**2, found["rqa_rec"])  # without the main diagonal
        self.open("groups")
        means = self.table("out/grand_average/measures.csv")
        self.assert_plots("mean-multifractal", "points", [float(r["mean"]) for r in means if "mfdfa_h" in r["measure"]])

    def test_groups_show_the_grand_averages(self):
        self.study(**EVERYTHING)
        self.run_study("--set", "output.report=false")
        shutil.rmtree("ibi")
        self.cli("report", "out")
        self.open("groups")
        for measure in ("change", "level"):
            Select(self.find("select")).select_by_visible_text(measure)
            self.settle()
            self.assert_plots(
                "mean-pcr-0",
                "curve",
                [float(row["mean"]) for row in self.table("out/grand_average/pcr.csv") if row["measure"] == measure],
            )
        early, late = (
            values(self.table("out/measures.csv"), "subject", measure="rmssd", condition=condition)
            for condition in ("early", "late")
        )
        self.assert_plots("agreement-0", "points", late.values())
        self.assert_close(
            [point["x"] for point in self.plotted("bland-altman-0", "points")],
            {i: (early[subject] + late[subject]) / 2 for i, subject in enumerate(early)},
        )
        self.open("methods")
        self.assertIn("40 replicates", self.find("#methods").text)

    def test_a_figure_downloads_as_svg_and_png(self):
        self.study()
        self.run_study()
        self.open("subject/s1")
        for kind, start in [("SVG", b"<svg"), ("PNG", b"\x89PNG")]:
            saved = self.browser.execute_async_script(
                """
                const [kind, done] = arguments, blobs = new Map(), create = URL.createObjectURL;
                URL.createObjectURL = (blob) => { const url = create(blob); blobs.set(url, blob); return url; };
                HTMLAnchorElement.prototype.click = function () {
                  if (!blobs.has(this.href)) return done(this.href);
                  const reader = Object.assign(new FileReader(), { onload: () => done(reader.result) });
                  reader.readAsDataURL(blobs.get(this.href));
                };
                [...document.querySelectorAll("button")].find((button) => button.textContent === kind).click();""",
                kind,
            )
            self.assertTrue(base64.b64decode(saved.partition(",")[2]).startswith(start))

    def test_users_text_stays_text(self):
        subject, code = "=\"'<img src=x onerror=alert(1)> & <!--", "</script><b>'x"
        self.study(
            [subject],
            epochs=[{"name": code, "event": "a", "occurrence": 1, "end": 200}],
            pcr=[{"name": code, "conditions": {code: ["*"]}, "start": -1, "end": 2, "step": 1}],
        )
        self.write("events.csv", f"onset,code\n5,a\n50,{code}\n")
        self.run_study()
        for page in ("overview", "groups", "methods", f"subject/{subject}"):
            self.open(page)
            self.assertIn(code, self.find("main").get_attribute("textContent"))
            self.assertEqual(self.browser.find_elements("css selector", "main img"), [])
        self.assertEqual(self.find("h1").text, f"Subject {subject}")

    def test_thinning_hides_no_outlier(self):
        lengths = heart(1, 60_000)
        lengths[31_234], lengths[50_001] = 1700, 310
        self.study(["s"])
        self.write("ibi/s.txt", lines(lengths))
        self.run_study()
        self.open("subject/s")
        self.assertLess(len(self.plotted("tachogram", "kept")), 10_000)
        self.assertLessEqual({1700, 310}, {point["y"] for point in self.plotted("tachogram", "rejected")})

    def test_a_large_study_keeps_flagged_subjects_and_says_so(self):
        self.study([f"s{n}" for n in range(201)], output={"per_subject": []})
        self.write("ibi/s7.txt", lines([800, 100] * 99))
        self.run_study()
        self.open("overview")
        self.assertIn("views of 1 of its 201 subjects", self.find("main").text)
        self.open("subject/s7")
        self.cli("report", "out", "--subject", "s150")
        self.open("subject/s150")
