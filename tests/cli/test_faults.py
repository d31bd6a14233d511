"""Small inputs on which a release went wrong, each with its right result. They are not ours to ship."""
import json
import os
import re
import shutil
import unittest
from pathlib import Path

from support import ROOT, Case, rows

FAULTS = (ROOT / os.environ.get("KARDIA_FAULTS_DIR", "../shared/faults")).resolve()
LATER_FAULTS = (ROOT / os.environ.get("KARDIA_OPEN_FAULTS_DIR", "../shared/open-faults")).resolve()


class Faults(Case):
    @unittest.skipUnless(FAULTS.is_dir(), f"there is no {FAULTS}; set KARDIA_FAULTS_DIR")
    def test_each_case(self):
        self.check_all(FAULTS, refusals=[1])

    @unittest.skipUnless(LATER_FAULTS.is_dir(), f"there is no {LATER_FAULTS}; set KARDIA_OPEN_FAULTS_DIR")
    def test_time(self):
        self.check_all(LATER_FAULTS / "time", refusals=[1, 2])

    @unittest.skipUnless(LATER_FAULTS.is_dir(), f"there is no {LATER_FAULTS}; set KARDIA_OPEN_FAULTS_DIR")
    def test_files(self):
        self.check_all(LATER_FAULTS / "files", refusals=[1, 2])

    @unittest.skipUnless(LATER_FAULTS.is_dir(), f"there is no {LATER_FAULTS}; set KARDIA_OPEN_FAULTS_DIR")
    def test_numbers(self):
        self.check_all(LATER_FAULTS / "numbers", refusals=[1, 2])

    @unittest.skipUnless(LATER_FAULTS.is_dir(), f"there is no {LATER_FAULTS}; set KARDIA_OPEN_FAULTS_DIR")
    def test_init(self):
        self.check_all(LATER_FAULTS / "init", refusals=[1, 2])

    def check_all(self, folder, refusals):
        for index, case in enumerate(json.loads((folder / "cases.json").read_text("utf-8"))):
            with self.subTest(case["folder"], call=case["call"]):
                copy = shutil.copytree(folder / case["folder"], f"case{index}", copy_function=shutil.copyfile)
                os.chmod(copy, 0o700)
                self.check(case, copy, Path(f"out{index}").resolve(), refusals)

    def check(self, case, folder, out, refusals):
        words = case["call"].split()
        if words[0] in ("run", "init"):
            words += ["-o", out]
        statuses = {None: [0], "allowed": [0, *refusals], "required": refusals}[case.get("refusal")]
        done = self.cli(*words, cwd=folder, status=None)
        self.assertIn(done.returncode, statuses, done.stderr)
        said = done.stdout + done.stderr + "".join(path.read_text("utf-8") for path in out.glob("protocol.json"))
        self.assertRegex(said, re.compile(case.get("says", "")))
        if done.returncode != 0:
            return
        table = rows(done.stdout) if words[0] == "analyze" else []
        for name in ("measures.csv", "pcr.csv", "statistics.csv"):
            table += self.table(out / name) if (out / name).exists() else []
        for name, (right, distance) in case.get("right", {}).items():
            found = [row for row in table if row.get("statistic", row.get("measure")) == name]
            self.assertTrue(found, name)
            for row in found:
                if "noted" not in case or not re.search(case["noted"], row.get("note", "")):
                    self.assertAlmostEqual(float(row["value"] or "nan"), right, delta=distance + 1e-9, msg=name)
