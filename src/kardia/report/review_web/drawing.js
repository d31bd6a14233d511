// Draws the two panels. The work follows their width in pixels, apart from one pass over the beats in sight.
import { withAction } from "./edits.js";
import { Status, clamp, firstFrom, median, statusNames } from "./recordings.js";
import { extremes, valueAt } from "./signal.js";
import { byId, margin, plotWidth, seconds, selection, tachogram, timeAt, trace, view, xOf } from "./view.js";

export const colours = {
  ink: "#1d2733",
  soft: "#5b6876",
  grid: "#e8ecf1",
  kept: "#0072b2",
  doubt: "#d55e00",
  edited: "#8a94a0",
  fresh: "#009e73",
  event: "#8e44ad",
  cursor: "#e6007e",
  envelope: "#8594a6",
};
const { kept: blue, doubt: orange } = colours;
const statusColours = [blue, orange, orange, orange, orange, colours.edited, colours.fresh];
const spanColours = { reject: "#5b687630", keep: "#009e7326" };

export const floorOf = (panel) => panel.height - margin.bottom;
const scaleOf = (panel, low, high) => (value) =>
  floorOf(panel) - ((value - low) / (high - low)) * (floorOf(panel) - margin.top);

// The first index in sight and the one after the last, with one more on each side.
const inSight = (panel, times) => [
  Math.max(firstFrom(times, panel.start) - 1, 0),
  Math.min(firstFrom(times, panel.start + panel.span) + 1, times.length),
];

function ticksIn(low, high, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= most) * power;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}

function write(pen, text, x, y, colour, align = "left") {
  Object.assign(pen, { fillStyle: colour, textAlign: align });
  pen.fillText(text, x, y);
}

function shade(pen, panel, start, end, colour, top = margin.top, height = floorOf(panel) - top) {
  const [left, right] = [Math.max(xOf(panel, start), 0), Math.min(xOf(panel, end), panel.width)];
  pen.fillStyle = colour;
  if (right >= left) pen.fillRect(left, top, Math.max(right - left, 1), height);
}

// Clears the panel, draws its axes, lets `content` draw within them, and lays the cursor on top.
function drawPanel(panel, range, unit, content) {
  const pen = panel.canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, panel.width, panel.height);
  pen.font = "12px system-ui, sans-serif";
  const yOf = scaleOf(panel, ...(range ?? [0, 1]));
  for (const time of ticksIn(panel.start, panel.start + panel.span, Math.max(plotWidth(panel) / 90, 2))) {
    shade(pen, panel, time, time, colours.grid);
    const [text, x] = [`${time} s`, xOf(panel, time)];
    const fits = x + pen.measureText(text).width / 2 < panel.width;
    if (fits) write(pen, text, x, panel.height - 6, colours.soft, "center");
  }
  for (const value of range ? ticksIn(...range, 6) : [])
    write(pen, value, margin.left - 6, yOf(value) + 4, colours.soft, "right");
  write(pen, unit, margin.left - 6, 11, colours.soft, "right");
  pen.save();
  pen.beginPath();
  pen.rect(margin.left, 0, plotWidth(panel), floorOf(panel));
  pen.clip();
  for (const edit of withAction(view.outcome.edits, "reject", "keep"))
    shade(pen, panel, edit.start, edit.end, spanColours[edit.action]);
  drawEvents(pen, panel);
  content(pen, yOf);
  if (selection()) shade(pen, panel, ...selection(), "#f0c00040");
  // The line starts beneath the row of labels, or it would strike out the one that matters.
  shade(pen, panel, view.cursor, view.cursor, colours.cursor, margin.top + 17);
  pen.fillRect(xOf(panel, view.cursor) - 3, margin.top - 3, 7, 4);
  pen.restore();
}

// Crowded events become short ticks. A code is written only where it fits before the next event, since a sample of
// the codes would misstate their order.
function drawEvents(pen, panel) {
  const { events, eventTimes } = view.recording;
  const [first, last] = inSight(panel, eventTimes);
  const height = last - first > plotWidth(panel) / 30 ? margin.top - 4 : floorOf(panel) - 2;
  let [freeForLine, codes] = [-Infinity, []];
  for (let i = first; i < last; i++) {
    const { time, code } = events[i];
    const x = xOf(panel, time);
    const isDropped = view.outcome.dropped.has(events[i]);
    if (isDropped) shade(pen, panel, time, time, colours.soft, 2);
    else if (x >= freeForLine) shade(pen, panel, time, time, `${colours.event}70`, 2, height);
    if (x >= freeForLine) freeForLine = x + 3;
    codes.push(isDropped ? `${code} (dropped)` : code);
    const room = xOf(panel, eventTimes[i + 1] ?? Infinity) - x - 5;
    if (eventTimes[i + 1] === time) continue;
    const text = codes.join(", ");
    if (room > 0 && pen.measureText(text).width < room)
      write(pen, text, x + 3, 12, isDropped ? colours.edited : colours.event);
    codes = [];
  }
}

