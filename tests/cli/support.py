"""What the command-line tests share: a scratch folder, the program, and small studies."""
import csv
import io
import itertools
import json
import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
BUILD = Path(os.environ.get("KARDIA_BUILD_DIR", ROOT / "build"))
CLI = BUILD / "kardia-cli"
os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def values(table, key="measure", **where):
    """The values of the matching rows, by one key. An empty one is None."""
    return {
        row[key]: float(row["value"]) if row["value"] else None
        for row in table
        if all(row[name] == level for name, level in where.items())
    }


def lines(numbers):
    return "".join(f"{number}\n" for number in numbers)


def heart(seed, count=400):
    """Whole intervals in ms that wander about 800."""
    generator = random.Random(seed)
    offsets = itertools.accumulate(range(count), lambda last, _: 0.7 * last + generator.gauss(0, 22), initial=0)
    return [800 + round(offset) for offset in offsets][1:]


class Case(unittest.TestCase):
    """Each test works in a scratch folder of its own."""

    maxDiff = 2000

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, ROOT)
        os.chdir(scratch.name)

    def call(self, *command, status=0, **options):
        done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8", **options)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-2000:]}{done.stderr[-3000:]}")
        return done

    def cli(self, *arguments, **options):
        return self.call(CLI, *arguments, **options)

    def refused(self, *arguments, says, status=1, **options):
        done = self.cli(*arguments, status=status, **options)
        for part in [says] if isinstance(says, str) else says:
            self.assertIn(part, done.stderr)
        return done

    def write(self, name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content, ensure_ascii=False)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def table(self, name):
        return rows(Path(name).read_bytes().decode())

    def stored(self, name):
        return json.loads(Path(name).read_text(encoding="utf-8"))

    def inspect(self, *arguments):
        return json.loads(self.cli("inspect", "--json", *arguments).stdout)

    def analyze(self, *arguments, **options):
        return values(rows(self.cli("analyze", *arguments, **options).stdout))

    def study(self, ids=("s1", "s2", "s3", "s4", "s5"), **settings):
        for seed, subject in enumerate(ids):
            self.write(f"ibi/{subject}.txt", lines(heart(seed)))
        self.write("events.csv", "onset,code\n0,rest\n40,a\n80,b\n120,a\n160,b\n")
        subjects = {"beats": "ibi/{subject}.txt", "events": "events.csv"}
        self.write("protocol.json", {"subjects": subjects, **settings})

    def run_study(self, *arguments, out="out", **options):
        return self.cli("run", "protocol.json", "-o", out, *arguments, **options)

    def example(self, name):
        """Copies an example here, and simulates its data."""
        shutil.copytree(
            ROOT / "examples" / name, ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("data", "results")
        )
        self.call("./simulate.sh")

    def assert_close(self, found, expected, tolerance=1e-9):
        self.assertTrue(expected)
        for key, value in expected.items():
            if value is None or isinstance(value, (str, list)):
                self.assertEqual(found[key], value, key)
            else:
                self.assertIsNotNone(found[key], key)
                self.assertAlmostEqual(found[key], value, delta=tolerance * abs(value), msg=key)

    def assert_same_files(self, first, second):
        a, b = contents(first), contents(second)
        self.assertIn("run.json", a)
        self.assertEqual([name for name in sorted({*a, *b}) if a.get(name) != b.get(name)], [])


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


# Settings under which a study from Case.study has every table.
EVERYTHING = {
    "epochs": [{"name": "early", "end": 150}, {"name": "late", "start": 150, "end": 300}],
    "windows": {"length_s": 70},
    "pcr": [{"name": "tones", "conditions": ["a", "b"], "start": -2, "end": 3, "step": 1}],
    "dfa": {"pattern": True, "confidence": {"replicates": 40}},
    "statistics": [
        {"name": "time", "test": "agreement", "measure": "rmssd", "by": "condition", "levels": ["early", "late"]}
    ],
    "output": {"workbook": True},
}
