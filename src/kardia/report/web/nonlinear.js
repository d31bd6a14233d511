// The figures of the further measures, for one subject or for groups. Each takes rows with a measure, and
// `pointOf(row)`, which gives y, and for groups also g, low and high.
import { protocol } from "./elements.js";
import { curveLayers, faint } from "./figures.js";

function numberedCurve(rows, pattern, pointOf) {
  return rows
    .map((row) => [pattern.exec(row.measure), row])
    .filter(([match]) => match)
    .map(([match, row]) => ({ x: Number(match[1].replace("m", "-")), ...pointOf(row) }));
}

// A point with `isThin` rests on few subjects, and is drawn as a faint cross.
export function dottedCurve(points) {
  const dots = (isThin) =>
    points
      .filter((point) => point.y !== null && Boolean(point.isThin) === isThin)
      .map(({ x, y, g, panel, tip }) => ({ x, y, g, panel, tip }));
  return [
    ...curveLayers(points),
    { name: "points", mark: "symbol", data: dots(false), style: { size: 22 } },
    { name: "thin", mark: "symbol", data: dots(true), style: { shape: "cross", size: 90, fillOpacity: 0.4 } },
  ];
}

export const multiscalePlot = (rows, pointOf) => ({
  x: { title: "Scale (beats)" },
  y: { title: "Sample entropy" },
  layers: dottedCurve(numberedCurve(rows, /^mse_(\d+)$/, pointOf)),
  caption: "A curve that falls with the scale is like white noise, and a level one like 1/f noise.",
  absence: rows.find((row) => row.measure === "mse_1")?.note,
});

export const multifractalPlot = (rows, pointOf) => ({
  x: { title: "Power q" },
  y: { title: "Exponent h(q)" },
  layers: dottedCurve(numberedCurve(rows, /^mfdfa_h_(m?\d)$/, pointOf)),
  caption: "Negative q weighs the quiet boxes, and positive q the lively ones. A level curve is monofractal.",
  absence: rows.find((row) => row.measure === "mfdfa_h_0")?.note,
});

function beatCurvePlot(rows, names, pointOf, origin, caption) {
  const points = rows
    .filter((row) => names.includes(row.measure))
    .map((row) => ({ x: row.beat_offset, g: row.measure, ...pointOf(row) }));
  return {
    x: { title: `Intervals from ${origin}` },
    y: { title: "Change in the interval (ms)" },
    layers: [{ name: "origin", mark: "rule", data: [{ x: 0 }], style: faint }, ...dottedCurve(points)],
    caption,
    absence: "There are too few such beats; the measures' notes say more.",
  };
}

export const capacityPlot = (rows, names, pointOf) =>
  beatCurvePlot(rows, names, pointOf, "the anchor", "A capacity is half of the step from the intervals at −2 and −1 to those at 0 and 1.");

export const turbulencePlot = (rows, pointOf) =>
  beatCurvePlot(rows, ["turbulence"], pointOf, "the pause", "The interval at −1 ends with the ventricular beat, and that at 0 is its pause.");

// Each run of recurring pairs in a row is one rectangle.
export function recurrencePlot(lengths, spread) {
  const { dimension } = protocol.hrv.recurrence;
  const count = Math.min(300, lengths.length - dimension + 1);
  const recurs = (i, j) =>
    lengths.slice(i, i + dimension).reduce((sum, length, k) => sum + (length - lengths[j + k]) ** 2, 0) <=
    dimension * spread ** 2;
  const runs = [];
  for (let i = 0; i < count && spread > 0; i++) {
    for (let j = 0; j < count; j++) {
      if (!recurs(i, j)) continue;
      if (runs.at(-1)?.y === i && runs.at(-1).x2 === j) runs.at(-1).x2++;
      else runs.push({ x: j, x2: j + 1, y: i, y2: i + 1 });
    }
  }
  const axis = { title: "Beat", domain: [0, count], nice: false };
  return {
    x: axis,
    y: axis,
    isSquare: true,
    isDense: true,
    layers: [{ name: "runs", mark: "rect", data: runs }],
    caption: `The first ${count} stretches of ${dimension} intervals. Two are marked if they are alike.`,
  };
}
