// Measures in windows, and over the hours of the day.
import { groupBy, prettyUnit, protocol, shown, unique } from "./elements.js";
import { faint } from "./figures.js";
import { measureTitle } from "./names.js";
import { occurrencesOf } from "./tachogram.js";
import { clockText } from "./zoom.js";

// A curve that report.cpp has thinned to its extremes keeps more points than this, and those must not be joined.
const mostJoinedWindows = 660;

// Numbers each of an epoch's windows, which are in the order of its occurrences, by the one that it lies in.
function occurrencesOfWindows(rows, epoch) {
  const spans = epoch ? occurrencesOf(epoch) : [];
  const holds = ([start_s, end_s], row) => row.start_s > start_s - 1e-3 && row.end_s < end_s + 1e-3;
  let [span, line] = [0, 0];
  return rows.map((row, i) => {
    const [before, previous] = [span, rows[i - 1]];
    if (previous && row.start_s <= previous.start_s) span++;
    while (span < spans.length && !holds(spans[span], row)) span++;
    // Without stored edges, only windows that touch are known to belong together.
    const isApart = span >= spans.length && previous && row.start_s > previous.end_s + 1e-3;
    return span !== before || isApart ? ++line : line;
  });
}

export function windowsPlot(rows, epochs, timeline, controls) {
  const names = unique(rows.map((row) => row.measure));
  if (names.length === 0) return "No epoch is as long as one window.";
  const measure = controls.choose(
    "Measure",
    names,
    [Object.keys(protocol.dfa.ranges ?? {})[0], "rmssd", names[0]].find((name) => names.includes(name)),
  );
  const chosen = rows.filter((row) => row.measure === measure);
  const { axis, at, isWidened } = timeline.axisFor("windows", controls, 12 * (chosen[0].end_s - chosen[0].start_s));
  const zoomed = isWidened ? [{ x: at(timeline.range_s[0]), x2: at(timeline.range_s[1]) }] : [];
  const curves = [...groupBy(chosen, (row) => row.condition)].map(([g, own]) => {
    const lines = occurrencesOfWindows(
      own,
      epochs.find((epoch) => epoch.condition === g),
    );
    return own.map(({ start_s, end_s, value }, i) => ({ x: at((start_s + end_s) / 2), y: value, g, s: lines[i] }));
  });
  const joined = curves.filter((curve) => curve.length <= mostJoinedWindows);
  const points = curves.flat().filter((point) => point.y !== null);
  return {
    x: axis,
    y: { title: measureTitle(measure, chosen[0].unit) },
    layers: [
      { name: "zoomed", mark: "rect", data: zoomed, style: { fill: "#8794a1", fillOpacity: 0.15 } },
      { name: "curve", mark: "line", data: joined.flat(), style: { strokeWidth: 1.2 } },
      { name: "points", mark: "symbol", data: points, style: { size: 12 } },
    ],
    zooms: true,
    caption:
      "Each point is the middle of a window. Lines break between occurrences, and at a window without a value." +
      (isWidened ? " The shaded part is the stretch that is zoomed into." : "") +
      (joined.length < curves.length
        ? " Very many windows are not joined; of over 2000, only the lowest and highest of each short stretch are drawn."
        : ""),
    absence: chosen[0].note,
  };
}

// `measures` are the epoch's, and hold the cosinor.
export function dailyPlot(rows, measures, controls) {
  if (rows.length === 0) return "This epoch has no daily profile.";
  const measure = controls.choose("Measure", unique(rows.map((row) => row.measure)));
  const chosen = rows.filter((row) => row.measure === measure);
  const parts = ["mesor", "amplitude", "acrophase"].map((part) =>
    measures.find((row) => row.measure === `${measure}_${part}`),
  );
  const [mesor, amplitude, peak_h] = parts.map((row) => row?.value ?? null);
  const hasFit = peak_h !== null;
  const fit = Array.from({ length: hasFit ? 97 : 0 }, (_, i) => ({
    x: i / 4,
    y: mesor + amplitude * Math.cos((Math.PI / 12) * (i / 4 - peak_h)),
    g: "cosinor",
  }));
  const hourText = (hour) => clockText({ start_s: 0 }, 60 * Math.round(60 * hour)).slice(0, 5);
  const inUnit = (value) => `${shown(value)} ${prettyUnit(chosen[0].unit)}`.trim();
  const hours = chosen
    .filter((row) => row.value !== null)
    .map(({ hour, value }) => ({
      x: hour + 0.5,
      y: value,
      g: "hourly mean",
      tip: `From ${hourText(hour)}: ${inUnit(value)}`,
    }));
  const reason = parts[2]?.note;
  return {
    x: { title: "Hour of the day", domain: [0, 24], bins: { start: 0, stop: 24, step: 4 } },
    y: { title: measureTitle(measure, chosen[0].unit) },
    layers: [
      { name: "mesor", mark: "rule", data: hasFit ? [{ y: mesor }] : [], style: faint },
      { name: "hours", mark: "symbol", data: hours, style: { size: 36 } },
      { name: "cosinor", mark: "line", data: fit },
    ],
    caption:
      "Each point is the mean of the windows in one hour. " +
      (hasFit
        ? `The cosinor is fitted to the windows: mesor ${inUnit(mesor)} (dashed), amplitude ${inUnit(amplitude)}, peak at ${hourText(peak_h)}.`
        : `There is no cosinor${reason ? `: ${reason}` : ""}.`),
    absence: chosen[0].note,
  };
}
