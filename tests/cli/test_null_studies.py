"""Studies without an effect go through the whole pipeline. Each test rejects in about 5% of them, or warns."""
import collections
import os
from pathlib import Path

import numpy as np
import scipy.signal
import scipy.stats

from support import Case, lines

STUDIES = int(os.environ.get("KARDIA_NULL_STUDIES", 100))
SUBJECTS = 16
GROUPS = {"by": "group", "levels": ["x", "y"]}
CONDITIONS = {"by": "condition", "levels": ["a", "b"]}
# Each with the rows that leave one value for each subject and condition.
TABLES = {
    "measures": {"measure": "rmssd", "where": {}},
    "windows": {"measure": "rmssd", "where": {"start_s": ["10", "130"]}},
    "pcr": {"measure": "change", "where": {"time_s": "2"}},
    "pcr_scores": {"measure": "m", "where": {}},
    "pcr_trials": {"measure": "change", "where": {"time_s": "2", "trial": "1"}},
}


def tests_of(table, rows):
    one = {**rows, "where": {**rows["where"], "condition": "a"}}
    tests = {
        "welch_t": {**one, **GROUPS},
        "rank_sum": {**one, **GROUPS},
        "roc": {**one, **GROUPS},
        "correlation": {**one, "with": "age"},
        "spearman": {**one, "test": "correlation", "with": "age", "method": "spearman"},
        "paired_t": {**rows, **CONDITIONS},
        "signed_rank": {**rows, **CONDITIONS},
        "anova": {**rows, "by": ["group", "condition"], "covariates": ["age"]},
    }
    if table.startswith("pcr"):
        tests["one_sample_t"] = one
    return [{"name": f"{table} {name}", "test": name, "table": table, **test} for name, test in tests.items()]


CURVES = {"table": "pcr", "measure": "change"}
WITHIN = {"test": "correlation", "method": "within", "measure": "rmssd", "with": "mean_ibi"}
PROTOCOL = {
    "subjects": {
        "beats": "{subject}.txt",
        "events": "events.csv",
        "table": "t.csv",
        "factors": "group",
        "covariates": "age",
    },
    "epochs": [{"name": "a", "start": 10, "end": 130}, {"name": "b", "start": 130, "end": 250}],
    "windows": {"length_s": 40, "step_s": 20},
    "pcr": [
        {
            "name": "p",
            "conditions": ["a", "b"],
            "start": -2,
            "end": 6,
            "step": 1,
            "baseline": "steps",
            "unit": "ms",
            "scores": {"m": {"of": "mean", "from": 0, "to": 6}},
        }
    ],
    "dfa": False,
    "hrv": {"spectrum": False},
    "output": {"report": False, "per_subject": []},
    "statistics": [test for table, rows in TABLES.items() for test in tests_of(table, rows)]
    + [
        {"name": "cluster within", "test": "cluster", **CURVES, **CONDITIONS, "permutations": 500},
        {
            "name": "cluster between",
            "test": "cluster",
            **CURVES,
            **GROUPS,
            "where": {"condition": "a"},
            "permutations": 500,
        },
        {"name": "curves", "test": "rm_anova", **CURVES, "by": ["condition", "time_s"]},
        {"name": "epochs within", **WITHIN},
        {"name": "windows within", **WITHIN, "table": "windows"},
        {"name": "agreement", "test": "agreement", "table": "pcr_scores", "measure": "m", **CONDITIONS},
    ],
}


def rejections(table):
    """By the most corrected p, or else by the interval."""
    terms = collections.defaultdict(dict)
    for row in table:
        if row["value"] and not row["term"].startswith("cluster"):
            terms[row["name"], row["term"]][row["statistic"]] = float(row["value"])
    for key, found in terms.items():
        is_rejected = (
            not found["ci_low"] <= 0.5 <= found["ci_high"] if "auc" in found else found.get("p_gg", found["p"]) < 0.05
        )
        yield key, is_rejected


class NullStudies(Case):
    def simulate(self, seed):
        chance = np.random.default_rng(seed)
        for n in range(SUBJECTS):
            wander = scipy.signal.lfilter([1], [1, -0.7], chance.normal(0, chance.uniform(12, 24), 400))
            self.write(f"s{n}.txt", lines(np.round(chance.uniform(750, 950) + wander, 3)))
        self.write(
            "t.csv",
            "subject,group,age\n" + lines(f"s{n},{'xy'[n % 2]},{chance.normal(40, 9)}" for n in range(SUBJECTS)),
        )

    def test_each_rejects_as_often_as_it_should(self):
        self.write("protocol.json", PROTOCOL)
        self.write("events.csv", "onset,code\n" + lines(f"{15 + 12 * n},{'ab'[n % 2]}" for n in range(20)))
        counts, warned = collections.Counter(), collections.Counter()
        for seed in range(STUDIES):
            self.simulate(seed)
            said = self.run_study().stderr
            for (name, term), is_rejected in rejections(self.table(Path("out/statistics.csv"))):
                counts[name, term] += is_rejected
                warned[name, term] += f'statistics "{name}"' in said
        # Wide enough for this many tests to pass by chance: about 3 to 7% of 1,000.
        least, most = scipy.stats.binom.interval(1 - 0.1 / len(counts), STUDIES, 0.05)
        self.assertGreater(len(counts), 60)
        for key, count in counts.items():
            print(f"{' '.join(key):45} {100 * count / STUDIES:4.1f}%", "warns" if warned[key] == STUDIES else "")
            with self.subTest(key):
                self.assertTrue(least <= count <= most or warned[key] == STUDIES, count)
