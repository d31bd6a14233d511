"""A known heart in a random ordinary layout comes out right, or is refused. So does what a refusal offers."""
import os
import random
import re

import numpy as np

from random_layouts import ecg_layout, interval_layout
from support import Case, rows, values

LAYOUTS = 70 * int(os.environ.get("KARDIA_TEST_SEEDS", 3))


class RandomLayouts(Case):
    def is_read(self, layout, settings):
        """Fails on a wrong value, be it now or after any setting that is offered."""
        words = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        done = self.cli("analyze", layout.name, "--set", "artifacts=false", *words, status=None)
        if done.returncode == 0:
            found = values(rows(done.stdout))
            said = f"{settings}\n{layout.content[:200]}\n{done.stderr}"
            self.assertEqual(found["n_intervals"], len(layout.lengths_ms), said)
            self.assertAlmostEqual(found["mean_ibi"], layout.lengths_ms.mean(), delta=layout.tolerance_ms, msg=said)
            rmssd = np.sqrt(np.mean(np.diff(layout.lengths_ms) ** 2))
            self.assertAlmostEqual(found["rmssd"], rmssd, delta=layout.tolerance_ms, msg=said)
            return True
        self.assertEqual(done.returncode, 1, done.stderr)
        self.refusal = done.stderr.strip()
        for key in set(re.findall(r"(?:beats|signal)\.\w+", done.stderr)) & layout.answers.keys() - settings.keys():
            self.is_read(layout, {**settings, key: layout.answers[key]})
        return False

    def check(self, make_layout):
        refusals = []
        for seed in range(LAYOUTS):
            layout = make_layout(random.Random(seed))
            self.write(layout.name, layout.content)
            with self.subTest(seed=seed):
                if layout.given:
                    self.is_read(layout, {})
                if not self.is_read(layout, layout.given):
                    refusals.append(f"{seed} {self.refusal}")
        print(f"{LAYOUTS - len(refusals)} of {LAYOUTS} were read", *refusals, sep="\n")
        self.assertLessEqual(len(refusals), LAYOUTS // 20)

    def test_intervals(self):
        self.check(interval_layout)

    def test_ecgs(self):
        self.check(ecg_layout)
