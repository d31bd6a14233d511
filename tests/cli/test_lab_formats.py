"""One simulated recording, as scanners, EEGLAB, NumPy, sound cards and Unisens store it, gives the same beats."""
import numpy as np

from lab_formats import cmrr_info, cmrr_log, eeglab, npy, npz, siemens_pmu, unisens, wav
from signal_formats import digital
from signal_support import RATE, SignalCase
from stepped_heart import ecg_with_beats_at
from support import heart

EVENTS = [(20.0, "go"), (41.5, "stop")]
TICKS = [(round(onset * RATE), code) for onset, code in EVENTS]


class LabFormats(SignalCase):
    def setUp(self):
        super().setUp()
        self.simulate(beats=90)
        self.counts = digital(self.ecg)

    def sampled(self, rate):
        """In the counts of a scanner."""
        times_s = np.arange(int(self.truth[-1] + 2) * rate) / rate
        return [round(2000 + 1000 * value) for value in ecg_with_beats_at(self.truth, times_s)]

    def assert_events(self, file, first_s, last_s, codes):
        seen = self.inspect(file)
        self.assertEqual(seen["codes"], codes)
        self.assertAlmostEqual(seen["first_event_s"], first_s, delta=1e-3)
        self.assertAlmostEqual(seen["last_event_s"], last_s, delta=1e-3)

    def test_eeglab(self):
        channels = {"Cz": self.columns["resp"], "ECG": self.ecg}
        for with_fdt, in_struct in [(False, True), (True, True), (True, False)]:
            with self.subTest(with_fdt=with_fdt, in_struct=in_struct):
                name = f"a{with_fdt}{in_struct}"
                self.write_all(eeglab(name, channels, RATE, [(n + 1, code) for n, code in TICKS], with_fdt, in_struct))
                self.assert_true_beats(self.beats(f"{name}.set"))
                self.assert_events(f"{name}.set", 20, 41.5, ["go", "stop"])

    def test_no_interval_spans_a_boundary_in_eeglab(self):
        cut = round((self.truth[40] + 0.4) * RATE)
        joined = self.ecg[:cut] + self.ecg[round((self.truth[50] + 0.6) * RATE) :]
        self.write_all(eeglab("a", {"ECG": joined}, RATE, [(cut + 0.5, "boundary")]))
        seen = self.inspect("a.set")
        self.assertEqual((seen["gaps"], seen["events"]), (1, 0))

    def test_what_is_wrong_with_an_eeglab_set_is_named(self):
        self.write("a.set", eeglab("a", {"ECG": self.ecg}, RATE, [(1, "a")], with_fdt=True)["a.set"])
        self.refused("analyze", "a.set", says="a.fdt")
        self.write_all(eeglab("b", {"ECG": self.ecg}, RATE, [(1, "a")], trials=4))
        self.refused("analyze", "b.set", says="cut into 4 epochs")

    def test_numpy(self):
        times_s = np.arange(len(self.ecg)) / RATE
        timed = np.column_stack([times_s, self.ecg])
        files = {
            "named.npz": npz(ecg=self.ecg, fs=RATE),
            "stored.npz": npz(False, a=np.array(self.counts, ">i2"), t=times_s),
            "tall.npy": npy(timed),
            "fortran.npy": npy(np.asfortranarray(timed)),
            "wide.npy": npy(timed.T.copy()),
        }
        for name, content in files.items():
            with self.subTest(name):
                self.assert_true_beats(self.beats(self.write(name, content)))
        self.write("bare.npy", npy(np.float32(self.ecg)))
        self.refused("analyze", "bare.npy", says="signal.rate_hz")
        self.assert_true_beats(self.beats("bare.npy", "--set", f"signal.rate_hz={RATE}"))

    def test_intervals_in_numpy_and_no_pickle(self):
        self.write("rr.npy", npy(heart(1)))
        self.assertAlmostEqual(self.inspect("rr.npy")["mean_ms"], np.mean(heart(1)), delta=1e-6)
        self.write("objects.npy", npy(np.array([{"rr": 800}, None])))
        self.refused("analyze", "objects.npy", says="objects")

    def test_wav(self):
        silence = [0] * len(self.counts)
        for name, content in {"a.wav": wav([self.counts], RATE), "b.wav": wav([silence, self.counts], RATE, 3)}.items():
            with self.subTest(name):
                self.assert_true_beats(self.beats(self.write(name, content)))
        self.write("cut.wav", wav([self.counts], RATE)[:20_044])
        self.assertIn("cut short", self.cli("detect", "cut.wav").stderr)

    def test_unisens(self):
        for as_csv in (False, True):
            with self.subTest(as_csv=as_csv):
                self.write_all(unisens(self.counts, RATE, TICKS, as_csv))
                self.assert_true_beats(self.beats("unisens.xml"))
                self.assert_events("unisens.xml", 20, 41.5, ["go", "stop"])
                self.assertIn("2024-03-01", self.inspect("unisens.xml")["start_time"])

    def test_siemens_pmu_with_the_volumes_in_a_log_that_starts_later(self):
        leads = [value for count in self.sampled(400) for value in (count, count + 8192)]
        self.write("run.ecg", siemens_pmu(leads, 800, head="1 1 2 40 280"))
        self.write("run.ext", siemens_pmu([0] * 8000, 200, marks={200, 600}, start_ms=34_203_000))
        self.assert_true_beats(self.beats("run.ecg"))
        self.assert_events("run.ecg", 4, 6, ["EXT_TRIGGER"])

    def test_a_pmu_log_without_its_footer_needs_its_rate(self):
        leads = [value for count in self.sampled(400) for value in (count, count + 8192)]
        self.write("run.ecg", siemens_pmu(leads, 800, head="1 1 2 40 280").split(" 5003")[0])
        self.refused("analyze", "run.ecg", says=["footer is missing", "signal.rate_hz"])
        self.assert_true_beats(self.beats("run.ecg", "--set", "signal.rate_hz=400"))

    def test_cmrr_follows_its_ticks(self):
        # The scanner drops a sample now and then.
        logged = [(tick, count) for tick, count in enumerate(self.sampled(400)) if tick % 1500 != 1499]
        self.write("Physio_ECG.log", cmrr_log("ECG", "ECG1", logged, 1))
        self.write("Physio_Info.log", cmrr_info([2000, 2800]))
        self.assert_true_beats(self.beats("Physio_ECG.log"))
        self.assert_events("Physio_ECG.log", 5, 7, ["volume"])
        self.write("Physio_Info.log", cmrr_info([2000], uuid="b2"))
        self.refused("analyze", "Physio_ECG.log", says="another run")

    def test_packets_of_samples(self):
        packets = [self.counts[n : n + 73] for n in range(0, len(self.counts) - 72, 73)]
        stamps = [600_000_000 * 10**9 + (73 * n + 72) * 10**9 // RATE for n in range(len(packets))]
        self.write("a.txt", "".join(f"{stamp}\t{packet}\n" for stamp, packet in zip(stamps, packets)))
        self.assert_true_beats(self.beats("a.txt"))

    def test_shimmer(self):
        body = "".join(f"{1.7e12 + 4 * n:.12E}\t{value}\t\n" for n, value in enumerate(self.ecg))
        self.write("a.csv", '"sep=\t"\nS1_Timestamp_Unix_CAL\tS1_ECG_LL-RA_24BIT_CAL\t\nms\tmV\t\n' + body)
        self.assert_true_beats(self.beats("a.csv"))

    def test_formats_that_are_not_read_are_named(self):
        starts = {
            b"PAR1": "Parquet",
            b"RDX3\n": "RData",
            b"$FL2": "SPSS",
            b"\x89HDF\r\n": "HDF5",
            b"GDF 2.20": "GDF",
            b"ALIVE\0": "AliveCor",
            b"\0\0\0\x64\0\0\0\x1f": "FIF",
            b"\6\0(C) CED 87": "Spike2",
            bytes(128) + b"DICM": "DICOM",
            bytes(6) + (1156).to_bytes(2, "little") + bytes(1146) + b"\x01\x80": "WinDaq",
        }
        for start, name in starts.items():
            self.write("a.dat", start + bytes(range(256)))
            for command in ("analyze", "inspect", "detect"):
                with self.subTest(name, command=command):
                    self.refused(command, "a.dat", says=name)
