// A figure for each statistical test, from the values that went into it.
import { addFigure } from "./charts.js";
import { average, element, extent, groupBy, protocol, rowsOf, shown, study, unique, withUnit } from "./elements.js";
import { curveLayers, faint, levelLayers, spanLayers } from "./figures.js";
import { cellCaption, cellPlot, ink, meanCaption, meanWithBand, medianWithQuartiles } from "./group_measures.js";
import { bandCaption } from "./groups.js";
import { capitalised, factorTitle, isNumeric, measureName, phasicName } from "./names.js";
import { arrangement, countsOfPanel } from "./panels.js";

// A test with a list of measures stands for one test of each. Each has its settings, and what came of it.
export const singleTests = protocol.statistics
  .flatMap((test) => (Array.isArray(test.measure) ? test.measure.map((measure) => ({ ...test, measure })) : [test]))
  .map((test, index) => ({ ...test, ...study.tests[index] }));
const resultsOfTests = groupBy(rowsOf(study.statistics), (row) => row.name);
const resultOf = (test, statistic, term = "") =>
  resultsOfTests.get(test.name)?.find((row) => row.statistic === statistic && (row.term ?? "") === term)?.value ?? null;
export const levelsIn = (test, factor) => [test.where?.[factor] ?? []].flat().map(String);
export const measureOf = (test) => test.measure ?? levelsIn(test, "measure").join(", ");
export const transformOf = (test) => ((test.transform ?? "none") === "none" ? "" : test.transform);
const pInFigure = (p) => (p < 0.001 ? "p < 0.001" : `p = ${p.toFixed(3)}`);

export function significantClusters(test) {
  if ((resultOf(test, "p_holm") ?? 0) >= 0.05) return [];
  return Array.from({ length: resultOf(test, "n_clusters") ?? 0 }, (_, i) =>
    ["start_s", "end_s", "mass", "p"].map((name) => resultOf(test, name, `cluster_${i + 1}`)),
  )
    .filter(([, , , p]) => p < 0.05)
    .map(([x, x2, mass, p]) => ({ x, x2, text: `${test.levels.join(mass > 0 ? " > " : " < ")}, ${pInFigure(p)}` }));
}

// The name and the unit of a measure, after the test's transform and difference.
function testedQuantity(test, measure, ownUnit, transform) {
  const plain = /^pcr(_trials)?$/.test(test.table) ? phasicName(measure, ownUnit) : measureName(measure);
  const sign = { ln: "ln ", log10: "log₁₀ ", sqrt: "√" }[transform] ?? "";
  const name = sign + (plain || test.quantity);
  const unit = test.difference?.as === "percent" ? "%" : ownUnit && sign + ownUnit;
  return { name: test.difference ? `${name}, ${test.difference.levels.join(" − ")}` : name, unit };
}

function testedValues(test) {
  const keys = test.test === "cluster" ? [...test.by, "time_s"] : test.by;
  const named = (table) =>
    rowsOf(table).map((row) => ({ ...row, ...Object.fromEntries(keys.map((key, i) => [key, row[`level_${i}`]])) }));
  const quantity = testedQuantity(test, measureOf(test), test.unit, transformOf(test));
  const points = named(test.points);
  return {
    ...quantity,
    title: withUnit(quantity.name, quantity.unit),
    note: Object.keys(test.where ?? {})
      .filter((factor) => factor !== "measure")
      .map((factor) => `${factor} ${levelsIn(test, factor).join(", ")}`)
      .join(" · "),
    factors: keys,
    points,
    cells: named(test.cells),
    count: test.count,
    isSample: points.length > 0 && points.length < test.count,
  };
}

function testedCellsPlot(test, values, controls) {
  const { shows_medians: isRanked, joins_subjects: joins, reference, reference_name } = test.figure;
  const plot = cellPlot({ ...values, joins, summaryOf: isRanked ? medianWithQuartiles : meanWithBand }, controls);
  if (reference !== null) plot.layers.unshift({ name: "reference", mark: "rule", data: [{ y: reference }], style: faint });
  const remarks = [
    cellCaption(plot, isRanked ? "Diamonds: the median, with the quartiles." : meanCaption),
    reference === null ? "" : `Dashed: ${reference_name}.`,
    test.covariates?.length > 0 ? `The figure is not adjusted for ${test.covariates.join(" and ")}; the test is.` : "",
  ];
  return { ...plot, caption: remarks.filter(Boolean).join(" ") };
}

