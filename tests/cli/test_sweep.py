"""A study under every combination of settings."""
import itertools
import re
import statistics
from pathlib import Path
from xml.etree import ElementTree

from support import Case, contents, heart, lines, values

EPOCHS = [{"name": "early", "end": 150}, {"name": "late", "start": 150, "end": 300}]
PAIRED = {"name": "time", "test": "paired_t", "measure": "rmssd", "by": "condition", "levels": ["early", "late"]}
SWEEP = {"artifacts.rule": ["running_mean", "adaptive"], "epochs.early.end": [30, 90, 150]}


class Sweep(Case):
    def prepare(self, sweep=SWEEP, tests=(PAIRED,)):
        self.study(epochs=EPOCHS, statistics=tests, sweep=sweep, dfa=False, output={"report": False})

    def sweep(self, *arguments, out="out", **options):
        return self.cli("sweep", "protocol.json", "-o", out, *arguments, **options)

    def variants(self):
        return sorted({row["variant"] for row in self.table("out/sweep.csv")})

    def figures(self):
        page = Path("out/sweep.html").read_text(encoding="utf-8")
        return [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", page, re.S)]

    def assert_no_summary(self):
        self.assertEqual(list(Path("out").glob("sweep.*")), [])

    def test_each_variant_is_a_plain_run(self):
        self.prepare()
        self.sweep("--set", "seed=3")
        table = self.table("out/sweep.csv")
        self.assertEqual(list(table[0]), ["variant", *SWEEP, "name", "test", "term", "statistic", "value", "note"])
        self.assertEqual(len(self.variants()), 6)
        for rule, end in itertools.product(*SWEEP.values()):
            settings = ["seed=3", f"artifacts.rule={rule}", f"epochs.early.end={end}", "sweep=null"]
            self.run_study(*[f"--set={setting}" for setting in settings], out="plain")
            own = [row for row in table if [row[key] for key in SWEEP] == [rule, str(end)]]
            self.assert_same_files("plain", Path("out", own[0]["variant"]))
            self.assertEqual([dict(list(row.items())[3:]) for row in own], self.table("plain/statistics.csv"))

    def test_the_verdicts_and_the_order(self):
        self.prepare({"statistics.time.measure": ["rmssd", "sdnn"], "epochs.early.end": [30, 90, 150]})
        for seed in range(5):
            # Early beats alternate, which raises RMSSD far more than SDNN.
            beats = [beat + (20 * (-1) ** i if i < 40 else 0) for i, beat in enumerate(heart(seed))]
            self.write(f"ibi/s{seed + 1}.txt", lines(beats))
        log = self.sweep().stderr
        table = self.table("out/sweep.csv")
        effects = values(table, key="variant", statistic="difference")
        listed = list(effects.values())
        significant = {name for name, p in values(table, key="variant", statistic="p").items() if p < 0.05}
        self.assertTrue(0 < len(significant) < 6)
        by_measure = statistics.mean(abs(a - b) for a, b in zip(listed[:3], listed[3:]))
        by_end = statistics.mean(
            abs(a - b) for half in (listed[:3], listed[3:]) for a, b in itertools.combinations(half, 2)
        )
        change, key = max((by_measure, "statistics.time.measure"), (by_end, "epochs.early.end"))
        for text in log, Path("out/sweep.html").read_text(encoding="utf-8").replace("&lt;", "<"):
            above = sum(effect > 0 for effect in listed)
            self.assertIn(f"above 0 in {above} of 6 variants, and below in {6 - above}.", text)
            self.assertIn(f"significant (p < 0.05) in {len(significant)} of 6.", text)
            self.assertIn(f"{key} matters most: changing it alone moves the effect by {change:.3g} on", text)
        columns = self.figures()[0].findall("g")
        self.assertEqual([column.get("data-variant") for column in columns], sorted(effects, key=effects.get))
        self.assertEqual({g.get("data-variant") for g in columns if "significant" in g.get("class")}, significant)

    def test_effects_without_a_sign_or_a_value(self):
        anova = {"name": "anova", "test": "rm_anova", "measure": "rmssd", "by": "condition", "family": "all"}
        ranks = {**PAIRED, "name": "ranks", "test": "signed_rank"}
        self.prepare({"epochs.early.end": [0.5, 150]}, [PAIRED, anova, ranks])
        log = self.sweep(status=1).stderr
        self.assertIn('there is no value with condition "early"', log)
        self.assertIn("w, has no sign. It has no value in 1 of 2. It is significant (p < 0.05)", log)
        self.assertIn("It is significant (p_holm < 0.05)", log)
        self.assertEqual(log.count("cannot be judged in 1. Too few variants"), 3)
        self.assertEqual(len(self.figures()), 3)
        self.assertNotIn("nan", Path("out/sweep.html").read_text(encoding="utf-8"))

    def test_text_stays_text(self):
        names = ['=1+1,"<b>&', "# two\nlines"]
        self.prepare({"statistics.0.name": names})
        self.sweep()
        for column in "name", "statistics.0.name":
            self.assertEqual({row[column] for row in self.table("out/sweep.csv")}, {"'" + names[0], names[1]})
        self.assertNotIn("<b>", Path("out/sweep.html").read_text(encoding="utf-8"))
        self.assertEqual(self.figures()[0].get("aria-label"), f"{names[0]} (paired_t)")

    def test_bad_sweeps_run_nothing(self):
        for sweep, says in [
            ({}, "nothing to sweep"),
            ({"seed": []}, "seed"),
            ({"seed": [1, 1]}, "a value twice"),
            ({"seed": list(range(501)), "hrv": [True, False]}, "1002 variants, more than the limit of 1000"),
            ({"artifacts.rule": ["adaptive", "adaptiv"]}, "with artifacts.rule=adaptiv:"),
            ({"artifacts": [True, False], "artifacts.rule": ["adaptive"]}, "lies within"),
            ({"subjects.beats": ["ibi/{subject}.txt", "gone/{subject}.txt"]}, "gone/"),
        ]:
            self.prepare(sweep)
            self.refused("sweep", "protocol.json", "-o", "out", says=says, status=2)
            self.assertFalse(Path("out").exists())

    def test_resume(self):
        self.prepare()
        self.sweep()
        times = {name: Path("out", name).stat().st_mtime_ns for name in contents("out")}
        self.assertEqual(self.sweep().stderr.count("0 subject(s) computed"), 6)
        self.assertEqual({name: Path("out", name).stat().st_mtime_ns for name in times}, times)
        self.assertEqual(self.sweep("--force").stderr.count("5 subject(s) computed"), 6)
        self.prepare({**SWEEP, "epochs.early.end": [20, 30, 90, 150]})
        self.assertEqual(self.sweep().stderr.count("5 subject(s) computed"), 2)

    def test_shards(self):
        self.prepare()
        self.sweep(out="whole")
        self.sweep("--shard", "2/2")
        self.refused("merge", "out", says="shard 1/2 has no result")
        self.assert_no_summary()
        self.sweep("--shard", "1/2")
        self.cli("merge", "out")
        self.assertEqual(contents("out"), contents("whole"))
        self.sweep("--shard", "1/2", out="other")
        self.sweep(out="other")
        self.assertEqual(contents("other"), contents("whole"))

    def test_nothing_stale_stays(self):
        self.prepare()
        self.sweep()
        mine = self.write(Path("out", self.variants()[-1], "subjects/s1/notes.txt"), "mine")
        self.prepare({"artifacts.rule": ["adaptive"]})
        self.sweep("--shard", "1/1")
        self.assert_no_summary()
        self.cli("merge", "out")
        self.sweep(out="fresh")
        self.assertEqual(contents("out"), {**contents("fresh"), str(mine.relative_to("out")): b"mine"})
        self.assertEqual(len([path for path in Path("out").iterdir() if path.is_dir()]), 2)
        self.write("ibi/s1.txt", lines(heart(99)))
        self.sweep("--shard", "1/1")
        self.assert_no_summary()

    def test_merge_refuses_variants_that_do_not_belong_together(self):
        self.prepare({"artifacts.rule": ["running_mean", "adaptive"]})
        self.sweep()
        adaptive = Path("out", self.variants()[0])
        self.run_study("--set", "sweep=null", "--set", "epochs.early.end=20", out=adaptive)
        self.refused("merge", "out", says="artifacts.rule=adaptive has no results of this sweep")
        self.assert_no_summary()
        self.write("ibi/s1.txt", lines(heart(99)))
        self.run_study("--set", "sweep=null", "--set", "artifacts.rule=adaptive", out=adaptive)
        self.refused("merge", "out", says="different contents of ibi/s1.txt")

    def test_a_failed_recording_is_on_the_page(self):
        self.prepare()
        self.write("ibi/s1.txt", "")
        self.sweep(status=1)
        self.assertIn("recordings failed in 6 variant(s)", Path("out/sweep.html").read_text(encoding="utf-8"))

    def test_files_of_others_stay(self):
        self.prepare()
        self.write("out/sweep.csv", "mine")
        self.refused("sweep", "protocol.json", "-o", "out", says="was not written by kardia-cli", status=2)
        self.assertEqual(contents("out"), {"sweep.csv": b"mine"})
