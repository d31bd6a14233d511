"""What the tests of raw recordings share: a simulated ECG, and its true beats."""
import itertools

from support import Case, rows

RATE = 250


class SignalCase(Case):
    def simulate(self, *options, beats=150):
        """Returns the CSV, and keeps its columns and the true times of its beats."""
        common = ("--beats", beats, "--seed", 3)
        intervals = [float(line) / 1000 for line in self.cli("simulate", "heart", *common).stdout.split()]
        self.truth = list(itertools.accumulate(intervals, initial=1))
        text = self.cli("simulate", "ecg", *common, *options).stdout
        table = rows(text)
        table += table[-1:] * (-len(table) % RATE)  # to whole seconds, for formats with records
        self.columns = {name: [float(row[name]) for row in table] for name in table[0]}
        self.ecg = self.columns["ecg"]
        return text

    def write_all(self, files):
        for name, content in files.items():
            self.write(name, content)

    def columns_file(self, name, **columns):
        body = "".join(",".join(map(str, row)) + "\n" for row in zip(*columns.values()))
        return self.write(name, f"# Fs: {RATE}\n" + ",".join(columns) + "\n" + body)

    def beats(self, *arguments):
        return [float(row["time_s"]) for row in rows(self.cli("detect", *arguments).stdout) if row["label"] != "~"]

    def assert_true_beats(self, found, truth=None):
        truth = truth or self.truth
        self.assertEqual(len(found), len(truth))
        self.assertLess(max(abs(a - b) for a, b in zip(found, truth)), 0.003)
