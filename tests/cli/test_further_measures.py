"""The further measures, against their definitions written out with NumPy and SciPy. The series have holes."""
import itertools

import numpy as np
import scipy.interpolate
import scipy.signal

from support import Case, heart, lines, rows, values


def runs_of(flags):
    return [len(list(run)) for flag, run in itertools.groupby(flags) if flag]


def sample_entropy(x, radius, kubios=False):
    def pairs(length, count):
        windows = np.lib.stride_tricks.sliding_window_view(x, length)[:count]
        return (np.abs(windows[:, None] - windows[None]).max(axis=2) <= radius).sum() - count

    n = len(x) - 2
    return np.log(pairs(2, n + 1) / (n + 1) ** 2 / (pairs(3, n) / n**2) if kubios else pairs(2, n) / pairs(3, n))


def box_squares(x, size, order=1):
    profile = np.cumsum(x - x.mean())
    whole = len(x) // size * size
    boxes = np.vstack([profile[:whole].reshape(-1, size), profile[len(x) - whole :].reshape(-1, size)])
    powers = np.vander(np.linspace(-1, 1, size), order + 1)
    return ((boxes.T - powers @ np.linalg.lstsq(powers, boxes.T, rcond=None)[0]) ** 2).mean(axis=0)


def slope(sizes, logs):
    return np.polyfit(np.log(sizes), logs, 1)[0]


class MeasuresCase(Case):
    def measure(self, stretches, *settings):
        """A missing value parts the stretches."""
        self.write("x.txt", "NA\n".join(lines(stretch) for stretch in stretches))
        arguments = [word for setting in ("artifacts=false", *settings) for word in ("--set", setting)]
        table = rows(self.cli("analyze", "x.txt", *arguments).stdout)
        self.notes = {row["measure"]: row["note"] for row in table}
        return values(table)


