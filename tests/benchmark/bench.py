"""Measures kardia-cli beside baselines and peers, on data that it simulates. Prints Markdown."""
import argparse
import filecmp
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import Command, alternate, duration, heading, row, run_once, take_turns, wall_seconds
from whole_commands import WholeCommands, build_last_release

DAY_BEATS = 106_459
JOBS = ["dfa-short", "dfa-log", "dfa-sliding", "entropy", "entropy-detrended"]
JOBS += ["multiscale", "multifractal", "recurrence", "recurrence-day", "files"]
SECTIONS = ["commands", "kernels", "accuracy", "start", "threads", "growth"]


class Bench:
    def __init__(self, build: Path, scratch: Path, record: Path | None, peers: list[str], jobs: list[str]) -> None:
        self.jobs = jobs
        self.cli = build / "kardia-cli"
        self.tools = build / "tests"
        self.scratch = scratch
        self.peers = peers
        self.day = record or self.simulate("day.txt", "heart", DAY_BEATS, sampled_hz=128)
        # Five-minute files, as a day cut into 288.
        self.files = scratch / "files"
        self.files.mkdir()
        lines = self.day.read_text().splitlines(keepends=True)
        for i in range(288):
            (self.files / f"{i}.txt").write_text("".join(lines[i * len(lines) // 288 : (i + 1) * len(lines) // 288]))

    def simulate(self, name: str, kind: str, beats: int, sampled_hz: int = 0, drift_ms: float = 0) -> Path:
        text = subprocess.check_output([self.cli, "simulate", kind, "--beats", str(beats)], text=True)
        values = [float(line) + drift_ms * i / beats for i, line in enumerate(text.split())]
        if sampled_hz:
            values = [round(value * sampled_hz / 1000) * 1000 / sampled_hz for value in values]
        (self.scratch / name).write_text("".join(f"{value}\n" for value in values))
        return self.scratch / name

    def study(self, name: str, files: list[Path], subjects: int, settings: object = None) -> Path:
        folder = self.scratch / name
        (folder / "ibi").mkdir(parents=True)
        for i in range(subjects):
            os.symlink(files[i % len(files)].resolve(), folder / "ibi" / f"{i}.txt")
        protocol = {"subjects": {"beats": "ibi/{subject}.txt"}, **(settings if isinstance(settings, dict) else {})}
        (folder / "protocol.json").write_text(json.dumps(protocol))
        return folder

    def run_command(self, study: Path, jobs: int) -> Command:
        """Into an empty folder."""
        shutil.rmtree(study / f"out{jobs}", ignore_errors=True)
        return [self.cli, "run", study / "protocol.json", "-o", study / f"out{jobs}", "-q", "-j", str(jobs)]

    def time_run(self, study: Path, jobs: int) -> float:
        return wall_seconds(self.run_command(study, jobs))

    def time_pair(self, study: Path) -> float:
        """Two processes at once: what two cores give here when nothing is shared."""
        command = self.run_command(study, 1)
        shutil.rmtree(study / "twin", ignore_errors=True)
        twin = [study / "twin" if word == study / "out1" else word for word in command]
        return wall_seconds(command, twin)

    def rivals(self, job: str, path: Path) -> dict[str, Command]:
        rivals: dict[str, Command] = {}
        if job in ("dfa-short", "dfa-log", "entropy", "entropy-detrended", "multiscale"):
            rivals["textbook C++"] = [self.tools / "kardia-bench", "textbook", job, path]
        if job not in ("dfa-sliding", "multiscale", "recurrence-day"):
            rivals["NumPy, SciPy"] = [sys.executable, Path(__file__).with_name("numpy_baseline.py"), job, path]
        for name, _, command in (peer.partition("=") for peer in self.peers):
            rivals[name] = [word.replace("{job}", job).replace("{file}", str(path)) for word in shlex.split(command)]
        return rivals

    def commands(self) -> None:
        earlier = build_last_release(Path(__file__).resolve().parents[2])
        study = self.study("whole", sorted(self.files.iterdir()), 2000)
        WholeCommands(self.cli.parent, earlier, self.day, study).measure()

    def kernels(self) -> None:
        tool = self.tools / "kardia-bench"
        detrended = self.scratch / "detrended.txt"
        detrended.write_bytes(subprocess.check_output([tool, "detrend", "-", self.day]))
        peak = 1e9 / run_once([tool, "peak", "-", "-"]).seconds
        heading("job, one thread", "program", "time", "peak memory", "times ours", "remark")
        hour = self.scratch / "hour.txt"
        hour.write_text("".join(self.day.read_text().splitlines(keepends=True)[:3900]))
        for job in self.jobs:
            path = {"files": self.files, "entropy-detrended": detrended, "recurrence": hour}.get(job, self.day)
            whole: Command = [self.cli, "analyze", "-q", "-j", "1", *self.files.iterdir()]
            ours: Command = whole if job == "files" else [tool, "kardia", job, path]
            own, *others = take_turns([ours, *self.rivals(job, path).values()], rounds=9, budget_s=20)
            seconds = statistics.median(run.seconds for run in own)
            boxes = own[0].stated("boxes")
            # A box takes two subtractions and three multiply-adds.
            remark = f"{8 * boxes / seconds / peak:.0%} of the peak" if boxes else ""
            row(job, "**kardia-cli**", duration(seconds), f"{own[0].megabytes:.0f} MB", "", remark)
            for name, runs in zip(self.rivals(job, path), others):
                if not runs:
                    continue
                theirs = statistics.median(run.seconds for run in runs)
                answers = [run.stated("answer") for run in (own[0], runs[0])]
                apart = f"answer {abs(answers[1] / answers[0] - 1):.0e} from ours" if answers[0] and answers[1] else ""
                row("", name, duration(theirs), f"{runs[0].megabytes:.0f} MB", f"{theirs / seconds:.0f}", apart)
        print(f"\nThe peak is {peak / 1e9:.0f} billion operations a second, measured on fused multiply-adds.")

    def accuracy(self) -> None:
        heading("series", "worst relative error of F, all kinds of boxes")
        for name, file in [
            ("a day of beats", self.day),
            ("Brownian noise, a million beats", self.simulate("brown.txt", "brown", 1_000_000)),
            ("a day with a drift of 20 SD", self.simulate("drift.txt", "pink", DAY_BEATS, drift_ms=1000)),
        ]:
            errors = [
                run_once([self.tools / "kardia-bench", "error", job, file]).stated("answer") or 0
                for job in ("dfa-short", "dfa-log")
            ]
            row(name, f"{max(errors):.0e}")

    def start(self) -> None:
        commands: list[Command] = [[self.tools / "empty-program"], [self.cli, "analyze", "-q", self.files / "0.txt"]]
        empty, ours = alternate([partial(wall_seconds, command) for command in commands], 500)
        heading("an empty C++ program", "`analyze` on five minutes", "ratio")
        row(duration(empty), duration(ours), f"{ours / empty:.1f}")

    def threads(self) -> None:
        holter = {"windows": {"length_s": 300}, "hrv": {"entropy": True}, "output": {"report": False}}
        studies = {
            "a study of 40 days, with windows and entropy": self.study("days", [self.day], 40, holter),
            "one day's bootstrap": self.study("boot", [self.day], 1, {"dfa": {"confidence": True}}),
        }
        heading("job", "one thread", "two", "speed-up", "that of two processes", "same bytes")
        for name, study in studies.items():
            jobs = [partial(self.time_run, study, threads) for threads in (1, 2)]
            one, two, pair = alternate([*jobs, partial(self.time_pair, study)], 9)
            files = [str(file.relative_to(study / "out1")) for file in (study / "out1").rglob("*") if file.is_file()]
            same = filecmp.cmpfiles(study / "out1", study / "out2", files, shallow=False)[0]
            ratios = f"{one / two:.2f}", f"{2 * one / pair:.2f}"
            row(name, duration(one), duration(two), *ratios, "yes" if len(same) == len(files) else "NO")

    def growth(self) -> None:
        files = sorted(self.files.iterdir())
        long = [self.simulate(f"{beats}.txt", "heart", beats, sampled_hz=1000) for beats in (100_000, 1_000_000)]
        pairs = {
            "100,000 → 1,000,000 beats": [self.study(file.stem, [file], 1) for file in long],
            "2,000 → 20,000 five-minute recordings": [self.study(f"n{n}", files, n) for n in (2000, 20000)],
        }
        heading("`run`, one thread", "time", "ten times as much", "ratio", "its peak memory", "that of `merge`")
        for name, studies in pairs.items():
            small, large = alternate([partial(self.time_run, study, 1) for study in studies], 3)
            run = run_once(self.run_command(studies[1], 1))
            merge = run_once([self.cli, "merge", "-q", "-j", "1", studies[1] / "out1"])
            row(
                name,
                duration(small),
                duration(large),
                f"{large / small:.1f}",
                f"{run.megabytes:.0f} MB",
                f"{merge.megabytes:.0f} MB",
            )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=SECTIONS, action="append", help="run this section; repeatable")
    parser.add_argument("--job", choices=JOBS, action="append", help="time only this one of the kernels; repeatable")
    parser.add_argument("--record", type=Path, help="a day of intervals in ms, one a line, in place of a simulated one")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help='another program. {job} and {file} are filled in. It may print "seconds X" to time itself, '
        "and ends with a status other than 0 for a job that it does not do",
    )
    options = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.build, Path(scratch), options.record, options.peer, options.job or JOBS)
        for section in options.only or SECTIONS:
            getattr(bench, section)()


if __name__ == "__main__":
    main()
