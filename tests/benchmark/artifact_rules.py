"""Injects faults into clean recordings, and prints how each artifact rule fares.

Usage: artifact_rules.py FILE...  Each file has one interval a line, in s. kardia-cli is on the PATH.
"""
import csv
import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

STRETCH_BEATS = 1000
BEATS_A_FAULT = 50

# Each interval with whether it is faulty.
Stretch = list[tuple[float, bool]]


def injected(lengths: list[float], fault: str, generator: random.Random) -> Stretch:
    stretch = [(length, False) for length in lengths]
    for start in reversed(range(0, len(lengths), BEATS_A_FAULT)):
        at = start + generator.randrange(BEATS_A_FAULT - 2)
        first, second = lengths[at : at + 2]
        cut, early = generator.uniform(0.3, 0.7) * first, generator.uniform(0.2, 0.4) * first
        parts = {"missed": [first + second], "extra": [cut, first - cut], "ectopic": [first - early, second + early]}
        stretch[at : at + (1 if fault == "extra" else 2)] = [(length, True) for length in parts[fault]]
    return stretch


def analysed(stretches: list[Stretch], artifacts: object) -> tuple[list[str], dict[str, list[float]]]:
    """Each stretch's verdicts, a digit an interval with 0 for kept; and each measure's values."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for i, stretch in enumerate(stretches):
            (folder / f"{i}.txt").write_text("".join(f"{length:.6f}\n" for length, _ in stretch))
        protocol = {"subjects": {"beats": "{subject}.txt"}, "artifacts": artifacts, "output": {"report": False}}
        (folder / "protocol.json").write_text(json.dumps(protocol))
        subprocess.run(["kardia-cli", "run", "protocol.json", "-o", "out", "-q"], cwd=folder, check=True)
        results = [json.loads((folder / f"out/subjects/{i}/result.json").read_text()) for i in range(len(stretches))]
        rows = list(csv.DictReader((folder / "out/measures.csv").read_text().splitlines()))
    measures = {name: [float(row["value"]) for row in rows if row["measure"] == name] for name in ("rmssd", "alpha1")}
    return [result["views"][0]["tachogram"]["status"] for result in results], measures


def main(files: list[str]) -> None:
    records = [[float(word) for word in Path(file).read_text().split()] for file in files]
    clean = [r[i : i + STRETCH_BEATS] for r in records for i in range(0, len(r) - STRETCH_BEATS + 1, STRETCH_BEATS)]
    _, truth = analysed([[(length, False) for length in lengths] for lengths in clean], False)
    print(f"{len(clean)} stretches. Errors are the median sizes, under remove / interpolate.\n")
    print("| fault | rule | faulty intervals rejected | others rejected | error in RMSSD | error in α1 |")
    print("|---" * 6 + "|")
    generator = random.Random(0)
    for fault in ("missed", "extra", "ectopic"):
        stretches = [injected(lengths, fault, generator) for lengths in clean]
        for rule in ("none", "running_mean", "adaptive"):
            rmssd, alpha = [], []
            for action in ("remove", "interpolate"):
                verdicts, found = analysed(stretches, {"rule": rule, "action": action, "min_qualified": 0})
                rmssd.append(statistics.median(abs(a / b - 1) for a, b in zip(found["rmssd"], truth["rmssd"])))
                alpha.append(statistics.median(abs(a - b) for a, b in zip(found["alpha1"], truth["alpha1"])))
            pairs = [(bad, digit != "0") for s, v in zip(stretches, verdicts) for (_, bad), digit in zip(s, v)]
            hit, false = (statistics.mean(out for bad, out in pairs if bad == kind) for kind in (True, False))
            errors = f"{rmssd[0]:.1%} / {rmssd[1]:.1%} | {alpha[0]:.3f} / {alpha[1]:.3f}"
            print(f"| {fault} | `{rule}` | {hit:.1%} | {false:.2%} | {errors} |")


if __name__ == "__main__":
    main(sys.argv[1:])
