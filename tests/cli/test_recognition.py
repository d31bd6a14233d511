"""What a file holds is decided by its names and its values, and a refusal says what it is."""
import itertools
import statistics

import numpy as np

from binary_formats import NORMAL, mat5, wfdb
from signal_support import RATE, SignalCase
from stepped_heart import ecg_with_beats_at
from support import heart, lines

LENGTHS = heart(5, 200)
ENDS_S = [ms / 1000 for ms in itertools.accumulate(LENGTHS)]


class Intervals(SignalCase):
    def assert_read(self, name, content, *settings):
        seen = self.inspect(self.write(name, content), *settings)
        self.assertEqual((seen["intervals"], seen["gaps"]), (len(LENGTHS), 0))
        self.assertAlmostEqual(seen["mean_ms"], statistics.mean(LENGTHS), delta=1e-6)
        return seen

    def test_a_name_beats_a_guess(self):
        self.write("a.mat", mat5(rr=[ms // 4 for ms in LENGTHS], valid=[1.0] * len(LENGTHS), fs=250))
        self.assertAlmostEqual(self.inspect("a.mat")["mean_ms"], statistics.mean(ms // 4 * 4 for ms in LENGTHS))

    def test_row_names_do_not_shift_the_headings(self):
        body = "".join(f'"{3 * n + 1}" {400 + n % 7} {ms}\n' for n, ms in enumerate(LENGTHS))
        self.assert_read("a.txt", '"qt" "RR"\n' + body)

    def test_a_series_that_runs_over_the_lines(self):
        wrapped = "\n".join(" ".join(map(str, LENGTHS[n : n + 6])) for n in range(0, len(LENGTHS), 6))
        for content in (wrapped, f"[{wrapped}]", str(LENGTHS), repr(np.array(LENGTHS))):
            with self.subTest(content[:12]):
                self.assert_read("a.txt", content)
        self.write("b.txt", "[812 790 805 ... 799 801 820]")
        self.refused("analyze", "b.txt", says="numpy.savetxt")

    def test_columns_of_several_hearts_are_not_one_series(self):
        self.write("a.txt", "".join(f"{a} {b} {c}\n" for a, b, c in zip(heart(1), heart(2), heart(3))))
        self.refused("analyze", "a.txt", says="beats.column")

    def test_packets_with_zeros_for_none(self):
        seconds = range(int(ENDS_S[-1]) + 1)
        packets = [[ms for ms, end_s in zip(LENGTHS, ENDS_S) if int(end_s) == second] for second in seconds]
        body = "".join(
            f"10:{n // 60:02}:{n % 60:02}.0\t75\t" + "\t".join(map(str, (packet + [0] * 3)[:3])) + "\n"
            for n, packet in enumerate(packets)
        )
        self.assert_read("a.txt", body)
        self.assert_read("b.txt", "time\tHR\tRR1\tRR2\tRR3\n" + body)

    def test_a_rate_in_scientific_notation(self):
        self.assert_read("a.txt", "Fs: 2.000000e+03\n" + lines(round(2000 * end_s) for end_s in [0, *ENDS_S]))

    def test_times_under_the_name_of_their_signal(self):
        self.write("a.txt", "ECG (ms)\n" + lines(round(1000 * end_s) for end_s in [0, *ENDS_S]))
        self.refused("analyze", "a.txt", says="beats.kind")

    def test_a_unit_that_is_a_fraction(self):
        self.assert_read("a.csv", "RR [s/500](/api/datatype/18/)\n" + lines(ms / 2 for ms in LENGTHS))

    def test_a_finometer(self):
        beats = [f"{end - ms / 1000 + 9:.3f}    118  63 {ms / 1000:.3f}" for end, ms in zip(ENDS_S, LENGTHS)]
        beats.insert(50, "48.2 [Res] EVENTMARK")
        head = "Time  fiSYS  HR   IBI\ns   mmHg bpm   s\n0,000  [Res] Start sampling at 15:03:57.00\n"
        seen = self.assert_read("a.txt", head + lines(beats).replace(".", ","))
        self.assertIn("15:03:57", seen["start_time"])

    def test_marks_on_the_ecg_and_again_on_a_pulse(self):
        peaks = [0, *itertools.accumulate(LENGTHS)]
        marks = [(500 + peak, NORMAL, 3) for peak in peaks]
        marks += [(750 + peak + 9 * (n % 3), NORMAL, 1) for n, peak in enumerate(peaks)]
        seen = self.assert_read("a.atr", wfdb(sorted(marks)), "--set", "beats.rate_hz=1000")
        self.assertIn("channel 3 was used", " ".join(seen["notes"]))

    def test_settings_that_do_not_apply_are_named(self):
        seen = self.assert_read("a.csv", "RR\n" + lines(LENGTHS), "--set", "signal.rate_hz=250")
        self.assertIn("signal.rate_hz did not apply", " ".join(seen["notes"]))


class NotBeats(SignalCase):
    def assert_refused(self, content, says, never="beats.stamps"):
        self.write("a.csv", content)
        said = {self.refused(command, "a.csv", says=says).stderr for command in ("analyze", "inspect", "detect")}
        self.assertEqual(len(said), 1, said)
        self.assertNotIn(never, said.pop())

    def test_recordings_one_below_the_other(self):
        block = [f"{end_s},{ms}" for end_s, ms in zip(ENDS_S, LENGTHS)]
        self.assert_refused(
            "time,rr,take\n" + lines(f"{row},{n}" for n in (7, 8) for row in block), '"take" has "7", "8"'
        )
        self.assert_refused("time,rr\n" + lines(2 * block), "second recording")

    def test_a_list_that_is_cut_short_says_so(self):
        self.assert_refused(
            "user_code,rr\n" + lines(f"u{n // 4},{ms}" for n, ms in enumerate(LENGTHS)), '"u29", and more'
        )

    def test_a_rate_above_intervals_in_seconds(self):
        self.assert_refused(lines([250, *(ms / 1000 for ms in LENGTHS)]), "line 1: 250 does not fit")

    def test_slow_whole_numbers_may_be_counts(self):
        self.write("a.txt", lines(ms + 1250 for ms in heart(1, 1500)))
        self.assertIn("counts of an ECG", self.cli("analyze", "a.txt").stderr)

    def test_held_values(self):
        self.assert_refused(lines(ms for ms in LENGTHS for _ in range(ms // 200)), "not single beats", "beats.kind")

    def test_a_grid_of_times(self):
        self.assert_refused("time,moves\n" + lines(f"{n},{n // 9 % 2}" for n in range(200)), "fixed grid", "beats.kind")

    def test_summaries(self):
        table = "RR,SDNN,RMSSD\n" + lines(f"{ms},{ms % 70},{ms % 50}" for ms in LENGTHS)
        self.assert_refused(table, "summary of results", "beats.column")
        self.assert_refused("Average RR = 812 ms\nSDRR = 40 ms\nRMSSD = 31 ms\npRR50 = 9 %\n", "summary of results")

    def test_equal_intervals_are_read_with_a_warning(self):
        self.write("a.txt", lines([1000] * 100))
        self.assertIn("all its intervals are 1000 ms", self.cli("analyze", "a.txt").stderr)

    def test_a_waveform_in_counts_that_could_be_ms(self):
        self.simulate(beats=60)
        self.assert_refused(lines(round(1360 + 200 * value) for value in self.ecg), "signal.rate_hz", "beats.kind")
        self.assertIn("shape of an ECG", self.cli("analyze", "a.csv", "--set", "beats.kind=intervals").stderr)
        self.assert_true_beats(self.beats("a.csv", "--set", f"signal.rate_hz={RATE}"))

    def test_an_ecg_whose_spike_is_one_sample(self):
        ecg = ecg_with_beats_at(ENDS_S, np.arange(150 * 45) / 45)
        self.assert_refused(lines(round(1500 + 80 * value) for value in ecg), "signal.rate_hz", "beats.kind")

    def test_regular_ectopic_beats_are_no_waveform(self):
        lengths = [ms + {0: -300, 1: 300}.get(n % 30, 0) for n, ms in enumerate(heart(2, 3000))]
        self.assertEqual(self.inspect(self.write("a.txt", lines(lengths)))["intervals"], 3000)

    def test_measurements_of_different_days(self):
        body = "".join(f'2024-03-0{day} 08:00:00,"{",".join(map(str, heart(day, 90)))}"\n' for day in (1, 4))
        self.assert_refused("taken,rr\n" + body, ["more than one recording", "taken"])

    def test_rows_of_several_sensors(self):
        self.simulate(beats=60)
        body = [
            f"{n / RATE},ECG,{value}" + (f"\n{n / RATE},HR,75" if n % RATE == 9 else "")
            for n, value in enumerate(self.ecg)
        ]
        self.assert_true_beats(self.beats(self.write("a.csv", "time,source,value\n" + lines(body))))

    def test_untidy_tables_of_samples(self):
        self.simulate(beats=60)
        for heading, row in [("Time,1,2\n", "{0},{1},{1}"), ("Var1 Var2\n", "{0} {1}"), ("", "{0}\t10000 {1}")]:
            with self.subTest(row):
                body = lines(row.format(n / RATE, value) for n, value in enumerate(self.ecg))
                self.assert_true_beats(self.beats(self.write("a.txt", heading + body)))

    def test_two_hearts_are_not_two_leads(self):
        times_s = np.arange(150 * RATE) / RATE
        first = ecg_with_beats_at(ENDS_S, times_s)
        self.columns_file("a.csv", ecg1=first, ecg2=ecg_with_beats_at(np.cumsum(heart(6, 200)) / 1000, times_s))
        self.refused("analyze", "a.csv", says=["two hearts", "signal.channel"])
        self.columns_file("b.csv", ecg1=first, ecg2=-ecg_with_beats_at(np.add(ENDS_S, 0.03), times_s))
        self.assertIn("the cleanest of 2", self.inspect("b.csv")["beats_from"])