function drawEpochs(pen) {
  const { epochs } = view.recording;
  const names = [...new Set(epochs.map((epoch) => epoch.name))];
  for (const { name, start, end } of epochs) {
    const top = margin.top + 15 * (names.indexOf(name) % 3);
    shade(pen, tachogram, start, end, "#56b4e938", top, 14);
    const left = Math.max(xOf(tachogram, start), margin.left) + 3;
    if (xOf(tachogram, end) - left > pen.measureText(name).width) write(pen, name, left, top + 11, colours.ink);
  }
}

// In ms. A few extreme intervals would flatten the rest, so they are drawn at the edge.
function intervalRange(first, last) {
  const { times, statuses } = view.outcome;
  const usual = view.recording.usualInterval;
  let [low, high] = [Infinity, -Infinity];
  for (let i = first; i < last - 1; i++) {
    if (statuses[i] === Status.gap) continue;
    const length = statuses[i] === Status.kept ? times[i + 1] - times[i] : Math.min(times[i + 1] - times[i], 3 * usual);
    low = Math.min(low, length);
    high = Math.max(high, length);
  }
  if (low > high) low = high = usual;
  const room = Math.max(high - low, 0.05 * usual);
  return [1000 * (low - 0.08 * room), 1000 * (high + 0.2 * room)];
}

// Each interval stands at the beat that ends it. Where they crowd, a column shows the extremes of the kept ones.
function drawIntervals(pen, yOf, first, last) {
  const { times, statuses } = view.outcome;
  const isCrowded = last - first > plotWidth(tachogram) / 2;
  const [tops, bottoms] = [Infinity, -Infinity].map((value) => new Float32Array(tachogram.width).fill(value));
  const dots = new Map();
  pen.beginPath();
  for (let i = first; i < last - 1; i++) {
    const x = xOf(tachogram, times[i + 1]);
    const y = Math.max(yOf(1000 * (times[i + 1] - times[i])), margin.top + 2);
    if (statuses[i] === Status.gap) {
      shade(pen, tachogram, times[i], times[i + 1], `${colours.doubt}22`);
    } else if (isCrowded && statuses[i] === Status.kept) {
      tops[x | 0] = Math.min(tops[x | 0], y);
      bottoms[x | 0] = Math.max(bottoms[x | 0], y);
    } else {
      dots.set((x >> 1) * 4096 + (y >> 1), [x, y, statuses[i]]);
      if (!isCrowded) pen[statuses[i - 1] === Status.gap ? "moveTo" : "lineTo"](x, y);
    }
  }
  pen.strokeStyle = `${colours.kept}60`;
  pen.stroke();
  pen.fillStyle = colours.kept;
  tops.forEach((top, x) => void (top < Infinity && pen.fillRect(x, top - 1, 1, bottoms[x] - top + 2)));
  for (const [x, y, status] of dots.values()) {
    const size = status === Status.kept || dots.size > 500 ? 3 : 5;
    pen.fillStyle = statusColours[status];
    pen.fillRect(x - size / 2, y - size / 2, size, size);
  }
}

function drawTachogram() {
  const sight = inSight(tachogram, view.outcome.times);
  drawPanel(tachogram, intervalRange(...sight), "ms", (pen, yOf) => {
    shade(pen, tachogram, trace.start, trace.start + trace.span, "#0072b228");
    drawEpochs(pen);
    drawIntervals(pen, yOf, ...sight);
  });
}

// The parts of the signal's runs that are in sight.
function visibleRuns(signal) {
  return (signal?.runs.slice(...inSight(trace, signal.runEnds)) ?? []).map((run) => {
    const indexAt = (time) => run.first + clamp(Math.floor((time - run.start) * run.rate), 0, run.count);
    return { run, indexAt, first: indexAt(trace.start), last: indexAt(trace.start + trace.span + 2 / run.rate) };
  });
}

