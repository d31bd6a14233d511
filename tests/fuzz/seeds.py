"""Writes the first inputs of each fuzz target into the given folder."""
import datetime
import gzip
import io
import sys
import zipfile
from pathlib import Path

from binary_formats import cell, mat5, wfdb, xlsx
from support import FIXTURES, ROOT


def unpacked(workbook):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as packed, zipfile.ZipFile(out, "w") as stored:
        for name in packed.namelist():
            if name.startswith("xl/") and "theme" not in name:
                stored.writestr(name, packed.read(name))
    return out.getvalue()


def read(folder, pattern):
    return [path.read_bytes()[:8192] for path in folder.glob(pattern)]


texts = read(FIXTURES / "formats", "*")
texts += [gzip.compress(texts[0]), "RR é\n0,812\n0,79\n".encode("utf-16"), b'a,b\n"1,023",N\n987,V\n']
seeds = {
    "beats": texts,
    "events": texts,
    "table": texts + [b"subject,value\n'=a,1\n"],
    "wfdb": [
        wfdb([(0, 22, "## time resolution: 360"), (5, 28, "(N"), *((300 * n, 1) for n in range(1, 9)), (9000, 5)]),
        b"r 2 250/24000(0) 100 8:35:00 1/3/2024\n",
    ],
    "xlsx": [unpacked(xlsx(a=[["time", "RR"], *([datetime.datetime(2024, 3, 1, 9, 0, n), 1000] for n in range(4))]))],
    "mat": [mat5(packed, rr=[800.0, 810.0], codes=cell("a", "b")) for packed in (True, False)],
    "protocol": read(ROOT / "configs", "*.json") + read(ROOT / "examples", "*/*.json") + [b"epochs.0.end=3"],
    "result": read(FIXTURES / "results", "**/*.json"),
}
for target, inputs in seeds.items():
    Path(sys.argv[1], target).mkdir(parents=True, exist_ok=True)
    for index, data in enumerate(inputs):
        Path(sys.argv[1], target, f"seed-{index}").write_bytes(data)
