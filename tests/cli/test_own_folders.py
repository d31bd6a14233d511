"""A study is found in the folders and tables in which it comes."""
import itertools
import json
import math
import statistics
from pathlib import Path

from support import Case, heart, lines, values

MEAN = {n: statistics.mean(heart(n)) for n in range(12)}


class FolderCase(Case):
    def protocol(self, beats, **settings):
        subjects = {"beats": beats, **settings.pop("subjects", {})}
        self.write("protocol.json", {"subjects": subjects, "dfa": False, "output": {"report": False}, **settings})

    def means(self, *keys, measure="mean_ibi"):
        self.run_study()
        table = [row for row in self.table("out/measures.csv") if row["measure"] == measure]
        return {"/".join(row[key] for key in ("subject", *keys)): float(row["value"]) for row in table}

    def assert_means(self, found, expected):
        self.assertEqual(sorted(found), sorted(expected))
        self.assert_close(found, expected)


class Patterns(FolderCase):
    def write_hearts(self, *names):
        for n, name in enumerate(names):
            self.write(name, lines(heart(n)))

    def test_limits_levels_and_ignored_files(self):
        self.write_hearts("a/1rest.txt", "a/12tilt.txt", "c/7.txt", "a/xrest.txt", "a/1walk.txt", "c/RECORDS.txt")
        patterns = ["a/{subject:digits}{task:rest|tilt}.txt", {"files": "c/{subject}.txt", "levels": {"task": "rest"}}]
        self.protocol(patterns, subjects={"ignore": "*/RECORDS.txt"})
        self.assert_means(self.means("task"), {"1/rest": MEAN[0], "12/tilt": MEAN[1], "7/rest": MEAN[2]})

    def test_a_group_without_visits_misses_none(self):
        self.write_hearts(
            *(f"pat/p{n}_{visit}.txt" for n in range(4) for visit in "ab"), "ctl/c1.txt", "ctl/c2.txt", "ctl/c3.txt"
        )
        self.protocol(
            ["{group:pat}/{subject}_{visit}.txt", {"files": "{group:ctl}/{subject}.txt", "levels": {"visit": "a"}}]
        )
        self.run_study()
        self.assertEqual(self.table("out/flags.csv"), [])

    def test_the_more_limited_pattern_wins(self):
        self.write_hearts("s1_tilt.txt", "s1.txt")
        self.protocol([{"files": "{subject}.txt", "levels": {"task": "rest"}}, "{subject}_{task:tilt}.txt"])
        self.assert_means(self.means("task"), {"s1/tilt": MEAN[0], "s1/rest": MEAN[1]})

    def test_one_file_serves_twice_without_a_flag(self):
        self.write("s1.csv", "a,b\n" + lines(f"{a},{b}" for a, b in zip(heart(0), heart(1))))
        self.protocol(
            [{"files": "{subject}.csv", "levels": {"side": side}, "set": {"beats.column": side}} for side in "ab"]
        )
        self.assert_means(self.means("side"), {"s1/a": MEAN[0], "s1/b": MEAN[1]})
        self.assertEqual(self.table("out/flags.csv"), [])

    def test_groups_that_number_their_own_people(self):
        self.write_hearts("ctl/01.txt", "pat/01.txt")
        self.write("events/pat01.csv", "onset,code\n5,a\n")
        self.write("events/ctl01.csv", "onset,code\n5,a\n")
        self.protocol(
            "{group:ctl|pat}/{subject}.txt",
            subjects={"id": "{group}-{subject}", "events": "events/{group}{subject}.csv"},
        )
        self.assert_means(self.means(), {"ctl-01": MEAN[0], "pat-01": MEAN[1]})
        self.assertEqual(self.table("out/flags.csv"), [])
        self.assertRegex(
            self.cli("check", "protocol.json").stderr, r"group \(between\) +n +subjects\nnote: +ctl +1 +ctl-01"
        )

    def test_parts_lie_where_their_names_say(self):
        for first, second in [
            (" 2024-03-01 23-55-00", "  2024-03-02 00-05-00"),
            ("20240301_235500", "20240302T000500"),
        ]:
            with self.subTest(first):
                folder = Path(first.strip()[:6])
                self.write_hearts(folder / f"s1_b {first}.txt", folder / f"s1_a {second}.txt")
                self.protocol(
                    f"{folder}/{{subject}}_{{$part}} {{$start}}.txt",
                    epochs=[{"name": "late", "clock": ["00:04:59", "00:11"]}],
                )
                self.assert_means(self.means(), {"s1": MEAN[1]})
                self.assertAlmostEqual(
                    float(self.table("out/quality.csv")[0]["duration_s"]), 600 + sum(heart(1)) / 1000
                )

    def test_parts_without_starts_and_parts_that_overlap(self):
        self.write_hearts("a/s1_2.txt", "a/s1_10.txt", "b/s1 10-00-00.txt", "b/s1 10-02-00.txt")
        self.protocol(
            "a/{subject}_{$part}.txt", epochs=[{"name": "first", "end": sum(heart(0)) / 1000 + 0.1, "start": -1}]
        )
        self.assert_means(self.means(), {"s1": MEAN[0]})
        self.assertIn("time lost", self.table("out/quality.csv")[0]["note"])
        self.protocol("b/{subject} {$start}.txt")
        self.refused("check", "protocol.json", says=["10-02-00.txt", "before the part before it ends"])

    def test_a_mistyped_start_or_placeholder_is_named(self):
        self.write_hearts("s1_10-00-00.txt", "s1_25-61-00.txt")
        self.protocol("{subject}_{$start}.txt")
        self.assertIn("s1_25-61-00.txt was left out", self.cli("check", "protocol.json").stderr)
        self.protocol("{subject}_{$start}.txt", subjects={"ignore": "*61*"})
        self.assertNotIn("left out", self.cli("check", "protocol.json").stderr)
        self.protocol("{subject}_{$prt}.txt")
        self.assertIn("{$prt} was taken for a factor", self.cli("check", "protocol.json").stderr)

    def test_a_factor_whose_heading_is_taken(self):
        self.write_hearts("1.txt", "2.txt")
        self.write("t.csv", "subject,Condition\n1,x\n2,y\n")
        self.protocol("{subject}.txt", subjects={"table": "t.csv", "factors": "Condition"})
        self.refused("check", "protocol.json", says="subjects.columns", status=2)
        self.protocol("{subject}.txt", subjects={"table": "t.csv", "factors": "arm", "columns": {"arm": "Condition"}})
        self.assertEqual(sorted(self.means("arm")), ["1/x", "2/y"])

    def test_heart_rates_below_a_summary(self):
        head = "Name,Sport,Date,Start time,Average heart rate (bpm)\nA,YOGA,06-12-2023,12:08:07,76\n"
        head += "Sample rate,Time,HR (bpm),Speed (km/h),Cadence\n"
        for subject, rates in {"a": [60, 80] * 25, "b": [90] * 50}.items():
            rows = (f"{'' if i else 1},00:00:{i:02},{rate},," for i, rate in enumerate(rates))
            self.write(f"{subject}.csv", head + lines(rows))
        self.write("protocol.json", {"subjects": {"beats": "{subject}.csv"}, "beats": {"kind": "heart_rate"}})
        self.assert_means(self.means(measure="mean_hr"), {"a": 70, "b": 90})
        self.write("b.csv", head + lines(f",00:00:{i:02},0,," for i in range(50)))
        self.refused("check", "protocol.json", says="no rate above 0")

    def test_a_smooth_series_around_a_converters_middle_is_refused(self):
        self.write("a.txt", lines(round(350 + 40 * math.sin(i / 9) + 30 * math.sin(i / 23)) for i in range(900)))
        self.refused("analyze", "a.txt", says="signal.rate_hz")
        self.cli("analyze", "a.txt", "--set", "beats.kind=intervals")

    def test_the_column_of_ids(self):
        self.write_hearts("1.txt", "2.txt", "3.txt")
        self.write("t.csv", "code,kids,group\n1,0,x\n2,0,y\n3,1,y\n")
        self.protocol("{subject}.txt", subjects={"table": "t.csv", "factors": "group"})
        self.assertEqual(sorted(self.means("group")), ["1/x", "2/y", "3/y"])
        self.write("t.csv", "code,rank,group\n1,3,x\n2,2,y\n3,1,y\n")
        self.refused("check", "protocol.json", says="subjects.id_column", status=2)
        self.protocol("{subject}.txt", subjects={"table": "t.csv", "factors": "group", "id_column": "rank"})
        self.assertEqual(sorted(self.means("group")), ["1/y", "2/y", "3/x"])


