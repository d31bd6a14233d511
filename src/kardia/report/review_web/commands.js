// What the keys and the buttons do.
import { commit, newEdit, newFault, record, slack, travel, withAction } from "./edits.js";
import { focusNote, refresh, showRecording, showSaveState } from "./main.js";
import { clamp, firstFrom, nearest, recordings, subject } from "./recordings.js";
import { download, editFiles, unsavedFiles } from "./saving.js";
import { snapped } from "./signal.js";
import {
  centre, moveCursor, placeCursor, plotWidth, redraw, say, seconds, selection, showStretch, tachogram, trace, view,
  zoom,
} from "./view.js";

export const describe = (edit) => edit.action + (edit.start === null ? "" : ` at ${seconds(edit.start)}`);

// Takes the new list of edits, unless `run` would refuse it.
function change(edits, done) {
  const [faulty, reason] = newFault(edits) ?? [];
  if (faulty && record.edits.includes(faulty)) return say(`Not done: first remove the ${describe(faulty)}.`);
  if (faulty) return say(`Not done: ${reason}.`);
  commit(edits);
  view.anchor = null;
  refresh();
  say(done);
}

function make(action, start, end) {
  const edit = newEdit(view.recording, action, start, end);
  if (view.recording.error && action !== "exclude") return say("Not done: the recording could not be read.");
  change([...record.edits, edit], `Done: ${describe(edit)}. W adds a note.`);
}

export const removeEdit = (edit) =>
  change(
    record.edits.filter((other) => other !== edit),
    `Removed: ${describe(edit)}.`,
  );

// To whole microseconds, and past the noise of binary fractions.
const roundedUp = (time) => Math.ceil(time * 1e6 - 1e-4) / 1e6;
const roundedDown = (time) => Math.floor(time * 1e6 + 1e-4) / 1e6;

// The interval at the cursor, or both if the cursor is on a beat.
function spanAtCursor() {
  const { times } = view.outcome;
  const after = firstFrom(times, view.cursor);
  const span = [times[after - 1] ?? view.cursor, times[after + (times[after] === view.cursor)] ?? view.cursor];
  return span[0] === view.cursor && times[after] !== view.cursor ? null : span;
}

// An edge on a beat is rounded so that the interval beyond it stays as it is.
function judge(action) {
  const [start, end] = selection() ?? spanAtCursor() ?? [0, 0];
  const span = action === "keep" ? [roundedDown(start), roundedUp(end)] : [roundedUp(start), roundedDown(end)];
  if (span[0] < span[1]) make(action, ...span);
  else say("Not done: select a span first.");
}

// In heavy noise the snap can choose the wrong wave, so it can be overruled.
function addBeat(isExact) {
  const { recording, outcome } = view;
  const time = roundedDown(isExact ? view.cursor : snapped(recording, view.cursor));
  // A normal beat that was deleted comes back at its very time.
  for (const [index, edit] of outcome.deleted) {
    if (Math.abs(recording.times[index] - time) > 0.01 * recording.usualInterval) continue;
    if ((recording.labels[index] ?? "N") === "N") return removeEdit(edit);
  }
  placeCursor(time);
  make("add_beat", time);
}

// The mouse need not hit a mark exactly.
const pointingReach = () => Math.max(0.25 * view.recording.usualInterval, (6 * trace.span) / plotWidth(trace));

function deleteBeat() {
  const { times, added, deleted } = view.outcome;
  const isGone = [...deleted.keys()].some((index) => view.recording.times[index] === view.cursor);
  const time = times[nearest(times, view.cursor, isGone ? 0 : pointingReach())];
  if (time === undefined) return say("Not done: there is no beat at the cursor.");
  placeCursor(time);
  if (added.has(time)) removeEdit(added.get(time));
  else make("delete_beat", roundedDown(time));
}

function dropTrial() {
  const trials = view.recording.events.filter((event) => event.is_trial);
  const onsets = trials.map((trial) => trial.time);
  const trial = trials[nearest(onsets, view.cursor, trace.span / 2)];
  if (!trial) return say("Not done: no trial starts near the cursor. E goes to the next event.");
  if (view.outcome.dropped.has(trial)) return say("That trial is dropped already.");
  moveCursor(trial.time);
  make("drop_trial", roundedDown(trial.time));
}

function toggleExclusion() {
  const [exclusion] = withAction(view.outcome.edits, "exclude");
  if (exclusion) removeEdit(exclusion);
  else make("exclude");
}

export function setNote(edit, note) {
  if (note === edit.note) return edit;
  const noted = { ...edit, note };
  commit(record.edits.map((other) => (other === edit ? noted : other)));
  return noted;
}

function step(from, to, done) {
  const edit = travel(from, to);
  if (!edit) return say("There is no such step.");
  if (!edit.recordings.includes(view.recording.index)) showRecording(edit.recordings[0]);
  refresh();
  if (edit.start !== null) moveCursor(edit.start);
  say(`${done}: ${describe(edit)}.`);
}

const undo = () => step(record.past, record.future, "Undone");
const redo = () => step(record.future, record.past, "Redone");

function save() {
  const files = unsavedFiles().length > 0 ? unsavedFiles() : [subject.edits.targets[view.recording.index]];
  files.forEach(download);
  showSaveState();
  say(`Saved among your downloads. Move it to ${files.map((file) => editFiles[file].name).join(" and ")}.`);
}

