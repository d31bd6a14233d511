"""Input past each stated limit is refused by name, within 3 GB and ten seconds of processor time."""
import gzip
import resource
import zipfile

import h5py
import numpy as np

from binary_formats import mat73, wfdb, xlsx
from support import Case, heart, lines

MIB = 1 << 20


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9, 3 * 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


class Limits(Case):
    def past(self, limit, *arguments, status=1):
        self.refused(*arguments, says=f"limit of {limit}", status=status, preexec_fn=cap)

    def file_past(self, limit, content):
        self.past(limit, "analyze", self.write("big", content))

    def test_sizes(self):
        with open("big", "wb") as file:
            file.truncate(1025 * MIB)
        self.past("1024 MiB", "analyze", "big")
        self.past("16 MiB", "check", "big", status=2)
        self.file_past("1024 MiB", gzip.compress(b"800\n" * MIB) * 257)
        self.file_past("256 MiB", b"8" * (257 * MIB))

    def test_counts(self):
        self.file_past("25000000 beats", b"800\n" * 25_000_001)
        self.file_past("25000000 beats", wfdb([(200, 1)])[:2] * 25_000_002 + b"\0\0")
        self.file_past("25001000 rows", b"RR\n" + b"800\n" * 25_002_000)
        self.file_past("20000 columns", (b"800;" * 20_001 + b"\n") * 3)
        self.file_past("100000000 cells", (b"1;" * 1000 + b"\n") * 100_001)
        self.file_past("1,000,000,000 s", "800\n810\n790\n1e13\n805\n")

    def test_twenty_million_beats_are_within_them(self):
        self.assertEqual(self.inspect(self.write("big", b"800\n810\n" * 10_000_000))["intervals"], 20_000_000)

    def test_containers(self):
        with zipfile.ZipFile(self.write("a.xlsx", xlsx(a=[[800]]))) as small, zipfile.ZipFile(
            "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as large:
            for name in small.namelist():
                large.writestr(name, small.read(name) + b" " * (257 * MIB if "sheet1" in name else 0))
        self.past("256 MiB", "analyze", "b.xlsx")
        with h5py.File(self.write("a.mat", mat73(rr=[800, 810])), "r+") as file:
            file.create_dataset("huge", (1, 10**10), "f8", chunks=(1, 1000)).attrs["MATLAB_class"] = np.bytes_(
                "double"
            )
        self.past("60000000 values", "analyze", "a.mat")

    def test_json(self):
        self.past("64 levels", "check", self.write("p.json", "[" * 1_000_000), status=2)
        self.past("10000 objects", "check", self.write("p.json", "[" + "{}," * 1_000_000), status=2)

    def test_settings(self):
        pcr = '[{"name": "p", "conditions": ["a"], "start": -1, "end": 100, "step": 0.001}]'
        for setting, limit in [
            ("hrv.spectrum.points=1e9", "4,194,304"),
            ("hrv.spectrum.ar_order=1e5", 200),
            ("hrv.spectrum.rate_hz=1e6", 100),
            ("hrv.spectrum.overlap=0.9999", 0.95),
            ("hrv.entropy.dimension=99", 10),
            ("dfa.confidence.replicates=1e9", "100,000"),
            ("dfa.order=5", 4),
            ("dfa.ranges.a=[4,1000000]", 20000),
            ("dfa.pattern.delta=1e-9", 0.1),
            ("dfa.pattern.per_decade=1e9", "1,000"),
            ("artifacts.neighbours=1e6", 100),
            (f"pcr={pcr}", 10000),
        ]:
            self.past(limit, "analyze", "none.txt", "--set", setting, status=2)
        self.past("25,000,000", "simulate", "white", "--beats", "1e12", status=2)
        self.past("100,000,000,000", "precision", "--lengths", "2000000", "--replicates", "1000000", status=2)

    def test_work_that_depends_on_the_input(self):
        self.write("long.txt", lines(heart(1, 310_000)))
        self.past(200000, "analyze", "long.txt", "--table", "windows", "--set", 'windows={"length_s":60,"step_s":0.01}')
        self.write("events.csv", "onset,code\n" + "5,a\n" * 300)
        self.past(
            2000000,
            "analyze",
            "long.txt",
            "--table",
            "pcr",
            "--set",
            "subjects.events=events.csv",
            "--set",
            'pcr=[{"name": "p", "conditions": ["a"], "start": -1, "end": 100, "step": 0.01}]',
        )
        self.write("holed.txt", "0\n0.8\n1.6\n2.4\n3.2\nNA\n9e7\n90000000.8\n90000001.6\n")
        for file, setting, limit in [
            ("long.txt", 'dfa={"order":4,"boxes":"sliding","ranges":{"a":[6,9000]}}', "100,000,000,000"),
            ("long.txt", "dfa.confidence.replicates=100000", "100,000,000,000"),
            ("long.txt", "hrv.entropy.dimension=3", "300000"),
            ("holed.txt", "artifacts=false", "67108864"),
        ]:
            self.assertRegex(
                self.cli("analyze", file, "--set", setting, preexec_fn=cap).stdout,
                "limit[a-z ]* " + limit.replace("+", r"\+"),
            )