class OneTable(FolderCase):
    def setUp(self):
        super().setUp()
        self.hearts = {(f"s{n // 2}", "ab"[n % 2]): heart(n) for n in range(6)}
        self.write_table()
        self.split = {"split_by": {"subject": "ID", "visit": "session"}}

    def write_table(self):
        # The recordings take turns, as in a table that is sorted by time.
        body = (f"{who},{visit},{lengths[i]}" for i in range(400) for (who, visit), lengths in self.hearts.items())
        self.write("all.csv", "ID,session,RR\n" + lines(body))

    def split_study(self, **settings):
        subjects = {"beats": "all.csv", **settings.pop("subjects", {})}
        self.write("protocol.json", {"subjects": subjects, "beats": self.split, "dfa": False, **settings})

    def test_each_has_its_rows_and_only_a_changed_subject_is_computed_again(self):
        self.split_study()
        self.assert_means(self.means("visit"), {f"s{n // 2}/{'ab'[n % 2]}": MEAN[n] for n in range(6)})
        self.hearts["s1", "b"] = heart(9)
        self.write_table()
        self.assertIn("1 subject(s) computed, 2 up to date", self.run_study("--depfile", "out.d").stderr)
        self.assertIn("all.csv", Path("out.d").read_text())
        self.assertEqual([entry["file"] for entry in self.stored("out/run.json")["inputs"]], ["all.csv"])

    def test_shards_give_the_same(self):
        self.split_study()
        self.run_study()
        for shard in ("1/2", "2/2"):
            self.run_study("--shard", shard, out="parts")
        self.cli("merge", "parts")
        self.assert_same_files("out", "parts")

    def test_a_fault_is_named_by_its_line_in_the_table(self):
        self.hearts["s2", "b"][100] = "8x0"
        self.write_table()
        self.split_study()
        self.refused("check", "protocol.json", says=f"all.csv, line {1 + 6 * 101}")

    def test_a_log_with_a_row_for_each_person(self):
        self.write("log.csv", "who,Task Start,Task End,cue\ns0,10,110,200\ns1,20,220,250\ns2,30,90,\n")
        events = {"split_by": {"subject": "who"}, "columns": {"task": ["Task Start", "Task End"], "cue": "cue"}}
        self.split_study(
            subjects={"events": "log.csv"}, events=events, epochs=[{"name": "t", "event": "task", "end": "duration"}]
        )
        counts = self.means("visit", measure="n_intervals")
        for (who, visit), lengths in self.hearts.items():
            start, end = {"s0": (10, 110), "s1": (20, 220), "s2": (30, 90)}[who]
            beats = [0, *itertools.accumulate(lengths)]
            self.assertEqual(counts[f"{who}/{visit}"], sum(1000 * start < beat < 1000 * end for beat in beats) - 1)

    def test_bad_splits(self):
        self.split_study()
        self.refused(
            "check",
            "protocol.json",
            "--set",
            "beats.split_by.visit=day",
            says=["beats.split_by.visit", "session"],
            status=2,
        )
        self.write("log.csv", "who,onset\nP0,5\nP1,6\n")
        self.split_study(subjects={"events": "log.csv"}, events={"split_by": {"subject": "who"}})
        self.refused("check", "protocol.json", says=["no recording has rows in log.csv", "P0"], status=2)
        self.refused("analyze", "all.csv", says="beats.split_by")

    def test_codes_from_several_columns_and_a_range_of_trials(self):
        self.write(
            "e.csv",
            "onset,cs,answer\n" + lines(f"{20 * n},{'AB'[n % 2]},{'yes' if n < 9 else 'no'}" for n in range(1, 13)),
        )
        conditions = {"early": {"codes": ["A/*"], "trials": [2, 3]}, "no": ["*/no"]}
        pcr = [{"name": "p", "conditions": conditions, "start": -1, "end": 2, "step": 1}]
        self.split_study(subjects={"events": "e.csv"}, events={"code": ["cs", "answer"]}, pcr=pcr)
        self.run_study()
        onsets = {(row["condition"], float(row["onset_s"])) for row in self.table("out/wide/trials.csv")}
        self.assertEqual(onsets, {("early", 80), ("early", 120), *(("no", 20.0 * n) for n in range(9, 13))})
        self.cli("report", "out")
        self.assertEqual(self.stored("out/run.json")["protocol"]["pcr"][0]["conditions"], conditions)


