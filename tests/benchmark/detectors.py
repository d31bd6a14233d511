"""Scores the detectors on labelled recordings, through the program alone, and prints a Markdown table.

Detections and labels are paired one to one, nearest first. F1 is over all beats of a database.
"""
import argparse
import csv
import gzip
import importlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

import numpy as np
import scipy.signal
from numpy.typing import NDArray

from timing import alternate, run_once, wall_seconds
from wfdb_files import Mark, read_annotations, sampling_rate

Stretch = tuple[float, float]
Rows = list[dict[str, str]]

BEAT_TOLERANCE_S = {"human": 0.15, "dog": 0.15, "rabbit": 0.05, "mouse": 0.025}
BREATH_TOLERANCE_S = 1.0
DOUBT_S = 1.0  # left out on either side of a doubtful label, and at the ends of a pulse wave
SHORTEST_LAG_S = 0.1  # no pulse reaches a finger sooner after its R peak
WINDOW_S = 300
OSEA_S = 0.24  # measured once, on the machine of docs/performance.md


class Figure(NamedTuple):
    name: str
    value: float | None
    target: float | None = None
    is_ceiling: bool = False
    note: str = ""
    decimals: int = 2

    def row(self) -> str:
        value = "not measured" if self.value is None else f"{self.value:.{self.decimals}f}"
        target = "" if self.target is None else f"{'under' if self.is_ceiling else 'at least'} {self.target:.4g}"
        verdict = ""
        if self.value is not None and self.target is not None:
            is_met = self.value < self.target if self.is_ceiling else self.value >= self.target
            verdict = "met" if is_met else "**missed**"
        return f"| {self.name} | {value} | {target} | {verdict} | {self.note} |"


