"""A study from its protocol to its tables."""
import hashlib
import itertools
import json
import os
import pty
import random
import statistics
import subprocess
from pathlib import Path

from support import CLI, EVERYTHING, Case, contents, heart, lines, rows, values


class Study(Case):
    def test_every_table_has_its_columns(self):
        self.study(**EVERYTHING)
        self.run_study()
        keys = {
            "measures": "condition,measure",
            "windows": "condition,start_s,end_s,measure",
            "pcr": "analysis,condition,time_s,measure",
            "spectrum": "condition,frequency_hz",
            "pcr_trials": "analysis,condition,trial,onset_s,time_s,measure",
            "fluctuation": "condition,box",
            "scaling_pattern": "condition,log10_box",
        }
        for name, columns in keys.items():
            table = self.table(f"out/{name}.csv")
            self.assertEqual(",".join(table[0]), f"subject,{columns},value,unit,note")
            self.assertEqual(
                [row for row in table if row["subject"] == "s2"], self.table(f"out/subjects/s2/{name}.csv")
            )
            self.assertTrue(all(row["value"] or row["note"] for row in table))
            if name not in ("windows", "pcr_trials"):
                self.assertEqual(
                    ",".join(self.table(f"out/grand_average/{name}.csv")[0]),
                    f"{columns},n,mean,sd,sem,ci_low,ci_high,unit",
                )
        run = self.stored("out/run.json")
        self.assertEqual((run["complete"], run["protocol"]["artifacts"]["tolerance"]), (True, 0.2))
        self.assertIn(
            {"file": "ibi/s1.txt", "sha256": hashlib.sha256(Path("ibi/s1.txt").read_bytes()).hexdigest()}, run["inputs"]
        )

    def test_factors_come_from_names_and_from_the_table(self):
        for seed, name in enumerate(["007_1", "007_2", "8_1", "9_1"]):
            self.write(f"ibi/{name}.txt", lines(heart(seed)))
        self.write("people.tsv", "participant_id\tGroup\nsub-007\told\nsub-8\tyoung\n")
        self.write(
            "protocol.json",
            {
                "subjects": {
                    "beats": "ibi/{subject}_{visit}.txt",
                    "table": "people.tsv",
                    "factors": ["group"],
                    "exclude": ["9"],
                }
            },
        )
        self.run_study()
        self.assertEqual(
            [(row["subject"], row["visit"], row["group"]) for row in self.table("out/quality.csv")],
            [("007", "1", "old"), ("007", "2", "old"), ("8", "1", "young")],
        )
        old, young = self.table("out/wide/measures.csv")
        self.assertEqual((old["group"], young["mean_ibi_all_2"]), ("old", ""))
        self.assertAlmostEqual(float(old["mean_ibi_all_2"]), statistics.mean(heart(1)))
        self.assertFalse(Path("out/pcr.csv").exists())

    def test_trials_are_pooled_and_subjects_weigh_the_same(self):
        self.write("ibi/a.txt", lines([1000] * 50 + [500] * 100))
        self.write("ibi/b.txt", lines([750] * 100))
        self.write("events/a.csv", "onset,code\n1,NE1\n20,NE1\n30,NE2\n70,NE3\n")
        self.write("events/b.csv", "onset,code\n20,NE1\n30,other\n")
        self.write(
            "protocol.json",
            {
                "subjects": {"beats": "ibi/{subject}.txt", "events": "events/{subject}.csv"},
                "artifacts": False,
                "pcr": [{"name": "p", "conditions": {"neutral": ["NE*"]}, "start": -3, "end": 2, "step": 1}],
            },
        )
        self.run_study()
        self.assertEqual(
            values(self.table("out/pcr.csv"), subject="a", time_s=""), {"baseline": 80, "n_trials": 3, "n_dropped": 1}
        )
        self.assertEqual(
            values(self.table("out/pcr_trials.csv"), "trial", subject="a", measure="baseline"),
            {"1": None, "2": 60, "3": 60, "4": 120},
        )
        mean = self.table("out/grand_average/pcr.csv")[0]
        self.assertEqual((mean["n"], mean["mean"]), ("2", "80"))

    def test_all_occurrences_are_averaged_and_an_absent_event_is_explained(self):
        self.study(
            ["s"],
            epochs=[{"name": str(n), "event": "a", "end": 30, "occurrence": n} for n in (1, 2, "all")]
            + [{"name": "absent", "event": "tilt", "end": 30}],
        )
        self.run_study()
        table = self.table("out/measures.csv")
        sdnn = values(table, "condition", measure="sdnn")
        self.assertAlmostEqual(sdnn["all"], (sdnn["1"] + sdnn["2"]) / 2, 7)
        self.assertIsNone(sdnn["absent"])
        self.assertIn('"rest", "a", "b"', table[-1]["note"])

    def test_analyze_run_and_a_window_agree(self):
        self.study(
            ["s"],
            windows={"length_beats": 400},
            hrv={"entropy": True, "smoothness_priors": True},
            dfa={
                "from_spectrum": True,
                "stationarity": True,
                "crossover": {"breathing_hz": 0.15},
                "confidence": {"replicates": 40},
            },
        )
        self.run_study()
        printed = self.cli("analyze", "ibi/s.txt", "--protocol", "protocol.json").stdout
        self.assertEqual(printed, Path("out/measures.csv").read_text())
        self.assertEqual(values(self.table("out/windows.csv")), values(rows(printed)))
        as_json = json.loads(self.cli("analyze", "ibi/s.txt", "--protocol", "protocol.json", "--format", "json").stdout)
        self.assert_close({row["measure"]: row["value"] for row in as_json}, values(rows(printed)))

    def test_a_bad_file_fails_alone(self):
        self.study()
        self.write("ibi/s2.txt", "RR\n800\n81O\n790\n")
        self.write("ibi/s3.txt", lines([800, 100] * 100))
        self.refused("check", "protocol.json", says='ibi/s2.txt, line 3: "81O" in column "RR" is not a number')
        self.assertEqual(sorted(os.listdir()), ["events.csv", "ibi", "protocol.json"])
        self.run_study(status=1)
        self.assertEqual(
            [row["status"] for row in self.table("out/quality.csv")], ["ok", "failed", "excluded", "ok", "ok"]
        )
        self.assertEqual(
            {row["n"] for row in self.table("out/grand_average/measures.csv") if row["measure"] == "sdnn"}, {"3"}
        )
        self.assertEqual([self.stored("out/run.json")[key] for key in ("complete", "failed")], [False, ["s2"]])

    def test_a_bad_call_or_protocol_runs_nothing(self):
        self.study(
            statistics=[
                {"name": "t", "test": "paired_t", "measure": "alfa1", "by": "condition", "levels": ["all", "tilt"]}
            ]
        )
        self.refused("run", "protocol.json", "-o", "out", status=2, says=['no measure "alfa1"', '"alpha1"', '"tilt"'])
        self.study()
        for words in (
            ["--set", "dfa.boxs=sliding"],
            ["--subject", "s9"],
            ["--shard", "0/3"],
            ["--jobs", "0"],
            ["--no"],
        ):
            self.run_study(*words, status=2)
        self.refused("analyse", status=2, says='did you mean "analyze"')
        self.assertFalse(Path("out").exists())

    def test_progress_is_a_bar_on_a_terminal_and_plain_lines_in_a_log(self):
        self.study()
        done = self.run_study()
        self.assertEqual((done.stdout, done.stderr.splitlines()[4]), ("", "5/5 subjects"))
        self.assertEqual(self.run_study("--quiet").stderr, "")
        screen, terminal = pty.openpty()
        subprocess.run([CLI, "run", "protocol.json", "-o", "out"], stderr=terminal, check=True)
        self.assertIn(b"[######   ", os.read(screen, 4096))

    def test_a_closed_pipe_is_quiet_and_a_failed_write_is_not(self):
        self.assertEqual(self.call("sh", "-c", "kardia-cli simulate white --beats 100000 | head -n 1").stderr, "")
        self.assertIn("cannot write", self.call("sh", "-c", "kardia-cli simulate white >/dev/full", status=1).stderr)


