"""Scores, the table of trials, and the summaries of windows, against NumPy on the tidy tables."""
import math

import numpy as np

from support import Case, lines, rows, values

SCORES = {"dip": {"of": "min", "from": 1, "to": 4}, "late": {"of": "mean", "from": 3, "to": 5}}
PCR = {"name": "p", "conditions": ["a", "b"], "start": -2, "end": 6, "step": 1, "scores": SCORES}


def scored(change):
    early = [change[str(time)] for time in (1, 2, 3, 4)]
    return {"dip": min(early), "dip_latency": 1 + int(np.argmin(early)), "late": np.mean([change[t] for t in "345"])}


class Scores(Case):
    def setUp(self):
        super().setUp()
        self.study(("s1", "s2", "s3"), pcr=[PCR])
        self.write("events.csv", "onset;code;Rating\n40;a;7,5\n80;b;n/a\n120;a;=2\n160;b;3\n319;a;1\n")

    def of_trials(self, *onsets):
        table = self.table("out/pcr_trials.csv")
        return [scored(values(table, "time_s", subject="s2", onset_s=onset, measure="change")) for onset in onsets]

    def test_on_the_average_and_on_trials(self):
        test = '[{"name": "t", "test": "describe", "table": "pcr_scores", "measure": "dip_latency", "by": "condition"}]'
        self.run_study("--set", f"statistics={test}")
        average = values(self.table("out/pcr.csv"), "time_s", subject="s2", condition="a", measure="change")
        self.assert_close(values(self.table("out/pcr_scores.csv"), subject="s2", condition="a"), scored(average), 1e-8)
        self.assertIn("dip_latency_p_a", self.table("out/wide/pcr_scores.csv")[0])
        self.assertEqual(
            [row["unit"] for row in self.table("out/grand_average/pcr_scores.csv")[:3]], ["bpm", "s", "bpm"]
        )
        self.run_study("--set", "pcr.p.score_on=trials")
        first, second = self.of_trials("40", "120")
        expected = {name: (first[name] + second[name]) / 2 for name in first}
        self.assert_close(values(self.table("out/pcr_scores.csv"), subject="s2", condition="a"), expected, 1e-8)
        self.run_study("--set", "pcr.p.score_on=trials", "--set", "pcr.p.min_trials=4")
        self.assertEqual({row["value"] for row in self.table("out/pcr_scores.csv")}, {""})

    def test_the_latency_of_a_flat_extreme_is_its_first_time(self):
        self.write("flat.txt", lines([800] * 400))
        printed = self.cli("analyze", "flat.txt", "--protocol", "protocol.json", "--table", "pcr_scores").stdout
        self.assertEqual(values(rows(printed), condition="b")["dip_latency"], 1)

    def test_a_row_for_each_trial(self):
        self.write("people.csv", "subject;Age\ns1;20\ns2;31,5\ns3;NA\n")
        settings = ["subjects.table=people.csv", "subjects.covariates=age", "events.keep=rating"]
        options = [word for setting in settings for word in ("--set", setting)]
        self.run_study(*options)
        trials = [row for row in self.table("out/wide/trials.csv") if row["subject"] == "s2"]
        columns = "subject analysis condition trial order onset_s baseline dip dip_latency late rating age note"
        self.assertEqual(list(trials[0]), columns.split())
        expected = ["a 1 1 7.5", "a 2 3 '=2", "a 3 5 1", "b 1 2 ", "b 2 4 3"]
        self.assertEqual(
            [" ".join(row[c] for c in ("condition", "trial", "order", "rating")) for row in trials], expected
        )
        self.assert_close(
            {name: float(trials[3][name]) for name in SCORES}, {n: self.of_trials("80")[0][n] for n in SCORES}, 1e-8
        )
        self.assertEqual((trials[2]["dip"], trials[2]["age"], bool(trials[2]["note"])), ("", "31.5", True))
        self.write("people.csv", "subject;Age\ns1;20\ns2;32\ns3;NA\n")
        self.assertIn("0 subject(s) computed", self.run_study(*options).stderr)
        self.cli("merge", "out")
        self.assertEqual({row["age"] for row in self.table("out/wide/trials.csv")}, {"20", "32", ""})

    def test_what_cannot_work_is_refused(self):
        faults = {"pcr.p.scores.dip.to=9": "keep it within", "pcr.p.scores.dip.from=5": "keep it within"}
        for setting, cause in {**faults, "events.keep=dip": "two columns"}.items():
            self.refused("check", "protocol.json", "--set", setting, says=cause, status=2)
        self.refused("check", "protocol.json", "--set", "events.keep=arousal", says=["events.keep", "Rating"])


class Windows(Case):
    def day(self, hours, *settings):
        """A heart whose intervals are longest at 03:00, recorded from 22:00."""
        time_s, intervals = 0.0, []
        while time_s < hours * 3600:
            intervals.append(round(1500 + 200 * math.cos(2 * math.pi * (22 + time_s / 3600 - 3) / 24), 3))
            time_s += intervals[-1] / 1000
        self.write("s1.txt", lines(intervals))
        windows = {"length_s": 1200, "summary": True, "daily": ["mean_ibi"]}
        hrv = {"spectrum": False, "entropy": False}
        self.write(
            "protocol.json", {"subjects": {"beats": "{subject}.txt"}, "windows": windows, "hrv": hrv, "dfa": False}
        )
        self.run_study(*settings)
        return {row["measure"]: row for row in self.table("out/measures.csv")}

    def test_summaries_profile_and_cosinor(self):
        self.day(20.1, "--set", "beats.start_time=22:00:00")
        found = values(self.table("out/measures.csv"))
        series = values(self.table("out/windows.csv"), "start_s", measure="mean_ibi")
        hours, means = (22 + (np.array([*series], float) + 600) / 3600) % 24, np.array([*series.values()])
        design = np.column_stack([np.ones(len(means)), np.cos(hours * np.pi / 12), np.sin(hours * np.pi / 12)])
        mesor, a, b = np.linalg.lstsq(design, means, rcond=None)[0]
        expected = {"windows_mean": means.mean(), "windows_median": np.median(means), "windows_sd": means.std(ddof=1)}
        expected |= {"mesor": mesor, "amplitude": math.hypot(a, b), "acrophase": math.atan2(b, a) * 12 / math.pi}
        self.assert_close(found, {f"mean_ibi_{name}": value for name, value in expected.items()}, 1e-7)
        self.assert_close(found, {"mean_ibi_mesor": 1500, "mean_ibi_amplitude": 200, "mean_ibi_acrophase": 3}, 0.002)
        by_hour = {str(h): means[hours // 1 == h].mean() if h in hours // 1 else None for h in range(24)}
        self.assert_close(values(self.table("out/daily_profile.csv"), "hour"), by_hour, 1e-8)
        self.assertEqual(len(self.table("out/grand_average/daily_profile.csv")), 24)

    def test_a_short_day_and_an_unknown_clock_say_so(self):
        self.assertIn("18 hours", self.day(17.9, "--set", "beats.start_time=22:30:00")["mean_ibi_mesor"]["note"])
        found = self.day(19)
        self.assertAlmostEqual(float(found["mean_ibi_amplitude"]["value"]), 200, delta=0.5)
        self.assertIn("beats.start_time", found["mean_ibi_acrophase"]["note"])
        self.refused("check", "protocol.json", "--set", "windows.daily=rmsd", says='"rmssd"', status=2)