function signalRange(signal, parts) {
  let [low, high] = [Infinity, -Infinity];
  for (const { first, last } of parts) {
    const [least, most] = extremes(signal, first, last);
    [low, high] = [Math.min(low, least), Math.max(high, most)];
  }
  if (low > high) return null;
  const room = high - low || 1;
  const samples = Array.from({ length: 101 }, (_, i) => valueAt(signal, trace.start + (i * trace.span) / 100));
  const baseline = median(samples.filter(Number.isFinite)) ?? low;
  return [low - 0.1 * room, high + 0.12 * room].map((edge) => baseline + (edge - baseline) / view.gain);
}

function drawRun(pen, yOf, signal, { run, indexAt, first, last }) {
  const xAt = (i) => xOf(trace, run.start + (i - run.first) / run.rate);
  pen.fillStyle = pen.strokeStyle = trace.span > 200 * view.recording.usualInterval ? colours.envelope : colours.ink;
  if (trace.span * run.rate > 2 * plotWidth(trace)) {
    // A column takes in the next one's first sample, so that the two join.
    for (let x = Math.floor(xAt(first)), end = xAt(last); x < end; x++) {
      const [from, to] = [indexAt(timeAt(trace, x)), Math.min(indexAt(timeAt(trace, x + 1)) + 1, last)];
      const [low, high] = extremes(signal, from, to);
      if (low <= high) pen.fillRect(x, yOf(high) - 0.5, 1, yOf(low) - yOf(high) + 1);
    }
    return;
  }
  pen.beginPath();
  for (let i = first; i < last; i++)
    pen[Number.isNaN(signal.values[i - 1]) ? "moveTo" : "lineTo"](xAt(i), yOf(signal.values[i]));
  pen.stroke();
}

// Beneath the signal runs a band in the colour of each interval's status.
function drawBeats(pen, yOf) {
  const { recording, outcome } = view;
  const { times, sources, statuses } = outcome;
  const [first, last] = inSight(trace, times);
  const room = plotWidth(trace) / (last - first);
  const floor = floorOf(trace);
  for (let i = first, from = first; i < last - 1; i++) {
    if (room > 36 && statuses[i] !== Status.gap) {
      const [x, length] = [xOf(trace, (times[i] + times[i + 1]) / 2), 1000 * (times[i + 1] - times[i])];
      write(pen, length.toFixed(0), x, floor - 9, statusColours[statuses[i]], "center");
    }
    if (i < last - 2 && statuses[i + 1] === statuses[i]) continue;
    if (statuses[i] === Status.gap) shade(pen, trace, times[from], times[i + 1], `${colours.doubt}22`);
    else shade(pen, trace, times[from], times[i + 1], statusColours[statuses[i]], floor - 5, 5);
    from = i + 1;
  }
  const mark = (time, label, colour) => {
    const [x, y] = [xOf(trace, time), yOf(valueAt(recording.signal, time))];
    write(pen, label, x, margin.top + 13, colour, "center");
    if (Number.isNaN(y)) pen.fillRect(x - 1, margin.top + 20, 2, floor - margin.top - 45);
    else pen.fillRect(x - 3, clamp(y, margin.top, floor) - 3, 6, 6);
  };
  for (let i = first; i < last && room > 7; i++) {
    const label = sources[i] < 0 ? "+" : (recording.labels[sources[i]] ?? "");
    mark(times[i], label, sources[i] < 0 ? colours.fresh : ["N", ""].includes(label) ? blue : orange);
  }
  for (const index of room > 7 ? outcome.deleted.keys() : []) mark(recording.times[index], "×", colours.edited);
}

function drawTrace() {
  const { signal } = view.recording;
  const parts = visibleRuns(signal);
  const range = signalRange(signal, parts);
  drawPanel(trace, range, signal?.unit ?? "", (pen, yOf) => {
    for (const part of range ? parts : []) drawRun(pen, yOf, signal, part);
    drawBeats(pen, yOf);
    if (signal && !range) write(pen, "The page holds no signal here.", trace.width / 2, 12, colours.soft, "center");
  });
}

function positionText() {
  const { times, statuses } = view.outcome;
  if (selection()) return `${selection().map(seconds).join(" to ")} selected`;
  const i = firstFrom(times, view.cursor) - 1;
  if (!(i in statuses)) return seconds(view.cursor);
  return `${seconds(view.cursor)} · ${(1000 * (times[i + 1] - times[i])).toFixed(0)} ms, ${statusNames[statuses[i]]}`;
}

export function draw() {
  drawTachogram();
  drawTrace();
  byId("position").textContent = positionText();
}