class Properties(Case):
    def results(self, beats, onsets):
        self.write("ibi/s.txt", lines(beats))
        self.write("events.csv", "onset,code\n" + "".join(f"{onset},a\n" for onset in onsets))
        self.write(
            "protocol.json",
            {
                "subjects": {"beats": "ibi/{subject}.txt", "events": "events.csv"},
                "hrv": {"entropy": True},
                "epochs": [{"name": "all"}, {"name": "part", "event": "a", "occurrence": 1, "end": 260}],
                "pcr": [{"name": "p", "conditions": ["a"], "method": "spline", "start": -3, "end": 6, "step": 1}],
            },
        )
        self.run_study("--set", "output.report=false")
        return {
            (name, i): float(row["value"]) if row["value"] else None
            for name in ("measures", "pcr")
            for i, row in enumerate(self.table(f"out/{name}.csv"))
        }

    def test_the_unit_and_a_shift_of_all_times_change_nothing(self):
        for seed in range(6):
            generator = random.Random(seed)
            lengths = heart(seed)
            lengths[generator.randrange(400)] *= 2
            times = [0, *itertools.accumulate(lengths)]
            onsets = [generator.uniform(5, 40), generator.uniform(50, 300)]
            shift = generator.uniform(1, 5000)
            expected = self.results(lengths, onsets)
            for beats, events in [
                ([ms / 1000 for ms in lengths], onsets),
                (times, onsets),
                ([ms / 1000 + shift for ms in times], [onset + shift for onset in onsets]),
            ]:
                self.assert_close(self.results(beats, events), expected, 1e-7)

    def test_the_order_of_subjects_does_not_matter(self):
        self.study(**EVERYTHING)
        self.run_study()
        order = [4, 2, 5, 1, 3]
        patterns = json.dumps([f"ibi/s{n}.txt" for n in order])
        self.run_study("--set", f"subjects.beats={patterns}", out="listed")
        self.assertEqual(contents("listed/grand_average"), contents("out/grand_average"))
        self.study([f"s{n}" for n in order], **EVERYTHING)
        self.run_study(out="renamed")
        means = [
            {
                (row["condition"], row["measure"]): float(row["mean"])
                for row in self.table(name)
                if row["mean"] and "_se" not in row["measure"] and "_ci_" not in row["measure"]
            }  # seeded by the id
            for name in ("out/grand_average/measures.csv", "renamed/grand_average/measures.csv")
        ]
        self.assert_close(*means)
