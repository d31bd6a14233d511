"""Resume, shards, and the care of the output folder."""
import os
import re
import shutil
import subprocess
from pathlib import Path

from support import CLI, EVERYTHING, FIXTURES, Case, contents, heart, lines


class Batch(Case):
    def setUp(self):
        super().setUp()
        self.study(**EVERYTHING)

    def computed(self, *arguments):
        return sorted(re.findall(r'subject "(.*)" was computed', self.run_study("--verbose", *arguments).stderr))

    def assert_as_a_fresh_run(self, *arguments):
        shutil.rmtree("fresh", ignore_errors=True)
        self.run_study(*arguments, out="fresh")
        self.assert_same_files("fresh", "out")

    def test_only_what_changed_is_computed(self):
        self.assertEqual(len(self.computed()), 5)
        os.utime("ibi/s1.txt")
        self.assertEqual(self.computed(), [])
        self.write("ibi/s2.txt", lines(heart(99)))
        self.assertEqual(self.computed(), ["s2"])
        self.assert_as_a_fresh_run()
        for setting, count in [
            ("statistics=[]", 0),
            ("output.per_subject=[]", 0),
            ("output.report=false", 0),
            ("dfa.order=2", 5),
            ("pcr=[]", 5),
            ("seed=1", 5),
        ]:
            self.assertEqual(len(self.computed("--set", setting)), count, setting)
            self.assert_as_a_fresh_run("--set", setting)
            self.run_study()
        self.assertEqual(len(self.computed("--force")), 5)

    def test_a_rerun_with_nothing_to_do_rewrites_nothing(self):
        def stamps():
            return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in Path("out").rglob("*.*")}

        self.run_study()
        before = stamps()
        self.run_study()
        self.cli("merge", "out")
        self.assertEqual(stamps(), before)

    def test_a_subject_who_leaves_takes_only_our_files_along(self):
        self.run_study()
        notes = self.write("out/subjects/s3/notes.txt", "mine")
        os.remove("ibi/s3.txt")
        self.assertEqual(self.computed(), [])
        self.assertEqual(os.listdir(notes.parent), ["notes.txt"])
        notes.unlink()
        self.assert_as_a_fresh_run()

    def test_one_subject_alone_is_an_incomplete_study(self):
        self.assertEqual(self.computed("--subject", "s2"), ["s2"])
        self.assertEqual(
            [self.stored("out/run.json")[key] for key in ("complete", "missing")], [False, ["s1", "s3", "s4", "s5"]]
        )
        self.assertEqual(len(self.computed()), 4)
        self.assert_as_a_fresh_run()

    def test_the_files_of_others_are_never_overwritten(self):
        for name in ("measures.csv", "run.json", "subjects/s1/result.json", "report.html"):
            self.write(f"out/{name}", "mine")
            self.refused("run", "protocol.json", "-o", "out", status=2, says=name)
            self.assertEqual(contents("out"), {name: b"mine"})
            shutil.rmtree("out")

    def test_threads_and_shards_give_the_same_bytes(self):
        self.run_study("--jobs", 1, out="one")
        self.run_study("--jobs", 2, out="two")
        self.assert_same_files("one", "two")
        for order in ("123", "312"):
            for shard in order:
                self.run_study("--shard", f"{shard}/3", out=order)
            self.cli("merge", order)
            self.assert_same_files("one", order)

    def test_many_quick_subjects_give_the_same_bytes_however_they_are_grouped(self):
        for n in range(301):
            self.write(f"many/{n}.txt", lines([800 + (n + 7 * k * k) % 41 for k in range(40)]))
        self.write("protocol.json", {"subjects": {"beats": "many/{subject}.txt"}, "output": {"report": False}})
        for shard in range(1, 6):
            self.run_study("--shard", f"{shard}/5", out="singly")
        self.cli("merge", "singly")
        for jobs in "12":
            self.assertIn("301 subject(s) computed", self.run_study("--jobs", jobs, out=jobs).stderr)
            self.assert_same_files("singly", jobs)
        self.run_study("--shard", "2/2", "--jobs", "1")
        self.assertIn("151 subject(s) computed, 150 up to date", self.run_study("--jobs", "1").stderr)
        self.assert_same_files("singly", "out")

    def test_shards_and_whole_runs_may_share_a_folder_at_once(self):
        for calls in ([["--shard", f"{i}/3"] for i in (1, 2, 3)], [["--force"], ["--force"]]):
            jobs = [subprocess.Popen([CLI, "run", "protocol.json", "-q", "-o", "out", *call]) for call in calls]
            self.assertEqual([job.wait() for job in jobs], [0] * len(calls))
            self.cli("merge", "out")
            self.assert_as_a_fresh_run()

    def test_merge_names_missing_mixed_and_stale_shards(self):
        self.run_study("--shard", "1/3")
        self.refused("merge", "out", says=["shard 2/3 has no result", "shard 3/3"])
        self.run_study("--shard", "2/3", "--set", "dfa.order=2")
        self.run_study("--shard", "3/3")
        self.refused("merge", "out", says="shard 2/3 has results of another protocol")
        self.run_study("--shard", "2/3")
        self.write("ibi/s1.txt", lines(heart(99)))
        self.refused("merge", "out", says="shard 1/3 has results of files that have changed")
        self.assertFalse(Path("out/measures.csv").exists())
        self.assertFalse(self.stored("out/run.json")["complete"])

    def test_a_damaged_result_is_computed_again_and_a_newer_one_is_refused(self):
        self.run_study()
        result = Path("out/subjects/s1/result.json")
        result.write_bytes(result.read_bytes()[:900])
        self.assertEqual(self.computed(), ["s1"])
        for file in (result, Path("out/run.json")):
            file.write_text(re.sub(r'"format_version": ?1', '"format_version":2', file.read_text()))
            for call in (["run", "protocol.json", "-o"], ["merge"], ["report"]):
                self.refused(*call, "out", says=f"{file} has format version 2")

    def test_ids_stay_inside_the_folder_and_apart(self):
        shutil.rmtree("ibi")
        for seed, subject in enumerate(["..", "Ann", "ann"]):
            self.write(f"ibi/x{subject}.txt", lines(heart(seed)))
        self.run_study("--set", "subjects.beats=ibi/x{subject}.txt")
        self.assertEqual(len({name.lower() for name in os.listdir("out/subjects")}), 3)
        self.assertEqual([row["subject"] for row in self.table("out/quality.csv")], ["..", "Ann", "ann"])


class StoredFolders(Case):
    def test_each_released_format_still_merges_and_reports(self):
        folders = sorted((FIXTURES / "results").glob("format-*"))
        self.assertTrue(folders)
        for folder in folders:
            shutil.copytree(folder, folder.name, ignore=shutil.ignore_patterns("*.csv"))
            self.cli("merge", folder.name)
            self.cli("compare", folder, folder.name)
            self.cli("report", folder.name)
            self.assertIn('"id":"s2"', Path(folder.name, "report.html").read_text(encoding="utf-8"))
            self.write("protocol.json", self.stored(folder / "run.json")["protocol"])
            self.assertIn("rmssd", self.analyze("-", "--protocol", "protocol.json", input=lines(heart(1))))
