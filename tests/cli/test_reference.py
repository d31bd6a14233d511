"""Real recordings, against results obtained elsewhere. They are not ours to ship: see docs/validation.md."""
import json
import math
import os
import statistics
import unittest
from pathlib import Path

import scipy.io

from support import ROOT, Case, rows, values

REFERENCE = (ROOT / os.environ.get("KARDIA_REFERENCE_DIR", "../shared/reference")).resolve()
DATA = REFERENCE / "data"
DAYS = "subjects.beats=" + json.dumps(
    [f"{DATA}/physionet/chfdb/{{subject}}.ecg", f"{DATA}/physionet/nsrdb/{{subject}}.atr"]
)

KUBIOS = ["block_beats=1000", "hrv.entropy.count=kubios"]
# The settings for each table of further measures, where they are other than the indices.
FURTHER = {
    "kubios_blocks": [*KUBIOS, "dfa.boxes=forward", 'dfa.ranges={"alpha1":[4,16],"alpha2":[17,64]}'],
    "mfdfa": ["dfa.multifractal=true"],
    "mfdfa_forward": ["dfa.multifractal=true", "dfa.boxes=forward"],
    "mse": ["hrv.multiscale_entropy=true"],
    "mse_kubios": [*KUBIOS, "hrv.multiscale_entropy.tolerance=0.2"],
    "rqa": ["hrv.recurrence=true"],
    "rqa_kubios": [*KUBIOS, "hrv.recurrence=true"],
    "rsa": ["hrv.rsa=true"],
    "turbulence": ["hrv.turbulence=true"],
}


