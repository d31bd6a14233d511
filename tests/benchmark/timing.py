"""Times commands, and finds their peak memory."""
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

Command = Sequence[str | Path]


@dataclass
class Timing:
    seconds: float
    megabytes: float
    output: str

    def stated(self, name: str) -> float | None:
        """The number on the output's line "NAME NUMBER"."""
        for line in self.output.splitlines():
            if line.startswith(name + " "):
                return float(line.split()[1])
        return None


def wall_seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def run_once(command: Command) -> Timing:
    """A command that prints "seconds X" has timed itself, in process."""
    with tempfile.NamedTemporaryFile("r") as memory:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", "-o", memory.name, *command], stdout=subprocess.PIPE, text=True, check=True
        )
        timing = Timing(time.perf_counter() - start, int(memory.read()) / 1024, done.stdout)
    timing.seconds = timing.stated("seconds") or timing.seconds
    return timing


def alternate(jobs: Sequence[Callable[[], float]], rounds: int) -> list[float]:
    """Each job's median. They take turns, so that a busy spell of the machine hits all alike."""
    seconds = [[job() for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*seconds)]
