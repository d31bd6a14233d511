"""The report's view of one subject."""
import itertools
import json
import math
import random
import shutil
import statistics
from pathlib import Path

from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import Select, WebDriverWait

from report_support import ReportCase
from support import ROOT, heart, lines


def onsets_s(lengths):
    return [total / 1000 for total in itertools.accumulate(lengths, initial=0)]


class SubjectView(ReportCase):
    def script(self, code, *arguments):
        return self.browser.execute_script(code, *arguments)

    def domain(self, figure, scale):
        return self.script("return liveViews.get(arguments[0]).scale(arguments[1]).domain().map(Number)", figure, scale)

    def zoom(self, low, high):
        self.browser.execute_async_script(
            "ownZooms.get('tachogram').zoomTo(arguments[0]).then(arguments[1])", [low, high]
        )

    def caption(self, figure):
        return self.find(f"#{figure} figcaption").text

    def svg(self, figure):
        return self.browser.execute_async_script("liveViews.get(arguments[0]).toSVG().then(arguments[1])", figure)

    def one_subject(self, lengths, **settings):
        self.study(["s"], **settings)
        self.write("ibi/s.txt", lines(lengths))

    def test_it_says_how_the_events_were_placed(self):
        self.study(["s"], events={"offset_s": 12}, epochs=[{"name": "rest", "event": "rest", "end": 100}])
        self.run_study()
        self.open("subject/s")
        self.assertRegex(self.find("#placement").text, "^The events' onsets .* moved by the 12 s of events.offset_s.$")

    def test_a_long_recording_shows_an_envelope_and_zooms_to_its_true_beats(self):
        lengths = heart(1, 20_000)
        self.one_subject(lengths, dfa=False, hrv=False)
        self.run_study()
        self.open("subject/s")
        bars = self.plotted("tachogram", "kept")
        self.assertEqual((min(bar["y"] for bar in bars), max(bar["y2"] for bar in bars)), (min(lengths), max(lengths)))
        self.assertIn("not single beats", self.caption("tachogram"))
        self.zoom(3, 3 + 300 / 3600)
        points, onsets = self.plotted("tachogram", "kept"), onsets_s(lengths)
        first = max(i for i, onset in enumerate(onsets) if onset < 3 * 3600)
        self.assertGreater(len(points), 360)
        self.assertEqual([point["y"] for point in points], lengths[first:][: len(points)])
        self.assert_close({"x": points[-1]["x"]}, {"x": onsets[first + len(points) - 1]})

    def test_a_view_that_was_stored_thinned_stays_an_envelope(self):
        self.one_subject(heart(1))
        self.run_study()
        stored = Path("out/subjects/s/result.json")
        thinned = f'"intervals":100000,"onset_s":{onsets_s(heart(1))[:-1]}'
        stored.write_text(stored.read_text().replace('"intervals":400,"onset_s":[0]', thinned))
        self.cli("report", "out")
        self.open("subject/s")
        self.zoom(100, 130)
        self.assertEqual({"y2" in bar for bar in self.plotted("tachogram", "kept")}, {True})
        self.assertIn("stores only such extremes of its 100000 intervals", self.caption("tachogram"))

    def test_outliers_sit_at_the_edge_and_every_event_has_a_name(self):
        lengths = heart(2, 2000)
        lengths[500], lengths[900] = 2300, 250
        self.one_subject(lengths, artifacts=False)
        self.write("events.csv", "onset,code\n" + "".join(f"{n / 2},e{n}\n" for n in range(3000)))
        self.run_study()
        self.open("subject/s")
        low, high = self.domain("tachogram", "y")
        self.assertTrue(600 < low < high < 1000, (low, high))
        edge = {point["y"]: point["shape"] for point in self.plotted("tachogram", "beyond")}
        self.assertEqual(edge, {2300: "triangle-up", 250: "triangle-down"})
        tips = "\n".join(mark["tip"] for mark in self.plotted("tachogram", "targets"))
        self.assertEqual(tips.split("\n"), [f"e{n} at {n / 2:g} s" for n in range(3000)])
        canvas = self.find("#tachogram canvas")
        ActionChains(self.browser).move_to_element(canvas).perform()
        self.assertRegex(self.find("#tachogram .plot").get_attribute("title"), r"^e\d+ at ")
        ActionChains(self.browser).click_and_hold().move_by_offset(100, 0).release().perform()
        WebDriverWait(self.browser, 60, 0.02).until(lambda _: "Show all" in self.find("#tachogram").text)
        low, high = self.domain("tachogram", "x")
        self.assertTrue(700 < low < high < 1000, (low, high))

    def test_the_ellipse_is_that_of_the_cloud_and_no_line_joins_occurrences(self):
        lengths = heart(3, 150) + [800 + 2 * (ms - 800) for ms in heart(4, 250)]
        epochs = [{"name": "task", "event": "go", "start": 0, "end": 100, "occurrence": "all"}]
        self.one_subject(lengths, epochs=epochs, artifacts=False, windows={"length_s": 25}, dfa=False)
        self.write("events.csv", "onset,code\n0,go\n130,go\n")
        self.run_study()
        self.open("subject/s")
        points = self.plotted("poincare", "points")
        cloud = [points[0]["x"], *(point["y"] for point in points)]
        self.assertEqual(cloud, lengths[1:126])
        sd1 = statistics.stdev(point["y"] - point["x"] for point in points) / math.sqrt(2)
        sd2 = math.sqrt(2 * statistics.variance(cloud) - sd1**2)
        ellipse = self.plotted("poincare", "ellipse")
        self.assertAlmostEqual(max(p["y"] - p["x"] for p in ellipse) / math.sqrt(2), sd1, places=2)
        along = max(p["y"] + p["x"] for p in ellipse) - 2 * statistics.mean(cloud)
        self.assertAlmostEqual(along / math.sqrt(2), sd2, places=2)
        self.assertIn("occurrence 1 of 2", self.caption("poincare"))
        self.assertEqual([point["s"] for point in self.plotted("windows", "curve")], [0] * 4 + [1] * 4)

    def test_a_day_has_clock_times_and_its_cosinor(self):
        lengths, clock_s = [], 8 * 3600
        while clock_s < 32 * 3600:
            lengths.append(round(1500 + 200 * math.cos(2 * math.pi * (clock_s / 3600 - 3) / 24)))
            clock_s += lengths[-1] / 1000
        windows = {"length_s": 1800, "daily": ["mean_ibi"]}
        self.one_subject(lengths, beats={"start_time": "08:00:00"}, windows=windows, dfa=False, hrv={"spectrum": False})
        self.run_study()
        self.open("subject/s")
        for figure in ("tachogram", "windows"):
            self.assertRegex(self.svg(figure), ">12:00<.*>00:00<.*>Clock time<")
        peak = max(self.plotted("daily", "cosinor"), key=lambda point: point["y"])
        self.assertEqual((peak["x"], round(peak["y"], -1)), (3, 1700))
        self.assertEqual(len(self.plotted("daily", "hours")), 24)
        self.assertIn("peak at 03:00", self.caption("daily"))

    def test_a_flag_leads_to_its_recording_epoch_and_cause(self):
        generator = random.Random(1)
        lengths = heart(5, 2400)
        lengths[1000:1060] = [150] * 60
        lengths[1700:2100] = [generator.randint(450, 1150) for _ in range(400)]
        onsets = onsets_s(lengths)
        self.write("ibi/s_a.txt", lines(heart(6, 2400)))
        self.write("ibi/s_b.txt", lines(lengths))
        spans = {"first": (0, 600), "second": (600, 1000), "third": (1200, 2400)}
        epochs = [{"name": name, "start": start, "end": end} for name, (start, end) in spans.items()]
        self.write(
            "protocol.json", {"subjects": {"beats": "ibi/{subject}_{visit}.txt"}, "epochs": epochs, "dfa": False}
        )
        self.run_study()
        flags = {(row["flag"], row["condition"]): row for row in self.table("out/flags.csv") if row["visit"] == "b"}
        for key, start_s, end_s, slack_s in [
            (("rejected", "second"), onsets[1000], onsets[1060], 1),
            (("gaps", "third"), onsets[-1], 2400, 1),
            (("irregular_rhythm", "third"), onsets[1700], onsets[2100], 100),
        ]:
            self.open("overview")
            self.script("location.hash = flagAddress(arguments[0])", flags[key])
            self.wait_for("subject s")
            chosen = [Select(self.find(f"[name={name}]")).first_selected_option.text for name in ("recording", "epoch")]
            self.assertEqual(chosen, ["b", key[1]])
            (cause,) = self.plotted("tachogram", "cause")
            self.assertAlmostEqual(cause["x"], start_s, delta=slack_s)
            self.assertAlmostEqual(cause["x2"], end_s, delta=slack_s)
            low, high = self.domain("tachogram", "x")
            self.assertTrue(cause["x"] - 100 < low < cause["x"] < cause["x2"] < high < cause["x2"] + 100)
            self.assertIn(flags[key]["note"], self.find("#subject-flags [aria-current]").text)

    def test_a_raw_recording_shows_its_mean_beat_and_its_worst_place(self):
        signal = self.cli("simulate", "ecg", "--seed", "1", "--beats", "120", "--mean", "800", "--noise", "0.01").stdout
        heading, *rows = signal.splitlines()
        samples = [[float(cell) for cell in row.split(",")[:2]] for row in rows]
        samples = [(time_s, 0 if 50 <= time_s < 56 else value) for time_s, value in samples]
        self.write("raw/s.csv", ",".join(heading.split(",")[:2]) + "\n" + "".join(f"{t},{v}\n" for t, v in samples))
        self.write("protocol.json", {"subjects": {"beats": "raw/{subject}.csv"}})
        self.run_study()
        shutil.rmtree("raw")
        self.cli("report", "out")
        self.open("subject/s")
        peak = max(self.plotted("mean-beat", "curve"), key=lambda point: point["y"])
        self.assertAlmostEqual(peak["x"], 0, delta=5)
        self.assertAlmostEqual(peak["y"], max(value for _, value in samples), delta=0.3)
        trace = self.plotted("strip", "trace")
        self.assertTrue(trace[0]["x"] < 50 < trace[-1]["x"])
        by_ms = {round(1000 * time_s): value for time_s, value in samples}
        self.assertLess(statistics.mean(abs(point["y"] - by_ms[round(1000 * point["x"])]) for point in trace), 0.02)
        beat = self.plotted("strip", "labels")[0]
        self.assertEqual(beat["text"], "N")
        self.assertGreater(min(trace, key=lambda point: abs(point["x"] - beat["x"]))["y"], 0.8 * peak["y"])
        self.assertIn("gap", [fault["g"] for fault in self.plotted("strip", "faults")])

    def test_missing_views_are_named(self):
        self.study(["s"], output={"report": False, "tables": ["measures", "spectrum"]})
        self.run_study()
        self.cli("report", "out")
        self.open("subject/s")
        self.assertIn("This result holds no views", self.find("main").text)
        self.assertTrue(self.plotted("spectrum", "curve"))
        self.open("subject/nobody")
        self.assertIn("no view of this subject", self.find("main").text)

    def test_results_of_the_first_version_show(self):
        shutil.copytree(ROOT / "tests/fixtures/results/format-1", "out")
        self.cli("report", "out")
        self.open("subject/s1")
        stored = json.loads(Path("out/subjects/s1/result.json").read_text())["views"][0]["tachogram"]
        kept = [ms if status == "0" else None for ms, status in zip(stored["length_ms"], stored["status"])]
        self.assertEqual([point["y"] for point in self.plotted("tachogram", "kept")], kept)
