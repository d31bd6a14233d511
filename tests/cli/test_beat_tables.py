"""Tables of beats: all that they say is used, known to be harmless, or named."""
import datetime
import itertools
import math
import statistics

import numpy as np

from binary_formats import NORMAL, NOTE, mat5, wfdb, xlsx
from support import Case, heart, lines

LENGTHS = heart(5)
ENDS_MS = list(itertools.accumulate(LENGTHS))
WHOLE = {"intervals": len(LENGTHS), "mean_ms": statistics.mean(LENGTHS), "gaps": 0}


def table(header, *columns):
    return header + "\n" + lines(",".join(map(str, row)) for row in zip(*columns))


def with_cells(usual, **others):
    """A column of one value, but for the rows that are named as in `r10="V"`."""
    return [others.get(f"r{row}", usual) for row in range(len(LENGTHS))]


class Tables(Case):
    def read(self, content, *settings):
        return self.inspect(self.write("beats", content), *(f"--set={setting}" for setting in settings))

    def refuses(self, content, says, *settings):
        self.refused("analyze", self.write("beats", content), *(f"--set={s}" for s in settings), says=says)


class Labels(Tables):
    def test_any_usual_heading_and_wording(self):
        for heading, normal, other in [
            ("label", "N", "V"),
            ("Beat Type", "Normal", "PVC"),
            ("class", "n", "v"),
            ("annotation", "", "A"),
            ("whatever", "N", "V"),
        ]:
            with self.subTest(heading):
                found = self.read(table(f"rr,{heading}", LENGTHS, with_cells(normal, r10=other)))
                self.assert_close(found, {"normal_intervals": 398, "notes": []})

    def test_an_unknown_or_blank_label_rejects_its_own_two_intervals(self):
        found = self.read(table("rr,label", LENGTHS, with_cells("N", r10="V", r20="Z", r30="")))
        self.assertEqual(found["normal_intervals"], 394)
        self.assertIn('"Z"', found["notes"][0])

    def test_a_mark_among_beat_times_is_no_beat(self):
        rows = sorted([(0, "N"), *((ms / 1000, "N") for ms in ENDS_MS), (20.0005, "+"), (30.0005, "|")])
        self.assert_close(self.read(table("time,label", *zip(*rows))), {**WHOLE, "normal_intervals": 400})

    def test_a_stretch_without_signal_is_a_gap(self):
        rows = sorted([(0, "N"), *((ms / 1000, "N") for ms in ENDS_MS), (30.0005, "~")])
        self.assert_close(self.read(table("time,label", *zip(*rows))), {"normal_intervals": 399, "gaps": 1})

    def test_a_label_belongs_to_the_beat_that_the_stamp_marks(self):
        onsets = [ms / 1000 for ms in [0, *ENDS_MS]]
        self.write("a.csv", table("time,rr,label", onsets, LENGTHS, with_cells("N", r10="V")))
        found = self.analyze("a.csv", "--set", "artifacts.rule=none")
        self.assert_close(found, {"mean_ibi": statistics.mean(LENGTHS[:9] + LENGTHS[11:])})

    def test_labels_for_both_ends(self):
        text = table("from,rr,to", with_cells("N", r11="V"), LENGTHS, with_cells("N", r10="V"))
        self.assertEqual(self.read(text)["normal_intervals"], 398)

    def test_sleep_stages_are_no_labels(self):
        found = self.read(table("rr,stage", LENGTHS, ["N"] * 300 + ["R"] * 100))
        self.assertEqual(found["normal_intervals"], 400)
        self.assertIn('"stage"', found["notes"][0])

    def test_flags_of_sensors(self):
        for heading, good, bad in [("blocker", 0, 1), ("is_valid", "true", "false"), ("quality", "good", "poor")]:
            with self.subTest(heading):
                found = self.read(table(f"rr,{heading}", LENGTHS, with_cells(good, r5=bad, r9=bad)))
                self.assert_close(found, {"normal_intervals": 398, "notes": []})
        self.assertEqual(self.read(table("rr,gap", LENGTHS, with_cells(0, r5=1)))["gaps"], 1)
        self.assertEqual(self.read(table("rr,contact", LENGTHS, with_cells(0)))["normal_intervals"], 400)

    def test_a_column_that_may_matter_is_named(self):
        self.assertIn('"mystery"', self.read(table("rr,mystery", LENGTHS, with_cells(0, r5=3)))["notes"][0])
        self.assert_close(self.read(table("rr,hr", LENGTHS, ENDS_MS[::-1])), {"notes": [], "unused": ["hr"]})

    def test_wfdb_channels(self):
        twice = sorted((ms + 20 * channel, NORMAL, channel) for ms in [0, *ENDS_MS] for channel in (0, 1))
        found = self.read(wfdb(twice), "beats.rate_hz=1000")
        self.assert_close(found, WHOLE)
        self.assertIn("channel", found["notes"][0])
        found = self.read(wfdb(twice), "beats.rate_hz=1000", 'beats.where={"channel":1}')
        self.assert_close(found, {**WHOLE, "notes": []})

    def test_wfdb_labels_of_a_files_own(self):
        own = [(0, NOTE, text) for text in ("## annotation type definitions", "42 z odd", "## end of definitions")]
        beats = [(ms, 42 if ms == ENDS_MS[9] else NORMAL) for ms in [0, *ENDS_MS]]
        found = self.read(wfdb(own + sorted(beats + [(ENDS_MS[50] + 300, 42)])), "beats.rate_hz=1000")
        self.assert_close(found, {**WHOLE, "normal_intervals": 398})

    def test_annotations_as_rdann_prints_them(self):
        samples = [round(ms * 0.36) for ms in [0, *ENDS_MS]]
        text = lines(f"{n // 21600:5}:{n % 21600 / 360:06.3f} {n:8}     N    0    0    0" for n in samples)
        self.assert_close(self.read(text), {"rate_hz": 360, "intervals": 400, "duration_s": samples[-1] / 360}, 1e-6)


