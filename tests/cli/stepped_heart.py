"""A simulated heart whose rate steps up at a known event, and the files in which recorders would save it."""
import dataclasses
import datetime
import gzip
import json
import zoneinfo

import numpy as np

from binary_formats import mat5
from signal_formats import acq, brainvision, digital, edf, ishne, wfdb_record, xdf
from support import lines

RATE = 250
SLOW_S, FAST_S = 0.85, 0.65
ZONE = "Europe/Madrid"
CODE = "7"


def ecg_with_beats_at(beats_s, times_s):
    """In mV: an R wave and a T wave for each beat."""
    ecg = np.zeros(len(times_s))
    for beat_s in beats_s:
        near = slice(*np.searchsorted(times_s, [beat_s - 0.1, beat_s + 0.45]))
        since_s = times_s[near] - beat_s
        ecg[near] += np.exp(-((since_s / 0.014) ** 2)) + 0.2 * np.exp(-(((since_s - 0.25) / 0.06) ** 2))
    return ecg


class Session:
    """What really happened. Its times are the seconds that have passed since the recorder started."""

    def __init__(self, start, event_s, pause_at_s=0, pause_s=0):
        self.start, self.event_s, self.pause_at_s, self.pause_s = start, event_s, pause_at_s, pause_s
        self.unix_s = start.replace(tzinfo=zoneinfo.ZoneInfo(ZONE)).timestamp()
        end_s = round(event_s) + 30
        before = np.arange(event_s, 0.5, -SLOW_S)[::-1]
        self.beats_s = np.concatenate([before, np.arange(event_s + FAST_S, end_s - 0.5, FAST_S)])
        times_s = np.arange(end_s * RATE) / RATE
        self.times_s = times_s[self.is_saved(times_s)]
        self.ecg = ecg_with_beats_at(self.beats_s, self.times_s)
        self.stored_s = event_s - pause_s
        self.sample = round(self.stored_s * RATE)
        self.trigger = np.zeros(len(self.ecg), dtype=int)
        self.trigger[self.sample : self.sample + 10] = int(CODE)

    def is_saved(self, times_s):
        return (times_s < self.pause_at_s) | (times_s >= self.pause_at_s + self.pause_s)

    def clock(self, second):
        return self.start + datetime.timedelta(seconds=float(second))

    def intervals(self):
        """The end and the length in ms of each that was saved."""
        ends_s, lengths_ms = self.beats_s[1:], np.round(1000 * np.diff(self.beats_s)).astype(int)
        kept = self.is_saved(self.beats_s[:-1]) & self.is_saved(ends_s)
        return ends_s[kept], lengths_ms[kept]


def random_session(chance, may_pause):
    start = datetime.datetime(2024, chance.randint(4, 9), chance.randint(13, 28), chance.choice([9, 14, 23]), 59)
    start += datetime.timedelta(seconds=chance.randrange(60))
    pause_at_s, pause_s = chance.randint(15, 25), chance.randint(4, 50) if may_pause else 0
    event_s = pause_at_s + pause_s + chance.randint(15 * RATE, 30 * RATE) / RATE
    return Session(start, event_s, pause_at_s, pause_s)


@dataclasses.dataclass
class Saved:
    files: dict  # by name; the first is the one to open
    logged_s: float  # the event on the time axis of the recording, as docs/events.md defines it
    has_event: bool = False  # as a marker or a trigger, if that was asked for
    has_samples: bool = True
    tolerance_s: float = 0.03


def as_edf(session, chance, marked):
    onsets = [round(time) for time in session.times_s[::RATE]] if session.pause_s else None
    annotations = [(round(session.event_s, 3), CODE)] if marked else []
    data = edf({"ECG": digital(session.ecg)}, RATE, annotations, onsets, start=session.start)
    return Saved({"a.edf": data}, session.event_s, marked)


def as_biosemi(session, chance, marked):
    status = session.trigger * marked
    for second in {0, session.pause_at_s if session.pause_s else 0}:
        status[second * RATE : (second + 1) * RATE] |= 1 << 16
    channels = {"ECG": digital(session.ecg), "Status": status.tolist()}
    return Saved({"a.bdf": edf(channels, RATE, bdf=True, start=session.start)}, session.stored_s, marked)


def as_brainvision(session, chance, marked):
    starts = {0: 0, **({session.pause_at_s: session.pause_at_s + session.pause_s} if session.pause_s else {})}
    markers = [f"New Segment,,{at * RATE + 1},1,0,{session.clock(then):%Y%m%d%H%M%S%f}" for at, then in starts.items()]
    markers += [f"Stimulus,{CODE},{session.sample + 1},1,0"] * marked
    return Saved(brainvision("a", {"ECG": digital(session.ecg)}, RATE, markers), session.event_s, marked)


def as_acqknowledge(session, chance, marked):
    markers, dates = [(0, "Segment 1", True)], {"Segment 1": session.unix_s}
    if session.pause_s:
        markers.append((session.pause_at_s * RATE, "Segment 2", True))
        if chance.random() < 0.7:
            dates["Segment 2"] = session.unix_s + session.pause_at_s + session.pause_s
    markers += [(session.sample, CODE, False)] * marked
    return Saved({"a.acq": acq({"ECG": digital(session.ecg)}, RATE, markers, dates=dates)}, session.stored_s, marked)


