"""Overrides and edits. Expected values are calculated here from the beats that should remain."""
import itertools
import json
import math
import statistics
from pathlib import Path

from support import Case, heart, lines, rows, values

PCR = [{"name": "p", "conditions": ["a", "b"], "start": -2, "end": 3, "step": 1}]
TIMES = [ms / 1000 for ms in itertools.accumulate(heart(0), initial=0)]  # of subject s1
HEADER = "action,start_s,end_s,note\n"


def direct(times, is_kept=lambda start, end: True):
    intervals = [1000 * (b - a) if is_kept(a, b) else None for a, b in itertools.pairwise(times)]
    kept = [ms for ms in intervals if ms]
    steps = [(b - a) ** 2 for a, b in itertools.pairwise(intervals) if a and b]
    return {"n_intervals": len(kept), "sdnn": statistics.stdev(kept), "rmssd": math.sqrt(statistics.mean(steps))}


class CorrectionCase(Case):
    def setUp(self):
        super().setUp()
        self.study(("s1", "s2", "s3"), pcr=PCR)
        self.change(lambda protocol: protocol["subjects"].update(edits="edits/{subject}.csv"))

    def change(self, alter):
        protocol = self.stored("protocol.json")
        alter(protocol)
        self.write("protocol.json", json.dumps(protocol, indent=1))

    def edited(self, text, *options):
        self.write("edits/s1.csv", HEADER + text)
        self.run_study(*options)
        return values(self.table("out/measures.csv"), subject="s1")

    def trials(self, subject="s1"):
        return [row for row in self.table("out/pcr_trials.csv") if row["subject"] == subject]