function clusterPlot(test, values, controls) {
  const layout = arrangement(values.cells, test.by, controls, { note: values.note });
  const cells = [...values.cells].sort((a, b) => a.time_s - b.time_s);
  const spans = significantClusters(test);
  const bars = spanLayers([], spans);
  return {
    x: { title: factorTitle("time_s"), zero: true },
    y: { title: values.title },
    layers: [
      ...bars.layers,
      ...curveLayers(cells.map((cell) => ({ x: Number(cell.time_s), ...meanWithBand(cell), ...layout.place(cell) }))),
    ],
    headroom: bars.headroom,
    ...layout.frame(cells),
    caption: `${bandCaption} ${
      spans.length > 0 ? "Bars: significant clusters, whose edges are not exact times." : "No cluster is significant."
    }`,
  };
}

// Least squares with one slope, and an intercept for each set of points.
function parallelLines(sets) {
  const centres = sets.map((set) => ({ x: average(set.map(({ x }) => x)), y: average(set.map(({ y }) => y)) }));
  const centred = sets.flatMap((set, i) => set.map(({ x, y }) => [x - centres[i].x, y - centres[i].y]));
  const slope = average(centred.map(([x, y]) => x * y)) / average(centred.map(([x]) => x * x));
  if (!Number.isFinite(slope)) return [];
  return sets.flatMap((set, i) =>
    extent(set.map(({ x }) => x)).map((x) => ({ x, y: centres[i].y + slope * (x - centres[i].x), g: set[0].g, s: i })),
  );
}

function correlationPlot(test, values, controls) {
  const layout = arrangement(values.cells, test.by, controls, { note: values.note });
  const dots = values.points.map((row) => ({ x: row.with, y: row.value, tip: row.subject, ...layout.place(row) }));
  const other = rowsOf(study.averages[test.table]).find((row) => row.measure === test.with);
  const isMeasure = other !== undefined && !protocol.subjects.covariates?.includes(test.with);
  const quantity = isMeasure ? testedQuantity(test, test.with, other.unit, "") : { name: factorTitle(test.with) };
  const [isPartial, isWithin] = [test.covariates?.length > 0, test.method === "within"];
  // A line is drawn only if it is the one that r belongs to.
  const hasLine = !isPartial && test.method !== "spearman" && !values.isSample;
  const lines = [...groupBy(hasLine ? dots : [], (dot) => dot.g).values()].flatMap((own) =>
    parallelLines(isWithin ? [...groupBy(own, (dot) => dot.tip).values()] : [own]),
  );
  const remarks = [
    isWithin ? "A subject has several points." : "One point a subject.",
    hasLine ? (isWithin ? "Lines: the common slope, through each subject's mean." : "Line: least squares.") : "",
    test.method === "spearman" ? "The test takes the ranks of these values." : "",
    isPartial ? `The figure is not adjusted for ${test.covariates.join(" and ")}; the correlation is.` : "",
  ];
  const frame = layout.frame(values.cells);
  if (isWithin) frame.panels[0].counts = `${values.count} pairs of values`;
  return {
    x: { title: withUnit(quantity.name, quantity.unit) },
    y: { title: values.title },
    layers: [
      { name: "fit", mark: "line", data: lines, style: isWithin ? { strokeWidth: 1, strokeOpacity: 0.5 } : {} },
      { name: "points", mark: "symbol", data: dots, style: { size: 40, fillOpacity: 0.7 } },
    ],
    ...frame,
    caption: remarks.filter(Boolean).join(" "),
  };
}

function squarePlot(test, values) {
  const { x_title, y_title, x, y, dot, label, caption } = test.figure.square;
  const counts = countsOfPanel(values.cells, (cell) => cell.level_0, test.levels, true);
  const dots = dot.includes(null) ? [] : [{ x: dot[0], y: dot[1] }];
  const labelStyle = { fill: ink, fontSize: 12, align: "right" };
  return {
    x: { title: x_title, domain: [0, 1] },
    y: { title: y_title, domain: [0, 1] },
    isSquare: true,
    panels: [{ title: [values.name, values.note].filter(Boolean).join(" · "), counts }],
    layers: [
      { name: "chance", mark: "line", data: [0, 1].map((end) => ({ x: end, y: end })), style: faint },
      { name: "curve", mark: "line", data: x.map((_, i) => ({ x: x[i], y: y[i] })), style: { stroke: ink } },
      { name: "threshold", mark: "symbol", data: dots, style: { size: 70, fill: ink } },
      { name: "area", mark: "text", data: [{ x: 0.97, y: 0.04, text: label }], style: labelStyle },
    ],
    caption,
  };
}

