"""Recordings and events on clocks that differ."""
import datetime
import random

import numpy as np

from binary_formats import mat5, wfdb
from signal_formats import START, acq, brainvision, digital, edf, wfdb_record, xdf_stream
from signal_support import SignalCase
from stepped_heart import RATE, Session, as_bids, as_biosemi, as_brainvision, ecg_with_beats_at
from support import lines

STEADY = Session(START, event_s=100)
PAUSED = Session(START, event_s=100, pause_at_s=20, pause_s=40)


class ClockCase(SignalCase):
    def placed(self, recording, events, *settings):
        """What `inspect` says of the pair."""
        return self.inspect(recording, "--events", self.write("events", events), *(f"--set={s}" for s in settings))

    def assert_placed(self, seen, second, sentence):
        self.assertAlmostEqual(seen["first_event_s"], second, delta=0.005)
        self.assertIn(sentence, seen["placement"])

    def refuses(self, recording, events, says, *settings):
        settings = (f"--set={setting}" for setting in settings)
        self.refused("inspect", recording, "--events", self.write("events", events), *settings, says=says)

    def saved(self, recorder, session, marked=False):
        files = recorder(session, random.Random(1), marked).files
        self.write_all(files)
        return next(iter(files))


def scoring(onset_s, start):
    return edf({"Marker": [0] * 30}, 1, [(onset_s, "N2")], start=start)


class OwnStarts(ClockCase):
    def setUp(self):
        super().setUp()
        self.write("a.edf", edf({"ECG": digital(STEADY.ecg)}, RATE, []))

    def test_a_scoring_that_starts_later(self):
        seen = self.placed("a.edf", scoring(10, STEADY.clock(90)))
        sentence = "the events' clock starts 90.0 s after the recording's, by the two files' own starts"
        self.assert_placed(seen, 100, sentence)

    def test_an_offset_takes_the_place_of_the_starts(self):
        seen = self.placed("a.edf", scoring(10, STEADY.clock(90)), "events.offset_s=50")
        self.assert_placed(seen, 60, "events.offset_s")
        self.assertIn("90.0 s after", " ".join(seen["notes"]))

    def test_a_date_that_was_hidden_in_one_file(self):
        seen = self.placed("a.edf", scoring(10, STEADY.clock(90).replace(year=1999)))
        self.assert_placed(seen, 100, "times of day")
        self.assertIn("different dates", " ".join(seen["notes"]))

    def test_files_without_time_in_common(self):
        self.refuses("a.edf", scoring(10, START + datetime.timedelta(hours=5)), "no time in common")

    def test_a_recording_without_a_start(self):
        self.write("bare.txt", lines([800] * 200))
        seen = self.placed("bare.txt", scoring(10, START))
        self.assert_placed(seen, 10, "were taken to start together")
        self.assertIn("set beats.start_time", " ".join(seen["notes"]))
        self.assert_placed(self.placed("bare.txt", scoring(10, START), "beats.start_time=09:29:00"), 70, "60.0 s after")
        seen = self.placed("bare.txt", scoring(10, START), "beats.start_time=10:00:00")
        self.assert_placed(seen, 10, "were taken to start together")
        self.assertIn("leave no event in it", " ".join(seen["notes"]))


class Pauses(ClockCase):
    def test_samples_count_what_was_stored(self):
        seen = self.placed(self.saved(as_brainvision, PAUSED), f"onset\n{60 * RATE}\n", "events.unit=samples")
        self.assert_placed(seen, 100, "stored samples")

    def test_the_markers_tell_what_seconds_count(self):
        file = self.saved(as_brainvision, PAUSED, marked=True)
        self.assert_placed(
            self.placed(file, "onset\n60\n"), 100, "leave out the recording's pauses, as its own markers"
        )
        self.assert_placed(self.placed(file, "onset\n100\n"), 100, "run on through")

    def test_without_markers_the_doubt_is_named(self):
        seen = self.placed(self.saved(as_brainvision, PAUSED), "onset\n10\n100\n")
        self.assertEqual(seen["last_event_s"], 100)
        self.assertIn("1 of them are misplaced", " ".join(seen["notes"]))

    def test_appended_segments_keep_their_dates(self):
        markers, channels = [(0, "one", True), (20 * RATE, "two", True)], {"ECG": digital(PAUSED.ecg)}
        events = f"time\n{PAUSED.unix_s + 100}\n"
        self.write("a.acq", acq(channels, RATE, markers, dates={"one": PAUSED.unix_s, "two": PAUSED.unix_s + 60}))
        self.assert_placed(self.placed("a.acq", events), 60, "by the clock")
        self.write("a.acq", acq(channels, RATE, markers, dates={"one": PAUSED.unix_s}))
        self.refuses("a.acq", events, "paused at 20.0 s for a time that it does not state")

    def test_a_pause_of_unknown_length(self):
        file = self.saved(as_biosemi, PAUSED)
        self.assertEqual(self.inspect(file)["gaps"], 1)
        self.assert_placed(self.placed(file, "time\n09:30:10\n"), 10, "by the clock")
        self.refuses(file, "time\n09:31:40\n", "paused at 20.0 s")
        self.write_all(brainvision("b", {"ECG": digital(PAUSED.ecg)}, RATE, [f"New Segment,,{20 * RATE + 1},1,0"]))
        self.refuses("b.vhdr", "time\n09:31:40\n", "paused at 20.0 s", "beats.start_time=09:30:00")


