"""Known intervals and a known ECG, saved in the layouts that people happen to choose."""
import dataclasses
import datetime
import gzip

import numpy as np

from binary_formats import mat5, xlsx
from lab_formats import npy, npz
from stepped_heart import ecg_with_beats_at

START = datetime.datetime(2024, 3, 1, 9, 30, tzinfo=datetime.timezone.utc)


@dataclasses.dataclass
class Layout:
    name: str
    content: bytes
    lengths_ms: np.ndarray
    tolerance_ms: float
    given: dict  # what the file cannot say, and its user therefore does
    answers: dict  # what that user would answer if asked for a setting


def wandering_heart(chance, count):
    usual, sway = chance.uniform(560, 1100), chance.uniform(0.012, 0.04)
    offset, lengths = 0.0, []
    for n in range(count):
        offset = 0.7 * offset + chance.gauss(0, sway)
        lengths.append(round(usual * (1 + offset + sway * np.sin(n * 1.3))))
    return np.array(lengths, dtype=float)


def clock_column(chance, times_s, has_headings, may_be_text):
    clocks = [
        (["time", "t", "Time (s)", "seconds", "Var1"], times_s),
        (["time_ms", "Time [ms]", "millis", "timer"], 1000 * times_s),
        (["timestamp", "unix_time"], START.timestamp() + times_s),
        (["timestamp", "Timestamp (ms)"], 1000 * (START.timestamp() + times_s)),
    ]
    if may_be_text:
        moments = [START + datetime.timedelta(seconds=time_s) for time_s in times_s]
        clocks.append((["datetime", "Time"], [f"{moment:%Y-%m-%d %H:%M:%S.%f}" for moment in moments]))
    names, values = chance.choice(clocks if has_headings else clocks[:1] + clocks)
    return chance.choice(names), values


def add_other_columns(chance, columns, count, is_text):
    if chance.random() < 0.2:
        columns[chance.choice(["marker", "flag", "battery"])] = np.zeros(count)
    if chance.random() < 0.15 and is_text:
        columns["subject"] = ["P07"] * count
    return {"index": np.arange(count), **columns} if chance.random() < 0.15 else columns


def as_text(chance, columns, has_headings):
    separator = chance.choice([",", ",", ";", "\t", " "])
    has_spaces = any(" " in name or isinstance(values[0], str) for name, values in columns.items())
    separator = "\t" if separator == " " and has_spaces else separator
    mark = "," if separator == ";" and len(columns) > 1 and chance.random() < 0.5 else "."

    def cell(value):
        return value if isinstance(value, str) else f"{value:.6f}".rstrip("0").rstrip(".").replace(".", mark)

    rows = [chance.choice(["# Exported by the lab", "Resting session", "Inês, visit two"])] * (chance.random() < 0.2)
    rows += [separator.join(columns)] * has_headings
    rows += [separator.join(map(cell, row)) for row in zip(*columns.values())]
    content = (chance.choice(["\n", "\r\n"]).join(rows) + "\n").encode(
        chance.choice(["utf-8"] * 8 + ["utf-8-sig", "utf-16"])
    )
    return ("a.csv.gz", gzip.compress(content, 1)) if chance.random() < 0.1 else ("a.csv", content)


def as_arrays(chance, columns, has_headings, container):
    if has_headings:
        named = {
            "".join(c if c.isalnum() else "_" for c in name).strip("_"): values for name, values in columns.items()
        }
        return ("a.mat", mat5(**named)) if container == "mat" else ("a.npz", npz(**named))
    matrix = np.column_stack(list(columns.values()))
    matrix = matrix.T if chance.random() < 0.3 else matrix
    return ("a.mat", mat5(data=matrix)) if container == "mat" else ("a.npy", npy(matrix.squeeze()))


def saved(chance, columns, has_headings, container):
    if container == "text":
        return as_text(chance, columns, has_headings)
    if container == "xlsx":
        rows = [[float(value) for value in row] for row in zip(*columns.values())]
        return "a.xlsx", xlsx(data=[list(columns)] * has_headings + rows)
    if container == "line":
        return (
            "a.txt",
            chance.choice([", ", " ", "\t"]).join(f"{value:.9g}" for value in [*columns.values()][0]).encode(),
        )
    return as_arrays(chance, columns, has_headings, container)


def table_around(chance, name, values, times_s, may_have_clock):
    """Returns the file, how a setting would name the column, and whether it has a clock."""
    container = chance.choice(["text"] * 6 + ["xlsx", "mat", "numpy", "line"])
    has_headings = chance.random() < 0.65 and container != "line"
    has_clock = may_have_clock and container != "line" and chance.random() < 0.65
    columns = {name: values}
    if has_clock:
        columns = dict([clock_column(chance, times_s, has_headings, container == "text"), (name, values)])
    if container != "line":
        columns = add_other_columns(chance, columns, len(values), container == "text")
    column = name if has_headings else str(list(columns).index(name) + 1)
    return saved(chance, columns, has_headings, container), column, has_clock


def interval_layout(chance):
    lengths_ms = wandering_heart(chance, chance.randrange(80, 700))
    ends_s = np.cumsum(lengths_ms) / 1000
    unit, per_second = chance.choice([("ms", 1000), ("s", 1)])
    kind = "times" if chance.random() < 0.25 else "intervals"
    if kind == "times":
        names, values = ["r_peaks", "beat_time", "R", f"time ({unit})"], per_second * np.append(0.5, 0.5 + ends_s)
    else:
        names, values = [
            "RR",
            "ibi",
            f"RR ({unit})",
            f"nn_{unit}",
            "value",
            "x",
            "Intervalle",
        ], lengths_ms * per_second / 1000
    file, column, _ = table_around(chance, chance.choice(names), values, ends_s, kind == "intervals")
    answers = {
        "beats.column": column,
        "beats.variable": column,
        "beats.unit": unit,
        "beats.kind": kind,
        "beats.stamps": "false",
    }
    return Layout(*file, lengths_ms, 1e-3, {}, answers)


def ecg_layout(chance):
    lengths_ms = wandering_heart(chance, chance.randrange(25, 45))
    beats_s = np.append(1, 1 + np.cumsum(lengths_ms) / 1000)
    rate = chance.choice([125, 200, 250, 256, 360, 500])
    times_s = np.arange(int((beats_s[-1] + 1) * rate)) / rate
    noise = np.random.default_rng(chance.randrange(10**9)).normal(0, 0.015, len(times_s))
    millivolts = chance.choice([1, 1, -1]) * ecg_with_beats_at(beats_s, times_s) + noise + 0.1 * np.sin(1.5 * times_s)
    values = chance.choice(
        [millivolts, millivolts / 1000, np.round(1000 * millivolts), np.round(1360 + 200 * millivolts)]
    )
    name = chance.choice(
        ["ECG", "ecg (mV)", "Lead II", "value", "Sample", "A0", "ch1", "Var2", "heartrate", "Spannung"]
    )
    file, column, has_clock = table_around(chance, name, values, times_s, True)
    answers = {"signal.rate_hz": rate, "signal.channel": column, "beats.column": column, "beats.variable": column}
    answers |= {"beats.kind": "intervals", "beats.unit": "ms", "beats.stamps": "false"}
    return Layout(*file, lengths_ms, 1.5, {} if has_clock else {"signal.rate_hz": rate}, answers)
