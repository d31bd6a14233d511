"""One simulated recording, written in each format, gives the same beats and events."""
import gzip
import json
import math
import resource
import struct
from pathlib import Path

from binary_formats import cell, mat5
from signal_formats import PATIENT, acq, brainvision, digital, edf, fit, ishne, wfdb_record, xdf
from signal_support import RATE, SignalCase
from support import contents, rows

EVENTS = [(20.0, "1"), (41.5, "2"), (70.252, "1")]
SPAN = {"start": -1, "end": 2, "step": 1}
TICKS = [(round(onset * RATE), code) for onset, code in EVENTS]


class FormatCase(SignalCase):
    def setUp(self):
        super().setUp()
        self.simulate()
        self.counts = digital(self.ecg)
        self.trigger = [0] * len(self.ecg)
        for tick, code in TICKS:
            self.trigger[tick : tick + 10] = [int(code)] * 10

    def events(self, file, *settings):
        """The onset and the code of each of the recording's own events, as the trials of a run give them."""
        seen = self.inspect(file, *settings)
        codes = sorted({*seen.get("codes", []), *seen.get("trigger_codes", [])})
        self.write("protocol.json", {"subjects": {"beats": file}, "pcr": [{"name": "p", "conditions": codes, **SPAN}]})
        self.run_study(*settings)
        self.assertEqual([name for name, data in contents("out").items() if PATIENT.encode() in data], [])
        self.assertNotIn(PATIENT, json.dumps(seen))
        return sorted({(round(float(row["onset_s"]), 3), row["condition"]) for row in self.table("out/pcr_trials.csv")})

    def binary_files(self):
        """Writes them, and returns the name of each recording."""
        channels = {"RESP": digital(self.columns["resp"]), "ECG": self.counts}
        marks = [(tick, code, False) for tick, code in TICKS]
        entries = [f"Stimulus,{code},{tick + 1},1,0" for tick, code in TICKS]
        stamps = [1000 + n / RATE for n in range(len(self.ecg))]
        with_trigger = {**channels, "Trigger": [1000 * code for code in self.trigger]}
        files = {
            "a.edf": edf(channels, RATE, EVENTS),
            "a.bdf": edf({**channels, "Status": [0x980000 - 2**24 + code for code in self.trigger]}, RATE, bdf=True),
            "old.acq": acq(channels, RATE, marks, revision=45, dividers=[10, 1]),
            "old-packed.acq": acq(channels, RATE, marks, revision=45, packed=True),
            "new.acq": acq(channels, RATE, marks, dividers=[2, 1]),
            "new-packed.acq": acq(channels, RATE, marks, packed=True, dividers=[10, 1]),
            "a.xdf": xdf([n / 1000 for n in self.counts], stamps, 249, [(1000 + t, code) for t, code in EVENTS]),
            "a.ecg": ishne([self.counts], RATE),
            **brainvision("a", channels, RATE, entries),
            **brainvision("renamed", channels, RATE, entries, by_channel=True, inner_name="gone"),
            **wfdb_record("w16", with_trigger, RATE),
            **wfdb_record("w61", with_trigger, RATE, 61),
            **wfdb_record("w32", with_trigger, RATE, 32),
        }
        self.write_all(files)
        return [name for name in files if Path(name).suffix not in (".eeg", ".vmrk", ".dat")]

    def gaps(self, *arguments):
        return [float(row["time_s"]) for row in rows(self.cli("detect", *arguments).stdout) if row["label"] == "~"]


