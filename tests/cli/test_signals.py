"""A raw recording works wherever a file of beats does. The simulated intervals are the truth."""
import gzip
import math
import random
from pathlib import Path

from binary_formats import mat5
from signal_formats import digital, edf, wfdb_record
from signal_support import RATE, SignalCase
from support import rows, values


class Detection(SignalCase):
    def test_each_container_gives_the_true_beats(self):
        text = self.simulate("--noise", 0.02)
        self.write_all({"a.csv": text, "a.csv.gz": gzip.compress(text.encode())})
        self.write_all({"a.mat": mat5(True, ecg=self.ecg, fs=RATE), "a.edf": edf({"ECG": digital(self.ecg)}, RATE)})
        self.write_all(wfdb_record("a", {"II": digital(self.ecg)}, RATE, 212))
        for name in ("a.csv", "a.csv.gz", "a.mat", "a.edf", "a.hea", "a.dat"):
            with self.subTest(name):
                self.assert_true_beats(self.beats(name))
        self.assertEqual(self.cli("detect", "-", input=text).stdout, self.cli("detect", "a.csv").stdout)

    def test_a_bare_column_needs_its_rate(self):
        self.simulate()
        self.write("a.txt", "".join(f"{value}\n" for value in self.ecg))
        self.refused("detect", "a.txt", says="signal.rate_hz")
        self.assert_true_beats(self.beats("a.txt", "--set", f"signal.rate_hz={RATE}"))

    def test_unnamed_samples_under_a_stated_rate_are_no_intervals(self):
        self.simulate("--ppg")
        self.write(
            "a.txt", f"# Fs: {RATE}\n" + "".join(f"{round(200 + 20 * value)}\n" for value in self.columns["ppg"])
        )
        self.assertEqual(self.inspect("a.txt")["kind"], "ppg")
        ramp = [round(250 - n / 10 + n % 3) for n in range(1000)]  # an exercise test, in samples
        self.write("rr.txt", f"# Fs: {RATE}\n" + "".join(f"{length}\n" for length in ramp))
        self.assertEqual(self.inspect("rr.txt")["intervals"], 1000)

    def test_a_channel_that_was_chosen_by_its_content_alone_is_warned_of(self):
        self.simulate()
        self.write("a.edf", edf({"CH1": digital(self.columns["resp"]), "CH2": digital(self.ecg)}, RATE))
        self.assertIn('"CH2" was taken for its ECG by its content alone', self.cli("analyze", "a.edf").stderr)
        self.assertNotIn("content alone", self.cli("analyze", "a.edf", "--set", "signal.channel=CH2").stderr)

    def test_unusable_signal_is_a_gap_and_the_printed_beats_give_the_same_results(self):
        self.simulate()
        self.ecg[20 * RATE : 30 * RATE] = [math.nan] * (10 * RATE)
        self.ecg[60 * RATE : 70 * RATE] = [0.0] * (10 * RATE)
        self.columns_file("a.csv", ecg=self.ecg)
        printed = self.cli("detect", "a.csv").stdout
        holes = [float(row["time_s"]) for row in rows(printed) if row["label"] == "~"]
        self.assertEqual([round(time / 5) * 5 for time in holes], [25, 65])
        self.write("beats.csv", printed)
        self.assertEqual(self.analyze("beats.csv"), self.analyze("a.csv"))
        self.assertLess(self.analyze("a.csv", "--set", "artifacts=false")["sdnn"], 60)
        flags = values(rows(self.cli("analyze", "a.csv", "--table", "flags").stdout), "flag")
        self.assertAlmostEqual(flags["noisy_signal"], 20 / 121, delta=0.03)

    def test_the_cleanest_lead_is_taken_and_named(self):
        self.simulate()
        noise = random.Random(1)
        self.columns_file("a.csv", ECG1=[value + noise.gauss(0, 0.15) for value in self.ecg], ECG2=self.ecg)
        self.assertIn('"ECG2", the cleanest of 2', self.cli("detect", "a.csv").stderr)
        self.assertIn('"ECG1"', self.cli("detect", "a.csv", "--set", "signal.channel=1").stderr)
        self.refused("detect", "a.csv", "--set", "signal.channel=V5", says=["signal.channel", '"ECG1", "ECG2"'])

    def test_a_channel_that_is_no_heart_gives_no_beats(self):
        self.simulate()
        noise = random.Random(1)
        for wave in ([noise.gauss(0, 1) for _ in self.ecg], [0.5] * len(self.ecg), self.columns["resp"]):
            self.columns_file("a.csv", ecg=wave)
            self.assertEqual(self.refused("detect", "a.csv", says=["no heartbeat", "signal.channel"]).stdout, "")

    def test_a_mouse_needs_only_its_species(self):
        options = ("--beats", 600, "--mean", 100, "--sd", 3)
        self.write("a.csv", self.cli("simulate", "ecg", *options, "--rate", 2000).stdout)
        found = self.analyze("a.csv", "--set", "signal.species=mouse")
        self.assertEqual(found["n_intervals"], 600)
        self.assertAlmostEqual(found["mean_ibi"], 100, delta=0.01)