class Statements(Tables):
    def test_a_stated_rate_or_unit(self):
        samples = [2 * ms + 1 for ms in [0, *ENDS_MS]]
        for content in (
            "# Sampling rate: 2000 Hz\n" + lines(samples),
            "R peaks, sampled at 2 kHz\n" + lines(samples),
            "Fs: 2000\nunit: index\n" + lines(samples),
            mat5(peaks=samples, srate=2000),
            mat5(data={"locs": samples, "pks": np.linspace(0.9, 1.1, 401), "fs": 2000}),
            "# Unit: us\n" + lines(1000 * ms for ms in LENGTHS),
            "RR [1/1024 s]\n" + lines(ms * 1.024 for ms in LENGTHS),
            mat5(rr=LENGTHS, fs=500),
            mat5(rpeaks=samples, fs_ecg=2000),
            table("peak,sampling_rate", samples, itertools.repeat(2000)),
            "# Unit: 1/1024 s\n" + lines(ms * 1.024 for ms in LENGTHS),
        ):
            with self.subTest(content[:30]):
                self.assert_close(self.read(content), WHOLE)
        self.refuses(mat5(rr=LENGTHS, fs=2000), "beats.unit")

    def test_a_stated_start(self):
        found = self.read("Start time: 25.03.2024 09:30:00\nRR\n" + lines(LENGTHS))
        self.assertEqual(found["start_time"], "2024-03-25 09:30:00")


