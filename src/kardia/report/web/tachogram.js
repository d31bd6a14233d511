// A recording's intervals over time.
import { extent, groupBy, rowsOf, shown, unique } from "./elements.js";
import { frameLayer } from "./zoom.js";

// A status is a digit: 0 kept, 4 a gap, and the others reasons to reject.
export const rejections = { 1: "label", 2: "limits", 3: "rule", 5: "edits" };
export const timeColours = { kept: "#0072B2", rejected: "#D55E00", gap: "#8794a1", event: "#CC79A7", epoch: "#009E73" };
const mostJoinedBeats = 3000;
const tachogramColumns = 600;

export const occurrencesOf = ({ edges_s }) => edges_s.flatMap((start_s, i) => (i % 2 ? [] : [[start_s, edges_s[i + 1]]]));
const isThinnedTachogram = (tachogram) => tachogram.length_ms.length < tachogram.intervals;
export const wholeTime = ({ onset_s, length_ms }) => [Math.min(0, onset_s[0]), onset_s.at(-1) + length_ms.at(-1) / 1000];

// With one more on either side, so that a line runs to the edges.
function beatsWithin({ onset_s, length_ms, status }, [from_s, to_s]) {
  const beats = [];
  for (let i = 0; i < onset_s.length && !(onset_s[i - 1] > to_s); i++)
    if (!(onset_s[i + 1] < from_s)) beats.push({ onset_s: onset_s[i], y: length_ms[i], status: status[i] });
  return beats;
}

// The bulk of the kept intervals sets the scale, and others may widen it only so far.
function intervalRange(beats, showsOutliers) {
  const all = beats.filter((beat) => beat.status !== "4");
  if (all.length === 0) return [0, 1000];
  const kept = all.filter((beat) => beat.status === "0");
  const sorted = Float64Array.from(kept.length > all.length / 2 ? kept : all, (beat) => beat.y).sort();
  const cut = Math.floor(sorted.length / 20);
  const [low, high] = [sorted[cut], sorted.at(-1 - cut)];
  const reach = showsOutliers ? Infinity : Math.max(high - low, 0.05 * high);
  const [least, most] = extent(all.map((beat) => beat.y).filter((y) => y >= low - reach && y <= high + reach));
  const margin = 0.12 * (most - least) || 10;
  return [Math.max(0, least - margin), most + 1.6 * margin];
}

function beatLayers(beats, at) {
  const points = beats.map((beat) => ({ x: at(beat.onset_s), y: beat.status === "0" ? beat.y : null, g: "kept" }));
  const isDotted = (point, i) =>
    point.y !== null && (points.length <= 200 || (points[i - 1]?.y == null && points[i + 1]?.y == null));
  return [
    { name: "kept", mark: "line", data: points, style: { strokeWidth: 1 } },
    { name: "alone", mark: "symbol", data: points.filter(isDotted), style: { size: 9 } },
  ];
}

// Bars, and no line, so that nobody takes the extremes for successive beats.
function envelopeLayers(beats, at, width_s, g) {
  const kept = beats.filter((beat) => beat.status === "0");
  const bars = [...groupBy(kept, (beat) => Math.floor(beat.onset_s / width_s))].map(([column, own]) => {
    const [y, y2] = extent(own.map((beat) => beat.y));
    return { x: at(column * width_s), x2: at((column + 1) * width_s), y, y2, g };
  });
  const solid = "#7fb8d8";
  return [{ name: "kept", mark: "rect", data: bars, style: { fill: solid, stroke: solid, strokeWidth: 0.6 } }];
}

