"""Small inputs on which a release went wrong, each with its right result. They are not ours to ship."""
import json
import os
import re
import unittest
from pathlib import Path

from support import ROOT, Case, rows

FAULTS = (ROOT / os.environ.get("KARDIA_FAULTS_DIR", "../shared/faults")).resolve()


@unittest.skipUnless(FAULTS.is_dir(), f"there is no {FAULTS}; set KARDIA_FAULTS_DIR")
class Faults(Case):
    def test_each_case(self):
        for index, case in enumerate(json.loads((FAULTS / "cases.json").read_text("utf-8"))):
            with self.subTest(case["folder"], call=case["call"]):
                self.check(case, Path(f"out{index}").resolve())

    def check(self, case, out):
        words = case["call"].split()
        if words[0] in ("run", "init"):
            words += ["-o", out]
        statuses = {None: [0], "allowed": [0, 1], "required": [1]}[case.get("refusal")]
        done = self.cli(*words, cwd=FAULTS / case["folder"], status=None)
        self.assertIn(done.returncode, statuses, done.stderr)
        said = done.stdout + done.stderr + "".join(path.read_text("utf-8") for path in out.glob("protocol.json"))
        self.assertRegex(said, re.compile(case.get("says", "")))
        if done.returncode != 0:
            return
        table = rows(done.stdout) if words[0] == "analyze" else []
        for name in ("measures.csv", "pcr.csv"):
            table += self.table(out / name) if (out / name).exists() else []
        for measure, (right, distance) in case.get("right", {}).items():
            found = [row["value"] for row in table if row["measure"] == measure]
            self.assertTrue(found, measure)
            for value in found:
                self.assertAlmostEqual(float(value or "nan"), right, delta=distance + 1e-9, msg=measure)