class OtherThings(Tables):
    def test_what_is_not_one_hearts_intervals(self):
        wave = [round(800 + 90 * math.sin(n / 8)) for n in range(400)]
        for content, says in [
            ("ECG II (mV)\n" + lines(ms / 1000 for ms in LENGTHS), "waveform"),
            (table("time,pleth", [n / 50 for n in range(400)], wave), "no usable pulse wave"),
            ("amplitude\n" + lines(ms / 1000 for ms in LENGTHS), "other than beats"),
            (lines(with_cells(1, r3=0, r9=0)), "mask"),
            (table("time,rr", [n / 2 for n in range(400)], wave), "resampled"),
            (table("participant,rr", [1] * 200 + [2] * 200, LENGTHS), "more than one subject"),
            (table("rr1,rr2", LENGTHS, LENGTHS[::-1]), "beats.column"),
            ("RR\n" + lines(LENGTHS) + "\nSecond session\n" + lines(LENGTHS), "second table"),
            (lines(ms / 1000 for ms in reversed(ENDS_MS)), "newest first"),
        ]:
            with self.subTest(says):
                self.refuses(content, says)
        for smooth in (wave, np.interp(np.arange(0, 200_000, 250), ENDS_MS, LENGTHS)):
            self.assertIn("waveform or a resampled", self.read(lines(smooth))["notes"][0])

    def test_messages_name_what_a_file_is(self):
        for content, says in [
            ('{"rr": [812, 790, 805]}', "JSON"),
            ('<?xml version="1.0"?>\n<a>812</a>', "XML"),
            ("HRV ANALYSIS RESULTS - 01-Mar-2024\nKubios HRV\n812\n", "report by Kubios"),
            (lines(round(60000 / ms) for ms in LENGTHS), "heart rates"),
            ("1709632800.000000\n1.000000\n71.00\n72.00\n", "heart rate alone"),
        ]:
            with self.subTest(says):
                self.refuses(content, says)

    def test_where_picks_rows(self):
        rows = [row for ms in LENGTHS for row in (("RR", ms), ("HR", round(60000 / ms)))]
        self.refuses(table("kind,value", *zip(*rows)), "beats.where", "beats.column=value")
        self.assert_close(self.read(table("kind,value", *zip(*rows)), 'beats.where={"kind":"RR"}'), WHOLE)
        self.refuses(table("kind,value", *zip(*rows)), '"RR", "HR"', 'beats.where={"kind":"IBI"}')

    def test_several_intervals_in_a_row_or_a_cell(self):
        packets = [
            [ms for ms, end in zip(LENGTHS, ENDS_MS) if end // 1000 == s] for s in range(ENDS_MS[-1] // 1000 + 1)
        ]
        for header, write in [
            ("time,rr1,rr2", lambda p: ",".join((*map(str, p), "", "")[:2])),
            ("time,rr", lambda p: " ".join(map(str, p))),
            ("time,rr", lambda p: f'"{p}"'),
            ("time,rr", lambda p: '"' + ",".join(map(str, p)) + '"'),
            ("time,rr", lambda p: ",".join(map(str, p))),
        ]:
            with self.subTest(write([800, 790])):
                self.assert_close(self.read(table(header, itertools.count(1), map(write, packets))), WHOLE)
        self.refuses(table("time,rr", itertools.count(1), [p[0] for p in packets]), "not single beats")

    def test_mindware_segments(self):
        segments = [[1, 300, *LENGTHS[:30], 200], [2, 600, *LENGTHS[31:61], 100]]
        found = self.read(xlsx(IBI=list(zip(*segments))))
        kept = LENGTHS[:30] + LENGTHS[31:61]
        self.assert_close(found, {"intervals": 60, "gaps": 1, "mean_ms": statistics.mean(kept)})

    def test_footers_rulers_and_a_nameless_series(self):
        found = self.read("RR\n-----\n" + lines(LENGTHS) + "\nMean\n800\n")
        self.assert_close(found, WHOLE)
        self.assertIn("footer", found["notes"][0])
        self.assert_close(self.read(table("time,rr", ENDS_MS, LENGTHS) + "Mean,800\n"), WHOLE)
        self.assert_close(self.read("time;RR [ms]\n;ms\n" + lines(f"{a};{b}" for a, b in zip(ENDS_MS, LENGTHS))), WHOLE)
        self.assert_close(self.read(table(",0", itertools.count(), LENGTHS)), WHOLE)


def clock_times(start, form="%Y-%m-%dT%H:%M:%S.%f", shift=lambda time: time):
    return [shift(start + datetime.timedelta(milliseconds=ms)).strftime(form) for ms in ENDS_MS]


class Stamps(Tables):
    def test_a_constant_factor_is_refused(self):
        ticks = [round(ms * 1.024) for ms in LENGTHS]
        exact = clock_times(datetime.datetime(2024, 3, 1, 9))
        arrivals = [1_700_000_001 + ms // 1000 for ms in ENDS_MS]
        for stamps in ([ms / 1000 for ms in ENDS_MS], ENDS_MS, exact, arrivals):
            with self.subTest(stamps[0]):
                self.refuses(table("time,rr", stamps, ticks), "1/1024")
                found = self.read(table("time,rr", stamps, ticks), "beats.unit=samples", "beats.rate_hz=1024")
                self.assert_close(found, WHOLE, 1e-4)
        self.refuses(table("time,rr", exact, [ms // 2 for ms in LENGTHS]), "times as fast")
        self.assertEqual(self.read(table("time,rr", exact, ticks), "beats.stamps=false")["intervals"], 400)

    def test_stamps_to_the_minute(self):
        stamps = clock_times(datetime.datetime(2024, 3, 1, 9), "%Y-%m-%d %H:%M")
        self.assert_close(self.read(table("time,rr", stamps, LENGTHS)), {**WHOLE, "start_time": None})

    def test_newest_first(self):
        stamps = clock_times(datetime.datetime(2024, 3, 1, 9))
        found = self.read(table("time,rr", stamps[::-1], LENGTHS[::-1]))
        self.assert_close(found, {**WHOLE, "start_time": "2024-03-01 09:00:00"})

    def test_midnight_settles_day_and_month(self):
        for form in ("%d/%m/%Y %H:%M:%S.%f", "%m/%d/%Y %I:%M:%S.%f %p", "%d-%b-%Y %H:%M:%S.%f", "%d.%m.%y %H:%M:%S.%f"):
            with self.subTest(form):
                found = self.read(table("time,rr", clock_times(datetime.datetime(2024, 3, 4, 23, 58), form), LENGTHS))
                self.assert_close(found, {**WHOLE, "start_time": "2024-03-04 23:58:00"})

    def test_changes_of_the_clocks(self):
        for change, hours in [(datetime.datetime(2024, 10, 27, 3), -1), (datetime.datetime(2024, 3, 31, 2), 1)]:
            stamps = clock_times(
                change - datetime.timedelta(minutes=2),
                shift=lambda time: time + datetime.timedelta(hours=hours if time >= change else 0),
            )
            with self.subTest(hours=hours):
                self.refuses(table("time,rr", stamps, LENGTHS), ["an hour", "time_zone"])
                self.assert_close(self.read(table("time,rr", stamps, LENGTHS), "time_zone=Europe/Madrid"), WHOLE)
