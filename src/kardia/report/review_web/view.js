// What is in sight: the recording, the cursor, the selection, and the stretch of time in each panel.
import { draw } from "./drawing.js";
import { clamp } from "./recordings.js";

export const byId = (id) => document.getElementById(id);
export const say = (text) => void (byId("message").textContent = text);
export const margin = { left: 58, right: 10, top: 18, bottom: 22 };

const panelOn = (id) => ({ canvas: byId(id), start: 0, span: 1, width: 1, height: 1 });
export const tachogram = panelOn("tachogram");
export const trace = panelOn("trace");
// The selection runs from `anchor`, if there is one, to the cursor.
export const view = { recording: null, outcome: null, cursor: 0, anchor: null, gain: 1, isStale: false };

export const plotWidth = (panel) => Math.max(panel.width - margin.left - margin.right, 1);
export const xOf = (panel, time) => margin.left + ((time - panel.start) / panel.span) * plotWidth(panel);
export const timeAt = (panel, x) => panel.start + ((x - margin.left) / plotWidth(panel)) * panel.span;
export const seconds = (time) => `${time.toFixed(3)} s`;

export function selection() {
  const { anchor, cursor } = view;
  return anchor === null || anchor === cursor ? null : [Math.min(anchor, cursor), Math.max(anchor, cursor)];
}

export function redraw() {
  if (view.isStale) return;
  view.isStale = true;
  requestAnimationFrame(() => {
    view.isStale = false;
    draw();
  });
}

export function showStretch(panel, start, span = panel.span) {
  const { recording } = view;
  panel.span = clamp(span, recording.usualInterval / 4, recording.end - recording.start);
  panel.start = clamp(start, recording.start, recording.end - panel.span);
  redraw();
}

// The time `around` stays where it is.
export function zoom(panel, factor, around) {
  const share = clamp((around - panel.start) / panel.span, 0, 1);
  showStretch(panel, panel.start, panel.span * factor);
  showStretch(panel, around - share * panel.span);
}

export const centre = (panel, time) => showStretch(panel, time - panel.span / 2);

function reveal(panel, time) {
  if (Math.abs(time - panel.start - panel.span / 2) > 0.45 * panel.span) centre(panel, time);
}

export function placeCursor(time, selects = false) {
  view.anchor = selects ? (view.anchor ?? view.cursor) : null;
  view.cursor = clamp(time, view.recording.start, view.recording.end);
  say(""); // the message was about the place that the cursor has left
  redraw();
}

// Moves the cursor, and the panels with it if it leaves them.
export function moveCursor(time, selects = false) {
  placeCursor(time, selects);
  for (const panel of [tachogram, trace]) reveal(panel, view.cursor);
}
