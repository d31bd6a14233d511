"""Writes the first inputs of each fuzz target into the given folder."""
import datetime
import gzip
import io
import sys
import zipfile
from pathlib import Path

from binary_formats import cell, mat4, mat5, wfdb, xlsx
from lab_formats import cmrr_info, cmrr_log, eeglab, npy, npz, siemens_pmu, unisens, wav
from signal_formats import acq, brainvision, edf, fit, ishne, wfdb_record, xdf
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
    b"Time fiSYS IBI\ns mmHg s\n0,0 [Res] Start sampling at 15:03:57.00\n1,0 118 0,950\n1,95 119 0,980\n",
    b"array([812., 790.,\n 805.], dtype=float32)\n",
    b"10:00:01 70 812 0\n10:00:02 70 790 805\n10:00:03 70 0 0\n",
    b"1,2\n300,400\n800,810\n790,805\n200,100\n",
]


def joined(*parts):
    return b"\f".join(part if isinstance(part, bytes) else part.encode() for part in parts)


spikes = [1000 * (n % 50 == 25) for n in range(300)]
two = {"ECG": spikes, "Trigger": spikes}
marks = [(0, "Segment 1", True), (150, "Segment 2", True)]
column = "".join(f"{value}\n" for value in spikes)
timed = "".join(f"{n / 100}\t{value}\n" for n, value in enumerate(spikes[:80]))
labchart = (
    "Interval=\t0.01 s\nExcelDateTime=\t45855.6\nTimeFormat=\tStartOfBlock\nChannelTitle=\tECG\n0\t1\t#* a #1 b\n"
)
opensignals = '# OpenSignals\n# {"a": {"sensor": ["ECG"], "column": ["nSeq", "A2"], "sampling rate": 100}}\n#\n'
signal_texts = [
    2 * (labchart + timed),
    opensignals + timed,
    "time\tecg\n" + timed,
    "a.acq\n10 msec/sample\n1 channels\nECG\nmV\nsec\tCH1\n\t80\n" + timed,
    "Date,2024-03-01 09:30:00 +0100\nDevice,Watch\nRate,100 hertz\nLead,I\nUnit,V\n" + column,
    "1709285400\n64\n" + column,
    "".join(f"{n / 5}\t{spikes[20 * n : 20 * n + 20]}\n" for n in range(15)),
    " ".join(map(str, 2 * spikes)),
]
segments = ["New Segment,,1,1,0,20240301093000000000", "New Segment,,99,1,0,20240301093100000000", "Stimulus,a,9,5,0"]
blocks = {"datastart": [[1, 51]], "dataend": [[50, 99]], "samplerate": [[99, 99]], "com": [[-1, 1, 9, 1, 1]]}
seeds = {
    "edf": [edf(two, 100, [(1.5, "a")], onsets=[0, 1, 5]), edf(two, 100, bdf=True)],
    "acq": [acq(two, 100, marks, revision, packed, [1, 2]) for revision in (45, 132) for packed in (True, False)],
    "xdf": [xdf(spikes, [n / 100 for n in range(300)], 100, [(1, "a")])],
    "ishne": [ishne([spikes, spikes], 100)],
    "text_signals": [text.encode() for text in signal_texts],
    "mat_signals": [
        mat5(False, data=spikes[:99], titles="ECG", comtext="a", tickrate=[99, 99], blocktimes=[739312] * 2, **blocks),
        mat5(False, data=spikes[:99], isi=4, isi_units="ms", labels="ECG"),
    ],
    "brainvision": [joined(*brainvision("a", two, 100, segments, order).values()) for order in (True, False)],
    "wfdb_signals": [joined(*wfdb_record("a", two, 100, storage).values()) for storage in (16, 212)]
    + [joined("a/2 1 100 20\nb 10\n~ 10\n", bytes(20), "b 1 100 10\na.dat 310x2:1+2 200(0)/mV\n")],
    "bids": [joined(column, '{"Columns": ["cardiac"], "SamplingFrequency": 100}', "onset\ttrial_type\n1\ta\n")],
    "unisens": [joined(*unisens(spikes, 100, [(5, "a")]).values())],
    "siemens_pmu": [
        joined(siemens_pmu(spikes, 50, {9}), siemens_pmu(spikes, 200, {7}, "1 2 5002 LOGVERSION_EXT 1 6002"))
    ],
    "cmrr": [joined(cmrr_log("PULS", "PULS", enumerate(spikes[:60]), 1), cmrr_info([5, 30]))],
    "eeglab": [
        eeglab("a", two, 100, [(9, "a"), (99.5, "boundary")], in_struct=kind)["a.set"] for kind in (True, False)
    ],
    "numpy": [npy([800.0, 810.0, 790.0]), npy([spikes, spikes]), npz(False, ecg=2 * spikes, fs=100, code=["a", "b"])],
    "wav": [wav([spikes], 100), wav([spikes, spikes], 100, 3)],
    "fit": [fit([("timer", 0, 0), ("hrv", 800, 810), ("record", 9), ("hrv", 790), ("lap", 0, 9), ("timer", 9, 4)])],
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
