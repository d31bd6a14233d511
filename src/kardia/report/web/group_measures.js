// One measure across the cells of the design.
import { rowsOf, shown, study, unique } from "./elements.js";
import { curveLayers } from "./figures.js";
import { factorTitle, isNumeric, measureTitle } from "./names.js";
import { arrangement, designFactors, isBetween } from "./panels.js";

export const ink = "#1d2733";

// Two subjects give an interval so wide that it would flatten everything else.
export const meanWithBand = (row) => ({ y: row.mean, ...(row.n > 2 ? { low: row.ci_low, high: row.ci_high } : {}) });
export const medianWithQuartiles = (row) => ({ y: row.median, low: row.q1, high: row.q3 });
export const meanCaption = "Diamonds: the mean, with its 95% confidence interval from three values on.";

// `points` have a subject and a value, `cells` a summary, and both have a level of each of `factors`.
export function cellPlot({ points, cells, factors, title, note, summaryOf = meanWithBand, joins = true }, controls) {
  const countOf = (name) => unique(cells.map((cell) => cell[name])).length;
  const varying = factors.filter((name) => countOf(name) > 1);
  const isLong = (name) => countOf(name) > 8 && cells.every((cell) => isNumeric(cell[name]));
  const usual = varying.find(isLong) ?? varying.findLast((name) => !isBetween(name)) ?? varying[0];
  const across = varying.length > 0 ? controls.choose("Across", varying, usual) : factors.at(-1);
  if (across !== undefined && isLong(across)) {
    const layout = arrangement(
      cells,
      factors.filter((name) => name !== across),
      controls,
      { note },
    );
    const drawn = cells.filter(layout.isShown).sort((a, b) => a[across] - b[across]);
    return {
      x: { title: factorTitle(across) },
      y: { title },
      layers: curveLayers(
        drawn.map((cell) => ({ x: Number(cell[across]), ...summaryOf(cell), ...layout.place(cell) })),
      ),
      ...layout.frame(drawn),
      isCurve: true,
    };
  }
  const usualColour = varying.find((name) => name !== across);
  const layout = arrangement(cells, factors, controls, { across, usualColour, note });
  const frame = layout.frame(cells.filter(layout.isShown));
  const domain = layout.levels.get(across) ?? ["all"];
  const isSideBySide = layout.colour !== across;
  const lanes = isSideBySide ? frame.groups.filter((group) => !controls.hidden.has(group)) : [];
  const lane = Math.min(0.36, 0.8 / Math.max(1, lanes.length));
  const place = (row, offset) => ({
    ...layout.place(row),
    x: across === undefined ? "all" : row[across],
    shift: lane * (offset + (isSideBySide ? lanes.indexOf(row[layout.colour]) - (lanes.length - 1) / 2 : 0)),
  });
  const rank = new Map(unique(points.map((point) => point.subject)).map((id, i) => [id, i]));
  const dots = points
    .filter(layout.isShown)
    .map((row) => ({
      ...place(row, 0.4 * ((rank.get(row.subject) * 0.618) % 1) - 0.35),
      y: row.value,
      s: row.subject,
      tip: `${row.subject}: ${shown(row.value)}`,
    }))
    .sort((a, b) => domain.indexOf(a.x) - domain.indexOf(b.x));
  const lines = dots
    .filter((dot) => joins && (isSideBySide || !controls.hidden.has(dot.g)))
    .map(({ x, y, s, shift, panel, g }) => ({ x, y, s, shift, panel, ...(isSideBySide ? { g } : {}) }));
  const summaries = cells
    .filter((cell) => layout.isShown(cell) && cell.n > 0)
    .map((cell) => ({ ...place(cell, 0.28), ...summaryOf(cell), tip: `${shown(summaryOf(cell).y)}, n = ${cell.n}` }));
  const bars = summaries.filter(({ low }) => low != null).map((cell) => ({ ...cell, y: cell.low, y2: cell.high }));
  const opacity = Math.max(0.1, Math.min(1, 30 / rank.size));
  const lineStyle = { strokeWidth: 1, strokeOpacity: (isSideBySide ? 0.35 : 0.5) * opacity };
  return {
    x: { title: across === undefined ? "" : factorTitle(across), type: "point", domain },
    y: { title },
    layers: [
      {
        name: "joins",
        mark: "line",
        data: lines,
        style: isSideBySide ? lineStyle : { ...lineStyle, stroke: "#8794a1" },
      },
      { name: "points", mark: "symbol", data: dots, style: { size: 30, fillOpacity: Math.max(0.3, 0.7 * opacity) } },
      { name: "intervals", mark: "rule", data: bars, style: { stroke: ink, strokeWidth: 1.5 } },
      {
        name: "means",
        mark: "symbol",
        data: summaries,
        style: { shape: "diamond", size: 110, stroke: ink, strokeWidth: 1.2 },
      },
    ],
    ...frame,
    isJoined: joins && unique(lines.map(({ s, g, panel }) => JSON.stringify([s, g, panel]))).length < lines.length,
  };
}

export function cellCaption(plot, summary = meanCaption) {
  if (plot.isCurve) return summary.replace("Diamonds", "Curves");
  return `${plot.isJoined ? "Lines join the points of one subject. " : ""}${summary}`;
}

// A subject who lacks a level belongs to no group.
export function sampledRows(table) {
  const sampled = new Set(study.sampled);
  return rowsOf(study.tables[table]).filter(
    (row) => sampled.has(row.subject) && row.value !== null && study.factors.every((factor) => row[factor]),
  );
}

export function measurePlot(rows, means, controls, usual) {
  const measure = controls.choose("Measure", unique(means.map((row) => row.measure)), usual);
  const [points, cells] = [rows, means].map((all) => all.filter((row) => row.measure === measure));
  const plot = cellPlot(
    { points, cells, factors: designFactors, title: measureTitle(measure, cells[0].unit) },
    controls,
  );
  const sample =
    study.sampled.length < study.subjects ? " The points are a sample; the means are of all subjects." : "";
  return { ...plot, caption: cellCaption(plot) + sample };
}