class Init(FolderCase):
    def drafted(self):
        said = self.cli("init", ".", "-o", ".").stderr
        text = "".join(
            line for line in Path("protocol.json").read_text().splitlines() if not line.strip().startswith("//")
        )
        self.assertNotIn("warning", self.run_study().stderr)
        return json.loads(text)["subjects"], said

    def test_other_tables_beside_the_beats(self):
        for n in range(6):
            self.write(f"user_{n}/RR.csv", lines(heart(n)))
            self.write(f"user_{n}/saliva.csv", "cortisol\n0.5\n0.7\n")
            self.write(f"user_{n}/notes.txt", "nothing to report")
        subjects, said = self.drafted()
        self.assertRegex(subjects["beats"], r"\{subject\}/RR.csv")
        self.assertEqual(said.count("warning"), 1)

    def test_files_that_repeat_the_number_of_their_folder(self):
        for n, task in enumerate(["base", "sham"] * 3):
            self.write(f"P{n // 2}/{task}Run{n // 2}.csv", lines(heart(n)))
        self.drafted()
        self.assertEqual(len(values(self.table("out/measures.csv"), "subject", measure="rmssd")), 3)

    def test_age_is_a_covariate_and_a_code_is_a_group(self):
        for n in range(8):
            self.write(f"ibi/s{n}.txt", lines(heart(n)))
        self.write("t.csv", "subject,sex,age\n" + lines(f"s{n},{n % 2},{20 + n // 2}" for n in range(8)))
        subjects, _ = self.drafted()
        self.assertEqual((subjects["factors"], subjects["covariates"]), (["sex"], ["age"]))
