"""Which estimator an epoch gets, and what is said when it does not describe the whole epoch."""
import itertools
import math

from support import Case, heart, lines, rows, values


def breathing(hz, count):
    """A sine of 40 ms, whose power is 800 ms²."""
    lengths, time_s = [], 0
    for _ in range(count):
        lengths.append(round(800 + 40 * math.sin(2 * math.pi * hz * time_s), 3))
        time_s += lengths[-1] / 1000
    return lengths


class Spectrum(Case):
    def spectrum(self, lengths, *settings, lost=()):
        ends = itertools.accumulate(lengths)
        kept = [f"{end / 1000:.6f},{ms}" for i, (end, ms) in enumerate(zip(ends, lengths)) if i not in lost]
        self.write("s.csv", "time,rr\n" + lines(kept))
        done = self.cli("analyze", "s.csv", "--set=artifacts=false", *(f"--set={setting}" for setting in settings))
        self.said = done.stderr
        return values(rows(done.stdout))

    def test_auto_is_fft_for_five_clean_minutes_alone(self):
        for count, lost, method in [(480, (), "fft"), (520, (), "even"), (480, range(100, 105), "even")]:
            found = self.spectrum(heart(1, count), lost=lost)
            self.assertEqual(found, self.spectrum(heart(1, count), f"hrv.spectrum.method={method}", lost=lost))

    def test_points_or_a_window_keep_fft(self):
        expected = self.spectrum(heart(1, 900), "hrv.spectrum.method=fft")
        for setting in ("hrv.spectrum.window=hanning", "hrv.spectrum.points=2048"):
            self.assertEqual(self.spectrum(heart(1, 900), setting), expected)

    def test_power_does_not_depend_on_where_it_lies(self):
        for lengths in (breathing(0.25, 500) + [800] * 1000, [800] * 500 + breathing(0.25, 500) + [800] * 500):
            self.assert_close(self.spectrum(lengths), {"hf": 800 / 3}, 0.03)

    def test_holes_change_neither_power_nor_the_breathing_rate(self):
        lost = {i for i in range(1500) if i % 50 > 34 or 600 < i < 900}
        found = self.spectrum(breathing(0.25, 1500), "dfa.crossover=true", lost=lost)
        self.assert_close(found, {"hf": 800, "breathing_hz": 0.25}, 0.03)

    def test_a_bin_counts_by_its_share_of_the_band(self):
        for method in ("even", "welch", "lomb"):
            bands = 'hrv.bands={"a": [0.2, 0.2501], "b": [0.2501, 0.2502], "c": [0.2502, 0.3], "all": [0.2, 0.3]}'
            found = self.spectrum(breathing(0.25, 600), f"hrv.spectrum.method={method}", bands)
            self.assertAlmostEqual((found["a"] + found["b"] + found["c"]) / found["all"], 1, 8)
            self.assertTrue(found["a_peak"] <= 0.2501 <= found["b_peak"] <= 0.2502 <= found["c_peak"])

    def test_a_named_method_says_what_it_misses(self):
        for method, count, lost, says in [
            ("fft", 900, (), "one window spans"),
            ("ar", 400, range(100, 180), "20% of the epoch is drawn in"),
            ("welch", 500, (), "the last 25%"),
            ("lomb", 400, range(100, 132), "8% of the epoch is missing"),
        ]:
            self.spectrum(breathing(0.25, count), f"hrv.spectrum.method={method}", lost=lost)
            self.assertIn(says, self.said)
            self.spectrum(breathing(0.25, 375), f"hrv.spectrum.method={method}")
            self.assertEqual(self.said, "")
