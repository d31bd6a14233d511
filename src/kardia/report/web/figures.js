// The plots that the group's and a subject's views share.
const faint = { stroke: "#8794a1", strokeWidth: 1, strokeDash: [4, 3] };
const smallLabel = { fill: "#5b6876", fontSize: 11 };
const noises = [
  ["white", 0.5],
  ["pink", 1],
  ["Brownian", 1.5],
];

// Horizontal lines, each named in the right margin. Rows have y and text.
function levelLayers(name, data) {
  const label = { ...smallLabel, x: { signal: "width" }, dx: 4, baseline: "middle" };
  return [
    { name, mark: "rule", data, style: faint },
    { name: "names", mark: "text", data, style: label },
  ];
}

// Rows have x, y, g, and for a band low and high.
function curveLayers(points) {
  const band = points.filter((point) => point.low != null).map(({ x, g, low, high }) => ({ x, g, y: low, y2: high }));
  return [
    { name: "band", mark: "area", data: band, style: { fillOpacity: 0.15 } },
    { name: "curve", mark: "line", data: points.map(({ x, y, g }) => ({ x, y, g })) },
  ];
}

function phasicPlot(rows, controls, groupOf, pointOf, caption) {
  const measure = controls.choose("Show", ["change", "level"]);
  const chosen = rows.filter((row) => row.measure === measure);
  const unit = chosen[0]?.unit ?? "";
  const quantity = unit === "bpm" ? "heart rate" : "heart period";
  return {
    x: { title: "Time from the event (s)", zero: true },
    y: { title: withUnit(measure === "change" ? `Change in ${quantity}` : quantity.replace("h", "H"), unit) },
    layers: [
      {
        name: "zero",
        mark: "rule",
        data: measure === "change" && chosen.some((row) => pointOf(row).y !== null) ? [{ y: 0 }] : [],
        style: faint,
      },
      ...curveLayers(chosen.map((row) => ({ x: row.time_s, g: groupOf(row), ...pointOf(row) }))),
    ],
    alwaysLegend: true,
    caption,
    absence: chosen[0]?.note,
  };
}

function spectrumPlot(points, controls, caption) {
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
        style: { fill: "#8794a1", fillOpacity: 0.1 },
      },
      { name: "edges", mark: "rule", data: spans.map(({ x2 }) => ({ x: x2 })), style: faint },
      {
        name: "names",
        mark: "text",
        data: spans.filter(isRoomy).map((span) => ({ x: middle(span), text: span.text })),
        style: { ...smallLabel, align: "center", dy: 12 },
      },
      { ...curveLayers(visible)[1], style: { strokeWidth: 1.3 } },
    ],
    caption,
  };
}

function patternPlot(points, caption) {
  const marks = points.length > 0 ? noises.map(([text, y]) => ({ y, text })) : [];
  return {
    x: { title: "log₁₀ of the box size (beats)" },
    y: { title: "Local exponent" },
    layers: [
      ...levelLayers("noises", marks),
      ...curveLayers(points),
    ],
    caption,
  };
}