class Edits(CorrectionCase):
    def test_reject_takes_what_overlaps_and_leaves_the_other_trials(self):
        self.edited("")
        before = self.trials()
        self.assert_close(self.edited("reject,78,84.5,cough\n"), direct(TIMES, lambda a, b: b <= 78 or a >= 84.5))
        inside = [row for row in self.trials() if row["onset_s"] == "80"]
        self.assertEqual([row["value"] for row in inside], [""])
        self.assertEqual(
            [row for row in self.trials() if row not in inside], [r for r in before if r["onset_s"] != "80"]
        )

    def test_a_beat_deleted_and_added_again_changes_nothing(self):
        original = self.edited("")
        for time in (TIMES[0], TIMES[51], TIMES[-1]):
            self.assert_close(self.edited(f"add_beat,{time}\ndelete_beat,{time + 0.03}\n"), original, 1e-7)

    def test_beats_change_before_the_rule_and_verdicts_after_it(self):
        fewer = TIMES[:100] + TIMES[101:]
        by_rule = self.edited(f"delete_beat,{TIMES[100]},,\n")
        self.assertLess(by_rule["n_intervals"], len(fewer) - 1)
        self.assert_close(self.edited(f"delete_beat,{TIMES[100]},,\nkeep,{TIMES[95]},{TIMES[105]},\n"), direct(fewer))
        more = sorted([*TIMES, TIMES[9] + 0.3])
        self.assert_close(self.edited(f"add_beat,{TIMES[9] + 0.3},,\n", "--set", "artifacts=false"), direct(more))

    def test_a_false_beat_takes_its_label_with_it_and_a_gap_can_be_filled(self):
        marks = [(time, "~" if n == 200 else "N") for n, time in enumerate(TIMES)] + [(TIMES[9] + 0.3, "Q")]
        self.write("ibi/s1.txt", "time_s,label\n" + "".join(f"{time:.3f},{label}\n" for time, label in sorted(marks)))
        edits = f"delete_beat,{TIMES[9] + 0.3}\nadd_beat,{TIMES[200]}\n"
        self.assert_close(self.edited(edits), direct(TIMES, lambda a, b: TIMES[200] not in (a, b)))
        self.assert_close(self.edited(f"{edits}keep,{TIMES[199]},{TIMES[201]}\n"), direct(TIMES))

    def test_a_dropped_trial_leaves_the_average(self):
        self.edited("drop_trial,40.04,,=sneezed\n")
        self.assertEqual([r["note"] for r in self.trials() if r["onset_s"] == "40"], ["an edit dropped it (=sneezed)"])
        left = values(self.trials(), "time_s", onset_s="120", measure="change")
        self.assertEqual(
            values(self.table("out/pcr.csv"), "time_s", subject="s1", condition="a", measure="change"), left
        )

    def test_an_excluded_recording_is_not_read(self):
        self.write("ibi/s1.txt", "past reading")
        self.assertEqual(self.edited("exclude,,,fell asleep\n"), {})
        quality = self.table("out/quality.csv")[0]
        self.assertEqual((quality["status"], quality["note"]), ("excluded", "an edit leaves it out (fell asleep)"))
        self.assertIn("3 up to date", self.run_study().stderr)

    def test_a_shared_file_from_a_spreadsheet_recomputes_only_whom_it_touches(self):
        shared = ("--set", "subjects.edits=all.csv")
        head, own = "Subject;Action;start_s;end_s;note\r\n", 's1;Reject;78;84,500;"tos; débil"\r\n'
        self.write("all.csv", (head + own).encode("cp1252"))
        self.run_study(*shared)
        self.write("all.csv", (head + "s3;reject;1;2;\r\n" + own).encode("utf-16"))
        self.assertIn("1 subject(s) computed, 2 up", self.run_study(*shared, "--depfile", "deps").stderr)
        self.assertIn("all.csv", Path("deps").read_text())
        edit = {"action": "reject", "start_s": 78, "end_s": 84.5, "note": "tos; débil", "file": "all.csv", "line": 3}
        self.assertEqual(self.stored("out/run.json")["corrected"][0]["edits"], [edit])
        self.assertEqual(values(self.table("out/flags.csv"), "subject", flag="edited"), {"s1": 1, "s3": 1})
        self.cli("report", "out")
        self.assertIn("2 spans rejected", Path("out/report.html").read_text("utf-8"))
        self.run_study(*shared, "--shard", "1/1", out="sharded")
        self.cli("merge", "sharded")
        self.assert_same_files("out", "sharded")

    def test_a_mark_that_may_set_thousands_apart_is_refused(self):
        for text in (
            "action;start_s;end_s\nreject;2.500;2.560\nreject;112,5;131,5\n",
            HEADER + 'reject,"2,500","2,560"\n',
        ):
            self.write("edits/s1.csv", text)
            self.refused("check", "protocol.json", status=2, says=["line", "without thousands separators"])

    def test_a_file_with_another_ending_is_named(self):
        self.write("edits/s2.CSV", HEADER)
        self.assertIn("s2.CSV is not read", self.run_study().stderr)

    def test_check_finds_each_fault_with_its_line(self):
        faults = {
            "rejcet,1,2": 'did you mean "reject"',
            "reject,9,2": "starts only at 9",
            "reject,9": "needs start_s and end_s",
            "reject,soon,9": "no time",
            "exclude,1,2": "write reject",
            "reject,900,950": "no interval overlaps",
            "keep,10,10.1": "wholly inside",
            f"delete_beat,{TIMES[5] + 0.06}": "no beat to delete",
            f"add_beat,{TIMES[5] + 0.01}": "already",
            "add_beat,900": "outside the beats",
            "drop_trial,41": "nearest event is at 40",
        }
        for row, cause in faults.items():
            self.write("edits/s1.csv", f"{HEADER}reject,1,2,\n{row}\n")
            with self.subTest(row):
                done = self.refused("check", "protocol.json", says=["edits/s1.csv: line 3", cause], status=None)
                self.assertNotEqual(done.returncode, 0)
        Path("edits/s1.csv").rename("edits/s9.csv")
        self.write("edits/s9.csv", HEADER + "reject,1,2,\n")
        self.refused("check", "protocol.json", says=["edits/s9.csv: line 2", 'subject "s9"'], status=2)
        self.refused("check", "protocol.json", "--set", "subjects.edits=edits/s9.csv", says="whose edit", status=2)


