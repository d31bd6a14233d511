// The plots that the group's and a subject's views share.
import { average, extent, groupBy, protocol, study, withUnit } from "./elements.js";
import { factorTitle, phasicName } from "./names.js";

export const faint = { stroke: "#8794a1", strokeWidth: 1, strokeDash: [4, 3] };
export const smallLabel = { fill: "#5b6876", fontSize: 11 };
const shade = { fill: "#8794a1", fillOpacity: 0.12 };
export const noises = [
  ["white", 0.5],
  ["pink", 1],
  ["Brownian", 1.5],
];

// Horizontal lines, each named in the right margin. Rows have y and text.
export function levelLayers(name, data) {
  const label = { ...smallLabel, x: { signal: "width" }, dx: 4, baseline: "middle" };
  return [
    { name, mark: "rule", data, style: faint },
    { name: "names", mark: "text", data, style: label, isInMargin: true },
  ];
}

// Rows have x, y, g, panel, and for a band low and high. A band breaks off where it is not known.
export function curveLayers(points) {
  const band = points.map(({ x, g, panel, low, high }) => ({ x, g, panel, y: low ?? null, y2: high ?? null }));
  return [
    { name: "band", mark: "area", data: band.some(({ y }) => y !== null) ? band : [], style: { fillOpacity: 0.15 } },
    { name: "curve", mark: "line", data: points.map(({ x, y, g, panel }) => ({ x, y, g, panel })) },
  ];
}

// Named stretches of time, each on a line of its own above the curves. Rows have x, x2, text and perhaps a panel.
export function spanLayers(windows, clusters) {
  const lineHeight = 20;
  const stacked = (spans, first) =>
    [...groupBy(spans, (span) => span.panel).values()].flatMap((own) =>
      own.map((span, i) => ({ ...span, top: (first + i + 1) * lineHeight - 4 })),
    );
  const [upper, lower] = [stacked(windows, 0), stacked(clusters, windows.length)];
  const all = [...upper, ...lower];
  // A name runs towards the middle, so that it stays within the panel.
  const isLate = "scale('x', datum.x) > width / 2";
  const label = {
    ...smallLabel,
    x: { signal: `scale('x', ${isLate} ? datum.end : datum.x)` },
    align: { signal: `${isLate} ? 'right' : 'left'` },
    dy: -5,
  };
  return {
    headroom: all.length > 0 ? extent(all.map(({ top }) => top))[1] + 8 : 0,
    layers: [
      { name: "windows", mark: "rule", data: upper, style: { stroke: "#8794a1", strokeWidth: 2, strokeCap: "square" } },
      {
        name: "clusters",
        mark: "rule",
        data: lower,
        style: { stroke: "#1d2733", strokeWidth: 4, strokeCap: "square" },
      },
      { name: "spans", mark: "text", data: all.map(({ x2, ...span }) => ({ ...span, end: x2 })), style: label },
    ],
  };
}

// The rows are of one analysis and one measure.
export function responsePlot(rows, pointOf, caption, clusters = []) {
  const { analysis, measure, unit, note } = rows[0] ?? {};
  const settings = protocol.pcr.find(({ name }) => name === analysis);
  const points = rows.map((row) => ({ x: row.time_s, ...pointOf(row) }));
  if (!points.some(({ y }) => y !== null)) return { layers: [], absence: note };
  const start = settings.method === "cdr" ? -15 : settings.start;
  const baseline = start < 0 ? [{ x: start, x2: 0 }] : [];
  const windows = study.score_spans
    .filter((span) => span.analysis === analysis)
    .map(({ name, start_s, end_s }) => ({ x: start_s, x2: end_s, text: `${name} (${settings.scores[name].of})` }));
  const spans = spanLayers(windows, clusters);
  return {
    x: { title: factorTitle("time_s"), zero: true },
    y: { title: withUnit(phasicName(measure, unit), unit) },
    layers: [
      { name: "baseline", mark: "rect", data: baseline, style: shade },
      {
        name: "names",
        mark: "text",
        data: baseline.map(({ x }) => ({ x: x / 2, text: "baseline" })),
        style: { ...smallLabel, y: { signal: "height - 6" }, angle: -90, baseline: "middle" },
      },
      { name: "zero", mark: "rule", data: measure === "change" ? [{ y: 0 }] : [], style: faint },
      ...spans.layers,
      ...curveLayers(points),
    ],
    headroom: spans.headroom,
    alwaysLegend: true,
    caption: caption + (windows.length > 0 ? " Grey bars: the seconds that go into the scores." : ""),
  };
}

export function phasicPlot(rows, controls, groupOf, pointOf, caption) {
  const measure = controls.choose("Show", ["change", "level"]);
  const chosen = rows.filter((row) => row.measure === measure);
  return responsePlot(chosen, (row) => ({ g: groupOf(row), ...pointOf(row) }), caption);
}

export function spectrumPlot(points, controls, caption) {
  const axes = controls.choose(
    "Axes",
    ["linear", "log power", "log–log"],
    extent(points.filter((p) => p.x < 0.01).map((p) => p.y))[1] >
      300 * average(points.filter((p) => p.x > 0.1 && p.x < 0.4).map((p) => p.y))
      ? "log power"
      : "linear",
  );
  const bands = Object.entries(protocol.hrv.bands);
  const top = 1.2 * Math.max(...bands.map(([, edges]) => edges[1]));
  const visible = points.filter(
    (point) => point.x <= top && (axes === "linear" || point.y > 0) && (axes !== "log–log" || point.x > 0),
  );
  const [left, right] = extent(visible.map((point) => point.x));
  const spans = bands
    .map(([text, [low, high]]) => ({ x: Math.max(low, left), x2: Math.min(high, right), text }))
    .filter((span) => span.x < span.x2);
  const middle = ({ x, x2 }) => (axes === "log–log" ? Math.sqrt(x * x2) : (x + x2) / 2);
  const isRoomy = ({ x, x2 }) => axes === "log–log" || x2 - x > 0.03 * right;
  return {
    x: { title: "Frequency (Hz)", type: axes === "log–log" ? "log" : "linear", domain: [left, right] },
    y: { title: "Power density (ms²/Hz)", type: axes === "linear" ? "linear" : "log", zero: axes === "linear" },
    layers: [
      {
        name: "shades",
        mark: "rect",
        data: spans.filter((_, i) => (spans.length - i) % 2 === 0).map(({ x, x2 }) => ({ x, x2 })),
        style: shade,
      },
      { name: "edges", mark: "rule", data: spans.map(({ x2 }) => ({ x: x2 })), style: faint },
      {
        name: "names",
        mark: "text",
        data: spans
          .filter(isRoomy)
          .map((span) => ({ x: middle(span), text: span.text.replace(/^[uv]?[lh]f$/, (name) => name.toUpperCase()) })),
        style: { ...smallLabel, align: "center", dy: 12 },
      },
      { ...curveLayers(visible)[1], style: { strokeWidth: 1.3 } },
    ],
    caption,
  };
}

export function patternPlot(points, caption) {
  const marks = points.length > 0 ? noises.map(([text, y]) => ({ y, text })) : [];
  return {
    x: { title: "log₁₀ of the box size (beats)" },
    y: { title: "Local exponent" },
    layers: [...levelLayers("noises", marks), ...curveLayers(points)],
    caption,
  };
}