def as_wfdb(session, chance, marked):
    channels = {"ECG": digital(session.ecg), "Trigger": digital(session.trigger * marked)}
    return Saved(wfdb_record("a", channels, RATE, start=session.start), session.event_s, marked)


def as_ishne(session, chance, marked):
    return Saved({"a.ecg": ishne([digital(session.ecg)], RATE, session.start)}, session.event_s)


def arrivals_s(session, chance):
    """When each sample arrived, in a packet of ten that is a little late. One stall is caught up with."""
    sent_s = session.times_s[9::10]
    arrived_s = sent_s + np.array([chance.uniform(0, 0.02) for _ in sent_s])
    stall_at_s, stall_s = session.event_s - chance.uniform(0, 6), chance.choice([0, 1.5, 4])
    is_held = (sent_s >= stall_at_s) & (sent_s < stall_at_s + 2 * stall_s)
    arrived_s[is_held] += stall_s - (sent_s[is_held] - stall_at_s) / 2
    return np.repeat(np.maximum.accumulate(arrived_s), 10)


def as_xdf(session, chance, marked):
    zero_s = chance.uniform(5e3, 1e5)
    stamps = zero_s + chance.choice([session.times_s, arrivals_s(session, chance)])
    code, rate = chance.choice([(CODE, 0), (int(CODE), 0), (int(CODE), 100)])
    data = xdf(session.ecg, stamps, RATE, [(zero_s + session.event_s, code)] * marked, rate)
    return Saved({"a.xdf": data}, session.event_s, marked, tolerance_s=0.15)


def as_table(session, chance, marked):
    zero_s = chance.choice([0, chance.randint(10, 900), session.unix_s])
    times_s = zero_s + (arrivals_s(session, chance) if zero_s == session.unix_s else session.times_s)
    cells = zip(times_s, session.ecg, session.trigger * marked)
    text = "time,ecg,trigger\n" + lines(f"{time:.3f},{ecg:.3f},{code}" for time, ecg, code in cells)
    logged_s = session.event_s + (0 if zero_s == session.unix_s else zero_s)
    return Saved({"a.csv": text}, logged_s, marked, tolerance_s=0.15)


def as_mat(session, chance, marked):
    zero_s = chance.choice([0, chance.randint(10, 900)])
    data = mat5(ecg=session.ecg, time=zero_s + session.times_s, trigger=1.0 * session.trigger * marked)
    return Saved({"a.mat": data}, zero_s + session.event_s, marked)


def as_bids(session, chance, marked):
    name, zero_s = "sub-1/beh/sub-1_task-a_physio", chance.uniform(-12, 0)
    files = {
        f"{name}.tsv.gz": gzip.compress(lines(f"{value:.3f}" for value in session.ecg).encode(), 1),
        f"{name}.json": json.dumps({"SamplingFrequency": RATE, "StartTime": zero_s, "Columns": ["cardiac"]}),
    }
    if marked and chance.random() < 0.5:
        files["sub-1/beh/sub-1_task-a_events.tsv"] = f"onset\ttrial_type\n{zero_s + session.event_s:.3f}\t{CODE}\n"
    elif marked:
        files[f"{name}events.tsv.gz"] = gzip.compress(f"{session.sample}\t{CODE}\n".encode())
        files[f"{name}events.json"] = json.dumps({"Columns": ["onset", "message"], "OnsetSource": "n/a"})
    return Saved(files, zero_s + session.event_s, marked)


def as_stamped_intervals(session, chance, marked):
    """Second 0 is then the first beat."""
    ends_s, lengths_ms = session.intervals()
    jitter_s = chance.choice([0, 0.15])
    ends_s = ends_s + np.array([chance.uniform(0, jitter_s) for _ in ends_s])
    unix = [f"{session.unix_s + end_s:.3f}" for end_s in ends_s]
    local = [f"{session.clock(end_s):%Y-%m-%d %H:%M:%S.%f}" for end_s in ends_s]
    text = "time,rr\n" + lines(f"{stamp},{ms}" for stamp, ms in zip(chance.choice([unix, local]), lengths_ms))
    return Saved({"a.csv": text}, session.event_s - session.beats_s[0], has_samples=False, tolerance_s=0.15)


def as_empatica(session, chance, marked):
    text = f"{session.unix_s:.6f}, IBI\n" + lines(f"{end:.6f},{ms / 1000}" for end, ms in zip(*session.intervals()))
    return Saved({"IBI.csv": text}, session.event_s, has_samples=False)


def as_polar(session, chance, marked):
    start = session.clock(session.beats_s[0] + 0.05)  # which the next line cuts off at tenths
    head = f"[Params]\nDate={start:%Y%m%d}\nStartTime={f'{start:%H:%M:%S.%f}'[:10]}\nInterval=238\n[HRData]\n"
    files = {"a.hrm": head + lines(session.intervals()[1])}
    return Saved(files, session.event_s - session.beats_s[0], has_samples=False, tolerance_s=0.1)


PAUSING = [as_edf, as_biosemi, as_brainvision, as_acqknowledge, as_xdf, as_table, as_mat]
PAUSING += [as_stamped_intervals, as_empatica]
RECORDERS = [*PAUSING, as_wfdb, as_ishne, as_bids, as_polar]
