// The subject's recordings as they are before any edit, and searches in them.
export const subject = JSON.parse(document.getElementById("data").textContent);

// The values of `Status` in model/recording.hpp, and then one for an interval that `run` has yet to judge.
export const Status = { kept: 0, labelled: 1, outside: 2, irregular: 3, gap: 4, edited: 5, fresh: 6 };
export const statusNames = [
  "kept",
  "rejected by a beat's label",
  "outside the limits",
  "rejected by the rule",
  "a gap",
  "rejected by an edit",
  "new, for run to judge",
];

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const median = (values) => Float64Array.from(values).sort()[values.length >> 1];

// The first index of a sorted list whose value is at least `value`.
export function firstFrom(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// -1 if none lies within `reach`.
export function nearest(sorted, value, reach = Infinity) {
  const after = firstFrom(sorted, value);
  const index = after === sorted.length || value - sorted[after - 1] < sorted[after] - value ? after - 1 : after;
  return Math.abs(sorted[index] - value) <= reach ? index : -1;
}

export const recordings = subject.recordings.map((stored, index) => {
  const times = Float64Array.from(stored.beat_s ?? []);
  const events = stored.events ?? [];
  const usualInterval = median(times.subarray(1).map((time, i) => time - times[i])) || 1;
  return {
    index,
    file: stored.file,
    levels: stored.levels,
    error: stored.error,
    origin: stored.origin,
    signalNote: stored.signal_note,
    packedSignal: stored.signal,
    times,
    labels: stored.labels ?? "",
    statuses: Uint8Array.from(stored.statuses ?? "", Number),
    events,
    eventTimes: events.map((event) => event.time),
    epochs: stored.epochs ?? [],
    usualInterval,
    start: Math.min(0, times[0] ?? 0) - usualInterval,
    end: (times.at(-1) ?? 0) + 3 * usualInterval,
  };
});
