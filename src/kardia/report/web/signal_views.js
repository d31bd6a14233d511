// The mean beat and strips of a raw recording. See analysis/signal_view.cpp.
import { element, extent, unique, withUnit } from "./elements.js";
import { curveLayers, faint, smallLabel } from "./figures.js";
import { compactSeries } from "./subject.js";
import { rejections, timeColours } from "./tachogram.js";
import { frameLayer } from "./zoom.js";

const beatLabels = { N: "normal", V: "ventricular", O: "other, such as premature or of unclear shape" };
const traceOf = ({ low, step, levels }) =>
  compactSeries(levels).map((level) => (level ? low + (level - 1) * step : null));
const signalTitle = ({ channel, unit }) => withUnit(channel || "Signal", unit);

export function meanBeatPlot(signal) {
  if (!signal.beat) return "No normal beat lies between two kept intervals.";
  const [means, lows, highs] = [signal.beat.mean, signal.beat.low, signal.beat.high].map(traceOf);
  const points = means.map((y, i) => ({
    x: 1000 * (signal.beat.start_s + i * signal.step_s),
    y,
    low: lows[i],
    high: highs[i],
  }));
  return {
    x: { title: "Time from the detected beat (ms)" },
    y: { title: signalTitle(signal) },
    layers: [{ name: "origin", mark: "rule", data: [{ x: 0 }], style: faint }, ...curveLayers(points)],
    caption: `The mean of ${signal.beat.beats} normal beats, spread evenly over the recording, each less its own median. The band holds the middle 90% of them; a wide one means noise, or beats that differ in shape.`,
  };
}

export function stripPlot(signal, timeline, controls) {
  const lengthOf = (strip) => compactSeries(strip.trace.levels).length * signal.step_s;
  const names = signal.strips.map((strip, i) => `${i + 1}: from ${timeline.momentText(Math.round(strip.start_s))}`);
  const strip = signal.strips[names.indexOf(controls.choose("Place", names))];
  const [from_s, to_s] = [strip.start_s, strip.start_s + lengthOf(strip)];
  const onclick = async () => {
    await timeline.zoomTo([from_s, to_s]);
    document.getElementById("tachogram").scrollIntoView({ block: "nearest" });
  };
  controls.nodes.push(element("button", { onclick }, "Show in the tachogram"));
  const points = traceOf(strip.trace).map((y, i) => ({ x: from_s + i * signal.step_s, y }));
  const values = points.map((point) => point.y).filter((y) => y !== null);
  const [low, high] = values.length > 0 ? extent(values) : [0, 1];
  const margin = 0.08 * (high - low) || 1;
  const intervals = [...strip.status].map((status, i) => {
    const [x, x2] = [strip.beat_s[i], strip.beat_s[i + 1]];
    const text = (1000 * (x2 - x)).toFixed(0);
    const verdict = rejections[status] ? `rejected by the ${rejections[status]}` : status === "4" ? "a gap" : "kept";
    return { x, x2, status, text, tip: `${text} ms, ${verdict}` };
  });
  const faults = intervals
    .filter(({ status }) => status !== "0")
    .map(({ x, x2, status, tip }) => ({ x, x2, tip, g: status === "4" ? "gap" : "rejected" }));
  const lengths = intervals
    .filter(({ x, x2, status }) => status !== "4" && x >= from_s && x2 <= to_s && x2 - x > (to_s - from_s) / 40)
    .map(({ x, x2, text }) => ({ x: (x + x2) / 2, text }));
  const beats = strip.beat_s
    .map((x, i) => ({ x, text: strip.labels[i], tip: `${beatLabels[strip.labels[i]]}, at ${timeline.momentText(x)}` }))
    .filter(({ x }) => x >= from_s && x <= to_s);
  const groups = unique(faults.map((fault) => fault.g));
  const labels = unique(beats.map((beat) => beat.text)).map((label) => `${label} ${beatLabels[label]}`);
  return {
    x: { title: "Time (s)", domain: [from_s, to_s] },
    y: { title: signalTitle(signal), domain: [low - 1.5 * margin, high + 2 * margin], nice: false },
    layers: [
      frameLayer(from_s, low),
      { name: "faults", mark: "rect", data: faults, style: { fillOpacity: 0.15 } },
      { name: "beats", mark: "rule", data: beats, style: { ...faint, y: 18, strokeOpacity: 0.6 } },
      { name: "trace", mark: "line", data: points, style: { stroke: "#1d2733", strokeWidth: 1 } },
      { name: "labels", mark: "text", data: beats, style: { fill: "#1d2733", fontSize: 12, align: "center", dy: 13 } },
      {
        name: "lengths",
        mark: "text",
        data: lengths,
        style: { ...smallLabel, align: "center", y: { signal: "height - 5" } },
      },
    ],
    groups,
    colours: groups.map((group) => timeColours[group]),
    alwaysLegend: true,
    clips: true,
    caption:
      (faults.length > 0
        ? "The places are those where most intervals were not kept, after the start of the longest gap if there is one. "
        : "No interval was rejected, so this is the middle of the recording. ") +
      `Intervals are in ms below the signal${labels.length > 0 ? `, and labels above it: ${labels.join("; ")}` : ""}. ` +
      `The recorded signal is drawn at ${Math.round(1 / signal.step_s)} points a second.`,
  };
}