class Binary(FormatCase):
    def test_all_give_the_same_beats_and_events(self):
        names = self.binary_files()
        expected = self.beats(names[0])
        self.assert_true_beats(expected)
        for name in names:
            with self.subTest(name):
                found = self.beats(name)
                self.assertEqual(len(found), len(expected))
                self.assertLess(max(abs(a - b) for a, b in zip(found, expected)), 1e-4)
                means = [channel["mean"] for channel in self.inspect(name)["channels"] if channel["mean"]]
                self.assertLess(min(abs(mean - sum(self.counts) / len(self.counts) / 1000) for mean in means), 1e-8)
                if name != "a.ecg":  # ISHNE has no markers
                    self.assertEqual([(t, code.split("/")[-1]) for t, code in self.events(name)], EVENTS)

    def test_a_crash_leaves_what_was_written(self):
        for name in self.binary_files():
            data = Path(name).with_suffix({".hea": ".dat", ".vhdr": ".eeg"}.get(Path(name).suffix, Path(name).suffix))
            self.write(data, data.read_bytes()[: data.stat().st_size // 2 + 1])
            with self.subTest(name):
                if "packed" in name or "renamed" in name:  # these hold one channel after another
                    self.refused("detect", name, says="cut short")
                    continue
                self.assertIn("cut short", self.cli("detect", name).stderr)
                found = self.beats(name)[:-1]
                self.assertGreater(len(found), 65)
                self.assert_true_beats(found, self.truth[: len(found)])

    def test_a_header_that_lies_is_refused_within_little_memory(self):
        self.binary_files()
        huge = struct.pack("<i", 2**31 - 1)
        lies = [("old.acq", 2488, huge), ("old.acq", 10, b"\xff\x7f"), ("a.ecg", 14, huge), ("a.xdf", 5, huge)]
        for name, offset, lie in [*lies, ("a.edf", 236, b"99999999"), ("a.edf", 252, b"9999")]:
            data = Path(name).read_bytes()
            self.write("lie", data[:offset] + lie + data[offset + len(lie) :])
            with self.subTest(name=name, offset=offset):
                self.refused("detect", "lie", says="longer than the file" if offset == 252 else "corrupt")
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, 2**20)

    def test_a_name_in_a_header_cannot_leave_the_folder(self):
        self.binary_files()
        self.write("inner/b.vhdr", Path("a.vhdr").read_text().replace("=a.", "=../a."))
        self.write("inner/b.hea", Path("w16.hea").read_text().replace("w16.dat", f"{Path.cwd()}/w16.dat"))
        for name in ("inner/b.vhdr", "inner/b.hea"):
            self.refused("detect", name, says="not in its folder")

    def test_a_pause_makes_no_interval(self):
        joint, channels = 60 * RATE, {"ECG": self.counts}
        segments = ["New Segment,,1,1,0,20240301093000000000", f"New Segment,,{joint + 1},1,0,20240301093130000000"]
        stamps = [n / RATE + (30 if n >= joint else 0) for n in range(len(self.ecg))]
        self.write_all(brainvision("a", channels, RATE, segments))
        self.write("a.edf", edf(channels, RATE, [], onsets=[round(stamp) for stamp in stamps[::RATE]]))
        self.write("a.xdf", xdf(self.ecg, stamps, RATE, []))
        self.write("a.acq", acq(channels, RATE, [(0, "Segment 1", True), (joint, "second part", True)]))
        for name, pause in [("a.vhdr", 30), ("a.edf", 30), ("a.xdf", 30), ("a.acq", 0)]:
            with self.subTest(name):
                self.assertEqual([round(time) for time in self.gaps(name)], [60 + pause / 2])
                self.assertAlmostEqual(self.beats(name)[-1], self.truth[-1] + pause, delta=0.003)

    def test_xdf_tells_late_packets_from_lost_ones(self):
        bursts = [math.ceil((n + 1) / 50) * 50 / RATE + (n % 50) * 1e-6 for n in range(len(self.ecg))]
        self.write("bursts.xdf", xdf(self.ecg, bursts, RATE, []))
        self.assert_true_beats(self.beats("bursts.xdf"))
        self.assertEqual(self.gaps("bursts.xdf"), [])
        kept = [n for n in range(len(self.ecg)) if not 60 * RATE <= n < 60.4 * RATE]
        self.write("loss.xdf", xdf([self.ecg[n] for n in kept], [n / RATE for n in kept], RATE, []))
        self.assertEqual([round(time) for time in self.gaps("loss.xdf")], [60])

    def test_fit_has_laps_and_a_long_pause_is_a_gap(self):
        def running(start):
            return [message for s in range(start + 2, start + 22, 2) for message in (("record", s), ("hrv", 990, 1010))]

        messages = [("timer", 0, 0), *running(0), ("timer", 20, 4), ("lap", 0, 20), ("timer", 80, 0), *running(80)]
        self.write("a.fit", fit([*messages, ("lap", 80, 20)]))
        seen = self.inspect("a.fit")
        self.assert_close(seen, {"intervals": 40, "gaps": 1, "mean_ms": 1000, "duration_s": 100})
        self.assertEqual(seen["start_time"], f"Unix time {10**9 + 631065600}.000")
        epochs = 'epochs=[{"name": "second", "event": "lap 2", "end": "duration"}]'
        # Of the lap's 20 intervals, the first and the last have a beat on its edge.
        self.assertEqual(self.analyze("a.fit", "--set", epochs)["n_intervals"], 18)
        self.write("none.fit", fit([("timer", 0, 0), ("record", 1)]))
        self.refused("analyze", "none.fit", says="Log HRV")


class Triggers(FormatCase):
    def test_a_mask_keeps_the_bits_that_count(self):
        self.columns_file(
            "a.csv", ecg=self.ecg, port=[code + 256 * (n // 999 % 2) for n, code in enumerate(self.trigger)]
        )
        self.assertEqual(self.events("a.csv", "--set", "events.channel=port", "--set", "events.mask=255"), EVENTS)

    def test_a_photodiode_that_falls_and_flickers(self):
        light = [5 + 0.01 * math.sin(n) - (4 if code and n % 5 != 4 else 0) for n, code in enumerate(self.trigger)]
        self.columns_file("a.csv", ecg=self.ecg, photodiode=light)
        self.assertEqual(self.events("a.csv"), [(onset, "photodiode") for onset, _ in EVENTS])

    def test_lines_that_switch_a_sample_apart(self):
        port = [0] * len(self.ecg)
        port[5000:5011] = [1] + [3] * 9 + [2]
        port[9000:9010] = [1] * 10
        self.columns_file("a.csv", ecg=self.ecg, trigger=port)
        self.assertEqual(self.events("a.csv"), [(20, "3"), (36, "1")])

    def test_a_line_that_is_on_for_most_of_the_time(self):
        line = [5 if 10 * RATE <= n < 110 * RATE else 0 for n in range(len(self.ecg))]
        self.columns_file("a.csv", ecg=self.ecg, trigger=line)
        self.assertEqual(self.events("a.csv"), [(10, "5")])
        self.columns_file("b.csv", ecg=self.ecg, trigger=[volts + 0.01 * math.sin(n) for n, volts in enumerate(line)])
        self.assertEqual(self.events("b.csv"), [(10, "trigger")])

    def test_a_stream_of_numbers_that_states_a_rate(self):
        stamps, markers = [n / RATE for n in range(len(self.ecg))], [(20, 1), (30, 1), (45, 2)]
        self.write("a.xdf", xdf(self.ecg, stamps, RATE, markers, marker_rate=100))
        self.assertEqual(self.events("a.xdf"), [(20, "1"), (30, "1"), (45, "2")])

    def test_a_scaled_status_channel(self):
        self.write("a.edf", edf({"ECG": self.counts, "Status": [1000 * code for code in self.trigger]}, RATE))
        self.assertEqual(self.events("a.edf"), EVENTS)

    def test_a_text_that_looks_like_an_onset(self):
        self.write("a.edf", edf({"ECG": self.counts}, RATE, [(40, "+1\x14reward")]))
        self.assertEqual(self.events("a.edf"), [(40, "+1"), (40, "reward")])


class Exports(FormatCase):
    def test_text(self):
        def body(line):
            return "".join(line(n, value) + "\r\n" for n, value in enumerate(self.counts))

        comments = {tick: f"\t#* {code} " for tick, code in TICKS}
        device = {"sensor": ["ECG"], "column": ["nSeq", "A2"], "sampling rate": RATE, "device": "bitalino"}
        watch = f'Name,{PATIENT}\nAufzeichnungsdatum,2024-03-01 09:30:00 +0100\nGerät,"Watch6,1"\n'
        files = {
            "labchart": "Interval=\t4 ms\r\nChannelTitle=\tECG\r\n"
            + body(lambda n, v: f"{n / RATE}\t{v / 1000}".replace(".", ",") + comments.get(n, "")),
            "opensignals": f"# OpenSignals Text File Format\n# {json.dumps({'mac': device})}\n# EndOfHeader\n"
            + body(lambda n, v: f"{n % 16}\t{v + 512}\t"),
            "acqknowledge_text": f"a.acq\n4 msec/sample\n1 channels\nECG100C\nmV\nmin\tCH1\t\n\t{len(self.ecg)}\t\n"
            + body(lambda n, v: f"{n / RATE / 60:.6g}\t{v / 1000}\t"),
            "apple_watch": f'{watch}Messrate,"250,0 Hertz"\n\nAbleitung,Ableitung I\nEinheit,µV\n\n'
            + body(lambda n, v: f"{v},5"),
            "text": "Phone timestamp;sensor timestamp [ns];ecg [uV]\n"
            + body(lambda n, v: f"2024-03-01T09:{30 + n // 15000}:{n // RATE % 60:02};{7 * 10**17 + n * 4000000};{v}"),
        }
        for name, text in files.items():
            self.write(f"{name}.txt", text)
            with self.subTest(name):
                self.assertEqual(self.inspect(f"{name}.txt")["format"], name)
                self.assertNotIn(PATIENT, self.cli("inspect", f"{name}.txt").stdout)
                self.assert_true_beats(self.beats(f"{name}.txt"))
        self.assertEqual(self.events("labchart.txt"), EVENTS)

    def test_empatica_bvp(self):
        pulse = [row["ppg"] for row in rows(self.cli("simulate", "ecg", "--beats", 100, "--ppg", "--rate", 128).stdout)]
        self.write("BVP.csv", "1709285400.00\n64.000000\n" + "\n".join(pulse[::2]))
        seen = self.inspect("BVP.csv")
        self.assertEqual((seen["kind"], seen["start_time"]), ("ppg", "Unix time 1709285400.000"))
        self.assertAlmostEqual(seen["mean_ms"], 800, delta=2)

    def test_mat(self):
        table = [list(pair) for pair in zip(self.columns["resp"], self.ecg)]
        self.write("acq.mat", mat5(True, data=table, isi=4, isi_units="ms", labels=cell("RSP", "ECG"), start_sample=0))
        self.assert_true_beats(self.beats("acq.mat"))
        joint, total = 60 * RATE, len(self.ecg)
        blocks = {"datastart": [[1, joint + 1]], "dataend": [[joint, total]], "samplerate": [[RATE, RATE]]}
        blocks |= {"tickrate": [RATE, RATE], "blocktimes": [739312.5, 739312.5 + 90 / 86400]}
        comments = {"com": [[-1, 1, 20 * RATE, 1, 2], [-1, 2, 10 * RATE, 1, 1]], "comtext": cell("a", "b")}
        self.write("labchart.mat", mat5(True, data=self.ecg, titles="ECG", **blocks, **comments))
        self.assertEqual(self.events("labchart.mat"), [(20, "b"), (100, "a")])
        self.assertEqual([round(time) for time in self.gaps("labchart.mat")], [75])


class Bids(FormatCase):
    def test_init_finds_the_design_the_sidecars_and_the_events(self):
        def physio(name, values):
            self.write(name, gzip.compress("".join(f"{value}\n" for value in values).encode()))

        for column, rate in [("cardiac", RATE), ("respiratory", RATE / 10)]:
            sidecar = {"Columns": [column], "SamplingFrequency": rate, "StartTime": 0}
            self.write(f"bids/task-tones_recording-{column}_physio.json", sidecar)
        self.write("bids/participants.tsv", "participant_id\tgroup\nsub-01\tcontrol\nsub-02\tpatient\n")
        for subject, session in [("01", "pre"), ("01", "post"), ("02", "pre"), ("02", "post")]:
            stem = f"bids/sub-{subject}/ses-{session}/beh/sub-{subject}_ses-{session}_task-tones"
            physio(f"{stem}_recording-cardiac_physio.tsv.gz", self.counts)
            physio(f"{stem}_recording-respiratory_physio.tsv.gz", self.columns["resp"][::10])
            self.write(f"{stem}_recording-cardiac_physio.json", {"StartTime": -5 * int(subject)})
            self.write(f"{stem}_events.tsv", "onset\tduration\ttrial_type\n30\tn/a\ttone\n")
        self.cli("init", "bids", "-o", ".")
        self.run_study(
            "--set", f"pcr={json.dumps([{'name': 'p', 'conditions': ['tone'], **SPAN}])}", "--depfile", "deps"
        )
        trials = {
            (row["subject"], row["session"], row["group"], row["onset_s"]) for row in self.table("out/pcr_trials.csv")
        }
        expected = [("01", "control", "35"), ("02", "patient", "40")]
        self.assertEqual(trials, {(s, session, g, onset) for s, g, onset in expected for session in ("pre", "post")})
        breathing = [float(row["value"]) for row in self.table("out/measures.csv") if row["measure"] == "breathing_hz"]
        self.assertEqual([round(rate, 2) for rate in breathing], [0.25] * 4)
        for part in (
            "bids/task-tones_recording-cardiac_physio.json",
            f"{stem}_events.tsv",
            "respiratory_physio.tsv.gz",
        ):
            self.assertIn(part, Path("deps").read_text())

    def test_a_missing_sidecar_is_named(self):
        self.write("sub-01_task-a_physio.tsv", "1\n2\n")
        self.refused("analyze", "sub-01_task-a_physio.tsv", says=["_physio.json", "SamplingFrequency"])
