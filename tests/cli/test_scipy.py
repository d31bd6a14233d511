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
