"""The ready protocols and the examples, each run as a user would."""
import json
import math
import os
import re
import time
from pathlib import Path

import jsonschema

from support import ROOT, Case, contents, heart, lines, rows, values

CONFIGS = sorted((ROOT / "configs").glob("*.json"))


def without_comments(path):
    return json.loads(re.sub(r'("(?:\\.|[^"\\])*")|//.*', lambda found: found[1] or "", path.read_text("utf-8")))


class Configs(Case):
    def test_all_validate_against_the_schema(self):
        schema = json.loads(self.cli("schema").stdout)
        jsonschema.Draft7Validator.check_schema(schema)
        validator = jsonschema.Draft7Validator(schema)
        self.study()
        self.run_study()
        validator.validate(self.stored("out/run.json")["protocol"])
        for path in [*CONFIGS, *(ROOT / "examples").glob("*/*.json")]:
            with self.subTest(path.name):
                validator.validate(without_comments(path))
        for wrong in ({"dfa": {"boxs": "sliding"}}, {"dfa": {"order": 5}}, {"epochs": [{"end": 3}]}):
            self.assertFalse(validator.is_valid(wrong))

    def test_each_runs_on_a_heart_of_its_kind(self):
        codes = ["NE1", "DE1", "defense", "0.1", "0.2", "0.25", "N2", "N3", "R"]
        self.write("events.csv", "onset,duration,code\n" + "".join(f"{50 + n},300,{c}\n" for n, c in enumerate(codes)))
        for path in CONFIGS:
            mean = {"dog": 500, "rabbit": 250, "rat": 170, "mouse": 100}.get(path.stem, 800)
            beats = 45_000 if path.stem in ("holter", "echeverria-2003") else 1500
            self.write(
                "s.txt", self.cli("simulate", "heart", "--mean", mean, "--sd", mean / 30, "--beats", beats).stdout
            )
            subjects = json.dumps({"beats": f"{os.getcwd()}/s.txt", "events": f"{os.getcwd()}/events.csv"})
            self.cli(
                "run", path, "-o", path.stem, "--set", f"subjects={subjects}", "--set", "beats.start_time=22:00:00"
            )
            with self.subTest(path.name):
                self.assertEqual(self.table(f"{path.stem}/quality.csv")[0]["status"], "ok")
                table = self.table(f"{path.stem}/{'pcr' if 'pcr' in without_comments(path) else 'measures'}.csv")
                self.assertGreater(sum(bool(row["value"]) for row in table), len(table) / 2)


class Studies(Case):
    def test_pictures(self):
        self.example("pictures")
        self.run_study()
        change = {
            row["condition"]: float(row["mean"])
            for row in self.table("out/grand_average/pcr.csv")
            if (row["time_s"], row["measure"]) == ("3.5", "change")
        }
        self.assertLess(change["unpleasant"], change["neutral"] - 1.5)

    def test_test_retest(self):
        self.example("test-retest")
        self.run_study()
        table = self.table("out/statistics.csv")
        self.assertLess(values(table, "statistic", name="effects", term="position")["p"], 0.001)
        self.assertGreater(values(table, "statistic", name="supine")["r"], 0.7)

    def test_published_table(self):
        self.assertIn("5 value(s)", self.call(ROOT / "examples/published-table/check.sh", "junit.xml").stderr)
        self.assertIn('failures="0"', Path("junit.xml").read_text())


class Batch(Case):
    def setUp(self):
        super().setUp()
        self.example("batch")

    def test_loop(self):
        printed = dict(line.split() for line in self.call("./loop.sh").stdout.splitlines())
        self.assertEqual((len(printed), float(printed["s4"])), (6, self.analyze("data/s4.txt")["rmssd"]))

    def test_make_recomputes_the_corrected_subject_alone(self):
        self.assertIn("6 subject(s) computed", self.call("make").stderr)
        self.call("make", "--question")
        for name, summary in [("s4", "1 subject(s) computed, 5 up"), ("new one", "1 subject(s) computed, 6 up")]:
            time.sleep(0.05)  # past the file system's tick
            self.write(f"data/{name}.txt", lines(heart(1)))
            self.assertIn(summary, self.call("make").stderr)
            self.call("make", "--question")
        os.remove("data/new one.txt")
        self.assertIn("0 subject(s) computed, 6 up", self.call("make").stderr)

    def test_snakemake(self):
        for _ in ("at first", "after a correction"):
            self.call("/usr/bin/snakemake", "--cores", "2", env={**os.environ, "HOME": os.getcwd()})
            self.run_study()
            found = contents("results")
            self.assertEqual([name for name, data in contents("out").items() if found[name] != data], [])
            self.write("data/s4.txt", lines(heart(1)))


class Papers(Case):
    def paper(self, name, *arguments):
        return rows(self.call(ROOT / "examples/papers" / name, *arguments).stdout)

    def test_echeverria(self):
        table = self.paper("echeverria-2003.sh")

        def pattern(subject, low, high):
            return {
                float(x): y for x, y in values(table, "log10_box", subject=subject).items() if low <= float(x) <= high
            }

        for subject, alpha in [("white", 0.5), ("pink", 1), ("brown", 1.5)]:
            for slope in pattern(subject, 1.7, 3).values():
                self.assertAlmostEqual(slope, alpha, delta=0.06)
        self.assertGreater(min(pattern("one-sine", 1.5, 2.2).values()), 1)
        for subject, low, peak in [("one-sine", 1, 2), ("two-sines", 2.6, 3)]:
            slopes = pattern(subject, low, 4)
            self.assertAlmostEqual(max(slopes, key=slopes.get), peak, delta=0.15)
            self.assertGreater(max(slopes.values()), 1.15)

    def test_perakakis(self):
        table = self.paper("perakakis-2009.sh")
        noise, sine, both, slow, fast = (
            values(table, subject=s) for s in ("noise", "sine", "both", "0.1 Hz", "0.2 Hz")
        )
        self.assert_close({n: f**2 for n, f in both.items()}, {n: noise[n] ** 2 + sine[n] ** 2 for n in both}, 0.02)
        self.assertGreater(math.log(both["F(14)"] / both["F(7)"], 2), 1.3)
        self.assertLess(math.log(both["F(36)"] / both["F(18)"], 2), 0.5)
        self.assertGreater(slow["alpha1"], fast["alpha1"] + 0.3)

    def test_francis(self):
        self.assertGreater(min(values(self.paper("francis-2002.sh"), "name", statistic="r").values()), 0.95)

    def test_leite(self):
        self.assert_close(
            values(self.paper("leite.sh"), "subject", measure="alpha2"), {"white": 0.5, "pink": 1, "brown": 1.5}, 0.04
        )

    def test_tan(self):
        table = self.paper("tan-2009.sh", 40, 200, "sieve")
        covered = [float(row["percent"]) for row in table if row["measure"] == "sieve"]
        self.assertEqual(len(covered), 8)
        self.assertGreaterEqual(min(covered), 90)
