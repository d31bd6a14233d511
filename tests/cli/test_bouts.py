"""Epochs from several stretches, measures of one's own, and series of heart rates, against sums made here."""
import json
import math

import numpy as np

from support import Case, heart, lines, rows, values

LENGTHS = np.array(heart(4, 1500), dtype=float)
BEATS_S = np.append(0, np.cumsum(LENGTHS)) / 1000
POWER = np.arange(len(LENGTHS)) // 100 % 3 * 50
STAGES = ["W"] * 2 + ["N2"] * 8 + ["2"] * 4 + ["R"] * 4 + ["N2"] * 2 + ["W"] + ["N2"] * 10


def inside(start_s, end_s):
    return LENGTHS[(BEATS_S[:-1] > start_s) & (BEATS_S[1:] < end_s)]


def rmssd(*parts):
    return math.sqrt(np.mean(np.concatenate([np.diff(part) for part in parts]) ** 2))


class BoutCase(Case):
    def setUp(self):
        super().setUp()
        self.write("s1.csv", "RR,power\n" + lines(f"{ms},{watts}" for ms, watts in zip(LENGTHS, POWER)))
        self.write(
            "e.csv",
            "onset,duration,code\n"
            + lines(f"{30 * n},30,{stage}" for n, stage in enumerate(STAGES))
            + "200,15,arousal\n",
        )
        self.write("t.csv", "subject,limit\ns1,50\n")

    def settings(self, **settings):
        subjects = {"beats": "{subject:s1}.csv", "events": "e.csv", "table": "t.csv", "covariates": "limit"}
        self.write(
            "protocol.json",
            {"subjects": subjects, "artifacts": {"rule": "none"}, "beats": {"keep": "power"}, **settings},
        )

    def measured(self, *epochs, **settings):
        self.settings(epochs=list(epochs) or [{"name": "e"}], **settings)
        self.run_study()
        return values(self.table("out/measures.csv"), condition="e")


class Epochs(BoutCase):
    N2 = {"name": "e", "event": ["N2", "2"], "end": "duration", "occurrence": "all", "merge": True}

    def test_bouts_are_merged_cut_dropped_and_joined(self):
        found = self.measured({**self.N2, "avoid": "arousal", "min_s": 120, "pool": "joined"})
        parts = [inside(60, 200), inside(215, 420), inside(630, 930)]
        self.assert_close(found, {"n_intervals": sum(map(len, parts)), "n_rejected": 0, "rmssd": rmssd(*parts)})
        self.assertAlmostEqual(found["coverage"], sum(part.sum() for part in parts) / 645_000)
        self.assertAlmostEqual(found["total_power"] / np.concatenate(parts).var(), 1, delta=0.15)
        self.assertEqual(self.table("out/flags.csv"), [])

    def test_segments_are_occurrences(self):
        spans = [(60, 180), (180, 300), (300, 420), (630, 750), (750, 870)]
        found = self.measured({**self.N2, "segment_s": 120})
        self.assert_close(found, {"rmssd": np.mean([rmssd(inside(*span)) for span in spans])})
        self.assert_close(
            self.measured({**self.N2, "segment_s": 120, "occurrence": 4}), {"rmssd": rmssd(inside(630, 750))}
        )

    def test_an_epoch_of_other_epochs(self):
        others = [
            {"name": "a", "start": 10, "end": 100},
            {"name": "b", "start": 90, "end": 150},
            {"name": "c", "start": 400, "end": 500},
        ]
        found = self.measured({"name": "e", "of": ["a", "b", "c"]}, *others, windows={"length_s": 60})
        self.assert_close(found, {"rmssd": rmssd(inside(10, 150), inside(400, 500))})
        starts = {float(row["start_s"]) for row in self.table("out/windows.csv") if row["condition"] == "e"}
        self.assertEqual(starts, {10, 70, 400})

    def test_an_epoch_by_a_columns_values(self):
        found = self.measured({"name": "e", "while": {"column": "power", "above": 0, "up_to": "limit"}})
        parts = [LENGTHS[n : n + 100] for n in range(100, 1500, 300)]
        self.assert_close(found, {"n_intervals": 500, "rmssd": rmssd(*parts), "mean_power": 50, "coverage": 1})
        self.write("t.csv", "subject,limit\ns1,100\n")
        self.run_study()
        self.assertEqual(values(self.table("out/measures.csv"))["mean_power"], 75)

    def test_what_cannot_be_is_refused_by_check(self):
        for settings, says in [
            ({"epochs": [{"name": "a", "of": "b"}, {"name": "b", "of": "a"}]}, 'epoch "a" is made of itself'),
            ({"epochs": [{"name": "a", "of": "rest"}]}, '"rest", which is no epoch'),
            ({"epochs": [{"name": "a", "while": {"column": "speed"}}]}, "add that to beats.keep"),
            ({"derived": {"a": "rmsd / 2"}}, 'did you mean "rmssd"'),
            ({"derived": {"a": "b", "b": "a"}}, "circle"),
            ({"derived": {"a": "2 * (rmssd"}}, "derived.a: the formula"),
            ({"derived": {"a": "exp(1)"}}, '"exp" is no function'),
            ({"derived": {"sdnn": "1"}}, "two measures would be named"),
        ]:
            with self.subTest(says):
                self.settings(**settings)
                self.refused("check", "protocol.json", says=says, status=2)
        self.settings(beats={"keep": "speed"})
        self.refused("check", "protocol.json", says=['beats.keep is "speed"', '"power"'])


