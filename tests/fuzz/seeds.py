"""Writes the first inputs of each fuzz target into the given folder."""
import datetime
import gzip
import io
import sys
import zipfile
from pathlib import Path

from binary_formats import cell, mat4, mat5, wfdb, xlsx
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
texts += [
    b"# Fs: 500\ntime,rr1,rr2,label,blocker\n1,600,,N,0\n2,610,590,V,1\n3,600,,N,0\n\nMean,600\n",
    b"date,time,code,state\n02/03/2024,10:00:00,a,on\n2 Mar 2024,0 days 10:01:00.5,a,off\n",
    b"cond,face.started,face.stopped\na,1,2\nb,3,4\n",
    b"count_face,time_face\n0,1000\n1,2000\n",
    b"1.5 \tEXP \tface: autoDraw = True\n2.5 \tEXP \tface: autoDraw = False\n",
    b"Subject\tTrial\tEvent Type\tCode\tTime\tDuration\ns\t1\tPicture\ta\t1000\t5\n",
    b"*** Header Start ***\n*** LogFrame Start ***\nProcedure: a\nFace.OnsetTime: 900\n",
    b"0:00.203 73 N 0 0 0\n0:00.850 306 + 0 0 0 (N\n[0:01:01.503 01/03/2024] 541 N 0 1 0\n",
    b"1,2\n300,400\n800,810\n790,805\n200,100\n",
]
seeds = {
    "beats": texts,
    "events": texts,
    "table": texts + [b"subject,value\n'=a,1\n"],
    "wfdb": [
        wfdb([(0, 22, "## time resolution: 360"), (5, 28, "(N"), *((300 * n, 1) for n in range(1, 9)), (9000, 5)]),
        b"r 2 250/24000(0) 100 8:35:00 1/3/2024\n",
    ],
    "xlsx": [unpacked(xlsx(a=[["time", "RR"], *([datetime.datetime(2024, 3, 1, 9, 0, n), 1000] for n in range(4))]))],
    "mat": [mat5(packed, rr=[800.0, 810.0], codes=cell("a", "b")) for packed in (True, False)]
    + [mat5(False, d={"locs": [9, 209, 409], "fs": 250}), mat4(rr=[800.0, 810.0, 790.0], name="a")],
    "protocol": read(ROOT / "configs", "*.json") + read(ROOT / "examples", "*/*.json") + [b"epochs.0.end=3"],
    "result": read(FIXTURES / "results", "**/*.json"),
}
for target, inputs in seeds.items():
    Path(sys.argv[1], target).mkdir(parents=True, exist_ok=True)
    for index, data in enumerate(inputs):
        Path(sys.argv[1], target, f"seed-{index}").write_bytes(data)