// The index of the first time after `from`, or of the last before it.
const neighbour = (times, direction, from = view.cursor) =>
  direction > 0 ? firstFrom(times, from + slack) : firstFrom(times, from - slack) - 1;

function jump(times, direction, what, from) {
  const index = neighbour(times, direction, from);
  if (!(index in times)) return say(`There is no ${direction > 0 ? "later" : "earlier"} ${what}.`);
  moveCursor(times[index]);
  centre(trace, view.cursor);
  say(`At ${what} ${index + 1} of ${times.length}.`);
}

const toDoubt = (direction, isFar) =>
  jump(view.outcome.doubts, direction, "doubtful beat", isFar ? trace.start + (direction > 0) * trace.span : undefined);

const toEvent = (goesBack) => jump(view.recording.eventTimes, goesBack ? -1 : 1, "event");

function toBeat(direction, selects) {
  const { times } = view.outcome;
  moveCursor(times[neighbour(times, direction)] ?? view.cursor, selects);
}

function toMiddle() {
  const { times } = view.outcome;
  const i = clamp(firstFrom(times, view.cursor), 1, times.length - 1);
  if (times.length > 1) moveCursor((times[i - 1] + times[i]) / 2);
}

function turnPage(direction, selects) {
  showStretch(trace, trace.start + 0.9 * direction * trace.span);
  moveCursor(trace.start + trace.span / 2, selects);
}

function zoomAtCursor(panel, factor) {
  zoom(panel, factor, view.cursor);
  centre(panel, view.cursor);
}

function amplify(factor) {
  view.gain = clamp(view.gain * factor, 1, 1000);
  redraw();
}

// `run` is told whether Shift is down. A command with a `bar` has a button there, which shows its first key.
export const commands = [
  { keys: ["p"], bar: "moving", name: "Previous doubtful", run: (isFar) => toDoubt(-1, isFar) },
  { keys: ["n"], bar: "moving", name: "Next doubtful", run: (isFar) => toDoubt(1, isFar) },
  { keys: ["e"], bar: "moving", name: "Next event", run: toEvent },
  { keys: ["+", "="], bar: "moving", name: "Zoom in", run: () => zoomAtCursor(trace, 0.5) },
  { keys: ["-"], bar: "moving", name: "Zoom out", run: () => zoomAtCursor(trace, 2) },
  { keys: ["r"], bar: "editing", name: "Reject", run: () => judge("reject") },
  { keys: ["k"], bar: "editing", name: "Keep", run: () => judge("keep") },
  { keys: ["a"], bar: "editing", name: "Add beat", run: addBeat },
  { keys: ["d", "delete"], bar: "editing", name: "Delete beat", run: deleteBeat },
  { keys: ["t"], bar: "editing", name: "Drop trial", run: dropTrial },
  { keys: ["x"], bar: "editing", name: "Exclude recording", run: toggleExclusion },
  { keys: ["w"], bar: "editing", name: "Write note", run: focusNote },
  { keys: ["z"], bar: "filing", name: "Undo", run: (again) => (again ? redo() : undo()) },
  { keys: ["y"], bar: "filing", name: "Redo", run: redo },
  { keys: ["s"], bar: "filing", name: "Save", run: save },
  { keys: ["arrowleft"], run: (selects) => toBeat(-1, selects) },
  { keys: ["arrowright"], run: (selects) => toBeat(1, selects) },
  { keys: [",", "<"], run: (selects) => moveCursor(view.cursor - trace.span / 200, selects) },
  { keys: [".", ">"], run: (selects) => moveCursor(view.cursor + trace.span / 200, selects) },
  { keys: ["m"], run: toMiddle },
  { keys: ["pageup"], run: (selects) => turnPage(-1, selects) },
  { keys: ["pagedown"], run: (selects) => turnPage(1, selects) },
  { keys: ["home"], run: (selects) => moveCursor(view.outcome.times[0] ?? 0, selects) },
  { keys: ["end"], run: (selects) => moveCursor(view.outcome.times.at(-1) ?? 0, selects) },
  { keys: ["escape"], run: () => placeCursor(view.cursor) },
  { keys: ["]"], run: () => zoomAtCursor(tachogram, 0.5) },
  { keys: ["["], run: () => zoomAtCursor(tachogram, 2) },
  { keys: ["arrowup"], run: () => amplify(1.5) },
  { keys: ["arrowdown"], run: () => amplify(1 / 1.5) },
  { keys: ["v"], run: () => showRecording((view.recording.index + 1) % recordings.length) },
];

export const hints = [
  ["Click, drag", "Place the cursor, select a span"],
  ["Wheel", "Zoom"],
  ["Shift+drag, Shift+wheel", "Pan; so does dragging the time axis"],
  ["← →  , .  M", "Move by a beat, by a little, to the middle of the interval"],
  ["PgUp PgDn  Home End", "Move by a screen, to either end"],
  ["Shift", "Select while moving; with N or P, skip this screen; with E, go back"],
  ["Shift+A", "Add a beat at the cursor, without snapping"],
  ["[ ]  ↑ ↓", "Zoom the tachogram, scale the signal"],
  ["V", "The subject's next recording"],
  ["Tab", "Reach the list of edits"],
];
