"""Time stamps as noisy evidence: a stall loses nothing, and a loss leaves a gap."""
import datetime
import itertools
import math
import statistics

import numpy as np

from binary_formats import xlsx
from signal_formats import START, xdf, xdf_stream
from signal_support import SignalCase
from stepped_heart import RATE, Session
from support import Case, heart, lines

HEART = Session(START, event_s=150)


def with_stall(times_s, at_s, stall_s):
    """Packets of 25 samples, which stall and then come twice as fast until they have caught up."""
    sent_s = np.repeat(times_s[24::25], 25)
    return sent_s + np.where(sent_s >= at_s, np.maximum(stall_s - (sent_s - at_s) / 2, 0), 0)


class Samples(SignalCase):
    def assert_whole_heart(self, *arguments):
        self.assert_true_beats(self.beats(*arguments), list(HEART.beats_s))
        self.assertEqual(self.inspect(*arguments)["gaps"], 0)

    def test_a_stall_loses_nothing(self):
        stamps = with_stall(HEART.times_s, 60, 12)
        self.write("a.xdf", xdf(HEART.ecg, stamps, RATE, []))
        self.columns_file("a.csv", time=np.round(stamps, 3), ecg=HEART.ecg)
        for file in ("a.xdf", "a.csv"):
            with self.subTest(file):
                found = self.beats(file)
                self.assertLess(np.abs(np.diff(found) - np.diff(HEART.beats_s)).max(), 0.002)
                self.assertLess(abs(found[-1] - HEART.beats_s[-1]), 0.06)
                self.assertIn("up to 12.0 s late", self.cli("detect", file).stderr)

    def test_each_loss_among_late_packets_is_a_gap(self):
        is_kept = np.ones(len(HEART.ecg), dtype=bool)
        for second in (30, 70, 110):
            is_kept[second * RATE : second * RATE + 150] = False
        delays_s = np.repeat(np.random.default_rng(1).uniform(0, 0.05, is_kept.sum() // 25), 25)
        self.write("a.xdf", xdf(HEART.ecg[is_kept], HEART.times_s[is_kept] + delays_s, RATE, []))
        self.assertEqual(self.inspect("a.xdf")["gaps"], 3)
        self.assertLess(abs(self.beats("a.xdf")[-1] - HEART.beats_s[-1]), 0.02)

    def test_a_link_that_is_congested_throughout(self):
        sent_s = np.repeat(HEART.times_s[24::25], 25)
        self.write("a.xdf", xdf(HEART.ecg, sent_s + 2 - 2 * np.cos(sent_s / 11), RATE, []))
        self.assertLess(np.abs(np.diff(self.beats("a.xdf")) - np.diff(HEART.beats_s)).max(), 0.002)
        self.assertIn("by the stated rate alone", self.cli("detect", "a.xdf").stderr)

    def test_times_with_five_digits(self):
        self.write("a.csv", "time,ecg\n" + lines(f"{t:.5g},{v:.3f}" for t, v in zip(HEART.times_s, HEART.ecg)))
        self.assert_whole_heart("a.csv")

    def test_one_wild_offset(self):
        for wild in (0, 40, 89):
            stream = xdf_stream(1, "Strap", "ECG", RATE, HEART.times_s, HEART.ecg, 300, offset_errors={wild: 3})
            with self.subTest(wild):
                self.assert_whole_heart(self.write("a.xdf", b"XDF:" + stream))

    def test_a_fault_in_a_stream_that_is_not_used(self):
        stamps = [*np.arange(100, 150, 0.01), *np.arange(0, 20, 0.01)]
        other = xdf_stream(3, "Skin", "EDA", 100, stamps, [1.0] * len(stamps))
        self.write("a.xdf", xdf(HEART.ecg, HEART.times_s, RATE, []) + other)
        self.assert_whole_heart("a.xdf")
        self.refused("detect", "a.xdf", "--set=signal.channel=Skin", says="goes backwards")


LENGTHS = heart(8, 1200)
ENDS_S = [total / 1000 for total in itertools.accumulate(LENGTHS)]


class Intervals(Case):
    def read(self, stamps, lengths, *settings):
        text = "time,rr\n" + lines(f"{stamp},{length}" for stamp, length in zip(stamps, lengths))
        return self.inspect(self.write("a.csv", text), *(f"--set={setting}" for setting in settings))

    def test_frequent_dropouts_under_whole_seconds(self):
        kept = [n for n in range(len(LENGTHS)) if n % 30 < 21]
        stamps = [f"{START + datetime.timedelta(seconds=math.ceil(ENDS_S[n])):%H:%M:%S}" for n in kept]
        lengths = [LENGTHS[n] for n in kept]
        seen = self.read(stamps, lengths)
        self.assert_close(seen, {"intervals": len(kept), "gaps": 39, "mean_ms": statistics.mean(lengths)})
        self.assertAlmostEqual(seen["duration_s"], ENDS_S[kept[-1]], delta=1)

    def test_a_few_stamps_that_lie_too_early(self):
        stamps = [
            round(1_700_000_000 + end_s + n % 3 / 10 - 4.5 * (600 <= n < 605), 3) for n, end_s in enumerate(ENDS_S)
        ]
        for use in ("true", "place"):
            seen = self.read(stamps, LENGTHS, f"beats.stamps={use}")
            self.assert_close(seen, {"intervals": len(LENGTHS), "gaps": 0, "notes": []})
            self.assertAlmostEqual(seen["duration_s"], ENDS_S[-1], delta=0.1)

    def test_an_optical_polar_is_said_to_be_late(self):
        times = [START + datetime.timedelta(seconds=end_s) for end_s in ENDS_S]
        rows = lines(f"{time:%Y-%m-%dT%H:%M:%S.%f};{ms}" for time, ms in zip(times, LENGTHS))
        self.write("events.csv", "onset,code\n100,a\n")
        for heading, is_late in (("PP-interval [ms]", True), ("RR-interval [ms]", False)):
            seen = self.inspect(self.write("a.txt", f"Phone timestamp;{heading}\n{rows}"), "--events", "events.csv")
            self.assertEqual("seconds after the pulses" in str(seen["notes"]), is_late)
            self.assert_close(seen, {"placed_events": 1, "placed_codes": ["a"]})

    def test_a_recording_that_ends_early_is_not_told_to_shift_its_events(self):
        self.read([round(1_700_000_000 + end_s, 3) for end_s in ENDS_S], LENGTHS)
        self.write("events.csv", "onset,code\n1700000600,a\n1700001100,b\n")
        notes = str(self.inspect("a.csv", "--events", "events.csv")["notes"])
        self.assertIn("may simply not cover the whole task", notes)
        self.assertNotIn("would fit", notes)

    def test_stamps_that_count_days(self):
        kept = [n for n in range(len(LENGTHS)) if not 500 <= n < 520]
        for day_number in (739312, 45352):  # 1 March 2024 in MATLAB, and in a spreadsheet
            stamps = [f"{day_number + (9 * 3600 + 0.2 + ENDS_S[n]) / 86400:.9f}" for n in kept]
            seen = self.read(stamps, [LENGTHS[n] for n in kept])
            self.assert_close(seen, {"intervals": len(kept), "gaps": 1})
            self.assertTrue(seen["start_time"].startswith("2024-03-01 09:00:00"), seen["start_time"])

    def test_place_follows_stamps_that_the_intervals_drift_from(self):
        stamps = [round(1_700_000_000 + 1.04 * end_s + n % 3 / 10, 3) for n, end_s in enumerate(ENDS_S)]
        seen = self.read(stamps, LENGTHS, "beats.stamps=place")
        self.assert_close(seen, {"intervals": len(LENGTHS), "gaps": 0, "mean_ms": statistics.mean(LENGTHS)})
        self.assertAlmostEqual(seen["duration_s"], 1.04 * ENDS_S[-1], delta=0.3)
        self.assertIn('"place"', self.cli("analyze", "a.csv", status=None).stderr)

    def test_empatica_as_a_spreadsheet_saves_it(self):
        """The word IBI is lost, and someone has added a sum in the margin."""
        cells = [[1_700_000_000], *([14 + end_s, ms / 1000] for end_s, ms in zip(ENDS_S, LENGTHS))]
        cells[3] += [None, ENDS_S[-1]]
        seen = self.inspect(self.write("a.xlsx", xlsx(IBI=cells)))
        self.assert_close(seen, {"intervals": len(LENGTHS), "mean_ms": statistics.mean(LENGTHS)})
        self.assertEqual(seen["start_time"], "Unix time 1700000000.000")
