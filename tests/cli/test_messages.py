"""Each message that docs/messages.md quotes is one that the program prints, and its advice works."""
import json
import re

from support import ROOT, Case, lines, rows

STEADY = [800, 820, 800, 780] * 100
TONES = {"name": "tones", "conditions": ["a", "b"], "start": -2, "end": 3, "step": 1}


def sections():
    parts = re.split(r"^## (.*)\n", (ROOT / "docs/messages.md").read_text("utf-8"), flags=re.M)
    return {heading: re.findall(r"^> `(.*)`$", text, re.M) for heading, text in zip(parts[1::2], parts[2::2])}


def options(settings):
    return [word for key, value in settings.items() for word in ("--set", f"{key}={json.dumps(value)}")]


class Messages(Case):
    def setUp(self):
        super().setUp()
        self.study(ids=("s01", "s02", "s03"))
        self.write("ibi/s01.txt", lines(STEADY))
        self.printed = []

    def provoke(self, *arguments, **settings):
        done = self.cli(*arguments, *options(settings), status=None)
        self.printed += done.stderr.splitlines()
        return done

    def check(self, **settings):
        self.provoke("check", "protocol.json", **settings)

    def assert_quoted(self, heading):
        self.assertTrue(sections()[heading])
        for message in sections()[heading]:
            with self.subTest(message):
                self.assertTrue(message in self.printed, "\n".join(sorted(set(self.printed))))

    def test_every_section_is_tested(self):
        for heading in sections():
            self.assertTrue(hasattr(self, "test_" + heading.lower().replace(" ", "_")), heading)

    def test_the_protocol(self):
        self.write("groups.csv", "subject,group\ns01,x\ns02,y\n")
        self.check(**{"dfa.boxs": "sliding"})
        self.check(**{"artifacts.tolerance": 20})
        self.check(**{"subjects.beats": "rr/{subject}.txt"})
        self.check(**{"subjects.events": "events/{subject}.csv"})
        self.check(**{"subjects.table": "groups.csv", "subjects.factors": "group"})
        self.write("protocol.json", '{"subjects": {"beats": "ibi/{subject}.txt"} "dfa": true}')
        self.check()
        self.assert_quoted("The protocol")

    def test_files_of_beats(self):
        for name, content in {
            "two.csv": ["a;b", *(f"{ms};{ms + 3}" for ms in STEADY)],
            "typo.txt": [*STEADY[:49], "8l2", *STEADY[50:]],
            "samples.txt": [ms // 4 for ms in STEADY],
            "fast.txt": [ms // 2 for ms in STEADY],
            "rate.csv": ["HR (bpm)", *(60000 // ms for ms in STEADY)],
            "all.csv": ["subject,rr", *(f"s{1 + i // 200},{ms}" for i, ms in enumerate(STEADY))],
            "blank.txt": [*STEADY[:49], "NA", *STEADY[50:]],
        }.items():
            self.provoke("analyze", self.write(name, lines(content)))
        self.assert_quoted("Files of beats")
        for name, advice in [
            ("two.csv", {"beats.column": "a"}),
            ("samples.txt", {"beats": {"unit": "samples", "rate_hz": 250}}),
        ]:
            self.assert_close(self.analyze(name, *options(advice)), {"mean_ibi": 800})

    def test_raw_recordings(self):
        raw = self.write("raw.csv", self.cli("simulate", "ecg", "--beats", 100).stdout)
        table = [line.split(",") for line in raw.read_text().splitlines()]
        self.provoke("analyze", self.write("bare.csv", lines(row[1] for row in table)))
        self.provoke("analyze", raw, **{"signal.channel": "II"})
        self.provoke("analyze", self.write("flat.csv", lines(["time_s,ecg", *(f"{row[0]},0" for row in table[1:])])))
        self.assert_quoted("Raw recordings")
        self.assertEqual(self.analyze("bare.csv", "--set", "signal.rate_hz=250")["n_intervals"], 100)

    def test_events_and_epochs(self):
        self.check(epochs=[{"name": "rest", "event": "Rest", "end": 100}])
        self.check(epochs=[{"name": "task", "event": "a", "end": 30}])
        self.check(epochs=[{"name": "night", "clock": ["23:00", "06:00"]}])
        self.write("ms.csv", "onset,code\n40000,a\n80000,b\n120000,a\n160000,b\n")
        in_ms = {"subjects.events": "ms.csv", "pcr": [TONES]}
        self.check(**in_ms)
        self.assert_quoted("Events and epochs")
        self.cli("check", "protocol.json", *options({**in_ms, "events": {"unit": "ms"}}))

    def test_empty_values(self):
        self.write("noisy.txt", lines([800, 810, 150, 100] * 100))
        self.write("late.csv", "onset,code\n40,a\n319,b\n")
        for arguments, settings in [
            (["noisy.txt"], {"beats": {"unit": "ms", "kind": "intervals"}}),
            (["ibi/s01.txt"], {"epochs": [{"name": "long", "end": 900}, {"name": "short", "end": 60}]}),
            (["ibi/s01.txt", "--table", "pcr_trials"], {"subjects.events": "late.csv", "pcr": [TONES]}),
        ]:
            table = rows(self.cli("analyze", *arguments, *options(settings)).stdout)
            self.printed += [row["note"] for row in table if not row["value"]]
        self.assert_quoted("Empty values")

    def test_tests_and_results(self):
        test = {"name": "effect", "test": "paired_t", "by": "condition"}
        self.check(statistics=[{**test, "measure": "rmssd", "levels": ["all", "task"]}])
        curves = {**test, "table": "pcr", "measure": "change", "levels": ["a", "b"]}
        self.provoke("run", "protocol.json", "-o", "curves", pcr=[TONES], statistics=[curves])
        self.run_study("--shard", "1/2", out="results")
        self.provoke("merge", "results")
        self.assert_quoted("Tests and results")
        self.run_study(*options({"pcr": [TONES], "statistics": [{**curves, "where": {"time_s": 3}}]}))


class Limits(Case):
    def test_refusals_write_limits_as_people_do(self):
        for setting, says in [
            ("seed=-1", "from 0 up to the limit of 9,007,199,254,740,992,"),
            ("events.threshold=1e13", "from -1,000,000,000,000 up to the limit of 1,000,000,000,000,"),
            ("dfa.pattern.delta=1", "from 0.0001 up to the limit of 0.1,"),
            ("hrv.spectrum.rate_hz=0", "from 0.1 up to the limit of 100,"),
        ]:
            self.refused("analyze", "none.txt", "--set", setting, says=says, status=2)

    def test_the_generated_pages_have_no_exponents(self):
        for page in ("commands", "protocol", "measures"):
            self.assertNotRegex((ROOT / "docs" / f"{page}.md").read_text("utf-8"), r"\de\+\d")


class Help(Case):
    def test_help_is_a_command_too(self):
        self.assertEqual(self.cli("help").stdout, self.cli("--help").stdout)
        self.assertEqual(self.cli("help", "help").stdout, self.cli("--help").stdout)
        self.assertEqual(self.cli("help", "run").stdout, self.cli("run", "--help").stdout)
        self.refused("help", "rn", status=2, says='did you mean "run"')
        self.refused("help", "run", "merge", status=2, says="one command")