class Definitions(MeasuresCase):
    def setUp(self):
        super().setUp()
        self.parts = [np.array(heart(seed, count)) // 8 * 8 for seed, count in enumerate((300, 3, 250, 147))]
        self.x = np.concatenate(self.parts).astype(float)

    def test_capacities_and_simple_indices(self):
        x, parts = self.x, self.parts
        fives = np.vstack([np.lib.stride_tricks.sliding_window_view(p, 5) for p in parts if len(p) >= 5])
        step = fives[:, 2] - fives[:, 1]
        score = (fives[:, 2] + fives[:, 3] - fives[:, 1] - fives[:, 0]) / 4
        small = np.abs(step) <= 0.05 * fives[:, 1]
        d = np.concatenate([np.diff(p) for p in parts])
        across, along = (4 * np.std(v, ddof=1) / 2**0.5 for v in (d, np.concatenate([p[1:] + p[:-1] for p in parts])))
        moves = [np.diff(np.minimum(5, np.floor(6 * (p - x.min() + 1e-6) / np.ptp(x)))) for p in parts]
        first, second = np.concatenate([m[:-1] for m in moves]), np.concatenate([m[1:] for m in moves])
        expected = {
            "deceleration_capacity": score[small & (step > 0)].mean(),
            "acceleration_capacity": score[small & (step < 0)].mean(),
            "porta_index": 100 * (d < 0).sum() / (d != 0).sum(),
            "guzik_index": 100 * (d[d > 0] ** 2).sum() / (d**2).sum(),
            "csi": along / across,
            "cvi": np.log10(along * across),
            "symbolic_0v": 100 * np.mean((first == 0) & (second == 0)),
            "symbolic_1v": 100 * np.mean((first == 0) != (second == 0)),
            "symbolic_2lv": 100 * np.mean(first * second > 0),
            "symbolic_2uv": 100 * np.mean(first * second < 0),
            "median_ibi": np.median(x),
            "mad_ibi": 1.4826 * np.median(np.abs(x - np.median(x))),
            "iqr_ibi": np.ptp(np.percentile(x, [25, 75])),
            "cv_ibi": x.std(ddof=1) / x.mean(),
        }
        self.assert_close(self.measure(parts, "hrv.indices=true"), expected)
        table = rows(self.cli("analyze", "x.txt", "--set", "hrv.indices=true", "--table", "beat_curves").stdout)
        curve = values(table, "beat_offset", measure="deceleration")
        self.assertAlmostEqual((curve["0"] + curve["1"]) / 4, expected["deceleration_capacity"])

    def test_fragmentation_of_a_hand_sized_series(self):
        # The signs are + - + - 0 + + + - - and, after the hole, - + - + + + + 0 0.
        steps = ([1, -1, 1, -1, 0, 1, 1, 1, -1, -1], [-1, 1, -1, 1, 1, 1, 1, 0, 0])
        found = self.measure([800 + 10 * np.cumsum([0, *part]) for part in steps], "hrv.indices=true")
        # The hole hides two places to turn, and one change.
        self.assert_close(found, {"pip": 1000 / 19, "ials": 10 / 16, "pss": 1200 / 20, "pas": 900 / 21})

    def test_smoothness_priors_leave_fragmentation_alone(self):
        plain = self.measure(self.parts, "hrv.indices=true")
        self.assertEqual(
            self.measure(self.parts, "hrv.indices=true", "hrv.smoothness_priors=true")["pip"], plain["pip"]
        )

    def test_the_stress_index_detrends_once(self):
        plain = self.measure([self.x], "hrv.indices=true")["stress_index"]
        self.assertEqual(
            self.measure([self.x], "hrv.indices=true", "hrv.smoothness_priors.lambda=10")["stress_index"], plain
        )
        onsets = np.cumsum([0, *self.x[:-1]]) / 1000
        grid = np.arange(0, onsets[-1] + 1e-9, 0.25)
        second = np.diff(np.eye(len(grid)), 2, axis=0)
        trend = np.linalg.solve(
            np.eye(len(grid)) + 500**2 * second.T @ second, scipy.interpolate.CubicSpline(onsets, self.x)(grid)
        )
        z = self.x - scipy.interpolate.interp1d(grid, trend, fill_value="extrapolate")(onsets)
        z += self.x.mean() - z.mean()
        share = 100 * np.mean(np.abs(z - np.median(z)) <= 25)
        self.assertAlmostEqual(plain, (share / (2e-6 * np.median(z) * np.ptp(z))) ** 0.5, delta=1e-6)

    def test_multiscale_entropy(self):
        radius = 0.15 * self.x.std(ddof=1)
        for count in ("physionet", "kubios"):
            found = self.measure(self.parts, "hrv.multiscale_entropy=true", f"hrv.entropy.count={count}")
            coarse = {s: self.x[: len(self.x) // s * s].reshape(-1, s).mean(axis=1) for s in (1, 3, 14)}
            self.assert_close(found, {f"mse_{s}": sample_entropy(coarse[s], radius, count == "kubios") for s in coarse})
            self.assertIsNone(found["mse_15"])

    def test_recurrence(self):
        for dimension in (1, 10):
            vectors = np.lib.stride_tricks.sliding_window_view(self.x, dimension)
            near = ((vectors[:, None] - vectors[None]) ** 2).sum(axis=2) <= dimension * self.x.var(ddof=1)
            runs = np.array([run for lag in range(1, len(near)) for run in runs_of(np.diagonal(near, lag))])
            shares = np.unique(runs[runs > 1], return_counts=True)[1] / (runs > 1).sum()
            expected = {
                "rqa_rec": 200 * runs.sum() / near.size,
                "rqa_det": 100 * runs[runs > 1].sum() / runs.sum(),
                "rqa_line_mean": runs[runs > 1].mean(),
                "rqa_line_max": runs.max(),
                "rqa_entropy": -(shares * np.log(shares)).sum(),
                "rqa_lam": 100 * sum(run for column in near for run in runs_of(column) if run > 1) / near.sum(),
            }
            self.assert_close(self.measure(self.parts, f"hrv.recurrence.dimension={dimension}"), expected)

    def test_multifractal_dfa_drops_flat_boxes(self):
        self.parts[1] = np.full(70, 808)
        x, sizes, powers = np.concatenate(self.parts).astype(float), np.arange(8, 65), np.r_[-5:0, 1:6]
        for order in (1, 2):
            boxes = [v[v > 1e-8] for v in (box_squares(x, size, order) for size in sizes)]
            h = np.array([slope(sizes, [np.log(np.mean(v ** (q / 2))) / q for v in boxes]) for q in powers])
            before, after = np.r_[0, 0:9], np.r_[1:10, 9]
            alpha = ((powers * h)[after] - (powers * h)[before]) / (powers[after] - powers[before])
            expected = {f"mfdfa_h_{q}".replace("-", "m"): value for q, value in zip(powers, h)}
            expected.update(mfdfa_h_0=slope(sizes, [np.log(v).mean() / 2 for v in boxes]), mfdfa_width=np.ptp(alpha))
            found = self.measure(self.parts, "dfa.multifractal.range=[8,64]", f"dfa.order={order}")
            self.assert_close(found, expected, 1e-8)
        self.assertIn("sensitive", self.notes["mfdfa_h_m5"])

    def test_the_break_point(self):
        sizes = np.arange(4, 65)
        x, y = np.log(sizes), [np.log(box_squares(self.x, size).mean()) / 2 for size in sizes]
        fits = {}
        for size in sizes[3:-3]:
            columns = np.c_[np.minimum(x - np.log(size), 0), np.maximum(x - np.log(size), 0), np.ones(len(x))]
            fits[size] = np.linalg.lstsq(columns, y, rcond=None)[:2]
        best = min(fits, key=lambda size: fits[size][1][0])
        expected = {"break_beats": best, "alpha_before_break": fits[best][0][0], "alpha_after_break": fits[best][0][1]}
        self.assert_close(self.measure(self.parts, "dfa.break_point=true"), expected)

    def test_blocks_are_averaged_and_the_rest_is_dropped(self):
        settings = ["hrv.entropy=true", "hrv.recurrence=true"]
        blocks = [self.measure([self.x[start : start + 300]], *settings) for start in (0, 300)]
        found = self.measure(self.parts, "block_beats=300", *settings)
        self.assert_close(
            found, {name: np.mean([b[name] for b in blocks]) for name in ("alpha1", "sample_entropy", "rqa_det")}
        )
        self.assert_close(found, {"sdnn": self.x.std(ddof=1)})
        self.assertEqual(self.notes["alpha1"], "mean of 2 of 2 blocks")
        self.refused(
            "analyze", "x.txt", "--set", "block_beats=300", "--set", "dfa.confidence=true", status=2, says="blocks"
        )


class Breathing(MeasuresCase):
    def test_levelling_the_peak_restores_the_exponent(self):
        errors = []
        for seed in range(9):
            bins = np.fft.rfft(np.random.default_rng(seed).normal(size=1200))
            pink = np.fft.irfft(bins / np.sqrt(np.maximum(np.arange(len(bins)), 1)))
            pink = 800 + 30 * (pink - pink.mean()) / pink.std()
            true = self.measure([pink])["alpha1"]
            breathing = pink + 40 * np.sin(2 * np.pi * 0.2503 * 0.8 * np.arange(1200))
            found = self.measure([breathing], "dfa.without_breathing=true", "dfa.stationarity=true")
            errors.append([found["alpha1"] - true, found["alpha1_without_breathing"] - true])
            self.assertIn(found["fractal_model_without_breathing"], (0, 1))
        before, after = np.median(np.abs(errors), axis=0)
        print(f"median error of alpha1: {before:.3f}, and {after:.3f} without breathing")
        self.assertTrue(before > 0.25 and after < 0.04)

    def test_porges_and_bohrer_skip_a_segment_with_a_hole(self):
        times = np.cumsum([0, *heart(3, 300)]) / 1000
        times[150:] += 5
        self.write(
            "x.txt",
            "time_s,label\n" + "".join(f"{t:.3f},N\n" + f"{t + 1:.3f},~\n" * (i == 149) for i, t in enumerate(times)),
        )
        onsets, x = np.delete(times[:-1], 149), np.delete(1000 * np.diff(times), 149)
        grid = np.arange(int(onsets[-1] * 2 + 1) // 60 * 60) / 2
        is_drawn = (grid > onsets[148]) & (grid < onsets[149])
        z = np.where(is_drawn, np.interp(grid, onsets, x), scipy.interpolate.CubicSpline(onsets, x)(grid))
        z = scipy.signal.filtfilt(
            *scipy.signal.butter(2, [0.12, 0.4], "band", fs=2), z - scipy.signal.savgol_filter(z, 21, 3)
        )
        logs = np.delete(np.log(z.reshape(-1, 60).var(axis=1, ddof=1)), np.unique((times[149:151] // 30).astype(int)))
        self.assert_close(self.analyze("x.txt", "--set", "hrv.rsa=true"), {"rsa_porges": logs.mean()}, 1e-8)

    def test_peak_to_valley_skips_a_breath_with_a_hole(self):
        beats = [700, 700, 700, 950, 950] * 30
        beats[51:53] = [1650]
        self.write("s1.txt", lines(beats))
        self.write("e.csv", "onset,code\n" + "".join(f"{4 * n},inhale\n{4 * n + 2},exhale\n" for n in range(30)))
        self.write("protocol.json", {"subjects": {"beats": "{subject}.txt", "events": "e.csv"}, "hrv": {"rsa": True}})
        self.run_study("--set", 'artifacts={"rule":"none","limits_ms":[300,1500]}')
        # The hole also lies within 0.75 s of the end of the breath before it.
        self.assert_close(values(self.table("out/measures.csv")), {"rsa_peak_valley": 250, "rsa_breaths_skipped": 2})

    def test_peak_to_valley_from_a_respiration_channel(self):
        self.write("raw.csv", self.cli("simulate", "ecg", "--beats", 150).stdout)
        found = self.analyze("raw.csv", "--set", "hrv.rsa=true", "--set", "hrv.turbulence=true")
        self.assertTrue(found["sdnn"] < found["rsa_peak_valley"] < 4 * found["sdnn"])
        self.assertEqual(found["turbulence_count"], 0)


class Turbulence(MeasuresCase):
    AFTER = [780, 780, 790, 800, 820, 840, 860, 880, 880, 870, 860, 840, 820, 810, 800]

    def test_only_lone_ventricular_beats_in_a_steady_rhythm_count(self):
        def stretch(label="V", coupling=500, odd=None):
            return (
                [(800, "N")] * 30
                + [(coupling, label), (1100, "N")]
                + [(ms, "N") for ms in self.AFTER[:-1]]
                + [odd or (800, "N")]
            )

        unusable = [stretch("A"), stretch(coupling=650), stretch(odd=(800, "Q")), stretch(odd=(1000, "N"))]
        beats = itertools.chain(*unusable, *[stretch(label) for label in ("V", "V", "r", "PVC", "V", "V")])
        self.write("s1.csv", "rr_ms,label\n" + "".join(f"{ms},{label}\n" for ms, label in beats))
        self.write("edits.txt", "action,start_s,end_s\nreject,175,176\n")
        self.write(
            "protocol.json", {"subjects": {"beats": "{subject}.csv", "edits": "edits.txt"}, "hrv": {"turbulence": True}}
        )
        self.run_study()
        expected = {"turbulence_count": 5, "turbulence_onset": -2.5, "turbulence_slope": 20}
        self.assert_close(values(self.table("out/measures.csv")), expected)
        notes = {row["measure"]: row["note"] for row in self.table("out/measures.csv")}
        self.assertEqual(["over a tenth" in notes[name] for name in expected], [True, True, False])
        test = '[{"name":"d","test":"describe","table":"beat_curves","measure":"turbulence","by":"beat_offset"}]'
        self.run_study("--set", f"statistics={test}")
        self.cli("merge", "out")
        self.assertIn(
            "22 interval(s) that the file marks", self.cli("analyze", "s1.csv", "--set", "artifacts=false").stderr
        )
        curve = values(self.table("out/beat_curves.csv"), "beat_offset")
        self.assert_close(curve, {"-2": 0, "-1": -300, "0": 300, "1": -20, "8": 80})


class Reasons(MeasuresCase):
    def test_a_short_or_flat_series_gives_empty_values_with_the_reason(self):
        switches = [f"hrv.{key}=true" for key in ("indices", "turbulence", "rsa", "multiscale_entropy", "recurrence")]
        switches += [f"dfa.{key}=true" for key in ("multifractal", "break_point", "without_breathing")]
        usual = self.measure([heart(1)])
        for series, known in [
            ([800], []),
            (heart(1, 15), []),
            ([800] * 1100, ["median_ibi", "mad_ibi", "iqr_ibi", "cv_ibi"]),
        ]:
            found = self.measure([series], *switches)
            further = [name for name in found if name not in usual]
            self.assertEqual([name for name in further if found[name] is not None], known)
            self.assertEqual(
                [
                    name
                    for name in further
                    if name not in known and ("undefined" in self.notes[name] or not self.notes[name])
                ],
                [],
            )
        self.assertIn("needs labelled beats", self.notes["turbulence_onset"])
        self.assertIn("needs breaths", self.notes["rsa_peak_valley"])
