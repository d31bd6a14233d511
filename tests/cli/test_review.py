"""The review page, in headless Chromium, with real mouse and key events."""
import itertools
import json
import math
import shutil
import struct
from pathlib import Path

from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from browser_support import BrowserCase
from signal_support import RATE, SignalCase
from support import heart, lines, values

PLAIN = {"rule": "none", "min_qualified": 0, "min_coverage": 0}
WOULD_WARN = "return !dispatchEvent(new Event('beforeunload', {cancelable: true}))"
HEADER = "action,start_s,end_s,note\n"


def beat_times(intervals):
    return [time / 1000 for time in itertools.accumulate(intervals, initial=0)]


def direct(times, rejected=()):
    """The count, the mean and the RMSSD of the intervals that overlap no rejected span."""
    lengths = [
        None if any(a < end and b > start for start, end in rejected) else 1000 * (b - a)
        for a, b in zip(times, times[1:])
    ]
    kept = [length for length in lengths if length]
    squares = [(b - a) ** 2 for a, b in zip(lengths, lengths[1:]) if a and b]
    return {
        "n_intervals": len(kept),
        "mean_ibi": sum(kept) / len(kept),
        "rmssd": math.sqrt(sum(squares) / len(squares)),
    }


class Review(BrowserCase, SignalCase):
    page = "/review/"

    def protocol(self, beats, subjects=(), **settings):
        subjects = {"beats": beats, "edits": "edits/{subject}.csv", **dict(subjects)}
        self.write("protocol.json", {"subjects": subjects, "artifacts": PLAIN, **settings})

    def review(self, **options):
        """Writes the pages, and opens the first."""
        done = self.cli("review", "protocol.json", "-o", "review", **options)
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        downloads = {"behavior": "allow", "downloadPath": str(Path("downloads").resolve())}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
        self.browser.get(min(Path("review").glob("*.html")).resolve().as_uri())
        self.wait_for("0")
        self.settle()
        return done

    def script(self, expression, *arguments):
        return self.browser.execute_script(f"return {expression}", *arguments)

    def press(self, *keys, holding=None):
        actions = ActionChains(self.browser)
        if holding:
            actions.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            actions.send_keys(*keys).perform()

    def point(self, panel, start, end=None):
        """Clicks at a time, or drags to another."""
        canvas = self.find(f"#{panel}")
        actions = ActionChains(self.browser, duration=0)
        for time, act in [(start, actions.click_and_hold), (end or start, actions.release)]:
            x = self.script(f"xOf({panel}, arguments[0]) - {panel}.width / 2", time)
            actions.move_to_element_with_offset(canvas, round(x), 0)
            act()
        actions.perform()

    def go_to(self, time):
        self.point("tachogram", time)
        self.point("trace", time)

    def click(self, name):
        self.find(f'button[name="{name}"]').click()

    def save(self, place="edits/s1.csv"):
        self.press("s")
        saved = Path("downloads", Path(place).name)
        WebDriverWait(self.browser, 120, 0.02).until(lambda _: saved.exists() and saved.stat().st_size)
        Path(place).parent.mkdir(exist_ok=True)
        shutil.move(saved, place)
        return self.table(place)

    def cursor(self):
        return float(self.find("#position").text.split()[0])

    def reload_warns(self):
        """The driver accepts the browser's dialog at once, so only the log shows it."""
        self.browser.refresh()
        self.wait_for("0")
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        dialogs = [event["params"]["type"] for event in events if event["method"] == "Page.javascriptDialogOpening"]
        return dialogs == ["beforeunload"]

    def reshape(self, beats, change):
        """Writes the simulated ECG with these beats changed. `change` takes a value and its time from the R peak."""
        for peak in (self.truth[beat] for beat in beats):
            for i in range(round(RATE * (peak - 0.25)), round(RATE * (peak + 0.45))):
                self.ecg[i] = change(self.ecg[i], i / RATE - peak)
        self.columns_file("raw/s1.csv", ecg=self.ecg)

    def measures(self, **where):
        self.run_study()
        return values(self.table("out/measures.csv"), **where)

    def test_each_kind_of_edit_with_the_mouse(self):
        self.write("raw/s1.csv", self.simulate())
        self.write("events.csv", "onset,code\n20,a\n40,a\n100,a\n")
        pcr = [{"name": "tones", "conditions": ["a"], "start": -2, "end": 3, "step": 1}]
        self.protocol("raw/{subject}.csv", {"events": "events.csv"}, pcr=pcr)
        times = self.beats("raw/s1.csv")
        self.review()
        middle = [(a + b) / 2 for a, b in zip(times, times[1:])]
        for action, first, last in [("Reject", 60, 68), ("Keep", 62, 65)]:
            self.go_to(times[64])
            self.point("trace", middle[first], middle[last])
            self.click(action)
        self.go_to(times[90] + 0.06)
        self.click("Delete beat")
        self.go_to(times[100])
        self.click("Delete beat")
        self.point("trace", times[100] - 0.07)
        self.click("Add beat")
        self.go_to(40.3)
        self.click("Drop trial")
        self.click("Write note")
        self.press('=1+1, "sneezed" <b>', Keys.ENTER)
        self.click("Exclude recording")
        self.click("Undo")
        saved = self.save()
        self.assertEqual([row["action"] for row in saved], ["reject", "keep", "delete_beat", "drop_trial"])
        self.assertEqual(saved[-1]["note"], '\'=1+1, "sneezed" <b>')
        rejected = [(times[60], times[63]), (times[65], times[69])]
        self.assert_close(self.measures(), direct(times[:90] + times[91:], rejected))
        dropped = {row["onset_s"]: row["note"] for row in self.table("out/pcr_trials.csv") if not row["value"]}
        self.assertEqual(list(dropped), ["40"])
        self.assertIn('(=1+1, "sneezed" <b>)', dropped["40"])

    def test_the_keyboard_alone_mends_a_file_of_intervals(self):
        intervals = heart(1, 120)
        times = beat_times(intervals)
        missed = intervals[:30] + [intervals[30] + intervals[31]] + intervals[32:]
        self.write("ibi/s1.txt", lines(missed))
        self.protocol("ibi/{subject}.txt", artifacts={**PLAIN, "limits_ms": [300, 1200]})
        self.review()
        self.assertFalse(self.browser.execute_script(WOULD_WARN))
        self.press("n", "m", "a", "a", "w", "missed", Keys.ENTER, Keys.HOME, Keys.RIGHT * 5)
        self.press(Keys.RIGHT * 3, holding=Keys.SHIFT)
        self.press("r", Keys.END, "d", "z", "z", "y")
        self.assertTrue(self.browser.execute_script(WOULD_WARN))
        self.assertEqual(
            [(row["action"], row["note"]) for row in self.save()], [("add_beat", "missed"), ("reject", "")]
        )
        self.assertFalse(self.browser.execute_script(WOULD_WARN))
        times[31] = (times[30] + times[32]) / 2
        self.assert_close(self.measures(), direct(times, [(times[5], times[8])]), 1e-6)

    def test_a_new_beat_snaps_in_either_polarity(self):
        self.simulate("--noise", 0.02)
        self.protocol("raw/{subject}.csv", artifacts={**PLAIN, "limits_ms": [200, 9000]})
        for sign in (1, -1):
            self.columns_file("raw/s1.csv", ecg=[sign * value for value in self.ecg])
            time = self.beats("raw/s1.csv")[40]
            self.write("edits/s1.csv", f"{HEADER}delete_beat,{time},,\n")
            self.review()
            for offset in (-0.09, 0.08):
                self.assertAlmostEqual(self.script("snapped(view.recording, arguments[0])", time + offset), time, 2)
            self.go_to(time + 0.08)
            self.press("a")
            self.assertEqual(self.save(), [])

    def test_a_missed_beat_snaps_to_its_true_time_unless_shift_is_down(self):
        self.simulate()
        self.reshape([50], lambda value, _: 0.05 * value)
        self.protocol("raw/{subject}.csv")
        times = self.beats("raw/s1.csv")
        self.assert_true_beats(times, self.truth[:50] + self.truth[51:])
        self.review()
        self.go_to(self.truth[50] + 0.08)
        self.press("a", holding=Keys.SHIFT)
        self.assertAlmostEqual(float(self.save()[0]["start_s"]), self.truth[50] + 0.08, delta=0.015)
        self.press("za")
        (row,) = self.save()
        self.assertEqual(row["action"], "add_beat")
        self.assertAlmostEqual(float(row["start_s"]), self.truth[50], delta=0.002)
        self.assert_close(self.measures(), direct(sorted([*times, float(row["start_s"])])), 1e-6)

    def test_each_doubtful_beat_is_a_stop_and_draws_a_click(self):
        self.simulate(beats=900)
        odd = [300, 301, 600]
        self.reshape(odd, lambda _, time: -2 * math.exp(-((time / 0.04) ** 2)))
        self.protocol("raw/{subject}.csv")
        self.review()
        for beat in odd:
            self.press("n")
            self.settle()
            self.assertAlmostEqual(self.cursor(), self.truth[beat], delta=0.06)
        self.press("n")
        self.assertIn("no later", self.find("#message").text)
        self.press(Keys.HOME)
        self.point("tachogram", self.truth[602])
        self.settle()
        self.assertAlmostEqual(self.cursor(), self.truth[600], delta=0.06)
        self.assertEqual(self.find("#message").text, "")

    def test_existing_edits_are_shown_and_saved_with_the_new_ones(self):
        times = beat_times(heart(2, 100))
        self.write("ibi/s1.txt", lines(heart(2, 100)))
        self.protocol("ibi/{subject}.txt")
        old = f'reject,10,14.25,"tos, débil"\ndelete_beat,{times[40]},,\nadd_beat,{times[40] + 0.125:.3f},,moved\n'
        before = self.table(self.write("edits/s1.csv", HEADER + old))
        self.review()
        notes = [field.get_property("value") for field in self.browser.find_elements("css selector", "#edits input")]
        self.assertEqual(notes, ["moved", "", "tos, débil"])
        self.press("z", Keys.END, "d")
        self.assertEqual(self.save()[:-1], before)
        times[40] += 0.125
        self.assert_close(self.measures(), direct(times[:-1], [(10, 14.25)]), 1e-6)

    def test_the_browser_warns_of_unsaved_work_only(self):
        self.write("ibi/s1.txt", lines(heart(0, 100)))
        self.write("edits/s1.csv", HEADER + "reject,10,14,\n")
        self.protocol("ibi/{subject}.txt")
        self.review()
        for keys, warns in [("n", False), ("x", True), ("xz", False), ("whalf a note", True)]:
            self.point("trace", 3)
            self.press(keys)
            self.assertEqual(self.reload_warns(), warns, keys)
        self.press("x")
        self.assertEqual(self.find("#unsaved").text, "Unsaved edits")
        self.save()
        self.assertFalse(self.reload_warns())

    def test_text_stays_text(self):
        name, markup = "=1+1<!--<script><img src=x>", "</script><img src=x>"
        self.write(f"ibi/{name}.txt", lines(heart(0, 100)))
        self.write("events.csv", f"onset,code\n5,{markup}\n")
        self.write("edits.csv", f"subject,{HEADER}{name},reject,10,14,{markup}\n")
        self.protocol("ibi/{subject}.txt", {"edits": "edits.csv", "events": "events.csv"})
        self.review()
        self.assertEqual(self.find("#subject").text, name)
        self.assertEqual(self.find("#edits input").get_property("value"), markup)
        self.press(Keys.END, "d", "w", "@SUM(A1)", Keys.ENTER)
        self.assertEqual(self.script("[document.images.length, document.scripts.length]"), [0, 2])
        saved = [(row["subject"], row["note"]) for row in self.save("edits.csv")]
        self.assertEqual(saved, [(f"'{name}", markup), (f"'{name}", "'@SUM(A1)")])
        self.assert_close(self.measures(), direct(beat_times(heart(0, 100))[:-1], [(10, 14)]))
        self.review()
        self.assertEqual(self.find("#edits input").get_property("value"), "@SUM(A1)")

    def test_a_shared_file_keeps_the_rows_of_others(self):
        for seed, name in enumerate(["s1_pre", "s1_post", "s2_pre", "s2_post"]):
            self.write(f"ibi/{name}.txt", lines(heart(seed, 100)))
        self.protocol("ibi/{subject}_{visit}.txt", {"edits": "edits.csv"})
        old = "subject;visit;action;start_s;end_s;note\ns2;;reject;1,5;3;</script>\ns1;post;reject;900;901;\n"
        self.write("edits.csv", old)
        self.review()
        Select(self.find("#recording")).select_by_visible_text("post")
        self.assertIn("no interval overlaps", self.find("#edits").text)
        self.find("#edits .remove").click()
        Select(self.find("#recording")).select_by_visible_text("pre")
        self.press("x")
        self.assertEqual(
            [list(row.values()) for row in self.save("edits.csv")],
            [["s2", "", "reject", "1.5", "3", "</script>"], ["s1", "pre", "exclude", "", "", ""]],
        )
        self.assert_close(self.measures(subject="s1", visit="post"), direct(beat_times(heart(1, 100))))
        self.assertEqual(values(self.table("out/measures.csv"), subject="s1", visit="pre"), {})

    def test_no_edit_is_made_that_run_would_refuse(self):
        self.write("ibi/s1.txt", lines(heart(0, 100)))
        self.write("protocol.json", {"subjects": {"beats": "ibi/{subject}.txt"}})
        self.review()
        self.assertIn('"edits": "edits/{subject}.csv"', self.find("#destination").text)
        self.press("w", "extra beat, delete", Keys.ESCAPE)
        self.press("a", "t", Keys.RIGHT, ".")
        self.press(">", holding=Keys.SHIFT)
        self.press("k", Keys.END, "..", "r")
        self.assertEqual(self.script("record.edits"), [])
        self.press(Keys.HOME, Keys.RIGHT * 3, "m", "k", Keys.RIGHT, "d")
        self.assertIn("first remove the keep", self.find("#message").text)

    def test_an_unreadable_recording_can_be_excluded(self):
        self.write("ibi/s1.txt", "nothing\n")
        self.protocol("ibi/{subject}.txt")
        self.assertIn("ibi/s1.txt", self.review(status=1).stderr)
        self.press("nadrkm", Keys.RIGHT, "x")
        self.assertEqual([row["action"] for row in self.save()], ["exclude"])
        self.review()
        self.refused("review", "protocol.json", "-o", "review", "--subject", "s9", says="s9", status=2)

    def test_a_long_recording_keeps_the_signal_around_doubtful_beats(self):
        self.simulate()
        first, last = (round(RATE * (self.truth[i] + 0.45)) for i in (0, 140))
        piece = struct.pack(f"<{last - first}h", *(round(1000 * value) for value in self.ecg[first:last]))
        data = bytearray(piece * (4_100_000 // (last - first) * 2))
        data[2 * RATE * 5000 : 2 * RATE * 5010] = bytes(2 * RATE * 10)
        self.write("raw/s1.dat", bytes(data))
        self.write("raw/s1.hea", f"s1 1 {RATE} {len(data) // 2}\ns1.dat 16 1000/mV 16 0 0 0 0 ECG\n# Jane Doe\n")
        self.protocol("raw/{subject}.hea")
        self.assertIn("too long", self.review().stderr)
        self.assertIn("too long", self.find("#notices").text)
        self.assertNotIn("Jane", Path("review/s1.html").read_text("utf-8"))
        self.assertLess(Path("review/s1.html").stat().st_size, 3e6)
        (sample,) = struct.unpack_from("<h", data, 2 * RATE * 4995)
        self.assertAlmostEqual(self.script("valueAt(view.recording.signal, 4995)"), sample / 1000, 3)
        self.assertTrue(self.script("Number.isNaN(valueAt(view.recording.signal, 4900))"))
