// What is in sight: the recording, the cursor, the selection, and the stretch of time in each panel.
const byId = (id) => document.getElementById(id);
const say = (text) => void (byId("message").textContent = text);
const margin = { left: 58, right: 10, top: 18, bottom: 22 };

const panelOn = (id) => ({ canvas: byId(id), start: 0, span: 1, width: 1, height: 1 });
const [tachogram, trace] = [panelOn("tachogram"), panelOn("trace")];
// The selection runs from `anchor`, if there is one, to the cursor.
const view = { recording: null, outcome: null, cursor: 0, anchor: null, gain: 1, isStale: false };

const plotWidth = (panel) => Math.max(panel.width - margin.left - margin.right, 1);
const xOf = (panel, time) => margin.left + ((time - panel.start) / panel.span) * plotWidth(panel);
const timeAt = (panel, x) => panel.start + ((x - margin.left) / plotWidth(panel)) * panel.span;
const seconds = (time) => `${time.toFixed(3)} s`;

function selection() {
  const { anchor, cursor } = view;
  return anchor === null || anchor === cursor ? null : [Math.min(anchor, cursor), Math.max(anchor, cursor)];
}

function redraw() {
  if (view.isStale) return;
  view.isStale = true;
  requestAnimationFrame(() => {
    view.isStale = false;
    draw();
  });
}

function showStretch(panel, start, span = panel.span) {
  const { recording } = view;
  panel.span = clamp(span, recording.usualInterval / 4, recording.end - recording.start);
  panel.start = clamp(start, recording.start, recording.end - panel.span);
  redraw();
}

// The time `around` stays where it is.
function zoom(panel, factor, around) {
  const share = clamp((around - panel.start) / panel.span, 0, 1);
  showStretch(panel, panel.start, panel.span * factor);
  showStretch(panel, around - share * panel.span);
}

const centre = (panel, time) => showStretch(panel, time - panel.span / 2);

function reveal(panel, time) {
  if (Math.abs(time - panel.start - panel.span / 2) > 0.45 * panel.span) centre(panel, time);
}

function placeCursor(time, selects = false) {
  view.anchor = selects ? (view.anchor ?? view.cursor) : null;
  view.cursor = clamp(time, view.recording.start, view.recording.end);
  say(""); // the message was about the place that the cursor has left
  redraw();
}

// Moves the cursor, and the panels with it if it leaves them.
function moveCursor(time, selects = false) {
  placeCursor(time, selects);
  for (const panel of [tachogram, trace]) reveal(panel, view.cursor);
}
