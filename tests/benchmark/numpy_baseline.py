"""The benchmark's jobs as a NumPy and SciPy user would write them. Usage: numpy_baseline.py JOB PATH"""
import statistics
import sys
import time
from pathlib import Path
from typing import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, signal, spatial

Series = NDArray[np.float64]


def fluctuations(values: Series, sizes: Iterable[int]) -> Series:
    profile = np.cumsum(values - values.mean())
    found = []
    for size in sizes:
        boxes = profile[: len(profile) // size * size].reshape(-1, size)
        position = np.arange(size) - (size - 1) / 2
        residuals = boxes - boxes.mean(axis=1)[:, None] - np.outer(boxes @ position / (position @ position), position)
        found.append(np.sqrt(np.mean(residuals**2)))
    return np.array(found)


def log_sizes(count: int) -> list[int]:
    steps = int(np.ceil(26.2 * np.log10(count // 4 / 4)))
    return sorted({int(size + 0.5) for size in np.geomspace(4, count // 4, steps + 1)})


def sample_entropy(values: Series) -> float:
    templates = np.lib.stride_tricks.sliding_window_view(values, 3)
    trees = [spatial.cKDTree(templates[:, :length]) for length in (2, 3)]
    shorter, longer = (tree.count_neighbors(tree, 0.2 * values.std(ddof=1), p=np.inf) - tree.n for tree in trees)
    return float(-np.log(longer / shorter))


def multifractal(values: Series) -> float:
    profile, sizes, powers = np.cumsum(values - values.mean()), np.arange(16, 65), np.r_[-5:0, 1:6][:, None]
    logs = []
    for size in sizes:
        rest = len(profile) % size
        boxes = np.vstack([profile[: len(profile) - rest].reshape(-1, size), profile[rest:].reshape(-1, size)])
        squares = np.polyfit(np.arange(size), boxes.T, 1, full=True)[1] / size
        logs.append(np.log(np.mean(squares[squares > 1e-8] ** (powers / 2), axis=1)) / powers[:, 0])
    return float(np.polyfit(np.log(sizes), logs, 1)[0][-1])


def recurrence(values: Series) -> float:
    vectors = np.lib.stride_tricks.sliding_window_view(values, 10)
    near = spatial.distance.cdist(vectors, vectors, "sqeuclidean") <= 10 * values.var(ddof=1)

    def runs(lines: Iterable[NDArray[np.bool_]]) -> NDArray[np.int64]:
        return np.concatenate([np.diff(np.flatnonzero(np.diff(np.r_[0, line, 0])))[::2] for line in lines])

    diagonal = runs(np.diagonal(near, lag) for lag in range(1, len(near)))
    runs(near)  # the vertical lines, for laminarity
    return float(100 * diagonal[diagonal > 1].sum() / diagonal.sum())


def short_recording(file: Path) -> float:
    values = np.loadtxt(file)
    onsets = np.cumsum(values) / 1000 - values / 1000
    even = interpolate.CubicSpline(onsets, values)(np.arange(0, onsets[-1], 0.5))
    hz, density = signal.periodogram(even, 2, "hann", 1024)
    logs = np.log(fluctuations(values, range(4, 65)))
    measures = [
        values.mean(),
        values.std(ddof=1),
        np.sqrt(np.mean(np.diff(values) ** 2)),
        density[(hz >= 0.04) & (hz < 0.15)].sum(),
        density[(hz >= 0.15) & (hz < 0.4)].sum(),
        np.polyfit(np.log(np.arange(4, 17)), logs[:13], 1)[0],
        np.polyfit(np.log(np.arange(16, 65)), logs[12:], 1)[0],
    ]
    return float(sum(measures))


def main(job: str, path: Path) -> None:
    values = np.empty(0) if job == "files" else np.loadtxt(path)
    seconds: list[float] = []
    while sum(seconds) < 0.33:
        start = time.perf_counter()
        if job == "files":
            answer = sum(short_recording(file) for file in path.iterdir())
        elif job in ("multifractal", "recurrence"):
            answer = multifractal(values) if job == "multifractal" else recurrence(values)
        elif job.startswith("entropy"):
            answer = sample_entropy(values)
        else:
            answer = float(fluctuations(values, range(4, 65) if job == "dfa-short" else log_sizes(len(values))).mean())
        seconds.append(time.perf_counter() - start)
    print(f"seconds {statistics.median(seconds)}\nanswer {answer}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
