// The list of edits, its history, and what it does to a recording. The rules are those of artifacts/edits.cpp.
import { Status, firstFrom, recordings, subject } from "./recordings.js";

const editReach = 0.05;
const longestExtension = 5;
export const slack = 1e-9;

// An edit is {file, where, recordings, action, start, end, note}, and is never changed in place.
export const record = {
  edits: subject.edits.files.flatMap(({ rows }, file) => rows.map((row) => ({ ...row, file }))),
  past: [],
  future: [],
};

const editsOf = (recording, edits = record.edits) => edits.filter((edit) => edit.recordings.includes(recording.index));
export const withAction = (edits, ...actions) => edits.filter((edit) => actions.includes(edit.action));

export function newEdit(recording, action, start = null, end = null) {
  const levels = subject.factors.map((factor, i) => [factor, recording.levels[i]]);
  const where = Object.fromEntries([["subject", subject.id], ...levels]);
  const file = subject.edits.targets[recording.index];
  return { file, where, recordings: [recording.index], action, start, end, note: "" };
}

function nearestRemaining(times, time, deleted) {
  const distance = (i) => Math.abs(times[i] - time);
  let found = -1;
  for (let i = firstFrom(times, time - editReach - slack); distance(i) <= editReach + 2 * slack; i++)
    if (!deleted.has(i) && (found < 0 || distance(i) < distance(found))) found = i;
  return found;
}

// `deleted` maps a beat's index to its edit, and `added` a time to its edit.
function changedBeats({ times }, edits, faults) {
  const [deleted, added] = [new Map(), new Map()];
  for (const edit of withAction(edits, "delete_beat")) {
    const index = nearestRemaining(times, edit.start, deleted);
    if (index < 0) faults.set(edit, "there is no beat to delete within 50 ms");
    else if (times.length - deleted.size <= 2) faults.set(edit, "no interval would be left");
    else deleted.set(index, edit);
  }
  for (const edit of withAction(edits, "add_beat")) {
    const isNear = (time) => Math.abs(time - edit.start) <= editReach + slack;
    if (nearestRemaining(times, edit.start, deleted) >= 0 || [...added.keys()].some(isNear))
      faults.set(edit, "there is a beat within 50 ms already");
    else if (edit.start < times[0] - longestExtension || edit.start > times.at(-1) + longestExtension)
      faults.set(edit, "it lies over 5 s outside the beats");
    else added.set(edit.start, edit);
  }
  return { deleted, added };
}

function coversGap({ times, statuses }, start, end) {
  for (let i = Math.max(firstFrom(times, start), 1) - 1; i < statuses.length && times[i] <= end; i++) {
    const shared = Math.min(end, times[i + 1]) - Math.max(start, times[i]);
    if (statuses[i] === Status.gap && shared >= Math.min(editReach, (times[i + 1] - times[i]) / 2)) return true;
  }
  return false;
}

// `sources` has each beat's index in the recording, or -1 for an added one.
function mergedBeats(recording, { deleted, added }) {
  const count = recording.times.length - deleted.size + added.size;
  const [times, sources] = [new Float64Array(count), new Int32Array(count)];
  const statuses = new Uint8Array(Math.max(count - 1, 0));
  const additions = Float64Array.from(added.keys()).sort();
  for (let i = 0, old = 0, next = 0; i < count; i++) {
    while (deleted.has(old)) old++;
    const isAdded = next < additions.length && !(recording.times[old] < additions[next]);
    sources[i] = isAdded ? -1 : old;
    times[i] = isAdded ? additions[next++] : recording.times[old++];
    if (i === 0) continue;
    if (sources[i - 1] >= 0 && sources[i] === sources[i - 1] + 1) statuses[i - 1] = recording.statuses[sources[i - 1]];
    else statuses[i - 1] = coversGap(recording, times[i - 1], times[i]) ? Status.gap : Status.fresh;
  }
  return { times, sources, statuses };
}

// Returns which intervals an edit has decided.
function applyVerdicts({ times, sources, statuses }, edits, faults) {
  const isDecided = new Uint8Array(statuses.length);
  for (const edit of withAction(edits, "reject", "keep")) {
    const keeps = edit.action === "keep";
    let hasMatch = false;
    const first = Math.max(firstFrom(times, edit.start + slack), 1) - 1;
    for (let i = first; i < statuses.length && times[i] < edit.end - slack; i++) {
      const isInterval = statuses[i] !== Status.gap || (keeps && (sources[i] < 0 || sources[i + 1] < 0));
      if (keeps && !(isInterval && times[i] >= edit.start - slack && times[i + 1] <= edit.end + slack)) continue;
      hasMatch = true;
      isDecided[i] = 1;
      if (isInterval) statuses[i] = keeps ? Status.kept : Status.edited;
    }
    if (!hasMatch) faults.set(edit, `no interval ${keeps ? "lies wholly inside" : "overlaps"} the span`);
  }
  return isDecided;
}

// The beats at which to stop: the start of each gap, and each beat beside a rejected interval that is not normal.
// Between normal beats, two rejected intervals in a row make one stop.
function doubtsIn({ labels }, { times, sources, statuses }, isDecided) {
  const isAbnormal = (beat) => (labels[sources[beat]] ?? "N") !== "N";
  const doubts = [];
  const stopAt = (beat) => void (doubts.at(-1) !== times[beat] && doubts.push(times[beat]));
  for (let i = 0; i < statuses.length; i++) {
    if (statuses[i] === Status.kept || statuses[i] === Status.fresh || isDecided[i]) continue;
    if (statuses[i] === Status.gap || isAbnormal(i)) stopAt(i);
    if (statuses[i] !== Status.gap && (isAbnormal(i + 1) || doubts.at(-1) !== times[i])) stopAt(i + 1);
  }
  return doubts;
}

// The recording under these edits. `faults` says why `run` would refuse any of them.
export function outcomeOf(recording, allEdits = record.edits) {
  const edits = editsOf(recording, allEdits);
  const faults = new Map();
  const changes = changedBeats(recording, recording.error ? [] : edits, faults);
  const beats = mergedBeats(recording, changes);
  const isDecided = applyVerdicts(beats, recording.error ? [] : edits, faults);
  const dropped = new Set();
  for (const edit of withAction(recording.error ? [] : edits, "drop_trial")) {
    const events = recording.events.filter((event) => Math.abs(event.time - edit.start) <= editReach + slack);
    if (events.length === 0) faults.set(edit, "no event lies within 50 ms");
    for (const event of events) dropped.add(event);
  }
  return { ...beats, ...changes, edits, faults, dropped, doubts: doubtsIn(recording, beats, isDecided) };
}

// The first edit that is faulty in the new list and was not in the present one, with the reason.
export function newFault(edits) {
  for (const recording of recordings) {
    const [before, after] = [editsOf(recording), editsOf(recording, edits)];
    if (before.length === after.length && before.every((edit, i) => edit === after[i])) continue;
    const fault = [...outcomeOf(recording, edits).faults].find(([edit]) => !outcomeOf(recording).faults.has(edit));
    if (fault) return fault;
  }
  return null;
}

export function commit(edits) {
  record.past.push(record.edits);
  record.future = [];
  record.edits = edits;
}

// Returns an edit that the step brought or took, or null if there was no step to take.
export function travel(from, to) {
  if (from.length === 0) return null;
  const before = record.edits;
  to.push(before);
  record.edits = from.pop();
  return record.edits.find((edit) => !before.includes(edit)) ?? before.find((edit) => !record.edits.includes(edit));
}
