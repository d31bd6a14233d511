// The page around the panels. Users' text only ever becomes text nodes.
import { commands, describe, hints, removeEdit, setNote } from "./commands.js";
import { listen } from "./controls.js";
import { colours } from "./drawing.js";
import { outcomeOf, record, withAction } from "./edits.js";
import { recordings, subject } from "./recordings.js";
import { destinationOf, unsavedFiles } from "./saving.js";
import { snapped, unpackSignal, valueAt } from "./signal.js";
import {
  byId, moveCursor, placeCursor, redraw, say, seconds, showStretch, tachogram, trace, view, xOf,
} from "./view.js";

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const tableRow = (...cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));

// A note is taken when its field is left. The list stays as it is then, so that a click on it still lands.
function editRow(shown) {
  let edit = shown;
  const note = element("input", { value: edit.note, placeholder: "note", ariaLabel: `Note on ${describe(edit)}` });
  note.onchange = () => {
    edit = setNote(edit, note.value.trim());
    view.outcome = outcomeOf(view.recording);
    showSaveState();
  };
  const goThere = () => {
    moveCursor(edit.start);
    if (edit.end !== null) placeCursor(edit.end, true);
  };
  const times = [edit.start, edit.end].filter((time) => time !== null).map(seconds);
  const fault = view.outcome.faults.get(edit);
  const reach = edit.recordings.length > 1 ? `in ${edit.recordings.length} recordings` : "";
  return tableRow(
    edit.action,
    times.length > 0 ? element("button", { className: "link", onclick: goThere }, times.join(" to ")) : "",
    note,
    element("button", { className: "remove", onclick: () => removeEdit(edit) }, "Remove"),
    fault ? element("span", { className: "fault" }, fault) : reach,
  );
}

// Without an edit, a field swallows the typing all the same, or each letter of the note would run as a command.
export function focusNote() {
  const latest = byId("edits").querySelector("input");
  if (latest) return latest.focus();
  const value = "A note belongs to an edit. Press Escape, and make one first.";
  const refusal = element("input", { value, size: value.length, readOnly: true, ariaLabel: "Note" });
  byId("message").replaceChildren(refusal);
  refusal.focus();
}

export function showSaveState() {
  const isUnsaved = unsavedFiles().length > 0;
  byId("unsaved").textContent = isUnsaved ? "Unsaved edits" : "";
  document.title = `${isUnsaved ? "* " : ""}${subject.id} · kardia-cli review`;
}

function notices({ error, signalNote }, { edits, faults }) {
  return [
    error && `This recording could not be read: ${error}`,
    signalNote && `Note: ${signalNote}.`,
    withAction(edits, "exclude").length > 0 && "This recording is excluded. X takes that back.",
    faults.size > 0 && "run will refuse the edits that are marked in the list. Remove them.",
  ].filter(Boolean);
}

// After any change to the edits.
export function refresh() {
  const { recording } = view;
  const outcome = (view.outcome = outcomeOf(recording));
  const counts = `${outcome.times.length} beats, ${outcome.doubts.length} doubtful`;
  byId("summary").textContent = [recording.file, recording.origin, counts].filter(Boolean).join(" · ");
  byId("notices").replaceChildren(...notices(recording, outcome).map((text) => element("p", {}, text)));
  byId("edits").replaceChildren(...outcome.edits.map(editRow).reverse());
  byId("destination").textContent = destinationOf(subject.edits.targets[recording.index]);
  showSaveState();
  redraw();
}

export async function showRecording(index) {
  const recording = recordings[index];
  Object.assign(view, { recording, cursor: recording.times[0] ?? 0, anchor: null, gain: 1 });
  byId("recording").selectedIndex = index;
  showStretch(tachogram, recording.start, Infinity);
  showStretch(trace, recording.start, 14 * recording.usualInterval);
  refresh();
  say("");
  if (recording.packedSignal && !recording.signal) {
    // Until then a new beat could not snap.
    document.body.inert = true;
    recording.signal = await unpackSignal(recording.packedSignal);
    document.body.inert = false;
    redraw();
  }
  document.body.dataset.drawn = index;
}

function start() {
  byId("subject").textContent = subject.id;
  const nameOf = ({ levels, file }) => levels.filter(Boolean).join(" · ") || file;
  byId("recording").append(...recordings.map((recording) => element("option", {}, nameOf(recording))));
  byId("recording").hidden = recordings.length < 2;
  for (const { keys, bar, name, run } of commands.filter((command) => command.bar)) {
    const key = element("kbd", {}, keys[0].toUpperCase());
    byId(bar).append(element("button", { name, onclick: (event) => run(event.shiftKey) }, name, key));
  }
  for (const name of ["kept", "doubt", "edited", "fresh"]) {
    const text = { kept: "kept", doubt: "doubtful", edited: "rejected by an edit", fresh: "new" }[name];
    byId("legend").append(element("span", { style: `color: ${colours[name]}` }, `■ ${text}`));
  }
  byId("help").append(...hints.map((cells) => tableRow(...cells)));
  listen();
  showRecording(0);
}

start();

// For the browser's console, and for the tests.
Object.assign(globalThis, { view, tachogram, trace, xOf, record, snapped, valueAt });