@dataclass
class Program:
    path: Path

    def table(self, *arguments: str | Path, settings: Sequence[str] = ()) -> Rows:
        """A recording that the program refuses has no rows, so all its labels count as missed."""
        command = [self.path, *arguments, *(word for setting in settings for word in ("--set", setting))]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode not in (0, 1):
            sys.exit(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{done.stderr}")
        if done.returncode:
            print(done.stderr, end="", file=sys.stderr)
        return list(csv.DictReader(done.stdout.splitlines()))

    def beats(self, record: Path, *settings: str) -> list[Mark]:
        rows = self.table("detect", record, settings=settings)
        return [Mark(float(row["time_s"]), row["label"]) for row in rows if row["label"] != "~"]


def times(marks: Iterable[Mark]) -> list[float]:
    return [mark.time_s for mark in marks]


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0


def pair(found: Sequence[Mark], labels: Sequence[Mark], tolerance_s: float) -> dict[int, int]:
    """The place of each paired detection's label."""
    label_s, reach_s = times(labels), tolerance_s + 1e-9
    near = sorted(
        (abs(time_s - label_s[j]), i, j)
        for i, time_s in enumerate(times(found))
        for j in range(bisect_left(label_s, time_s - reach_s), bisect_right(label_s, time_s + reach_s))
    )
    pairs: dict[int, int] = {}
    taken = set()
    for _, i, j in near:
        if i not in pairs and j not in taken:
            pairs[i] = j
            taken.add(j)
    return pairs


def outside(marks: Iterable[Mark], stretches: Sequence[Stretch]) -> list[Mark]:
    return [mark for mark in marks if not any(start <= mark.time_s <= end for start, end in stretches)]


@dataclass
class Tally:
    found: int = 0
    missed: int = 0
    false: int = 0

    def add(self, found: Sequence[Mark], labels: Sequence[Mark], tolerance_s: float) -> dict[int, int]:
        pairs = pair(found, labels, tolerance_s)
        self.found += len(pairs)
        self.missed += len(labels) - len(pairs)
        self.false += len(found) - len(pairs)
        return pairs

    def f1(self, name: str, target: float) -> Figure:
        value = percent(2 * self.found, 2 * self.found + self.missed + self.false)
        note = f"{self.found:,} found, {self.missed:,} missed, {self.false:,} false"
        return Figure(f"F1, {name}, %", value, target, note=note)


def records(folder: Path, pattern: str = "*") -> list[Path]:
    return sorted(folder.glob(pattern + ".hea")) or sys.exit(f"{folder} has no records named {pattern}")


def labelled_beats(record: Path, suffix: str = ".atr") -> list[Mark]:
    return [mark for mark in read_annotations(record.with_suffix(suffix)) if mark.is_beat]


def flutter(record: Path) -> list[Stretch]:
    marks = read_annotations(record.with_suffix(".atr"))
    ends = times(mark for mark in marks if mark.symbol == "]") + [np.inf]
    return [(mark.time_s, ends[bisect_left(ends, mark.time_s)]) for mark in marks if mark.symbol == "["]


def arrhythmia(program: Program, folder: Path) -> Iterator[Figure]:
    """As in ANSI/AAMI EC57, escape beats are ventricular, and a V on a fusion or unknown beat is not judged."""
    tally, agreed, labelled, claimed = Tally(), 0, 0, 0
    for record in records(folder / "mitdb"):
        left_out = flutter(record)
        found, labels = outside(program.beats(record), left_out), outside(labelled_beats(record), left_out)
        pairs = tally.add(found, labels, BEAT_TOLERANCE_S["human"])
        truths = [labels[pairs[i]].symbol if i in pairs else "none" for i, m in enumerate(found) if m.symbol == "V"]
        agreed += sum(truth in ("V", "E") for truth in truths)
        claimed += sum(truth not in ("F", "Q") for truth in truths)
        labelled += sum(label.symbol in "VE" for label in labels)
    yield tally.f1("MIT-BIH", 99.85)
    yield Figure("`V` on MIT-BIH, sensitivity, %", percent(agreed, labelled), 90, note=f"{agreed:,} of {labelled:,}")
    note = f"{agreed:,} of {claimed:,}; fusion and unknown beats are not judged"
    yield Figure("`V` on MIT-BIH, positive predictivity, %", percent(agreed, claimed), 90, note=note)


def kept_intervals(program: Program, record: Path, found: Sequence[Mark]) -> set[int]:
    """The place of each one's first beat. A window of two kept intervals starts with one and ends with the other."""
    settings = ["windows.length_beats=2", "windows.step_beats=1", "dfa=false"]
    rows = program.table("analyze", record, "--table", "windows", settings=settings)
    found_s, slack_s = times(found), 0.001
    starts, ends = ({float(row[column]) for row in rows} for column in ("start_s", "end_s"))
    firsts = {bisect_left(found_s, start - slack_s) for start in starts}
    return firsts | {bisect_left(found_s, end - slack_s) - 1 for end in ends}


def noise_stress(program: Program, folder: Path) -> Iterator[Figure]:
    tally, kept, true = Tally(), 0, 0
    for record in records(folder / "nstdb"):
        found = program.beats(record)
        pairs = tally.add(found, labelled_beats(record), BEAT_TOLERANCE_S["human"])
        firsts = kept_intervals(program, record, found)
        kept += len(firsts)
        true += sum(i in pairs and pairs.get(i + 1) == pairs[i] + 1 for i in firsts)
    yield tally.f1("noise stress", 93)
    name = "Kept intervals that join true successive beats, noise stress, %"
    yield Figure(name, percent(true, kept), 99, note=f"{true:,} of {kept:,}")


def short_records(program: Program, folder: Path) -> Iterator[Figure]:
    first, others, tolerance_s = Tally(), Tally(), BEAT_TOLERANCE_S["human"]
    for record in records(folder / "ludb"):
        labels = labelled_beats(record)
        ends = [(-np.inf, labels[0].time_s - tolerance_s), (labels[-1].time_s + tolerance_s, np.inf)]
        for lead in ("i", "ii", "avr", "v1"):
            found = outside(program.beats(record, f"signal.channel={lead}"), ends)
            (first if lead == "i" else others).add(found, labels, tolerance_s)
    yield first.f1("LUDB, lead I", 99.9)
    yield others.f1("LUDB, leads II, aVR and V1", 99.5)


def animals(program: Program, folder: Path) -> Iterator[Figure]:
    for species, target in (("dog", 99.5), ("rabbit", 99.9), ("mouse", 99.9)):
        tally = Tally()
        for record in records(folder / "physiozoo", species.title() + "*"):
            bounds = times(labelled_beats(record)) if record.with_suffix(".atr").exists() else []
            bad = list(zip(bounds[::2], bounds[1::2]))
            found, labels = program.beats(record, f"signal.species={species}"), labelled_beats(record, ".qrs")
            tally.add(outside(found, bad), outside(labels, bad), BEAT_TOLERANCE_S[species])
        yield tally.f1(species, target)


def window_values(program: Program, path: Path) -> dict[tuple[str, int], float]:
    rows = program.table("analyze", path, "--table", "windows", settings=[f"windows.length_s={WINDOW_S}"])
    return {
        (row["measure"], round(float(row["start_s"]) / WINDOW_S)): float(row["value"]) for row in rows if row["value"]
    }


def windows(program: Program, folder: Path) -> Iterator[Figure]:
    both = [
        (window_values(program, record), window_values(program, record.with_suffix(".atr")))
        for record in records(folder / "mitdb")
    ]
    for measure, name, target in (("rmssd", "RMSSD, ms", 0.5), ("alpha1", "α1", 0.01)):
        keys = [(ours, theirs, key) for ours, theirs in both for key in ours | theirs if key[0] == measure]
        distances = [abs(ours[key] - theirs[key]) for ours, theirs, key in keys if key in ours and key in theirs]
        lost = sum(key not in ours for ours, _, key in keys)
        gained = len(keys) - len(distances) - lost
        note = f"{len(distances)} windows; {lost} more have a value only from the labels, {gained} only from the signal"
        value = statistics.median(distances) if distances else np.inf
        yield Figure(f"Median distance from the labels' five-minute {name}", value, target, True, note, 4)


def low_rate(program: Program, folder: Path) -> Iterator[Figure]:
    with gzip.open(folder / "files/csv/ecg_1000hz.csv.gz", "rt") as text:
        samples = np.array([float(line) for line in text.read().split()[1:]])
    beats = []
    with tempfile.TemporaryDirectory() as scratch:
        for rate_hz in (125, 1000):
            path = Path(scratch, f"{rate_hz}.csv")
            values = scipy.signal.resample_poly(samples, rate_hz, 1000, padtype="line")
            path.write_text("ECG\n" + "".join(f"{value:.9g}\n" for value in values))
            beats.append(program.beats(path, f"signal.rate_hz={rate_hz}"))
    low, high = beats
    pairs = pair(low, high, BEAT_TOLERANCE_S["human"])
    shifts_ms = np.array([1000 * (low[i].time_s - high[j].time_s) for i, j in sorted(pairs.items())])
    is_whole = len(pairs) == len(low) == len(high) > 1
    value = float(np.sqrt(np.mean(np.diff(shifts_ms) ** 2))) if is_whole else np.inf
    note = f"{len(low)} beats against {len(high)}"
    yield Figure("Intervals at 125 Hz against 1,000 Hz, ms RMS", value, 1, True, note, 3)


def lag_s(pulses: Sequence[Mark], beats: Sequence[Mark]) -> float:
    beat_s = times(beats)
    places = ((time_s, bisect_right(beat_s, time_s - SHORTEST_LAG_S)) for time_s in times(pulses))
    return statistics.median([time_s - beat_s[place - 1] for time_s, place in places if place] or [0])


def pulses_and_breaths(program: Program, folder: Path) -> Iterator[Figure]:
    pulses, breaths = Tally(), Tally()
    for record in records(folder / "bidmc"):
        rate_hz = sampling_rate(record)
        duration_s = int(record.read_text().split()[3]) / rate_hz
        marks: dict[str, list[Mark]] = {"beat": [], "doubt": [], "breath": []}
        for row in csv.DictReader(record.with_suffix(".csv").read_text().splitlines()):
            marks[row["what"]].append(Mark(int(row["sample"]) / rate_hz, "N"))
        found = program.beats(record, "signal.channel=PLETH", "signal.kind=ppg")
        lag = lag_s(found, marks["beat"])
        left_out = [(time_s - DOUBT_S, time_s + DOUBT_S) for time_s in times(marks["doubt"])]
        left_out += [(-np.inf, DOUBT_S - lag), (duration_s - DOUBT_S - lag, np.inf)]
        shifted = (Mark(mark.time_s - lag, mark.symbol) for mark in found)
        pulses.add(outside(shifted, left_out), outside(marks["beat"], left_out), BEAT_TOLERANCE_S["human"])
        rows = program.table("detect", record, "--breaths")
        breaths.add([Mark(float(row["exhale_s"]), "N") for row in rows], marks["breath"], BREATH_TOLERANCE_S)
    yield pulses.f1("BIDMC, pulses", 99.2)
    yield breaths.f1("BIDMC, breaths", 97)


def only_signal(record: Path) -> NDArray[np.float64]:
    """Of a record with one signal, in format 16 or 212."""
    data = record.with_suffix(".dat").read_bytes()
    if record.read_text().splitlines()[1].split()[1] == "16":
        return np.frombuffer(data, "<i2").astype(np.float64)
    low, shared, high = np.frombuffer(data, np.uint8).astype(np.int32).reshape(-1, 3).T
    unsigned = np.column_stack([low + shared % 16 * 256, high + shared // 16 * 256]).ravel()
    return np.array((unsigned + 2048) % 4096 - 2048, np.float64)


def sleepecg_job(peer: Path, paths: Sequence[Path]) -> Callable[[], float]:
    sys.path.insert(0, str(peer))
    detect = importlib.import_module("sleepecg").detect_heartbeats
    signals = [(only_signal(path), sampling_rate(path)) for path in paths]

    def job() -> float:
        start = time.perf_counter()
        for samples, rate_hz in signals:
            detect(samples, rate_hz, backend="c")
        return time.perf_counter() - start

    return job


def speed(program: Program, folder: Path, peer: Path | None) -> Iterator[Figure]:
    paths = records(folder / "mitdb")
    jobs: list[Callable[[], float]] = []
    jobs.append(lambda: sum(wall_seconds([program.path, "--quiet", "detect", path]) for path in paths))
    if peer:
        jobs.append(sleepecg_job(peer, paths))
    # The processes inherit the one processor.
    processors = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(processors)})
    ours, *theirs = alternate(jobs, 5)
    os.sched_setaffinity(0, processors)
    note = f"{len(paths)} processes on one processor; the target is OSEA's time, which this run did not measure"
    yield Figure("`detect` over MIT-BIH, s", ours, OSEA_S, True, note, 3)
    note = f"sleepecg took {theirs[0]:.3f} s in process" if theirs else "give --sleepecg"
    yield Figure("The same, over sleepecg's time in this run", ours / theirs[0] if theirs else None, 1, True, note)


def week(program: Program, is_wanted: bool) -> Iterator[Figure]:
    name, rate_hz, gain, intervals = "Peak memory of `detect` on a week at 1,000 Hz, MB", 1000, 1000, 750
    if not is_wanted:
        yield Figure(name, None, 300, True, "give --week")
        return
    rows = program.table("simulate", "ecg", f"--beats={intervals}", f"--rate={rate_hz}", "--noise=0.02")
    piece = np.array([round(gain * float(row["ecg"])) for row in rows], "<i2")
    repeats = -(-7 * 86400 * rate_hz // len(piece))
    with tempfile.TemporaryDirectory() as scratch:
        record = Path(scratch, "week.hea")
        record.write_text(f"week 1 {rate_hz} {repeats * len(piece)}\nweek.dat 16 {gain}/mV 16 0 {piece[0]} 0 0 ECG\n")
        with record.with_suffix(".dat").open("wb") as data:
            data.writelines([piece.tobytes()] * repeats)
        run = run_once([program.path, "detect", record])
    beats = sum(not line.endswith("~") for line in run.output.splitlines()[1:])
    note = f"{beats:,} beats of {repeats * (intervals + 1):,}, in {run.seconds:.0f} s"
    yield Figure(name, run.megabytes, 300, True, note, 0)


def main() -> None:
    scores = [arrhythmia, noise_stress, short_records, animals, windows, low_rate, pulses_and_breaths]
    names = [score.__name__ for score in scores] + ["speed", "week"]
    parser = argparse.ArgumentParser(prog="score-detectors", description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="kardia-cli; the script's default is build/'s")
    folders = "the folder with mitdb, nstdb, ludb, physiozoo, bidmc and files"
    parser.add_argument("--reference", type=Path, required=True, help=folders)
    parser.add_argument("--sleepecg", type=Path, help="a folder from which sleepecg can be imported, to time it too")
    parser.add_argument("--week", action="store_true", help="measure memory on a week; it writes 1.2 GB to TMPDIR")
    parser.add_argument("--only", nargs="+", choices=names, default=names, metavar="PART", help=", ".join(names))
    options = parser.parse_args()
    program = Program(options.program.resolve())
    parts = [score(program, options.reference) for score in scores]
    parts += [speed(program, options.reference, options.sleepecg), week(program, options.week)]
    print("| figure | value | target | verdict | note |\n|---|---:|---|---|---|")
    for name, figures in zip(names, parts):
        if name in options.only:
            for figure in figures:
                print(figure.row(), flush=True)


if __name__ == "__main__":
    main()
