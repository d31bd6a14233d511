// The figures of the whole study.
import { addFigure } from "./charts.js";
import { element, extent, groupBy, levelsOf, protocol, rowsOf, study, unique } from "./elements.js";
import { noises, patternPlot, responsePlot, smallLabel, spectrumPlot } from "./figures.js";
import { ink, meanWithBand, measurePlot, sampledRows } from "./group_measures.js";
import { measureTitle } from "./names.js";
import { capacityPlot, dottedCurve, multifractalPlot, multiscalePlot, turbulencePlot } from "./nonlinear.js";
import { studyNotices } from "./overview.js";
import { arrangement, designFactors } from "./panels.js";
import { levelsIn, measureOf, significantClusters, singleTests, testFigures, transformOf } from "./test_figures.js";

export const bandCaption = "The mean over subjects, with its 95% confidence band from three subjects on.";

// `draw(rows, pointOf, layout)` gives the plot of the rows that the reader's choices leave.
function groupCurves(rows, controls, draw, usualColour) {
  const layout = arrangement(rows, designFactors, controls, { usualColour });
  const kept = rows.filter(layout.isShown);
  const plot = draw(kept, (row) => ({ ...meanWithBand(row), ...layout.place(row) }), layout);
  return { ...plot, ...layout.frame(plot.summaries ?? kept) };
}

// A cluster is drawn only in a panel that shows the two curves that were tested, of the same subjects.
function clustersInPanels(analysis, measure, layout, hidden) {
  const constants = [...layout.levels]
    .filter(([, levels]) => levels.length === 1)
    .map(([name, [only]]) => [name, only]);
  const fits = (test, cell) =>
    Object.entries(cell).every(([name, level]) => levelsIn(test, name).join("\n") === level) &&
    [...constants, ["analysis", analysis]].every(
      ([name, level]) => levelsIn(test, name).length === 0 || levelsIn(test, name).includes(level),
    );
  const isDrawn = (test) =>
    test.test === "cluster" &&
    test.table === "pcr" &&
    measureOf(test) === measure &&
    test.by[0] === layout.colour &&
    !test.difference &&
    !transformOf(test) &&
    test.levels.every((level) => layout.levels.get(layout.colour).includes(level) && !hidden.has(level)) &&
    Object.keys(test.where ?? {}).every((name) => ["analysis", "measure", ...designFactors].includes(name));
  return layout.cells.flatMap((cell, panel) =>
    singleTests
      .filter((test) => isDrawn(test) && fits(test, cell))
      .flatMap((test) => significantClusters(test).map((span) => ({ ...span, panel }))),
  );
}

function groupPhasicPlot(all, controls) {
  const measure = controls.choose("Show", ["change", "level"]);
  const draw = (rows, pointOf, layout) => {
    const clusters = clustersInPanels(all[0].analysis, measure, layout, controls.hidden);
    const hasTests = singleTests.some((test) => test.test === "cluster");
    const advice = hasTests
      ? " Black bars mark significant clusters only where a panel shows the tested curves; see also the tests below."
      : "";
    return responsePlot(rows, pointOf, bandCaption + advice, clusters);
  };
  return groupCurves(
    all.filter((row) => row.measure === measure),
    controls,
    draw,
    "condition",
  );
}

function groupProfilePlot(all, controls) {
  const measure = controls.choose("Measure", unique(all.map((row) => row.measure)));
  const timed = all.filter((row) => row.measure === measure && row.hour !== null).sort((a, b) => a.hour - b.hour);
  const groups = groupBy(timed, (row) => levelsOf(row, designFactors));
  const isThin = (row) => 2 * row.n < extent(groups.get(levelsOf(row, designFactors)).map(({ n }) => n))[1];
  return groupCurves(timed, controls, (rows, pointOf) => ({
    x: { title: "Clock time (h)", domain: [0, 24], ticks: [0, 3, 6, 9, 12, 15, 18, 21, 24] },
    y: { title: measureTitle(measure, rows[0]?.unit) },
    layers: dottedCurve(
      rows.map((row) => ({ x: row.hour + 0.5, ...pointOf(row), tip: `n = ${row.n}`, isThin: isThin(row) })),
    ),
    caption:
      `${bandCaption} Each hour is drawn at its middle, and has the subjects with a window of enough kept intervals in it.` +
      (rows.some((row) => row.n > 0 && isThin(row)) ? " Faint crosses rest on under half of the group's subjects." : ""),
    absence: "No recording has a value at a known clock time.",
  }));
}

// Only the frequencies that all of a group's spectra have, so that the mean is of the same subjects throughout.
function groupSpectrumPlot(controls) {
  const common = [...groupBy(rowsOf(study.averages.spectrum), (row) => levelsOf(row, designFactors)).values()].flatMap(
    (rows) => {
      const most = extent(rows.map((row) => row.n))[1];
      return rows.filter((row) => row.n === most);
    },
  );
  return groupCurves(common, controls, (rows, _, { place }) =>
    spectrumPlot(
      rows.map((row) => ({ x: row.frequency_hz, y: row.mean, ...place(row) })),
      controls,
      "The mean over subjects.",
    ),
  );
}

