// A subject's DFA figures.
import { average, choices, element, protocol, shown, unique } from "./elements.js";
import { faint, smallLabel } from "./figures.js";
import { measureTitle } from "./names.js";

function sizesOf(range, beats) {
  const { low, high, per_decade: perDecade } = Array.isArray(range) ? { low: range[0], high: range[1] } : range;
  const top = typeof high === "string" ? Math.max(low + 1, Math.floor((beats * parseFloat(high)) / 100 + 1e-9)) : high;
  if (!perDecade) return Array.from({ length: top - low + 1 }, (_, i) => low + i);
  const steps = Math.max(1, Math.ceil(perDecade * Math.log10(top / low) - 1e-9));
  return unique(Array.from({ length: steps + 1 }, (_, i) => Math.floor(low * (top / low) ** (i / steps) + 0.5 + 1e-9)));
}

export function fluctuationPlot(rows, value, beats, absence) {
  const points = rows
    .filter((row) => row.value > 0)
    .map((row) => ({ x: row.box, y: row.value, tip: `F(${row.box}) = ${shown(row.value)} ms` }));
  const fits = [];
  const wedges = [];
  // A least-squares line passes through the centre of its points, so the tables' slope fixes it.
  function addFit(name, sizes) {
    const wanted = new Set(sizes);
    const own = points.filter((point) => wanted.has(point.x));
    if (value(name) === null || own.length < 2) return;
    const [x0, y0] = ["x", "y"].map((key) => Math.exp(average(own.map((point) => Math.log(point[key])))));
    const [low, high] = [value(`${name}_ci_low`), value(`${name}_ci_high`)];
    const g =
      `${measureTitle(name, "")} = ${value(name).toFixed(2)}` +
      (low === null ? "" : ` [${low.toFixed(2)}, ${high.toFixed(2)}]`);
    for (const x of [own[0].x, x0, own.at(-1).x]) {
      fits.push({ x, y: y0 * (x / x0) ** value(name), g });
      if (low !== null) wedges.push({ x, y: y0 * (x / x0) ** low, y2: y0 * (x / x0) ** high, g });
    }
  }
  for (const [name, range] of Object.entries(protocol.dfa.ranges)) addFit(name, sizesOf(range, beats));
  const crossover = points.length > 0 ? value("crossover_beats") : null;
  if (crossover) {
    addFit("alpha_below", sizesOf([protocol.dfa.crossover.range[0], crossover]));
    addFit("alpha_above", sizesOf([crossover + 1, protocol.dfa.crossover.range[1]]));
  }
  const breath = crossover ? [{ x: crossover, text: "one breath" }] : [];
  return {
    x: { title: "Box size n (beats)", type: "log" },
    y: { title: "F(n) (ms)", type: "log" },
    layers: [
      { name: "intervals", mark: "area", data: wedges, style: { fillOpacity: 0.2 } },
      { name: "crossover", mark: "rule", data: breath, style: faint },
      { name: "names", mark: "text", data: breath, style: { ...smallLabel, dx: 4, dy: 12 } },
      { name: "points", mark: "symbol", data: points, style: { size: 16, fill: "#5b6876" } },
      { name: "fits", mark: "line", data: fits },
    ],
    alwaysLegend: true,
    absence,
    caption:
      "Both axes are logarithmic." + (wedges.length > 0 ? " The wedges span each slope's confidence interval." : ""),
  };
}

// The least-squares polynomial, by taking out one orthogonal component after another.
function trendOf(values, order) {
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const basis = [];
  let trend = values.map(() => 0);
  for (let power = 0; power <= order; power++) {
    let vector = values.map((_, i) => (i / values.length - 0.5) ** power);
    for (const earlier of basis) {
      const share = dot(vector, earlier) / dot(earlier, earlier);
      vector = vector.map((value, i) => value - share * earlier[i]);
    }
    basis.push(vector);
    const weight = dot(values, vector) / dot(vector, vector);
    trend = trend.map((value, i) => value + weight * vector[i]);
  }
  return trend;
}

export function stepsPlot(lengths, controls) {
  const least = Math.max(4, protocol.dfa.order + 2);
  const most = Math.floor(lengths.length / 4);
  if (most < least) return "The epoch is too short.";
  const size = Math.max(least, Math.min(most, choices.get("box size") ?? 16));
  const onchange = (event) => {
    choices.set("box size", Number(event.target.value));
    controls.redraw();
  };
  controls.nodes.push(
    element(
      "label",
      {},
      `Box size ${size} `,
      element("input", { type: "range", name: "box size", min: least, max: most, value: size, onchange }),
    ),
  );
  const boxes = Math.min(Math.floor(lengths.length / size), Math.max(8, Math.round(160 / size)));
  const part = lengths.slice(0, boxes * size);
  const mean = average(part);
  let total = 0;
  const sums = part.map((length) => (total += length - mean));
  const trends = Array.from({ length: boxes }, (_, box) =>
    trendOf(sums.slice(box * size, (box + 1) * size), protocol.dfa.order),
  ).flat();
  const residuals = sums.map((sum, i) => sum - trends[i]);
  const series = (values, g, s = () => 0) => values.map((y, i) => ({ x: i + 1, y, g, s: s(i) }));
  const rms = Math.sqrt(average(residuals.map((residual) => residual ** 2)));
  return {
    x: { title: "Beat", domain: [0, part.length + 1] },
    y: { title: "Sum of deviations from the mean (ms)" },
    layers: [
      {
        name: "edges",
        mark: "rule",
        data: Array.from({ length: boxes }, (_, box) => ({ x: (box + 1) * size + 0.5 })),
        style: faint,
      },
      { name: "sums", mark: "line", data: series(sums, "running sum") },
      {
        name: "trends",
        mark: "line",
        data: series(trends, "box trends", (i) => Math.floor(i / size)),
        style: { strokeWidth: 2.4 },
      },
      { name: "residuals", mark: "line", data: series(residuals, "residual"), style: { strokeWidth: 1.1 } },
    ],
    caption: `The first ${part.length} intervals. The residual's root mean square here is ${shown(rms)} ms; over all boxes it is F(${size}).`,
  };
}