// Rejected intervals, and any beyond the scale, which become triangles at its edge.
function oddBeatLayers(beats, at, timeline, [low, high], keptName) {
  const [from_s, to_s] = timeline.shown_s;
  const isBeyond = (y) => y < low || y > high;
  const odd = beats.filter(({ status, y }) => status !== "4" && (status !== "0" || isBeyond(y)));
  // Of those that would cover each other, the farthest from the middle is drawn.
  const spotOf = ({ onset_s, y, status }) => {
    const row = Math.round(200 * Math.max(0, Math.min(1, (y - low) / (high - low))));
    return `${Math.round((1200 * (onset_s - from_s)) / (to_s - from_s))} ${row} ${status === "0"}`;
  };
  const distance = (beat) => Math.abs(beat.y - (low + high) / 2);
  const points = [...groupBy(odd, spotOf).values()]
    .map((own) => own.reduce((a, b) => (distance(b) > distance(a) ? b : a)))
    .map(({ onset_s, y, status }) => ({
      x: at(onset_s),
      y,
      g: status === "0" ? keptName : "rejected",
      shape: y > high ? "triangle-up" : y < low ? "triangle-down" : "circle",
      tip: `${shown(y)} ms at ${timeline.momentText(onset_s)}, ${status === "0" ? "kept" : `rejected by the ${rejections[status]}`}`,
    }));
  const style = {
    y: { signal: "datum.shape === 'circle' ? scale('y', datum.y) : clamp(scale('y', datum.y), 5, height - 5)" },
    shape: { signal: "datum.shape" },
    size: {
      signal: `datum.shape === 'circle' ? ${beats.length > mostJoinedBeats ? 7 : beats.length > 800 ? 12 : 22} : 50`,
    },
  };
  return [
    { name: "beyond", mark: "symbol", data: points.filter((point) => point.g !== "rejected"), style },
    { name: "rejected", mark: "symbol", data: points.filter((point) => point.g === "rejected"), style },
  ];
}

// Events that fall on one spot share a mark, which names them all.
function eventLayers(events, at, timeline) {
  const [from_s, to_s] = timeline.shown_s;
  const visible = events.filter(({ onset_s }) => onset_s >= from_s && onset_s <= to_s);
  const spots = groupBy(visible, ({ onset_s }) =>
    Math.round((tachogramColumns * (onset_s - from_s)) / (to_s - from_s)),
  );
  const marks = [...spots.values()].map((own) => {
    const isNamed = (_, i) => i < 12 || to_s - from_s < 10;
    const names = own.filter(isNamed).map(({ code, onset_s }) => `${code} at ${timeline.momentText(onset_s)}`);
    if (own.length > names.length) names.push(`and ${own.length - names.length} more; zoom in to see them`);
    return {
      x: at(own[0].onset_s),
      g: "event",
      text: unique(own.map(({ code }) => code)).join(", "),
      tip: names.join("\n"),
    };
  });
  marks.sort((a, b) => a.x - b.x);
  const reach = (at(to_s) - at(from_s)) / 200;
  const targets = marks.map(({ x, tip }, i) => ({
    x: Math.max(x - reach, (x + (marks[i - 1]?.x ?? -Infinity)) / 2),
    x2: Math.min(x + reach, (x + (marks[i + 1]?.x ?? Infinity)) / 2),
    tip,
  }));
  // A code shows once there is room for it.
  const hasRoom = ({ x, text }, i) => ((marks[i + 1]?.x ?? Infinity) - x) / reach > 1.2 * text.length + 1;
  const short = marks.length > 80 ? { y: { signal: "height - 14" } } : {};
  return [
    { name: "events", mark: "rule", data: marks, style: { strokeOpacity: 0.6, ...short } },
    { name: "targets", mark: "rect", data: targets, style: { fill: "white", fillOpacity: 0.001 } },
    {
      name: "codes",
      mark: "text",
      data: marks.filter(hasRoom),
      style: { fill: "#8a3f6a", fontSize: 10, y: { signal: "height - 4" }, dx: 3 },
    },
  ];
}

// Epochs that overlap take rows of their own.
function epochLayers(epochs, at, [from_s, to_s]) {
  const rows = [];
  const overlap = (a, b) => a.some(([start, end]) => b.some((other) => other[0] < end && start < other[1]));
  const spans = epochs.flatMap((epoch) => {
    const own = occurrencesOf(epoch).filter(([start_s, end_s]) => end_s > from_s && start_s < to_s);
    let row = rows.findIndex((taken) => !overlap(taken, own));
    if (row < 0) row = Math.min(2, rows.length);
    rows[row] = [...(rows[row] ?? []), ...own];
    return own.map(([start_s, end_s]) => ({
      x: at(Math.max(from_s, start_s)),
      x2: at(Math.min(to_s, end_s)),
      top: 14 * row,
      g: "epoch",
      text: epoch.condition,
      tip: epoch.condition,
    }));
  });
  const down = (pixels) => ({ signal: `datum.top + ${pixels}` });
  const limit = { signal: "max(1, scale('x', datum.x2) - scale('x', datum.x) - 6)" };
  const isWide = ({ x, x2 }) => x2 - x > (at(to_s) - at(from_s)) / 50;
  return [
    {
      name: "epochs",
      mark: "rect",
      data: spans,
      style: { y: down(0), y2: down(14), fillOpacity: 0.2, stroke: "white" },
    },
    {
      name: "conditions",
      mark: "text",
      data: spans.filter(isWide),
      style: { fill: "#00553e", fontSize: 11, dx: 4, y: down(11), limit },
    },
  ];
}