class Studies(SignalCase):
    def test_pulse_intervals_say_what_they_are(self):
        self.write("s1.csv", self.simulate("--ppg"))
        self.write("protocol.json", {"subjects": {"beats": "{subject}.csv"}, "signal": {"kind": "ppg"}})
        self.run_study()
        table = self.table("out/measures.csv")
        self.assertAlmostEqual(values(table)["mean_ibi"], 800, delta=2)
        self.assertIn("pulse intervals", {row["measure"]: row["note"] for row in table}["rmssd"])
        self.assertIn("pulse intervals", Path("out/report.html").read_text("utf-8"))

    def test_the_crossover_uses_the_measured_breathing(self):
        self.write("a.csv", self.cli("simulate", "ecg", "--beats", 400, "--breathing", 0.2).stdout)
        breaths = rows(self.cli("detect", "--breaths", "a.csv").stdout)
        self.assertAlmostEqual(len(breaths), 0.2 * 322, delta=2)
        self.assertTrue(all(1.5 < float(row["exhale_s"]) - float(row["inhale_s"]) < 3.5 for row in breaths))
        found = self.analyze("a.csv", "--set", "dfa.crossover=true")
        self.assertAlmostEqual(found["breathing_hz"], 0.2, delta=0.002)
        self.assertEqual(found["crossover_beats"], round(5 / 0.8))

    def test_init_check_and_run_with_companions(self):
        self.simulate()
        for subject in ("s1", "s2"):
            files = wfdb_record(subject, {"II": digital(self.ecg, 900 + 50 * int(subject[1]))}, RATE)
            self.write_all({f"raw/{name}": content for name, content in files.items()})
        self.cli("init", "raw", "-o", ".")
        self.cli("check", "protocol.json")
        self.assertIn("2 subject(s) computed", self.run_study("--depfile", "deps").stderr)
        self.assertIn("raw/s2.dat", Path("deps").read_text())
        self.write("raw/s2.dat", Path("raw/s1.dat").read_bytes())
        self.assertIn("1 subject(s) computed, 1 up", self.run_study().stderr)

    def test_init_makes_epochs_of_markers_that_start_and_end_a_task(self):
        self.simulate()
        self.write("raw/s1.edf", edf({"ECG": digital(self.ecg)}, RATE, [(10, "start rest"), (70, "end rest")]))
        self.cli("init", "raw", "-o", ".")
        self.run_study()
        inside = sum(10 < time < 70 for time in self.truth)
        self.assertEqual(values(self.table("out/measures.csv"), condition="rest")["n_intervals"], inside - 1)

    def test_the_example_finds_its_response(self):
        self.example("raw-ecg")
        self.run_study()
        change = {
            row["condition"]: float(row["mean"])
            for row in self.table("out/grand_average/pcr.csv")
            if (row["time_s"], row["measure"]) == ("3.5", "change")
        }
        self.assertLess(change["2"], change["1"] - 1.5)