function individualPlot(test, values) {
  const subjects = unique(values.points.map((row) => row.subject));
  const groups = ["p < 0.05", "p ≥ 0.05", "no p"];
  const dots = subjects.map((subject) => {
    const [y, p] = ["difference", "p"].map((name) => resultOf(test, name, subject));
    return { x: subject, y, g: groups[p === null ? 2 : Number(p >= 0.05)], tip: `${subject}: ${shown(y)}` };
  });
  const known = dots.filter(({ y }) => y !== null);
  return {
    x: { title: "Subject", type: "point", domain: subjects },
    y: { title: withUnit(`${values.name}, ${test.levels.join(" − ")}`, values.unit) },
    layers: [
      { name: "zero", mark: "rule", data: [{ y: 0 }], style: faint },
      { name: "points", mark: "symbol", data: known, style: { size: 55 } },
    ],
    groups: groups.slice(0, known.some(({ g }) => g === groups[2]) ? 3 : 2),
    colours: ["#D55E00", "#5b6876", "#c3cad2"],
    panels: [{ title: values.note, counts: `n = ${values.count / 2}` }],
    caption: "Each subject's own change, coloured by its own p before any correction for their number.",
  };
}

function agreementPlots(test, values) {
  const pairs = [...groupBy(values.points, (row) => row.subject)].map(([tip, rows]) => {
    const [a, b] = test.levels.map((level) => rows.find((row) => row.level_0 === level)?.value);
    return { a, b, tip };
  });
  const [first, second] = test.levels.map((level) => (isNumeric(level) ? `${test.by[0]} ${level}` : level));
  const dots = (point) => ({
    name: "points",
    mark: "symbol",
    data: pairs.map((pair) => ({ ...point(pair), tip: pair.tip })),
    style: { size: 45, fillOpacity: 0.75 },
  });
  const ends = extent(values.points.map((row) => row.value));
  const limits = Object.entries({ bias: "bias", loa_low: "−1.96 SD", loa_high: "+1.96 SD" })
    .map(([key, text]) => ({ y: resultOf(test, key), text }))
    .filter(({ y }) => y !== null);
  const panels = [{ title: [values.name, values.note].filter(Boolean).join(" · "), counts: `n = ${values.count / 2}` }];
  return [
    {
      x: { title: withUnit(capitalised(first), values.unit) },
      y: { title: withUnit(capitalised(second), values.unit) },
      layers: [
        { name: "identity", mark: "line", data: ends.map((x) => ({ x, y: x })), style: faint },
        dots(({ a, b }) => ({ x: a, y: b })),
      ],
      panels,
      caption: "One point a subject. Dashed: equality.",
    },
    {
      x: { title: withUnit("Mean of the two", values.unit) },
      y: { title: withUnit(capitalised(`${first} − ${second}`), values.unit) },
      layers: [...levelLayers("limits", limits), dots(({ a, b }) => ({ x: (a + b) / 2, y: a - b }))],
      panels,
      caption: "Dashed: the bias and the limits of agreement.",
    },
  ];
}

function figuresOfTest(cards, test, index) {
  if (!test.cells) {
    const reason = resultsOfTests.get(test.name)?.find((row) => row.note)?.note;
    const absence =
      test.count > 0 ? "It has too many cells to draw." : `It has no values to draw${reason ? `: ${reason}` : ""}.`;
    return [addFigure(cards, `test-${index}`, test.name, () => absence)];
  }
  const values = testedValues(test);
  const sample = values.isSample
    ? ` ${values.points.length} of the ${values.count} values are drawn; summaries are of all.`
    : "";
  const add = (id, title, describe, isFirst = true) =>
    addFigure(
      cards,
      id,
      title,
      (controls) => {
        const plot = describe(test, values, controls);
        return { ...plot, caption: [...(isFirst ? test.sentences : []), plot.caption + sample].join(" ") };
      },
      test.by.length > 2,
    );
  if (test.figure.plot === "agreement") {
    const number = singleTests.filter((other) => other.test === "agreement").indexOf(test);
    return [
      add(`agreement-${number}`, `Agreement: ${test.name}`, () => agreementPlots(test, values)[0]),
      add(`bland-altman-${number}`, `Bland–Altman: ${test.name}`, () => agreementPlots(test, values)[1], false),
    ];
  }
  const plots = { cells: testedCellsPlot, cluster: clusterPlot, correlation: correlationPlot, individual: individualPlot };
  const plot = plots[test.figure.plot];
  if (!test.figure.square) return [add(`test-${index}`, test.name, plot)];
  return [add(`test-${index}`, test.name, squarePlot), add(`test-${index}-values`, `${test.name}: the values`, plot, false)];
}

export function testFigures(main) {
  if (singleTests.length === 0) return [];
  const cards = element("div", { className: "cards" });
  main.append(element("h1", { id: "test-figures", className: "later" }, "Statistical tests"), cards);
  return singleTests.flatMap((test, index) => figuresOfTest(cards, test, index));
}
