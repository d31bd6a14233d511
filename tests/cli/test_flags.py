"""Each flag is raised by its own fault, and by no clean recording."""
import itertools
import math
import os
import random

from support import Case, heart, lines, rows, values

PCR = [{"name": "p", "conditions": ["a"], "start": -2, "end": 3, "step": 1}]


def deep_breathing(count):
    return [round(900 + 200 * math.sin(2 * math.pi * n / 5.7)) for n in range(count)]


def fibrillation(count):
    generator = random.Random(4)
    return [round(generator.lognormvariate(6.5, 0.22)) for _ in range(count)]


class Flags(Case):
    def flags(self, content, *settings):
        done = self.cli("analyze", self.write("s.txt", content), "--table=flags", *(f"--set={s}" for s in settings))
        return {(row["condition"], row["flag"]): row for row in rows(done.stdout)}

    def study_flags(self):
        return [(row["subject"], row["flag"]) for row in self.table("out/flags.csv")]

    def test_the_clean_examples_raise_none(self):
        for name in ("pictures", "test-retest", "batch"):
            os.mkdir(name)
            os.chdir(name)
            self.example(name)
            self.assertNotIn("warning", self.run_study().stderr)
            self.assertEqual(self.study_flags(), [])
            os.chdir("..")

    def test_each_epoch_is_judged_by_itself(self):
        epochs = 'epochs=[{"name": "rest", "end": 2300}, {"name": "paced", "event": "$end", "start": -100}]'
        found = self.flags(lines(heart(1, 3000) + deep_breathing(120)), epochs)
        self.assertEqual({condition for condition, _ in found}, {"paced"})
        self.assertLessEqual({"rejected", "rule_sensitive"}, {flag for _, flag in found})
        for rule in ("running_mean", "adaptive"):
            own = ["--set=artifacts.min_qualified=0", "--set=artifacts.min_coverage=0", f"--set=artifacts.rule={rule}"]
            rmssd = values(rows(self.cli("analyze", "s.txt", "--set", epochs, *own).stdout), condition="paced")["rmssd"]
            self.assertIn(f"{rmssd:.1f} ms under {rule}", found["paced", "rule_sensitive"]["note"])

    def test_gaps(self):
        lengths = heart(1, 600)
        stamped = [f"{end / 1000},{ms}" for end, ms in zip(itertools.accumulate(lengths), lengths)]
        found = self.flags("time,rr\n" + lines(stamped[:200] + stamped[400:]))
        self.assertAlmostEqual(float(found["all", "gaps"]["value"]), sum(lengths[200:400]) / sum(lengths))

    def test_irregular_rhythm_under_any_rule(self):
        for rule in ("artifacts=false", "artifacts.rule=adaptive", "artifacts.rule=running_mean"):
            found = self.flags(lines(heart(1, 640) + fibrillation(640)), rule)
            self.assertAlmostEqual(float(found["all", "irregular_rhythm"]["value"]), 0.46, delta=0.1)
            self.assertIn("no diagnosis", found["all", "irregular_rhythm"]["note"])
        for lengths in (deep_breathing(640), [ms + (250 if n % 2 else -250) for n, ms in enumerate(heart(1, 640))]):
            self.assertNotIn(("all", "irregular_rhythm"), self.flags(lines(lengths)))

    def test_an_implausible_rate(self):
        self.assertEqual(round(float(self.flags(lines([2000, 2002] * 100))["all", "unusual_rate"]["value"])), 30)

    def test_flags_that_compare_recordings(self):
        self.study()
        self.write("ibi/s4.txt", lines(ms / 1000 for ms in heart(0)))
        self.write("ibi/s5.txt", lines(ms / 2 for ms in heart(4)))
        self.run_study()
        self.assertEqual(
            self.study_flags(), [("s1", "duplicate_recording"), ("s4", "duplicate_recording"), ("s5", "unusual_rate")]
        )
        self.assertIn("flag duplicate_recording for s1, s4", self.cli("check", "protocol.json").stderr)

    def test_missing_recordings_survive_shards(self):
        for seed, name in enumerate(["a_pre", "a_post", "b_pre", "b_post", "c_pre"]):
            self.write(f"ibi/{name}.txt", lines(heart(seed)))
        for subject in "abcd":
            self.write(f"events/{subject}.csv", "onset,code\n10,a\n")
        self.write("people.csv", "subject\na\nb\nc\ne\n")
        files = {"beats": "ibi/{subject}_{visit}.txt", "events": "events/{subject}.csv", "table": "people.csv"}
        self.write("protocol.json", {"subjects": files})
        for shard in ("1/2", "2/2"):
            self.run_study("--shard", shard)
        self.cli("merge", "out")
        found = {(row["subject"], row["visit"], row["flag"]) for row in self.table("out/flags.csv")}
        self.assertEqual(found, {(*who, "missing_recording") for who in [("c", "post"), ("d", ""), ("e", "")]})

    def test_lost_trials_and_one_line_in_the_log_for_each_flag(self):
        self.study(pcr=PCR)
        self.write("events.csv", "onset,code\n40,a\n80,a\n500,a\n")
        warnings = [line for line in self.run_study().stderr.splitlines() if line.startswith("warning")]
        self.assertEqual(self.study_flags()[:2], [("s1", "events_outside"), ("s1", "few_trials")])
        self.assertEqual(len(warnings), 2)
        self.assertIn("s1, s2, s3 and 2 more", warnings[0])

    def test_blocks_that_were_lost_or_never_ended(self):
        self.study(
            ("s1",), epochs=[{"name": code, "event": code, "until": "stop", "occurrence": "all"} for code in "ab"]
        )
        self.write("events.csv", "onset,code\n10,a\n70,stop\n80,b\n140,stop\n150,a\n210,stop\n")
        self.assertNotIn("warning", self.run_study().stderr)
        self.write("ibi/s1.txt", lines(1500 if 20 <= i < 60 and i % 3 == 0 else ms for i, ms in enumerate(heart(0))))
        self.assertIn('epoch "a": 1 of its 2 occurrences gave no values', self.run_study().stderr)
        self.write("events.csv", "onset,code\n10,a\n80,b\n140,stop\n150,a\n210,stop\n")
        self.assertIn('the occurrence at 10 s runs past the event "b" at 80 s', self.run_study().stderr)

    def test_min_trials(self):
        self.study(pcr=PCR)
        for least, is_empty in [(2, False), (3, True)]:
            self.run_study("--set", f"pcr.p.min_trials={least}")
            found = values(self.table("out/pcr.csv"), subject="s1")
            self.assertEqual(
                (found["n_trials"], found["baseline"] is None, found["change"] is None), (2, is_empty, is_empty)
            )

    def test_scope(self):
        self.study(["s1"], pcr=PCR, epochs=[{"name": "clean", "end": 200}], windows={"length_s": 100})
        self.write("ibi/s1.txt", lines(heart(1) + [5000] * 100))
        for scope, has_values in [("epoch", True), ("recording", False)]:
            self.run_study("--set", f"artifacts.scope={scope}")
            for name, measure in [("measures", "rmssd"), ("windows", "rmssd"), ("pcr", "change")]:
                self.assertEqual(values(self.table(f"out/{name}.csv"))[measure] is not None, has_values)
