"""Each format that is read, whole and damaged."""
import datetime
import gzip
import itertools
import random
import statistics

import numpy as np

from binary_formats import NORMAL, NOTE, PREMATURE, RHYTHM, cell, mat5, mat73, wfdb, xlsx
from support import FIXTURES, Case, contents, heart, lines, values

FORMATS = FIXTURES / "formats"
# The intervals of every fixture.
LENGTHS = [812, 1023, 790, 805, 840, 910, 880, 860]
TIMES_S = [ms / 1000 for ms in [0, *itertools.accumulate(LENGTHS)]]
READING = {"intervals": 8, "mean_ms": 865}


class Formats(Case):
    def test_files_of_devices(self):
        for name, facts in {
            "elite-hrv.txt": {"format": "text", "unit": "ms"},
            "kubios.txt": {"format": "text", "unit": "s"},
            "hrvas.ibi": {"unit": "s", "column": "2"},
            "polar.hrm": {"format": "polar_hrm", "start_time": "2024-03-01 08:57:29"},
            "polar-sensor-logger.txt": {"format": "polar_sensor_logger"},
            "polar-flow.csv": {"format": "polar_flow", "gaps": 1},
            "firstbeat.csv": {"format": "firstbeat", "column": "RR"},
            "hrv-logger.csv": {"column": "rr"},
            "hrv-logger-dated.csv": {"format": "hrv_logger"},
            "vu-ams.txt": {"format": "vu_ams"},
            "empatica-ibi.csv": {"format": "empatica", "gaps": 1},
        }.items():
            with self.subTest(name):
                # Under a wrong extension, since the content decides.
                found = self.inspect(self.write("beats.mat", (FORMATS / name).read_bytes()))
                self.assert_close(found, {**READING, "gaps": 0, **facts})
        self.refused("inspect", FORMATS / "polar-heart-rate.hrm", says="heart rate every 5 s")

    def onsets(self, beats, events, *arguments):
        """Of the events, in the recording's seconds."""
        self.write(
            "protocol.json",
            {
                "subjects": {"beats": str(beats), "events": str(events)},
                "pcr": [{"name": "p", "conditions": ["*"], "start": -0.1, "end": 0.1, "step": 0.1}],
            },
        )
        self.run_study(*arguments)
        return [
            round(float(row["onset_s"]), 3) for row in self.table("out/pcr_trials.csv") if row["measure"] == "baseline"
        ]

    def test_events_of_devices(self):
        self.assertEqual(self.onsets(FORMATS / "empatica-ibi.csv", FORMATS / "empatica-tags.csv"), [11.5, 14.25])
        self.assertEqual(self.onsets(FORMATS / "vu-ams.txt", FORMATS / "vu-ams-events.csv"), [1, 4])
        self.assertEqual(self.onsets(FORMATS / "elite-hrv.txt", FORMATS / "bids-events.tsv"), [1.5, 4])
        self.assertEqual(self.inspect(FORMATS / "bids-events.tsv")["codes"], ["go", "stop"])

    def test_wfdb(self):
        self.write(
            "r.atr",
            wfdb(
                [
                    (5, RHYTHM, "(N"),
                    (100, NORMAL),
                    (300, NORMAL),
                    (450, PREMATURE),
                    (700, NORMAL),
                    (750, NOTE, "tilt up"),
                    (900, NORMAL),
                    (70_900, NORMAL),
                ]
            ),
        )
        self.refused("inspect", "r.atr", says=".hea")
        self.write("r.hea", "# a comment\nr 0 250/24000 0 23:59:30 01/03/2024\n")
        self.assert_close(
            self.inspect("r.atr"),
            {
                "intervals": 5,
                "normal_intervals": 3,
                "duration_s": 283.2,
                "start_time": "2024-03-01 23:59:30",
                "codes": ["(N", "tilt up"],
            },
        )
        self.assertEqual(self.onsets("r.atr", "r.atr"), [0.02, 3])
        self.write("r.qrs", wfdb([(0, NOTE, "## time resolution: 1000"), (10, NORMAL), (810, NORMAL), (1710, NORMAL)]))
        self.assert_close(self.inspect("r.qrs"), {"rate_hz": 1000, "mean_ms": 850, "events": 0})

    def test_mat(self):
        matrix = np.column_stack([TIMES_S[1:], LENGTHS])
        for data in (
            mat5(rr=LENGTHS, rate=1000, name="x"),
            mat5(False, beats=TIMES_S),
            mat5(rr=np.int16([LENGTHS])),
            mat5(data={"ibi": np.float32(LENGTHS)}),
            mat5(m=matrix),
            mat5(m=matrix.T),
            mat73(t=TIMES_S),
            mat73(m=matrix),
        ):
            self.assert_close(self.inspect(self.write("a.mat", data)), READING)
        self.write("two.mat", mat5(a=LENGTHS, b=LENGTHS[:4]))
        self.refused("inspect", "two.mat", says="beats.variable")
        self.assertEqual(self.inspect("two.mat", "--set", "beats.variable=b")["intervals"], 4)
        for data in (mat5(at=[1.5, 4], what=cell("go", "arrêt")), mat73(at=[1.5, 4], what=["go", "arrêt"])):
            self.assertEqual(self.inspect(self.write("e.mat", data))["codes"], ["go", "arrêt"])
            self.assertEqual(self.onsets("a.mat", "e.mat"), [1.5, 4])

    def test_xlsx(self):
        start = datetime.datetime(2024, 3, 1, 23, 59, 58)
        stamped = [[None, start + datetime.timedelta(seconds=t), ms] for t, ms in zip(TIMES_S[1:], LENGTHS)]
        as_text = [[str(ms)] for ms in LENGTHS]
        self.write(
            "a.xlsx", xlsx(Rest=[["A title"], [], [None, "Time", "RR (ms)"], *stamped], Stress=as_text, Empty=[])
        )
        self.refused("inspect", "a.xlsx", says=['"Rest", "Stress"', "beats.sheet"])
        self.assert_close(self.inspect("a.xlsx", "--set", "beats.sheet=stress"), READING)
        self.assert_close(
            self.inspect("a.xlsx", "--set", "beats.sheet=Rest"), {**READING, "start_time": "2024-03-01 23:59:58"}
        )
        self.refused("inspect", self.write("b.xlsx", xlsx(a=[*as_text, ["=A1"], *as_text])), says="formula")
        self.refused("inspect", self.write("b.xlsx", xlsx(a=[*as_text, ["#DIV/0!"], *as_text])), says="line 9")

    def test_standard_input_and_awkward_paths(self):
        expected = {"mean_ibi": 865}
        self.assert_close(self.analyze("-", "--set", "artifacts=false", input=lines(LENGTHS)), expected)
        self.assert_close(
            self.analyze(self.write("mes données/é 1.txt", lines(LENGTHS)), "--set", "artifacts=false"), expected
        )

    def test_a_study_saved_in_other_ways_gives_the_same_tables(self):
        files = {
            "é.csv": "Time (s),RR (s)\n"
            + "".join(f"{end / 1000},{ms / 1000}\n" for end, ms in zip(itertools.accumulate(heart(1)), heart(1))),
            "events.txt": "Onset,Code\n10.5,détente\n200.25,fin\n",
            "people.txt": "Subject,Group\né,âgé\n",
        }
        protocol = """{"subjects": {"beats": "{subject}.csv", "events": "events.txt", "table": "people.txt",
            "factors": ["group"]}, // é\n "epochs": [{"name": "e", "event": "détente", "until": "fin"}]}"""
        encodings = [
            lambda t: t.encode("utf-8-sig"),
            lambda t: t.encode("utf-16"),
            lambda t: t.encode("utf-16-be"),
            lambda t: t.replace("\n", "\r\n").encode("cp1252"),
            lambda t: t.replace("\n", "\r").encode(),
            lambda t: gzip.compress(t.encode()),
        ]
        layouts = [
            lambda t: t.replace(",", ";").replace(".", ","),
            lambda t: t.replace(",", "\t"),
            lambda t: "Our study\n\n# exported\n" + t.replace(",", " , ") + "\n\n",
            lambda t: "".join('"' + line.replace(",", '","') + '"\n' for line in t.splitlines()),
            lambda t: "".join(f"{i - 1 if i else ''},{line}\n" for i, line in enumerate(t.splitlines())),
            lambda t: xlsx(a=[line.split(",") for line in t.splitlines()]),
        ]
        tables = []
        for save in [str.encode, *encodings, *layouts]:
            for name, text in files.items():
                self.write(name, save(text))
            self.write("protocol.json", protocol if save in layouts else save(protocol))
            self.run_study()
            tables.append(contents("out")["measures.csv"])
        self.assertEqual(tables, [tables[0]] * len(tables))
        inside = [ms for end, ms in zip(itertools.accumulate(heart(1)), heart(1)) if 10_500 + ms < end < 200_250]
        self.assert_close(values(self.table("out/measures.csv"), group="âgé"), {"mean_ibi": statistics.mean(inside)})

    def test_damaged_files_get_a_clear_error(self):
        lengths = heart(2)
        self.write("bad.hea", "bad 0 1000\n")
        generator = random.Random(3)
        for name, data in {
            "mat5": mat5(rr=lengths),
            "mat73": mat73(rr=lengths),
            "xlsx": xlsx(a=[[n] for n in lengths]),
            "gzip": gzip.compress(lines(lengths).encode()),
            "wfdb": wfdb([(t, NORMAL) for t in [0, *itertools.accumulate(lengths)]]),
        }.items():
            clean = self.analyze(self.write("bad.bin", data))
            for size in (30, len(data) // 3, len(data) // 2 + 1, len(data) - 10):
                with self.subTest(name, size=size):
                    self.refused("analyze", self.write("bad.bin", data[:size]), says="error: bad.bin")
            for _ in range(10):
                at = generator.randrange(len(data))
                self.write("bad.bin", data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])
                with self.subTest(name, at=at):
                    done = self.cli("analyze", "bad.bin", status=None)
                    self.assertIn(done.returncode, (0, 1), done.stderr)
                    if done.returncode == 1:
                        self.assertIn("error: bad.bin", done.stderr)
                    elif name != "wfdb":  # which has no checksum
                        self.assertEqual(self.analyze("bad.bin"), clean)