class Measures(BoutCase):
    def test_rates(self):
        fives = 60000 / np.convolve(LENGTHS, np.ones(5) / 5, "valid")
        rates = 60000 / LENGTHS
        expected = {
            "mean_instant_hr": rates.mean(),
            "sd_hr": rates.std(ddof=1),
            "min_hr": fives.min(),
            "max_hr": fives.max(),
        }
        self.assert_close(self.measured(hrv={"rate": True}), {**expected, "mean_power": POWER.mean()})

    def test_formulas(self):
        derived = {
            "n": "rmssd / mean_ibi",
            "x": "-2^2^.5 + ln(n) * 1e-1 - sqrt(abs(-limit)) / log10(100)",
            "none": "1 / (1 / n_rejected)",
            "slow": "2 * power_law_slope",
        }
        test = {"name": "t", "test": "describe", "measure": "n_windows_mean"}
        found = self.measured(derived=derived, windows={"length_s": 300, "summary": True}, statistics=[test])
        ratio = rmssd(LENGTHS) / LENGTHS.mean()
        self.assert_close(
            found,
            {"n": ratio, "x": -(2**2**0.5) + math.log(ratio) / 10 - math.sqrt(50) / 2, "none": None, "slow": None},
        )
        windows = [inside(start_s, start_s + 300) for start_s in range(0, int(BEATS_S[-1]) - 299, 300)]
        self.assert_close(found, {"n_windows_mean": np.mean([rmssd(window) / window.mean() for window in windows])})

    def test_a_formula_takes_the_averages_of_the_occurrences(self):
        found = self.measured({"name": "e", "segment_s": 100}, derived={"l": "ln(rmssd)"})
        self.assertAlmostEqual(found["l"], math.log(found["rmssd"]))


class HeartRates(Case):
    RATES = [60] * 10 + [90] * 10 + [120] * 10

    def analysed(self, content, *settings):
        return self.cli("analyze", self.write("a.csv", content), "--set", "beats.kind=heart_rate", *settings)

    def test_each_value_holds_until_the_next(self):
        times_s = [*range(0, 100, 5), *range(200, 250, 5)]
        layouts = {
            "time,HR\n" + lines(f"{time_s},{rate}" for time_s, rate in zip(times_s, self.RATES)),
            "Time;Pulse (bpm)\n"
            + lines(
                f"2024-03-01 10:{time_s // 60:02}:{time_s % 60:02};{rate}" for time_s, rate in zip(times_s, self.RATES)
            ),
            lines(f"{1_700_000_000_000 + 1000 * time_s}\t{rate}" for time_s, rate in zip(times_s, self.RATES)),
        }
        for content in layouts:
            with self.subTest(content[:20]):
                found = values(
                    rows(
                        self.analysed(
                            content,
                            "--set",
                            'epochs=[{"name": "e", "start": 42, "end": 222}]',
                            "--set",
                            "artifacts=false",
                        ).stdout
                    )
                )
                self.assert_close(
                    found,
                    {
                        "mean_hr": (8 * 60 + 50 * 90 + 22 * 120) / 80,
                        "coverage": 80 / 180,
                        "rmssd": None,
                        "mean_ibi": None,
                    },
                )

    def test_empaticas_file_and_a_response(self):
        self.write("e.csv", "1700000010\n")
        pcr = json.dumps([{"name": "p", "conditions": ["event"], "start": -5, "end": 15, "step": 5}])
        done = self.analysed(
            lines([1_700_000_000, 1, *self.RATES]),
            "--table",
            "pcr",
            "--set",
            "subjects.events=e.csv",
            "--set",
            f"pcr={pcr}",
        )
        self.assert_close(values(rows(done.stdout), "time_s", measure="change"), {"5": 30, "10": 30, "15": 60})

    def test_it_is_never_guessed_and_intervals_are_no_rates(self):
        self.write("a.csv", "time,HR\n" + lines(f"{n},{rate}" for n, rate in enumerate(self.RATES)))
        self.refused("analyze", "a.csv", says='beats.kind to "heart_rate"')
        self.write("b.txt", lines(heart(1)))
        self.refused("analyze", "b.txt", "--set", "beats.kind=heart_rate", says="no heart rate in bpm")
