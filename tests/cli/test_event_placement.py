"""Whatever the format, and however its events are given, an event lands where it happened or is refused."""
import collections
import itertools
import os
import random
import tempfile

from signal_formats import edf
from signal_support import SignalCase
from stepped_heart import CODE, FAST_S, PAUSING, RATE, RECORDERS, SLOW_S, ZONE, random_session
from support import values

SEEDS = int(os.environ.get("KARDIA_TEST_SEEDS", 3))


# Each way gives the file of events and its settings, or None if it does not suit the recording.
def own_markers(session, saved, chance):
    return (None, {}) if saved.has_event else None


def seconds(session, saved, chance):
    return f"onset,code\n{saved.logged_s:.3f},{CODE}\n", {}


def seconds_that_repeat_the_markers(session, saved, chance):
    """They may count the time or only what was stored."""
    if not saved.has_event or not any(name.endswith((".edf", ".vhdr")) for name in saved.files):
        return None
    return f"onset,code\n{chance.choice([session.event_s, session.stored_s]):.3f},{CODE}\n", {}


def samples(session, saved, chance):
    settings = {"unit": "samples", **chance.choice([{}, {"rate_hz": RATE}])}
    return (f"onset,code\n{session.sample},{CODE}\n", settings) if saved.has_samples else None


def clock_times(session, saved, chance):
    form = chance.choice(["%H:%M:%S.%f", "%Y-%m-%d %H:%M:%S.%f", "%d/%m/%Y %H:%M:%S.%f"])
    return f"time,code\n{session.clock(session.event_s):{form}},{CODE}\n", {}


def unix_times(session, saved, chance):
    return f"time,code\n{(session.unix_s + session.event_s) * chance.choice([1, 1000]):.3f},{CODE}\n", {}


def scoring_with_its_own_start(session, saved, chance):
    later_s = chance.randint(-20, round(session.event_s) - 5)
    onset_s = round(session.event_s - later_s, 3)
    marker = {"Marker": [0] * (round(onset_s) + 5)}
    return edf(marker, 1, [(onset_s, CODE)], start=session.clock(later_s)), {}


def log_of_jspsych(session, saved, chance):
    """Its times are the ends of the trials, on a clock of its own."""
    first_end_ms = chance.randint(2000, 9000)
    text = f"trial_index,time_elapsed,condition\n0,{first_end_ms},intro\n1,{first_end_ms + 8000},{CODE}\n"
    return text, {"offset_s": saved.logged_s - first_end_ms / 1000}


WAYS = [own_markers, seconds, seconds_that_repeat_the_markers, samples, clock_times, unix_times]
WAYS += [scoring_with_its_own_start, log_of_jspsych]


class Placement(SignalCase):
    def outcome(self, recorder, way, through_detect, chance):
        session = random_session(chance, may_pause=recorder in PAUSING and chance.random() < 0.7)
        saved = recorder(session, chance, marked=way in (own_markers, seconds_that_repeat_the_markers))
        given = way(session, saved, chance)
        if given is None or through_detect and (saved.has_event or not saved.has_samples):
            return "does not apply"
        self.write_all(saved.files)
        files = {"beats": next(iter(saved.files))}
        if through_detect:
            files["beats"] = str(self.write("beats.csv", self.cli("detect", files["beats"]).stdout))
        if given[0] is not None:
            files["events"] = str(self.write("events", given[0]))
        # The event is at a beat, so these hold five slow and five fast intervals only if it is well placed.
        slack_s = saved.tolerance_s
        epochs = [
            {"name": "before", "event": f"*{CODE}", "start": -5 * SLOW_S - slack_s, "end": slack_s},
            {"name": "after", "event": f"*{CODE}", "start": -slack_s, "end": 5 * FAST_S + slack_s},
        ]
        protocol = {"subjects": files, "events": given[1], "epochs": epochs, "time_zone": ZONE, "dfa": False}
        # Without it, a scoring is taken to start with a recording that states no start, and a warning says so.
        if saved.has_samples and (way is scoring_with_its_own_start or chance.random() < 0.7):
            protocol["beats"] = {"start_time": f"{session.start:%Y-%m-%d %H:%M:%S}"}
        self.write("protocol.json", {**protocol, "artifacts": {"rule": "none"}, "output": {"report": False}})
        done = self.run_study(status=None)
        if done.returncode != 0:
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertRegex(done.stderr, "set (events|beats)\\.|its own markers|the raw recording")
            return "refused"
        table = self.table("out/measures.csv")
        for name, length_s in [("before", SLOW_S), ("after", FAST_S)]:
            found = values(table, condition=name)
            self.assertEqual(found["n_intervals"], 5, done.stderr)
            self.assertAlmostEqual(found["mean_ibi"], 1000 * length_s, delta=3, msg=done.stderr)
        return "found"

    def test_an_event_is_found_at_the_step_or_refused(self):
        outcomes = collections.defaultdict(set)
        for recorder, way, through_detect, seed in itertools.product(RECORDERS, WAYS, [False, True], range(SEEDS)):
            name = f"{recorder.__name__} {way.__name__} {through_detect=} {seed=}"
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                os.chdir(folder)
                outcome = self.outcome(recorder, way, through_detect, random.Random(name))
                outcomes[outcome].add(name)
        print({outcome: len(names) for outcome, names in outcomes.items()})
        # Refusing everything must not pass.
        self.assertGreater(len(outcomes["found"]), 3 * len(outcomes["refused"]))
        for kind in RECORDERS + WAYS:
            self.assertTrue(any(kind.__name__ in name.split() for name in outcomes["found"]), kind.__name__)
