"""What a run stores: a choice of tables, and what is left after a power cut."""
import shutil
import subprocess
import unittest
from pathlib import Path

from support import CLI, EVERYTHING, Case, contents

SLIM = ["--set", 'output={"tables":["measures"],"report":false}']


class Tables(Case):
    def test_only_the_listed_tables_are_written_and_they_are_the_same(self):
        self.study(**EVERYTHING)
        self.run_study(out="all")
        self.run_study(*SLIM)
        slim, whole = contents("out"), contents("all")
        names = {Path(name).stem for name in slim}
        self.assertEqual(names, {"measures", "quality", "flags", "statistics", "result", "run", ".lock"})
        self.assertEqual([name for name in slim if name.endswith(".csv") and slim[name] != whole[name]], [])
        self.assertEqual(self.stored("out/subjects/s1/result.json")["views"], [])

    def test_a_subject_takes_under_10_kb(self):
        self.study([f"s{n}" for n in range(30)])
        self.run_study(*SLIM)
        self.assertLess(sum(map(len, contents("out").values())), 30 * 10_000)

    def test_a_folder_follows_a_change_of_the_list(self):
        self.study(**EVERYTHING)
        for number, options in enumerate([SLIM, [], ["--set", "output.tables=pcr", "--set", "statistics=[]"], SLIM]):
            self.run_study(*options)
            self.run_study(*options, out=f"fresh{number}")
            self.assert_same_files(f"fresh{number}", "out")
        for shard in ("1/2", "2/2"):
            self.run_study(*SLIM, "--shard", shard, out="shards")
        self.cli("merge", "shards")
        self.assert_same_files("shards", "out")
        self.assertIn("hold no beats", self.cli("report", "out").stderr)

    def test_a_list_that_cannot_serve_is_refused(self):
        self.study(**EVERYTHING)
        for tables, cause in [
            ("pcr", "add that to output.tables"),
            ("mesures", "measures"),
            ("beat_curves", "do not make"),
        ]:
            self.refused("check", "protocol.json", "--set", f"output.tables={tables}", status=2, says=cause)


class PowerCuts(Case):
    def test_empty_cut_and_zeroed_files_are_made_again(self):
        self.study(**EVERYTHING)
        self.run_study(out="clean")
        shutil.copytree("clean", "out")
        stored = [Path(f"out/subjects/s{n}/result.json") for n in (1, 2, 3)]
        stored[0].write_bytes(b"")
        stored[1].write_bytes(stored[1].read_bytes()[:-4096])
        stored[2].write_bytes(stored[2].read_bytes()[:-200] + bytes(100) + stored[2].read_bytes()[-100:])
        Path("out/subjects/s4/measures.csv").write_bytes(b"")
        self.refused("merge", "out", says='"s1", "s2", "s3"')
        self.assertIn("3 subject(s) computed, 2 up to date", self.run_study().stderr)
        self.assert_same_files("clean", "out")

    @unittest.skipUnless(shutil.which("strace"), "there is no strace")
    def test_the_studys_files_are_flushed_before_they_take_their_names(self):
        self.study()
        trace = ["strace", "-f", "-y", "-o", "calls", "-e", "trace=fsync,rename,renameat,renameat2"]
        if subprocess.run([*trace, "true"], capture_output=True).returncode != 0:
            self.skipTest("this system allows no tracing")
        self.call(*trace, CLI, "run", "protocol.json", "-o", "out", "-j", 1)
        calls = Path("calls").read_text().splitlines()
        for name in ("run.json", "measures.csv", "wide/measures.csv", "grand_average/measures.csv"):
            renames = [n for n, call in enumerate(calls) if f'"out/{name}"' in call]
            self.assertTrue(renames, name)
            for n in renames:
                self.assertRegex(calls[n - 1], "fsync.*" + calls[n].split('"')[1])
        self.assertRegex([call for call in calls if "(" in call][-1], r"fsync\(.*/out>\)")

    @unittest.skipUnless(shutil.which("strace"), "there is no strace")
    def test_a_file_system_without_flushing_links_or_locks(self):
        self.study(**EVERYTHING)
        self.run_study(out="clean")
        if subprocess.run(["strace", "-o", "calls", "true"], capture_output=True).returncode != 0:
            self.skipTest("this system allows no tracing")
        for error in ("EINVAL", "EOPNOTSUPP", "ENOSYS"):
            trace = ["strace", "-f", "-o", "calls", "-e", f"inject=fsync,linkat,flock:error={error}"]
            self.call(*trace, CLI, "run", "protocol.json", "-o", error)
            self.assertIn("(INJECTED)", Path("calls").read_text())
            self.assert_same_files("clean", error)
        trace[-1] = "inject=fsync:error=EIO"
        self.assertIn("Input/output", self.call(*trace, CLI, "run", "protocol.json", "-o", "out", status=1).stderr)
