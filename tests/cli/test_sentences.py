"""What a researcher could publish from a run is true: its notes, its cautions and its sentences."""
import itertools
import json
import math
import statistics
from pathlib import Path

import numpy as np
import scipy.stats

from support import Case, heart, lines, rows, values

GROUPS = {"by": "group", "levels": ["a", "b"], "measure": "mean_ibi"}
TONES = {"name": "p", "conditions": ["a", "b"], "start": -2, "end": 4, "step": 1}


class SentenceCase(Case):
    def embedded(self, key):
        page = Path("out/report.html").read_text("utf-8")
        return json.JSONDecoder().raw_decode(page[page.rindex(f'"{key}":') + len(key) + 3 :].lstrip())[0]

    def methods(self):
        return self.embedded("methods")[0]

    def results(self):
        return " ".join(sentence for test in self.embedded("tests") for sentence in test["sentences"])

    def stats(self, columns, table, **test):
        self.write("t.csv", lines(",".join(map(str, row)) for row in [columns.split(), *table]))
        self.write("tests.json", {"statistics": [{"name": "t", **test}]})
        done = self.cli("stats", "t.csv", "tests.json")
        return values(rows(done.stdout), "statistic"), done.stderr


class Tests(SentenceCase):
    def test_an_roc_of_small_groups_has_a_caution(self):
        for size in (19, 20):
            table = [(n, "ab"[n % 2], n + 7 * (n % 2)) for n in range(2 * size)]
            _, said = self.stats("subject group value", table, test="roc", by="group", levels=["b", "a"])
            self.assertEqual("DeLong's interval is somewhat too narrow" in said, size < 20)

    def test_spearmans_p_counts_the_orders(self):
        for order in ([0, 1, 2, 3], [1, 0, 2, 3, 4], [5, 6, 3, 4, 0, 2, 1]):
            found, _ = self.stats(
                "subject x value",
                [(n, n, y) for n, y in enumerate(order)],
                test="correlation",
                method="spearman",
                **{"with": "x"},
            )
            n = len(order)
            sizes = [abs(np.corrcoef(range(n), other)[0, 1]) for other in itertools.permutations(order)]
            self.assertAlmostEqual(found["p"], np.mean(np.array(sizes) >= abs(found["r"]) - 1e-9), delta=1e-9)

    def test_spearmans_p_of_twelve_is_that_of_r(self):
        order = [3, 1, 7, 2, 10, 4, 6, 12, 5, 11, 8, 9]
        found, _ = self.stats(
            "subject x value",
            [(n, n, y) for n, y in enumerate(order)],
            test="correlation",
            method="spearman",
            **{"with": "x"},
        )
        self.assertAlmostEqual(found["p"], 0.0323947497201, delta=1e-9)  # cor.test(1:12, order, method = "spearman")

    def test_a_rank_test_gives_medians_and_says_if_it_cannot_be_significant(self):
        table = [(n, "ab"[n % 2], value) for n, value in enumerate([1, 10, 2, 20, 9, 90])]
        found, said = self.stats("subject group value", table, test="rank_sum", by="group", levels=["a", "b"])
        self.assertEqual((found["median_first"], found["median_second"]), (2, 20))
        self.assertIn("cannot fall below 0.1", said)

    def test_ids_in_two_groups(self):
        table = [(n % 4, "ab"[n // 4], n * n) for n in range(8)]
        self.assertIn("taken for one person", self.stats("subject group value", table, test="anova", by="group")[1])
        self.assertEqual(self.stats("subject visit value", table, test="anova", by="visit")[1], "")

    def test_peaks_about_midnight(self):
        hours = [22.5, 23.5, 0.2, 1.0, 23.0, 0.5, 2.0, 3.0]
        table = [(n, "ab"[n // 4], "x_acrophase", hour) for n, hour in enumerate(hours)]
        columns = "subject group measure value"
        self.assertAlmostEqual(self.stats(columns, table, test="describe")[0]["mean"], scipy.stats.circmean(hours, 24))
        plain = [hour - 24 * (hour > 12) for hour in hours]
        found, _ = self.stats(columns, table, test="welch_t", by="group", levels=["a", "b"])
        self.assertAlmostEqual(found["p"], scipy.stats.ttest_ind(plain[:4], plain[4:], equal_var=False).pvalue)
        self.assertAlmostEqual(found["mean_first"], 24 + statistics.mean(plain[:4]))


class Studies(SentenceCase):
    def test_the_left_out_are_named_and_the_design_is_that_of_the_rows(self):
        self.study([f"s{n}" for n in range(8)], dfa=False, statistics=[{"name": "g", "test": "rm_anova", **GROUPS}])
        self.write("t.csv", "subject,group\n" + lines(f"s{n},{'ab'[n % 2] if n else ''}" for n in range(8)))
        self.write("ibi/s1.txt", "text")
        self.run_study("--set", "subjects.table=t.csv", "--set", "subjects.factors=group", status=1)
        note = next(row["note"] for row in self.table("out/statistics.csv") if row["statistic"] == "n")
        for text in (note, self.methods(), self.results()):
            self.assertIn("s1 (a recording failed); s0 (no group)", text)
        self.assertIn("between-subjects ANOVA", self.methods())
        self.assertNotRegex(self.methods(), "Greenhouse|repeated|labels|instead")

    def test_the_spectrum_is_described_as_it_was_made(self):
        self.study(["s1"], dfa=False)
        self.write("ibi/s1.txt", lines(heart(1, 900)))
        self.run_study()
        self.assertNotIn("Hann", self.methods())
        self.write("ibi/s2.txt", lines(heart(2)))
        self.run_study()
        self.assertRegex(self.methods(), "Hann window. Of the 2 spectra, 1 came")

    def test_a_deceleration_is_told_in_plain_words_and_by_its_true_span(self):
        scores = {"deceleration": {"of": "min", "from": 1, "to": 4}}
        test = {
            "name": "t",
            "test": "paired_t",
            "table": "pcr_scores",
            "measure": "deceleration",
            "by": "condition",
            "levels": ["a", "b"],
        }
        self.study(
            pcr=[{**TONES, "scores": scores}], hrv=False, dfa=False, statistics=[test], artifacts={"rule": "none"}
        )
        for n in range(1, 6):
            slowed = ("--response", "40:150", "--response", "120:150")
            self.write(f"ibi/s{n}.txt", self.cli("simulate", "heart", "--seed", n, "--sd", 10, *slowed).stdout)
        self.run_study()
        self.assertRegex(self.results(), "lowest change of heart rate from 0 to 4 s.*lower \\(that is, a slower heart")
        self.assertIn("bridged", self.methods())
        self.assertNotIn("removed", self.methods())

    def test_epochs_of_unequal_length(self):
        epochs = [{"name": "short", "end": 60}, {"name": "long", "start": 60, "end": 300}]
        test = {
            "name": "t",
            "test": "paired_t",
            "measure": ["sdnn", "rmssd"],
            "by": "condition",
            "levels": ["short", "long"],
        }
        self.study(epochs=epochs, statistics=[test])
        said = self.run_study().stderr
        self.assertIn('"t.sdnn": this measure grows with the length', said)
        self.assertNotIn("t.rmssd", said)

    def test_check_finds_what_a_test_cannot_tell_apart(self):
        test = {"name": "t", "test": "one_sample_t", "measure": "rmssd"}
        self.study(epochs=[{"name": "a", "end": 100}, {"name": "b", "start": 100}], statistics=[test])
        self.refused("check", "protocol.json", says="does not tell apart")

    def test_an_error_that_follows_from_another_is_not_printed(self):
        self.study(
            epochs=[{"name": "a", "event": "rest", "end": 99}],
            statistics=[{"name": "t", "test": "describe", "measure": "rmssd"}],
        )
        self.write("events.csv", "onset,code\n1,a\n2x,b\n3,c\n")
        for command in (["check", "protocol.json"], ["run", "protocol.json", "-o", "out"]):
            self.assertNotIn("there is no measure", self.refused(*command, says="2x").stderr)

    def test_a_sweep_keeps_its_sign_when_the_first_subject_goes(self):
        test = {"name": "g", "test": "anova", "measure": "mean_ibi", "by": "group"}
        self.study([], statistics=[test], dfa=False, sweep={"subjects.exclude": [[], ["s0"]]})
        for n in range(8):
            self.write(f"ibi/s{n}.txt", lines(ms + 100 * (n % 2) for ms in heart(n)))
        self.write("t.csv", "subject,group\n" + lines(f"s{n},{'ab'[n % 2]}" for n in range(8)))
        done = self.cli(
            "sweep", "protocol.json", "-o", "out", "--set", "subjects.table=t.csv", "--set", "subjects.factors=group"
        )
        self.assertIn("above 0 in 0 of 2 variants, and below in 2", done.stderr)


def breathing_heart(mean_ms, hz, swing_ms, count=1200):
    """A sine of this rate in time, so that its power is half the square of its swing."""
    lengths, time_s = [], 0
    for jitter in np.random.default_rng(1).normal(0, swing_ms / 30, count):
        lengths.append(mean_ms + swing_ms * math.sin(2 * math.pi * hz * time_s) + jitter)
        time_s += lengths[-1] / 1000
    return lines(lengths)


class Numbers(SentenceCase):
    def flags(self, *arguments):
        return {row["flag"] for row in rows(self.cli("analyze", "--table", "flags", *arguments).stdout)}

    def test_the_band_follows_the_age_and_the_species(self):
        for setting, mean_ms, hz, swing in [
            ("age_group=child", 550, 0.5, 15),
            ("age_group=infant", 420, 0.7, 8),
            ("signal.species=rat", 170, 1.5, 4),
        ]:
            with self.subTest(setting):
                self.write("a.txt", breathing_heart(mean_ms, hz, swing, round(300_000 / mean_ms)))
                found = self.analyze("a.txt", "--set", "hrv.rsa=true", "--set", setting)
                self.assertAlmostEqual(found["hf"] / (swing**2 / 2), 1, delta=0.1)
                self.assertAlmostEqual(found["hf_peak"], hz, delta=0.01)
                self.assertAlmostEqual(found["rsa_porges"], math.log(swing**2 / 2), delta=0.5)
                self.assertEqual(self.flags("a.txt", "--set", setting), set())
                as_adult = ("--set", "artifacts=false", "--set", "beats.unit=ms")
                self.assertIn("breathing_outside_band", self.flags("a.txt", *as_adult))

    def test_a_given_setting_wins_and_still_runs(self):
        self.write("a.txt", breathing_heart(170, 0.3, 4))
        for setting in ("hrv.spectrum.rate_hz=2", 'hrv.bands={"hf":[0.15,0.4]}'):
            self.assertAlmostEqual(
                self.analyze("a.txt", "--set", "signal.species=rat", "--set", setting)["hf_peak"], 0.3, delta=0.01
            )

    def test_short_epochs_and_overlapping_trials(self):
        self.study(["s1"])
        self.write("events.csv", "onset,code\n" + lines(f"{20 + 5 * n},{'ab'[n % 2]}" for n in range(20)))
        with_events = ("ibi/s1.txt", "--set", "subjects.events=events.csv", "--set")
        self.assertEqual(self.flags(*with_events, f"pcr={json.dumps([TONES])}"), {"overlapping_trials"})
        self.assertEqual(self.flags(*with_events, f"pcr={json.dumps([{**TONES, 'end': 3}])}"), set())
        self.assertEqual(self.flags("ibi/s1.txt", "--set", "epochs.0.end=20"), {"short_epoch"})

    def test_a_baseline_in_steps_has_no_bias_and_stays_out_of_the_scores(self):
        sham = {
            **TONES,
            "conditions": ["a"],
            "unit": "ms",
            "start": -4,
            "scores": {"m": {"of": "mean", "from": 0, "to": 4}},
        }
        self.study(["s1"], pcr=[{**sham, "baseline": "steps"}, {**sham, "name": "whole"}], artifacts=False)
        self.write("ibi/s1.txt", breathing_heart(900, 0.25, 100))
        self.write("events.csv", "onset,code\n" + lines(f"{20 + 12.1 * n},a" for n in range(80)))
        self.run_study()
        scores = values(self.table("out/pcr_scores.csv"), "analysis")
        self.assertLess(abs(scores["p"]), 0.3)
        self.assertGreater(scores["whole"], 2)
        change = {
            float(row["time_s"]): float(row["value"])
            for row in self.table("out/pcr.csv")
            if (row["analysis"], row["measure"]) == ("p", "change")
        }
        self.assertEqual(list(change), list(range(-3, 5)))
        self.assertAlmostEqual(sum(change[time_s] for time_s in range(-3, 1)), 0, delta=1e-6)
        self.assertAlmostEqual(statistics.mean(change[time_s] for time_s in range(1, 5)), scores["p"], delta=1e-6)

    def test_overlapping_bands_count_once(self):
        self.write("a.txt", lines(heart(3)))
        bands = 'hrv.bands={"vlf":[0,0.04],"lf":[0.04,0.15],"hf":[0.15,0.4],"wide":[0.1,0.4]}'
        self.assertAlmostEqual(
            self.analyze("a.txt", "--set", bands)["total_power"], self.analyze("a.txt")["total_power"], delta=1e-5
        )

    def test_the_error_of_a_mean_of_occurrences(self):
        bouts = [{"name": f"e{n}", "event": "a", "occurrence": n, "end": 100} for n in (1, 2, "all")]
        self.study(["s1"], epochs=bouts, dfa={"confidence": {"replicates": 400}, "stationarity": True})
        self.run_study()
        errors = values(self.table("out/measures.csv"), "condition", measure="alpha1_se")
        self.assertAlmostEqual(errors["eall"] / (math.hypot(errors["e1"], errors["e2"]) / 2), 1, delta=0.1)

    def test_a_further_measure_that_holes_move_says_so(self):
        further = ["hrv." + key for key in ("entropy", "recurrence", "indices", "rsa")]
        further += ["dfa." + key for key in ("without_breathing", "from_spectrum", "multifractal")]
        settings = [word for key in further for word in ("--set", f"{key}=true")] + [
            "--set",
            "artifacts.min_qualified=0",
        ]
        for seed, percent in itertools.product(range(9), (0, 2, 10)):
            lost = set(np.random.default_rng(seed).choice(1000, 10 * percent, replace=False))
            lengths = self.cli("simulate", "heart", "--seed", seed).stdout.split()
            self.write(
                f"p{percent}_{seed}.csv",
                "rr,label\n" + lines(f"{ms},{'NQ'[n in lost]}" for n, ms in enumerate(lengths)),
            )
        table = rows(self.cli("analyze", *Path().glob("p*.csv"), *settings).stdout)
        found = {(row["subject"], row["measure"]): row for row in table}
        for measure, percent in itertools.product(
            {row["measure"] for row in table} - set(self.analyze("p0_0.csv")), (2, 10)
        ):
            pairs = [(found[f"p0_{seed}", measure], found[f"p{percent}_{seed}", measure]) for seed in range(9)]
            moves = [
                abs(float(b["value"]) / float(a["value"]) - 1)
                for a, b in pairs
                if a["value"] not in ("", "0") and b["value"]
            ]
            with self.subTest(measure, percent=percent):
                self.assertTrue(not moves or statistics.median(moves) <= 0.1 or all(b["note"] for _, b in pairs), moves)
