"""Times commands, and finds their peak memory."""
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

Command = Sequence[str | Path]


def heading(*cells: str) -> None:
    print("\n| " + " | ".join(cells) + " |\n" + "|---" * len(cells) + "|")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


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


def wall_seconds(*commands: Command) -> float:
    """Of all of them, started together."""
    start = time.perf_counter()
    for process in [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]:
        if process.wait() != 0:
            raise subprocess.CalledProcessError(process.returncode, process.args)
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


def take_turns(commands: Sequence[Command], rounds: int, budget_s: float) -> list[list[Timing]]:
    """Each command's runs, until it has used its budget. One that fails, but for the first, has none."""
    runs: list[list[Timing]] = [[] for _ in commands]
    for turn in range(rounds):
        for command, own in zip(commands, runs):
            if len(own) < turn or sum(run.seconds for run in own) > budget_s:
                continue
            try:
                own.append(run_once(command))
            except subprocess.CalledProcessError:
                if command is commands[0]:
                    raise
            # A short process is timed again by itself, since measuring its memory adds to its time.
            if own and own[-1].stated("seconds") is None and own[-1].seconds < 0.2:
                own[-1].seconds = alternate([lambda: wall_seconds(command)], 9)[0]
    return runs


def alternate(jobs: Sequence[Callable[[], float]], rounds: int) -> list[float]:
    """Each job's median. They take turns, so that a busy spell of the machine hits all alike."""
    seconds = [[job() for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*seconds)]