// The place of events outside the recording spans the recording too, which is not at fault.
function markedStretches(cause, [first_s, last_s]) {
  if (!cause) return [];
  if (cause.flag !== "events_outside") return [[cause.start_s, cause.end_s]];
  return [
    [cause.start_s, first_s],
    [last_s, cause.end_s],
  ].filter(([start_s, end_s]) => end_s > start_s + 1);
}

// `cause` is the place of a flag, if one was asked for.
export function tachogramPlot({ tachogram, events, epochs }, timeline, cause, controls) {
  const showsOutliers = controls.choose("Scale", ["most intervals", "all intervals"]) === "all intervals";
  const { axis, at } = timeline.axisFor("tachogram", controls);
  const [from_s, to_s] = timeline.shown_s;
  const beats = beatsWithin(tachogram, timeline.shown_s);
  const range = intervalRange(beats, showsOutliers);
  const isThinned = isThinnedTachogram(tachogram);
  const isEnvelope = isThinned || beats.length > mostJoinedBeats;
  // A thinned view holds the extremes of 4000 stretches, and a bar must span several of them.
  const least_s = isThinned ? (timeline.whole_s[1] - timeline.whole_s[0]) / 1500 : 0;
  const width_s = Number(Math.max(least_s, (to_s - from_s) / tachogramColumns).toPrecision(2));
  const keptName = isEnvelope ? `kept: range in ${width_s} s` : "kept";
  const gaps = beats
    .filter((beat) => beat.status === "4")
    .map(({ onset_s, y }) => ({ x: at(onset_s), x2: at(onset_s + y / 1000), g: "gap" }));
  const causes = markedStretches(cause, timeline.whole_s).map((edges_s) => ({
    x: at(edges_s[0]),
    x2: at(edges_s[1]),
    g: "flagged place",
  }));
  // The bars at the edges reach beyond them.
  const barred = () => beatsWithin(tachogram, [from_s - width_s, to_s + width_s]);
  const layers = [
    frameLayer(at(from_s), range[0]),
    { name: "cause", mark: "rect", data: causes, style: { fillOpacity: 0.18, stroke: "#E6B800", strokeWidth: 1 } },
    { name: "gaps", mark: "rect", data: gaps, style: { fillOpacity: 0.25, stroke: timeColours.gap, strokeWidth: 0.4 } },
    ...(isEnvelope ? envelopeLayers(barred(), at, width_s, keptName) : beatLayers(beats, at)),
    ...eventLayers(rowsOf(events), at, timeline),
    ...epochLayers(epochs, at, timeline.shown_s),
    ...oddBeatLayers(beats, at, timeline, range, keptName),
  ];
  const present = new Set(layers.flatMap((layer) => layer.data.map((datum) => datum.g)));
  const colours = { [keptName]: isEnvelope ? "#7fb8d8" : "", ...timeColours, "flagged place": "#F0E442" };
  const groups = Object.keys(colours).filter((group) => present.has(group));
  const hasTriangles = beats.some(({ y, status }) => status !== "4" && (y < range[0] || y > range[1]));
  const sentences = [
    isEnvelope &&
      `These are not single beats: each bar spans the shortest to the longest kept interval of ${isThinned ? "about " : ""}${width_s} s.`,
    isEnvelope && !isThinned && "Zoom in to see every beat.",
    isThinned && `The result stores only such extremes of its ${tachogram.intervals} intervals.`,
    !isEnvelope && tachogram.steps_a_ms && `Every interval is drawn, rounded to ${1 / tachogram.steps_a_ms} ms.`,
    hasTriangles && "A triangle at the edge is an interval beyond the scale.",
    "Drag to zoom, double-click to see all, and point at a mark to name it.",
  ];
  return {
    x: axis,
    y: { title: "Interval (ms)", domain: range, nice: false },
    layers,
    groups,
    colours: groups.map((group) => colours[group]),
    alwaysLegend: isEnvelope,
    zooms: true,
    caption: sentences.filter(Boolean).join(" "),
  };
}
