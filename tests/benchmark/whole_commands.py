"""Times whole commands on one thread, each beside its yardstick and beside an earlier release."""
import json
import os
import shutil
import subprocess
from functools import partial
from pathlib import Path

from timing import Command, alternate, duration, heading, row, wall_seconds

DAYS = 40
DFA_RANGE = {"low": 4, "high": "25%", "per_decade": 28}
DFA_ALONE = {"artifacts": False, "hrv": False, "dfa": {"boxes": "forward", "ranges": {"alpha": DFA_RANGE}}}
LAST_RELEASE = "872a8ae"


def build_last_release(root: Path) -> Path | None:
    """From this project's own history. None where the checkout has none."""
    folder = root / "build-1.1.1"
    if not (folder / "build/kardia-cli").exists():
        source = subprocess.run(["git", "-C", root, "archive", LAST_RELEASE], capture_output=True)
        if source.returncode != 0:
            return None
        folder.mkdir(exist_ok=True)
        subprocess.run(["tar", "x", "-C", folder], input=source.stdout, check=True)
        for step in (["-S", ".", "-B", "build", "-G", "Ninja"], ["--build", "build", "--target", "kardia-cli"]):
            subprocess.run(["cmake", *step], cwd=folder, stdout=subprocess.DEVNULL, check=True)
    return folder / "build/kardia-cli"


def time_into_empty(folder: Path, command: Command) -> float:
    """The disk is idle when it starts, so that no command pays for the one before."""
    shutil.rmtree(folder, ignore_errors=True)
    os.sync()
    return wall_seconds([*command, folder])


def kilobytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file()) / 1000


def as_fast(ratio: float, least: float) -> str:
    return f"{ratio:.1f} times as fast; at least {least}: {'met' if ratio >= least else '**missed**'}"


def as_long(ratio: float, most: float) -> str:
    return f"{ratio:.2f} times as long; at most {most}: {'met' if ratio <= most else '**missed**'}"


class WholeCommands:
    def __init__(self, build: Path, earlier: Path | None, day: Path, study: Path) -> None:
        self.cli = build / "kardia-cli"
        self.programs = [self.cli, earlier] if earlier else [self.cli]
        self.textbook = build / "tests/textbook-dfa"
        self.study = study
        self.days = [study / f"day{i}.txt" for i in range(DAYS)]
        for link in self.days:
            link.symlink_to(day.resolve())
        (study / "dfa.json").write_text(json.dumps(DFA_ALONE))

    def report(self, job: str, ours: list[float], yardstick: tuple[str, float] | None, verdict: str) -> None:
        earlier = f"{duration(ours[1])}; now {as_long(ours[0] / ours[1], 1.15)}" if len(ours) > 1 else ""
        other = f"{yardstick[0]}, {duration(yardstick[1])}" if yardstick else ""
        row(job, duration(ours[0]), earlier, other, verdict)

    def analyze(self, *arguments: str | Path) -> list[Command]:
        return [[program, "analyze", "-q", "-j", "1", *arguments] for program in self.programs]

    def long_files(self) -> None:
        for name, files in [(f"each of {DAYS} days", self.days), ("one day in a process", self.days[:1])]:
            commands = [*self.analyze("--protocol", self.study / "dfa.json", *files), [self.textbook, *files]]
            seconds = alternate([partial(wall_seconds, command) for command in commands], 9 if files[1:] else 99)
            *ours, textbook = (each / len(files) for each in seconds)
            self.report(
                f"`analyze`, DFA alone, {name}", ours, ("textbook DFA", textbook), as_fast(textbook / ours[0], 6)
            )
        seconds = alternate([partial(wall_seconds, command) for command in self.analyze(*self.days)], 9)
        self.report(f"`analyze`, defaults, each of {DAYS} days", [each / DAYS for each in seconds], None, "")

    def many_files(self) -> None:
        files = sorted((self.study / "ibi").iterdir())
        run: Command = ["run", self.study / "protocol.json", "-q", "-j", "1"]
        jobs = [
            partial(time_into_empty, self.study / f"out{i}", [cli, *run, "-o"]) for i, cli in enumerate(self.programs)
        ]
        jobs.append(partial(time_into_empty, self.study / "copy", ["cp", "-r", self.study / "out0"]))
        *ours, copy = alternate(jobs, 9)
        self.report(
            f"`run` on {len(files):,} five-minute files",
            ours,
            ("`cp -r` of its results", copy),
            as_long(ours[0] / copy, 2),
        )
        slim = self.study / "slim"
        measures_alone: Command = [*run, "--set", 'output={"tables":["measures"],"report":false}', "-o"]
        jobs = [partial(time_into_empty, slim, [cli, *measures_alone]) for cli in self.programs]
        jobs.append(partial(wall_seconds, self.analyze(*files)[0]))
        *ours, analyze = alternate(jobs, 9)
        self.report(
            f"the same with `measures` alone, {kilobytes(slim) / len(files):.1f} kB a subject",
            ours,
            ("`analyze`", analyze),
            as_long(ours[0] / analyze, 4),
        )

    def measure(self) -> None:
        heading("command, one thread", "time", "version 1.1.1", "yardstick", "target")
        self.long_files()
        self.many_files()
