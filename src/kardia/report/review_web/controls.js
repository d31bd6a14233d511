// Turns the mouse and the keyboard into commands.
import { commands } from "./commands.js";
import { floorOf } from "./drawing.js";
import { showRecording } from "./main.js";
import { clamp, nearest } from "./recordings.js";
import { unsavedFiles } from "./saving.js";
import {
  byId, centre, margin, placeCursor, plotWidth, redraw, showStretch, tachogram, timeAt, trace, view, zoom,
} from "./view.js";

function onKey(event) {
  if (document.body.inert) return;
  const key = event.key.toLowerCase();
  // Some keyboards need Alt or AltGr for brackets.
  const isChord = (event.ctrlKey || event.metaKey || event.altKey) && !["[", "]"].includes(key);
  if (isChord && (event.altKey || !["s", "y", "z"].includes(key))) return;
  const isTyping = event.target.matches("input, select");
  if (isTyping && ["enter", "escape"].includes(key)) return event.target.blur();
  if (isTyping && !(isChord && key === "s")) return;
  const command = commands.find(({ keys }) => keys.includes(key));
  if (!command) return;
  event.preventDefault();
  if (isTyping) event.target.blur();
  command.run(event.shiftKey);
}

function listenTo(panel) {
  const { canvas } = panel;
  const xIn = (event) => event.clientX - canvas.getBoundingClientRect().left;
  // A pointer near a beat means that beat. Where several are near, a doubtful one comes first.
  const pointed = (event) => {
    const time = timeAt(panel, clamp(xIn(event), margin.left, panel.width - margin.right));
    const reach = (4 * panel.span) / plotWidth(panel);
    const near = (times) => times[nearest(times, time, reach)];
    return near(view.outcome.doubts) ?? near(view.outcome.times) ?? Math.round(time * 1e4) / 1e4;
  };
  let drag = null;
  canvas.onpointerdown = (event) => {
    const pans = event.shiftKey || event.button !== 0 || event.offsetY > floorOf(panel);
    drag = { pans, x: xIn(event), start: panel.start, hasMoved: false };
    canvas.setPointerCapture(event.pointerId);
    if (pans) return;
    placeCursor(pointed(event));
    if (panel === tachogram) centre(trace, view.cursor);
  };
  canvas.onpointermove = (event) => {
    if (!drag) return;
    const moved = xIn(event) - drag.x;
    drag.hasMoved = drag.hasMoved || Math.abs(moved) > 3;
    if (drag.pans) showStretch(panel, drag.start - (moved * panel.span) / plotWidth(panel));
    else if (drag.hasMoved) placeCursor(pointed(event), true);
  };
  canvas.onpointerup = canvas.onpointercancel = () => void (drag = null);
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = (event.deltaMode ? 30 : 1) * (event.deltaX + event.deltaY);
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
      showStretch(panel, panel.start + (pixels * panel.span) / plotWidth(panel));
    else zoom(panel, Math.exp(pixels / 400), timeAt(panel, xIn(event)));
  };
  new ResizeObserver(() => {
    [panel.width, panel.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [panel.width * devicePixelRatio, panel.height * devicePixelRatio];
    redraw();
  }).observe(canvas);
}

export function listen() {
  [tachogram, trace].forEach(listenTo);
  addEventListener("keydown", onKey);
  addEventListener("beforeunload", (event) => {
    document.activeElement.blur(); // a note that is being typed counts too
    if (unsavedFiles().length === 0) return;
    event.preventDefault();
    event.returnValue = true;
  });
  byId("recording").onchange = ({ target }) => {
    showRecording(target.selectedIndex);
    target.blur();
  };
}
