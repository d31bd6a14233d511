"""Puts holes into real recordings, and prints the median of each band's power with them over that without.

Usage: holes.py PROGRAM REFERENCE_DATA_FOLDER
"""
import csv
import io
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from wfdb_files import read_annotations

# A recording is its beat times in s, and whether each interval between them is present.
Recording = tuple[list[float], list[bool]]
Holes = Callable[[list[float]], list[bool]]
BANDS = ("vlf", "lf", "hf")
METHODS = ("fft", "lomb", "auto")


def stretches(data: Path) -> list[Recording]:
    found = []
    for path in sorted([*data.glob("physionet/fantasia/*.txt"), *data.glob("kubios/hour*.txt")]):
        lengths = np.loadtxt(path)
        lengths /= 1000 if np.median(lengths) > 10 else 1
        for first in range(0, len(lengths) - 1499, 1500):
            found.append(([0.0, *np.cumsum(lengths[first : first + 1500])], [True] * 1500))
    return found


def days(data: Path) -> list[Recording]:
    found = []
    for path in sorted([*data.glob("physionet/chfdb/*.ecg"), *data.glob("physionet/nsrdb/*.atr")]):
        beats = [mark for mark in read_annotations(path) if mark.is_beat]
        normal = [a.symbol == b.symbol == "N" for a, b in zip(beats, beats[1:])]
        if statistics.mean(normal) > 0.85:
            found.append(([beat.time_s for beat in beats], normal))
    return found


def one_gap(times: list[float]) -> list[bool]:
    return [500 <= i < 1000 for i in range(len(times) - 1)]


def pairs(times: list[float]) -> list[bool]:
    generator = random.Random(round(times[-1]))
    starts = set(generator.sample(range(2, len(times) - 4, 3), round(0.065 * len(times))))
    return [i in starts or i - 1 in starts for i in range(len(times) - 1)]


def wrist_gaps(data: Path) -> Holes:
    """The gaps of a real wrist sensor, repeated over the day."""
    ends, lengths = np.loadtxt(data / "devices/empatica/IBI.csv", delimiter=",", skiprows=1).T
    onsets = ends - lengths

    def holes(times: list[float]) -> list[bool]:
        at = onsets[0] + np.array(times[:-1]) % (ends[-1] - onsets[0])
        return [bool(lost) for lost in onsets[np.searchsorted(ends, at)] > at + 0.05]

    return holes


def powers(program: str, recordings: list[Recording], holes: Holes | None, method: str) -> dict[tuple[str, str], float]:
    with tempfile.TemporaryDirectory() as folder:
        for index, (times, present) in enumerate(recordings):
            lost = holes(times) if holes else [False] * len(present)
            rows = (f"{b:.6f},{b - a:.6f}" for a, b, p, gone in zip(times, times[1:], present, lost) if p and not gone)
            Path(folder, f"{index}.csv").write_text("time,rr\n" + "\n".join(rows))
        settings = ['artifacts={"min_qualified": 0, "min_coverage": 0}', "dfa=false", f"hrv.spectrum.method={method}"]
        command = [program, "analyze", "-q", *map(str, Path(folder).iterdir()), *(f"--set={s}" for s in settings)]
        table = csv.DictReader(io.StringIO(subprocess.check_output(command, text=True)))
        return {(row["subject"], row["measure"]): float(row["value"]) for row in table if row["value"]}


def main(program: str, data: Path) -> None:
    print("| holes | recordings | " + " | ".join(METHODS) + " |")
    for name, recordings, holes in [
        ("one gap, a third of 1,500 beats", stretches(data), one_gap),
        ("13% rejected, in pairs", stretches(data), pairs),
        ("a wrist sensor's gaps, on whole days", days(data), wrist_gaps(data)),
    ]:
        cells = []
        for method in METHODS:
            whole, holed = powers(program, recordings, None, method), powers(program, recordings, holes, method)
            ratios = [[holed[key] / whole[key] for key in holed if key[1] == band] for band in BANDS]
            cells.append(", ".join(f"{statistics.median(values):.2f}" for values in ratios))
        print(f"| {name} | {len(recordings)} | " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
