"""Spectra and detrending against SciPy and NumPy."""
import json

import numpy as np
from scipy import interpolate, signal, sparse
from scipy.sparse.linalg import spsolve

from support import Case, heart, lines

LENGTHS = np.float64(heart(5, 900))
ONSETS = (np.cumsum(LENGTHS) - LENGTHS) / 1000


def resampled(rate_hz):
    return interpolate.CubicSpline(ONSETS, LENGTHS)(np.arange(int(ONSETS[-1] * rate_hz) + 1) / rate_hz)


class SciPy(Case):
    def table_of(self, name, key, settings):
        self.write("protocol.json", {"artifacts": False, **settings})
        done = self.cli(
            "analyze", "-", "--protocol", "protocol.json", "--table", name, "--format", "json", input=lines(LENGTHS)
        )
        return {row[key]: row["value"] for row in json.loads(done.stdout)}

    def spectrum(self, **settings):
        found = self.table_of("spectrum", "frequency_hz", {"hrv": {"spectrum": settings}})
        return np.array(list(found))[1:], np.array(list(found.values()))[1:]  # SciPy does not double 0 Hz

    def test_welch(self):
        for name, window in [("hanning", signal.windows.hann(402)[1:-1]), ("hamming", signal.windows.hamming(400))]:
            for detrend in ("constant", "linear"):
                hz, density = self.spectrum(method="welch", rate_hz=4, segment_s=100, window=name, detrend=detrend)
                expected = signal.welch(resampled(4), 4, window, noverlap=200, nfft=512, detrend=detrend)
                np.testing.assert_allclose([hz, density], np.array(expected)[:, 1:-1], rtol=1e-8)

    def test_lomb(self):
        hz, density = self.spectrum(method="lomb")
        power = signal.lombscargle(ONSETS, LENGTHS - LENGTHS.mean(), 2 * np.pi * hz)
        self.assertGreater(hz[-1], 0.6)
        np.testing.assert_allclose(density, 2 * power * LENGTHS.mean() / 1000, rtol=1e-8)

    def test_even(self):
        """The definition in docs/methods.md, sample by sample, on a series with a hole of a minute."""
        kept = np.r_[:400, 475:900]
        times = np.arange(int(ONSETS[-1] * 2) + 1) / 2
        live = (times <= ONSETS[399]) | (times >= ONSETS[475])
        samples = interpolate.CubicSpline(ONSETS[kept], LENGTHS[kept])(times)
        distance = np.abs(times[:, None] - np.r_[times[0], times[-1], times[~live]]).min(axis=1)
        w = np.sin(np.pi / 2 * np.minimum(1, distance / 5)) ** 2
        hz = np.fft.rfftfreq(2048, 0.5)[:-1]

        def density(level):
            return np.abs(np.fft.rfft(w * (samples - level), 2048)[:-1]) ** 2 / (w @ w)

        expected = density(np.average(samples, weights=w**2))
        for low, sigma in [(0.0033, 120), (0.04, 10)]:
            kernel = np.exp(-((times[:, None] - times) ** 2) / (2 * sigma**2)) * live
            gain = (1 - np.exp(-2 * np.pi**2 * hz[hz >= low] ** 2 * sigma**2)) ** 2
            expected[hz >= low] = density(kernel @ samples / kernel.sum(axis=1))[hz >= low] / gain
        cells = np.c_[hz - 1 / 2048, hz + 1 / 2048]
        bands = {"vlf": (0, 0.04), "lf": (0.04, 0.15), "hf": (0.15, 0.4)}
        powers = {name: expected @ np.diff(cells.clip(*band)).ravel() for name, band in bands.items()}
        self.write("s.csv", "time,rr\n" + lines(f"{ONSETS[i]:.3f},{LENGTHS[i]}" for i in kept))
        # The program takes the moving means at knots, which is good to a thousandth.
        self.assert_close(self.analyze("s.csv", "--set", "artifacts=false"), powers, 1e-3)

    def test_smoothness_priors(self):
        samples = resampled(4)
        second = sparse.diags([1, -2, 1], [0, 1, 2], (len(samples) - 2, len(samples)))
        trend = spsolve((sparse.eye(len(samples)) + 500**2 * second.T @ second).tocsc(), samples)
        rest = LENGTHS - interpolate.interp1d(np.arange(len(samples)) / 4, trend, fill_value="extrapolate")(ONSETS)
        self.assert_close(
            self.table_of("measures", "measure", {"hrv": {"smoothness_priors": True}}),
            {"sdnn": rest.std(ddof=1), "rmssd": np.sqrt(np.mean(np.diff(rest) ** 2))},
            1e-8,
        )