class Origins(ClockCase):
    def test_an_origin_is_not_applied_to_times_by_the_clock(self):
        file = self.saved(as_bids, STEADY)
        start = "beats.start_time=2024-03-01 08:30:00Z"
        self.assert_placed(self.placed(file, f"time\n{STEADY.unix_s + 100}\n", start), 100, "by the clock")

    def test_the_table_of_detect_keeps_the_origin(self):
        self.columns_file("a.csv", time=np.round(500 + STEADY.times_s, 3), ecg=STEADY.ecg)
        self.write("beats.csv", self.cli("detect", "a.csv").stdout)
        for file in ("a.csv", "beats.csv"):
            self.assert_placed(self.placed(file, "onset\n600\n"), 100, "500.0 s before")

    def test_second_0_is_in_the_stream_that_is_used(self):
        late = slice(40 * RATE, None)
        first = xdf_stream(1, "Mother", "ECG", RATE, STEADY.times_s, STEADY.ecg)
        second = xdf_stream(2, "Child", "ECG", RATE, STEADY.times_s[late], STEADY.ecg[late], behind_s=9)
        self.write("a.xdf", b"XDF:" + first + second + xdf_stream(3, "Tasks", "Markers", 0, [100], ["go"]))
        for stream, event_s in [("Mother", 100), ("Child", 60)]:
            self.assert_placed(self.inspect("a.xdf", f"--set=signal.channel={stream}"), event_s, "its clock")

    def test_each_signal_of_a_mat_file_has_its_own_rate(self):
        beats_s = np.arange(1, 59, 0.8)
        ecg, other = ecg_with_beats_at(beats_s, np.arange(0, 60, 1 / 500)), np.sin(np.arange(6000) / 70)
        self.write("a.mat", mat5(ecg=ecg, fs_ecg=500.0, resp=other, fs_resp=100.0))
        self.assert_true_beats(self.beats("a.mat"), list(beats_s))
        self.write("b.mat", mat5(ecg=ecg, fs=500.0, resp=other, srate=100.0))
        self.refused("detect", "b.mat", says=["several sampling rates", "signal.rate_hz"])

    def test_the_times_of_a_mat_file_may_pause(self):
        paused = Session(START, event_s=100, pause_at_s=20, pause_s=41)  # no beat lies at an edge of it
        self.write("a.mat", mat5(ecg=paused.ecg, t=paused.times_s))
        self.assert_true_beats(self.beats("a.mat"), list(paused.beats_s[paused.is_saved(paused.beats_s)]))

    def test_signals_of_one_name_match_by_their_position(self):
        halves = {"x": slice(0, 60 * RATE), "y": slice(60 * RATE, None)}
        for name, half in halves.items():
            files = wfdb_record(name, {"ECG": digital(STEADY.ecg[half]), "flat": [0] * len(STEADY.ecg[half])}, RATE)
            self.write_all({**files, f"{name}.hea": files[f"{name}.hea"].replace("flat", "ECG")})
        self.write("a.hea", f"a/2 2 {RATE} {len(STEADY.ecg)}\nx {60 * RATE}\ny {len(STEADY.ecg) - 60 * RATE}\n")
        self.assert_true_beats(self.beats("a.hea", "--set=signal.channel=1"), list(STEADY.beats_s))


class EpochStarts(ClockCase):
    def test_start_is_the_first_beat_and_time_0_is_the_files(self):
        self.write("a.csv", "time\n" + lines(50.5 + beat for beat in range(200)))
        from_zero = self.cli("analyze", "a.csv", '--set=epochs=[{"name": "e", "end": 150}]')
        self.assertIn(",n_intervals,99,", from_zero.stdout)
        self.assertIn('starts at 50.5 s; to count from the first beat, set its event to "$start"', from_zero.stderr)
        from_start = self.cli("analyze", "a.csv", '--set=epochs=[{"name": "e", "event": "$start", "end": 150.2}]')
        # Of its 150 intervals, the first has a beat on the edge.
        self.assertIn(",n_intervals,149,", from_start.stdout)
        self.assertNotIn("$start", from_start.stderr)


class Reasons(ClockCase):
    def test_the_rows_whose_times_run_backwards(self):
        times = np.concatenate([STEADY.times_s[:5000], STEADY.times_s[4000:]])
        self.columns_file("a.csv", time=times, ecg=STEADY.ecg)
        self.refused("detect", "a.csv", says="line 5003: its time goes backwards, by 3.996 s from line 5002")
        self.write("b.csv", "time,rr\n" + lines(f"{end},1000" for end in [*range(1, 100), *range(50, 200)]))
        self.refused("analyze", "b.csv", says="line 101: the time stamp goes backwards, by 49 s from line 100")

    def test_why_a_trial_was_dropped(self):
        self.study(["s"], pcr=[{"name": "p", "conditions": ["a"], "start": -1, "end": 2, "step": 1}])
        warnings = self.run_study("--set=artifacts.limits_ms=[1500, 2000]", status=None).stderr
        self.assertIn("fewer than two kept intervals", warnings)
        self.assertNotIn("reaches outside", warnings)

    def test_marks_of_beats_that_score_minutes(self):
        self.write("a.hea", "a 1 100\n")
        self.write("a.apn", wfdb([(6000 * minute, 8 if minute > 3 else 1) for minute in range(8)]))
        self.assert_close(self.inspect("a.apn"), {"events": 8, "codes": ["N", "A"]})
        self.refused("analyze", "a.apn", says="score epochs")

    def test_a_diary_is_no_file_of_beats(self):
        diary = ",Activity,Start,End,Day\n0,2,10:10,11:10,1\n1,3,11:10,12:30,1\n2,1,12:30,13:00,1\n"
        self.refused("analyze", self.write("diary.csv", diary), says="a table of events")