class Overrides(CorrectionCase):
    def override(self, *overrides):
        self.change(lambda protocol: protocol.update(overrides=list(overrides)))

    def test_they_apply_in_order_to_their_recordings_alone(self):
        self.run_study("--set", "events.offset_s=-3", out="all")
        self.run_study()
        before = self.trials("s1")
        first = {"where": {"subject": ["s2"]}, "set": {"events": {"offset_s": 7}}}
        self.override(first, {"where": {"subject": "s2"}, "set": {"events.offset_s": -3}, "note": "clock"})
        self.assertIn("1 subject(s) computed, 2 up", self.run_study().stderr)
        self.assertEqual(self.trials("s1"), before)
        self.assertEqual(self.trials("s2"), self.table("all/subjects/s2/pcr_trials.csv"))
        self.assertEqual(self.stored("out/run.json")["corrected"][0]["overrides"][1], "events.offset_s = -3 (clock)")
        self.assertIn(
            "other settings were used for reading and placing the events", Path("out/report.html").read_text("utf-8")
        )
        printed = self.cli("analyze", "--protocol", "protocol.json", "--table", "pcr_trials", "ibi/s2.txt").stdout
        self.assertEqual(rows(printed), self.trials("s2"))

    def test_faults_have_their_line(self):
        good = {"where": {"subject": "s1"}, "set": {"events.offset_s": 1}, "note": 'a "{" // here'}
        faults = [({"subject": "s01"}, {"events.offset_s": 1}, "no recording"), ({"visit": "a"}, good["set"], "factor")]
        for where, changes, cause in [*faults, (good["where"], {"events.ofset_s": 1}, "offset_s")]:
            self.override(good, {"note": "this one", "where": where, "set": changes})
            line = Path("protocol.json").read_text().split("this one")[0].count("\n")
            self.refused("check", "protocol.json", says=[f"protocol.json: line {line}: overrides[1]", cause], status=2)
        self.override({"where": {"subject": "s1"}, "set": {"dfa.order": 2}})
        self.refused("check", "protocol.json", says="cannot differ between recordings", status=2)

    def test_each_item_of_a_list_must_match(self):
        self.change(
            lambda p: p.update(overrides=[{"where": {"subject": ["s1", "S02"]}, "set": {"events.offset_s": 1}}])
        )
        self.refused("check", "protocol.json", status=2, says='no recording has subject "S02"')

    def test_mending_one_subject_by_set_points_to_them(self):
        self.run_study()
        self.assertIn('"overrides"', self.run_study("--subject", "s2", "--set", "events.offset_s=1").stderr)

    def test_events_that_do_not_fit_their_recording(self):
        self.write("ibi/s1.txt", lines([800] * 250))
        for onsets, advice in [
            ((90, 250), "events.offset_s from -90.0 to -50.0 s"),
            ((0, 290), "no offset"),
            ((0, 0.1, 0.2), "unit"),
            ((10, 20, 30, 40, 900), 'only the event "a" at 900.0 s'),
        ]:
            self.write("events.csv", "onset,code\n" + "".join(f"{onset},a\n" for onset in onsets))
            self.assertIn(advice, self.cli("check", "protocol.json").stderr)
        self.write("events.csv", "onset,code\n90,a\n250,a\n")
        self.assertIn("from -90.0 to -50.0 s", self.cli("check", "protocol.json", "--set", "events.offset_s=9").stderr)


class Example(Case):
    def test_the_messy_study_comes_to_the_clean_one(self):
        self.example("messy")
        self.run_study()
        self.write("clean.json", Path("protocol.json").read_text().replace("data/messy", "data/clean"))
        self.cli("run", "clean.json", "-o", "clean", "--set", "overrides=[]", "--set", "subjects.edits=null")
        for subject, visit in set(itertools.product([f"s{n}" for n in range(1, 9)], ("pre", "post"))) - {
            ("s8", "post")
        }:
            with self.subTest(subject=subject, visit=visit):
                for name, key, where in [("measures", "measure", {}), ("pcr", "time_s", {"measure": "change"})]:
                    messy, clean = (
                        values(self.table(f"{out}/{name}.csv"), key, subject=subject, visit=visit, **where)
                        for out in ("out", "clean")
                    )
                    if (subject, visit, name) == ("s5", "pre", "measures"):
                        self.assert_close(messy, {key: clean[key] for key in ("mean_hr", "sdnn", "rmssd")}, 0.03)
                    else:
                        self.assert_close(messy, clean, 1e-6)
        missing = [(r["subject"], r["visit"]) for r in self.table("out/flags.csv") if r["flag"] == "missing_recording"]
        self.assertEqual(missing, [("s8", "post")])