function groupPatternPlot(controls) {
  const spread = ({ mean, sd }) => (sd === null ? {} : { low: mean - sd, high: mean + sd });
  return groupCurves(rowsOf(study.averages.scaling_pattern), controls, (rows, _, { place }) =>
    patternPlot(
      rows.map((row) => ({ x: row.log10_box, y: row.mean, ...place(row), ...spread(row) })),
      "Mean ± SD over subjects.",
    ),
  );
}

function exponentPlane(rows, [first, second], controls) {
  const epochs = groupBy(
    rows.filter((row) => row.measure === first || row.measure === second),
    (row) => JSON.stringify([row.subject, levelsOf(row, designFactors)]),
  );
  const pairs = [...epochs.values()].filter((pair) => pair.length === 2).map(([a, b]) => ({ ...a, y: b.value }));
  const marks = pairs.length > 0 ? noises.map(([text, alpha]) => ({ x: alpha, y: alpha, text })) : [];
  return groupCurves(pairs, controls, (kept, _, { place }) => ({
    x: { title: measureTitle(first), padding: 40 },
    y: { title: measureTitle(second) },
    layers: [
      {
        name: "points",
        mark: "symbol",
        data: kept.map((row) => ({ x: row.value, y: row.y, tip: row.subject, ...place(row) })),
        style: { size: 50, fillOpacity: 0.75 },
      },
      { name: "noises", mark: "symbol", data: marks, style: { shape: "cross", size: 90, fill: ink } },
      { name: "names", mark: "text", data: marks, style: { ...smallLabel, dy: -9, align: "center" } },
    ],
    summaries: [...groupBy(kept, (row) => levelsOf(row, designFactors)).values()].map((own) => ({
      ...own[0],
      n: own.length,
    })),
    caption: "One point an epoch. Crosses: the exponents of pure noises.",
  }));
}

export function showGroups(main) {
  const cards = element("div", { className: "cards" });
  main.append(element("h1", {}, "Group figures"), ...studyNotices(), cards);
  const figures = [];
  // With several factors a figure needs the page's width for its panels.
  const add = (isCalledFor, id, title, rows, describe, factorsInPanel = 1) => {
    const varying = designFactors.filter((name) => rows.some((row) => row[name] !== rows[0][name]));
    if (isCalledFor && rows.length > 0)
      figures.push(addFigure(cards, id, title, describe, varying.length > factorsInPanel));
  };
  const averaged = (name) => rowsOf(study.averages[name]);
  const [scores, scoreMeans] = [sampledRows("pcr_scores"), averaged("pcr_scores")];
  protocol.pcr.forEach(({ name }, i) => {
    const own = (rows) => rows.filter((row) => row.analysis === name);
    const curves = own(averaged("pcr"));
    add(true, `mean-pcr-${i}`, `Phasic response: ${name}`, curves, (controls) => groupPhasicPlot(curves, controls));
    const describe = (controls) => measurePlot(own(scores), own(scoreMeans), controls);
    add(true, `scores-${i}`, `Scores: ${name}`, own(scoreMeans), describe, 2);
  });
  const [rows, means, profile] = [sampledRows("measures"), averaged("measures"), averaged("daily_profile")];
  add(true, "mean-profile", "Daily profile", profile, (controls) => groupProfilePlot(profile, controls));
  const ranges = Object.keys(protocol.dfa?.ranges ?? {});
  ["rmssd", ranges[0]]
    .filter((name) => means.some((row) => row.measure === name))
    .forEach((usual, i) =>
      add(true, `measures-${i}`, "Measures", means, (controls) => measurePlot(rows, means, controls, usual), 2),
    );
  add(true, "mean-spectra", "Mean spectra", averaged("spectrum"), groupSpectrumPlot);
  add(true, "mean-patterns", "Scaling patterns", averaged("scaling_pattern"), groupPatternPlot);
  const named = (all, pattern) => all.filter((row) => pattern.test(row.measure));
  const addCurves = (id, title, all, draw) => add(true, id, title, all, (controls) => groupCurves(all, controls, draw));
  const beatCurves = averaged("beat_curves");
  addCurves("mean-multifractal", "Multifractal DFA", named(means, /^mfdfa_h_m?\d$/), multifractalPlot);
  addCurves("mean-multiscale", "Entropy by scale", named(means, /^mse_\d+$/), multiscalePlot);
  add(protocol.hrv?.indices, "mean-capacity", "Deceleration and acceleration", beatCurves, (controls) => {
    const name = controls.choose("Show", ["deceleration", "acceleration"]);
    const own = beatCurves.filter((row) => row.measure === name);
    return groupCurves(own, controls, (kept, pointOf) => capacityPlot(kept, [name], pointOf));
  });
  add(protocol.hrv?.turbulence, "mean-turbulence", "Turbulence", beatCurves, (controls) =>
    groupCurves(named(beatCurves, /^turbulence$/), controls, turbulencePlot),
  );
  add(ranges.length > 1, "exponent-plane", "The plane of two exponents", means, (controls) =>
    exponentPlane(rows, ranges, controls),
  );
  return Promise.all([...figures, ...testFigures(main)]);
}