@unittest.skipUnless(REFERENCE.is_dir(), f"there is no {REFERENCE}; set KARDIA_REFERENCE_DIR")
class Reference(Case):
    def case(self, name):
        folder = REFERENCE / "cases" / name
        if name == "perakakis-2009":
            self.write(
                "out/statistics.csv", self.cli("stats", DATA / "thesis/table-5-1.csv", folder / "tests.json").stdout
            )
        else:
            self.cli("run", folder / "protocol.json", "-o", "out")
        self.cli("compare", folder / "expected", "out")

    def test_whole_studies_as_their_authors_published_them(self):
        for name in ("maths", "meditation", "stress", "cycling"):
            with self.subTest(name):
                self.cli("run", REFERENCE / "studies" / name / "protocol.json", "-o", name)
                self.cli("compare", REFERENCE / "studies" / name / "expected", name)

    def test_device_files(self):
        for name, intervals, mean_ms, facts in [
            ("devices/elite-hrv.txt", 4201, 735.431, {}),
            ("devices/polar-rr.hrm", 3581, 671.046, {"start_time": "2008-01-25 08:57:29"}),
            ("devices/hrv-logger.csv", 2860, 988.490, {}),
            ("devices/vu-ams.txt", 3040, 949.726, {"gaps": 0}),
            ("devices/empatica/IBI.csv", 2258, 978.147, {"gaps": 76}),
            ("devices/hrvas.ibi", 354, 845.328, {}),
            ("devices/hrvas-rat.ibi", 3039, 197.226, {}),
            ("devices/biopsykit.xlsx", 419, 680.152, {}),
            ("kubios/short.txt", 423, None, {}),
            ("physionet/mitdb/100.atr", 2272, None, {"normal_intervals": 2204}),
            ("physionet/chfdb/chf03.ecg", 81300, None, {"normal_intervals": 76845, "start_time": "08:35:00"}),
            ("physionet/prcp/12726.wqrs", 3652, None, {}),
        ]:
            with self.subTest(name):
                found = self.inspect(DATA / name, "--set", "beats.sheet=Stress")
                self.assert_close(found, {"intervals": intervals, **facts})
                self.assertEqual(mean_ms and round(found["mean_ms"], 3), mean_ms)
        for name, facts in [
            ("devices/vu-ams-events.csv", {"events": 8}),
            ("devices/empatica/tags.csv", {"events": 10}),
            ("devices/bids-events.tsv", {"events": 158}),
            ("physionet/prcp/12726.anI", {"events": 22, "first_onset": 348.96}),
        ]:
            self.assert_close(self.inspect(DATA / name), facts)
        for name, message in [
            ("devices/polar-heart-rate-only.hrm", "every 5 s"),
            ("devices/biopsykit.xlsx", '"Stress"'),
            ("physionet/dfa/rr-intervals.txt", "beats.rate_hz"),
        ]:
            self.refused("analyze", DATA / name, says=message)
        self.assertIn("limits_ms", self.cli("analyze", DATA / "devices/hrvas-rat.ibi").stderr)
        self.assert_close(
            self.analyze(DATA / "devices/empatica/IBI.csv", "--set", "artifacts=false"), {"rmssd": 55.663}, 1e-5
        )
        self.assert_close(
            self.analyze(DATA / "physionet/chfdb/chf03.ecg", "--set", 'artifacts={"rule":"none","limits_ms":[0,1e6]}'),
            {"mean_ibi": 892.770, "sdnn": 61.2485},
            1e-6,
        )

    def test_files_of_scanners_and_other_recorders(self):
        folder = REFERENCE / "signals" / "more-files"
        for name, listed in json.loads((folder / "readings.json").read_text("utf-8")).items():
            with self.subTest(name):
                rate = ["--set", f"signal.rate_hz={listed['rate_hz']}"] if name.endswith(".npy") else []
                seen = self.inspect(folder / name, *rate)
                signals = [channel for channel in seen["channels"] if channel["rate_hz"] > 0]
                self.assertEqual([channel["name"] for channel in signals], listed["channels"])
                heart = signals[-1]
                self.assertEqual((heart["rate_hz"], heart["samples"]), (listed["rate_hz"], listed["samples"]))
                self.assertAlmostEqual(heart["mean"] / listed["heart_mean"], 1, delta=1e-6)
                self.assertEqual(seen["events"], sum(listed["events"].values()) if listed["events"] else 0)
                # The listed beats are a rough detector's.
                beats = [float(row["time_s"]) for row in rows(self.cli("detect", folder / name, *rate).stdout)]
                self.assertAlmostEqual(len(beats) / listed["beats"]["count"], 1, delta=0.05)
                median_ms = 1000 * statistics.median(b - a for a, b in zip(beats, beats[1:]))
                self.assertAlmostEqual(median_ms / listed["beats"]["median_interval_ms"], 1, delta=0.02)

    def further_measures(self, row, settings):
        beats, command = DATA / row["file"], ["analyze"]
        if "breaths in" in row["source"]:
            subjects = {"beats": str(beats), "events": str(DATA / row["source"].split()[-1])}
            self.write("protocol.json", {"subjects": subjects, "artifacts": False, "hrv": {"rsa": True}})
            self.run_study()
            return values(self.table("out/measures.csv"))
        for setting in ["artifacts=false", "hrv.spectrum=false", *settings]:
            command += ["--set", setting]
        return values(rows(self.cli(*command, beats).stdout))

    def test_further_measures(self):
        tables = sorted(REFERENCE.glob("measures/*.csv"))
        self.assertEqual(len(tables), 15)
        for table in tables:
            found = {}
            for row in self.table(table):
                with self.subTest(f"{table.stem} {row['file']} {row['measure']}"):
                    if row["file"] not in found:
                        found[row["file"]] = self.further_measures(row, FURTHER.get(table.stem, ["hrv.indices=true"]))
                    value, expected = found[row["file"]][row["measure"]], float(row["value"] or "nan")
                    if math.isnan(expected):
                        self.assertIsNone(value)
                    else:
                        allowed = 5e-5 if "printed" in row["source"] else 1e-8 * abs(expected)
                        self.assertAlmostEqual(value, expected, delta=allowed)

    def test_a_saved_analysis_is_reproduced(self):
        self.cli("init", DATA / "kardia/saved-analysis.mat", "-o", ".")
        self.run_study()
        saved = scipy.io.loadmat(DATA / "kardia/saved-analysis.mat", simplify_cells=True)["DATA"]
        measures, pcr, fluctuation, spectrum = (
            self.table(f"out/{name}.csv") for name in ("measures", "pcr", "fluctuation", "spectrum")
        )
        for i, subject in enumerate(saved["Subjects"]):
            bands, dfa = saved["HRV"]["Spectral"][i]["baseline"], saved["HRV"]["DFA"][i]["baseline"]
            self.assert_close(
                values(measures, subject=subject),
                {"hf": bands["HF"], "lf": bands["LF"], "vlf": bands["VLF"], "alpha1": dfa["a"]},
                1e-8,
            )
            self.assert_close(
                values(fluctuation, "box", subject=subject),
                {str(int(n)): 1000 * f for n, f in zip(dfa["n"], dfa["Fn"])},
                1e-8,
            )
            self.assert_close(
                list(values(spectrum, "frequency_hz", subject=subject).values()), dict(enumerate(bands["PSD"])), 1e-8
            )
            for condition, response in saved["PCR"][i].items():
                rows = {"subject": subject, "condition": condition}
                self.assert_close(values(pcr, time_s="", **rows), {"baseline": response["BSL"]}, 1e-8)
                self.assert_close(
                    list(values(pcr, "time_s", measure="level", **rows).values()), dict(enumerate(response["HR"])), 1e-8
                )

    def test_the_adaptive_rule_keeps_strong_breathing(self):
        self.assertGreater(
            self.analyze(DATA / "kardia/ibi/i3111_im.mat", "--set", "artifacts.rule=adaptive")["qualified"], 0.97
        )

    def test_a_days_power_is_its_variance(self):
        days = [*DATA.glob("physionet/chfdb/*.ecg"), *DATA.glob("physionet/nsrdb/*.atr")]
        table = rows(self.cli("analyze", *days, "--set", "dfa=false").stdout)
        power, sdnn = (values(table, "subject", measure=name) for name in ("total_power", "sdnn"))
        ratios = sorted(power[day] / sdnn[day] ** 2 for day in sdnn if sdnn[day])
        print(f"{len(ratios)} days: {ratios[0]:.3f} to {ratios[-1]:.3f}, median {statistics.median(ratios):.3f}")
        self.assertTrue(len(ratios) == 15 and 0.8 <= ratios[0] and ratios[-1] <= 1.15)
        self.assertAlmostEqual(statistics.median(ratios), 1, delta=0.05)

    def test_irregular_rhythm(self):
        def flagged(*files):
            table = rows(self.cli("analyze", *files, "--table", "flags").stdout)
            return set(values(table, "subject", flag="irregular_rhythm"))

        records = list(REFERENCE.glob("signals/mitdb/*.atr"))
        fibrillating, found = {path.stem for path in records if b"(AFIB" in path.read_bytes()}, flagged(*records)
        print(f"with (AFIB: {sorted(found & fibrillating)}; without: {sorted(found - fibrillating)}")
        self.assertGreaterEqual(len(found & fibrillating), 6)
        healthy = ("physionet/fantasia/*", "kardia/ibi/*", "kubios/*", "devices/vu-ams.txt")
        self.assertEqual(flagged(*(path for pattern in healthy for path in DATA.glob(pattern))), set())

    def test_the_holter_configuration_runs_on_every_day(self):
        self.cli("run", ROOT / "configs/holter.json", "--set", DAYS, "-o", "out")
        self.assertEqual(len(self.table("out/quality.csv")), 17)
        self.assertLess(Path("out/report.html").stat().st_size, 10e6)

    def test_spectral_exponents_follow_dfa(self):
        self.write("protocol.json", {"windows": {"length_s": 600}, "hrv": False, "dfa": {"from_spectrum": True}})
        self.run_study("--set", DAYS)
        table = self.table("out/windows.csv")
        for name in ("alpha1", "alpha2"):
            pair = [
                [float(row["value"]) for row in table if row["measure"] == measure and row["value"]]
                for measure in (name, name + "_spectral")
            ]
            print(f"{name}: r = {statistics.correlation(*pair):.3f} over {len(pair[0])} windows")
            self.assertGreaterEqual(statistics.correlation(*pair), 0.95)
